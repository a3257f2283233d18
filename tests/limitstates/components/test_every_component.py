"""What must hold for each component, whatever it is."""

import contextlib
import functools
import itertools
import math
from dataclasses import replace

import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg

from limitstates.components import COMPONENTS
from limitstates.components.calculation import calculate
from limitstates.components.case import Case
from studies.output.calculation import drawings
from tests.calculation_cases import CASES, case

PRINTED = str.maketrans({"·": "*", "−": "-", "^": "**", "√": "sqrt"})
MATHEMATICS = vars(math) | {"arctan2": math.atan2, "arctan": math.atan}


@functools.cache
def sheets(name):
    made = case(name)
    return {mode: calculate(made, mode).rows() for mode in made.modes}


def test_the_cases_reach_every_mode_of_every_component():
    reached = {(CASES[name][0], mode) for name in CASES for mode in case(name).modes}
    for part in COMPONENTS.values():
        shared = ("anchor-group", "bolted-base") if "da" in part.inputs else (part.name,)
        assert all(any((x, y.name) in reached for x in shared) for y in part.failures), part


@pytest.mark.parametrize("name", CASES)
def test_like_cases_share_their_code(name):
    # Otherwise each row of a table builds and inspects its modes again.
    one, other = ([x.limit_state.py_func for x in case(name).modes.values()] for _ in range(2))
    assert one == other


@pytest.mark.parametrize("name", CASES)
def test_the_rows_lead_to_the_design_check(name):
    for mode, rows in sheets(name).items():
        check, shown = case(name).design_check(mode), {x.meaning: x.value for x in rows}
        assert shown["Resistance"] == pytest.approx(check.nominal_resistance, rel=1e-12)
        assert shown["Factored demand"] == pytest.approx(check.factored_demand, rel=1e-12)
        assert [x.value for x in rows if x.symbol == "φ"][-1] == check.phi
        assert [x for x in rows if x.unit is None or not x.meaning] == []


@pytest.mark.parametrize("name", CASES)
def test_the_numbers_that_are_put_in_give_the_value_that_is_shown(name):
    rows = [x for each in sheets(name).values() for x in each]
    worked = [x for row in rows for x in (*row.where, row) if x.numbers]
    assert worked
    for each in worked:
        found = eval(each.numbers.translate(PRINTED), MATHEMATICS)
        assert found == pytest.approx(each.value, rel=2e-3, abs=1e-6), each


@pytest.mark.parametrize("name", CASES)
def test_every_label_is_on_the_drawing_and_clear_of_the_others(name):
    made = case(name)
    for mode in [*list(made.modes)[:1], *{"shear_breakout", "flotation"}.intersection(made.modes)]:
        (plot,) = drawings([calculate(made, mode)])
        figure = plot.draw()
        renderer = FigureCanvasAgg(figure).get_renderer()
        boxes = [(x.get_text(), x.get_window_extent(renderer)) for x in figure.axes[0].texts]
        assert len(boxes) > 4 and figure.get_figheight() < 11.0
        for text, box in boxes:
            assert figure.bbox.contains(*box.min) and figure.bbox.contains(*box.max), text
        for (one, a), (other, b) in itertools.combinations(boxes, 2):
            assert not a.padded(-1).overlaps(b), (one, other)


def results(made):
    margins = {
        name: mode.limit_state(**{x: y for x, y in made.values.items() if x in arguments})
        for name, mode in made.modes.items()
        if (arguments := mode.limit_state.arguments)
    }
    return margins, {name: made.design_check(name) for name in made.modes}


@pytest.mark.parametrize("name", CASES)
def test_a_renamed_copy_gives_the_same_results(name):
    own = case(name)
    copy = Case(replace(own.component, name="copy", study=""), own.given)
    assert results(copy) == results(own)
    assert [x.replace("copy", own.component.name, 1) for x in copy.warnings()] == own.warnings()
    said = [(x.notes(), x.not_checked(), x.sizing()) for x in (copy, own)]
    assert said[0] == said[1]
    assert {mode: calculate(copy, mode).rows() for mode in copy.modes} == sheets(name)
    figures = [next(drawings([calculate(x, next(iter(x.modes)))])).draw() for x in (copy, own)]
    labels = [[(x.get_text(), x.get_position()) for x in y.axes[0].texts] for y in figures]
    assert labels[0] == labels[1]


def defaults(made):
    """Each input that is left out and has a default, with the value that it takes."""
    for name, item in made.component.inputs.items():
        if name not in made.given:
            with contextlib.suppress(ValueError, ZeroDivisionError):
                yield name, made.choice(name) if item.choices else made[name]


def numbers(made):
    """The design check of each mode, and its margin in β's model at the nominal values."""
    margins, checks = results(made)
    found = {(mode, "margin"): x / checks[mode].nominal_resistance for mode, x in margins.items()}
    for mode, check in checks.items():
        found |= {(mode, x): getattr(check, x) for x in ("phi", "utilisation", "nominal_demand")}
    return found


def changes_at_their_default(own, inputs):
    """Those of the inputs that change a number or a prior when they are given at their default."""
    expected, priors = numbers(own), {x: own.prior_of(x) for x in own.values}
    for key, value in inputs.items():
        try:
            # Not `changed`, which would keep the model.
            other = Case(own.component, {**own.given, key: value})
        except ValueError:
            continue  # it contradicts another input, such as outer bars with one layer, and says so
        same_priors = all(other.prior_of(x) == y for x, y in priors.items() if x in other.values)
        if not same_priors or numbers(other) != pytest.approx(expected, rel=1e-9, abs=1e-12):
            yield key


def stating_axes(made):
    return {name for item in made.component.inputs.values() for name in item.signed_with}


@pytest.mark.parametrize("name", CASES)
def test_giving_any_input_at_its_default_changes_nothing(name):
    own = case(name)
    inputs = {key: value for key, value in defaults(own) if key not in stating_axes(own)}
    assert len(inputs) > 5
    assert list(changes_at_their_default(own, inputs)) == []


def test_a_length_of_zero_states_no_axes():
    own = case("reinforced")
    assert list(changes_at_their_default(own, {"stand_off": 0.0, "eccentricity": 0.0})) == []
