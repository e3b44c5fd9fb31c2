"""Many samples on one crossplot: fair mixing, density, the legend, contours, and emptiness."""

import numpy as np
import pytest
import shapely
from PyQt6.QtCore import QRectF, Qt
from PyQt6.QtGui import QImage, QPainter
from PyQt6.QtSvg import QSvgRenderer
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import QPushButton

import driver
from cloud_wells import cloud, open_wells, write_well
from cubes import SHAPE, write_cube
from lithocube.gui.dialogs.conditioning import ConditioningDialog
from lithocube.gui.exports.figures import figure_of
from lithocube.gui.views.crossplot.contours import enclosing_contours
from lithocube.gui.views.crossplot.markers import Points
from lithocube.project.conditioning import Cut
from lithocube.project.files import load_project, save_project
from pixels import Picture, matches

RED = "#d02000"
BLUE = "#0040e0"
CLASSES = [{"code": 1, "name": "Red", "color": RED}, {"code": 2, "name": "Blue", "color": BLUE}]
MIXED = (15, 20)  # Three red samples to each blue one, which come last. Most have no label.
PURE = (42, 20)


@pytest.fixture
def crowded(qtbot, window, tmp_path):
    points = np.vstack([cloud(MIXED, 24_000, 2.5), cloud(PURE, 12_000, 2.5)])
    facies = np.repeat([1, 2, 0, 2], [9000, 3000, 12_000, 12_000])
    well = write_well(tmp_path / "a.csv", points, facies)
    return open_wells(qtbot, window, tmp_path, [well], classes=CLASSES)


def reds_and_blues(picture, point, reach=22):
    """The shares of the pixels around a point that are clearly of each hue."""
    red, _, blue = np.moveaxis(picture.around(point, reach).astype(int), -1, 0)
    return np.mean(red > blue + 40), np.mean(blue > red + 40)


def assert_mixed_fairly_and_shaded(picture):
    reds, blues = reds_and_blues(picture, MIXED)
    assert reds + blues > 0.9
    assert blues == pytest.approx(0.25, abs=0.07)
    heart, flank, edge = (picture.around((PURE[0], y), 3).mean() for y in (20, 24.5, 27))
    assert heart + 15 < flank < edge - 15


