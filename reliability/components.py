"""A ready-made component as a reliability problem, with the code's design check beside it."""

from collections.abc import Mapping
from functools import cached_property, lru_cache
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from distributions import Constant, Distribution, as_distribution
from distributions.dependence.conditional import bind
from distributions.dependence.correlations import as_entries
from distributions.doubt.case_statistics import split_statistics, with_statistics
from distributions.families.restating import in_unit
from distributions.inputs import by_name
from distributions.names import refuse_all
from distributions.priors import PRIORS, prior
from distributions.units.arguments import converted
from limitstates.components import Component, Mode
from limitstates.components import component as find_component
from limitstates.components.case import Case, DesignCheck
from limitstates.components.faults import input_faults
from limitstates.expressions.expression import checked_steps
from reliability.parents import with_expressions
from reliability.problem import Problem
from reliability.result import FrozenMap
from reliability.seam import above
from reliability.unused import unused_correlations

__all__ = ["ComponentProblem", "DesignCheck"]


class Checked(NamedTuple):
    """What is slow to work out for a case, as it passes from one process to another."""

    checks: dict[str, DesignCheck]
    design: dict[str, float | str] | None
    cautions: tuple[str, ...]
    # Empty if it is not known.
    sized_beta: tuple[float | None, ...]


class ComponentProblem(Problem):
    """The failure modes of a ready component, as a series system with default statistics.

    `modes` holds the modes that apply, and `case` every nominal value, given or worked out.

    Args:
        component: A name such as "anchor-group", or a `Component`. `kokoh list NAME` shows its
            inputs.
        inputs: By name. A number in N, mm, MPa and radians, or a text such as "250 mm", is a
            nominal value and gets the default statistics. Another text picks an option. A
            distribution replaces the statistics, and `Constant` removes them. A name that the
            component does not know may be the parent of a `Conditional` input.
        correlations: As for `Problem`.
        define: Named steps for the parameters of `Conditional` inputs.

    Example:
        >>> wall = {"H": "1.5 m", "t1": 123, "cover": 30, "db": 13, "spacing": 150, "fill": 200}
        >>> ditch = kokoh.ComponentProblem("u-ditch", wall | {"fc": 35, "fy": 400, "wheel": 22e3})
        >>> round(ditch.design_check()["flexure"].factored_demand / 1e6, 1)  # kN·m for each metre
        23.2
    """

    inputs: Mapping[str, Any]
    modes: Mapping[str, Mode]

    def __init__(
        self,
        component: Component | str,
        inputs: Mapping[str, Any],
        correlations: Any = None,
        *,
        define: Mapping[str, str] | None = None,
    ) -> None:
        part = component if isinstance(component, Component) else find_component(component)
        given = _read_all(part, by_name("inputs", inputs.items()))
        correlations = None if correlations is None else as_entries(correlations)
        own = {name: x for name, x in given.items() if isinstance(x, Distribution)}
        # The inputs keep their steps, so a copy of the problem needs no `define`.
        given |= (own := with_expressions(own, given, checked_steps(define, given)))
        parents = {name for x in own.values() for name in x.parents}
        bound = bind(own | {name: _as_parent(name, given[name]) for name in parents})
        extra = {x: bound[x] for x in given if x in parents and x not in part.inputs}
        own = {name: bound[name] for name in own if name not in extra}
        nominal = {name: own[name].nominal if name in own else given[name] for name in given}
        nominal = {name: value for name, value in nominal.items() if name not in extra}
        # A variable load has no default statistics below zero, so it cannot stand on its own there.
        tied = [
            x for x in _correlated(correlations) if _is_number(nominal.get(x)) and nominal[x] > 0
        ]
        scattered = [name for name, x in own.items() if x.std]
        try:
            case = Case(part, nominal, scattered, [*own, *tied], lambda name: reach_of(own[name]))
        except ValueError:
            refuse_all(input_faults(part, nominal))
            raise
        for name in case.scattered:
            if part.inputs[name].whole:
                raise ValueError(
                    f"{part.name}: {name} is a count, so it cannot have scatter. Give one whole "
                    "number"
                )
        variables = {
            name: own[name] if name in own else _default_statistics(case, name)
            for name in part.inputs
            if name in case.values or name in given
        }
        self.component, self.case, self.inputs = part, case, FrozenMap(given)
        self.modes, self._units = FrozenMap(case.modes), _units_of(part)
        states = {name: mode.limit_state for name, mode in case.modes.items()}
        super().__init__(states, variables | extra, correlations)

    @cached_property
    def _cautions(self) -> tuple[str, ...]:
        return tuple(self.case.warnings())

    @cached_property
    def _unused_inputs(self) -> tuple[str, ...]:
        # An input that no limit state reads may still serve the design check or a default.
        return tuple(unused_correlations(self))

    @property
    def case_warnings(self) -> tuple[str, ...]:
        return (*self.input_warnings, *self._cautions)

    @property
    def notes(self) -> tuple[str, ...]:
        """Which edition each rule is from, and which safe defaults were taken."""
        origins = ((name, self.variables[name].provenance) for name in self.doubted)
        beyond = [
            f"the statistics of {name} are taken as more uncertain, because {x.note}"
            for name, x in origins
            if x and x.name in PRIORS and PRIORS[x.name].extends and x.doubt == PRIORS[x.name].doubt
        ]
        exact = [x for x in self.case.scattered if x in self.random and x not in self.doubted]
        if exact and self.doubted:
            names = ", ".join(exact)
            beyond.append(
                f"the range of β assumes that your statistics for {names} are exact. If they are "
                "uncertain, state how much with the key doubt"
            )
        return (*self.case.notes(), *beyond)

    @property
    def not_checked(self) -> tuple[str, ...]:
        """What no mode of this case covers."""
        return tuple(self.case.not_checked())

    @property
    def settable(self) -> tuple[str, ...]:
        return tuple({**self.component.inputs, **self.inputs})

    def design_check(self) -> dict[str, DesignCheck]:
        """φ·Rn against the worst factored load, on nominal values: a `DesignCheck` by mode."""
        return {name: self.case.design_check(name) for name in self.modes}

    def sizing(self) -> dict[str, float | str]:
        """The deterministic design: bars and spacing, keys, layers or embedment.

        An entry is "resize" where no size passes every mode.
        """
        return self.case.sizing()

    def sized(self) -> "ComponentProblem | None":
        """The problem with its sizing put in, or None if no size passes."""
        inputs = self.case.inputs_of(self.sizing())
        return self._with_sizes(inputs) if inputs else None

    def _with_sizes(self, inputs: Mapping[str, Any]) -> "ComponentProblem":
        """As `with_values`, where None leaves an input out."""
        values = {name: x for name, x in inputs.items() if x is not None}
        return self._changed(values, removed=inputs.keys() - values)

    @cached_property
    def sized_beta(self) -> float | None:
        """The β by FORM that the sizing reaches, over all modes."""
        sized = self.sized()
        if not (sized and sized.random):
            return None
        # Only β is kept, and the cautions cost more than β does.
        sized._cautions = ()
        with above("methods.driver").without_ranges():
            return above("methods.form").form(sized).beta

    def _checked(self, *sized_beta: float | None) -> Checked:
        return Checked(self.design_check(), self.case.design, self._cautions, sized_beta)

    def _take_over(self, known: Checked) -> None:
        self.case.checks, self.case.design, self._cautions, sized_beta = known
        if sized_beta:
            (self.sized_beta,) = sized_beta

    def mode(self, name: str) -> Problem:
        part = super().mode(name)
        if self.component.follows or any(x.defaults for x in self.limit_states.values()):
            part.__class__ = _AnalysedMode
            vars(part)["whole"] = self
        return part

    def with_values(self, values: Mapping[str, Any]) -> "ComponentProblem":
        """Set nominal values or options. Whatever was worked out from them is worked out anew."""
        return self._changed(values, removed=set())

    def _changed(self, values: Mapping[str, Any], removed: set[str]) -> "ComponentProblem":
        inputs, follows = {**self.inputs, **self.case.kept()}, self.component.follows
        values, statistics = split_statistics(by_name("values", values.items()), self.settable)
        values = {name: self._plain(name, x) for name, x in values.items()}
        for name, value in {**(follows(self.case, values) if follows else {}), **values}.items():
            old = inputs.get(name)
            try:
                inputs[name] = old.with_value(value) if isinstance(old, Distribution) else value
            except ValueError as error:
                raise ValueError(f"{self.component.name}: {name}: {error}") from None
        inputs = {name: x for name, x in inputs.items() if name not in removed}
        pairs = [pair for pair in self.correlations if removed.isdisjoint(pair[:2])]
        moved = ComponentProblem(self.component, inputs, pairs or None)
        return moved._with_statistics(statistics) if statistics else moved

    def _plain(self, name: str, value: Any) -> Any:
        """A value in the unit of its input."""
        item = self.component.inputs.get(name.partition(".")[0])
        if item is None or item.choices:
            return value
        return converted(f"{self.component.name}: {name}", value, self.unit_of(name))

    def _with_statistics(self, statistics: Mapping[str, Mapping[str, Any]]) -> "ComponentProblem":
        changed = {}
        for name, own in statistics.items():
            variable, item = self.variables.get(name), self.component.inputs.get(name)
            # An absent load has no scatter for a cov or a bias to change.
            absent = variable and item and item.load and not (variable.std or variable.mean)
            if absent and own.keys().isdisjoint(("std", "mean", "nominal")):
                continue
            own = {key: self._plain(f"{name}.{key}", x) for key, x in own.items()}
            try:
                if variable is None or (item and item.choices):
                    raise ValueError(
                        "this case does not use this input as a variable, so you cannot set its "
                        "statistics. Remove them"
                    )
                carrier = f"intensity_{item and item.load}"
                if not variable.std and carrier in self.random:
                    raise ValueError(
                        f"the scatter of this force comes from {carrier}. Set the statistics of "
                        f"{carrier} instead"
                    )
                changed[name] = with_statistics(variable, own)
            except ValueError as error:
                raise ValueError(f"{self.component.name}: {name}: {error}") from None
        return self.with_variables(changed)

    def with_variables(self, variables: Mapping[str, Any]) -> "ComponentProblem":
        """Replace whole inputs: a number here is a constant."""
        variables = {name: self._plain(name, x) for name, x in variables.items()}
        changed = {
            name: Constant(value=value) if _is_number(value) else value
            for name, value in variables.items()
        }
        fixed = {name: x.nominal for name, x in changed.items() if isinstance(x, Constant)}
        following = self.component.follows(self.case, fixed) if self.component.follows else {}
        start = self.with_values(following) if following else self
        inputs = {**start.inputs, **self.case.kept(), **changed}
        return ComponentProblem(self.component, inputs, self.correlations or None)

    def __copy__(self) -> "ComponentProblem":
        twin = object.__new__(type(self))
        twin.__dict__.update(self.__getstate__())
        return twin

    def __reduce__(self) -> Any:
        return ComponentProblem, (self.component, dict(self.inputs), self.correlations or None)


