"""Rows of cells, and which of them are the header and the units."""

import re
import unicodedata
from collections.abc import Collection, Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from distributions.fitting.sample import split_bounds
from distributions.units.numerals import Numeral, parse_numeral
from distributions.units.reader import is_everyday_unit, is_no_unit
from studies.errors import InputError
from studies.reading import limits
from studies.reading.text import name_key
from studies.reading.units import is_record_unit

Cell = str | float | None
HEADER_SEARCH_ROWS = 100
_BRACKETED = re.compile(r"(.*?) ?(?:\(([^()]*(?:\([^()]*\))?)\)|\[([^\[\]]*)\])")

# What a spreadsheet has in place of a number: an error, or a formula that was never calculated.
NO_RESULT = re.compile(r"#(?:DIV/0!|N/A|NAME\?|NULL!|NUM!|REF!|VALUE!|SPILL!|CALC!)$|=[^=]")
# What a logger, a statistics program or a weather station writes for no value.
NO_VALUE = re.compile(
    r"(?i:n\.?[/.]?a\.?|nan|<na>|null|none|missing|no data)|MM?|\*+|-{3,}|/{2,}|[.?]"
)
# The last words are how a data logger says what it did with its samples.
_TYPE = re.compile(
    r"[<(\[]?(\d{1,3}[sdn]|%[\d.]*[sdfg]|(str(ing)?|te?xt|(var)?char(acter)?|chr|object|category|"
    r"u?int(eger)?|long|float|double|dbl|real|decimal|num(ber|eric)?|bool(ean)?|date(time)?|time"
    r"(stamp)?|smp|avg|m(ax|in)|tot|std|wvc)\d{0,2} ?(\([\d, ]+\)|\[ns\])?)[>)\]]?",
    re.IGNORECASE,
)
DATE = re.compile(r"\d{4}-\d\d-\d\d|\d+:\d\d")


class Measure(str):
    """A cell such as "50 kN" whose number is known, so that no decimal mark is in doubt."""

    numeral: Numeral

    @classmethod
    def of(cls, value: float, unit: str) -> "Measure":
        cell = cls(f"{value:.15g} {unit}")
        cell.numeral = Numeral(float(f"{value:.15g}"), unit)
        return cell


class Row(NamedTuple):
    """A row that is not empty, with its number in the file."""

    number: int
    cells: list[Cell]

    @property
    def filled(self) -> int:
        return len(self.cells) - self.cells.count(None)

    @property
    def has_numbers(self) -> bool:
        return any(map(is_numeric, self.cells))

    def cell(self, index: int) -> Cell:
        return self.cells[index] if index < len(self.cells) else None


class Grid(NamedTuple):
    """The rows of one table, the separator that they were cut at if any, and remarks on them."""

    rows: list[Row]
    separator: str | None = None
    remarks: Sequence[str] = ()


def column_letters(index: int) -> str:
    """A, B, ... Z, AA, as a spreadsheet labels its columns."""
    before, last = divmod(index, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)


def collect(rows: Iterable[Row]) -> list[Row]:
    """All the rows, if they are within the limits."""
    kept: list[Row] = []
    cells = 0
    for row in rows:
        kept.append(row)
        cells += len(row.cells)
        if len(row.cells) > limits.COLUMNS:
            raise InputError(
                f"row {row.number} has more than the limit of {limits.COLUMNS:,} columns; remove "
                "the columns that you do not need"
            )
        check_size(len(kept) - HEADER_SEARCH_ROWS, cells)
    return kept


def check_size(rows: int, cells: int) -> None:
    if rows > limits.ROWS:
        raise InputError(f"more than the limit of {limits.ROWS:,} rows; split the table")
    if cells > limits.CELLS:
        raise InputError(f"more than the limit of {limits.CELLS:,} cells; split the table")


@lru_cache(maxsize=4096)
def _is_unit(text: str) -> bool:
    return is_everyday_unit(text) or is_record_unit(text)


def is_numeric(cell: Cell) -> bool:
    if not isinstance(cell, str):
        return cell is not None
    if isinstance(cell, Measure) or NO_RESULT.match(cell):
        return True
    numeral = parse_numeral(cell)
    return numeral is not None and (not numeral.unit or _is_unit(numeral.unit))


