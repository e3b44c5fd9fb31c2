"""Driving dialogs, file choosers and the Data panel, and small files to give them."""

import numpy as np
from PyQt6.QtCore import QMimeData, QPoint, QPointF, Qt, QUrl
from PyQt6.QtGui import QDragEnterEvent, QDropEvent
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import QAbstractButton, QApplication, QFileDialog, QMessageBox, QTabWidget

from driver import LEFT, accept, from_menu, open_dialog, press_button, settle
from lithocube.gui.dialogs.importing.importer import ImportDialog
from lithocube.gui.widgets.forms import Dialog, Form


def will_choose(monkeypatch, *paths):
    """Every file chooser answers with these."""
    names = [str(path) for path in paths]
    for chooser, answer in (
        ("getOpenFileNames", (names, "")),
        ("getOpenFileName", (names[0], "")),
        ("getSaveFileName", (names[0], "")),
        ("getExistingDirectory", names[0]),
    ):
        monkeypatch.setattr(QFileDialog, chooser, lambda *_, answer=answer: answer)


def menu(window, *titles):
    from_menu(window.menuBar(), *titles)


def dialog_from(qtbot, window, *titles):
    menu(window, *titles)
    dialog = open_dialog(qtbot, window, Dialog)
    settle(qtbot, window)
    return dialog


def confirm(qtbot, window, dialog):
    accept(qtbot, dialog)
    settle(qtbot, window)
    left_open = [d.problem.text() for d in window.findChildren(Dialog) if d.isVisible()]
    assert not left_open, left_open


def drop(window, *paths):
    data, copy = QMimeData(), Qt.DropAction.CopyAction
    data.setUrls([QUrl.fromLocalFile(str(path)) for path in paths])
    plain = Qt.KeyboardModifier.NoModifier
    QApplication.sendEvent(window, QDragEnterEvent(QPoint(9, 9), copy, data, LEFT, plain))
    QApplication.sendEvent(window, QDropEvent(QPointF(9, 9), copy, data, LEFT, plain))


def offer(qtbot, window, *paths):
    """Drop files, and return the import dialog once it has read them."""
    drop(window, *paths)
    dialog = open_dialog(qtbot, window, ImportDialog)
    settle(qtbot, window)
    return dialog


def add_files(qtbot, window, *paths):
    confirm(qtbot, window, offer(qtbot, window, *paths))


def message(qtbot, window):
    """The words of the message on show, which is then dismissed."""
    box = open_dialog(qtbot, window, QMessageBox)
    assert box.textFormat() == Qt.TextFormat.PlainText
    text = box.text()
    press_button(box, "OK")
    return text


def editor(parent, name, number=0):
    """The control of a form's field, with its tab brought forward."""
    forms = [form for form in parent.findChildren(Form) if name in form.editors]
    reveal(parent, forms[number])
    return forms[number].editors[name]


def reveal(parent, widget):
    for tabs in parent.findChildren(QTabWidget):
        for number in range(tabs.count()):
            if tabs.widget(number).isAncestorOf(widget):
                QTest.mouseClick(tabs.tabBar(), LEFT, pos=tabs.tabBar().tabRect(number).center())


def push(parent, title):
    """Click the button or tick box whose text begins so."""
    buttons = [b for b in parent.findChildren(QAbstractButton) if b.text().startswith(title)]
    found = max(buttons, key=QAbstractButton.isVisible)
    reveal(parent, found)
    QTest.mouseClick(found, LEFT, pos=QPoint(8, found.height() // 2))


def tick(view, item):
    box = view.visualItemRect(item)
    QTest.mouseClick(view.viewport(), LEFT, pos=QPoint(box.left() + 9, box.center().y()))


def from_data_panel(window, name, title):
    """Select an input by the name shown, and choose from the Selected button's menu."""
    tree = window.data.tree
    (item,) = tree.findItems(name, Qt.MatchFlag.MatchExactly | Qt.MatchFlag.MatchRecursive)
    tree.scrollToItem(item)
    QTest.mouseClick(tree.viewport(), LEFT, pos=tree.visualItemRect(item).center())
    buttons = window.data.findChildren(QAbstractButton)
    from_menu(next(b for b in buttons if b.text() == "Selected").menu(), title)


def write_las(path, name, header="", **curves):
    """100 samples from 2000 m. By default gas sand (facies 1) over shale (facies 2)."""
    random, facies = np.random.default_rng(0), np.repeat([1, 2], 50)

    def layers(sand, shale):
        return np.where(facies == 1, sand, shale) * random.normal(1, 0.01, 100)

    curves = curves or {
        "VP": ("m/s", layers(3200, 2800)),
        "VS": ("m/s", layers(2050, 1200)),
        "RHOB": ("g/cm3", layers(2.1, 2.4)),
        "FACIES": ("", facies),
    }
    columns = {"DEPT": ("m", 2000 + 0.5 * np.arange(100)), **curves}
    rows = np.column_stack([np.broadcast_to(values, 100) for _, values in columns.values()])
    lines = [
        *("~V", "VERS. 2.0 :", "WRAP. NO :", "~W", "NULL. -999.25 :", f"WELL. {name} :", header),
        *("~C", *(f"{curve}.{unit} :" for curve, (unit, _) in columns.items())),
        *("~A", *(" ".join(f"{value:.4f}" for value in row) for row in rows)),
    ]
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")
    return path


def change_constant(qtbot, window, value="2.2"):
    """An edit that needs no data."""
    dialog = dialog_from(qtbot, window, "Data", "Constants")
    line = editor(dialog, "lambda_rho_c")
    line.selectAll()
    QTest.keyClicks(line, value)
    confirm(qtbot, window, dialog)


def open_project(qtbot, monkeypatch, window, path):
    will_choose(monkeypatch, path)
    menu(window, "File", "Open…")
    settle(qtbot, window)
