"""Data > Well position, and what the views make of it."""

import numpy as np
import pytest
from PyQt6.QtCore import Qt
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import QApplication, QGroupBox

from cubes import SHAPE, map_position, write_cube, write_horizon, write_project
from dialog_driver import confirm, dialog_from, editor, menu, push, reveal, write_las
from driver import accept, choose, settle, type_into
from lithocube.gui.dialogs.placement_pages import TopsPage
from lithocube.gui.views.section.plot import SectionPlot
from lithocube.gui.widgets.controls import Chooser
from lithocube.survey.placement import Top
from lithocube.survey.sonic_time import SonicTime

X, Y = map_position(104, 22)
TABLE = {"rows": [[0, 0], [2100, 1100]]}  # The logs, from 2000 m, start at 1048 ms.


@pytest.fixture
def open_field(qtbot, window, tmp_path):
    """One well, a volume from 1000 ms or m, and a horizon at 1080 ms."""

    def open_with(placement, volume=None, settings=None, **cube):
        write_las(tmp_path / "a.las", "A-1")
        write_cube(tmp_path / "amp.sgy", np.random.default_rng(0).normal(size=SHAPE), **cube)
        write_horizon(tmp_path / "h.txt", np.full(SHAPE[:2], 1080.0))
        path = write_project(
            tmp_path,
            [{"path": "amp.sgy", "attribute": "amp", **(volume or {})}],
            wells=[{"path": "a.las", "placement": placement}],
            horizons=[{"path": "h.txt", "name": "Base"}],
            settings=settings or {},
        )
        window.document.open(path)
        settle(qtbot, window)

    return open_with


def position_dialog(qtbot, window):
    return dialog_from(qtbot, window, "Data", "Well position")


def type_live(qtbot, dialog, name, text):
    """Without leaving the field."""
    line = editor(dialog, name)
    line.selectAll()
    QTest.keyClick(line, Qt.Key.Key_Delete)
    QTest.keyClicks(line, text)
    qtbot.waitUntil(lambda: not dialog.is_checking, timeout=30_000)


def toggle(dialog, title):
    (box,) = (box for box in dialog.findChildren(QGroupBox) if box.title().startswith(title))
    reveal(dialog, box)
    QTest.keyClick(box, Qt.Key.Key_Space)


def sketched(dialog):
    return [(level.name, level.height_text(dialog.units)) for level in dialog.sketch.levels]


def postings(qtbot, window, inline):
    window.session.set_part("section", inline=inline)
    settle(qtbot, window)
    plot = window.findChild(SectionPlot)
    return plot, plot._postings(plot.feed.slice)


def test_the_sketch_follows_the_datums_which_are_one_undo_step(qtbot, window, open_field):
    open_field({})
    before = window.session.committed
    dialog = position_dialog(qtbot, window)
    assert sketched(dialog)[0] == ("Well datum", "unknown")
    assert dialog.sketch.line_y("Sea level") == dialog.sketch.line_y("Seismic datum")

    type_live(qtbot, dialog, "datum", "320")
    type_live(qtbot, dialog, "seismic_datum", "500")
    type_live(qtbot, dialog, "time_shift", "-")
    assert sketched(dialog) == [
        ("Seismic datum", "+500.0 m"),
        ("Well datum", "+320.0 m"),
        ("Sea level", "0 m"),
        ("First sample", "\N{MINUS SIGN}1680.0 m"),
    ]
    picture = dialog.sketch.grab().toImage()
    sea = picture.pixelColor(20, dialog.sketch.line_y("Sea level"))
    assert sea.blue() > sea.red() + 100

    type_live(qtbot, dialog, "time_shift", "0")
    confirm(qtbot, window, dialog)
    assert window.session.committed.settings.seismic_datum == 500
    assert window.session.well.logs.position.tvdsrd[0] == 2180
    menu(window, "Edit", "Undo")
    settle(qtbot, window)
    assert window.session.committed == before


def test_it_says_how_far_the_well_misses_the_survey(qtbot, window, open_field):
    open_field({"x": Y, "y": X, "time_depth": TABLE, "time_shift": 500})
    dialog = position_dialog(qtbot, window)
    assert "km (X and Y seem to be swapped)" in dialog.warnings.text()
    assert "below the z range by 392 ms" in dialog.warnings.text()
    for name, value in (("x", X), ("y", Y), ("time_shift", 0)):
        type_live(qtbot, dialog, name, str(value))
    assert not dialog.warnings.text()
    assert "inline 104, crossline 22" in dialog.where.text()


def test_nothing_is_lost_on_ok(qtbot, window, open_field):
    open_field(
        {
            "datum": 25.123456789012345,
            "anchor": {"md": 2000, "x": X, "y": Y},
            "trace": [999, 1],
            "time_depth": TABLE | {"depth": "tvdsrd"},
            "sonic_time": {"top": "Gone", "horizon": "Also gone"},
            "tops": [
                {"name": "A", "time": 1050},
                {"name": "B", "tvdss": 1990},
                {"name": "C", "tvd": 2020},
                {"name": "D", "md": 2030, "tvd": 2030, "tvdss": 2005, "time": 1060},
            ],
        }
    )
    before = window.session.committed
    confirm(qtbot, window, position_dialog(qtbot, window))
    assert window.session.committed == before


