"""A result with the range of its β, and with what makes that range wide."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from distributions.doubt.stated import STATISTICS
from distributions.families.restating import moments_of
from distributions.marginal import Floats
from limitstates.core.messages import Minor
from reliability.doubt.draws import COUNT, ENDS, LEVELS, Draws, fractiles
from reliability.doubt.modes import (
    Response,
    corrected_response,
    first_order_response,
    mode_response,
    tolerance_at,
)
from reliability.doubt.plane import Plane
from reliability.doubt.regions import NEAREST_SHARE, ModeRegions
from reliability.doubt.systems import shares_of_failure, system_response
from reliability.engine.evaluator import Evaluator
from reliability.methods.assess import own_modes
from reliability.problem import Problem
from reliability.result import DoubtShare, Result

NO_RANGE = (
    "β has no range, because no design point was found. The statistics are uncertain, so run the "
    "study again with less favourable means and covs"
)
ROUGH_RANGE = Minor("the range of β is only approximate")
_LEAST_SHARE = 0.005
_USUAL_TARGET = 3.5
# A mode is minor if it rarely has this share of the pf of all modes.
_MINOR_SHARE, _RARELY = 0.25, 0.05
# All modes are minor if the whole range lies above any code's target.
_ABOVE_ALL_TARGETS, _MOST_DOUBT = 4.5, 2.0


def _shares(problem: Problem, draws: Draws, betas: Floats) -> tuple[DoubtShare, ...]:
    """By the squares of β's slopes in the draws' normals, which are independent."""
    sharing: dict[int, list[str]] = {}
    for name in problem.doubted:
        sharing.setdefault(draws.place(name, problem.variables[name]), []).append(name)
    found, slopes = [], (draws.normals @ betas / COUNT).tolist()
    for place, names in sharing.items():
        variable = problem.variables[names[0]]
        doubt = variable.doubt
        for column, statistic in enumerate(STATISTICS, 2 * place):
            if getattr(doubt, statistic):
                found.append((slopes[column] ** 2, statistic, variable, tuple(names)))
    total, shares = sum(each[0] for each in found), []
    for square, statistic, variable, variables in sorted(found, key=lambda each: -each[0]):
        if total > 1e-12 and square >= _LEAST_SHARE * total and variable.doubt:
            mean, std = moments_of(variable)
            worth = variable.doubt.worth(statistic, std / abs(mean) if mean else 1.0)
            share = square / total
            shares.append(
                DoubtShare(variables=variables, statistic=statistic, share=share, worth=worth)
            )
    return tuple(shares)


def _ranged(
    problem: Problem,
    result: Result,
    response: Response | None,
    modes: Mapping[str, Result],
    whole: Draws,
) -> Result:
    if not problem.doubted:
        return result
    if response is None:
        bare = replace(result, modes=modes)
        return bare if result.beta is None else bare.with_warnings(NO_RANGE)
    # On draws of its own, a mode has the same range in a system as alone. A component with many
    # modes saves time by the draws of the whole, which can move an end by some hundredths.
    draws = response.draws or whole
    betas, notes = response.betas(draws), list(result.notes)
    points = fractiles(betas, (*ENDS, *LEVELS))
    for mode in modes.values() if problem.is_series else ():
        # The noise of a mode's own draws must not put the system above it.
        if mode.beta_range:
            points = tuple(map(min, points, (*mode.beta_range, *mode.beta_fractiles)))
    low, high, *levels = points
    if result.beta is None:
        notes.append("the range of β comes from FORM only")
    if response.first_order:
        notes.append(
            "to save time, the range of this β is a first-order estimate, because this β rarely "
            "governs or is far above any target"
        )
    if response.calls:
        notes.append(f"finding the range of β took {response.calls:,} more calls of the model")
    made = replace(
        result,
        beta_range=(low, high),
        beta_fractiles=tuple(levels),
        doubt_shares=_shares(problem, draws, betas),
        notes=tuple(notes),
        modes=modes,
    )
    rough = response.error > 0.05 + 2.0 * tolerance_at(response.stated) and low < 8.0
    return made.with_warnings(ROUGH_RANGE) if rough else made


def _of_modes(
    problem: Problem, result: Result, parts: Mapping[str, Problem] | None = None
) -> dict[str, tuple[Problem, Response | None]]:
    parts = parts or {name: problem.mode(name) for name in result.modes}
    known = _of_component(problem, result, parts)
    return {
        name: (x, known.get(name) or mode_response(x, result.modes[name]))
        for name, x in parts.items()
    }


def _of_component(
    problem: Problem, result: Result, parts: Mapping[str, Problem]
) -> dict[str, Response]:
    """A mode that hardly moves the system's β, or its chance of a target, stays first-order."""
    if result.beta is None or not own_modes.applies(problem):
        return {}
    regions, found = {}, {}
    reach = min(max(result.beta, _USUAL_TARGET), _ABOVE_ALL_TARGETS) + 0.5
    for name, part in parts.items():
        mode = result.modes[name]
        if mode.beta is not None and mode.design_points:
            # A farther way to fail can have far more doubt, as live load has beside an earthquake.
            may_govern = NEAREST_SHARE * mode.beta < reach
            regions[name] = ModeRegions(
                Evaluator(part), Plane(part, mode.design_points[0]), may_govern
            )
            found[name] = first_order_response(regions[name], mode.beta)
    if not found:
        return {}
    draws = Draws.of([problem])
    least = np.min([response.betas(draws) for response in found.values()], axis=0)
    if min(fractiles(least)[0], result.beta - _MOST_DOUBT) > _ABOVE_ALL_TARGETS:
        return found
    shares = shares_of_failure(list(found.values()), draws)
    minor = (shares > _MINOR_SHARE).mean(axis=1) < _RARELY
    return {
        name: x
        if is_minor
        else corrected_response(regions[name], result.modes[name], x.stated, draws)
        for (name, x), is_minor in zip(found.items(), minor, strict=True)
    }


def with_range(
    problem: Problem, result: Result, parts: Mapping[str, Problem] | None = None
) -> Result:
    """The result of any method with its `beta_range`, and that of each of its modes.

    `parts` has the modes as problems, if they are at hand.
    """
    if not problem.doubted or result.interrupted:
        return result
    draws = Draws.of([problem])
    if not result.modes:
        return _ranged(problem, result, mode_response(problem, result), {}, draws)
    each = _of_modes(problem, result, parts)
    modes = {name: _ranged(x, result.modes[name], y, {}, draws) for name, (x, y) in each.items()}
    whole = system_response(problem, result, {name: y for name, (_, y) in each.items()})
    return _ranged(problem, result, whole, modes, draws)


def least_betas(
    problems: Sequence[Problem], results: Sequence[Result], draws: Draws
) -> Floats | None:
    """The least β of these load combinations in each draw, or None if that cannot be told."""
    found = []
    least = min((x.beta for x in results if x.beta is not None), default=math.nan)
    for problem, result in zip(problems, results, strict=True):
        if result.modes:
            each = {name: y for name, (_, y) in _of_modes(problem, result).items()}
            response = system_response(problem, result, each)
        else:
            response = mode_response(problem, result)
        if response is not None:
            found.append(response.betas(draws))
        elif result.beta is not None and result.beta < least + 3.0:
            return None
    return np.min(found, axis=0) if found else None
