"""Compiled margins, with which a design check passes over loads that clearly do not govern.

Every number in a check still comes from the steps in Python. Without kernels, nothing is left out.
"""

from collections.abc import Callable, Mapping, Sequence
from contextvars import ContextVar
from types import MappingProxyType
from typing import TypeVar

from limitstates.core.contract import LimitState

Kernel = Callable[[Sequence[float]], float]
Item = TypeVar("Item")

# By the limit state that can choose a situation. A command fills it, once the modes are compiled.
KERNELS: ContextVar[Mapping[LimitState, Kernel]] = ContextVar(
    "kernels", default=MappingProxyType({})
)
# A kernel is used only if it agrees with Python far better than this.
CLEARLY = 1e-6


def with_least(items: Sequence[Item], margins: Sequence[float]) -> list[Item]:
    """The items whose margin is not clearly above the least. All of them, if a margin is NaN."""
    limit = min(margins) + CLEARLY * sum(map(abs, margins))
    return [item for item, margin in zip(items, margins, strict=True) if not margin > limit]
