"""The row that says what is inverted, and with which wells and horizons."""

from functools import partial

from PyQt6.QtWidgets import QCheckBox, QMenu, QWidget

from lithocube.base.errors import LithocubeError, require
from lithocube.base.values import replace
from lithocube.gui.dialogs.constants import edit_constants
from lithocube.gui.state.memo import Memo
from lithocube.gui.state.session import Session
from lithocube.gui.widgets.actions import add_action, guarded
from lithocube.gui.widgets.controls import menu_button, row, tool_button
from lithocube.gui.widgets.field_editors import PairEditor
from lithocube.gui.widgets.forms import Field
from lithocube.gui.widgets.labels import menu_text
from lithocube.project.edits import mark_blind
from lithocube.project.model import Project
from lithocube.workflows.inverting.stacks import chosen_stacks
from lithocube.workflows.ties.stacks import stack_angles
from lithocube.workflows.ties.verdicts import stack_title

_WINDOW = Field("window", "The window", tuple, "The two-way times that are inverted", blank="all")
_DIGITS = 6
_NUMBER_WIDTH = 56  # Pixels.


def _angles_in_use(project: Project) -> tuple[float, ...]:
    """If they cannot be inverted together, those that were asked for, so that it can be mended."""
    present = stack_angles(project)
    try:
        return chosen_stacks(project).angles
    except LithocubeError:
        return tuple(angle for angle in project.inversion.angles if angle in present) or present


class InversionSettingsRow(QWidget):
    """Each change is one step of undo."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._memo = Memo()
        self.stacks = menu_button("", self._fill_stacks, "Two or more give Is as well as Ip")
        self.horizons = menu_button("", self._fill_horizons, "They guide the low-frequency model")
        self.blind = menu_button("", self._fill_blind, "A blind well changes no inverted sample")
        tip = "Below it, the result comes from the wells"
        self.low_cut = tool_button("", partial(edit_constants, self, session), tip)
        self.times = PairEditor(_WINDOW, _DIGITS)
        self.times.widget.setToolTip(_WINDOW.tip)
        self.times.on_edit(guarded(self, self._set_window))
        for line in self.times.control:
            line.setFixedWidth(_NUMBER_WIDTH)
        self.relative = QCheckBox("relative too")
        self.relative.setToolTip("Also make relative impedances, for the mining scheme")
        self.relative.clicked.connect(lambda ticked: self._set(relative=ticked))

        choices = (self.stacks, self.horizons, self.blind, self.low_cut)
        self.setLayout(row(*choices, "window (ms)", self.times.widget, self.relative, None))
        session.changed.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        project = self._session.committed
        parts = (project.inversion, project.volumes, project.horizons, project.wells)
        if not self._memo.changed("project", *parts, project.settings):
            return
        ignored = project.inversion.ignored_horizons
        guides = [horizon for horizon in project.horizons if horizon.name not in ignored]
        self.stacks.setText(f"Stacks: {len(_angles_in_use(project))}")
        self.stacks.setEnabled(bool(stack_angles(project)))
        self.horizons.setText(f"Horizons: {len(guides)}")
        self.horizons.setEnabled(bool(project.horizons))
        self.blind.setText(f"Blind wells: {sum(well.blind for well in project.wells)}")
        self.blind.setEnabled(bool(project.wells))
        self.low_cut.setText(f"Low cut: {project.settings.low_cut_hz:g} Hz…")
        self.times.show(project.inversion.window)
        self.relative.setChecked(project.inversion.relative)

    def _fill_stacks(self, menu: QMenu) -> None:
        project = self._session.committed
        in_use = _angles_in_use(project)
        for angle in stack_angles(project):
            toggled = tuple(sorted(set(in_use) ^ {angle}))
            choose = partial(self._use_stacks, toggled)
            add_action(menu, stack_title(angle), choose, checked=angle in in_use)
        menu.addSeparator()
        is_usual = not project.inversion.angles
        add_action(menu, "Choose for me", partial(self._set, angles=()), checked=is_usual)

    def _use_stacks(self, angles: tuple[float, ...]) -> None:
        require(angles, "An inversion needs at least one stack.", "Tick another one first.")
        self._set(angles=angles)

    def _fill_horizons(self, menu: QMenu) -> None:
        project = self._session.committed
        ignored = set(project.inversion.ignored_horizons)
        for name in filter(None, (horizon.name for horizon in project.horizons)):
            toggle = partial(self._set, ignored_horizons=tuple(sorted(ignored ^ {name})))
            add_action(menu, menu_text(name), toggle, checked=name not in ignored)

    def _fill_blind(self, menu: QMenu) -> None:
        for well in self._session.committed.wells:
            if well.name:
                toggle = partial(self._set_blind, well.name, not well.blind)
                add_action(menu, menu_text(well.name), toggle, checked=well.blind)

    def _set_blind(self, name: str, blind: bool) -> None:
        self._session.edit("Change blind wells", lambda project: mark_blind(project, [name], blind))

    def _set_window(self) -> None:
        if self.times.is_half_typed:
            return
        window = self._session.committed.inversion.window
        try:
            self._set(window=self.times.read(window))
        finally:
            self.times.show(self._session.committed.inversion.window)

    def _set(self, **fields: object) -> None:
        def change(project: Project) -> Project:
            return replace(project, inversion=replace(project.inversion, **fields))

        self._session.edit("Change the inversion", change)
