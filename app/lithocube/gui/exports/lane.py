"""Long exports run one at a time, so that starting one never cancels another."""

from collections.abc import Callable

from lithocube.base.errors import require
from lithocube.base.progress import Monitor
from lithocube.gui.state.session import Session
from lithocube.workflows.loading.inputs import Inputs


def _require_idle(session: Session) -> None:
    require(
        not session.jobs.busy("export"),
        "An export is already running.",
        "Wait for it, or cancel it.",
    )


def inputs_to_export(session: Session) -> Inputs:
    """Raises before the user has filled in a dialog, if no export could start."""
    _require_idle(session)
    return session.current_inputs()


def start_export(
    session: Session, label: str, work: Callable[[Monitor], object], done: Callable[..., object]
) -> None:
    _require_idle(session)
    session.jobs.run("export", work, done, label=label)
