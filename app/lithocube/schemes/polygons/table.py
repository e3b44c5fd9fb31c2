"""Polygons as a look-up table that is still exact.

Most cells lie wholly inside or outside every polygon and hold their answer. A cell that an edge
touches holds that polygon's number instead, and only samples there get the exact test.

Noisy data reach all over the table, which is quick only while it stays in the processor's cache.
So it is kept as tiles of 8 by 8 cells, and all the tiles that hold just one answer are one tile.
"""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from lithocube.base.arrays import Bytes, Codes, Floats, Integers
from lithocube.schemes.polygons.shapes import Vertices
from lithocube.schemes.polygons.table_layout import (
    BORDER,
    FIRST_EDGE,
    NO_DATA_CELL,
    SLACK,
    TILE_CELLS,
    TILE_SIDE,
    Frame,
    Polygons,
    Table,
    Tiles,
)
from lithocube.schemes.polygons.table_look_up import look_up_points, new_workspace
from lithocube.schemes.polygons.table_painting import Canvas, paint

MOST_BITS = 7  # Of an answer. A cell's eighth bit marks an edge.
_LEAST_EXTENT = 1e-290  # Keeps the scale finite for polygons with no width or no height.
_PLAIN_TILES = 256  # One for each value of a byte.
_MOST_TILES_IN_16_BITS = 65000  # Mixed tiles, which are numbered after the plain ones.
_EVERY_BYTE = np.uint64(0x0101010101010101)  # A byte times this is that byte eight times over.
_AY = 1  # The columns of an edge's lower and upper y.
_BY = 3


class PolygonTable:
    """Gives the value of the first polygon holding a point, or with `bits` the OR of them all.

    `size` is the number of cells along each side, a multiple of 8. It affects only the speed.
    """

    def __init__(
        self, polygons: tuple[Vertices, ...], values: tuple[int, ...], bits: bool, size: int
    ) -> None:
        rings = [np.array(polygon, np.float64) for polygon in polygons]
        frame = _frame_around(rings, size)
        edges = _upward_edges(rings)
        edges_in_cells = _in_cells(edges, frame)
        order, starts = _sort_into_buckets(edges_in_cells, rings, size)
        answers = np.array(values, np.uint8)
        # Cells are painted from edges measured in cells; the exact test needs them as given.
        canvas = paint(Polygons(edges_in_cells[order], starts, answers, bits), size)
        self.contents = Table(frame, Polygons(edges[order], starts, answers, bits), _tiled(canvas))

    def look_up(self, x: Floats, y: Floats) -> Codes:
        """The answer for each point; -1 where x or y is NaN. Any thread may call."""
        answers = np.empty(x.shape, np.uint8)
        look_up_points(x, y, answers, self.contents, new_workspace())
        return answers.view(np.int8)


table_for = lru_cache(maxsize=12)(PolygonTable)


def _frame_around(rings: Sequence[Floats], size: int) -> Frame:
    corners = np.vstack(rings)
    origin = corners.min(axis=0)
    extent = np.maximum(corners.max(axis=0) - origin, _LEAST_EXTENT)
    x0, y0 = origin.tolist()
    x_scale, y_scale = ((size - 2 * BORDER) / extent).tolist()
    return Frame(x0, y0, x_scale, y_scale, size)


def _upward_edges(rings: Sequence[Floats]) -> Floats:
    """Rows (ax, ay, bx, by) with ay <= by, polygon after polygon."""
    begins = np.vstack(rings)
    ends = np.vstack([np.roll(ring, -1, axis=0) for ring in rings])
    as_drawn = np.hstack([begins, ends])
    turned_round = np.hstack([ends, begins])
    falls = as_drawn[:, _AY] > as_drawn[:, _BY]
    return np.where(falls[:, None], turned_round, as_drawn)


def _in_cells(edges: Floats, frame: Frame) -> Floats:
    origin = np.array([frame.x0, frame.y0, frame.x0, frame.y0])
    scale = np.array([frame.x_scale, frame.y_scale, frame.x_scale, frame.y_scale])
    in_cells: Floats = (edges - origin) * scale + BORDER
    return in_cells


def _sort_into_buckets(
    edges_in_cells: Floats, rings: Sequence[Floats], size: int
) -> tuple[Integers, Integers]:
    """The edges' numbers in the order of `Polygons.edges`, and `Polygons.starts`."""
    polygon_count = len(rings)
    polygon_of_edge = np.repeat(np.arange(polygon_count), [len(ring) for ring in rings])
    first_row = (edges_in_cells[:, _AY] - SLACK).astype(np.int64)
    last_row = (edges_in_cells[:, _BY] + SLACK).astype(np.int64)
    row_counts = last_row - first_row + 1

    # An edge has one entry for each row that it reaches.
    edge_of_entry = np.repeat(np.arange(len(edges_in_cells)), row_counts)
    first_entry = np.cumsum(row_counts) - row_counts
    row_of_entry = np.arange(edge_of_entry.size) + np.repeat(first_row - first_entry, row_counts)
    bucket_of_entry = row_of_entry * polygon_count + polygon_of_edge[edge_of_entry]

    order = edge_of_entry[np.argsort(bucket_of_entry, kind="stable")]
    bucket_sizes = np.bincount(bucket_of_entry, minlength=size * polygon_count)
    starts = np.concatenate([[0], np.cumsum(bucket_sizes)])
    return order, starts


def _tiled(canvas: Canvas) -> Tiles:
    """A tile that holds one answer throughout is plain, and shared. The others are mixed."""
    corner = canvas.cells[::TILE_SIDE, ::TILE_SIDE]
    tiles_across = len(corner)
    plain_word = corner * _EVERY_BYTE
    is_uniform = (_tile_words(canvas.cells) == plain_word[:, None, :]).all(axis=1)
    is_plain = is_uniform & (corner < FIRST_EDGE)
    mixed_rows, mixed_columns = np.nonzero(~is_plain)
    mixed_count = mixed_rows.size

    tile_at = np.append(corner, NO_DATA_CELL).astype(np.uint32)
    tile_at[mixed_rows * tiles_across + mixed_columns] = _PLAIN_TILES + np.arange(mixed_count)
    plain_tiles = np.repeat(np.arange(_PLAIN_TILES, dtype=np.uint8), TILE_CELLS)

    def tiles_of(cells: Bytes) -> Bytes:
        mixed_tiles = _tile_words(cells)[mixed_rows, :, mixed_columns]
        return np.concatenate([plain_tiles, mixed_tiles.ravel().view(np.uint8)])

    # Narrower numbers leave more of the processor's cache for the cells.
    narrowest = tile_at.astype(np.uint16) if mixed_count < _MOST_TILES_IN_16_BITS else tile_at
    return Tiles(narrowest, tiles_of(canvas.cells), tiles_of(canvas.behind))


def _tile_words(cells: Bytes) -> NDArray[np.uint64]:
    """[row of tiles, row in the tile, column of tiles]: eight cells are handled as one number."""
    tiles_across = len(cells) // TILE_SIDE
    return cells.view(np.uint64).reshape(tiles_across, TILE_SIDE, tiles_across)
