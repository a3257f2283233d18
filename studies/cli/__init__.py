"""The kokoh command. Exit status: 0 done, 1 an analysis failed, 2 bad input, 130 interrupted."""

import argparse
import atexit
import gc
import os
import re
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NoReturn

from studies.cli import listing, new
from studies.errors import InputError, nearest, quoted
from studies.installation import check_packages, version
from studies.output.console import encodable, tell
from studies.system import is_closed_pipe
from studies.tasks.calibrate import command as calibrate
from studies.tasks.command import BAD_INPUT, FAILED, INTERRUPTED
from studies.tasks.design import command as design
from studies.tasks.fit import command as fit
from studies.tasks.interrupts import dependable_interrupts
from studies.tasks.life import command as life
from studies.tasks.run import command as run
from studies.tasks.sensitivity import command as sensitivity
from studies.tasks.size import command as size

# Each has NAME, SUMMARY, `add_arguments(parser)` and `execute(options)`, which gives the status.
COMMANDS = (run, design, size, life, calibrate, sensitivity, fit, listing, new)
_PIPE_CLOSED = 141


class _Once(argparse.Action):
    """Stores a flag's value, and refuses a second one, which would take the first one's place."""

    def __call__(self, parser: Any, options: Any, value: Any, flag: str | None = None) -> None:
        first = vars(options).setdefault("given", {}).setdefault(self.dest, value)
        if first is not value and first != value:
            shown = (quoted(str(x) if isinstance(x, os.PathLike) else x) for x in (first, value))
            raise InputError(f"{flag} is given twice, as {' and '.join(shown)}; keep one")
        setattr(options, self.dest, value)


class _Parser(argparse.ArgumentParser):
    """A flag either gathers its values, with action="append", or takes only one."""

    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)
        for action in (None, "store"):
            self.register("action", action, _Once)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}; see {self.prog} --help")

    def format_help(self) -> str:
        return encodable(super().format_help())


class _ShowVersion(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: Any, **__: Any) -> None:
        print(f"kokoh {version()}")
        parser.exit()


def _parse(arguments: Sequence[str]) -> argparse.Namespace:
    parser = _Parser(
        prog="kokoh",
        description="Failure probabilities of joints, anchors, bolts and culverts.",
        epilog="Start with: kokoh run u-ditch",
    )
    parser.add_argument("--version", action=_ShowVersion, nargs=0, help="show the version and exit")
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND")
    for command in COMMANDS:
        subparser = subparsers.add_parser(
            command.NAME, help=command.SUMMARY, description=command.SUMMARY
        )
        command.add_arguments(subparser)
        subparser.set_defaults(execute=command.execute, command=command.NAME)
    if not arguments:
        parser.print_help()
        parser.exit(BAD_INPUT)
    first, names = arguments[0], list(subparsers.choices)
    if first not in names and not first.startswith("-"):
        meant = nearest(first, names) or f"run {first}"
        raise InputError(f"there is no command {first!r}; did you mean 'kokoh {meant}'?")
    options = parser.parse_args(arguments)
    if "execute" not in options:
        parser.error("name a command")
    options.arguments = list(arguments)
    return options


@contextmanager
def _rare_collections() -> Iterator[None]:
    """Most objects live as long as the command, so a search for garbage mostly wastes time."""
    usual = gc.get_threshold()
    gc.set_threshold(10_000)
    atexit.register(gc.freeze)
    try:
        yield
    finally:
        gc.set_threshold(*usual)


def _load_numpy() -> None:
    """With one thread for matrices. Ours are small, and idle threads spin on the cases' cores."""
    name = "OPENBLAS_NUM_THREADS"
    if name not in os.environ:
        os.environ[name] = "1"
        try:
            import numpy  # noqa: F401
        finally:
            del os.environ[name]  # an outside model keeps its own threads


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status."""
    try:
        try:
            options = _parse(sys.argv[1:] if arguments is None else arguments)
            check_packages()
            with dependable_interrupts(), _rare_collections():
                _load_numpy()
                status = options.execute(options)
        except SystemExit as done:
            status = done.code
        sys.stdout.flush()
        return status
    except KeyboardInterrupt:
        tell("interrupted")
        return INTERRUPTED
    except Exception as error:
        if is_closed_pipe(error):
            # Python flushes standard output once more as it exits.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return _PIPE_CLOSED
        if os.environ.get("KOKOH_TRACEBACK"):
            raise
        if isinstance(error, ValueError | OSError):
            for line in re.split(r"\n(?=- )", f"error: {error}"):
                tell(line)
            return BAD_INPUT
        tell(
            f"internal error ({type(error).__name__}: {error}). This is a fault in kokoh. To "
            "report it, run again with KOKOH_TRACEBACK=1"
        )
        return FAILED
