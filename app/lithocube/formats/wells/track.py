"""The path of a well, from its curves of position."""

import dataclasses
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats, Integers
from lithocube.base.values import replace
from lithocube.formats.findings import Findings
from lithocube.formats.tables.track import (
    DECIMALS,
    Positions,
    downward,
    evenly_spread_rows,
    is_map_position,
    with_track,
)
from lithocube.survey.placement import Anchor, Placement

_TRACK_ROWS = 300  # A track is saved in the project, and needs far fewer rows than a log.
_NEAR_THE_HEAD = 10.0  # Metres of hole in which a well cannot stray.
_SLACK = 2.0  # Metres, for rounded positions.
_SAME_DATUM = 0.5
_KNOT_SPACING = 10.0  # Over less, the rounding of coordinates would count as bends.
_LEAST_DESCENT = 0.17  # Per metre of hole, at 80°. Any flatter, and depth makes a poor index.
_INCLINED = 0.1  # Sideways, per metre of hole.


class HoleLength(NamedTuple):
    md: Floats  # NaN where a row has no position.
    descends: bool  # Steadily enough for vertical depth to tell its points apart.


def hole_length(x: Floats, y: Floats, tvd: Floats, head: Placement) -> HoleLength | None:
    """Measured depth along positions that have none, with a straight hole above the first."""
    rows = np.flatnonzero(np.isfinite(x + y + tvd))
    if rows.size < 2:
        return None
    if tvd[rows[-1]] < tvd[rows[0]]:
        rows = rows[::-1]
    points = np.column_stack([x, y, tvd])[rows]
    rough = _length_along(points)
    knots = _knots(rough)
    smooth = _length_along(points[knots])

    offset = 0.0
    if head.x is not None and head.y is not None:
        offset = float(np.hypot(points[0, 0] - head.x, points[0, 1] - head.y))
    first_md = np.hypot(offset, points[0, 2]) if points[0, 2] > _NEAR_THE_HEAD else points[0, 2]
    md = np.full(tvd.shape, np.nan)
    md[rows] = first_md + np.interp(rough, rough[knots], smooth)
    descends = np.all(np.diff(points[knots, 2]) >= _LEAST_DESCENT * np.diff(smooth))
    return HoleLength(md, bool(descends))


def _length_along(points: Floats) -> Floats:
    chords = np.linalg.norm(np.diff(points, axis=0), axis=1)
    return np.concatenate([[0.0], np.cumsum(chords)])


def _knots(length: Floats) -> Integers:
    count = int(np.clip(length[-1] / _KNOT_SPACING, 2, length.size))
    return evenly_spread_rows(length.size, count)


def with_curve_track(known: Placement, positions: Positions, findings: Findings) -> Placement:
    """Add the track. If it begins deep in the hole, it gives an anchor, and no head or datum."""
    rows = np.flatnonzero(positions.complete())
    positions = positions.at(rows[evenly_spread_rows(rows.size, _TRACK_ROWS)])
    if not rows.size:
        return known
    if _repeats_the_head(positions, known):
        assert positions.x is not None and positions.y is not None
        if known.x is None:
            known = replace(known, x=_rounded(positions.x[0]), y=_rounded(positions.y[0]))
        positions = dataclasses.replace(positions, x=None, y=None)
    if positions.tvd is None and positions.z is None:
        if positions.x is None or rows.size < 2:
            return known
        positions = _with_depth_from_offsets(positions, known, findings)

    placement = with_track(known, _from_the_head(positions, known), findings)
    _check_against_header(placement, known, findings)
    has_datum = known.datum is not None or positions.tvd is not None
    if has_datum or positions.z is None or positions.md[0] <= _NEAR_THE_HEAD:
        return placement
    return _without_guessed_datum(placement, positions.z, positions.md)


def _rounded(metres: float) -> float:
    return round(float(metres), DECIMALS)


