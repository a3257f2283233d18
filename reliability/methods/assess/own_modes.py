"""`assess` for a component with many modes in series, where few of them decide the answer.

A component's regions of failure reach outwards without end, so a wide normal finds each of them.
The samples go where they change the system's pf.
"""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from distributions.compiled.jit import BLOCK, Floats
from reliability.engine.evaluator import Evaluator
from reliability.engine.form import BETA
from reliability.jobs.estimate import Estimate, confirms, sampled_result
from reliability.jobs.job import Job
from reliability.methods.assess.comparison import (
    confirmed_result,
    first_order_route,
    with_allowance,
)
from reliability.methods.assess.minor_modes import REACH
from reliability.methods.design_points import Regions, Survey, harvest
from reliability.methods.form import point_fields
from reliability.methods.importance import sample_mixture
from reliability.methods.markov_chains import annealing_run
from reliability.methods.mixture import Mixture
from reliability.methods.replicates import Replicates
from reliability.problem import Problem
from reliability.result import Result, pf_of

_FEWEST_MODES = 4
# Below this β, plain sampling is as quick.
_LEAST_BETA = 0.5
# Above this β no code has a target, and a cov of 3 % still gives β to 0.006.
_HIGH_BETA = 5.0
# Of the pf of the governing mode.
_SLIGHT, _NEGLIGIBLE = 1e-2, 1e-3
_FEW_SAMPLES, _MOST_SAMPLES = 2**14, 2**20
_CHAINS, _RUNS = 192, 5
_ROUTE, _FIRST_ORDER = "importance sampling", "FORM at the design points"


class Sampled(NamedTuple):
    """A mode's result, and the density that gave it."""

    result: Result
    evaluator: Evaluator
    mixture: Mixture


def applies(problem: Problem) -> bool:
    many = len(problem.limit_states) >= _FEWEST_MODES
    return many and problem.is_series and problem.model().is_ours


def system_cov(lead: float) -> float:
    return 0.01 if lead < _HIGH_BETA else 0.03


def assess_mode(job: Job, first: Floats, lead: float) -> Sampled | None:
    """None if the mode needs the full search. `lead` is the least β of any mode by FORM."""
    regions = Regions(job)
    if not regions.add(first) or first[BETA] < _LEAST_BETA or pf_of(first[BETA]) < 1e-290:
        return None
    slight = pf_of(first[BETA]) < _SLIGHT * pf_of(lead)
    wide = harvest(job, max(first[BETA] / REACH, 1.0), (4 if slight else 16) * BLOCK)
    regions.search_from(wide.points, 0.02 * job.budget, 2)
    guess, mixture = regions.first_order_sum(), Survey(regions, [wide]).mixture()

    def cov_for(pf: float) -> float:
        """At most that which gives β to 0.01."""
        by_share = system_cov(lead) * math.sqrt(max(pf_of(lead) / pf, 1.0))
        return min(by_share, 0.01 * min(max(regions.betas[0], 3.0), 15.0))

    job.cov = cov_for(guess)
    main = sample_mixture(
        job, mixture, guess, _FEW_SAMPLES if slight else _MOST_SAMPLES, first=4 * BLOCK
    )
    fields = point_fields(regions.reported())
    if main and main.cov < 0.5 and main.interval[1] < _SLIGHT * pf_of(lead):
        job.cov, job.warnings[:] = None, []
        job.notes.append("this mode adds little to the pf of the system, so it got few samples")
        result = sampled_result(job, with_allowance(main), details={"route": _ROUTE}, **fields)
        return Sampled(result, job.evaluator, mixture)
    job.cov = cov_for(main.value if main else guess)
    if slight and not job.interrupted:  # FORM has missed how much this mode matters
        job.warnings.clear()
        main = sample_mixture(job, mixture, guess, _MOST_SAMPLES)
    if main is None or job.warnings or job.interrupted or main.cov > 2.0 * job.cov:
        return None
    job.cov = None
    others = {_FIRST_ORDER: first_order_route(guess)}
    if not confirms(main, others[_FIRST_ORDER]):
        others = {"annealing": _by_annealing(job, regions)}
    if not any(confirms(main, other) for other in others.values()):
        return None
    return Sampled(confirmed_result(job, _ROUTE, main, others, **fields), job.evaluator, mixture)


def _by_annealing(job: Job, regions: Regions) -> Estimate | None:
    """Subset simulation would follow g, which is level over much of a plate's range of loads."""
    spread = max(1.15 * regions.betas[0] / REACH, 1.0)
    start = _CHAINS, spread, 16 * BLOCK, regions.direction()
    route = Replicates(job, annealing_run, start, cost=100.0 * _CHAINS)
    route.extend(_RUNS)
    return route.estimate


