"""What is done in one view shows in the others, on the demo field."""

import numpy as np
import pytest
import segyio
from numpy.lib.stride_tricks import sliding_window_view
from PyQt6.QtCore import Qt
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import QApplication

import driver
import lithocube
from lithocube.base.values import replace
from lithocube.gui.docks import Dock
from lithocube.gui.views.section.notes import unposted_notes
from lithocube.project.edits import change_wells
from pixels import Picture

CROSSLINES = 2000 + np.arange(181)
TIMES = 1740 + 4 * np.arange(166)
FIRST_SECTION = 52  # The position of inline 1052, on which the demo opens.


def image_of(view):
    QApplication.processEvents()
    return view.viewport().grab().toImage()


@pytest.fixture(scope="module")
def lambda_rho(demo):
    """[inline, crossline, time], from the demo's files as segyio reads them."""
    ip = segyio.tools.cube(demo.with_name("ip.sgy")).astype(float) / 1000
    shear = segyio.tools.cube(demo.with_name("is.sgy")).astype(float) / 1000
    return ip * ip - 2 * shear * shear


@pytest.fixture
def crossplot(demo_window):
    return demo_window.crossplots.panels[0].plot


def test_logs_section_and_counts_follow_a_vertex_before_it_is_dropped(demo_window, crossplot):
    window = demo_window

    def state():
        first_count = window.classes.table.item(0, 2).text()
        return image_of(window.logs.plot), image_of(window.section.plot), first_count

    before = state()
    vertex = window.session.scheme.rules[0].regions[0].vertices[3]
    driver.press(crossplot, vertex)
    driver.move(crossplot, (24, 16), driver.LEFT)
    for now, then in zip(state(), before, strict=True):
        assert now != then
    assert window.session.undo_stack.count() == 0
    driver.release(crossplot, (24, 16))
    window.session.undo_stack.undo()
    assert state() == before


def test_the_overlay_shows_each_samples_own_class_colour(demo_window):
    demo_window.session.set_part("section", style="flat", clear=())
    demo_window.desk.maximise(Dock.SEISMIC)  # Or the labels would cover most of a thin class.
    QApplication.processEvents()
    demo_window.section.opacity.setValue(100)
    codes = demo_window.feed.codes().reshape(demo_window.feed.slice.shape)
    left_of_the_wells = codes[:70]
    picture = Picture(demo_window.section.plot)
    for row in demo_window.session.project.classes:
        blocks = sliding_window_view(left_of_the_wells == row.code, (3, 3))
        centres = np.argwhere(blocks.all(axis=(2, 3))) + 1
        points = [(CROSSLINES[across], TIMES[down]) for across, down in centres]
        right = [picture.shows(row.color, point, tolerance=0) for point in points]
        assert sum(right) >= 0.5 * len(right), row.name  # Labels and horizons cover some.
    assert len(right) > 10


def test_each_orientation_shows_the_files_own_samples(qtbot, demo_window, lambda_rho):
    window = demo_window
    panel = demo_window.section

    def shown():
        driver.settle(qtbot, window)
        return window.feed.slice.samples.values["lambda_rho"].reshape(window.feed.slice.shape)

    QTest.keyClick(panel.plot, Qt.Key.Key_Right)
    assert shown() == pytest.approx(lambda_rho[FIRST_SECTION + 1])

    driver.choose(panel.orientation, "Crossline")
    QTest.keyClick(panel.slider, Qt.Key.Key_Left)
    assert shown() == pytest.approx(lambda_rho[:, 77])

    driver.choose(panel.orientation, "Time slice")
    for _ in range(7):  # Faster than they load: the stale ones must be dropped.
        QTest.keyClick(panel.plot, Qt.Key.Key_PageDown)
    assert shown() == pytest.approx(lambda_rho[:, :, 130])

    driver.choose(panel.orientation, "On Top reservoir")
    panel.number.setValue(8)
    picks = np.loadtxt(window.session.project.horizons[0].path, skiprows=2)[:, 2]
    samples = np.floor((picks + 8 - TIMES[0]) / 4 + 0.5).astype(int).reshape(111, 181, 1)
    assert shown() == pytest.approx(np.take_along_axis(lambda_rho, samples, 2)[..., 0])


def test_a_click_on_the_map_moves_the_slice(qtbot, demo_window):
    feed = demo_window.feed
    driver.click(demo_window.base_map, feed.grid.to_map(np.array(1088), np.array(2058)))
    driver.settle(qtbot, demo_window)
    assert feed.slice.request.position == pytest.approx(1088, abs=1)
    assert demo_window.section.number.value() == feed.slice.request.position


def test_a_depth_interval_highlights_and_then_filters(demo_window, crossplot):
    session = demo_window.session
    before = image_of(crossplot)
    driver.drag(demo_window.logs.plot, (0.5, 2150), (0.5, 2300))
    top, base = session.view.logs.interval
    assert (top, base) == pytest.approx((2150, 2300), abs=4)
    md = session.well.raw.md
    in_interval = np.count_nonzero((md >= top) & (md <= base))
    assert session.highlighted().sum() == in_interval
    assert session.shown().sum() == session.samples.count
    assert image_of(crossplot) != before

    driver.click(demo_window.logs.plot, (0.5, 2200), Qt.MouseButton.RightButton)
    driver.from_menu(QApplication.activePopupWidget(), "Interval filters")
    assert session.shown().sum() == in_interval


