"""Results in words: phrases, and the cells of tables."""

import math
from collections.abc import Mapping, Sequence

from reliability.result import FAR_BETA, Result, beta_level, pf_of
from reliability.result import beta_is as beta_is
from reliability.result import beta_text as beta_text

FAR_PF = f"< {10.0 ** math.ceil(math.log10(pf_of(FAR_BETA))):.0e}"


def fixed(value: float | None, decimals: int = 2) -> str:
    """A number to so many decimals, or nothing for one that is not known."""
    if value is None or math.isnan(value):
        return ""
    return f"{value:z.{decimals}f}".replace("inf", "∞")


def span_text(ends: Sequence[float] | None) -> str:
    return " to ".join(map(fixed, ends or ()))


def beta_span(ends: Sequence[float | None] | None) -> str:
    """Such as "2.40 to 2.41" or "7.50 to > 8"; "> 8" alone if all of it is."""
    texts = [beta_text(end) or "none" for end in ends or ()]
    return texts[0] if len(set(texts)) == 1 and texts[0][0] in "<>" else " to ".join(texts)


def beta_cell(result: Result) -> str:
    """β, or its bound, which is rounded away from the claim that it makes."""
    level = beta_level(result)
    if level is None:
        return "failed" if result.status == "failed" else "none"
    if not level.side or (level.value if level.side == ">" else -level.value) > FAR_BETA:
        return beta_text(level.value)
    outward = math.floor if level.side == ">" else math.ceil
    return f"{level.side} {fixed(outward(100 * level.value) / 100)}"


def range_cell(result: Result) -> str:
    return beta_span(result.beta_range)


def beta_phrase(result: Result) -> str:
    """Such as "β = 3.67", "β > 5.41" or "no β"."""
    cell = beta_cell(result)
    return "no β" if cell.isalpha() else f"β {cell}" if cell[0] in "<>" else f"β = {cell}"


def pf_cell(result: Result) -> str:
    if result.pf is not None:
        far = result.beta is not None and result.beta > FAR_BETA
        return FAR_PF if far else f"{result.pf:.2e}"
    if result.status != "bound" or not result.pf_interval:
        return "none"
    bound = result.pf_interval[1]
    return FAR_PF if bound < pf_of(FAR_BETA) else f"< {bound:.2e}"


def chance_text(chance: float | None) -> str:
    """A chance over the doubt is known to about 1 %, so it is never shown as certain."""
    if chance is None:
        return ""
    return "> 99 %" if chance > 0.99 else "< 1 %" if chance < 0.01 else f"{100 * chance:.0f} %"


def interval_cell(result: Result) -> str:
    level = beta_level(result)
    return beta_span(level.interval if level else None)


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def factors_text(factors: Mapping[str, float]) -> str:
    return ", ".join(f"{name} = {value:.4g}" for name, value in factors.items())


def one_line(owner: object, summary: str, warnings: Sequence[str]) -> str:
    """A repr that never hides the fact of a warning."""
    doubts = f"; {counted(len(warnings), 'warning')}" if warnings else ""
    return f"<{type(owner).__name__} {summary}{doubts}>"
