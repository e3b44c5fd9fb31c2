"""The report's scores: a summary at each scale, and details at the one chosen in the window."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from lithocube.base.errors import LithocubeError
from lithocube.base.progress import Monitor
from lithocube.gui.report.markup import heading, paragraph, table
from lithocube.gui.views.score.matrix import figure
from lithocube.gui.views.score.wording import NOTHING_FITTED, summary
from lithocube.project.model import Project
from lithocube.schemes.codes import UNCLASSIFIED
from lithocube.schemes.fit_data import SampleSource
from lithocube.schemes.scheme import Scheme
from lithocube.schemes.scores import Score
from lithocube.workflows.fits.cross_validation import cross_validate
from lithocube.workflows.fits.scoring import Scores, score_scheme
from lithocube.workflows.fits.zone_filter import known_zone
from lithocube.workflows.loading.inputs import Inputs

_SOURCES: dict[SampleSource, str] = {
    "logs": "logs",
    "upscaled": "upscaled logs",
    "seismic": "seismic along the wells",
}
_NOTE = "Unclassified counts as wrong."


class ScoreParts(NamedTuple):
    summary: str  # HTML, for the first page.
    details: str = ""
    warnings: Sequence[str] = ()


def scores_html(project: Project, scheme: Scheme, inputs: Inputs, monitor: Monitor) -> ScoreParts:
    """If even the logs cannot be scored, this says why. Any other such source is left out."""
    zone = known_zone(inputs.project, project.view.zone)
    by_source = {}
    for source in _SOURCES:
        try:
            by_source[source] = score_scheme(inputs.wells, scheme, source, project, zone)
        except LithocubeError as error:
            if source == "logs":
                return ScoreParts(paragraph(error.cause))

    source = project.view.score_source if project.view.score_source in by_source else "logs"
    rows = [
        (
            _SOURCES[scored_on],
            figure(scores.training.balanced_accuracy),
            figure(scores.blind.balanced_accuracy),
        )
        for scored_on, scores in by_source.items()
    ]
    verdict, cautions = _verdict(project, inputs, by_source[source], _SOURCES[source], monitor)
    by_scale = table(("Scored on", "Training wells", "Blind wells"), rows)
    details = _details(project, by_source[source], _SOURCES[source])
    return ScoreParts(verdict + by_scale, details, cautions)


def _verdict(
    project: Project, inputs: Inputs, scores: Scores, source_words: str, monitor: Monitor
) -> tuple[str, list[str]]:
    """What the Score panel leads with, and its warnings."""
    validation = None
    why_none = NOTHING_FITTED
    if scores.basis.provenance.refittable():
        try:
            validation = cross_validate(inputs, project, scores.basis, monitor)
        except LithocubeError as error:
            why_none = error.cause
    words = summary(scores, validation, why_none)
    warnings = [*scores.warnings, *(validation.warnings if validation else ())]
    headline = paragraph(f"{words.headline}, on the {source_words}.", "lead")
    return headline + paragraph(f"{words.details} {_NOTE}"), warnings


def _details(project: Project, scores: Scores, source_words: str) -> str:
    names = {UNCLASSIFIED: "Unclassified", **project.class_names()}
    parts = [heading(f"By well, on the {source_words}", level=3), _by_well(scores)]
    for group, score in (("Training", scores.training), ("Blind", scores.blind)):
        if score.labelled:
            parts.append(heading(f"{group} wells: label (rows) against class", level=3))
            parts.append(_confusion(score, names))
    return "".join(parts)


def _by_well(scores: Scores) -> str:
    rows = []
    for name, score in scores.wells.items():
        use = "blind" if name in scores.blind_wells else "training"
        rows.append((name, use, score.samples, score.bed_count, figure(score.balanced_accuracy)))
    return table(("Well", "Use", "Samples", "Beds", "Balanced accuracy"), rows)


def _confusion(score: Score, names: Mapping[int, str]) -> str:
    columns = sorted({*score.labelled, *score.predicted})
    rows = []
    for label in score.labelled:
        counts = score.confusion[label, columns]
        recall = figure(score.recall(label))
        precision = figure(score.precision(label))
        rows.append((names[label], *counts, recall, precision))
    class_names = [names[code] for code in columns]
    return table(("", *class_names, "Recall", "Precision"), rows)
