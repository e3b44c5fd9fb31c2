"""What can be done with the depth interval dragged on the logs."""

from functools import partial

from PyQt6.QtWidgets import QMenu

from lithocube.base.values import Range, replace
from lithocube.gui.state.session import Session
from lithocube.gui.views.logs.levels import Pick
from lithocube.gui.widgets.actions import add_action, submenu
from lithocube.gui.widgets.labels import menu_text
from lithocube.project import edits
from lithocube.project.conditioning import LabelInterval
from lithocube.project.model import Project, WellEntry
from lithocube.rockphysics.unit_system import LENGTH


def pick_interval(session: Session, well: str, interval: Range | None) -> None:
    """Make a well the current one, with these measured depths picked in it."""
    session.select(confusion=None)
    session.set_part("logs", well=well, interval=interval)


def tell_of_interval(session: Session, pick: Pick) -> None:
    """In measured depth, which is how it would be labelled, whatever the axis shows."""
    top, base = (session.units.text(depth, LENGTH) for depth in pick.interval)
    text = f"Picked {top} to {base} MD."
    if pick.passes > 1:
        text += f" This is the first of {pick.passes} passes; pick the others in MD."
    session.notice.emit(text)


def fill_interval_menu(menu: QMenu, session: Session) -> None:
    view = session.view.logs
    add_action(
        menu,
        "Interval filters the crossplot",
        lambda: session.set_part("logs", interval_filters=not view.interval_filters),
        tip="Otherwise a dragged interval only highlights its samples",
        checked=view.interval_filters,
    )
    labels = submenu(menu, "Label the interval as")
    labels.setEnabled(view.interval is not None)
    for row in session.project.classes:
        add_action(labels, menu_text(row.name), partial(_label_interval, session, row.code))
    add_action(labels, "New class", partial(_label_interval, session, None))


def _label_interval(session: Session, code: int | None) -> None:
    """A code of None adds a class, in the same undo step."""
    well = session.well
    interval = session.view.logs.interval

    def change(project: Project) -> Project:
        assert well and interval
        chosen = code
        if chosen is None:
            project, chosen = edits.add_class(project)
        label = LabelInterval(chosen, *interval)
        return edits.change_wells(project, [well.name], partial(_with_label, label))

    session.edit("Label interval", change)


def _with_label(label: LabelInterval, entry: WellEntry) -> WellEntry:
    labels = replace(entry.labels, intervals=(*entry.labels.intervals, label))
    return replace(entry, labels=labels)
