"""The β of one mode over the draws of the doubt."""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from distributions.marginal import Floats
from reliability.doubt.correction import Correction, corrected, corrected_sparingly
from reliability.doubt.draws import COUNT, Draws
from reliability.doubt.plane import Plane
from reliability.doubt.regions import SLOW_SEARCH, ModeRegions
from reliability.doubt.sampling import sampled_correction
from reliability.engine import search
from reliability.engine.evaluator import AnalysisFailed, Evaluator
from reliability.engine.form import OUTCOME
from reliability.methods.assess.assessor import assess
from reliability.methods.driver import without_ranges
from reliability.methods.form import design_point_of, run_searches
from reliability.problem import Problem
from reliability.result import DesignPoint, Result, beta_level

_FORM_RUNS = (12, 36, 108)
# With so few variables, FORM costs next to nothing.
_SMALL = 8


class Response(NamedTuple):
    """β over any draws that hold the problem's doubt, and with the statistics as `stated`.

    `error` is the standard error of its range, and `calls` counts those of a model in Python.
    Its correction is fitted to `draws`, if it has one. A `first_order` one runs no analysis.
    """

    betas: Callable[[Draws], Floats]
    stated: float
    error: float = 0.0
    plane: Plane | None = None
    calls: int = 0
    blend: float = 0.0
    draws: Draws | None = None
    first_order: bool = False


def tolerance_at(beta: float) -> float:
    """The standard error to aim for. Far from any target, a decision needs fewer digits."""
    return 0.02 + 0.04 * max(beta - 4.5, 1.0 - beta, 0.0)


def misleads(first_order: float, result: Result) -> bool:
    """Whether FORM is so far from a sampled β that its range cannot just be moved there."""
    level = beta_level(result)
    if level is None or level.interval is None or level.side or not 0.0 < level.value < 8.0:
        return False
    room = 0.2 + tolerance_at(level.value) * 4.0
    return not level.interval[0] - room <= first_order <= level.interval[1] + room


def design_points_of(problem: Problem, result: Result) -> tuple[DesignPoint, ...]:
    """A sampled result's own, or else those that a quick assessment finds."""
    with without_ranges():
        return result.design_points or assess(problem, cov=0.1, seed=0, threads=1).design_points


def _design_point(evaluator: Evaluator, problem: Problem, result: Result) -> DesignPoint | None:
    if result.design_points:
        return result.design_points[0]
    if not problem.discrete:
        record = run_searches(evaluator, allowance=SLOW_SEARCH if evaluator.slow else None)[0]
        if record[OUTCOME] == search.CONVERGED:
            return design_point_of(evaluator, record)
    if evaluator.slow or result.beta is None:
        return None
    return next(iter(design_points_of(problem, result)), None)


def mode_response(problem: Problem, result: Result) -> Response | None:
    """None if no β, or no design point, is to be had."""
    level = beta_level(result)
    if level is None or not math.isfinite(level.value):
        return None
    evaluator = Evaluator(problem)
    try:
        point = _design_point(evaluator, problem, result)
    except AnalysisFailed:
        point = None
    plane, beta = Plane(problem, point) if point else None, result.beta
    if beta is None and point is not None:
        # A bound says nothing against FORM's β, unless that lies on its other side.
        beta = (max if level.side == ">" else min)(point.beta, level.value)
    if beta is None:
        return None
    if not problem.doubted:
        return Response(lambda _: np.full(COUNT, beta), beta, 0.0, plane, _calls(evaluator))
    if plane is None:
        return None
    return corrected_response(ModeRegions(evaluator, plane), result, beta, Draws.of([problem]))


def first_order_response(regions: ModeRegions, beta: float) -> Response:
    """From the design points alone, with no further analysis."""
    plane = regions.planes[0]
    betas = _remembered(lambda draws: regions.rough(draws).betas + (beta - plane.beta))
    return Response(betas, beta, 0.0, plane, first_order=True)


def _rounds(regions: ModeRegions, beta: float) -> tuple[int, ...]:
    """The numbers of FORM runs, round by round."""
    evaluator, plane = regions.evaluator, regions.planes[0]
    if regions.knows_ways:
        rounds = _FORM_RUNS[:2] if beta > 4.5 else _FORM_RUNS
        return rounds[1:] if evaluator.size <= _SMALL and beta < 6.0 else rounds
    if beta >= 6.0 or (evaluator.model.is_ours and beta > 4.5):
        return _FORM_RUNS
    # A variable with no α may govern in a few draws, which only more runs can meet.
    unseen = beta > 0.0 and any(abs(plane.alpha[k]) < 1e-6 for k in plane.shapes)
    return _FORM_RUNS[(evaluator.size <= _SMALL) + unseen :]


def corrected_response(regions: ModeRegions, result: Result, beta: float, own: Draws) -> Response:
    """The planes of the regions, corrected by analyses of some of the draws `own`."""
    evaluator, plane = regions.evaluator, regions.planes[0]
    problem = plane.problem
    rough, exact = regions.rough(own), partial(regions.by_form, own)
    found = Correction(plane.beta)
    spread = float(rough.betas.std())
    tolerance = tolerance_at(beta if beta < 4.5 else max(beta - spread, 4.5))
    # Where runs cost something, a wide range is found to about a hundredth of its width.
    tolerance = max(tolerance, 0.04 * spread * (evaluator.size > 4))
    if evaluator.slow and not problem.discrete:
        parts = own.normals * (own.normals @ rough.betas)[:, None]
        found = corrected_sparingly(rough, exact, parts)
    elif not problem.discrete:
        above = tolerance_at(beta + 1.6 * spread) if regions.knows_ways else 0.0
        found = corrected(rough, exact, tolerance, _rounds(regions, beta), above)
    unfit = found.error == math.inf or misleads(found.stated, result)
    if unfit and result.pf_interval and result.beta is not None and not evaluator.slow:
        points = design_points_of(problem, result) or (plane.point,)
        sampled = sampled_correction(problem, points, own, rough, tolerance)
        found = sampled if sampled.error < math.inf else found._replace(error=math.inf)
    elif unfit:
        found = found._replace(error=math.inf)
    elif (
        not (evaluator.slow or regions.knows_ways)
        and _missed(found, tolerance)
        and 0.0 < beta < (8.0 if evaluator.size <= 4 else 4.2)
    ):
        # The plane has missed what matters, such as a load that governs only in some draws.
        def every_draw(draws: Draws) -> Floats:
            betas = regions.by_form(draws, np.arange(COUNT))
            guess = found.applied(regions.rough(draws))
            return np.where(np.isnan(betas), guess, betas) + (beta - found.stated)

        return Response(_remembered(every_draw), beta, 0.0, plane)

    def betas(draws: Draws) -> Floats:
        return found.applied(regions.rough(draws)) + (beta - found.stated)

    calls = _calls(evaluator)
    return Response(_remembered(betas), beta, found.error, plane, calls, found.blend, own)


def _missed(found: Correction, tolerance: float) -> bool:
    return found.scatter > max(0.3 * found.spread, 3.0 * tolerance)


def _calls(evaluator: Evaluator) -> int:
    return evaluator.evaluations if evaluator.slow else 0


def _remembered(betas: Callable[[Draws], Floats]) -> Callable[[Draws], Floats]:
    kept: dict[Draws, Floats] = {}
    return lambda draws: kept[draws] if draws in kept else kept.setdefault(draws, betas(draws))
