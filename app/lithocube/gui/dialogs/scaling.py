"""Scaling the volumes to the wells."""

from contextlib import suppress

import numpy as np
from PyQt6.QtWidgets import QTabWidget, QWidget

from lithocube.base.errors import LithocubeError, require
from lithocube.base.progress import Monitor
from lithocube.base.sampling import robust_range
from lithocube.base.values import replace
from lithocube.formats.segy.volume import VolumeFile
from lithocube.gui.plotting.sketch import Quantity, Series, Sketch
from lithocube.gui.state.session import Session
from lithocube.gui.widgets.actions import button
from lithocube.gui.widgets.controls import column, row
from lithocube.gui.widgets.forms import Dialog, Field, Form
from lithocube.gui.widgets.labels import menu_text, plain_label
from lithocube.gui.widgets.theme import MUTED
from lithocube.rockphysics.attributes import describe
from lithocube.rockphysics.unit_system import UnitSystem
from lithocube.workflows.fits.scaling import Scaling, fit_scaling
from lithocube.workflows.fits.zone_filter import known_zone, within
from lithocube.workflows.loading.inputs import Inputs

_NOTE = (
    "Value = gain × volume + offset, in every view, score and export. The files are not changed."
)
_WEAK_CORRELATION = 0.5
_OUTLIER_PERCENT = 0.1  # Left out of the plot at each end.
_PLOT_PADDING = 0.05


def scale_volumes(parent: QWidget, session: Session) -> None:
    """Compare each volume with the logs, in the background, and then open the dialog."""
    inputs = session.current_inputs()
    zone = known_zone(session.project, session.view.zone)
    session.jobs.run(
        "fit",
        lambda monitor: _fit_scalings(inputs, zone, monitor),
        lambda scalings: _open_dialog(parent, session, scalings),
        label="Comparing with the wells",
    )


def _fit_scalings(inputs: Inputs, zone: str | None, monitor: Monitor) -> dict[str, Scaling]:
    scalings = {}
    for name in inputs.seismic.volumes:
        monitor.check()
        with suppress(LithocubeError):  # Not every volume has a log to compare with.
            scalings[name] = fit_scaling(inputs, name, zone)
    require(
        scalings,
        "No well that is not blind has logs of a volume's attribute within that volume"
        f"{within(zone)}.",
        "Add volumes, and give the wells a position and checkshots.",
    )
    return scalings


def _open_dialog(parent: QWidget, session: Session, scalings: dict[str, Scaling]) -> None:
    tabs = QTabWidget()
    pages: dict[str, _ScalingPage] = {}
    for volume in session.project.volumes:
        if volume.name in scalings:
            quantity = Quantity(session.label(volume.name), describe(volume.name).unit)
            pages[volume.name] = _ScalingPage(
                volume, scalings[volume.name], quantity, session.units
            )
            tabs.addTab(pages[volume.name], menu_text(session.label(volume.name)))

    def scaled(volume: VolumeFile) -> VolumeFile:
        if volume.name not in pages:
            return volume
        return pages[volume.name].applied_to(volume)

    def apply() -> None:
        volumes = tuple(scaled(volume) for volume in session.committed.volumes)
        session.apply("Scale volumes", lambda project: replace(project, volumes=volumes))

    dialog = Dialog(parent, "Scale volumes to wells")
    dialog.present(apply, (tabs, 1), plain_label(_NOTE, wrap=True), size=(560, 560))


class _ScalingPage(QWidget):
    """One volume against the logs, with its gain and offset."""

    def __init__(
        self, volume: VolumeFile, scaling: Scaling, quantity: Quantity, units: UnitSystem
    ) -> None:
        super().__init__()
        self._volume = volume
        self._scaling = scaling
        unit = quantity.unit
        fields = (Field("gain", "Gain"), Field("offset", "Offset", unit=unit))
        self.form = Form(fields, volume, digits=6, units=units)
        match = button(
            f"Use gain {scaling.gain:.3g}, offset {units.shown(scaling.offset, unit):.4g}",
            lambda: self._propose(gain=scaling.gain, offset=scaling.offset),
            "Gives the seismic the mean and spread of the logs",
        )
        reset = button("No scaling", lambda: self._propose(gain=1.0, offset=0.0))
        facts = plain_label(_in_words(scaling, units.text(scaling.bias, unit, "+.4g")), wrap=True)
        settings = row((self.form, 1), column(match, reset))
        self.setLayout(column((_plot(scaling, quantity, units), 1), facts, settings, margin=6))

    def applied_to(self, volume: VolumeFile) -> VolumeFile:
        """The project drops a record whose values have been typed over."""
        shown = self.form.value()
        record = self._scaling.record.if_it_gave(shown.gain, shown.offset) or volume.gain_fit
        return replace(volume, gain=shown.gain, offset=shown.offset, gain_fit=record)

    def _propose(self, gain: float, offset: float) -> None:
        self.form.show_value(replace(self._volume, gain=gain, offset=offset))


def _plot(scaling: Scaling, quantity: Quantity, units: UnitSystem) -> Sketch:
    """Logs against seismic, on equal axes, with the line on which they would agree."""
    both = np.concatenate([scaling.seismic, scaling.logs])
    limits = robust_range(both, _OUTLIER_PERCENT, _PLOT_PADDING)
    ends = np.array(limits)
    plot = Sketch(units=units)
    plot.show_series(
        Quantity(f"Seismic {quantity.words}", quantity.unit),
        Quantity(f"Upscaled logs {quantity.words}", quantity.unit),
        Series(scaling.seismic, scaling.logs, style="dots"),
        Series(ends, ends, MUTED),
        limits=(limits, limits),
    )
    return plot


def _in_words(scaling: Scaling, bias: str) -> str:
    facts = (
        f"Correlation {scaling.correlation:.2f}; the seismic is {bias} from the "
        f"logs on average ({scaling.seismic.size:,} samples of "
        f"{scaling.record.samples_in_words()})."
    )
    if scaling.correlation < _WEAK_CORRELATION:
        facts += " That is a weak tie: check the time-depth before scaling."
    return facts
