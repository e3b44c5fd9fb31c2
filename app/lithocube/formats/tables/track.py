"""A well's path from positions along it, whether they are log curves or a table's columns."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats, Integers, Mask
from lithocube.base.errors import require
from lithocube.base.values import replace
from lithocube.formats.findings import Findings
from lithocube.survey.placement import Anchor, Placement

Stations = tuple[tuple[float, float, float], ...]  # Rows of MD, inclination and azimuth.
Track = tuple[tuple[float, float, float, float], ...]  # Rows of MD, east, north and TVD.

MOST_SAVED_ROWS = 5000  # Of one well's survey or checkshots, as they are saved in the project.
# What is read is rounded, to keep the noise of converting units out of the project file.
DECIMALS = 6
HEAD_DECIMALS = 4  # For a well head or a datum that is computed.

_SLACK = 2.0  # Metres, for rounded coordinates.
# Ends show no direction if they differ by less than these shares of their depth and of the hole.
_LEVEL_SHARE = 0.05
_STEEPEST_CLIMB = 0.35
# No chord is longer than the hole between its ends; these factors allow for rough positions.
_LONGEST_CHORD = 1.05
_LONGEST_PATH = 1.1


@dataclass(frozen=True)
class Positions:
    """What a file says of the points along a hole, in metres. None is not given."""

    md: Floats
    tvd: Floats | None = None  # From the datum, with either sign.
    z: Floats | None = None  # From sea level, with either sign.
    x: Floats | None = None  # Map coordinates.
    y: Floats | None = None
    east: Floats | None = None  # Offsets from the well head.
    north: Floats | None = None

    def given(self) -> dict[str, Floats]:
        return {name: values for name, values in vars(self).items() if values is not None}

    def complete(self) -> Mask:
        """The rows in which all that is given has a value."""
        known = np.isfinite(list(self.given().values()))
        return np.asarray(known.all(axis=0))

    def at(self, rows: Integers) -> "Positions":
        return Positions(**{name: values[rows] for name, values in self.given().items()})


class _Vertical(NamedTuple):
    tvd: Floats
    datum: float | None


class _Horizontal(NamedTuple):
    east: Floats
    north: Floats
    head_x: float | None
    head_y: float | None
    anchor: Anchor | None = None


def downward(z: Floats, along: Floats) -> Floats:
    """Heights or depths as depths, given the measured depths."""
    known = np.isfinite(z) & np.isfinite(along)
    if not known.any():
        return z
    values = z[known]
    along = along[known]
    change = values[along.argmax()] - values[along.argmin()]
    is_slight = abs(change) < _LEVEL_SHARE * np.abs(values).max()
    is_level = is_slight and abs(change) <= _STEEPEST_CLIMB * np.ptp(along)
    # A horizontal section may climb, so there the sign of the values decides.
    are_heights = np.median(values) < 0 if is_level else change < 0
    return -z if are_heights else z


def below_sea_level(z: Floats, tvd: Floats, md: Floats) -> Floats:
    """Heights or depths as depths, with the sign that keeps them a constant way from `tvd`."""
    known = np.isfinite(z + tvd)
    if not known.any() or np.ptp(tvd[known]) < _SLACK:
        return downward(z, md)
    return z if np.std((tvd - z)[known]) <= np.std((tvd + z)[known]) else -z


def in_degrees(angles: Floats, unit: str) -> Floats:
    return np.degrees(angles) if unit.lower().startswith("rad") else angles


def evenly_spread_rows(count: int, most: int) -> Integers:
    """At most `most` positions below `count`, with the first and the last."""
    return np.linspace(0, count - 1, min(count, most)).round().astype(np.int64)


def rounded_rows(*columns: Floats) -> list[list[float]]:
    table = np.column_stack(columns).round(DECIMALS)
    rows: list[list[float]] = (table + 0.0).tolist()  # Adding zero turns -0.0 into 0.0.
    return rows


def as_stations(md: Floats, inclination: Floats, azimuth: Floats) -> Stations:
    return tuple((row[0], row[1], row[2]) for row in rounded_rows(md, inclination, azimuth))


def _as_track(md: Floats, east: Floats, north: Floats, tvd: Floats) -> Track:
    """It begins at the well head, even if the positions do not."""
    rows = rounded_rows(md, east, north, tvd)
    if md[0] > 0:
        rows.insert(0, [0.0, 0.0, 0.0, 0.0])
    return tuple((row[0], row[1], row[2], row[3]) for row in rows)


def is_map_position(x: float, y: float, md: float = 0.0) -> bool:
    """Exports write zeros for an unknown position, and no offset is longer than the hole."""
    return bool(np.hypot(x, y) >= max(1, md))


def with_track(known: Placement, positions: Positions, findings: Findings) -> Placement:
    """Add a track, and the head and datum that it implies. `positions` has `tvd` or `z`."""
    md = positions.md
    require(md.size >= 2, "A well track needs at least two complete rows.", "Check the columns.")
    tvd, datum = _vertical(positions, known.datum, findings)
    east, north, head_x, head_y, anchor = _horizontal(positions, tvd, known, findings)

    chords = np.linalg.norm(np.diff([east, north, tvd]), axis=0)
    each_fits = np.all(chords <= _LONGEST_CHORD * np.diff(md) + _SLACK)
    whole_fits = chords.sum() <= _LONGEST_PATH * np.ptp(md) + _SLACK
    require(
        each_fits and whole_fits,
        "The positions lie farther apart than their measured depths allow.",
        "Check the columns and their units.",
    )
    if datum is not None:
        datum = round(datum, HEAD_DECIMALS)
    track = _as_track(md, east, north, tvd)
    return replace(known, x=head_x, y=head_y, datum=datum, track=track, anchor=anchor)


def _vertical(positions: Positions, datum: float | None, findings: Findings) -> _Vertical:
    md = positions.md
    if positions.z is None:
        assert positions.tvd is not None
        return _Vertical(downward(positions.tvd, md), datum)
    below_sea = downward(positions.z, md)
    if positions.tvd is not None:
        tvd = downward(positions.tvd, md)
        below_sea = below_sea_level(positions.z, tvd, md)
        datum = float(np.median(tvd - below_sea))
    elif datum is None or md[0] <= 0:
        datum = float(md[0] - below_sea[0])
        if md[0] > 0:
            findings.warn(
                f"The well is taken as vertical above {md[0]:.0f} m, where its positions "
                f"begin, which puts its datum at {datum:.1f} m."
            )
    return _Vertical(below_sea + datum, datum)


def _horizontal(
    positions: Positions, tvd: Floats, known: Placement, findings: Findings
) -> _Horizontal:
    md = positions.md
    if positions.x is not None and positions.y is not None:
        return _from_coordinates(positions.x, positions.y, md[0], known, findings)
    if positions.east is not None and positions.north is not None:
        return _Horizontal(positions.east, positions.north, known.x, known.y)
    if np.abs(md - tvd).max() > _SLACK:
        findings.warn(
            "The file gives vertical depths but no offsets, so this deviated well is posted "
            "straight below its head until it has a deviation survey."
        )
    no_offset = np.zeros(md.size)
    return _Horizontal(no_offset, no_offset, known.x, known.y)


def _from_coordinates(
    x: Floats, y: Floats, first_md: float, known: Placement, findings: Findings
) -> _Horizontal:
    if not is_map_position(x[0], y[0], first_md):  # They are offsets, under another name.
        return _Horizontal(x, y, known.x, known.y)
    if known.x is not None and known.y is not None:
        reach = max(first_md, 0) + _SLACK  # The farthest that the hole can have strayed by then.
        is_off_track = np.hypot(x[0] - known.x, y[0] - known.y) > reach
        if not is_off_track:
            return _Horizontal(x - known.x, y - known.y, known.x, known.y)
    if known.x is not None:
        findings.warn("The stated well head is off the track, whose start is used.")
    first_x = float(x[0])
    first_y = float(y[0])
    if first_md <= _SLACK:
        return _Horizontal(x - first_x, y - first_y, first_x, first_y)
    # The head may be anywhere above, so the well is held by its first position.
    anchor = Anchor(*(round(float(value), DECIMALS) for value in (first_md, first_x, first_y)))
    return _Horizontal(x - first_x, y - first_y, None, None, anchor)
