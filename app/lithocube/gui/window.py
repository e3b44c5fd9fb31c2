"""The main window: it assembles the docks, and hands files to whoever opens them."""

from pathlib import Path

from PyQt6.QtCore import Qt, QTimer
from PyQt6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PyQt6.QtWidgets import QDockWidget, QMainWindow, QTabWidget, QWidget

from lithocube.gui.dialogs.importing.importer import import_files
from lithocube.gui.document import Document
from lithocube.gui.menus import build_menus
from lithocube.gui.plotting.canvas import Canvas
from lithocube.gui.state.preferences import preferences
from lithocube.gui.state.seismic_feed import SeismicFeed
from lithocube.gui.state.session import Session
from lithocube.gui.status_bar import StatusBar
from lithocube.gui.tool_bar import ToolBar
from lithocube.gui.views.basemap.plot import BaseMap
from lithocube.gui.views.classes.panel import ClassesPanel
from lithocube.gui.views.classes.settings import SchemeSettings
from lithocube.gui.views.crossplot.panel import CrossplotArea
from lithocube.gui.views.data.panel import DataPanel
from lithocube.gui.views.leads.panel import LeadsPanel
from lithocube.gui.views.logs.panel import LogPanel
from lithocube.gui.views.score.panel import ScorePanel
from lithocube.gui.views.section.panel import SectionPanel
from lithocube.gui.widgets.actions import guarded
from lithocube.gui.widgets.messages import ask, show_error
from lithocube.project.model import SUFFIX

_LAYOUT_VERSION = 1
Area = Qt.DockWidgetArea


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.session = session = Session(self)
        self.feed = feed = SeismicFeed(session)
        self.document = Document(session, self)
        self.crossplots, self.logs, self.section = (
            CrossplotArea(feed),
            LogPanel(session),
            SectionPanel(feed),
        )
        self.base_map, self.classes, self.settings = (
            BaseMap(feed),
            ClassesPanel(feed),
            SchemeSettings(feed),
        )
        self.data, self.score, self.leads = DataPanel(feed), ScorePanel(session), LeadsPanel(feed)
        self.status = StatusBar(feed)
        self.setCentralWidget(self.crossplots)
        self.setStatusBar(self.status)
        panels: dict[str, QWidget] = {
            "Data": self.data,
            "Scheme": self.settings,
            "Classes": self.classes,
            "Well logs": self.logs,
            "Score": self.score,
            "Maps and leads": self.leads,
            "Seismic": self.section,
            "Base map": self.base_map,
        }
        self.docks = {title: QDockWidget(title, self) for title in panels}
        for title, dock in self.docks.items():
            dock.setObjectName(title)
            dock.setWidget(panels[title])
        self.tools = ToolBar(session, *build_menus(self))
        self.addToolBar(self.tools)
        self.setAcceptDrops(True)
        self._method, self._closed = session.scheme.method, False
        self._restore()
        self.document.changed.connect(self._retitle)
        session.failed.connect(self._report)
        session.changed.connect(self._follow_scheme)
        self._retitle()

    def views(self) -> dict[str, Canvas]:
        plots = {
            "Crossplot" + f" {n + 1}" * bool(n): panel.plot
            for n, panel in enumerate(self.crossplots.panels)
        }
        return {
            **plots,
            "Well logs": self.logs.plot,
            "Seismic": self.section.plot,
            "Base map": self.base_map,
        }

    def _restore(self) -> None:
        saved, screen = preferences(), self.screen()
        if not self.restoreGeometry(saved.value("geometry", b"")) and screen:
            self.setGeometry(screen.availableGeometry().adjusted(8, 32, -8, -8))
            self.setWindowState(Qt.WindowState.WindowMaximized)
        self.reset_layout()
        self.restoreState(saved.value("layout", b""), _LAYOUT_VERSION)

    def reset_layout(self) -> None:
        docks = self.docks
        self.setCorner(Qt.Corner.BottomLeftCorner, Area.LeftDockWidgetArea)
        self.setTabPosition(Area.AllDockWidgetAreas, QTabWidget.TabPosition.South)
        for area, titles in (
            (Area.LeftDockWidgetArea, ("Data", "Scheme", "Classes")),
            (Area.RightDockWidgetArea, ("Well logs", "Score", "Maps and leads")),
            (Area.BottomDockWidgetArea, ("Seismic", "Base map")),
        ):
            for title in titles:
                docks[title].setFloating(False)
                self.addDockWidget(area, docks[title])
                docks[title].show()
        for first, second in (
            ("Data", "Scheme"),
            ("Well logs", "Score"),
            ("Well logs", "Maps and leads"),
        ):
            self.tabifyDockWidget(docks[first], docks[second])
            docks[first].raise_()
        docks["Score"].hide()
        docks["Maps and leads"].hide()
        width, height = self.width(), self.height()
        left = max(270, round(width * 0.16))
        across = {
            "Data": left,
            "Well logs": width * 0.3,
            "Seismic": (width - left) * 0.72,
            "Base map": (width - left) * 0.28,
        }
        down = {"Data": height * 0.5, "Classes": height * 0.4, "Seismic": height * 0.355}
        for sizes, way in ((across, Qt.Orientation.Horizontal), (down, Qt.Orientation.Vertical)):
            self.resizeDocks(
                [docks[title] for title in sizes], [round(size) for size in sizes.values()], way
            )

    def show_dock(self, title: str) -> None:
        self.docks[title].show()
        self.docks[title].raise_()

    def _follow_scheme(self) -> None:
        if (method := self.session.scheme.method) != self._method:
            self._method = method
            if method != "polygons":
                self.show_dock("Scheme")

    def _retitle(self) -> None:
        self.setWindowTitle(f"{self.document.name.replace('[*]', '[*][*]')}[*] – Lithocube")
        self.setWindowModified(self.document.modified)

    def _report(self, error: BaseException) -> None:
        show_error(self, error)

    def open_paths(self, paths: list[Path]) -> None:
        """Open a project if there is one among them, and offer the rest for import."""
        projects = [path for path in paths if path.suffix.lower() == SUFFIX]
        if projects:
            self.document.open(projects[0])
        if files := [path for path in paths if path not in projects]:
            import_files(self, self.session, files)

    def dragEnterEvent(self, event: QDragEnterEvent | None) -> None:
        if event and _dropped_paths(event):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent | None) -> None:
        if event and (paths := _dropped_paths(event)):
            event.acceptProposedAction()
            # Later, so that the file manager is not held up by a question.
            QTimer.singleShot(0, guarded(self, lambda: self.open_paths(paths)))

    def closeEvent(self, event: QCloseEvent | None) -> None:
        if event is None or self._closed:
            return
        stopping = not self.session.jobs.busy("export") or ask(
            self,
            "An export is still running. Closing cancels it.",
            "Cancel it and close",
            cancel="Keep working",
        )
        if not (stopping and self.document.may_discard()):
            event.ignore()
            return
        self._closed = True
        preferences().setValue("geometry", self.saveGeometry())
        preferences().setValue("layout", self.saveState(_LAYOUT_VERSION))
        self.session.jobs.close()
        self.document.close()


def _dropped_paths(event: QDropEvent) -> list[Path]:
    data = event.mimeData()
    return [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()] if data else []
