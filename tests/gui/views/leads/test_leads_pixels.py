"""What the Maps and leads panel really shows, and what it has the base map show."""

import numpy as np
import pytest

from cubes import CROSSLINES, INLINES, lmr_field
from dialog_driver import change_constant, menu, open_project, push, tick
from driver import choose, click_cell, settle
from pixels import Picture, matches, pixels_of, thickness_color

INSIDE = np.s_[1:-1, 1:-1]  # The survey's outline is drawn over the outermost traces.


@pytest.fixture
def codes(qtbot, monkeypatch, window, tmp_path):
    """The codes of an open field, whose second class is ticked in the panel."""
    path, _, codes = lmr_field(tmp_path)
    open_project(qtbot, monkeypatch, window, path)
    window.session.set_part("section", orientation="z")  # A section's line would cross the map.
    menu(window, "Classify", "Maps and leads")
    tick(window.leads.classes, window.leads.classes.item(1))
    return codes


def compute(qtbot, window, title):
    push(window.leads, title)
    settle(qtbot, window)


def shows_map(window, values):
    """Whether the base map has these [inline, crossline] values, from 0 to their highest."""
    picture = Picture(window.base_map)
    inlines, crosslines = np.meshgrid(INLINES, CROSSLINES, indexing="ij")
    east, north = window.feed.grid.to_map(inlines[INSIDE].ravel(), crosslines[INSIDE].ravel())
    shares = values[INSIDE].ravel() / values.max()
    colors = [thickness_color(share, window.base_map.paper) for share in shares]
    return all(
        picture.shows(color, (x, y)) for color, x, y in zip(colors, east, north, strict=True)
    )


def test_the_ticked_class_is_mapped_until_the_project_changes(qtbot, window, codes):
    net = (codes == 2).sum(axis=2)
    compute(qtbot, window, "Map")
    assert shows_map(window, net)
    assert not shows_map(window, (codes == 1).sum(axis=2))
    change_constant(qtbot, window)
    assert not shows_map(window, net)


def test_a_clicked_case_is_mapped_in_the_chosen_measure(qtbot, window, codes):
    base = (codes == 2).sum(axis=2)
    window.session.set_part("leads", margin=0.2)
    compute(qtbot, window, "Sensitivity")
    assert shows_map(window, base)

    choose(window.leads.measure, "Net-to-gross")
    click_cell(window.leads.table, 2, 0)
    high = window.feed.map
    assert high.ratio
    assert high.net.net.sum() > base.sum()
    assert shows_map(window, high.net.net_to_gross)
    assert not shows_map(window, base)


def test_each_class_is_listed_in_its_colour(window, codes):
    classes = window.leads.classes
    for line, item in enumerate(window.session.legend):
        entry = classes.visualItemRect(classes.item(line))
        pixels = pixels_of(classes.viewport().grab(entry).toImage())
        assert matches(pixels, item.color, tolerance=0).sum() > 50
