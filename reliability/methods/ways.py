"""The design points of a component's mode, which can fail in several ways.

One variable load or two can lead in each situation, and a mode such as an interaction takes the
worst of several resistances. Each such way has its own region of failure. A search from the origin
follows the way that is worst at the medians, which is often not the nearest. So every way gets a
rough search of its own.
"""

import itertools
import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from distributions.compiled.jit import Floats, Integers
from limitstates.core.contract import CHOSEN, EVERY
from reliability.engine import search
from reliability.engine.evaluator import Evaluator
from reliability.engine.form import BETA, ON_KINK, OTHER_BETA, OUTCOME, PROBE, SEARCH
from reliability.engine.model import Model
from reliability.methods.searches import TOLERANCE, Cases, betas_of, searches, standard_point
from reliability.result import FAR_BETA

# A way's own variable starts at this share of β, and the other variables where they were.
_LEAD = 0.6
# The cosine between two design points.
_SAME_REGION = 0.97
# As for the probes of a search: a second region so near adds to pf.
_BESIDE = 0.3


class Ways(NamedTuple):
    """Rough searches, each with the place of its case, its constants and its record."""

    places: Integers
    constants: Floats
    records: Floats


_KNOWN: WeakKeyDictionary[Model, dict[bytes, Ways]] = WeakKeyDictionary()


def has_ways(evaluator: Evaluator) -> bool:
    state, *others = evaluator.model.states.values()
    return bool(state._by_situation) and not (others or evaluator.slow or evaluator.flipped)


@lru_cache(maxsize=256)
def _leading_loads(
    loads: Sequence[Sequence[tuple[str, ...]]], names: tuple[str, ...], negative: frozenset[str]
) -> tuple[Floats, Floats]:
    """For each way (rows): its situation, and a unit vector along its leading load or loads."""
    found: list[tuple[int, list[str]]] = []
    for situation, acting in enumerate(loads):
        leading = [own for load in acting if (own := [x for x in load if x in names])]
        pairs = [one + other for one, other in itertools.combinations(leading, 2)]
        found += [(situation, own) for own in leading + pairs or [[]]]
    found = found if len(found) > 1 else []
    leads = np.zeros((len(found), len(names)))
    for lead, (_, own) in zip(leads, found, strict=True):
        for name in own:
            lead[names.index(name)] = (-1.0 if name in negative else 1.0) / math.sqrt(len(own))
    return np.array([situation for situation, _ in found], dtype=float), leads


def _by_idle_variables(
    evaluator: Evaluator, cases: Cases, points: Floats, reach: Floats, idle: NDArray[np.bool_]
) -> tuple[Integers, Floats]:
    """The cases and the starts at which a variable with no part in the design point fails."""
    places, axes = (x.repeat(2) for x in np.nonzero(idle))
    starts, rows = 0.95 * points[places], np.arange(len(places))
    starts[rows, axes] = reach[places] * (-1.0) ** rows
    if places.size:
        # With no allowance, a search only evaluates its start.
        tried = searches(evaluator, len(rows), cases.taken(places), starts, SEARCH, 0.0, TOLERANCE)
        rows = rows[tried[:, search.LOWEST_G] <= 0.0]
    return places[rows], starts[rows]


def own_ways(evaluator: Evaluator, point: Floats) -> Ways:
    """Those of the evaluator's own problem. FORM and the range of its β ask for the same."""
    point, cases = point.round(2) + 0.0, Cases.of(evaluator)
    known = _KNOWN.setdefault(evaluator.model, {})
    key = b"".join(x.tobytes() for x in (point, *cases))
    if key not in known:
        known[key] = _ways(evaluator.fork(), cases, point[None])
    return known[key]


def _ways(evaluator: Evaluator, cases: Cases, points: Floats) -> Ways:
    """`points` has a known design point of each case."""
    model, count = evaluator.model, len(points)
    (state,) = model.states.values()
    assert state._by_situation is not None
    negative = frozenset(x for x in model.names if model.variables[x].nominal < 0.0)
    situations, leads = _leading_loads(state._by_situation.loads, model.names, negative)
    reach = _LEAD * np.maximum(np.sqrt((points * points).sum(axis=1)), 2.0)
    others = ~leads.any(axis=0)
    by_loads = (points * others + reach[:, None] * leads[:, None]).reshape(-1, evaluator.size)
    idle = (abs(points) < 1e-3) & others
    woken, by_idle = _by_idle_variables(evaluator, cases, points, 1.2 * reach, idle)
    places = np.concatenate([np.arange(len(by_loads)) % count, woken])
    each = cases.taken(places)
    chosen = each.constants[:, model.slots[0, state._to_compile.arguments.index(CHOSEN)]]
    chosen[: len(by_loads)], chosen[len(by_loads) :] = situations.repeat(count), EVERY
    starts = np.concatenate([by_loads, by_idle])
    return Ways(
        places,
        each.constants,
        searches(evaluator, len(places), each, starts, SEARCH, math.inf, None),
    )


def _are_apart(one: Floats, other: Floats) -> Floats:
    along = (standard_point(one) * standard_point(other)).sum(axis=-1)
    return along < _SAME_REGION * one[..., BETA] * other[..., BETA]


def move_to_nearest(
    evaluator: Evaluator, cases: Cases | None, records: Floats, allowance: float
) -> None:
    """Give each record (one for each case) the nearest design point of all ways.

    With no `cases`, the one record is that of the evaluator's own problem.
    """
    if cases is None:
        places, _, rough = own_ways(evaluator, standard_point(records[0]))
    else:
        places, _, rough = _ways(evaluator.fork(), cases, standard_point(records).round(2))
    before = records[:, search.EVALUATIONS].sum()
    np.add.at(records[:, search.EVALUATIONS], places, rough[:, search.EVALUATIONS])
    known, betas = records[places], betas_of(rough)
    limits = betas_of(known) + np.where(_are_apart(rough, known), _BESIDE, -0.02)
    # A search that gave no β may still have met a failure, and the answer must be nearer.
    met = np.minimum(known[:, BETA], known[:, OTHER_BETA])
    limits = np.where(known[:, OUTCOME] == search.CONTRADICTED, met, limits)
    rivals = np.flatnonzero((betas > 0.0) & (betas < limits))
    nearest = {places[k]: rough[k].copy() for k in sorted(rivals, key=lambda k: -betas[k])}
    for place, rival in nearest.items():
        own = cases.evaluator(evaluator, place) if cases else evaluator.fork()
        # Where the medians fail, β is the distance to safety in all situations at once.
        if own(np.zeros((own.size, 1)))[0] > 0.0:
            records[place] = _nearer(own, records[place], rival, allowance)
    evaluator.account(records[:, search.EVALUATIONS].sum() - before)


def _nearer(evaluator: Evaluator, record: Floats, rival: Floats, allowance: float) -> Floats:
    """The record, or the exact search from a rough rival. It tells of the other if that is near."""
    start = standard_point(rival)[None]
    (found,) = searches(evaluator, 1, Cases.of(evaluator), start, PROBE, allowance, TOLERANCE)
    counts = [search.EVALUATIONS, search.UNDEFINED_COUNT]
    totals = record[counts] + found[counts]
    if not betas_of(found) < rival[BETA] + 0.05:  # the exact search has lost the region
        found, rival[ON_KINK] = rival, 1.0
    first, second = sorted((record, found), key=lambda x: float(betas_of(x)))
    if betas_of(second) < min(first[BETA] + _BESIDE, FAR_BETA) and _are_apart(first, second):
        first[OTHER_BETA] = min(first[OTHER_BETA], second[BETA])
    first[counts] = totals
    return first
