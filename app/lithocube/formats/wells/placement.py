"""What a well's log file itself says about where the well is."""

import re

import numpy as np

from lithocube.base.errors import LithocubeError
from lithocube.base.values import replace
from lithocube.formats.findings import Findings
from lithocube.formats.las.data import read_data
from lithocube.formats.las.reader import DataSet, LasFile
from lithocube.formats.tables.track import as_rows, thinned, with_track
from lithocube.formats.text.cells import USUAL_NULLS
from lithocube.formats.text.mnemonics import columns_named
from lithocube.formats.text.table import DETECT
from lithocube.rockphysics.units import AS_IN_FILE, Unit, find_unit
from lithocube.survey.placement import Placement, Top
from lithocube.survey.well import Curve

_TRACK_ROWS = 300
_X = ("X", "XCOORD", "XWELL", "X_COORD", "XLOC", "X_LOC", "EASTING", "UTMX", "UTME", "SURFX")
_Y = ("Y", "YCOORD", "YWELL", "Y_COORD", "YLOC", "Y_LOC", "NORTHING", "UTMY", "UTMN", "SURFY")
_LOCATION = re.compile(r"(?i)\bX\s*[=:]\s*(-?\d+\.?\d*)[\s,;]+Y\s*[=:]\s*(-?\d+\.?\d*)")


def header_placement(las: LasFile, depth: Unit, null: float, findings: Findings) -> Placement:
    def length(names: tuple[str, ...], default: Unit) -> float | None:
        for item in (las.header[name] for name in names if name in las.header):
            unit = find_unit(item.unit, "length") if item.unit else default
            # Zero is what many programs write for "not known".
            if unit and item.number and item.number not in (null, *USUAL_NULLS):
                return round(float(unit.convert(item.number)), 6)
        return None

    x, y = length(_X, AS_IN_FILE), length(_Y, AS_IN_FILE)
    if (x is None or y is None) and (match := _LOCATION.search(las.text("LOC"))):
        x, y = float(match[1]), float(match[2])
    if x is None or y is None or (abs(x) <= 360 and abs(y) <= 90):  # Degrees are not a map.
        x = y = None
    placement = Placement(x, y, length(_datum_items(las), depth))
    for data in las.sets:
        try:
            if data.data.name.startswith("TOPS"):
                tops = _tops(_curves(las, data, null, findings), depth)
                placement = replace(placement, tops=placement.tops + tops)
            elif data.data.name.startswith("INCLINOMETRY") and not placement.stations:
                stations = _stations(_curves(las, data, null, findings), depth)
                placement = replace(placement, stations=stations)
        except LithocubeError as error:
            findings.warn(f"The section ~{data.data.name} is not used: {_clause(error)}")
    return placement


def _datum_items(las: LasFile) -> tuple[str, ...]:
    """The items that can give the height from which the logs are measured."""
    origin = re.sub(r"\W", "", las.text("LMF") or las.text("DREF")).upper()
    if origin.startswith(("GL", "GROUND")):
        return ("EREF", "EGL", "GL")
    if origin.startswith(("DF", "DRILL", "RT", "ROTARY")):
        return ("EREF", "EDF", "DF", "ERT", "RT")
    if origin.startswith(("MSL", "SEA")):
        return ("EREF",)
    typed = ("ELEV",) if las.text("ELEV_TYPE").upper() in ("KB", "RKB", "DF", "RT") else ()
    return ("EREF", "EKB", "KB", "RKB", "KBE", *typed, "EDF")


def _clause(error: LithocubeError) -> str:
    return error.cause[:1].lower() + error.cause[1:]


def _curves(las: LasFile, data: DataSet, null: float, findings: Findings) -> dict[str, Curve]:
    return read_data(las, data, DETECT, findings).curves(null, "", findings)


def _named(curves: dict[str, Curve], *roles: str) -> Curve | None:
    names = [name for name, curve in curves.items() if not curve.categories]
    found = (curves[names[at]] for role in roles for at in columns_named(role, names))
    return next((curve for curve in found if np.isfinite(curve.values).any()), None)


def _metres(curve: Curve, default: Unit) -> np.ndarray:
    return np.asarray((find_unit(curve.unit, "length") or default).convert(curve.values))


def _tops(curves: dict[str, Curve], depth: Unit) -> tuple[Top, ...]:
    md = _named(curves, "md", "depth")
    names = next((curve for curve in curves.values() if curve.categories), None)
    if md is None or names is None:
        raise LithocubeError("It has no depths with names.")
    return tuple(
        Top(names.categories[int(code)], float(value))
        for code, value in zip(names.values, _metres(md, depth), strict=True)
        if np.isfinite(code + value)
    )


def _stations(curves: dict[str, Curve], depth: Unit) -> tuple:
    md = _named(curves, "md", "depth")
    inclination, azimuth = _named(curves, "inclination"), _named(curves, "azimuth")
    if md is None or inclination is None or azimuth is None:
        raise LithocubeError("It lacks depth, inclination or azimuth.")
    angles = (
        np.degrees(curve.values) if curve.unit.lower().startswith("rad") else curve.values
        for curve in (inclination, azimuth)
    )
    rows = np.array([_metres(md, depth), *angles])
    return as_rows(*rows[:, np.isfinite(rows).all(axis=0)])


def with_curve_track(
    known: Placement, md: np.ndarray, curves: dict[str, Curve], depth: Unit, findings: Findings
) -> Placement:
    """Add the path that curves of position give, unless the file has a survey."""
    roles = {"tvd": "tvd", "z": "tvdss", "x": "x", "y": "y"}
    parts = {
        part: _metres(curve, AS_IN_FILE if part in "xy" else depth)
        for part, role in roles.items()
        if (curve := _named(curves, role))
    }
    if known.stations or not parts.keys() & {"tvd", "z"}:
        return known
    rows = np.flatnonzero(np.isfinite(list(parts.values())).all(axis=0))
    rows = rows[thinned(rows.size, _TRACK_ROWS)]
    parts = {part: values[rows] for part, values in parts.items()}
    trial = Findings()
    try:
        placement = with_track(known, md[rows], parts, trial)
    except LithocubeError as error:
        findings.warn(f"The curves of position are not used: {_clause(error)}")
        return known
    findings.warnings += trial.warnings
    return placement
