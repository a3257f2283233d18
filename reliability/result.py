"""The frozen outcome of one analysis."""

import math
from bisect import bisect_left
from collections.abc import Callable, ItemsView, Iterator, Mapping, Sequence, ValuesView
from dataclasses import dataclass, field, replace
from statistics import NormalDist
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeVar

from reliability.seam import Shown, above

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

Status = Literal["ok", "bound", "failed"]
Value = TypeVar("Value")
RANGE_COLUMNS = ("beta_range_low", "beta_range_high")
# The normal scores at which a result keeps the fractiles of β over the doubt.
FRACTILE_SCORES = tuple(k / 5 for k in range(-14, 15))


class FrozenMap(Mapping[str, Value]):
    """A read-only mapping that, unlike a mapping proxy, can be pickled."""

    __slots__ = ("_items",)

    def __init__(self, items: Any = ()) -> None:
        self._items: dict[str, Value] = dict(items)

    def __getitem__(self, key: str) -> Value:
        return self._items[key]

    def __contains__(self, key: object) -> bool:
        return key in self._items

    def get(self, key: str, default: Any = None) -> Any:
        return self._items.get(key, default)

    def items(self) -> ItemsView[str, Value]:
        return self._items.items()

    def values(self) -> ValuesView[Value]:
        return self._items.values()

    def __iter__(self) -> Iterator[str]:
        return iter(self._items)

    def __len__(self) -> int:
        return len(self._items)

    def __repr__(self) -> str:
        return repr(self._items)


class OnDemand(Sequence[Value]):
    """What `make` gives for each of the items, made anew whenever it is asked for."""

    def __init__(self, make: Callable[[Any], Value], items: Sequence[Any]) -> None:
        self._make, self._items = make, items

    def __getitem__(self, place: Any) -> Any:
        found = self._items[place]
        return OnDemand(self._make, found) if isinstance(place, slice) else self._make(found)

    def __iter__(self) -> Iterator[Value]:
        return map(self._make, self._items)

    def __len__(self) -> int:
        return len(self._items)


def beta_of(pf: float) -> float | None:
    """The reliability index −Φ⁻¹(pf), or None where it is not finite."""
    return -NormalDist().inv_cdf(pf) + 0.0 if 0.0 < pf < 1.0 else None


def pf_of(beta: float) -> float:
    """The probability Φ(−β), exact far into the tail."""
    return 0.5 * math.erfc(beta / math.sqrt(2.0))


def chance_of_reaching(beta_fractiles: Sequence[float], target_beta: float) -> float:
    """The probability that β is at least the target. Between fractiles, β is taken as normal."""
    above = bisect_left(beta_fractiles, target_beta)
    if above in (0, len(beta_fractiles)):
        return float(above == 0)
    low, high = beta_fractiles[above - 1 : above + 1]
    start, end = FRACTILE_SCORES[above - 1 : above + 1]
    return pf_of(start + (end - start) * (target_beta - low) / (high - low))


def range_columns(ends: tuple[float, float] | None) -> dict[str, float | None]:
    return dict(zip(RANGE_COLUMNS, ends or (None, None), strict=True))


