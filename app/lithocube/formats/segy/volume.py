"""Opening a SEG-Y volume: detect what the project does not say, and index the traces."""

import dataclasses
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, NamedTuple, Self

import numpy as np

from lithocube.base.arrays import AnyFloats, AnyIntegers, Integers, Integers32
from lithocube.base.errors import LithocubeError, about_file, require
from lithocube.base.progress import SILENT, Monitor
from lithocube.base.sampling import scattered
from lithocube.base.values import replace
from lithocube.formats.findings import Findings
from lithocube.formats.segy import geometry
from lithocube.formats.segy.choices import Headers
from lithocube.formats.segy.fields import LAST_NUMBER_BYTE, NO_BYTE, BinField
from lithocube.formats.segy.index import TraceIndex, load_index
from lithocube.formats.segy.layout import IBM, IEEE, SAMPLE_FORMATS, ByteOrder, Layout, read_layout
from lithocube.formats.segy.lines import LineBytes
from lithocube.formats.segy.suspicions import is_ieee_labelled_ibm, undeclared_null
from lithocube.formats.segy.traces import Encoding, TraceReader
from lithocube.formats.source import Source, fingerprint
from lithocube.rockphysics.attributes import NO_DATA_SIZE, stack_name
from lithocube.rockphysics.units import METRES_PER_FOOT
from lithocube.survey.grid import OUTSIDE, Axis, Domain, Grid

CLASS_CUBE_MARK = "LITHOCUBE CLASS CUBE"  # Starts the text header of a cube of classes.
ANGLE_LIMIT = 60  # Degrees. A stack's angle is less than this.

# How much of a file is read: for its values, to tell IEEE from IBM floats, and to place it.
_SAMPLED_VALUES = 250_000
_FEWEST_SAMPLED_TRACES = 8
_MOST_SAMPLED_TRACES = 2000
_MOST_FORMAT_TRACES = 64
_MOST_FORMAT_VALUES = 2_000_000
_POSITIONS_IN_A_GRID = 400
_MOST_POSITIONS_ON_A_LINE = 200_000


class VolumeFile(Source, frozen=True):
    """`z_start` and `z_step` are in ms, or in `length_unit` for a depth volume."""

    attribute: str | None = None
    unit: str | None = None
    angle: float | None = None  # Set for an angle stack, in degrees.
    null: float | None = None
    gain: float = 1.0  # With `offset`, it scales the values once their unit is converted.
    offset: float = 0.0
    lambda_rho_c: float = 2.0  # The c in Ip² − c Is² with which a λρ volume was made.
    byte_order: ByteOrder | None = None
    sample_format: int | None = None
    inline_byte: int | None = None  # These four count from 1, and may be NO_BYTE.
    crossline_byte: int | None = None
    x_byte: int | None = None
    y_byte: int | None = None
    domain: Domain | None = None
    length_unit: Literal["m", "ft"] | None = None  # Of both coordinates and depths.
    z_start: float | None = None
    z_step: float | None = None

    def __post_init__(self) -> None:
        for byte in (self.inline_byte, self.crossline_byte, self.x_byte, self.y_byte):
            require(
                byte is None or NO_BYTE <= byte <= LAST_NUMBER_BYTE,
                f"Header bytes are 1 to {LAST_NUMBER_BYTE}.",
            )
        require(
            self.z_step is None or 1e-4 <= self.z_step <= 1e4,
            "The sample interval must be above zero, and at most 10000.",
        )
        require(abs(self.z_start or 0) <= 1e6, "The first sample cannot lie beyond a million.")
        require(
            self.angle is None or 0 <= self.angle < ANGLE_LIMIT,
            f"A stack's angle must be 0° to {ANGLE_LIMIT}°.",
        )
        require(self.gain != 0, "A volume's gain cannot be zero.")
        require(
            self.sample_format is None or self.sample_format in SAMPLE_FORMATS,
            "That sample format is not read.",
        )

    @property
    def name(self) -> str:
        """The attribute that the volume supplies."""
        if self.angle is not None:
            return stack_name(self.angle)
        return self.attribute or Path(self.path).stem


class FileStamp(NamedTuple):
    size: int
    modified_ns: int

    @classmethod
    def of(cls, path: str) -> Self:
        status = Path(path).stat()
        return cls(status.st_size, status.st_mtime_ns)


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
    findings = Findings()
    with about_file(given.path):
        stamp = FileStamp.of(given.path)
        headers = _read_headers(given, findings)
        layout = headers.layout
        identity = fingerprint(given.path)
        source = _with_header_choices(given, headers, findings)

        line_bytes = LineBytes(source.inline_byte or NO_BYTE, source.crossline_byte or NO_BYTE)
        index = load_index(layout, line_bytes, identity, monitor)
        start = geometry.detect_start(layout, index.first_live)
        if source.z_start is None:
            source = _with_start(source, start, index, findings)
        file_has_changed = given.fingerprint not in (None, identity)
        if file_has_changed:
            _warn_of_outdated_choices(given, headers, start.z, findings)
        grid = _grid(source, layout, index, findings)

        holds_classes = headers.text.startswith(f"C 1 {CLASS_CUBE_MARK}")
        encoding = Encoding(layout, source.null, zeros_are_dead=not holds_classes)
        sample = sample_values(encoding)
    null = undeclared_null(sample)
    if null is not None:
        findings.warn(f"Many samples are {null:g}. If that means no data, set it as the null.")
    source = replace(source, fingerprint=identity)
    warnings = tuple(findings.warnings)
    return Volume(source, encoding, index, grid, headers.text, sample, warnings, stamp)


