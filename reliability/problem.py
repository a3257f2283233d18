"""A reliability problem: limit states, the variables they read, and how those depend."""

import copy
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from distributions import Constant, Distribution, as_distribution
from distributions.dependence.ancestry import with_ancestors
from distributions.dependence.conditional import bind
from distributions.dependence.copula import checked_copulas
from distributions.dependence.correlations import Correlation, checked_correlations
from distributions.dependence.nataf import check_matrix, cholesky_factor
from distributions.doubt.case_statistics import split_statistics, statistic_of, with_statistics
from distributions.families.restating import in_unit
from distributions.inputs import by_name
from distributions.marginal import Floats
from distributions.names import did_you_mean, refuse_all
from limitstates import LimitState
from limitstates.core.formula import Formula, FormulaUse, watch_formulas
from limitstates.expressions.expression import checked_steps, compile_expression
from limitstates.expressions.steps import NO_STEPS, Steps
from reliability.compiler.fingerprint import inspect_limit_state
from reliability.engine.model import Model
from reliability.parents import states_of, with_expressions
from reliability.result import FrozenMap
from reliability.seam import above
from reliability.unused import (
    lost_doubts,
    outside_system,
    unlikely_values,
    unread_warnings,
    unused_correlations,
)

SYSTEM = "system"
SEVERAL_PERIODS = "the loads are maxima over different periods"


def as_limit_state(given: Any, steps: Steps, name: str = "g") -> LimitState:
    if isinstance(given, LimitState):
        return given
    if isinstance(given, str):
        return compile_expression(given, name, steps)
    return LimitState(getattr(given, "py_func", given) if not isinstance(given, Formula) else given)


def _limit_states_by_mode(given: Any, steps: Steps) -> dict[str, LimitState]:
    if isinstance(given, Mapping):
        modes = {name: as_limit_state(state, steps, name) for name, state in given.items()}
    else:
        states = [
            as_limit_state(x, steps)
            for x in (given if isinstance(given, list | tuple) else [given])
        ]
        modes = {state.name: state for state in states}
        if len(modes) < len(states):
            raise ValueError(
                "two limit states have one name: give them in a dict, with a different name for "
                "each mode"
            )
    if not modes:
        raise ValueError("a problem needs at least one limit state")
    if SYSTEM in modes and len(modes) > 1:
        raise ValueError(
            f"the name '{SYSTEM}' is reserved for all modes together: rename that limit state"
        )
    return modes


def _distributions(
    given: Mapping[str, Any], unit_of: Callable[[str], str | None]
) -> dict[str, Distribution]:
    found, faults = {}, []
    for name, value in given.items():
        try:
            found[name] = in_unit(as_distribution(value), unit_of(name))
        except ValueError as error:
            faults.append(f"variable '{name}': {error}")
    refuse_all(faults)
    return found


def _use_at(state: LimitState, values: tuple[Any, ...]) -> FormulaUse:
    # A function that raises here is reported by the method that runs it.
    with watch_formulas() as use, np.errstate(all="ignore"), suppress(Exception):
        state.evaluate(list(values))
    return use


_known_use_at = lru_cache(maxsize=64)(_use_at)


