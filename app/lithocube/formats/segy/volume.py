"""Opening a SEG-Y volume: detect what the project does not say, and index the traces."""

import dataclasses
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import numpy as np

from lithocube.base.errors import LithocubeError, about_file, require
from lithocube.base.progress import SILENT, Monitor
from lithocube.base.sampling import scattered
from lithocube.base.values import replace
from lithocube.formats.segy import geometry
from lithocube.formats.segy.index import TraceIndex, load_index
from lithocube.formats.segy.layout import (
    IBM,
    IEEE,
    SAMPLE_FORMATS,
    TEXT_HEADER,
    ByteOrder,
    Layout,
    decode_text,
    read_layout,
)
from lithocube.formats.segy.lines import NO_BYTE, detect_line_bytes, probe_traces
from lithocube.formats.segy.traces import Encoding, TraceReader
from lithocube.formats.source import Source, fingerprint
from lithocube.rockphysics.attributes import NO_DATA_SIZE, stack_name
from lithocube.rockphysics.units import METRES_PER_FOOT
from lithocube.survey.grid import Axis, Domain, Grid, fit_affine

CLASS_CUBE_MARK = "LITHOCUBE CLASS CUBE"
SAMPLED_VALUES = 250_000
_FINEST_DEPTH_STEP = 0.05
_MOST_LINE_POSITIONS = 200_000


class VolumeFile(Source, frozen=True):
    """`z_start` and `z_step` are in ms, or in `length_unit` for a depth volume."""

    attribute: str | None = None
    unit: str | None = None
    angle: float | None = None  # Set for an angle stack, in degrees.
    null: float | None = None
    gain: float = 1.0
    offset: float = 0.0
    lambda_rho_c: float = 2.0
    byte_order: ByteOrder | None = None
    sample_format: int | None = None
    inline_byte: int | None = None
    crossline_byte: int | None = None
    x_byte: int | None = None
    y_byte: int | None = None
    domain: Domain | None = None
    length_unit: Literal["m", "ft"] | None = None
    z_start: float | None = None
    z_step: float | None = None

    def __post_init__(self) -> None:
        positions = (self.inline_byte, self.crossline_byte, self.x_byte, self.y_byte)
        require(all(0 <= (byte or 0) <= 237 for byte in positions), "Header bytes are 1 to 237.")
        require(
            self.z_step is None or 1e-4 <= self.z_step <= 1e4,
            "The sample interval must be above zero, and at most 10000.",
        )
        require(abs(self.z_start or 0) <= 1e6, "The first sample cannot lie beyond a million.")
        require(self.angle is None or 0 <= self.angle < 60, "A stack's angle must be 0° to 60°.")
        require(self.gain != 0, "A volume's gain cannot be zero.")
        require(self.sample_format in (None, *SAMPLE_FORMATS), "That sample format is not read.")

    @property
    def name(self) -> str:
        """The attribute that the volume supplies."""
        if self.angle is not None:
            return stack_name(self.angle)
        return self.attribute or Path(self.path).stem


@dataclass(frozen=True, eq=False)
class Volume:
    """`source` has every detected choice; `sample` is values from traces all through the file."""

    source: VolumeFile
    encoding: Encoding
    index: TraceIndex
    grid: Grid
    text_header: str
    sample: np.ndarray
    warnings: tuple[str, ...]
    stamp: tuple[int, int] = (0, 0)

    @property
    def layout(self) -> Layout:
        return self.encoding.layout

    @property
    def holds_classes(self) -> bool:
        return not self.encoding.zeros_are_dead

    def check_unchanged(self) -> None:
        """A file rewritten while it is read would give a mixture of old and new traces."""
        with about_file(self.source.path):
            require(
                _stamp(self.source.path) == self.stamp,
                "The file changed while it was being read.",
                "Wait until whatever writes it has finished, then try again.",
            )

    def traces_at(self, grid: Grid, cells: np.ndarray) -> np.ndarray:
        """This volume's trace at each cell of a grid, matched by line numbers; -1 for none."""
        if (grid.inlines, grid.crosslines) != (self.grid.inlines, self.grid.crosslines):
            matched = self.grid.cells_at(*grid.lines_of(cells), exact=True)
            cells = np.where(cells < 0, -1, matched)
        return self.index.trace_of_cell[cells]


