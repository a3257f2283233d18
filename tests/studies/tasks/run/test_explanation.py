import json
import math

import pytest

from reliability import ComponentProblem, form
from reliability.notebook import notebook_html
from reliability.plots.betas import row_plot
from reliability.result import Level, Result, pf_of
from reliability.wording import beta_cell, beta_is, beta_span, beta_text, pf_cell
from studies import load_study, run_study
from studies.output import calculation
from tests.calculation_cases import CASES

EXPRESSIONS = """cases = "t.csv"
[variables]
R = { dist = "normal", mean = 10, std = 0.6 }
S = { dist = "normal", mean = 2, std = 0.8 }
[limit_states]
low = "R - S"
high = "R - S - 1"
"""
TABLE = "case,R\n<b>weak,5\nstrong,15\n"
FORM = ("run", "s.toml", "--method", "form")
JOINTS = ("run", "cfrp-joint", "--method", "form")


def words(text):
    return " ".join(text.split())


def test_explain_shows_the_weakest_case_or_those_that_are_asked_for(kokoh, study):
    study(EXPRESSIONS, TABLE)
    assert "The calculation" not in kokoh(*FORM)[1]
    out = kokoh(*FORM, "--explain")[1]
    assert "calculation of <b>weak" in out and "calculation of strong" not in out
    assert out.index("= 5 - 2 - 1") < out.index("= 5 - 2\n")  # the governing mode comes first
    assert "= 4.28 - 3.28 - 1" in out  # the design point of β = 2
    out = kokoh(*FORM, "--explain", "--case", "strong", "--mode", "low")[1]
    assert "= 15 - 2\n" in out and "R - S - 1" not in out.partition("The calculation")[2]
    assert kokoh(*FORM, "--explain", "--case", "*")[1].count("The calculation of") == 2
    assert "--explain has no effect" in kokoh(*FORM, "--explain", "--json")[2]


def test_the_report_always_has_the_calculation(study):
    outcome = run_study(study(EXPRESSIONS, TABLE), "form")
    assert "The calculation of &lt;b&gt;weak" in outcome.to_html()
    assert "calculation of strong" in outcome.explained("strong")._repr_html_()
    with pytest.raises(ValueError, match="there is no drawing"):
        outcome.plot("drawing")


def test_results_outlive_a_calculation_that_fails(kokoh, study, monkeypatch):
    study(EXPRESSIONS, TABLE)
    monkeypatch.delenv("KOKOH_TRACEBACK", raising=False)
    monkeypatch.setattr(calculation.expression_rows, "calculate", lambda *_: 1 / 0)
    status, out, _ = kokoh(*FORM, "--explain")
    assert status == 0 and "could not be shown" in out and "β = 2.00" in out


def test_a_result_in_python_says_what_is_not_checked():
    problem = load_study("u-ditch").cases[0].problem
    assert "fatigue" in form(problem).notes[-1].removeprefix("not checked: ").split("; ")


def test_a_component_says_what_is_not_checked_in_every_form(kokoh, tmp_path):
    out = words(kokoh(*JOINTS, "--case", "specimen 1", "--explain", "--out", "o")[1])
    page = (tmp_path / "o/report.html").read_text(encoding="utf-8")
    for text in (out, page):
        assert "Not checked" in text and "bond of the bars; diagonal crushing" in text
        assert "0.29·√fc" in text and "Eisenring, eq. 5" in text
    assert "The diagonal crack" in page and "could not be" not in page
    items = {x["what"]: x["cases"] for x in json.loads(kokoh(*JOINTS, "--json")[1])["not_checked"]}
    wrapped = items["anchorage of the sheets, and fire"]
    assert items["diagonal crushing"] is None and wrapped and "specimen 1" not in wrapped
    assert f"and fire, in {len(wrapped)} of 16 cases" in words(kokoh(*JOINTS, "--detail")[1])


@pytest.mark.parametrize(
    ("what", "left_out", "covered"),
    [
        ("bending of the plate", "sizes", "six forces"),
        ("buckling", "stand-off", "six forces"),
        ("ductility", "stand-off", "sizes"),
        ("anchor reinforcement", "reinforced", "sizes"),
        ("rotation of a single", "lone anchor", "six forces"),
        ("pullout", "long row", "lone anchor"),
        ("base slab", "paper ditch", "open ditch"),
        ("the cover", "propped ditch", "open ditch"),
        ("flotation", "flat box", "lorry box"),
        ("punching", "paper cover", "lorry cover"),
        ("hoops", "wrapped joint", "bare joint"),
    ],
)
def test_what_is_not_checked_is_true_of_the_case(what, left_out, covered):
    lists = ("; ".join(ComponentProblem(*CASES[x]).not_checked) for x in (left_out, covered))
    assert [what in text for text in lists] == [True, False]


def test_only_a_long_loose_box_under_little_fill_has_a_free_edge():
    part, inputs = CASES["paper box"]
    changes = ({"L": 2000}, {}, {"L": 2000, "fill": 900}, {"L": 2000, "wheel": 0})
    lists = (" ".join(ComponentProblem(part, inputs | x).not_checked) for x in changes)
    assert ["free edge" in text for text in lists] == [True, False, False, False]


def test_a_far_beta_is_a_bound_for_people_and_a_number_in_files(kokoh, study):
    study(EXPRESSIONS, TABLE)
    far = (*FORM, "--case", "strong", "--mode", "low")
    out = kokoh(*far)[1]
    assert "β > 8" in out and "pf < 1e-15" in out and "13.00" not in out
    assert json.loads(kokoh(*far, "--json")[1])["results"][0]["beta"] == pytest.approx(13.0)


def test_the_wording_of_beta():
    betas = (7.994, 8.0, 8.01, -9.0, math.inf, None, math.nan)
    assert [*map(beta_text, betas)] == ["7.99", "8.00", "> 8", "< -8", "∞", "", ""]
    assert [*map(beta_is, (3.0, 12.0, None))] == ["β = 3.00", "β > 8", "no β"]
    assert [*map(beta_span, ((7.5, 9.0), (9.0, 11.0), None))] == ["7.50 to > 8", "> 8", ""]
    far = Result(mode="g", method="form", status="converged", pf=pf_of(12.34), beta=12.34)
    assert (beta_cell(far), pf_cell(far)) == ("> 8", "< 1e-15")
    assert "12.3" not in notebook_html(far)
    axes = row_plot(["a", "b"], {"": {0: Level(3.0), 1: Level(10.5)}}, 3.8).axes[0]
    assert max(x for line in axes.lines for x in line.get_xdata()) == 8.0
