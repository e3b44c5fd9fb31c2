"""File > Export > Report.

The views are painted at once. A worker then makes the map, unless one is on show; the GUI thread
paints that; and a worker prints the pages.
"""

import dataclasses
from functools import partial

from PyQt6.QtCore import QSize
from PyQt6.QtGui import QImage
from PyQt6.QtWidgets import QWidget

from lithocube.base.errors import require
from lithocube.base.progress import Monitor
from lithocube.formats.atomic import check_targets, write_atomically
from lithocube.gui.docks import Dock
from lithocube.gui.exports.figures import figure_of
from lithocube.gui.exports.lane import continue_export, inputs_to_export, start_export
from lithocube.gui.plotting.canvas import Canvas
from lithocube.gui.report.contents import MAP, Report, report_html
from lithocube.gui.report.pages import pdf_bytes
from lithocube.gui.report.result import Result, map_for_report
from lithocube.gui.state.seismic_feed import ShownMap
from lithocube.gui.state.session import Session
from lithocube.gui.views.basemap.map_plot import MapPlot
from lithocube.gui.views.basemap.scene import MapScene
from lithocube.gui.views.leads.panel import LeadsPanel
from lithocube.gui.widgets.file_choosers import choose_target
from lithocube.workflows.exports.cubes import protected

_MAP_SIZE = QSize(820, 590)


def export_report(parent: QWidget, session: Session, name: str, views: dict[str, Canvas]) -> None:
    """`name` is the project's, and `views` are by title. Empty views are left out."""
    inputs = inputs_to_export(session)
    project = session.snapshot()
    scheme = session.scheme
    scheme.require_usable()
    filled = {title: view for title, view in views.items() if not view.empty_hint()}
    require(filled, "There is nothing to report yet.", "Add wells or volumes first.")
    path = choose_target(parent, "Export report", f"{name} report", {".pdf": "PDF documents"})
    if path is None:
        return
    check_targets([path], protected(project, None), overwrite=True)

    leads = parent.findChild(LeadsPanel)
    on_show = leads.volumes if leads else None
    images = {title: _picture(view) for title, view in filled.items()}
    scenes = [view.map_scene for view in views.values() if isinstance(view, MapPlot)]

    def make_map(monitor: Monitor) -> Result:
        return Result(on_show) if on_show else map_for_report(inputs, project, monitor)

    def write(report: Report, monitor: Monitor) -> None:
        content = pdf_bytes(report_html(report, monitor), report.images.values(), name)
        monitor.check()
        write_atomically(path, content)

    def announce(_result: None) -> None:
        session.notice.emit(f"Wrote {path}")

    def print_pages(result: Result) -> None:
        if result.volumes:  # Its map takes the place of the base map.
            images.pop(Dock.BASE_MAP, None)
            images[MAP] = _map_picture(scenes[0], ShownMap(result.volumes.net, ratio=False))
        report = Report(name, project, scheme, inputs, result, images)
        continue_export(session, "Writing the report", inputs, partial(write, report), announce)

    start_export(session, "Mapping for the report", make_map, print_pages)


def _picture(view: Canvas) -> QImage:
    with figure_of(view) as figure:
        return figure.image()


def _map_picture(scene: MapScene, shown: ShownMap) -> QImage:
    """On a plot of its own, since the window's may have moved on while the map was made."""
    plot = MapPlot()
    try:
        plot.resize(_MAP_SIZE)
        plot.show_scene(dataclasses.replace(scene, grid=shown.net.grid, shown=shown))
        return _picture(plot)
    finally:
        plot.deleteLater()
