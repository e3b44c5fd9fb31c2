"""The tracks of the tie view: where each lies across the plot, and its lines.

x runs from 0 to 1 across all of them, and y is the seismic's two-way time.
"""

from functools import partial
from typing import NamedTuple

import numpy as np
from PyQt6.QtGui import QColor, QPen

from lithocube.base.arrays import Floats, Mask
from lithocube.base.values import Range
from lithocube.gui.plotting.colors import series_color
from lithocube.gui.plotting.drawing import pen
from lithocube.gui.plotting.items import Line
from lithocube.gui.views.tie.job import Shown
from lithocube.gui.widgets.theme import MUTED, tinted
from lithocube.inversion.reflectivity import reflectivity
from lithocube.inversion.ties.comparison import Comparison
from lithocube.rockphysics.attributes import describe
from lithocube.survey.grid import Axis

SYNTHETIC_COLOR = "#2f8fdd"
_LOG_MARGIN = 0.06  # Of a track's width, at each side.
_POINTS_A_SAMPLE = 4  # Wiggles are drawn smoother than they are sampled.
_TRACE_SPACING = 0.034
_CLIP = 1.25  # Outside the window, a wiggle stops at this many times the largest within it.

# The left and right edge of each track.
_FIRST_LOG = (0.0, 0.14)
_SECOND_LOG = (0.14, 0.26)
_REFLECTIVITY = (0.26, 0.39)


class _Wiggles(NamedTuple):
    """How the right of the plot is shared out."""

    synthetic: Range
    seismic: Range
    residual: Range
    widest_swing: float
    synthetic_copies: tuple[int, ...]  # Where they stand, in trace spacings.


_AMONG_TRACES = _Wiggles((0.39, 0.57), (0.57, 0.88), (0.88, 1.0), 0.048, (-1, 0, 1))
_LONE_TRACE = _Wiggles((0.39, 0.6), (0.6, 0.81), (0.81, 1.0), 0.08, (0,))


class Track(NamedTuple):
    title: str
    left: float
    right: float
    unit: str = ""
    scale: Range | None = None  # The values near its two edges.

    @property
    def middle(self) -> float:
        return (self.left + self.right) / 2

    def across(self, values: Floats) -> Floats:
        assert self.scale is not None
        low, high = self.scale
        share = _LOG_MARGIN + (1 - 2 * _LOG_MARGIN) * (values - low) / (high - low)
        return self.left + (self.right - self.left) * share


class Log(NamedTuple):
    track: Track
    values: Floats  # On the cells of the logs.
    is_measured: bool


class Layout(NamedTuple):
    logs: list[Log]
    reflectivity: Track
    coefficients: Floats  # At the seismic's interval,
    coefficient_times: Floats  # and at these times, which are without the shift.
    synthetic: Track
    seismic: Track
    residual: Track
    wiggles: _Wiggles
    trace_gain: float  # From amplitude to x, for the seismic and the residual.
    synthetic_gain: float  # It is drawn as loud as the trace, however poorly the two match.

    @property
    def tracks(self) -> list[Track]:
        logs = [log.track for log in self.logs]
        return [*logs, self.reflectivity, self.synthetic, self.seismic, self.residual]


def lay_out(shown: Shown) -> Layout:
    record = shown.well.record
    logs = record.logs
    ln_ip, ln_is, ln_density = logs.values
    first_log = _log("ip", np.exp(ln_ip), _FIRST_LOG, logs.has_impedance)
    if logs.has_shear:
        second_log = _log("vp_vs", np.exp(ln_ip - ln_is), _SECOND_LOG, is_measured=True)
    else:
        second_log = _log("rho", np.exp(ln_density), _SECOND_LOG, logs.has_density)

    count = int((logs.z.stop - logs.z.start) / record.z.step) + 1
    coarse = Axis(logs.z.start, record.z.step, count)
    coefficients = reflectivity(logs.sampled(coarse), [shown.angle], shown.survey.vs_vp)[0]
    largest = max(float(np.abs(coefficients).max()), 1e-6)

    wiggles = _AMONG_TRACES if shown.beside else _LONE_TRACE
    trace, synthetic = (rows[shown.stack] for rows in shown.well.comparison.centred())
    trace_gain = wiggles.widest_swing / float(np.abs(trace).max())
    return Layout(
        logs=[first_log, second_log],
        reflectivity=Track("Reflectivity", *_REFLECTIVITY, scale=(-largest, largest)),
        coefficients=coefficients,
        coefficient_times=coarse.values,
        synthetic=Track("Synthetic", *wiggles.synthetic),
        seismic=Track("Seismic", *wiggles.seismic),
        residual=Track("Residual", *wiggles.residual),
        wiggles=wiggles,
        trace_gain=trace_gain,
        synthetic_gain=trace_gain * float(trace.std() / (synthetic.std() or 1.0)),
    )


