"""Deviation surveys and well tracks."""

import re

import numpy as np

from lithocube.base.errors import require
from lithocube.base.values import replace
from lithocube.formats.findings import Findings, counted
from lithocube.formats.tables.mapped import MappedTable
from lithocube.formats.tables.notes import noted_length
from lithocube.formats.tables.track import as_rows, downward, is_map_position, thinned, with_track
from lithocube.formats.text.mnemonics import words_of
from lithocube.rockphysics.units import AS_IN_FILE, Unit
from lithocube.survey.placement import Placement

_MOST_ROWS = 5000
_HEAD = r"(well ?head |surface )?({0}([- ]coord\w*)?|{1})"
_DATUM = r"well datum.*|(r?kb|kelly bushing|datum)( elevation)?( \(.*\))?"
_AGREEMENT = 2.0  # Metres by which a path may differ from its own file without a warning.


def read_deviation(mapped: MappedTable) -> tuple[dict[str, Placement], str]:
    unit = mapped.depth_unit("md")
    parts = {role: _values(mapped, role, unit) for role in mapped.columns if role != "well"}
    surveyed = {"inclination", "azimuth"} <= parts.keys()
    if surveyed:
        # A vertical hole has no azimuth.
        unset = (parts["inclination"] == 0) & np.isnan(parts["azimuth"])
        parts["azimuth"] = np.where(unset, 0.0, parts["azimuth"])
        if re.search("TN$|TRUE|MAG", "".join(words_of(mapped.name("azimuth")))):
            mapped.findings.warn(
                f"{mapped.name('azimuth')} is not from grid north, but is used as if it were."
            )
    needed = ("md", "inclination", "azimuth") if surveyed else tuple(parts)
    groups = mapped.rows_by_well(mapped.complete_rows(*(parts[role] for role in needed)))
    noted = _noted_placement(mapped.table.comments, unit) if len(groups) == 1 else Placement()
    wells = {}
    for well, rows in groups.items():
        rows = _in_order(rows, parts, needed, mapped.findings)
        own = {role: values[rows] for role, values in parts.items()}
        build = _with_stations if surveyed else with_track
        wells[well] = build(noted, own["md"], own, mapped.findings)
    paths = [placement.path() for placement in wells.values()]
    count = sum(len(placement.stations or placement.track) for placement in wells.values())
    return wells, (
        f"{counted(count, 'station' if surveyed else 'position')} in "
        f"{counted(len(wells), 'well')}, to {max(path.md[-1] for path in paths):.0f} m measured "
        f"and {max(path.tvd.max() for path in paths):.0f} m vertical depth, up to "
        f"{max(np.hypot(path.east, path.north).max() for path in paths):.0f} m from the head."
    )


def _values(mapped: MappedTable, role: str, depth: Unit) -> np.ndarray:
    if role in ("x", "y"):
        return mapped.coordinates(role)
    values = mapped.numbers(role)
    if role in ("inclination", "azimuth"):
        in_radians = mapped.table.units[mapped.columns[role]].lower().startswith("rad")
        return np.degrees(values) if in_radians else values
    # A column in the same unit as MD follows it when the user corrects that unit.
    own = mapped.own_unit(role, "length")
    unit = own if own and own != mapped.own_unit("md", "length") else depth
    return np.asarray(unit.convert(values))


def _noted_placement(comments: list[str], depth: Unit) -> Placement:
    x = noted_length(comments, _HEAD.format("x", "easting"), AS_IN_FILE)
    y = noted_length(comments, _HEAD.format("y", "northing"), AS_IN_FILE)
    if x is None or y is None or not is_map_position(x, y):
        x = y = None
    return Placement(x, y, noted_length(comments, _DATUM, depth))


def _in_order(
    rows: np.ndarray, parts: dict[str, np.ndarray], needed: tuple[str, ...], findings: Findings
) -> np.ndarray:
    md = parts["md"]
    steps = np.diff(md[rows])
    if (steps > 0).any() and (steps < 0).any():
        findings.warn("The rows are not in order of depth, and have been sorted.")
    rows = rows[np.argsort(md[rows], kind="stable")]
    repeated = np.diff(md[rows]) < 1e-5
    differs = np.any([np.abs(np.diff(parts[role][rows])) > 1e-3 for role in needed], axis=0)
    if conflicts := int(np.count_nonzero(repeated & differs)):
        require(
            conflicts <= max(1, rows.size // 20),
            f"{conflicts} depths occur twice with different values, as if from several surveys.",
            "Keep one survey in the file, or choose the column that names the wells.",
        )
        findings.warn(f"Left out {counted(conflicts, 'row')} with a repeated depth.")
    rows = rows[np.insert(~repeated, 0, True)]
    return rows[thinned(rows.size, _MOST_ROWS)]


def _with_stations(
    known: Placement, md: np.ndarray, parts: dict[str, np.ndarray], findings: Findings
) -> Placement:
    """The file's own positions give the head and the datum, and check the computed path."""
    placement = replace(known, stations=as_rows(md, parts["inclination"], parts["azimuth"]))
    east, north, tvd = placement.path().at(md)
    misfits = [np.zeros(1)]
    if "tvd" in parts:
        misfits.append(downward(parts["tvd"], md) - tvd)
    if "z" in parts and np.isfinite(parts["z"][0]):
        datums = tvd - downward(parts["z"], md)
        if placement.datum is None and abs(datums[0]) > 1e-3:  # At zero, z may just be TVD.
            placement = replace(placement, datum=round(float(datums[0]), 4))
        misfits.append(datums - (placement.datum or 0))
    if "x" in parts and "y" in parts:
        x, y = parts["x"], parts["y"]
        only_head = np.ptp(x) == 0 == np.ptp(y)
        x, y = (x, y) if only_head else (x - east, y - north)
        if placement.x is None and is_map_position(x[0], y[0]):
            placement = replace(placement, x=round(float(x[0]), 4), y=round(float(y[0]), 4))
        misfits.append(np.hypot(x - x[0], y - y[0]))
    if (worst := np.nanmax(np.abs(np.concatenate(misfits)))) > _AGREEMENT:
        findings.warn(
            f"The path from inclination and azimuth is up to {worst:.0f} m from the file's "
            "own positions: check the columns, the units and the north reference."
        )
    return placement
