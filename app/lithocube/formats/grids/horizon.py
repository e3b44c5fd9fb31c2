"""Horizons, from text tables of picks."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from lithocube.base.errors import about_file, require
from lithocube.formats.findings import counted
from lithocube.formats.source import Source, fingerprint
from lithocube.formats.tables.layout import DETECT_LAYOUT, TableLayout
from lithocube.formats.tables.mapped import MappedTable, map_table
from lithocube.formats.tables.notes import domain_in, noted_unit, time_kind_in
from lithocube.formats.text.cells import null_cells
from lithocube.rockphysics.units import parse_unit
from lithocube.survey.grid import Domain
from lithocube.survey.horizon import Horizon

_LONGEST_SECONDS = 20
_LARGEST_Z = 90_000  # Beyond any depth in feet or time in ms: a null such as 9999999.
_OTHER_NULLS = (0.0, 9999.0, 999.25)


class HorizonFile(Source, frozen=True):
    name: str = ""
    layout: TableLayout = DETECT_LAYOUT


@dataclass
class HorizonReading:
    """While the columns are in question, the horizon has no picks."""

    horizon: Horizon
    source: HorizonFile
    summary: str
    warnings: list[str]
    questions: list[str]


def read_horizon_file(source: HorizonFile, ask: bool = False) -> HorizonReading:
    stem = Path(source.path).stem
    with about_file(source.path), np.errstate(all="ignore"):
        mapped = map_table(source.path, "horizon", source.layout, ask)
        if mapped.usable:
            horizon = _picks(mapped, stem)
            summary = _summary(horizon)
        else:
            horizon, summary = (
                Horizon(np.empty(0), "time", np.empty((0, 2))),
                "Nothing is read yet.",
            )
    resolved = HorizonFile(
        source.path, fingerprint(source.path), source.name or stem, mapped.layout
    )
    findings = mapped.findings
    return HorizonReading(horizon, resolved, summary, findings.warnings, findings.questions)


def _picks(mapped: MappedTable, stem: str) -> Horizon:
    z = mapped.numbers("z")
    z[np.abs(z) > _LARGEST_Z] = np.nan
    for null in _OTHER_NULLS:
        # Only a value that stands far from every other pick.
        found = null_cells(z, [null])
        others = z[~found & np.isfinite(z)] if found.any() else z[:0]
        if (
            others.size
            and np.abs(others - null).min() > 0.25 * np.ptp(others)
            and (found.sum() > 1 or null == 0)
        ):
            mapped.findings.warn(f"A z of {null:g} is taken as no pick ({found.sum()} times).")
            z[found] = np.nan
    lines = xy = None
    if {"inline", "crossline"} <= mapped.columns.keys():
        lines = np.column_stack([mapped.numbers("inline"), mapped.numbers("crossline")])
    if {"x", "y"} <= mapped.columns.keys():
        xy = np.column_stack([mapped.coordinates("x"), mapped.coordinates("y")])
    position = xy if lines is None else lines
    assert position is not None
    picked = np.isfinite(z)
    require(picked.any(), "The horizon has no picks: every z is null.", "Check the z column.")
    placed = mapped.complete_rows(*position[picked].T)
    rows = np.flatnonzero(picked)[placed]
    z = z[rows]
    _check_single_valued(position[rows], z, mapped)
    z = -z if np.median(z) < 0 else z
    domain = _domain(mapped, stem)
    z = _two_way(mapped, z) if domain == "time" else mapped.depth_unit("z").convert(z)
    lines, xy = (None if part is None else part[rows] for part in (lines, xy))
    return Horizon(z, domain, lines, xy if xy is not None and np.isfinite(xy).all() else None)


def _check_single_valued(position: np.ndarray, z: np.ndarray, mapped: MappedTable) -> None:
    # One real key sorts far faster than two; the rows themselves confirm a repeat.
    order = np.argsort(position[:, 0] * 1_000_003.141592 + position[:, 1])
    same = (np.diff(position[order], axis=0) == 0).all(axis=1)
    if conflicts := int(np.count_nonzero(same & (np.diff(z[order]) != 0))):
        require(
            conflicts <= max(1, z.size // 20),
            f"{conflicts} positions are picked twice, as if the file held several horizons.",
            "Export one horizon to a file, or check the columns.",
        )
        mapped.findings.warn(f"The last pick is used at {counted(conflicts, 'repeated position')}.")


def _domain(mapped: MappedTable, stem: str) -> Domain:
    comments = mapped.table.comments
    by_unit = {"time": mapped.own_unit("z", "time"), "depth": mapped.own_unit("z", "length")}
    about_z = [line for line in comments if re.search(r"(?i)(\b|_)z(\b|_)", line)]
    noted = {"time": noted_unit(about_z, "time"), "depth": noted_unit(about_z, "length")}
    domain = (
        mapped.layout.domain
        or next((name for name, unit in by_unit.items() if unit), None)
        or domain_in([mapped.name("z")])
        or ("time" if time_kind_in([mapped.name("z")]) else None)
        or domain_in(line for line in comments if re.search(r"(?i)domain|type", line))
        or next((name for name, unit in noted.items() if unit), None)
    )
    if domain is None:
        domain = domain_in([stem]) or "time"
        mapped.findings.warn(f"The file does not say if z is time or depth; {domain} is assumed.")
    mapped.settle(domain=domain)
    return "time" if domain == "time" else "depth"


def _two_way(mapped: MappedTable, z: np.ndarray) -> np.ndarray:
    chosen, stated = mapped.layout.time_unit, mapped.stated_unit("z", "time")
    likely = parse_unit("s" if np.abs(z).max() < _LONGEST_SECONDS else "ms", "time")
    unit = parse_unit(chosen, "time") if chosen else likely
    if chosen and unit != likely:
        mapped.findings.warn(
            f"Times of up to {z.max():g} {unit.name} are unlikely: check the unit."
        )
    elif not chosen and likely != (stated or parse_unit("ms", "time")):
        mapped.findings.warn(f"The times reach {z.max():g}, so they are read as {unit.name}.")
    kind = mapped.layout.time_kind or time_kind_in([mapped.name("z")])
    kind = kind or time_kind_in(mapped.table.comments) or "two-way"
    mapped.settle(time_unit=unit.name, time_kind=kind)
    return np.asarray(unit.convert(z) * (2 if kind == "one-way" else 1))


def _summary(horizon: Horizon) -> str:
    unit = "ms two-way time" if horizon.domain == "time" else "m depth"
    where = "by X and Y"
    if horizon.lines is not None:
        low, high = horizon.lines.min(axis=0), horizon.lines.max(axis=0)
        where = f"on inlines {low[0]:g} to {high[0]:g} and crosslines {low[1]:g} to {high[1]:g}"
    z = horizon.z
    return f"{counted(z.size, 'pick')} {where}, from {z.min():.0f} to {z.max():.0f} {unit}."
