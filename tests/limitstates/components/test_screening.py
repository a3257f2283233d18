"""Compiled margins only spare work: a design check and its warnings stay as they are."""

import math

from hypothesis import given, settings
from hypothesis import strategies as st

from limitstates.components.base import Mode
from limitstates.components.screening import with_least
from studies import load_study
from studies.tasks.run import cores

PORTAL = load_study("portal-base").cases[0].problem.with_values({"reversible_wind": "yes"})
LOADS = [f"{x}_{kind}" for x in ("uplift", "shear", "moment") for kind in ("dead", "live", "wind")]


def checked(values):
    problem = PORTAL.with_values(values)
    return problem.design_check(), problem.case_warnings


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.lists(st.integers(-15, 15), min_size=9, max_size=9), st.integers(28, 45))
def test_the_checks_are_the_same_with_kernels(tenths, thickness):
    values = {name: 0.1 * x * PORTAL.case[name] for name, x in zip(LOADS, tenths, strict=True)}
    values |= {"plate_thickness": thickness, "uplift_dead": values["uplift_dead"] - 1e3}
    with cores.using_cores(1, with_sizing=False):
        cores.screen_checks(PORTAL)
        screened = checked(values)
    assert screened == checked(values)


def test_kernels_spare_most_of_the_work_and_keep_a_doubt(monkeypatch):
    calls, original = [], Mode.governing_at
    monkeypatch.setattr(Mode, "governing_at", lambda *given: calls.append(1) or original(*given))
    values = {"plate_thickness": 38, "moment_wind": -56e6, "uplift_dead": -85e3, "moment_live": 3e6}
    with cores.using_cores(1, with_sizing=False):
        cores.screen_checks(PORTAL)
        screened, few = checked(values), len(calls)
    assert any("would fail with" in warning for warning in screened[1])
    assert screened == checked(values) and len(calls) - few > 3 * few


def test_ties_and_undefined_margins_are_kept():
    assert with_least("abc", [2.0, 1.0, 1.0 + 1e-9]) == ["b", "c"]
    assert with_least("abc", [2.0, math.nan, 1.0]) == with_least("abc", [2.0, -math.inf, 1.0])
    assert with_least("abc", [2.0, math.nan, 1.0]) == ["a", "b", "c"]
