"""Which point shows at each pixel. Recolouring a cloud is then one look-up a pixel.

Of the points that cover a pixel, the one of highest *rank* shows. A rank is, from its top bit down,
the point's layer, its index scrambled, and a flag for its rim. Scrambling gives every point of a
layer the same chance, so mixed classes show in proportion, whichever comes last in the wells.
"""

from typing import NamedTuple

import numpy as np
from scipy.ndimage import gaussian_filter

from lithocube.base.arrays import AnyFloats, Bytes, Integers, Integers32, Mask, Words
from lithocube.gui.plotting.marker_styles import (
    BEHIND,
    DENSITY_SHADES,
    FADED,
    FADED_SHADE,
    HIDDEN,
    HOLLOW,
    PLAIN_SHADE,
    SPARSEST_SHADE,
)
from lithocube.jit.kernels import inner_kernel, kernel

_EMPTY = -1
_INDEX_BITS = 28
_INDEX_MASK = (1 << _INDEX_BITS) - 1
_SCRAMBLE = 165_902_235  # The golden share of 2**28. Being odd, it can be undone.
_UNSCRAMBLE = pow(_SCRAMBLE, -1, 1 << _INDEX_BITS)
_LAYER_SHIFT = _INDEX_BITS + 1
_FADED_LAYER, _BACK_LAYER, _FRONT_LAYER = range(3)

_RIM_WIDTH = 0.8  # Pixels.
_HOLLOW_WIDTH = 0.85  # Of the ring that is left of a hollow marker.
_LARGEST_RIMLESS = 1.9  # A smaller marker would be all rim.
_CELL_SHIFT = 1  # Density is counted on cells of two pixels each way.
_LEAST_DEPTH_RATIO = 12  # An even scatter must not be stretched over all the shades.


class Centres(NamedTuple):
    """The points in view, each on one pixel."""

    ranks: Integers32  # [row, column]: the highest there.
    counts: Integers32  # [row, column] of cells: the points of the front layer.
    total: int  # Of any layer.


class Covered(NamedTuple):
    """For each pixel that a marker covers, in the order of the flattened image."""

    pixels: Words
    points: Words
    shades: Bytes


class _Disc(NamedTuple):
    """A marker's pixels, as steps through the flattened image from the corner of its square."""

    steps: Integers
    on_rim: Mask
    in_hollow: Mask


def find_centres(
    x: AnyFloats,
    y: AnyFloats,
    styles: Bytes,
    frame: tuple[float, float, float, float],
    shape: tuple[int, int],
) -> Centres:
    """`frame` takes values to the pixels of an image of this shape, in the order of `Frame`."""
    rows, columns = shape
    ranks = np.full(shape, _EMPTY, np.int32)
    counts = np.zeros(((rows >> _CELL_SHIFT) + 1, (columns >> _CELL_SHIFT) + 1), np.int32)
    return Centres(ranks, counts, _gather(x, y, styles, frame, ranks, counts))


def cover(centres: Centres, styles: Bytes, radius: float, smoothing: float | None) -> Covered:
    """Markers around the centres: shaded by density, given a `smoothing` in pixels, else rimmed."""
    rows, columns = centres.ranks.shape
    # With a border as wide as a marker reaches, the kernel need not check each pixel.
    reach = int(radius)
    bordered = np.full((rows + 2 * reach, columns + 2 * reach), _EMPTY, np.int32)
    rimmed = smoothing is None and radius > _LARGEST_RIMLESS
    disc = _disc(radius, rimmed, columns + 2 * reach)
    _stamp(centres.ranks, styles, columns + 2 * reach, *disc, bordered.reshape(-1))

    if smoothing is None:
        cell_shades = np.full(centres.counts.shape, PLAIN_SHADE, np.uint8)
    else:
        cell_shades = _density_shades(centres.counts, smoothing)
    room = rows * columns
    found = Covered(np.empty(room, np.uint32), np.empty(room, np.uint32), np.empty(room, np.uint8))
    count = _list_covered(bordered, reach, cell_shades, smoothing is not None, *found)
    return Covered(found.pixels[:count], found.points[:count], found.shades[:count])


