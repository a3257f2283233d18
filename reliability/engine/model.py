"""A problem laid out for compiled code."""

import math
from collections.abc import Mapping
from functools import cache, cached_property
from pathlib import Path
from typing import Any, Protocol

import numpy as np

from distributions import Distribution
from distributions.compiled.cache import digest, folder_digest
from distributions.compiled.jit import STRIDE, Floats
from distributions.compiled.kinds import ROW_LENGTH
from distributions.compiled.links import COMPUTED_ROWS, LINK_LENGTH
from distributions.dependence.conditional import linked
from distributions.dependence.copula import COPULA_REACH, dependent_scores
from limitstates import LimitState
from reliability.compiler.interpreter import Interpreter
from reliability.compiler.kernels import LEFT_TO_PYTHON, SOURCE_DIGEST
from reliability.compiler.verification import verified_kernel
from reliability.engine.outside import interpreter_of, margins_of

_NO_POOL = np.zeros(1)
IN_PYTHON = ", so the analysis runs in Python, on a much slower path"


@cache
def _analysis_digest() -> str:
    return digest(SOURCE_DIGEST, folder_digest(Path(__file__).parents[1], "**/*.py"))


def _identity_of(copula: Any) -> tuple[Any, ...]:
    """With some of its values, since its text is rounded and its parameters may not be all."""
    scores = 2.0 * np.random.default_rng(0).standard_normal((copula.getDimension(), 16))
    return str(copula), dependent_scores(copula, scores).tobytes()


class Statement(Protocol):
    """What the engine reads of a problem."""

    limit_states: Mapping[str, LimitState]
    variables: Mapping[str, Distribution]
    copulas: Mapping[tuple[str, ...], Any]
    cut_sets: tuple[tuple[str, ...], ...]

    @property
    def used(self) -> tuple[str, ...]: ...
    @property
    def random(self) -> tuple[str, ...]: ...
    @property
    def discrete(self) -> tuple[str, ...]: ...
    @property
    def tied(self) -> frozenset[str]: ...
    @property
    def cholesky(self) -> Floats: ...
    def model(self) -> "Model": ...


