"""What the plots of the tie view share, and the edits that they make. GUI thread only."""

from functools import partial

from PyQt6.QtCore import QObject

from lithocube.base.errors import LithocubeError
from lithocube.base.progress import Monitor
from lithocube.base.values import replace
from lithocube.gui.state.memo import Memo
from lithocube.gui.state.session import Change, Session
from lithocube.gui.state.signals import signal
from lithocube.gui.views.tie.job import Outcome, Shown, work_out
from lithocube.inversion.ties.comparison import Comparison
from lithocube.inversion.ties.record import WellRecord
from lithocube.project.edits import mark_blind
from lithocube.project.model import Project
from lithocube.project.tie import Tie
from lithocube.workflows.loading.inputs import input_settings
from lithocube.workflows.ties.by_hand import (
    records_depend_on,
    refitted,
    shift_of,
    with_own_shift,
    with_project_shifts,
    with_shift,
)
from lithocube.workflows.ties.records import blind_wells
from lithocube.workflows.ties.results import SurveyTie
from lithocube.workflows.ties.tying import tie_wells, with_tie

_VIEW_LANE = "tie view"
_SEARCH_LANE = "tie search"


class TieFeed(QObject):
    """It works only while it is awake, which is while the view can be seen."""

    changed = signal()

    def __init__(self, session: Session, parent: QObject) -> None:
        QObject.__init__(self, parent)
        self.session = session
        self.outcome: Outcome | None = None
        self.dragged_shift: float | None = None
        self._awake = False
        self._memo = Memo()
        session.changed.connect(self._follow)
        session.opened.connect(self._forget)

    @property
    def shown(self) -> Shown | None:
        return self.outcome.shown if self.outcome else None

    @property
    def well_name(self) -> str | None:
        return self.outcome.well_name if self.outcome else None

    @property
    def shift(self) -> float:
        """That of the well on show. It is ahead of `shown` during a drag, and just after one."""
        if self.dragged_shift is not None:
            return self.dragged_shift
        return shift_of(self.session.project, self.well_name or "")

    def comparison(self, shown: Shown) -> Comparison:
        shift = self.shift
        return self._memo.get("comparison", (shown, shift), lambda: shown.well.at_shift(shift))

    def wake(self) -> None:
        self._awake = True
        self._follow()

    def sleep(self) -> None:
        self._awake = False

    def _forget(self) -> None:
        self.session.jobs.cancel(_SEARCH_LANE)
        self._drop_outcome()
        self._follow()

    def _drop_outcome(self) -> None:
        self.session.jobs.cancel(_VIEW_LANE)
        self._memo.forget("asked")
        self.outcome = None
        self.dragged_shift = None
        self.changed.emit()

    def _follow(self) -> None:
        session = self.session
        if not (self._awake or self.outcome):
            return
        depends_on = (session.inputs, session.project.tie, session.view.tie)
        if session.up_to_date and self._memo.changed("asked", *depends_on):
            if not self._awake:  # A report must not find an old tie here.
                self._drop_outcome()
                return
            work = partial(work_out, session.inputs, session.snapshot(), self.outcome)
            session.jobs.run(_VIEW_LANE, work, self._take)
        self.changed.emit()

    def _take(self, outcome: Outcome) -> None:
        self.outcome = outcome
        self.changed.emit()

    # Edits. Each is one step of undo.

    def drag_to(self, shift: float | None) -> None:
        """None ends the drag, and changes nothing."""
        if shift != self.dragged_shift:
            self.dragged_shift = shift
            self.changed.emit()

    def set_shift(self, shift: float, phase: float | None = None) -> None:
        """Of the well on show and, if it is given, the phase of the survey."""
        name = self.well_name
        project = self.session.committed
        if name is not None and shift != shift_of(project, name):
            project = with_shift(project, name, shift)
        if phase is not None:
            project = replace(project, tie=replace(project.tie, phase=phase))
        if project != self.session.committed:
            label = f"Shift {name}" if phase is None else "Change shift and phase"
            self.session.edit(label, lambda _: refitted(project, self._records()))
        self.drag_to(None)

    def set_phase(self, phase: float) -> None:
        def change(project: Project) -> Project:
            return refitted(
                replace(project, tie=replace(project.tie, phase=phase)), self._records()
            )

        if phase != self.session.committed.tie.phase:
            self.session.edit("Change phase", change)

    def set_settings(self, label: str, tie: Tie) -> None:
        self._change(label, lambda project: replace(project, tie=tie))

    def set_blind(self, blind: bool) -> None:
        names = [self.well_name or ""]
        self._change("Change blind wells", lambda project: mark_blind(project, names, blind))

    def _change(self, label: str, change: Change) -> None:
        """Saved wavelets follow the change. It does not make a tie of a project that has none."""

        def with_wavelets(project: Project) -> Project:
            changed = change(project)
            is_refitted = project.tie.wavelets and changed != project
            return refitted(changed, self._records()) if is_refitted else changed

        self.session.edit(label, with_wavelets)

    def _records(self) -> tuple[WellRecord, ...]:
        return self.outcome.records.wells if self.outcome and self.outcome.records else ()

    def _current_outcome(self) -> Outcome:
        """A search need not wait for the load after a typed shift, but must for any other."""
        outcome = self.outcome
        wanted = records_depend_on(self.session.committed)
        if outcome is None or records_depend_on(outcome.inputs.project) != wanted:
            raise LithocubeError("The data is still loading.", "Wait for it.")
        return outcome

    def find_own_shift(self) -> None:
        """For the well on show alone."""
        name = self._current_outcome().well_name
        records = self._records()
        if name is not None:
            self.session.edit(
                f"Find the shift of {name}",
                lambda project: refitted(with_own_shift(project, records, name), records),
            )

    def search(self) -> None:
        """The phase, and every well's shift."""
        session = self.session
        inputs = self._current_outcome().inputs
        before = session.committed
        records = with_project_shifts(self._records(), before)

        def work(monitor: Monitor) -> SurveyTie:
            inputs.check_unchanged()
            return tie_wells(records, before.tie, blind_wells(before), monitor)

        def save(project: Project, survey: SurveyTie) -> Project:
            if (input_settings(project), project.tie) != (input_settings(before), before.tie):
                raise LithocubeError("The project changed during the search.", "Search again.")
            return with_tie(project, survey)

        def take(survey: SurveyTie) -> None:
            session.edit("Tie wells", partial(save, survey=survey))

        session.jobs.run(_SEARCH_LANE, work, take, label="Tying the wells")
