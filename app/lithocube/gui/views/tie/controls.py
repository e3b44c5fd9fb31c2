"""The two rows of controls above the tie's plots."""

from collections.abc import Callable
from functools import partial

from PyQt6.QtWidgets import QCheckBox, QWidget

from lithocube.base.errors import LithocubeError, require
from lithocube.base.values import replace
from lithocube.gui.state.memo import Memo
from lithocube.gui.views.tie.feed import TieFeed
from lithocube.gui.views.tie.wavelet_files import fill_wavelet_menu
from lithocube.gui.widgets.actions import button, guarded
from lithocube.gui.widgets.controls import Chooser, column, holder, menu_button, row
from lithocube.gui.widgets.field_editors import LineEditor, PairEditor
from lithocube.gui.widgets.forms import Field
from lithocube.gui.widgets.labels import plain_label
from lithocube.project.tie import Tie, WaveletKind
from lithocube.workflows.ties.records import blind_wells
from lithocube.workflows.ties.stacks import stack_angles
from lithocube.workflows.ties.verdicts import stack_title

_DIGITS = 6
_NUMBER_WIDTH = 56  # Pixels.
_FURTHEST_SHIFT = 10_000.0  # ms
_SHIFT = Field("shift", "Shift", tip="The well's whole time shift. Positive moves it down.")
_PHASE = Field("phase", "Phase", tip="Of the whole survey. Near 180°, the polarity is reversed.")
_LENGTH = Field("wavelet_length", "Length", tip="The length of the wavelet")
_PEAK = Field("ricker_hz", "Peak", tip="The frequency at the peak of its spectrum")
_MAX_SHIFT = Field("max_shift", "Largest shift", tip="How far a search moves a well, each way")
_WINDOW = Field("window", "The window", tuple, "The two-way times that are compared", blank="all")


