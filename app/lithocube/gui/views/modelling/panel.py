"""The modelling view with its controls, and the advice beneath it."""

from collections.abc import Callable
from functools import partial

from PyQt6.QtCore import QEvent, Qt
from PyQt6.QtGui import QResizeEvent, QShowEvent
from PyQt6.QtWidgets import QMenu, QSplitter, QToolButton, QWidget

from lithocube.gui.dialogs.conditioning import edit_conditioning
from lithocube.gui.dialogs.placement import edit_placement
from lithocube.gui.plotting.canvas import Canvas
from lithocube.gui.plotting.drawing import CENTRE, LEFT
from lithocube.gui.state.memo import Memo
from lithocube.gui.state.session import Session
from lithocube.gui.views.modelling.amplitude_plot import AmplitudePlot
from lithocube.gui.views.modelling.gather_plot import GatherPlot
from lithocube.gui.views.modelling.shown import ShownModel
from lithocube.gui.widgets.actions import Action, add_action, submenu
from lithocube.gui.widgets.controls import (
    Chooser,
    column,
    holder,
    menu_button,
    row,
    tool_button,
    under_bar,
)
from lithocube.gui.widgets.labels import plain_label
from lithocube.gui.widgets.theme import warning_color
from lithocube.project.view import WIDEST_ANGLE
from lithocube.rockphysics.rocks import FLUIDS
from lithocube.workflows.modelling.advice import Advice, Step

_RICKER_CHOICES_HZ = (10.0, 15.0, 20.0, 25.0, 30.0, 35.0, 40.0, 50.0, 60.0, 80.0)
_ANGLE_CHOICES = (30, 40, 50, WIDEST_ANGLE)
_SIDE_BY_SIDE_SHAPE = 1.25  # Width over height, from which the plots stand side by side.
_GATHER_SHARE = 0.66
_NARROWEST_CHOOSER = 56  # Pixels.


