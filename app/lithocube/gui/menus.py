"""The menu bar."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PyQt6.QtGui import QAction, QKeySequence
from PyQt6.QtWidgets import QMainWindow, QMenu, QWidget

from lithocube.base.bundled import user_folder
from lithocube.base.progress import Monitor
from lithocube.gui.dialogs import help_pages
from lithocube.gui.dialogs.conditioning import edit_conditioning
from lithocube.gui.dialogs.constants import edit_constants
from lithocube.gui.dialogs.formulas.dialog import edit_formulas
from lithocube.gui.dialogs.importing.importer import choose_and_import
from lithocube.gui.dialogs.labels import edit_labels
from lithocube.gui.dialogs.placement import edit_placement
from lithocube.gui.dialogs.rock_model import edit_rock_model
from lithocube.gui.dialogs.scaling import scale_volumes
from lithocube.gui.dialogs.suggestions import rank_pairs, suggest, suggest_with_options
from lithocube.gui.dialogs.zones import edit_zone
from lithocube.gui.docks import Dock
from lithocube.gui.document import Document
from lithocube.gui.exports.cubes import export_attribute, export_cube
from lithocube.gui.exports.figures import export_picture
from lithocube.gui.exports.tables import export_logs, export_samples
from lithocube.gui.layout.desk import MAXIMISE_KEY, Desk
from lithocube.gui.layout.workspaces import WORKSPACES
from lithocube.gui.plotting.canvas import Canvas
from lithocube.gui.report.pdf import export_report
from lithocube.gui.schemes.actions import fill_scheme_menu
from lithocube.gui.state.preferences import chosen_theme, recent_projects, remember_theme
from lithocube.gui.state.session import Session
from lithocube.gui.views.crossplot.panel import add_crossplot, edit_filters
from lithocube.gui.widgets.actions import Action, add_action, submenu
from lithocube.gui.widgets.controls import refilled
from lithocube.gui.widgets.labels import menu_text
from lithocube.gui.widgets.theme import apply_theme

Key = QKeySequence.StandardKey
Command = Callable[[QWidget, Session], object]  # Given the window, to open its dialog over.

_REDO_KEYS = ("Ctrl+Y", "Ctrl+Shift+Z")  # On every system, besides that system's own.
_THEMES = ("system", "light", "dark")


class Menus:
    """Fills a window's menu bar.

    `add_files` and `export_cube` begin and end the main job, so the tool bar shows them too.
    """

    def __init__(
        self,
        window: QMainWindow,
        session: Session,
        document: Document,
        desk: Desk,
        views: Callable[[], dict[str, Canvas]],
        locate_missing: Action,
    ) -> None:
        """`views` gives the plots by title, as they are at the time."""
        self._window = window
        self._session = session
        self._document = document
        self._desk = desk
        self._views = views
        self._locate_missing = locate_missing
        self.export_cube: QAction
        self.add_files: QAction

        self._fill_file(self._add_menu("&File"))
        self._fill_edit(self._add_menu("&Edit"))
        self._fill_data(self._add_menu("&Data"))
        # These two follow the project, so they are filled each time that they open.
        refilled(self._add_menu("&Classify"), self._fill_classify)
        refilled(self._add_menu("&View"), self._fill_view)
        self._fill_help(self._add_menu("&Help"))

    def _add_menu(self, title: str) -> QMenu:
        menu = QMenu(title, self._window)
        bar = self._window.menuBar()
        assert bar is not None
        bar.addMenu(menu)
        return menu

    def _add_command(
        self, menu: QMenu, text: str, command: Command, shortcut: str | None = None, tip: str = ""
    ) -> QAction:
        action = partial(command, self._window, self._session)
        return add_action(menu, text, action, shortcut, tip)

    def _fill_file(self, menu: QMenu) -> None:
        document = self._document
        add_action(menu, "&New", document.new, Key.New)
        add_action(menu, "&Open…", document.open, Key.Open)
        refilled(submenu(menu, "Open &Recent"), self._fill_recent)
        add_action(menu, "&Save", document.save, Key.Save)
        add_action(menu, "Save &As…", document.save_as, "Ctrl+Shift+S")
        menu.addSeparator()
        self._fill_export(submenu(menu, "&Export"))
        menu.addSeparator()
        add_action(menu, "&Quit", self._window.close, "Ctrl+Q")

    def _fill_recent(self, menu: QMenu) -> None:
        paths = recent_projects()
        for path in paths:
            add_action(menu, menu_text(path), partial(self._document.open, Path(path)))
        if not paths:
            placeholder = add_action(menu, "None yet", lambda: None)
            placeholder.setEnabled(False)

    def _fill_export(self, menu: QMenu) -> None:
        def lithology_cube() -> None:
            export_cube(self._window, self._session, self._document.path)

        def attribute_cube() -> None:
            export_attribute(self._window, self._session, self._document.path)

        def report() -> None:
            export_report(self._window, self._session, self._document.name, self._views())

        tip = "Classify the whole volume into a SEG-Y file"
        self.export_cube = add_action(menu, "&Lithology cube…", lithology_cube, "Ctrl+E", tip)
        self.export_cube.setIconText("Export cube…")
        tip = "Any supplied or derived attribute, as float SEG-Y"
        add_action(menu, "&Attribute cube…", attribute_cube, tip=tip)
        self._add_command(menu, "Class logs (LAS)…", export_logs)
        self._add_command(menu, "Crossplot samples (CSV)…", export_samples)
        refilled(submenu(menu, "&Picture of"), self._fill_pictures)
        add_action(menu, "&Report…", report, tip="A PDF of the map, volumes, scores and settings")

    def _fill_pictures(self, menu: QMenu) -> None:
        for title, view in self._views().items():
            export = partial(export_picture, self._window, self._session, title, view)
            add_action(menu, f"{title}…", export)

    def _fill_edit(self, menu: QMenu) -> None:
        undo = self._session.undo_stack.createUndoAction(menu)
        redo = self._session.undo_stack.createRedoAction(menu)
        assert undo is not None and redo is not None
        undo.setShortcuts(QKeySequence.keyBindings(Key.Undo))
        # A set, because Qt takes a shortcut that is given twice to be ambiguous.
        redo_keys = {key.toString() for key in QKeySequence.keyBindings(Key.Redo)}
        redo_keys.update(_REDO_KEYS)
        redo.setShortcuts([QKeySequence(key) for key in sorted(redo_keys)])
        menu.addActions([undo, redo])

    def _fill_data(self, menu: QMenu) -> None:
        tip = "Wells, SEG-Y volumes, tops, surveys, checkshots and horizons"
        self.add_files = self._add_command(menu, "&Add files…", choose_and_import, "Ctrl+I", tip)
        self.add_files.setIconText("Add files…")
        add_action(menu, "Locate &missing files…", self._locate_missing)
        add_action(menu, "&Reload files", self._session.reload, "F5")
        menu.addSeparator()

        self._add_command(menu, "Well &position, tops and checkshots…", edit_placement)
        tip = "Filter, predict shear, correct drift, upscale, substitute fluids"
        self._add_command(menu, "&Condition logs…", edit_conditioning, tip=tip)
        tip = "Between tops, horizons or constant times; edit it later in the Data panel"
        self._add_command(menu, "New &zone…", edit_zone, tip=tip)
        self._add_command(menu, "&Scale volumes to wells…", scale_volumes)
        tip = "Match each well's synthetic with the stacks, and find the wavelets"
        add_action(menu, "&Tie wells", partial(self._desk.show, Dock.TIE), "Ctrl+T", tip)
        tip = "What the stacks should show at a well, as logged and with other fluids"
        add_action(menu, "Model &gathers", partial(self._desk.show, Dock.MODELLING), "Ctrl+G", tip)
        tip = "Make impedance volumes from the stacks"
        add_action(menu, "&Invert stacks", partial(self._desk.show, Dock.INVERSION), tip=tip)
        menu.addSeparator()

        tip = "c in λρ, k in Poisson impedance, the low cut and more"
        self._add_command(menu, "C&onstants…", edit_constants, tip=tip)
        tip = "New attributes, such as ip**2 - 2.3 * is**2"
        self._add_command(menu, "For&mulas…", edit_formulas, tip=tip)
        self._add_command(menu, "Minerals, &fluids and clay…", edit_rock_model)

    def _fill_classify(self, menu: QMenu) -> None:
        fill_scheme_menu(menu, self._window, self._session)
        menu.addSeparator()

        tip = "Say what lithology is known in the wells"
        self._add_command(menu, "&Labels…", edit_labels, tip=tip)
        tip = "Fit polygons to the labels, on the crossplot's axes"
        self._add_command(menu, "Su&ggest polygons", suggest, tip=tip)
        self._add_command(menu, "Suggest polygons by &zone or scale…", suggest_with_options)
        self._add_command(menu, "&Rank attribute pairs…", rank_pairs)
        menu.addSeparator()

        add_action(menu, "&Score", partial(self._desk.show, Dock.SCORE))
        add_action(menu, "&Maps and leads", partial(self._desk.show, Dock.LEADS))

    def _fill_layout(self, menu: QMenu) -> None:
        desk = self._desk
        for number, (name, workspace) in enumerate(WORKSPACES.items(), start=1):
            choose = partial(self._session.set_view, workspace=name)
            is_chosen = workspace is desk.workspace
            add_action(menu, f"{workspace.title}\tCtrl+{number}", choose, checked=is_chosen)
        menu.addSeparator()

        panels = submenu(menu, "&Panels")
        for title in Dock:
            add_action(panels, title, partial(desk.toggle, title), checked=desk.is_open(title))
        if desk.maximised:
            add_action(menu, f"Bring the other panels &back\t{MAXIMISE_KEY}", desk.restore)
        else:
            maximise = submenu(menu, f"&Maximise\t{MAXIMISE_KEY}")
            for title in filter(desk.is_open, Dock):
                add_action(maximise, title, partial(desk.maximise, title))
        add_action(menu, "&Reset layout", desk.reset_layout)

    def _fill_view(self, menu: QMenu) -> None:
        self._fill_layout(menu)
        menu.addSeparator()

        add_action(menu, "Open another &crossplot", partial(add_crossplot, self._session))
        self._add_command(menu, "&Filter well samples…", edit_filters)
        add_action(menu, "Depths in f&eet", self._toggle_feet, checked=self._session.view.feet)
        themes = submenu(menu, "&Theme")
        for name in _THEMES:
            is_chosen = name == chosen_theme()
            add_action(themes, name.capitalize(), partial(_choose_theme, name), checked=is_chosen)

    def _toggle_feet(self) -> None:
        self._session.set_view(feet=not self._session.view.feet)

    def _fill_help(self, menu: QMenu) -> None:
        window = self._window
        add_action(menu, "&Getting started", partial(help_pages.getting_started, window), "F1")
        tip = "A synthetic field with wells, cubes and polygons"
        add_action(menu, "Open the &demo field", self._open_demo, tip=tip)
        add_action(menu, "&About Lithocube", partial(help_pages.about, window))

    def _open_demo(self) -> None:
        from lithocube.workflows.demo.field import make_demo  # Few starts need it.

        folder = user_folder("state") / "demo"

        def make(monitor: Monitor) -> Path:
            project_path, _is_new = make_demo(folder, monitor)
            return project_path

        self._session.jobs.run("demo", make, self._document.open, label="Making the demo field")


def _choose_theme(name: str) -> None:
    remember_theme(name)
    apply_theme(name)
