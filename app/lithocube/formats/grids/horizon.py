"""Horizons, from text tables of picks."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.base.errors import about_file, require
from lithocube.formats.findings import Findings, counted
from lithocube.formats.source import Source, fingerprint
from lithocube.formats.tables.layout import DETECT_LAYOUT, TableLayout
from lithocube.formats.tables.mapped import MappedTable, map_table
from lithocube.formats.tables.notes import domain_in, noted_unit, time_kind_in
from lithocube.formats.text.cells import null_cells
from lithocube.rockphysics.units import Unit, parse_unit
from lithocube.survey.grid import Domain
from lithocube.survey.horizon import Horizon

_LONGEST_SECONDS = 20  # Larger times are in ms.
_LARGEST_Z = 90_000  # Beyond any depth in feet or time in ms: a null such as 9999999.
_DOUBTFUL_NULLS = (0.0, 9999.0, 999.25)  # These could be real picks too.
_NULL_DISTANCE = 0.25  # From the nearest other pick, as a share of the others' range.
_CONFLICTS_ONE_IN = 20  # More positions than this that are picked twice mean several horizons.
_SORT_KEY_FACTOR = 1_000_003.141592  # Large and uneven, so that positions rarely share a key.
_MENTIONS_Z = re.compile(r"(\b|_)z(\b|_)", re.IGNORECASE)
_MENTIONS_DOMAIN = re.compile(r"domain|type", re.IGNORECASE)


class HorizonFile(Source, frozen=True):
    name: str = ""  # If empty, the file's name is taken.
    layout: TableLayout = DETECT_LAYOUT


@dataclass
class HorizonReading:
    """While the columns are in question, the horizon has no picks."""

    horizon: Horizon
    source: HorizonFile  # With every detected choice filled in.
    summary: str
    warnings: list[str]
    questions: list[str]


def read_horizon_file(source: HorizonFile, ask: bool = False) -> HorizonReading:
    """With `ask`, an ambiguity becomes one of the reading's questions, and not an error."""
    stem = Path(source.path).stem
    with about_file(source.path), np.errstate(all="ignore"):
        mapped = map_table(source.path, "horizon", source.layout, ask)
        if mapped.usable:
            horizon = _read_picks(mapped, stem)
            summary = _summary(horizon)
        else:
            horizon = Horizon(z=np.empty(0), domain="time", lines=np.empty((0, 2)))
            summary = "Nothing is read yet."
    resolved = HorizonFile(
        path=source.path,
        fingerprint=fingerprint(source.path),
        name=source.name or stem,
        layout=mapped.layout,
    )
    findings = mapped.findings
    return HorizonReading(horizon, resolved, summary, findings.warnings, findings.questions)


def _read_picks(mapped: MappedTable, stem: str) -> Horizon:
    z = mapped.numbers("z")
    _blank_nulls(z, mapped.findings)
    lines = _line_numbers(mapped)
    xy = _map_positions(mapped)
    positions = xy if lines is None else lines
    assert positions is not None

    picked = np.flatnonzero(np.isfinite(z))
    require(picked.size, "The horizon has no picks: every z is null.", "Check the z column.")
    placed = mapped.complete_rows(positions[picked, 0], positions[picked, 1])
    rows = picked[placed]
    z = z[rows]
    _check_single_valued(positions[rows], z, mapped.findings)

    if np.median(z) < 0:  # The file counts z upwards.
        z = -z
    domain = _settle_domain(mapped, stem)
    z = _two_way_ms(mapped, z) if domain == "time" else mapped.depth_unit("z").convert(z)
    if lines is not None:
        lines = lines[rows]
    if xy is not None:  # Beside line numbers, X and Y are kept only if every pick has them.
        xy = xy[rows] if np.isfinite(xy[rows]).all() else None
    return Horizon(z, domain, lines, xy)


def _line_numbers(mapped: MappedTable) -> Floats | None:
    if not {"inline", "crossline"} <= mapped.columns.keys():
        return None
    return np.column_stack([mapped.numbers("inline"), mapped.numbers("crossline")])


def _map_positions(mapped: MappedTable) -> Floats | None:
    if not {"x", "y"} <= mapped.columns.keys():
        return None
    return np.column_stack([mapped.coordinates("x"), mapped.coordinates("y")])


