"""The six forces of each kind of load: their inputs, their statistics, and how they may act.

A case that gives only uplift and shear is read as sizes: a shear's sign is ignored, and a variable
load that presses down does not reverse. Any other input of this module makes the case signed,
except a length of 0.
"""

import functools
import itertools
from dataclasses import replace
from typing import NamedTuple

from limitstates.components import loads
from limitstates.components.base import VARIABLE_LOADS, Input, model_error
from limitstates.components.case import Case
from limitstates.components.compose import Situations
from limitstates.components.loads import KINDS, names
from limitstates.core.choice import Answer, Choice

LATERAL = ("wind", "seismic")
FORCES = {
    "uplift": ("N", "force along z, upwards positive"),
    "shear": ("N", "force along x"),
    "side_shear": ("N", "force along y"),
    "moment": ("N*mm", "moment about y, which presses on the side of ca1"),
    "side_moment": ("N*mm", "moment about x, which lifts the side of ca2_left"),
    "torsion": ("N*mm", "moment about z"),
}
LOADS = tuple(name for force in FORCES for name in names(force))
UPLIFTS, SHEARS = names("uplift"), names("shear")
_WITH_AXES = (*LOADS[len(UPLIFTS + SHEARS) :], "eccentricity", "side_eccentricity")
_SIGNED = (
    *_WITH_AXES,
    *names("unsigned"),
    *(f"reversible_{kind}" for kind in LATERAL),
    "shear_direction",
    "stand_off",
)


class Direction(Choice):
    STATED = "stated"
    ANY_LATERAL = "any lateral"
    ANY = "any"


class Situation(NamedTuple):
    """Factors on the variable loads, and the senses of the two moments of unknown sign.

    Live load may be absent. A factor of −1 is 0 for a load that does not reverse.
    """

    live: float = 1.0
    wind: float = 1.0
    seismic: float = 1.0
    sense: float = 1.0
    side_sense: float = 1.0


def is_signed(case: Case) -> bool:
    return case.states(*_SIGNED)


def present(case: Case, *inputs: str) -> bool:
    """Whether any of these can be other than zero."""
    return any(name in case.scattered or (name in case.given and case[name]) for name in inputs)


def forces_of(kind: str) -> tuple[str, ...]:
    return tuple(f"{force}_{kind}" for force in FORCES)


def reverses(case: Case, kind: str) -> bool:
    return kind in LATERAL and is_signed(case) and case[f"reversible_{kind}"] > 0.0


def _off_centre(case: Case, eccentricity: str, *forces: str) -> bool:
    return present(case, eccentricity) and present(case, *(x for f in forces for x in names(f)))


def bends_along(case: Case) -> bool:
    return present(case, *names("moment")) or _off_centre(case, "eccentricity", "uplift")


def bends_across(case: Case) -> bool:
    return present(case, *names("side_moment")) or _off_centre(case, "side_eccentricity", "uplift")


def bends(case: Case) -> bool:
    return bends_along(case) or bends_across(case)


def twists(case: Case) -> bool:
    turned = ("shear", "side_shear") if case["shear_direction"] != Direction.STATED else ()
    return (
        present(case, *names("torsion"))
        or _off_centre(case, "eccentricity", "side_shear", *turned)
        or _off_centre(case, "side_eccentricity", "shear", *turned)
    )


def has_shear(case: Case) -> bool:
    return present(case, *SHEARS, *names("side_shear"), *names("torsion"))


def _axial(case: Case, sense: float) -> bool:
    return any(
        present(case, name)
        and (name in case.scattered or sense * case[name] > 0.0 or reverses(case, kind))
        for kind, name in zip(KINDS, UPLIFTS, strict=True)
    )


def lifts(case: Case) -> bool:
    """Any uplift or moment counts, however well the nominal dead load holds the plate down."""
    return _axial(case, 1.0) or bends(case)


def presses(case: Case) -> bool:
    return _axial(case, -1.0) or bends(case)


def follows_intensity(case: Case, name: str) -> bool:
    """Whether a force is its nominal value times the one random intensity of its kind of load."""
    if is_signed(case):
        return name not in case.own
    return name not in case.own and not name.endswith("_dead") and case[name] < 0.0


def _force_prior(name: str, kind: str, case: Case) -> str | None:
    return None if follows_intensity(case, name) else kind