class Problem:
    """Limit states and their variables, bound by name. A problem is frozen: `with_` makes copies.

    Args:
        limit_states: A function, an expression or an `ExternalModel`; or a dict of functions and
            expressions by mode. Each sees N, mm, MPa and radians, and fails where it is 0 or less.
        variables: A distribution, a number or a text such as "7 tf" for each name.
        correlations: A list of (name, name, Pearson value), with "spearman" or "kendall" after a
            rank correlation. Or a whole matrix, or (matrix, "spearman"): a DataFrame, or an array
            in the order of the random variables.
        copula: OpenTURNS copulas, as {(name, name): copula}.
        cut_sets: The groups of modes whose joint failure is the system's. By default any one mode
            fails the system.
        define: Named steps, as {name: expression}. Expressions, the parameters of a `Conditional`
            and design equations can read them.

    Example:
        >>> load = kokoh.Normal(mean="100 kN", std="20 kN")
        >>> tie = kokoh.Problem("A * fy - load", {"A": "4 cm^2", "fy": "400 MPa", "load": load})
        >>> round(kokoh.form(tie).beta, 2), round(kokoh.form(tie.with_values({"A": 450})).beta, 2)
        (3.0, 4.0)
    """

    limit_states: Mapping[str, LimitState]
    variables: Mapping[str, Distribution]
    correlations: tuple[Correlation, ...]
    copulas: Mapping[tuple[str, ...], Any]
    cut_sets: tuple[tuple[str, ...], ...]
    define: Steps = NO_STEPS
    _matrix_warnings: Sequence[str] = ()
    # The units that a component prescribes.
    _units: Mapping[str, str] = FrozenMap()

    def __init__(
        self,
        limit_states: Any,
        variables: Mapping[str, Any],
        correlations: Any = None,
        *,
        copula: Any = None,
        cut_sets: Sequence[Sequence[str]] | None = None,
        define: Mapping[str, str] | None = None,
    ) -> None:
        marginals = _distributions(by_name("variables", variables.items()), lambda _: None)
        random = [name for name, x in marginals.items() if not isinstance(x, Constant)]
        pairs = (
            ()
            if correlations is None
            else checked_correlations(correlations, list(marginals), random)
        )
        if pairs and copula is not None:
            raise ValueError(
                "give correlations or copulas, not both. A NormalCopula can replace the "
                "correlations"
            )
        steps = checked_steps(define, marginals)
        marginals = bind(with_expressions(marginals, marginals, steps), pairs)
        modes = _limit_states_by_mode(limit_states, steps)
        self.__dict__.update(
            define=steps,
            limit_states=FrozenMap(modes),
            variables=FrozenMap(marginals),
            correlations=pairs,
            copulas={} if copula is None else checked_copulas(copula, random),
            cut_sets=_checked_cut_sets(cut_sets, list(modes)),
        )
        self._check_binding()
        for name in self.tied:
            if marginals[name].parents and marginals[name].drawn is not marginals[name].stand_in:
                raise ValueError(
                    f"'{name}' depends on the random {' and '.join(marginals[name].parents)}, so "
                    "it cannot also be correlated. Correlate the variable on which it depends, or "
                    "let both variables depend on the same one"
                )
        if pairs:
            self._matrix_warnings = check_matrix(marginals, pairs)

    def __setattr__(self, name: str, value: Any) -> None:
        if name in ("limit_states", "variables", "correlations", "copulas", "cut_sets", "define"):
            raise AttributeError(
                "a problem is frozen, so you cannot change it: make a changed copy with "
                "with_values or with_variables"
            )
        super().__setattr__(name, value)

    def _check_binding(self) -> None:
        first_reader: dict[str, str] = {}
        for mode, state in self.limit_states.items():
            for name in state.arguments:
                if name not in self.variables and name not in state.defaults:
                    first_reader.setdefault(name, mode)
        refuse_all([self._missing(mode, name) for name, mode in first_reader.items()])

    def _missing(self, mode: str, name: str) -> str:
        if name in self.define:
            return (
                f"limit state '{mode}' takes '{name}', which is a named step. A Python function "
                "cannot read a step: write the limit state as an expression"
            )
        steps = self.limit_states[mode].steps.items()
        through = (x for x, text in steps if name in compile_expression(text).variables)
        where = f" for the step '{step}'" if (step := next(through, None)) else ""
        return (
            f"limit state '{mode}' needs '{name}'{where}, which is not among the variables"
            f"{did_you_mean(name, [*self.variables, *self.define])}: add it, or correct the name"
        )

    @cached_property
    def used(self) -> tuple[str, ...]:
        """The variables that some limit state reads, their parents, and what a copula ties in."""
        names = {name for state in self.limit_states.values() for name in state.arguments}
        names = with_ancestors(names, self.variables)
        names.update(*(group for group in self.copulas if names.intersection(group)))
        return tuple(name for name in self.variables if name in names)

    @property
    def evaluated(self) -> list[LimitState]:
        """The limit states, and the expressions among the parameters of their variables."""
        children = (self.variables[name] for name in self.random)
        return [*self.limit_states.values(), *(x for child in children for x in states_of(child))]

    @cached_property
    def random(self) -> tuple[str, ...]:
        """The used variables that are not constants: the axes of standard normal space."""
        return tuple(name for name in self.used if not isinstance(self.variables[name], Constant))

    @cached_property
    def discrete(self) -> tuple[str, ...]:
        """The random variables with atoms or gaps, which no search for a design point can move."""
        found = ((name, self.variables[name]) for name in self.random)
        return tuple(name for name, x in found if x.std and not x.smooth)

    @cached_property
    def tied(self) -> frozenset[str]:
        """The variables that are in a correlation or a copula."""
        groups = (*(entry[:2] for entry in self.correlations if entry[2]), *self.copulas)
        return frozenset(name for group in groups for name in group)

    @property
    def nominal(self) -> dict[str, float]:
        return {name: variable.nominal for name, variable in self.variables.items()}

    @property
    def settable(self) -> tuple[str, ...]:
        """The names that `with_values` takes."""
        return tuple(self.variables)

    @property
    def is_series(self) -> bool:
        return self.cut_sets == tuple((mode,) for mode in self.limit_states)

    @property
    def assumed(self) -> tuple[str, ...]:
        """The random variables whose statistics are graded as assumed."""
        sources = ((name, self.variables[name]) for name in self.random)
        return tuple(
            n for n, x in sources if x.std and x.provenance and x.provenance.grade == "assumed"
        )

    @cached_property
    def doubted(self) -> tuple[str, ...]:
        """The random variables whose statistics are uncertain."""
        return tuple(name for name in self.random if self.variables[name].doubt)

    @property
    def _reference_periods(self) -> dict[float, str]:
        sources = ((name, self.variables[name]) for name in self.random)
        return {
            x.provenance.reference_period: name
            for name, x in sources
            if x.std and x.provenance and x.provenance.reference_period
        }

    @property
    def reference_period(self) -> float | None:
        """The years that β refers to: that of the loads, if they state one and agree."""
        periods = self._reference_periods
        return next(iter(periods)) if len(periods) == 1 else None

    def _formula_use(self, with_ranges: bool) -> FormulaUse:
        """Of the limit states that call a formula, or of those that call one `with_ranges`."""
        kept = self.__dict__.setdefault("_formula_uses", {})
        if with_ranges not in kept:
            whole = FormulaUse()
            for state in self.evaluated:
                found = inspect_limit_state(state._to_compile)
                if found.has_ranges if with_ranges else found.uses_formulas:
                    is_ours = not (found.has_users_code or state.text or state.defaults)
                    # A component's modes and their system ask the same.
                    watch = _known_use_at if found.digest and is_ours else _use_at
                    use = watch(state, tuple(self._argument_values(state)))
                    whole.formulas |= use.formulas
                    whole.warnings += [x for x in use.warnings if x not in whole.warnings]
            kept[with_ranges] = whole
        return kept[with_ranges]

    def _argument_values(self, state: LimitState) -> list[Any]:
        return [
            np.float64(self.variables[name].nominal)
            if name in self.variables
            else state.defaults[name]
            for name in state.arguments
        ]

    @property
    def formulas(self) -> tuple[Formula, ...]:
        """The catalogue formulas that the limit states call at nominal values."""
        return tuple(self._formula_use(with_ranges=False).formulas.values())

    @cached_property
    def input_warnings(self) -> tuple[str, ...]:
        """The warnings that no change of a number would lift."""
        found = list(self._matrix_warnings)
        if len(periods := self._reference_periods) > 1:
            each = ", ".join(f"{name}: {years:g}" for years, name in periods.items())
            found.append(
                f"{SEVERAL_PERIODS} (years; {each}), so β has no "
                "reference period. Convert the loads to one period"
            )
        unused = [name for name in self.variables if name not in self.used]
        for mode, state in self.limit_states.items() if unused else ():
            # Names that start with _ are constants of a component, and no slips of the pen.
            for name in (name for name in state.defaults if not name.startswith("_")):
                if name not in self.variables and (hint := did_you_mean(name, unused)):
                    found.append(f"'{mode}' uses its default for '{name}'{hint}")
        return (*found, *unlikely_values(self), *lost_doubts(self), *self._unused_inputs)

    @cached_property
    def _unused_inputs(self) -> tuple[str, ...]:
        return (*unread_warnings(self), *unused_correlations(self), *outside_system(self))

    @property
    def case_warnings(self) -> tuple[str, ...]:
        """The warnings of the whole, which `mode` leaves behind."""
        return self.input_warnings

    @property
    def warnings(self) -> tuple[str, ...]:
        """Doubts about the input, such as a nominal value outside a formula's range."""
        return (*self._formula_use(with_ranges=True).warnings, *self.case_warnings)

    @cached_property
    def cholesky(self) -> Floats:
        return cholesky_factor(
            {name: self.variables[name] for name in self.random}, self.correlations
        )

    def unit_of(self, name: str) -> str | None:
        """The unit of a variable's numbers, or of a statistic such as "R.std". None if unknown."""
        if found := statistic_of(name, self.settable):
            return "" if found[1] in ("cov", "bias") else self.unit_of(found[0])
        return self._units.get(name, self.variables[name].unit if name in self.variables else None)

    def _check_names(self, names: Iterable[str]) -> None:
        for name in names:
            if name not in self.variables:
                raise ValueError(f"no variable '{name}'{did_you_mean(name, self.variables)}")

    def with_values(self, values: Mapping[str, Any]) -> "Problem":
        """Set constants, or nominal values (means, where given so). Bias and cov or std stay.

        A name such as "R.cov" (or .std, .bias, .dist, .mean, .nominal) sets that statistic.
        """
        values, statistics = split_statistics(values, self.variables)
        self._check_names(values)
        changed = {name: self.variables[name] for name in (*values, *statistics)}
        for name, variable in changed.items():
            variable = variable._in(self.unit_of(name))
            try:
                moved = variable.with_value(values[name]) if name in values else variable
                changed[name] = with_statistics(moved, statistics.get(name, {}))
            except ValueError as error:
                raise ValueError(f"variable '{name}': {error}") from None
        return self.with_variables(changed)

    def with_variables(self, variables: Mapping[str, Any]) -> "Problem":
        """Replace whole variables, by distributions or by constants."""
        self._check_names(variables)
        changed = _distributions(variables, self.unit_of)
        made = Problem(
            self.limit_states,
            {**self.variables, **changed},
            self.correlations or None,
            copula=self.copulas or None,
            cut_sets=self.cut_sets,
            define=self.define,
        )
        made._units = self._units
        return made

    def mode(self, name: str) -> "Problem":
        """One mode as a problem of its own, over only the variables that it reads."""
        if name not in self.limit_states:
            raise ValueError(f"no mode '{name}': there are {', '.join(self.limit_states)}")
        part = object.__new__(Problem)
        part.__dict__.update(
            limit_states=FrozenMap({name: self.limit_states[name]}),
            variables=self.variables,
            correlations=self.correlations,
            copulas=self.copulas,
            cut_sets=((name,),),
            define=self.define,
            _units=self._units,
            input_warnings=(),
            _unused_inputs=(),
        )
        used = set(part.used)
        part.__dict__.update(
            variables=FrozenMap((x, self.variables[x]) for x in part.used),
            correlations=tuple(c for c in self.correlations if used.issuperset(c[:2])),
            copulas={group: c for group, c in self.copulas.items() if used.issuperset(group)},
        )
        return part

    def model(self) -> Model:
        """The compiled form, made again whenever a limit state or anything it reads has changed."""
        kept = self.__dict__.get("_model")
        if kept is None or not kept.is_current():
            if kept is not None:
                self.__dict__.pop("_formula_uses", None)
                self._check_binding()
            kept = self.__dict__["_model"] = Model(self)
        return kept

    def to_openturns(self, mode: str | None = None) -> Any:
        """The failure event of the system, or of one mode, as an OpenTURNS ThresholdEvent."""
        return above("openturns_bridge").failure_event(self if mode is None else self.mode(mode))

    def __getstate__(self) -> dict[str, Any]:
        state = copy.copy(self.__dict__)
        state.pop("_model", None)
        state.pop("_formula_uses", None)
        return state

    def _repr_html_(self) -> str:
        return above("notebook").problem_html(self)

    def __repr__(self) -> str:
        return (
            f"<{type(self).__name__}: {', '.join(self.limit_states)} of {', '.join(self.random)}>"
        )


def _checked_cut_sets(
    cut_sets: Sequence[Sequence[str]] | None, modes: list[str]
) -> tuple[tuple[str, ...], ...]:
    if cut_sets is None:
        return tuple((mode,) for mode in modes)
    if not cut_sets or any(isinstance(cut, str) or not cut for cut in cut_sets):
        raise ValueError('write cut_sets as a list of lists of modes, such as [["a", "b"], ["c"]]')
    for name in (name for cut in cut_sets for name in cut):
        if name not in modes:
            raise ValueError(f"cut_sets: no mode '{name}'; choose from {', '.join(modes)}")
    return tuple(dict.fromkeys(tuple(dict.fromkeys(cut)) for cut in cut_sets))
