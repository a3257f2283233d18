"""What to do about a wide range: which statistics to measure, and by how many tests."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from typing import NamedTuple

from reliability.result import DoubtShare, Result

MOST_TESTS = 1000


class Advice(NamedTuple):
    """The variables whose doubt leads, and how many new tests of them would do what.

    The tests are taken to confirm the present statistics. None means that no number would do,
    since other doubts remain; `left` is the share of the width that those keep.
    """

    variables: tuple[str, ...]
    share: float
    to_halve: int | None
    to_settle: int | None
    to_halve_own: int | None
    left: float


def by_variables(shares: Sequence[DoubtShare]) -> dict[tuple[str, ...], list[DoubtShare]]:
    """The greatest total first."""
    found: dict[tuple[str, ...], list[DoubtShare]] = {}
    for share in shares:
        found.setdefault(share.variables, []).append(share)
    return dict(sorted(found.items(), key=lambda item: -sum(x.share for x in item[1])))


def _tests_for(own: Sequence[DoubtShare], rest: float, variance: float) -> int | None:
    """The least number that leaves this share of the variance. A test adds 1 to each worth."""

    def is_enough(count: int) -> bool:
        added = {"bias": count, "cov": count - 1}
        left = sum(x.share * x.worth / (x.worth + added[x.statistic]) for x in own)
        return rest + left <= variance

    count = bisect_left(range(MOST_TESTS + 1), True, lo=2, key=is_enough)
    return count if variance > rest and count <= MOST_TESTS else None


def holds_over_range(result: Result, target_beta: float | None) -> bool | None:
    """Whether the whole range lies on one side of the target; None without either."""
    if target_beta is None or result.beta_range is None:
        return None
    low, high = result.beta_range
    beta = low if result.beta is None else result.beta
    return min(low, beta) >= target_beta or max(high, beta) < target_beta


def advice(result: Result, target_beta: float | None = None) -> Advice | None:
    if not result.doubt_shares or result.beta_range is None:
        return None
    variables, own = next(iter(by_variables(result.doubt_shares).items()))
    share = sum(x.share for x in own)
    rest, to_settle = max(1.0 - share, 0.0), None
    if target_beta is not None and result.beta is not None:
        end = result.beta_range[result.beta < target_beta]
        if not holds_over_range(result, target_beta) and end != result.beta:
            to_settle = _tests_for(
                own, rest, ((target_beta - result.beta) / (end - result.beta)) ** 2
            )
    halving = _tests_for(own, rest, 0.25), to_settle, _tests_for(own, 0.0, 0.25 * share)
    return Advice(variables, share, *halving, math.sqrt(rest))
