"""Why the job cannot go on, with a button for each step that could help."""

from collections.abc import Sequence
from typing import NamedTuple

from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import QWidget

from lithocube.gui.widgets.actions import Action, button
from lithocube.gui.widgets.controls import column, holder, row
from lithocube.gui.widgets.labels import plain_label

_TEXT_MARGIN = 24  # Pixels.


class Step(NamedTuple):
    title: str
    run: Action


class ObstacleView(QWidget):
    """It stands in the place of a picture that cannot be shown."""

    def __init__(self) -> None:
        super().__init__()
        self.reason = plain_label(wrap=True)
        self.reason.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._buttons = QWidget()
        self._column = column(None, self.reason, row(None, self._buttons, None), None)
        self._column.setContentsMargins(_TEXT_MARGIN, 0, _TEXT_MARGIN, 0)
        self.setLayout(self._column)

    def show_obstacle(self, reason: str, steps: Sequence[Step] = ()) -> None:
        self.reason.setText(reason)
        buttons = holder(column(*(button(step.title, step.run) for step in steps), margin=8))
        self._column.replaceWidget(self._buttons, buttons)
        self._buttons.hide()
        self._buttons.deleteLater()
        self._buttons = buttons
