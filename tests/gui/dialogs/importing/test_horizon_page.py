"""Adding horizons of each kind, and overriding what was detected in them."""

import numpy as np
import pytest

import made_surfaces as made
from dialog_driver import add_files, confirm, editor, from_data_panel, menu, offer
from driver import accept, choose, open_dialog, settle
from lithocube.gui.dialogs.importing.importer import ImportDialog

MAP = made.marked_map()


def horizon(window):
    return window.session.inputs.seismic.horizons["top"]


def test_a_grid_that_says_nothing_waits_for_its_domain(qtbot, window, tmp_path):
    dialog = offer(qtbot, window, made.write(tmp_path / "top.gri", made.irap_binary(MAP)))
    assert "grid of 5 by 7" in dialog.pages[0].summary.text()
    assert not dialog.pages[0].columns.isVisible()
    accept(qtbot, dialog)
    assert "time or depth" in dialog.problem.text()

    choose(editor(dialog, "domain"), "depth")
    settle(qtbot, window)
    assert not editor(dialog, "time_kind").isVisible()
    for name, text in (("depth_unit", "ft"), ("depth_kind", "sea level"), ("xy_unit", "ft")):
        choose(editor(dialog, name), text)
    confirm(qtbot, window, dialog)
    assert horizon(window).depth_kind == "tvdss"
    first_pick = [*horizon(window).xy[0], horizon(window).z[0]]
    assert first_pick == pytest.approx(MAP.picks()[0] * 0.3048)


def test_the_sign_is_changed_later_and_undone(qtbot, window, tmp_path):
    content = made.xyz(MAP._replace(z=MAP.z - 2050), "X Y TVDSS(m)")
    add_files(qtbot, window, made.write(tmp_path / "top.txt", content))
    assert np.all(horizon(window).z > 0)
    from_data_panel(window, "top", "Name, columns")
    dialog = open_dialog(qtbot, window, ImportDialog)
    settle(qtbot, window)
    choose(editor(dialog, "positive"), "downwards")
    confirm(qtbot, window, dialog)
    assert window.session.project.horizons[0].positive == "down"
    assert np.all(horizon(window).z < 0)
    menu(window, "Edit", "Undo")
    settle(qtbot, window)
    assert np.all(horizon(window).z > 0)


def test_a_grid_that_is_cut_short_says_so(qtbot, window, tmp_path):
    dialog = offer(qtbot, window, made.write(tmp_path / "top.zmap", made.zmap(MAP)[:-40]))
    assert "cut short" in dialog.pages[0].problem
    dialog.reject()
