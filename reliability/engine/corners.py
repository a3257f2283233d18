"""The design point on a kink of g, where a search by one slope stalls.

Each step pulls the point towards the origin, and puts it back behind the last few tangent planes.
Those hold the faces that meet at the kink. The pull shrinks, and the point comes to rest.
"""

import math

from distributions.compiled.jit import Floats, internal
from reliability.engine.machine import STOP, Machine
from reliability.engine.search import (
    ALLOWANCE,
    EVALUATIONS,
    GRADIENT,
    HESSIAN,
    POINT,
    ROUGH,
    TRIAL,
    assign,
    combine,
    dot,
    gradient,
    margin_at,
)

PLANES = 6
_STEPS, _ROUGH_STEPS = 160, 12
_FIRST_PULL, _LAST_STEPS, _SWEEPS = 0.5, 3, 12


@internal
def _put_behind(u: Floats, normals: Floats, offsets: Floats, pushes: Floats, newest: int) -> None:
    """Move u to the nearest point with normal·u + offset ≤ 0 for each plane (Hildreth's method)."""
    for k in range(PLANES):
        pushes[k] = 0.0
    for turn in range(1, _SWEEPS * PLANES + 1):
        k = (newest + turn) % PLANES
        push = max(dot(normals[k], u) + offsets[k], -pushes[k])
        pushes[k] += push
        combine(u, 1.0, u, -push, normals[k])


@internal
def search_corner(
    machine: Machine, work: Floats, scratch: Floats, safe: bool, tolerance: float, tally: Floats
) -> bool:
    """Go on from a stall at POINT. `safe` says whether the origin is."""
    u, slope, side = scratch[POINT], scratch[GRADIENT], 1.0 if safe else -1.0
    normals, offsets, pushes = scratch[HESSIAN:], work[len(work) - 1], work[len(work) - 2]
    steps = _ROUGH_STEPS if tally[ROUGH] else _STEPS
    # The last pull is about the root of the tolerance, since the error in β is its square.
    shrink = (0.5 * math.sqrt(tolerance)) ** (1.0 / steps)
    if tally[EVALUATIONS] + (steps + _LAST_STEPS) * (2 * len(u) + 1) > tally[ALLOWANCE]:
        return False
    pull, gap, earlier, least = _FIRST_PULL, 0.0, 0.0, math.inf
    for step in range(steps + _LAST_STEPS):
        g = margin_at(machine, work, u, tally)
        norm = gradient(machine, work, u, g, 0.01 * tolerance, slope, tally)
        gap, newest = side * g / norm, step % PLANES
        if machine.flags[STOP] or not abs(gap) < 10.0:
            return False
        if abs(gap) < tolerance and math.sqrt(dot(u, u)) + gap < least:
            least = math.sqrt(dot(u, u)) + gap
            combine(scratch[TRIAL], 1.0, u, -side * gap / norm, slope)
        for k in range(PLANES):
            if k == newest or step == 0:
                combine(normals[k], side / norm, slope, 0.0, slope)
                offsets[k] = gap - dot(normals[k], u)
            elif gap < 0.0:  # a face that curves towards the origin has left its old plane behind
                offsets[k] = min(offsets[k], gap - dot(normals[k], u))
        if step == 3 * steps // 4:
            earlier = math.sqrt(dot(u, u))
        combine(u, 1.0 - pull * (step < steps), u, 0.0, u)
        if step >= steps and gap < 0.0:
            combine(u, 1.0, u, -gap, normals[newest])
        else:
            _put_behind(u, normals, offsets, pushes, newest)
        pull *= shrink
    radius = math.sqrt(dot(u, u))
    is_at_rest = abs(gap) < tolerance and abs(radius - earlier) < (0.01 + tolerance) * radius
    if least < radius:  # the first pulls can carry the point off to a farther kink
        assign(u, scratch[TRIAL])
        radius = math.sqrt(dot(u, u))
    # A corner has no normal of its own: the line to the origin stands in.
    combine(slope, -side / radius, u, 0.0, u)
    return is_at_rest or (tally[ROUGH] > 0.0 and least < math.inf)
