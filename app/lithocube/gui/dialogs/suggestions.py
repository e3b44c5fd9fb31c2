"""Polygons and attribute pairs suggested by the labels."""

from functools import partial
from typing import NamedTuple

from PyQt6.QtWidgets import QWidget

from lithocube.base.progress import Monitor
from lithocube.gui.schemes.polygons.rule_actions import show_plane
from lithocube.gui.state.session import Session
from lithocube.gui.widgets.forms import Dialog, Field, edit_fields, warning_label
from lithocube.gui.widgets.labels import plain_label
from lithocube.gui.widgets.messages import tell
from lithocube.gui.widgets.tables import TextTable
from lithocube.project import edits
from lithocube.schemes.fit_data import SampleSource
from lithocube.schemes.fit_record import FitSource
from lithocube.schemes.polygons.fit import Suggestion, suggest_polygons
from lithocube.schemes.polygons.shapes import Plane
from lithocube.workflows.fits import ranking
from lithocube.workflows.fits.training import TrainingData
from lithocube.workflows.fits.zone_filter import filter_zone

SOURCES: list[tuple[SampleSource, str]] = [
    ("logs", "the logs"),
    ("upscaled", "upscaled logs"),
    ("seismic", "seismic at the wells"),
]
_TO_CUBE: tuple[FitSource, str] = ("cube", "the cube: its blur, noise and rare classes")
_HOW_FITTED = "Polygons are fitted on the first crossplot's axes, without the blind wells, {where}."
_WITH_VOLUMES = (
    "A fit to the cube needs labelled wells that are tied to it. The other fits take every class "
    "to be equally common, and can give several times too much of a rare one."
)
_WITHOUT_VOLUMES = (
    "These fits take every class to be equally common, and can give several times too much of a "
    "rare one in a cube. Add the volumes to allow for that."
)


class _SuggestOptions(NamedTuple):
    source: FitSource
    by_zone: bool = False


def suggest(
    parent: QWidget, session: Session, by_zone: bool = False, source: FitSource = "cube"
) -> None:
    """Fit polygons on the first crossplot's axes, in the background, and add them as a scheme."""
    inputs = session.current_inputs()
    project = session.snapshot()
    plane = session.view.crossplots[0].plane
    zones = [zone.name for zone in project.zones] if by_zone else []

    def fit(monitor: Monitor) -> Suggestion:
        data = TrainingData(inputs, project, monitor, filter_zone(project))
        return suggest_polygons(data, plane, zones, source)

    def add(suggestion: Suggestion) -> None:
        scheme, warnings = suggestion
        scheme = scheme.recorded(project.constants)  # They may have changed meanwhile.
        session.edit("Suggest polygons", lambda current: edits.add_scheme(current, scheme))
        assert scheme.fit is not None
        how = scheme.fit.in_words(scheme.fitted_to)
        session.notice.emit(how)
        if warnings:
            tell(parent.window(), "\n\n".join([how, *warnings]), warning=True)

    session.jobs.run("fit", fit, add, label="Suggesting polygons")


def suggest_with_options(parent: QWidget, session: Session) -> None:
    has_volumes = bool(session.project.volumes)
    choices: list[tuple[FitSource, str]] = [_TO_CUBE] if has_volumes else []
    choices += [(source, f"{words} (overstates rare classes)") for source, words in SOURCES]
    fields = [Field("source", "Fit to", choices)]
    if session.project.zones:
        fields.append(Field("by_zone", "Give each zone its own polygons", bool))
    how = _HOW_FITTED.format(where=_where(session))
    note = f"{how} {_WITH_VOLUMES if has_volumes else _WITHOUT_VOLUMES}"
    first = _SuggestOptions("cube" if has_volumes else "upscaled")

    def apply(options: _SuggestOptions) -> None:
        suggest(parent, session, options.by_zone, options.source)

    edit_fields(parent, "Suggest polygons", fields, first, apply, note, "Suggest")


def _where(session: Session) -> str:
    zone = filter_zone(session.snapshot())
    return "at all depths" if zone is None else f"in zone '{zone}' only"


def rank_pairs(parent: QWidget, session: Session) -> None:
    """Score every pair of attributes in the background, and offer to crossplot one."""
    rank = partial(ranking.rank_pairs, session.current_inputs(), session.snapshot())
    show = partial(_show_ranking, parent, session, _where(session))
    session.jobs.run("fit", rank, show, label="Ranking attribute pairs")


def _show_ranking(
    parent: QWidget, session: Session, where: str, pairs: list[ranking.PairScore]
) -> None:
    rows = [
        (session.label(pair.x), session.label(pair.y), f"{pair.balanced_accuracy:.3f}", pair.wells)
        for pair in pairs
    ]
    table = TextTable()
    table.fill(["x", "y", "Balanced accuracy", "Wells"], rows)
    table.selectRow(0)
    note = f"The mean score on each labelled well when it is left out of the fit, {where}."
    warnings = warning_label()
    warnings.setText("\n".join(dict.fromkeys(line for pair in pairs for line in pair.warnings)))

    def crossplot_chosen() -> None:
        pair = pairs[table.currentRow()]
        show_plane(session, Plane(pair.x, pair.y))

    dialog = Dialog(parent, "Attribute pairs", "Crossplot this pair")
    above = [plain_label(note, wrap=True), *([warnings] if warnings.text() else [])]
    dialog.present(crossplot_chosen, *above, (table, 1), size=(600, 480))
