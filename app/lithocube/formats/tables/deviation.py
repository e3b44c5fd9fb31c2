"""Deviation surveys and well tracks."""

import re

import numpy as np

from lithocube.base.arrays import Floats, Integers
from lithocube.base.errors import require
from lithocube.base.values import replace
from lithocube.formats.findings import Findings, counted
from lithocube.formats.tables.mapped import MappedTable, PlacedWells
from lithocube.formats.tables.notes import noted_length
from lithocube.formats.tables.track import (
    HEAD_DECIMALS,
    Positions,
    as_stations,
    downward,
    evenly_spread_rows,
    in_degrees,
    is_map_position,
    with_track,
)
from lithocube.formats.text.mnemonics import words_of
from lithocube.rockphysics.units import AS_IN_FILE, Unit
from lithocube.survey.placement import Placement

_ANGLES = ("inclination", "azimuth")
_MOST_ROWS = 5000  # Of one well, as they are saved in the project.
_AGREEMENT = 2.0  # Metres by which a path may differ from its own file without a warning.
_SAME_DEPTH = 1e-5  # Metres.
_SAME_VALUE = 1e-3  # Metres or degrees.
_ROWS_PER_CONFLICT = 20  # A survey may repeat its tie-in points, but not much more.

_NOT_GRID_NORTH = re.compile("TN$|TRUE|MAG")  # AZIM_TN, Azimuth (true), MAG_AZI
# The subjects of notes above the table, such as "well head x-coordinate" and "kb elevation".
_HEAD_X = re.compile(r"(well ?head |surface )?(x([- ]coord\w*)?|easting)")
_HEAD_Y = re.compile(r"(well ?head |surface )?(y([- ]coord\w*)?|northing)")
_DATUM = re.compile(r"well datum.*|(r?kb|kelly bushing|datum)( elevation)?( \(.*\))?")


def read_deviation(mapped: MappedTable) -> PlacedWells:
    """Stations where the table has inclination and azimuth; else a track of its positions."""
    findings = mapped.findings
    depth_unit = mapped.depth_unit("md")
    roles = [role for role in mapped.columns if role != "well"]
    values = {role: _values(mapped, role, depth_unit) for role in roles}
    positions = Positions(**{role: values[role] for role in roles if role not in _ANGLES})
    has_angles = all(role in values for role in _ANGLES)
    if has_angles:
        inclination = values["inclination"]
        azimuth = _grid_azimuth(mapped, values["azimuth"], inclination)
        needed = [positions.md, inclination, azimuth]
    else:
        needed = list(values.values())

    rows_by_well = mapped.rows_by_well(mapped.complete_rows(*needed))
    known = Placement()
    if len(rows_by_well) == 1:
        known = _noted_placement(mapped.table.comments, depth_unit)
    wells = {}
    for well, well_rows in rows_by_well.items():
        rows = _in_order(well_rows, positions.md, needed, findings)
        if has_angles:
            stations = as_stations(positions.md[rows], inclination[rows], azimuth[rows])
            surveyed = replace(known, stations=stations)
            wells[well] = _tied_to_positions(surveyed, positions.at(rows), findings)
        else:
            wells[well] = with_track(known, positions.at(rows), findings)
    return PlacedWells(wells, _summary(list(wells.values()), has_angles))


def _values(mapped: MappedTable, role: str, depth_unit: Unit) -> Floats:
    """A column in metres or degrees."""
    if role in ("x", "y"):
        return mapped.coordinates(role)
    values = mapped.numbers(role)
    if role in _ANGLES:
        return in_degrees(values, mapped.table.units[mapped.columns[role]])
    # A column in the same unit as MD follows it when the user corrects that unit.
    unit = mapped.own_unit(role, "length")
    if unit is None or unit == mapped.own_unit("md", "length"):
        unit = depth_unit
    return np.asarray(unit.convert(values))


def _grid_azimuth(mapped: MappedTable, azimuth: Floats, inclination: Floats) -> Floats:
    name = mapped.name("azimuth")
    if _NOT_GRID_NORTH.search("".join(words_of(name))):
        mapped.findings.warn(f"{name} is not from grid north, but is used as if it were.")
    is_unset = (inclination == 0) & np.isnan(azimuth)  # A vertical hole has no azimuth.
    return np.where(is_unset, 0.0, azimuth)


