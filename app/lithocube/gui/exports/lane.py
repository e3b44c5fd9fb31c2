"""Long exports run one at a time, so that starting one never cancels another."""

from collections.abc import Callable
from functools import partial
from typing import TypeVar

from lithocube.base.errors import LithocubeError, require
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
    *,
    opens_its_inputs: bool = False,
) -> None:
    """Call `work` on a worker, and then `done` on the GUI thread.

    Unless it `opens_its_inputs`, the work is on what `inputs_to_export` last gave.
    """
    _require_idle(session)
    if not opens_its_inputs:
        work = partial(_on_unchanged, session.inputs_in_use, work)
    session.jobs.run(EXPORT_LANE, work, done, label=label)


def continue_export(
    session: Session,
    label: str,
    inputs: Inputs,
    work: Callable[[Monitor], Result],
    done: Callable[[Result], object],
) -> None:
    """A second stage, from the `done` of the first, which still holds the lane."""
    session.jobs.run(EXPORT_LANE, partial(_on_unchanged, inputs, work), done, label=label)


def _on_unchanged(inputs: Inputs, work: Callable[[Monitor], Result], monitor: Monitor) -> Result:
    inputs.check_unchanged()
    result = work(monitor)
    try:
        inputs.check_unchanged()
    except LithocubeError as error:
        cause = f"{error.cause} What has just been written is from its earlier version."
        raise LithocubeError(cause, error.remedy, error.path) from None
    return result


def _require_idle(session: Session) -> None:
    require(
        not is_exporting(session), "An export is already running.", "Wait for it, or cancel it."
    )