def json_ready(value: Any) -> Any:
    """Plain lists, dicts and numbers, with None for what is not finite."""
    kind = type(value)
    if kind is float:
        return value if math.isfinite(value) else None
    if kind in (str, int, bool) or value is None:
        return value
    if kind is dict or (kind not in (tuple, list) and isinstance(value, Mapping)):
        return {
            str(key): x if type(x) is float and x - x == 0.0 else json_ready(x)
            for key, x in value.items()
        }
    if isinstance(value, str):
        return str(value)
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return [json_ready(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


@dataclass(frozen=True, kw_only=True)
class DesignPoint:
    """A locally most likely point of failure: its distance β, its values and its α."""

    beta: float
    values: Mapping[str, float]
    alpha: Mapping[str, float]


@dataclass(frozen=True, kw_only=True)
class DoubtShare:
    """The part of β's variance over the doubt that is due to one "bias" or "cov".

    The `variables` have that statistic in common. What is known of it is `worth` so many tests.
    """

    variables: tuple[str, ...]
    statistic: str
    share: float
    worth: float


@dataclass(frozen=True, kw_only=True, repr=False)
class Result(Shown):
    """What one method found for one mode, or for a system. Values are in N, mm, MPa and radians.

    Attributes:
        method: The method's name.
        status: "ok"; "bound", where no failure was found and only `pf_interval` is given; or
            "failed", with the reason in `warnings`.
        mode: The mode's name, or "system".
        pf: The probability of failure. None unless the status is "ok".
        beta: The reliability index, −Φ⁻¹(pf). None if `pf` is None or 1.
        pf_interval: The 95 % interval of the sampling.
        beta_range: The 5 % and 95 % points of β over the doubt in the statistics. None without
            doubt.
        doubt_shares: What makes that range wide, the greatest first.
        beta_fractiles: More points of that range, from which `chance_of_target` is read.
        cov: The coefficient of variation of the estimate of pf.
        evaluations: The calls of g.
        undefined: The calls that gave NaN. They count as failures.
        seed: The seed that repeats this result.
        interrupted: Whether Ctrl-C ended the sampling.
        design_point: The most likely values at failure, by variable.
        alpha: Each variable's weight there. It is positive for a resistance, and the squares sum to
            1.
        design_points: All design points that matter, the nearest first.
        warnings: What may be wrong. Read them before you use the number.
        notes: What was done.
        history: (evaluations, pf, lower, upper) as sampling went on.
        details: Figures of one method, such as "form_beta" from `assess`.
        modes: A system's results, by mode.

    Example:
        >>> R, S = kokoh.Normal(mean=175, std=20), kokoh.Normal(mean=100, std=15)
        >>> problem = kokoh.Problem("R - S", {"R": R, "S": S})
        >>> result = kokoh.form(problem)
        >>> result.status, round(result.pf, 5), round(result.alpha["R"], 2)
        ('ok', 0.00135, 0.8)
    """

    method: str
    status: Status
    mode: str = "g"
    pf: float | None = None
    beta: float | None = None
    pf_interval: tuple[float, float] | None = None
    beta_range: tuple[float, float] | None = None
    doubt_shares: tuple[DoubtShare, ...] = ()
    beta_fractiles: tuple[float, ...] = ()
    cov: float | None = None
    evaluations: int = 0
    undefined: int = 0
    seed: int | None = None
    interrupted: bool = False
    design_point: Mapping[str, float] = field(default_factory=FrozenMap)
    alpha: Mapping[str, float] = field(default_factory=FrozenMap)
    design_points: tuple[DesignPoint, ...] = ()
    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    history: tuple[tuple[int, float, float, float], ...] = field(default=(), repr=False)
    details: Mapping[str, Any] = field(default_factory=FrozenMap)
    modes: Mapping[str, "Result"] = field(default_factory=FrozenMap, repr=False)

    def __post_init__(self) -> None:
        for name in ("design_point", "alpha", "details", "modes"):
            if type(getattr(self, name)) is not FrozenMap:
                object.__setattr__(self, name, FrozenMap(getattr(self, name)))

    @property
    def governing(self) -> str | None:
        """The mode with the greatest pf, or None if no mode has one."""
        found = {
            name: (mode.pf, -(mode.beta or 0.0))
            for name, mode in (self.modes or {self.mode: self}).items()
            if mode.pf is not None
        }
        return max(found, key=found.__getitem__) if found else None

    def chance_of_target(self, target_beta: float | None) -> float | None:
        """The probability, over the doubt in the statistics, that β meets a target such as 3.8.

        It is None without a target, or without a range of β.
        """
        if target_beta is None or not self.beta_fractiles:
            return None
        return chance_of_reaching(self.beta_fractiles, target_beta)

    def with_warnings(self, *warnings: str) -> "Result":
        """A copy that also carries these warnings."""
        merged = tuple(dict.fromkeys(self.warnings + warnings))
        return self if merged == self.warnings else replace(self, warnings=merged)

    def to_dict(self) -> dict[str, Any]:
        """This result, without its modes, as strict JSON data."""
        names = (
            "mode method status pf beta beta_range pf_interval evaluations design_point alpha "
            "warnings cov undefined seed interrupted notes details"
        )
        data = {name: getattr(self, name) for name in names.split()}
        data["design_points"] = [vars(point) for point in self.design_points]
        data["doubt_shares"] = [vars(share) for share in self.doubt_shares]
        return json_ready(data)

    def to_records(self) -> list[dict[str, Any]]:
        """One flat record for each mode, and then one for their system."""
        return [
            {name: getattr(x, name) for name in ("mode", "method", "status", "pf", "beta")}
            | dict(zip(("pf_lower", "pf_upper"), x.pf_interval or (None, None), strict=True))
            | {"evaluations": x.evaluations, "seed": x.seed, "warnings": "; ".join(x.warnings)}
            | range_columns(x.beta_range)
            for x in (*self.modes.values(), self)
        ]

    def to_frame(self) -> "pd.DataFrame":
        """`to_records` as a DataFrame, with NaN for a number that is not known."""
        import pandas as pd

        numeric = dict.fromkeys(("pf", "beta", "pf_lower", "pf_upper", *RANGE_COLUMNS), float)
        return pd.DataFrame(self.to_records()).astype(numeric)

    def plot(
        self,
        kind: str | None = None,
        *,
        problem: Any = None,
        target_beta: float | None = None,
    ) -> "Figure":
        """A figure: "beta" by mode, "importance" (α²), "convergence", or "density".

        The density is that of this mode, or of the governing one, and needs the `problem`.
        """
        if kind == "density" and problem is None:
            raise ValueError(
                "a density plot needs the problem too: call plot('density', problem=problem)"
            )
        return above("plots.choice").plot(self, kind, target_beta, problem)


# No statistics are known so far into their tails, so people are shown only that β is beyond it.
FAR_BETA = 8.0


class Level(NamedTuple):
    """A value with its 95 % interval. With a `side` of ">" or "<", it is only a bound.

    `span` is its range over the doubt in the statistics.
    """

    value: float
    interval: tuple[float, float] | None = None
    side: str = ""
    span: tuple[float, float] | None = None


def beta_level(result: Result) -> Level | None:
    """What a result knows of β, if anything. Certain failure is −∞, and certain survival +∞."""
    if result.status == "failed":
        return None
    interval = None
    if result.pf_interval is not None:
        interval = _extended_beta(result.pf_interval[1]), _extended_beta(result.pf_interval[0])
    if result.beta is not None:
        return Level(result.beta, interval, span=result.beta_range)
    if interval is None:
        return None if result.pf is None else Level(_extended_beta(result.pf))
    if result.status == "bound" or result.pf == 0.0:
        return Level(interval[0], side=">" * math.isfinite(interval[0]))
    return Level(interval[1], side="<" * math.isfinite(interval[1]))


def beta_text(beta: float | None, decimals: int = 2) -> str:
    """Any β for people: "3.67", "> 8", or nothing for one that is not known."""
    if beta is None or math.isnan(beta):
        return ""
    if math.isfinite(beta) and abs(beta) > FAR_BETA:
        return f"{'>' if beta > 0 else '<'} {math.copysign(FAR_BETA, beta):g}"
    return f"{beta:z.{decimals}f}".replace("inf", "∞")


def beta_is(beta: float | None, decimals: int = 2) -> str:
    """Such as "β = 3.67", "β > 8" or "no β"."""
    text = beta_text(beta, decimals)
    return "no β" if not text else f"β {text}" if text[0] in "<>" else f"β = {text}"


def _extended_beta(pf: float) -> float:
    beta = beta_of(pf)
    return math.copysign(math.inf, 0.5 - pf) if beta is None else beta


class Interrupted(KeyboardInterrupt):
    """The `KeyboardInterrupt` that Ctrl-C raises during sampling.

    Attributes:
        result: The estimate from the samples so far.

    Example:
        >>> R, S = kokoh.Normal(mean=175, std=20), kokoh.Normal(mean=100, std=15)
        >>> problem = kokoh.Problem("R - S", {"R": R, "S": S})
        >>> try:
        ...     result = kokoh.monte_carlo(problem, seed=1)
        ... except kokoh.Interrupted as stop:
        ...     result = stop.result
        >>> round(result.beta, 1)
        3.0
    """

    def __init__(self, result: Result) -> None:
        super().__init__()
        self.result = result
