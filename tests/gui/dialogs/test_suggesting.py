"""Suggest and the Bayesian scheme in the window."""

import pytest

from dialog_driver import accept, dialog_from, editor, menu, message, push
from driver import choose, settle
from lithocube.gui.schemes.bayes.page import BayesPage
from unkind_fields import ZONE, Recipe, write_field


@pytest.fixture
def field_window(qtbot, window, tmp_path):
    window.document.open(write_field(tmp_path, Recipe(seed=3, pay=0.04, traces=12)).project)
    settle(qtbot, window)
    return window


def test_suggest_fits_to_the_cube_within_the_zone_filter(qtbot, field_window):
    session = field_window.session
    session.set_view(zone=ZONE[0])
    dialog = dialog_from(qtbot, field_window, "Classify", "Suggest polygons by")
    source = editor(dialog, "source")
    overstates = ["overstates" in source.itemText(line) for line in range(source.count())]
    assert overstates == [False, True, True, True]
    accept(qtbot, dialog)
    assert "as the volumes would show them, in zone 'Middle' only" in message(qtbot, field_window)
    assert (session.scheme.fit.source, session.scheme.fit.zone) == ("cube", ZONE[0])

    dialog = dialog_from(qtbot, field_window, "Classify", "Suggest polygons by")
    choose(editor(dialog, "source"), "the logs (overstates rare classes)")
    accept(qtbot, dialog)
    assert "overstates a rare one" in message(qtbot, field_window)


def test_the_bayesian_page_says_how_it_was_fitted(qtbot, field_window):
    menu(field_window, "Classify", "New scheme", "Bayesian")
    settle(qtbot, field_window)
    page = field_window.findChild(BayesPage)
    assert "how rare each class is" in page.how_fitted.text()
    push(page, "Refit to the logs")
    settle(qtbot, field_window)
    assert "overstates" in page.how_fitted.text()
    push(page, "Refit to the cube")
    settle(qtbot, field_window)
    assert field_window.session.scheme.fit.source == "cube"
