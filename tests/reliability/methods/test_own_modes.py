"""The short route of `assess` for a component with many modes."""

import math

import pytest
from pytest import approx
from scipy.stats import multivariate_normal, norm

from distributions import Normal
from reliability import Problem, assess, monte_carlo
from reliability.engine.model import Model
from reliability.methods.driver import without_ranges
from studies import load_study

VARIABLES = {name: Normal(mean=0, std=1) for name in "xyzw"}
FAR = {"c": "9 - z", "d": "12 - w"}
SHORT = "where no earlier mode fails"


@pytest.fixture
def as_a_component(monkeypatch):
    monkeypatch.setattr(Model, "is_ours", True)


@pytest.mark.parametrize(
    ("modes", "exact"),
    [
        ({"a": "3 - x", "b": "3.1 - y"}, 1 - norm.cdf(3) * norm.cdf(3.1)),
        ({"a": "3 - x", "b": "3.1 - x"}, norm.sf(3)),
        # The slope of b leads away from its nearer region.
        (
            {"a": "4 - x", "b": "min(0.1 * (7 + y), 3.5 - y)"},
            1 - norm.cdf(4) * norm.cdf(3.5),
        ),
        # FORM is far too high at a corner.
        (
            {"a": "max(2.5 - x, 2.5 - y)", "b": "4 - w"},
            1 - (1 - norm.sf(2.5) ** 2) * norm.cdf(4),
        ),
    ],
)
def test_series_systems_with_a_closed_form(as_a_component, modes, exact):
    problem = Problem(modes | FAR, VARIABLES)
    results = [assess(problem, seed=seed) for seed in range(20)]
    assert all(any(SHORT in note for note in x.notes) for x in results)
    assert sum(x.pf_interval[0] <= exact <= x.pf_interval[1] for x in results) >= 17
    assert [x.pf for x in results] == approx([exact] * 20, rel=0.04)
    assert results[0].modes["d"].beta == approx(12, abs=0.04)


@pytest.mark.parametrize("correlation", [-0.5, 0.6, 0.95])
def test_correlated_variables_keep_the_short_route(as_a_component, correlation):
    # Each of the first two modes also has a correlation of its own, with w.
    pairs = [("x", "y", correlation), ("x", "w", 0.3), ("y", "w", 0.3)]
    result = assess(
        Problem({"a": "2.5 - x + 0 * w", "b": "2.6 - y + 0 * w"} | FAR, VARIABLES, pairs), seed=1
    )
    both = multivariate_normal(cov=[[1, correlation], [correlation, 1]]).cdf([-2.5, -2.6])
    assert any(SHORT in note for note in result.notes)
    assert result.pf == approx(norm.sf(2.5) + norm.sf(2.6) - both, rel=0.03)


def test_annealing_confirms_a_corner_that_form_cannot(as_a_component):
    result = assess(Problem({"a": "max(3 - x, 3 - y)", "b": "8 - w"} | FAR, VARIABLES), seed=1)
    details = result.modes["a"].details
    assert details["confirmed_by"] == ("annealing",)
    assert details["routes"]["annealing"] == approx(norm.sf(3) ** 2, rel=0.4)


def test_modes_that_need_the_full_search_do_not_send_the_system_there(as_a_component):
    stepped = {"a": "6 - x", "b": "min(1, 100 * (6.1 - y))", "e": "1 + z^2"}
    result = assess(Problem(stepped | FAR, VARIABLES), seed=1)
    assert any(SHORT in note for note in result.notes) and result.modes["e"].status == "bound"
    assert result.pf == approx(norm.sf(6) + norm.sf(6.1), rel=0.08)


def test_a_users_own_modes_keep_the_full_search():
    result = assess(Problem({"a": "3 - x", "b": "3.1 - y"} | FAR, VARIABLES), seed=1)
    assert not any(SHORT in note for note in result.notes)


def test_a_base_agrees_with_plain_monte_carlo():
    base = load_study("portal-base").cases[0].problem
    weak = base.with_values({x: 1.6 * base.case[x] for x in ("moment_wind", "uplift_wind")})
    with without_ranges():
        short, plain = assess(weak, seed=1), monte_carlo(weak, samples=200_000, seed=1)
    assert any(SHORT in note for note in short.notes) and short.cov < 0.011
    assert short.pf == approx(plain.pf, rel=3 * math.hypot(short.cov, plain.cov))
