"""Checkshots and other time-depth tables."""

from bisect import bisect_left
from itertools import product
from typing import NamedTuple, cast

import numpy as np

from lithocube.base.errors import require
from lithocube.formats.findings import Findings, counted, listed
from lithocube.formats.tables.mapped import MappedTable
from lithocube.formats.tables.notes import time_kind_in
from lithocube.formats.tables.track import as_rows, downward, thinned
from lithocube.formats.text.cells import null_cells
from lithocube.formats.text.mnemonics import columns_named
from lithocube.rockphysics.units import Unit, parse_unit
from lithocube.survey.placement import DepthKind, Placement, TimeDepth

_POSSIBLE = (1400.0, 6500.0)  # m/s, over a whole table.
_MOST_ROWS = 5000
_DEPTH_WORDS = {"md": "measured depth", "tvd": "vertical depth", "tvdss": "depth below sea level"}


class _Convention(NamedTuple):
    depth_unit: str
    time_unit: str
    time_kind: str

    def metres(self, depth: np.ndarray) -> np.ndarray:
        return np.asarray(parse_unit(self.depth_unit, "length").convert(depth))

    def two_way(self, time: np.ndarray) -> np.ndarray:
        ways = 2 if self.time_kind == "one-way" else 1
        return np.asarray(parse_unit(self.time_unit, "time").convert(time) * ways)

    def velocity(self, slope: float) -> float:
        return float(2000 * self.metres(np.array(slope)) / self.two_way(np.array(1.0)))

    def __str__(self) -> str:
        return f"{self.time_kind} time in {self.time_unit} against depth in {self.depth_unit}"


def read_time_depth(mapped: MappedTable) -> tuple[dict[str, Placement], str]:
    depth, time = mapped.numbers("depth"), mapped.numbers("time")
    complete = mapped.complete_rows(depth, time)
    time = -time if np.median(time[complete]) < 0 else time
    groups = mapped.rows_by_well(complete)
    if lone := [well for well, rows in groups.items() if np.ptp(time[rows]) == 0]:
        require(
            len(lone) < len(groups),
            "A time-depth table needs at least two different times.",
            "Check the columns.",
        )
        mapped.findings.warn(f"Left out {listed(lone)}, with only one time each.")
        groups = {well: rows for well, rows in groups.items() if well not in lone}
    for rows in groups.values():
        depth[rows] = downward(depth[rows], time[rows])
    slope = float(np.median([np.ptp(depth[rows]) / np.ptp(time[rows]) for rows in groups.values()]))
    kind = _depth_kind(mapped)
    convention = _convention(mapped, slope)
    wells = {}
    count = 0
    for well, rows in groups.items():
        pairs = _rising(
            convention.metres(depth[rows]), convention.two_way(time[rows]), mapped.findings
        )
        datum = _datum(mapped, rows, time, parse_unit(convention.depth_unit, "length"))
        wells[well] = Placement(datum=datum, time_depth=TimeDepth(pairs, kind))
        count += len(pairs)
    return wells, (
        f"{counted(count, 'row')} in {counted(len(wells), 'well')}: {convention.time_kind} time "
        f"in {convention.time_unit} against {_DEPTH_WORDS[kind]} in {convention.depth_unit}. "
        f"That implies an average velocity of {convention.velocity(slope):.0f} m/s."
    )


def _depth_kind(mapped: MappedTable) -> DepthKind:
    name, names = mapped.name("depth"), mapped.table.names
    stated = (kind for kind in _DEPTH_WORDS if columns_named(kind, [name]))
    kind = mapped.layout.depth_kind or next(stated, None)
    # Beside a vertical depth, a plain "depth" is along the hole.
    if kind is None and not (columns_named("tvd", names) or columns_named("tvdss", names)):
        mapped.findings.warn("The file does not say which depth it holds; measured is assumed.")
    mapped.settle(depth_kind=kind or "md")
    return cast(DepthKind, kind or "md")


