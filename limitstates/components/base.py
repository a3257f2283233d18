"""What a component is made of: inputs, failure modes and load combinations."""

import copy
import functools
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, Protocol

from limitstates.codes.code import DEFAULT_CODE, Code, Combination
from limitstates.components.compose import (
    SITUATION,
    Function,
    Situations,
    compose,
    margin_of,
    remembering,
    same_as,
    without,
)
from limitstates.components.deterioration import Mechanism
from limitstates.components.screening import KERNELS, Kernel, with_least
from limitstates.core.columns import as_float
from limitstates.core.contract import EVERY, LimitState
from limitstates.core.step import Clause

if TYPE_CHECKING:
    from limitstates.components.calculation import Calculation
    from limitstates.components.canvas import Canvas
    from limitstates.components.case import Case

VARIABLE_LOADS = ("live", "wind", "seismic")
RESIZE = "resize"


@dataclass(frozen=True)
class Input:
    """One value that a user may give, in N, mm, MPa and radians.

    Left out, it takes its `default` (a function there works on nominal values, and `rule` says
    how), or else is `derived` from other inputs inside the limit state, so that it scatters with
    them. With neither, it is required by the modes that use it. A number gets the statistics
    named by `prior`, or stays constant. A choice reaches the limit state as its place in
    `choices`. `load` is the kind of load, whose factor a combination gives. A value must have
    its `sign` and be `below` its limit; `thin` marks a length that may rightly be under 3 mm.
    A sign that is "ignored" counts after all once an input in `signed_with` is given. The sheet
    lists a `rare` input only where it is given. `matters` says in which cases the input plays a
    part, for one that a step reads in every case.
    """

    unit: str
    description: str
    default: float | str | Callable[["Case"], float | None] | None = None
    derived: Function | None = None
    rule: str = ""
    prior: str | Callable[["Case"], str | None] | None = None
    choices: tuple[str, ...] = ()
    load: str | None = None
    sign: Literal["positive", "not negative", "any", "ignored"] = "positive"
    below: float = math.inf
    whole: bool = False
    thin: bool = False
    optional: bool = False
    model: bool = False
    signed_with: tuple[str, ...] = ()
    rare: bool = False
    matters: Callable[["Case"], bool] = lambda case: True

    @property
    def required(self) -> bool:
        return self.default is None and self.derived is None and not self.optional


def model_error(of: str, prior: str | Callable[["Case"], str]) -> Input:
    """A model's true value over its prediction. It plays no part in the design check."""
    return Input("", f"model error of {of}", 1.0, prior=prior, model=True)


def within_tests(prior: str, tested: bool) -> str:
    """A measured prior; or for a case outside its tests, its twin with more doubt."""
    return prior if tested else f"{prior}-untested"


class Analysis(Protocol):
    """The part of a demand that is worked out once for a case, and not for every sample."""

    def demand(self, case: "Case") -> Function:
        """The same function for all cases that differ only in their numbers."""

    def constants(self, case: "Case") -> Mapping[str, float]: ...


@dataclass(frozen=True, eq=False)
class Failure:
    """One way to fail: g = model error × resistance − demand, with no safety factor in it.

    Several may share a name if only one `applies` at a time. `using` replaces some of the
    component's steps. `phi_rule` gives φ where it depends on the case. The sheet shows the
    steps that `phi_rule` calls, or else `phi_clause`.

    A resistance reads no load. Where the loads decide which part resists, the demand is scaled to
    the resistance of the whole, and the design check shows both for the `governing` part, whose
    resistance that step gives. `governing_demand` lets the sheet work that part's demand out
    directly, and not by scaling.

    Where `resistance` is only a code's design rule, `best_estimate` takes its place in g.
    `analysis` gives a case its own demand, with the values of those of its arguments that are no
    inputs, such as influence values. Where the demand only follows from what is analysed, as a
    crack's width from a moment, `analysed` names that step.

    A mode `in_service` has a target of its own, so it never shares a system with the others.
    Where one applies, the case has only such modes, and takes the code's loads in service.
    """

    name: str
    description: str
    resistance: Function
    demand: Function
    model_error: str
    phi: float
    unit: str
    applies: Callable[["Case"], bool] | None = None
    using: Mapping[str, Function] = field(default_factory=dict)
    phi_rule: Callable[["Case"], float] | None = None
    governing: Function | None = None
    best_estimate: Function | None = None
    analysis: "Analysis | None" = None
    phi_clause: Clause | str = ""
    governing_demand: Function | None = None
    analysed: str = "demand"
    in_service: bool = False

    def with_analysed(self, step: Function) -> "Failure":
        if self.analysed == "demand":
            return replace(self, demand=step)
        return replace(self, using={**self.using, self.analysed: step})

    def phi_for(self, case: "Case") -> float:
        phi = case.code.phi.get(self.name, self.phi_rule or self.phi)
        return phi(case) if callable(phi) else phi


