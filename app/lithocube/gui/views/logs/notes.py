"""What the log view says of each well, and the buttons for the steps that would mend it."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from PyQt6.QtCore import QRectF, Qt
from PyQt6.QtGui import QColor, QPainter
from PyQt6.QtWidgets import QPushButton, QWidget

from lithocube.gui.dialogs.conditioning import edit_conditioning
from lithocube.gui.dialogs.placement import edit_placement
from lithocube.gui.plotting.canvas import Canvas
from lithocube.gui.state.session import Session
from lithocube.gui.views.logs.layout import Strip
from lithocube.gui.views.logs.levels import Lack, WellLevels
from lithocube.gui.views.logs.lineup import set_axis
from lithocube.gui.widgets.actions import button
from lithocube.project.view import LogDomain, LogView
from lithocube.workflows.loading.wells import PreparedWell

_PADDING = 5  # Pixels.
_LEVEL_WORDS: dict[LogDomain, str] = {"md": "measured depth", "tvdss": "TVDSS", "twt": "time"}


class Remedy(NamedTuple):
    title: str
    run: Callable[[QWidget, Session, str], None]  # Given the well's name.


def _show_in(domain: LogDomain, _parent: QWidget, session: Session, _well: str) -> None:
    set_axis(session, domain, session.view.logs.flatten_on)


_PREDICT = partial(edit_conditioning, tab="Predict")
_SONIC = Remedy("Time from sonic…", partial(edit_placement, tab="Time from sonic"))
_CHECKSHOTS = Remedy("Checkshots…", partial(edit_placement, tab="Time-depth"))
_POSITION = Remedy("Well position…", edit_placement)
_TOPS = Remedy("Tops…", partial(edit_placement, tab="Tops"))
_PREDICTIONS = {
    "shear": Remedy("Predict shear…", _PREDICT),
    "density": Remedy("Predict density…", _PREDICT),
}
_SHOW_AS_INDEXED = {
    "time": Remedy("Show in time", partial(_show_in, "twt")),
    "tvdss": Remedy("Show in TVDSS", partial(_show_in, "tvdss")),
    "tvdsrd": Remedy("Show in TVDSS", partial(_show_in, "tvdss")),
}


class Advice(NamedTuple):
    """What a well lacks, and what can be done about it."""

    reason: str = ""
    steps: tuple[Remedy, ...] = ()


def advice_for(levels: WellLevels, view: LogView) -> Advice:
    well = levels.well
    if levels.lack is Lack.LEVELS:
        return _for_no_levels(well, view.domain)
    if levels.lack is Lack.TOP:
        return Advice(f"This well has no top '{view.flatten_on}'.", (_TOPS,))
    if levels.lack is Lack.LEVEL_OF_TOP:
        words = _LEVEL_WORDS[view.domain]
        step = _CHECKSHOTS if view.domain == "twt" else _POSITION
        return Advice(f"The {words} of its top '{view.flatten_on}' is not known.", (step, _TOPS))
    lacking = well.logs.lacks()
    if not lacking:
        return Advice()
    steps = [_PREDICTIONS[log] for log in lacking if log in _PREDICTIONS and well.logs.has("vp")]
    return Advice(f"No {' or '.join(lacking)}", tuple(steps[:1]))


def _for_no_levels(well: PreparedWell, domain: LogDomain) -> Advice:
    if domain == "tvdss":
        return Advice("This well's depth below sea level is not known.", (_POSITION,))
    if domain == "md":
        kind = well.raw.index.kind if well.raw.index else ""
        as_indexed = (_SHOW_AS_INDEXED[kind],) if kind in _SHOW_AS_INDEXED else ()
        return Advice("This well's measured depths are not known.", (*as_indexed, _POSITION))
    if well.placement.time_depth is not None:
        return Advice("This well's checkshots give its logs no times.", (_CHECKSHOTS,))
    steps = (_SONIC, _CHECKSHOTS) if well.logs.has("vp") else (_CHECKSHOTS,)
    return Advice("This well has no times.", steps)


def warnings_for(levels: WellLevels, view: LogView) -> list[str]:
    """Of a well that is drawn."""
    well = levels.well
    warnings = []
    if levels.is_partial:
        warnings.append(f"Samples with no {_LEVEL_WORDS[view.domain]} are left out")
    if levels.turns_back:
        warnings.append("The hole levels out: columns show its first pass")
    if any(predicted.any() for predicted in well.logs.predicted.values()):
        warnings.append("Amber: predicted, not measured")
    if well.logs.position.time_is_approximate:
        warnings.append("Approximate time, from the sonic")
    if well.seismic is not None and view.seismic:
        warnings += well.seismic.notes[:1]  # The volumes often fail for one reason.
    return warnings


def _left_of(strip: Strip, width: float) -> float:
    """A well that is drawn has its advice over the last tracks, which a lacking log leaves bare."""
    if not strip.is_drawn:
        return (strip.left + strip.right - width) / 2
    return max(strip.columns[0].left - width, strip.left + 2 * _PADDING) - _PADDING


class WellNotes:
    """The words are painted, so that an exported picture has them. The buttons are widgets."""

    def __init__(self, plot: Canvas, session: Session) -> None:
        self._plot = plot
        self._session = session
        self._buttons: dict[tuple[str, Remedy], QPushButton] = {}
        self._buttons_end: dict[str, float] = {}  # The pixel row under each well's buttons.

    def place_buttons(self, strips: tuple[Strip, ...]) -> None:
        unused = set(self._buttons)
        for strip in strips:
            row = self._reason_box(strip).bottom() + _PADDING
            for step in advice_for(strip.levels, self._session.view.logs).steps:
                unused.discard((strip.name, step))
                widget = self._button(strip.name, step)
                widget.move(round(_left_of(strip, widget.width())), round(row))
                widget.show()
                row += widget.height() + _PADDING
            self._buttons_end[strip.name] = row
        for key in unused:
            widget = self._buttons.pop(key)
            widget.hide()
            widget.deleteLater()

    def _button(self, well: str, step: Remedy) -> QPushButton:
        if (well, step) not in self._buttons:
            widget = button(step.title, partial(step.run, self._plot, self._session, well))
            widget.setParent(self._plot)
            widget.setAccessibleDescription(well)
            widget.adjustSize()
            self._buttons[well, step] = widget
        return self._buttons[well, step]

    def _reason_box(self, strip: Strip) -> QRectF:
        """One line at the top of a well that is drawn, or the upper part of one that is not."""
        area = self._plot.area
        height = self._plot.fontMetrics().height() if strip.is_drawn else area.height() * 0.4
        box = QRectF(strip.left, area.top() + 2, strip.right - strip.left, height)
        return box.adjusted(_PADDING, 0, -_PADDING, 0)

    def paint(self, painter: QPainter, strip: Strip) -> QRectF:
        """Returns the space that is taken."""
        plot = self._plot
        view = self._session.view.logs
        advice = advice_for(strip.levels, view)
        box = self._reason_box(strip)
        if not strip.is_drawn:
            above_buttons = Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignBottom
            painter.setPen(QColor(plot.ink))
            painter.drawText(box, above_buttons | Qt.TextFlag.TextWordWrap, advice.reason)
            return box

        taken = QRectF()
        if advice.reason:
            metrics = painter.fontMetrics()
            reason = metrics.elidedText(
                advice.reason, Qt.TextElideMode.ElideRight, int(box.width())
            )
            indent = _left_of(strip, metrics.horizontalAdvance(reason)) - box.left()
            plot.draw_notes(painter, [], [reason], box.adjusted(indent, 0, _PADDING, 0))
            taken = QRectF(box)
            taken.setBottom(self._buttons_end[strip.name])
            box.moveTop(taken.bottom())
        warnings = map(self._session.units.reworded, warnings_for(strip.levels, view))
        return taken.united(plot.draw_notes(painter, [], list(warnings), box))
