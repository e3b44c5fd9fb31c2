"""Polygons and attribute pairs suggested by the labels."""

from functools import partial
from typing import NamedTuple

from PyQt6.QtWidgets import QWidget

from lithocube.base.progress import Monitor
from lithocube.gui.schemes.polygons.rule_actions import show_plane
from lithocube.gui.state.session import Session
from lithocube.gui.widgets.forms import Dialog, Field, edit_fields
from lithocube.gui.widgets.labels import plain_label
from lithocube.gui.widgets.messages import tell
from lithocube.gui.widgets.tables import TextTable
from lithocube.project import edits
from lithocube.schemes.fit_data import SampleSource
from lithocube.schemes.polygons.fit import Suggestion, suggest_polygons
from lithocube.schemes.polygons.shapes import Plane
from lithocube.workflows.fits import ranking
from lithocube.workflows.fits.training import TrainingData

SOURCES: list[tuple[SampleSource, str]] = [
    ("logs", "the logs"),
    ("upscaled", "upscaled logs"),
    ("seismic", "seismic at the wells"),
]


class _SuggestOptions(NamedTuple):
    source: SampleSource = "upscaled"
    by_zone: bool = False


def suggest(
    parent: QWidget, session: Session, by_zone: bool = False, source: SampleSource = "logs"
) -> None:
    """Fit polygons on the first crossplot's axes, in the background, and add them as a scheme."""
    inputs = session.current_inputs()
    project = session.committed
    plane = session.view.crossplots[0].plane
    zones = [zone.name for zone in project.zones] if by_zone else []

    def fit(_monitor: Monitor) -> Suggestion:
        return suggest_polygons(TrainingData(inputs, project), plane, zones, source)

    def add(suggestion: Suggestion) -> None:
        scheme, warnings = suggestion
        scheme = scheme.recorded(project.settings.constants)  # They may have changed meanwhile.
        session.edit("Suggest polygons", lambda current: edits.add_scheme(current, scheme))
        if warnings:
            tell(parent.window(), "\n\n".join(warnings), warning=True)

    session.jobs.run("fit", fit, add, label="Suggesting polygons")


def suggest_with_options(parent: QWidget, session: Session) -> None:
    fields = [Field("source", "Fit to", SOURCES)]
    if session.project.zones:
        fields.append(Field("by_zone", "Give each zone its own polygons", bool))
    note = (
        "Polygons are fitted on the first crossplot's axes, without the blind wells. Those "
        "fitted to logs are often too wide for seismic."
    )

    def apply(options: _SuggestOptions) -> None:
        suggest(parent, session, options.by_zone, options.source)

    edit_fields(parent, "Suggest polygons", fields, _SuggestOptions(), apply, note, "Suggest")


def rank_pairs(parent: QWidget, session: Session) -> None:
    """Score every pair of attributes in the background, and offer to crossplot one."""
    rank = partial(ranking.rank_pairs, session.current_inputs(), session.committed)
    show = partial(_show_ranking, parent, session)
    session.jobs.run("fit", rank, show, label="Ranking attribute pairs")


def _show_ranking(parent: QWidget, session: Session, pairs: list[ranking.PairScore]) -> None:
    rows = [
        (session.label(pair.x), session.label(pair.y), f"{pair.balanced_accuracy:.3f}", pair.wells)
        for pair in pairs
    ]
    table = TextTable()
    table.fill(["x", "y", "Balanced accuracy", "Wells"], rows)
    table.selectRow(0)
    note = "The mean score on each labelled well when it is left out of the fit."

    def crossplot_chosen() -> None:
        pair = pairs[table.currentRow()]
        show_plane(session, Plane(pair.x, pair.y))

    dialog = Dialog(parent, "Attribute pairs", "Crossplot this pair")
    dialog.present(crossplot_chosen, plain_label(note, wrap=True), (table, 1), size=(600, 480))
