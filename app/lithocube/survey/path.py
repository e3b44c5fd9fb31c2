"""Where a well goes. Lengths are in metres."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats, Integers
from lithocube.base.errors import require

DEEPEST = 20_000.0
_ARC_STEP = 2.0  # Metres between points on an arc; chords of this length err by millimetres.
_LEAST_DOGLEG = 1e-6  # Radians. The arc's equation divides by the dogleg and by its sine.
_DEPTH_DECIMALS = 6  # Measured depths that agree to a micrometre are one point.


class PathPoints(NamedTuple):
    """Offsets from the well head, and true vertical depth below its datum."""

    east: Floats
    north: Floats
    tvd: Floats


@dataclass(frozen=True)
class WellPath:
    """Offsets from the well head, and depth below its datum, at increasing measured depths."""

    md: Floats
    east: Floats
    north: Floats
    tvd: Floats

    def at(self, md: Floats) -> PathPoints:
        """Linear between the path's points. Beyond its ends the path goes straight on."""
        return PathPoints(
            east=_interpolate_and_extend(md, self.md, self.east),
            north=_interpolate_and_extend(md, self.md, self.north),
            tvd=_interpolate_and_extend(md, self.md, self.tvd),
        )

    def md_at_tvd(self, tvd: Floats) -> Floats:
        """Where the path first reaches each vertical depth; NaN if it never does."""
        deepest_so_far = np.maximum.accumulate(self.tvd)
        # The first point at or below the depth, and the one before it. Beyond the ends, the path
        # goes straight on.
        after = np.clip(np.searchsorted(deepest_so_far, tvd), 1, self.md.size - 1)
        before = after - 1
        descent = self.tvd[after] - self.tvd[before]
        share = (tvd - self.tvd[before]) / np.where(descent > 0, descent, np.nan)
        md: Floats = self.md[before] + share * (self.md[after] - self.md[before])
        return md


VERTICAL = WellPath(
    md=np.array([0.0, 1.0]), east=np.zeros(2), north=np.zeros(2), tvd=np.array([0.0, 1.0])
)


def _interpolate_and_extend(x: Floats, known_x: Floats, known_y: Floats) -> Floats:
    """Linear interpolation that continues the first and last segments."""
    last_segment = known_x.size - 2
    segment = np.clip(np.searchsorted(known_x, x) - 1, 0, last_segment)
    slope = np.diff(known_y) / np.diff(known_x)
    return known_y[segment] + (x - known_x[segment]) * slope[segment]


def check_measured_depths(md: Floats, what: str) -> None:
    """`what` names the table at the start of a sentence, as in "A well track"."""
    require(md.size >= 2, f"{what} needs at least two rows.")
    require(np.all(np.diff(md) > 0), f"The depths of {what.lower()} must increase from row to row.")
    require(np.abs(md).max() <= DEEPEST, f"{what} cannot reach beyond {DEEPEST:.0f} m.")


def check_stations(md: Floats, inclination: Floats, azimuth: Floats) -> None:
    check_measured_depths(md, "A deviation survey")
    require(np.all((inclination >= 0) & (inclination <= 180)), "Inclination must be 0° to 180°.")
    require(np.all(np.abs(azimuth) <= 360), "Azimuth must be within 360°.")


def minimum_curvature(md: Floats, inclination: Floats, azimuth: Floats) -> WellPath:
    """Circular arcs between survey stations, with a point at least every 2 m.

    Angles are in degrees: inclination from the vertical, and azimuth clockwise from grid north.
    """
    check_stations(md, inclination, azimuth)
    if md[0] > 0:  # Tie the survey to a vertical start at the datum.
        md = np.insert(md, 0, 0.0)
        inclination = np.insert(inclination, 0, 0.0)
        azimuth = np.insert(azimuth, 0, 0.0)
    arcs = _Arcs(md, _tangents(inclination, azimuth))
    arc_count = md.size - 1

    first_station = np.array([0, 0, md[0]])
    whole_arcs = arcs.advance(np.arange(arc_count), np.ones(arc_count))
    stations = np.vstack([first_station, whole_arcs]).cumsum(axis=0)

    regular_md = np.arange(md[0], md[-1], _ARC_STEP)
    dense_md = np.unique(np.round(np.concatenate([md, regular_md]), _DEPTH_DECIMALS))
    arc = np.clip(np.searchsorted(md, dense_md, side="right") - 1, 0, arc_count - 1)
    share = (dense_md - md[arc]) / arcs.lengths[arc]
    east, north, tvd = (stations[arc] + arcs.advance(arc, share)).T
    return WellPath(dense_md, east, north, tvd)


def _tangents(inclination: Floats, azimuth: Floats) -> Floats:
    """[station, 3] unit vectors along the hole: east, north and down."""
    from_vertical = np.radians(inclination)
    from_north = np.radians(azimuth)
    east = np.sin(from_vertical) * np.sin(from_north)
    north = np.sin(from_vertical) * np.cos(from_north)
    down = np.cos(from_vertical)
    return np.column_stack([east, north, down])


class _Arcs:
    """Arc n leads from station n to station n + 1, and turns through its dogleg."""

    def __init__(self, md: Floats, tangents: Floats) -> None:
        self.lengths = np.diff(md)
        self._tangents = tangents
        cosines = (tangents[:-1] * tangents[1:]).sum(axis=1)
        doglegs = np.arccos(np.clip(cosines, -1, 1))
        self._doglegs: Floats = np.clip(doglegs, _LEAST_DOGLEG, np.pi - _LEAST_DOGLEG)

    def advance(self, arc: Integers, share: Floats) -> Floats:
        """[point, 3] east, north and down from the start of each arc to a share s along it.

        It is the integral of the tangent as that turns evenly from one station's, t₁, to the
        next's, t₂. For an arc of length L and dogleg β:

            2 L sin(sβ/2) / (β sin β) × (sin(β − sβ/2) t₁ + sin(sβ/2) t₂)
        """
        dogleg = self._doglegs[arc]
        half_turn = share * dogleg / 2
        scale = 2 * self.lengths[arc] * np.sin(half_turn) / (dogleg * np.sin(dogleg))
        along_start = scale * np.sin(dogleg - half_turn)
        along_end = scale * np.sin(half_turn)
        start = self._tangents[arc]
        end = self._tangents[arc + 1]
        return along_start[:, None] * start + along_end[:, None] * end
