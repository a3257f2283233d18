"""A rigid plate on elastic concrete that takes no tension, held down by elastic anchors.

The terms are those of `rigid_plate`: the plate is the unit square, with the origin at its most
compressed corner. `bed` is the stiffness of the concrete under the whole plate, over that of one
anchor. The pressure is a wedge, and the `Plane` gives the rectangle with its force and centre.
"""

from typing import NamedTuple

import numpy as np

from limitstates.core.formula import compilable
from limitstates.core.tails import TINY, not_negative, positive
from limitstates.mechanics.rigid_plate import (
    Grid,
    Plane,
    clear,
    farthest,
    lifts_clear,
    line,
    major_axis,
    unaided,
)

# Under one moment


@compilable
def _next_depth(
    depth: float, uplift: float, about_edge: float, bed: float, lines: float, gap: float
) -> float:
    """A better depth of the neutral axis, from the parabola that touches its cubic here."""
    far = farthest(lines, gap)
    number, stretch, about_far = line(far - depth, gap, lines)
    stretch_moment = stretch * far - gap * about_far
    places = stretch + number * depth
    pressed = 0.5 * bed * depth * depth
    # This is zero where the anchors and the wedge together lie on the load's line of action.
    gap_to_load = about_edge * (stretch - pressed)
    gap_to_load -= uplift * (stretch_moment - pressed * depth * (1.0 / 3.0))
    fall = about_edge * (number + bed * depth) - uplift * (places + pressed)
    curvature = bed * (about_edge - uplift * depth)
    root = np.sqrt(not_negative(fall * fall + 2.0 * curvature * gap_to_load))
    return min(max(depth + 2.0 * gap_to_load / positive(fall + root), 0.0), far - TINY)


@compilable
def one_way(uplift: float, along: float, across: float, bed: float, grid: Grid) -> Plane:
    """The plane where one of the two moments is zero. It has no loop, and so suits SIMD."""
    turned, lines, gap, abreast = major_axis(along, across, grid)
    moment, far, bed_of_line = along + across, farthest(lines, gap), bed * (1.0 / abreast)
    about_edge = moment + 0.5 * uplift
    depth = _next_depth(0.0 if uplift > 0.0 else far, uplift, about_edge, bed_of_line, lines, gap)
    depth = _next_depth(depth, uplift, about_edge, bed_of_line, lines, gap)
    depth = _next_depth(depth, uplift, about_edge, bed_of_line, lines, gap)
    depth = _next_depth(depth, uplift, about_edge, bed_of_line, lines, gap)
    # With the neutral axis at the farthest anchors, the wedge alone holds this much less.
    unheld = about_edge - uplift * far * (1.0 / 3.0)
    if lifts_clear(uplift, along, across, grid):
        return clear(uplift, along, across, grid)
    if not unheld > 0.0:
        stress, length, width = unaided(uplift, along, across)
        return Plane(1.5 * unheld / (far * abreast), 0.0, 0.0, stress, length, width)
    longest = far - depth
    _, stretch, about_far = line(longest, gap, lines)
    lever, block = far - gap * about_far / stretch, depth * (2.0 / 3.0)
    pressed = (about_edge - uplift * lever) / (lever - 0.5 * block)
    peak, stress = (pressed + uplift) * longest / (stretch * abreast), pressed / positive(block)
    if turned:
        return Plane(peak, side_fall=gap / longest, stress=stress, length=1.0, width=block)
    return Plane(peak, fall=gap / longest, stress=stress, length=block, width=1.0)


# Under two moments


class Lift(NamedTuple):
    """The plate rises by a·x + b·y − c, in units of one anchor's force."""

    a: float
    b: float
    c: float


class Springs(NamedTuple):
    """The sums of the stiffnesses, and of their moments."""

    total: float
    x: float
    y: float
    xx: float
    xy: float
    yy: float


