"""Opening a volume, SEG-Y or ZGY: settle what the project does not say, and index the traces."""

import dataclasses
from dataclasses import dataclass

import numpy as np

from lithocube.base.arrays import AnyFloats, AnyIntegers, Floats, Integers32
from lithocube.base.errors import about_file, require
from lithocube.base.progress import SILENT, Monitor
from lithocube.base.values import replace
from lithocube.formats.findings import Findings
from lithocube.formats.segy import geometry, values
from lithocube.formats.segy.choices import Choice, Decision, Ledger
from lithocube.formats.segy.fields import NO_BYTE
from lithocube.formats.segy.from_zgy import ZgyLayout, weigh_zgy
from lithocube.formats.segy.headers import spread_traces
from lithocube.formats.segy.index import TraceIndex
from lithocube.formats.segy.layout import Layout
from lithocube.formats.segy.source import NO_NULL, VolumeFile
from lithocube.formats.segy.stated.cards import cards_of
from lithocube.formats.segy.stated.samples import stated_null
from lithocube.formats.segy.traces import Encoding
from lithocube.formats.segy.weighing import Reading, weigh_segy
from lithocube.formats.source import FileStamp, fingerprint
from lithocube.formats.zgy.signature import is_zgy
from lithocube.rockphysics.attributes import NO_DATA_SIZE
from lithocube.rockphysics.units import METRES_PER_FOOT
from lithocube.survey.grid import OUTSIDE, Axis, Grid

__all__ = [
    "CLASS_CUBE_MARK",
    "Volume",
    "VolumeFile",
    "open_volume_file",
    "spread_traces",
    "trace_positions",
]

CLASS_CUBE_MARK = "LITHOCUBE CLASS CUBE"  # Starts the text header of a cube of classes.
_OWN_MARK = "C 1 Written by Lithocube"  # Starts that of our other cubes.

# How many traces are read to place a file.
_POSITIONS_IN_A_GRID = 400
_MOST_POSITIONS_ON_A_LINE = 200_000


@dataclass(frozen=True, eq=False)
class Volume:
    """A file that is ready to be read, with a `TraceReader` on its `encoding`."""

    source: VolumeFile  # With every detected choice filled in.
    encoding: Encoding
    index: TraceIndex
    grid: Grid
    text_header: str
    sample: AnyFloats  # From `sample_values`.
    warnings: tuple[str, ...]
    stamp: FileStamp  # As it was when the file was opened.
    decisions: tuple[Decision, ...] = ()
    knows_map_unit: bool = False  # False if it has no X and Y, or nothing says what they are in.
    is_full_scale: bool = False  # Its samples are integers that fill their range, unscaled.
    unused_weight: float = 1.0  # As in a `Reading`.

    @property
    def layout(self) -> Layout:
        return self.encoding.layout

    @property
    def holds_classes(self) -> bool:
        """Whether it is a class cube that Lithocube exported."""
        return not self.encoding.zeros_are_dead

    def check_unchanged(self) -> None:
        """A file rewritten while it is read would give a mixture of old and new traces."""
        with about_file(self.source.path):
            require(
                FileStamp.of(self.source.path) == self.stamp,
                "The file changed while it was being read.",
                "Wait until whatever writes it has finished, then try again.",
            )

    def traces_at(self, grid: Grid, cells: AnyIntegers) -> Integers32:
        """This volume's trace at each cell of a grid, matched by line numbers; -1 for none."""
        same_lines = grid.inlines == self.grid.inlines and grid.crosslines == self.grid.crosslines
        if not same_lines:
            inline, crossline = grid.lines_of(cells)
            own_cells = self.grid.cells_at(inline, crossline, exact=True)
            cells = np.where(cells < 0, OUTSIDE, own_cells)
        return self.index.trace_of_cell[cells]


