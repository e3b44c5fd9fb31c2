"""Driving dialogs, file choosers and the Data panel, and small files to give them."""

import numpy as np
from PyQt6.QtCore import QMimeData, QPoint, QPointF, Qt, QUrl
from PyQt6.QtGui import QDragEnterEvent, QDropEvent
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import QAbstractButton, QApplication, QFileDialog, QMessageBox, QTabWidget

from driver import LEFT, accept, from_menu, open_dialog, press_button, settle
from lithocube.gui.dialogs.importing.importer import ImportDialog
from lithocube.gui.widgets.forms import Dialog, Form

LAS_SAMPLES = 100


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
    """Press OK, which must leave no dialog open."""
    accept(qtbot, dialog)
    settle(qtbot, window)
    left_open = [other for other in window.findChildren(Dialog) if other.isVisible()]
    assert not left_open, [other.problem.text() for other in left_open]


def drop(window, *paths):
    """Drag files onto the window, as from a file manager."""
    files = QMimeData()
    files.setUrls([QUrl.fromLocalFile(str(path)) for path in paths])
    copy = Qt.DropAction.CopyAction
    no_keys = Qt.KeyboardModifier.NoModifier
    QApplication.sendEvent(window, QDragEnterEvent(QPoint(9, 9), copy, files, LEFT, no_keys))
    QApplication.sendEvent(window, QDropEvent(QPointF(9, 9), copy, files, LEFT, no_keys))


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
    """Click the tab that holds a widget."""
    for tabs in parent.findChildren(QTabWidget):
        for number in range(tabs.count()):
            if tabs.widget(number).isAncestorOf(widget):
                bar = tabs.tabBar()
                QTest.mouseClick(bar, LEFT, pos=bar.tabRect(number).center())


def push(parent, title):
    """Click the button or tick box whose text begins so."""
    buttons = [b for b in parent.findChildren(QAbstractButton) if b.text().startswith(title)]
    found = max(buttons, key=QAbstractButton.isVisible)
    reveal(parent, found)
    QTest.mouseClick(found, LEFT, pos=QPoint(8, found.height() // 2))


def tick(view, item):
    """Click the tick box of a row in a list or a tree."""
    box = view.visualItemRect(item)
    QTest.mouseClick(view.viewport(), LEFT, pos=QPoint(box.left() + 9, box.center().y()))


def data_row(window, name):
    """The Data panel's row that shows this name."""
    anywhere = Qt.MatchFlag.MatchExactly | Qt.MatchFlag.MatchRecursive
    (row,) = window.data.tree.findItems(name, anywhere)
    return row


def select_input(window, name):
    tree = window.data.tree
    row = data_row(window, name)
    tree.scrollToItem(row)
    QTest.mouseClick(tree.viewport(), LEFT, pos=tree.visualItemRect(row).center())


def selected_menu(window):
    """The menu of the Data panel's Selected button."""
    buttons = window.data.findChildren(QAbstractButton)
    return next(button for button in buttons if button.text() == "Selected").menu()


def from_data_panel(window, name, title):
    """Select an input by the name shown, and choose from the Selected button's menu."""
    select_input(window, name)
    from_menu(selected_menu(window), title)


def write_las(path, name, header="", **curves):
    """100 samples from 2000 m. By default gas sand (facies 1) over shale (facies 2).

    A curve is given as its unit and its values, or one value for all. `header` joins ~W.
    """
    depths = 2000 + 0.5 * np.arange(LAS_SAMPLES)
    curves = {"DEPT": ("m", depths), **(curves or _sand_over_shale())}
    columns = [np.broadcast_to(values, LAS_SAMPLES) for _, values in curves.values()]

    lines = ["~V", "VERS. 2.0 :", "WRAP. NO :"]
    lines += ["~W", "NULL. -999.25 :", f"WELL. {name} :", header]
    lines.append("~C")
    for curve, (unit, _) in curves.items():
        lines.append(f"{curve}.{unit} :")
    lines.append("~A")
    for row in np.column_stack(columns):
        lines.append(" ".join(f"{value:.4f}" for value in row))
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")
    return path


def _sand_over_shale():
    random = np.random.default_rng(0)
    facies = np.repeat([1, 2], LAS_SAMPLES // 2)

    def layers(sand, shale):
        return np.where(facies == 1, sand, shale) * random.normal(1, 0.01, LAS_SAMPLES)

    return {
        "VP": ("m/s", layers(3200, 2800)),
        "VS": ("m/s", layers(2050, 1200)),
        "RHOB": ("g/cm3", layers(2.1, 2.4)),
        "FACIES": ("", facies),
    }


def change_constant(qtbot, window, value="2.2"):
    """An edit that needs no data."""
    dialog = dialog_from(qtbot, window, "Data", "Constants")
    line = editor(dialog, "lambda_rho_c")
    line.selectAll()
    QTest.keyClicks(line, value)
    if window.session.project.schemes:  # The window asks whether to carry them over.
        accept(qtbot, dialog)
        dialog = open_dialog(qtbot, window, Dialog)
    confirm(qtbot, window, dialog)


def open_project(qtbot, monkeypatch, window, path):
    will_choose(monkeypatch, path)
    menu(window, "File", "Open…")
    settle(qtbot, window)
