"""What can be done to a polygon's rule, from the crossplot or from the list of rules."""

from functools import partial

from PyQt6.QtWidgets import QMenu, QWidget

from lithocube.base.values import replace, replace_at
from lithocube.gui.state.session import Change, Session
from lithocube.gui.widgets.actions import add_action, submenu
from lithocube.gui.widgets.forms import Dialog, Field
from lithocube.gui.widgets.labels import menu_text
from lithocube.gui.widgets.tables import RowsEditor
from lithocube.project import edits
from lithocube.project.model import Project
from lithocube.schemes.polygons.scheme import PolygonScheme
from lithocube.schemes.polygons.shapes import Plane, Region

Where = tuple[int, int]


def _polygons(project: Project) -> PolygonScheme:
    scheme = project.scheme()
    assert isinstance(scheme, PolygonScheme)
    return scheme


def region_change(where: Where, region: Region | None) -> Change:
    return lambda p: edits.change_scheme(p, edits.change_region(_polygons(p), *where, region))


def show_plane(session: Session, plane: Plane) -> None:
    """Turn the first crossplot to these axes, unless one already shows them."""
    views = session.view.crossplots
    if all(view.plane != plane for view in views):
        turned = replace(views[0], **plane._asdict(), window=None)
        session.set_view(crossplots=replace_at(views, 0, turned))


def move_rule(session: Session, where: Where, step: int) -> None:
    scheme = _polygons(session.committed)
    rules, target = list(scheme.rules), where[0] + step
    if 0 <= target < len(rules):
        rules.insert(target, rules.pop(where[0]))
        session.edit_scheme("Change priority", replace(scheme, rules=tuple(rules)))
        session.select(region=(target, where[1]))


def start_region(session: Session) -> None:
    session.select(tool="polygon", target="rule")
    session.notice.emit(
        "Choose the axes for the new region, then draw it. A sample must lie in every "
        "region of its rule."
    )


def type_coordinates(parent: QWidget, session: Session, where: Where) -> None:
    region = _polygons(session.committed).rules[where[0]].regions[where[1]]
    fields = [Field(name, session.label(name, unit=True)) for name in (region.x, region.y)]
    table = RowsEditor(fields, region.vertices)

    def apply() -> None:
        session.apply(
            "Type coordinates", region_change(where, replace(region, vertices=tuple(table.rows())))
        )

    Dialog(parent, "Polygon coordinates").present(apply, (table, 1), size=(400, 380))


def fill_rule_menu(menu: QMenu, parent: QWidget, session: Session, where: Where) -> None:
    project, scheme = session.committed, _polygons(session.committed)
    rule = scheme.rules[where[0]]

    def change(label: str, **fields: object) -> None:
        rules = replace_at(scheme.rules, where[0], replace(rule, **fields))
        session.edit_scheme(label, replace(scheme, rules=rules))

    def delete() -> None:
        session.select(region=None)
        session.edit("Delete polygon", region_change(where, None))

    add_action(menu, "Type coordinates…", lambda: type_coordinates(parent, session, where))
    classes = submenu(menu, "Class")
    for row in project.classes:
        add_action(
            classes,
            menu_text(row.name),
            partial(change, "Change class", code=row.code),
            checked=row.code == rule.code,
        )
    zones = submenu(menu, "Only in zone")
    for name in (None, *(zone.name for zone in project.zones)):
        add_action(
            zones,
            menu_text(name or "Everywhere"),
            partial(change, "Limit to zone", zone=name),
            checked=name == rule.zone,
        )
    add_action(
        menu,
        "Add a region on other axes",
        lambda: start_region(session),
        tip="The rule then needs both",
    )
    add_action(menu, "Raise priority", lambda: move_rule(session, where, -1)).setEnabled(
        where[0] > 0
    )
    add_action(menu, "Lower priority", lambda: move_rule(session, where, 1)).setEnabled(
        where[0] < len(scheme.rules) - 1
    )
    add_action(menu, "Delete polygon", delete)