class _AnalysedMode(Problem):
    """A mode whose constants or inputs were worked out from others, and so must follow them."""

    whole: ComponentProblem

    @property
    def settable(self) -> tuple[str, ...]:
        return self.whole.settable

    def with_values(self, values: Mapping[str, Any]) -> Problem:
        return self.whole.with_values(values).mode(*self.limit_states)

    def with_variables(self, variables: Mapping[str, Any]) -> Problem:
        return self.whole.with_variables(variables).mode(*self.limit_states)


def reach_of(variable: Distribution) -> tuple[float, float]:
    if variable.parents:
        return variable.mean - 3.0 * variable.std, variable.mean + 3.0 * variable.std
    return float(variable.from_standard(-3.0)), float(variable.from_standard(3.0))


def _as_parent(name: str, value: Any) -> Distribution:
    try:
        return as_distribution(value)
    except ValueError as error:
        raise ValueError(f"'{name}' is a parameter of another input, so its {error}") from None


def _is_number(value: Any) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)


def _correlated(correlations: Any) -> list[str]:
    """The names in a list of entries. The problem checks the rest of it."""
    pairs = (entry for entry in correlations or () if isinstance(entry, tuple))
    return [name for pair in pairs for name in pair[:2] if isinstance(name, str)]


@lru_cache(maxsize=64)
def _units_of(part: Component) -> dict[str, str]:
    return {name: item.unit for name, item in part.inputs.items()}


