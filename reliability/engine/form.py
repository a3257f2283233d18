"""FORM, compiled whole: the search, its restarts, and probes for a nearer failure."""

import math

from distributions.compiled.jit import BLOCK, Floats, Matrices, Matrix, internal
from reliability.engine.corners import search_corner
from reliability.engine.machine import STOP, Machine, entry_point, to_values
from reliability.engine.search import (
    ALLOWANCE,
    BEND,
    BEST,
    BEST_GRADIENT,
    CONTRADICTED,
    CONVERGED,
    EVALUATIONS,
    GRADIENT,
    LOWEST_G,
    POINT,
    ROUGH,
    STALLED,
    UNDEFINED,
    UNSETTLED,
    assign,
    combine,
    dot,
    margin_at,
    run_block,
    search,
)

# Degrees of care: one search; with restarts; and with probes too.
SEARCH, RESTART, PROBE = range(3)

# A record: the search's tally, these, then u, the unit normal, α and x at the design point.
OUTCOME, BETA, OTHER_BETA, ON_KINK, HEADER = range(7, 12)

# A difference that straddles a kink blends its two slopes, so a search can converge there.
_KINKED = 0.05
# The steps after which a rough search is taken to have met a kink.
_PATIENCE = 10


@internal
def _place_probe(point: Floats, best: Floats, radius: float, probe: int) -> None:
    """Probes lie a little beyond β along the axes and opposite the design point, and just
    inside β around it and on the way to it."""
    size = len(best)
    axis, side = (probe // 2) % size, 1.0 - 2.0 * (probe % 2)
    if probe >= 4 * size:
        share = (-1.0 - 0.3 / radius, 0.3, 0.6, 0.9)[probe - 4 * size]
        combine(point, share, best, 0.0, best)
    elif probe < 2 * size:
        combine(point, 0.0, best, 0.0, best)
        if side * best[axis] < 0.8 * radius:
            point[axis] = side * (radius + 0.3)
    else:
        assign(point, best)
        point[axis] += 0.35 * side * radius
        combine(point, 0.998 * radius / math.sqrt(dot(point, point)), point, 0.0, point)


@internal
def _probe(
    machine: Machine, work: Floats, scratch: Floats, safe: bool, first: int, tally: Floats
) -> int:
    """The first probe from `first` on that is not on the origin's side, left in POINT; or −1."""
    point, best = scratch[POINT], scratch[BEST]
    radius = math.sqrt(dot(best, best))
    probes = 4 * len(best) + 4
    for start in range(first, probes, BLOCK):
        count = min(BLOCK, probes - start)
        for i in range(count):
            _place_probe(point, best, radius, start + i)
            for j in range(len(best)):
                work[j, i] = point[j]
        margins = work[run_block(machine, work, count, tally)]
        for i in range(count):
            if (margins[i] > 0.0) != safe:
                _place_probe(point, best, radius, start + i)
                return start + i
    return -1


@internal
def _settle(
    machine: Machine,
    work: Floats,
    scratch: Floats,
    g: float,
    safe: bool,
    tolerance: float,
    record: Floats,
) -> int:
    """A search that goes on along a kink where it stalls."""
    allowance = record[ALLOWANCE]
    if record[ROUGH]:
        record[ALLOWANCE] = record[EVALUATIONS] + _PATIENCE * (len(scratch[POINT]) + 3)
    outcome = search(machine, work, scratch, g, tolerance, record)
    record[ALLOWANCE] = allowance
    stuck = outcome in (STALLED, UNSETTLED)
    if stuck and search_corner(machine, work, scratch, safe, tolerance, record):
        outcome, record[BEND] = CONVERGED, 1.0
    return outcome


@internal
def _keep(scratch: Floats) -> float:
    assign(scratch[BEST], scratch[POINT])
    assign(scratch[BEST_GRADIENT], scratch[GRADIENT])
    return math.sqrt(dot(scratch[BEST], scratch[BEST]))


@internal
def _look_for_nearer(
    machine: Machine, work: Floats, scratch: Floats, safe: bool, tolerance: float, record: Floats
) -> int:
    point, best = scratch[POINT], scratch[BEST]
    radius = math.sqrt(dot(best, best))
    probe = -1
    for _ in range(8):
        probe = _probe(machine, work, scratch, safe, probe + 1, record) if radius > 0.05 else -1
        if probe < 0:
            break
        distance = math.sqrt(dot(point, point))
        if distance > radius:
            combine(scratch[GRADIENT], 0.998 * radius / distance, point, 0.0, point)
            if (margin_at(machine, work, scratch[GRADIENT], record) > 0.0) != safe:
                distance = 0.998 * radius
                assign(point, scratch[GRADIENT])
        g = margin_at(machine, work, point, record)
        found = _settle(machine, work, scratch, g, safe, tolerance, record) == CONVERGED
        reached = math.sqrt(dot(point, point)) if found else math.inf
        if distance < radius and reached > 0.999 * radius:
            record[OTHER_BETA] = distance
            return CONTRADICTED
        if not found or dot(point, best) < 0.999 * radius * reached or reached < 0.999 * radius:
            record[OTHER_BETA] = min(
                record[OTHER_BETA], max(radius, reached if found else distance)
            )
        if reached < 0.9999 * radius:
            radius, probe, record[ON_KINK] = _keep(scratch), -1, record[BEND] > _KINKED
    return CONVERGED


@internal
def _scan_axes(machine: Machine, work: Floats, point: Floats, safe: bool, record: Floats) -> bool:
    """Leave POINT where g first changes sign along an axis.

    A search can follow g down to a limit above 0, as with two lognormals that shrink together.
    """
    size = len(point)
    for step in range(9):
        radius = 1.5 ** (step + 1)
        for probe in range(2 * size):
            if record[EVALUATIONS] + 12 > record[ALLOWANCE] or machine.flags[STOP]:
                return False
            axis, side = probe // 2, 1.0 - 2.0 * (probe % 2)
            for j in range(size):
                point[j] = 0.0
            inside, outside = 0.0, radius
            point[axis] = side * outside
            g = margin_at(machine, work, point, record)
            if math.isfinite(g) and (g > 0.0) != safe:
                for _ in range(10):
                    point[axis] = 0.5 * side * (inside + outside)
                    if (margin_at(machine, work, point, record) > 0.0) == safe:
                        inside = abs(point[axis])
                    else:
                        outside = abs(point[axis])
                return True
    return False


@internal
def _report(machine: Machine, work: Floats, scratch: Floats, record: Floats) -> None:
    best, normal = scratch[BEST], scratch[BEST_GRADIENT]
    size = len(best)
    alpha = record[HEADER + 2 * size : HEADER + 3 * size]
    for j in range(size):
        record[HEADER + j] = work[j, 0] = best[j]
        record[HEADER + size + j] = alpha[j] = normal[j]
    # α is the gradient in the correlated scores, which does not depend on the variables' order.
    for j in range(len(machine.cholesky) - 1, -1, -1):
        for k in range(j + 1, size):
            alpha[j] -= machine.cholesky[k, j] * alpha[k]
        alpha[j] /= machine.cholesky[j, j]
    combine(alpha, 1.0 / math.sqrt(dot(alpha, alpha)), alpha, 0.0, alpha)
    to_values(machine, work, 1)
    for j in range(size):
        record[HEADER + 3 * size + j] = work[j, 0]


@internal
def _solve(
    machine: Machine, work: Floats, scratch: Floats, tolerance: float, care: int, record: Floats
) -> None:
    """One design point, from the start in POINT."""
    point = scratch[POINT]
    record[LOWEST_G] = record[OTHER_BETA] = math.inf
    first_g = g = margin_at(machine, work, point, record)
    if care > SEARCH and dot(point, point) > 0.0:
        combine(scratch[BEST], 0.0, point, 0.0, point)
        first_g = margin_at(machine, work, scratch[BEST], record)
    if care == PROBE or record[ROUGH]:
        safe = first_g > 0.0 or care == SEARCH
        outcome = _settle(machine, work, scratch, g, safe, tolerance, record)
    else:
        outcome = search(machine, work, scratch, g, tolerance, record)
    for attempt in range(5 if care > SEARCH and math.isfinite(first_g) else 0):
        if outcome == CONVERGED or machine.flags[STOP] or record[EVALUATIONS] >= record[ALLOWANCE]:
            break
        if attempt != 1 or not _scan_axes(machine, work, point, first_g > 0.0, record):
            for j in range(len(point)):  # fixed, but in line with no axis or diagonal
                point[j] = (0.3 + 0.7 * attempt) * math.sin(1.0 + 2.4 * j + 3.7 * attempt * (j + 1))
        g = margin_at(machine, work, point, record)
        if search(machine, work, scratch, g, tolerance, record) == CONVERGED:
            outcome = CONVERGED
    if outcome == CONVERGED:
        _keep(scratch)
        if care == PROBE:
            record[ON_KINK] = record[BEND] > _KINKED
            outcome = _look_for_nearer(machine, work, scratch, first_g > 0.0, tolerance, record)
        beta = -dot(scratch[BEST], scratch[BEST_GRADIENT])
        wrong_side = abs(beta) > 1e-3 and (beta > 0.0) != (first_g > 0.0)
        if care > SEARCH and outcome == CONVERGED and wrong_side:
            outcome = CONTRADICTED  # the far side of a region that begins nearer
        record[BETA] = math.copysign(math.sqrt(dot(scratch[BEST], scratch[BEST])), beta)
        _report(machine, work, scratch, record)
    record[OUTCOME] = UNDEFINED if machine.flags[STOP] else outcome


@entry_point
def solve_cases(
    machine: Machine,
    marginals: Matrices,
    choleskys: Matrices,
    constants: Matrix,
    starts: Matrix,
    work: Matrix,
    scratch: Matrix,
    tolerance: float,
    care: int,
    records: Matrix,
) -> None:
    """Fill a record for each case; it starts as zeros and its ALLOWANCE of evaluations.

    An input with one entry serves all cases.
    """
    for case in range(len(records)):
        own = Machine(
            marginals[case % len(marginals)],
            machine.pool,
            choleskys[case % len(choleskys)],
            machine.copula,
            machine.interpreter,
            machine.kernels,
            machine.slots,
            constants[case % len(constants)],
            machine.cuts,
            machine.flipped,
            machine.flags,
            machine.links,
            machine.link_modes,
            machine.addresses,
        )
        assign(scratch[POINT], starts[case % len(starts)])
        _solve(own, work, scratch, tolerance, care, records[case])
        if machine.flags[STOP]:
            return
