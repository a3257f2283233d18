"""Everything that a limit state's machine code would depend on, as one digest.

The walk follows helpers, globals, closures and module attributes. What it cannot account for
is never compiled, so a kernel cannot outlive a change in anything that it read.
"""

import dis
import enum
import sys
import types
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, Literal
from weakref import WeakKeyDictionary

import numpy as np

from distributions.compiled.cache import digest
from limitstates import LimitState
from limitstates.core.choice import Choice
from limitstates.core.formula import Formula
from limitstates.core.step import Step
from limitstates.expressions.expression import Expression

_LIBRARIES = {"builtins", "math", "cmath", "operator", "_operator", "numpy", "numba"}
_PLAIN = (bool, int, float, complex, str, bytes, type(None))
_ABSENT = object()
_BLOCK: ContextVar[object] = ContextVar("own_code_unchanged", default=None)

# Whose arithmetic a function has: ours and an expression's is NumPy's, a user's is Python's.
Author = Literal["kokoh", "expression", "user"]


class NotCompilable(Exception):
    """The function reads something that compiled code cannot hold."""


def _operator(step: dis.Instruction) -> str:
    return step.argrepr if step.opname == "BINARY_OP" else ""


@lru_cache(maxsize=4096)
def _steps(code: types.CodeType) -> frozenset[tuple[str, str]]:
    """The kinds of instruction in a function and in those inside it, each with its name."""
    steps = {
        (step.opname, step.argval if isinstance(step.argval, str) else _operator(step))
        for step in dis.get_instructions(code)
    }
    return frozenset(steps).union(*(_steps(x) for x in code.co_consts if type(x) is type(code)))


@lru_cache(maxsize=4096)
def names_read(code: types.CodeType) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The global names, and the attribute names, that a function reads."""
    steps = _steps(code)
    return (
        tuple(sorted({name for kind, name in steps if kind == "LOAD_GLOBAL"})),
        tuple(sorted({name for kind, name in steps if kind in ("LOAD_ATTR", "LOAD_METHOD")})),
    )


@lru_cache(maxsize=4096)
def loops_in(code: types.CodeType) -> frozenset[str]:
    """Which of "for" and "while" a function has, apart from the functions inside it."""
    if not any("BACKWARD" in kind for kind, _ in _steps(code)):
        return frozenset()
    steps = {step.offset: step for step in dis.get_instructions(code)}
    kinds = set()
    for step in steps.values():
        if "BACKWARD" in step.opname and "NO_INTERRUPT" not in step.opname:
            start = (x for x in steps.values() if x.offset >= step.argval)
            first = next(x.opname for x in start if x.opname != "EXTENDED_ARG")
            kinds.add("for" if first == "FOR_ITER" else "while")
    return frozenset(kinds)


def _all_loops(code: types.CodeType) -> frozenset[str]:
    return loops_in(code).union(*(_all_loops(x) for x in code.co_consts if type(x) is type(code)))


def modules_imported(code: types.CodeType) -> set[str]:
    """Those that its import statements may name."""
    steps = _steps(code)
    modules = {name for kind, name in steps if kind == "IMPORT_NAME"}
    return modules | {
        f"{x}.{name}" for x in modules for kind, name in steps if kind == "IMPORT_FROM"
    }


def _check_statements(code: types.CodeType) -> None:
    for kind, name in sorted(_steps(code)):
        if kind == "STORE_GLOBAL" or (kind == "STORE_DEREF" and name in code.co_freevars):
            raise NotCompilable(f"the function assigns to '{name}', which lies outside it")
        if kind == "IMPORT_NAME":
            raise NotCompilable(f"the function imports '{name}': do that outside it")
        if kind == "PUSH_EXC_INFO":
            raise NotCompilable("the function has a try or with statement")


def _operators(code: types.CodeType) -> set[str]:
    return {name for kind, name in _steps(code) if kind == "BINARY_OP"}


def _inverts(function: Any) -> bool:
    """Whether it uses ~, which means "not" only on NumPy's truth values."""
    function = getattr(function, "func", function)
    code = getattr(function, "__code__", None) or getattr(type(function).__call__, "__code__", None)
    return code is not None and ("UNARY_INVERT", "") in _steps(code)


def _constant(value: Any) -> Any:
    if isinstance(value, frozenset):
        return sorted(map(repr, value))  # a set's order differs between processes
    return code_digest(value) if isinstance(value, types.CodeType) else value


def code_digest(code: types.CodeType) -> str:
    constants = list(map(_constant, code.co_consts))
    shape = (code.co_argcount, code.co_kwonlyargcount, code.co_flags, code.co_exceptiontable)
    return digest(code.co_code, constants, code.co_names, code.co_varnames, code.co_freevars, shape)


