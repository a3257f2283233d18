"""Building a sampling density that covers every failing sample which the searches have found."""

import math

import numpy as np

from distributions.marginal import Floats
from reliability.engine.form import BETA
from reliability.jobs.job import Job
from reliability.methods.design_points import Regions
from reliability.methods.markov_chains import cloud_around
from reliability.methods.mixture import Gaussian, Mask, Mixture, evened
from reliability.methods.searches import standard_point
from reliability.result import pf_of

# A sample is covered when its importance weight is under this many times pf.
_COVERED = 60.0
_CLOUD_COST = 22_000
_MOST_CLOUDS = 40
_REFIT_SAMPLES = 20_000


class Coverage:
    """A mixture, judged on a pool of samples that follow the failure region's own density.

    The pool comes from other routes, so it shows the weight of regions that the mixture would
    miss, which the mixture's own samples never can.
    """

    def __init__(self, job: Job, regions: Regions, pool: Floats, guess: float) -> None:
        self.job, self.pool, self.guess = job, pool, guess
        self._parts: list[Gaussian] = []
        self._floors: list[float] = []
        self._densities: list[Floats] = []  # of each part on the pool, over the best possible
        self.relative_weights = np.full(pool.shape[1], math.inf)
        for record in regions.records:
            share = pf_of(record[BETA]) / guess
            if share > 3e-4 or record is regions.records[0]:
                self._add(Gaussian(standard_point(record)), min(1.0, max(share, 1e-3)))
        self._balance()
        self._cover_the_rest()

    def _add(self, part: Gaussian, floor: float) -> None:
        self._parts.append(part)
        self._floors.append(floor)
        logs = part.log_ratio(self.pool) + math.log(self.guess)
        self._densities.append(np.exp(np.clip(logs, -200.0, 200.0)))

    def _balance(self) -> None:
        """Shares by expectation-maximisation on the pool, over floors for what it lacks."""
        floors = np.array(self._floors)
        self._shares = floors / (floors.sum() or 1.0)
        if not self._parts or not self.pool.size:
            return
        densities = np.array(self._densities)
        shares = np.full(len(floors), 1.0 / len(floors))
        for _ in range(5):
            shares *= densities @ (1.0 / (shares @ densities)) / self.pool.shape[1]
        even = np.sqrt(shares) / np.sqrt(shares).sum()
        self._shares = 0.5 * shares + 0.25 * even + 0.25 * self._shares
        self.relative_weights = 1.0 / (self._shares @ densities)

    def _add_fitted(self, points: Floats, effective: float, weights: Floats | None = None) -> None:
        part = Gaussian.fit(
            points, np.ones(points.shape[1]) if weights is None else weights, effective
        )
        self._add(part, 0.05)
        self._add(part.widened(), 0.15)
        self._balance()

    def _refit(self) -> None:
        """Fit to fresh weighted samples: in many variables, chains are too alike to fit well."""
        mixture = self.mixture
        points = mixture.draw(_REFIT_SAMPLES, self.job.generator())
        points = points[:, self.job.evaluator(points) <= 0.0]
        if points.shape[1] > 100:
            weights, effective = evened(mixture.log_weights(points))
            self._add_fitted(points, effective, weights)

    def _excess(self, among: Mask | bool = True) -> float:
        """What the poorly covered samples add to the relative variance."""
        heavy = (self.relative_weights > _COVERED) & among
        return float(self.relative_weights[heavy].sum()) / max(1, len(heavy))

    def _cover_the_rest(self) -> None:
        job, tried, misses = self.job, np.zeros(self.pool.shape[1], dtype=bool), 0
        if self.pool.size and self.relative_weights.max() > _COVERED:
            self._add_fitted(self.pool, self.pool.shape[1] / 4.0)
        for _ in range(2 if job.size > 10 and len(self._parts) < 30 else 0):
            if self._excess() > 1.0:
                self._refit()
        for _ in range(min(_MOST_CLOUDS, 6 + 600 // job.size)):
            heaviness = np.where(tried, 0.0, self.relative_weights)
            # A lone straggler adds little variance, and a region would show in many samples.
            if self._excess(~tried) < 1.0 or misses > 2 or job.remaining < 10 * _CLOUD_COST:
                break
            worst = int(np.argmax(heaviness))
            cloud = cloud_around(job.evaluator, job.seed, job.new_stream(), self.pool[:, worst])
            self._add_fitted(cloud, cloud.shape[1] / 2.0)
            tried[worst] = True
            misses = 0 if self.relative_weights[worst] < 0.3 * heaviness[worst] else misses + 1

    @property
    def mixture(self) -> Mixture:
        return Mixture(list(self._parts), self._shares.tolist())

    def samples_needed(self) -> float:
        """Enough that all but a few thousandths of the pool's mass is hit ten times over."""
        weights = self.relative_weights
        return 1e3 * float(np.quantile(weights, 0.997)) if weights.size else 0.0

    def unseen_share(self, samples: int, value: float) -> float:
        """The share of the pool that so many samples would not be expected to hit."""
        weights = self.relative_weights * (self.guess / value)
        return float(np.mean(weights > 0.02 * samples)) if weights.size else 0.0
