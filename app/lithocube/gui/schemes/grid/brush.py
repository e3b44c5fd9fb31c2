"""Painting the grid's cells into classes, by dragging over them or from a menu."""

from functools import partial

import numpy as np
from PyQt6.QtCore import QPointF
from PyQt6.QtWidgets import QMenu

from lithocube.base.errors import LithocubeError
from lithocube.base.values import replace
from lithocube.gui.schemes.active import active_scheme, preview_scheme
from lithocube.gui.schemes.surface import Surface
from lithocube.gui.schemes.tool import MouseTool
from lithocube.gui.state.session import Session
from lithocube.gui.widgets.actions import add_action, submenu
from lithocube.gui.widgets.labels import menu_text
from lithocube.project import edits
from lithocube.project.model import Project
from lithocube.schemes.grid.scheme import GridScheme


def brush_class(session: Session) -> int | None:
    """The class chosen under Draw, if any."""
    target = session.selection.target
    return target if isinstance(target, int) else None


class CellBrush(MouseTool):
    def __init__(self, plot: Surface) -> None:
        super().__init__(plot)
        self._code: int | None = None  # The class that the stroke in progress paints.
        self._painted: GridScheme | None = None

    def press(self, pixel: QPointF) -> bool:
        self.abandon()
        on_grid = active_scheme(self.session, GridScheme) is not None
        if not on_grid or self.session.selection.tool != "select":
            return False
        self._code = brush_class(self.session)
        self.drag(pixel)
        return self._code is not None

    def drag(self, pixel: QPointF) -> None:
        scheme = active_scheme(self.session, GridScheme)
        if scheme is None or self._code is None:
            return
        try:
            painted = self._with_cell_painted(scheme, pixel, self._code)
            preview_scheme(self.session, painted)
        except LithocubeError as error:
            self.session.notice.emit(error.cause)
        else:
            self._painted = painted

    def release(self, pixel: QPointF, moved: bool) -> None:
        if self._painted is not None:
            self.session.edit_scheme("Paint cells", self._painted)
        self.abandon()

    def abandon(self) -> None:
        self._code = None
        self._painted = None

    def fill_menu(self, menu: QMenu, pixel: QPointF) -> None:
        scheme = active_scheme(self.session, GridScheme)
        if scheme is None:
            return
        choices = submenu(menu, "Paint this cell")
        for row in self.session.project.classes:
            add_action(choices, menu_text(row.name), partial(self._paint, scheme, pixel, row.code))
        add_action(choices, "New class", partial(self._paint_new_class, scheme, pixel))
        add_action(choices, "No class", partial(self._paint, scheme, pixel, None))

    def _paint(self, scheme: GridScheme, pixel: QPointF, code: int | None) -> None:
        self.session.edit_scheme("Paint cell", self._with_cell_painted(scheme, pixel, code))

    def _paint_new_class(self, scheme: GridScheme, pixel: QPointF) -> None:
        with_class, code = edits.add_class(self.session.committed)

        def paint(_: Project) -> Project:
            return edits.change_scheme(with_class, self._with_cell_painted(scheme, pixel, code))

        if self.session.edit("Paint cell", paint):
            self.session.select(target=code)

    def _with_cell_painted(
        self, scheme: GridScheme, pixel: QPointF, code: int | None
    ) -> GridScheme:
        rock = {
            name: np.array([self.plot.attribute_under(pixel, name)]) for name in scheme.attributes()
        }
        numbering = replace(scheme, output="cells")
        cell = int(numbering.classify(rock, {})[0])
        return scheme.with_painted(cell, code)