def spread_traces(layout: Layout, count: int) -> Integers:
    """About `count` traces, scattered so that they follow no one line."""
    return np.unique(scattered(layout.traces, count))


def sample_values(encoding: Encoding) -> AnyFloats:
    """Values in the file's own unit, from traces all through it, with no data left out."""
    wanted_traces = _SAMPLED_VALUES // encoding.layout.samples
    count = min(max(wanted_traces, _FEWEST_SAMPLED_TRACES), _MOST_SAMPLED_TRACES)
    with TraceReader(encoding) as reader, np.errstate(invalid="ignore"):
        values = reader.read(spread_traces(encoding.layout, count)).ravel()
        return values[np.abs(values) < NO_DATA_SIZE]


def _read_headers(given: VolumeFile, findings: Findings) -> Headers:
    layout, head = read_layout(given.path, given.byte_order, given.sample_format)
    if given.sample_format is None and layout.sample_format == IBM:
        count = min(_MOST_FORMAT_TRACES, _MOST_FORMAT_VALUES // layout.samples)
        if is_ieee_labelled_ibm(layout, spread_traces(layout, count)):
            layout = dataclasses.replace(layout, sample_format=IEEE)
            findings.warn("The header says IBM floats but the samples are IEEE; read as IEEE.")
    return Headers.read(layout, head)


def _with_header_choices(given: VolumeFile, headers: Headers, findings: Findings) -> VolumeFile:
    """All but the start, which needs the index to find a live trace."""
    line_bytes = headers.line_bytes(given.inline_byte, given.crossline_byte, findings)
    xy_bytes = headers.xy_bytes(given.x_byte, given.y_byte, taken=line_bytes)
    domain = given.domain or headers.domain()
    return replace(
        given,
        byte_order=headers.layout.byte_order,
        sample_format=headers.layout.sample_format,
        inline_byte=line_bytes.inline,
        crossline_byte=line_bytes.crossline,
        x_byte=xy_bytes.x,
        y_byte=xy_bytes.y,
        domain=domain,
        length_unit=given.length_unit or headers.length_unit(),
        z_step=given.z_step or headers.z_step(domain, findings),
    )


def _with_start(
    source: VolumeFile, start: geometry.Start, index: TraceIndex, findings: Findings
) -> VolumeFile:
    require(
        not index.start_varies,
        "Its traces start at different times (byte 109).",
        "Export it with one start time or, if that byte is wrong, set its z_start.",
    )
    if start.warning:
        findings.warn(start.warning)
    return replace(source, z_start=start.z)


def _warn_of_outdated_choices(
    saved: VolumeFile, headers: Headers, z_start: float, findings: Findings
) -> None:
    """A saved choice outranks the headers, which misreads a file that was exported anew."""

    def compare(name: str, chosen: float | None, stated: float) -> None:
        if chosen is not None and chosen != stated:
            findings.warn(
                f"Its headers now give {name} {stated:g}, but the project's {chosen:g} is "
                "used. If it was exported anew, remove that setting or add the volume again."
            )

    compare("sample_format", saved.sample_format, headers.binary.number(BinField.Format))
    compare("z_start", saved.z_start, z_start)
    with suppress(LithocubeError):  # The headers may give no one interval.
        compare("z_step", saved.z_step, headers.stated_step())


def _grid(source: VolumeFile, layout: Layout, index: TraceIndex, findings: Findings) -> Grid:
    """From here on, all lengths are in metres."""
    assert source.z_start is not None and source.z_step and source.domain
    metres_per_unit = METRES_PER_FOOT if source.length_unit == "ft" else 1.0
    z_scale = metres_per_unit if source.domain == "depth" else 1.0
    z = Axis(source.z_start * z_scale, source.z_step * z_scale, layout.samples)
    grid = Grid(index.inlines, index.crosslines, z, source.domain)

    is_line = 1 in grid.shape
    traces = spread_traces(layout, _MOST_POSITIONS_ON_A_LINE if is_line else _POSITIONS_IN_A_GRID)
    xy_bytes = geometry.XYBytes(source.x_byte or NO_BYTE, source.y_byte or NO_BYTE)
    points = geometry.coordinates(layout, layout.read_headers(traces), xy_bytes)
    cells = index.cell_of_trace[traces]
    return geometry.with_coordinates(grid, cells, points * metres_per_unit, findings)
