"""The menus in the section's bar."""

from functools import partial
from itertools import groupby
from typing import Unpack

from PyQt6.QtWidgets import QMenu, QWidget

from lithocube.gui.plotting.blending import clear_names
from lithocube.gui.plotting.colors import COLOR_MAPS, class_table
from lithocube.gui.state.seismic_feed import SeismicFeed
from lithocube.gui.state.session import Session
from lithocube.gui.state.view_fields import SectionFields
from lithocube.gui.views.section.color_range import ask_for_range, set_range, typed_range
from lithocube.gui.views.section.images import has_color_bar
from lithocube.gui.widgets.actions import add_action, submenu
from lithocube.gui.widgets.attribute_list import attribute_entries
from lithocube.gui.widgets.labels import menu_text
from lithocube.project.view import ClassStyle

_CLIPS = (0.0, 0.1, 1.0, 2.0, 5.0, 10.0)  # Percent at each end.
_STYLES: dict[ClassStyle, str] = {
    "lightness": "Shaded by the volume",
    "wiggles": "Under the volume's wiggles",
    "flat": "Flat colour",
}


def _add_choice(
    menu: QMenu, session: Session, text: str, checked: bool, /, **fields: Unpack[SectionFields]
) -> None:
    add_action(
        menu, menu_text(text), lambda: session.set_part("section", **fields), checked=checked
    )


def fill_colours(menu: QMenu, owner: QWidget, feed: SeismicFeed) -> None:
    session = feed.session
    view = session.view.section
    for name in COLOR_MAPS:
        _add_choice(menu, session, name.capitalize(), name == view.color_map, color_map=name)
    reverse = view.reverse_colors
    _add_choice(menu, session, "Reversed", reverse, reverse_colors=not reverse)
    shown = feed.slice
    if shown is None:
        return
    for item in menu.actions():  # Wiggles have a range, but no colours.
        item.setEnabled(has_color_bar(feed, shown))

    def use_clip(clip: float) -> None:
        set_range(session, shown.attribute, None)
        session.set_part("section", clip=clip)

    menu.addSeparator()
    is_typed = typed_range(view, shown.attribute) is not None
    add_action(
        menu, "Type the range…", partial(ask_for_range, owner, feed, shown), checked=is_typed
    )
    for clip in _CLIPS:
        text = f"Clip {clip:g}% at each end" if clip else "No clip"
        add_action(menu, text, partial(use_clip, clip), checked=clip == view.clip and not is_typed)


def fill_classes(menu: QMenu, session: Session) -> None:
    view = session.view.section
    for style, text in _STYLES.items():
        _add_choice(menu, session, text, style == view.style, style=style)
    menu.addSeparator()
    choices = submenu(menu, "Leave clear")
    is_automatic = view.clear is None
    automatic = () if is_automatic else None
    _add_choice(choices, session, "Shale and other background", is_automatic, clear=automatic)
    choices.addSeparator()
    clear = clear_names(view, session.legend)
    chosen = set(clear if view.clear is None else view.clear)  # Other schemes' classes stay.
    table = class_table(session.legend)
    for row in session.legend:
        if table[row.code]:
            toggled = tuple(sorted(chosen ^ {row.name}))
            _add_choice(choices, session, row.name, row.name in clear, clear=toggled)


def fill_options(menu: QMenu, feed: SeismicFeed) -> None:
    session = feed.session
    view = session.view.section
    is_section = view.orientation not in ("z", "horizon")

    flatten = submenu(menu, "Flatten on" if feed.seismic.horizons else "Flatten on (add a horizon)")
    flatten.setEnabled(is_section and bool(feed.seismic.horizons or view.flatten))
    for name in (None, *feed.seismic.horizons):
        text = name or "Nothing"
        _add_choice(flatten, session, text, name == view.flatten, flatten=name, window=None)

    logs = submenu(menu, "Log beside wells")
    logs.setEnabled(is_section and bool(session.samples.wells or view.log))
    _add_choice(logs, session, "None", view.log is None, log=None)
    for _, entries in groupby(attribute_entries(session), lambda entry: entry.group):
        logs.addSeparator()
        for entry in entries:
            _add_choice(logs, session, entry.text, entry.value == view.log, log=entry.value)
