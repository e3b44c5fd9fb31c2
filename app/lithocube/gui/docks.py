"""The panels around the crossplots: their titles, where they start, and where they were left."""

from collections.abc import Mapping
from enum import StrEnum

from PyQt6.QtCore import QMargins, QRect, QSize, Qt
from PyQt6.QtWidgets import QDockWidget, QMainWindow, QTabWidget, QWidget

from lithocube.gui.state.preferences import preferences

Area = Qt.DockWidgetArea


class Dock(StrEnum):
    """A dock's title, which also identifies it in a saved layout."""

    DATA = "Data"
    SCHEME = "Scheme"
    CLASSES = "Classes"
    WELL_LOGS = "Well logs"
    SCORE = "Score"
    LEADS = "Maps and leads"
    SEISMIC = "Seismic"
    BASE_MAP = "Base map"
    TIE = "Well tie"
    MODELLING = "Modelling"


_LAYOUT_VERSION = 1  # A layout saved under another number is ignored.

_PLACES = {
    Area.LeftDockWidgetArea: (Dock.DATA, Dock.SCHEME, Dock.CLASSES),
    Area.RightDockWidgetArea: (Dock.WELL_LOGS, Dock.SCORE, Dock.LEADS),
    Area.BottomDockWidgetArea: (Dock.SEISMIC, Dock.BASE_MAP),
}
_TABBED_BEHIND = {Dock.SCHEME: Dock.DATA, Dock.SCORE: Dock.WELL_LOGS, Dock.LEADS: Dock.WELL_LOGS}
_HIDDEN_AT_FIRST = (Dock.SCORE, Dock.LEADS)
# These need more room than a side of the window has, so they open over it. They can be docked.
_FLOATING = (
    Dock.TIE,
    Dock.MODELLING,
)
_FLOATING_SIZE = QSize(1240, 800)
_FLOATING_MARGINS = QMargins(40, 80, 40, 16)  # The least of the window that stays in view.

# Shares of the window's width and height. The bottom docks share what the left ones leave.
_LEFT_WIDTH = 0.16
_RIGHT_WIDTH = 0.3
_BOTTOM_WIDTHS = {Dock.SEISMIC: 0.72, Dock.BASE_MAP: 0.28}
_HEIGHTS = {Dock.DATA: 0.5, Dock.CLASSES: 0.4, Dock.SEISMIC: 0.355}
_LEAST_LEFT_PIXELS = 270

_SCREEN_MARGIN = 8  # Pixels around a first window, for when it stops being maximized.
_TITLE_BAR_MARGIN = 32


class Docks:
    """Puts each panel in a dock of the window, and arranges them."""

    def __init__(self, window: QMainWindow, panels: Mapping[Dock, QWidget]) -> None:
        self._window = window
        self._docks: dict[Dock, QDockWidget] = {}
        for title, panel in panels.items():
            dock = QDockWidget(title, window)
            dock.setObjectName(title)
            dock.setWidget(panel)
            self._docks[title] = dock

    def __getitem__(self, title: Dock) -> QDockWidget:
        return self._docks[title]

    def show(self, title: Dock) -> None:
        """Open a dock, and bring it to the front of its tabs."""
        self[title].show()
        self[title].raise_()

    def is_open(self, title: Dock) -> bool:
        """True even if it is behind another tab."""
        return not self[title].isHidden()

    def toggle(self, title: Dock) -> None:
        if self.is_open(title):
            self[title].hide()
        else:
            self.show(title)

    def remember_layout(self) -> None:
        saved = preferences()
        saved.setValue("geometry", self._window.saveGeometry())
        saved.setValue("layout", self._window.saveState(_LAYOUT_VERSION))

    def restore_layout(self) -> None:
        """The window and its docks as they were left. The first time, it fills the screen."""
        saved = preferences()
        if not self._window.restoreGeometry(saved.value("geometry", b"")):
            self._fill_screen()
        self.reset_layout()
        self._window.restoreState(saved.value("layout", b""), _LAYOUT_VERSION)

    def _fill_screen(self) -> None:
        screen = self._window.screen()
        if not screen:
            return
        geometry = screen.availableGeometry()
        geometry.adjust(_SCREEN_MARGIN, _TITLE_BAR_MARGIN, -_SCREEN_MARGIN, -_SCREEN_MARGIN)
        self._window.setGeometry(geometry)
        self._window.setWindowState(Qt.WindowState.WindowMaximized)

    def reset_layout(self) -> None:
        window = self._window
        window.setCorner(Qt.Corner.BottomLeftCorner, Area.LeftDockWidgetArea)
        window.setTabPosition(Area.AllDockWidgetAreas, QTabWidget.TabPosition.South)
        for area, titles in _PLACES.items():
            for title in titles:
                self[title].setFloating(False)
                window.addDockWidget(area, self[title])
                self[title].show()
        for behind, in_front in _TABBED_BEHIND.items():
            window.tabifyDockWidget(self[in_front], self[behind])
            self[in_front].raise_()
        for title in _HIDDEN_AT_FIRST:
            self[title].hide()
        for title in _FLOATING:
            self._float(self[title])
        self._reset_sizes()

    def _float(self, dock: QDockWidget) -> None:
        self._window.addDockWidget(Area.RightDockWidgetArea, dock)
        dock.hide()
        dock.setFloating(True)
        room = self._window.geometry().marginsRemoved(_FLOATING_MARGINS)
        place = QRect(room.topLeft(), _FLOATING_SIZE.boundedTo(room.size()))
        place.moveCenter(room.center())
        dock.setGeometry(place)

    def _reset_sizes(self) -> None:
        width = self._window.width()
        left = max(_LEAST_LEFT_PIXELS, round(width * _LEFT_WIDTH))
        widths = {Dock.DATA: left, Dock.WELL_LOGS: width * _RIGHT_WIDTH}
        for title, share in _BOTTOM_WIDTHS.items():
            widths[title] = (width - left) * share
        self._resize(widths, Qt.Orientation.Horizontal)

        height = self._window.height()
        heights = {title: height * share for title, share in _HEIGHTS.items()}
        self._resize(heights, Qt.Orientation.Vertical)

    def _resize(self, sizes: Mapping[Dock, float], direction: Qt.Orientation) -> None:
        docks = [self[title] for title in sizes]
        pixels = [round(size) for size in sizes.values()]
        self._window.resizeDocks(docks, pixels, direction)
