"""Learning where to sample, by the cross-entropy method, for all years at once.

Each round fits Gaussians to the lives that came nearest to the evidence, and among those to the
lives that came nearest to failure in each span of years. An estimate is unbiased for any density.
"""

import copy
import math
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from distributions.compiled.jit import Floats, Integers
from reliability.engine.years import Years
from reliability.jobs.job import Job, standard_normals
from reliability.lifetime.lives import Lives, with_age
from reliability.methods.design_points import survey
from reliability.methods.mixture import Gaussian, Mixture, fit_mixture
from reliability.methods.searches import standard_point
from reliability.result import FAR_BETA, pf_of

NEGLIGIBLE = pf_of(FAR_BETA)
# The years to come are split into spans that start here, and the spans into groups.
_SPANS = np.array([0, 1, 2, 3, 4, 6, 8, 11, 16, 22, 32, 45, 64, 90, 128, 181, 256, 362, 512, 724])
_GROUPS = np.array([0, 1, 8, 32, 64, 128, 256, 512])
_MOST_ROUNDS = 24
# Among fewer variables than this, the wide part comes upon every region that matters.
_MANY = 6
_WIDE_SHARE = 0.06


def groups_of(count: int) -> Integers:
    """The first year of each group, counted from the first year to come. None is very short."""
    return _GROUPS[count > 1.3 * _GROUPS]


@dataclass
class Density:
    """Gaussians for each group of years; the last entry of `parts` is for the lives that stand.

    `bounds` holds an upper bound on the probability of failure in each year to come.
    `seeds` are the design points of each group, which stay in it through all rounds.
    """

    parts: list[Mixture]
    bounds: Floats
    seeds: list[Mixture]

    def mixture(self, emphasis: Floats | None = None) -> Mixture:
        """With a wide part, against regions that the rounds have missed."""
        whole = Mixture()
        for k, part in enumerate(self.parts):
            for gaussian, share in zip(part.parts, part.weights, strict=True):
                whole.add(gaussian, share * (1.0 if emphasis is None else emphasis[k]))
        size = len(whole.parts[0].mean)
        whole.add(_wide(size), _WIDE_SHARE * sum(whole.shares))
        return whole


def _wide(size: int) -> Gaussian:
    return Gaussian(np.zeros(size), 1.0 + 2.0 / math.sqrt(size))


def _least(values: Floats, count: int) -> Floats:
    """The value of this rank, along the last axis."""
    count = min(count, values.shape[-1] - 1)
    return np.partition(values, count)[..., count]