def open_volume_file(source: VolumeFile, monitor: Monitor = SILENT) -> Volume:
    with about_file(source.path):
        stamp = _stamp(source.path)
        layout, head = read_layout(source.path, source.byte_order, source.sample_format)
        text, warnings = decode_text(head[:TEXT_HEADER]), []
        if source.sample_format is None and _ieee_labelled_ibm(layout):
            layout = dataclasses.replace(layout, sample_format=IEEE)
            warnings.append("The header says IBM floats but the samples are IEEE; read as IEEE.")
        probes = probe_traces(layout)
        with layout.open() as stream:
            headers = layout.headers(stream, probes)
        identity, saved = fingerprint(source.path), source
        source = _with_header_choices(source, layout, head, text, probes, headers, warnings)
        pair = (source.inline_byte or NO_BYTE, source.crossline_byte or NO_BYTE)
        index = load_index(layout, pair, identity, monitor)
        require(
            not index.start_varies or source.z_start is not None,
            "Its traces start at different times (byte 109).",
            "Export it with one start time or, if that byte is wrong, set its z_start.",
        )
        with layout.open() as stream:
            live_header = layout.headers(stream, np.array([index.first_live]))
        start, notes = geometry.detect_start(layout, live_header)
        if source.z_start is None:
            source, warnings = replace(source, z_start=start), warnings + notes
        if saved.fingerprint not in (None, identity):
            warnings += _outdated_choices(saved, layout, head, headers, start)
        encoding = Encoding(layout, source.null, not text.startswith(f"C 1 {CLASS_CUBE_MARK}"))
        grid = _grid(source, layout, index, warnings)
        sample = sample_values(encoding, SAMPLED_VALUES)
    warnings += _null_warning(sample, source)
    source = replace(source, fingerprint=identity)
    return Volume(source, encoding, index, grid, text, sample, tuple(warnings), stamp)


def _stamp(path: str) -> tuple[int, int]:
    status = Path(path).stat()
    return status.st_size, status.st_mtime_ns


def _outdated_choices(
    saved: VolumeFile, layout: Layout, head: bytes, headers: np.ndarray, start: float
) -> list[str]:
    """A saved choice outranks the headers, which misreads a file that was exported anew."""
    now = {"sample_format": int.from_bytes(head[3224:3226], layout.byte_order), "z_start": start}
    with suppress(LithocubeError):
        now["z_step"] = geometry.detect_step(layout, head, headers)
    return [
        f"Its headers now give {name} {value:g}, but the project's {getattr(saved, name):g} is "
        "used. If it was exported anew, remove that setting or add the volume again."
        for name, value in now.items()
        if getattr(saved, name) not in (None, value)
    ]


def spread_traces(layout: Layout, count: int) -> np.ndarray:
    """About `count` traces, scattered so that they follow no one line."""
    return np.unique(scattered(layout.traces, count))


