"""The log view's images: its columns of classes, and the band over highlighted samples."""

import numpy as np

from lithocube.base.arrays import Bytes, Codes, Integers, Mask, Words
from lithocube.gui.plotting.canvas import Canvas
from lithocube.gui.plotting.colors import ACCENT, NO_VALUE, TABLE_ROWS, class_table
from lithocube.gui.plotting.images import TableImage
from lithocube.gui.state.session import Session
from lithocube.gui.views.logs.thinning import NO_SAMPLE, nearest_samples
from lithocube.gui.views.logs.tracks import Column, ColumnKind
from lithocube.gui.widgets.theme import tinted
from lithocube.schemes.fit_data import SampleSource
from lithocube.workflows.loading.wells import PreparedWell

_KINDS: tuple[ColumnKind, ...] = ("Class", "Label", "Seismic")
_HIGHLIGHT_OPACITY = 0.35


class ClassColumns:
    """Each image has one sample for each row of pixels, so a drag classifies only those."""

    def __init__(self, plot: Canvas, session: Session) -> None:
        self._plot = plot
        self._session = session
        self._images = {kind: plot.add(TableImage()) for kind in _KINDS}
        self._highlight = plot.add(TableImage())

    def update(self, well: PreparedWell, columns: tuple[Column, ...]) -> None:
        samples = self._samples_down_the_plot(well)
        wanted = [column.kind for column in columns]
        for kind, image in self._images.items():
            image.setVisible(kind in wanted)
        for column in columns:
            self._update_column(well, column, samples)
        self._update_highlight(well, samples)

    def _samples_down_the_plot(self, well: PreparedWell) -> Integers:
        """The well's sample at each row of pixels, from the top."""
        plot = self._plot
        shallowest, deepest = plot.limits[1]
        rows = max(1, round(plot.area.height() * plot.pixel_ratio))
        step = (deepest - shallowest) / rows

        def find() -> Integers:
            depths = shallowest + (np.arange(rows) + 0.5) * step
            return nearest_samples(well.raw.md, depths, step)

        return plot.memo.get("row samples", (well.raw, shallowest, step, rows), find)

    def _update_column(self, well: PreparedWell, column: Column, samples: Integers) -> None:
        session = self._session
        is_label = column.kind == "Label"
        table = class_table(session.project.classes if is_label else session.legend)
        scheme = None if is_label else session.scheme
        if self._plot.memo.changed(column.kind, well, column, samples, table, scheme):
            codes = self._codes(well, column.kind, samples)
            image = self._images[column.kind]
            self._fill(image, codes.view(np.uint8), samples, table, column.left, column.right)

    def _codes(self, well: PreparedWell, kind: ColumnKind, samples: Integers) -> Codes:
        if kind == "Label":
            return well.labels[samples]
        source: SampleSource = "seismic" if kind == "Seismic" else "logs"
        attributes = well.samples(self._session.scheme.attributes(), source)
        return self._session.classify(attributes.taken(samples), samples.size)

    def _update_highlight(self, well: PreparedWell, samples: Integers) -> None:
        """The samples of the cell that is picked in the confusion matrix."""
        session = self._session
        highlighted = session.highlighted() if session.selection.confusion else None
        self._highlight.setVisible(highlighted is not None)
        if highlighted is not None:
            in_well: Mask = highlighted[session.samples.span(well)]
            table = np.zeros(TABLE_ROWS, np.uint32)
            table[1] = tinted(ACCENT, _HIGHLIGHT_OPACITY).rgba()
            self._fill(self._highlight, in_well[samples].view(np.uint8), samples, table, 0, 1)

    def _fill(
        self,
        image: TableImage,
        values: Bytes,
        samples: Integers,
        table: Words,
        left: float,
        right: float,
    ) -> None:
        """Stretch one value for each row of pixels from the x `left` to the x `right`."""
        pixels = np.where(samples == NO_SAMPLE, NO_VALUE, values).astype(np.uint8)
        shallowest, deepest = self._plot.limits[1]
        corners = [(left, shallowest), (right, shallowest), (left, deepest)]
        image.set_pixels(pixels[:, None], table, corners)
