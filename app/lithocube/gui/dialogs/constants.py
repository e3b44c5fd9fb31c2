"""The project's constants."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import partial

from PyQt6.QtWidgets import QDialog, QWidget

from lithocube.base.errors import LithocubeError
from lithocube.base.values import replace
from lithocube.gui.schemes.carrying import apply_asking
from lithocube.gui.state.session import Session
from lithocube.gui.widgets.actions import button
from lithocube.gui.widgets.controls import Chooser, row
from lithocube.gui.widgets.forms import Dialog, Field, Form
from lithocube.gui.widgets.labels import plain_label
from lithocube.project.model import Project, Settings
from lithocube.rockphysics.unit_system import LENGTH, VELOCITY
from lithocube.workflows.fits.trends import with_c_fitted, with_k_fitted
from lithocube.workflows.fits.zone_filter import known_zone
from lithocube.workflows.loading.inputs import Inputs

_FIELDS = (
    Field("lambda_rho_c", "c in λρ = Ip² − c·Is²", tip="2 is Goodway's λρ"),
    Field("poisson_impedance_k", "k in Poisson impedance = Ip − k·Is"),
    Field("low_cut_hz", "Low cut for relative impedance (Hz)"),
    Field(
        "upscaling_length",
        "Backus length for seismic scale",
        unit=LENGTH,
        tip="Used to score, fit and tie at seismic scale",
    ),
    Field("velocity", "Velocity for thickness", blank="none: keep ms", unit=VELOCITY),
    Field(
        "seismic_datum",
        "Seismic datum above sea level",
        unit=LENGTH,
        tip="The level at which two-way time, and depth in a depth volume, is zero. "
        "It is 0 at sea; on land, take it from the processing report.",
    ),
)
_NOTE = (
    "If a scheme depends on c, k or the low cut, you are asked how it should follow a change. "
    "Label and bad-hole cut-offs keep their numbers."
)

_Fit = Callable[[Settings, Inputs, Sequence[int], str | None], Settings]


def edit_constants(parent: QWidget, session: Session) -> None:
    dialog = Dialog(parent, "Constants")
    form = Form(_FIELDS, session.project.settings, digits=6, units=session.units)
    wet_rock = _wet_rock_chooser(session)

    records = plain_label(wrap=True)

    def show_records() -> None:
        with suppress(LithocubeError):  # OK says what is wrong with a half-typed value.
            records.setText(_records_in_words(form.value(), session.project.class_names()))

    def fit(with_fitted: _Fit) -> None:
        zone = known_zone(session.project, session.view.zone)
        form.show_value(
            with_fitted(form.value(), session.current_inputs(), wet_rock.current(), zone)
        )
        show_records()

    show_records()
    form.edited.connect(show_records)

    def apply() -> bool:
        settings = form.value()

        def change(project: Project) -> Project:
            return replace(project, settings=settings)

        # This dialog stays open behind the question, so that Cancel there comes back to it.
        apply_asking(dialog, session, "Change constants", change, partial(QDialog.accept, dialog))
        return False

    fit_c = button("Fit c to", lambda: dialog.attempt(partial(fit, with_c_fitted)))
    fit_k = button("Fit k to", lambda: dialog.attempt(partial(fit, with_k_fitted)))
    fit_row = row(fit_c, fit_k, (wet_rock, 1))
    note = plain_label(_NOTE, wrap=True)
    dialog.present(apply, form, fit_row, records, note, None, size=(520, 0))


def _records_in_words(settings: Settings, class_names: Mapping[int, str]) -> str:
    lines = []
    for symbol, record in (("c", settings.c_fit), ("k", settings.k_fit)):
        if record is None:
            lines.append(f"{symbol} has no record of a fit to wells.")
            continue
        rock = " and ".join(class_names.get(code, "a deleted class") for code in record.classes)
        lines.append(f"{symbol} is fitted to {rock or 'all rock'} of {record.samples_in_words()}.")
    return "\n".join(lines)


def _wet_rock_chooser(session: Session) -> Chooser[tuple[int, ...]]:
    """Chooses the class codes whose labelled samples are fitted. No codes means all samples."""
    options: list[tuple[tuple[int, ...], str]] = [((), "all samples")]
    for lithology in session.project.classes:
        if (session.samples.labels == lithology.code).any():
            options.append(((lithology.code,), f"samples labelled {lithology.name}"))
    return Chooser("The wet rock that gives c or k", options=options)
