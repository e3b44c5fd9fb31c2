"""The contours of a horizon, and their labels."""

import math
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.base.sampling import robust_range, scattered
from lithocube.gui.plotting.canvas import Canvas
from lithocube.gui.plotting.contours import contour
from lithocube.gui.plotting.drawing import Place, TagPlacer, pen
from lithocube.gui.plotting.items import Curves
from lithocube.gui.views.basemap.lattice import Patch, broken_line
from lithocube.gui.views.basemap.scene import Surface
from lithocube.gui.widgets.theme import tinted
from lithocube.rockphysics.unit_system import UnitSystem
from lithocube.survey.grid import Z_UNIT

_PIXELS_PER_LEVEL = 40  # Of the view's shorter side.
_FEWEST_LEVELS = 4
_MOST_LEVELS = 60  # A few wild picks must not call for thousands.
_ROUND_STEPS = (1, 2, 5, 10)
_INDEX_EVERY = 5
_LABEL_SPACING = 330  # Pixels of a contour for each of its labels.
_LABELS_APART = 170  # The fewest pixels between two labels of one level.
_TRIES_PER_LABEL = 6
_MOST_TRIES = 24
_FEWEST_NEIGHBOURS = 2
_TANGENT_REACH = 14  # Pixels of a contour, each way, that give a label its angle.


class _Level(NamedTuple):
    value: float  # In the user's unit.
    is_index: bool
    segments: Floats  # [segment, end, x y]


class ContourLayer:
    def __init__(self, plot: Canvas) -> None:
        self._plot = plot
        self._lines = plot.add(Curves(cached=True))
        self._levels: list[_Level] = []
        self.caption = ""

    @property
    def segment_count(self) -> int:
        return sum(len(level.segments) for level in self._levels)

    def update(self, surface: Surface | None, units: UnitSystem) -> None:
        plot = self._plot
        if not plot.memo.changed("contours", surface, units, plot.frame, plot.area, plot.ink):
            return
        self._levels = []
        self.caption = ""
        if surface is not None:
            self._trace(surface, units)
        self._lines.set_lines(
            broken_line(level.segments, pen(tinted(plot.ink, 0.85 if level.is_index else 0.45)))
            for level in self._levels
        )

    def _trace(self, surface: Surface, units: UnitSystem) -> None:
        patch = Patch.in_view(surface.grid, self._plot)
        unit = Z_UNIT[surface.grid.domain]
        z = units.shown(surface.z[patch.rows, patch.columns], unit)
        if not np.isfinite(z).any() or np.nanmin(z) == np.nanmax(z):
            return
        area = self._plot.area
        wanted = max(_FEWEST_LEVELS, min(area.width(), area.height()) / _PIXELS_PER_LEVEL)
        low, high = robust_range(z)
        interval = _round_interval((high - low) / wanted)
        self.caption = f"Contours: {surface.name}, every {interval:g} {units.symbol(unit)}"

        middle = round((low + high) / 2 / interval)
        first = max(math.ceil(np.nanmin(z) / interval), middle - _MOST_LEVELS // 2)
        last = min(math.floor(np.nanmax(z) / interval), middle + _MOST_LEVELS // 2)
        rows, columns = (np.arange(count, dtype=np.float64) for count in z.shape)
        for number in range(first, last + 1):
            value = number * interval
            segments = patch.on_map(contour(z, value, columns, rows))
            if len(segments):
                self._levels.append(_Level(value, number % _INDEX_EVERY == 0, segments))

    def label(self, tags: TagPlacer) -> None:
        """Index contours have first choice of the room."""
        for level in sorted(self._levels, key=lambda level: not level.is_index):
            ends = self._plot.to_pixels(level.segments.reshape(-1, 2)).reshape(-1, 2, 2)
            length = float(np.hypot(*(ends[:, 1] - ends[:, 0]).T).sum())
            wanted = math.ceil(length / _LABEL_SPACING)
            placed: list[Place] = []
            for place in _places(ends.mean(axis=1), min(wanted * _TRIES_PER_LABEL, _MOST_TRIES)):
                is_apart = all(math.dist(place[:2], each[:2]) > _LABELS_APART for each in placed)
                if is_apart and tags.place(f"{level.value:.10g}", self._plot.ink, [place]):
                    placed.append(place)
                if len(placed) == wanted:
                    break


def _round_interval(least: float) -> float:
    decade = 10.0 ** math.floor(math.log10(least))
    return next(decade * factor for factor in _ROUND_STEPS if decade * factor >= least)


def _places(points: Floats, count: int) -> list[Place]:
    """Some of a contour's points, in pixels, where it is straightest first."""
    as_complex = points[:, 0] + 1j * points[:, 1]
    tried = as_complex[scattered(len(points), count)]
    offsets = as_complex - tried[:, None]
    distances = np.abs(offsets)
    neighbour = min(_FEWEST_NEIGHBOURS, len(points) - 1)
    reach = np.maximum(_TANGENT_REACH, np.partition(distances, neighbour, axis=1)[:, neighbour])
    # Squaring doubles each angle, so that the points ahead and those behind add up.
    squares = np.where(distances <= reach[:, None], offsets**2, 0)
    total = squares.sum(axis=1)
    straightness = np.abs(total) / np.maximum(np.abs(squares).sum(axis=1), 1e-9)
    angles = np.angle(total, deg=True) / 2
    return [Place(tried[n].real, tried[n].imag, angles[n]) for n in np.argsort(-straightness)]
