"""One set of nominal values for a component: checked, completed, and judged by the code's rules."""

import copy
import functools
import math
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from limitstates.codes.code import DEFAULT_CODE, Code, Combination, kind_in
from limitstates.components.base import RESIZE, VARIABLE_LOADS, Component, Input, Mode
from limitstates.components.compose import SITUATION, Function, arguments_of
from limitstates.components.screening import CLEARLY, with_least
from limitstates.core.columns import as_float
from limitstates.core.names import did_you_mean

# A change of units may move a value by this much.
_ROUNDING = 1e-12


@dataclass(frozen=True)
class DesignCheck:
    """φ·Rn against the worst factored load. It passes where the utilisation is at most 1.

    Attributes:
        nominal_resistance: Rn.
        phi: φ.
        design_resistance: φ·Rn.
        nominal_demand: The unfactored load effect.
        factored_demand: The load effect of the worst combination.
        utilisation: The factored demand over the design resistance.
        safety_factor: Rn over the unfactored load; infinite where there is no such load.
        unit: That of the resistances and the demands, such as "N".
        combination: The name of the worst combination.
    """

    nominal_resistance: float
    phi: float
    design_resistance: float
    nominal_demand: float
    factored_demand: float
    utilisation: float
    safety_factor: float
    unit: str
    combination: str = ""


class MissingInputs(ValueError):
    """A case needs inputs that are not given."""

    def __init__(self, message: str, names: Iterable[str] = ()) -> None:
        super().__init__(message)
        self.names = tuple(names)


