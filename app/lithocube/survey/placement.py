"""What ties a well to the seismic: head, datum, path, time-depth and tops.

Lengths are in metres and times in two-way ms. Depths are positive down: `md` along the hole and
`tvd` vertically, both from the well's datum, and `tvdss` vertically from sea level.
"""

from typing import Literal

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.base.errors import require
from lithocube.base.values import Value
from lithocube.survey.grid import Domain
from lithocube.survey.path import (
    VERTICAL,
    WellPath,
    check_measured_depths,
    check_stations,
    minimum_curvature,
)

DepthKind = Literal["md", "tvd", "tvdss"]
_TWO_WAY_MS_PER_SECOND = 2000  # For each second of one-way time.


class Top(Value, frozen=True):
    name: str
    md: float


class TimeDepth(Value, frozen=True):
    """Rows of depth (m, positive down) and two-way time (ms)."""

    rows: tuple[tuple[float, float], ...]
    depth: DepthKind = "md"

    def __post_init__(self) -> None:
        depth, time = _columns(self.rows, 2)
        check_measured_depths(depth, "A time-depth table")
        require(np.all(np.diff(time) > 0), "Time must increase with depth in a time-depth table.")

    def interval_velocities(self) -> Floats:
        """In m/s, between each row and the next."""
        depth, time = _columns(self.rows, 2)
        metres_per_ms: Floats = np.diff(depth) / np.diff(time)
        return metres_per_ms * _TWO_WAY_MS_PER_SECOND


class Placement(Value, frozen=True):
    """`stations` are rows of MD, inclination, azimuth; `track` of MD, east, north, TVD."""

    x: float | None = None
    y: float | None = None
    datum: float | None = None  # Height of MD zero above sea level.
    stations: tuple[tuple[float, float, float], ...] = ()
    track: tuple[tuple[float, float, float, float], ...] = ()
    time_depth: TimeDepth | None = None
    time_shift: float = 0.0  # Added to the table's times, so positive moves the well down.
    tops: tuple[Top, ...] = ()

    def __post_init__(self) -> None:
        require(not (self.stations and self.track), "A well takes stations or a track, not both.")
        if self.stations:
            md, inclination, azimuth = _columns(self.stations, 3)
            check_stations(md, inclination, azimuth)
        if self.track:
            md = _columns(self.track, 4)[0]
            check_measured_depths(md, "A well track")

    def path(self) -> WellPath:
        """With neither stations nor a track, the well is vertical."""
        if self.stations:
            md, inclination, azimuth = _columns(self.stations, 3)
            return minimum_curvature(md, inclination, azimuth)
        if self.track:
            md, east, north, tvd = _columns(self.track, 4)
            return WellPath(md, east, north, tvd)
        return VERTICAL

    def top_depth(self, name: str) -> float | None:
        """The measured depth of the shallowest pick of a top."""
        picks = [top.md for top in self.tops if top.name.casefold() == name.casefold()]
        return min(picks, default=None)

    def locate(self, md: Floats) -> dict[str, Floats]:
        """md, x, y, tvd, tvdss and twt at each measured depth; NaN for what is not known."""
        path = self.path()
        points = path.at(md)
        place = {
            "md": md,
            "x": points.east + _or_nan(self.x),
            "y": points.north + _or_nan(self.y),
            "tvd": points.tvd,
            "tvdss": points.tvd - _or_nan(self.datum),
        }
        place["twt"] = self._table_times(path, place) + self.time_shift
        return place

    def _table_times(self, path: WellPath, place: dict[str, Floats]) -> Floats:
        """NaN above the table's first row and below its last."""
        if self.time_depth is None:
            return np.full(place["md"].shape, np.nan)
        table_depth, table_time = _columns(self.time_depth.rows, 2)
        depth = place[self.time_depth.depth]
        if self.time_depth.depth == "md":
            # Time follows vertical depth, not hole length, between sparse checkshots.
            table_tvd = path.at(table_depth).tvd
            always_descends = np.all(np.diff(table_tvd) > 0)
            if always_descends:
                inside = (depth >= table_depth[0]) & (depth <= table_depth[-1])
                time = np.interp(place["tvd"], table_tvd, table_time)
                return np.where(inside, time, np.nan)
        times: Floats = np.interp(depth, table_depth, table_time, left=np.nan, right=np.nan)
        return times

    def obstacle(self, domain: Domain) -> str:
        """Why the well cannot be posted in a time or depth volume; empty if it can."""
        if self.x is None or self.y is None:
            return "no well head position"
        if domain == "time" and self.time_depth is None:
            return "no time-depth table"
        table_is_subsea = self.time_depth is not None and self.time_depth.depth == "tvdss"
        needs_datum = domain == "depth" or table_is_subsea
        if needs_datum and self.datum is None:
            return "no datum elevation"
        return ""


def _columns(rows: tuple[tuple[float, ...], ...], count: int) -> Floats:
    """[column, row], even if there are no rows."""
    return np.array(rows, np.float64).reshape(-1, count).T


def _or_nan(value: float | None) -> float:
    return np.nan if value is None else value
