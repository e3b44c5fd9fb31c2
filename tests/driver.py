"""Driving the window as a user does: with mouse and key events.

A `point` is in a plot's own coordinates, which on a logarithmic axis are logarithms.
"""

from PyQt6.QtCore import QEvent, QPoint, QPointF, Qt, QTimer
from PyQt6.QtGui import QMouseEvent
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import QApplication, QDialog, QMenu, QMessageBox

LEFT = Qt.MouseButton.LeftButton
NONE = Qt.MouseButton.NoButton
NO_KEYS = Qt.KeyboardModifier.NoModifier
PATIENCE_MS = 120_000  # The first test of a run waits for the kernels to compile.
_MOVES_BEFORE_A_MENU_CLICK = 8  # Qt 6.8 ignores a click by a mouse that has hardly moved.
_MENU_CORNER = QPoint(20, 20)


def settle(qtbot, window):
    """Wait until no job runs, and paint."""
    QApplication.processEvents()
    qtbot.waitUntil(lambda: not window.session.jobs.busy(), timeout=PATIENCE_MS)
    QApplication.processEvents()


def pixel(plot, point):
    x, y = plot.to_pixels(point)
    return QPoint(round(x), round(y))


def move(plot, point, held=NONE, keys=NO_KEYS):
    """Move the mouse, with the button `held` down."""
    at = QPointF(pixel(plot, point))
    target = plot.viewport()
    event = QMouseEvent(QEvent.Type.MouseMove, at, target.mapToGlobal(at), NONE, held, keys)
    QApplication.sendEvent(target, event)


def click(plot, point, button=LEFT, keys=NO_KEYS):
    QTest.mouseClick(plot.viewport(), button, keys, pixel(plot, point))


def press(plot, point):
    QTest.mousePress(plot.viewport(), LEFT, pos=pixel(plot, point))


def release(plot, point):
    QTest.mouseRelease(plot.viewport(), LEFT, pos=pixel(plot, point))


def double_click(plot, point):
    click(plot, point)
    QTest.mouseDClick(plot.viewport(), LEFT, pos=pixel(plot, point))
    release(plot, point)


def drag(plot, start, end, keys=NO_KEYS):
    """The `keys` are held from after the press until before the release."""
    halfway = [(first + last) / 2 for first, last in zip(start, end, strict=True)]
    press(plot, start)
    move(plot, halfway, LEFT, keys)
    move(plot, end, LEFT, keys)
    release(plot, end)


def pick_tool(window, name):
    action = window.tools.tools[name]
    QTest.mouseClick(window.tools.widgetForAction(action), LEFT)


def draw_polygon(window, points, number=0):
    """`number` is that of the crossplot."""
    plot = window.crossplots.panels[number].plot
    pick_tool(window, "polygon")
    for point in points[:-1]:
        click(plot, point)
    double_click(plot, points[-1])


def click_cell(table, row, column):
    centre = table.visualRect(table.model().index(row, column)).center()
    QTest.mouseClick(table.viewport(), LEFT, pos=centre)


def choose(chooser, text):
    """Pick an entry of a combo box from its list."""
    line = chooser.findText(text)
    assert line >= 0, [chooser.itemText(other) for other in range(chooser.count())]
    chooser.showPopup()
    if search := getattr(QApplication.activePopupWidget(), "search", None):
        search.setText(text)  # QTest cannot type Greek.
        QTest.keyClick(search, Qt.Key.Key_Return)
        return
    chooser.view().setCurrentIndex(chooser.model().index(line, 0))
    QTest.keyClick(chooser.view(), Qt.Key.Key_Return)


def type_into(line, text):
    line.selectAll()
    QTest.keyClick(line, Qt.Key.Key_Delete)
    QTest.keyClicks(line, text)
    line.editingFinished.emit()


def from_menu(menu, *titles):
    """Click through a menu, or a menu bar; each title is how an entry begins."""
    title, *rest = titles
    if not isinstance(menu, QMenu):
        from_menu(_entry(menu, title).menu(), *rest)
        return
    if not menu.isVisible():
        menu.popup(_MENU_CORNER)  # Many menus are filled only as they open.
    entry = _entry(menu, title)
    assert entry.isEnabled(), entry.text()
    if entry.menu():
        from_menu(entry.menu(), *rest)
        menu.hide()
    else:
        centre = menu.actionGeometry(entry).center()
        for step in range(_MOVES_BEFORE_A_MENU_CLICK):
            _pass_over(menu, centre + QPoint(step, 0))
        QTest.mouseClick(menu, LEFT, pos=centre)


def _pass_over(widget, point):
    """Unlike QTest's move, this leaves no cursor behind to hover over whatever comes next."""
    none = Qt.MouseButton.NoButton
    on_screen = QPointF(widget.mapToGlobal(point))
    plain = Qt.KeyboardModifier.NoModifier
    move = QMouseEvent(QEvent.Type.MouseMove, QPointF(point), on_screen, none, none, plain)
    QApplication.sendEvent(widget, move)


def _entry(menu, title):
    texts = {action.text().replace("&", ""): action for action in menu.actions()}
    found = [action for text, action in texts.items() if text.startswith(title)]
    assert found, f"{title} is not among {list(texts)}"
    return found[0]


def open_dialog(qtbot, window, kind=QDialog):
    """The newest visible dialog of a kind, once there is one."""

    def visible():
        return [dialog for dialog in window.findChildren(kind) if dialog.isVisible()]

    qtbot.waitUntil(lambda: bool(visible()), timeout=PATIENCE_MS)
    return visible()[-1]


def accept(qtbot, dialog):
    qtbot.waitUntil(dialog.ok.isEnabled, timeout=PATIENCE_MS)
    QTest.mouseClick(dialog.ok, LEFT)


def press_button(box, text):
    (button,) = (item for item in box.buttons() if item.text().replace("&", "") == text)
    QTest.mouseClick(button, LEFT)


def answer_next(window, text):
    """Press a button of the next question. The list returned gets the question's words."""
    asked = []
    timer = QTimer(window)

    def look():
        box = QApplication.activeModalWidget()
        if not isinstance(box, QMessageBox):
            return
        if text in [button.text() for button in box.buttons()]:
            timer.stop()
            asked.append(box.text())
            press_button(box, text)

    timer.timeout.connect(look)
    timer.start(5)
    return asked
