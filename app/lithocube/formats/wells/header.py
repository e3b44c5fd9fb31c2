"""What the header of a file of logs says about where the well is."""

import re
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.base.errors import LithocubeError
from lithocube.base.values import replace
from lithocube.formats.findings import Findings
from lithocube.formats.las.data import read_data
from lithocube.formats.las.items import HeaderItem
from lithocube.formats.las.reader import DataSet, LasFile
from lithocube.formats.tables.track import DECIMALS, Stations, as_stations, in_degrees
from lithocube.formats.text.cells import USUAL_NULLS
from lithocube.formats.text.column_names import columns_named
from lithocube.formats.text.table import DETECT
from lithocube.formats.wells.curves import curves_of
from lithocube.rockphysics.attributes import NO_DATA_SIZE
from lithocube.rockphysics.units import Unit, find_unit
from lithocube.survey.frame import HIGHEST_DATUM, LOWEST_DATUM
from lithocube.survey.placement import Placement, Top
from lithocube.survey.well import Curve

_LARGEST_LONGITUDE = 360
_LARGEST_LATITUDE = 90

_X_ITEMS = ("X", "XCOORD", "XWELL", "X_COORD", "XLOC", "X_LOC", "EASTING", "UTMX", "UTME", "SURFX")
_Y_ITEMS = ("Y", "YCOORD", "YWELL", "Y_COORD", "YLOC", "Y_LOC", "NORTHING", "UTMY", "UTMN", "SURFY")
_SEA_LEVEL = ("MSL", "SEA", "MEAN SEA")
_NOT_LETTER_OR_DIGIT = re.compile(r"\W")
_LOCATION = re.compile(  # X = 435000.5 Y = 6478000
    r"""
    \bX \s*[=:]\s* (?P<x> -?\d+\.?\d* )
    [\s,;]+
    Y \s*[=:]\s* (?P<y> -?\d+\.?\d* )
    """,
    re.IGNORECASE | re.VERBOSE,
)


class StatedHead(NamedTuple):
    """As the header gives it."""

    x: float
    y: float
    unit: Unit | None


def las_placement(las: LasFile, depth_unit: Unit, null: float, findings: Findings) -> Placement:
    """The datum in the header, and the tops and survey that LAS 3 can hold."""
    placement = Placement(datum=_datum(las, depth_unit, null, findings))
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
            findings.warn(f"The section ~{name} is not used: {as_clause(error)}")
    return placement


def stated_head(las: LasFile, null: float) -> StatedHead | None:
    x_item = _first_length(las, _X_ITEMS, null)
    y_item = _first_length(las, _Y_ITEMS, null)
    if x_item and y_item:
        unit = find_unit(x_item.unit or y_item.unit, "length")
        head = StatedHead(x_item.numbers[0], y_item.numbers[0], unit)
    elif location := _LOCATION.search(las.text("LOC")):
        head = StatedHead(float(location["x"]), float(location["y"]), None)
    else:
        return None
    is_in_degrees = abs(head.x) <= _LARGEST_LONGITUDE and abs(head.y) <= _LARGEST_LATITUDE
    return None if is_in_degrees else head


def _first_length(las: LasFile, mnemonics: tuple[str, ...], null: float) -> HeaderItem | None:
    """The first of these items that has a value, in no unit or in one of length."""
    missing = (0, null, *USUAL_NULLS)  # Zero is what many programs write for "not known".
    for mnemonic in mnemonics:
        item = las.header.get(mnemonic)
        if item is None or item.number is None or item.number in missing:
            continue
        if abs(item.number) < NO_DATA_SIZE and (not item.unit or find_unit(item.unit, "length")):
            return item
    return None


def _datum(las: LasFile, depth_unit: Unit, null: float, findings: Findings) -> float | None:
    item = _first_length(las, _datum_items(las), null)
    if item:
        return _height(item, depth_unit, findings)
    # The height above the permanent datum, and the height of that.
    above = _first_length(las, ("APD",), null)
    permanent = _first_length(las, ("EPD",), null)
    if above is None or not (permanent or las.text("PDAT").upper().startswith(_SEA_LEVEL)):
        return None
    heights = [_height(part, depth_unit, findings) for part in (above, permanent) if part]
    known = [height for height in heights if height is not None]
    return round(sum(known), DECIMALS) if known == heights else None


def _height(item: HeaderItem, default_unit: Unit, findings: Findings) -> float | None:
    """In metres. 25,500 m is no height, and can only be 25.5."""
    unit = find_unit(item.unit, "length") or default_unit
    for number in item.numbers:
        height = round(float(unit.convert(number)), DECIMALS)
        if LOWEST_DATUM <= height <= HIGHEST_DATUM:
            if number != item.number:
                findings.warn(f"{item.mnemonic} is written {item.value}, and read as {number:g}.")
            return height
    findings.warn(f"{item.mnemonic} is not used, as no rig stands at {item.value} {unit.name}.")
    return None


def _datum_items(las: LasFile) -> tuple[str, ...]:
    """The items that can give the height from which the logs are measured, best first."""
    measured_from = las.text("LMF") or las.text("DREF")
    origin = _NOT_LETTER_OR_DIGIT.sub("", measured_from).upper()
    if origin.startswith(("GL", "GROUND")):
        return ("EREF", "EGL", "GL")
    if origin.startswith(("DF", "DRILL", "RT", "ROTARY")):
        return ("EREF", "EDF", "DF", "ERT", "RT")
    if origin.startswith(_SEA_LEVEL):
        return ("EREF",)
    kelly_bushing = ("EREF", "EKB", "KB", "RKB", "KBE")
    if las.text("ELEV_TYPE").upper() in ("KB", "RKB", "DF", "RT"):
        return (*kelly_bushing, "ELEV", "EDF")
    return (*kelly_bushing, "EDF")


def as_clause(error: LithocubeError) -> str:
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