def sample_values(encoding: Encoding, count: int) -> np.ndarray:
    traces = spread_traces(encoding.layout, min(max(count // encoding.layout.samples, 8), 2000))
    with TraceReader(encoding) as reader, np.errstate(invalid="ignore"):
        values = reader.read(traces).ravel()
        return values[np.abs(values) < NO_DATA_SIZE]


def _null_warning(sample: np.ndarray, source: VolumeFile) -> list[str]:
    for suspect in (-999.25, -999.0, -9999.0, -99999.0, -999999.0):
        others = sample[sample != suspect]
        if (sample.size - others.size) * 200 > sample.size and not np.any(others < suspect / 2):
            return [f"Many samples are {suspect:g}. If that means no data, set it as the null."]
    return []


def _ieee_labelled_ibm(layout: Layout) -> bool:
    """True IBM floats are normalised: the first hex digit of the fraction is not zero."""
    if layout.sample_format != IBM:
        return False
    with TraceReader(Encoding(layout)) as reader:
        rows = reader.raw(spread_traces(layout, min(64, 2_000_000 // layout.samples)))
    samples = np.ascontiguousarray(rows[:, layout.header_bytes :]).reshape(-1)
    words = samples.view(layout.prefix + "u4")
    words = words[words & 0x7FFFFFFF != 0]
    unnormalised = (words & 0xF00000 == 0) & (words & 0xFFFFFF != 0)
    if words.size < 20 or unnormalised.mean() < 0.005:
        return False
    # Some writers leave IBM floats unnormalised, so the IEEE reading must be believable too.
    as_ieee = np.abs(words.astype(np.uint32).view(np.float32))
    with np.errstate(invalid="ignore"):
        believable = np.mean((as_ieee > 1e-12) & (as_ieee < 1e16)) > 0.9
    return bool(believable and np.mean(words & 0xFF0000 == 0) < 0.3)


def _with_header_choices(
    source: VolumeFile,
    layout: Layout,
    head: bytes,
    text: str,
    probes: np.ndarray,
    headers: np.ndarray,
    warnings: list[str],
) -> VolumeFile:
    def settled(
        given: tuple[int | None, int | None], detect: Callable[[], tuple[int, int]]
    ) -> tuple[int, int]:
        found = detect() if None in given else (NO_BYTE, NO_BYTE)
        first, second = (f if g is None else g for g, f in zip(given, found, strict=True))
        return first, second

    lines = settled(
        (source.inline_byte, source.crossline_byte),
        lambda: detect_line_bytes(layout, probes, headers),
    )
    if source.inline_byte is None and lines[0] == NO_BYTE:
        warnings.append("No header bytes form a grid of line numbers, so it is read as a 2D line.")
    xy = settled(
        (source.x_byte, source.y_byte), lambda: geometry.detect_xy_bytes(layout, headers, lines)
    )
    in_feet = int.from_bytes(head[3254:3256], layout.byte_order) == 2
    domain = source.domain or geometry.detect_domain(Path(source.path).stem, text)
    step = source.z_step or geometry.detect_step(layout, head, headers)
    if source.z_step is None and domain == "depth" and step <= _FINEST_DEPTH_STEP:
        step = float(round(step * 1000))
        warnings.append(f"Its depth interval, {step:g}, is taken as whole units, not thousandths.")
    return replace(
        source,
        byte_order=layout.byte_order,
        sample_format=layout.sample_format,
        inline_byte=lines[0],
        crossline_byte=lines[1],
        x_byte=xy[0],
        y_byte=xy[1],
        domain=domain,
        length_unit=source.length_unit or ("ft" if in_feet else "m"),
        z_step=step,
    )


def _grid(source: VolumeFile, layout: Layout, index: TraceIndex, warnings: list[str]) -> Grid:
    assert source.z_start is not None and source.z_step and source.domain
    metres = METRES_PER_FOOT if source.length_unit == "ft" else 1.0
    z_scale = metres if source.domain == "depth" else 1.0
    z = Axis(source.z_start * z_scale, source.z_step * z_scale, layout.samples)
    grid = Grid(index.inlines, index.crosslines, z, source.domain)
    is_line = 1 in grid.shape
    traces = spread_traces(layout, _MOST_LINE_POSITIONS if is_line else 400)
    with layout.open() as stream:
        headers = layout.headers(stream, traces)
    points = (
        geometry.coordinates(layout, headers, (source.x_byte or 0, source.y_byte or 0)) * metres
    )
    known = np.isfinite(points[:, 0])
    cells, points = index.cell_of_trace[traces[known]], points[known]
    if cells.size and is_line:
        line_xy = np.full((grid.cell_count, 2), np.nan)
        line_xy[cells] = points
        return dataclasses.replace(grid, line_xy=line_xy)
    affine, misfit = fit_affine(*grid.lines_of(cells), *points.T) if cells.size else (None, 0)
    grid = dataclasses.replace(grid, affine=affine)
    if affine is None:
        warnings.append("It has no usable X and Y, so wells cannot be posted on it.")
    elif misfit > max(np.sqrt(grid.cell_area() or 0), 1.5):
        warnings.append(
            f"X and Y stray up to {misfit:.0f} m from a regular grid: check their bytes."
        )
    return grid
