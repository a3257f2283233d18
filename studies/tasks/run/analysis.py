"""Running the cases of a study, so that neither a bad case nor Ctrl-C loses the others."""

import copy
import math
import os
import textwrap
from collections.abc import Generator, Iterable, Iterator, MutableMapping, Sequence
from contextlib import closing, contextmanager, nullcontext, suppress
from dataclasses import replace
from itertools import repeat
from typing import Any

import numpy as np

import reliability
from distributions.waiting import waiting
from reliability import Problem
from reliability.cases.batch import MOST_RANGES, analyse_many, options_of
from reliability.cases.tables import check_together, form_together, solve_together
from reliability.jobs.processes import in_processes
from reliability.methods.driver import without_ranges
from reliability.problem import SYSTEM
from reliability.result import FrozenMap, Result
from studies.errors import InputError, quoted, suggestion
from studies.reading.text import name_key
from studies.study import Case, Progress, Study, load_study
from studies.tasks.interrupts import dependable_interrupts
from studies.tasks.options import (
    DEFAULT_SEED,
    check_options,
    idle_options,
    read_methods,
    without_mode,
)
from studies.tasks.run import cores
from studies.tasks.run.long_table import Block
from studies.tasks.run.results import Analysis, Outcome
from studies.tasks.sections import with_target
from studies.tasks.shared_help import explained

CROSS_CHECK = "openturns"
_BATCH, _STACK = 2048, 2**15
_WEAKEST = 60
Streams = dict[str, Iterator[Result]]


@explained
@waiting("running the study")
def run_study(
    study: Study | str | os.PathLike[str],
    method: str | Sequence[str] = "auto",
    *,
    target_beta: Any = None,
    samples: int | None = None,
    cov: float | None = None,
    seed: int = DEFAULT_SEED,
    threads: int | None = None,
    cases: str | Iterable[str] = (),
    modes: str | Iterable[str] = (),
    cross_check: bool = False,
    ranges: bool = False,
    progress: Progress | None = None,
    client: Any = None,
    checkpoint: MutableMapping[str, Any] | None = None,
) -> Outcome:
    """Find pf and β for each case and mode of a study, as `kokoh run` does.

    Ctrl-C ends the run and returns what there is, marked as interrupted.

    Args:
        method: A name of `kokoh run --method`, or several, such as "form,mc".
        cases: Only the cases of these names, in which `*` stands for anything.
        modes: Only these modes.
        cross_check: Repeat each analysis in OpenTURNS.
        ranges: Over 500 cases, FORM gives only the weakest a range and a sizing's β, unless this is
            true.

    Returns:
        An `Outcome`.

    Example:
        >>> kokoh.run_study("tie-rods.toml", "form").to_frame()["case"].tolist()
        ['M20', 'M24', 'M30']
    """
    methods = read_methods(method)
    options = check_options(methods, samples=samples, cov=cov, seed=seed, threads=threads)
    study = study if isinstance(study, Study) else load_study(study, progress=progress)
    study = with_target(study.select(cases), target_beta)
    chosen = _read_modes(study, [modes] if isinstance(modes, str) else modes)
    own = ["seed"] * cross_check + ["threads"] * (cores.ALLOWED.get() is not cores.ONE)
    idle = idle_options(methods, options, *own)
    study = study.remarking([*idle.values(), *without_mode(study.cases, chosen)])
    run = _Run(
        study, methods, options | {"client": client, "checkpoint": checkpoint}, chosen, progress
    )
    run.in_brief = "form" in methods and len(study.cases) > MOST_RANGES and not ranges
    try:
        with dependable_interrupts():
            is_plain = methods == ("form",) and not (chosen or cross_check or client)
            with run.stacking() if run.in_brief and is_plain else nullcontext(study.cases) as left:
                run.analyse(left, cross_check)
            if run.in_brief and not run.interrupted:
                study = study.remarking(run.add_ranges())
    except KeyboardInterrupt:
        run.interrupted = True
    return Outcome(
        study=study,
        methods=methods + (CROSS_CHECK,) * cross_check,
        modes=tuple(chosen),
        options=FrozenMap(options),
        analyses=tuple(run.analyses),
        interrupted=run.interrupted,
        in_full=frozenset(run.in_full) if run.in_brief else None,
    )


def _read_modes(study: Study, asked: Iterable[str]) -> list[str]:
    known = list({mode: None for case in study.cases for mode in case.like.limit_states})
    known += [SYSTEM] if len(known) > 1 else []
    chosen = []
    for entry in asked:
        for name in [entry] if entry in known else entry.split(","):
            found = [name] if name in known else [m for m in known if name_key(m) == name_key(name)]
            if not found:
                raise InputError(f"there is no mode {quoted(name)}; {suggestion(name, known)}")
            chosen += found
    return chosen


