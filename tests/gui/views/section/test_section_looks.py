"""Classes over a stack, colour ranges, logs beside wells, and what the section says it lacks."""

import colorsys
from pathlib import Path

import numpy as np
import pytest
from PyQt6.QtCore import QByteArray
from PyQt6.QtGui import QImage, QPainter
from PyQt6.QtSvg import QSvgRenderer
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import QLineEdit

import cubes
import driver
import lithocube
import marked_field as field
from lithocube.base.values import replace
from lithocube.formats.segy.volume import VolumeFile
from lithocube.gui.dialogs.placement import PlacementDialog
from lithocube.gui.docks import Dock
from lithocube.gui.exports.figures import figure_of
from lithocube.gui.plotting.blending import clear_names
from lithocube.project.edits import change_class, change_wells
from lithocube.project.view import View
from lithocube.schemes.legend import LithoClass
from marked_field import CODES, COLORS, TIMES
from pixels import Picture, pixels_of

# The stack is longer than the classes, and sampled twice as finely. Its peaks are the larger.
STACK_TIMES = np.arange(980, 1050, 2)
PEAK = 3.0
TROUGH = -1.0
STACK = np.where(STACK_TIMES % 8 < 4, PEAK, TROUGH)
WHOLE_STACK = ((19.5, 26.5), (960, 1049))
SAVED = Path(__file__).parents[3] / "project" / "saved"


def menu(window, title, *entries):
    driver.from_menu(window.section.menus[title].menu(), *entries)


def open_with_stack(qtbot, window, folder, well=False):
    field.open_field(qtbot, window, folder, well)
    values = np.broadcast_to(STACK, (*CODES.shape[:2], STACK.size))
    cubes.write_cube(folder / "near.sgy", values, start=980, interval=2000)
    stack = VolumeFile(str(folder / "near.sgy"), angle=10)
    session = window.session
    session.edit("Add", lambda project: replace(project, volumes=(*project.volumes, stack)))
    session.set_part("section", attribute=stack.name, inline=102, window=WHOLE_STACK)
    driver.settle(qtbot, window)
    window.desk.maximise(Dock.SEISMIC)
    driver.settle(qtbot, window)
    return window.section.plot


def hue_and_lightness(color):
    hue, lightness, _ = colorsys.rgb_to_hls(*np.divide(color, 255))
    return hue, lightness