class Model:
    """The arrays of one problem, and its kernels. A mode that runs in Python has address 0."""

    def __init__(self, problem: Statement) -> None:
        self.names = problem.random
        self.states = dict(problem.limit_states)
        stand_ins = {name: x.stand_in for name, x in problem.variables.items()}
        self.interpreters = [interpreter_of(x._to_compile, stand_ins) for x in self.states.values()]
        self.discrete, self.variables = problem.discrete, problem.variables
        self.cholesky = problem.cholesky
        self.copulas = [
            ([self.names.index(name) for name in group], copula)
            for group, copula in problem.copulas.items()
            if group[0] in self.names
        ]
        self.cuts = np.array([[float(x in cut) for x in self.states] for cut in problem.cut_sets])
        self._lay_out_marginals(problem)
        self._lay_out_links(problem, stand_ins)
        self._lay_out_arguments(problem)

    def _lay_out_marginals(self, problem: Statement) -> None:
        rows, tables, length = [], [], 0
        self.reach, self.shortest_tail = math.inf, ""
        for name in self.names:
            variable = problem.variables[name].drawn
            row, table = variable.compiled_form if name in problem.tied else variable.exposed_form()
            if table is not None:
                row = (row[0], row[1], row[2], length, row[4])
                tables.append(table)
                length += len(table)
                if variable.reach < self.reach:
                    self.reach, self.shortest_tail = variable.reach, f"'{name}'"
            rows.append(row)
        if self.copulas and self.reach > COPULA_REACH:
            self.reach, self.shortest_tail = COPULA_REACH, "the copula"
        self.marginals: Floats = np.array(rows, dtype=float).reshape(len(rows), ROW_LENGTH)
        self.pool: Floats = np.concatenate(tables) if tables else _NO_POOL

    def _lay_out_links(self, problem: Statement, stand_ins: Mapping[str, Distribution]) -> None:
        """A parameter that is an expression runs as a mode does, and is numbered after them."""
        children = linked(problem.variables, self.names)
        rows = [x.link(self.names.index(name), self.names) for name, x in children.items()]
        self.links: Floats = np.array(rows, dtype=float).reshape(len(rows), LINK_LENGTH)
        self.link_modes = np.full((len(rows), COMPUTED_ROWS), -1, dtype=np.int64)
        self._sources = list(zip(self.states, self.interpreters, strict=True))
        for k, (name, child) in enumerate(children.items()):
            for place, function in child.link_functions.items():
                self.link_modes[k, place] = len(self._sources)
                source = Interpreter(function.state, stand_ins)
                self._sources.append((f"a parameter of {name}", source))

    def _lay_out_arguments(self, problem: Statement) -> None:
        offsets = {name: row * STRIDE for row, name in enumerate(self.names)}
        self.fixed = {x: problem.variables[x].mean for x in problem.used if x not in offsets}
        places = {name: place for place, name in enumerate(self.fixed)}
        constants = list(self.fixed.values())
        widest = max(len(source.state.arguments) for _, source in self._sources)
        # The last slot of a mode is its number, which tells the interpreter what to run.
        self.slots = np.zeros((len(self._sources), widest + 1), dtype=np.int64)
        self.addresses = np.zeros(len(self._sources), dtype=np.int64)
        self.kernels = self.addresses[: len(self.states)]
        self.obstacles: dict[str, str] = {}
        for mode, (name, source) in enumerate(self._sources):
            slots, found = [], None
            for argument in source.state.arguments:
                slot = offsets.get(argument, places.get(argument))
                if slot is None:
                    slot, default = len(constants), source.defaults[argument]
                    if not isinstance(default, float | int | np.integer | np.floating):
                        found, default = f"its default for '{argument}' is not a number", math.nan
                    constants.append(float(default))
                slots.append(slot)
            self.slots[mode, : len(slots)], self.slots[mode, -1] = slots, mode
            address = found or verified_kernel(source, bool(self.discrete))
            if isinstance(address, str):
                self.obstacles[name] = address
            else:
                self.addresses[mode] = address
        self.constants: Floats = np.array([*constants, 0.0], dtype=float)

    def finish_in_python(self, x: Any, slots: Any, constants: Any, count: int, out: Any) -> None:
        """A kernel's work, for the samples that it left; for all, if the mode has no kernel."""
        mode = slots[self.slots.shape[1] - 1]
        source, g = self._sources[mode][1], np.ctypeslib.as_array(out, (count,))
        left = np.flatnonzero((g.view(np.uint64) == LEFT_TO_PYTHON) | (self.addresses[mode] == 0))
        places = list(zip(slots[: len(source.is_random)], source.is_random, strict=True))
        points = [
            [x[k + i] if varies else constants[k] for k, varies in places] for i in left.tolist()
        ]
        with np.errstate(all="ignore"):
            g[left] = source.at_each(points) if self.kernels[mode] else margins_of(source, points)

    @property
    def notes(self) -> tuple[str, ...]:
        """One note for all that runs in Python. An outside model needs none."""
        names: dict[str, list[str]] = {}
        for name, source in self._sources if self.obstacles else ():
            if name in self.obstacles and type(source) is Interpreter:
                names.setdefault(self.obstacles[name], []).append(f"'{name}'")
        said = [f"{', '.join(x)} could not be compiled ({why})" for why, x in names.items()]
        return (", and ".join(said) + IN_PYTHON,) if said else ()

    @property
    def endless_loops(self) -> list[str]:
        return [
            f"a loop in '{name}' does not end at some extreme values, such as {limit.endless_at}. "
            "g is undefined there. Limit the number of iterations"
            for name, source in self._sources
            if (limit := source.loop_limit) and limit.endless_at
        ]

    @cached_property
    def is_ours(self) -> bool:
        """Whether all is a component's compiled code. That has no island of failure to hide."""
        own = (x.state.text is None and not x.inspection.has_users_code for _, x in self._sources)
        return all(own) and not (self.obstacles or self.discrete or self.copulas)

    @property
    def truth_valued(self) -> list[str]:
        """The modes that have given only true or false, where a margin is wanted."""
        sources = zip(self.states, self.interpreters, strict=True)
        return [name for name, source in sources if source.gives_truth_values]

    def signature(self) -> str | None:
        """A digest of all that decides a result, or None if part of the model runs in Python."""
        if self.obstacles:
            return None
        arrays = (self.marginals, self.pool, self.cholesky, self.constants, self.slots, self.cuts)
        functions = [source.inspection.digest for _, source in self._sources]
        labels = (self.names, list(self.states), list(self.fixed), self.links.tolist())
        copulas = [(rows, _identity_of(copula)) for rows, copula in self.copulas]
        contents = [array.tobytes() for array in arrays]
        return digest(_analysis_digest(), functions, labels, contents, copulas)

    def is_current(self) -> bool:
        return all(source.is_current() for source in self.interpreters)
