"""Work off the GUI thread. Every method is for the GUI thread; only `work` runs elsewhere."""

import threading
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

from PyQt6.QtCore import QObject

from lithocube.base.errors import CancelledError
from lithocube.base.progress import Monitor
from lithocube.gui.state.signals import signal


@dataclass(eq=False)
class Job:
    lane: object
    work: Callable[[Monitor], Any]
    done: Callable[[Any], object]
    failed: Callable[[Exception], object] | None
    label: str
    progress: float = 0.0
    started: float = field(default_factory=time.monotonic)
    stop: threading.Event = field(default_factory=threading.Event)
    thread: threading.Thread | None = None


class Jobs(QObject):
    """A lane runs one job at a time. A new job cancels the one before, whose answer is dropped.

    If `work` is a generator, `done` gets each value that it yields.
    """

    changed = signal()
    failed = signal(object)
    _answered = signal(object, object)
    _ended = signal(object, object)

    def __init__(self, parent: QObject) -> None:
        QObject.__init__(self, parent)
        self._running: dict[object, Job] = {}
        self._next: dict[object, Job] = {}
        self._closed = False
        self._answered.connect(self._deliver)
        self._ended.connect(self._finish)

    def run(
        self,
        lane: object,
        work: Callable[[Monitor], Any],
        done: Callable[[Any], object] = lambda _: None,
        failed: Callable[[Exception], object] | None = None,
        label: str = "",
    ) -> None:
        """A job with a `label` shows in the status bar, where it can be cancelled."""
        if not self._closed:
            self.cancel(lane)
            self._next[lane] = Job(lane, work, done, failed, label)
            self._start_next(lane)

    def cancel(self, lane: object) -> None:
        self._next.pop(lane, None)
        if lane in self._running:
            self._running[lane].stop.set()

    def busy(self, lane: object = None) -> bool:
        return bool(self._running) if lane is None else lane in self._running

    def shown(self) -> Job | None:
        return next((job for job in self._running.values() if job.label), None)

    def close(self) -> None:
        """Cancel everything, and wait until each job has cleared up after itself."""
        self._closed = True
        for lane in self._running:
            self.cancel(lane)
        for job in self._running.values():
            if job.thread:
                job.thread.join()

    def _start_next(self, lane: object) -> None:
        if lane not in self._running and (job := self._next.pop(lane, None)):
            self._running[lane], job.started = job, time.monotonic()
            job.thread = threading.Thread(target=self._work, args=(job,), name="lithocube-job")
            job.thread.start()
        self.changed.emit()

    def _work(self, job: Job) -> None:
        error = None
        try:
            result = job.work(Monitor(lambda done: setattr(job, "progress", done), job.stop.is_set))
            for answer in result if isinstance(result, Iterator) else [result]:
                self._answered.emit(job, answer)
        except CancelledError:
            pass
        except Exception as caught:
            error = caught
        finally:
            self._ended.emit(job, error)

    def _deliver(self, job: Job, answer: Any) -> None:
        if not job.stop.is_set():
            job.done(answer)

    def _finish(self, job: Job, error: Exception | None) -> None:
        del self._running[job.lane]
        self._start_next(job.lane)
        if error and not job.stop.is_set():
            (job.failed or self.failed.emit)(error)