class Mode:
    """A failure mode as compilable functions of the inputs that a case has.

    `resistance` leaves the model error out; `limit_state` is g. Each is a `LimitState` over just
    the variables that it needs.
    """

    def __init__(
        self,
        failure: Failure,
        steps: Mapping[str, Function],
        situations: Situations | None = None,
        code_steps: Mapping[str, Function] | None = None,
    ) -> None:
        self.name, self.description, self.unit = failure.name, failure.description, failure.unit
        self.model_error, self.phi, self.phi_for = failure.model_error, failure.phi, failure.phi_for
        self.failure, self.situations = failure, situations
        ends = {
            "resistance": failure.resistance,
            "demand": failure.demand,
            "governing": failure.governing or same_as("resistance"),
            "governing_demand": failure.governing_demand or same_as("demand"),
            "best_estimate": failure.best_estimate or failure.resistance,
        }
        self.steps = {**steps, **(code_steps or {}), **failure.using, **ends}
        margin = f"{self.model_error} * best_estimate - demand"
        needs = (self.model_error, "best_estimate", "demand")
        # A code's steps serve β only where the component has none of that name.
        self._physical = {**self.steps, **steps, **failure.using, **ends}
        self.limit_state = margin_of(
            self.name, margin, self._physical, *needs, situations=situations
        )

    @property
    def demand_in_beta(self) -> LimitState:
        """The demand in g. A code's own steps may give the design check another."""
        if self._physical == self.steps:
            return self.demand
        name = f"{self.name}_demand"
        return compose(name, "demand", self._physical, "demand", situations=self.situations)

    @functools.cached_property
    def resistance(self) -> LimitState:
        return compose(f"{self.name}_resistance", "resistance", self.steps, "resistance")

    @functools.cached_property
    def demand(self) -> LimitState:
        name = f"{self.name}_demand"
        return compose(name, "demand", self.steps, "demand", situations=self.situations)

    def _remembering(self, *needs: str) -> LimitState:
        # Modes, combinations and trial sizes share most of their steps.
        steps = {name: remembering(step) for name, step in self.steps.items()}
        return compose(self.name, ", ".join(needs), steps, *needs)

    @functools.cached_property
    def _in_one_situation(self) -> LimitState:
        return self._remembering("demand", "governing")

    @functools.cached_property
    def _known_resistance(self) -> LimitState:
        return self._remembering("resistance")

    @functools.cached_property
    def _is_checked_as_in_beta(self) -> bool:
        return self._physical == self.steps and self.failure.best_estimate is None

    @property
    def _kernel(self) -> Kernel | None:
        kernel = KERNELS.get().get(self.limit_state._to_compile)
        return kernel if kernel and self._is_checked_as_in_beta else None

    def quick_margins(
        self, values: Mapping[str, float], situations: Sequence[float] = (EVERY,)
    ) -> list[float]:
        """g in the situations at these places, by compiled code. NaN if there is none."""
        if (kernel := self._kernel) is None:
            return [math.nan] * len(situations)
        given = [*map(values.__getitem__, self.limit_state.arguments)]
        return [kernel([*given, place]) for place in situations]

    def governing_at(self, values: Mapping[str, float]) -> tuple[float, float | None]:
        """The demand, and the resistance of the governing part if the component has situations."""
        if self.situations is None:
            given = [values[name] for name in self.demand.arguments]
            return as_float(self.demand.evaluate(given)), None
        state, found = self._in_one_situation, []
        known: dict[str, Any] = dict(values)
        situations = self.situations.that_differ(values)
        if len(situations) > 1 and self._kernel:
            places = [*map(self.situations.values.index, situations)]
            situations = with_least(situations, self.quick_margins(values, places))
        for situation in situations:
            known[SITUATION] = situation
            found.append(state.py_func(*map(known.__getitem__, state.arguments)))
        demand, part = max(found, key=lambda pair: pair[0])
        return float(demand), float(part)

    def with_constants(self, constants: Mapping[str, float]) -> "Mode":
        """The mode with these arguments fixed. The compiled code stays the same."""
        fixed = copy.copy(self)
        fixed.resistance, fixed.demand = self.resistance, without(self.demand, constants)
        fixed.limit_state = self.limit_state.with_defaults(constants)
        return fixed

    def resistance_at(self, values: Mapping[str, float]) -> float:
        given = [values[name] for name in self.resistance.arguments]
        if self.situations is None:
            return as_float(self.resistance.evaluate(given))
        return float(self._known_resistance.py_func(*given))

    def demand_at(self, values: Mapping[str, float]) -> float:
        return self.governing_at(values)[0]

    def __repr__(self) -> str:
        return f"<mode {self.name}: {self.description}>"


@dataclass(frozen=True)
class Unchecked:
    """Something that no mode covers. It concerns the cases `where` says, or else all."""

    what: str
    where: Callable[["Case"], bool] | None = None


class Limits(NamedTuple):
    lower: float
    upper: float
    reason: str

    def words(self, name: str) -> str:
        upper = f" and at most {self.upper:g}" * math.isfinite(self.upper)
        return f"{name} is at least {self.lower:g}{upper}, because {self.reason}"


def _nothing(case: Any) -> Any:
    return ()


