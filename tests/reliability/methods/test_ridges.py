"""A search that stops short of the design point, on a ridge of g."""

import numpy as np
from pytest import approx

from distributions import Normal
from reliability import Problem
from reliability.engine import search
from reliability.engine.evaluator import Evaluator
from reliability.engine.form import BETA, HEADER, OTHER_BETA, OUTCOME
from reliability.methods import ridges
from reliability.methods.form import design_point_of, doubt_about

VARIABLES = {name: Normal(mean=0, std=1) for name in "xyz"}


def stopped_at(point):
    record = np.zeros(HEADER + 12)
    record[HEADER : HEADER + 3], record[BETA] = point, np.linalg.norm(point)
    record[OUTCOME], record[OTHER_BETA] = search.CONTRADICTED, 0.998 * record[BETA]
    return record


def test_the_nearest_point_of_a_wedge():
    evaluator, record = (
        Evaluator(Problem("max(3 - x, 4 - y) + 0 * z", VARIABLES)),
        stopped_at([3, 4, 2]),
    )
    assert ridges.stopped_short(record[None])
    ridges.follow(evaluator, record)
    point = design_point_of(evaluator, record)
    assert point.beta == approx(5, abs=0.01) and "kink" in doubt_about(record)
    assert [point.alpha[x] for x in "xy"] == approx([-0.6, -0.8], abs=0.01)
    assert [point.values[x] for x in "xy"] == approx([3, 4], abs=0.02)


def test_a_probe_that_is_not_explained_leaves_no_beta():
    record = stopped_at([3, 4, 0])
    ridges.follow(Evaluator(Problem("max(3 - x, 4 - y) + 0 * z", VARIABLES)), record)
    assert record[OUTCOME] == search.CONTRADICTED