def _blank_nulls(z: Floats, findings: Findings) -> None:
    """A value that could be a pick is a null only if it stands far from every other pick."""
    z[np.abs(z) > _LARGEST_Z] = np.nan
    for null in _DOUBTFUL_NULLS:
        found = null_cells(z, [null])
        count = int(found.sum())
        fewest = 1 if null == 0 else 2
        if count < fewest:
            continue
        others = z[~found & np.isfinite(z)]
        if others.size and np.abs(others - null).min() > _NULL_DISTANCE * np.ptp(others):
            findings.warn(f"A z of {null:g} is taken as no pick ({count} times).")
            z[found] = np.nan


def _check_single_valued(positions: Floats, z: Floats, findings: Findings) -> None:
    # One real key sorts far faster than two; the rows themselves confirm a repeat.
    order = np.argsort(positions[:, 0] * _SORT_KEY_FACTOR + positions[:, 1])
    same_position = (np.diff(positions[order], axis=0) == 0).all(axis=1)
    other_z = np.diff(z[order]) != 0
    conflicts = int(np.count_nonzero(same_position & other_z))
    require(
        conflicts <= max(1, z.size // _CONFLICTS_ONE_IN),
        f"{conflicts} positions are picked twice, as if the file held several horizons.",
        "Export one horizon to a file, or check the columns.",
    )
    if conflicts:
        findings.warn(f"The last pick is used at {counted(conflicts, 'repeated position')}.")


def _settle_domain(mapped: MappedTable, stem: str) -> Domain:
    """The user's choice; else what the z column says, or the comments, or the file's name."""
    domain = mapped.layout.domain or _domain_of_column(mapped) or _domain_in_comments(mapped)
    if domain is None:
        domain = domain_in([stem]) or "time"
        mapped.findings.warn(f"The file does not say if z is time or depth; {domain} is assumed.")
    mapped.settle(domain=domain)
    return "time" if domain == "time" else "depth"


def _domain_of_column(mapped: MappedTable) -> str | None:
    if mapped.own_unit("z", "time"):
        return "time"
    if mapped.own_unit("z", "length"):
        return "depth"
    names = [mapped.name("z")]
    if named := domain_in(names):
        return named
    return "time" if time_kind_in(names) else None


def _domain_in_comments(mapped: MappedTable) -> str | None:
    comments = mapped.table.comments
    if stated := domain_in(line for line in comments if _MENTIONS_DOMAIN.search(line)):
        return stated
    about_z = [line for line in comments if _MENTIONS_Z.search(line)]
    if noted_unit(about_z, "time"):
        return "time"
    if noted_unit(about_z, "length"):
        return "depth"
    return None


def _two_way_ms(mapped: MappedTable, z: Floats) -> Floats:
    unit = _time_unit(mapped, z)
    kind = (
        mapped.layout.time_kind
        or time_kind_in([mapped.name("z")])
        or time_kind_in(mapped.table.comments)
        or "two-way"
    )
    mapped.settle(time_unit=unit.name, time_kind=kind)
    milliseconds: Floats = unit.convert(z)
    return milliseconds * 2 if kind == "one-way" else milliseconds


def _time_unit(mapped: MappedTable, z: Floats) -> Unit:
    """The user's choice; else by the size of the times, which outranks a unit in the file."""
    in_seconds = np.abs(z).max() < _LONGEST_SECONDS
    likely = parse_unit("s" if in_seconds else "ms", "time")
    if mapped.layout.time_unit:
        chosen = parse_unit(mapped.layout.time_unit, "time")
        if chosen != likely:
            mapped.findings.warn(
                f"Times of up to {z.max():g} {chosen.name} are unlikely: check the unit."
            )
        return chosen
    expected = mapped.stated_unit("z", "time") or parse_unit("ms", "time")
    if likely != expected:
        mapped.findings.warn(f"The times reach {z.max():g}, so they are read as {likely.name}.")
    return likely


def _summary(horizon: Horizon) -> str:
    where = "by X and Y"
    if horizon.lines is not None:
        inline, crossline = horizon.lines.T
        where = (
            f"on inlines {inline.min():g} to {inline.max():g} "
            f"and crosslines {crossline.min():g} to {crossline.max():g}"
        )
    z = horizon.z
    unit = "ms two-way time" if horizon.domain == "time" else "m depth"
    return f"{counted(z.size, 'pick')} {where}, from {z.min():.0f} to {z.max():.0f} {unit}."
