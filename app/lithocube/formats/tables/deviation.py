"""Deviation surveys and well tracks."""

import re

import numpy as np

from lithocube.base.arrays import Floats, Integers
from lithocube.base.errors import require
from lithocube.base.values import replace
from lithocube.formats.findings import Findings, counted
from lithocube.formats.tables.levels import noted_well_datum
from lithocube.formats.tables.map_unit import assumed_map_unit, settle_map_unit
from lithocube.formats.tables.mapped import MappedTable
from lithocube.formats.tables.notes import noted_north, noted_numbers
from lithocube.formats.tables.placed import PlacedWells
from lithocube.formats.tables.track import (
    HEAD_DECIMALS,
    MOST_SAVED_ROWS,
    Positions,
    as_stations,
    below_sea_level,
    downward,
    evenly_spread_rows,
    in_degrees,
    is_map_position,
    with_track,
)
from lithocube.formats.text.mnemonics import words_of
from lithocube.rockphysics.units import AS_IN_FILE, Unit
from lithocube.survey.placement import Anchor, Placement

_ANGLES = ("inclination", "azimuth")
_AGREEMENT = 2.0  # Metres by which a path may differ from its own file without a warning.
_SAME_DEPTH = 1e-5  # Metres.
_SAME_VALUE = 1e-3  # Metres or degrees.
_ROWS_PER_CONFLICT = 20  # A survey may repeat its tie-in points, but not much more.

_NOT_GRID_NORTH = re.compile("TN$|TRUE|MAG")  # AZIM_TN, Azimuth (true), MAG_AZI
# The subjects of notes above the table, such as "well head x-coordinate" and "kb elevation".
_HEAD = r"(?:well ?head |surface |shl |slot |grid |map )?"
_HEAD_X = rf"{_HEAD}(?:x(?:[ -]?coord\w*)?|easting)"
_HEAD_Y = rf"{_HEAD}(?:y(?:[ -]?coord\w*)?|northing)"
_DATUM = r"well datum[^:=]*|datum|(?:tvd|md|depth) (?:reference|datum)(?::[^:=@]*@\s*\b)?"
_TIE_IN_STEP = 10.0  # Metres between the points of a track that is made from stations.


def read_deviation(mapped: MappedTable) -> PlacedWells:
    """Stations where the table has inclination and azimuth; else a track of its positions."""
    findings = mapped.findings
    depth_unit = mapped.depth_unit("md")
    roles = [role for role in mapped.columns if role not in ("well", "x", "y")]
    values = {role: _values(mapped, role) for role in roles}
    has_angles = all(role in values for role in _ANGLES)
    if has_angles:
        inclination = values["inclination"]
        azimuth = _grid_azimuth(mapped, values["azimuth"], inclination)
        needed = [values["md"], inclination, azimuth]
    else:
        coordinates = [mapped.numbers(role) for role in ("x", "y") if role in mapped.columns]
        needed = [*values.values(), *coordinates]

    rows_by_well = mapped.rows_by_well(mapped.complete_rows(*needed))
    if {"x", "y"} <= mapped.columns.keys():
        settle_map_unit(mapped, values, max(rows_by_well.values(), key=len), depth_unit)
        values |= {role: mapped.coordinates(role) for role in ("x", "y")}
    positions = Positions(**{role: values[role] for role in values if role not in _ANGLES})
    known = Placement()
    if len(rows_by_well) == 1:
        known = _noted_placement(mapped, depth_unit)
    wells = {}
    for well, well_rows in rows_by_well.items():
        rows = _in_order(well_rows, positions.md, needed, findings)
        if has_angles:
            stations = as_stations(positions.md[rows], inclination[rows], azimuth[rows])
            surveyed = replace(known, stations=stations)
            given = positions.at(rows)
            tied_in = _from_tie_in(surveyed, given, findings)
            wells[well] = _tied_to_positions(tied_in or surveyed, given, findings)
        else:
            wells[well] = _tracked(known, positions.at(rows), findings)
    return PlacedWells(wells, _summary(list(wells.values()), has_angles))


def _values(mapped: MappedTable, role: str) -> Floats:
    """A column in metres or degrees."""
    if role not in _ANGLES:
        return mapped.lengths(role)
    unit = mapped.table.units[mapped.columns[role]] or "".join(words_of(mapped.name(role))[-1:])
    return in_degrees(mapped.numbers(role), unit)


def _grid_azimuth(mapped: MappedTable, azimuth: Floats, inclination: Floats) -> Floats:
    name = mapped.name("azimuth")
    if _NOT_GRID_NORTH.search("".join(words_of(name))):
        mapped.findings.warn(f"{name} is not from grid north, but is used as if it were.")
    elif "GN" not in words_of(name) and (north := noted_north(mapped.table.titles)):
        mapped.findings.warn(f"The azimuths are from {north} north, but are used as grid azimuths.")
    is_unset = (inclination == 0) & np.isnan(azimuth)  # A vertical hole has no azimuth.
    return np.where(is_unset, 0.0, azimuth)


