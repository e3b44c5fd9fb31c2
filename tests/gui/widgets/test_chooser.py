"""A combo box of values."""

import pytest
from PyQt6.QtCore import QPoint, QPointF, Qt
from PyQt6.QtGui import QWheelEvent
from PyQt6.QtWidgets import QApplication

from driver import choose
from lithocube.gui.widgets.controls import Chooser


@pytest.fixture
def chooser(qtbot):
    made = Chooser(options=[(None, "none"), (1, "Sand"), (2, "Shale")])
    qtbot.addWidget(made)
    return made


def test_only_the_users_choice_is_announced(chooser):
    heard = []
    chooser.chosen.connect(heard.append)
    chooser.set_value(1)
    choose(chooser, "Shale")
    assert heard == [2]


def test_new_options_keep_the_value_on_show(chooser):
    chooser.set_value(2)
    chooser.offer([(3, "Coal"), (4, "Salt"), (5, "Tuff"), (2, "Mud\nstone")])
    assert chooser.value() == 2
    assert chooser.currentText() == "Mud stone"


def test_a_value_that_is_not_on_offer_is_still_shown(chooser):
    chooser.set_value(7)
    assert chooser.value() == 7
    assert chooser.currentText() == "7"


def test_none_empties_a_box_that_does_not_offer_it(chooser):
    chooser.offer([(1, "Sand")])
    chooser.set_value(None)
    assert chooser.value() is None
    assert chooser.currentText() == ""


def test_scrolling_past_does_not_change_it(chooser):
    one_notch_down = QWheelEvent(
        QPointF(),
        QPointF(),
        QPoint(),
        QPoint(0, -120),
        Qt.MouseButton.NoButton,
        Qt.KeyboardModifier.NoModifier,
        Qt.ScrollPhase.NoScrollPhase,
        False,
    )
    QApplication.sendEvent(chooser, one_notch_down)
    assert chooser.currentText() == "none"