class Case:
    """Nominal values for a component. `case[name]` gives any input or step.

    `scattered` names the inputs that the user gave a scatter of their own, and `own` adds those
    that the user fixed or correlated. `modes` holds the modes that apply, and `values` every
    input that they need. A step that depends on the situation is that of the first one.
    `reach` may give a low and a high value of each scattered input.
    """

    def __init__(
        self,
        component: Component,
        given: Mapping[str, Any],
        scattered: Collection[str] = (),
        own: Collection[str] = (),
        reach: Callable[[str], tuple[float, float]] | None = None,
    ) -> None:
        self.component, self.given, self.scattered = component, given, scattered
        self.own, self.reach = {*scattered, *own}, reach
        self._known: dict[str, Any] = {name: self._read(name, x) for name, x in given.items()}
        self._asked: set[str] = set()
        # Kept once they are worked out, which may be for many cases at once.
        self.checks: dict[str, DesignCheck] = {}
        self.design: dict[str, float | str] | None = None
        self.in_service = False
        self._code = self.choice("code") if component.codes else DEFAULT_CODE
        code_steps = component.rules[self._code].steps
        self._steps = {**component.steps, **code_steps}
        self._chosen = dict(component.steps_for(self))
        self._steps = {**component.steps, **self._chosen, **code_steps}
        self._situations = component.situations(self) if component.situations else None
        self._known |= {SITUATION: self._situations.values[0]} if self._situations else {}
        self._derived = tuple(
            name
            for name in component.derivable
            if name not in given and self._default(component.inputs[name]) is None
        )
        self._failures = [x for x in component.failures if x.applies is None or x.applies(self)]
        if in_service := [x for x in self._failures if x.in_service]:
            self._failures, self.in_service = in_service, True
        self.modes = self._modes_with(self._chosen)
        needed = {name for mode in self.modes.values() for name in mode.limit_state.arguments}
        for mode in self.modes.values():
            if code_steps or mode.failure.best_estimate:
                needed.update(mode.resistance.arguments, mode.demand.arguments)
        names = [name for name in component.inputs if name in needed]
        self._require([n for n in names if n not in given and component.inputs[n].required])
        self.values = {name: self[name] for name in names}
        for reason in component.impossible(self):
            raise ValueError(f"{component.name}: {reason}")
        for failure in self._failures:
            if failure.analysis:
                constants = failure.analysis.constants(self)
                self.modes[failure.name] = self.modes[failure.name].with_constants(constants)
        self._unread = [x for x in given if x not in self._asked and x not in scattered]

    def _modes_with(self, steps: Mapping[str, Function]) -> dict[str, Mode]:
        return {
            x.name: self.component.mode(
                x,
                self._derived,
                tuple(steps.items()),
                self._situations,
                x.analysis.demand(self) if x.analysis else None,
                self._code,
            )
            for x in self._failures
        }

    def _read(self, name: str, value: Any) -> float:
        inputs, number = self.component.inputs, read_input(self.component, name, value)
        if inputs[name].sign == "ignored" and not self.states(*inputs[name].signed_with):
            return abs(number)
        return number

    def gives(self, *names: str) -> bool:
        """Whether any of these inputs is given."""
        return not self.given.keys().isdisjoint(names)

    def states(self, *names: str) -> bool:
        """Whether any of these inputs is given. A length of 0 states nothing."""
        return any(
            self.component.inputs[name].unit != "mm" or name in self.scattered or self.given[name]
            for name in self.given.keys() & names
        )

    def departs(self, name: str) -> bool:
        """Whether an input is given, and with scatter or with another value than its default."""
        if name not in self.given or name in self.scattered:
            return name in self.given
        try:
            default = self._left_out(name)
        except ValueError:  # it has no default in this case
            return True
        if abs(self._known[name] - default) > _ROUNDING * abs(default):
            return True
        self._asked.add(name)  # a value that is taken anyway is not idle
        return False

    def _require(self, missing: list[str]) -> None:
        if missing:
            raise MissingInputs(missing_text(self.component, missing), missing)

    def _default(self, item: Input) -> float | None:
        if isinstance(item.default, str):
            return float(item.choices.index(item.default))
        return item.default(self) if callable(item.default) else item.default

    def __getitem__(self, name: str) -> Any:
        self._asked.add(name)
        if name not in self._known:
            self._known[name] = self._left_out(name)
        return self._known[name]

    def _left_out(self, name: str) -> Any:
        """The value of a step, or of an input that is not given."""
        item = self.component.inputs.get(name)
        value = None if item is None else self._default(item)
        if value is not None:
            return value
        step = self._steps[name] if item is None else item.derived
        self._require([name] if step is None else [])
        assert step is not None
        return self.apply(step)

    def apply(self, function: Function) -> Any:
        """Call a function with the inputs and steps that its arguments name."""
        return function(*(self[argument] for argument in arguments_of(function)))

    def read_by(self, reader: Callable[["Case"], Any]) -> set[str]:
        """The inputs and steps that a function asks of this case."""
        probe = self.at({})
        probe._asked = set()
        reader(probe)
        return probe._asked

    def choice(self, name: str) -> str:
        return self.component.inputs[name].choices[int(self[name])]

    @property
    def code(self) -> Code:
        code = self.component.rules[self._code]
        if self.in_service:
            return code.in_service
        return code.adapted(self) if code.adapted else code

    @functools.cached_property
    def combinations(self) -> Sequence[Combination]:
        adapt = self.component.combinations_for
        return adapt(self) if adapt else self.code.variants

    def governing(self, name: str) -> Combination:
        """The combination of a mode's design check."""
        return next(x for x in self.combinations if x.name == self.design_check(name).combination)

    def under(self, combination: Combination) -> "Case":
        """The case as φ reads it under one combination."""
        return self.at(combination.inputs) if combination.inputs else self

    def at(self, values: Mapping[str, Any]) -> "Case":
        """The inputs and steps with some of them moved, unchecked. The modes stay those of this."""
        moved = copy.copy(self)
        kept = (x for x in (*self.given, SITUATION) if x in self._known)
        moved._known = {x: self._known[x] for x in kept} | dict(values)
        return moved

    def as_in_beta(self) -> "Case":
        """The inputs, with the steps that stand behind β in place of a code's own."""
        other = self.at({})
        other._steps = {**self._steps, **self.component.steps, **self._chosen}
        return other

    def kept(self) -> dict[str, Any]:
        """The defaults that must stay as they are while other inputs are varied."""
        return dict(self.component.keeps(self))

    def changed(self, inputs: Mapping[str, Any]) -> "Case":
        """The case with other nominal values. None leaves an input out."""
        if all(x is not None and self.given.get(name) == x for name, x in inputs.items()):
            return self
        given = {**self.given, **self.kept(), **inputs}
        given = {name: x for name, x in given.items() if x is not None}
        scattered = [name for name in self.scattered if name in given]
        return Case(self.component, given, scattered, self.own.intersection(given))

    def acts(self, *loads: str) -> bool:
        """Whether any of these loads can be above zero."""
        return any(self[name] > 0.0 or name in self.scattered for name in loads)

    def prior_of(self, name: str) -> str | None:
        """The name of an input's default statistics, or None if it is constant here."""
        item, value = self.component.inputs[name], self[name]
        if value == 0.0 or (value < 0.0 and item.load in VARIABLE_LOADS):
            return None
        prior = item.prior(self) if callable(item.prior) else item.prior
        return prior and self.code.priors.get(prior, prior)

    def notes(self) -> list[str]:
        """What the results rest on: the editions of the rules, and the safe defaults taken."""
        return [*self.code.notes, *self.component.notes(self)]

    def not_checked(self) -> list[str]:
        return [x.what for x in self.component.unchecked if x.where is None or x.where(self)]

    def warnings(self) -> list[str]:
        unused = [
            f"{name} is in no limit state of this case, so its scatter has no effect"
            for name in self.scattered
            if name not in self.values
        ]
        if idle := self._idle():
            unused.append(
                f"{', '.join(idle)}: not used with the other inputs of this case. Check those "
                "inputs, or remove what is not used"
            )
        found = (*self._unit_slips(), *self.component.cautions(self), *unused)
        return [type(x)(f"{self.component.name}: {x}") for x in found]

    def _idle(self) -> list[str]:
        """The inputs that no mode, rule, note, warning or sizing reads. A load of 0 is none."""
        inputs, part, probe = self.component.inputs, self.component, self.at({})
        idle = [x for x in self._unread if self._known[x] or not inputs[x].load]
        probe._asked = set()
        for reader in (Case._phis, Case.notes, part.cautions, Case._sizes):
            if idle:
                list(reader(probe))
                idle = [name for name in idle if name not in probe._asked]
        return idle

    def _sizes(self) -> dict[str, float | str]:
        """A sizing is for strength, so a case in service has none."""
        return {} if self.in_service else dict(self.component.sizing(self))

    def _phis(self) -> list[float]:
        return [mode.phi_for(self) for mode in self.modes.values()]

    def _unit_slips(self) -> Iterator[str]:
        """Metres typed as millimetres, or kilonewtons as newtons, would pass for a safe design."""
        inputs = self.component.inputs
        for name in self.given:
            if inputs[name].unit == "mm" and not inputs[name].thin and 0.0 < self[name] < 3.0:
                yield f"{name} = {self[name]:g} mm is very small; check its unit and decimal sign"
        forces = [abs(self[x]) for x in self.given if inputs[x].load and inputs[x].unit == "N"]
        if 0.0 < max(forces, default=0.0) < 300.0:
            yield (
                f"the greatest force is only {max(forces):g} N. A force without a unit is read as "
                "N. Check the unit"
            )
        moments = [abs(self[x]) for x in self.given if inputs[x].load and inputs[x].unit == "N*mm"]
        if 0.01 <= max(moments, default=0.0) < 3000.0:
            yield (
                f"the greatest moment is only {max(moments):g} N·mm. A moment without a unit is "
                "read as N·mm. Check the unit"
            )

    def design_values(self) -> dict[str, float]:
        """The nominal values, with every model error at 1."""
        inputs = self.component.inputs
        return {name: 1.0 if inputs[name].model else x for name, x in self.values.items()}

    def design_check(self, name: str) -> DesignCheck:
        if name not in self.checks:
            alike: dict[tuple[Any, ...], list[Combination]] = {}
            for combination in self.combinations:
                alike.setdefault(tuple(combination.inputs.items()), []).append(combination)
            checks = (self.under(x[0])._check(self.modes[name], x) for x in alike.values())
            self.checks[name] = max(checks, key=lambda x: (x.utilisation, x.factored_demand))
        return self.checks[name]

    def _check(self, mode: Mode, combinations: Sequence[Combination]) -> DesignCheck:
        values = self.design_values()
        resistance, demand = mode.resistance_at(values), mode.demand_at(values)
        factored, part, combination = self._worst_demand(mode, values, combinations)
        if part is not None and resistance > 0.0:
            share = part / resistance
            resistance, demand, factored = part, share * demand, share * factored
        phi = mode.phi_for(self)
        return DesignCheck(
            nominal_resistance=resistance,
            phi=phi,
            design_resistance=phi * resistance,
            nominal_demand=demand,
            factored_demand=factored,
            utilisation=max(factored, 0.0) / (phi * resistance) if resistance > 0.0 else math.inf,
            safety_factor=resistance / demand if demand > 0.0 else math.inf,
            unit=mode.unit,
            combination=combination,
        )

    def failing(self) -> Iterator[str]:
        """The modes that do not pass the design check."""
        return (name for name in self.modes if not self.design_check(name).utilisation <= 1.0)

    def passes(self) -> bool:
        return next(self.failing(), None) is None

    def sizing(self) -> dict[str, float | str]:
        """The deterministic design, or "resize" for its entries if it does not pass every mode.

        `fails` then names the modes that the size found would have left failing.
        """
        if self.design is not None:
            return dict(self.design)
        design = self._sizes()
        inputs = self.inputs_of(design)
        if inputs and (failing := list(self.changed(inputs).failing())):
            design |= {key: RESIZE for key in self.component.put_back if key in design}
            design["fails"] = ", ".join(failing)
        self.design = design
        return dict(design)

    def inputs_of(self, design: Mapping[str, Any]) -> dict[str, Any]:
        """The inputs that build a sizing, or none if it lacks a size. The greater of two holds."""
        inputs: dict[str, Any] = {}
        for key in (key for key in self.component.put_back if key in design):
            own = design[key] != RESIZE and self.component.put_back[key](self, design[key])
            if not own:
                return {}
            for name, value in own.items():
                inputs[name] = max(value, inputs[name]) if value and inputs.get(name) else value
        return inputs

    def factored_demand(self, name: str) -> float:
        """A mode's greatest demand over the load combinations."""
        return self.design_check(name).factored_demand

    def demand_under(self, name: str, combination: Combination) -> float:
        return self._worst_demand(self.modes[name], self.design_values(), [combination])[0]

    def would_fail(self, name: str, changes: dict[str, float]) -> bool:
        """Whether a mode fails under its governing combination if only these values change."""
        return self.first_to_fail(name, [changes]) is not None

    def first_to_fail(
        self, name: str, trials: Iterable[dict[str, float]]
    ) -> dict[str, float] | None:
        """The first of these changes with which a mode fails under its governing combination."""
        mode, phi, governing = self.modes[name], self.design_check(name).phi, self.governing(name)
        values, factored = self.design_values(), self.factored_values(name)
        for changes in trials:
            moved = factored | self._factored(changes, governing)
            # With φ as the model error, and a little less, g is the margin of the design check.
            if mode.quick_margins(moved | {mode.model_error: phi * (1.0 - CLEARLY)})[0] > 0.0:
                continue
            if mode.demand_at(moved) > phi * mode.resistance_at(values | changes):
                return changes
        return None

    def factored_values(self, name: str) -> dict[str, float]:
        """The values that give a mode's factored demand, with every load factored."""
        governing = self.governing(name)
        values = self.under(governing)._with_phi(self.modes[name], self.design_values())
        return self._factored(values, governing)

    def _factored(self, values: Mapping[str, float], combination: Combination) -> dict[str, float]:
        inputs, factors = self.component.inputs, combination.factors
        return {
            x: value * factors.get(kind_in(factors, kind), 0.0)
            if (kind := inputs[x].load)
            else value
            for x, value in values.items()
        }

    def _with_phi(self, mode: Mode, values: dict[str, float]) -> dict[str, float]:
        """An interaction holds other modes' capacities: each takes φ where its model error is."""
        read = set(mode.demand.arguments)
        return values | {
            failure.model_error: failure.phi_for(self)
            for failure in self.component.failures
            if failure.model_error in read
        }

    def _worst_demand(
        self, mode: Mode, values: dict[str, float], combinations: Iterable[Combination]
    ) -> tuple[float, float | None, str]:
        inputs, arguments = self.component.inputs, mode.demand.arguments
        values = self._with_phi(mode, values)
        loads = {name: kind for name in arguments if (kind := inputs[name].load) and values[name]}
        kinds = dict.fromkeys(loads.values())
        trials: dict[tuple[float, ...], tuple[dict[str, float], str]] = {}
        for combination in combinations:
            given = combination.factors
            on = {kind: given.get(kind_in(given, kind), 0.0) for kind in kinds}
            if (factors := tuple(on.values())) not in trials:
                scaled = {name: values[name] * on[kind] for name, kind in loads.items()}
                trials[factors] = values | scaled, combination.name
        margins = [mode.quick_margins(x)[0] for x, _ in trials.values()]
        demands = ((*mode.governing_at(x), y) for x, y in with_least([*trials.values()], margins))
        return max(demands, key=lambda found: found[0])