def _log(name: str, values: Floats, edges: Range, is_measured: bool) -> Log:
    attribute = describe(name)
    low = float(values.min())
    high = max(float(values.max()), low * 1.01)
    unit = attribute.unit if is_measured else "assumed"
    return Log(Track(attribute.label, *edges, unit, (low, high)), values, is_measured)


def well_lines(shown: Shown, layout: Layout, shift: float, ink: QColor) -> list[Line]:
    """The logs and the reflectivity. What is bridged or assumed is grey."""
    logs = shown.well.record.logs
    times = logs.z.values + shift
    lines = []
    for number, log in enumerate(layout.logs):
        x = log.track.across(log.values)
        measured = logs.measured & log.is_measured
        lines.append(Line(_only(x, ~measured), times, pen(MUTED)))
        lines.append(Line(_only(x, measured), times, pen(series_color(number + 1))))

    track = layout.reflectivity
    tips = track.across(layout.coefficients)
    spikes = np.column_stack([np.full(tips.shape, track.middle), tips, np.full(tips.shape, np.nan)])
    spike_times = np.repeat(layout.coefficient_times + shift, 3)
    return [*lines, Line(spikes.ravel(), spike_times, pen(ink))]


def neighbour_lines(shown: Shown, layout: Layout, ink: QColor) -> list[Line]:
    wiggle = partial(_wiggle, shown.well.record.z, _CLIP * layout.wiggles.widest_swing)
    lines = []
    for offset, trace in shown.beside.items():
        middle = layout.seismic.middle + offset * _TRACE_SPACING
        swing = (trace - _level(shown, shown.well.comparison)) * layout.trace_gain
        lines += wiggle(swing, middle, pen(tinted(ink, 0.45)), tinted(ink, 0.16))
    return lines


def comparison_lines(
    shown: Shown, layout: Layout, comparison: Comparison, ink: QColor
) -> list[Line]:
    """The synthetic, the trace at the well with the synthetic over it, and their difference."""
    wiggle = partial(_wiggle, shown.well.record.z, _CLIP * layout.wiggles.widest_swing)
    level = _level(shown, comparison)
    synthetic = comparison.synthetics[shown.stack] * layout.synthetic_gain
    trace = (comparison.traces[shown.stack] - level) * layout.trace_gain
    residual = (comparison.residuals[shown.stack] - level) * layout.trace_gain

    lines = []
    for copy in layout.wiggles.synthetic_copies:
        middle = layout.synthetic.middle + copy * _TRACE_SPACING
        lines += wiggle(synthetic, middle, pen(SYNTHETIC_COLOR), tinted(SYNTHETIC_COLOR, 0.55))
    lines += wiggle(trace, layout.seismic.middle, pen(ink, 1.3), tinted(ink, 0.55))
    lines += wiggle(synthetic, layout.seismic.middle, pen(SYNTHETIC_COLOR, 1.5), None)
    lines += wiggle(residual, layout.residual.middle, pen(ink), tinted(ink, 0.35))
    return lines


def _level(shown: Shown, comparison: Comparison) -> float:
    """What the trace swings about, which is not zero in a file of unsigned bytes."""
    in_window = comparison.traces[shown.stack, comparison.window]
    return float(in_window.mean()) if in_window.size else 0.0


def _wiggle(
    z: Axis, widest: float, swing: Floats, middle: float, stroke: QPen, fill: QColor | None
) -> list[Line]:
    """Peaks go to the right, and are filled."""
    known = np.flatnonzero(np.isfinite(swing))
    if known.size < 2:
        return []
    times, x = _smoothed(swing[known[0] : known[-1] + 1], z.part(slice(known[0], known[-1] + 1)))
    x = np.clip(x, -widest, widest)
    outline = Line(middle + x, times, stroke)
    if fill is None:
        return [outline]
    peaks = np.pad(np.fmax(x, 0), 1)
    no_stroke = pen(tinted(fill, 0))
    return [Line(middle + peaks, np.pad(times, 1, mode="edge"), no_stroke, fill), outline]


def _smoothed(samples: Floats, z: Axis) -> tuple[Floats, Floats]:
    """Band-limited, so that a peak between two samples shows where it is."""
    count = (z.count - 1) * _POINTS_A_SAMPLE + 1
    times = np.linspace(z.start, z.stop, count)
    mirrored = np.nan_to_num(np.append(samples, samples[-2:0:-1]))  # It has no jump at its ends.
    fine = np.fft.irfft(np.fft.rfft(mirrored), mirrored.size * _POINTS_A_SAMPLE)
    is_known = np.isfinite(np.interp(times, z.values, samples))
    return times, _only(fine[:count] * _POINTS_A_SAMPLE, is_known)


def _only(values: Floats, kept: Mask) -> Floats:
    return np.where(kept, values, np.nan)
