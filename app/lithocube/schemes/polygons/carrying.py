"""A polygon redrawn around the same rocks, after a change of constants has moved them."""

from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats, Mask
from lithocube.base.errors import LithocubeError
from lithocube.rockphysics.constant_change import CannotCarryError, ConstantChange
from lithocube.schemes.polygons.shapes import MOST_VERTICES, Plane, Region, as_vertices

# How far the new outline may stray from the true one, as a share of its width and height.
_TOLERANCES = (1e-4, 1e-3)  # The second is for polygons that would get too many vertices.
_ROUNDING = 1e-12
_PROBES = np.linspace(0, 1, 9)  # Where along each piece of an edge it is measured.
_BETWEEN_PROBES = 0.8  # Of the tolerance. The rest allows for a peak that no probe hit.


class CarriedRegion(NamedTuple):
    region: Region
    error: float  # One of the tolerances, or 0 if its edges stayed straight.


def carried_region(region: Region, change: ConstantChange) -> CarriedRegion:
    if not (change.moves(region.x) or change.moves(region.y)):
        return CarriedRegion(region, 0.0)
    x, y = np.array(region.vertices, np.float64).T
    change.require_unfolded(region.x, region.y, x, y)
    corners = np.column_stack(change.moved(region.x, region.y, x, y))

    for tolerance in _TOLERANCES:
        outline = _divided(region, change, tolerance)
        if outline is None:
            continue
        is_undivided = len(outline.points) == len(corners)
        # Logarithms and back would spoil the last digits of the vertices.
        points = corners if is_undivided else outline.points
        error = 0.0 if outline.straying < _ROUNDING else tolerance
        return CarriedRegion(_region(outline.plane, points), error)
    raise CannotCarryError(f"A polygon would need more than {MOST_VERTICES} vertices.")


class _Outline(NamedTuple):
    plane: Plane
    points: Floats  # [vertex, 2], in the attributes' units.
    straying: float


def _divided(region: Region, change: ConstantChange, tolerance: float) -> _Outline | None:
    """Halve the old edges until the image of each piece is nearly straight."""
    old = region.drawn()
    while len(old) <= MOST_VERTICES:
        steps = np.roll(old, -1, axis=0) - old
        probes = old[:, None] + _PROBES[:, None] * steps[:, None]  # [piece, probe, 2]
        old_x, old_y = region.plane.data(probes[..., 0], probes[..., 1])
        x, y = change.moved(region.x, region.y, old_x, old_y)
        plane = _plane_that_shows(region.plane, x, y)
        straying = _straying(np.stack(plane.drawn(x, y), axis=-1))
        too_curved: Mask = straying > tolerance * _BETWEEN_PROBES
        if not too_curved.any():
            return _Outline(plane, np.column_stack([x[:, 0], y[:, 0]]), float(straying.max()))
        middles = (old + steps / 2)[too_curved]
        old = np.insert(old, np.flatnonzero(too_curved) + 1, middles, axis=0)
    return None


def _plane_that_shows(plane: Plane, x: Floats, y: Floats) -> Plane:
    """An axis stays logarithmic only if the outline stays above zero."""
    log_x = plane.log_x and bool(np.all(x > 0))
    log_y = plane.log_y and bool(np.all(y > 0))
    return Plane(plane.x, plane.y, log_x, log_y)


def _straying(curves: Floats) -> Floats:
    """How far each of [piece, probe, 2] strays from its chord, with the whole as a unit square."""
    in_unit_box = curves / np.ptp(curves, axis=(0, 1))
    from_start = in_unit_box - in_unit_box[:, :1]
    chords = from_start[:, -1:]
    lengths_squared = np.maximum(np.sum(chords**2, axis=-1), _ROUNDING**2)
    along = np.clip(np.sum(from_start * chords, axis=-1) / lengths_squared, 0, 1)
    distances: Floats = np.linalg.norm(from_start - along[..., None] * chords, axis=-1)
    return np.asarray(distances.max(axis=1))


def _region(plane: Plane, points: Floats) -> Region:
    try:
        return Region(plane.x, plane.y, as_vertices(points), plane.log_x, plane.log_y)
    except LithocubeError:
        raise CannotCarryError("A polygon is so thin that its new edges would cross.") from None
