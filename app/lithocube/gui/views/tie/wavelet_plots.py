"""The wavelets, and the spectrum of the one on show beside the seismic's."""

import numpy as np
from PyQt6.QtCore import QRectF
from PyQt6.QtGui import QPainter

from lithocube.base.arrays import Floats
from lithocube.gui.plotting.canvas import Canvas
from lithocube.gui.plotting.drawing import RIGHT, draw_text, pen
from lithocube.gui.plotting.items import Curves, Line
from lithocube.gui.views.tie.feed import TieFeed
from lithocube.gui.views.tie.job import Shown
from lithocube.gui.views.tie.plot import NOTHING_TIED
from lithocube.gui.views.tie.tracks import SYNTHETIC_COLOR
from lithocube.gui.widgets.theme import tinted
from lithocube.inversion.spectra import nyquist, power_spectrum
from lithocube.inversion.wavelets import USUAL_LENGTH
from lithocube.project.view import Window

_POINT_COUNT = 301
_VISIBLE = 0.005  # Of the peak. The axes leave out the ends, where there is less.
_VISIBLE_IN_SPECTRUM = 0.03
_HEADROOM = 1.1


class FixedPlot(Canvas):
    """A small plot that always shows all that it has."""

    def __init__(self, feed: TieFeed) -> None:
        super().__init__()
        self._feed = feed
        self.box.setMouseEnabled(x=False, y=False)
        feed.changed.connect(self._follow)

    def _follow(self) -> None:
        shown = self._feed.shown
        if shown is not None and self.memo.changed("limits", shown):
            self.set_limits(self.limits_for(shown))
        self.redraw()

    def limits_for(self, shown: Shown) -> Window:
        raise NotImplementedError

    def empty_hint(self) -> str:
        return "" if self._feed.shown else NOTHING_TIED


class WaveletPlot(FixedPlot):
    """Each with a peak of 1. Those of the other stacks are faint."""

    def __init__(self, feed: TieFeed) -> None:
        super().__init__(feed)
        self.set_titles("Time (ms)", "Wavelet")
        self._curves = self.add(Curves())

    def limits_for(self, shown: Shown) -> Window:
        wavelet = shown.survey.wavelets[shown.stack]
        loud = np.abs(wavelet.samples) >= _VISIBLE * wavelet.peak
        reach = float(np.abs(wavelet.times[loud]).max()) + wavelet.step
        return (-reach, reach), (-_HEADROOM, _HEADROOM)

    def update_items(self) -> None:
        shown = self._feed.shown
        if shown is None or not self.memo.changed("lines", shown, self.ink):
            return
        (first, last), _ = self.limits_for(shown)
        times = np.linspace(first, last, _POINT_COUNT)
        curves = [_to_peak(wavelet.at(times)) for wavelet in shown.survey.wavelets]
        axes = Line(
            np.array([first, last, np.nan, 0, 0]),
            np.array([0, 0, np.nan, -_HEADROOM, _HEADROOM]),
            pen(self.faint_ink),
        )
        others = [Line(times, curve, pen(tinted(self.ink, 0.4))) for curve in curves]
        own = Line(times, curves[shown.stack], pen(SYNTHETIC_COLOR, 2))
        self._curves.set_lines([axes, *others, own])


class SpectrumPlot(FixedPlot):
    """Amplitude spectra, each with a peak of 1."""

    def __init__(self, feed: TieFeed) -> None:
        super().__init__(feed)
        self.set_titles("Frequency (Hz)", "Amplitude")
        self._curves = self.add(Curves())

    def limits_for(self, shown: Shown) -> Window:
        frequencies, of_wavelet, of_trace = _spectra(shown)
        loud = np.maximum(of_wavelet, of_trace) >= _VISIBLE_IN_SPECTRUM
        # The key stands to the right of the curves' peaks, and above their tails.
        return (0.0, float(frequencies[loud].max()) * _HEADROOM), (0.0, _HEADROOM)

    def update_items(self) -> None:
        shown = self._feed.shown
        if shown is not None and self.memo.changed("lines", shown, self.ink):
            frequencies, of_wavelet, of_trace = _spectra(shown)
            seismic = Line(frequencies, of_trace, pen(self.ink))
            self._curves.set_lines(
                [seismic, Line(frequencies, of_wavelet, pen(SYNTHETIC_COLOR, 2))]
            )

    def paint_plot(self, painter: QPainter) -> None:
        height = painter.fontMetrics().height()
        box = QRectF(self.area.left(), self.area.top() + 1, self.area.width() - 4, height)
        draw_text(painter, box, "wavelet", SYNTHETIC_COLOR, RIGHT)
        draw_text(painter, box.translated(0, height), "seismic", self.ink, RIGHT)


def _spectra(shown: Shown) -> tuple[Floats, Floats, Floats]:
    """Frequencies, and the amplitude at each of the wavelet and of the trace in the window."""
    step = shown.well.record.z.step
    frequencies = np.linspace(0, nyquist(step), _POINT_COUNT)
    comparison = shown.well.comparison
    trace = np.where(comparison.window, comparison.traces[shown.stack], np.nan)
    of_trace = np.sqrt(power_spectrum([trace], step, USUAL_LENGTH, frequencies))
    of_wavelet = np.abs(shown.survey.wavelets[shown.stack].spectrum(frequencies, step))
    return frequencies, _to_peak(of_wavelet), _to_peak(of_trace)


def _to_peak(values: Floats) -> Floats:
    return values / (float(np.abs(values).max()) or 1.0)
