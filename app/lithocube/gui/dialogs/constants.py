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
_NOTE = "Polygons keep their coordinates, so changing c or k moves the samples under them."


def edit_constants(parent: QWidget, session: Session) -> None:
    dialog = Dialog(parent, "Constants")
    form = Form(_FIELDS, session.project.settings, digits=6)
    wet_rock = _wet_rock_chooser(session)

    def fit_k() -> None:
        settings = form.value()
        k = fit_poisson_k(session.current_inputs(), wet_rock.current())
        form.show_value(replace(settings, poisson_impedance_k=k))

    def apply() -> None:
        settings = form.value()
        session.apply("Change constants", lambda project: replace(project, settings=settings))

    fit_row = row(button("Fit k to", lambda: dialog.attempt(fit_k)), (wet_rock, 1))
    note = plain_label(_NOTE, wrap=True)
    dialog.present(apply, form, fit_row, note, None, size=(470, 0))


def _wet_rock_chooser(session: Session) -> Chooser[tuple[int, ...]]:
    """Chooses the class codes whose labelled samples are fitted. No codes means all samples."""
    options: list[tuple[tuple[int, ...], str]] = [((), "all samples")]
    for lithology in session.project.classes:
        if (session.samples.labels == lithology.code).any():
            options.append(((lithology.code,), f"samples labelled {lithology.name}"))
    return Chooser("The wet rock whose trend gives k", options=options)
