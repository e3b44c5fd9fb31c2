"""The main window: it assembles the docks, and hands files to whoever opens them."""

from pathlib import Path
from typing import TYPE_CHECKING

from PyQt6.QtCore import QTimer
from PyQt6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QKeySequence, QShortcut
from PyQt6.QtWidgets import QMainWindow, QWidget

from lithocube.gui.dialogs.importing.importer import import_files
from lithocube.gui.docks import Dock
from lithocube.gui.document import Document
from lithocube.gui.exports.lane import is_exporting
from lithocube.gui.layout.deferred import Deferred
from lithocube.gui.layout.desk import MAXIMISE_KEY, Desk
from lithocube.gui.layout.switch import WorkspaceSwitch
from lithocube.gui.menus import Menus
from lithocube.gui.plotting.canvas import Canvas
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
from lithocube.schemes.polygons.scheme import as_polygons

if TYPE_CHECKING:
    from lithocube.gui.views.inversion.panel import InversionPanel
    from lithocube.gui.views.modelling.panel import ModellingPanel
    from lithocube.gui.views.tie.panel import TiePanel

_TOOLS_OF_EVERY_VIEW = ("select", "pan")
_MODIFIED_MARK = "[*]"  # Where Qt marks a title as unsaved. Doubled, it stands for itself.


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.session = Session(self)
        self.feed = SeismicFeed(self.session)
        self.document = Document(self.session, self)

        self.crossplots = CrossplotArea(self.feed)
        self.logs = LogPanel(self.session)
        self.section = SectionPanel(self.feed)
        self.base_map = BaseMap(self.feed)
        self.classes = ClassesPanel(self.feed)
        self.settings = SchemeSettings(self.feed)
        self.data = DataPanel(self.feed)
        self.score = ScorePanel(self.session)
        self.leads = LeadsPanel(self.feed)
        self._tie = Deferred(self._build_tie)
        self._modelling = Deferred(self._build_modelling)
        self._inversion = Deferred(self._build_inversion)
        self.status = StatusBar(self.feed)
        self.setStatusBar(self.status)
        self.desk = Desk(self, self.session, self._panels())

        menus = Menus(
            self, self.session, self.document, self.desk, self.views, self.data.locate_missing
        )
        self.tools = ToolBar(self.session, first=menus.add_files, last=menus.export_cube)
        self.addToolBar(self.tools)
        self.workspaces = WorkspaceSwitch(self.session)
        self.workspaces.place_in(self)
        QShortcut(QKeySequence(MAXIMISE_KEY), self).activated.connect(self.desk.toggle_maximised)
        self.setAcceptDrops(True)
        self.desk.restore_layout()

        self._scheme_method = self.session.scheme.method
        self._tool = self.session.selection.tool
        self._closed = False
        self.document.changed.connect(self._retitle)
        self.session.failed.connect(self._report)
        self.session.changed.connect(self._follow_scheme)
        self.session.changed.connect(self._follow_tool)
        self._retitle()

    def _panels(self) -> dict[Dock, QWidget]:
        return {
            Dock.DATA: self.data,
            Dock.CROSSPLOT: self.crossplots,
            Dock.INVERSION: self._inversion,
            Dock.SCHEME: self.settings,
            Dock.CLASSES: self.classes,
            Dock.WELL_LOGS: self.logs,
            Dock.SCORE: self.score,
            Dock.LEADS: self.leads,
            Dock.SEISMIC: self.section,
            Dock.BASE_MAP: self.base_map,
            Dock.TIE: self._tie,
            Dock.MODELLING: self._modelling,
        }

    def views(self) -> dict[str, Canvas]:
        """The plots that can be exported as pictures, by title."""
        views: dict[str, Canvas] = {}
        for number, panel in enumerate(self.crossplots.panels, start=1):
            title = "Crossplot" if number == 1 else f"Crossplot {number}"
            views[title] = panel.plot
        views[Dock.WELL_LOGS] = self.logs.plot
        views[Dock.SEISMIC] = self.section.plot
        views[Dock.BASE_MAP] = self.base_map
        for built in (self._tie.built, self._modelling.built, self._inversion.built):
            if built is not None:
                views |= built.views()
        return views

    # Those who have their impedances never open these three, and need not wait for them.

    @property
    def tie(self) -> "TiePanel":
        return self._tie.panel()

    @property
    def modelling(self) -> "ModellingPanel":
        return self._modelling.panel()

    @property
    def inversion(self) -> "InversionPanel":
        return self._inversion.panel()

    def _build_tie(self) -> "TiePanel":
        from lithocube.gui.views.tie.panel import TiePanel

        return TiePanel(self.session)

    def _build_modelling(self) -> "ModellingPanel":
        from lithocube.gui.views.modelling.panel import ModellingPanel

        return ModellingPanel(self.session, lambda: self.show_dock(Dock.TIE))

    def _build_inversion(self) -> "InversionPanel":
        from lithocube.gui.views.inversion.panel import InversionPanel

        return InversionPanel(self.feed, lambda: self.document.path)

    def reset_layout(self) -> None:
        self.desk.reset_layout()

    def show_dock(self, title: Dock) -> None:
        self.desk.show(title)

    def _follow_scheme(self) -> None:
        """Polygons are made on the crossplot. Any other kind of scheme needs its settings."""
        scheme = self.session.scheme
        if scheme.method != self._scheme_method:
            self._scheme_method = scheme.method
            if as_polygons(scheme) is None and Dock.SCHEME in self.desk.workspace.beside:
                self.show_dock(Dock.SCHEME)

    def _follow_tool(self) -> None:
        """A tool that draws needs the crossplot, which not every workspace shows."""
        tool = self.session.selection.tool
        if tool != self._tool:
            self._tool = tool
            if tool not in _TOOLS_OF_EVERY_VIEW:
                self.show_dock(Dock.CROSSPLOT)

    def _retitle(self) -> None:
        name = self.document.name.replace(_MODIFIED_MARK, 2 * _MODIFIED_MARK)
        self.setWindowTitle(f"{name}{_MODIFIED_MARK} – Lithocube")
        self.setWindowModified(self.document.modified)

    def _report(self, error: Exception) -> None:
        show_error(self, error)

    def open_paths(self, paths: list[Path]) -> None:
        """Open a project if there is one among them, and offer the rest for import."""
        projects = [path for path in paths if path.suffix.lower() == SUFFIX]
        data_files = [path for path in paths if path not in projects]
        if projects:
            self.document.open(projects[0])
        if data_files:
            import_files(self, self.session, data_files)

    def dragEnterEvent(self, event: QDragEnterEvent | None) -> None:
        if event and _dropped_paths(event):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent | None) -> None:
        if event is None:
            return
        paths = _dropped_paths(event)
        if paths:
            event.acceptProposedAction()
            # Later, so that the file manager is not held up by a question.
            QTimer.singleShot(0, guarded(self, lambda: self.open_paths(paths)))

    def closeEvent(self, event: QCloseEvent | None) -> None:
        if event is None or self._closed:
            return
        if not (self._may_stop_export() and self.document.may_discard()):
            event.ignore()
            return
        self._closed = True
        self.desk.remember_layout()
        self.session.jobs.close()
        self.document.close()

    def _may_stop_export(self) -> bool:
        if not is_exporting(self.session):
            return True
        question = "An export is still running. Closing cancels it."
        return ask(self, question, "Cancel it and close", cancel="Keep working") is not None


def _dropped_paths(event: QDropEvent) -> list[Path]:
    data = event.mimeData()
    if data is None:
        return []
    return [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]
