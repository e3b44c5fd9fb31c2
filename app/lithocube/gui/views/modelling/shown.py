"""The model on show, which both plots draw, and the colours and names of its cases."""

from functools import partial

from PyQt6.QtCore import QObject
from PyQt6.QtGui import QColor

from lithocube.base.errors import LithocubeError
from lithocube.base.values import Range
from lithocube.gui.plotting.axes import Axes
from lithocube.gui.plotting.colors import FLUID_COLORS
from lithocube.gui.state.memo import Memo
from lithocube.gui.state.session import Session
from lithocube.gui.state.signals import signal
from lithocube.inversion.gathers import Gather
from lithocube.workflows.modelling.advice import Advice
from lithocube.workflows.modelling.stacks import StacksAtWell
from lithocube.workflows.modelling.well_model import (
    AS_LOGGED,
    WellModel,
    model_well,
    strongest_time,
)

STACKS = "stacks"  # Drawn like a case.
_STACK_COLOR = "#e08a00"
_LANE = "modelling"
_LIGHTER_ON_DARK = 135  # Percent.


def case_title(case: str) -> str:
    return case.capitalize()


def case_color(plot: Axes, case: str) -> QColor:
    colors: dict[str, str] = {STACKS: _STACK_COLOR}
    colors.update(FLUID_COLORS.items())
    if case not in colors:
        return plot.ink
    color = QColor(colors[case])
    return color.lighter(_LIGHTER_ON_DARK) if plot.is_dark else color


class ShownModel(QObject):
    """Models the log view's well on a worker, whenever `refresh` finds that it is outdated."""

    changed = signal()  # The model has. Its choices are in the session's view.

    def __init__(self, session: Session, parent: QObject) -> None:
        QObject.__init__(self, parent)
        self.session = session
        self.model: WellModel | None = None
        self._memo = Memo()

    def refresh(self) -> None:
        session = self.session
        well = session.well
        tie = session.project.tie
        ricker_hz = session.view.modelling.ricker_hz
        # A new tie must not meet the wells' old shifts, which are still being loaded.
        if not session.up_to_date and well is not None:
            return
        if not self._memo.changed("model", session.inputs, well, tie, ricker_hz):
            return
        if well is None or (self.model and self.model.name != well.name):
            session.jobs.cancel(_LANE)
            self._take(None)
        if well is not None:
            work = partial(model_well, session.inputs, well, tie, ricker_hz)
            session.jobs.run(_LANE, work, self._take, partial(self._fail, well.name))

    def _take(self, model: WellModel | None) -> None:
        self.model = model
        self.changed.emit()

    def _fail(self, name: str, error: Exception) -> None:
        self._take(WellModel(name, {}, (Advice(str(error)),)))
        if not isinstance(error, LithocubeError):  # A bug, which must also be logged.
            self.session.failed.emit(error)

    def hint(self) -> str:
        """Why there is nothing to draw; empty if there is something."""
        if self.model is None:
            return "Modelling…" if self.session.well else "Add a well to model its gather here."
        if not self.model.gathers:
            return " ".join(advice.words for advice in self.model.advice)
        return ""

    @property
    def gathers(self) -> dict[str, Gather]:
        """The cases that are not hidden. The logs never are."""
        hidden = set(self.session.view.modelling.hidden_fluids) - {AS_LOGGED}
        gathers = self.model.gathers if self.model else {}
        return {case: gather for case, gather in gathers.items() if case not in hidden}

    @property
    def stacks(self) -> StacksAtWell | None:
        return self.model.stacks if self.model else None

    @property
    def widest_angle(self) -> float:
        """The chosen one, or more if a stack would be left out."""
        of_stacks = self.stacks.angles if self.stacks else ()
        return max((self.session.view.modelling.widest_angle, *of_stacks))

    @property
    def extent(self) -> Range:
        """The first and last modelled times. There must be a gather."""
        z = self.gathers[AS_LOGGED].z
        return z.start, z.stop

    @property
    def time(self) -> float:
        """The picked time or, if this well has none there, one that is worth a look."""
        model = self.model
        assert model is not None
        picked = self.session.view.modelling.time
        top, base = self.extent
        if picked is not None and top <= picked <= base:
            return picked
        return self._memo.get("strongest", (model.gathers,), partial(strongest_time, model))

    def pick(self, time: float) -> None:
        """To a tenth of a ms, within the model."""
        top, base = self.extent
        self.session.set_part("modelling", time=min(max(round(time, 1), top), base))
