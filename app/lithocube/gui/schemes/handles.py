"""Dragging the handles of schemes that have no polygons, and painting grid cells."""

from functools import partial

import numpy as np
from PyQt6.QtCore import QPointF
from PyQt6.QtWidgets import QMenu

from lithocube.base.errors import LithocubeError
from lithocube.base.values import Range, replace
from lithocube.gui.schemes.shapes import Handle, Rail, reference_handles, shapes_of
from lithocube.gui.schemes.surface import Surface
from lithocube.gui.widgets.actions import add_action, submenu
from lithocube.gui.widgets.labels import menu_text
from lithocube.project import edits
from lithocube.schemes.avo.lmr import LmrAvoScheme
from lithocube.schemes.grid.scheme import GridScheme
from lithocube.schemes.scheme import Scheme

_GRIP = 9


class SchemeHandles:
    def __init__(self, plot: Surface) -> None:
        self._plot, self._session = plot, plot.session
        self._held: Handle | None = None
        self._changed: Scheme | None = None
        self._brush: int | None = None

    def guide(self) -> LmrAvoScheme | None:
        """The AVO guide is a nameless AVO scheme that only shades; a real one replaces it."""
        view = self._plot.settings
        if "avo" not in view.guides or isinstance(self._session.scheme, LmrAvoScheme):
            return None
        try:
            return LmrAvoScheme("", *(view.reference or ()))
        except LithocubeError:
            return LmrAvoScheme("")

    def reference(self) -> Range | None:
        scheme = self.guide() or self._session.scheme
        return (
            (scheme.reference_ip, scheme.reference_is) if isinstance(scheme, LmrAvoScheme) else None
        )

    def placed(self, kind: type) -> list[tuple]:
        """The handles or rails that these axes can show, each with its pixels."""
        guide = self.guide()
        shapes: list[Handle | Rail] = [
            *shapes_of(self._plot, self._session.scheme),
            *(reference_handles(guide, False) if guide else ()),
        ]
        placed = []
        for shape in shapes:
            if type(shape) is kind:
                if isinstance(shape, Rail):
                    values = {
                        name: np.linspace(ends[0], ends[1], 200)
                        for name, ends in shape.ends.items()
                    }
                else:
                    values = {name: np.array([value]) for name, value in shape.at.items()}
                if (pixels := self._plot.rock_pixels(values)) is not None:
                    placed.append((shape, pixels))
        return placed

    def brush(self) -> int | None:
        """The class that a click would paint a grid cell with."""
        target = self._session.selection.target
        return (
            target
            if isinstance(self._session.scheme, GridScheme) and isinstance(target, int)
            else None
        )

    def _value_at(self, pixel: QPointF, name: str) -> float:
        x, y = self._plot.to_values(pixel)
        found = self._plot.attribute_at(np.array([x]), np.array([y]), name)
        if found is None or not np.isfinite(found[0]):
            raise LithocubeError("No rock of this scheme plots there.")
        return float(found[0])

    def _painted(self, scheme: GridScheme, pixel: QPointF, code: int | None) -> GridScheme:
        values = {name: np.array([self._value_at(pixel, name)]) for name in scheme.attributes()}
        return scheme.with_painted(
            int(replace(scheme, output="cells").classify(values, {})[0]), code
        )

    def press(self, pixel: QPointF) -> bool:
        near = (
            h
            for h, at in self.placed(Handle)
            if np.hypot(*(at[0] - (pixel.x(), pixel.y()))) <= _GRIP
        )
        self._held, self._changed = next(near, None), None
        self._brush = None if self._held else self.brush()
        if self._brush:
            self.drag(pixel)
        return bool(self._held or self._brush)

    def drag(self, pixel: QPointF) -> None:
        session = self._session
        try:
            if self._held:
                scheme = self._held.moved(partial(self._value_at, pixel))
            elif self._brush and isinstance(session.scheme, GridScheme):
                scheme = self._painted(session.scheme, pixel, self._brush)
            else:
                return
            if isinstance(scheme, LmrAvoScheme) and self.guide():
                self._plot.set_settings(reference=(scheme.reference_ip, scheme.reference_is))
            else:
                session.preview(lambda project: edits.change_scheme(project, scheme))
                self._changed = scheme
        except LithocubeError as error:
            session.notice.emit(error.cause)

    def release(self, pixel: QPointF, moved: bool) -> None:
        if self._changed:
            self._session.edit_scheme("Move handle" if self._held else "Paint cells", self._changed)
        self.abandon()

    def abandon(self) -> None:
        self._held = self._changed = self._brush = None

    def fill_menu(self, menu: QMenu, pixel: QPointF) -> None:
        session, scheme = self._session, self._session.scheme
        if isinstance(scheme, GridScheme):

            def paint_new() -> None:
                project, code = edits.add_class(session.committed)
                if session.edit(
                    "Paint cell",
                    lambda _: edits.change_scheme(project, self._painted(scheme, pixel, code)),
                ):
                    session.select(target=code)

            def paint(code: int | None) -> None:
                session.edit_scheme("Paint cell", self._painted(scheme, pixel, code))

            choices = submenu(menu, "Paint this cell")
            for row in session.project.classes:
                add_action(choices, menu_text(row.name), partial(paint, row.code))
            add_action(choices, "New class", paint_new)
            add_action(choices, "No class", partial(paint, None))
