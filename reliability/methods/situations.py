"""The design points of a mode that is the worst of several situations of loading.

Each variable load can lead in each situation, and each such way has its own region of failure.
A search from the origin follows the way that is worst at the medians, which is often not the
nearest. So every way gets a rough search of its own.
"""

import math
from typing import NamedTuple

import numpy as np

from distributions.compiled.jit import Floats
from limitstates.core.contract import CHOSEN
from reliability.engine import search
from reliability.engine.evaluator import Evaluator
from reliability.engine.form import BETA, ON_KINK, OTHER_BETA, OUTCOME, PROBE, SEARCH
from reliability.methods.searches import TOLERANCE, Cases, betas_of, searches, standard_point

# A leading load starts at this share of β, and the other variables where they were.
_LEAD = 0.6
# The cosine between two design points.
_SAME_REGION = 0.97
# As for the probes of a search: a second region so near adds to pf.
_BESIDE = 0.3


class Ways(NamedTuple):
    """For each way (rows): its situation, and a unit vector along its leading load."""

    situations: Floats
    leads: Floats
    # The place among the constants that chooses a situation.
    slot: int

    @classmethod
    def of(cls, evaluator: Evaluator) -> "Ways | None":
        """None if there is only one way."""
        model = evaluator.model
        state, *others = model.states.values()
        if others or evaluator.slow or not (parts := state._by_situation):
            return None
        found: list[tuple[int, list[str]]] = []
        for situation, loads in enumerate(parts.loads):
            leading = ([x for x in load if x in model.names] for load in loads)
            found += [(situation, x) for x in [*filter(None, leading)] or [[]]]
        if len(found) < 2:
            return None
        leads = np.zeros((len(found), evaluator.size))
        for lead, (_, names) in zip(leads, found, strict=True):
            for name in names:
                share = math.copysign(len(names) ** -0.5, model.variables[name].nominal)
                lead[model.names.index(name)] = share
        slot = model.slots[0, parts.state.arguments.index(CHOSEN)]
        return cls(np.array([situation for situation, _ in found], dtype=float), leads, int(slot))

    def searched(self, evaluator: Evaluator, cases: Cases, points: Floats) -> Floats:
        """Rough records, as ways by cases. `points` has a known design point of each case."""
        count, ways = len(points), len(self.leads)
        radii = np.maximum(np.linalg.norm(points, axis=1, keepdims=True), 2.0)
        starts = points * ~self.leads.any(axis=0) + _LEAD * radii * self.leads[:, None]
        constants = cases.constants.take(np.arange(ways * count), axis=0, mode="wrap")
        constants[:, self.slot] = self.situations.repeat(count)
        each = cases._replace(constants=constants), starts.reshape(ways * count, -1)
        records = searches(evaluator, ways * count, *each, SEARCH, math.inf, None)
        return records.reshape(ways, count, -1)


def _are_apart(one: Floats, other: Floats) -> Floats:
    along = (standard_point(one) * standard_point(other)).sum(axis=-1)
    return along < _SAME_REGION * one[..., BETA] * other[..., BETA]


def move_to_nearest(evaluator: Evaluator, cases: Cases, records: Floats, allowance: float) -> None:
    """Give each record (one for each case) the nearest design point of all ways."""
    if (ways := Ways.of(evaluator)) is None:
        return
    betas = betas_of(records)
    rough = ways.searched(evaluator, cases, standard_point(records))
    records[:, search.EVALUATIONS] += rough[..., search.EVALUATIONS].sum(axis=0)
    others = betas_of(rough)
    others[others > betas + np.where(_are_apart(rough, records), _BESIDE, -0.02)] = np.inf
    # Where the medians fail, β is the distance to safety in all situations at once.
    places = np.flatnonzero(
        (others.min(axis=0) > 0.0) & np.isfinite(others).any(axis=0) & (betas > 0)
    )
    if not places.size:
        return
    rivals = rough[others[:, places].argmin(axis=0), places]
    starts = np.ascontiguousarray(standard_point(rivals))
    exact = searches(
        evaluator, len(places), cases.taken(places), starts, PROBE, allowance, TOLERANCE
    )
    for place, rival, found in zip(places, rivals, exact, strict=True):
        first = records[place].copy()
        spent = first[search.EVALUATIONS] + found[search.EVALUATIONS]
        if not betas_of(found) < rival[BETA] + 0.05:  # the exact search has lost the region
            found, rival[ON_KINK] = rival, 1.0
        near, far = (found, first) if found[BETA] < betas[place] else (first, found)
        if (
            far[OUTCOME] == search.CONVERGED
            and far[BETA] < near[BETA] + _BESIDE
            and _are_apart(near, far)
        ):
            near[OTHER_BETA] = min(near[OTHER_BETA], far[BETA])
        records[place], records[place, search.EVALUATIONS] = near, spent
