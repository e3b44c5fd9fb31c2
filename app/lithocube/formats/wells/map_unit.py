"""The unit of a well's X and Y, which need not be that of its depths."""

from collections.abc import Mapping

import numpy as np

from lithocube.formats.findings import Findings
from lithocube.formats.wells.positions import PositionCurves
from lithocube.rockphysics.units import Unit, parse_unit
from lithocube.survey.log_index import LogIndex
from lithocube.survey.well import Curve

_STEPS = 50  # Few and long, so that rounding does not count as sideways travel.
_LEAST_TRAVEL = 10.0  # Metres.
_AGREEMENT = 0.15  # As a share. A foot is 0.7 short of a metre.


def settle_map_unit(
    stated: Unit | None,
    positions: PositionCurves,
    curves: Mapping[str, Curve],
    index: LogIndex,
    depth_unit: Unit,
    findings: Findings,
) -> Unit:
    """The unit for an X or Y that states none. It is given to such curves in `positions`."""
    unit = positions.units.get("x") or positions.units.get("y") or stated
    if unit is None:
        unit = _unstated_unit(_unit_from_geometry(positions, curves, index), depth_unit, findings)
    for role in positions.names.keys() & {"x", "y"}:
        positions.units.setdefault(role, unit)
    return unit


def _unstated_unit(by_geometry: Unit | None, depth_unit: Unit, findings: Findings) -> Unit:
    """Beside depths in feet, maps in metres are as usual as maps in feet."""
    metres = parse_unit("m", "length")
    if by_geometry not in (None, metres):
        findings.warn("X and Y have no unit, and the shape of the hole points to feet.")
    elif by_geometry is None and depth_unit.name.startswith("ft"):
        findings.warn("X and Y have no unit, and are taken as metres, though depths are in feet.")
    return by_geometry or metres


def _unit_from_geometry(
    positions: PositionCurves, curves: Mapping[str, Curve], index: LogIndex
) -> Unit | None:
    """The unit in which X and Y travel as far sideways as the two kinds of depth demand."""
    vertical = positions.metres("tvd", curves)
    if vertical is None:
        vertical = positions.metres("tvdss", curves)
    if index.kind != "md" or vertical is None or not {"x", "y"} <= positions.names.keys():
        return None
    x, y = (curves[positions.names[role]].values for role in ("x", "y"))
    points = np.column_stack([index.values, vertical, x, y])
    points = points[np.isfinite(points).all(axis=1)]
    points = points[np.argsort(points[:, 0])][:: len(points) // _STEPS + 1]
    along, down, east, north = np.diff(points, axis=0).T

    demanded = np.sqrt(np.maximum(along**2 - down**2, 0)).sum()
    travelled = float(np.hypot(east, north).sum())
    if demanded < _LEAST_TRAVEL:
        return None
    units = [parse_unit(name, "length") for name in ("m", "ft")]
    fitting = (unit for unit in units if abs(unit.convert(travelled) / demanded - 1) < _AGREEMENT)
    return next(fitting, None)
