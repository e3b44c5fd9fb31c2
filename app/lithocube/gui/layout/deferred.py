"""A panel that is built only when it is first shown, so that the window starts sooner."""

from collections.abc import Callable
from typing import Generic, TypeVar

from PyQt6.QtGui import QShowEvent
from PyQt6.QtWidgets import QWidget

from lithocube.gui.widgets.controls import column

Panel = TypeVar("Panel", bound=QWidget)


class Deferred(QWidget, Generic[Panel]):
    def __init__(self, build: Callable[[], Panel]) -> None:
        super().__init__()
        self._build = build
        self._column = column()
        self.setLayout(self._column)
        self.built: Panel | None = None

    def panel(self) -> Panel:
        if self.built is None:
            self.built = self._build()
            self._column.addWidget(self.built)
            self.built.show()
        return self.built

    def showEvent(self, event: QShowEvent | None) -> None:
        self.panel()
