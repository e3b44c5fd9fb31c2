"""Which of a well's curves say where its samples are, and in which units."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.base.errors import require
from lithocube.formats.findings import Findings
from lithocube.formats.text.column_names import columns_named
from lithocube.formats.text.mnemonics import dimension_of, unit_in
from lithocube.formats.wells.curves import find_curve
from lithocube.formats.wells.meanings import meaning_of
from lithocube.formats.wells.roles import POSITIONS, CurveChoice
from lithocube.rockphysics.units import Unit, parse_unit
from lithocube.survey.well import Curve

_LARGEST_LONGITUDE = 360
_LEAST_DEGREE = 1.0  # Offsets from a well head begin below this.
_DEGREES_ALONG_A_WELL = 0.2


@dataclass
class PositionCurves:
    """By role. A role that is in neither has no curve."""

    names: dict[str, str] = field(default_factory=dict)
    units: dict[str, Unit] = field(default_factory=dict)  # Those that are stated, or settled.

    def metres(self, role: str, curves: Mapping[str, Curve]) -> Floats | None:
        if role not in self.names:
            return None
        return np.asarray(self.units[role].convert(curves[self.names[role]].values))

    def drop(self, *roles: str) -> None:
        for role in roles:
            self.names.pop(role, None)
            self.units.pop(role, None)

    def choices(self) -> dict[str, CurveChoice]:
        """Those that give the same again."""
        units = {role: unit.name for role, unit in self.units.items()}
        return {role: CurveChoice(self.names.get(role), units.get(role)) for role in POSITIONS}


def pick_positions(
    curves: Mapping[str, Curve], choices: Mapping[str, CurveChoice], findings: Findings
) -> PositionCurves:
    """`curves` are without the index. Roles that are not in `choices` are detected."""
    for role in choices:
        require(role in POSITIONS, f"'{role}' is not a position.", f"Use: {', '.join(POSITIONS)}.")
    taken = {choice.curve.casefold() for choice in choices.values() if choice.curve}
    free = {
        name: curve
        for name, curve in curves.items()
        if name.casefold() not in taken and not curve.categories and np.isfinite(curve.values).any()
    }
    picked = PositionCurves()
    for role in POSITIONS:
        choice = choices.get(role) or CurveChoice(_detected(role, free))
        if choice.curve is not None:
            _take(picked, role, choice, curves)
    if ("x" in picked.names) != ("y" in picked.names) and not {"x", "y"} & choices.keys():
        picked.drop("x", "y")
    if not {"tvd", "tvdss"} & picked.names.keys():
        _warn_of_seismic_datum(free, findings)
    return picked


def _take(
    picked: PositionCurves, role: str, choice: CurveChoice, curves: Mapping[str, Curve]
) -> None:
    name = find_curve(choice.curve or "", list(curves), f"the position '{role}'")
    curve = curves[name]
    require(
        not curve.categories,
        f"{name} holds text, so it cannot give a position.",
        f"Choose a curve of numbers for the position '{role}'.",
    )
    dimension = "time" if role == "time" else "length"
    picked.names[role] = name
    if choice.unit:
        picked.units[role] = parse_unit(choice.unit, dimension)
    elif declared := unit_in(name, curve.unit, dimension):
        picked.units[role] = declared


def _detected(role: str, curves: Mapping[str, Curve]) -> str | None:
    names = list(curves)
    if role in ("x", "y"):
        named = [names[at] for at in columns_named(role, names)]
        return next((name for name in named if _is_on_a_map(curves[name])), None)
    # Those that the usual names fit come first. A constant is a height, such as the rig's.
    best_first = dict.fromkeys([*(names[at] for at in columns_named(role, names)), *names])
    for name in best_first:
        curve = curves[name]
        varies = np.nanmax(curve.values) > np.nanmin(curve.values)
        if varies and meaning_of(name, curve.unit, curve.description) == role:
            return name
    return None


def _is_on_a_map(curve: Curve) -> bool:
    """Longitude and latitude are not."""
    dimension = dimension_of(curve.unit)
    if dimension is not None:
        return dimension == "length"
    size = np.abs(curve.values[np.isfinite(curve.values)])
    could_be_degrees = size.min() > _LEAST_DEGREE and size.max() <= _LARGEST_LONGITUDE
    return not (could_be_degrees and np.ptp(size) < _DEGREES_ALONG_A_WELL)


def _warn_of_seismic_datum(curves: Mapping[str, Curve], findings: Findings) -> None:
    for name, curve in curves.items():
        if meaning_of(name, curve.unit, curve.description) == "tvdsrd":
            findings.warn(
                f"{name} is measured from a seismic datum, so it does not place the well. "
                "If that datum is sea level, choose the curve as TVDSS."
            )
