"""Whether a base that passes would fail if one of its assumptions went the other way."""

import math
from collections.abc import Collection, Iterator

from limitstates.components.anchorage.inputs import loading
from limitstates.components.anchorage.inputs.layout import EDGES, stands_off
from limitstates.components.anchorage.inputs.loading import LATERAL, present
from limitstates.components.anchorage.inputs.plate import is_elastic
from limitstates.components.anchorage.inputs.sharing import SHARES, Sharing
from limitstates.components.case import Case
from limitstates.mechanics.anchors import Installation

_BRITTLE = ("tension_breakout", "pullout", "blowout", "bond", "sustained_bond", "interaction")


def _worst(case: Case, modes: Collection[str]) -> tuple[float, str]:
    return max(((case.design_check(x).utilisation, x) for x in modes), default=(0.0, ""))


def _fewest_sheared(case: Case) -> tuple[float, str | None]:
    """The anchors of one line, and a mode that fails if only their steel carries the shear."""
    fewest = max(min(case["count"], case["rows"]), min(case["number"], 2.0))
    modes = [name for name, mode in case.modes.items() if "sheared" in mode.limit_state.arguments]
    if "sheared" in case.given or _worst(case, modes)[0] <= fewest / case["number"]:
        return fewest, None
    used, mode = _worst(case.changed({"sheared": fewest}), modes)
    return fewest, mode if used > 1.0 else None


def _loose_holes(case: Case) -> Iterator[str]:
    shared = any(case[x] < 1.0 for x in (*SHARES, "side_share") if x in case.given)
    if shared or case["welded"] or case["sharing"] == Sharing.EVEN:
        return
    fewest, mode = _fewest_sheared(case)
    if mode:
        yield (
            f"{mode} passes only if the anchors share the shear equally. If the holes are "
            f"oversize, give sheared = {fewest:g}, the number of anchors that carry the shear. If "
            'the holes fit closely, give sharing = "even"'
        )


def _far_line_alone(case: Case) -> Iterator[str]:
    """Whether welded anchors pass their shear on depends on which part breaks first."""
    fewest, mode = _fewest_sheared(case) if case["welded"] else (0.0, None)
    sizes = [x for x in (*EDGES, "ca2", "thickness", "da", "futa", "fu") if x in case.given]
    for larger in _grown(case, sizes) if mode else ():
        if case.at(larger)["sheared"] < case["sheared"]:
            yield (
                f"{mode} passes, but with a greater {', '.join(larger)} the code lets only the far "
                "anchors carry the shear. So a greater value can be less safe. To check that, "
                f"give sheared = {fewest:g}"
            )
            return


def _along_x_alone(case: Case) -> Iterator[str]:
    """A moment or a torque states axes, though the shear may still be meant as a size."""
    told = case.gives("shear_direction", *loading.names("side_shear"))
    if told or case["shear_direction"] or not present(case, *(f"shear_{x}" for x in LATERAL)):
        return
    turned = case.changed({"shear_direction": "any lateral"})
    used, mode = _worst(turned, turned.modes)
    if used > 1.0:
        yield (
            "the shear of wind and earthquake is taken along x alone. In the worst direction, "
            f"{mode} has a utilisation of {used:.2f}. If the direction can vary, give "
            'shear_direction = "any lateral"; if not, give "stated"'
        )


def _elastic_concrete(case: Case) -> Iterator[str]:
    if not loading.bends(case) or stands_off(case) or is_elastic(case):
        return
    modes = [name for name in _BRITTLE if name in case.modes]
    modes += ["steel_tension"] if "steel_tension" in case.modes and case["steel"] else []
    used, mode = _worst(case.changed({"anchor_forces": "elastic"}), modes)
    if used > 1.0:
        yield (
            f"{mode} passes by the stress block, but its utilisation is {used:.2f} by elastic "
            "analysis. ACI 318 17.2.1 requires elastic analysis unless ductile steel governs. Give "
            'anchor_forces = "elastic"'
        )


def _grown(case: Case, sizes: list[str]) -> Iterator[dict[str, float]]:
    edges = [x for x in sizes if x.startswith("ca")]
    lengths = [*edges, *(x for x in sizes if x in ("thickness", "hef"))]
    for names in (*([x] for x in sizes), edges, lengths):
        for factor in (1.05, 1.15, 1.3, 1.6, 2.0, 3.0) if names else ():
            yield {x: factor * case[x] for x in names}


def _larger_bases(case: Case, reads: Collection[str]) -> Iterator[dict[str, float]]:
    sizes = [x for x in (*EDGES, "ca2", "thickness", "hef", "da", "fc") if x in reads]
    yield from _grown(case, sizes)
    # A thicker anchor is stiffer, and so draws more of a moment.
    if "stress_area" in reads and loading.bends(case):
        yield from _grown(case, ["stress_area"])
    # The code lets lines share a shear only while they lie farther apart than the edge is.
    for edge, share, gap in zip(
        EDGES, SHARES, ("row_spacing",) * 2 + ("spacing",) * 2, strict=True
    ):
        if share in reads and 0.0 < case[share] < 1.0 and not case.gives(*SHARES, "side_share"):
            source = edge if edge in reads else "ca1" if edge == "ca_back" else "ca2"
            yield {source: case[gap], share: 1.0}


def _stronger_for_less(case: Case) -> Iterator[str]:
    """The code's formulas can give more for less concrete or a smaller anchor."""
    for mode in (name for name in case.modes if case.design_check(name).utilisation > 0.35):
        trials = _larger_bases(case, case.modes[mode].limit_state.arguments)
        larger = case.first_to_fail(mode, trials)
        if larger and mode == "plate_bending" and "fc" in larger:
            yield (
                f"{mode} passes, but would fail with fc = {larger['fc']:.0f} MPa. Stronger "
                "concrete can be less safe, because the stress block is shorter. Check the "
                "highest fc that you expect too"
            )
        elif larger:
            names = ", ".join(name for name in larger if name not in SHARES)
            yield (
                f"{mode} passes, but would fail with a greater {names}. By the code, a greater "
                "value can be less safe. Check the greatest value that you expect too"
            )
            return


def if_bonded(case: Case) -> Iterator[str]:
    """The pullout strength of a bonded anchor hides that of its group."""
    if "pullout" not in case.modes or case["installation"] != Installation.MECHANICAL:
        return
    stress = case["pullout_strength"] / (math.pi * case["da"] * case["hef"])
    stresses = {"bond_cracked": stress, "bond_uncracked": stress * (1 if case["concrete"] else 2)}
    used = case.changed({"installation": "bonded", **stresses}).design_check("bond").utilisation
    yield (
        "the anchors are taken as mechanical, because pullout_strength is given. Bonded anchors "
        f"are weaker in a group and near an edge (bond utilisation about {used:.2f}). For bonded "
        'anchors, give installation = "bonded"'
    )


_DOUBTS = (_loose_holes, _far_line_alone, _along_x_alone, _elastic_concrete, _stronger_for_less)


def of_a_pass(case: Case) -> Iterator[str]:
    for doubt in _DOUBTS if case.passes() else ():
        yield from doubt(case)