def _relaxed_evidence(lives: Lives) -> tuple[Floats, float]:
    """ln of a likelihood that a tenth of these lives meet (else −∞), and how relaxed that is."""
    count, slack = len(lives.log_weights), 0.0
    logs = np.zeros(count)
    if len(lives.passes):
        passes = np.clip(lives.passes, -1e100, 1e100)
        scales = np.median(np.abs(passes - np.median(passes, axis=1)[:, None]), axis=1)
        worst = (passes / np.where(scales > 0.0, scales, 1.0)[:, None]).min(axis=0)
        level = -_least(-worst, count // (4 if len(lives.errors) else 8)).item()
        logs[worst <= 0.0 if level > 0.0 else worst < level] = -math.inf
        slack += level <= 0.0
    if len(lives.errors):
        misfit = 0.5 * (lives.errors**2).sum(axis=0) - logs
        misfit -= misfit.min()
        room = 1.5 + 0.75 * min(len(lives.errors), len(lives.scores))
        power = room / max(float(_least(misfit, count // 8)), room)
        logs = np.where(power * misfit < 2.0 * room, -power * misfit, -math.inf)
        slack -= math.log(power)
    return logs, slack


def _fitted(scores: Floats, weights: Floats, is_measured: bool) -> Mixture:
    """The weights are flattened until enough lives count."""
    counted = np.flatnonzero(weights)
    counted = counted[:: 1 + len(counted) // (100 * len(scores) + 100)]  # more would add little
    scores, weights = scores.take(counted, axis=1), weights[counted] / weights[counted].max()
    enough = min(0.7 * len(weights), max(45.0 + 3.0 * len(scores), 0.1 * len(weights)))
    while weights.sum() ** 2 < enough * (weights @ weights):
        weights = weights**0.7
    mixture = fit_mixture(scores, np.log(weights), passes=2)  # the next round refines it
    if is_measured:
        # A measurement leaves a thin ridge, which the wide part seldom meets. These follow it.
        wide = _wide(len(scores)).spread
        for part, share in [*zip(mixture.parts, mixture.shares, strict=True)]:
            if min(part.axis_spreads, default=1.0) < 0.9:
                spreads = tuple(min(2.5 * x, wide) for x in part.axis_spreads)
                mixture.add(replace(part, spread=wide, axis_spreads=spreads), 0.5 * share)
        return mixture
    # Where the region of failure bends, a life beyond the fit would weigh too much.
    around = Gaussian(scores @ weights / weights.sum(), 1.0 + 1.0 / math.sqrt(len(scores)))
    mixture.add(around, 0.2)
    return mixture


def _round(lives: Lives, seeds: list[Mixture]) -> tuple[Density, float, bool]:
    """The next density, how relaxed the evidence was, and whether every span reached failure."""
    years, size = lives.years, len(lives.scores)
    logs, slack = _relaxed_evidence(lives)
    is_measured = len(lives.errors) > 0
    near = np.flatnonzero(logs > -math.inf)
    logs = (logs + lives.log_weights)[near]
    weights, scores = np.exp(logs - logs.max()), lives.scores.take(near, axis=1)
    spans = _SPANS[len(lives.margins) > _SPANS]
    ends = [*spans, len(lives.margins)]
    margins = np.array([lives.margins[a:b].min(axis=0) for a, b in pairwise(ends)])
    margins = margins.take(near, axis=1)  # indexing would store it by columns, which is slow
    levels = _least(margins, min(64 + 3 * size, len(near) // 3))[:, None]
    chosen = np.where(levels > 0.0, margins < levels, margins <= 0.0)
    reached = (margins <= np.maximum(levels, 0.0)) @ weights / weights.sum()
    is_open = chosen.any(axis=1) & (reached > 0.01 * NEGLIGIBLE)
    standing = is_open[:, None] & (lives.last_year[near] > years.survived + spans[:, None])
    # Failures that are found early lie in a region of their own, which the descent would lose.
    picks = [(chosen, 1), *([((margins <= 0.0) & (levels > 0.0), 3)] if size >= _MANY else [])]
    parts = []
    groups = pairwise([*groups_of(len(lives.margins)), len(lives.margins)])
    for (first, end), seed in zip(groups, seeds, strict=True):
        parts.append(part := Mixture([*seed.parts], [*seed.shares]))
        rows = (spans >= first) & (spans < end)
        for picked, least in picks:
            # Every span counts alike, however unlikely its failure.
            shares = (picked[rows] & standing[rows]) * weights
            pooled = (1.0 / np.maximum(shares.sum(axis=1), 1e-300)) @ shares
            if np.count_nonzero(pooled) >= least:
                fitted = _fitted(scores, pooled, is_measured)
                part.parts += fitted.parts
                part.shares += fitted.weights.tolist()
    plain = Mixture([Gaussian(np.zeros(size))], [1.0])
    if years.has_evidence:
        # The evidence says nothing of the sampled yearly values, so the fit must not follow them.
        scores[years.yearly] = standard_normals(len(years.yearly), len(near), 0, 0)
    parts.append(_fitted(scores, weights, is_measured) if years.has_evidence else plain)
    bounds = np.repeat(np.minimum(3.0 * reached, 1.0), np.diff(ends))
    return Density(parts, bounds, seeds), slack, not (is_open & (levels[:, 0] > 0.0)).any()


def _design_points(job: Job, years: Years, age: int) -> Mixture:
    """Those of one year, before any evidence. A search also finds the regions that g hides."""
    own, size = copy.copy(job), job.size - years.aging
    own.evaluator = evaluator = job.evaluator.fork()
    evaluator.machine = with_age(evaluator.machine, years, age, 0.0)._replace(cuts=years.sought)
    own.budget = 20_000 if evaluator.slow else 10**6
    records = survey(own).regions.significant()[:_MANY]
    job.evaluator.evaluations += evaluator.evaluations
    points = [standard_point(x)[:size] for x in records if not evaluator.flipped]
    points = [x for x in points if x @ x < (FAR_BETA + 1.0) ** 2]
    return Mixture([*map(Gaussian, points)], [0.4 / len(points) for _ in points])


def learned(
    job: Job, years: Years, count: int, start: Density | None = None, least: int = 1
) -> Density:
    """A density for these years, from rounds of `count` lives, of which `least` reach failure."""
    size = job.size - years.aging
    if start is None:
        ages = [*(years.survived + groups_of(years.last - years.survived)[1:]), years.last]
        seeds = [_design_points(job, years, x) if size >= _MANY else Mixture() for x in ages]
        start = Density([*seeds, Mixture([_wide(size)], [1.0])], np.ones(1), seeds)
    density, bounds, slack = start, np.ones(1), math.inf
    for _ in range(_MOST_ROUNDS):
        lives, before = Lives.drawn(job, years, density.mixture(), count), slack
        density, slack, is_done = _round(lives, start.seeds)
        # A measurement that is much sharper than any Gaussian can follow stays relaxed.
        is_steady = slack == 0.0 or (len(lives.errors) and abs(before - slack) < 0.3)
        bounds = density.bounds = np.minimum(bounds if is_steady else 1.0, density.bounds)
        if (least := least - bool(is_done and is_steady)) == 0:
            break
    return density


def united(densities: list[Density], pfs: Floats) -> Density:
    """For a series system, from the densities of its modes and their pf (modes by years)."""
    shares = pfs / np.maximum(pfs.sum(axis=0), 1e-300)
    shares = np.maximum.reduceat(shares, groups_of(pfs.shape[1]), axis=1)
    parts = [Mixture() for _ in shares.T]
    for density, own in zip(densities, shares, strict=True):
        for whole, part, share in zip(parts, density.parts, own, strict=False):
            for gaussian, weight in (
                zip(part.parts, part.weights, strict=True) if share > 1e-3 else ()
            ):
                whole.add(gaussian, math.sqrt(share) * weight)
    parts_of_seeds = [
        Mixture([x for own in group for x in own.parts], [x for own in group for x in own.shares])
        for group in zip(*(density.seeds for density in densities), strict=True)
    ]
    bounds = np.minimum(np.sum([x.bounds for x in densities], axis=0), 1.0)
    return Density([*parts, densities[0].parts[-1]], bounds, parts_of_seeds)