def svg_pixels(figure):
    image = QImage(figure.size * 2, QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        QSvgRenderer(QByteArray(figure.svg())).render(painter)
    return pixels_of(image)


def test_a_stack_with_its_own_samples_stays_readable_under_the_classes(qtbot, window, tmp_path):
    plot = open_with_stack(qtbot, window, tmp_path)
    session = window.session
    flat = Picture(plot)
    for time, code in zip(TIMES, CODES[1, 3], strict=True):
        assert flat.shows(COLORS[code], (23, time))

    menu(window, "Colours", "Red-white-blue")
    picture = Picture(plot)
    assert picture.shows("#00107f", (23, 1040))  # Beyond the classes, and the end of the map.
    red, green, _ = picture.color_at((23, 1044))
    assert red > 230 > 150 > green > 100  # A third of the way from white, which is zero.

    menu(window, "Colours", "White-black")
    menu(window, "Classes", "Shaded")
    picture = Picture(plot)
    for time, code in zip(TIMES[::2], CODES[1, 3, ::2], strict=True):  # A peak starts at each.
        hue, _ = hue_and_lightness(flat.color_at((23, time)))
        on_peak = hue_and_lightness(picture.color_at((23, time + 0.5)))
        on_trough = hue_and_lightness(picture.color_at((23, time - 1.5)))
        assert (on_peak[0], on_trough[0]) == pytest.approx((hue, hue), abs=0.01), code
        assert on_trough[1] > on_peak[1] + 0.2

    session.edit("Rename", lambda old: change_class(old, 3, LithoClass(3, "Shale", COLORS[3])))
    menu(window, "Classes", "Leave clear", "Shale and other")
    menu(window, "Classes", "Leave clear", "Rock 1")
    picture = Picture(plot)
    for time, code in zip(TIMES, CODES[1, 3], strict=True):
        assert (np.ptp(picture.color_at((23, time))) == 0) == (code in (1, 3))

    menu(window, "Classes", "Under the volume's wiggles")
    picture = Picture(plot)
    dark = 60
    assert picture.shows(plot.ink, (23.8, 1041), tolerance=dark)  # In the filled peak.
    assert picture.shows(plot.paper, (23.95, 1041))
    assert picture.shows(plot.paper, (22.85, 1045))  # A trough is only a line,
    assert picture.shows(plot.ink, (22.7, 1045), reach=2, tolerance=2 * dark)
    assert picture.shows(COLORS[CODES[1, 3, 3]], (23.2, 1013))  # over its class.

    with figure_of(plot) as figure:
        image = figure.image()
        assert Picture(plot, image, scale=2).shows(plot.ink, (23.8, 1041), tolerance=dark)
        difference = np.abs(svg_pixels(figure).astype(int) - pixels_of(image)).max(axis=2)
    assert np.mean(difference > dark) < 0.02


def test_a_typed_range_belongs_to_its_attribute(qtbot, window, tmp_path):
    plot = open_with_stack(qtbot, window, tmp_path)
    session = window.session
    session.set_part("section", color_map="white-black", opacity=0.0)
    menu(window, "Colours", "Type the range")
    dialog = driver.open_dialog(qtbot, window)
    low, high = dialog.findChildren(QLineEdit)
    assert (low.text(), high.text()) == ("-3", "3")
    driver.type_into(low, "7")
    driver.accept(qtbot, dialog)
    assert "from low to high" in dialog.problem.text()
    driver.type_into(low, "-1")
    driver.type_into(high, "7")
    driver.accept(qtbot, dialog)
    picture = Picture(plot)
    assert picture.shows("#808080", (23, 1040))
    assert picture.shows("#ffffff", (23, 1044))
    menu(window, "Colours", "Reversed")
    assert Picture(plot).shows("#000000", (23, 1044))

    driver.choose(window.section.attribute, "λρ")
    driver.settle(qtbot, window)
    assert Picture(plot).shows([(CODES[1, 3, 2] - 1) * 255 / 4] * 3, (23, TIMES[2]))
    driver.choose(window.section.attribute, "Stack 10°")
    driver.settle(qtbot, window)
    assert Picture(plot).shows("#808080", (23, 1040))
    menu(window, "Colours", "No clip")
    assert Picture(plot).shows("#ffffff", (23, 1040))


def test_a_log_lies_beside_its_well_and_a_step_is_offered_for_what_is_missing(
    qtbot, window, tmp_path
):
    plot = open_with_stack(qtbot, window, tmp_path, well=True)
    session = window.session
    steps = window.section.steps
    session.set_part("section", inline=field.WELL_INLINE, opacity=0.0)
    menu(window, "Options", "Log beside wells", "GR")
    driver.settle(qtbot, window)
    assert not steps.isVisible()
    picture = Picture(plot)
    offsets = []
    for time in (field.GR_STEP - 5, field.GR_STEP + 5):
        row, column = picture.locate((field.WELL_CROSSLINE, time))
        red, _, blue = picture.pixels[row, column + 6 : column + 60].astype(int).T
        curve = blue > red + 50  # All else is grey.
        offsets.append(6 + np.flatnonzero(curve).mean())
    assert offsets == pytest.approx([8, 44], abs=1.5)

    def start_at(time):
        def change(project):
            volumes = [replace(volume, z_start=time) for volume in project.volumes]
            return replace(project, volumes=tuple(volumes))

        session.edit("Edit", change)
        driver.settle(qtbot, window)
        plot.settle()

    start_at(3000)
    assert steps.position.isVisible()
    start_at(1000)
    assert not steps.isVisible()
    assert Picture(plot).shows(COLORS[4], (field.WELL_CROSSLINE, 1020))

    def forget_times(well):
        return replace(well, placement=replace(well.placement, time_depth=None))

    session.edit("Edit", lambda project: change_wells(project, ["W"], forget_times))
    session.set_part("section", orientation="z", window=None)
    driver.settle(qtbot, window)
    around_well = Picture(plot).around((field.WELL_CROSSLINE, field.WELL_INLINE), 40)
    assert np.ptp(around_well) == 0  # No name, on a slice of one value.
    assert not steps.invert.isVisible()
    QTest.mouseClick(steps.sonic, driver.LEFT)
    dialog = driver.open_dialog(qtbot, window, PlacementDialog)
    assert dialog.tabs.tabText(dialog.tabs.currentIndex()) == "Time from sonic"
    dialog.reject()

    session.edit("Remove", lambda project: replace(project, volumes=project.volumes[2:]))
    driver.settle(qtbot, window)
    QTest.mouseClick(steps.invert, driver.LEFT)
    assert window.desk.is_open(Dock.INVERSION)
    assert session.view.workspace == "invert"


def test_only_a_plain_shale_is_background_and_never_every_class():
    names = ["Shale", "hard shale", "Claystone 2", "Gas shale", "Sandstone/shale", "Shaly sand"]
    legend = tuple(LithoClass(code, name) for code, name in enumerate(names, 1))
    assert clear_names(View().section, legend) == names[:3]
    assert clear_names(View().section, legend[:2]) == []


@pytest.mark.parametrize("name", ["version-1.lithocube", "version-2.lithocube"])
def test_a_released_project_keeps_its_flat_colours_and_its_shale(name):
    section = lithocube.load_project(SAVED / name).view.section
    assert (section.style, section.clear) == ("flat", ())