def rendered(svg):
    renderer = QSvgRenderer(svg)
    image = QImage(renderer.viewBox().size(), QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        renderer.render(painter, QRectF(image.rect()))
    return image


def click_entry(legend, line, keys=driver.NO_KEYS):
    place = legend.visualItemRect(legend.item(line)).center()
    QTest.mouseClick(legend.viewport(), driver.LEFT, keys, place)


def test_labels_mix_fairly_and_show_their_density_on_screen_and_in_exports(crowded):
    plot = crowded.plot
    assert crowded.color.currentText() == "Label"
    assert_mixed_fairly_and_shaded(Picture(plot))
    with figure_of(plot) as figure:
        assert_mixed_fairly_and_shaded(Picture(plot, figure.image(), scale=2))
        assert_mixed_fairly_and_shaded(Picture(plot, rendered(figure.svg())))

    driver.from_menu(crowded.options.menu(), "Shade crowded")
    assert matches(Picture(plot).around(PURE, 3), BLUE).all()


def test_the_legend_isolates_labels_and_contours_and_outlines_show(window, crowded, tmp_path):
    plot = crowded.plot
    legend = crowded.legend
    assert [legend.item(line).text() for line in range(3)] == ["Red", "Blue", "No label"]
    click_entry(legend, 1)
    reds, blues = reds_and_blues(Picture(plot), MIXED)
    assert reds == 0
    assert blues > 0.7
    assert [row.name for row in plot.legend_rows()] == ["Blue"]
    click_entry(legend, 1)
    click_entry(legend, 0)
    assert reds_and_blues(Picture(plot), PURE) == (0, 0)

    # Half of a round normal cloud lies within 1.18 deviations of its middle.
    on_contour = (MIXED[0], MIXED[1] + 1.177 * 2.5)
    driver.from_menu(crowded.options.menu(), "Contours")
    picture = Picture(plot)
    assert picture.shows(RED, on_contour, reach=3, tolerance=30)
    assert not picture.shows(RED, (MIXED[0], MIXED[1] + 4), reach=3, tolerance=30)

    click_entry(legend, 1, Qt.KeyboardModifier.ControlModifier)
    save_project(window.session.snapshot(), tmp_path / "saved.lithocube")
    (saved,) = load_project(tmp_path / "saved.lithocube").view.crossplots
    assert (saved.isolated, saved.contours) == (("Red", "Blue"), True)

    plot.set_settings(contours=False, shaded=False)
    driver.draw_polygon(window, [(42, 10), (55, 10), (55, 30), (42, 30)])
    across_outline = Picture(plot).around((42, 21.5), 4)
    assert window.session.scheme.rules[0].code == 2
    assert across_outline.min(axis=-1).max() > 170  # Paper, in the heart of its own colour.


def test_contours_hold_their_share_of_a_lopsided_cloud():
    random = np.random.default_rng(1)
    x = random.lognormal(8, 0.3, 5000)
    y = 2 + x / 1e4 + random.normal(0, 0.03, 5000)
    for share, segments in enclosing_contours(Points(x, y)).items():
        lines = shapely.linestrings(segments.reshape(-1, 2, 2).round(7))
        inside = shapely.build_area(shapely.multilinestrings(lines))
        assert shapely.contains_xy(inside, x, y).mean() == pytest.approx(share, abs=0.02)


def steps(panel):
    buttons = panel.obstacle.findChildren(QPushButton)
    return {button.text(): button for button in buttons if button.isVisible()}


def well_counts(window):
    table = window.classes.table
    return {table.item(line, 0).text(): table.item(line, 2).text() for line in range(2)}


def test_an_empty_crossplot_says_why_and_offers_the_step(qtbot, window, tmp_path):
    random = np.random.default_rng(0)
    write_cube(tmp_path / "amplitude.sgy", random.normal(0, 1000, SHAPE))
    gamma_ray = np.where(np.arange(300) < 100, np.nan, random.uniform(20, 120, 300))
    no_shear = {"VS (m/s)": None, "GR": gamma_ray}
    well = write_well(tmp_path / "a.csv", cloud(MIXED, 300), **no_shear)
    panel = open_wells(qtbot, window, tmp_path, [well], ["amplitude"], crossplot={}, classes=[])
    assert not panel.plot.isVisible()
    assert "has no shear" in panel.obstacle.reason.text()
    assert "Invert…" in steps(panel)
    assert well_counts(window) == {"Unclassified": "0", "No data": "300"}

    QTest.mouseClick(steps(panel)["Plot GR against Ip"], driver.LEFT)
    assert panel.plot.isVisible()
    assert panel.color.currentText() == "GR"
    assert well_counts(window) == {"Unclassified": "200", "No data": "100"}

    driver.from_menu(panel.options.menu(), "μρ on λρ")
    driver.settle(qtbot, window)
    QTest.mouseClick(steps(panel)["Predict shear…"], driver.LEFT)
    dialog = driver.open_dialog(qtbot, window, ConditioningDialog)
    assert dialog.shear.isVisible()
    driver.accept(qtbot, dialog)
    qtbot.waitUntil(panel.plot.isVisible, timeout=driver.PATIENCE_MS)
    assert panel.plot.limits[0][1] > 10

    window.session.set_view(filters=(Cut("gr", 500, None),))
    driver.settle(qtbot, window)
    assert "filters" in panel.obstacle.reason.text()
    QTest.mouseClick(steps(panel)["Show all samples"], driver.LEFT)
    assert panel.plot.isVisible()
    assert not panel.obstacle.isVisible()


@pytest.mark.parametrize("log", [False, True])
def test_in_feet_the_trend_is_in_the_units_that_the_axes_read(qtbot, window, tmp_path, log):
    well = write_well(tmp_path / "a.csv", cloud(MIXED, 100))
    view = {"x": "vp", "y": "mu_rho", "log_x": log, "trend": True}
    plot = open_wells(qtbot, window, tmp_path, [well], crossplot=view).plot
    window.session.set_view(feet=True)
    plot.settle()
    feet_per_second = window.session.samples.values("vp") / 0.3048
    x = np.log10(feet_per_second) if log else feet_per_second
    slope, intercept = np.polyfit(x, window.session.samples.values("mu_rho"), 1)
    (equation,) = (note for note in plot._notes() if "r =" in note)
    assert f"= {slope:.4g} ×" in equation
    assert f" {abs(intercept):.4g} " in equation
    assert "ft/s" in plot.axis("bottom").labelText
