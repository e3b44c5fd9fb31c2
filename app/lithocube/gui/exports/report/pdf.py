"""File > Export > Report: the views are painted at once, and a worker prints the pages."""

from collections.abc import Iterable

from PyQt6.QtCore import QBuffer, QMarginsF, QUrl
from PyQt6.QtGui import QFont, QImage, QPageLayout, QPageSize, QPdfWriter, QTextDocument
from PyQt6.QtWidgets import QWidget

from lithocube.base.errors import require
from lithocube.base.progress import Monitor
from lithocube.formats.atomic import check_targets, write_atomically
from lithocube.gui.exports.figures import figure_of
from lithocube.gui.exports.lane import inputs_to_export, start_export
from lithocube.gui.exports.report.contents import PAGE, image_name, report_html
from lithocube.gui.exports.xml_text import xml_safe
from lithocube.gui.plotting.canvas import Canvas
from lithocube.gui.state.session import Session
from lithocube.gui.views.leads.panel import LeadsPanel
from lithocube.gui.widgets.file_choosers import choose_target
from lithocube.workflows.exports.cubes import protected

_MARGINS_MM = QMarginsF(15, 15, 15, 15)
_FONT_PIXELS = 11
_STYLE_SHEET = "td, th { border: 1px solid #bbb } table { margin-bottom: 12px }"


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
    volumes = leads.volumes if leads else None
    images = {}
    for title, view in filled.items():
        with figure_of(view) as figure:
            images[title] = figure.image()

    def write(monitor: Monitor) -> None:
        html = report_html(name, project, scheme, inputs, images, volumes, monitor)
        content = _printed(_document(html, images.values()), name)
        monitor.check()
        write_atomically(path, content)

    def announce(_result: None) -> None:
        session.notice.emit(f"Wrote {path}")

    start_export(session, "Writing the report", write, announce)


def _document(html: str, images: Iterable[QImage]) -> QTextDocument:
    font = QFont()
    font.setPixelSize(_FONT_PIXELS)
    document = QTextDocument()
    document.setDefaultFont(font)
    for number, image in enumerate(images):
        url = QUrl(image_name(number))
        document.addResource(QTextDocument.ResourceType.ImageResource, url, image)
    document.setDefaultStyleSheet(_STYLE_SHEET)
    document.setHtml(f'<body style="color: black">{html}</body>')  # Even in the dark theme.
    document.setPageSize(PAGE)
    return document


def _printed(document: QTextDocument, title: str) -> bytes:
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setTitle(xml_safe(title))  # It is also written as XML, in the metadata.
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    writer.setPageMargins(_MARGINS_MM, QPageLayout.Unit.Millimeter)
    document.print(writer)
    return buffer.data().data()
