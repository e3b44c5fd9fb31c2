"""The menu bar."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PyQt6.QtGui import QAction, QKeySequence
from PyQt6.QtWidgets import QMenu

from lithocube.base.bundled import user_folder
from lithocube.gui.dialogs import (
    conditioning,
    constants,
    help_pages,
    labels,
    placement,
    scaling,
    suggestions,
    zones,
)
from lithocube.gui.dialogs.importing import importer
from lithocube.gui.dialogs.rock_model import edit_rock_model
from lithocube.gui.exports import cubes, figures, report, tables
from lithocube.gui.schemes.actions import fill_scheme_menu
from lithocube.gui.state.preferences import preferences, recent_projects
from lithocube.gui.views.crossplot.panel import add_crossplot, edit_filters
from lithocube.gui.widgets.actions import add_action, submenu
from lithocube.gui.widgets.controls import refilled
from lithocube.gui.widgets.labels import menu_text
from lithocube.gui.widgets.theme import apply_theme

if TYPE_CHECKING:
    from lithocube.gui.window import MainWindow

Key = QKeySequence.StandardKey


def build_menus(window: "MainWindow") -> tuple[QAction, QAction]:
    """Returns the two actions that begin and end the main job, for the tool bar."""
    bar = window.menuBar()
    assert bar is not None
    menus = [
        QMenu(title, window) for title in ("&File", "&Edit", "&Data", "&Classify", "&View", "&Help")
    ]
    for menu in menus:
        bar.addMenu(menu)
    export = _file(menus[0], window)
    _edit(menus[1], window)
    add = _data(menus[2], window)
    refilled(menus[3], partial(_classify, window=window))
    refilled(menus[4], partial(_view, window=window))
    _help(menus[5], window)
    return add, export


def _file(menu: QMenu, window: "MainWindow") -> QAction:
    session, document = window.session, window.document

    def recent(items: QMenu) -> None:
        for name in recent_projects():
            add_action(items, menu_text(name), partial(document.open, Path(name)))
        if not recent_projects():
            add_action(items, "None yet", lambda: None).setEnabled(False)

    def pictures(items: QMenu) -> None:
        for title, view in window.views().items():
            add_action(
                items, f"{title}…", partial(figures.export_picture, window, session, title, view)
            )

    add_action(menu, "&New", document.new, Key.New)
    add_action(menu, "&Open…", document.open, Key.Open)
    refilled(submenu(menu, "Open &Recent"), recent)
    add_action(menu, "&Save", document.save, Key.Save)
    add_action(menu, "Save &As…", document.save_as, "Ctrl+Shift+S")
    menu.addSeparator()
    exports = submenu(menu, "&Export")
    cube = add_action(
        exports,
        "&Lithology cube…",
        lambda: cubes.export_cube(window, session, document.path),
        "Ctrl+E",
        "Classify the whole volume into a SEG-Y file",
    )
    cube.setIconText("Export cube…")
    add_action(
        exports,
        "&Attribute cube…",
        lambda: cubes.export_attribute(window, session, document.path),
        tip="Any supplied or derived attribute, as float SEG-Y",
    )
    add_action(exports, "Class logs (LAS)…", lambda: tables.export_logs(window, session))
    add_action(exports, "Crossplot samples (CSV)…", lambda: tables.export_samples(window, session))
    refilled(submenu(exports, "&Picture of"), pictures)
    add_action(
        exports,
        "&Report…",
        lambda: report.export_report(window, session, document.name, window.views()),
        tip="A PDF of the views, scores, inputs and settings",
    )
    menu.addSeparator()
    add_action(menu, "&Quit", window.close, "Ctrl+Q")
    return cube


def _edit(menu: QMenu, window: "MainWindow") -> None:
    stack = window.session.undo_stack
    redo_keys = {key.toString() for key in QKeySequence.keyBindings(Key.Redo)} | {
        "Ctrl+Y",
        "Ctrl+Shift+Z",
    }
    for action, keys in (
        (stack.createUndoAction(menu), QKeySequence.keyBindings(Key.Undo)),
        (stack.createRedoAction(menu), [QKeySequence(key) for key in sorted(redo_keys)]),
    ):
        if action:
            action.setShortcuts(keys)
            menu.addAction(action)


def _data(menu: QMenu, window: "MainWindow") -> QAction:
    session = window.session
    add = add_action(
        menu,
        "&Add files…",
        lambda: importer.choose_and_import(window, session),
        "Ctrl+I",
        "Wells, SEG-Y volumes, tops, surveys, checkshots and horizons",
    )
    add.setIconText("Add files…")
    add_action(menu, "Locate &missing files…", window.data.locate_missing)
    add_action(menu, "&Reload files", session.reload, "F5")
    menu.addSeparator()
    add_action(
        menu,
        "Well &position, tops and checkshots…",
        lambda: placement.edit_placement(window, session),
    )
    add_action(
        menu,
        "&Condition logs…",
        lambda: conditioning.edit_conditioning(window, session),
        tip="Filter, predict shear, correct drift, upscale, substitute fluids",
    )
    add_action(
        menu,
        "New &zone…",
        lambda: zones.edit_zone(window, session),
        tip="Between tops, horizons or constant times; edit it later in the Data panel",
    )
    add_action(menu, "&Scale volumes to wells…", lambda: scaling.scale_volumes(window, session))
    menu.addSeparator()
    add_action(
        menu,
        "C&onstants…",
        lambda: constants.edit_constants(window, session),
        tip="c in λρ, k in Poisson impedance, the low cut and more",
    )
    add_action(menu, "Minerals, &fluids and clay…", lambda: edit_rock_model(window, session))
    return add


def _classify(menu: QMenu, window: "MainWindow") -> None:
    session = window.session
    fill_scheme_menu(menu, window, session)
    menu.addSeparator()
    add_action(
        menu,
        "&Labels…",
        lambda: labels.edit_labels(window, session),
        tip="Say what lithology is known in the wells",
    )
    add_action(
        menu,
        "Su&ggest polygons",
        lambda: suggestions.suggest(window, session),
        tip="Fit polygons to the labels, on the crossplot's axes",
    )
    add_action(
        menu,
        "Suggest polygons by &zone or scale…",
        lambda: suggestions.suggest_with_options(window, session),
    )
    add_action(menu, "&Rank attribute pairs…", lambda: suggestions.rank_pairs(window, session))
    menu.addSeparator()
    add_action(menu, "&Score", lambda: window.show_dock("Score"))
    add_action(menu, "&Maps and leads", lambda: window.show_dock("Maps and leads"))


def _view(menu: QMenu, window: "MainWindow") -> None:
    session = window.session

    def toggle(title: str) -> None:
        if window.docks[title].isHidden():
            window.show_dock(title)
        else:
            window.docks[title].hide()

    def theme(name: str) -> None:
        preferences().setValue("theme", name)
        apply_theme(name)

    for title, dock in window.docks.items():
        add_action(menu, title, partial(toggle, title), checked=not dock.isHidden())
    add_action(menu, "&Reset layout", window.reset_layout)
    menu.addSeparator()
    add_action(menu, "Open another &crossplot", lambda: add_crossplot(session))
    add_action(menu, "&Filter well samples…", lambda: edit_filters(window, session))
    add_action(
        menu,
        "Depths in f&eet",
        lambda: session.set_view(feet=not session.view.feet),
        checked=session.view.feet,
    )
    themes = submenu(menu, "&Theme")
    for name in ("system", "light", "dark"):
        add_action(
            themes,
            name.capitalize(),
            partial(theme, name),
            checked=name == preferences().value("theme", "system"),
        )


def _help(menu: QMenu, window: "MainWindow") -> None:
    def open_demo() -> None:
        from lithocube.workflows.demo.field import make_demo

        window.session.jobs.run(
            "demo",
            partial(make_demo, user_folder("state") / "demo"),
            lambda made: window.document.open(made[0]),
            label="Making the demo field",
        )

    add_action(menu, "&Getting started", lambda: help_pages.getting_started(window), "F1")
    add_action(
        menu,
        "Open the &demo field",
        open_demo,
        tip="A synthetic field with wells, cubes and polygons",
    )
    add_action(menu, "&About Lithocube", lambda: help_pages.about(window))
