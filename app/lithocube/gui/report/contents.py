"""The sections of the report, in their order. Any thread may call."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from PyQt6.QtCore import QSizeF
from PyQt6.QtGui import QImage

from lithocube.base.progress import Monitor
from lithocube.base.version import VERSION
from lithocube.formats.source import Source
from lithocube.gui.report.inversion import inversion_html, ties_html
from lithocube.gui.report.markup import heading, paragraph, section, table, warnings
from lithocube.gui.report.result import Result, volumes_html
from lithocube.gui.report.scheme import scheme_html
from lithocube.gui.report.scores import scores_html
from lithocube.gui.report.settings import settings_html
from lithocube.gui.report.wells import wells_html
from lithocube.project.model import Project
from lithocube.rockphysics.unit_system import UnitSystem
from lithocube.schemes.scheme import Scheme
from lithocube.workflows.loading.inputs import Inputs
from lithocube.workflows.maps.figures import sources
from lithocube.workflows.ties.verdicts import stack_title

PAGE = QSizeF(680, 1000)  # In the HTML's pixels. Printing scales it to the paper.
MAP = "Thickness map"  # The title of the picture on the first page.
_WIDEST_FIGURE = PAGE.width() * 0.97
_TALLEST_FIGURE = 430
_TALLEST_MAP = 480


@dataclass(frozen=True, eq=False)
class Report:
    """All that it is made from. `images` are by title."""

    name: str
    project: Project
    scheme: Scheme
    inputs: Inputs
    result: Result
    images: Mapping[str, QImage]


def image_name(number: int) -> str:
    """What the HTML calls each of its images, counted from 0."""
    return f"figure{number}"


def report_html(report: Report, monitor: Monitor) -> str:
    project = report.project
    inputs = report.inputs
    units = UnitSystem(project.view.feet)
    volumes = report.result.volumes and report.result.volumes.in_units(units)
    scores = scores_html(project, report.scheme, inputs, monitor)
    cautions = [*(volumes.warnings if volumes else ()), *map(units.reworded, scores.warnings)]
    sections = [
        heading(report.name, level=1),
        paragraph(f"Scheme: {report.scheme.name}. Made with Lithocube {VERSION}.", "aside"),
        volumes_html(volumes) if volumes else "",
        paragraph(report.result.note, "aside"),
        _figure(report, MAP, _TALLEST_MAP),
        section("Scores", scores.summary),
        warnings(cautions),
        section("What the volumes rest on", *map(paragraph, sources(volumes) if volumes else ())),
        section("Scores in detail", scores.details),
        *(section(title, _figure(report, title)) for title in report.images if title != MAP),
        section("Scheme", scheme_html(project, report.scheme, units)),
        section("Well ties", ties_html(project, inputs, monitor)),
        section("Inversion", inversion_html(project)),
        section("Wells", wells_html(project, units)),
        section("Settings", settings_html(project, units)),
        section("Inputs", _input_files(project), _input_problems(inputs, units)),
    ]
    return "".join(sections)


def _figure(report: Report, title: str, tallest: float = _TALLEST_FIGURE) -> str:
    if title not in report.images:
        return ""
    image = report.images[title]
    scale = min(_WIDEST_FIGURE / image.width(), tallest / image.height())
    size = f"width={image.width() * scale:.0f} height={image.height() * scale:.0f}"
    return f'<p><img src="{image_name(list(report.images).index(title))}" {size}></p>'


def _input_files(project: Project) -> str:
    rows = []

    def add(role: str, source: Source) -> None:
        rows.append((role, Path(source.path).name, source.fingerprint or "not read"))

    for well in project.wells:
        for file in well.files:
            add(f"Well {well.name}", file)
    for volume in project.volumes:
        add(f"Volume {volume.name}" if volume.angle is None else stack_title(volume.angle), volume)
    for horizon in project.horizons:
        add(f"Horizon {horizon.name}", horizon)
    copied = paragraph("Tops, surveys and checkshots were copied into the project.")
    return table(("Input", "File", "Size and fingerprint"), rows, wide=True) + copied


def _input_problems(inputs: Inputs, units: UnitSystem) -> str:
    problems = [str(error) for error in inputs.problems.values()]
    notes = [paragraph(units.reworded(text)) for text in inputs.warnings]
    return warnings(problems) + "".join(notes)
