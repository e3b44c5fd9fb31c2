"""Interpolating on a surface's own triangles."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats, Integers

_BATCH = 100_000  # Pairs of a triangle and a point that are tested at once.
_ON_AN_EDGE = 1e-4  # Of a triangle's height: the corners' coordinates are rounded.
_SAME_Z = 0.5  # In ms or metres. Triangles that differ by more at one point lie over each other.


def from_triangles(xy: Floats, z: Floats, triangles: Integers, wanted: Floats) -> Floats:
    """z at each row of `wanted`. `triangles` has rows of three pick numbers.

    It is NaN where there is no triangle, and where the surface folds over and so has several z.
    """
    located = np.flatnonzero(np.isfinite(wanted[:, 0]))
    least = np.full(len(wanted), np.inf)
    most = np.full(len(wanted), -np.inf)
    if located.size:
        for triangle, point in _candidates(xy, triangles, _Buckets(wanted, located)):
            corners = triangles[triangle]
            weights = _corner_weights(xy[corners], wanted[point])
            inside = (weights >= -_ON_AN_EDGE).all(axis=1)
            found = (z[corners[inside]] * weights[inside]).sum(axis=1)
            np.minimum.at(least, point[inside], found)
            np.maximum.at(most, point[inside], found)
    return np.where(np.abs(most - least) <= _SAME_Z, least, np.nan)


class _Buckets:
    """Points sorted into a square of buckets, row by row, so that a box's are found at once."""

    def __init__(self, points: Floats, numbers: Integers) -> None:
        located = points[numbers]
        self.side = math.isqrt(len(numbers))
        self._corner = located.min(axis=0)
        self._size = np.maximum(np.ptp(located, axis=0), 1.0) / self.side
        row, column = self.under(located).T
        keys = row * self.side + column
        self.points = numbers[np.argsort(keys, kind="stable")]
        counts = np.bincount(keys, minlength=self.side**2)
        self.starts = np.concatenate([[0], np.cumsum(counts)])  # Of each bucket, in `points`.

    def under(self, points: Floats, margin: float = 0.0) -> Integers:
        """The row and column of each point's bucket, or of the nearest."""
        positions = (points - self._corner) / self._size + margin
        nearest: Integers = np.clip(positions, 0, self.side - 1).astype(np.int64)
        return nearest


class _Pairs(NamedTuple):
    owner: Integers
    member: Integers


def _candidates(xy: Floats, triangles: Integers, buckets: _Buckets) -> Iterator[_Pairs]:
    """Each triangle with each point in the buckets that its bounding box touches."""
    for start in range(0, len(triangles), _BATCH):
        corners = xy[triangles[start : start + _BATCH]]
        first = buckets.under(corners.min(axis=1), -_ON_AN_EDGE)
        last = buckets.under(corners.max(axis=1), _ON_AN_EDGE)
        for triangle, row in _members(first[:, 0], last[:, 0] + 1):
            begin = buckets.starts[row * buckets.side + first[triangle, 1]]
            end = buckets.starts[row * buckets.side + last[triangle, 1] + 1]
            for strip, position in _members(begin, end):
                yield _Pairs(start + triangle[strip], buckets.points[position])


def _members(begin: Integers, end: Integers) -> Iterator[_Pairs]:
    """Every number from each `begin` up to its `end`, with the number of that range, in batches."""
    totals: Integers = np.cumsum(end - begin)
    count = int(totals[-1])
    for start in range(0, count, _BATCH):
        serial = np.arange(start, min(start + _BATCH, count), dtype=np.int64)
        owner = np.searchsorted(totals, serial, side="right")
        yield _Pairs(owner, end[owner] - (totals[owner] - serial))


def _corner_weights(corners: Floats, points: Floats) -> Floats:
    """[pair, 3] barycentric weights. An upright triangle has no area, and no point is inside."""
    x, y = np.moveaxis(corners - points[:, None], 2, 0)
    following, preceding = [1, 2, 0], [2, 0, 1]
    areas = x[:, following] * y[:, preceding] - x[:, preceding] * y[:, following]
    whole = areas.sum(axis=1, keepdims=True)
    weights: Floats = areas / np.where(whole == 0, np.nan, whole)
    return weights