def _noted_placement(comments: list[str], depth_unit: Unit) -> Placement:
    x = noted_length(comments, _HEAD_X, AS_IN_FILE)
    y = noted_length(comments, _HEAD_Y, AS_IN_FILE)
    datum = noted_length(comments, _DATUM, depth_unit)
    if x is None or y is None or not is_map_position(x, y):
        return Placement(datum=datum)
    return Placement(x, y, datum)


def _in_order(rows: Integers, md: Floats, needed: list[Floats], findings: Findings) -> Integers:
    """One well's rows by increasing depth, with each depth once."""
    steps = np.diff(md[rows])
    if (steps > 0).any() and (steps < 0).any():
        findings.warn("The rows are not in order of depth, and have been sorted.")
    rows = rows[np.argsort(md[rows], kind="stable")]

    repeated = np.diff(md[rows]) < _SAME_DEPTH
    changes = [np.abs(np.diff(values[rows])) > _SAME_VALUE for values in needed]
    conflicts = int(np.count_nonzero(repeated & np.any(changes, axis=0)))
    require(
        conflicts <= max(1, rows.size // _ROWS_PER_CONFLICT),
        f"{conflicts} depths occur twice with different values, as if from several surveys.",
        "Keep one survey in the file, or choose the column that names the wells.",
    )
    if conflicts:
        findings.warn(f"Left out {counted(conflicts, 'row')} with a repeated depth.")
    is_new_depth = np.insert(~repeated, 0, True)
    rows = rows[is_new_depth]
    return rows[evenly_spread_rows(rows.size, _MOST_ROWS)]


def _tied_to_positions(placement: Placement, given: Positions, findings: Findings) -> Placement:
    """The file's own positions give the head and the datum, and check the computed path."""
    east, north, tvd = placement.path().at(given.md)
    misfits = [np.zeros(1)]  # So that there is a worst, even with nothing to compare.
    if given.tvd is not None:
        misfits.append(downward(given.tvd, given.md) - tvd)

    # Each row implies a datum and a head. They all agree if the path is right.
    if given.z is not None and np.isfinite(given.z[0]):
        datums = tvd - downward(given.z, given.md)
        if placement.datum is None and abs(datums[0]) > _SAME_VALUE:  # At zero, z may just be TVD.
            placement = replace(placement, datum=_rounded(datums[0]))
        misfits.append(datums - (placement.datum or 0))
    if given.x is not None and given.y is not None:
        repeats_the_head = np.ptp(given.x) == 0 and np.ptp(given.y) == 0
        head_x = given.x if repeats_the_head else given.x - east
        head_y = given.y if repeats_the_head else given.y - north
        if placement.x is None and is_map_position(head_x[0], head_y[0]):
            placement = replace(placement, x=_rounded(head_x[0]), y=_rounded(head_y[0]))
        misfits.append(np.hypot(head_x - head_x[0], head_y - head_y[0]))

    worst = np.nanmax(np.abs(np.concatenate(misfits)))
    if worst > _AGREEMENT:
        findings.warn(
            f"The path from inclination and azimuth is up to {worst:.0f} m from the file's "
            "own positions: check the columns, the units and the north reference."
        )
    return placement


def _rounded(metres: float) -> float:
    return round(float(metres), HEAD_DECIMALS)


def _summary(placements: list[Placement], has_angles: bool) -> str:
    paths = [placement.path() for placement in placements]
    count = sum(len(placement.stations or placement.track) for placement in placements)
    noun = "station" if has_angles else "position"
    longest = max(path.md[-1] for path in paths)
    deepest = max(path.tvd.max() for path in paths)
    farthest = max(np.hypot(path.east, path.north).max() for path in paths)
    return (
        f"{counted(count, noun)} in {counted(len(placements), 'well')}, "
        f"to {longest:.0f} m measured and {deepest:.0f} m vertical depth, "
        f"up to {farthest:.0f} m from the head."
    )
