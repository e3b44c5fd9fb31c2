"""The PDF report."""

from collections.abc import Iterable, Sequence
from html import escape
from pathlib import Path

import msgspec
from PyQt6.QtCore import QBuffer, QMarginsF, QSizeF, QUrl
from PyQt6.QtGui import QColor, QFont, QImage, QPageLayout, QPageSize, QPdfWriter, QTextDocument
from PyQt6.QtWidgets import QWidget

from lithocube.base.errors import LithocubeError, require
from lithocube.base.progress import Monitor
from lithocube.base.version import VERSION
from lithocube.formats.atomic import check_targets, write_atomically
from lithocube.gui.exports.figures import figure_of
from lithocube.gui.exports.lane import inputs_to_export, start_export
from lithocube.gui.plotting.canvas import Canvas
from lithocube.gui.state.session import Session
from lithocube.gui.widgets.file_choosers import choose_target
from lithocube.project.conditioning import Conditioning
from lithocube.project.model import Project
from lithocube.schemes.legend import full_legend
from lithocube.schemes.polygons.scheme import PolygonScheme
from lithocube.schemes.scheme import Scheme
from lithocube.workflows.exports.cubes import protected
from lithocube.workflows.fits.scoring import score_scheme
from lithocube.workflows.loading.inputs import Inputs

_PAGE = QSizeF(680, 1000)
_SOURCES = {"logs": "logs", "upscaled": "upscaled logs", "seismic": "seismic along the wells"}


def export_report(parent: QWidget, session: Session, name: str, views: dict[str, Canvas]) -> None:
    inputs, project, scheme = inputs_to_export(session), session.snapshot(), session.scheme
    filled = {title: view for title, view in views.items() if not view.empty_hint()}
    require(filled, "There is nothing to report yet.", "Add wells or volumes first.")
    if path := choose_target(parent, "Export report", f"{name} report", {".pdf": "PDF documents"}):
        check_targets([path], protected(project, None), overwrite=True)
        images = {}
        for title, view in filled.items():
            with figure_of(view) as figure:
                images[title] = figure.image()

        def write(monitor: Monitor) -> None:
            content = _pdf(name, _html(name, project, scheme, inputs, images), images)
            monitor.check()
            write_atomically(path, content)

        start_export(
            session, "Writing the report", write, lambda _: session.notice.emit(f"Wrote {path}")
        )


