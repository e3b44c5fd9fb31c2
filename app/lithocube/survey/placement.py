"""What ties a well to the seismic: head, datum, path, time-depth and tops.

`survey.frame` defines the units, and the kinds of depth.
"""

import math
from typing import Literal, NamedTuple

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.base.errors import require
from lithocube.base.values import Value
from lithocube.rockphysics.units import TWO_WAY_MS_PER_SECOND
from lithocube.survey.frame import SEA_LEVEL, Datums, DepthKind
from lithocube.survey.path import (
    VERTICAL,
    WellPath,
    check_measured_depths,
    check_stations,
    minimum_curvature,
)
from lithocube.survey.position import Bounds, WellPosition, unbounded
from lithocube.survey.sonic_time import SonicTime

IndexKind = Literal[DepthKind, "time"]  # What a top, or a log's samples, may be given in.
_ANCHOR_SLACK = 2.0  # Metres, for rounded positions.


class Top(Value, frozen=True):
    """It is placed by the first of `md`, `tvd`, `tvdss` and two-way `time` that it has."""

    name: str
    md: float | None = None
    tvd: float | None = None
    tvdss: float | None = None
    time: float | None = None

    def __post_init__(self) -> None:
        require(self.positions(), f"The top '{self.name}' needs a depth or a time.")

    def positions(self) -> dict[IndexKind, float]:
        """What it is given in, the surest first."""
        given: dict[IndexKind, float | None] = {
            "md": self.md,
            "tvd": self.tvd,
            "tvdss": self.tvdss,
            "time": self.time,
        }
        return {kind: value for kind, value in given.items() if value is not None}


class PlacedTop(NamedTuple):
    name: str
    md: float


class TimeDepth(Value, frozen=True):
    """Rows of depth (m, positive down) and two-way time (ms)."""

    rows: tuple[tuple[float, float], ...]
    depth: DepthKind = "md"

    def __post_init__(self) -> None:
        check_measured_depths(self.depths, "A time-depth table")
        require(
            np.all(np.diff(self.times) > 0), "Time must increase with depth in a time-depth table."
        )

    @property
    def depths(self) -> Floats:
        depths: Floats = _columns(self.rows, 2)[0]
        return depths

    @property
    def times(self) -> Floats:
        times: Floats = _columns(self.rows, 2)[1]
        return times

    def interval_velocities(self) -> Floats:
        """In m/s, between each row and the next."""
        return np.diff(self.depths) / np.diff(self.times) * TWO_WAY_MS_PER_SECOND


class Anchor(Value, frozen=True):
    """Where the well is at one measured depth, for one whose head or datum is not known."""

    md: float
    x: float | None = None
    y: float | None = None
    tvdss: float | None = None


