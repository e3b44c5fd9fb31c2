"""Where a well goes."""

from dataclasses import dataclass

import numpy as np

from lithocube.base.errors import require

_ARC_STEP = 2.0  # Metres between points on an arc; chords of this length err by millimetres.
DEEPEST = 20_000.0


@dataclass(frozen=True)
class WellPath:
    """Offsets from the well head, and depth below its datum, at increasing measured depths."""

    md: np.ndarray
    east: np.ndarray
    north: np.ndarray
    tvd: np.ndarray

    def at(self, md: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """East, north and TVD. Beyond its ends the path goes straight on."""
        east, north, tvd = (extend(md, self.md, part) for part in (self.east, self.north, self.tvd))
        return east, north, tvd


VERTICAL = WellPath(np.array([0.0, 1.0]), np.zeros(2), np.zeros(2), np.array([0.0, 1.0]))


def extend(x: np.ndarray, known_x: np.ndarray, known_y: np.ndarray) -> np.ndarray:
    """Linear interpolation that continues the first and last segments."""
    segment = np.clip(np.searchsorted(known_x, x) - 1, 0, known_x.size - 2)
    slope = np.diff(known_y) / np.diff(known_x)
    return known_y[segment] + (x - known_x[segment]) * slope[segment]


def check_measured_depths(md: np.ndarray, what: str) -> None:
    require(md.size >= 2, f"{what} needs at least two rows.")
    require(np.all(np.diff(md) > 0), f"The depths of {what.lower()} must increase from row to row.")
    require(np.abs(md).max() <= DEEPEST, f"{what} cannot reach beyond {DEEPEST:.0f} m.")


def check_stations(md: np.ndarray, inclination: np.ndarray, azimuth: np.ndarray) -> None:
    check_measured_depths(md, "A deviation survey")
    require(np.all((inclination >= 0) & (inclination <= 180)), "Inclination must be 0° to 180°.")
    require(np.all(np.abs(azimuth) <= 360), "Azimuth must be within 360°.")


def minimum_curvature(md: np.ndarray, inclination: np.ndarray, azimuth: np.ndarray) -> WellPath:
    """Circular arcs between survey stations; angles in degrees, azimuth from grid north."""
    check_stations(md, inclination, azimuth)
    if md[0] > 0:  # Tie the survey to a vertical start at the datum.
        md, inclination, azimuth = (np.insert(part, 0, 0.0) for part in (md, inclination, azimuth))
    dip, bearing = np.radians(inclination), np.radians(azimuth)
    tangents = np.column_stack(
        [np.sin(dip) * np.sin(bearing), np.sin(dip) * np.cos(bearing), np.cos(dip)]
    )
    lengths = np.diff(md)
    doglegs = np.arccos(np.clip((tangents[:-1] * tangents[1:]).sum(axis=1), -1, 1))
    doglegs = np.clip(doglegs, 1e-6, np.pi - 1e-6)

    def advance(arc: np.ndarray, share: np.ndarray) -> np.ndarray:
        # The integral of the tangent as it turns evenly from one station's to the next.
        angle = doglegs[arc]
        scale = 2 * lengths[arc] * np.sin(share * angle / 2) / (angle * np.sin(angle))
        first, second = np.sin(angle - share * angle / 2), np.sin(share * angle / 2)
        return (scale * first)[:, None] * tangents[arc] + (scale * second)[:, None] * tangents[
            arc + 1
        ]

    arcs = np.arange(lengths.size)
    stations = np.vstack([[0, 0, md[0]], advance(arcs, np.ones(arcs.size))]).cumsum(axis=0)
    dense = np.unique(np.round(np.concatenate([md, np.arange(md[0], md[-1], _ARC_STEP)]), 6))
    arc = np.clip(np.searchsorted(md, dense, side="right") - 1, 0, arcs.size - 1)
    points = stations[arc] + advance(arc, (dense - md[arc]) / lengths[arc])
    return WellPath(dense, *points.T)
