"""Driving the window as a user does: with mouse and key events."""

from PyQt6.QtCore import QEvent, QPoint, QPointF, Qt, QTimer
from PyQt6.QtGui import QMouseEvent
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import QApplication, QDialog, QMenu, QMessageBox

LEFT, NONE = Qt.MouseButton.LeftButton, Qt.MouseButton.NoButton


def settle(qtbot, window):
    """Wait until no job runs, and paint."""
    QApplication.processEvents()
    qtbot.waitUntil(lambda: not window.session.jobs.busy(), timeout=120_000)
    QApplication.processEvents()


def pixel(plot, point):
    return QPoint(*(round(value) for value in plot.to_pixels(point)))


def move(plot, point, held=NONE):
    at = QPointF(pixel(plot, point))
    target, plain = plot.viewport(), Qt.KeyboardModifier.NoModifier
    event = QMouseEvent(QEvent.Type.MouseMove, at, target.mapToGlobal(at), NONE, held, plain)
    QApplication.sendEvent(target, event)


def click(plot, point, button=LEFT):
    """`point` is in the plot's own coordinates."""
    QTest.mouseClick(plot.viewport(), button, pos=pixel(plot, point))


def press(plot, point):
    QTest.mousePress(plot.viewport(), LEFT, pos=pixel(plot, point))


def release(plot, point):
    QTest.mouseRelease(plot.viewport(), LEFT, pos=pixel(plot, point))


def double_click(plot, point):
    click(plot, point)
    QTest.mouseDClick(plot.viewport(), LEFT, pos=pixel(plot, point))
    release(plot, point)


def drag(plot, start, end):
    press(plot, start)
    move(plot, [(a + b) / 2 for a, b in zip(start, end, strict=True)], LEFT)
    move(plot, end, LEFT)
    release(plot, end)


def pick_tool(window, name):
    QTest.mouseClick(window.tools.widgetForAction(window.tools.tools[name]), LEFT)


def draw_polygon(window, points, number=0):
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
    assert chooser.findText(text) >= 0, [chooser.itemText(n) for n in range(chooser.count())]
    chooser.showPopup()
    chooser.view().setCurrentIndex(chooser.model().index(chooser.findText(text), 0))
    QTest.keyClick(chooser.view(), Qt.Key.Key_Return)


def type_into(line, text):
    line.selectAll()
    QTest.keyClick(line, Qt.Key.Key_Delete)
    QTest.keyClicks(line, text)
    line.editingFinished.emit()


def from_menu(menu, *titles):
    """Click through a menu, or a menu bar; each title is how an entry begins."""
    if not isinstance(menu, QMenu):
        return from_menu(_entry(menu, titles[0]).menu(), *titles[1:])
    if not menu.isVisible():
        menu.popup(QPoint(20, 20))
    entry = _entry(menu, titles[0])
    assert entry.isEnabled(), entry.text()
    if entry.menu():
        entry.menu().popup(QPoint(20, 20))
        from_menu(entry.menu(), *titles[1:])
        return menu.hide()
    return QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(entry).center())


def _entry(menu, title):
    texts = {action.text().replace("&", ""): action for action in menu.actions()}
    found = [action for text, action in texts.items() if text.startswith(title)]
    assert found, f"{title} is not among {list(texts)}"
    return found[0]


def open_dialog(qtbot, window, kind=QDialog):
    """The newest visible dialog of a kind, once there is one."""

    def visible():
        return [dialog for dialog in window.findChildren(kind) if dialog.isVisible()]

    qtbot.waitUntil(lambda: bool(visible()), timeout=120_000)
    return visible()[-1]


def accept(qtbot, dialog):
    qtbot.waitUntil(dialog.ok.isEnabled, timeout=120_000)
    QTest.mouseClick(dialog.ok, LEFT)


def press_button(box, text):
    (button,) = (item for item in box.buttons() if item.text().replace("&", "") == text)
    QTest.mouseClick(button, LEFT)


def answer_next(window, text):
    """Press a button of the next question. The list returned gets the question's words."""
    asked, timer = [], QTimer(window)

    def look():
        box = QApplication.activeModalWidget()
        if isinstance(box, QMessageBox) and text in (b.text() for b in box.buttons()):
            timer.stop()
            asked.append(box.text())
            press_button(box, text)

    timer.timeout.connect(look)
    timer.start(5)
    return asked
