"""Fixed, evenly spread draws of the doubt, and the points of a distribution over them."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, lru_cache
from statistics import NormalDist
from typing import Any, NamedTuple

import numpy as np

from distributions import Distribution
from distributions.doubt.perturbing import Shape, moves
from distributions.marginal import Floats
from reliability.problem import Problem
from reliability.result import FRACTILE_SCORES, pf_of

# A prime, of which 7 is a primitive root.
COUNT = 2039
ENDS = (0.05, 0.95)
LEVELS = tuple(pf_of(-score) for score in FRACTILE_SCORES)
# A rank-1 lattice, built one component at a time for the least P2 with weights of 0.03.
_GENERATORS = (
    *(1, 790, 884, 646, 449, 769, 194, 911, 831, 735, 599, 631, 362, 152, 112, 533),
    *(670, 710, 512, 834, 409, 581, 157, 401, 951, 744, 593, 61, 957, 226, 882, 239),
    *(948, 621, 873, 980, 779, 208, 767, 17, 557, 905, 932, 893, 1013, 199, 155, 110),
)

# A prior's name, or else that of the variable, with a flag that keeps the two apart.
Source = tuple[bool, str]


@cache
def _scores() -> Floats:
    """The middles of COUNT equally likely cells, starting from the median."""
    inverse = NormalDist().inv_cdf
    return np.roll([inverse((k + 0.5) / COUNT) for k in range(COUNT)], -(COUNT // 2))


@cache
def _order() -> Any:
    """Scattered, so that no run or stride of draws lies on a line of the lattice."""
    return np.array([0, *(pow(7, k, COUNT) for k in range(COUNT - 1))])


@lru_cache(maxsize=256)
def normals(column: int) -> Floats:
    """One standard normal over the draws. Draw 0 is zero, which is the statistics as stated."""
    if column < len(_GENERATORS):
        return _scores()[_order() * _GENERATORS[column] % COUNT]
    return np.append(0.0, np.random.default_rng(column).permutation(_scores()[1:]))


class Moves(NamedTuple):
    """A variable over the draws: the factors on its mean and cov, and what they do to it."""

    bias: Floats
    cov: Floats
    shift: Floats
    ratio: Floats


@lru_cache(maxsize=256)
def _moves(shape: Shape, bias: float, cov: float, place: int) -> Moves:
    factors = np.exp(bias * normals(2 * place)), np.exp(cov * normals(2 * place + 1))
    return Moves(*factors, *moves(shape, *factors))


def source_of(name: str, variable: Distribution) -> Source:
    doubt = variable.doubt
    assert doubt is not None
    return bool(doubt.shared), doubt.shared or name


@lru_cache(maxsize=16)
def _first_normals(count: int) -> Floats:
    return np.array([normals(column) for column in range(count)])


@dataclass(frozen=True)
class Draws:
    """Two normals for each source of doubt, however many variables, modes or cases have it."""

    sources: tuple[Source, ...]

    @classmethod
    def of(cls, problems: Iterable[Problem]) -> "Draws":
        found = {source_of(name, x.variables[name]) for x in problems for name in x.doubted}
        return cls(tuple(sorted(found)))

    @property
    def normals(self) -> Floats:
        """For the bias and then the cov of each source (rows), by draws."""
        return _first_normals(2 * len(self.sources))

    def place(self, name: str, variable: Distribution) -> int:
        return self.sources.index(source_of(name, variable))

    def moves(self, name: str, variable: Distribution, shape: Shape) -> Moves:
        doubt = variable.doubt
        assert doubt is not None
        return _moves(shape, doubt.bias, doubt.cov, self.place(name, variable))


@cache
def band(probability: float) -> slice:
    """The ranks around a fractile. Their mean is steadier than any one of them."""
    middle = round(probability * COUNT - 0.5)
    half = round(0.2 * min(probability, 1.0 - probability) * COUNT) // 2
    return slice(middle - half, middle + half + 1)


@cache
def _bands(probabilities: tuple[float, ...]) -> tuple[Any, Any]:
    ends = np.array([(band(p).start, band(p).stop) for p in probabilities])
    return ends.ravel(), ends[:, 1] - ends[:, 0]


def fractiles(betas: Floats, probabilities: Iterable[float] = ENDS) -> tuple[float, ...]:
    ends, counts = _bands(tuple(probabilities))
    return tuple((np.add.reduceat(np.sort(betas), ends)[::2] / counts).tolist())
