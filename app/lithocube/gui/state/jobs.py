"""Work off the GUI thread. Every method is for the GUI thread; only `work` runs elsewhere."""

import threading
import time
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import partial
from typing import TypeVar

from PyQt6.QtCore import QObject, QTimer

from lithocube.base.errors import CancelledError, out_of_memory, within_memory
from lithocube.base.progress import Monitor
from lithocube.gui.state.signals import signal

Result = TypeVar("Result")
Lane = Hashable  # A name such as "export", or the dialog that owns the job.
OnFailure = Callable[[Exception], object]
Check = Callable[[], None]  # It runs on the worker, and raises if the work's data is outdated.


@dataclass(frozen=True)
class _Answer:
    """One result on its way from the worker to the GUI thread, bound to its `done`."""

    deliver: Callable[[], object]


@dataclass(eq=False)
class Job:
    """One piece of work. The worker writes `progress` and `error`, and reads `stop`."""

    lane: Lane
    answers: Callable[[Monitor], Iterator[_Answer]]
    failed: OnFailure | None
    label: str
    progress: float = 0.0  # From 0 to 1.
    started: float = field(default_factory=time.monotonic)
    stop: threading.Event = field(default_factory=threading.Event)
    thread: threading.Thread | None = None
    error: Exception | None = None

    def set_progress(self, fraction: float) -> None:
        self.progress = fraction


class Jobs(QObject):
    """A lane runs one job at a time. A new job cancels the one before, whose answer is dropped."""

    changed = signal()  # A job has started or ended.
    failed = signal(Exception)  # From a job that has no `failed` of its own.

    # Workers emit these, and Qt queues them to the GUI thread.
    _answered = signal(Job, _Answer)
    _ended = signal(Job)

    def __init__(self, parent: QObject) -> None:
        QObject.__init__(self, parent)
        self._running: dict[Lane, Job] = {}
        self._waiting: dict[Lane, Job] = {}
        self._guards: dict[Lane, Callable[[], Check]] = {}
        self._closed = False
        self._answered.connect(self._deliver)
        self._ended.connect(self._finish)

    def guard(self, lane: Lane, make_check: Callable[[], Check]) -> None:
        """Give each job of a lane a check, to pass before its work and before each answer."""
        self._guards[lane] = make_check

    def run(
        self,
        lane: Lane,
        work: Callable[[Monitor], Result],
        done: Callable[[Result], object] | None = None,
        failed: OnFailure | None = None,
        label: str = "",
    ) -> None:
        """Call `work` on a worker, and then `done` or `failed` on the GUI thread.

        `work` must touch neither widgets nor the session. A job with a `label` shows in the
        status bar, where it can be cancelled. A cancelled job calls neither `done` nor `failed`.
        """
        self.stream(lane, lambda monitor: [work(monitor)], done, failed, label)

    def stream(
        self,
        lane: Lane,
        work: Callable[[Monitor], Iterable[Result]],
        done: Callable[[Result], object] | None = None,
        failed: OnFailure | None = None,
        label: str = "",
    ) -> None:
        """As `run`, for work that yields: `done` gets each result as soon as it is made."""
        if self._closed:
            return

        check = self._guards[lane]() if lane in self._guards else lambda: None

        def answers(monitor: Monitor) -> Iterator[_Answer]:
            check()
            for result in work(monitor):
                check()
                if done is not None:
                    yield _Answer(partial(done, result))

        self.cancel(lane)
        self._waiting[lane] = Job(lane, answers, failed, label)
        self._start_waiting(lane)

    def cancel(self, lane: Lane) -> None:
        """Ask the lane's job to stop. The lane stays busy until its worker has noticed."""
        self._waiting.pop(lane, None)
        if lane in self._running:
            self._running[lane].stop.set()

    def busy(self, lane: Lane | None = None) -> bool:
        """Whether a job is running in that lane or, by default, in any."""
        if lane is None:
            return bool(self._running)
        return lane in self._running

    def shown(self) -> Job | None:
        """The job for the status bar: the oldest that has a label."""
        for job in self._running.values():
            if job.label:
                return job
        return None

    def close(self) -> None:
        """Cancel everything, and wait until each job has cleared up after itself."""
        self._closed = True
        for lane in self._running:
            self.cancel(lane)
        for job in self._running.values():
            if job.thread:
                job.thread.join()

    def _start_waiting(self, lane: Lane) -> None:
        if lane in self._waiting and lane not in self._running:
            job = self._waiting.pop(lane)
            self._running[lane] = job
            job.started = time.monotonic()
            self._start(job)
        self.changed.emit()

    def _start(self, job: Job) -> None:
        thread = threading.Thread(target=self._work, args=(job,), name="lithocube-job")
        try:
            thread.start()
        except RuntimeError:  # There is no room for its stack.
            job.error = out_of_memory()
            QTimer.singleShot(0, partial(self._finish, job))
        else:
            job.thread = thread

    def _work(self, job: Job) -> None:
        """The worker thread's whole life."""
        monitor = Monitor(progress=job.set_progress, cancelled=job.stop.is_set)
        try:
            with within_memory():
                for answer in job.answers(monitor):
                    self._answered.emit(job, answer)
        except CancelledError:
            pass
        except Exception as error:
            job.error = error
        finally:
            self._ended.emit(job)

    def _deliver(self, job: Job, answer: _Answer) -> None:
        if not job.stop.is_set():
            answer.deliver()

    def _finish(self, job: Job) -> None:
        del self._running[job.lane]
        self._start_waiting(job.lane)
        error = job.error
        job.error = None  # Its traceback refers to the job, and would keep the work's arrays alive.
        if error is not None and not job.stop.is_set():
            report = job.failed or self.failed.emit
            report(error)
