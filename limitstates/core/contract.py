"""The limit-state contract: a scalar function of named variables that fails where g ≤ 0."""

import functools
import inspect
import pickle
from collections.abc import Callable, Mapping, Sequence
from types import FunctionType
from typing import Any, NamedTuple

import numpy as np

CHOSEN = "_chosen_situation"
EVERY = -1.0


class BySituation(NamedTuple):
    """A mode that is the worst of several situations, with one more argument, `CHOSEN`.

    That argument picks one situation by its place, or `EVERY` one. `loads` has the variable loads
    that act in each situation, each as the names of the inputs that may carry its scatter.
    """

    state: "LimitState"
    loads: Sequence[Sequence[tuple[str, ...]]]


class LimitState:
    """A function g of named variables. Failure is g ≤ 0.

    `Problem` makes one from any function or expression. Make your own to rename the arguments.

    Args:
        function: Takes numbers in N, mm, MPa and radians, and returns the margin.
        name: The name in messages. By default, that of the function.
        arguments: The variable for each parameter of the function. By default, the parameters'
            names.
        defaults: Values for the arguments that a problem may leave out.
        text: The expression that the function computes, if there is one.

    Example:
        >>> kokoh.LimitState(lambda a, b: a - b, arguments=["R", "S"]).arguments
        ('R', 'S')
    """

    _by_situation: BySituation | None = None

    def __init__(
        self,
        function: Callable[..., Any],
        *,
        name: str | None = None,
        arguments: Sequence[str] | None = None,
        defaults: Mapping[str, float] | None = None,
        text: str | None = None,
    ) -> None:
        if not callable(function):
            raise TypeError(f"a limit state must be a function or an expression, not {function!r}")
        parameters = inspect.signature(function).parameters.values()
        if any(p.kind in (p.VAR_POSITIONAL, p.VAR_KEYWORD) for p in parameters):
            raise TypeError(
                "a limit state cannot take *args or **kwargs, because variables are matched by "
                "name. Give the function one named argument for each variable"
            )
        functools.update_wrapper(self, function, updated=())
        self.py_func = function
        own_name = getattr(function, "__name__", "")
        self.name: str = name or (own_name if own_name.isidentifier() else "g")
        self.arguments = tuple(arguments if arguments is not None else (p.name for p in parameters))
        self.text = text
        self.steps: Mapping[str, str] = {}
        self._parameters = tuple(p.name for p in parameters)
        self._keywords = tuple(p.name for p in parameters if p.kind is p.KEYWORD_ONLY)
        self._given_defaults = dict(defaults or {})
        self._read_from: tuple[Any, ...] = ()
        if len(self.arguments) != len(parameters):
            raise ValueError(f"give one name in `arguments` for each of {self._parameters}")

    @property
    def _to_compile(self) -> "LimitState":
        return self._by_situation.state if self._by_situation else self

    @property
    def defaults(self) -> dict[str, Any]:
        """The function's defaults as they are now, under those that were given."""
        function = self.py_func
        sources: tuple[Any, ...] = ()
        if type(function) is FunctionType and not hasattr(function, "__wrapped__"):
            keywords = function.__kwdefaults__ or {}
            sources = (function.__code__, function.__defaults__, *keywords, *keywords.values())
        if not sources or list(map(id, sources)) != list(map(id, self._read_from)):
            parameters = inspect.signature(function).parameters
            if tuple(parameters) != self._parameters:
                raise ValueError(
                    f"the arguments of '{self.name}' have changed. Create the limit state and the "
                    "problem again"
                )
            own = zip(self.arguments, parameters.values(), strict=True)
            self._defaults = {name: p.default for name, p in own if p.default is not p.empty}
            self._defaults |= self._given_defaults
            self._read_from = sources
        return self._defaults

    def __call__(self, /, *args: Any, **kwargs: Any) -> Any:
        values = self.defaults | dict(zip(self.arguments, args, strict=False)) | kwargs
        missing = [name for name in self.arguments if name not in values]
        if missing or len(values) > len(self.arguments) or len(args) > len(self.arguments):
            wanted = [name for name in self.arguments if name.isidentifier()]
            raise TypeError(f"{self.name} takes {', '.join(wanted)}; got {', '.join(values)}")
        with np.errstate(all="ignore"):
            return self.evaluate([values[name] for name in self.arguments])

    def with_defaults(self, defaults: Mapping[str, float]) -> "LimitState":
        """The same function, with these values for the arguments that a problem omits."""
        other = object.__new__(LimitState)
        given = self._given_defaults | dict(defaults)
        other.__dict__.update(
            self.__dict__, _given_defaults=given, _read_from=(), _by_situation=None
        )
        return other

    def evaluate(self, values: Sequence[Any]) -> Any:
        """Call the function in Python, with one value for each of `arguments`."""
        split = len(values) - len(self._keywords)
        return self.py_func(
            *values[:split], **dict(zip(self._keywords, values[split:], strict=True))
        )

    def __reduce__(self) -> Any:
        # The decorator has taken the function's name, so pickle could not find it by that.
        import cloudpickle

        return _unpickle, (cloudpickle.dumps(self.__dict__ | {"_read_from": ()}),)

    def __repr__(self) -> str:
        return f"<limit state {self.name}: {self.text or ', '.join(self.arguments)}>"


def _unpickle(attributes: bytes) -> LimitState:
    state = object.__new__(LimitState)
    state.__dict__.update(pickle.loads(attributes))
    return state


def limit_state(function: Callable[..., float]) -> LimitState:
    """Mark a plain function as a limit state. Failure is where it returns 0 or less.

    kokoh compiles the function and its helpers on first use. A function that cannot be compiled
    runs in Python, and every result says so.

    Args:
        function: Its arguments name the variables, which arrive in N, mm, MPa and radians.

    Returns:
        A `LimitState`, which can still be called.

    Example:
        >>> @kokoh.limit_state
        ... def margin(R, S):
        ...     return R - S
        >>> margin(5.0, 3.0)
        2.0
    """
    return function if isinstance(function, LimitState) else LimitState(function)