def is_result(cell: Cell) -> bool:
    """Whether a cell holds a number, a bound such as >75, or an interval."""
    return is_numeric(cell) or (isinstance(cell, str) and split_bounds(cell) is not None)


def numeral_of(cell: Cell) -> Numeral | None:
    """The number in a cell of text."""
    if isinstance(cell, Measure):
        return cell.numeral
    return parse_numeral(cell) if isinstance(cell, str) else None


def cell_text(cell: Cell) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else cell or ""


@lru_cache(maxsize=4096)
def split_heading(heading: str) -> tuple[str, str]:
    """The name and the unit of a heading such as "t1 (mm)", "t1 [mm]" or "t1, mm"."""
    if len(heading) > 200:
        return heading, ""
    plain = unicodedata.normalize("NFKC", heading) if set(heading) & set("（）［］") else heading
    if bracketed := _BRACKETED.fullmatch(plain):
        return bracketed[1], (bracketed[2] or bracketed[3] or "").strip()
    name, _, unit = plain.rpartition(", ")
    return (name, unit) if name and _is_unit(unit) else (plain, "")


def unit_cell(cell: Cell) -> str:
    """The unit in a cell of a units row, with or without brackets."""
    name, unit = split_heading(cell_text(cell))
    return cell_text(cell) if name else unit


def _says_no_unit(text: str) -> bool:
    return is_no_unit(text) or text.casefold().rstrip("s:") in ("unit", "satuan")


def is_units_row(row: Row, below: list[Row]) -> bool:
    """Whether a row has no numbers, and a unit above a column of them or else only dashes."""
    texts = map(unit_cell, row.cells)
    if not row.has_numbers and all(map(_says_no_unit, texts)):
        return True
    return not row.has_numbers and any(
        _is_unit(unit_cell(cell)) and any(is_result(later.cell(index)) for later in below)
        for index, cell in enumerate(row.cells)
        if cell is not None
    )


def is_types_row(row: Row, below: list[Row]) -> bool:
    """Whether a row gives each column's type, like "text, float" or the "5s 10d 8n" of USGS."""

    def has_types(row: Row) -> bool:
        return all(_TYPE.fullmatch(cell_text(cell)) for cell in row.cells if cell is not None)

    return has_types(row) and not any(map(has_types, below[:1]))


def matches(row: Row, wanted: Collection[str]) -> int:
    """How many of the wanted names, given as `name_key`s, a row holds."""
    texts = [cell_text(cell) for cell in row.cells if cell is not None]
    keys = {name_key(name) for text in texts for name in (text, split_heading(text)[0])}
    return sum(key in wanted for key in keys)


def _has_other_values(row: Row) -> bool:
    """Dates, truth values, bounds, missing values, or figures that could not be read."""
    return any(
        DATE.match(text)
        or text in ("True", "False")
        or is_result(text)
        or (len(text) > 1 and text != "MM" and NO_VALUE.fullmatch(text))
        or (re.search(r"\d", text) and not re.search(r"[^\W\d]{2}|^[^\W\d¹²³]", text))
        for text in map(cell_text, row.cells)
    )


def _is_typed(rows: list[Row], index: int, header: int) -> bool:
    return is_types_row(rows[index], rows[index + 1 :]) and not is_types_row(rows[header], [])


def find_header(rows: list[Row], wanted: Collection[str]) -> int | None:
    """The index of the row that names the columns, below any title or export details."""
    rows = rows[:HEADER_SEARCH_ROWS]
    named = [matches(row, wanted) for row in rows] if wanted else []
    if any(named):
        return max(range(len(rows)), key=lambda i: (named[i], rows[i].filled))
    best: int | None = None
    numeric_rows = 0
    for index, row in enumerate(rows):
        if row.has_numbers:
            numeric_rows += 1
            if best is not None and numeric_rows > 10:
                break
        elif best is None:
            best, numeric_rows = index, 0
        elif row.filled >= rows[best].filled + bool(numeric_rows or _has_other_values(row)):
            units = row.filled == rows[best].filled and is_units_row(row, rows[index + 1 :])
            units |= (
                index - best < 3
                and row.filled == rows[best].filled
                and _is_typed(rows, index, best)
            )
            if not units and (index + 1 < len(rows) or best != 0):
                best, numeric_rows = index, 0
    return best
