"""The panels in a window: the main ones on a stage in the middle, and the others in docks."""

from collections.abc import Mapping, Sequence

from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import QDockWidget, QMainWindow, QTabWidget, QWidget

from lithocube.gui.docks import Dock
from lithocube.gui.layout.workspaces import Place, Workspace

Area = Qt.DockWidgetArea

_LEFT_WIDTH = 0.16  # As a share of the window's.
_LEAST_LEFT_PIXELS = 250


class Docking:
    """A panel that is on the stage has left its dock, which is then empty and hidden."""

    def __init__(self, window: QMainWindow, panels: Mapping[Dock, QWidget]) -> None:
        self._window = window
        self._panels = panels
        self.staged: tuple[Dock, ...] = ()
        self._stage = QTabWidget()
        self._stage.setDocumentMode(True)
        self._stage.setTabBarAutoHide(True)
        window.setCentralWidget(self._stage)
        window.setCorner(Qt.Corner.BottomLeftCorner, Area.LeftDockWidgetArea)
        window.setCorner(Qt.Corner.BottomRightCorner, Area.RightDockWidgetArea)
        window.setTabPosition(Area.AllDockWidgetAreas, QTabWidget.TabPosition.South)

        self.docks: dict[Dock, QDockWidget] = {}
        for title, panel in panels.items():
            dock = QDockWidget(title, window)
            dock.setObjectName(title)
            dock.setWidget(panel)
            dock.hide()
            window.addDockWidget(Area.RightDockWidgetArea, dock)
            self.docks[title] = dock

    @property
    def in_front(self) -> Dock:
        return self.staged[self._stage.currentIndex()]

    def stage(self, titles: Sequence[Dock], in_front: Dock) -> None:
        """Put these panels in the middle, and hide every dock."""
        for dock in self.docks.values():
            dock.hide()
        self._stage.hide()  # Else each tab is shown in passing, and begins its work.
        self._stage.clear()
        for title in self.staged:
            self.docks[title].setWidget(self._panels[title])
            self._panels[title].show()
        for title in titles:
            self.docks[title].setWidget(None)
            self._stage.addTab(self._panels[title], title)
        self.staged = tuple(titles)
        self.bring_forward(in_front)
        self._stage.show()

    def bring_forward(self, title: Dock) -> None:
        if title in self.staged:
            self._stage.setCurrentIndex(self.staged.index(title))
        else:
            self.docks[title].show()
            self.docks[title].raise_()

    def panel_holding(self, widget: QWidget | None) -> Dock | None:
        if widget is None:
            return None
        for title, panel in self._panels.items():
            frame = panel if title in self.staged else self.docks[title]
            if frame is widget or frame.isAncestorOf(widget):
                return title
        return None

    def arrange(self, workspace: Workspace) -> None:
        """Put the docks where the workspace has them at first."""
        sides = {
            Area.LeftDockWidgetArea: workspace.left,
            Area.RightDockWidgetArea: workspace.right,
            Area.BottomDockWidgetArea: workspace.below,
        }
        for dock in self.docks.values():
            dock.setFloating(False)
            self._window.removeDockWidget(dock)
        for area, places in sides.items():
            for place in places:
                self._fill(area, place)
        # A dock keeps the size that it last had, so the shut ones are sized before they shut.
        self._size(workspace)
        for title in workspace.closed:
            self.docks[title].hide()

    def _fill(self, area: Area, place: Place) -> None:
        front, *behind = (self.docks[title] for title in place.panels)
        self._window.addDockWidget(area, front)
        front.show()
        for dock in behind:
            self._window.tabifyDockWidget(front, dock)
            dock.show()
        front.raise_()

    def _size(self, workspace: Workspace) -> None:
        window = self._window
        left = max(_LEAST_LEFT_PIXELS, window.width() * _LEFT_WIDTH)
        widths = dict.fromkeys(workspace.left, left)
        widths |= dict.fromkeys(workspace.right, window.width() * workspace.right_width)
        self._resize(widths, Qt.Orientation.Horizontal)
        self.restore_heights(workspace, ())

    def heights(self, workspace: Workspace) -> list[int]:
        """For each of its places; 0 for one that is shut."""
        fronts = [self.docks[place.panels[0]] for place in workspace.places]
        return [0 if dock.isHidden() else dock.height() for dock in fronts]

    def restore_heights(self, workspace: Workspace, heights: Sequence[int]) -> None:
        """A place for which none is given gets its first height."""
        given = dict(zip(workspace.places, heights, strict=False))
        wanted = {
            place: given.get(place) or self._window.height() * place.height
            for place in workspace.places
        }
        self._resize(wanted, Qt.Orientation.Vertical)

    def _resize(self, sizes: Mapping[Place, float], direction: Qt.Orientation) -> None:
        docks = [self.docks[place.panels[0]] for place in sizes]
        self._window.resizeDocks(docks, [round(size) for size in sizes.values()], direction)
