"""The report's scores: a summary at each scale, and details at the one chosen in the window."""

from collections.abc import Mapping, Sequence

from lithocube.base.errors import LithocubeError
from lithocube.gui.exports.report.markup import heading, paragraph, table
from lithocube.project.model import Project
from lithocube.schemes.codes import UNCLASSIFIED
from lithocube.schemes.fit_data import SampleSource
from lithocube.schemes.scheme import Scheme
from lithocube.schemes.scores import Score
from lithocube.workflows.fits.scoring import Scores, score_scheme
from lithocube.workflows.loading.wells import PreparedWell

_SOURCES: dict[SampleSource, str] = {
    "logs": "logs",
    "upscaled": "upscaled logs",
    "seismic": "seismic along the wells",
}
_NOTE = (
    "Balanced accuracy; unclassified counts as wrong. Only blind wells say how the "
    "scheme does on rock that it was not made from."
)


def scores_html(project: Project, scheme: Scheme, wells: Sequence[PreparedWell]) -> str:
    """If even the logs cannot be scored, this says why. Any other such source is left out."""
    summary = []
    details = ""
    for source, words in _SOURCES.items():
        try:
            scores = score_scheme(wells, scheme, source, project)
        except LithocubeError as error:
            if source == "logs":
                return paragraph(error.cause)
            continue
        training = _figure(scores.training.balanced_accuracy)
        blind = _figure(scores.blind.balanced_accuracy)
        summary.append((words, training, blind))
        if source == project.view.score_source:
            details = _details(project, scores, words)
    titles = ("Scored on", "Training wells", "Blind wells")
    return paragraph(_NOTE) + table(titles, summary) + details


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
        rows.append((name, use, score.samples, _figure(score.balanced_accuracy)))
    return table(("Well", "Use", "Samples", "Balanced accuracy"), rows)


def _confusion(score: Score, names: Mapping[int, str]) -> str:
    columns = sorted({*score.labelled, *score.predicted})
    rows = []
    for label in score.labelled:
        counts = score.confusion[label, columns]
        recall = _figure(score.recall(label))
        precision = _figure(score.precision(label))
        rows.append((names[label], *counts, recall, precision))
    class_names = [names[code] for code in columns]
    return table(("", *class_names, "Recall", "Precision"), rows)


def _figure(value: float | None) -> str:
    return "–" if value is None else f"{value:.3f}"
