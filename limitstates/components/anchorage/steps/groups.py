"""The modes of a group in tension, the cone and the bond, and the anchors that govern them.

A code checks the anchors in tension as one group. Its formula jumps when a line of anchors joins
that group, and can give the group more than its end line has alone. So each run of lines from an
end of the group is checked under its own tension, and the worst run governs. Under two moments the
anchors in tension form a staircase, and each such staircase is checked too.
"""

from typing import Annotated, Any, NamedTuple

from limitstates.components.anchorage.inputs import loading
from limitstates.components.anchorage.inputs.layout import EDGES
from limitstates.components.anchorage.steps.forces import Moments
from limitstates.components.case import Case
from limitstates.components.compose import (
    Function,
    arguments_of,
    by_name,
    compose,
    renamed,
    same_as,
)
from limitstates.core.step import OURS, Label, step
from limitstates.core.tails import TINY, not_negative, positive
from limitstates.core.units import Count, N, Ratio, mm
from limitstates.mechanics.anchor_groups import (
    Layout,
    Lines,
    Spread,
    projected,
    reach_between_edges,
    widest_gap,
)
from limitstates.mechanics.rigid_plate import Plane

# A group counts in full wherever a code counts it. Beyond that, it fades out over this part of the
# greatest stretch, or of the critical spacing. So the check does not jump when a size changes.
_FADE = 0.05
_SLACK = Spread(0.0, Lines(1.0, 0.0, 0.0, 0.0), Lines(1.0, 0.0, 0.0, 0.0))


class Run(NamedTuple):
    """Neighbouring lines of anchors, counted from the line that is pulled hardest."""

    first: float
    last: float


class Part(NamedTuple):
    """The anchors that govern, with the hardest pulled at their front and left."""

    group: Layout
    spread: Spread
    weight: Annotated[
        Ratio,
        Label(
            "kw",
            "Factor for a group that is uneven in outline, nearly slack or apart",
            OURS,
            1.0,
            True,
        ),
    ]


def facing(layout: Layout, moments: Moments) -> Layout:
    """The group turned so that its worst anchor is at the front and left."""
    front, back, left, right, count, spacing, rows, row_spacing = layout
    first, last = (back, front) if moments.along > 0.0 else (front, back)
    side_first, side_last = (left, right) if moments.across > 0.0 else (right, left)
    return Layout(first, last, side_first, side_last, count, spacing, rows, row_spacing)


def _run(k: int, lines: float) -> Run:
    """All the lines, then ever fewer from the first end, then ever fewer from the last."""
    return Run(0.0, lines - 1.0 - k) if k < lines else Run(k - lines + 1.0, lines - 1.0)


def _stretch(plane: Plane, row: float, column: float) -> Ratio:
    """That of an anchor over that of the worst one. It is negative where the anchor is slack."""
    return 1.0 - plane.fall * row - plane.side_fall * column


def _weight(whole: Layout, reach: mm, rows: Run, columns: Run, least_stretch: Ratio) -> Ratio:
    """1 if every anchor is in tension, and all lie near enough to act as a group."""
    row_gap = whole.row_spacing if rows.last > rows.first else 0.0
    gap = max(row_gap, whole.spacing if columns.last > columns.first else 0.0)
    apart = gap / (2.0 * positive(reach)) - 1.0
    return min(1.0 - max(-least_stretch, apart) / _FADE, 1.0)


def _outline(whole: Layout, rows: Run, columns: Run) -> Layout:
    return Layout(
        front=whole.front + rows.first * whole.row_spacing,
        back=whole.back + (whole.rows - 1.0 - rows.last) * whole.row_spacing,
        left=whole.left + columns.first * whole.spacing,
        right=whole.right + (whole.per_row - 1.0 - columns.last) * whole.spacing,
        per_row=columns.last - columns.first + 1.0,
        spacing=whole.spacing,
        rows=rows.last - rows.first + 1.0,
        row_spacing=whole.row_spacing,
    )


