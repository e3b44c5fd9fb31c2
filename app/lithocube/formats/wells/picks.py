"""Which curve plays a role: the one that was chosen, or the best that is named for it."""

import math

import numpy as np

from lithocube.base.errors import require
from lithocube.base.values import Range
from lithocube.formats.findings import Findings, listed, quote
from lithocube.formats.text.column_names import columns_named
from lithocube.formats.text.mnemonics import (
    OTHER_DIMENSION,
    curves_named,
    dimension_of,
    roles_described,
    unit_in,
    words_of,
)
from lithocube.formats.wells.curves import find_curve
from lithocube.formats.wells.roles import ALIASES, ROLES, CurveChoice
from lithocube.rockphysics.attributes import ATTRIBUTES
from lithocube.rockphysics.unit_inference import characteristic_value, units_giving
from lithocube.rockphysics.units import AS_IN_FILE, Unit, parse_unit, units_of
from lithocube.survey.well import Curve


class Pick:
    """A curve in a role, and the `units` that it could still be in."""

    def __init__(self, role: str, name: str, curve: Curve, chosen_unit: Unit | None = None) -> None:
        self.role = role
        self.name = name
        self.curve = curve
        self.attribute = ATTRIBUTES[role]
        self.median = characteristic_value(curve.values, self.attribute)  # As in the file.
        self.chosen_unit = chosen_unit
        dimension = self.attribute.dimension
        self.declared_unit = unit_in(name, curve.unit, dimension) if dimension else AS_IN_FILE
        self.units = self._possible_units()

    def _possible_units(self) -> list[Unit]:
        """The user is obeyed, but the file is believed only if that gives possible rock."""
        if self.chosen_unit:
            return [self.chosen_unit]
        if self.role in ALIASES:
            return [AS_IN_FILE]
        plausible = self.attribute.plausible
        declared = self.declared_unit
        if declared and (math.isnan(self.median) or self.fits(declared, plausible)):
            return [declared]
        return self.guessed_units(self.attribute.typical) or self.guessed_units(plausible)

    def fits(self, unit: Unit, limits: Range) -> bool:
        """Whether this unit puts the median within these limits."""
        return bool(units_giving(self.median, limits, [unit]))

    def guessed_units(self, limits: Range) -> list[Unit]:
        """The common units that put the median within these limits."""
        common = [unit for unit in units_of(self.attribute.dimension) if unit.inferred]
        return units_giving(self.median, limits, common)


def chosen_pick(role: str, choice: CurveChoice, curves: dict[str, Curve]) -> Pick | None:
    if choice.curve is None:
        return None
    attribute = ATTRIBUTES[role]
    name = find_curve(choice.curve, list(curves), f"the role '{role}'")
    require(
        not curves[name].categories,
        f"{name} holds text, so it cannot give {attribute.label}.",
        f"Choose a curve of numbers for the role '{role}'.",
    )
    unit = None
    if not attribute.dimension:
        unit = AS_IN_FILE
    elif choice.unit:
        unit = parse_unit(choice.unit, attribute.dimension)
    return Pick(role, name, curves[name], unit)


def detected_pick(
    role: str, names: list[str], curves: dict[str, Curve], findings: Findings
) -> Pick | None:
    """The best curve in `names`: by a plain mnemonic, one with a suffix, or a description."""
    named = curves_named(role, names)
    if plain := _possible_picks(role, named.plain, curves, findings):
        return plain[0] if role in ALIASES else _first_well_filled(plain, findings)
    suffixed = _possible_picks(role, named.suffixed, curves, findings)
    if not suffixed:
        return _described_pick(role, names, curves, findings)
    first = suffixed[0]
    if role in ALIASES:
        return first
    label = first.attribute.label
    if len(suffixed) > 1:  # Such as VP_BRINE and VP_GAS, which are different rocks.
        findings.doubt(
            f"{label} could come from {listed((pick.name for pick in suffixed), 'or')}.",
            f'the well\'s "roles": {{"{role}": {{"curve": "{first.name}"}}}}',
        )
        return None
    findings.warn(f"{label} is taken from {first.name}, the only curve named like it.")
    return first


def _described_pick(
    role: str, names: list[str], curves: dict[str, Curve], findings: Findings
) -> Pick | None:
    described = [name for name in names if _is_described_as(role, name, curves[name])]
    picks = _possible_picks(role, described, curves, findings)
    if not picks:
        return None
    best = picks[0] if role in ALIASES else _first_well_filled(picks, findings)
    if role not in ALIASES and roles_described(best.name) != [role]:
        findings.warn(
            f"{best.attribute.label} is taken from {best.name}, which is described as "
            f"{quote(best.curve.description)}."
        )
    return best


def _is_described_as(role: str, name: str, curve: Curve) -> bool:
    if roles_described(name) == [role]:
        return True
    if roles_described(curve.description) != [role]:
        return False
    named_for = [other for other in ROLES if any(curves_named(other, [name]))]
    if named_for and not all(_is_the_other_wave(other, curve) for other in named_for):
        return False
    # Many curves are made from the density, and say so. Only a density has its unit.
    return role in ALIASES or dimension_of(curve.unit) == ATTRIBUTES[role].dimension


def _is_the_other_wave(role: str, curve: Curve) -> bool:
    """DT is also a dipole tool's name for its shear slowness, as only the description tells."""
    return role == "vp" and roles_described(curve.description) == ["vs"]


def _possible_picks(
    role: str, names: list[str], curves: dict[str, Curve], findings: Findings
) -> list[Pick]:
    picks = []
    for name in names:
        if not _can_play(role, name, curves):
            continue
        pick = Pick(role, name, curves[name])
        if pick.units:
            picks.append(pick)
        else:
            findings.warn(
                f"{name} is not used as {pick.attribute.label}: its median of {pick.median:.4g} "
                "is impossible rock in every usual unit."
            )
    return picks


def _first_well_filled(picks: list[Pick], findings: Findings) -> Pick:
    """The first that has at least half as many values as the fullest."""
    counts = {pick: np.isfinite(pick.curve.values).sum() for pick in picks}
    enough = max(counts.values()) / 2
    best = next(pick for pick in picks if counts[pick] >= enough)
    if others := [pick.name for pick in picks if pick is not best]:
        label = best.attribute.label
        findings.warn(f"{label} is taken from {best.name}, not from {listed(others)}.")
    return best


def _can_play(role: str, name: str, curves: dict[str, Curve]) -> bool:
    """Whether a curve has values, and no unit that shows it to be another quantity."""
    curve = curves[name]
    attribute = ATTRIBUTES[role]
    if curve.categories or math.isnan(characteristic_value(curve.values, attribute)):
        return False
    if _is_the_other_wave(role, curve):
        return False
    dimension = dimension_of(curve.unit)
    if dimension is None:
        return role in ALIASES or not _is_vertical_section(name, list(curves))
    if dimension == OTHER_DIMENSION:
        return role in ALIASES or role == "vp_vs"
    if role in ALIASES:
        return role == "caliper" and dimension == "length"
    return dimension == attribute.dimension


def _is_vertical_section(name: str, names: list[str]) -> bool:
    """Among a driller's curves, VS is the vertical section."""
    if words_of(name) != ["VS"]:
        return False
    has_steering = any(columns_named(role, names) for role in ("tvd", "inclination"))
    has_sonic = any(curves_named("vp", names))
    return has_steering and not has_sonic
