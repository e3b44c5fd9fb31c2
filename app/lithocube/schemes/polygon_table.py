"""Polygons as a look-up table that is still exact.

Most cells lie wholly inside or outside every polygon and hold their answer. A cell that an edge
touches holds that polygon's number instead, and only samples there get the exact test.
"""

from functools import lru_cache

import numpy as np

from lithocube.base.kernels import kernel
from lithocube.schemes.point_in_polygon import contains

Vertices = tuple[tuple[float, float], ...]
MOST_BITS = 7
_EDGE, _LAST_EDGE, _NO_DATA = 128, 254, 255
_BORDER = 2  # Cells around the polygons' bounding box, which catch all that lies beyond it.
_SLACK = 1e-6  # Of a cell: far above any rounding in a sample's cell position.
_PIECE = 1024


class PolygonTable:
    """Gives the value of the first polygon holding a point, or with `bits` the OR of them all."""

    def __init__(
        self, polygons: tuple[Vertices, ...], values: tuple[int, ...], bits: bool, size: int
    ) -> None:
        rings = [np.array(polygon, np.float64) for polygon in polygons]
        edges = np.vstack([np.hstack([ring, np.roll(ring, -1, axis=0)]) for ring in rings])
        falling = edges[:, 1] > edges[:, 3]
        edges[falling] = edges[falling][:, [2, 3, 0, 1]]
        owners = np.repeat(np.arange(len(rings)), [len(ring) for ring in rings])
        corners = np.vstack(rings)
        origin = corners.min(axis=0)
        scale = (size - 2 * _BORDER) / np.maximum(corners.max(axis=0) - origin, 1e-290)
        in_cells = (edges - np.tile(origin, 2)) * np.tile(scale, 2) + _BORDER

        # For each row of cells and each polygon, the edges that reach into that row.
        first = (in_cells[:, 1] - _SLACK).astype(np.int64)
        spans = (in_cells[:, 3] + _SLACK).astype(np.int64) - first + 1
        edge = np.repeat(np.arange(len(edges)), spans)
        row = np.arange(edge.size) - np.repeat(np.cumsum(spans) - spans - first, spans)
        bucket = row * len(rings) + owners[edge]
        edge = edge[np.argsort(bucket, kind="stable")]
        counts = np.bincount(bucket, minlength=size * len(rings))
        starts = np.concatenate([[0], np.cumsum(counts)])

        cells, behind = np.zeros((2, size * size + 1), np.uint8)
        cells[-1] = _NO_DATA
        answers = np.array(values, np.uint8)
        _paint(cells, behind, size, in_cells[edge], starts, answers, bits)
        frame = np.concatenate([origin, scale])
        self._table = (cells, behind, size, frame, edges[edge], starts, answers, bits)

    def look_up(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        """int8 answers; -1 where x or y is NaN."""
        answers = np.empty(x.shape, np.uint8)
        _look_up(x, y, answers, *self._table)
        return answers.view(np.int8)


table_for = lru_cache(maxsize=12)(PolygonTable)


@kernel
def _paint(
    cells: np.ndarray,
    behind: np.ndarray,
    size: int,
    edges: np.ndarray,
    starts: np.ndarray,
    answers: np.ndarray,
    bits: bool,
) -> None:
    """Paint from the last polygon to the first. `behind` keeps what an edge cell covered."""
    touched, flips = np.zeros(size + 1, np.uint8), np.zeros(size + 1, np.uint8)
    for row in range(size):
        for polygon in range(len(answers) - 1, -1, -1):
            bucket = row * len(answers) + polygon
            leftmost, rightmost = size, -1
            for edge in range(starts[bucket], starts[bucket + 1]):
                ax, ay, bx, by = edges[edge, 0], edges[edge, 1], edges[edge, 2], edges[edge, 3]
                enter, leave = ax, bx
                if by - ay > _SLACK:
                    enter = ax + (bx - ax) * max(0.0, (row - _SLACK - ay) / (by - ay))
                    leave = ax + (bx - ax) * min(1.0, (row + 1 + _SLACK - ay) / (by - ay))
                left = max(0, int(min(enter, leave) - _SLACK))
                right = min(size - 1, int(max(enter, leave) + _SLACK))
                for column in range(left, right + 1):
                    touched[column] = 1
                if ay <= row + 0.5 < by:
                    flips[left] ^= 1
                leftmost, rightmost = min(leftmost, left), max(rightmost, right)
            inside = 0
            for column in range(leftmost, rightmost + 1):
                cell = row * size + column
                inside ^= flips[column]
                if touched[column]:
                    behind[cell] = cells[cell]
                    cells[cell] = min(_EDGE + polygon, _LAST_EDGE)
                elif inside and bits:
                    cells[cell] = cells[cell] | answers[polygon] if cells[cell] < _EDGE else _EDGE
                elif inside:
                    cells[cell] = answers[polygon]
                touched[column] = flips[column] = 0


@kernel
def _look_up(
    x: np.ndarray,
    y: np.ndarray,
    out: np.ndarray,
    cells: np.ndarray,
    behind: np.ndarray,
    size: int,
    frame: np.ndarray,
    edges: np.ndarray,
    starts: np.ndarray,
    answers: np.ndarray,
    bits: bool,
) -> None:
    # Three short loops a piece: the first vectorises, the second has no branch, the third is rare.
    where, pending = np.empty(_PIECE, np.uint32), np.empty(_PIECE, np.uint32)
    x0, y0, x_scale, y_scale = frame[0], frame[1], frame[2], frame[3]
    last, width, polygons = size - 1.0, np.int32(size), len(answers)
    for start in range(0, len(x), _PIECE):
        stop = min(start + _PIECE, len(x))
        xs, ys, found = x[start:stop], y[start:stop], out[start:stop]
        for i in range(stop - start):
            u, v = (xs[i] - x0) * x_scale + _BORDER, (ys[i] - y0) * y_scale + _BORDER
            known = (u == u) & (v == v)
            u, v = u if u > 0.0 else 0.0, v if v > 0.0 else 0.0
            u, v = u if u < last else last, v if v < last else last
            where[i] = np.int32(v) * width + np.int32(u) if known else width * width
        waiting = np.uint64(0)
        for i in range(stop - start):
            answer = cells[where[i]]
            found[i] = answer
            pending[waiting] = i
            waiting += np.uint64(np.uint8(answer - _EDGE) <= _LAST_EDGE - _EDGE)
        for i in pending[:waiting]:
            bucket = np.int64(where[i] // np.uint32(size)) * polygons
            polygon, result = np.int64(found[i]) - _EDGE, 0
            skip_ahead = not bits and found[i] != _LAST_EDGE
            while polygon < polygons:
                first, end = starts[bucket + polygon], starts[bucket + polygon + 1]
                if first < end and contains(edges, first, end, xs[i], ys[i]):
                    result |= answers[polygon]
                    if not bits:
                        break
                if skip_ahead:
                    covered = np.int64(behind[where[i]])
                    if covered < _EDGE:
                        result = int(covered)
                        break
                    polygon, skip_ahead = covered - _EDGE, False
                else:
                    polygon += 1
            found[i] = result
