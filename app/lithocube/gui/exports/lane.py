"""Long exports run one at a time, so that starting one never cancels another."""

from collections.abc import Callable
from typing import TypeVar

from lithocube.base.errors import require
from lithocube.base.progress import Monitor
from lithocube.gui.state.session import Session
from lithocube.workflows.loading.inputs import Inputs

Result = TypeVar("Result")

EXPORT_LANE = "export"


def is_exporting(session: Session) -> bool:
    return session.jobs.busy(EXPORT_LANE)


def inputs_to_export(session: Session) -> Inputs:
    """Raises before the user has filled in a dialog, if no export could start."""
    _require_idle(session)
    return session.current_inputs()


def start_export(
    session: Session,
    label: str,
    work: Callable[[Monitor], Result],
    done: Callable[[Result], object],
) -> None:
    """Call `work` on a worker, and then `done` on the GUI thread."""
    _require_idle(session)
    session.jobs.run(EXPORT_LANE, work, done, label=label)


def _require_idle(session: Session) -> None:
    require(
        not is_exporting(session), "An export is already running.", "Wait for it, or cancel it."
    )
