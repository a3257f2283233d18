"""The first-order reliability method."""

import math
from typing import Any

import numpy as np

from distributions.compiled.jit import Floats
from reliability.engine import search
from reliability.engine.evaluator import AnalysisFailed, Evaluator
from reliability.engine.form import (
    BETA,
    HEADER,
    ON_KINK,
    OTHER_BETA,
    OUTCOME,
    PROBE,
    RESTART,
)
from reliability.jobs.job import SLOW_BUDGET, Job
from reliability.jobs.options import NO_OPTIONS, Checkpoint
from reliability.jobs.python_runs import with_python_runs
from reliability.methods import ridges, rough_output
from reliability.methods.driver import solve
from reliability.methods.searches import TOLERANCE, Cases, searches
from reliability.methods.systems import linearised_system
from reliability.methods.ways import has_ways, move_to_nearest
from reliability.problem import Problem
from reliability.result import DesignPoint, Result, pf_of
from reliability.shared_help import explained

_REASONS = {
    search.UNDEFINED: "g is undefined or infinite at a point that the search needs",
    search.FLAT: "the search came to a point where g does not change with any variable",
    search.STALLED: "the search stalled, perhaps at a kink or a jump in g",
    search.UNSETTLED: "the search did not converge",
    search.OUT_OF_RANGE: "the search moved far from the mean without reaching g = 0",
    rough_output.TOO_ROUGH: (
        "g is rounded too coarsely, is noisy or has jumps. Make the model print more digits"
    ),
}

# The probability of a part below which the first samples of a method may hold none of it.
RARE = 1e-3


def run_searches(
    evaluator: Evaluator,
    count: int = 1,
    *,
    starts: Floats | None = None,
    cases: Cases | None = None,
    care: int | None = None,
    allowance: float | None = None,
    roughly: bool = False,
) -> Floats:
    """Records of searches from several starts, or over cases.

    `roughly` asks for β to about 0.01, and not for the design point.
    """
    size, slow, given, cases = evaluator.size, evaluator.slow, cases, cases or Cases.of(evaluator)
    allowance = allowance or (SLOW_BUDGET if slow else 2000 * (2 * size + 8))
    starts = np.zeros((1, size)) if starts is None else np.ascontiguousarray(starts)
    care = care if care is not None else RESTART if slow else PROBE
    if slow:
        each = ((cases.evaluator(evaluator, k), starts[k % len(starts)]) for k in range(count))
        return np.array([_reviewed_search(evaluator, *x, care, allowance) for x in each])
    tolerance = None if roughly else TOLERANCE
    records = searches(evaluator, count, cases, starts, care, allowance, tolerance)
    short = ridges.stopped_short(records)
    if roughly:
        records[short, OUTCOME], records[short, BETA] = search.CONVERGED, records[short, OTHER_BETA]
        return records
    for k in np.flatnonzero(short).tolist():
        ridges.follow(twin := cases.evaluator(evaluator, k), records[k])
        evaluator.evaluations += twin.evaluations
    if care == PROBE and has_ways(evaluator):
        move_to_nearest(evaluator, given, records, allowance)
    return records


def _reviewed_search(
    evaluator: Evaluator, twin: Evaluator, start: Floats, care: int, allowance: float
) -> Floats:
    """A short search comes first, since on rough output a long one only wastes calls."""
    short = 30 * (evaluator.size + 2)
    for most in (short, allowance - short) if allowance > 4 * short else (allowance,):
        tolerance = rough_output.difference_step(twin) / 3.0
        (record,) = searches(twin, 1, Cases.of(twin), start[None], care, most, tolerance)
        cut_short = record[search.EVALUATIONS] + 2 * evaluator.size + 12 > most
        record[search.ALLOWANCE] = allowance
        rough_output.review(twin, record, start)
        if not cut_short or record[OUTCOME] in (search.CONVERGED, rough_output.TOO_ROUGH):
            break
    evaluator.evaluations += twin.evaluations
    evaluator.roughness = twin.roughness
    return record


def design_point_of(evaluator: Evaluator, record: Floats) -> DesignPoint:
    names, size, numbers = evaluator.model.names, evaluator.size, record.tolist()
    sign = -1.0 if evaluator.flipped else 1.0
    alpha = numbers[HEADER + 2 * size : HEADER + 3 * size]
    return DesignPoint(
        beta=sign * numbers[BETA],
        values=dict(zip(names, numbers[HEADER + 3 * size :], strict=True)) | evaluator.model.fixed,
        alpha={name: sign * value + 0.0 for name, value in zip(names, alpha, strict=True)},
    )


def point_fields(points: tuple[DesignPoint, ...]) -> dict[str, Any]:
    """The fields of a Result that describe design points, the nearest first."""
    if not points:
        return {}
    return {"design_point": points[0].values, "alpha": points[0].alpha, "design_points": points}


