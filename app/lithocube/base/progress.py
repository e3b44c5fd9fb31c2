"""Progress and cancellation for long work."""

from collections.abc import Callable
from dataclasses import dataclass

from lithocube.base.errors import CancelledError


@dataclass(frozen=True)
class Monitor:
    """Both callbacks are called on the thread that does the work."""

    progress: Callable[[float], object] | None = None
    cancelled: Callable[[], bool] | None = None

    def check(self) -> None:
        if self.cancelled and self.cancelled():
            raise CancelledError

    def step(self, fraction: float) -> None:
        self.check()
        if self.progress:
            self.progress(fraction)

    def part(self, start: float, stop: float) -> "Monitor":
        """A monitor whose 0 to 1 covers only `start` to `stop` of this one."""
        return Monitor(lambda done: self.step(start + done * (stop - start)), self.cancelled)


SILENT = Monitor()
