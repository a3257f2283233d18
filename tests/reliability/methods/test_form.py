import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from distributions import Lognormal, Normal
from reliability import Problem, design_points, form, sorm
from tests.problem_set import FILED, INVENTED, Q, standard


@pytest.mark.parametrize("name", [name for name, known in FILED.items() if known.form_beta])
def test_reference_betas(name):
    assert form(FILED[name].problem()).beta == pytest.approx(FILED[name].form_beta, abs=2e-5)


@pytest.mark.parametrize(
    ("text", "beta"),
    [
        ("max(3 - x1, 2 * (2 - x2))", math.sqrt(13)),
        ("4 - x1 + 2 * abs(x2 - 0.5)", math.hypot(4, 0.5)),
        ("min(x1 - 3, 2 * (x2 - 2))", -math.sqrt(13)),
        # rp25: x2 = 16·x1 − 32 on the parabola gives x1² − 128·x1 + 272 = 0.
        (FILED["rp25"].expression, math.hypot(64 - 3824**0.5, 16 * (62 - 3824**0.5))),
    ],
)
def test_a_design_point_on_a_kink(text, beta):
    result = form(Problem(text, standard(2)))
    assert result.beta == pytest.approx(beta, abs=5e-3)
    assert "kink" in result.warnings[0]


@settings(max_examples=40, derandomize=True, deadline=None)
@given(
    st.lists(st.floats(0.8, 3.5), min_size=4, max_size=4),
    st.lists(st.floats(0.3, 3), min_size=4, max_size=4),
    st.sampled_from([1, -1]),
)
def test_the_corner_of_four_planes(distances, slopes, side):
    text = "side * max(" + ", ".join(f"s{k} * (b{k} - x{k})" for k in range(1, 5)) + ") + 0 * x5"
    named = {f"{x}{k + 1}": y[k] for x, y in (("b", distances), ("s", slopes)) for k in range(4)}
    result = form(Problem(text, standard(5) | named | {"side": side}))
    assert result.beta == pytest.approx(side * math.hypot(*distances), abs=5e-3)


@pytest.mark.parametrize("known", [FILED["no_failure"], INVENTED["staircase"]])
def test_an_unconverged_search_has_no_number(known):
    result = form(known.problem())
    assert (result.status, result.beta, result.pf) == ("failed", None, None)
    assert "no β" in result.warnings[0]


@given(st.floats(-6, 12), st.floats(0.02, 0.6), st.integers(-100, 100), st.integers(-12, 12))
def test_lognormal_closed_form_at_any_scale(beta, cov, g_exponent, unit_exponent):
    spreads = math.sqrt(math.log1p(cov**2)), 0.2
    level = unit_exponent * math.log(10)
    variables = {
        "R": Lognormal(mu_log=level + beta * math.hypot(*spreads), sigma_log=spreads[0]),
        "S": Lognormal(mu_log=level, sigma_log=spreads[1]),
        "k": 10.0**g_exponent,
    }
    result = form(Problem("k * (R - S)", variables))
    assert result.beta == pytest.approx(beta, abs=1e-6)
    assert result.pf == pytest.approx(Q(beta), rel=1e-4)
    assert result.alpha["R"] == pytest.approx(spreads[0] / math.hypot(*spreads), abs=1e-4)
    assert result.alpha["S"] < 0
    assert result.design_point["R"] == pytest.approx(result.design_point["S"], rel=1e-6)


@settings(max_examples=300)
@given(st.floats(-8, 12), st.floats(0.05, 1.3), st.floats(0.05, 1.3), st.floats(-0.9, 0.9))
def test_correlated_lognormals_that_can_shrink_together(beta, a, b, rho):
    pearson = math.expm1(rho * a * b) / math.sqrt(math.expm1(a * a) * math.expm1(b * b))
    gap = beta * math.sqrt(a * a + b * b - 2 * rho * a * b)
    variables = {"R": Lognormal(mu_log=gap, sigma_log=a), "S": Lognormal(mu_log=0, sigma_log=b)}
    assert form(Problem("R - S", variables, [("R", "S", pearson)])).beta == pytest.approx(
        beta, abs=1e-5
    )


