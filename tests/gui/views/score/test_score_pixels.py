"""What the confusion matrix really shows."""

import numpy as np
import pytest
from PyQt6.QtGui import QPalette

from cubes import write_project
from dialog_driver import menu, open_project, write_las
from driver import click_cell, settle
from lithocube.gui.plotting.colors import ACCENT
from pixels import blend, matches, pixels_of

BLUE = "#2f8fd0"
ORANGE = "#e8590c"
SAND = 0  # The row and the column of each class.
SHALE = 1
UNCLASSIFIED = 2
ROUNDING = 3  # Of 255 in each channel.


@pytest.fixture
def matrix(qtbot, monkeypatch, window, tmp_path):
    """All 64 samples labelled sand are found, and 9 of the 36 labelled shale are called sand."""
    is_sand = np.arange(100) < 73
    write_las(
        tmp_path / "a.las",
        "A-1",
        VP=("m/s", np.where(is_sand, 3200, 2800)),
        VS=("m/s", np.where(is_sand, 2050, 1200)),
        RHOB=("g/cm3", np.where(is_sand, 2.1, 2.4)),
        FACIES=("", np.repeat([1, 2], [64, 36])),
    )
    well = {"path": "a.las", "labels": {"curve": "FACIES", "classes": {"1": 1, "2": 2}}}
    open_project(qtbot, monkeypatch, window, write_project(tmp_path, [], wells=[well]))
    menu(window, "Classify", "Score")
    settle(qtbot, window)
    return window.score.matrix


def is_shaded(matrix, row, column, color, opacity):
    """Looks near the cell's corner, clear of its figure and of the focus frame."""
    cell = matrix.visualRect(matrix.model().index(row, column))
    pixel = pixels_of(matrix.viewport().grab(cell).toImage())[4, 4]
    paper = matrix.palette().color(QPalette.ColorRole.Base)
    return matches(pixel, blend(color, opacity, paper), ROUNDING)


def test_rows_are_labels_and_shading_is_the_share_of_each(matrix):
    assert matrix.item(SHALE, SAND).text() == "9"
    assert is_shaded(matrix, SAND, SAND, BLUE, 0.5)
    assert is_shaded(matrix, SAND, SHALE, ORANGE, 0)
    assert is_shaded(matrix, SHALE, SAND, ORANGE, 0.5 * (9 / 36) ** 0.5)
    assert is_shaded(matrix, SHALE, SHALE, BLUE, 0.5 * (27 / 36) ** 0.5)
    assert is_shaded(matrix, SHALE, UNCLASSIFIED, ORANGE, 0)


def test_recall_and_precision_are_on_their_own_sides(matrix):
    under_labels = SHALE + 1
    last_column = matrix.columnCount() - 1
    assert [matrix.item(row, last_column).text() for row in (SAND, SHALE)] == ["1.00", "0.75"]
    assert [matrix.item(under_labels, column).text() for column in (SAND, SHALE)] == [
        "0.88",
        "1.00",
    ]
    assert is_shaded(matrix, SAND, last_column, BLUE, 0)
    assert is_shaded(matrix, under_labels, SAND, BLUE, 0)


def test_only_the_picked_cell_is_marked(matrix):
    click_cell(matrix, SHALE, SAND)
    assert is_shaded(matrix, SHALE, SAND, ACCENT, 0.6)
    assert is_shaded(matrix, SAND, SHALE, ORANGE, 0)
    click_cell(matrix, SAND, SAND)
    assert is_shaded(matrix, SHALE, SAND, ORANGE, 0.25)


def test_each_row_has_its_classs_colour(window, matrix):
    header = pixels_of(matrix.down.viewport().grab().toImage())
    sand, shale = window.session.project.classes
    for row, own, other in ((SAND, sand, shale), (SHALE, shale, sand)):
        top = matrix.down.sectionViewportPosition(row)
        title = header[top : top + matrix.down.sectionSize(row)]
        assert matches(title, own.color, tolerance=0).sum() > 50
        assert matches(title, other.color, tolerance=0).sum() < 50