class Placement(Value, frozen=True):
    """`stations` are rows of MD, inclination, azimuth; `track` of MD, east, north, TVD."""

    x: float | None = None  # Of the head.
    y: float | None = None
    datum: float | None = None  # Height of MD zero above sea level.
    stations: tuple[tuple[float, float, float], ...] = ()
    track: tuple[tuple[float, float, float, float], ...] = ()
    time_depth: TimeDepth | None = None
    time_shift: float = 0.0  # Added to the well's times, so positive moves it down.
    tops: tuple[Top, ...] = ()
    trace: tuple[int, int] | None = None  # An inline and crossline, which outrank x and y.
    anchor: Anchor | None = None  # Used if x, y or the datum is left out.
    sonic_time: SonicTime | None = None  # Used if there is no time-depth table.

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
            return self._through_anchor(WellPath(md, east, north, tvd))
        return VERTICAL

    def _through_anchor(self, track: WellPath) -> WellPath:
        """A track that begins at the anchor only guesses at the hole above.

        A head or datum that is given later replaces the guess, and so does not move the logs,
        unless no hole of that length could join the two.
        """
        anchor = self.anchor
        if anchor is None or track.md[0] != 0 or track.md[1] != anchor.md:
            return track
        guessed = np.array([track.east[1], track.north[1], track.tvd[1]])
        known = guessed.copy()
        offset = _point(anchor.x, anchor.y) - _point(self.x, self.y)
        if np.isfinite(offset).all():
            known[:2] = offset
        if anchor.tvdss is not None and self.datum is not None:
            known[2] = anchor.tvdss + self.datum
        if max(np.hypot(*known[:2]), known[2]) > anchor.md + _ANCHOR_SLACK:
            return track
        below_head = track.md > 0
        east, north, down = np.outer(known - guessed, below_head)
        return WellPath(track.md, track.east + east, track.north + north, track.tvd + down)

    def datum_height(self) -> float | None:
        """The datum as given, or else back up the path from the anchor."""
        anchor = self.anchor
        if self.datum is not None or anchor is None or anchor.tvdss is None:
            return self.datum
        tvd = self.path().at(np.array([anchor.md])).tvd
        return float(tvd[0] - anchor.tvdss)

    def locate(self, md: Floats, seismic_datum: float = SEA_LEVEL) -> WellPosition:
        """Where the well is at each measured depth."""
        datums = self._datums(seismic_datum)
        path = self.path()
        points = path.at(md)
        head_x, head_y = self._head(path)
        twt, twt_bounds = self._times(path, md, datums)
        return WellPosition(
            md=md,
            x=points.east + head_x,
            y=points.north + head_y,
            tvd=points.tvd,
            tvdss=datums.convert(points.tvd, "tvd", "tvdss"),
            tvdsrd=datums.convert(points.tvd, "tvd", "tvdsrd"),
            twt=twt,
            twt_bounds=twt_bounds,
            datums=datums,
            trace=self.trace,
        )

    def _datums(self, seismic_datum: float) -> Datums:
        return Datums(self.datum_height(), seismic_datum)

    def _head(self, path: WellPath) -> tuple[float, float]:
        """X and Y of the head: as given, or back along the path from the anchor, or NaN."""
        if self.x is not None and self.y is not None:
            return self.x, self.y
        if self.anchor is None:
            return math.nan, math.nan
        offset = path.at(np.array([self.anchor.md]))
        x, y = _point(self.anchor.x, self.anchor.y)
        return x - offset.east[0], y - offset.north[0]

    def _times(self, path: WellPath, md: Floats, datums: Datums) -> tuple[Floats, Bounds]:
        """NaN above the table's first row and below its last, where only a bound is known."""
        table = self.time_depth
        if table is None:
            return np.full(md.shape, np.nan), unbounded(md.size)
        tvd = path.at(md).tvd
        depth = md if table.depth == "md" else datums.convert(tvd, "tvd", table.depth)
        above = depth < table.depths[0]
        below = depth > table.depths[-1]

        time = np.interp(depth, table.depths, table.times)
        table_tvd = self.checkshot_tvd(datums.seismic)
        if table.depth == "md" and np.all(np.diff(table_tvd) > 0):
            # Time follows vertical depth, not hole length, between sparse checkshots.
            time = np.interp(tvd, table_tvd, table.times)
        twt = np.where(above | below, np.nan, time) + self.time_shift

        # A hole that turns upwards can come back above its last checkshot.
        least = np.where(below & (tvd >= table_tvd[-1]), table.times[-1], -np.inf)
        greatest = np.where(above & (tvd <= table_tvd[0]), table.times[0], np.inf)
        return twt, Bounds(least + self.time_shift, greatest + self.time_shift)

    def checkshot_tvd(self, seismic_datum: float) -> Floats:
        """The time-depth table's depths below the well's datum; NaN if they cannot be known."""
        table = self.time_depth
        if table is None:
            return np.empty(0)
        if table.depth == "md":
            return self.path().at(table.depths).tvd
        return self._datums(seismic_datum).convert(table.depths, table.depth, "tvd")

    def md_at(self, values: Floats, kind: IndexKind, seismic_datum: float) -> Floats:
        """Where the hole first reaches each depth or time; NaN if it is not known to.

        A time is one of the seismic's, so it is compared with the well's after its time shift.
        """
        if kind == "md":
            return values
        if kind != "time":
            tvd = self._datums(seismic_datum).convert(values, kind, "tvd")
            return self.path().md_at_tvd(tvd)
        table = self.time_depth
        if table is None:
            return np.full(values.shape, np.nan)
        unshifted = values - self.time_shift
        table_tvd = self.checkshot_tvd(seismic_datum)
        if table.depth == "md" and not np.all(np.diff(table_tvd) > 0):
            return _interpolated(unshifted, table.times, table.depths)
        return self.path().md_at_tvd(_interpolated(unshifted, table.times, table_tvd))

    def placed_tops(self, seismic_datum: float) -> tuple[PlacedTop, ...]:
        """The tops whose measured depth is known, from the shallowest."""
        placed = []
        for top in self.tops:
            kind, value = next(iter(top.positions().items()))
            md = float(self.md_at(np.array([value]), kind, seismic_datum)[0])
            if math.isfinite(md):
                placed.append(PlacedTop(top.name, md))
        return tuple(sorted(placed, key=lambda top: top.md))


def _point(x: float | None, y: float | None) -> Floats:
    """NaN where a coordinate is not given."""
    return np.array([x, y], np.float64)


def _columns(rows: tuple[tuple[float, ...], ...], count: int) -> Floats:
    """[column, row], even if there are no rows."""
    return np.array(rows, np.float64).reshape(-1, count).T


def _interpolated(x: Floats, known_x: Floats, known_y: Floats) -> Floats:
    """NaN beyond the known points."""
    y: Floats = np.interp(x, known_x, known_y, left=np.nan, right=np.nan)
    return y
