"""FORM finds the nearest of the ways in which a base can fail, and so does the range of β."""

import functools

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import minimize

from distributions.families.restating import with_factors
from limitstates.core.contract import CHOSEN
from reliability import Problem, form, importance_sampling, sweep
from reliability.engine import search
from reliability.engine.evaluator import Evaluator
from reliability.engine.form import BETA, HEADER, OTHER_BETA, OUTCOME
from reliability.methods.driver import without_ranges
from reliability.methods.ways import move_to_nearest
from studies import load_study

NAMES = [f"{force}_{kind}" for kind in ("dead", "live", "wind") for force in ("uplift", "moment")]
# In kN and kN·m. A search from the medians alone gives 5.76, 8.28, 10.86 and 7.62 for the plate.
LOADS = [
    (-145, 13, -13, -21, 58, 24),
    (-113, -14, -43, 14, 51, 0),
    (-66, -8, -44, 9, 31, 2),
    (-45, -4, -11, 10, 68, 14),
]


def in_newtons(loads):
    return {x: y * (1e6 if "moment" in x else 1e3) for x, y in zip(NAMES, loads, strict=True)}


@functools.cache
def base(loads):
    portal = load_study("portal-base").cases[0].problem
    return portal.with_values(in_newtons(loads) | {"reversible_wind": "yes"})


def nearest_by_scipy(problem, starts=40):
    evaluator, found = Evaluator(problem), []
    scale = evaluator(np.zeros((evaluator.size, 1)))[0]
    fails = {"type": "ineq", "fun": lambda u: -evaluator(u[:, None])[0] / scale}
    wide = np.random.default_rng(0).normal(0, 5, (evaluator.size, 20_000))
    for start in wide.T[evaluator(wide) <= 0][:starts]:
        u = minimize(lambda u: u @ u, start, jac=lambda u: 2 * u, constraints=fails).x
        found += [np.linalg.norm(u)] if fails["fun"](u) > -1e-6 else []
    return min(found)


@pytest.mark.parametrize("loads", LOADS)
@pytest.mark.parametrize("mode", ["plate_bending", "steel_tension", "concrete_bearing"])
def test_no_start_of_another_optimiser_finds_a_nearer_failure(loads, mode):
    problem = base(loads).mode(mode)
    with without_ranges():
        assert form(problem).beta == approx(nearest_by_scipy(problem), abs=0.03)


def test_an_interaction_fails_by_a_resistance_that_is_idle_at_the_medians():
    problem = base(LOADS[1]).with_values({"model_blowout.cov": 0.6}).mode("interaction")
    with without_ranges():
        result = form(problem)
    assert result.beta == approx(nearest_by_scipy(problem), abs=0.03)
    assert result.alpha["model_blowout"] > 0.4


def after_a_failed_search(problem, outcome, met=np.inf):
    evaluator = Evaluator(problem)
    records = np.zeros((1, HEADER + 4 * evaluator.size))
    records[0, [OUTCOME, BETA, OTHER_BETA]] = outcome, 9.0, met
    move_to_nearest(evaluator, None, records, 1e5)
    return records[0, BETA] if records[0, OUTCOME] == search.CONVERGED else None


def test_the_ways_stand_in_for_a_failed_search_only_where_that_is_safe():
    problem = base(LOADS[0]).mode("plate_bending")
    assert after_a_failed_search(problem, search.STALLED) == approx(nearest_by_scipy(problem), 0.01)
    assert after_a_failed_search(problem, search.CONTRADICTED, met=2.0) is None
    # Live load breaks these anchors, but they are safe in the situations without it.
    broken = base((-10, 0, 0, 600, 5, 5)).mode("steel_tension")
    assert form(broken).beta < 0 and after_a_failed_search(broken, search.STALLED) is None


def test_each_row_of_a_stack_gets_its_own_nearest_way():
    rows = [in_newtons([x * size for x in loads]) for size in (0.9, 1, 1.1) for loads in LOADS] * 3
    problem = base(LOADS[0]).mode("plate_bending")
    together = sweep(problem, {name: [row[name] for row in rows] for name in NAMES}, method="form")[
        "beta"
    ]
    with without_ranges():
        assert list(together) == approx([form(problem.with_values(row)).beta for row in rows])


@pytest.mark.parametrize("both_axes", [False, True])
def test_a_mode_is_the_worst_of_its_situations(both_axes):
    problem = base(LOADS[0]).with_values({"side_moment_wind": 15e6 * both_axes})
    for state in problem.limit_states.values():
        values = {name: problem.nominal[name] for name in state.arguments}
        each = [state._to_compile(**values, **{CHOSEN: place}) for place in range(4)]
        assert min(each) == state(**values) == state._to_compile(**values)
        assert len(set(each)) > 1


def test_the_range_follows_the_nearest_way_of_each_draw():
    problem = base(LOADS[0]).mode("plate_bending")
    result, draw, betas = form(problem), np.random.default_rng(1), []
    for _ in range(600):
        drawn = {}
        for name in problem.doubted:
            variable = problem.variables[name]
            factors = np.exp(draw.normal(0, (variable.doubt.bias, variable.doubt.cov)))
            drawn[name] = with_factors(variable, *factors)
        with without_ranges():
            betas.append(form(problem.with_variables(drawn)).beta)
    assert result.beta_range == approx(np.quantile(betas, (0.05, 0.95)), abs=0.2)
    assert result.chance_of_target(4.0) == approx(np.mean(np.array(betas) > 4.0), abs=0.05)


def test_a_minor_mode_has_the_range_of_its_most_doubtful_way():
    # The earthquake is nearest, but far less is in doubt about it than about the wind.
    problem = base(LOADS[3]).with_values(
        {"shear_wind": 40e3, "shear_seismic": 600, "plate_thickness": 16}
    )
    mode, alone = (
        form(problem).modes["shear_reinforcement"],
        form(problem.mode("shear_reinforcement")),
    )
    assert mode.alpha["intensity_seismic"] < -0.9 and "first-order" in mode.notes[-1]
    assert mode.beta_range[0] == approx(alone.beta_range[0], abs=0.15)
    assert mode.beta_range[0] < mode.beta - 0.6


def test_the_same_problem_gives_the_same_result_again():
    problem = base(LOADS[1]).mode("plate_bending")
    assert form(problem).to_dict() == form(problem).to_dict()


def test_sampling_without_the_situations_confirms_the_nearest_way():
    problem = base(LOADS[0]).mode("plate_bending")
    plain = Problem(problem.limit_states["plate_bending"].py_func, problem.variables)
    with without_ranges():
        assert form(problem).beta == approx(importance_sampling(plain, seed=1).beta, abs=0.25)
