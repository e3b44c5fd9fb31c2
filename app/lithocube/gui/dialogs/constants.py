"""The project's constants."""

from PyQt6.QtWidgets import QWidget

from lithocube.base.values import replace
from lithocube.gui.state.session import Session
from lithocube.gui.widgets.actions import button
from lithocube.gui.widgets.controls import Chooser, row
from lithocube.gui.widgets.forms import Dialog, Field, Form
from lithocube.gui.widgets.labels import plain_label
from lithocube.workflows.fits.trends import fit_poisson_k

_FIELDS = (
    Field("lambda_rho_c", "c in λρ = Ip² − c·Is²", tip="2 is Goodway's λρ"),
    Field("poisson_impedance_k", "k in Poisson impedance = Ip − k·Is"),
    Field("low_cut_hz", "Low cut for relative impedance (Hz)"),
    Field(
        "upscaling_length",
        "Backus length for seismic scale (m)",
        tip="Used to score, fit and tie at seismic scale",
    ),
    Field("velocity", "Velocity for thickness (m/s)", blank="none: keep ms"),
)


def edit_constants(parent: QWidget, session: Session) -> None:
    dialog, form = Dialog(parent, "Constants"), Form(_FIELDS, session.project.settings, digits=6)
    labelled = [
        ((row.code,), f"samples labelled {row.name}")
        for row in session.project.classes
        if (session.samples.labels == row.code).any()
    ]
    wet = Chooser("The wet rock whose trend gives k", options=[((), "all samples"), *labelled])

    def fit() -> None:
        form.show_value(
            replace(
                form.value(),
                poisson_impedance_k=fit_poisson_k(session.current_inputs(), wet.value()),
            )
        )

    def apply() -> None:
        session.apply("Change constants", lambda project: replace(project, settings=form.value()))

    note = plain_label(
        "Polygons keep their coordinates, so changing c or k moves the samples under them.",
        wrap=True,
    )
    dialog.present(
        apply,
        form,
        row(button("Fit k to", lambda: dialog.attempt(fit)), (wet, 1)),
        note,
        None,
        size=(470, 0),
    )