def _convention(mapped: MappedTable, slope: float) -> _Convention:
    """The chosen or stated units, and for the rest those that give a possible velocity."""
    layout, findings = mapped.layout, mapped.findings
    length, time = mapped.stated_unit("depth", "length"), mapped.stated_unit("time", "time")
    length = parse_unit(layout.depth_unit, "length") if layout.depth_unit else length
    time = parse_unit(layout.time_unit, "time") if layout.time_unit else time
    way = layout.time_kind or time_kind_in([mapped.name("time")])
    way = way or time_kind_in(mapped.table.comments)
    lengths = [length.name] if length else ["m", "ft"]
    ways = [way] if way else ["two-way", "one-way"]

    def readings(times: list[str]) -> list[_Convention]:
        return [_Convention(*choice) for choice in product(lengths, times, ways)]

    def possible(options: list[_Convention]) -> list[_Convention]:
        return [c for c in options if _POSSIBLE[0] <= c.velocity(slope) <= _POSSIBLE[1]]

    allowed = readings([time.name] if time else ["ms", "s"])
    options = possible(allowed)
    if (
        not options
        and time
        and not layout.time_unit
        and (options := possible(readings(["ms", "s"])))
    ):
        findings.warn(
            f"The times cannot be in {time.name}, as stated, so are read as the other unit."
        )
    if not options and len(allowed) == 1:
        options = allowed
        findings.warn(
            f"The table implies {allowed[0].velocity(slope):.4g} m/s, which is impossible rock: "
            "check the units, and whether the time is one-way."
        )
    if len(options) == 1:
        if len(allowed) > 1:
            findings.warn(
                f"The file does not state all its conventions, and is read as {options[0]}, "
                "the only way that gives a possible velocity."
            )
        mapped.settle(**options[0]._asdict())
        return options[0]
    shown = listed((f"{c} ({c.velocity(slope):.0f} m/s)" for c in options), "or")
    options = options or allowed
    unsure = [name for name in _Convention._fields if len({getattr(c, name) for c in options}) > 1]
    findings.doubt(
        f"The table could hold {shown}." if shown else "No usual units give a possible velocity.",
        listed(f'"{name}"' for name in unsure) + " in the table's layout",
    )
    mapped.settle(**{k: value for k, value in options[0]._asdict().items() if k not in unsure})
    return options[0]


def _rising(depth: np.ndarray, time: np.ndarray, findings: Findings) -> tuple:
    """Rows in which depth and time both increase."""
    order = np.argsort(depth, kind="stable")
    depth, time = depth[order], time[order]
    steps = np.diff(depth)
    usual = np.median(steps[steps > 0]) if steps.any() else 0.0
    level = np.insert(steps > np.clip(0.02 * usual, 1e-5, 0.5), 0, True).cumsum() - 1
    shots = np.bincount(level)
    if shots.size < depth.size:
        findings.warn(f"Averaged the repeated times at {counted(int((shots > 1).sum()), 'depth')}.")
    depth, time = (np.bincount(level, values) / shots for values in (depth, time))
    spread = thinned(depth.size, _MOST_ROWS)
    depth, time = depth[spread], time[spread].round(6)
    kept = _longest_rise(time.tolist())
    require(
        len(kept) >= 2 and np.count_nonzero(np.diff(time) < 0) <= max(1, time.size // 10),
        "Time does not increase with depth.",
        "Check the columns, and choose the one that names the wells if there are several.",
    )
    if len(kept) < time.size:
        findings.warn(f"Left out {counted(time.size - len(kept), 'row')} where time does not rise.")
    return as_rows(depth[kept], time[kept])


def _longest_rise(values: list[float]) -> list[int]:
    """Positions of the longest increasing run with skips, so that a spike costs only itself."""
    ends: list[int] = []
    before = []
    for at, value in enumerate(values):
        length = bisect_left(ends, value, key=values.__getitem__)
        before.append(ends[length - 1] if length else -1)
        if length == len(ends) or value < values[ends[length]]:
            ends[length : length + 1] = [at]
    kept = [ends[-1]]
    while before[kept[-1]] >= 0:
        kept.append(before[kept[-1]])
    return kept[::-1]


def _datum(mapped: MappedTable, rows: np.ndarray, time: np.ndarray, unit: Unit) -> float | None:
    """The constant difference of a TVD and a TVDSS column, if the table has both."""
    table = mapped.table
    found = [columns_named(kind, table.names) for kind in ("tvd", "tvdss")]
    if not all(found):
        return None
    columns = (table.columns[positions[0]].values[rows] for positions in found)
    tvd, tvdss = (downward(np.where(null_cells(z), np.nan, z), time[rows]) for z in columns)
    heights = unit.convert(tvd - tvdss)
    heights = heights[np.isfinite(heights)]
    if not heights.size or np.ptp(heights) > 0.5 or np.median(heights) == 0:
        return None
    return round(float(np.median(heights)), 4)