def _read_all(part: Component, inputs: Mapping[str, Any]) -> dict[str, Any]:
    given, faults = {}, []
    for name, value in inputs.items():
        try:
            given[name] = _read(part, name, value)
        except ValueError as error:
            faults.append(str(error))
    if faults:
        plain = {name: x for name, x in given.items() if not isinstance(x, Distribution)}
        refuse_all(faults + input_faults(part, plain, inputs.keys() - plain.keys()))
    return given


def _read(part: Component, name: str, value: Any) -> Any:
    """Numbers and texts pass on to the case's own checks; anything else is a distribution."""
    if type(value) is float or name not in part.inputs:
        return value.item() if isinstance(value, np.generic) else value
    item, where = part.inputs[name], f"{part.name}: {name}"
    value = value if item.choices else converted(where, value, item.unit)
    if isinstance(value, float | int | str | np.generic):
        return value.item() if isinstance(value, np.generic) else value
    try:
        made = as_distribution(value)
        made = made if made.unit is None else in_unit(made, item.unit)
    except ValueError as error:
        raise ValueError(f"{where}: {error}") from None
    # A Decimal or an array of no dimensions is a number too, and keeps the default statistics.
    return made.nominal if isinstance(made, Constant) and not isinstance(value, Constant) else made


def _default_statistics(case: Case, name: str) -> Distribution:
    statistics = case.prior_of(name)
    return prior(statistics, case[name]) if statistics else Constant(value=case[name])
