"""The status bar: the sample under the mouse, notices, and the running job."""

import math
import time

from PyQt6.QtCore import QTimer
from PyQt6.QtWidgets import QProgressBar, QSizePolicy, QStatusBar

from lithocube.gui.state.seismic_feed import SeismicFeed
from lithocube.gui.widgets.controls import holder, row, tool_button
from lithocube.gui.widgets.labels import plain_label
from lithocube.rockphysics.units import METRES_PER_FOOT
from lithocube.schemes.codes import NO_DATA
from lithocube.schemes.legend import full_legend

_NOTICE_MS, _TICK_MS, _SHOW_AFTER = 6000, 100, 0.25


class StatusBar(QStatusBar):
    def __init__(self, feed: SeismicFeed) -> None:
        super().__init__()
        self._feed, self._session = feed, feed.session
        self.readout, self.job_text, self.progress = plain_label(), plain_label(), QProgressBar()
        self.readout.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.progress.setFixedSize(140, 16)
        self.cancel = tool_button(
            "Cancel", self._cancel, "Stop the job. Nothing partial is left behind"
        )
        self._job = holder(row(self.job_text, self.progress, self.cancel))
        self.setMinimumHeight(self._job.sizeHint().height() + 4)
        self.addWidget(self.readout, 1)
        self.addPermanentWidget(self._job)
        self._job.hide()
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._tick)
        self._session.jobs.changed.connect(self._tick)
        self._session.hovered.connect(self._show_hover)
        self._session.notice.connect(self._notify)

    def _notify(self, text: str) -> None:
        self.showMessage(" ".join(text.split()), _NOTICE_MS)

    def _cancel(self) -> None:
        if job := self._session.jobs.shown():
            self._session.jobs.cancel(job.lane)
            self._notify(f"{job.label}: cancelled.")

    def _tick(self) -> None:
        job = self._session.jobs.shown()
        elapsed = time.monotonic() - job.started if job else 0.0
        self._job.setVisible(job is not None and (elapsed > _SHOW_AFTER or job.lane == "export"))
        if job is None:
            self._timer.stop()
            return
        if not self._timer.isActive():
            self._timer.start(_TICK_MS)
        left = round(elapsed * (1 - job.progress) / job.progress) if job.progress > 0.02 else None
        self.job_text.setText(
            job.label if left is None else f"{job.label}, {left // 60}:{left % 60:02} left"
        )
        self.progress.setValue(round(job.progress * 100))

    def _show_hover(self) -> None:
        session, hover, parts = self._session, self._session.hover, []
        if hover is None:
            self.readout.clear()
            return

        def depth(metres: float) -> str:
            return f"{metres / METRES_PER_FOOT:.1f} ft" if session.view.feet else f"{metres:.1f} m"

        if hover.sample is not None:
            well, line = session.samples.locate(hover.sample)
            parts.append(f"{well.name}  {depth(well.raw.md[line])} MD")
            parts += [
                f"predicted {name}" for name, mask in well.logs.predicted.items() if mask[line]
            ]
        if (position := self._feed.hovered_position()) and (grid := self._feed.grid):
            inline, crossline, z = position
            level = "" if math.isnan(z) else f"{z:.0f} ms" if grid.domain == "time" else depth(z)
            parts.append(f"IL {inline:.0f}  XL {crossline:.0f}  {level}")
        names = dict.fromkeys((*hover.names, *session.view.crossplots[0].plane[:2]))
        values = ((session.label(name), hover.value(name)) for name in names)
        parts += [f"{label} {value:.4g}" for label, value in values if math.isfinite(value)]
        if hover.code != NO_DATA:
            parts += [item.name for item in full_legend(session.legend) if item.code == hover.code]
        self.readout.setText("     ".join(parts).replace("\n", " "))
