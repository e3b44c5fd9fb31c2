"""What a well's log file itself says about where the well is."""

import re

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.base.errors import LithocubeError
from lithocube.base.values import replace
from lithocube.formats.findings import Findings
from lithocube.formats.las.data import read_data
from lithocube.formats.las.reader import DataSet, LasFile
from lithocube.formats.tables.track import (
    DECIMALS,
    Positions,
    Stations,
    as_stations,
    evenly_spread_rows,
    in_degrees,
    with_track,
)
from lithocube.formats.text.cells import USUAL_NULLS
from lithocube.formats.text.column_names import columns_named
from lithocube.formats.text.table import DETECT
from lithocube.formats.wells.curves import curves_of
from lithocube.rockphysics.units import AS_IN_FILE, Unit, find_unit
from lithocube.survey.placement import Placement, Top
from lithocube.survey.well import Curve

_TRACK_ROWS = 300  # A track is saved in the project, and needs far fewer rows than a log.
_LARGEST_LONGITUDE = 360
_LARGEST_LATITUDE = 90

_X_ITEMS = ("X", "XCOORD", "XWELL", "X_COORD", "XLOC", "X_LOC", "EASTING", "UTMX", "UTME", "SURFX")
_Y_ITEMS = ("Y", "YCOORD", "YWELL", "Y_COORD", "YLOC", "Y_LOC", "NORTHING", "UTMY", "UTMN", "SURFY")
_NOT_LETTER_OR_DIGIT = re.compile(r"\W")
_LOCATION = re.compile(  # X = 435000.5 Y = 6478000
    r"""
    \bX \s*[=:]\s* (?P<x> -?\d+\.?\d* )
    [\s,;]+
    Y \s*[=:]\s* (?P<y> -?\d+\.?\d* )
    """,
    re.IGNORECASE | re.VERBOSE,
)


def las_placement(las: LasFile, depth_unit: Unit, null: float, findings: Findings) -> Placement:
    """The head and datum in the header, and the tops and survey that LAS 3 can hold."""
    datum = _header_length(las, _datum_items(las), depth_unit, null)
    placement = replace(_well_head(las, null), datum=datum)
    for data_set in las.data_sets:
        name = data_set.section.name
        try:
            if name.startswith("TOPS"):
                tops = _tops(_curves(las, data_set, null, findings), depth_unit)
                placement = replace(placement, tops=placement.tops + tops)
            elif name.startswith("INCLINOMETRY") and not placement.stations:
                stations = _stations(_curves(las, data_set, null, findings), depth_unit)
                placement = replace(placement, stations=stations)
        except LithocubeError as error:
            findings.warn(f"The section ~{name} is not used: {_as_clause(error)}")
    return placement


def _well_head(las: LasFile, null: float) -> Placement:
    x = _header_length(las, _X_ITEMS, AS_IN_FILE, null)
    y = _header_length(las, _Y_ITEMS, AS_IN_FILE, null)
    if x is None or y is None:
        location = _LOCATION.search(las.text("LOC"))
        if not location:
            return Placement()
        x = float(location["x"])
        y = float(location["y"])
    if abs(x) <= _LARGEST_LONGITUDE and abs(y) <= _LARGEST_LATITUDE:  # Degrees are not a map.
        return Placement()
    return Placement(x, y)


def _header_length(
    las: LasFile, mnemonics: tuple[str, ...], default_unit: Unit, null: float
) -> float | None:
    """In metres, the first of these items that has a value."""
    missing = (0, null, *USUAL_NULLS)  # Zero is what many programs write for "not known".
    for mnemonic in mnemonics:
        item = las.header.get(mnemonic)
        if item is None or item.number is None or item.number in missing:
            continue
        unit = find_unit(item.unit, "length") if item.unit else default_unit
        if unit:
            return round(float(unit.convert(item.number)), DECIMALS)
    return None


