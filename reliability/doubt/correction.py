"""A rough β over all draws, corrected by exact analyses of a few draws near its two ends.

To first order a fractile moves by the mean error of the draws that lie at it. So that is where
the analyses go, and the scatter of their errors says whether more are needed.
"""

import math
from collections.abc import Callable, Sequence
from functools import cache
from statistics import NormalDist
from typing import Any, NamedTuple

import numpy as np

from distributions.marginal import Floats
from reliability.doubt.draws import COUNT, ENDS, band

# β at some draws, with NaN where there is none.
Exact = Callable[[Any], Floats]


class Rough(NamedTuple):
    """A first guess of β in each draw, and how far a second guess lies from it."""

    betas: Floats
    other: Floats = np.zeros(COUNT)


class Correction(NamedTuple):
    """A rough β's error: a share of the other guess, a parabola, and what is left at each end.

    `error` is the standard error of an end of the range, and `stated` the exact β of draw 0.
    """

    stated: float
    error: float = math.inf
    blend: float = 0.0
    centre: float = 0.0
    spread: float = 1.0
    parabola: Sequence[float] = (0.0, 0.0, 0.0)
    below: Floats = np.zeros(1)
    above: Floats = np.zeros(1)

    def applied(self, rough: Rough) -> Floats:
        blended = rough.betas + self.blend * rough.other
        score = np.clip((blended - self.centre) / self.spread, -3.0, 3.0)
        a, b, c = self.parabola
        left = np.where(score < 0.0, *(x.take(_turns(len(x))) for x in (self.below, self.above)))
        return blended + (a + score * (b + score * c)) + left

    @property
    def scatter(self) -> float:
        return math.sqrt(max(x @ x / len(x) for x in (self.below, self.above)))


@cache
def _turns(count: int) -> Any:
    return np.arange(COUNT) % count


@cache
def _ranks(count: int) -> Any:
    """Around the two ends, and a sixth of them between."""
    normal, each = NormalDist(), 5 * count // 12
    near = normal.inv_cdf(ENDS[1]) + np.linspace(-0.45, 0.45, each)
    scores = (*-near, *np.linspace(-0.5, 0.5, count - 2 * each), *near)
    return np.unique([int(normal.cdf(score) * COUNT) for score in scores])


def _terms(betas: Floats, picks: Any) -> tuple[float, float, Floats]:
    centre, spread = float(betas[0]), max(math.sqrt(np.mean((betas - betas[0]) ** 2)), 1e-9)
    score = np.clip((betas[picks] - centre) / spread, -3.0, 3.0)
    return centre, spread, np.array([np.ones(len(picks)), score, score * score])


def _least_squares(terms: Floats, values: Floats) -> Any:
    """The ridge settles terms that do not vary, as where no doubt acts at the design point."""
    return np.linalg.solve(terms @ terms.T + 1e-7 * np.eye(len(terms)), terms @ values)


def _error(left: Floats) -> float:
    return math.sqrt(left @ left) / len(left)


def _fitted(rough: Rough, picks: Any, exact: Floats, blend: float | None = None) -> Correction:
    """Draw 0 is the first of the picks."""
    known = np.isfinite(exact)
    if 2 * known.sum() < len(picks) or not known[0]:
        return Correction(float(rough.betas[0]))
    picks, exact = picks[known], exact[known]
    if blend is None:
        terms = np.vstack([_terms(rough.betas, picks)[2], rough.other[picks]])
        blend = min(max(float(_least_squares(terms, exact - rough.betas[picks])[3]), -2.0), 2.0)
    blended = rough.betas + blend * rough.other
    centre, spread, terms = _terms(blended, picks)
    parabola = _least_squares(terms, errors := exact - blended[picks])
    left = (errors - parabola @ terms) * math.sqrt(len(picks) / max(len(picks) - 4, 1))
    sides = [x if len(x) else left for x in (left[terms[1] < 0.0], left[terms[1] > 0.0])]
    error = max(map(_error, sides))
    return Correction(float(exact[0]), error, blend, centre, spread, parabola.tolist(), *sides)


def corrected(
    rough: Rough, exact: Exact, tolerance: float, counts: Sequence[int], above: float = 0.0
) -> Correction:
    """By rounds of these numbers of analyses, until the error is within the tolerance.

    The upper end of the range may have a greater tolerance, `above`.
    """
    picks = np.append(0, np.argsort(rough.betas)[_ranks(counts[0])])
    betas = exact(picks)
    found = _fitted(rough, picks, betas)
    for count in counts[1:]:
        is_done = found.error <= max(tolerance, above) and _error(found.below) <= tolerance
        if is_done or not np.isfinite(betas[0]):
            break
        order = np.argsort(rough.betas + found.blend * rough.other)
        more = np.setdiff1d(order[_ranks(count)], picks, assume_unique=True)
        picks, betas = np.append(picks, more), np.append(betas, exact(more))
        found = _fitted(rough, picks, betas)
    return found


def corrected_sparingly(rough: Rough, exact: Exact, parts: Floats) -> Correction:
    """By two analyses, of the most typical draw at each end. Draw 0 is taken as exact already.

    `parts` (rows by draws) is what each statistic adds to β.
    """
    order, picks = np.argsort(rough.betas), [0]
    for end in ENDS:
        near = order[band(end)]
        apart = parts[:, near] - parts[:, near].mean(axis=1, keepdims=True)
        picks.append(near[(apart * apart).sum(axis=0).argmin()])
    betas = np.append(rough.betas[0], exact(np.array(picks[1:])))
    if not np.isfinite(betas).all():
        return Correction(float(betas[0]))
    # Three values fix a parabola, so the blend is settled first.
    other, errors = rough.other[picks], betas - rough.betas[picks]
    blend = float(np.clip(other @ errors / (other @ other + 1e-12), -0.5, 0.5))
    return _fitted(rough, np.array(picks), betas, blend)
