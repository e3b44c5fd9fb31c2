"""Shows the project's workspace as the user last left it, less the panels that would be empty."""

from collections.abc import Mapping
from typing import NamedTuple

from PyQt6.QtCore import QByteArray, Qt
from PyQt6.QtGui import QCursor
from PyQt6.QtWidgets import QApplication, QMainWindow, QWidget

from lithocube.gui.docks import Dock
from lithocube.gui.layout.docking import Docking
from lithocube.gui.layout.workspaces import WORKSPACES, Workspace, home_of
from lithocube.gui.state.preferences import preferences
from lithocube.gui.state.session import Session
from lithocube.project.model import Project
from lithocube.project.view import WorkspaceName

MAXIMISE_KEY = "F11"
_LAYOUT_VERSION = 2  # A layout saved under another number is ignored.
_SCREEN_MARGIN = 8  # Pixels around a first window, for when it stops being maximized.
_TITLE_BAR_MARGIN = 32


class _Layout(NamedTuple):
    docks: QByteArray  # Qt's own record of their places and sizes, and of which are open.
    aside: list[str]  # Those among the hidden that the user did not shut.


def _empty_panels(project: Project) -> frozenset[Dock]:
    placements = [well.placement for well in project.wells if well.placement]
    has_position = any(each.x is not None or each.anchor for each in placements)
    has_content = {
        Dock.WELL_LOGS: bool(project.wells),
        Dock.SEISMIC: bool(project.volumes),
        Dock.BASE_MAP: bool(project.volumes) or has_position,
    }
    return frozenset(title for title, filled in has_content.items() if not filled)


class Desk:
    """The workspace is saved with the project. Its layout is the user's, in every project."""

    def __init__(
        self, window: QMainWindow, session: Session, panels: Mapping[Dock, QWidget]
    ) -> None:
        self._window = window
        self._session = session
        self._docking = Docking(window, panels)
        self._name = session.view.workspace
        self._layouts: dict[WorkspaceName, _Layout] = {}
        # As they last were with no panel aside. Qt gives a panel's room to its neighbours for good.
        self._heights: dict[WorkspaceName, list[int]] = {}
        self._front_tabs: dict[WorkspaceName, Dock] = {}
        self._empty = _empty_panels(session.project)
        self._aside: set[Dock] = set()
        self.maximised: Dock | None = None
        session.changed.connect(self._follow)
        session.dock_wanted.connect(self.show)

    @property
    def workspace(self) -> Workspace:
        return WORKSPACES[self._name]

    def _follow(self) -> None:
        empty = _empty_panels(self._session.project)
        if self._session.view.workspace != self._name:
            self._note_layout()
            self._name = self._session.view.workspace
            self._empty = empty
            self._enter()
        elif empty != self._empty:
            self._note_heights()
            self._empty = empty
            self._step_aside()

    # Opening and shutting panels.

    def show(self, title: Dock) -> None:
        """Bring a panel to the front, in another workspace if this one has no place for it."""
        if title == self.maximised:
            return
        self.restore()
        if title not in (*self.workspace.main, *self.workspace.beside):
            self._session.set_view(workspace=home_of(title))
        self._aside.discard(title)
        self._docking.bring_forward(title)

    def is_open(self, title: Dock) -> bool:
        """True even if it is behind another tab."""
        return title in self._docking.staged or not self._docking.docks[title].isHidden()

    def toggle(self, title: Dock) -> None:
        """A main picture cannot be shut."""
        dock = self._docking.docks[title]
        if dock.isHidden():
            self.show(title)
        else:
            dock.hide()

    def _step_aside(self) -> None:
        if self.maximised:
            return
        docks = self._docking.docks
        returning = self._aside - self._empty
        for title in returning:
            docks[title].show()
        if returning:
            self._docking.restore_heights(self.workspace, self._heights.get(self._name, ()))
        self._aside &= self._empty
        for title in self._empty:
            if not docks[title].isHidden():
                docks[title].hide()
                self._aside.add(title)

    # One panel in the whole window.

    def maximise(self, title: Dock) -> None:
        self._note_layout()
        self.maximised = title
        self._docking.stage([title], title)
        self._session.notice.emit(f"Press {MAXIMISE_KEY} to bring the other panels back.")

    def restore(self) -> None:
        if self.maximised:
            self._session.notice.emit("")
            self._enter()

    def toggle_maximised(self) -> None:
        """The panel under the mouse, or else the one with the keyboard, or else the main one."""
        if self.maximised:
            self.restore()
            return
        docking = self._docking
        under_mouse = docking.panel_holding(QApplication.widgetAt(QCursor.pos()))
        focused = docking.panel_holding(QApplication.focusWidget())
        self.maximise(under_mouse or focused or docking.in_front)

    # Layouts.

    def _note_heights(self) -> None:
        if self._window.isVisible() and not (self._aside or self.maximised):
            self._heights[self._name] = self._docking.heights(self.workspace)

    def _note_layout(self) -> None:
        self._note_heights()
        if not self.maximised:
            docks = self._window.saveState(_LAYOUT_VERSION)
            self._layouts[self._name] = _Layout(docks, sorted(map(str, self._aside)))
            self._front_tabs[self._name] = self._docking.in_front

    def _enter(self) -> None:
        workspace = self.workspace
        self.maximised = None
        self._docking.stage(workspace.main, self._front_tabs.get(self._name, workspace.main[0]))
        layout = self._layouts.get(self._name)
        if layout and self._window.restoreState(layout.docks, _LAYOUT_VERSION):
            self._aside = {title for title in workspace.beside if title in layout.aside}
        else:
            self._docking.arrange(workspace)
            self._aside = set()
        self._step_aside()

    def reset_layout(self) -> None:
        """Of every workspace."""
        self._layouts.clear()
        self._heights.clear()
        self._enter()

    def remember_layout(self) -> None:
        self._note_layout()
        saved = preferences()
        saved.setValue("geometry", self._window.saveGeometry())
        saved.remove("workspaces")
        for name, layout in self._layouts.items():
            saved.setValue(f"workspaces/{name}/docks", layout.docks)
            saved.setValue(f"workspaces/{name}/aside", layout.aside)
            saved.setValue(f"workspaces/{name}/heights", self._heights.get(name, []))

    def restore_layout(self) -> None:
        """The window and its docks as they were left. The first time, it fills the screen."""
        saved = preferences()
        if not self._window.restoreGeometry(saved.value("geometry", b"")):
            self._fill_screen()
        for name in WORKSPACES:
            docks = saved.value(f"workspaces/{name}/docks")
            if isinstance(docks, QByteArray):
                aside = saved.value(f"workspaces/{name}/aside", [], type=list)
                self._layouts[name] = _Layout(docks, aside)
                heights = saved.value(f"workspaces/{name}/heights", [], type=list)
                self._heights[name] = [int(each) for each in heights if str(each).isdigit()]
        self._enter()

    def _fill_screen(self) -> None:
        screen = self._window.screen()
        if not screen:
            return
        geometry = screen.availableGeometry()
        geometry.adjust(_SCREEN_MARGIN, _TITLE_BAR_MARGIN, -_SCREEN_MARGIN, -_SCREEN_MARGIN)
        self._window.setGeometry(geometry)
        self._window.setWindowState(Qt.WindowState.WindowMaximized)
