"""Joins a component's small functions into one plain function of its inputs.

An argument names either an input or a step, which is another such function. So each quantity
(the effective depth, say) is written once, and a mode depends on just the inputs that it needs.
"""

import functools
import inspect
import itertools
import types
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from limitstates.core.contract import CHOSEN, EVERY, BySituation, LimitState
from limitstates.core.step import Step, plain

# A step, or a plain function that serves as one.
Function = Callable[..., Any]
SITUATION = "situation"
_TURN = "place_of_situation"


@dataclass(frozen=True)
class Situations:
    """The values that the argument `situation` takes in turn. The greatest demand counts.

    Written out one after another they leave the samples to SIMD. Steps that have loops of their
    own gain nothing by that, and compile sooner if they are `looped`. `factors_on` names the loads
    that each of the first numbers in a situation multiplies, and `intensities` their scatter.
    """

    values: tuple[tuple[float, ...], ...]
    looped: bool = False
    factors_on: tuple[tuple[str, ...], ...] = ()
    intensities: tuple[str, ...] = ()

    @property
    def loads(self) -> tuple[tuple[tuple[str, ...], ...], ...]:
        """As `BySituation` has them."""
        loads = [(*x, *self.intensities[k : k + 1]) for k, x in enumerate(self.factors_on)]
        return tuple(tuple(itertools.compress(loads, situation)) for situation in self.values)

    def that_differ(self, inputs: Mapping[str, float]) -> Sequence[tuple[float, ...]]:
        """Without those that differ from an earlier one only in a factor on loads of zero."""
        idle = [k for k, names in enumerate(self.factors_on) if not any(map(inputs.get, names))]
        return _without_twins(self.values, tuple(idle))


@functools.cache
def _without_twins(
    situations: tuple[tuple[float, ...], ...], idle: tuple[int, ...]
) -> tuple[tuple[float, ...], ...]:
    first: dict[tuple[float, ...], tuple[float, ...]] = {}
    for situation in situations:
        first.setdefault(tuple(x for k, x in enumerate(situation) if k not in idle), situation)
    return tuple(first.values())


def by_name(*functions: Function) -> dict[str, Function]:
    """Steps, each under its function's name."""
    return {function.__name__: function for function in functions}


def arguments_of(step: Function) -> tuple[str, ...]:
    code = inspect.unwrap(step).__code__
    return code.co_varnames[: code.co_argcount]


@functools.cache
def renamed(function: Function, /, **names: str) -> Function:
    """The same step, with some arguments bound to other inputs or steps.

    It is made once, since cases share a mode only if they have the very same steps.
    """
    own = plain(function)
    code = own.__code__.replace(
        co_varnames=tuple(names.get(x, x) for x in own.__code__.co_varnames)
    )
    twin = types.FunctionType(code, own.__globals__, own.__name__, closure=own.__closure__)
    twin.__annotations__ = {names.get(x, x): kind for x, kind in own.__annotations__.items()}
    twin.__doc__ = own.__doc__
    if isinstance(function, Step):
        return Step(twin, function.label, function.searches)
    return twin


def _itself(value: float) -> float:
    return value


def same_as(name: str) -> Function:
    """A step that gives an input or another step a second name."""
    return renamed(_itself, value=name)


def without(state: LimitState, constants: Mapping[str, float]) -> LimitState:
    """The function over its other arguments, for use in Python."""
    names = tuple(name for name in state.arguments if name not in constants)
    own = {name: constants[name] for name in state.arguments if name in constants}

    def fixed(*values: float) -> float:
        return state.py_func(**dict(zip(names, values, strict=True)), **own)

    kind = inspect.Parameter.POSITIONAL_ONLY
    vars(fixed)["__signature__"] = inspect.Signature([inspect.Parameter(x, kind) for x in names])
    return LimitState(fixed, name=state.name)


@functools.cache
def remembering(step: Function) -> Function:
    """The step with its latest results kept. It is for Python, and cannot be compiled."""
    return functools.lru_cache(maxsize=256)(step)


def _greater(worst: float, demand: float) -> float:
    return demand if demand > worst or demand != demand else worst


def _in_turn(lines: list[str], situations: Situations, choosing: bool) -> list[str]:
    def counts(place: int | str) -> str:
        return f"{CHOSEN} == {EVERY} or {CHOSEN} == {place}" if choosing else "True"

    if situations.looped:
        turns = [f"for {_TURN} in range(len(situations)):", f"    if {counts(_TURN)}:"]
        body = [f"{SITUATION} = situations[{_TURN}]", *lines, "worst = greater(worst, demand)"]
        turns += [f"        {x}" for x in body]
    else:
        turns = []
        for place in range(len(situations.values)):
            turns += [f"{SITUATION} = situations[{place}]", *lines]
            turns += [f"worst = greater(worst, demand) if {counts(place)} else worst"]
    return ["worst = -1e300", *turns, "demand = worst"]


def compose(
    name: str,
    result: str,
    steps: Mapping[str, Function],
    *needs: str,
    situations: Situations | None = None,
    record: type | None = None,
    choosing: bool = False,
) -> LimitState:
    """A function that works out the quantities in `needs`, then returns the expression `result`.

    `result` may build a `record`, by the name of that NamedTuple. With `choosing`, the function has
    the argument `CHOSEN` too.
    """
    inputs: list[str] = []
    lines: dict[str, str] = {}
    varying = {SITUATION} if situations else set()

    def visit(quantity: str) -> None:
        if quantity in lines or quantity in inputs or quantity in varying:
            return
        if quantity not in steps:
            inputs.append(quantity)
            return
        arguments = arguments_of(steps[quantity])
        for argument in arguments:
            visit(argument)
        lines[quantity] = f"{quantity} = _{quantity}({', '.join(arguments)})"
        varying.update([quantity] if varying.intersection(arguments) else [])

    for quantity in needs:
        visit(quantity)
    body = [line for quantity, line in lines.items() if quantity not in varying]
    if situations and "demand" in varying:
        body += _in_turn([lines[x] for x in lines if x in varying], situations, choosing)
    inputs += [CHOSEN] * choosing
    # Every name in this source comes from a component's own code, never from a study file.
    source = "\n    ".join([f"def {name}({', '.join(inputs)}):", *body, f"return {result}"])
    namespace: dict[str, Any] = {f"_{quantity}": steps[quantity] for quantity in lines}
    namespace |= {"__name__": __name__, "greater": _greater}
    namespace |= {"situations": situations.values} if situations else {}
    namespace |= {record.__name__: record} if record else {}
    exec(compile(source, f"<mode {name}>", "exec"), namespace)
    return LimitState(namespace.pop(name), name=name, defaults={CHOSEN: EVERY} if choosing else {})


def margin_of(
    name: str,
    result: str,
    steps: Mapping[str, Function],
    *needs: str,
    situations: Situations | None,
) -> LimitState:
    """As `compose`, for a limit state whose situations the solvers may take one at a time."""
    state = compose(name, result, steps, *needs, situations=situations)
    if situations:
        twin = compose(name, result, steps, *needs, situations=situations, choosing=True)
        state._by_situation = BySituation(twin, situations.loads)
    return state
