"""Calling the compiled search for a design point, and reading its records."""

from typing import NamedTuple

import numpy as np

from distributions.compiled.jit import Floats, Integers
from reliability.engine import search
from reliability.engine.corners import PLANES
from reliability.engine.evaluator import Evaluator
from reliability.engine.form import BETA, HEADER, OUTCOME, solve_cases

# Of the distance to the design point. The error in β is about its square.
TOLERANCE, _ROUGH_TOLERANCE = 2e-5, 2e-2


class Cases(NamedTuple):
    """What differs from one search to the next. A shorter array repeats from its start."""

    marginals: Floats
    choleskys: Floats
    constants: Floats

    @classmethod
    def of(cls, evaluator: Evaluator) -> "Cases":
        machine = evaluator.machine
        return cls(machine.marginals[None], machine.cholesky[None], machine.constants[None])

    def taken(self, places: Integers | list[int]) -> "Cases":
        return Cases(*(x.take(places, axis=0, mode="wrap") for x in self))

    def evaluator(self, like: Evaluator, place: int) -> Evaluator:
        twin, (marginals, cholesky, constants) = like.fork(), (x[place % len(x)] for x in self)
        twin.machine = twin.machine._replace(
            marginals=marginals, cholesky=cholesky, constants=constants
        )
        return twin


def searches(
    evaluator: Evaluator,
    count: int,
    cases: Cases,
    starts: Floats,
    care: int,
    allowance: float,
    tolerance: float | None,
) -> Floats:
    """A record for each search. With no `tolerance` a search is rough: β is good to about 0.01."""
    size = evaluator.size
    records = np.zeros((count, HEADER + 4 * size))
    records[:, search.ALLOWANCE], records[:, search.ROUGH] = allowance, tolerance is None
    scratch = np.zeros((search.HESSIAN + max(size, PLANES), size))
    how = scratch, tolerance or _ROUGH_TOLERANCE, care, records
    solve_cases(evaluator.machine, *cases, starts, evaluator.work, *how)
    evaluator.account(records[0, 0] if count == 1 else records[:, search.EVALUATIONS].sum())
    return records


def standard_point(record: Floats) -> Floats:
    """That of a record, or of each record along the last axis."""
    return record[..., HEADER : HEADER + (record.shape[-1] - HEADER) // 4]


def betas_of(records: Floats) -> Floats:
    """Infinite where a search gave none."""
    return np.where(records[..., OUTCOME] == search.CONVERGED, records[..., BETA], np.inf)
