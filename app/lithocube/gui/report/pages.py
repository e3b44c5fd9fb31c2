"""From the report's HTML to numbered pages of PDF. Any thread may call."""

from collections.abc import Iterable

from PyQt6.QtCore import QBuffer, QEventLoop, QMarginsF, QRectF, Qt, QUrl
from PyQt6.QtGui import (
    QAbstractTextDocumentLayout,
    QColor,
    QFont,
    QImage,
    QPageLayout,
    QPageSize,
    QPainter,
    QPalette,
    QPdfWriter,
    QTextBlock,
    QTextCursor,
    QTextDocument,
    QTextFormat,
)

from lithocube.gui.exports.xml_text import xml_safe
from lithocube.gui.report.contents import PAGE, image_name
from lithocube.gui.report.markup import STYLE_SHEET

_MARGINS_MM = QMarginsF(15, 13, 15, 9)
_FONT_PIXELS = 11  # In the HTML's pixels, as are the next two.
_FOOT_HEIGHT = 22
_LEAST_UNDER_HEADING = 90
_FOOT_COLOR = "#555b62"


def pdf_bytes(html: str, images: Iterable[QImage], title: str) -> bytes:
    QEventLoop()  # Laying out text starts timers, which a plain thread has no dispatcher for.
    document = _document(html, images)
    _keep_headings_with_their_text(document)
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setTitle(xml_safe(title))  # It is also written as XML, in the metadata.
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    writer.setPageMargins(_MARGINS_MM, QPageLayout.Unit.Millimeter)
    scale = min(writer.width() / PAGE.width(), writer.height() / (PAGE.height() + _FOOT_HEIGHT))
    with QPainter(writer) as painter:
        painter.scale(scale, scale)
        for page in range(document.pageCount()):
            if page:
                writer.newPage()
            _paint_page(painter, document, page)
    return buffer.data().data()


def _document(html: str, images: Iterable[QImage]) -> QTextDocument:
    font = QFont()
    font.setPixelSize(_FONT_PIXELS)
    document = QTextDocument()
    document.setDefaultFont(font)
    document.setUseDesignMetrics(True)
    for number, image in enumerate(images):
        url = QUrl(image_name(number))
        document.addResource(QTextDocument.ResourceType.ImageResource, url, image)
    document.setDefaultStyleSheet(STYLE_SHEET)
    document.setHtml(html)
    document.setPageSize(PAGE)
    return document


def _layout_of(document: QTextDocument) -> QAbstractTextDocumentLayout:
    layout = document.documentLayout()
    assert layout is not None
    return layout


def _keep_headings_with_their_text(document: QTextDocument) -> None:
    """Qt has no such rule, and would leave a heading at the foot of a page."""
    block = document.begin()
    while block.isValid():
        style = block.blockFormat()
        if style.headingLevel() and _is_stranded(document, block):
            style.setPageBreakPolicy(QTextFormat.PageBreakFlag.PageBreak_AlwaysBefore)
            QTextCursor(block).setBlockFormat(style)
        block = block.next()


def _is_stranded(document: QTextDocument, heading: QTextBlock) -> bool:
    document.pageCount()  # Finishes the layout.
    layout = _layout_of(document)
    own = layout.blockBoundingRect(heading)
    following = layout.blockBoundingRect(heading.next())
    page_end = (own.top() // PAGE.height() + 1) * PAGE.height()
    return max(own.bottom() + _LEAST_UNDER_HEADING, following.bottom()) > page_end


def _paint_page(painter: QPainter, document: QTextDocument, page: int) -> None:
    context = QAbstractTextDocumentLayout.PaintContext()
    context.clip = QRectF(0, page * PAGE.height(), PAGE.width(), PAGE.height())
    palette = QPalette()
    palette.setColor(QPalette.ColorRole.Text, QColor("black"))  # Even in the dark theme.
    context.palette = palette
    painter.save()
    painter.translate(0, -context.clip.top())
    painter.setClipRect(context.clip)
    _layout_of(document).draw(painter, context)
    painter.restore()

    painter.setFont(document.defaultFont())
    painter.setPen(QColor(_FOOT_COLOR))
    foot = QRectF(0, PAGE.height(), PAGE.width(), _FOOT_HEIGHT)
    painter.drawText(foot, Qt.AlignmentFlag.AlignCenter, f"{page + 1} of {document.pageCount()}")