def _rectangle(whole: Layout, plane: Plane, rows: Run, columns: Run, weight: Ratio) -> Part:
    row_count, column_count = rows.last - rows.first + 1.0, columns.last - columns.first + 1.0
    total = about_front = about_left = front = back = left = right = 0.0
    for i in range(int(row_count)):
        for j in range(int(column_count)):
            tension = not_negative(_stretch(plane, rows.first + i, columns.first + j))
            total += tension
            about_front += i * tension
            about_left += j * tension
            front += tension if i == 0 else 0.0
            back += tension if i == row_count - 1.0 else 0.0
            left += tension if j == 0 else 0.0
            right += tension if j == column_count - 1.0 else 0.0
    share = 1.0 / positive(total)
    along = Lines(
        row_count, 0.5 * (row_count - 1.0) - about_front * share, front * share, back * share
    )
    across = Lines(
        column_count, 0.5 * (column_count - 1.0) - about_left * share, left * share, right * share
    )
    return Part(_outline(whole, rows, columns), Spread(total, along, across), weight)


def _filled(group: Layout, plane: Plane, reach: mm, level: Ratio) -> Ratio:
    """The projected area of the anchors that are stretched this much, over that of all."""
    front, back, left, right, count, spacing, rows, row_spacing = group
    area = length = 0.0
    for i in range(int(rows)):
        abreast = 0.0
        for j in range(int(count)):
            abreast += 1.0 if _stretch(plane, i, j) >= level else 0.0
        wide = projected(reach, left, right + (count - abreast) * spacing, abreast, spacing)
        so_far = projected(
            reach, front, back + (rows - 1.0 - i) * row_spacing, i + 1.0, row_spacing
        )
        area, length = area + wide * (so_far - length), so_far
    return area / (length * projected(reach, left, right, count, spacing))


def _staircase(whole: Layout, plane: Plane, reach: mm, level: Ratio, is_cone: bool) -> Part:
    """The anchors that are stretched this much or more, under two moments.

    They are given as the rectangle round them. The weight makes up for its empty corner.
    """
    number = total = sum_i = sum_j = about_front = about_left = last_row = last_column = 0.0
    for i in range(int(whole.rows)):
        for j in range(int(whole.per_row)):
            if _stretch(plane, i, j) >= level:
                tension = not_negative(_stretch(plane, i, j))
                number, sum_i, sum_j = number + 1.0, sum_i + i, sum_j + j
                total += tension
                about_front += i * tension
                about_left += j * tension
                last_row, last_column = float(i), max(last_column, float(j))
    rows, columns = Run(0.0, last_row), Run(0.0, last_column)
    group = _outline(whole, rows, columns)
    filled = _filled(group, plane, reach_between_edges(reach, group) if is_cone else reach, level)
    # The end lines are among the runs, so they have no share of their own here.
    along = Lines(group.rows, abs(sum_i / number - about_front / total), TINY, TINY)
    across = Lines(group.per_row, abs(sum_j / number - about_left / total), TINY, TINY)
    weight = _weight(whole, reach, rows, columns, level) / filled
    return Part(group, Spread(total, along, across), weight)