def _table(titles: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """A cell that is a QColor is filled with it."""

    def cell(content: object, tag: str) -> str:
        if isinstance(content, QColor):
            return f'<{tag} bgcolor="{content.name()}" width=24></{tag}>'
        return f"<{tag} align=left>{escape(str(content))}</{tag}>"

    def line(cells: Sequence[object], tag: str) -> str:
        return "<tr>" + "".join(cell(content, tag) for content in cells) + "</tr>"

    body = f"<thead>{line(titles, 'th')}</thead>" + "".join(line(row, "td") for row in rows)
    return f'<table cellpadding=3 style="border-collapse: collapse">{body}</table>'


def _words(value: object) -> str:
    """A project value in words, less what is switched off."""
    tree = msgspec.to_builtins(value)
    if isinstance(tree, dict):
        kept = {
            k: v
            for k, v in tree.items()
            if v is not None and v is not False and v not in ([], (), {}) and k != "points"
        }
        return "; ".join(
            f"{key.replace('_', ' ')} " + (f"({_words(v)})" if isinstance(v, dict) else _words(v))
            for key, v in kept.items()
        )
    if isinstance(tree, list | tuple):
        return "[" + ", ".join(map(_words, tree)) + "]"
    return f"{tree:.6g}" if isinstance(tree, float) else str(tree)


def _scores(project: Project, scheme: Scheme, inputs: Inputs) -> str:
    def figure(value: float | None) -> str:
        return "–" if value is None else f"{value:.3f}"

    rows, details, names = [], [], {0: "Unclassified", **project.class_names()}
    for source, words in _SOURCES.items():
        try:
            scores = score_scheme(inputs.wells, scheme, source)  # type: ignore[arg-type]
        except LithocubeError as error:
            if source == "logs":
                return f"<p>{escape(error.cause)}</p>"
            continue
        rows.append(
            (
                words,
                figure(scores.training.balanced_accuracy),
                figure(scores.blind.balanced_accuracy),
            )
        )
        if source == project.view.score_source:
            wells = [
                (
                    n,
                    "blind" if n in scores.blind_wells else "training",
                    s.samples,
                    figure(s.balanced_accuracy),
                )
                for n, s in scores.wells.items()
            ]
            details.append(
                f"<h3>By well, on the {words}</h3>"
                + _table(("Well", "Use", "Samples", "Balanced accuracy"), wells)
            )
            for group, score in (("Training", scores.training), ("Blind", scores.blind)):
                columns = sorted({*score.labelled, *score.predicted})
                matrix = [
                    (
                        names[c],
                        *score.confusion[c, columns],
                        figure(score.recall(c)),
                        figure(score.precision(c)),
                    )
                    for c in score.labelled
                ]
                if matrix:
                    details.append(
                        f"<h3>{group} wells: label (rows) against class</h3>"
                        + _table(("", *(names[c] for c in columns), "Recall", "Precision"), matrix)
                    )
    note = (
        "<p>Balanced accuracy; unclassified counts as wrong. Only blind wells say how the "
        "scheme does on rock that it was not made from.</p>"
    )
    return note + _table(("Scored on", "Training wells", "Blind wells"), rows) + "".join(details)


def _html(
    name: str, project: Project, scheme: Scheme, inputs: Inputs, images: dict[str, QImage]
) -> str:
    parts = [
        f"<h1>{escape(name)}</h1><p>Scheme: {escape(scheme.name)}. Made with Lithocube "
        f"{VERSION}.</p>"
    ]
    for number, (title, image) in enumerate(images.items()):
        scale = min(_PAGE.width() * 0.97 / image.width(), 400 / image.height())
        turn = ' style="page-break-before: always"' if number and number % 2 == 0 else ""
        parts.append(
            f'<h2{turn}>{title}</h2><p><img src="figure{number}" '
            f"width={image.width() * scale:.0f} height={image.height() * scale:.0f}></p>"
        )
    legend = [
        (row.code, row.name, row.color, QColor(row.color))
        for row in full_legend(scheme.legend(project.classes))
    ]
    parts += [
        '<h2 style="page-break-before: always">Legend</h2>',
        _table(("Code", "Class", "Colour", ""), legend),
    ]
    parts += ["<h2>Scores</h2>", _scores(project, scheme, inputs)]
    files = [(f"Well {w.name}", f.path, f.fingerprint) for w in project.wells for f in w.files]
    files += [(f"Volume: {v.name} {v.unit or ''}", v.path, v.fingerprint) for v in project.volumes]
    files += [(f"Horizon {h.name}", h.path, h.fingerprint) for h in project.horizons]
    parts += [
        "<h2>Inputs</h2>",
        _table(
            ("Input", "File", "Size and fingerprint"),
            [(w, Path(p).name, f or "not read") for w, p, f in files],
        ),
    ]
    parts += [
        f"<p>{escape(text)}</p>" for text in (*map(str, inputs.problems.values()), *inputs.warnings)
    ]
    settings = [
        ("Constants", _words(project.settings)),
        ("Export limits", _words(project.limits) or "none"),
    ]
    if project.view.zone or project.view.filters:
        shown = {"zone": project.view.zone, "filters": project.view.filters}
        settings.append(("The crossplot shows only", _words(shown)))
    if any(well.conditioning.fluids for well in project.wells):
        settings.append(("Minerals and fluids", _words(project.rock_model)))
    settings += [
        (f"Labels of {w.name}", _words(w.labels)) for w in project.wells if w.labels.class_codes()
    ]
    settings += [(f"Zone {zone.name}", _words(zone)) for zone in project.zones]
    settings += [
        (f"Conditioning of {w.name}", _words(w.conditioning))
        for w in project.wells
        if w.conditioning != Conditioning()
    ]
    settings += [
        (f"Scaling of {v.name}", f"gain {v.gain:.5g}, offset {v.offset:.5g}")
        for v in project.volumes
        if (v.gain, v.offset) != (1, 0)
    ]
    if isinstance(scheme, PolygonScheme):
        settings += [
            (f"Rule {n}: {project.class_names()[rule.code]}", _words(rule))
            for n, rule in enumerate(scheme.rules, 1)
        ]
    else:
        settings.append(("Scheme", _words(scheme)))
    return "".join([*parts, "<h2>Settings</h2>", _table(("Setting", "Value"), settings)])


def _pdf(title: str, html: str, images: dict[str, QImage]) -> bytes:
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setTitle(title)
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    writer.setPageMargins(QMarginsF(15, 15, 15, 15), QPageLayout.Unit.Millimeter)
    document, font = QTextDocument(), QFont()
    font.setPixelSize(11)
    document.setDefaultFont(font)
    for number, image in enumerate(images.values()):
        document.addResource(
            QTextDocument.ResourceType.ImageResource, QUrl(f"figure{number}"), image
        )
    document.setDefaultStyleSheet("td, th { border: 1px solid #bbb } table { margin-bottom: 12px }")
    document.setHtml(f'<body style="color: black">{html}</body>')
    document.setPageSize(_PAGE)
    document.print(writer)
    return buffer.data().data()
