"""Reading a polygon table.

Points go through in pieces, and a piece goes through short loops, so that each loop is simple
enough to vectorise. The last, the exact test, is rarely entered.

Indexes are unsigned where speed matters: for a signed one, numba tests whether it counts from
the end.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lithocube.base.arrays import Bytes, Floats, Words
from lithocube.jit.kernels import inner_kernel, kernel
from lithocube.schemes.kernels import both_known, clamped_cell
from lithocube.schemes.polygons.point_in_polygon import contains
from lithocube.schemes.polygons.table_layout import (
    BORDER,
    FIRST_EDGE,
    LAST_EDGE,
    TILE_BITS,
    TILE_CELLS,
    TILE_SIDE,
    Frame,
    Polygons,
    Table,
)

_PIECE = 1024
_FLAGS_PER_WORD = 8


class Workspace(NamedTuple):
    """Room for one thread to look up a piece. Allocating in a kernel would slow its compilation."""

    place: Words  # For each point, its position in `Tiles.tile_at`,
    cell_in_tile: Bytes  # and its cell in that tile.
    on_edge: Bytes  # For each point, 1 if it needs the exact test.
    on_edge_words: NDArray[np.uint64]  # The same memory, eight flags at a time.
    edge_points: Words
    found_behind: Bytes  # For a point on an edge, its cell of `Tiles.behind`.


def new_workspace() -> Workspace:
    on_edge_words = np.empty(_PIECE // _FLAGS_PER_WORD, np.uint64)
    return Workspace(
        place=np.empty(_PIECE, np.uint32),
        cell_in_tile=np.empty(_PIECE, np.uint8),
        on_edge=on_edge_words.view(np.uint8),
        on_edge_words=on_edge_words,
        edge_points=np.empty(_PIECE, np.uint32),
        found_behind=np.empty(_PIECE, np.uint8),
    )


@kernel
def look_up_points(x: Floats, y: Floats, out: Bytes, table: Table, workspace: Workspace) -> None:
    """Each point's answer; 255 where x or y is NaN."""
    # A step gets just the arrays that it needs: numba counts a reference to each that is passed.
    frame, polygons, tiles = table
    tile_at, cells, behind = tiles
    place, cell_in_tile, on_edge, on_edge_words, edge_points, found_behind = workspace
    for start in range(0, len(x), _PIECE):
        stop = min(start + _PIECE, len(x))
        piece_x = x[start:stop]
        piece_y = y[start:stop]
        found = out[start:stop]

        _locate(piece_x, piece_y, frame, place, cell_in_tile)
        for i in range(len(found)):
            found[i] = cells[_cell_position(tile_at[place[i]], cell_in_tile[i])]

        count = _list_edge_points(found, on_edge, on_edge_words, edge_points)
        for i in edge_points[:count]:
            found_behind[i] = behind[_cell_position(tile_at[place[i]], cell_in_tile[i])]
        _test_exactly(edge_points[:count], piece_x, piece_y, found, found_behind, frame, polygons)


@inner_kernel
def _locate(x: Floats, y: Floats, frame: Frame, place: Words, cell_in_tile: Bytes) -> None:
    """Find each point's place among the tiles, and its cell in the tile."""
    last_cell = frame.size - 1.0
    tiles_across = np.int32(frame.size // TILE_SIDE)
    no_data_place = tiles_across * tiles_across
    for i in range(len(x)):
        across = (x[i] - frame.x0) * frame.x_scale + BORDER
        up = (y[i] - frame.y0) * frame.y_scale + BORDER
        column = clamped_cell(across, last_cell)
        row = clamped_cell(up, last_cell)
        # The high bits of a row or column say which tile, and the low bits where in the tile.
        own_place = np.int32(row >> TILE_BITS) * tiles_across + (column >> TILE_BITS)
        row_in_tile = row & (TILE_SIDE - 1)
        column_in_tile = column & (TILE_SIDE - 1)
        place[i] = own_place if both_known(across, up) else no_data_place
        cell_in_tile[i] = row_in_tile * TILE_SIDE + column_in_tile


@inner_kernel
def _cell_position(tile: int, cell_in_tile: int) -> np.uint32:
    """In `Tiles.cells` and `Tiles.behind`."""
    return np.uint32(tile * TILE_CELLS + cell_in_tile)


@inner_kernel
def _list_edge_points(
    found: Bytes, on_edge: Bytes, on_edge_words: NDArray[np.uint64], edge_points: Words
) -> int:
    """List the points that lie in edge cells, and return how many they are."""
    point_count = len(found)
    for i in range(point_count):
        # One comparison tests both ends of the range, as a byte below it wraps round to above it.
        on_edge[i] = np.uint8(found[i] - FIRST_EDGE) <= LAST_EDGE - FIRST_EDGE

    listed = np.uint64(0)
    word_count = (point_count + _FLAGS_PER_WORD - 1) // _FLAGS_PER_WORD
    for word in range(word_count):
        if on_edge_words[word]:
            first = word * _FLAGS_PER_WORD
            for i in range(first, min(first + _FLAGS_PER_WORD, point_count)):
                # Every point is written, and the next overwrites it unless it is on an edge.
                # That spares a branch which the processor could not predict.
                edge_points[listed] = i
                listed += on_edge[i]
    return int(listed)


@inner_kernel
def _test_exactly(
    points: Words,
    x: Floats,
    y: Floats,
    found: Bytes,
    found_behind: Bytes,
    frame: Frame,
    polygons: Polygons,
) -> None:
    """Replace each point's edge mark by its answer, testing polygons from the one that it names."""
    edges, starts, answers, combine_bits = polygons
    for i in points:
        row = int((y[i] - frame.y0) * frame.y_scale + BORDER)
        polygon = found[i] - FIRST_EDGE
        answer = 0
        # What lies behind belongs to the polygon that marked the cell. LAST_EDGE hides which.
        can_look_behind = not combine_bits and found[i] != LAST_EDGE
        while polygon < len(answers):
            bucket = row * len(answers) + polygon
            first = starts[bucket]
            end = starts[bucket + 1]
            if first < end and contains(edges, first, end, x[i], y[i]):
                answer |= answers[polygon]
                if not combine_bits:
                    break
            if not can_look_behind:
                polygon += 1
            elif found_behind[i] >= FIRST_EDGE:
                polygon = found_behind[i] - FIRST_EDGE
                can_look_behind = False
            else:
                answer = found_behind[i]
                break
        found[i] = answer