def _failure(problem: Problem, method: str, error: Exception) -> Result:
    reason = (f"the analysis stopped: {type(error).__name__}: {textwrap.shorten(str(error), 400)}",)
    modes = {
        mode: Result(method=method, status="failed", mode=mode, warnings=reason)
        for mode in problem.limit_states
    }
    first = next(iter(modes.values()))
    return first if len(modes) == 1 else replace(first, mode=SYSTEM, modes=modes)


class _Run:
    def __init__(
        self,
        study: Study,
        methods: Sequence[str],
        options: dict[str, Any],
        modes: Sequence[str],
        progress: Progress | None,
    ) -> None:
        self.study, self.methods, self.options, self.modes = study, methods, options, modes
        self.by_modes = bool(modes) and SYSTEM not in modes
        self.progress = progress
        self.analyses: list[Analysis] = []
        self.interrupted = self.in_brief = False
        self.in_full: set[Case] = set()
        self.done = 0
        self.activity = ""

    @contextmanager
    def stacking(self) -> Iterator[Sequence[Case]]:
        """Solve the cases that stack, and give the others. At the end all are put in order."""
        cases, found = self.study.cases, {}
        try:
            for start in range(0, len(cases), _STACK):
                self.activity = "the cases by form"
                self.report(0, 0.0)
                try:
                    for analysis in _stacked(cases[start : start + _STACK]):
                        found[analysis.case] = analysis
                except Exception:  # each case then meets it alone
                    if os.environ.get("KOKOH_TRACEBACK"):
                        raise
                self.done = len(found)
            yield [case for case in cases if case not in found]
        finally:
            found |= {analysis.case: analysis for analysis in self.analyses}
            self.analyses = [found[case] for case in cases if case in found]

    def analyse(self, every_case: Sequence[Case], cross_check: bool) -> None:
        for start in range(0, len(every_case), _BATCH):
            cases = every_case[start : start + _BATCH]
            check_together([case.problem for case in cases])
            jobs = [(case, self.parts(case)) for case in cases]
            problems = [problem for _, parts in jobs for problem in parts]
            with closing(self.streams(jobs, problems)) as each:
                for case, parts in jobs:
                    self.record(case, parts, each, cross_check)
                    if self.interrupted:
                        return

    def record(
        self, case: Case, parts: list[Problem], each: Iterator[Streams], cross_check: bool
    ) -> None:
        found, name = [], case.name or self.study.title
        self.activity = f"{name} by {self.methods[0]}"
        self.report(0, 0.0)
        for method, stream in next(each).items():
            self.activity = f"{name} by {method}"
            found.append(self.take(case, method, stream, len(parts)))
            if self.interrupted:
                return
            self.done += 1
        if cross_check:
            self.take(case, CROSS_CHECK, map(_cross_check, parts, found[0]), len(parts))

    def streams(
        self, jobs: list[tuple[Case, list[Problem]]], problems: list[Problem]
    ) -> Generator[Streams, None, None]:
        """For each case, where its results by each method come from."""
        spread = False
        with suppress(Exception):  # the analysis reports what is wrong with a case
            if not self.by_modes:
                cores.compile_modes(problems[0])
                cores.screen_checks(problems[0])
            spread = cores.are_worth_spreading(problems, self.methods, self.options)
        brief = {x: self.in_brief and x == "form" for x in self.methods}
        if not spread or (self.in_brief and self.by_modes):
            yield from repeat({x: self.results(problems, x, brief[x]) for x in self.methods})
        count = cores.ALLOWED.get().processes
        options = self.options | {"threads": max(count // len(jobs), 1)}
        quiet = _Run(self.study, self.methods, options, self.modes, None)

        def work(place: int) -> tuple[dict[str, list[Result]], Any]:
            case, parts = jobs[place]
            found = {x: list(quiet.results(parts, x, brief[x])) for x in self.methods}
            if self.by_modes:
                return found, cores.worked_out(case.problem, (), self.in_brief)
            wholes = [result for results in found.values() for result in results]
            return found, cores.worked_out(parts[0], wholes, self.in_brief)

        with closing(in_processes(work, len(jobs), count)) as answers:
            for (case, _), (found, known) in zip(jobs, answers, strict=True):
                cores.take_over(case.problem, known)
                yield {method: iter(results) for method, results in found.items()}

    def parts(self, case: Case) -> list[Problem]:
        """The problems to solve: the whole, or else only the modes that were asked for."""
        if not self.by_modes:
            # A copy, so that its compiled form is freed with the batch.
            return [copy.copy(case.problem)]
        return [case.problem.mode(mode) for mode in case.problem.limit_states if mode in self.modes]

    def results(
        self, problems: list[Problem], method: str, brief: bool = False
    ) -> Iterator[Result]:
        accepted = options_of(method)
        offered = self.options | ({"progress": self.report} if self.progress else {})
        options = {name: value for name, value in offered.items() if name in accepted}
        done = 0
        try:
            for result in (_briefly if brief else analyse_many)(problems, method, **options):
                done += 1
                yield result
        except Exception:
            if os.environ.get("KOKOH_TRACEBACK"):
                raise
            # A batch does not say which case raised, so the rest go one by one.
            for problem in problems[done:]:
                try:
                    yield from analyse_many([problem], method, **options)
                except Exception as error:
                    yield _failure(problem, method, error)

    def add_ranges(self) -> list[str]:
        """Repeat FORM in full for the weakest cases, and say so."""
        own = [(k, x) for k, x in enumerate(self.analyses) if x.method == "form"]
        own.sort(key=lambda each: min(map(_least_beta, each[1].outlines)))
        for place, analysis in own[:_WEAKEST]:
            parts, count = self.parts(analysis.case), len(self.analyses)
            try:
                self.take(analysis.case, "form", self.results(parts, "form"), len(parts))
                if self.interrupted:
                    break
                self.analyses[place] = self.analyses[count]
                self.in_full.add(analysis.case)
            finally:
                del self.analyses[count:]
        if not any(case.problem.doubted for case in self.in_full) and not self.study.component:
            return []
        return [
            "to save time, the range of β and the β of the sizing are found only for the "
            f"{_WEAKEST} weakest cases; to find them for all cases, give --ranges"
        ]

    def take(self, case: Case, method: str, stream: Iterator[Result], count: int) -> list[Result]:
        """Record the next results of a stream as one analysis."""
        wholes: list[Result] = []
        try:
            while len(wholes) < count and not self.interrupted:
                # A mode on its own lacks the warnings of its case.
                missing = case.problem.case_warnings if self.by_modes else ()
                wholes.append(next(stream).with_warnings(*missing))
                self.interrupted = wholes[-1].interrupted
        finally:
            results = [part for whole in wholes for part in (*whole.modes.values(), whole)]
            shown = {r.mode: r for r in results if not self.modes or r.mode in self.modes}
            if shown:
                modes = [r for r in results if r.mode in case.problem.limit_states]
                governing = None if self.interrupted or len(wholes) < count else _governing(modes)
                self.analyses.append(Analysis(case, method, tuple(shown.values()), governing))
        return wholes

    def report(self, evaluations: int, fraction: float) -> None:
        if self.progress is not None:
            whole = (self.done + (fraction or 0.0)) / (len(self.study.cases) * len(self.methods))
            count = f", {evaluations:,} evaluations" if evaluations else ""
            self.progress(whole, self.activity + count)


def _stacked(cases: Sequence[Case]) -> Iterator[Analysis]:
    """Those cases that FORM solves together, and without a doubt."""
    for stack in solve_together(cases):
        block, solved = Block(stack), stack.solved
        rows, modes = np.flatnonzero(~solved.doubtful), list(solved.jobs)
        governing = solved.betas.argmin(axis=1).tolist()
        for row, outlines in zip(rows.tolist(), solved.outlines(rows), strict=True):
            case = cases[stack.places[row]]
            yield Analysis._of_row(case, modes[governing[row]], block, row, outlines)


def _briefly(problems: list[Problem], method: str, **options: Any) -> Iterator[Result]:
    """FORM without ranges, and so with like cases solved together."""
    found = {} if options.get("client") else form_together(problems)
    alone = [problem for place, problem in enumerate(problems) if place not in found]
    others = analyse_many(alone, method, **options)
    for place in range(len(problems)):
        with without_ranges():
            result = found[place] if place in found else next(others)
        yield result


def _least_beta(result: Result) -> float:
    return math.inf if result.beta is None else result.beta


def _governing(modes: list[Result]) -> str | None:
    """The likeliest mode, unless a mode without a number could be likelier."""
    if len(modes) == 1:
        return modes[0].mode if modes[0].pf is not None else None
    if any(mode.status == "failed" for mode in modes):
        return None
    return Result(method="", status="ok", modes={mode.mode: mode for mode in modes}).governing


def _cross_check(problem: Problem, result: Result) -> Result:
    try:
        return reliability.cross_check(problem, result)
    except Exception as error:
        return _failure(problem, CROSS_CHECK, error)