def test_correlated_alpha_does_not_depend_on_order():
    variables = {"R": Normal(mean=10, std=2), "S": Normal(mean=4, std=1)}
    for order in ("RS", "SR"):
        result = form(Problem("R - S", {x: variables[x] for x in order}, [("R", "S", 0.5)]))
        assert result.beta == pytest.approx(6 / math.sqrt(3))
        assert dict(result.alpha) == pytest.approx({"R": 2 / 5**0.5, "S": -1 / 5**0.5})


def test_a_saddle_or_farther_branch_is_left_for_the_nearer_point():
    saddle = form(FILED["false_design_point"].problem())
    assert saddle.beta == pytest.approx(math.sqrt(8))
    assert "another direction" in saddle.warnings[0]
    assert form(FILED["misleading_branch"].problem()).beta == pytest.approx(4)


def test_a_nearer_undefined_region_voids_the_answer():
    result = form(Problem("5 - x1 + 0 * sqrt(3 + x2)", standard(2)))
    assert result.status == "failed"
    assert "nearer" in result.warnings[0]


def test_backing_off_from_nan_is_reported():
    assert "undefined" in form(FILED["undefined_step"].problem()).warnings[0]


def test_without_any_scatter():
    assert form(Problem("a - b", {"a": 1, "b": 2})).pf == 1
    assert form(Problem("a - b", {"a": 2, "b": 1})).status == "bound"


def test_several_design_points():
    result = design_points(FILED["four_branch"].problem(), seed=1)
    assert [point.beta for point in result.design_points] == pytest.approx([3, 3, 3.5, 3.5])
    assert result.pf == pytest.approx(1 - (1 - 2 * Q(3)) * (1 - 2 * Q(3.5)), rel=1e-3)


class TestSorm:
    PARABOLOID = "b - x1 + 0.1 * x2^2 + 0.02 * x3^2 + 0.06 * x2 * x3"

    def exact(self, b):
        nodes, weights = np.polynomial.hermite_e.hermegauss(60)
        x, y = np.meshgrid(nodes, nodes)
        return weights @ Q(b + 0.1 * x**2 + 0.02 * y**2 + 0.06 * x * y) @ weights / (2 * math.pi)

    def test_each_formula(self):
        problem = Problem(self.PARABOLOID, standard(3) | {"b": 3})
        curvatures = np.linalg.eigvalsh([[0.2, 0.06], [0.06, 0.04]])
        result = sorm(problem)
        assert result.details["curvatures"] == pytest.approx(curvatures, abs=1e-5)
        for name, level in (("breitung", 3), ("hohenbichler", stats.norm.pdf(3) / Q(3))):
            expected = Q(3) / np.sqrt(1 + level * curvatures).prod()
            assert sorm(problem, formula=name).pf == pytest.approx(expected, rel=1e-4)
        assert result.pf == result.details["tvedt"] == pytest.approx(self.exact(3), rel=0.004)

    def test_negative_beta(self):
        result = sorm(Problem(f"-({self.PARABOLOID})", standard(3) | {"b": 3}))
        assert 1 - result.pf == pytest.approx(self.exact(3), rel=0.004)
        assert result.beta == pytest.approx(stats.norm.ppf(self.exact(3)), abs=0.002)

    def test_each_has_its_own_validity(self):
        # κ = −0.28: 1 + 3κ is positive, 1 + 4κ is not.
        problem = Problem("3 - x1 - 0.14 * x2^2", standard(2))
        result = sorm(problem)
        assert result.details["tvedt"] is None
        assert result.details["breitung"] == pytest.approx(Q(3) / 0.4, rel=1e-4)
        assert sorm(problem, formula="tvedt").status == "failed"

    def test_a_surface_that_is_no_parabola_is_flagged(self):
        assert "not close to a parabola" in sorm(FILED["rp31"].problem()).warnings[0]

    def test_one_variable(self):
        assert sorm(Problem("2 - x1", standard(1))).pf == pytest.approx(Q(2))
