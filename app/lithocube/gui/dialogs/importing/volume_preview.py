"""What the import dialog shows of a volume: pictures of its traces, and its headers.

The two `read_` functions are for a worker's thread.
"""

from typing import NamedTuple

import numpy as np
from PyQt6.QtWidgets import QWidget
from segyio import tracefield

from lithocube.base.arrays import Floats
from lithocube.base.errors import about_file
from lithocube.base.progress import Monitor
from lithocube.formats.segy.file_headers import read_layout
from lithocube.formats.segy.headers import probe_traces
from lithocube.formats.segy.layout import TEXT_HEADER, decode_text
from lithocube.formats.segy.traces import TraceReader
from lithocube.formats.segy.volume import Volume, VolumeFile, open_volume_file, spread_traces
from lithocube.formats.zgy.signature import is_zgy
from lithocube.gui.plotting.sketch import Quantity, Series, Sketch, histogram
from lithocube.gui.widgets.controls import column, row
from lithocube.rockphysics.attributes import NO_DATA_SIZE
from lithocube.rockphysics.unit_system import LENGTH, UnitSystem
from lithocube.survey.grid import Z_UNIT, Grid

_MOST_SECTION_TRACES = 400
_MOST_SECTION_SAMPLES = 1000
_OUTLINE_TRACES = 4000


class Headers(NamedTuple):
    """The text header, and a table of the trace header fields that are not all zero."""

    text: str
    titles: list[str]
    rows: list[list[int | str]]


def read_headers(source: VolumeFile) -> Headers | None:
    """What can be shown even of a file that will not open, so that the user can find the bytes.

    None for a ZGY cube, which has no such headers.
    """
    with about_file(source.path):
        if is_zgy(source.path):
            return None
        layout, head, _ = read_layout(source.path, source.byte_order, source.sample_format)
        traces = probe_traces(layout, runs=2, length=3)
        with layout.open() as stream:
            trace_headers = layout.headers(stream, traces)

    rows = []
    for byte, name in sorted((byte, name) for name, byte in tracefield.keys.items()):
        values = layout.standard_field(trace_headers, byte)
        if values.any():
            rows.append([byte, name, *values.tolist()])
    titles = ["Byte", "Usually", *(f"Trace {trace + 1}" for trace in traces)]
    return Headers(decode_text(head[:TEXT_HEADER]), titles, rows)


class Preview(NamedTuple):
    volume: Volume
    section: Floats  # [trace, sample] of the middle line, thinned.


def read_preview(source: VolumeFile, monitor: Monitor) -> Preview:
    volume = open_volume_file(source, monitor)
    cells = _middle_line(volume.grid)
    with TraceReader(volume.encoding) as reader:
        traces = reader.read(volume.index.trace_of_cell[cells])
    sample_step = traces.shape[1] // _MOST_SECTION_SAMPLES + 1
    thinned = traces[:, ::sample_step]
    section = np.where(np.abs(thinned) < NO_DATA_SIZE, thinned, np.nan)
    return Preview(volume, section.astype(np.float64))


def _middle_line(grid: Grid) -> "slice[int, int, int]":
    """Cells spread along the middle inline, or along the crossline if there is only one."""
    inlines, crosslines = grid.shape
    if crosslines == 1:
        return slice(0, inlines, inlines // _MOST_SECTION_TRACES + 1)
    first_cell = inlines // 2 * crosslines
    return slice(first_cell, first_cell + crosslines, crosslines // _MOST_SECTION_TRACES + 1)


class VolumePictures(QWidget):
    """A section, beside a map of the traces and a histogram of their values."""

    def __init__(self, units: UnitSystem) -> None:
        super().__init__()
        self._section = Sketch(down=True, units=units)
        self._outline = Sketch(units=units)
        self._outline.box.setAspectLocked(True)
        self._histogram = Sketch()
        beside = column(self._outline, self._histogram)
        self.setLayout(row((self._section, 3), (beside, 2), margin=2))

    def show_preview(self, preview: Preview) -> None:
        volume = preview.volume
        self._show_section(volume.grid, preview.section)
        self._show_outline(volume)
        self._histogram.show_series("Value", "%", histogram(volume.sample.astype(np.float64)))

    def _show_section(self, grid: Grid, traces: Floats) -> None:
        is_inline = grid.crosslines.count > 1
        across = grid.crosslines if is_inline else grid.inlines
        self._section.show_traces(
            "Crossline" if is_inline else "Inline",
            Quantity(grid.domain.capitalize(), Z_UNIT[grid.domain]),
            traces,
            (across.edges, grid.z.edges),
        )

    def _show_outline(self, volume: Volume) -> None:
        grid = volume.grid
        traces = spread_traces(volume.layout, _OUTLINE_TRACES)
        inlines, crosslines = grid.lines_of(volume.index.cell_of_trace[traces])
        x, y = grid.to_map(inlines, crosslines)
        if grid.has_coordinates:
            dots = Series(x, y, style="dots")
            self._outline.show_series(Quantity("X", LENGTH), Quantity("Y", LENGTH), dots)
        else:
            self._outline.show_series("Crossline", "Inline", Series(x, y, style="dots"))
