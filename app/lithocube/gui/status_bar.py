"""The status bar: the sample under the mouse, notices, and the running job."""

import math
import time

from PyQt6.QtCore import QTimer
from PyQt6.QtWidgets import QProgressBar, QSizePolicy, QStatusBar

from lithocube.gui.exports.lane import EXPORT_LANE
from lithocube.gui.state.seismic_feed import SeismicFeed
from lithocube.gui.state.session import Hover, Session
from lithocube.gui.widgets.controls import holder, row, tool_button
from lithocube.gui.widgets.labels import on_one_line, plain_label
from lithocube.rockphysics.attributes import describe
from lithocube.rockphysics.unit_system import LENGTH, VELOCITY
from lithocube.schemes.codes import NO_DATA
from lithocube.schemes.legend import full_legend

_NOTICE_MS = 6000
_TICK_MS = 100
_QUICK_JOB_SECONDS = 0.25  # A job that ends sooner is not shown, so that the bar does not flicker.
_LEAST_PROGRESS_TO_ESTIMATE = 0.02
_FIVE_FIGURES = 1e4
_LONGEST_IN_FULL = 1e9
_GAP = "     "  # Between the parts of the readout.


class StatusBar(QStatusBar):
    def __init__(self, feed: SeismicFeed) -> None:
        super().__init__()
        self._feed = feed
        self._session = feed.session

        self.readout = plain_label()
        # A long readout is cut short rather than widening the window.
        self.readout.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.addWidget(self.readout, stretch=1)

        self.job_text = plain_label()
        self.progress = QProgressBar()
        self.progress.setFixedSize(140, 16)
        tip = "Stop the job. Nothing partial is left behind"
        self.cancel = tool_button("Cancel", self._cancel_job, tip)
        self._job_controls = holder(row(self.job_text, self.progress, self.cancel))
        # The views would jump if the bar grew each time that a job showed.
        self.setMinimumHeight(self._job_controls.sizeHint().height() + 4)
        self.addPermanentWidget(self._job_controls)
        self._job_controls.hide()

        self._timer = QTimer(self)
        self._timer.timeout.connect(self._show_job)
        self._session.jobs.changed.connect(self._show_job)
        self._session.hovered.connect(self._show_hover)
        # The sample is forgotten, with no signal of its own, when a project opens or loads.
        self._session.opened.connect(self._show_hover)
        self._session.loaded.connect(self._show_hover)
        self._session.notice.connect(self._notify)

    def _notify(self, text: str) -> None:
        self.showMessage(on_one_line(self._session.units.reworded(text)), _NOTICE_MS)

    def _cancel_job(self) -> None:
        job = self._session.jobs.shown()
        if job is not None:
            self._session.jobs.cancel(job.lane)
            self._notify(f"{job.label}: cancelled.")

    def _show_job(self) -> None:
        job = self._session.jobs.shown()
        if job is None:
            self._job_controls.hide()
            self._timer.stop()
            return
        elapsed = time.monotonic() - job.started
        self._job_controls.setVisible(elapsed > _QUICK_JOB_SECONDS or job.lane == EXPORT_LANE)
        if not self._timer.isActive():
            self._timer.start(_TICK_MS)
        self.job_text.setText(_with_time_left(job.label, job.progress, elapsed))
        self.progress.setValue(round(job.progress * 100))

    def _show_hover(self) -> None:
        session = self._session
        hover = session.hover
        if hover is None:
            self.readout.clear()
            return
        parts = [
            *_place_in_well(session, hover),
            *_place_in_seismic(self._feed),
            *_attribute_values(session, hover),
            *_class_name(session, hover),
        ]
        self.readout.setText(_GAP.join(parts).replace("\n", " "))


def _with_time_left(label: str, progress: float, elapsed: float) -> str:
    if progress <= _LEAST_PROGRESS_TO_ESTIMATE:
        return label
    seconds_left = round(elapsed * (1 - progress) / progress)
    minutes, seconds = divmod(seconds_left, 60)
    return f"{label}, {minutes}:{seconds:02} left"


# The parts of the readout. Each is empty if it has nothing to say.


def _place_in_well(session: Session, hover: Hover) -> list[str]:
    if hover.sample is None:
        return []
    well, log_row = session.samples.locate(hover.sample)
    depth = session.units.text(well.raw.md[log_row], LENGTH)
    predicted = [name for name, mask in well.logs.predicted.items() if mask[log_row]]
    return [f"{well.name}  {depth} MD", *(f"predicted {name}" for name in predicted)]


def _place_in_seismic(feed: SeismicFeed) -> list[str]:
    position = feed.hovered_position()
    grid = feed.grid
    if position is None or grid is None:
        return []
    inline, crossline, z = position
    if math.isnan(z):  # On the base map.
        level = ""
    elif grid.domain == "time":
        level = f"{z:.0f} ms"
    else:
        level = feed.session.units.text(z, LENGTH)
    return [f"IL {inline:.0f}  XL {crossline:.0f}  {level}"]


def _attribute_values(session: Session, hover: Hover) -> list[str]:
    """What the view under the mouse shows, and then the first crossplot's axes."""
    crossplot = session.view.crossplots[0]
    parts = []
    for name in dict.fromkeys((*hover.names, crossplot.x, crossplot.y)):
        value = hover.value(name)
        if math.isfinite(value):
            parts.append(f"{session.label(name)} {_value_text(session, name, value)}")
    return parts


def _value_text(session: Session, name: str, value: float) -> str:
    """With its unit only where that is the user's choice, since the bar is short of room."""
    unit = describe(name).unit
    if unit in (LENGTH, "ms"):
        return session.units.text(value, unit)
    if unit == VELOCITY:
        return session.units.text(value, unit, ".0f")
    return f"{value:.0f}" if _FIVE_FIGURES <= abs(value) < _LONGEST_IN_FULL else f"{value:.4g}"


def _class_name(session: Session, hover: Hover) -> list[str]:
    if hover.code == NO_DATA:
        return []
    return [item.name for item in full_legend(session.legend) if item.code == hover.code]