def _intensity_prior(kind: str, case: Case) -> str | None:
    followers = (x for x in forces_of(kind) if present(case, x) and follows_intensity(case, x))
    return kind if any(followers) else None


def shear_follows_uplift(case: Case, kind: str) -> bool:
    """Whether an interaction in a case of sizes takes a shear in proportion to its uplift."""
    pair = f"uplift_{kind}", f"shear_{kind}"
    return case.own.isdisjoint(pair) and all(case[name] > 0.0 for name in pair)


def _slope(kind: str, case: Case) -> float:
    return case[f"shear_{kind}"] / case[f"uplift_{kind}"]


def _direction(case: Case) -> float:
    if case.states(*_WITH_AXES):
        return float(Direction.STATED)
    # A negative size may have been meant as a direction.
    backwards = any(case.given.get(name, 0.0) < 0.0 for name in ("shear_dead", "shear_live"))
    return float(Direction.ANY if backwards and not is_signed(case) else Direction.ANY_LATERAL)


def situations(case: Case) -> Situations:
    forces = tuple(map(forces_of, VARIABLE_LOADS))
    intensities = tuple(f"intensity_{kind}" for kind in VARIABLE_LOADS)
    if not is_signed(case):
        return Situations((Situation(),), False, forces, intensities)
    acting = [kind for kind in KINDS if present(case, *forces_of(kind))]
    either = (1.0, -1.0)
    live = (1.0, 0.0) if "live" in acting else (1.0,)
    # Wind alone and an earthquake alone are written alike, so that they share their code.
    lateral = [[(1.0, 1.0)], [(1.0, 1.0), (-1.0, -1.0)], list(itertools.product(either, either))]
    unsigned = bends(case) and any(case[f"unsigned_{kind}"] for kind in acting)
    flips = either if unsigned else (1.0,)
    found = itertools.product(live, lateral[len(set(acting) & set(LATERAL))], flips, flips)
    values = tuple(Situation(x, wind, seismic, *senses) for x, (wind, seismic), *senses in found)
    looped = len(values) > 4 or (bends_along(case) and bends_across(case))
    return Situations(values, looped, forces, intensities)


def _force_inputs(force: str) -> dict[str, Input]:
    unit, description = FORCES[force]
    made = loads.by_kind(force, description, "ignored" if force == "shear" else "any")
    return {
        name: replace(
            item,
            unit=unit,
            description=f"{description}, from {kind} load",
            prior=functools.partial(_force_prior, name, kind),
            signed_with=_SIGNED,
        )
        for kind, (name, item) in zip(KINDS, made.items(), strict=True)
    }


INPUTS = {
    **{name: item for force in FORCES for name, item in _force_inputs(force).items()},
    "eccentricity": Input("mm", "x of the column, from the group's centre", 0.0, sign="any"),
    "side_eccentricity": Input("mm", "y of the column", 0.0, sign="any"),
    **{
        f"reversible_{kind}": Input(
            "", f"whether the {kind} load can reverse", "yes", choices=Answer.texts()
        )
        for kind in LATERAL
    },
    "overstrength": Input(
        "",
        "Ω0, which multiplies every seismic force, in the code check and in β",
        1.0,
        rare=True,
    ),
    "shear_direction": Input(
        "",
        "direction of the shear: as given, the worst for wind and earthquake, or the worst for "
        "every load",
        _direction,
        rule="any lateral if only uplift and shear are given, else stated",
        choices=Direction.texts(),
    ),
    **{
        f"unsigned_{kind}": Input(
            "",
            f"whether the shears and moments of {kind} load can have either sign",
            "no",
            choices=Answer.texts(),
            rare=True,
        )
        for kind in KINDS
    },
    **{
        f"intensity_{kind}": Input(
            "",
            f"ratio of true to nominal {kind} load, for all its forces",
            1.0,
            prior=functools.partial(_intensity_prior, kind),
            model=True,
        )
        for kind in KINDS
    },
    **{
        f"slope_{kind}": Input(
            "",
            f"ratio of shear to uplift of {kind} load, in the interaction check",
            functools.partial(_slope, kind),
            rule="from their nominal values",
        )
        for kind in VARIABLE_LOADS
    },
    "model_moment": model_error("the moments and the torque", "base-moment-model"),
}
