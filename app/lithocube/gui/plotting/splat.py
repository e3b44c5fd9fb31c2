"""Which point covers each pixel. Recolouring a cloud is then one look-up a pixel."""

import numpy as np

from lithocube.gui.plotting.marker_styles import FADED, HIDDEN, HOLLOW
from lithocube.jit.kernels import kernel


def splat(
    x: np.ndarray,
    y: np.ndarray,
    styles: np.ndarray,
    frame: tuple[float, ...],
    shape: tuple[int, int],
    radius: float,
) -> np.ndarray:
    """[row, column] of twice the point's index, plus one on its rim; -1 where there is none."""
    reach = int(radius)
    down, across = (part.ravel() for part in np.mgrid[-reach : reach + 1, -reach : reach + 1])
    distance = np.hypot(down, across)
    disc = distance <= radius
    rim = (distance > radius - 0.8) & (radius > 1.9)
    padded = np.full((shape[0] + 2 * reach, shape[1] + 2 * reach), -1, np.int32)
    offsets = (down + reach) * padded.shape[1] + across + reach
    centre = distance[disc] <= radius - 0.85
    _splat(
        x,
        y,
        styles,
        frame,
        shape,
        padded.shape[1],
        offsets[disc],
        rim[disc],
        centre,
        padded.reshape(-1),
    )
    return padded[reach : reach + shape[0], reach : reach + shape[1]]


@kernel
def _splat(
    x: np.ndarray,
    y: np.ndarray,
    styles: np.ndarray,
    frame: tuple,
    shape: tuple,
    stride: int,
    offsets: np.ndarray,
    rim: np.ndarray,
    centre: np.ndarray,
    pixels: np.ndarray,
) -> None:
    left, top, x_scale, y_scale = frame
    for faded in (FADED, 0):  # Faded points lie beneath the others.
        for i in range(len(x)):
            if styles[i] & (HIDDEN | FADED) != faded:
                continue
            column, row = x[i] * x_scale + left, y[i] * y_scale + top
            if 0 <= column < shape[1] and 0 <= row < shape[0]:
                corner, hollow = int(row) * stride + int(column), styles[i] & HOLLOW != 0
                for k in range(len(offsets)):
                    if not (hollow and centre[k]):
                        pixels[corner + offsets[k]] = 2 * i + (rim[k] and not hollow)


@kernel
def recolour(
    owners: np.ndarray,
    keys: np.ndarray,
    styles: np.ndarray,
    shades: np.ndarray,
    image: np.ndarray,
    pixels: np.ndarray,
) -> None:
    """`shades` is four colour tables: plain, rim, faded, and faded rim."""
    for i in range(len(pixels)):
        point = owners[i] >> 1
        image[pixels[i]] = shades[(owners[i] & 1) + (styles[i] & FADED), keys[point]]