class TieControls(QWidget):
    def __init__(self, feed: TieFeed) -> None:
        super().__init__()
        self._feed = feed
        self._memo = Memo()
        self.setLayout(column(self._tie_row(), self._settings_row()))
        feed.changed.connect(self._follow)

    def _tie_row(self) -> QWidget:
        feed = self._feed
        self.well: Chooser[str] = Chooser("The well on show, and each well's correlation", 12)
        self.well.chosen.connect(lambda name: feed.session.set_part("tie", well=name))
        self.stack: Chooser[float] = Chooser("The stack on show", 8)
        self.stack.chosen.connect(lambda angle: feed.session.set_part("tie", angle=angle))
        self.blind = _tick("blind", "A blind well has no part in the wavelets or the phase")
        self.blind.clicked.connect(feed.set_blind)
        self.shift = self._number(_SHIFT, self._set_shift)
        self.phase = self._number(_PHASE, self._set_phase)
        self.hold = _tick("hold", "A search keeps this phase, and finds only the shifts")
        self.hold.clicked.connect(lambda held: self._set("Hold the phase", hold_phase=held))
        self.search = button("", feed.search, "For all wells together, since they share one phase")
        self.find_own = button(
            "Find this shift", feed.find_own_shift, "For this well alone, at the present phase"
        )
        return holder(
            row(
                *("well", (self.well, 1), self.blind, self.stack, None),
                *("shift (ms)", self.shift.control, "phase (°)", self.phase.control, self.hold),
                *(self.search, self.find_own),
            )
        )

    def _settings_row(self) -> QWidget:
        self.wavelet: Chooser[WaveletKind] = Chooser("How the wavelet's shape is made", 12)
        self.wavelet.chosen.connect(lambda kind: self._set("Change the wavelet", wavelet=kind))
        self.length = self._number(_LENGTH, self._setter(_LENGTH, "Change the wavelet"))
        self.peak = self._number(_PEAK, self._setter(_PEAK, "Change the wavelet"))
        self._size_title = plain_label()
        self.files = menu_button(
            "Wavelet file", partial(fill_wavelet_menu, self, self._feed), "Load or save a wavelet"
        )
        self.max_shift = self._number(_MAX_SHIFT, self._setter(_MAX_SHIFT, "Change the search"))
        self.times = PairEditor(_WINDOW, _DIGITS)
        self.times.widget.setToolTip(_WINDOW.tip)
        self.times.on_edit(self._restoring(self._set_window))
        for line in self.times.control:
            line.setFixedWidth(_NUMBER_WIDTH)
        return holder(
            row(
                *("wavelet", self.wavelet, self._size_title, self.length.control),
                *(self.peak.control, self.files, None, "window (ms)", self.times.widget),
                *("search ± (ms)", self.max_shift.control),
            )
        )

    def _number(self, field: Field, take: Callable[[float], None]) -> LineEditor:
        editor = LineEditor(field, _DIGITS)
        editor.control.setFixedWidth(_NUMBER_WIDTH)
        editor.control.setToolTip(field.tip)
        editor.on_edit(self._restoring(lambda: take(field.parse_number(editor.control.text()))))
        return editor

    def _restoring(self, edit: Callable[[], None]) -> Callable[[], None]:
        """What cannot be used is refused with the reason, and the value in use shows again."""

        def attempt() -> None:
            try:
                edit()
            except LithocubeError:
                self._show_numbers()
                raise

        return guarded(self, attempt)

    # Edits

    def _set(self, label: str, **fields: object) -> None:
        self._feed.set_settings(label, replace(self._feed.session.committed.tie, **fields))

    def _setter(self, field: Field, label: str) -> Callable[[float], None]:
        return lambda value: self._set(label, **{field.name: value})

    def _set_shift(self, shift: float) -> None:
        require(abs(shift) <= _FURTHEST_SHIFT, f"A shift is at most {_FURTHEST_SHIFT:g} ms.")
        self._feed.set_shift(shift)

    def _set_phase(self, phase: float) -> None:
        self._feed.set_phase(phase if abs(phase) <= 180 else 180 - (180 - phase) % 360)
        self._show_numbers()

    def _set_window(self) -> None:
        if not self.times.is_half_typed:
            self._set("Change the tie's window", window=self.times.read(None))

    # Following the project

    def _follow(self) -> None:
        feed = self._feed
        project = feed.session.project
        if self._memo.changed("choices", feed.outcome, project.tie, project.wells):
            self._show_choices(project.tie)
        if self._memo.changed("numbers", project.tie, feed.shift):
            self._show_numbers()

    def _show_choices(self, tie: Tie) -> None:
        feed = self._feed
        shown = feed.shown
        correlations = shown.correlations if shown else {}
        names = [well.name for well in feed.session.inputs.wells]
        self.well.offer(
            (name, f"{name}  ({correlations[name]:.2f})" if name in correlations else name)
            for name in names
        )
        self.well.set_value(feed.well_name if feed.well_name in names else None)
        self.blind.setChecked(feed.well_name in blind_wells(feed.session.project))
        angles = stack_angles(feed.session.project)
        self.stack.offer((angle, stack_title(angle)) for angle in angles)
        self.stack.set_value(shown.angle if shown and shown.angle in angles else None)

        self.hold.setChecked(tie.hold_phase)
        self.search.setText("Find all shifts" if tie.hold_phase else "Find shift and phase")
        self._show_wavelet(tie)
        self.blind.setEnabled(feed.well_name is not None)
        self.shift.control.setEnabled(feed.well_name is not None)
        for control in (self.stack, self.search, self.find_own):
            control.setEnabled(shown is not None)

    def _show_wavelet(self, tie: Tie) -> None:
        kinds: list[tuple[WaveletKind, str]] = [
            ("statistical", "statistical"),
            ("ricker", "Ricker"),
        ]
        if tie.loaded or tie.wavelet == "loaded":
            shown = self._feed.shown
            in_use = tie.loaded_for(shown.angle) if shown else None
            kinds.append(("loaded", in_use.name if in_use and in_use.name else "loaded"))
        self.wavelet.offer(kinds)
        self.wavelet.set_value(tie.wavelet)
        self._size_title.setText("peak (Hz)" if tie.wavelet == "ricker" else "length (ms)")
        self._size_title.setVisible(tie.wavelet != "loaded")
        self.length.control.setVisible(tie.wavelet == "statistical")
        self.peak.control.setVisible(tie.wavelet == "ricker")

    def _show_numbers(self) -> None:
        tie = self._feed.session.project.tie
        self.shift.show(self._feed.shift)
        self.phase.show(tie.phase)
        self.length.show(tie.wavelet_length)
        self.peak.show(tie.ricker_hz)
        self.max_shift.show(tie.max_shift)
        self.times.show(tie.window)


def _tick(text: str, tip: str) -> QCheckBox:
    box = QCheckBox(text)
    box.setToolTip(tip)
    return box