def _met_no_failure(record: Floats) -> bool:
    return record[search.LOWEST_G] > 0.0 and record[OUTCOME] != rough_output.TOO_ROUGH


def doubt_about(record: Floats) -> str | None:
    """Why a search gave no β, or why its β may mislead."""
    outcome, other = record[OUTCOME], record[OTHER_BETA]
    if outcome == search.CONTRADICTED:
        return (
            f"FORM stopped at a distance of {abs(record[BETA]):.3f} standard deviations, but g "
            "changes sign or is undefined nearer to the mean. So that distance is not β: use the "
            "method auto"
        )
    if outcome != search.CONVERGED:
        never = ". The search found no failure" if _met_no_failure(record) else ""
        return f"FORM gives no β: {_REASONS[int(outcome)]}{never}. Use the method auto"
    if other < abs(record[BETA]) + 1.0:
        return (
            "FORM may have missed a second failure region, so β may be too high. g also changes "
            f"sign in another direction, within {other:.2f} standard deviations: use the method "
            "auto"
        )
    if record[ON_KINK]:
        return (
            "g has a kink (a sudden change of slope) near the design point, so FORM's pf is only "
            "approximate: use the method auto"
        )
    return None


def roughness_details(job: Job) -> dict[str, Any]:
    return {"roughness": job.evaluator.roughness} if job.evaluator.roughness else {}


def note_roughness(job: Job) -> None:
    if roughness := job.evaluator.roughness:
        job.notes.append(
            f"g is rounded or noisy, by {roughness:.2g} of its standard deviation, so FORM used an "
            "average of g around each point"
        )


def require_continuous(problem: Problem) -> None:
    """A search sees no slope in a discrete variable, and would hold it at its median."""
    if gapped := [name for name in problem.discrete if problem.variables[name].continuous]:
        raise AnalysisFailed(
            f"this method gives no β for the mixture '{gapped[0]}', because its search can miss "
            "the part that fails: use the method auto or mc"
        )
    if problem.discrete:
        names = ", ".join(f"'{name}'" for name in problem.discrete)
        raise AnalysisFailed(
            f"this method gives no β, because its search cannot handle the discrete {names}: use "
            "the method auto or mc"
        )


def require_common_parts(problem: Problem, least: float = RARE) -> None:
    """A method that follows g downhill gets no hint of a step that its first samples miss."""
    for name in problem.discrete:
        if (rarest := problem.variables[name].drawn.rarest) < least:
            raise AnalysisFailed(
                f"this method gives no β, because it can miss the rare values of '{name}', which "
                f"have a probability of {rarest:.2g}: use the method auto or mc"
            )


def first_order_result(job: Job, record: Floats) -> Result:
    require_continuous(job.problem)
    doubt = doubt_about(record)
    if record[search.UNDEFINED_COUNT]:
        job.warnings.append(
            f"g was undefined (NaN) at {record[search.UNDEFINED_COUNT]:.0f} points of the search. "
            "FORM ignores such a region, but sampling counts it as failure. Check the limit "
            "state, or use the method auto"
        )
    common: dict[str, Any] = {"seed": None, "undefined": 0, "details": roughness_details(job)}
    if record[OUTCOME] != search.CONVERGED:
        if _met_no_failure(record):
            common["details"]["safe_distance"] = float(record[search.FARTHEST])
        if job.evaluator.slow and record[OUTCOME] in (search.FLAT, search.STALLED):
            doubt = f"{doubt}. If the model rounds its output, make it print more digits"
        return job.failure(str(doubt), **common)
    point = design_point_of(job.evaluator, record)
    if not math.isfinite(point.beta):
        return job.failure(
            "FORM gives no β: the search reached numbers that are too large to compute. Use the "
            "method auto",
            **common,
        )
    note_roughness(job)
    return job.result(
        pf=pf_of(point.beta),
        beta=point.beta,
        warnings=(doubt,) if doubt else (),
        **point_fields((point,)),
        **common,
    )


@explained
@with_python_runs
def form(problem: Problem, *, client: Any = None, checkpoint: Checkpoint | None = None) -> Result:
    """FORM: find the most likely point of failure, and take the limit state as flat there.

    FORM is fast, and exact for a flat surface. It can be far off for others; `assess` checks that.
    β is negative when the medians fail. A search that does not converge gives no β. `client` and
    `checkpoint` serve a model that runs in Python.

    Returns:
        A `Result`.

    Example:
        >>> R, S = kokoh.Normal(mean=175, std=20), kokoh.Normal(mean=100, std=15)
        >>> problem = kokoh.Problem("R - S", {"R": R, "S": S})
        >>> round(kokoh.form(problem).beta, 1)
        3.0
    """
    return solve(
        problem,
        NO_OPTIONS,
        "form",
        lambda job: first_order_result(job, run_searches(job.evaluator)[0]),
        lambda modes: linearised_system(Job(problem, NO_OPTIONS, "form"), modes),
    )