def _datum_items(las: LasFile) -> tuple[str, ...]:
    """The items that can give the height from which the logs are measured, best first."""
    measured_from = las.text("LMF") or las.text("DREF")
    origin = _NOT_LETTER_OR_DIGIT.sub("", measured_from).upper()
    if origin.startswith(("GL", "GROUND")):
        return ("EREF", "EGL", "GL")
    if origin.startswith(("DF", "DRILL", "RT", "ROTARY")):
        return ("EREF", "EDF", "DF", "ERT", "RT")
    if origin.startswith(("MSL", "SEA")):
        return ("EREF",)
    kelly_bushing = ("EREF", "EKB", "KB", "RKB", "KBE")
    if las.text("ELEV_TYPE").upper() in ("KB", "RKB", "DF", "RT"):
        return (*kelly_bushing, "ELEV", "EDF")
    return (*kelly_bushing, "EDF")


def _as_clause(error: LithocubeError) -> str:
    return error.cause[:1].lower() + error.cause[1:]


def _curves(las: LasFile, data_set: DataSet, null: float, findings: Findings) -> dict[str, Curve]:
    table = read_data(las, data_set, DETECT, findings)
    return curves_of(table, null, None, findings)


def _curve_named(curves: dict[str, Curve], *roles: str) -> Curve | None:
    """The best curve that is named for one of these roles, and holds numbers."""
    names = [name for name, curve in curves.items() if not curve.categories]
    for role in roles:
        for at in columns_named(role, names):
            curve = curves[names[at]]
            if np.isfinite(curve.values).any():
                return curve
    return None


def _in_metres(curve: Curve, default_unit: Unit) -> Floats:
    unit = find_unit(curve.unit, "length") or default_unit
    return np.asarray(unit.convert(curve.values))


def _tops(curves: dict[str, Curve], depth_unit: Unit) -> tuple[Top, ...]:
    depths = _curve_named(curves, "md", "depth")
    names = next((curve for curve in curves.values() if curve.categories), None)
    if depths is None or names is None:
        raise LithocubeError("It has no depths with names.")
    tops = []
    for code, md in zip(names.values, _in_metres(depths, depth_unit), strict=True):
        if np.isfinite(code) and np.isfinite(md):
            tops.append(Top(names.categories[int(code)], float(md)))
    return tuple(tops)


def _stations(curves: dict[str, Curve], depth_unit: Unit) -> Stations:
    depths = _curve_named(curves, "md", "depth")
    inclinations = _curve_named(curves, "inclination")
    azimuths = _curve_named(curves, "azimuth")
    if depths is None or inclinations is None or azimuths is None:
        raise LithocubeError("It lacks depth, inclination or azimuth.")
    md = _in_metres(depths, depth_unit)
    inclination = in_degrees(inclinations.values, inclinations.unit)
    azimuth = in_degrees(azimuths.values, azimuths.unit)
    complete = np.isfinite(md) & np.isfinite(inclination) & np.isfinite(azimuth)
    return as_stations(md[complete], inclination[complete], azimuth[complete])


def with_curve_track(
    known: Placement, md: Floats, curves: dict[str, Curve], depth_unit: Unit, findings: Findings
) -> Placement:
    """Add the path that curves of position give, unless the file has a survey."""

    def metres(role: str, default_unit: Unit) -> Floats | None:
        curve = _curve_named(curves, role)
        return _in_metres(curve, default_unit) if curve else None

    positions = Positions(
        md,
        tvd=metres("tvd", depth_unit),
        z=metres("tvdss", depth_unit),
        x=metres("x", AS_IN_FILE),
        y=metres("y", AS_IN_FILE),
    )
    if known.stations or (positions.tvd is None and positions.z is None):
        return known
    rows = np.flatnonzero(positions.complete())
    rows = rows[evenly_spread_rows(rows.size, _TRACK_ROWS)]
    trial = Findings()  # Its warnings count only if the track is used.
    try:
        placement = with_track(known, positions.at(rows), trial)
    except LithocubeError as error:
        findings.warn(f"The curves of position are not used: {_as_clause(error)}")
        return known
    findings.warnings += trial.warnings
    return placement
