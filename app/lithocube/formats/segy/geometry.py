"""A SEG-Y file's vertical axis and map position, from its headers."""

import dataclasses
import re
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import AnyIntegers, Bytes, Floats
from lithocube.base.errors import LithocubeError
from lithocube.formats.findings import Findings
from lithocube.formats.segy.fields import NO_BYTE, BinField, TraceField
from lithocube.formats.segy.layout import BinaryHeader, Layout
from lithocube.formats.segy.lines import LineBytes
from lithocube.survey.grid import Domain, Grid, fit_affine


class XYBytes(NamedTuple):
    """The positions of two 4-byte coordinates in a trace header, or NO_BYTE."""

    x: int
    y: int


class Start(NamedTuple):
    """The z of the first sample, in ms or in the file's unit of depth."""

    z: float
    warning: str = ""


INTERVAL_FACTOR = 1000  # The headers hold microseconds, or thousandths of the unit of depth.
IN_METRES = 1  # As BinField.MeasurementSystem.
IN_FEET = 2

_USUAL_XY_BYTES = (
    XYBytes(TraceField.CDP_X, TraceField.CDP_Y),
    XYBytes(TraceField.SourceX, TraceField.SourceY),
    XYBytes(TraceField.GroupX, TraceField.GroupY),
)
_TIME_SCALARS = (10, 100, 1000, 10000)  # Any other number in that field is no scalar.
_LARGEST_SIGNED_INTERVAL = 32767
_ROUNDING_MISFIT = 1.5  # Metres. Coordinates that were cut to whole metres stray this far.

_TIME_WORDS = re.compile(r"(?<![a-z])(twt|time)(?![a-z])", re.IGNORECASE)
_DEPTH_WORDS = re.compile(r"(?<![a-z])(depth|tvdss|tvd)(?![a-z])", re.IGNORECASE)
_STATES_DEPTH = re.compile(r"depth (min|domain)|domain\W+depth|z unit\W+(m\b|met|f)", re.IGNORECASE)
_OWN_DOMAIN_CARD = re.compile(r"^C[ \d]\d Domain: (time|depth)\. \d+ samples at ", re.MULTILINE)
_WITHIN_CAMEL_CASE = re.compile(r"(?<=[a-z])(?=[A-Z])")


def scaled(values: AnyIntegers, scalar: AnyIntegers) -> Floats:
    """SEG-Y's rule: a positive scalar multiplies, a negative one divides, and zero means one."""
    size = np.maximum(np.abs(scalar.astype(np.float64)), 1)
    return np.where(scalar < 0, values / size, values * size)


def coordinates(layout: Layout, headers: Bytes, pair: XYBytes) -> Floats:
    """[trace, 2] X and Y in the file's unit; NaN where there are none, or both are zero."""
    if NO_BYTE in pair:
        return np.full((len(headers), 2), np.nan)
    scalar = layout.standard_field(headers, TraceField.SourceGroupScalar)
    x = scaled(layout.field(headers, pair.x), scalar)
    y = scaled(layout.field(headers, pair.y), scalar)
    points = np.column_stack([x, y])
    return np.where(points.any(axis=1, keepdims=True), points, np.nan)


def detect_xy_bytes(layout: Layout, headers: Bytes, taken: LineBytes) -> XYBytes:
    """The first usual pair that varies from trace to trace; else the first that is not zero."""
    filled = []
    for pair in _USUAL_XY_BYTES:
        if pair.x == taken.inline and pair.y == taken.crossline:
            continue
        x = layout.field(headers, pair.x)
        y = layout.field(headers, pair.y)
        if np.ptp(x) or np.ptp(y):
            return pair
        if x.any() or y.any():
            filled.append(pair)
    return filled[0] if filled else XYBytes(NO_BYTE, NO_BYTE)


def with_coordinates(grid: Grid, cells: AnyIntegers, points: Floats, findings: Findings) -> Grid:
    """The grid placed on the map, from some of its cells' X and Y in metres (NaN if unknown)."""
    known = np.isfinite(points[:, 0])
    cells = cells[known]
    points = points[known]
    if cells.size and 1 in grid.shape:  # A line may bend, so it keeps each trace's position.
        line_xy = np.full((grid.cell_count, 2), np.nan)
        line_xy[cells] = points
        return dataclasses.replace(grid, line_xy=line_xy)

    fit = None
    if cells.size:
        lines = grid.lines_of(cells)
        fit = fit_affine(lines.inline, lines.crossline, points[:, 0], points[:, 1])
    if fit is None or fit.affine is None:
        findings.warn("It has no usable X and Y, so wells cannot be posted on it.")
        return grid
    grid = dataclasses.replace(grid, affine=fit.affine)
    cell_width = np.sqrt(grid.cell_area() or 0)
    if fit.misfit > max(cell_width, _ROUNDING_MISFIT):
        findings.warn(
            f"X and Y stray up to {fit.misfit:.0f} m from a regular grid: check their bytes."
        )
    return grid


def detect_step(layout: Layout, binary: BinaryHeader, headers: Bytes) -> float:
    """The sample interval, in ms or in the file's unit of depth."""
    in_binary = binary.number(BinField.Interval)
    in_traces = int(layout.standard_field(headers, TraceField.TRACE_SAMPLE_INTERVAL).max())
    usable = {interval for interval in (in_binary, in_traces) if _is_believable(interval)}
    if len(usable) == 1:
        return usable.pop() / INTERVAL_FACTOR
    if usable:
        cause = (
            f"Its two sample intervals disagree: {in_binary / INTERVAL_FACTOR:g} in the binary "
            f"header and {in_traces / INTERVAL_FACTOR:g} in the traces."
        )
    else:
        cause = "Its headers give no valid sample interval."
    raise LithocubeError(cause, "Set its z_step (the sample interval).")


def _is_believable(interval: int) -> bool:
    # Read as signed, the upper half is negative; only round values there are believable.
    if interval > _LARGEST_SIGNED_INTERVAL:
        return interval % INTERVAL_FACTOR == 0
    return interval > 0


def detect_start(layout: Layout, live_trace: int) -> Start:
    """From the trace's recording delay or, if that is zero, its lag time."""
    header = layout.read_headers(np.array([live_trace]))
    scalar = layout.standard_field(header, TraceField.ScalarTraceHeader)
    scalar = np.where(np.isin(np.abs(scalar), _TIME_SCALARS), scalar, 1)
    delay = scaled(layout.standard_field(header, TraceField.DelayRecordingTime), scalar).item()
    if delay:
        return Start(delay)
    lag = scaled(layout.standard_field(header, TraceField.LagTimeA), scalar).item()
    if lag:
        return Start(lag, f"The start, {lag:g}, is taken from byte 105 because byte 109 is zero.")
    return Start(0.0)


def detect_domain(name: str, text: str) -> Domain:
    """The name outranks the text header, where depth cubes often say "time", unless we wrote it."""
    own_card = _OWN_DOMAIN_CARD.search(text)
    if own_card:
        return "depth" if own_card[1] == "depth" else "time"
    words = split_camel_case(name)
    if _TIME_WORDS.search(words):
        return "time"
    if _DEPTH_WORDS.search(words) or _STATES_DEPTH.search(text):
        return "depth"
    return "time"


def split_camel_case(name: str) -> str:
    return _WITHIN_CAMEL_CASE.sub(" ", name)