@compilable
def _contact(lift: Lift) -> Springs:
    """Over the part of the plate that presses on the concrete: a rectangle and a trapezium."""
    a, b, c = max(lift.a, 1e-100), max(lift.b, 1e-100), not_negative(lift.c)
    start, end = min(not_negative((c - b) / a), 1.0), min(c / a, 1.0)
    high, low = min(c / b, 1.0), min(not_negative((c - a) / b), 1.0)
    half, third = 0.5 * start, start * (1.0 / 3.0)
    area, x, y = start, half * start, half
    xx, xy, yy = third * start * start, half * half, third
    # Simpson's rule is exact for the trapezium.
    for weight, part in ((1.0 / 6.0, 0.0), (4.0 / 6.0, 0.5), (1.0 / 6.0, 1.0)):
        height, place = high + part * (low - high), start + part * (end - start)
        strip = weight * (end - start) * height
        in_x, in_y = strip * place, strip * 0.5 * height
        area, x, y = area + strip, x + in_x, y + in_y
        xx, xy, yy = xx + in_x * place, xy + in_y * place, yy + in_y * height * (2.0 / 3.0)
    return Springs(area, x, y, xx, xy, yy)


@compilable
def _springs(lift: Lift, bed: float, grid: Grid) -> Springs:
    """The concrete in contact and the stretched anchors."""
    (a, b, c), (rows, gap, count, side_gap) = lift, grid
    far_x, far_y = farthest(rows, gap), farthest(count, side_gap)
    area, x, y, xx, xy, yy = _contact(lift)
    # A slight spring holds a plate that can spin about its one line of anchors.
    total, x, y = bed * area + 1e-9, bed * x, bed * y
    xx, xy, yy = bed * xx + 1e-9, bed * xy, bed * yy + 1e-9
    for i in range(int(rows)):
        for j in range(int(count)):
            at_x, at_y = far_x - i * gap, far_y - j * side_gap
            if a * at_x + b * at_y >= c:
                total, x, y = total + 1.0, x + at_x, y + at_y
                xx, xy, yy = xx + at_x * at_x, xy + at_x * at_y, yy + at_y * at_y
    return Springs(total, x, y, xx, xy, yy)


@compilable
def _balanced(springs: Springs, uplift: float, along: float, across: float) -> Lift:
    """The lift at which these springs hold the loads, as for a section under biaxial bending."""
    x, y = springs.x / springs.total, springs.y / springs.total
    xx, xy, yy = springs.xx - x * springs.x, springs.xy - x * springs.y, springs.yy - y * springs.y
    moment, side_moment = along + uplift * (0.5 - x), across + uplift * (0.5 - y)
    determinant = xx * yy - xy * xy
    a = not_negative((moment * yy - side_moment * xy) / determinant)
    b = not_negative((side_moment * xx - moment * xy) / determinant)
    return Lift(a, b, a * x + b * y - uplift / springs.total)


@compilable
def two_way(uplift: float, along: float, across: float, bed: float, grid: Grid) -> Plane:
    """The plane under moments about both axes. Its tension is NaN if the search does not settle.

    Each step takes the concrete and the anchors that the last step had loaded (Newton's method).
    """
    if lifts_clear(uplift, along, across, grid):
        return clear(uplift, along, across, grid)
    rows, gap, count, side_gap = grid
    lift, settled = Lift(along, across, 0.3 * (along + across) + TINY), False
    for _ in range(100):
        before, lift = lift, _balanced(_springs(lift, bed, grid), uplift, along, across)
        change = abs(lift.a - before.a) + abs(lift.b - before.b) + abs(lift.c - before.c)
        settled = change <= 1e-5 * (lift.a + lift.b + abs(lift.c))
        if settled:
            break
    a, b, c = lift
    peak = a * farthest(rows, gap) + b * farthest(count, side_gap) - c if settled else np.nan
    if peak <= 0.0:
        stress, length, width = unaided(uplift, along, across)
        return Plane(peak * bed / (rows * count), 0.0, 0.0, stress, length, width)
    area, x, y, xx, xy, yy = _contact(lift)
    wedge = max(c * area - a * x - b * y, 1e-300)
    length, width = 2.0 * (c * x - a * xx - b * xy) / wedge, 2.0 * (c * y - a * xy - b * yy) / wedge
    stress = bed * wedge / max(length * width, 1e-100)
    return Plane(peak, a * gap / peak, b * side_gap / peak, stress, length, width)