def _candidate(k: int, whole: Layout, plane: Plane, reach: mm, is_cone: bool) -> Part:
    """Each pair of runs, and then the staircase that ends at each anchor."""
    of_rows, of_columns = int(2.0 * whole.rows - 1.0), int(2.0 * whole.per_row - 1.0)
    if k < of_rows * of_columns:
        rows, columns = _run(k // of_columns, whole.rows), _run(k % of_columns, whole.per_row)
        weight = _weight(whole, reach, rows, columns, _stretch(plane, rows.last, columns.last))
        if weight > 0.0:
            return _rectangle(whole, plane, rows, columns, weight)
    else:
        row, column = divmod(k - of_rows * of_columns, int(whole.per_row))
        level = min(_stretch(plane, row, column), 1.0)
        if level > -_FADE:
            return _staircase(whole, plane, reach, level, is_cone)
    return Part(whole, _SLACK, 0.0)


def _search(rule: Function, is_cone: bool) -> Function:
    @step("", "The anchors that govern", OURS, searches=True)
    def worst_part(terms: Any, reach: mm, facing: Layout, plane: Plane) -> Part:
        """the worst group of anchors, each under its own tension"""
        runs = (2.0 * facing.rows - 1.0) * (2.0 * facing.per_row - 1.0)
        skew = plane.fall > 0.0 and plane.side_fall > 0.0
        worst, most = _rectangle(facing, plane, Run(0.0, 0.0), Run(0.0, 0.0), 1.0), 0.0
        for k in range(int(runs + facing.rows * facing.per_row if skew else runs)):
            part = _candidate(k, facing, plane, reach, is_cone)
            if part.weight > 0.0 and part.spread.pulling > 0.0:
                resistance = rule(*(terms + (part.group, part.spread)))  # noqa: RUF005
                used = part.weight * part.spread.pulling / resistance
                # Of groups that are used alike, the largest is shown.
                if used > most * (1.0 + 1e-12):
                    worst, most = part, used
        return worst

    return worst_part


def _steps_by(rule: Function, mode: str, whole: str) -> dict[str, Function]:
    *terms, _, _ = arguments_of(rule)
    return {
        whole: renamed(rule, group="layout", spread="whole"),
        f"{mode}_terms": compose("terms", f"({', '.join(terms)},)", {}, *terms).py_func,
        f"{mode}_search": renamed(
            _search(rule, mode == "cone"), terms=f"{mode}_terms", reach=f"{mode}_reach"
        ),
        f"pulled_{mode}": renamed(rule, group=f"{mode}_group", spread=f"{mode}_spread"),
    }


def cones_by(rule: Function) -> dict[str, Function]:
    """The rule reads any inputs or steps, and last a `group` and its `spread`."""
    steps = _steps_by(rule, "cone", whole="cone")
    return steps | {
        "even_part": renamed(steps["cone_search"], facing="layout", plane="even_plane"),
        "even_cone": renamed(rule, group="even_group", spread="even_spread"),
    }


def bonds_by(rule: Function) -> dict[str, Function]:
    """The rule reads any inputs or steps, and last a `group` and its `spread`."""
    return _steps_by(rule, "bond", whole="group_bond")


def all_anchors(layout: Layout, whole: Spread) -> Part:
    return Part(layout, whole, 1.0)


def group_of(part: Part) -> Layout:
    return part.group


def spread_of(part: Part) -> Spread:
    return part.spread


@step("ΣT", "Tension in the anchors that govern")
def tension_of(plane: Plane, part: Part) -> N:
    return part.weight * plane.peak * part.spread.pulling


def cone_load(cone_tension: N, cone: N, pulled_cone: N) -> N:
    return cone_tension * cone / pulled_cone


def bond_load(bond_tension: N, group_bond: N, pulled_bond: N) -> N:
    return bond_tension * group_bond / pulled_bond


def even_plane() -> Plane:
    return Plane(1.0, 0.0, 0.0, 0.0, 0.0, 0.0)


@step("Ncbg″", "Breakout of the group if every anchor were as the weakest", OURS)
def weakest_cone(even_cone: N, even_part: Part, number: Count) -> N:
    return even_cone * number / (even_part.weight * even_part.spread.pulling)


_MODES = ("cone", "bond")
STEPS = by_name(facing, cone_load, bond_load) | {
    f"{mode}_{name}": renamed(function, part=f"{mode}_part")
    for mode in _MODES
    for name, function in (("group", group_of), ("spread", spread_of), ("tension", tension_of))
}
STEPS |= {
    "even_plane": even_plane,
    "even_group": renamed(group_of, part="even_part"),
    "even_spread": renamed(spread_of, part="even_part"),
}


def _has_three_near_edges(case: Case) -> bool:
    # The codes count an edge from 1.5·hef. From 2·hef, scatter in the sizes hides no such edge.
    return sum(bool(case[edge] < 2.0 * case["hef"]) for edge in EDGES) >= 3


def chosen_for(case: Case) -> dict[str, Function]:
    """In pryout, anchors far apart are single anchors too. That counts only beside three edges."""
    apart = case.apply(widest_gap) > 2.5 * case["hef"] and _has_three_near_edges(case)
    return {"pried_cone": weakest_cone if apart else same_as("cone"), **_in_tension(case)}


def _in_tension(case: Case) -> dict[str, Function]:
    """Under a central load, the whole group governs unless three edges cut its cones short."""
    searched = {f"{mode}_part": same_as(f"{mode}_search") for mode in _MODES}
    if loading.bends(case):
        return searched
    central = {"bond_part": all_anchors, "bond_tension": same_as("uplift")}
    central["bond_load"] = same_as("uplift")
    if case["number"] > 1 and loading.lifts(case) and _has_three_near_edges(case):
        return searched | central
    cone = {"cone_tension": same_as("uplift"), "cone_load": same_as("uplift")}
    return central | cone | {"cone_part": all_anchors}
