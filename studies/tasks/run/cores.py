"""When the command spreads the cases of a study over the cores, and what comes back from there."""

import time
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, NamedTuple

from limitstates.components.screening import KERNELS
from reliability import ComponentProblem, Problem, Result
from reliability.compiler.kernels import at_one_point
from reliability.components import Checked
from reliability.jobs.processes import CAN_FORK, in_processes
from reliability.jobs.workers import available_cores

# Loading a kernel from the cache never takes this many seconds.
_COMPILED = 0.5


class Cores(NamedTuple):
    """How many processes may run, and whether they also work out each case's sizing."""

    processes: int = 1
    with_sizing: bool = False


# A script keeps to one process, since a fork is not safe in every program that might call it.
ONE = Cores()
ALLOWED = ContextVar("cores", default=ONE)


@contextmanager
def using_cores(count: int | None, with_sizing: bool) -> Iterator[None]:
    token = ALLOWED.set(Cores((count or available_cores()) if CAN_FORK else 1, with_sizing))
    kernels = KERNELS.set({})
    try:
        yield
    finally:
        ALLOWED.reset(token)
        KERNELS.reset(kernels)


def compile_modes(problem: Problem) -> None:
    """Load the kernels. If one is not in the cache, other processes put the rest there."""
    names, cores = list(problem.limit_states), ALLOWED.get().processes

    def load(place: int) -> None:
        problem.mode(names[place]).model()

    while cores > 1 and len(names) > 2:
        start = time.process_time()
        load(0)
        del names[0]
        if time.process_time() - start > _COMPILED:
            list(in_processes(load, len(names), cores))
            return


def screen_checks(problem: Problem) -> None:
    """Let the design checks of the command use the kernels of these modes."""
    if ALLOWED.get() is ONE:
        return
    kernels = dict(KERNELS.get())
    for name, state in problem.limit_states.items():
        if state._by_situation and len(state._by_situation.loads) > 1:
            twin, address = state._to_compile, problem.mode(name).model().kernels[0]
            kernels |= {twin: at_one_point(int(address), len(twin.arguments))} if address else {}
    KERNELS.set(kernels)


def are_worth_spreading(
    problems: Sequence[Problem], methods: Sequence[str], options: Mapping[str, Any]
) -> bool:
    """Long sampling fills the cores itself, and a model in Python may not bear a fork."""
    long = "mc" in methods or any(options.get(x) for x in ("samples", "cov", "client"))
    if long or ALLOWED.get().processes < 2 or len(problems) < 2:
        return False
    return not (problems[0].model().obstacles or problems[0].copulas)


def worked_out(problem: Problem, results: Iterable[Result], in_brief: bool) -> Checked | None:
    """What the output will ask of a component, beside these results of the whole problem."""
    if not isinstance(problem, ComponentProblem):
        return None
    betas: list[float | None] = []
    if ALLOWED.get().with_sizing:
        sizes = problem.case.inputs_of(problem.sizing())
        if sizes and problem.case.changed(sizes) is problem.case:
            betas = [x.beta for x in results if x.method == "form"]
        if not (betas or in_brief):
            betas = [problem.sized_beta]
    return problem._checked(*betas[:1])


def take_over(problem: Problem, found: Checked | None) -> None:
    if found and isinstance(problem, ComponentProblem):
        problem._take_over(found)
