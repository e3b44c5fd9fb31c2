"""What the crossplot really shows. No fixture here looks the same flipped or transposed."""

from typing import NamedTuple

import numpy as np
import pyqtgraph as pg
import pytest
from PyQt6.QtCore import QRectF, Qt
from PyQt6.QtGui import QImage, QPainter
from PyQt6.QtSvg import QSvgRenderer

import driver
from cubes import SHAPE, write_cube, write_project
from dialog_driver import write_las
from lithocube.gui.exports.figures import figure_of
from lithocube.gui.plotting.colors import UNCLASSIFIED_POINT, series_color
from lithocube.gui.widgets.theme import apply_theme
from lithocube.rockphysics.guides import porosity_trends
from pixels import Picture, blend, matches, pixels_of

RED = "#d02000"
BLUE = "#0040e0"
WINDOW = ((0.0, 60.0), (0.0, 40.0))
DENSITY = 2.3


class Bed(NamedTuple):
    """Half of a well. All its samples plot on one point."""

    point: tuple[float, float]  # λρ and μρ.
    gamma_ray: float
    facies: int


# Each is labelled as the class whose polygon it is not in.
IN_RED = Bed((10, 22), gamma_ray=20, facies=2)
IN_BLUE = Bed((30, 14), gamma_ray=120, facies=1)
OUTSIDE = Bed((52, 19), gamma_ray=70, facies=0)
ALSO_IN_RED = Bed((18, 18), gamma_ray=120, facies=1)
BEDS = (IN_RED, IN_BLUE, OUTSIDE, ALSO_IN_RED)
RED_POLYGON = [[5, 15], [22, 15], [22, 26], [5, 26]]
BLUE_POLYGON = [[26, 12], [40, 12], [26, 24]]

# The seismic fills three corners of a rectangle. The first inline has only the first of them.
ON_SLICE = (45, 6)
OFF_SLICE = [(12, 6), (45, 31)]
NO_SEISMIC = (12, 31)


def write_well(path, name, upper, lower):
    def by_bed(first, second):
        return np.repeat([first, second], 50)

    lambda_rho = by_bed(upper.point[0], lower.point[0])
    mu_rho = by_bed(upper.point[1], lower.point[1])
    write_las(
        path,
        name,
        VP=("m/s", np.sqrt(lambda_rho + 2 * mu_rho) / DENSITY * 1000),
        VS=("m/s", np.sqrt(mu_rho) / DENSITY * 1000),
        RHOB=("g/cm3", DENSITY),
        GR=("API", by_bed(upper.gamma_ray, lower.gamma_ray)),
        FACIES=("", by_bed(upper.facies, lower.facies)),
    )
    return {"path": path.name, "labels": {"curve": "FACIES", "classes": {"1": 1, "2": 2}}}


def write_seismic(folder):
    centres = np.array([ON_SLICE, *OFF_SLICE] * 2)  # One for each inline.
    scatter = np.random.default_rng(0).uniform(-1, 1, (*SHAPE, 2))
    rocks = centres[:, None, None, :] + scatter
    write_cube(folder / "lambda_rho.sgy", rocks[..., 0])
    write_cube(folder / "mu_rho.sgy", rocks[..., 1])


def rule(code, vertices):
    return {"class": code, "regions": [{"x": "lambda_rho", "y": "mu_rho", "vertices": vertices}]}


@pytest.fixture
def plot(qtbot, window, tmp_path):
    write_seismic(tmp_path)
    polygons = [rule(1, RED_POLYGON), rule(2, BLUE_POLYGON)]
    grid = {
        "x": {"attribute": "lambda_rho", "min": 0, "max": 60, "bins": 3},
        "y": {"attribute": "mu_rho", "min": 0, "max": 40, "bins": 4},
        "painted": [[20, 1], [1, 2]],
        "output": "classes",
    }
    path = write_project(
        tmp_path,
        ["lambda_rho", "mu_rho"],
        wells=[
            write_well(tmp_path / "a.las", "A", IN_RED, IN_BLUE),
            write_well(tmp_path / "b.las", "B", OUTSIDE, ALSO_IN_RED),
        ],
        classes=[
            {"code": 1, "name": "Red", "color": RED},
            {"code": 2, "name": "Blue", "color": BLUE},
        ],
        schemes=[
            {"name": "Drawn", "method": "polygons", "rules": polygons},
            {"name": "Cells", "method": "grid", **grid},
        ],
        view={"crossplots": [{"window": WINDOW}], "section": {"inline": 100}},
    )
    window.document.open(path)
    driver.settle(qtbot, window)
    return window.crossplots.panels[0].plot


