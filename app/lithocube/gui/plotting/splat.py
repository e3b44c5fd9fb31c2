"""Which point covers each pixel. Recolouring a cloud is then one look-up a pixel.

A pixel's "owner" is twice the index of the point that covers it, plus one on that point's rim.
"""

from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import AnyFloats, Bytes, Integers, Integers32, Mask, Words
from lithocube.gui.plotting.marker_styles import FADED, HIDDEN, HOLLOW
from lithocube.jit.kernels import kernel

_NO_OWNER = -1
_RIM_WIDTH = 0.8  # Pixels.
_HOLLOW_WIDTH = 0.85  # Of the ring that is left of a hollow marker.
_LARGEST_RIMLESS = 1.9  # A smaller marker would be all rim.


class _Disc(NamedTuple):
    """A marker's pixels, as steps through the flattened image from the corner of its square."""

    steps: Integers
    on_rim: Mask
    in_hollow: Mask


def splat(
    x: AnyFloats,
    y: AnyFloats,
    styles: Bytes,
    frame: tuple[float, float, float, float],
    shape: tuple[int, int],
    radius: float,
) -> Integers32:
    """[row, column] of each pixel's owner; -1 where there is none.

    `frame` takes values to this image's pixels, in the order of `axes.Frame`.
    """
    rows, columns = shape
    # With a border as wide as a marker reaches, the kernel need not check each pixel.
    reach = int(radius)
    row_length = columns + 2 * reach
    bordered = np.full((rows + 2 * reach, row_length), _NO_OWNER, np.int32)
    disc = _disc(radius, row_length)
    # A named tuple here would have numba compile the kernel a second time.
    x_offset, y_offset, x_scale, y_scale = frame
    mapping = (x_offset, y_offset, x_scale, y_scale)
    _stamp(x, y, styles, mapping, shape, row_length, *disc, bordered.reshape(-1))
    return bordered[reach : reach + rows, reach : reach + columns]


def _disc(radius: float, row_length: int) -> _Disc:
    reach = int(radius)
    down, across = np.mgrid[-reach : reach + 1, -reach : reach + 1]
    distance = np.hypot(down, across)
    inside = distance <= radius
    steps = (down + reach) * row_length + across + reach
    on_rim = (distance > radius - _RIM_WIDTH) & (radius > _LARGEST_RIMLESS)
    in_hollow = distance <= radius - _HOLLOW_WIDTH
    return _Disc(steps[inside], on_rim[inside], in_hollow[inside])


@kernel
def _stamp(
    x: AnyFloats,
    y: AnyFloats,
    styles: Bytes,
    frame: tuple[float, float, float, float],
    shape: tuple[int, int],
    row_length: int,
    steps: Integers,
    on_rim: Mask,
    in_hollow: Mask,
    owners: Integers32,
) -> None:
    x_offset, y_offset, x_scale, y_scale = frame
    rows, columns = shape
    for layer in (FADED, 0):  # Faded points lie beneath the others.
        for point in range(len(x)):
            if styles[point] & (HIDDEN | FADED) != layer:
                continue
            column = x[point] * x_scale + x_offset
            row = y[point] * y_scale + y_offset
            if not (0 <= column < columns and 0 <= row < rows):
                continue
            corner = int(row) * row_length + int(column)
            hollow = styles[point] & HOLLOW != 0
            for pixel in range(len(steps)):
                if not (hollow and in_hollow[pixel]):
                    darker = on_rim[pixel] and not hollow
                    owners[corner + steps[pixel]] = 2 * point + darker


@kernel
def recolour(
    owners: Words, keys: Bytes, styles: Bytes, shades: Words, image: Words, pixels: Words
) -> None:
    """Colour the covered `pixels` of a flattened image. Each has its `owners` and `styles`.

    `keys` is each point's row of a colour table, and `shades` is four such tables: plain, rim,
    faded, and faded rim.
    """
    for covered in range(len(pixels)):
        point = owners[covered] >> 1
        on_rim = owners[covered] & 1
        shade = on_rim + (styles[covered] & FADED)
        image[pixels[covered]] = shades[shade, keys[point]]
