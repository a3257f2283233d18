"""A result or a problem as a line of text, and as a notebook's table."""

from typing import Any

from distributions.notebook import html_of
from distributions.units.reader import readable_unit
from reliability.calibration.result import Calibration
from reliability.components import ComponentProblem
from reliability.lifetime.cost import Optimum
from reliability.problem import Problem
from reliability.result import FAR_BETA, RANGE_COLUMNS, Result, beta_text, pf_of
from reliability.sensitivities.result import Sensitivity
from reliability.wording import (
    FAR_PF,
    beta_phrase,
    counted,
    factors_text,
    fixed,
    one_line,
    pf_cell,
    range_cell,
)

_LEAST_ALPHA = 0.05


def _result_summary(result: Result) -> str:
    span = f" (range {range_cell(result)})" if result.beta_range else ""
    found = f"{beta_phrase(result)}{span}, pf {pf_cell(result)}"
    parts = [
        f"{result.mode} by {result.method}: {'failed' if result.status == 'failed' else found}"
    ]
    # A mode with no number could be the likeliest.
    if result.modes and result.governing:
        known = all(mode.status != "failed" for mode in result.modes.values())
        parts += [f"{result.governing} governs"] * known
    return ", ".join(parts + ["interrupted"] * result.interrupted)


def _described(found: Any) -> tuple[str, list[dict[str, Any]]]:
    """The summary and the table of any result."""
    if isinstance(found, Result):
        return _result_summary(found), [x | {"warnings": None} for x in found.to_records()]
    if isinstance(found, Optimum):
        summary, records = _described(found.life)
        chosen = "" if found.value is None else f"{found.variable} = {found.value:.6g}: "
        return chosen + summary, records
    if isinstance(found, Sensitivity):
        leading = [f", {x} has the most effect (α² = {y:.2f})" for x, y in found.importance.items()]
        return _result_summary(found.result) + "".join(leading[:1]), found.to_records("importance")
    goal = f"for β {found.target_beta:g}"
    if isinstance(found, Calibration):
        scope = f"{goal} over {counted(len(found.members), 'situation')}"
        said = "failed" if found.status == "failed" else f"{factors_text(found.rounded)} {scope}"
        return f"{found.mode}: {said}", [{"β with": x, **vars(y)} for x, y in found.spreads.items()]
    if found.value is None:
        return f"failed: no value of {found.variable} was found {goal}", []
    said = f"{found.variable} {found.bound} {found.value:.6g} {goal}: {beta_phrase(found.result)}"
    return f"{said} by {found.result.method}", [vars(x) for x in found.factors.values()]


def result_line(found: Any) -> str:
    return one_line(found, _described(found)[0], found.warnings)


def _design_point(result: Result) -> list[dict[str, Any]]:
    """The variables that matter, the most important first."""
    alphas = sorted(result.alpha.items(), key=lambda pair: -abs(pair[1]))
    return [
        {"variable": name, "α": fixed(alpha), "design point": result.design_point.get(name)}
        for name, alpha in alphas
        if abs(alpha) >= _LEAST_ALPHA
    ]


def notebook_html(found: Any) -> str:
    """A heading, the warnings, and the first rows of a table."""
    summary, records = _described(found)
    parts_of = (found, *getattr(found, "modes", {}).values())
    warnings: list[str] = []
    for warning in (warning for part in parts_of for warning in part.warnings):
        # A system repeats a mode's warning behind the mode's name.
        warnings += [warning] * (not any(said.endswith(warning) for said in warnings))

    def cell(name: str, value: Any) -> Any:
        if not isinstance(value, float):
            return value
        if name.startswith("pf") and 0.0 < value < pf_of(FAR_BETA):
            return FAR_PF
        is_beta = name in ("beta", "form_beta", *RANGE_COLUMNS) or (
            isinstance(found, Calibration) and name != "std"
        )
        return beta_text(value) if is_beta else value

    table = [{name: cell(name, x) for name, x in record.items()} for record in records]
    return html_of(
        summary, [table, _design_point(found) if isinstance(found, Result) else []], warnings
    )


def problem_html(problem: Problem) -> str:
    """A problem's variables, and a component's code check."""
    variables: list[dict[str, Any]] = []
    for name in problem.used:
        x, unit = problem.variables[name], problem.unit_of(name)
        shown = readable_unit(unit) if unit else None
        size = shown.factor_to(unit) if shown else 1.0
        row: dict[str, Any] = {"variable": name, "nominal": x.nominal / size}
        row |= {"unit": shown and shown.text, "distribution": x.family}
        row |= {"mean": x.mean / size, "std": x.std / size} if x.std else {"mean": "", "std": ""}
        variables.append(row | {"statistics": x.provenance and x.provenance.grade})
    if not isinstance(problem, ComponentProblem):
        modes = [{"mode": name, "g": x.text or x.name} for name, x in problem.limit_states.items()]
        return html_of("Problem", [modes, variables], problem.warnings)
    checks = [
        {"mode": name, "utilisation": fixed(x.utilisation), "combination": x.combination}
        for name, x in problem.design_check().items()
    ]
    # The constants that the user did not give are many, and an option is no number.
    inputs = problem.component.inputs
    variables = [
        row
        for row in variables
        if (name := row["variable"]) in (*problem.inputs, *problem.random)
        and not (name in inputs and inputs[name].choices)
    ]
    notes = [f"Not checked: {'; '.join(problem.not_checked)}"] * bool(problem.not_checked)
    return html_of(problem.component.name, [checks, variables], problem.warnings, notes)
