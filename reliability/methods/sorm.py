"""The second-order reliability method."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from distributions.marginal import Floats, normal_pdf, special
from reliability.engine.evaluator import Evaluator
from reliability.engine.form import HEADER
from reliability.jobs.job import SLOW_BUDGET, Job
from reliability.jobs.options import NO_OPTIONS, Checkpoint
from reliability.jobs.python_runs import with_python_runs
from reliability.methods.driver import solve
from reliability.methods.form import first_order_result, run_searches
from reliability.methods.rough_output import difference_step, roughness_along
from reliability.methods.searches import standard_point
from reliability.methods.systems import linearised_system
from reliability.problem import Problem
from reliability.result import Result, beta_of, pf_of
from reliability.shared_help import explained

FORMULAS = ("tvedt", "hohenbichler", "breitung")
_WIDEST = 1.5


def principal_curvatures(
    evaluator: Evaluator, u: Floats, normal: Floats, step: float
) -> np.ndarray:
    """Positive where the surface bends into the failure region, making it smaller."""
    tangents = np.linalg.svd(normal[None])[2][1:].T
    first, second = np.triu_indices(len(u) - 1)
    directions = np.column_stack([tangents[:, first] + tangents[:, second], normal]) * 0.5 * step
    margins = evaluator(np.column_stack([u[:, None] + directions, u[:, None] - directions, u]))
    ahead, behind = np.split(margins[:-1], 2)
    with np.errstate(all="ignore"):
        bends = (ahead + behind - 2.0 * margins[-1])[:-1] / step / (ahead[-1] - behind[-1])
    sums = np.zeros((len(u) - 1, len(u) - 1))
    sums[first, second] = sums[second, first] = bends
    diagonal = np.diag(sums)
    hessian = 2.0 * sums - 0.5 * np.add.outer(diagonal, diagonal)
    return (
        np.linalg.eigvalsh(hessian) if np.isfinite(hessian).all() else np.full(len(u) - 1, np.nan)
    )


def second_order_probabilities(beta: float, curvatures: Floats) -> dict[str, float | None]:
    """The probability beyond a surface at β ≥ 0 by each formula; None where it is not valid."""

    def product(level: complex) -> complex:
        factors = 1.0 + level * curvatures + 0j
        return complex(np.prod(factors**-0.5)) if (factors.real > 0.0).all() else complex(math.nan)

    tail = pf_of(beta)
    mills = math.sqrt(2.0 / math.pi) / special().erfcx(beta / math.sqrt(2.0))
    gap, plain = beta * tail - normal_pdf(beta), product(beta).real
    found = {
        "breitung": tail * plain,
        "hohenbichler": tail * product(mills).real,
        "tvedt": tail * plain
        + gap * (plain - product(beta + 1.0).real)
        + (beta + 1.0) * gap * (plain - product(beta + 1j).real),
    }
    return {name: float(p) if 0.0 < p < 1.0 else None for name, p in found.items()}


def _step_in_python(evaluator: Evaluator, u: Floats, normal: Floats) -> float | None:
    """A step over which rough output moves β by about 0.005, or at worst by 0.05."""
    roughness = evaluator.roughness or roughness_along(evaluator, u, normal)
    error = (len(u) - 1) * roughness  # in β, with a step of 1
    if error > 0.05 * _WIDEST**2:
        return None
    usual = min(1.0, max(0.05, 10.0 * difference_step(evaluator)))
    return min(_WIDEST, max(usual, math.sqrt(error / 0.005)))


def _solve(job: Job, formula: str | None) -> Result:
    evaluator, size = job.evaluator, job.size
    record = run_searches(evaluator)[0]
    first = first_order_result(job, record)
    if first.beta is None:
        return first
    if evaluator.slow and 2 * size * size > SLOW_BUDGET:
        return job.failure(
            "SORM needs too many calls of the limit state for so many variables: use the method "
            "form",
            seed=None,
        )
    u, normal = standard_point(record), record[HEADER + size : HEADER + 2 * size]
    # With β < 0 the formulas give the probability of the safe side.
    side = -1.0 if first.beta < 0.0 else 1.0
    step = _step_in_python(evaluator, u, normal) if evaluator.slow else 4e-3
    if step is None:
        reason = (
            "g is rounded too coarsely, or is too noisy, to give the curvatures for SORM: use the "
            "method form or auto"
        )
        return job.failure(reason, details=first.details, seed=None)
    curvatures = principal_curvatures(evaluator, u, normal, step)
    distance = abs(first.beta)
    beyond = second_order_probabilities(distance, side * curvatures)
    details = {name: p if p is None or side > 0.0 else 1.0 - p for name, p in beyond.items()}
    common: dict[str, Any] = {
        "evaluations": evaluator.evaluations,
        "undefined": evaluator.undefined,
    }
    first = replace(
        first,
        details={
            **first.details,
            **details,
            "form_beta": first.beta,
            "curvatures": tuple(curvatures),
        },
        **common,
    )
    valid = {name: p for name in FORMULAS if (p := beyond[name]) is not None}
    chosen = formula or next(iter(valid), "")
    if chosen not in valid:
        reason = f"{formula or 'no SORM formula'} is {'not ' * bool(formula)}valid here"
        why = "the failure surface is too sharply curved, or pf is too small to compute"
        return job.failure(
            f"{reason}: {why}; use the method auto", details=first.details, seed=None
        )
    doubts = [f"{name}'s formula is not valid here" for name in FORMULAS if name not in valid]
    if max(valid.values()) > 1.25 * min(valid.values()):
        doubts.append(
            "the SORM formulas differ by over 25 %, so pf is not reliable: use the method auto"
        )
    wide = side * principal_curvatures(evaluator, u, normal, _WIDEST)
    coarse = second_order_probabilities(distance, wide)[chosen]
    if coarse is None or not 0.8 < coarse / valid[chosen] < 1.25:
        doubts.append(
            "the failure surface is not close to a parabola at the design point, as SORM assumes: "
            "use the method auto"
        )
    return replace(
        first,
        pf=details[chosen],
        beta=side * (beta_of(valid[chosen]) or 0.0),
        evaluations=evaluator.evaluations,
        notes=(f"pf is by {chosen.title()}'s formula", *job.notes),
    ).with_warnings(*doubts)


@explained
@with_python_runs
def sorm(
    problem: Problem,
    *,
    formula: str | None = None,
    client: Any = None,
    checkpoint: Checkpoint | None = None,
) -> Result:
    """SORM: correct FORM for the curvature at its design point.

    `details` has the curvatures, and the pf of all three formulas (None where not valid).

    Args:
        formula: "tvedt", "hohenbichler" or "breitung". By default, the first of these that is
            valid.

    Returns:
        A `Result`.

    Example:
        >>> R, S = kokoh.Normal(mean=175, std=20), kokoh.Normal(mean=100, std=15)
        >>> problem = kokoh.Problem("R - S", {"R": R, "S": S})
        >>> round(kokoh.sorm(problem).beta, 1)
        3.0
    """
    if formula is not None and formula not in FORMULAS:
        raise ValueError(f"formula must be one of {', '.join(FORMULAS)}, not {formula!r}")
    return solve(
        problem,
        NO_OPTIONS,
        "sorm",
        lambda job: _solve(job, formula),
        lambda modes: linearised_system(Job(problem, NO_OPTIONS, "sorm"), modes),
    )
