"""Many cases of one mode, stacked as arrays so that FORM solves them inside compiled code."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from distributions.marginal import Floats
from reliability.engine.evaluator import Evaluator
from reliability.jobs.job import Job
from reliability.jobs.options import Options
from reliability.methods.form import require_continuous, run_searches
from reliability.methods.searches import Cases
from reliability.problem import Problem

_CASES_A_TASK = 1024


def _solve(evaluator: Evaluator, marginals: Floats, choleskys: Floats, constants: Floats) -> Floats:
    return run_searches(evaluator, len(marginals), cases=Cases(marginals, choleskys, constants))


@dataclass(frozen=True)
class CaseArrays:
    """The marginals, Cholesky factors and constants of each case of `problem`."""

    problem: Problem
    marginals: Floats
    choleskys: Floats
    constants: Floats

    @classmethod
    def repeat(cls, problem: Problem, count: int) -> "CaseArrays":
        model = problem.model()
        own = (model.marginals, model.cholesky, model.constants)
        return cls(problem, *(np.repeat(array[None], count, axis=0) for array in own))

    @classmethod
    def from_columns(
        cls,
        problem: Problem,
        columns: Mapping[str, Floats],
        count: int,
        marginals: Mapping[str, Floats] | None = None,
    ) -> "CaseArrays | None":
        """The arrays of `with_values` for each row, or None if a row needs building in full.

        `marginals` gives the compiled rows of variables that do not follow `with_value`.
        """
        cases, model = cls.repeat(problem, count), problem.model()
        own = marginals or {}
        correlated = {name for entry in problem.correlations for name in entry[:2]}
        if any(name in columns for x in problem.variables.values() for name in x.parents):
            return None
        for name, values in columns.items():
            if name in model.fixed:
                cases.constants[:, list(model.fixed).index(name)] = values
            elif name in model.names:
                variable, row = problem.variables[name], model.names.index(name)
                rows = own[name].copy() if name in own else variable.rows_for(values)
                # Nataf's conversion stands as long as each shape does.
                if rows is None or (name in correlated and (rows[:, 3] != rows[0, 3]).any()):
                    return None
                if name in correlated and rows[0, 3] != variable.compiled_form[0][3]:
                    return None
                # A table keeps its place in the pool.
                rows[:, 3] += model.marginals[row, 3] - variable.compiled_form[0][3]
                cases.marginals[:, row] = rows
        return cases

    @classmethod
    def from_problems(cls, problems: Sequence[Problem]) -> "CaseArrays | None":
        """Stack problems that differ only in their numbers; None if they differ in more.

        A model in Python gains nothing by it, and its cases must run one by one to share a cluster.
        """
        models = [problem.model() for problem in problems]
        first = models[0]
        for model in models:
            same = (model.names, model.discrete) == (
                first.names,
                first.discrete,
            ) and model.cholesky.shape == first.cholesky.shape
            pairs = (
                (model.addresses, first.addresses),
                (model.slots, first.slots),
                (model.pool, first.pool),
                (model.links, first.links),
                (model.link_modes, first.link_modes),
            )
            if model.obstacles or not (
                same and all(a is b or np.array_equal(a, b) for a, b in pairs)
            ):
                return None
        stacked = ((x.marginals, x.cholesky, x.constants) for x in models)
        return cls(problems[0], *map(np.array, zip(*stacked, strict=True)))

    def solve(self, threads: int | None = None, client: Any = None) -> Floats:
        """A FORM record for each case."""
        require_continuous(self.problem)
        job = Job(self.problem, Options.checked(seed=0, threads=threads, client=client), "form")
        count = len(self.marginals)
        step = min(_CASES_A_TASK, max(64, -(-count // 4)))
        arrays = (self.marginals, self.choleskys, self.constants)
        tasks = [[x[first : first + step] for x in arrays] for first in range(0, count, step)]
        return np.concatenate(job.map(_solve, tasks, brief=count <= 64))