def test_a_box_on_the_section_shows_its_samples_in_the_crossplot(
    demo_window, crossplot, lambda_rho
):
    before = image_of(crossplot)
    driver.drag(demo_window.section.plot, (2020.5, 1902), (2040.5, 2102))
    (left, right), (top, base) = demo_window.feed.box
    traces = (left <= CROSSLINES) & (right >= CROSSLINES)
    samples = (top <= TIMES) & (base >= TIMES)
    expected = lambda_rho[FIRST_SECTION][np.ix_(traces, samples)]
    assert expected.size == pytest.approx(1000, rel=0.1)
    slice_x = crossplot.clouds.slice_points()[0]
    assert slice_x[demo_window.feed.boxed()] == pytest.approx(expected.ravel())
    assert image_of(crossplot) != before


def test_hovering_marks_the_sample_everywhere_and_fills_the_status_bar(
    demo_window, crossplot, lambda_rho
):
    window = demo_window
    others = (crossplot, window.section.plot, window.base_map)
    before = [image_of(view) for view in others]
    driver.move(window.logs.plot, (0.3, 2190))
    for view, then in zip(others, before, strict=True):
        assert image_of(view) != then
    for words in ("Synth-1", "IL 1052  XL 2078", "Gas sand"):
        assert words in window.status.readout.text()

    driver.move(window.section.plot, (2030, 2200))
    _, crossline, time = window.session.hover.position
    value = lambda_rho[FIRST_SECTION, crossline == CROSSLINES, time == TIMES].item()
    assert f"λρ {value:.4g}" in window.status.readout.text()


def test_the_volumes_cloud_estimates_each_classes_share(qtbot, demo_window, tmp_path):
    options = demo_window.crossplots.panels[0].options.menu()
    driver.from_menu(options, "Seismic density", "Of the whole")
    driver.settle(qtbot, demo_window)
    exact = lithocube.classify_volume(demo_window.session.snapshot(), tmp_path / "out.sgy").counts
    total = sum(exact.values())
    title, counts = demo_window.feed.counts()
    assert title == "Volume"
    assert demo_window.feed.cloud.counts.sum() == total
    for code, count in exact.items():
        assert counts[code] / counts.sum() == pytest.approx(count / total, abs=0.005)


def test_the_section_says_why_a_well_is_not_posted(qtbot, demo_window):
    def forget_times(well):
        return replace(well, placement=replace(well.placement, time_depth=None))

    session = demo_window.session
    session.edit("Edit", lambda project: change_wells(project, ["Synth-1"], forget_times))
    driver.settle(qtbot, demo_window)
    notes = unposted_notes(demo_window.feed, demo_window.feed.slice)
    assert notes == ["Not posted, no time-depth table: Synth-1"]


def test_every_guide_and_option_changes_the_picture_on_several_crossplots(qtbot, demo_window):
    guides = ("Constant Ip", "Constant Is", "Constant Vp", "Constant Po", "Porosity", "AVO")
    options = ("Histo", "Trend", "Logarithmic y", "Reverse x")
    driver.from_menu(demo_window.menuBar(), "View", "Open another crossplot")
    driver.settle(qtbot, demo_window)
    for panel in demo_window.crossplots.panels:
        for button, titles in ((panel.guides, guides), (panel.options, options)):
            for title in titles:
                before = image_of(panel.plot)
                driver.from_menu(button.menu(), title)
                assert image_of(panel.plot) != before, title
        for colour in ("Well", "GR", "Label"):
            before = image_of(panel.plot)
            driver.choose(panel.color, colour)
            assert image_of(panel.plot) != before, colour


def test_a_cancelled_load_is_said_to_be_out_of_date_until_reloaded(qtbot, window, demo):
    plot = window.crossplots.panels[0].plot
    window.document.open(demo)
    window.session.jobs.cancel("load")
    driver.settle(qtbot, window)
    assert "out of date" in plot.empty_hint()
    driver.from_menu(window.menuBar(), "Data", "Reload")
    driver.settle(qtbot, window)
    assert plot.empty_hint() == ""
    assert len(window.session.inputs.wells) == 4


def test_a_confusion_cell_highlights_as_many_samples_as_it_counts(demo_window):
    demo_window.show_dock("Score")
    QApplication.processEvents()
    matrix = demo_window.score.matrix
    driver.click_cell(matrix, 0, 0)
    assert demo_window.session.highlighted().sum() == int(matrix.item(0, 0).text())


def test_an_untouched_section_runs_through_the_first_well(qtbot, demo_window):
    session = demo_window.session
    session.edit("Remove", lambda project: replace(project, wells=project.wells[2:]))
    session.set_part("section", inline=None)
    driver.settle(qtbot, demo_window)
    assert demo_window.feed.slice.request.position == 1088
    assert demo_window.section.number.value() == 1088
