"""The menu of arbitrary lines, and its dialogs."""

from functools import partial

from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import QLineEdit, QListWidget, QListWidgetItem, QMenu, QWidget

from lithocube.gui.state.seismic_feed import SeismicFeed
from lithocube.gui.widgets.actions import add_action
from lithocube.gui.widgets.controls import row
from lithocube.gui.widgets.forms import Dialog, Field, edit_fields
from lithocube.gui.widgets.labels import menu_text, plain_label
from lithocube.project.section_lines import SectionLine
from lithocube.survey.grid import Grid
from lithocube.workflows.browsing.well_lines import line_through

_NOT_A_CUBE = "It takes a 3D volume: this one is a single line."
_MOST_NAMED_WELLS = 2


def fill_lines_menu(menu: QMenu, owner: QWidget, feed: SeismicFeed) -> None:
    lines = feed.lines
    grid = feed.grid
    is_cube = grid is not None and min(grid.shape) > 1 and grid.line_xy is None
    tip = "" if is_cube or grid is None else _NOT_A_CUBE
    draw = add_action(menu, "Draw a line on the map", partial(lines.set_draft, ()), tip=tip)
    draw.setEnabled(is_cube)
    if grid is not None:
        choose_wells = partial(WellLineDialog, owner, feed, grid)
        through = add_action(menu, "Line through wells…", choose_wells, tip=tip)
        through.setEnabled(is_cube and bool(feed.session.samples.wells))
    if line := lines.shown:
        name = menu_text(line.name)
        reverse = partial(lines.reshape, "Reverse line", line, line.points[::-1])
        add_action(menu, f"Rename {name}…", partial(_rename, owner, feed, line))
        add_action(menu, f"Reverse {name}", reverse)
        add_action(menu, f"Delete {name}", partial(lines.delete, line))


def _rename(owner: QWidget, feed: SeismicFeed, line: SectionLine) -> None:
    def apply(renamed: SectionLine) -> None:
        feed.lines.rename(line, renamed.name)

    edit_fields(owner, "Rename line", [Field("name", "Name", str)], line, apply)


class WellLineDialog(Dialog):
    """The line takes the wells in the order in which they are ticked."""

    def __init__(self, parent: QWidget, feed: SeismicFeed, grid: Grid) -> None:
        super().__init__(parent, "Line through wells")
        self._feed = feed
        self._grid = grid
        self._wells = {well.name: well for well in feed.session.samples.wells}
        self._order: list[str] = []

        self.wells = QListWidget()
        for name in self._wells:
            item = QListWidgetItem(name, self.wells)
            item.setCheckState(Qt.CheckState.Unchecked)
        self.name = QLineEdit()
        self.route = plain_label(wrap=True)
        self.wells.itemChanged.connect(self._take_tick)
        self._show_route()

        note = "Tick the wells in order. The line follows the path of each deviated one."
        content = (plain_label(note, wrap=True), (self.wells, 1), self.route)
        self.present(self._add, *content, row("Name", (self.name, 1)), size=(380, 360))

    def _take_tick(self, item: QListWidgetItem) -> None:
        name = list(self._wells)[self.wells.row(item)]
        self._order = [other for other in self._order if other != name]
        if item.checkState() == Qt.CheckState.Checked:
            self._order.append(name)
        self._show_route()

    def _show_route(self) -> None:
        order = self._order
        self.route.setText(" → ".join(order))
        ends = order if len(order) <= _MOST_NAMED_WELLS else [order[0], order[-1]]
        self.name.setPlaceholderText(self._feed.lines.free_name(" to ".join(ends)))

    def _add(self) -> None:
        name = self.name.text().strip() or self.name.placeholderText()
        wells = [self._wells[name] for name in self._order]
        self._feed.lines.add(line_through(name, wells, self._grid))