@pytest.fixture
def dark_theme():
    apply_theme("dark")
    yield
    apply_theme("system")


def assert_beds_are(picture, colors, place=tuple):
    """A point inside a polygon is seen through its tint."""
    for bed, color in zip(BEDS, colors, strict=True):
        point = place(bed.point)
        assert picture.shows(color, point, reach=1, tolerance=26), (bed, picture.color_at(point))


def assert_beds_have_their_classes(picture, place=tuple):
    assert_beds_are(picture, [RED, BLUE, UNCLASSIFIED_POINT, RED], place)


def is_blank(picture, point, paper):
    return matches(picture.around(point, 3), paper, tolerance=2).all()


def has_density(picture, point, paper):
    washed = ~matches(picture.around(point, 4), paper, tolerance=20)
    return washed.mean() > 0.5


def test_points_have_the_colour_of_their_class(plot):
    assert_beds_have_their_classes(Picture(plot))


def test_points_have_the_colour_of_their_label(window, plot):
    driver.choose(window.crossplots.panels[0].color, "Label")
    assert_beds_are(Picture(plot), [BLUE, RED, UNCLASSIFIED_POINT, RED])


def test_points_have_the_colour_of_their_well_which_the_legend_explains(window, plot):
    driver.choose(window.crossplots.panels[0].color, "Well")
    first = series_color(0)
    second = series_color(1)
    picture = Picture(plot)
    assert_beds_are(picture, [first, first, second, second])

    legend = window.crossplots.panels[0].legend
    for line, (name, color) in enumerate([("A", first), ("B", second)]):
        item = legend.item(line)
        entry = legend.viewport().grab(legend.visualItemRect(item)).toImage()
        assert item.text() == name
        assert matches(pixels_of(entry), color).sum() > 60


def test_points_have_the_colour_of_a_curve_on_its_bar(window, plot):
    driver.choose(window.crossplots.panels[0].color, window.session.label("gr"))
    low, middle, high = pg.colormap.get("viridis").map([0, 0.5, 1])[:, :3]
    picture = Picture(plot)
    assert_beds_are(picture, [low, high, middle, high])

    margin = picture.pixels[:, round(plot.area.right()) + 2 :]
    rows_of_low, _ = np.nonzero(matches(margin, low))
    rows_of_high, _ = np.nonzero(matches(margin, high))
    assert rows_of_high.max() < rows_of_low.min()


def test_points_follow_a_dragged_vertex_and_fade_outside_a_picked_interval(window, plot):
    driver.drag(plot, BLUE_POLYGON[1], (59, 18.5))
    driver.drag(plot, BLUE_POLYGON[2], (26, 30))
    assert_beds_are(Picture(plot), [RED, BLUE, BLUE, RED])

    window.session.set_part("logs", well="A", interval=(2000.0, 2020.0))
    picture = Picture(plot)
    assert picture.shows(RED, IN_RED.point)
    under = blend(RED, 0.2, plot.paper)
    assert picture.shows(blend(RED, 0.09, under), ALSO_IN_RED.point)


def test_the_density_of_the_slice_lies_where_its_rocks_plot(plot):
    picture = Picture(plot)
    assert has_density(picture, ON_SLICE, plot.paper)
    for point in (*OFF_SLICE, NO_SEISMIC):
        assert is_blank(picture, point, plot.paper), point

    plot.set_settings(density="none")
    assert is_blank(Picture(plot), ON_SLICE, plot.paper)


def test_the_density_of_the_volume_lies_where_its_rocks_plot(qtbot, window, plot):
    options = window.crossplots.panels[0].options.menu()
    driver.from_menu(options, "Seismic density", "Of the whole")
    driver.settle(qtbot, window)
    picture = Picture(plot)
    for point in (ON_SLICE, *OFF_SLICE):
        assert has_density(picture, point, plot.paper), point
    assert is_blank(picture, NO_SEISMIC, plot.paper)


def test_polygons_are_outlined_and_tinted_until_their_class_is_hidden(window, plot):
    picture = Picture(plot)
    assert picture.shows(RED, (5, 19), reach=2, tolerance=45)
    assert picture.shows(BLUE, (35, 12), reach=2, tolerance=45)
    assert picture.shows(blend(RED, 0.09, plot.paper), (8, 17), tolerance=3)
    assert picture.shows(blend(BLUE, 0.09, plot.paper), (35, 13.5), tolerance=3)
    assert is_blank(picture, (38, 22), plot.paper)  # Beyond the triangle's long side.

    window.classes.table.item(0, 0).setCheckState(Qt.CheckState.Unchecked)
    picture = Picture(plot)
    assert is_blank(picture, (5, 19), plot.paper)
    assert picture.shows(UNCLASSIFIED_POINT, IN_RED.point, reach=1)