def _disc(radius: float, rimmed: bool, row_length: int) -> _Disc:
    reach = int(radius)
    down, across = np.mgrid[-reach : reach + 1, -reach : reach + 1]
    distance = np.hypot(down, across)
    inside = distance <= radius
    steps = (down + reach) * row_length + across + reach
    on_rim = (distance > radius - _RIM_WIDTH) & rimmed
    in_hollow = distance <= radius - _HOLLOW_WIDTH
    return _Disc(steps[inside], on_rim[inside], in_hollow[inside])


def _density_shades(counts: Integers32, smoothing: float) -> Bytes:
    """By the logarithm of the density, from that of a lone point up to the highest in view."""
    deviation = smoothing / (1 << _CELL_SHIFT)
    density = gaussian_filter(counts, deviation, output=np.float32, truncate=2.5)
    lone_point = 1 / (2 * np.pi * deviation**2)
    depths = np.log(np.maximum(density / np.float32(lone_point), 1))
    deepest = max(float(depths.max()), np.log(_LEAST_DEPTH_RATIO))
    shades: Bytes = (depths * float((DENSITY_SHADES - 1) / deepest)).round().astype(np.uint8)
    return shades + np.uint8(SPARSEST_SHADE)


@inner_kernel
def _point_of(rank: int) -> int:
    return ((rank >> 1) * _UNSCRAMBLE) & _INDEX_MASK


@kernel
def _gather(
    x: AnyFloats,
    y: AnyFloats,
    styles: Bytes,
    frame: tuple[float, float, float, float],
    ranks: Integers32,
    counts: Integers32,
) -> int:
    x_offset, y_offset, x_scale, y_scale = frame
    rows, columns = ranks.shape
    total = 0
    for point in range(len(x)):
        across = x[point] * x_scale + x_offset
        down = y[point] * y_scale + y_offset
        if styles[point] & HIDDEN or not (0 <= across < columns and 0 <= down < rows):
            continue
        # numba checks every signed index for being negative.
        row = np.uint32(down)
        column = np.uint32(across)
        if styles[point] & FADED:
            layer = _FADED_LAYER
        elif styles[point] & BEHIND:
            layer = _BACK_LAYER
        else:
            layer = _FRONT_LAYER
            counts[row >> _CELL_SHIFT, column >> _CELL_SHIFT] += 1
        rank = layer << _LAYER_SHIFT | (point * _SCRAMBLE & _INDEX_MASK) << 1
        ranks[row, column] = max(ranks[row, column], rank)
        total += 1
    return total


@kernel
def _stamp(
    centres: Integers32,
    styles: Bytes,
    row_length: int,
    steps: Integers,
    on_rim: Mask,
    in_hollow: Mask,
    ranks: Integers32,
) -> None:
    for row in range(centres.shape[0]):
        for column in range(centres.shape[1]):
            rank = centres[row, column]
            if rank == _EMPTY:
                continue
            corner = row * row_length + column
            hollow = styles[_point_of(rank)] & HOLLOW != 0
            for pixel in range(len(steps)):
                if not (hollow and in_hollow[pixel]):
                    darker = on_rim[pixel] and not hollow
                    place = np.uint32(corner + steps[pixel])
                    ranks[place] = max(ranks[place], rank + darker)


@kernel
def _list_covered(
    bordered: Integers32,
    border: int,
    cell_shades: Bytes,
    by_density: bool,
    pixels: Words,
    points: Words,
    shades: Bytes,
) -> int:
    rows = bordered.shape[0] - 2 * border
    columns = bordered.shape[1] - 2 * border
    count = 0
    for row in range(rows):
        for column in range(columns):
            rank = bordered[row + border, column + border]
            if rank == _EMPTY:
                continue
            layer = rank >> _LAYER_SHIFT
            if layer == _FADED_LAYER:
                shade = FADED_SHADE
            elif layer == _BACK_LAYER and by_density:
                shade = SPARSEST_SHADE
            else:
                shade = cell_shades[row >> _CELL_SHIFT, column >> _CELL_SHIFT]
            pixels[count] = row * columns + column
            points[count] = _point_of(rank)
            shades[count] = shade + (rank & 1)
            count += 1
    return count


@kernel
def recolour(
    pixels: Words, points: Words, shades: Bytes, keys: Bytes, colors: Words, image: Words
) -> None:
    """Colour what is covered of a flattened image. `colors` is [shade, each point's key]."""
    for covered in range(len(pixels)):
        image[pixels[covered]] = colors[shades[covered], keys[points[covered]]]
