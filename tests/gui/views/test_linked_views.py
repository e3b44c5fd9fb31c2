import numpy as np
import pytest
import segyio
from PyQt6.QtCore import Qt
from PyQt6.QtGui import QColor
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import QApplication

import driver
from lithocube.base.values import replace
from lithocube.gui.plotting.contours import contour
from lithocube.gui.views.logs.thinning import envelope
from lithocube.project.edits import change_wells


def picture(view):
    QApplication.processEvents()
    return view.viewport().grab().toImage()


@pytest.fixture(scope="module")
def lambda_rho(demo):
    ip, shear = (
        segyio.tools.cube(demo.with_name(f"{n}.sgy")).astype(float) / 1000 for n in ("ip", "is")
    )
    return ip * ip - 2 * shear * shear


def test_logs_section_and_counts_follow_a_vertex_before_it_is_dropped(demo_window):
    window, plot = demo_window, demo_window.crossplots.panels[0].plot

    def state():
        return (
            picture(window.logs.plot),
            picture(window.section.plot),
            window.classes.table.item(0, 2).text(),
        )

    before, vertex = state(), window.session.scheme.rules[0].regions[0].vertices[3]
    driver.press(plot, vertex)
    driver.move(plot, (24, 16), driver.LEFT)
    assert all(now != then for now, then in zip(state(), before, strict=True))
    assert window.session.undo_stack.count() == 0
    driver.release(plot, (24, 16))
    window.session.undo_stack.undo()
    assert state() == before


def test_the_overlay_shows_each_samples_own_class_colour(qtbot, demo_window):
    demo_window.section.opacity.setValue(100)
    plot, shown = demo_window.section.plot, demo_window.feed.slice
    codes, image = demo_window.feed.codes().reshape(shown.shape), picture(plot)
    for item in demo_window.session.project.classes:
        block = np.lib.stride_tricks.sliding_window_view(codes[:70] == item.code, (3, 3)).all(
            axis=(2, 3)
        )
        places = np.argwhere(block) + 1
        colours = [
            image.pixelColor(driver.pixel(plot, (shown.across.values[a], shown.down.values[d])))
            for a, d in places
        ]
        assert colours.count(QColor(item.color)) >= 0.5 * len(colours), item.name
    assert len(colours) > 10


def test_each_orientation_shows_the_files_own_samples(qtbot, demo_window, lambda_rho):
    window, panel = demo_window, demo_window.section

    def shown():
        driver.settle(qtbot, window)
        return window.feed.slice.samples.values["lambda_rho"].reshape(window.feed.slice.shape)

    QTest.keyClick(panel.plot, Qt.Key.Key_Right)
    assert shown() == pytest.approx(lambda_rho[53])
    driver.choose(panel.orientation, "Crossline")
    QTest.keyClick(panel.slider, Qt.Key.Key_Left)
    assert shown() == pytest.approx(lambda_rho[:, 77])
    driver.choose(panel.orientation, "Time slice")
    for _ in range(7):  # Faster than they load: the stale ones must be dropped.
        QTest.keyClick(panel.plot, Qt.Key.Key_PageDown)
    assert shown() == pytest.approx(lambda_rho[:, :, 130])
    driver.choose(panel.orientation, "On Top reservoir")
    panel.number.setValue(8)
    values, picks = shown(), np.loadtxt(window.session.project.horizons[0].path, skiprows=2)[:, 2]
    sample = np.floor((picks + 8 - 1740) / 4 + 0.5).astype(int).reshape(111, 181, 1)
    assert values == pytest.approx(np.take_along_axis(lambda_rho, sample, 2)[..., 0])


def test_a_click_on_the_map_moves_the_slice(qtbot, demo_window):
    driver.click(demo_window.base_map, demo_window.feed.grid.to_map(np.array(1088), np.array(2058)))
    driver.settle(qtbot, demo_window)
    assert demo_window.feed.slice.request.position == pytest.approx(1088, abs=1)
    assert demo_window.section.number.value() == demo_window.feed.slice.request.position


def test_a_depth_interval_highlights_and_then_filters(demo_window):
    session, plot = demo_window.session, demo_window.crossplots.panels[0].plot
    before = picture(plot)
    driver.drag(demo_window.logs.plot, (0.5, 2150), (0.5, 2300))
    top, base = session.view.logs.interval
    assert (top, base) == pytest.approx((2150, 2300), abs=4)
    expected = np.count_nonzero((session.well.raw.md >= top) & (session.well.raw.md <= base))
    assert (session.highlighted().sum(), session.shown().sum()) == (expected, session.samples.count)
    assert picture(plot) != before
    driver.click(demo_window.logs.plot, (0.5, 2200), Qt.MouseButton.RightButton)
    driver.from_menu(QApplication.activePopupWidget(), "Interval filters")
    assert session.shown().sum() == expected


def test_a_box_on_the_section_shows_its_samples_in_the_crossplot(demo_window, lambda_rho):
    plot = demo_window.crossplots.panels[0].plot
    before = picture(plot)
    driver.drag(demo_window.section.plot, (2020.5, 1902), (2040.5, 2102))
    (left, right), (top, base) = demo_window.feed.box
    lines, times = 2000 + np.arange(181), 1740 + 4 * np.arange(166)
    expected = lambda_rho[52][
        np.ix_((lines >= left) & (lines <= right), (times >= top) & (times <= base))
    ]
    assert expected.size == pytest.approx(1000, rel=0.1)
    assert plot.clouds.slice_points()[0][demo_window.feed.boxed()] == pytest.approx(
        expected.ravel()
    )
    assert picture(plot) != before


