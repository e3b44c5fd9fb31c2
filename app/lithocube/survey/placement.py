"""What ties a well to the seismic: head, datum, path, time-depth and tops."""

from typing import Literal

import numpy as np

from lithocube.base.errors import require
from lithocube.base.values import Value
from lithocube.survey.path import (
    VERTICAL,
    WellPath,
    check_measured_depths,
    check_stations,
    minimum_curvature,
)

DepthKind = Literal["md", "tvd", "tvdss"]


class Top(Value, frozen=True):
    name: str
    md: float


class TimeDepth(Value, frozen=True):
    """Rows of depth (m, positive down) and two-way time (ms)."""

    rows: tuple[tuple[float, float], ...]
    depth: DepthKind = "md"

    def __post_init__(self) -> None:
        depth, time = np.array(self.rows, np.float64).reshape(-1, 2).T
        check_measured_depths(depth, "A time-depth table")
        require(np.all(np.diff(time) > 0), "Time must increase with depth in a time-depth table.")

    def interval_velocities(self) -> np.ndarray:
        depth, time = np.array(self.rows).T
        return np.diff(depth) / np.diff(time) * 2000


class Placement(Value, frozen=True):
    """`stations` are rows of MD, inclination, azimuth; `track` of MD, east, north, TVD."""

    x: float | None = None
    y: float | None = None
    datum: float | None = None  # Height of MD zero above sea level.
    stations: tuple[tuple[float, float, float], ...] = ()
    track: tuple[tuple[float, float, float, float], ...] = ()
    time_depth: TimeDepth | None = None
    time_shift: float = 0.0
    tops: tuple[Top, ...] = ()

    def __post_init__(self) -> None:
        require(not (self.stations and self.track), "A well takes stations or a track, not both.")
        if self.stations:
            check_stations(*np.array(self.stations, np.float64).T)
        if self.track:
            check_measured_depths(np.array(self.track)[:, 0], "A well track")

    def path(self) -> WellPath:
        if self.stations:
            return minimum_curvature(*np.array(self.stations, np.float64).T)
        return WellPath(*np.array(self.track, np.float64).T) if self.track else VERTICAL

    def top_depth(self, name: str) -> float | None:
        """The shallowest pick of a top."""
        picks = [top.md for top in self.tops if top.name.casefold() == name.casefold()]
        return min(picks, default=None)

    def locate(self, md: np.ndarray) -> dict[str, np.ndarray]:
        """x, y, tvd, tvdss and twt at each measured depth; NaN for what is not known."""
        east, north, tvd = self.path().at(md)
        head_x, head_y, datum = (np.nan if v is None else v for v in (self.x, self.y, self.datum))
        place = {
            "md": md,
            "x": east + head_x,
            "y": north + head_y,
            "tvd": tvd,
            "tvdss": tvd - datum,
        }
        place["twt"] = self._times(place) + self.time_shift
        return place

    def _times(self, place: dict[str, np.ndarray]) -> np.ndarray:
        if self.time_depth is None:
            return np.full(place["md"].shape, np.nan)
        depth, time = np.array(self.time_depth.rows, np.float64).T
        along = place[self.time_depth.depth]
        if self.time_depth.depth == "md":
            # Time follows vertical depth, not hole length, between sparse checkshots.
            vertical = self.path().at(depth)[2]
            if np.all(np.diff(vertical) > 0):
                inside = (along >= depth[0]) & (along <= depth[-1])
                return np.where(inside, np.interp(place["tvd"], vertical, time), np.nan)
        return np.interp(along, depth, time, left=np.nan, right=np.nan)

    def obstacle(self, domain: str) -> str:
        """Why the well cannot be posted in a time or depth volume; empty if it can."""
        if self.x is None or self.y is None:
            return "no well head position"
        if domain == "time" and self.time_depth is None:
            return "no time-depth table"
        needs_datum = domain == "depth" or (self.time_depth and self.time_depth.depth == "tvdss")
        return "no datum elevation" if needs_datum and self.datum is None else ""