def _noted_placement(mapped: MappedTable, depth_unit: Unit) -> Placement:
    datum = noted_well_datum(mapped, depth_unit, also=_DATUM)
    map_unit = mapped.map_unit("x")
    eastings = _noted_coordinates(mapped, _HEAD_X, map_unit or AS_IN_FILE)
    northings = _noted_coordinates(mapped, _HEAD_Y, map_unit or AS_IN_FILE)
    if len(eastings) > 1 or len(northings) > 1:  # Of the site, the slot and a target, perhaps.
        mapped.findings.warn("The titles give several positions, and none is taken as the head.")
        return Placement(datum=datum)
    if not eastings or not northings or not is_map_position(*eastings, *northings):
        return Placement(datum=datum)
    has_own_unit = eastings == _noted_coordinates(mapped, _HEAD_X, depth_unit)
    if map_unit is None and not has_own_unit:
        assumed_map_unit(mapped, depth_unit)
    return Placement(eastings.pop(), northings.pop(), datum)


def _noted_coordinates(mapped: MappedTable, subject: str, unit: Unit) -> set[float]:
    decimal = mapped.table.options.decimal or "."
    return set(noted_numbers(mapped.table.comments, subject, "length", unit, decimal))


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
    return rows[evenly_spread_rows(rows.size, MOST_SAVED_ROWS)]


def _tracked(known: Placement, given: Positions, findings: Findings) -> Placement:
    """A datum that is only guessed from the first depth gives way to one that is known later."""
    placement = with_track(known, given, findings)
    is_guessed = known.datum is None and given.tvd is None and given.md[0] > _AGREEMENT
    if not is_guessed or placement.datum is None:
        return placement
    md, _, _, tvd = placement.track[1]
    anchor = replace(placement.anchor or Anchor(md), tvdss=_rounded(tvd - placement.datum))
    return replace(placement, datum=None, anchor=anchor)


def _from_tie_in(surveyed: Placement, given: Positions, findings: Findings) -> Placement | None:
    """A track, if the survey starts at depth from a point that its angles alone would miss."""
    first = {name: values[0] for name, values in given.given().items() if np.isfinite(values[0])}
    path = surveyed.path()
    computed = path.at(given.md)
    if "tvd" in first:
        tvd = abs(first["tvd"])
    elif given.z is not None and "z" in first and surveyed.datum is not None:
        tvd = below_sea_level(given.z, computed.tvd, given.md)[0] + surveyed.datum
    else:
        return None
    east = first.get("east", computed.east[0])
    north = first.get("north", computed.north[0])
    if {"x", "y"} <= first.keys() and surveyed.x is not None and surveyed.y is not None:
        east = first["x"] - surveyed.x
        north = first["y"] - surveyed.y
    misses = (tvd - computed.tvd[0], east - computed.east[0], north - computed.north[0])
    is_reachable = tvd <= given.md[0] + _AGREEMENT and np.hypot(east, north) <= given.md[0]
    if given.md[0] <= _AGREEMENT or np.abs(misses).max() <= _AGREEMENT or not is_reachable:
        return None

    between = np.arange(given.md[0], given.md[-1], _TIE_IN_STEP)
    md = np.unique(np.concatenate([given.md, between]).round(HEAD_DECIMALS))
    points = path.at(md)
    moved = Positions(
        md, points.tvd + misses[0], east=points.east + misses[1], north=points.north + misses[2]
    )
    return with_track(replace(surveyed, stations=()), moved, findings)


def _tied_to_positions(placement: Placement, given: Positions, findings: Findings) -> Placement:
    """The file's own positions give the head and the datum, and check the computed path."""
    east, north, tvd = placement.path().at(given.md)
    misfits = [np.zeros(1)]  # So that there is a worst, even with nothing to compare.
    if given.tvd is not None:
        misfits.append(downward(given.tvd, given.md) - tvd)

    # Each row implies a datum and a head. They all agree if the path is right.
    if given.z is not None and np.isfinite(given.z[0]):
        datums = tvd - below_sea_level(given.z, tvd, given.md)
        if placement.datum is None and abs(datums[0]) > _SAME_VALUE:  # At zero, z may just be TVD.
            placement = replace(placement, datum=_rounded(datums[0]))
        misfits.append(datums - (placement.datum or 0))
    if given.x is not None and given.y is not None:
        repeats_the_head = np.ptp(given.x) == 0 and np.ptp(given.y) == 0
        head_x = given.x if repeats_the_head else given.x - east
        head_y = given.y if repeats_the_head else given.y - north
        if placement.x is None and is_map_position(head_x[0], head_y[0], given.md[0]):
            placement = replace(placement, x=_rounded(head_x[0]), y=_rounded(head_y[0]))
            if given.md[0] > _AGREEMENT and not repeats_the_head:  # The hole above is a guess.
                anchor = Anchor(*map(_rounded, (given.md[0], given.x[0], given.y[0])))
                placement = replace(placement, x=None, y=None, anchor=anchor)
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
