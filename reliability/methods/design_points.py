"""Looking for every region of failure, and for a design point in each."""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from distributions.compiled.jit import BLOCK, Floats
from reliability.engine.chains import gather_failures
from reliability.engine.evaluator import Evaluator
from reliability.engine.form import BETA, OUTCOME, SEARCH
from reliability.engine.search import CONVERGED
from reliability.jobs.job import Job, stretches
from reliability.jobs.options import Checkpoint, Options
from reliability.jobs.python_runs import with_python_runs
from reliability.methods.driver import solve
from reliability.methods.form import (
    design_point_of,
    doubt_about,
    note_roughness,
    point_fields,
    require_continuous,
    roughness_details,
    run_searches,
)
from reliability.methods.mixture import Gaussian, Mask, Mixture, fit_mixture
from reliability.methods.rough_output import TOO_ROUGH
from reliability.methods.searches import standard_point
from reliability.methods.systems import mode_correlations, union_probability
from reliability.problem import Problem
from reliability.result import DesignPoint, Result, beta_of, pf_of
from reliability.shared_help import explained

# Spreads of the normal that is sampled, one after another, until failures turn up.
SIGMAS = tuple(1.4**step for step in range(1, 9))
_MOST_POINTS = 400
_MOST_REPORTED = 20


@dataclass(frozen=True)
class Harvest:
    """Samples of a normal of spread sigma: how many failed, and some of those."""

    sigma: float
    samples: int
    hits: int
    points: Floats


def gather(
    evaluator: Evaluator, sigma: float, seed: int, stream: int, start: int, stop: int, keep: int
) -> Harvest:
    found, counts = np.empty((keep, evaluator.size)), np.zeros(3, dtype=np.int64)
    gather_failures(
        evaluator.machine, evaluator.work, sigma, seed, stream, start, stop, found, counts
    )
    evaluator.account(counts[0], counts[2] if sigma == 1.0 else 0)
    return Harvest(sigma, int(counts[0]), int(counts[1]), found[: counts[1]].T)


def harvest(job: Job, sigma: float, samples: int, keep: int = 1024) -> Harvest:
    stream, pieces = job.new_stream(), stretches(0, samples, 2**19, 2**14)
    tasks = [(sigma, job.seed, stream, *piece, keep) for piece in pieces]
    parts = job.map(gather, tasks, brief=samples * job.size <= 2**15)
    points = np.hstack([part.points for part in parts])[:, :keep]
    return Harvest(sigma, samples, sum(part.hits for part in parts), points)


def widen_until_failures(job: Job, samples: int, wanted: int, first: float = 0.0) -> list[Harvest]:
    """Sample ever wider normals. This finds regions by failure alone, however g misleads."""
    found: list[Harvest] = []
    for sigma in (sigma for sigma in SIGMAS if sigma >= min(first, SIGMAS[-1])):
        found.append(harvest(job, sigma, samples))
        if found[-1].hits >= wanted:
            break
    return found


@dataclass
class Regions:
    """The distinct design points found so far, as search records."""

    job: Job
    records: list[Floats] = field(default_factory=list)
    # A search that rough output left without a design point.
    spoilt: Floats | None = None

    @property
    def points(self) -> Floats:
        return np.array([standard_point(x) for x in self.records]).reshape(-1, self.job.size)

    @property
    def betas(self) -> Floats:
        return np.array([record[BETA] for record in self.records])

    def direction(self) -> Floats:
        """The nearest design point, or zeros if there is none."""
        return self.points[0] if self.records else np.zeros(self.job.size)

    def add(self, record: Floats) -> bool:
        if record[OUTCOME] == TOO_ROUGH:
            self.spoilt = record
        if record[OUTCOME] != CONVERGED or not record[BETA] > 0.0:
            return False
        if (np.linalg.norm(self.points - standard_point(record), axis=1) < 0.1).any():
            return False
        self.records.append(record)
        self.records.sort(key=lambda kept: kept[BETA])
        return True

    def unexplained(self, samples: Floats) -> Mask:
        """Whether each failing sample lies outside all the half-spaces of the design points."""
        betas = self.betas[:, None]
        return np.asarray((self.points @ samples < betas * (betas - 0.15)).all(axis=0))

    def search_from(self, samples: Floats, allowance: float, batch: int = 6) -> None:
        """Search from failing samples, nearest first, until a few rounds bring nothing new."""
        evaluator = self.job.evaluator
        limit = evaluator.evaluations + allowance
        samples = samples[:, np.argsort(np.einsum("ij,ij->j", samples, samples))]
        misses = 0
        while misses < 2 and len(self.records) < _MOST_POINTS:
            samples = samples[:, self.unexplained(samples)]
            count = min(batch, samples.shape[1])
            each = min(
                (limit - evaluator.evaluations) / max(count, 1), 50.0 * (2 * self.job.size + 6)
            )
            if not count or each < 4 * self.job.size + 6:
                break
            picks = np.unique((np.linspace(0.0, 0.9, count) ** 2 * samples.shape[1]).astype(int))
            starts = samples[:, picks].T
            records = run_searches(
                evaluator, len(picks), starts=starts, care=SEARCH, allowance=each
            )
            misses = 0 if sum(map(self.add, records)) else misses + 1
            samples = np.delete(samples, picks, axis=1)

    def significant(self) -> list[Floats]:
        nearest = max(self.records[0][BETA], 1.0) if self.records else 0.0
        # Those whose half-space holds at least a thousandth of the nearest one's probability.
        return [x for x in self.records if x[BETA] ** 2 - nearest**2 < 2.0 * math.log(1e3)]

    def reported(self) -> tuple[DesignPoint, ...]:
        records = self.significant()[:_MOST_REPORTED]
        return tuple(design_point_of(self.job.evaluator, record) for record in records)

    def first_order_sum(self) -> float:
        return sum(pf_of(record[BETA]) for record in self.records)


