"""The search for a design point: sequential quadratic programming with a line search.

Only g/|∇g| and distances in standard normal space are ever compared with a tolerance, so neither
the scale of g nor that of a variable matters.
"""

import math

from distributions.compiled.jit import BLOCK, Floats, internal
from reliability.engine.machine import STOP, Machine, evaluate

# How a search ended.
CONVERGED, UNDEFINED, FLAT, STALLED, UNSETTLED, OUT_OF_RANGE, CONTRADICTED = range(7)

# Rows of the scratch array; an inverse Hessian follows them.
POINT, GRADIENT, TRIAL, PREVIOUS, STEP, BENT, CHANGE, BEST, BEST_GRADIENT, HESSIAN = range(10)

# Places in the tally. BEND is the last gradient's change of slope within a step, over its size.
# The caller sets ALLOWANCE, and ROUGH for gradients at half the cost, which show no BEND.
EVALUATIONS, UNDEFINED_COUNT, LOWEST_G, FARTHEST, ALLOWANCE, BEND, ROUGH = range(7)

_FARTHEST_POINT = 1e5


@internal
def dot(a: Floats, b: Floats) -> float:
    total = 0.0
    for i in range(len(a)):
        total += a[i] * b[i]
    return total


@internal
def combine(target: Floats, a: float, x: Floats, b: float, y: Floats) -> None:
    for i in range(len(target)):
        target[i] = a * x[i] + b * y[i]


@internal
def assign(target: Floats, source: Floats) -> None:
    for i in range(len(target)):
        target[i] = source[i]


@internal
def run_block(machine: Machine, work: Floats, count: int, tally: Floats) -> int:
    """Evaluate the work area. Gives the row of the margins."""
    tally[UNDEFINED_COUNT] += evaluate(machine, work, count)
    tally[EVALUATIONS] += count
    return len(machine.marginals) + len(machine.kernels)


@internal
def margin_at(machine: Machine, work: Floats, u: Floats, tally: Floats) -> float:
    for j in range(len(u)):
        work[j, 0] = u[j]
    g = work[run_block(machine, work, 1, tally), 0]
    tally[LOWEST_G] = min(tally[LOWEST_G], g)
    return g


