"""A mode's nearest region of failure in each draw of the doubt: by planes, and by FORM."""

import math
from typing import Any

import numpy as np

from distributions.marginal import Floats
from reliability.doubt.correction import Rough
from reliability.doubt.draws import Draws
from reliability.doubt.plane import Plane
from reliability.engine.evaluator import AnalysisFailed, Evaluator
from reliability.engine.form import SEARCH
from reliability.methods.form import design_point_of, run_searches
from reliability.methods.searches import Cases, betas_of, standard_point
from reliability.methods.ways import has_ways, own_ways

# The calls that one search may make to a model that runs in Python. There are three at most.
SLOW_SEARCH = 200
# In 19 of 20 draws, a region of a component keeps this share of its distance.
NEAREST_SHARE = 0.55
_MOST_REGIONS = 6
# A plane seldom errs by the first. A rough search that ends above it by the second has gone astray.
_IN_DOUBT, _ASTRAY = 0.6, 1.5


class ModeRegions:
    """The region of `plane`, and those of the other ways in which a component's mode fails."""

    def __init__(self, evaluator: Evaluator, plane: Plane, all_ways: bool = True) -> None:
        self.evaluator, self.planes, self.cases = evaluator, [plane], Cases.of(evaluator)
        self.starts = plane.start[None] * evaluator.slow
        self._betas: dict[Draws, list[Rough]] = {}
        self.knows_ways = all_ways and plane.beta > 0.0 and has_ways(evaluator)
        if self.knows_ways:
            self._add_ways()

    def _add_ways(self) -> None:
        """Each region is then searched from its own design point, and in its own situation."""
        first = self.planes[0]
        ways = own_ways(self.evaluator, first.start)
        betas, points = betas_of(ways.records), standard_point(ways.records)
        starts, listed = [first.start.tolist()], points.tolist()
        constants: dict[int, Floats] = {}
        for k in np.argsort(betas).tolist():
            if not 0.0 < NEAREST_SHARE * betas[k] < first.beta + 0.5:
                continue
            known = (j for j, x in enumerate(starts) if math.dist(listed[k], x) < 0.1 * betas[k])
            region = next(known, len(starts))
            if region == len(starts) < _MOST_REGIONS:
                starts.append(listed[k])
                point = design_point_of(self.evaluator, ways.records[k])
                self.planes.append(Plane(first.problem, point))
            constants.setdefault(region, ways.constants[k])
        each = [constants.get(j, self.cases.constants[0]) for j in range(len(starts))]
        self.starts, self.cases = np.array(starts), self.cases._replace(constants=np.array(each))

    def _by_planes(self, draws: Draws) -> list[Rough]:
        if draws not in self._betas:
            self._betas[draws] = [plane.betas(draws) for plane in self.planes]
        return self._betas[draws]

    def rough(self, draws: Draws) -> Rough:
        nearest, *others = self._by_planes(draws)
        for each in others:
            other = np.where(each.betas < nearest.betas, each.other, nearest.other)
            nearest = Rough(np.minimum(each.betas, nearest.betas), other)
        return nearest

    def by_form(self, draws: Draws, picks: Any) -> Floats:
        """With probes, since other statistics can bring an unknown region nearer. NaN if none."""
        evaluator = self.evaluator
        rough = np.array([each.betas[picks] for each in self._by_planes(draws)])
        regions, places = np.nonzero(~(rough > rough.min(axis=0) + _IN_DOUBT))
        marginals = self.planes[0].marginals(evaluator.model.marginals, draws, picks)
        cases = Cases(marginals[places], self.cases.choleskys, self.cases.constants[regions])
        is_ours = evaluator.model.is_ours
        how: dict[str, Any] = {"allowance": (40 if is_ours else 100) * (2 * evaluator.size + 8)}
        how = {"allowance": SLOW_SEARCH, "care": SEARCH} if evaluator.slow else how
        starts = self.starts[regions]
        if self.knows_ways:
            starts *= (rough[regions, places] / np.linalg.norm(starts, axis=1))[:, None]
        try:
            records = run_searches(
                evaluator,
                len(places),
                starts=starts,
                cases=cases,
                roughly=is_ours,
                **how,
            )
        except AnalysisFailed:
            return np.full(len(picks), np.nan)
        betas = np.full(rough.shape, np.inf)
        betas[regions, places] = betas_of(records)
        # Without the search of the likeliest region, the others give too high a β.
        likeliest = betas[rough.argmin(axis=0), np.arange(len(picks))]
        is_known = likeliest < (rough.min(axis=0) + _ASTRAY if self.knows_ways else np.inf)
        return np.where(is_known, betas.min(axis=0), np.nan)
