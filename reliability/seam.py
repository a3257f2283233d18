"""The one way up from data to what shows it.

Results and problems are plain data, and import nothing that stands above them. Their `plot`,
`to_openturns`, `sized_beta` and reprs find that code here, by name, when they are called. So
does a method for the range of its β, which is itself found by methods.
"""

from importlib import import_module
from typing import Any


def above(module: str) -> Any:
    return import_module(f"reliability.{module}")


class Shown:
    """Gives a result its line of text and its table in a notebook."""

    def __repr__(self) -> str:
        return above("notebook").result_line(self)

    def _repr_html_(self) -> str:
        return above("notebook").notebook_html(self)
