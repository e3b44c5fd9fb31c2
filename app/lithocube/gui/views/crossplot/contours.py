"""Contours around each class, label or well: those that hold half of it, and nine tenths."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.base.sampling import robust_range, scattered
from lithocube.gui.plotting.colors import outline_color
from lithocube.gui.plotting.contours import contour
from lithocube.gui.plotting.drawing import pen
from lithocube.gui.plotting.items import Curves, Line
from lithocube.gui.schemes.surface import Surface
from lithocube.gui.views.crossplot.clouds import Clouds
from lithocube.gui.views.crossplot.markers import Points
from lithocube.gui.widgets.theme import tinted
from lithocube.schemes.density import can_be_fitted
from lithocube.schemes.legend import Legend

_WIDTHS = {0.5: 2.0, 0.9: 1.0}  # Pixels, by the share of the samples inside.
_HALO = 1.4
_HALO_OPACITY = 0.75
_FEWEST_SAMPLES = 30
_MOST_SAMPLES = 20_000
_MOST_GROUPS = 16
_BINS = 96  # Along each axis.
_CLIP_PERCENT = 0.5
_MARGIN = 0.3
_NARROWEST_KERNEL = 1.5  # Bins.
_QUARTILES_APART = 1.349  # Standard deviations, in a normal distribution.


class _Ring(NamedTuple):
    color: str
    share: float
    segments: Floats  # [segment, 4], in drawn coordinates.


class Contours:
    def __init__(self, plot: Surface, clouds: Clouds) -> None:
        self._plot = plot
        self._clouds = clouds
        self._curves = plot.add(Curves(cached=True))
        self._rings: Sequence[_Ring] = ()

    def update_items(self) -> None:
        plot = self._plot
        rings = self._rings
        is_changing = plot.session.previewing and self._clouds.coloring.grouping() == "class"
        if not plot.settings.contours:
            rings = ()
        elif not is_changing:  # They wait for the end of a drag.
            rings = self._current_rings()
        if plot.memo.changed("contours' paper", plot.paper) or rings is not self._rings:
            self._rings = rings
            self._curves.set_lines(self._lines())

    def notes(self) -> list[str]:
        if not self._plot.settings.contours:
            return []
        group = self._clouds.coloring.grouping()
        if not self._rings:
            return [f"No {group} has enough samples for contours"]
        shares = " and ".join(f"{share:.0%}" for share in _WIDTHS)
        which = "each" if len(self.legend()) <= _MOST_GROUPS else f"the {_MOST_GROUPS} largest, by"
        return [f"Contours hold {shares} of {which} {group}"]

    def legend(self) -> Legend:
        """Those that get contours, if they have the samples."""
        coloring = self._clouds.coloring
        rows = coloring.isolated() or coloring.legend_by(coloring.grouping())
        return tuple(row for row in rows if row.visible)

    def _current_rings(self) -> list[_Ring]:
        points = self._clouds.well_points()
        plotted = self._clouds.plotted()
        coloring = self._clouds.coloring
        keys = coloring.keys_by(coloring.grouping())
        legend = self.legend()

        def find() -> list[_Ring]:
            members = {row: np.flatnonzero(plotted & (keys == row.code)) for row in legend}
            largest_first = sorted(legend, key=lambda row: -members[row].size)
            rings = []
            for row in largest_first[:_MOST_GROUPS]:
                chosen = members[row][scattered(members[row].size, _MOST_SAMPLES)]
                found = enclosing_contours(Points(points.x[chosen], points.y[chosen]))
                rings += [_Ring(row.color, share, segments) for share, segments in found.items()]
            return rings

        return self._plot.memo.get("contours", (*points, plotted, keys, legend), find)

    def _lines(self) -> list[Line]:
        """All the halos lie under all the lines."""
        paper = self._plot.paper
        halos = []
        lines = []
        for color, share, segments in self._rings:
            breaks = np.full((len(segments), 2), np.nan)
            x, y = np.hstack([segments, breaks]).reshape(-1, 2).T
            halos.append(Line(x, y, pen(tinted(paper, _HALO_OPACITY), _WIDTHS[share] + _HALO)))
            lines.append(Line(x, y, pen(outline_color(color, paper), _WIDTHS[share])))
        return halos + lines


def enclosing_contours(points: Points) -> dict[float, Floats]:
    """By the share of the points inside, [segment, 4] of a contour of their smoothed density."""
    from scipy.ndimage import gaussian_filter, map_coordinates

    if points.x.size < _FEWEST_SAMPLES or not can_be_fitted(np.column_stack(points)):
        return {}
    y_edges = np.linspace(*robust_range(points.y, _CLIP_PERCENT, _MARGIN), _BINS + 1)
    x_edges = np.linspace(*robust_range(points.x, _CLIP_PERCENT, _MARGIN), _BINS + 1)
    counts, _, _ = np.histogram2d(points.y, points.x, (y_edges, x_edges))
    rows = _in_bins(points.y, y_edges)
    columns = _in_bins(points.x, x_edges)
    density = gaussian_filter(counts, (_bandwidth(rows), _bandwidth(columns)), mode="constant")
    # From the points themselves, since smoothing spreads the density wider than they lie.
    at_points = map_coordinates(density, (rows, columns), order=1)
    x = (x_edges[1:] + x_edges[:-1]) / 2
    y = (y_edges[1:] + y_edges[:-1]) / 2
    levels = {share: float(np.quantile(at_points, 1 - share)) for share in _WIDTHS}
    return {share: contour(density, level, x, y) for share, level in levels.items()}


def _in_bins(values: Floats, edges: Floats) -> Floats:
    """From the middle of the first."""
    positions: Floats = (values - edges[0]) / (edges[1] - edges[0]) - 0.5
    return positions


def _bandwidth(values: Floats) -> float:
    """Scott's, from a spread that outliers do not widen."""
    lower, upper = np.percentile(values, [25, 75])
    spread = min(values.std(), (upper - lower) / _QUARTILES_APART)
    return max(float(spread * values.size ** (-1 / 6)), _NARROWEST_KERNEL)
