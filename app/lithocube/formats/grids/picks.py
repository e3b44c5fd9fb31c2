"""What every reader of horizons gives: the picks as the file has them, and what it says of them."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats, Integers, Mask
from lithocube.base.errors import require
from lithocube.formats.findings import Findings, counted
from lithocube.formats.grids.wording import Conventions
from lithocube.formats.text.cells import null_cells
from lithocube.survey.lattice import NO_PICK, Lattice

MOST_NODES = 100_000_000
LARGEST_Z = 90_000  # Beyond any depth in feet or time in ms: a null such as 9999999.
LARGEST_COORDINATE = 1e9  # Beyond any map position, in any unit.
EXPORT_AGAIN = "Export the file again."

_SMALLEST_STEP = 1e-9
_DOUBTFUL_NULLS = (0.0, 9999.0, 999.25)  # These could be real picks too.
_NULL_DISTANCE = 0.25  # From the nearest other pick, as a share of the others' range.
_CONFLICTS_ONE_IN = 20  # More positions than this that are picked twice mean several horizons.
_SORT_KEY_FACTOR = 1_000_003.141592  # Large and uneven, so that positions rarely share a key.


@dataclass
class Picks:
    """As `Horizon`, but in the file's own units and sign. Every z is finite."""

    z: Floats
    lines: Floats | None = None
    xy: Floats | None = None
    lattice: Lattice | None = None
    triangles: Integers | None = None
    prefers_map: bool = False
    stated: Conventions = field(default_factory=Conventions)  # By the format's own fields.
    heading: str = ""  # The name of the z column.
    notes: list[str] = field(default_factory=list)  # Comments and titles.


class NodeLayout(NamedTuple):
    """The value at [i, j] of an array of this shape lies at origin + (i, j) @ steps."""

    shape: tuple[int, int]
    origin: Floats
    steps: Floats

    @property
    def node_count(self) -> int:
        return self.shape[0] * self.shape[1]


def checked_shape(slow: float, fast: float) -> tuple[int, int]:
    """A grid's size as its header gives it, refused before any memory is set aside for it."""
    require(
        slow >= 2 and fast >= 2 and slow % 1 == 0 and fast % 1 == 0,
        f"The header gives a grid of {slow:g} by {fast:g} nodes, which is no surface.",
        EXPORT_AGAIN,
    )
    require(
        slow * fast <= MOST_NODES,
        f"The header gives a grid of {slow:.0f} by {fast:.0f} nodes, "
        f"which is more than {MOST_NODES // 1_000_000} million.",
        "Export a smaller area, or a coarser grid.",
    )
    return int(slow), int(fast)


def columns_from_north(rows: float, columns: float, limits: list[float]) -> NodeLayout:
    """Columns from west to east, each from north to south. The limits are the outermost nodes."""
    shape = checked_shape(columns, rows)
    west, east, south, north = limits
    require(
        west < east and south < north,
        "The header's limits of X and Y are not in rising order.",
        EXPORT_AGAIN,
    )
    steps = np.diag([(east - west) / (columns - 1), (south - north) / (rows - 1)])
    return NodeLayout(shape, np.array([west, north]), steps)


def picks_on_nodes(values: Floats, layout: NodeLayout, findings: Findings) -> Picks:
    """`values` has one for each node, in the order of the layout's array."""
    spacings = np.hypot(*layout.steps.T)
    is_on_earth = np.abs([*layout.origin, *spacings]).max() < LARGEST_COORDINATE
    require(
        is_on_earth and spacings.min() > _SMALLEST_STEP,
        "The header gives no usable position or spacing for the grid.",
        EXPORT_AGAIN,
    )
    values[null_cells(values)] = np.nan
    blank_nulls(values, findings)
    picked = np.isfinite(values).reshape(layout.shape)
    z = values[picked.ravel()]
    require_picks(z)
    numbers = np.full(layout.shape, NO_PICK, np.int32)
    numbers[picked] = np.arange(z.size, dtype=np.int32)

    i, j = np.ogrid[: layout.shape[0], : layout.shape[1]]
    xy = np.empty((z.size, 2))
    for axis, (per_i, per_j) in enumerate(layout.steps.T):
        xy[:, axis] = (layout.origin[axis] + per_i * i + per_j * j)[picked]
    return Picks(z, xy=xy, lattice=Lattice(layout.origin, layout.steps, numbers))


def require_picks(z: Floats) -> None:
    require(z.size, "The horizon has no picks: every z is null.", "Check what was exported.")


def blank_nulls(z: Floats, findings: Findings) -> None:
    """A value that could be a pick is a null only if it stands far from every other pick."""
    z[np.abs(z) > LARGEST_Z] = np.nan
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


def use_last_picks(positions: Floats, z: Floats, findings: Findings) -> None:
    """Give every pick of a repeated position the z of the last, however it is gridded later."""
    # One real key sorts far faster than two; the rows themselves confirm a repeat.
    order = np.argsort(positions[:, 0] * _SORT_KEY_FACTOR + positions[:, 1], kind="stable")
    repeats = _equals_next(positions[order, 0]) & _equals_next(positions[order, 1])
    conflicts = int(np.count_nonzero(repeats & ~_equals_next(z[order])))
    require(
        conflicts <= max(1, z.size // _CONFLICTS_ONE_IN),
        f"{conflicts} positions are picked twice, as if the file held several horizons.",
        "Export one horizon to a file, or check the columns.",
    )
    if conflicts:
        findings.warn(f"The last pick is used at {counted(conflicts, 'repeated position')}.")
        earlier = np.flatnonzero(repeats)
        last = np.append(np.flatnonzero(~repeats), z.size - 1)
        z[order[earlier]] = z[order[last[np.searchsorted(last, earlier)]]]


def _equals_next(values: Floats) -> Mask:
    return np.asarray(values[:-1] == values[1:])
