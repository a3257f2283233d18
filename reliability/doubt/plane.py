"""A mode's β under other statistics, in closed form, from its design point alone."""

import math
from typing import Any

import numpy as np

from distributions.compiled import kinds
from distributions.doubt.perturbing import local_row, moved_rows, shape_of, tangent
from distributions.marginal import Floats
from reliability.doubt.correction import Rough
from reliability.doubt.draws import COUNT, Draws, Moves
from reliability.problem import Problem
from reliability.result import DesignPoint


class Plane:
    """A mode taken as flat at its design point, in each variable or in its logarithm.

    One is exact for sums of normal variables, and both are for products of lognormal ones.
    """

    def __init__(self, problem: Problem, point: DesignPoint) -> None:
        self.problem, self.point, factor = problem, point, problem.cholesky
        alpha = np.array([point.alpha.get(name, 0.0) for name in problem.random])
        normal = alpha @ factor if factor.size else alpha
        length = math.sqrt(normal @ normal) or 1.0
        self.alpha, self.beta = alpha / length, point.beta
        self.start = -point.beta * normal / length
        self.scores = factor @ self.start if factor.size else self.start
        self.shapes = {
            problem.random.index(name): shape_of(problem.variables[name])
            for name in problem.doubted
        }
        self._moves: dict[Draws, dict[int, Moves]] = {}
        self._kept: dict[Draws, tuple[Floats, dict[int, Floats]]] = {}

    def moves(self, draws: Draws) -> dict[int, Moves]:
        if draws not in self._moves:
            names, variables = self.problem.random, self.problem.variables
            self._moves[draws] = {
                k: draws.moves(names[k], variables[names[k]], x) for k, x in self.shapes.items()
            }
        return self._moves[draws]

    def _tangents(self, draws: Draws) -> tuple[Floats, dict[int, Floats]]:
        """Both planes over the draws: their height at the origin, and the slopes that change."""
        if draws in self._kept:
            return self._kept[draws]
        shared, heights, slopes = np.full(COUNT, self.beta), np.zeros((2, COUNT)), {}
        for k, moved in self.moves(draws).items():
            alpha, score, shape = float(self.alpha[k]), float(self.scores[k]), self.shapes[k]
            if abs(alpha) < 1e-9:
                continue
            h, slope = tangent(self.problem.variables[self.problem.random[k]], shape, score)
            value = shape.level + h - shape.centre
            if shape.power or abs(alpha) < 0.1 or value * shape.level <= 0.5 * shape.level**2:
                lever = alpha * (h / slope - score)
                shared += (alpha / slope) * moved.shift
                if lever:
                    shared += lever * (moved.ratio - 1.0)
                slopes[k] = alpha * moved.ratio
                continue
            step = moved.shift + h * (moved.ratio - 1.0)
            grown = np.maximum(1.0 + step / value, 0.1)
            slopes[k] = np.empty((2, COUNT))
            slopes[k][:] = alpha * moved.ratio
            slopes[k][1] /= grown
            heights[0] += (alpha / slope) * step
            heights[1] += (alpha / slope * value) * np.log(grown)
            heights -= score * (slopes[k] - alpha)
        return self._kept.setdefault(draws, (heights + shared, slopes))

    def slopes(self, draws: Draws, picks: Any, blend: float) -> Floats:
        """The gradient in the normal scores, as draws by variables, at a `Correction`'s blend."""
        found, share = np.repeat(self.alpha[None], len(picks), axis=0), min(max(blend + 0.5, 0), 1)
        for k, slopes in self._tangents(draws)[1].items():
            own = slopes[..., picks]
            found[:, k] = own if own.ndim == 1 else own[0] + share * (own[1] - own[0])
        return found

    def betas(self, draws: Draws) -> Rough:
        """Midway between two planes, of which the second takes logarithms wherever it can."""
        heights, slopes = self._tangents(draws)
        plain, logarithmic = heights / np.sqrt(self._variances(slopes))
        return Rough(0.5 * (plain + logarithmic), logarithmic - plain)

    def _variances(self, slopes: dict[int, Floats]) -> Any:
        factor, steady = self.problem.cholesky, self.alpha.copy()
        steady[list(slopes)] = 0.0
        if not factor.size:
            # Those that both planes share come first, and are then added only once.
            each = sorted(slopes.values(), key=np.ndim)
            return sum((x * x for x in each), max(steady @ steady, 1e-30))
        columns = zip(steady @ factor, factor.T, strict=True)
        return sum(
            (x + sum(y * by[k] for k, y in slopes.items() if by[k])) ** 2 for x, by in columns
        )

    def marginals(self, rows: Floats, draws: Draws, picks: Any) -> Floats:
        """The compiled marginals at some draws."""
        moves, places = self.moves(draws), list(self.shapes)
        bias, shift, ratio = (
            np.array([getattr(x, part).take(picks) for x in moves.values()]).T
            for part in ("bias", "shift", "ratio")
        )
        powered = np.array([bool(shape.power) for shape in self.shapes.values()])
        found = np.repeat(rows[None], len(picks), axis=0)
        found[:, places] = moved_rows(rows[places], powered, bias, shift, ratio)
        for k in (k for k, shape in self.shapes.items() if shape.kind == kinds.TABLE):
            variable = self.problem.variables[self.problem.random[k]]
            factors = zip(moves[k].bias[picks].tolist(), moves[k].cov[picks].tolist(), strict=True)
            found[:, k] = [local_row(variable, *each, self.scores[k]) for each in factors]
        return found
