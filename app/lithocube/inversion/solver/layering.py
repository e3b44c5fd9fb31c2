"""Where each trace lies, on the map and among the horizons, with no holes and no crossings."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import AnyIntegers, Floats, Floats32
from lithocube.survey.grid import Grid

_RELAXATIONS = 30  # At each scale of a hole. More change the times by less than a sample.
_TOUCHING_MS = 0.5  # Horizons that cross by less than this only touch.


class Places(NamedTuple):
    """Of some traces, or of the samples of a well."""

    xy: Floats  # [place, 2], in metres; or in line numbers, where there are no coordinates.
    horizons: Floats  # [place, horizon], in ms. They never decrease along a row.

    def at(self, rows: "slice[int, int, None]") -> "Places":
        return Places(self.xy[rows], self.horizons[rows])


@dataclass(frozen=True, eq=False)
class Layering:
    grid: Grid
    names: tuple[str, ...]  # Of the horizons, from the top down.
    times: Floats32  # [cell, horizon]
    warnings: tuple[str, ...] = ()

    def places(self, cells: AnyIntegers) -> Places:
        """Cell -1 has no data to invert, so any place serves for it."""
        cells = np.maximum(cells, 0)
        return Places(self._map_positions(cells), self.times[cells].astype(np.float64))

    def _map_positions(self, cells: AnyIntegers) -> Floats:
        line_xy = self.grid.line_xy
        if line_xy is None:
            return np.column_stack(self.grid.to_map(*self.grid.lines_of(cells)))
        located = np.flatnonzero(np.isfinite(line_xy[:, 0]))
        return np.column_stack([np.interp(cells, located, each) for each in line_xy[located].T])


def layering_of(grid: Grid, surfaces: Mapping[str, Floats], traces: AnyIntegers) -> Layering:
    """`surfaces` has each horizon's time at every cell, and NaN in its holes.

    `traces` are the cells that hold a trace, which alone count in the warnings.
    """
    filled = _filled(surfaces, grid.shape)
    names = sorted(filled, key=lambda name: float(filled[name].mean()))
    warnings = []
    for name in names:
        holes = np.count_nonzero(np.isnan(surfaces[name][traces]))
        if holes:
            warnings.append(
                f"Horizon '{name}' is not picked at {holes} of {traces.size} traces; the "
                "low-frequency model bridges it there."
            )
    for upper, lower in pairwise(names):
        crossed = np.count_nonzero(filled[upper][traces] > filled[lower][traces] + _TOUCHING_MS)
        if crossed:
            warnings.append(
                f"Horizon '{lower}' lies above '{upper}' at {crossed} of {traces.size} traces; "
                "there the low-frequency model takes the layer between them to be missing."
            )
        filled[lower] = np.maximum(filled[lower], filled[upper])

    times = np.empty((grid.cell_count, len(names)), np.float32)
    for column, name in enumerate(names):
        times[:, column] = filled[name]
    return Layering(grid, tuple(names), times, tuple(warnings))


def _filled(surfaces: Mapping[str, Floats], shape: tuple[int, int]) -> dict[str, Floats]:
    """In a hole a horizon keeps its distance from the nearest that is more fully picked."""
    filled: dict[str, Floats] = {}
    for name in sorted(surfaces, key=lambda name: np.count_nonzero(np.isnan(surfaces[name]))):
        picks = surfaces[name]
        if not np.isnan(picks).any():
            filled[name] = picks
            continue
        distances = {other: abs(np.nanmean(picks - filled[other])) for other in filled}
        guide = filled[min(distances, key=distances.__getitem__)] if filled else 0.0
        offsets = bridged((picks - guide).reshape(shape))
        filled[name] = guide + offsets.ravel()
    return filled


def bridged(values: Floats) -> Floats:
    """A map with a smooth membrane stretched over its NaN. At least one value must be known.

    A hole starts from the same map at half the resolution, so that large ones settle quickly.
    """
    rows, columns = np.nonzero(np.isnan(values))
    if not rows.size:
        return values
    if 1 in values.shape:
        line = values.ravel()
        known = np.flatnonzero(np.isfinite(line))
        return np.interp(np.arange(line.size), known, line[known]).reshape(values.shape)

    result = values.copy()
    result[rows, columns] = bridged(_halved(values))[rows // 2, columns // 2]
    above = np.maximum(rows - 1, 0)
    below = np.minimum(rows + 1, values.shape[0] - 1)
    left = np.maximum(columns - 1, 0)
    right = np.minimum(columns + 1, values.shape[1] - 1)
    for _ in range(_RELAXATIONS):
        along_column = result[above, columns] + result[below, columns]
        along_row = result[rows, left] + result[rows, right]
        # Without its own value in the mean, a chequered error would never fade.
        result[rows, columns] = (along_column + along_row + result[rows, columns]) / 5
    return result


def _halved(values: Floats) -> Floats:
    """The mean of what is known in each square of four."""
    rows, columns = values.shape
    even = np.pad(values, ((0, rows % 2), (0, columns % 2)), constant_values=np.nan)
    squares = even.reshape(even.shape[0] // 2, 2, even.shape[1] // 2, 2)
    counts = np.isfinite(squares).sum(axis=(1, 3))
    with np.errstate(invalid="ignore"):
        return np.asarray(np.nansum(squares, axis=(1, 3)) / counts)
