"""The design point on a ridge of g, where a search by slopes stops short of it."""

import numpy as np
from numpy.typing import NDArray

from distributions.compiled.jit import Floats
from reliability.engine import search
from reliability.engine.evaluator import Evaluator
from reliability.engine.form import BETA, HEADER, ON_KINK, OTHER_BETA, OUTCOME

_RAYS, _BEST, _ROUNDS, _STEPS = 128, 12, 50, 16


def stopped_short(records: Floats) -> NDArray[np.bool_]:
    """Whether a probe failed just inside the point that each search found."""
    beta = records[:, BETA]
    beside = (beta > 0.0) & (records[:, OTHER_BETA] > 0.99 * beta) & (records[:, OTHER_BETA] < beta)
    is_defined = records[:, search.UNDEFINED_COUNT] == 0
    return (records[:, OUTCOME] == search.CONTRADICTED) & beside & is_defined


def _distance(evaluator: Evaluator, ray: Floats, farthest: float) -> float:
    """Along a ray, the distance to failure. It is `farthest` if the ray is safe that far."""
    safe, failed = 0.0, farthest
    for _ in range(4):
        radii = np.linspace(safe, failed, _STEPS + 1)
        first = np.argmax(np.append(evaluator(np.outer(ray, radii[1:-1])) <= 0.0, True))
        safe, failed = radii[first], radii[first + 1]
    return failed


def follow(evaluator: Evaluator, record: Floats) -> None:
    """Move the record to the nearest failure, by an ever narrower fan of rays.

    The record stays as it is unless that failure is at least as near as the probe.
    """
    size, draw, undefined = evaluator.size, np.random.default_rng(0), evaluator.undefined
    centre = nearest = record[HEADER : HEADER + size] / record[BETA]
    beta = record[BETA]
    for spread in np.geomspace(0.3, 0.002, _ROUNDS):
        rays = centre[:, None] + spread * draw.normal(size=(size, _RAYS))
        rays /= np.linalg.norm(rays, axis=0)
        order = np.argsort(margins := evaluator(beta * rays))
        if margins[order[0]] <= 0.0:
            nearest = rays[:, order[0]]
            beta = _distance(evaluator, nearest, beta)
        centre = rays[:, order[:_BEST]].mean(axis=1)
    if beta > record[OTHER_BETA] or evaluator.undefined > undefined:
        return
    cholesky = evaluator.machine.cholesky
    alpha = np.linalg.solve(cholesky.T, -nearest) if len(cholesky) else -nearest
    values = evaluator.values(beta * nearest[:, None])[:, 0]
    record[HEADER:] = np.concatenate(
        [beta * nearest, -nearest, alpha / np.linalg.norm(alpha), values]
    )
    record[[OUTCOME, BETA, OTHER_BETA, ON_KINK]] = search.CONVERGED, beta, np.inf, 1.0