def test_reversed_axes_turn_every_layer(plot):
    row, column = Picture(plot).locate(IN_RED.point)
    plot.set_settings(reverse_x=True, reverse_y=True)
    picture = Picture(plot)
    reversed_row, reversed_column = picture.locate(IN_RED.point)
    assert reversed_row > row
    assert reversed_column > column
    assert_beds_have_their_classes(picture)
    assert has_density(picture, ON_SLICE, plot.paper)
    assert is_blank(picture, NO_SEISMIC, plot.paper)
    assert picture.shows(RED, (5, 19), reach=2, tolerance=45)


def test_logarithmic_axes_move_points_and_density(plot):
    plot.set_settings(log_x=True, log_y=True, window=((0.6, 1.9), (0.5, 1.7)))
    picture = Picture(plot)
    assert_beds_have_their_classes(picture, place=np.log10)
    assert has_density(picture, np.log10(ON_SLICE), plot.paper)
    assert is_blank(picture, np.log10(NO_SEISMIC), plot.paper)


def test_a_scheme_shades_the_places_that_it_classifies(qtbot, window, plot):
    driver.choose(window.classes.scheme, "Cells")
    driver.settle(qtbot, window)
    plot.set_settings(density="none")
    picture = Picture(plot)
    assert picture.shows(blend(RED, 0.4, plot.paper), (56, 2), tolerance=3)
    assert picture.shows(blend(BLUE, 0.4, plot.paper), (4, 12), tolerance=3)
    assert is_blank(picture, (4, 32), plot.paper)
    assert not is_blank(picture, (20, 33), plot.paper)  # The line between two cells.


def test_guides_and_the_trend_pass_through_their_rocks(plot):
    lambda_rho, mu_rho = np.array([bed.point for bed in BEDS]).T
    on_trend = (45, np.polyval(np.polyfit(lambda_rho, mu_rho, 1), 45))
    on_constant_is = (30, 2.0**2)
    before = Picture(plot)
    plot.set_settings(trend=True, guides=("is",))
    after = Picture(plot)
    for point in (on_trend, on_constant_is):
        assert is_blank(before, point, plot.paper), point
        assert not is_blank(after, point, plot.paper), point


def test_a_porosity_trend_has_dots_where_its_rocks_plot(window, plot):
    plot.set_settings(guides=("porosity",))
    rock_model = window.session.project.rock_model
    trends = porosity_trends(plot.catalogue, plot.plane.attributes, rock_model)
    wet_sand = next(each for each in trends if (each.rock, each.fluid) == ("sandstone", "brine"))
    at_20_percent = np.abs(wet_sand.porosity - 0.2).argmin()
    point = (wet_sand.x[at_20_percent], wet_sand.y[at_20_percent])
    assert Picture(plot).shows("#9a6a00", point, reach=1)


def test_histograms_stand_over_and_beside_their_class(plot):
    plot.set_settings(histograms=True)
    picture = Picture(plot)
    row, column = picture.locate(np.add(IN_BLUE.point, (0.2, 0.2)))
    above = picture.pixels[round(plot.area.top()) - 20, column - 8 : column + 8]
    beside = picture.pixels[row - 6 : row + 6, round(plot.area.right()) + 20]
    fill = blend(BLUE, 0.3, plot.paper)
    assert matches(above, fill).any()
    assert matches(beside, fill).any()


def test_the_dark_theme_keeps_the_colours_and_lightens_the_density(dark_theme, plot):
    picture = Picture(plot)
    assert plot.is_dark
    assert_beds_have_their_classes(picture)
    assert picture.around(ON_SLICE, 4).mean() > picture.around(NO_SEISMIC, 4).mean() + 20


def rendered(svg):
    renderer = QSvgRenderer(svg)
    image = QImage(renderer.viewBox().size(), QImage.Format.Format_RGB32)
    image.fill(0)
    with QPainter(image) as painter:
        renderer.render(painter, QRectF(image.rect()))
    return image


def test_exported_pictures_show_the_same_on_white(dark_theme, plot):
    with figure_of(plot) as figure:
        png = Picture(plot, figure.image(), scale=2)
        svg = Picture(plot, rendered(figure.svg()))
        for picture in (png, svg):
            assert_beds_have_their_classes(picture)
            assert has_density(picture, ON_SLICE, "white")
            assert is_blank(picture, NO_SEISMIC, "white")
