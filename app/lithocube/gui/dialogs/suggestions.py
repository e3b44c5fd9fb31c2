"""Polygons and attribute pairs suggested by the labels."""

from PyQt6.QtWidgets import QWidget

from lithocube.gui.schemes.polygons.rule_actions import show_plane
from lithocube.gui.state.session import Session
from lithocube.gui.widgets.forms import Dialog, Field, edit_fields
from lithocube.gui.widgets.labels import plain_label
from lithocube.gui.widgets.messages import tell
from lithocube.gui.widgets.tables import TextTable
from lithocube.project import edits
from lithocube.schemes.fit_data import SampleSource
from lithocube.schemes.polygons.fit import suggest_polygons
from lithocube.schemes.polygons.scheme import PolygonScheme
from lithocube.schemes.polygons.shapes import Plane
from lithocube.workflows.fits import ranking as pair_ranking
from lithocube.workflows.fits.ranking import PairScore
from lithocube.workflows.fits.training import TrainingData

SOURCES = [("logs", "the logs"), ("upscaled", "upscaled logs"), ("seismic", "seismic at the wells")]


def suggest(
    parent: QWidget, session: Session, by_zone: bool = False, source: SampleSource = "logs"
) -> None:
    inputs, project, plane = (
        session.current_inputs(),
        session.committed,
        session.view.crossplots[0].plane,
    )
    zones = [zone.name for zone in project.zones] if by_zone else []

    def done(result: tuple[PolygonScheme, list[str]]) -> None:
        session.edit("Suggest polygons", lambda p: edits.add_scheme(p, result[0]))
        if result[1]:
            tell(parent.window(), "\n\n".join(result[1]), warning=True)

    session.jobs.run(
        "fit",
        lambda _: suggest_polygons(TrainingData(inputs, project), plane, zones, source),
        done,
        label="Suggesting polygons",
    )


def suggest_with_options(parent: QWidget, session: Session) -> None:
    fields = [
        Field("source", "Fit to", SOURCES),
        *[Field("by_zone", "Give each zone its own polygons", bool)] * bool(session.project.zones),
    ]
    note = (
        "Polygons are fitted on the first crossplot's axes, without the blind wells. Those "
        "fitted to logs are often too wide for seismic."
    )
    edit_fields(
        parent,
        "Suggest polygons",
        fields,
        {"source": "upscaled", "by_zone": False},
        lambda chosen: suggest(parent, session, **chosen),
        note,
        "Suggest",
    )


def rank_pairs(parent: QWidget, session: Session) -> None:
    inputs, project = session.current_inputs(), session.committed

    def done(ranking: list[PairScore]) -> None:
        table = TextTable()
        table.fill(
            ["x", "y", "Balanced accuracy", "Wells"],
            [
                (session.label(p.x), session.label(p.y), f"{p.balanced_accuracy:.3f}", p.wells)
                for p in ranking
            ],
        )
        table.selectRow(0)
        note = plain_label(
            "The mean score on each labelled well when it is left out of the fit.", wrap=True
        )
        Dialog(parent, "Attribute pairs", "Crossplot this pair").present(
            lambda: show_plane(session, Plane(*ranking[table.currentRow()][:2])),
            note,
            (table, 1),
            size=(600, 480),
        )

    session.jobs.run(
        "fit",
        lambda monitor: pair_ranking.rank_pairs(inputs, project, monitor),
        done,
        label="Ranking attribute pairs",
    )
