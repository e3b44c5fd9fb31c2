"""How schemes without polygons look: shaded by their own codes, with handles and contours."""

from functools import partial

import numpy as np
from PyQt6.QtCore import QLineF, QPointF, QRectF
from PyQt6.QtGui import QColor, QPainter

from lithocube.base.values import Range
from lithocube.gui.plotting import drawing
from lithocube.gui.plotting.colors import class_table
from lithocube.gui.plotting.contours import contour
from lithocube.gui.schemes.handles import SchemeHandles
from lithocube.gui.schemes.shapes import Handle, Rail
from lithocube.gui.schemes.surface import Surface
from lithocube.gui.widgets.theme import tinted
from lithocube.rockphysics.guides import change_directions
from lithocube.schemes.bayes.scheme import BayesScheme
from lithocube.schemes.grid.scheme import GridScheme
from lithocube.schemes.polygons.scheme import PolygonScheme
from lithocube.schemes.scheme import Scheme

_SPACING = 1.5
_CONTOURS = ((0.5, 2.0), (0.9, 1.1))  # The share of a class inside each, and its line width.


def _areas(plot: Surface, scheme: Scheme) -> np.ndarray | None:
    """The scheme's own code at each place on the plot, if these axes determine it."""
    if isinstance(scheme, PolygonScheme) or not scheme.attributes() or not scheme.is_complete:
        return None
    fields = {name: plot.attribute_field(name, _SPACING) for name in scheme.attributes()}
    known = {name: field for name, field in fields.items() if field is not None}
    if len(known) < len(fields):
        return None
    shape = next(iter(known.values())).shape
    return plot.memo.get(
        ("areas", scheme.name == ""),
        (scheme, *known.values()),
        lambda: scheme.classify(
            {name: field.flatten() for name, field in known.items()}, {}
        ).reshape(shape),
    )


def scheme_notes(plot: Surface, handles: SchemeHandles) -> list[str]:
    scheme = plot.session.scheme
    if isinstance(scheme, PolygonScheme) or not scheme.attributes():
        return []
    if _areas(plot, scheme) is None and not handles.placed(Handle):
        return [
            "This scheme's handles show on axes of "
            f"{' and '.join(map(plot.session.label, scheme.attributes()[:2]))}."
        ]
    return (
        ["Click or drag over cells to paint them with the class chosen under Draw."]
        if handles.brush()
        else []
    )


def paint_areas(plot: Surface, painter: QPainter, handles: SchemeHandles) -> None:
    for scheme in filter(None, (handles.guide(), plot.session.scheme)):
        if (codes := _areas(plot, scheme)) is not None:
            table = class_table(
                scheme.legend(plot.session.project.classes),
                0.4 if isinstance(scheme, GridScheme) else 0.14,
            )
            drawing.draw_image(
                painter,
                drawing.indexed_image(codes.view(np.uint8), table),
                drawing.corners_of(plot.area),
            )


def paint_scheme(
    plot: Surface, painter: QPainter, handles: SchemeHandles, tags: drawing.TagPlacer
) -> None:
    scheme, rails = plot.session.scheme, handles.placed(Rail)
    if (
        isinstance(scheme, BayesScheme)
        and scheme.densities
        and (scheme.x, scheme.y) == plot.plane[:2]
    ):
        shape = tuple((density.code, density.bandwidth) for density in scheme.densities)
        plot.cached(
            painter,
            "contours",
            (shape, plot.plane, plot.session.legend),
            partial(_paint_contours, plot, scheme),
        )
    for rail, pixels in rails:
        color = tinted(plot.ink, 0.7 if rail.label or rail.dashed else 0.3)
        drawing.draw_line(
            painter, pixels, drawing.pen(color, 1, drawing.DASHED if rail.dashed else drawing.SOLID)
        )
    if rails and isinstance(scheme, GridScheme):
        _number_cells(plot, painter, scheme)
    grips = [
        (handle.label, x, y)
        for handle, ((x, y),) in handles.placed(Handle)
        if np.isfinite(x + y) and (not plot.exporting or handle.label == "Reference")
    ]
    for _, x, y in grips:
        tags.reserve(QRectF(x - 6, y - 6, 12, 12))
    if reference := handles.reference():
        _paint_directions(plot, painter, reference, tags)
    for label, x, y in grips:
        painter.setPen(drawing.pen(plot.ink, 2))
        painter.setBrush(plot.paper)
        painter.drawEllipse(QPointF(x, y), 5.5, 5.5)
        tags.place_beside(label, plot.ink, x, y)
    for rail, pixels in rails:
        if rail.label:
            angle = float(np.degrees(np.arctan2(*(pixels[-1] - pixels[0])[::-1])))
            tags.place(
                rail.label,
                plot.ink,
                [(x, y, angle) for x, y in pixels[::-1].tolist() if plot.area.contains(x, y)],
            )
    for each in filter(None, (handles.guide(), scheme)):
        if each.method.startswith("avo") and (codes := _areas(plot, each)) is not None:
            coarse, (across, down) = codes[::8, ::8], (part[::8] for part in plot.lattice(_SPACING))
            for item in each.legend(()):
                rows, columns = np.nonzero(coarse == item.code)
                if item.code and rows.size > 6:
                    order = np.argsort(np.hypot(rows - rows.mean(), columns - columns.mean()))[
                        :60:4
                    ]
                    tags.place(
                        item.name.replace("Class", "AVO"),
                        plot.ink,
                        [(across[columns[n]], down[rows[n]], 0.0) for n in order],
                    )


