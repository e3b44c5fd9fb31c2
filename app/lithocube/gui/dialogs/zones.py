"""Defining zones."""

from PyQt6.QtWidgets import QGroupBox, QWidget

from lithocube.base.values import replace, unique_name
from lithocube.gui.state.session import Session
from lithocube.gui.widgets.controls import column, same
from lithocube.gui.widgets.forms import Dialog, Field, Form
from lithocube.gui.widgets.labels import plain_label
from lithocube.project import edits
from lithocube.survey.zone import Zone

_NOTE = (
    "In wells a side is the top if the well has it, and otherwise where the path meets the horizon "
    "or z. In volumes it is the horizon plus z, or z alone. A side left empty is open."
)


def edit_zone(parent: QWidget, session: Session, old: Zone | None = None) -> None:
    project, grid = session.project, session.inputs.seismic.grid
    zone = old or Zone(
        unique_name("Zone", (z.name for z in project.zones)), domain=grid.domain if grid else "time"
    )
    markers = dict.fromkeys(
        top.name for well in session.inputs.wells for top in well.placement.tops
    )
    fields = (
        Field("marker", "Well top", [(None, "none"), *same(*markers)]),
        Field(
            "horizon",
            "Horizon",
            [(None, "none"), *same(*(horizon.name for horizon in project.horizons))],
        ),
        Field("z", "z, or offset", blank="none", tip="Positive is down"),
    )
    form = Form(
        [
            Field("name", "Name", str),
            Field(
                "domain",
                "z is",
                [("time", "two-way time (ms)"), ("depth", "depth below sea level (m)")],
            ),
        ],
        zone,
    )
    sides, boxes = {side: Form(fields, getattr(zone, side)) for side in ("top", "base")}, []
    for side, side_form in sides.items():
        boxes.append(QGroupBox(side.capitalize()))
        boxes[-1].setLayout(column(side_form, margin=6))

    def apply() -> None:
        new = replace(
            zone, **form.fields(), **{side: side_form.value() for side, side_form in sides.items()}
        )
        session.apply(
            "Change zone" if old else "Add zone",
            lambda p: edits.change_zone(p, old.name if old else None, new),
        )
        if old and session.view.zone == old.name:
            session.set_view(zone=new.name)
        if old and session.view.leads.zone == old.name:
            session.set_part("leads", zone=new.name)

    Dialog(parent, "Zone").present(
        apply, form, *boxes, plain_label(_NOTE, wrap=True), None, size=(440, 0)
    )