def is_library_callable(value: Any) -> bool:
    """Whether numba either knows this callable itself, or will refuse it."""
    if isinstance(value, np.ufunc):
        return getattr(np, value.__name__, None) is value
    module, name = (str(getattr(value, x, "")) for x in ("__module__", "__name__"))
    # A wrapper of the user's function may bear a library's name, so the library must own it.
    in_library = callable(value) and module.partition(".")[0] in _LIBRARIES
    return in_library and getattr(sys.modules.get(module), name, None) is value


def is_record(kind: Any) -> bool:
    """Whether it is a NamedTuple class that behaves as every other does."""
    is_named = isinstance(kind, type) and kind.__bases__ == (tuple,) and hasattr(kind, "_fields")
    return is_named and not _has_own_operators(kind)


def is_enumeration(kind: Any) -> bool:
    is_direct = isinstance(kind, type) and kind.__bases__ in ((enum.IntEnum,), (Choice,))
    return is_direct and not _has_own_operators(kind)


def _has_own_operators(kind: type) -> bool:
    names = "eq ne lt le gt ge bool int float index len iter getitem contains getattribute"
    return any(f"__{name}__" in vars(kind) for name in names.split())


def author_of(function: Any) -> Author:
    module = str(getattr(function, "__module__", ""))
    if isinstance(function, types.FunctionType):  # a wrapper bears the module of what it wraps
        module = str(function.__globals__.get("__name__"))
    if module == Expression.__module__:
        return "expression"
    return "kokoh" if module.startswith("limitstates.") else "user"


def is_jitted(value: Any) -> bool:
    """Whether it is a user's own numba function. Without one, numba need not be imported."""
    kinds = (("numba.core.dispatcher", "Dispatcher"), ("numba.core.ccallback", "CFunc"))
    return any(isinstance(value, getattr(sys.modules.get(x), name, ())) for x, name in kinds)


def _source_attribute(wrapper: Any) -> str:
    return "py_func" if hasattr(wrapper, "py_func") else "_pyfunc"


def _check_declared_types(jitted: Any, name: str) -> None:
    """A declared type converts values, as to float32, and the source does not show that."""
    if hasattr(jitted, "py_func"):
        signatures = [] if jitted._can_compile else jitted.nopython_signatures
        declared = list(jitted.locals.values())
    else:
        signatures, declared = [jitted._sig], list(jitted._compiler.locals.values())
    declared += [kind for each in signatures for kind in (each.return_type, *each.args)]
    if other := sorted(set(map(str, declared)) - {"float64"}):
        raise NotCompilable(f"'{name}' declares the type {other[0]}")


def plain_function(value: Any) -> types.FunctionType | None:
    """The Python function inside one of the wrappers that we can see through."""
    if isinstance(value, LimitState) and value.text is not None:
        return None
    while isinstance(value, Step | LimitState) or is_jitted(value):
        value = getattr(value, _source_attribute(value))
    is_plain = isinstance(value, types.FunctionType) and not is_library_callable(value)
    return value if is_plain else None


@contextmanager
def own_code_unchanged() -> Iterator[None]:
    """Within the block nothing changes kokoh's own functions, so each is checked only once."""
    token = _BLOCK.set(object())
    try:
        yield
    finally:
        _BLOCK.reset(token)


