"""The rows of a case table, worked on together where they are alike."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import repeat
from operator import attrgetter
from typing import Any, NamedTuple, Protocol

import numpy as np

from distributions import Constant, Distribution
from distributions.families.parametric import Parametric
from limitstates.components.case import Case, DesignCheck
from limitstates.core.columns import Column, Group, Rows, in_groups
from reliability.cases.stacked import Solved, Stack, can_stack, solve_stack
from reliability.cases.stacking import LEAST_GROUP, ComponentRows
from reliability.components import ComponentProblem
from reliability.problem import Problem
from reliability.result import OnDemand, Result

# With fewer, finding the groups costs what it saves.
_LEAST_ALIKE = 32
Records = dict[str, dict[str, Any]]


class Row(Protocol):
    """A case whose `problem` may be made on demand.

    The problem `like` has the same modes, default statistics, notes and omissions. It also has the
    same inputs, but for the numbers in `own`.
    """

    @property
    def problem(self) -> Problem: ...
    @property
    def like(self) -> Problem: ...
    @property
    def own(self) -> Mapping[str, Any]: ...


class _Built(NamedTuple):
    problem: Problem
    like: Problem
    own: Mapping[str, Any]


def _kind_of(value: Any) -> Any:
    if isinstance(value, Distribution):
        return (id(value),)
    return None if type(value) in (float, int) else value


def _table(built: Sequence[Any], numbers: Mapping[str, Sequence[float]]) -> ComponentRows:
    columns = {name: np.array(values, dtype=float) for name, values in numbers.items()}
    return ComponentRows(built[0], {k: x for k, x in columns.items() if (x != x[0]).any()}, built)


def likes_of(
    build: Callable[[Mapping[str, Any]], Problem], rows: Sequence[Mapping[str, Any]]
) -> dict[int, Problem]:
    """By place, the `like` of each row that is valid and need not be built yet.

    `build` must hand the numbers of a row to a component as they are.
    """
    kinds: dict[Any, list[int]] = {}
    for place, row in enumerate(rows):
        kinds.setdefault((*row, *map(_kind_of, row.values())), []).append(place)
    found: dict[int, Problem] = {}
    for places in (places for places in kinds.values() if len(places) >= _LEAST_ALIKE):
        own = [rows[place] for place in places]
        numbers = {k: [row[k] for row in own] for k, x in own[0].items() if _kind_of(x) is None}
        with suppress(ValueError):  # the row says what is wrong when it is built by itself
            if _parts_every_row(build(own[0])):
                continue
            for kind in _table(OnDemand(build, own), numbers).kinds():
                found |= dict.fromkeys((places[row] for row in kind.tolist()), build(own[kind[0]]))
    return found


def _parts_every_row(problem: Problem) -> bool:
    """As for a base under reactions. Each row has its own worst situation and its own plate."""
    modes = problem.modes.values() if isinstance(problem, ComponentProblem) else ()
    return any(x.situations and len(x.situations.values) > 1 for x in modes)


def _alike(rows: Sequence[Row]) -> Iterator[tuple[list[int], ComponentRows]]:
    """The places of rows that differ only in plain numbers, with those numbers as columns."""
    kinds: dict[Any, list[int]] = {}
    places_of: dict[Problem, list[int]] = {}
    for place, row in enumerate(rows):
        if type(like := row.like) is ComponentProblem:
            if like not in places_of:
                if _parts_every_row(like):
                    continue
                kind = [(name, _kind_of(x)) for name, x in like.inputs.items()]
                places_of[like] = kinds.setdefault((like.component, like.correlations, *kind), [])
            places_of[like].append(place)
    for (_, _, *kind), places in kinds.items():
        if len(places) >= _LEAST_ALIKE:
            own: list[Any] = [rows[place] for place in places]
            numbers = {
                name: [x.own[name] if name in x.own else x.like.inputs[name] for x in own]
                for name, fixed in kind
                if fixed is None
            }
            yield places, _table(OnDemand(attrgetter("problem"), own), numbers)


@dataclass(frozen=True, eq=False)
class SolvedRows:
    """A solved stack, with the place of each of its rows, and for a component their `table`."""

    places: list[int]
    solved: Solved
    table: tuple[ComponentRows, Rows] | None

    def checks(self) -> dict[str, dict[str, Any]]:
        """By mode, each field of the design check as an array over the rows."""
        found: dict[str, dict[str, Any]] = {}
        for rows, modes in _on_columns(*self.table, _checks, True) if self.table else ():
            for name, check in modes.items():
                for key, value in check.items():
                    if key not in (fields := found.setdefault(name, {})):
                        fields[key] = np.empty(
                            len(self.places), object if type(value) is str else float
                        )
                    fields[key][rows] = value
        return found

    def sizings(self) -> list[dict[str, Any]]:
        found: list[dict[str, Any]] = [{}] * len(self.places)
        for rows, sizes in _on_columns(*self.table, _sizing, True) if self.table else ():
            for row, own in zip(rows.tolist(), _by_row(sizes[""], len(rows)), strict=True):
                found[row] = own
        return found


def solve_together(rows: Sequence[Row]) -> Iterator[SolvedRows]:
    """FORM without ranges, for those rows that can be stacked."""
    for places, table in _alike(rows):
        for own, stack in table.stacks(np.arange(len(places))):
            if solved := solve_stack(stack, None, None):
                yield SolvedRows([places[row] for row in own.tolist()], solved, (table, own))
    for places, stack in _expression_stacks([row.like for row in rows]):
        if solved := solve_stack(stack, None, None):
            yield SolvedRows(places, solved, None)


def form_together(problems: Sequence[Problem]) -> dict[int, Result]:
    """By place, what `form` gives without a range, for those problems that can be stacked."""
    stacks = solve_together([_Built(x, x, {}) for x in problems])
    return {k: y for x in stacks for k, y in zip(x.places, x.solved.results(), strict=True)}


def _expression_stacks(problems: Sequence[Problem]) -> Iterator[tuple[list[int], Stack]]:
    """Of independent variables that have a closed form, under the same expressions."""
    kinds: dict[Any, list[int]] = {}
    for place, x in enumerate(problems):
        if type(x) is Problem and not (x.correlations or x.copulas):
            states = [(name, y.text, *y.steps.items()) for name, y in x.limit_states.items()]
            families = [(name, type(y)) for name, y in x.variables.items()]
            kinds.setdefault((*states, *families, x.cut_sets), []).append(place)
    for places in (places for places in kinds.values() if len(places) >= _LEAST_ALIKE):
        own = [problems[place] for place in places]
        first, variables = own[0], {x: [y.variables[x] for y in own] for x in own[0].used}
        plain = all(isinstance(x[0], Parametric | Constant) for x in variables.values())
        if plain and all(x.text for x in first.limit_states.values()) and can_stack(first):
            forms = {name: [x.compiled_form for x in variables[name]] for name in first.random}
            if all(table is None for each in forms.values() for _, table in each):
                rows = {name: np.array([x[0] for x in each]) for name, each in forms.items()}
                values = {name: np.array([x.mean for x in xs]) for name, xs in variables.items()}
                of_modes = {
                    name: [(*dict.fromkeys(x.mode(name).warnings),) for x in own]
                    for name in first.limit_states
                    if len(first.limit_states) > 1 and first.formulas
                }
                yield (
                    places,
                    Stack(
                        first, values, rows, [(*dict.fromkeys(x.warnings),) for x in own], of_modes
                    ),
                )


def _checks(case: Case) -> Records:
    return {name: vars(case.design_check(name)) for name in case.modes}


def _sizing(case: Case) -> Records:
    return {"": case.sizing()}


def _by_row(values: dict[str, Any], count: int) -> Iterator[dict[str, Any]]:
    if not any(isinstance(x, np.ndarray) for x in values.values()):
        return repeat(values, count)
    columns = [x.tolist() if isinstance(x, np.ndarray) else [x] * count for x in values.values()]
    return (dict(zip(values, row, strict=True)) for row in zip(*columns, strict=True))


def _same(columns: dict[str, Any], first: dict[str, Any]) -> bool:
    own = (x[0].item() if isinstance(x, np.ndarray) else x for x in columns.values())
    return columns.keys() == first.keys() and all(
        x == y or (isinstance(x, float) and isinstance(y, float) and math.isclose(x, y))
        for x, y in zip(own, first.values(), strict=True)
    )


def _on_columns(
    table: ComponentRows, rows: Rows, work: Callable[[Case], Records], complete: bool = False
) -> Iterator[tuple[Rows, Records]]:
    """What `work` gives for groups of the rows, with their places among the rows.

    A number that varies is an array. One case of each group must agree by itself. To be `complete`,
    the rows that are left come one by one.
    """
    columns = {name: column[rows] for name, column in table.columns.items()}
    places, left = np.arange(len(rows)), np.ones(len(rows), dtype=bool)

    def together(group: Group) -> Records:
        return {
            name: {key: x.values if isinstance(x, Column) else x for key, x in record.items()}
            for name, record in work(table.case(group)).items()
        }

    for group, found in in_groups(together, columns, places, 2 * LEAST_GROUP):
        first = together(Group(columns, group.rows[:1]))
        if all(map(_same, found.values(), first.values())):
            left[group.rows] = False
            yield group.rows, found
    for row in places[left & complete, None]:
        yield row, together(Group(columns, row))


def check_together(problems: Sequence[Problem]) -> None:
    """Work out design checks and sizings ahead."""
    for places, table in _alike([_Built(x, x, {}) for x in problems]):
        every_row = np.arange(len(places))
        for rows, checks in _on_columns(table, every_row, _checks):
            for name, check in checks.items():
                for row, own in zip(rows, _by_row(check, len(rows)), strict=True):
                    table.built[row].case.checks[name] = DesignCheck(**own)
        for rows, sizes in _on_columns(table, every_row, _sizing):
            for row, own in zip(rows, _by_row(sizes[""], len(rows)), strict=True):
                table.built[row].case.design = own