@dataclass(frozen=True)
class Survey:
    """A quick look at a problem, within a fraction of the budget."""

    regions: Regions
    harvests: list[Harvest]

    def rough_probability(self) -> float:
        """Good to some orders of magnitude, as a unit for weights."""
        if self.regions.records:
            return pf_of(self.regions.betas[0])
        squares = [np.einsum("ij,ij->j", x.points, x.points) for x in self.harvests]
        nearest = np.concatenate(squares).min(initial=1400.0 + self.regions.job.size)
        return pf_of(min(20.0, math.sqrt(max(nearest - self.regions.job.size, 0.0))))

    def mixture(self) -> Mixture:
        """Unit normals at the design points, and cover for the failures that those leave out."""
        records, mixture = self.regions.significant(), Mixture()
        for record in records:
            share = math.exp(0.5 * (records[0][BETA] ** 2 - record[BETA] ** 2))
            mixture.add(Gaussian(standard_point(record)), share + 0.1 / len(records))
        total = sum(mixture.shares)
        last = max(self.harvests, key=lambda each: each.hits)
        stray = last.points[:, self.regions.unexplained(last.points)]
        if records:
            # Curved surfaces leave many samples unexplained; only those near enough matter.
            reach = np.einsum("ij,ij->j", stray, stray) - len(stray) * last.sigma**2
            stray = stray[:, reach < records[0][BETA] ** 2 + 6.0]
        if stray.size:
            squares = np.einsum("ij,ij->j", stray, stray)
            fitted = fit_mixture(
                stray, -0.5 * squares * (1.0 - last.sigma**-2) / (1 + len(stray) / 4)
            )
            for part, weight in zip(fitted.parts, fitted.weights, strict=True):
                mixture.add(part, weight * (0.1 * total or 1.0))
        return mixture


def survey(job: Job, samples: int = 0) -> Survey:
    """FORM, then searches from the failures of a widened normal. Flips the job if pf > 0.5."""
    evaluator, budget = job.evaluator, job.remaining
    samples = max(1, min(samples or max(2048, 16384 // job.size), budget // 30))
    care = None if budget > 100 * job.size + 5000 else SEARCH
    allowance = max(1.0, min(0.2 * budget, 2000.0 * job.size))
    first = run_searches(evaluator, care=care, allowance=allowance)[0]
    converged = first[OUTCOME] == CONVERGED
    # In many variables the medians can fail although nearly all samples are safe.
    if not (converged and first[BETA] > 0.0):
        pilot = harvest(job, 1.0, min(samples, BLOCK))
        if 2 * pilot.hits > pilot.samples:
            evaluator.flip()
            first = flipped_record(first)
    regions = Regions(job)
    regions.add(first)
    # At this spread, one sample in thirty falls beyond the nearest design point.
    sigma = first[BETA] / 2.1 if converged else 0.0
    harvests = widen_until_failures(job, samples, max(4, samples // 100), sigma)
    regions.search_from(
        np.hstack([x.points for x in harvests]), 0.15 * budget, 2 if evaluator.slow else 4
    )
    return Survey(regions, harvests)


def flipped_record(record: Floats) -> Floats:
    """A search's record as it would read for the opposite event."""
    turned, size = record.copy(), len(standard_point(record))
    turned[BETA] *= -1.0
    turned[len(record) - 3 * size : len(record) - size] *= -1.0
    return turned


def _several_design_points(job: Job) -> Result:
    require_continuous(job.problem)
    job.plan(cov=0.01, budget=2e7)
    regions = survey(job, 16 * BLOCK).regions
    points = regions.reported()
    details = roughness_details(job)
    if regions.spoilt is not None:
        return job.failure(str(doubt_about(regions.spoilt)), details=details)
    if not points:
        return job.failure("no search converged on a design point: use the method auto")
    records = regions.significant()[:_MOST_REPORTED]
    if len(regions.significant()) > _MOST_REPORTED:
        job.warnings.append(
            f"only the nearest {_MOST_REPORTED} design points are counted, so pf may be too low: "
            "use the method auto"
        )
    correlation = mode_correlations(job.problem, [point.alpha for point in points])
    chance = union_probability(np.array([record[BETA] for record in records]), correlation)
    beta = beta_of(chance) or abs(points[0].beta)
    beta = -beta if job.evaluator.flipped else beta
    job.notes.append(f"pf is the first-order estimate for {len(points)} design points together")
    note_roughness(job)
    return job.result(pf=pf_of(beta), beta=beta, details=details, **point_fields(points))


@explained
@with_python_runs
def design_points(
    problem: Problem,
    *,
    samples: int | None = None,
    seed: int | None = None,
    client: Any = None,
    checkpoint: Checkpoint | None = None,
) -> Result:
    """FORM from many starts, to see each region of failure.

    The result's `design_points` lists those that matter, the nearest first. pf is the first-order
    probability of all of them together.

    Args:
        samples: The most evaluations.

    Returns:
        A `Result`.

    Example:
        >>> R, S = kokoh.Normal(mean=175, std=20), kokoh.Normal(mean=100, std=15)
        >>> problem = kokoh.Problem("R - S", {"R": R, "S": S})
        >>> round(kokoh.design_points(problem, seed=1).beta, 1)
        3.0
    """
    options = Options.checked(samples, seed=seed, checkpoint=checkpoint)
    return solve(problem, options, "design-points", _several_design_points)
