"""The Data panel: every input, with its warnings and what can be done to it."""

from functools import partial

from PyQt6.QtCore import QPoint, Qt
from PyQt6.QtWidgets import QMenu, QWidget

from lithocube.base.errors import require
from lithocube.gui.dialogs.importing.importer import choose_and_import
from lithocube.gui.state.seismic_feed import SeismicFeed
from lithocube.gui.views.data.changed_files import ask_how_to_read
from lithocube.gui.views.data.items import Command, Item
from lithocube.gui.views.data.load_reports import LoadReporter
from lithocube.gui.views.data.tree import InputTree
from lithocube.gui.widgets.actions import add_action, guarded, popup_menu
from lithocube.gui.widgets.controls import column, menu_button, row, tool_button


class DataPanel(QWidget):
    def __init__(self, feed: SeismicFeed) -> None:
        super().__init__()
        session = feed.session
        self._session = session
        self._reporter = LoadReporter(self, session)

        self.tree = InputTree(session)
        self.tree.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.tree.customContextMenuRequested.connect(self._open_menu)
        self.tree.itemDoubleClicked.connect(guarded(self, self._run_first_command))

        add_files = tool_button(
            "Add files…",
            lambda: choose_and_import(self, session),
            "Or drop them anywhere on the window",
        )
        selected = menu_button("Selected", self._fill_menu, "Settings of the selected item")
        self.setLayout(column((self.tree, 1), row(add_files, selected, None), margin=3))

    def locate_missing(self) -> None:
        missing = self._reporter.missing_files()
        require(missing, "No file of the project is missing.")
        self._reporter.locate(missing[0])

    def _commands(self, item: Item) -> list[Command]:
        """All but removing, which a double click must never do."""
        if contradictions := item.contradictions():  # Its dialogs would read it by the old choices.
            choose = partial(ask_how_to_read, self, self._session, contradictions)
            return [Command("Choose how to read it…", choose)]
        missing = self._reporter.missing_files()
        lost = [path for path in item.paths() if path in missing]
        locate = [Command("Locate…", partial(self._reporter.locate, path)) for path in lost]
        return locate + item.commands(self)

    def _run_first_command(self) -> None:
        item = self.tree.selected_input()
        commands = self._commands(item) if item else []
        if commands:
            commands[0].run()

    def _fill_menu(self, menu: QMenu) -> None:
        item = self.tree.selected_input()
        if item is None:
            hint = add_action(menu, "Select an item first", lambda: None)
            hint.setEnabled(False)
            return
        for command in self._commands(item):
            add_action(menu, command.title, command.run)
        add_action(menu, "Remove from the project", item.remove)

    def _open_menu(self, point: QPoint) -> None:
        menu = popup_menu(self)
        self._fill_menu(menu)
        menu.popup(self.tree.mapToGlobal(point))
