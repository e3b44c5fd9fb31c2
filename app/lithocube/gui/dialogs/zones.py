"""Defining zones."""

from PyQt6.QtWidgets import QWidget

from lithocube.base.values import replace, unique_name
from lithocube.gui.state.session import Session
from lithocube.gui.widgets.controls import same, titled
from lithocube.gui.widgets.forms import Dialog, Field, Form
from lithocube.gui.widgets.labels import plain_label
from lithocube.project import edits
from lithocube.survey.grid import Z_UNIT, Domain
from lithocube.survey.zone import Zone

_DOMAINS: dict[Domain, str] = {"time": "two-way time", "depth": "depth below sea level"}
_NOTE = (
    "In wells a side is the top if the well has it, and otherwise where the path meets the horizon "
    "or z. In volumes it is the horizon plus z, or z alone. A side left empty is open."
)


def edit_zone(parent: QWidget, session: Session, old: Zone | None = None) -> None:
    """Change the zone `old`, or add one."""
    zone = old or _new_zone(session)
    units = session.units
    domains = [(domain, units.title(words, Z_UNIT[domain])) for domain, words in _DOMAINS.items()]
    form = Form([Field("name", "Name", str), Field("domain", "z is", domains)], zone)
    boundary_fields = _boundary_fields(session, zone.domain)
    top = Form(boundary_fields, zone.top, units=units)
    base = Form(boundary_fields, zone.base, units=units)

    def follow_domain(domain: object) -> None:
        for boundary in (top, base):
            boundary.set_unit("z", Z_UNIT[str(domain)])

    form.chooser("domain").chosen.connect(follow_domain)

    def apply() -> None:
        new = replace(zone, **form.fields(), top=top.value(), base=base.value())
        if old is None:
            session.apply("Add zone", lambda project: edits.change_zone(project, None, new))
        else:
            session.apply("Change zone", lambda project: edits.change_zone(project, old.name, new))
            _follow_in_views(session, old.name, new.name)

    Dialog(parent, "Zone").present(
        apply,
        form,
        titled("Top", top),
        titled("Base", base),
        plain_label(_NOTE, wrap=True),
        None,
        size=(440, 0),
    )


def _new_zone(session: Session) -> Zone:
    name = unique_name("Zone", (zone.name for zone in session.project.zones))
    grid = session.inputs.seismic.grid
    return Zone(name, domain=grid.domain if grid else "time")


def _boundary_fields(session: Session, domain: Domain) -> list[Field]:
    picks = [top.name for well in session.inputs.wells for top in well.placement.tops]
    markers = dict.fromkeys(picks)  # Each name once, in the wells' order.
    horizons = [horizon.name for horizon in session.project.horizons]
    return [
        Field("marker", "Well top", [(None, "none"), *same(*markers)]),
        Field("horizon", "Horizon", [(None, "none"), *same(*horizons)]),
        Field("z", "z, or offset", blank="none", tip="Positive is down", unit=Z_UNIT[domain]),
    ]


def _follow_in_views(session: Session, old_name: str, new_name: str) -> None:
    """Views that were limited to a zone stay so when it is renamed."""
    if session.view.zone == old_name:
        session.set_view(zone=new_name)
    if session.view.leads.zone == old_name:
        session.set_part("leads", zone=new_name)
