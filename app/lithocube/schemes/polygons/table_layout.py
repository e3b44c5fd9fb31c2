"""What a polygon table holds, as its builder and its kernels agree on it.

The table is a square of cells over the polygons. A cell is one byte:

    0 to 127     the answer for every point in the cell
    128 to 254   an edge touches it: FIRST_EDGE plus the number of the first polygon to test
    255          no data; no point on the table has this
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lithocube.base.arrays import Bytes, Floats, Integers

FIRST_EDGE = 128
LAST_EDGE = 254  # Polygon 126 and all later ones share it.
NO_DATA_CELL = 255
BORDER = 2  # Cells around the polygons' bounding box, which catch all that lies beyond it.
SLACK = 1e-6  # Of a cell: far above any rounding in a sample's cell position.

TILE_BITS = 3
TILE_SIDE = 1 << TILE_BITS
TILE_CELLS = TILE_SIDE * TILE_SIDE


class Frame(NamedTuple):
    """A point lies in column (x − x0) × x_scale + BORDER, and likewise in a row."""

    x0: float
    y0: float
    x_scale: float
    y_scale: float
    size: int  # Cells along each side.


class Polygons(NamedTuple):
    """The polygons' edges, sorted into a bucket for each row of cells and each polygon.

    With bucket = row × len(answers) + polygon, the polygon's edges that reach into that row are
    `edges[starts[bucket] : starts[bucket + 1]]`.
    """

    edges: Floats  # Rows (ax, ay, bx, by), with ay <= by.
    starts: Integers
    answers: Bytes  # One for each polygon.
    combine_bits: bool  # Whether all polygons holding a point give their answer, or just the first.


class Tiles(NamedTuple):
    """The cells, as tiles of 8 by 8. Tiles 0 to 255 hold their own number in every cell."""

    tile_at: NDArray[np.uint16 | np.uint32]  # For each place, row by row; then one for no data.
    cells: Bytes  # Tile after tile.
    behind: Bytes  # For an edge cell: what it would hold without that polygon and earlier ones.


class Table(NamedTuple):
    frame: Frame
    polygons: Polygons
    tiles: Tiles