@dataclass(frozen=True)
class Drawing:
    """`draw` puts the `subject` on a canvas, to scale and under the loads of one calculation.

    The leading mode is always drawn. `further` picks any others from all that are shown.
    """

    subject: str
    draw: Callable[["Canvas", Any], None]
    further: Callable[[Sequence["Calculation"]], Iterable["Calculation"]] = _nothing


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Component:
    """A structural part with its inputs, failure modes and design rules.

    `impossible`, `cautions` and `notes` yield the errors, the warnings and the notes of a case.
    `sizing` gives its deterministic design, and `put_back` turns an entry of that design into
    inputs (None removes one), with which every mode must pass. With `codes`, the component gets
    the input `code`. `steps_for` gives the steps that differ from case to case, and `situations`
    the ways in which its loads can act. `follows` gives the inputs that must change with others
    that are varied, and `keeps` the defaults that must not. `study` names the bundled study that
    uses the component. `unchecked` is what it leaves to the engineer. `calculation` makes its
    sheet, if the plain one says too little. `example` has the inputs of one ordinary case, as a
    study file gives them, for `kokoh new`. `deterioration` has the ways in which it can age.
    `combinations_for` adapts the code's combinations to a case. `limits` says how far the sizing
    and `design` may move an input.
    `members` are the slabs and walls that `kokoh size` can size, each a `buried.members.Member`.

    `summary` tells a reader what kokoh understood: under each label, phrases such as "{hef} deep",
    the most important first. A case leaves out a phrase whose input it does not use.
    """

    name: str
    description: str
    study: str = ""
    example: Mapping[str, float | str] = field(default_factory=dict)
    inputs: Mapping[str, Input]
    steps: Mapping[str, Function]
    failures: Sequence[Failure]
    combinations: Sequence[Combination]
    impossible: Callable[["Case"], Iterable[str]] = _nothing
    cautions: Callable[["Case"], Iterable[str]] = _nothing
    sizing: Callable[["Case"], Mapping[str, float | str]] = _nothing
    put_back: Mapping[str, Callable[["Case", Any], Mapping[str, Any]]] = field(default_factory=dict)
    members: Sequence[Any] = ()
    notes: Callable[["Case"], Iterable[str]] = _nothing
    unchecked: Sequence[Unchecked] = ()
    summary: Mapping[str, Sequence[str]] = field(default_factory=dict)
    codes: Sequence[Code] = ()
    steps_for: Callable[["Case"], Mapping[str, Function]] = _nothing
    situations: Callable[["Case"], Situations] | None = None
    follows: Callable[["Case", Mapping[str, Any]], Mapping[str, float]] | None = None
    keeps: Callable[["Case"], Mapping[str, Any]] = _nothing
    calculation: "type[Calculation] | None" = None
    drawing: Drawing | None = None
    deterioration: Sequence[Mechanism] = ()
    combinations_for: Callable[["Case"], Sequence[Combination]] | None = None
    limits: Callable[["Case"], Mapping[str, Limits]] = _nothing

    def __post_init__(self) -> None:
        if self.codes:
            names = tuple(self.rules)
            choice = Input("", "load combinations and φ", DEFAULT_CODE, choices=names)
            object.__setattr__(self, "inputs", {**self.inputs, "code": choice})

    @functools.cached_property
    def rules(self) -> dict[str, Code]:
        """Every choice of `code`. One of `codes` may be named as the default, to give it notes."""
        own = Code(DEFAULT_CODE, self.combinations)
        return {code.name: code for code in (own, *self.codes)}

    @functools.cached_property
    def loads(self) -> dict[str, tuple[str, ...]]:
        """The names of the load inputs, by kind."""
        kinds = dict.fromkeys(item.load for item in self.inputs.values() if item.load)
        return {
            kind: tuple(name for name, item in self.inputs.items() if item.load == kind)
            for kind in kinds
        }

    @functools.cached_property
    def derivable(self) -> dict[str, Function]:
        return {name: item.derived for name, item in self.inputs.items() if item.derived}

    @functools.cached_property
    def _modes(self) -> dict[tuple[Any, ...], Mode]:
        return {}

    def mode(
        self,
        failure: Failure,
        derived: tuple[str, ...],
        chosen: tuple[tuple[str, Function], ...] = (),
        situations: Situations | None = None,
        demand: Function | None = None,
        code: str = DEFAULT_CODE,
    ) -> Mode:
        """The mode of a failure when these inputs are derived. It is built only once."""
        code_steps = self.rules[code].steps
        key = failure, derived, chosen, situations, demand, tuple(code_steps.items())
        if key not in self._modes:
            steps = {**self.steps, **{name: self.derivable[name] for name in derived}}
            own = failure.with_analysed(demand) if demand else failure
            self._modes[key] = Mode(own, steps | dict(chosen), situations, code_steps)
        return self._modes[key]

    def __reduce_ex__(self, protocol: Any) -> Any:
        from limitstates.components import BUILT_IN, component

        if self in BUILT_IN:
            return component, (self.name,)
        return super().__reduce_ex__(protocol)

    def __repr__(self) -> str:
        return f"<component {self.name}>"
