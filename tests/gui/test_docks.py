"""Docks are opened from the View menu, and stay as they were left."""

from dialog_driver import menu
from lithocube.gui.docks import Dock


def closed_docks(window):
    return {title for title in Dock if not window.docks.is_open(title)}


def test_the_view_menu_toggles_docks_and_resets_them(window):
    assert closed_docks(window) == {Dock.SCORE, Dock.LEADS, Dock.TIE, Dock.MODELLING}
    menu(window, "View", "Score")
    menu(window, "View", "Base map")
    assert closed_docks(window) == {Dock.BASE_MAP, Dock.LEADS, Dock.TIE, Dock.MODELLING}
    menu(window, "View", "Reset layout")
    assert closed_docks(window) == {Dock.SCORE, Dock.LEADS, Dock.TIE, Dock.MODELLING}


def test_closing_remembers_the_layout(window):
    menu(window, "View", "Base map")
    window.close()
    window.reset_layout()
    window.docks.restore_layout()
    assert closed_docks(window) == {Dock.SCORE, Dock.LEADS, Dock.BASE_MAP, Dock.TIE, Dock.MODELLING}
