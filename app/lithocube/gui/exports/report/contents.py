"""The sections of the report, in their order. Any thread may call."""

from collections.abc import Mapping
from pathlib import Path

from PyQt6.QtCore import QSizeF
from PyQt6.QtGui import QColor, QImage

from lithocube.base.progress import SILENT, Monitor
from lithocube.base.version import VERSION
from lithocube.formats.source import Source
from lithocube.gui.exports.report.markup import heading, paragraph, table
from lithocube.gui.exports.report.scores import scores_html
from lithocube.gui.exports.report.settings import settings_html
from lithocube.project.model import Project
from lithocube.schemes.legend import full_legend
from lithocube.schemes.scheme import Scheme
from lithocube.workflows.loading.inputs import Inputs
from lithocube.workflows.maps.figures import TABLE_TITLES, sources, summary, table_rows
from lithocube.workflows.maps.rock_volumes import RockVolumes

PAGE = QSizeF(680, 1000)  # In the HTML's pixels. Printing scales it to the paper.
_WIDEST_FIGURE = PAGE.width() * 0.97
_TALLEST_FIGURE = 400
_FIGURES_PER_PAGE = 2


def image_name(number: int) -> str:
    """What the HTML calls each of its images, counted from 0."""
    return f"figure{number}"


def report_html(
    name: str,
    project: Project,
    scheme: Scheme,
    inputs: Inputs,
    images: Mapping[str, QImage],
    volumes: RockVolumes | None = None,
    monitor: Monitor = SILENT,
) -> str:
    sections = [
        heading(name, level=1),
        paragraph(f"Scheme: {scheme.name}. Made with Lithocube {VERSION}."),
        _figures(images),
        heading("Legend", new_page=True),
        _legend(project, scheme),
        _rock_volumes(volumes) if volumes else "",
        heading("Scores"),
        scores_html(project, scheme, inputs, monitor),
        heading("Inputs"),
        _input_files(project),
        _input_problems(inputs),
        heading("Settings"),
        settings_html(project, scheme),
    ]
    return "".join(sections)


def _figures(images: Mapping[str, QImage]) -> str:
    parts = []
    for number, (title, image) in enumerate(images.items()):
        page_is_full = number > 0 and number % _FIGURES_PER_PAGE == 0
        scale = min(_WIDEST_FIGURE / image.width(), _TALLEST_FIGURE / image.height())
        size = f"width={image.width() * scale:.0f} height={image.height() * scale:.0f}"
        parts.append(heading(title, new_page=page_is_full))
        parts.append(f'<p><img src="{image_name(number)}" {size}></p>')
    return "".join(parts)


def _legend(project: Project, scheme: Scheme) -> str:
    legend = full_legend(scheme.legend(project.classes))
    rows = [(item.code, item.name, item.color, QColor(item.color)) for item in legend]
    return table(("Code", "Class", "Colour", ""), rows)


def _rock_volumes(volumes: RockVolumes) -> str:
    parts = [
        heading("Rock volume"),
        paragraph(summary(volumes)),
        table(TABLE_TITLES, table_rows(volumes)),
        *(paragraph(f"Warning: {warning}") for warning in volumes.warnings),
        *(paragraph(line) for line in sources(volumes)),
    ]
    return "".join(parts)


def _input_files(project: Project) -> str:
    rows = []

    def add(role: str, source: Source) -> None:
        rows.append((role, Path(source.path).name, source.fingerprint or "not read"))

    for well in project.wells:
        for file in well.files:
            add(f"Well {well.name}", file)
    for volume in project.volumes:
        add(f"Volume: {volume.name} {volume.unit or ''}", volume)
    for horizon in project.horizons:
        add(f"Horizon {horizon.name}", horizon)
    return table(("Input", "File", "Size and fingerprint"), rows)


def _input_problems(inputs: Inputs) -> str:
    problems = [str(error) for error in inputs.problems.values()]
    return "".join(paragraph(text) for text in (*problems, *inputs.warnings))
