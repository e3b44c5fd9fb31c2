"""What can be done to a polygon's rule, from the crossplot or from the list of rules."""

from functools import partial

from PyQt6.QtWidgets import QCheckBox, QMenu, QWidget

from lithocube.base.values import replace, replace_at
from lithocube.gui.schemes.polygons.regions import (
    Where,
    polygons_of,
    region_change,
    regions_on,
    with_welded_regions,
)
from lithocube.gui.schemes.polygons.reshaping import with_typed_vertices
from lithocube.gui.state.session import Session
from lithocube.gui.widgets.actions import add_action, submenu
from lithocube.gui.widgets.attribute_list import attribute_field
from lithocube.gui.widgets.forms import Dialog
from lithocube.gui.widgets.labels import menu_text
from lithocube.gui.widgets.tables import RowsEditor
from lithocube.project import edits
from lithocube.project.model import Project
from lithocube.schemes.polygons.shapes import Plane, Rule


def show_plane(session: Session, plane: Plane) -> None:
    """Turn the first crossplot to these axes, unless one already shows them."""
    views = session.view.crossplots
    if all(view.plane != plane for view in views):
        turned = replace(views[0], **plane._asdict(), window=None)
        session.set_view(crossplots=replace_at(views, 0, turned))


def start_region(session: Session) -> None:
    """Make the next polygon a further region of the selected rule."""
    session.select(tool="polygon", target="rule")
    session.notice.emit(
        "Choose the axes for the new region, then draw it. A sample must lie in every "
        "region of its rule."
    )


def fill_rule_menu(menu: QMenu, parent: QWidget, session: Session, where: Where) -> None:
    rules = polygons_of(session.committed).rules
    add_action(menu, "Type coordinates…", partial(_type_coordinates, parent, session, where))
    _offer_classes(submenu(menu, "Class"), session, where.rule)
    _offer_zones(submenu(menu, "Only in zone"), session, where.rule)
    add_action(
        menu,
        "Add a region on other axes",
        partial(start_region, session),
        tip="The rule then needs both",
    )
    earlier = add_action(menu, "Raise priority", partial(_move_rule, session, where, -1))
    earlier.setEnabled(where.rule > 0)
    later = add_action(menu, "Lower priority", partial(_move_rule, session, where, 1))
    later.setEnabled(where.rule < len(rules) - 1)
    add_action(menu, "Delete polygon", partial(_delete_polygon, session, where))


def _offer_classes(menu: QMenu, session: Session, number: int) -> None:
    rule = polygons_of(session.committed).rules[number]
    for row in session.committed.classes:
        changed = replace(rule, code=row.code)
        choose = partial(_replace_rule, session, "Change class", number, changed)
        add_action(menu, menu_text(row.name), choose, checked=row.code == rule.code)
    menu.addSeparator()
    add_action(menu, "A new class", partial(_give_new_class, session, number))


def _give_new_class(session: Session, number: int) -> None:
    def give(project: Project) -> Project:
        project, code = edits.add_class(project)
        scheme = polygons_of(project)
        rules = replace_at(scheme.rules, number, replace(scheme.rules[number], code=code))
        return edits.change_scheme(project, replace(scheme, rules=rules))

    if session.edit("Change class", give):
        session.select(code=polygons_of(session.committed).rules[number].code)


def _offer_zones(menu: QMenu, session: Session, number: int) -> None:
    rule = polygons_of(session.committed).rules[number]
    zone_names = [zone.name for zone in session.committed.zones]
    for name in (None, *zone_names):
        changed = replace(rule, zone=name)
        choose = partial(_replace_rule, session, "Limit to zone", number, changed)
        add_action(menu, menu_text(name or "Everywhere"), choose, checked=name == rule.zone)


def _replace_rule(session: Session, label: str, number: int, rule: Rule) -> None:
    scheme = polygons_of(session.committed)
    rules = replace_at(scheme.rules, number, rule)
    session.edit_scheme(label, replace(scheme, rules=rules))


def _move_rule(session: Session, where: Where, step: int) -> None:
    scheme = polygons_of(session.committed)
    rules = list(scheme.rules)
    new_number = where.rule + step
    if 0 <= new_number < len(rules):
        rules.insert(new_number, rules.pop(where.rule))
        session.edit_scheme("Change priority", replace(scheme, rules=tuple(rules)))
        session.select(region=Where(new_number, where.position))


def _delete_polygon(session: Session, where: Where) -> None:
    session.select(region=None)
    session.edit("Delete polygon", region_change(where, None))


def _type_coordinates(parent: QWidget, session: Session, where: Where) -> None:
    rule = polygons_of(session.committed).rules[where.rule]
    region = rule.regions[where.position]
    fields = [attribute_field(session, name, name) for name in (region.x, region.y)]
    table = RowsEditor(fields, region.vertices, units=session.units)
    together = QCheckBox("Polygons that share a retyped corner follow it")
    together.setChecked(True)

    def retype(project: Project) -> Project:
        typed = replace(region, vertices=tuple(table.rows()))
        regions = regions_on(project, region.plane) if together.isChecked() else {where: region}
        return with_welded_regions(project, with_typed_vertices(regions, where, typed))

    apply = partial(session.apply, "Type coordinates", retype)
    Dialog(parent, "Polygon coordinates").present(apply, (table, 1), together, size=(400, 380))