def open_volume_file(given: VolumeFile, monitor: Monitor = SILENT) -> Volume:
    """Read the headers, index the traces, place them on the map, and sample their values."""
    with about_file(given.path):
        stamp = FileStamp.of(given.path)
        identity = fingerprint(given.path)
        ledger = Ledger(given, identity)
        if is_zgy(given.path):
            reading = weigh_zgy(given, identity, ledger)
        else:
            reading = weigh_segy(given, identity, ledger, monitor)
        grid = _grid(reading, ledger.findings)
        encoding, stored = _settle_nulls(reading, ledger)

        weighted = bool(reading.source.weighted)
        encoding = dataclasses.replace(encoding, weighted=weighted)
        sample = values.sample_values(encoding) if weighted else stored
    limits = _range_of_counts(reading.layout)
    holds_counts = limits is not None and values.runs_through_zero(stored)
    is_unscaled = reading.unused_weight == 1 and np.array_equal(sample, stored)
    nulls = {"null": encoding.null, "second_null": encoding.second_null}
    return Volume(
        source=replace(reading.source, fingerprint=identity, **nulls),
        encoding=dataclasses.replace(encoding, holds_counts=holds_counts),
        index=reading.index,
        grid=grid,
        text_header=reading.text_header,
        sample=sample,
        warnings=tuple(ledger.findings.warnings),
        stamp=stamp,
        decisions=tuple(ledger.decisions),
        knows_map_unit=ledger.knows_map_unit,
        is_full_scale=limits is not None and is_unscaled and values.fills_range(stored, limits),
        unused_weight=reading.unused_weight,
    )


def _range_of_counts(layout: Layout) -> tuple[float, float] | None:
    """That of the integer type, if the samples are read as its integers."""
    if isinstance(layout, ZgyLayout):
        return layout.cube.range_of_counts
    return values.integer_range(layout) if layout.holds_integers else None


def _settle_nulls(reading: Reading, ledger: Ledger) -> tuple[Encoding, AnyFloats]:
    """An encoding without weights, and its sample. Up to two values can stand for no data."""
    text = reading.text_header
    given = reading.source
    holds_classes = text.startswith(f"C 1 {CLASS_CUBE_MARK}")
    is_our_own = holds_classes or text.startswith(_OWN_MARK)  # Its no data is known.
    detects = not is_our_own and given.null != NO_NULL

    stated = stated_null(cards_of(text)) if detects else None
    nulls = [null for null in (given.null, given.second_null) if null is not None]
    choices = [Choice(null, "Set in the project.") for null in nulls]
    if stated and abs(stated.value) < NO_DATA_SIZE:
        declared = Choice(stated.value, f"The text header says {stated.quote}.")
        choices = [
            declared if each.value == stated.value else each for each in choices or [declared]
        ]

    while True:
        first, second, *_ = (*(choice.value for choice in choices), None, None)
        encoding = Encoding(reading.layout, first, not holds_classes, second)
        stored = values.sample_values(encoding)
        padding = values.find_padding(stored) if detects else None
        if padding is None:
            break
        require(
            second is None,
            f"Besides its two nulls, many samples are {padding.value:g}, far from the rest.",
            "Export it with one null. If that value is data, set the null to 1e29.",
        )
        choices.append(padding)
    for subject, choice in zip(("Null", "Second null"), choices, strict=False):
        ledger.record(subject, choice)
    if not choices:
        ledger.record("Null", Choice("none", "None is declared, and no padding was found."))
    return encoding, stored


def trace_positions(source: VolumeFile, layout: Layout, traces: AnyIntegers) -> Floats:
    """[trace, 2] X and Y in the file's unit; NaN where a trace has none."""
    xy_bytes = geometry.XYBytes(source.x_byte or NO_BYTE, source.y_byte or NO_BYTE)
    return geometry.coordinates(layout, layout.read_headers(traces), xy_bytes)


def _grid(reading: Reading, findings: Findings) -> Grid:
    """From here on, all lengths are in metres."""
    source = reading.source
    layout = reading.layout
    index = reading.index
    assert source.z_start is not None and source.z_step and source.domain
    z_scale = METRES_PER_FOOT if source.domain == "depth" and source.length_unit == "ft" else 1.0
    z = Axis(source.z_start * z_scale, source.z_step * z_scale, layout.samples)
    grid = Grid(index.inlines, index.crosslines, z, source.domain)
    if source.xy_unit in geometry.ANGLE_CODES:
        findings.warn(
            "Its X and Y are longitude and latitude, so it has no map or areas, and wells are "
            "posted on it only by line numbers."
        )
        return grid

    is_line = 1 in grid.shape
    traces = spread_traces(layout, _MOST_POSITIONS_ON_A_LINE if is_line else _POSITIONS_IN_A_GRID)
    metres_per_unit = METRES_PER_FOOT if source.xy_unit == "ft" else 1.0
    points = trace_positions(source, layout, traces) * metres_per_unit
    return geometry.with_coordinates(grid, index.cell_of_trace[traces], points, findings)
