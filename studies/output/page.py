"""A document as one self-contained HTML page, or as a fragment for a notebook."""

import itertools
import os
import platform
import sys
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from distributions.waiting import waiting
from studies.installation import version
from studies.output.document import (
    BEFORE_A_UNIT,
    CALCULATION,
    INPUTS,
    RESULTS,
    Block,
    Document,
    Items,
    Plot,
    Table,
    Text,
    shown_of,
)
from studies.output.svg import inline_svg
from studies.reading.study_file import BUNDLED

_PAGE_ROWS, _FIRST_PAGE_ROWS, _NOTEBOOK_ROWS, _MOST_WARNINGS = 200, 8, 30, 40
_LIBRARIES = ("numpy", "scipy", "numba", "llvmlite", "openturns", "pint", "matplotlib")


def _private_folders(typed: str) -> list[str]:
    """Folders of this machine that a message may name, but that the user did not."""
    folders = [BUNDLED, BUNDLED.parent.parent, Path(sys.prefix)]
    for find in (Path.cwd, Path.home):
        with suppress(OSError, RuntimeError):
            folders.append(find())
    texts = {f"{folder}{os.sep}" for folder in folders if folder != folder.parent}
    own = [text for text in texts if text not in typed]
    return sorted(own, key=len, reverse=True)


def _template(name: str, typed: str) -> Any:
    import jinja2

    private = _private_folders(typed)

    def without_folders(value: Any) -> Any:
        for folder in private if type(value) is str and os.sep in value else ():
            value = value.replace(folder, "")
        return value

    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        finalize=without_folders,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.tests["wordy"] = lambda heading, table: table.holds_words(heading)
    environment.filters["held"] = lambda text: BEFORE_A_UNIT.sub("\N{NO-BREAK SPACE}", text)
    return environment.get_template(name)


def _versions() -> str:
    from importlib import metadata  # slow to load, and only a report needs it

    found = [f"kokoh {version()}", f"Python {platform.python_version()}"]
    for name in _LIBRARIES:
        with suppress(metadata.PackageNotFoundError):
            found.append(f"{name} {metadata.version(name)}")
    return f"{', '.join(found)}; {platform.system()} {platform.machine()}"


def _to_repeat(document: Document, command: str) -> Iterator[Block]:
    settings = {x: str(y) for x, y in document.options.items() if y not in (None, "")}
    settings["versions"] = _versions()
    digests = [(source.name, f"SHA-256 {source.digest}") for source in document.sources]
    yield Text(command, "code")
    yield Table([{"item": x, "value": y} for x, y in (*settings.items(), *digests)])
    for source in document.sources:
        yield from (Text(source.name, "heading"), Text(source.text, "code")) * bool(source.text)


def _sections(document: Document, command: str) -> dict[str, list[Block]]:
    sections = {heading: list(document.blocks(heading)) for heading in document.sections}
    sections[RESULTS] = [*map(Text, document.findings), *sections.get(RESULTS, ())]
    in_brief = Items([f"{line.label}: {line.text()}" for line in document.understood()])
    sections[INPUTS] = [*map(Text, document.background), in_brief, *sections.get(INPUTS, ())]
    for heading, texts in (("Warnings", document.warnings), ("Notes", document.notes)):
        more = Text(shown_of(_MOST_WARNINGS, len(texts), "kinds"))
        sections[heading] = [Items(texts[:_MOST_WARNINGS]), more] if texts else []
    sections["Warnings"] = sections["Warnings"] or [Text("There are none.")]
    sections["To repeat the run"] = list(_to_repeat(document, command))
    return {heading: blocks for heading, blocks in sections.items() if blocks}


def _overview(document: Document) -> Iterator[Block]:
    """The screen's blocks, with as many rows as the first page has room for."""
    for block in document.blocks(RESULTS, in_detail=False):
        if isinstance(block, Table) and len(block.rows) > _FIRST_PAGE_ROWS:
            which = "worst" if block.ranks else "first"
            note = f"The {which} {_FIRST_PAGE_ROWS} of {len(block.rows):,} rows. See Results."
            block = replace(block.cut_to(_FIRST_PAGE_ROWS), note=note)
        yield block


@waiting("drawing the report")
def page_html(document: Document, command: str = "") -> str:
    """The whole report. `command` is as the user typed it, so its paths may be shown."""
    numbers = itertools.count(1)

    def drawn(plot: Plot) -> dict[str, Any]:
        number = next(numbers)
        try:
            svg, fault = inline_svg(plot.draw, f"figure {number}", f"Figure {number}"), ""
        except Exception as error:
            if os.environ.get("KOKOH_TRACEBACK"):
                raise
            svg, fault = "", f"{type(error).__name__}: {' '.join(str(error).split())[:200]}"
        return {"number": number, "svg": svg, "fault": fault}

    appendix = _sections(document, command)
    calculation = appendix.pop(CALCULATION, [])
    overview = list(_overview(document))
    rows = sum(len(block.rows) for block in overview if isinstance(block, Table))
    parts = {
        "overview": overview,
        "is_crowded": rows + 2 * len(document.serious_warnings) + len(document.opening) // 100 > 7,
        "drawing": next((x for x in calculation if isinstance(x, Plot)), None),
        "calculation": calculation,
        "appendix": appendix,
        "drawn": drawn,
        "room": _PAGE_ROWS,
    }
    return str(_template("report.html", command).render(page=document, **parts))


def notebook_html(document: Document) -> str:
    """The verdict, the results and the warnings, with no style that could leak."""
    blocks = [x for name in (RESULTS, CALCULATION) for x in document.blocks(name, in_detail=False)]
    parts = {"blocks": blocks, "room": _NOTEBOOK_ROWS}
    return str(_template("notebook.html", "").render(page=document, drawn=None, **parts))
