"""The page that adds a volume."""

import numpy as np
import pytest

from cubes import SHAPE, cards, rocks, write_cube, write_zgy
from dialog_driver import confirm, editor, offer
from driver import choose, settle, type_into
from lithocube.gui.widgets.tables import TextTable


def reasons(dialog):
    """Each choice's value and reason, by its subject."""
    tables = dialog.pages[0].findChildren(TextTable)
    (table,) = [each for each in tables if each.columnCount() == 3]
    rows = [[table.cell(line, n).text() for n in range(3)] for line in range(table.rowCount())]
    return {subject: rest for subject, *rest in rows}


def test_reasons_are_shown_and_the_two_units_are_set_apart(qtbot, window, tmp_path):
    path = write_cube(tmp_path / "mu_rho.sgy", rocks()["mu_rho"], text=cards("DOMAIN: DEPTH"))
    dialog = offer(qtbot, window, path)
    assert reasons(dialog)["Domain"] == ["depth", "The text header says 'DOMAIN: DEPTH'."]
    choose(editor(dialog, "length_unit"), "ft")
    settle(qtbot, window)
    assert reasons(dialog)["Depth unit"] == ["ft", "Set in the project."]
    confirm(qtbot, window, dialog)
    (volume,) = window.session.project.volumes
    assert (volume.length_unit, volume.xy_unit) == ("ft", "m")


def test_the_unit_on_show_is_saved_after_a_change_of_attribute(qtbot, window, tmp_path):
    dialog = offer(qtbot, window, write_cube(tmp_path / "ip.sgy", rocks()["ip"] * 1000))
    choose(editor(dialog, "unit"), "ft/s*g/cm3")
    choose(editor(dialog, "holds"), "Is")
    shown = editor(dialog, "unit").currentText()
    assert shown == "m/s*g/cm3 (from the values)" or dialog.pages[0].problem
    choose(editor(dialog, "holds"), "Ip")
    assert editor(dialog, "unit").currentText() == "m/s*g/cm3 (from the values)"
    choose(editor(dialog, "unit"), "ft/s*g/cm3")
    choose(editor(dialog, "holds"), "Ip")
    shown = editor(dialog, "unit").currentText()
    confirm(qtbot, window, dialog)
    assert shown.split()[0] == window.session.project.volumes[0].unit


def test_full_scale_integers_wait_for_a_gain(qtbot, window, tmp_path):
    counts = np.linspace(-127, 127, np.prod(SHAPE)).reshape(SHAPE)
    dialog = offer(qtbot, window, write_cube(tmp_path / "ip.sgy", counts, sample_format=8))
    assert "gain" in dialog.pages[0].problem
    type_into(editor(dialog, "gain"), "0.025")
    type_into(editor(dialog, "offset"), "7.5")
    confirm(qtbot, window, dialog)
    (volume,) = window.session.project.volumes
    assert (volume.name, volume.unit, volume.gain, volume.offset) == (
        "ip",
        "km/s*g/cm3",
        0.025,
        7.5,
    )


def test_c_comes_from_our_own_header(qtbot, window, tmp_path):
    text = cards("Written by Lithocube", "Constants: c = 2.3")
    path = write_cube(tmp_path / "lambda_rho.sgy", rocks()["lambda_rho"], text=text)
    confirm(qtbot, window, offer(qtbot, window, path))
    assert window.session.project.volumes[0].lambda_rho_c == 2.3


def test_a_zgy_cube_is_added_without_segy_settings(qtbot, window, tmp_path):
    dialog = offer(qtbot, window, write_zgy(tmp_path / "mu_rho.zgy", rocks()["mu_rho"]))
    type_into(editor(dialog, "z_start"), "1500")
    assert not editor(dialog, "inline_byte").isVisible()
    settle(qtbot, window)
    confirm(qtbot, window, dialog)
    assert window.session.inputs.seismic.grid.z.start == pytest.approx(1500)