def _number_cells(plot: Surface, painter: QPainter, scheme: GridScheme) -> None:
    across, up = ((edges[1:] + edges[:-1]) / 2 for edges in (scheme.x.edges(), scheme.y.edges()))
    column, row = (part.ravel() for part in np.indices((scheme.x.bins, scheme.y.bins)))
    pixels = plot.rock_pixels({scheme.x.attribute: across[column], scheme.y.attribute: up[row]})
    if pixels is not None and np.ptp(pixels, axis=0).min() >= 13 * min(column.max(), row.max()):
        for cell, (x, y) in zip((10 * column + row).tolist(), pixels.tolist(), strict=True):
            box = drawing.text_box(painter, QPointF(x, y), str(cell))
            painter.fillRect(box.adjusted(2, 1, -2, -1), tinted(plot.paper, 0.6))
            drawing.draw_text(painter, box, str(cell), plot.ink)


def _paint_directions(
    plot: Surface, painter: QPainter, reference: Range, tags: drawing.TagPlacer
) -> None:
    start = plot.rock_pixels({"ip": np.array(reference[:1]), "is": np.array(reference[1:])})
    for name, rock in change_directions(reference, plot.session.project.rock_model).items():
        end = plot.rock_pixels(rock)
        if start is not None and end is not None and np.isfinite(start + end).all():
            shaft = QLineF(*start[0], *end[0])
            shaft.setLength(58)
            barbs: list[QLineF] = [
                QLineF.fromPolar(9, shaft.angle() + turn).translated(shaft.p2())
                for turn in (155, 205)
            ]
            painter.setPen(drawing.pen(plot.ink, 1.6))
            painter.drawLines([shaft, *barbs])
            x, y = shaft.x2(), shaft.y2()
            side = painter.fontMetrics().horizontalAdvance(f"more {name}") / 2 + 6
            tags.place(
                f"more {name}",
                plot.ink,
                [(x + side * np.sign(shaft.dx()), y, 0), (x, y + 14, 0), (x, y - 14, 0)],
            )


def _paint_contours(plot: Surface, scheme: BayesScheme, painter: QPainter) -> None:
    raster, maps, _ = scheme.likelihoods()
    centres = raster.to_data(np.repeat(np.arange(raster.size)[::2, None] + 0.5, 2, axis=1))
    x, y = plot.data_pixels(*centres.T).T
    colors = {row.code: row.color for row in plot.session.legend if row.visible}
    for density, values in zip(scheme.densities, maps[:, ::2, ::2], strict=True):
        ordered = np.sort(values[values >= values.max() * 1e-4])[::-1]
        for share, width in _CONTOURS:
            lines = contour(
                values, ordered[np.searchsorted(np.cumsum(ordered), share * ordered.sum())], x, y
            )
            if len(lines) and density.code in colors:
                painter.setPen(drawing.pen(QColor(colors[density.code]).darker(150), width))
                painter.drawLines(drawing.segments(lines))
