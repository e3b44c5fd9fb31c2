"""The log view's menu entries for its wells and its vertical axis."""

from functools import partial

from PyQt6.QtWidgets import QMenu

from lithocube.gui.state.session import Session
from lithocube.gui.views.logs.layout import Strip
from lithocube.gui.views.logs.lineup import (
    chosen_wells,
    fitted_levels,
    set_axis,
    show_wells,
    top_names,
)
from lithocube.gui.widgets.actions import add_action, submenu
from lithocube.gui.widgets.labels import menu_text


def flatten_options(session: Session) -> list[tuple[str | None, str]]:
    return [(None, "nothing"), *((name, name) for name in top_names(session))]


def flatten(session: Session, top: str | None) -> None:
    set_axis(session, session.view.logs.domain, top)


def add_flatten_menu(menu: QMenu, session: Session) -> None:
    tops = submenu(menu, "Flatten on")
    for top, words in flatten_options(session):
        is_chosen = top == session.view.logs.flatten_on
        add_action(tops, menu_text(words), partial(flatten, session, top), checked=is_chosen)


def add_well_actions(menu: QMenu, session: Session, strip: Strip) -> None:
    """For the well under the mouse."""
    name = strip.name
    names = [well.name for well in chosen_wells(session)]
    place = names.index(name)
    others = [other for other in names if other != name]
    if not others:
        return

    def move_to(new_place: int) -> None:
        show_wells(session, [*others[:new_place], name, *others[new_place:]])

    well = submenu(menu, menu_text(name))
    zoom = partial(session.set_part, "logs", depths=fitted_levels((strip,)))
    add_action(well, "Zoom to its logs", zoom).setEnabled(strip.is_drawn)
    add_action(well, "Move left", partial(move_to, place - 1)).setEnabled(place > 0)
    add_action(well, "Move right", partial(move_to, place + 1)).setEnabled(place < len(others))
    add_action(well, "Show alone", partial(show_wells, session, [name]))
    add_action(well, "Hide", partial(show_wells, session, others))
