"""The Classes panel's swatches and shares."""

import numpy as np
import pytest
from PyQt6.QtTest import QTest

import driver
from cubes import lmr_field
from pixels import matches, pixels_of

COLORS = {"Gas sand": "#d02000", "Shale": "#0040e0", "Unclassified": "#d9d9d9"}


@pytest.fixture
def codes(qtbot, window, tmp_path):
    """Those of an open project whose classes are listed in the opposite order to their rules."""
    classes = [
        {"code": 2, "name": "Shale", "color": COLORS["Shale"]},
        {"code": 1, "name": "Gas sand", "color": COLORS["Gas sand"]},
    ]
    path, _, codes = lmr_field(tmp_path, classes=classes, view={"section": {"inline": 100}})
    window.document.open(path)
    driver.settle(qtbot, window)
    return codes


def names(table):
    return [table.item(line, 0).text() for line in range(table.rowCount())]


def assert_swatches_match_names(table):
    table.clearSelection()  # A selected line tints its swatch.
    for line, name in enumerate(names(table)[:3]):
        cell = table.visualItemRect(table.item(line, 0))
        pixels = pixels_of(table.viewport().grab(cell).toImage())
        large = [other for other, color in COLORS.items() if matches(pixels, color, 2).sum() >= 60]
        assert large == [name]


def test_each_swatch_has_the_colour_of_the_class_beside_it(window, codes):
    table = window.classes.table
    assert names(table) == ["Gas sand", "Shale", "Unclassified", "No data"]
    assert_swatches_match_names(table)

    driver.click_cell(table, 1, 3)
    QTest.mouseClick(window.classes.buttons["↑"], driver.LEFT)
    assert names(table)[:2] == ["Shale", "Gas sand"]
    assert_swatches_match_names(table)


def test_each_share_is_that_of_the_slice(window, codes):
    shares = [window.classes.table.item(line, 3).text() for line in range(3)]
    assert shares == [f"{np.mean(codes[0] == code):.1%}" for code in (1, 2, 0)]