class ModellingPanel(QWidget):
    """It models the well of the log view, and only while it is visible."""

    def __init__(self, session: Session, show_tie: Action) -> None:
        super().__init__()
        self._session = session
        self._memo = Memo()
        self.shown = ShownModel(session, self)
        self.gathers = GatherPlot(self.shown)
        self.amplitudes = AmplitudePlot(self.shown)
        self._plots = QSplitter()
        self._plots.setChildrenCollapsible(False)
        self._plots.addWidget(self.gathers)
        self._plots.addWidget(self.amplitudes)

        self.well: Chooser[str] = Chooser("The well that is modelled", 8)
        self.well.chosen.connect(self._show_well)
        self.wavelet: Chooser[float | None] = Chooser("The wavelet of the gathers", 12)
        self.wavelet.chosen.connect(lambda hz: session.set_part("modelling", ricker_hz=hz))
        for chooser in (self.well, self.wavelet):
            chooser.setMinimumWidth(_NARROWEST_CHOOSER)
        self.options = menu_button("Options", self._fill_options, "Fluids, and the widest angle")
        bar = row("well", self.well, "wavelet", self.wavelet, self.options, None)

        self.warnings = plain_label(wrap=True)
        self.notes = plain_label(wrap=True)
        self.steps = self._step_buttons(show_tie)
        self._buttons = row(None, *self.steps.values(), None)
        advice = column(None, self.warnings, self.notes, self._buttons, None, margin=4)
        self._advice = holder(advice)
        self._layout = under_bar(bar, self._plots)
        self._layout.addWidget(self._advice)
        self.setLayout(self._layout)

        session.changed.connect(self._follow)
        self.shown.changed.connect(self._show)

    def _step_buttons(self, show_tie: Action) -> dict[Step, QToolButton]:
        def dialog(open_dialog: Callable[[QWidget, Session, None, str], None], tab: str) -> Action:
            return partial(open_dialog, self, self._session, None, tab)

        def tie_this_well() -> None:
            self._session.set_part("tie", well=self.well.value())
            show_tie()

        predict = dialog(edit_conditioning, "Predict")
        sonic_time = dialog(edit_placement, "Time from sonic")
        fluids = dialog(edit_conditioning, "Fluids")
        return {
            Step.TIME: tool_button("Time from sonic…", sonic_time, "For want of checkshots"),
            Step.SHEAR: tool_button("Predict shear…", predict, "Where it is not logged"),
            Step.DENSITY: tool_button("Predict density…", predict, "Where it is not logged"),
            Step.FLUIDS: tool_button("Substitute fluids…", fluids, "By Gassmann's equation"),
            Step.TIE: tool_button("Tie wells", tie_this_well, "Open the view of the well tie"),
        }

    def views(self) -> dict[str, Canvas]:
        """For pictures and reports. A hidden view has not followed the project, so it has none."""
        if not self.isVisible() or self.shown.hint():
            return {}
        return {"Modelled gathers": self.gathers, "Amplitude against angle": self.amplitudes}

    def showEvent(self, event: QShowEvent | None) -> None:
        self._follow()

    def changeEvent(self, event: QEvent | None) -> None:
        if event and event.type() == QEvent.Type.PaletteChange:
            self._show()  # Warnings have a colour for each theme.

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        is_wide = self.width() >= _SIDE_BY_SIDE_SHAPE * self.height()
        if self._memo.changed("shape", is_wide):
            direction = Qt.Orientation.Horizontal if is_wide else Qt.Orientation.Vertical
            self._plots.setOrientation(direction)
            whole = self.width() if is_wide else self.height()
            for_gathers = round(whole * _GATHER_SHARE)
            self._plots.setSizes([for_gathers, whole - for_gathers])

    def _follow(self) -> None:
        if self.isVisible():
            self.shown.refresh()
        self._show()

    def _show(self) -> None:
        session = self._session
        model = self.shown.model
        is_new = self._memo.changed(
            "shown", model, session.inputs, session.view.modelling, warning_color()
        )
        if not is_new:
            return
        self.well.offer((well.name, well.name) for well in session.inputs.wells)
        self.well.set_value(session.well.name if session.well else None)
        self._show_wavelets()
        self._show_advice(model.advice if model else ())
        self.gathers.follow()
        self.amplitudes.follow()

    def _show_wavelets(self) -> None:
        """The first choice is the tie's wavelet, or the Ricker wavelet that stands in for it."""
        model = self.shown.model
        chosen = self._session.view.modelling.ricker_hz
        tie = self._session.project.tie
        stands_in = model.ricker_hz if model and model.gathers and not chosen else not tie.wavelets
        first = f"no tie: Ricker {tie.ricker_hz:g} Hz" if stands_in else "from the tie"
        frequencies = sorted({*_RICKER_CHOICES_HZ, chosen or _RICKER_CHOICES_HZ[0]})
        self.wavelet.offer([(None, first), *((hz, f"Ricker {hz:g} Hz") for hz in frequencies)])
        self.wavelet.set_value(chosen)

    def _show_advice(self, advice: tuple[Advice, ...]) -> None:
        """Beneath the plots or, if there is nothing to plot, in the middle of their place."""
        hint = self.shown.hint()
        written = (Advice(hint, is_warning=False),) if hint else advice
        self._plots.setVisible(not hint)
        self._layout.setStretchFactor(self._advice, 1 if hint else 0)
        self._buttons.setStretch(0, 1 if hint else 0)
        self.notes.setAlignment(CENTRE if hint else LEFT)
        self.warnings.setText(" ".join(each.words for each in written if each.is_warning))
        self.warnings.setStyleSheet(f"color: {warning_color()}")
        self.notes.setText(" ".join(each.words for each in written if not each.is_warning))
        for label in (self.warnings, self.notes):
            label.setVisible(bool(label.text()))
        offered = {each.step for each in advice}
        for step, button in self.steps.items():
            button.setVisible(step in offered)
        self._advice.setVisible(bool(written))

    def _show_well(self, name: str) -> None:
        self._session.set_part("logs", well=name, depths=None, interval=None)

    def _fill_options(self, menu: QMenu) -> None:
        view = self._session.view.modelling
        modelled = self.shown.model.gathers if self.shown.model else {}
        for fluid in FLUIDS:
            is_shown = fluid in modelled and fluid not in view.hidden_fluids
            item = add_action(menu, f"With {fluid}", partial(self._toggle, fluid), checked=is_shown)
            item.setEnabled(fluid in modelled)
        add_action(menu, "Substitute fluids…", self.steps[Step.FLUIDS].click)
        menu.addSeparator()
        angles = submenu(menu, "Widest angle")
        for angle in _ANGLE_CHOICES:
            choose = partial(self._session.set_part, "modelling", widest_angle=angle)
            add_action(angles, f"{angle}°", choose, checked=angle == view.widest_angle)

    def _toggle(self, fluid: str) -> None:
        hidden = set(self._session.view.modelling.hidden_fluids) ^ {fluid}
        self._session.set_part("modelling", hidden_fluids=tuple(sorted(hidden)))