@dataclass
class Inspection:
    """A limit state's digest, or the reason why it has none, and what was read to find it."""

    digest: str | None = None
    obstacle: str = ""
    uses_formulas: bool = False
    has_ranges: bool = False
    uses_numba: bool = False
    needs_numpy_floats: bool = False
    has_users_code: bool = False
    loops: frozenset[str] = frozenset()
    _uses_where: bool = False
    _works_in_place: bool = False
    _entries: list[tuple[dict[str, Any], str, Any]] = field(default_factory=list)
    _attributes: list[tuple[Any, str, Any]] = field(default_factory=list)
    _arrays: list[tuple[Any, tuple[Any, ...]]] = field(default_factory=list)
    _functions: dict[types.FunctionType, str | None] = field(default_factory=dict)
    _current_in: object = None

    def is_current(self) -> bool:
        block = None if self.has_users_code else _BLOCK.get()
        if block is None or self._current_in is not block:
            if not self._reads_the_same():
                return False
            self._current_in = block
        return True

    def _reads_the_same(self) -> bool:
        for namespace, name, value in self._entries:
            if namespace.get(name, _ABSENT) is not value:
                return False
        for owner, name, value in self._attributes:
            if getattr(owner, name) is not value:
                return False
        return all(_contents(array) == contents for array, contents in self._arrays)

    def _entry(self, namespace: dict[str, Any], name: str) -> Any:
        self._entries.append((namespace, name, namespace.get(name, _ABSENT)))
        return self._entries[-1][2]

    def attribute(self, owner: Any, name: str) -> Any:
        self._attributes.append((owner, name, getattr(owner, name)))
        return self._attributes[-1][2]

    def describe(self, value: Any, name: str, attributes: tuple[str, ...] = ()) -> Any:
        if value is _ABSENT:
            return None
        if is_enumeration(value):
            return value.__qualname__, [(x, int(y)) for x, y in value.__members__.items()]
        if is_enumeration(type(value)):
            return self.describe(type(value), name), int(value)
        if type(value) in _PLAIN or isinstance(value, np.number | np.bool_):
            return type(value).__name__, repr(value)
        if is_record(value):
            defaults = self.attribute(value.__new__, "__defaults__")
            if any(map(callable, defaults or ())):
                raise NotCompilable(f"a field of '{name}' has a function as its default")
            return value.__qualname__, value._fields, self.describe(defaults, name, attributes)
        if type(value) is tuple or is_record(type(value)):
            items = [self.describe(x, name, attributes) for x in value]
            return getattr(value, "_fields", ()), items
        if (type(value) is np.ndarray or isinstance(value, np.void)) and not value.dtype.hasobject:
            self._arrays.append((value, _contents(value)))
            return digest(self._arrays[-1][1])
        if isinstance(value, types.ModuleType):
            members = {x: self._entry(vars(value), x) for x in attributes}
            return {
                x: self.describe(member, x, tuple(y for y in attributes if y != x))
                for x, member in members.items()
            }
        if (function := plain_function(value)) is not None:
            self.uses_formulas |= isinstance(value, Formula)
            self.has_ranges |= isinstance(value, Formula) and bool(value.ranges)
            while value is not function:
                if is_jitted(value):
                    self.uses_numba = True
                    _check_declared_types(value, name)
                value = self.attribute(value, _source_attribute(value))
            return self._describe_function(function)
        if is_library_callable(value):
            self._uses_where |= value is np.where
            return getattr(value, "__module__", "numpy"), value.__name__
        kind = "class" if isinstance(value, type) else type(value).__name__
        raise NotCompilable(f"the function uses '{name}', of the type {kind}")

    def _describe_function(self, function: types.FunctionType) -> str:
        if function not in self._functions:
            self._functions[function] = None
            code = self.attribute(function, "__code__")
            self.needs_numpy_floats |= _inverts(function)
            _check_statements(code)
            self.loops |= _all_loops(code)
            if author_of(function) == "user":
                self.has_users_code = True
                self._works_in_place |= any(name.endswith("=") for name in _operators(code))
            global_names, attributes = names_read(code)
            read = [(x, self._entry(function.__globals__, x)) for x in global_names]
            for name, cell in zip(code.co_freevars, function.__closure__ or (), strict=True):
                read.append((name, self.attribute(cell, "cell_contents")))
            read.append(("a default", self.attribute(function, "__defaults__")))
            keywords = self.attribute(function, "__kwdefaults__") or {}
            read += [(x, self._entry(keywords, x)) for x in keywords]
            parts = [(name, self.describe(value, name, attributes)) for name, value in read]
            if self._uses_where and self._works_in_place:
                # np.where gives an array even for one number, and += changes it under every name.
                raise NotCompilable("the function has both np.where and an operator such as +=")
            self._functions[function] = digest(code_digest(code), parts, author_of(function))
        known = self._functions[function]
        if known is None:
            raise NotCompilable(f"'{function.__name__}' calls itself")
        return known


def _contents(array: Any) -> tuple[Any, ...]:
    return array.dtype, array.shape, array.tobytes()


_inspections: WeakKeyDictionary[Any, Inspection] = WeakKeyDictionary()


def inspect_limit_state(state: LimitState) -> Inspection:
    """The inspection of a limit state as it is now."""
    # A component makes a new limit state of the same function for each case.
    key = state.py_func if author_of(state.py_func) == "kokoh" else state
    found = _inspections.get(key)
    if found is None or not found.is_current():
        found = _inspections[key] = Inspection()
        function = state.py_func
        found.needs_numpy_floats = author_of(function) != "user" or _inverts(function)
        try:
            if plain_function(function) is None:
                raise NotCompilable(
                    f"the limit state is a {type(function).__name__}, not a plain function"
                )
            found.digest = found.describe(function, state.name)
        except (NotCompilable, ValueError, RecursionError) as obstacle:
            found.obstacle = str(obstacle)
            # The walk stopped early, so formulas may lie beyond what it saw.
            found.uses_formulas = found.uses_formulas or _mentions_formula(function)
            found.has_ranges = found.uses_formulas
    return found


def _mentions_formula(function: Any) -> bool:
    if not isinstance(function, types.FunctionType):
        return False
    global_names, attributes = names_read(function.__code__)
    values = [function.__globals__.get(name) for name in global_names]
    values += [
        vars(x).get(y) for x in values if isinstance(x, types.ModuleType) for y in attributes
    ]
    return any(isinstance(value, Formula) for value in values)
