"""Scaling the volumes to the wells."""

from contextlib import suppress

import numpy as np
from PyQt6.QtWidgets import QTabWidget, QWidget

from lithocube.base.errors import LithocubeError
from lithocube.base.progress import Monitor
from lithocube.base.sampling import robust_range
from lithocube.base.values import replace
from lithocube.formats.segy.volume import VolumeFile
from lithocube.gui.plotting.sketch import Series, Sketch
from lithocube.gui.state.session import Session
from lithocube.gui.widgets.actions import button
from lithocube.gui.widgets.controls import column, holder, row
from lithocube.gui.widgets.forms import Dialog, Field, Form
from lithocube.gui.widgets.labels import menu_text, plain_label
from lithocube.workflows.fits.scaling import Tie, tie_volume

_FIELDS = (Field("gain", "Gain"), Field("offset", "Offset"))
_WEAK = 0.5


def scale_volumes(parent: QWidget, session: Session) -> None:
    inputs = session.current_inputs()

    def measure(monitor: Monitor) -> dict[str, Tie]:
        ties = {}
        for name in inputs.seismic.volumes:
            monitor.check()
            with suppress(LithocubeError):  # Not every volume has a log to compare with.
                ties[name] = tie_volume(inputs, name)
        if not ties:
            raise LithocubeError(
                "No well that is not blind has logs of a volume's attribute within that volume.",
                "Add volumes, and give the wells a position and checkshots.",
            )
        return ties

    session.jobs.run(
        "fit", measure, lambda ties: _show(parent, session, ties), label="Comparing with the wells"
    )


def _page(session: Session, volume: VolumeFile, tie: Tie) -> tuple[QWidget, Form]:
    plot, form, label = (
        Sketch(),
        Form(_FIELDS, volume, digits=6),
        session.label(volume.name, unit=True),
    )
    limits = robust_range(np.concatenate([tie.seismic, tie.logs]), 0.1, 0.05)
    ends = np.array(limits)
    plot.show_series(
        f"Seismic {label}",
        f"Upscaled logs {label}",
        Series(tie.seismic, tie.logs, style="dots"),
        Series(ends, ends, "#858b93"),
        limits=(limits, limits),
    )
    facts = (
        f"Correlation {tie.correlation:.2f}; the seismic is {tie.bias:+.3g} from the logs on "
        f"average ({tie.seismic.size:,} samples)."
    )
    facts += " That is a weak tie: check the time-depth before scaling." * (tie.correlation < _WEAK)
    match = button(
        f"Use gain {tie.gain:.3g}, offset {tie.offset:.3g}",
        lambda: form.show_value(replace(volume, gain=tie.gain, offset=tie.offset)),
        "Gives the seismic the mean and spread of the logs",
    )
    reset = button("No scaling", lambda: form.show_value(replace(volume, gain=1.0, offset=0.0)))
    return holder(
        column(
            (plot, 1), plain_label(facts, wrap=True), row((form, 1), column(match, reset)), margin=6
        )
    ), form


def _show(parent: QWidget, session: Session, ties: dict[str, Tie]) -> None:
    tabs, forms = QTabWidget(), {}
    for volume in session.project.volumes:
        if volume.name in ties:
            page, forms[volume.name] = _page(session, volume, ties[volume.name])
            tabs.addTab(page, menu_text(session.label(volume.name)))

    def apply() -> None:
        scaled = tuple(
            replace(v, **forms[v.name].fields()) if v.name in forms else v
            for v in session.committed.volumes
        )
        session.apply("Scale volumes", lambda project: replace(project, volumes=scaled))

    note = plain_label(
        (
            "Value = gain × volume + offset, in every view, score and export. The "
            "files are not changed."
        ),
        wrap=True,
    )
    Dialog(parent, "Scale volumes to wells").present(apply, (tabs, 1), note, size=(560, 560))
