"""A well's path from positions along it, whether they are log curves or a table's columns."""

from collections.abc import Mapping

import numpy as np

from lithocube.base.errors import require
from lithocube.base.values import replace
from lithocube.formats.findings import Findings
from lithocube.survey.placement import Placement

_SLACK = 2.0  # Metres, for rounded coordinates.


def downward(z: np.ndarray, along: np.ndarray) -> np.ndarray:
    """Heights or depths as depths, given something that grows down the well."""
    known = np.isfinite(z) & np.isfinite(along)
    if not known.any():
        return z
    values, along = z[known], along[known]
    change = values[along.argmax()] - values[along.argmin()]
    level = abs(change) < 0.05 * np.abs(values).max()  # A horizontal section may climb.
    return -z if (np.median(values) if level else change) < 0 else z


def thinned(count: int, most: int) -> np.ndarray:
    """At most `most` evenly spread positions, with the first and the last."""
    return np.linspace(0, count - 1, min(count, most)).round().astype(np.int64)


def as_rows(*columns: np.ndarray) -> tuple:
    return tuple(map(tuple, (np.column_stack(columns).round(6) + 0.0).tolist()))


def is_map_position(x: float, y: float) -> bool:
    """Exports write zeros for an unknown position, and offsets start at zero."""
    return bool(np.hypot(x, y) >= 1)


def with_track(
    known: Placement, md: np.ndarray, parts: Mapping[str, np.ndarray], findings: Findings
) -> Placement:
    """`parts` has tvd or z (from sea level), and may have x and y, or east and north."""
    require(md.size >= 2, "A well track needs at least two complete rows.", "Check the columns.")
    datum = known.datum
    tvd = downward(parts["tvd"], md) if "tvd" in parts else None
    if "z" in parts:
        below_sea = downward(parts["z"], md)
        if tvd is not None:
            datum = float(np.median(tvd - below_sea))
        elif datum is None or md[0] <= 0:
            datum = float(md[0] - below_sea[0])
            if md[0] > 0:
                findings.warn(
                    f"The well is taken as vertical above {md[0]:.0f} m, where its positions "
                    f"begin, which puts its datum at {datum:.1f} m."
                )
        tvd = below_sea + datum
    assert tvd is not None
    x, y = known.x, known.y
    east = north = np.zeros(md.size)
    if "x" in parts and "y" in parts:
        east, north = parts["x"], parts["y"]
        if is_map_position(east[0], north[0]):
            reach = max(md[0], 0) + _SLACK
            if x is None or y is None or np.hypot(east[0] - x, north[0] - y) > reach:
                if x is not None:
                    findings.warn("The stated well head is off the track, whose start is used.")
                x, y = float(east[0]), float(north[0])
            east, north = east - x, north - y
    elif "east" in parts and "north" in parts:
        east, north = parts["east"], parts["north"]
    elif np.abs(md - tvd).max() > _SLACK:
        findings.warn(
            "The file gives vertical depths but no offsets, so this deviated well is posted "
            "straight below its head until it has a deviation survey."
        )
    chords = np.linalg.norm(np.diff([east, north, tvd]), axis=0)
    require(
        np.all(chords <= 1.05 * np.diff(md) + _SLACK) and chords.sum() <= 1.1 * np.ptp(md) + _SLACK,
        "The positions lie farther apart than their measured depths allow.",
        "Check the columns and their units.",
    )
    track = as_rows(md, east, north, tvd)
    if md[0] > 0:
        track = ((0.0, 0.0, 0.0, 0.0), *track)
    return replace(known, x=x, y=y, datum=None if datum is None else round(datum, 4), track=track)
