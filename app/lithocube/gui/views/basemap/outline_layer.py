"""Outlines of the mapped rock: of where there is any, or of each of the listed bodies."""

import numpy as np

from lithocube.base.arrays import Floats, Integers32, Mask
from lithocube.gui.plotting.canvas import Canvas
from lithocube.gui.plotting.colors import ACCENT
from lithocube.gui.plotting.drawing import Place, TagPlacer, pen
from lithocube.gui.plotting.items import Curves, Line
from lithocube.gui.state.seismic_feed import ShownMap
from lithocube.gui.views.basemap.lattice import Patch, broken_line, edges_of, is_areal

_SMALLEST_OUTLINED = 60  # Square pixels. Outlines would turn smaller specks and holes into blots.
_OUTLINED_BODIES = 10
_WIDTH = 1.0  # Qt strokes any wider line many times more slowly.
_PICKED_WIDTH = 2.4


class OutlineLayer:
    def __init__(self, plot: Canvas) -> None:
        self._plot = plot
        self._lines = plot.add(Curves(cached=True))
        self.segment_count = 0

    def update(self, shown: ShownMap | None) -> None:
        plot = self._plot
        if plot.memo.changed("outlines", shown, plot.frame, plot.area, plot.ink):
            has_outlines = shown is not None and is_areal(shown.net.grid)
            lines = self._outlines(shown) if shown and has_outlines else []
            self._lines.set_lines(lines)
            self.segment_count = sum(int(np.isnan(line.x).sum()) for line in lines)

    def _outlines(self, shown: ShownMap) -> list[Line]:
        patch = Patch.in_view(shown.net.grid, self._plot)
        plain = pen(self._plot.ink, _WIDTH)
        if shown.bodies is None:
            present = shown.net.net[patch.rows, patch.columns] > 0
            return [broken_line(_outline(present, patch), plain)]
        footprints = shown.bodies.footprints
        lines = [
            broken_line(_of_body(cells, patch), plain) for cells in footprints[:_OUTLINED_BODIES]
        ]
        if shown.picked is not None:
            segments = patch.on_map(edges_of(_covered(footprints[shown.picked], patch)))
            lines.append(broken_line(segments, pen(ACCENT, _PICKED_WIDTH)))
        return lines

    def label(self, shown: ShownMap | None, tags: TagPlacer) -> None:
        """A body's number in the list stands at its thickest trace, or as near as there is room."""
        if shown is None or shown.bodies is None:
            return
        largest = shown.bodies.largest
        picked = [] if shown.picked is None else [shown.picked]
        for rank in dict.fromkeys([*picked, *range(min(len(largest), _OUTLINED_BODIES))]):
            body = largest[rank]
            x, y = self._plot.to_pixels(
                np.array(shown.net.grid.to_map(body.inline, body.crossline))
            )
            color = ACCENT if rank == shown.picked else self._plot.ink
            if not tags.place(f"#{rank + 1}", color, [Place(x, y)]):
                tags.place_beside(f"#{rank + 1}", color, x, y, gap=4)


def _covered(cells: Integers32, patch: Patch) -> Mask:
    covered = np.zeros(patch.grid.shape, bool)
    covered.flat[cells] = True
    return covered[patch.rows, patch.columns]


def _of_body(cells: Integers32, patch: Patch) -> Floats:
    return _outline(_covered(cells, patch), patch)


def _outline(inside: Mask, patch: Patch) -> Floats:
    fewest_bins = _SMALLEST_OUTLINED / patch.bin_pixels
    without_specks = _large_parts(inside, fewest_bins)
    without_holes = ~_large_parts(~without_specks, fewest_bins)
    return patch.on_map(edges_of(without_holes if without_specks.any() else without_specks))


def _large_parts(inside: Mask, fewest_bins: float) -> Mask:
    from scipy import ndimage

    labels, _ = ndimage.label(inside)
    is_large = np.bincount(labels.ravel()) >= fewest_bins
    return np.asarray(inside & is_large[labels])