def _repeats_the_head(positions: Positions, known: Placement) -> bool:
    """A table has no header, so it may give the head on every row."""
    x, y = positions.x, positions.y
    if x is None or y is None or np.ptp(x) or np.ptp(y) or not is_map_position(x[0], y[0]):
        return False
    if known.x is not None and known.y is not None:
        return bool(np.hypot(x[0] - known.x, y[0] - known.y) <= _SLACK)
    tvd = positions.tvd
    if tvd is None and positions.z is not None and known.datum is not None:
        tvd = downward(positions.z, positions.md) + known.datum
    if tvd is None:
        return True
    # A hole that has turned back to the vertical has one position too, far from its head.
    lost = positions.md - np.abs(tvd)
    return not (lost[0] > _SLACK and np.ptp(lost) <= _SLACK)


def _from_the_head(positions: Positions, known: Placement) -> Positions:
    """X and Y near the head are on its map, even one with numbers as small as offsets."""
    x, y = positions.x, positions.y
    if x is None or y is None or known.x is None or known.y is None:
        return positions
    east = x - known.x
    north = y - known.y
    reach = min(positions.md[0] + _SLACK, np.hypot(x[0], y[0]))
    if np.hypot(east[0], north[0]) > reach:
        return positions
    return dataclasses.replace(positions, x=None, y=None, east=east, north=north)


def _with_depth_from_offsets(
    positions: Positions, known: Placement, findings: Findings
) -> Positions:
    """What the hole does not travel sideways, it travels down."""
    positions = positions.at(_knots(positions.md - positions.md[0]))
    md, x, y = positions.md, positions.x, positions.y
    assert x is not None and y is not None
    offset = 0.0
    if known.x is not None and known.y is not None:
        offset = float(np.hypot(x[0] - known.x, y[0] - known.y))
    lengths = np.diff(md, prepend=0)
    sideways = np.concatenate([[offset if offset < md[0] else 0], np.hypot(np.diff(x), np.diff(y))])
    tvd = np.cumsum(np.sqrt(np.maximum(lengths**2 - sideways**2, 0)))
    if sideways.sum() > _SLACK:
        findings.warn(
            "The file gives X and Y but no vertical depth, so that is estimated, with a straight "
            "hole above the first of them, until the well has a deviation survey."
        )
    return dataclasses.replace(positions, tvd=tvd)


def _check_against_header(placement: Placement, known: Placement, findings: Findings) -> None:
    stated, implied = known.datum, placement.datum
    if stated is not None and implied is not None and abs(stated - implied) > _SAME_DATUM:
        findings.warn(
            f"The header puts the datum at {stated:g} m, but the curves of depth put it at "
            f"{implied:g} m, which is used."
        )
    md, east, north, tvd = np.array(placement.track[1:]).T
    if tvd[0] > md[0] + _SLACK:
        findings.warn(
            f"The first position lies {tvd[0] - md[0]:.0f} m deeper than the hole is long. Check "
            "the datum, and whether the curve of vertical depth is from it or from sea level."
        )
    starts_below_head = np.hypot(east[0], north[0]) <= _SLACK and md[0] > _NEAR_THE_HEAD
    if known.x is not None and placement.x == known.x and starts_below_head and md.size > 1:
        second = min(int(np.searchsorted(md, md[0] + _KNOT_SPACING)), md.size - 1)
        sideways = np.hypot(east[second], north[second])
        if sideways > max(_SLACK, _INCLINED * (md[second] - md[0])):
            findings.warn(
                "The stated head is straight above the first position, where the hole is already "
                "inclined. It may be only that position: check it before adding a survey."
            )


def _without_guessed_datum(placement: Placement, z: Floats, md: Floats) -> Placement:
    """The hole above may be of any shape, so the well is held by its first depth."""
    anchor = placement.anchor or Anchor(placement.track[1][0])
    tvdss = _rounded(downward(z, md)[0])
    return replace(placement, datum=None, anchor=replace(anchor, tvdss=tvdss))