def test_hovering_marks_the_sample_everywhere_and_fills_the_status_bar(demo_window, lambda_rho):
    window = demo_window
    others = (window.crossplots.panels[0].plot, window.section.plot, window.base_map)
    before = [picture(view) for view in others]
    driver.move(window.logs.plot, (0.3, 2190))
    assert all(picture(view) != then for view, then in zip(others, before, strict=True))
    assert all(
        word in window.status.readout.text() for word in ("Synth-1", "IL 1052  XL 2078", "Gas sand")
    )
    driver.move(window.section.plot, (2030, 2200))
    _, crossline, z = window.session.hover.position
    assert (
        f"λρ {lambda_rho[52, int(crossline) - 2000, int(z - 1740) // 4]:.4g}"
        in window.status.readout.text()
    )


def test_the_volumes_cloud_estimates_each_classes_share(qtbot, demo_window, tmp_path):
    import lithocube

    driver.from_menu(
        demo_window.crossplots.panels[0].options.menu(), "Seismic density", "Of the whole"
    )
    driver.settle(qtbot, demo_window)
    exact = lithocube.classify_volume(demo_window.session.snapshot(), tmp_path / "out.sgy").counts
    title, counts = demo_window.feed.counts()
    assert (title, demo_window.feed.cloud.counts.sum()) == ("Volume", sum(exact.values()))
    for code, count in exact.items():
        assert counts[code] / counts.sum() == pytest.approx(count / sum(exact.values()), abs=0.005)


def test_the_section_says_why_a_well_is_not_posted(qtbot, demo_window):
    from lithocube.gui.views.section.notes import unposted_notes

    def forget(well):
        return replace(well, placement=replace(well.placement, time_depth=None))

    demo_window.session.edit("Edit", lambda project: change_wells(project, ["Synth-1"], forget))
    driver.settle(qtbot, demo_window)
    assert unposted_notes(demo_window.feed, demo_window.feed.slice) == [
        "Not posted, no time-depth table: Synth-1"
    ]


def test_every_guide_and_option_changes_the_picture_on_several_crossplots(qtbot, demo_window):
    driver.from_menu(demo_window.menuBar(), "View", "Open another crossplot")
    driver.settle(qtbot, demo_window)
    for panel in demo_window.crossplots.panels:
        guides = ("Constant Ip", "Constant Is", "Constant Vp", "Constant Po", "Porosity", "AVO")
        steps = [
            *((panel.guides, g) for g in guides),
            *((panel.options, o) for o in ("Histo", "Trend", "Logarithmic y", "Reverse x")),
        ]
        for button, title in steps:
            before = picture(panel.plot)
            driver.from_menu(button.menu(), title)
            assert picture(panel.plot) != before, title
        for colour in ("Well", "GR", "Label"):
            before = picture(panel.plot)
            driver.choose(panel.color, colour)
            assert picture(panel.plot) != before, colour


def test_thinning_a_log_keeps_its_peaks_and_gaps():
    values = np.zeros(10_000)
    values[[1234, 7777]], values[4000:5000] = (9, -9), np.nan
    thin, rows = envelope(np.arange(10_000) / 100, values, 0, 100)
    assert thin.size <= 204
    assert (np.nanmax(thin), np.nanmin(thin)) == (9, -9)
    assert np.isnan(thin[(rows >= 40) & (rows < 50)]).all()


def test_a_contour_of_distance_is_a_closed_circle():
    x = np.linspace(-2, 2, 81)
    lines = contour(np.hypot(*np.meshgrid(x, x)), 1.01, x, x)
    assert np.hypot(*lines.reshape(-1, 2).T) == pytest.approx(1.01, abs=1e-3)
    assert np.hypot(*(lines[:, :2] - lines[:, 2:]).T).sum() == pytest.approx(
        2 * np.pi * 1.01, rel=1e-3
    )


def test_a_cancelled_load_is_said_to_be_out_of_date_until_reloaded(qtbot, window, demo):
    plot = window.crossplots.panels[0].plot
    window.document.open(demo)
    window.session.jobs.cancel("load")
    driver.settle(qtbot, window)
    assert "out of date" in plot.empty_hint()
    driver.from_menu(window.menuBar(), "Data", "Reload")
    driver.settle(qtbot, window)
    assert (plot.empty_hint(), len(window.session.inputs.wells)) == ("", 4)


def test_a_confusion_cell_highlights_as_many_samples_as_it_counts(demo_window):
    demo_window.show_dock("Score")
    QApplication.processEvents()
    driver.click_cell(demo_window.score.matrix, 0, 0)
    assert demo_window.session.highlighted().sum() == int(
        demo_window.score.matrix.item(0, 0).text()
    )


def test_an_untouched_section_runs_through_the_first_well(qtbot, demo_window):
    session = demo_window.session
    session.edit("Remove", lambda project: replace(project, wells=project.wells[2:]))
    session.set_part("section", inline=None)
    driver.settle(qtbot, demo_window)
    assert demo_window.feed.slice.request.position == demo_window.section.number.value() == 1088