def _completed(
    problem: Problem, own: list[int], factor: Floats, points: Floats, generator: np.random.Generator
) -> Floats:
    """The normal scores of all variables, given a mode's points, with its Cholesky `factor`."""
    scores = generator.standard_normal((len(problem.random), points.shape[1]))
    known = factor @ points if factor.size else points
    if problem.cholesky.size:
        scores, matrix = problem.cholesky @ scores, problem.cholesky @ problem.cholesky.T
        scores += matrix[:, own] @ np.linalg.solve(matrix[own][:, own], known - scores[own])
    scores[own] = known
    return scores


def _fails_alone(
    job: Job, mode: Sampled, earlier: Sequence[Evaluator], variance: float
) -> tuple[float, float]:
    """P(this mode fails and no earlier one does), and the variance of that, over the mode's pf.

    The variance is brought down to `variance` times the answer.
    """
    names, generator = job.problem.random, job.generator()
    own, *others = ([names.index(x) for x in e.model.names] for e in (mode.evaluator, *earlier))
    count, total, squares, more = 0, 0.0, 0.0, 2 * BLOCK
    while more > 0:
        points = mode.mixture.draw(more, generator)
        points = points[:, mode.evaluator(points) <= 0.0]
        weights = np.exp(mode.mixture.log_weights(points) - math.log(mode.result.pf or 1.0))
        whole = _completed(job.problem, own, mode.evaluator.model.cholesky, points, generator)
        job.evaluator.evaluations += more
        for evaluator, rows in zip(earlier, others, strict=True):
            factor, scores = evaluator.model.cholesky, whole[rows]
            scores = np.linalg.solve(factor, scores).astype(float) if factor.size else scores
            survives = evaluator(scores) > 0.0
            whole, weights = whole[:, survives], weights[survives]
        count, total, squares = count + more, total + weights.sum(), squares + weights @ weights
        # One more sample of weight 1 stands for what so few samples may have missed.
        needed = (squares + 1.0) / (total + 1.0) / variance
        more = int(min(needed - count, 4 * count, _MOST_SAMPLES - count))
        more = max(more, BLOCK) if more > 0 else 0
    return float(total / count), float(max(squares - total**2 / count, 0.0) / count**2)


def series_result(
    job: Job, modes: Mapping[str, Result], sampled: Mapping[str, Sampled]
) -> Result | None:
    """The sum over the modes of the probability that each is the first in their order to fail.

    None if two modes that matter took the full search.
    """
    if any(x.pf_interval is None for x in modes.values()):
        return None
    top, *others = sorted(modes.values(), key=lambda mode: -(mode.pf or 0.0))
    if not (top.pf and top.cov and top.pf < 0.5):
        return None
    counted = [top, *(x for x in others if (x.pf or 0.0) > _NEGLIGIBLE * top.pf)]
    # A mode with only a bound has had the full search, and that found no failure to count.
    rest = sum(x.pf_interval[1] for x in others if x not in counted and x.pf and x.pf_interval)
    # Any order gives the same sum, and the first mode needs no density.
    first, *later = sorted(counted, key=lambda mode: mode.mode in sampled)
    if any(x.mode not in sampled for x in later):
        return None
    cov, earlier = system_cov(top.beta or 0.0), [Evaluator(job.problem.mode(first.mode))]
    total = (first.pf or 0.0) / top.pf
    variance = (total * (first.cov or 0.0)) ** 2
    for mode in later:
        share = (mode.pf or 0.0) / top.pf
        part, spread = _fails_alone(job, sampled[mode.mode], earlier, cov**2 / share)
        total, variance = total + share * part, variance + share**2 * spread
        earlier.append(sampled[mode.mode].evaluator)
    found = with_allowance(Estimate.with_log_interval(top.pf * total, math.sqrt(variance) / total))
    job.notes.append(
        f"pf is that of '{first.mode}', plus that of each other mode where no earlier mode fails. "
        "Modes that add little got fewer samples. Give cov to sample every mode in full"
    )
    kept = {name: getattr(top, name) for name in ("design_point", "alpha", "design_points")}
    # Chance must not put the system below its worst mode, or above the sum of its modes.
    pf = min(max(found.value, top.pf), sum(x.pf or 0.0 for x in modes.values()))
    interval = min(found.interval[0], pf), min(max(found.interval[1], pf) + rest, 1.0)
    history = tuple((n, total * x, total * low, total * high) for n, x, low, high in top.history)
    details = {"route": top.details.get("route"), "confirmed_by": top.details.get("confirmed_by")}
    doubts = tuple(x for x in top.warnings if not x.startswith("FORM"))
    estimate = Estimate(pf, found.cov, interval, history)
    return sampled_result(job, estimate, details=details, warnings=doubts, **kept)