def test_tops_are_pasted_into_the_chosen_column(qtbot, window, open_field):
    open_field({})
    dialog = position_dialog(qtbot, window)
    page = dialog.findChild(TopsPage)
    reveal(dialog, page)
    choose(page.findChild(Chooser), "TVDSS (m)")
    QApplication.clipboard().setText("Sand 2 1990\nShale\t2001\nBoth\t2040\t\t2015\n")
    push(page, "Paste")
    qtbot.waitUntil(lambda: "no datum elevation: Sand 2, Shale." in dialog.warnings.text())
    confirm(qtbot, window, dialog)
    assert window.session.well.placement.tops == (
        Top("Sand 2", tvdss=1990),
        Top("Shale", tvdss=2001),
        Top("Both", md=2040, tvdss=2015),
    )


@pytest.mark.parametrize("xy_bytes", [(181, 185), ()])
def test_a_pinned_well_is_on_the_section_and_the_map(qtbot, window, open_field, xy_bytes):
    open_field({"time_depth": TABLE}, xy_bytes=xy_bytes)
    dialog = position_dialog(qtbot, window)
    toggle(dialog, "Pin the well")
    type_into(editor(dialog, "inline"), "105")
    type_into(editor(dialog, "crossline"), "23")
    accept(qtbot, dialog)
    assert "inlines 100 to 110 in steps of 2" in dialog.problem.text()
    type_into(editor(dialog, "inline"), "106")
    confirm(qtbot, window, dialog)

    _, (posting,) = postings(qtbot, window, inline=106)
    np.testing.assert_allclose(posting.path[0], (23, 2000 * 1100 / 2100))
    (mapped,) = window.base_map.map_scene.wells
    expected = map_position(106, 23) if xy_bytes else (23, 106)
    np.testing.assert_allclose(mapped.path[0], expected)
    assert window.session.well.seismic.has("amp")


def test_time_from_the_sonic_is_tried_first_and_marked_as_approximate(qtbot, window, open_field):
    tops = [{"name": "Shallow", "md": 100}, {"name": "Sand", "md": 2010}]
    open_field({"x": X, "y": Y, "tops": tops})
    before = window.session.committed
    dialog = position_dialog(qtbot, window)
    toggle(dialog, "Take time from the sonic")
    choose(editor(dialog, "horizon"), "Base")
    choose(editor(dialog, "top"), "Shallow")
    accept(qtbot, dialog)
    settle(qtbot, window)
    assert "sonic runs only from 2000" in dialog.warnings.text()
    assert window.session.committed == before
    choose(editor(dialog, "top"), "Sand")
    confirm(qtbot, window, dialog)

    well = window.session.well
    assert well.placement.sonic_time == SonicTime(top="Sand", horizon="Base")
    assert well.logs.values("twt")[well.raw.md == 2010] == pytest.approx(1080)
    plot, _ = postings(qtbot, window, inline=104)
    assert any("Approximate time" in note for note in plot._notes(plot.feed.slice))
    assert "approximate" in position_dialog(qtbot, window).warnings.text()


def test_on_a_depth_section_a_well_hangs_from_the_seismic_datum(qtbot, window, open_field):
    volume = {"domain": "depth"}
    open_field({"x": X, "y": Y, "datum": 1450}, volume, settings={"seismic_datum": 500})
    plot, (posting,) = postings(qtbot, window, inline=104)
    assert posting.path[0, 1] == 1050
    assert "below SRD" in plot.axis("left").labelText


def test_drift_leaves_vp_alone_unless_asked(qtbot, window, open_field):
    open_field({"time_depth": {"rows": [[2005, 1000], [2045, 1030]]}})
    logged = window.session.well.logs.values("vp")
    dialog = dialog_from(qtbot, window, "Data", "Condition logs")
    toggle(dialog, "Correct the sonic's drift")
    confirm(qtbot, window, dialog)
    np.testing.assert_array_equal(window.session.well.logs.values("vp"), logged)
    assert np.isfinite(window.session.well.logs.values("twt")).all()

    dialog = dialog_from(qtbot, window, "Data", "Condition logs")
    push(dialog, "Change Vp too")
    confirm(qtbot, window, dialog)
    assert np.mean(window.session.well.logs.values("vp")) < 0.95 * np.mean(logged)
    changed = window.session.committed
    confirm(qtbot, window, dialog_from(qtbot, window, "Data", "Condition logs"))
    assert window.session.committed == changed


def test_a_sonic_that_gives_no_time_does_not_stop_conditioning(qtbot, window, open_field):
    open_field({"sonic_time": {"top": "Gone", "horizon": "Base"}})
    assert "No time from the sonic" in window.session.well.warnings[0]
    dialog = dialog_from(qtbot, window, "Data", "Condition logs")
    type_into(editor(dialog, "median_length"), "2")
    confirm(qtbot, window, dialog)
    assert window.session.well.entry.conditioning.median_length == 2