@internal
def gradient(
    machine: Machine, work: Floats, u: Floats, g: float, h: float, out: Floats, tally: Floats
) -> float:
    """Central differences, one-sided beside an undefined region. Gives the norm."""
    size = len(u)
    largest = bend = 0.0
    for first in range(0, size, BLOCK // 2):
        count = min(BLOCK // 2, size - first)
        for j in range(size):
            row, value = work[j], u[j]
            for i in range(2 * count):
                row[i] = value
        for i in range(count):
            work[first + i, i] += h
            work[first + i, count + i] -= h
        one_sided = tally[ROUGH] > 0.0
        margins = work[run_block(machine, work, count if one_sided else 2 * count, tally)]
        for i in range(count):
            above, below = margins[i], math.nan if one_sided else margins[count + i]
            slope = (above - below) / (2.0 * h)
            if not math.isfinite(slope):
                slope = (above - g) / h if math.isfinite(above) else (g - below) / h
            else:
                bend = max(bend, abs((above - g) - (g - below)) / h)
            out[first + i] = slope
            largest = max(largest, abs(slope))
    if largest == 0.0 or not math.isfinite(largest):
        return largest
    total, tally[BEND] = 0.0, bend / largest
    for j in range(size):
        total += (out[j] / largest) * (out[j] / largest)
    return largest * math.sqrt(total)


@internal
def _reset(hessian: Floats) -> None:
    for i in range(len(hessian)):
        for j in range(len(hessian)):
            hessian[i, j] = 1.0 if i == j else 0.0


@internal
def _learn_curvature(hessian: Floats, step: Floats, change: Floats, bent: Floats) -> None:
    """BFGS on the inverse, damped so that it stays positive definite."""
    for i in range(len(step)):
        bent[i] = dot(hessian[i], change)
    along, through = dot(step, change), dot(bent, change)
    if not (along > 1e-3 * dot(step, step) and math.isfinite(through)):
        return
    factor = (1.0 + through / along) / along
    for i in range(len(step)):
        a, b = factor * step[i] - bent[i] / along, step[i] / along
        for j in range(len(step)):
            hessian[i, j] += a * step[j] - b * bent[j]


@internal
def search(
    machine: Machine, work: Floats, scratch: Floats, g: float, tolerance: float, tally: Floats
) -> int:
    """Move POINT, where the margin is g, to a design point, and leave its unit GRADIENT."""
    u, normal, trial, previous = (
        scratch[POINT],
        scratch[GRADIENT],
        scratch[TRIAL],
        scratch[PREVIOUS],
    )
    step, bent, change = scratch[STEP], scratch[BENT], scratch[CHANGE]
    hessian = scratch[HESSIAN : HESSIAN + len(u)]
    if not math.isfinite(g):
        return UNDEFINED
    _reset(hessian)
    fresh, multiplier, previous_norm = True, 0.0, 1.0
    for iteration in range(200):
        if tally[EVALUATIONS] + 2 * len(u) > tally[ALLOWANCE]:
            break
        h = (0.03 if tally[ROUGH] else 3.0) * tolerance
        norm = gradient(machine, work, u, g, h, normal, tally)
        if machine.flags[STOP] or not math.isfinite(norm):
            return UNDEFINED
        if norm < 1e-300:
            return FLAT
        combine(normal, 1.0 / norm, normal, 0.0, normal)
        gap, radius, along = g / norm, math.sqrt(dot(u, u)), dot(u, normal)
        tally[FARTHEST] = max(tally[FARTHEST], radius)
        combine(trial, 1.0, u, -along, normal)
        sideways = math.sqrt(dot(trial, trial))
        if abs(gap) < tolerance and sideways < tolerance * max(1.0, radius):
            combine(u, 1.0, u, -gap, normal)
            return CONVERGED
        if radius > _FARTHEST_POINT:
            return OUT_OF_RANGE
        if iteration > 0 and abs(gap) < 0.3:  # farther off, the curvature is not the surface's
            combine(change, norm / previous_norm, normal, -1.0, previous)
            combine(change, multiplier, change, 1.0, step)
            _learn_curvature(hessian, step, change, bent)
            fresh = False
        assign(previous, normal)
        previous_norm = norm

        accepted = False
        for _ in range(2):
            for i in range(len(u)):
                step[i], bent[i] = dot(hessian[i], u), dot(hessian[i], normal)
            multiplier = (gap - dot(normal, step)) / dot(normal, bent)
            combine(step, -1.0, step, -multiplier, bent)
            penalty = 2.0 * max(abs(multiplier), radius)
            descent = dot(u, step) - penalty * abs(gap)
            merit = 0.5 * radius * radius + penalty * abs(gap)
            length = min(1.0, max(5.0, radius) / math.sqrt(dot(step, step)))
            for attempt in range(24):
                if tally[EVALUATIONS] + 2 > tally[ALLOWANCE]:
                    return UNSETTLED
                combine(trial, 1.0, u, length, step)
                goal = merit + 1e-4 * length * descent
                value = margin_at(machine, work, trial, tally)
                accepted = 0.5 * dot(trial, trial) + penalty * abs(value / norm) <= goal
                if not accepted and attempt < 3 and abs(value / norm) < 1.0 + radius:
                    # A good step along a curved surface leaves it: step back on, then judge.
                    combine(trial, 1.0, trial, (1.0 - length) * gap - value / norm, normal)
                    value = margin_at(machine, work, trial, tally)
                    accepted = 0.5 * dot(trial, trial) + penalty * abs(value / norm) <= goal
                if accepted or machine.flags[STOP]:
                    g = value
                    break
                length *= 0.5
            if accepted or fresh:
                break
            _reset(hessian)
            fresh = True
        if not accepted:
            # Rounding or a model's noise can end the descent just short of the tolerance.
            close = abs(gap) < 10.0 * tolerance and sideways < 30.0 * tolerance * max(1.0, radius)
            return CONVERGED if close and not tally[ROUGH] else STALLED
        combine(step, 1.0, trial, -1.0, u)
        assign(u, trial)
    return UNSETTLED
