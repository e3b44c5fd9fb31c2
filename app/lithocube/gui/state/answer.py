"""A result that is worked out in the background, and is given only to the question it answers."""

from collections.abc import Callable
from typing import Generic, TypeVar

from lithocube.base.errors import LithocubeError
from lithocube.base.progress import Monitor
from lithocube.gui.state.jobs import Jobs

Result = TypeVar("Result")
Question = tuple[object, ...]  # All that the result depends on.


class Answer(Generic[Result]):
    """GUI thread only. `arrived` is called when there is a result or a refusal."""

    def __init__(self, jobs: Jobs, label: str, arrived: Callable[[], None]) -> None:
        self._jobs = jobs
        self._label = label
        self._arrived = arrived
        self._asked: Question | None = None
        self._result: Result | None = None
        self._refusal: LithocubeError | None = None

    def ask(self, question: Question, work: Callable[[Monitor], Result]) -> None:
        """Start the work, unless it was started for this question. The user may have stopped it."""
        if question == self._asked:
            return
        self.forget()
        self._asked = question
        self._jobs.run(self, work, self._take, self._fail, self._label)

    def forget(self) -> None:
        self._jobs.cancel(self)
        self._asked = None
        self._result = None
        self._refusal = None

    def pause(self) -> None:
        """Give up unfinished work, which the next `ask` begins again."""
        if self._jobs.busy(self) and not self._is_settled:
            self.forget()

    def to(self, question: Question) -> Result | None:
        return self._result if question == self._asked else None

    def refusal_of(self, question: Question) -> str:
        """Why there is no answer; empty if there is one, or may yet be."""
        error = self.error_of(question)
        return error.cause if error else ""

    def error_of(self, question: Question) -> LithocubeError | None:
        return self._refusal if question == self._asked else None

    def was_stopped(self, question: Question) -> bool:
        return question == self._asked and not self._is_settled and not self._jobs.busy(self)

    @property
    def _is_settled(self) -> bool:
        return self._result is not None or self._refusal is not None

    def _take(self, result: Result) -> None:
        self._result = result
        self._arrived()

    def _fail(self, error: Exception) -> None:
        if not isinstance(error, LithocubeError):
            self._jobs.failed.emit(error)
            return
        self._refusal = error.with_traceback(None)  # Which would keep the work's arrays alive.
        self._arrived()