def missing_text(component: Component, names: Iterable[str]) -> str:
    wanted = ", ".join(f"{name} ({component.inputs[name].description})" for name in names)
    return f"{component.name} also needs {wanted}"


def read_input(component: Component, name: str, value: Any) -> float:
    inputs = component.inputs
    if name not in inputs:
        cure = did_you_mean(name, inputs).strip() or f"It takes {', '.join(inputs)}"
        raise ValueError(f"{component.name} has no input '{name}': {cure}")
    try:
        return (_choice if inputs[name].choices else _number)(inputs[name], value)
    except ValueError as error:
        raise ValueError(f"{component.name}: {name} {error}") from None


def _choice(item: Input, value: Any) -> float:
    if isinstance(value, bool) and item.choices == ("no", "yes"):
        return float(value)
    letters = ["".join(filter(str.isalnum, choice.lower())) for choice in item.choices]
    text = "".join(filter(str.isalnum, str(value).lower()))
    text = {"castinplace": "castin", "true": "yes", "false": "no"}.get(text, text)
    if text not in letters:
        raise ValueError(f"is one of {', '.join(item.choices)}, not {value!r}")
    return float(letters.index(text))


def _number(item: Input, value: Any) -> float:
    if isinstance(value, bool | str | bytes) or not hasattr(value, "__float__"):
        raise ValueError(f"must be a number ({item.description}), not {value!r}")
    number = as_float(value)

    def shown() -> str:
        return f"{number:g} {item.unit}".rstrip()

    if not abs(number) < 1e30:
        raise ValueError(f"must be a finite number of a sensible size, not {number:g}")
    if item.sign == "positive" and number <= 0.0:
        raise ValueError(f"must be above 0, not {shown()}")
    if item.sign == "not negative" and number < 0.0:
        raise ValueError(f"cannot be negative, but is {shown()}")
    if item.whole and not number.is_integer():
        raise ValueError(f"must be a whole number, not {shown()}")
    if number >= item.below:
        limit = f"{item.below:g} {item.unit}".rstrip()
        cure = f'; a number without a unit is in radians, so write "{number:g} deg"' * (
            item.unit == "rad"
        )
        raise ValueError(f"must be below {limit}, not {shown()}{cure}")
    return number
