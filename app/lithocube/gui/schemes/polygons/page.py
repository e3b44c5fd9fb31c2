"""The rules of a polygon scheme in order of priority, and which regions hold the hovered sample."""

from PyQt6.QtCore import QPoint, QSignalBlocker, Qt
from PyQt6.QtGui import QColor
from PyQt6.QtWidgets import QHeaderView, QMenu

from lithocube.base.errors import LithocubeError
from lithocube.gui.schemes.page import Page
from lithocube.gui.schemes.polygons.rule_actions import (
    Where,
    fill_rule_menu,
    show_plane,
    start_region,
)
from lithocube.gui.state.seismic_feed import SeismicFeed
from lithocube.gui.widgets.actions import add_action, popup_menu
from lithocube.gui.widgets.controls import column, menu_button, row, tool_button
from lithocube.gui.widgets.tables import TextTable
from lithocube.gui.widgets.theme import is_dark, swatch, warning_color
from lithocube.schemes.polygons.scheme import PolygonScheme

_VERDICTS = {True: "in", False: "out", None: "no data"}


class RulesPage(Page):
    def __init__(self, feed: SeismicFeed) -> None:
        super().__init__(feed)
        self._places: list[Where] = []
        self.table = TextTable()
        self.table.fill(["Rule", "Axes", "Hover"], [])
        self.table.across.setSectionResizeMode(2, QHeaderView.ResizeMode.Fixed)
        self.table.setColumnWidth(2, self.fontMetrics().horizontalAdvance("no data") + 10)
        self.table.setToolTip(
            "The first rule whose regions all hold a sample gives its class. Hover over "
            "a sample in any view to see which region rejects it."
        )
        self.table.setSelectionMode(self.table.SelectionMode.SingleSelection)
        self.table.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.table.customContextMenuRequested.connect(self._open_menu)
        self.table.cellPressed.connect(self._picked)
        self.add_region = tool_button(
            "Add region",
            self._add_region,
            "Make the selected rule need one more polygon, on any axes",
        )
        self.setLayout(
            column(
                (self.table, 1),
                row(
                    self.add_region,
                    menu_button("Rule", self._fill_menu, "Class, zone, priority and coordinates"),
                    None,
                ),
                margin=3,
            )
        )
        self.session.hovered.connect(self._show_verdicts)

    def follow(self) -> None:
        scheme, session = self.scheme, self.session
        outline = [
            (rule.code, rule.zone, [region.plane for region in rule.regions])
            for rule in scheme.rules
        ]
        with QSignalBlocker(self.table):
            if self.memo.changed("outline", outline, session.project.classes):
                classes = {item.code: item for item in session.project.classes}
                self._places = [(rule, position) for rule, position, _ in scheme.regions()]
                self.table.setRowCount(0)
                self.table.setRowCount(len(self._places))
                for line, (number, position, region) in enumerate(scheme.regions()):
                    rule = scheme.rules[number]
                    title = classes[rule.code].name + (f" in {rule.zone}" if rule.zone else "")
                    self.table.cell(line, 0).setText("      and" if position else title)
                    if not position:
                        self.table.cell(line, 0).setIcon(swatch(classes[rule.code].color))
                    self.table.cell(line, 1).setText(
                        f"{session.label(region.x)}, {session.label(region.y)}"
                    )
            chosen = session.selection.region
            self.table.setCurrentCell(
                self._places.index(chosen) if chosen in self._places else -1, 0
            )

    def _show_verdicts(self) -> None:
        hover, scheme = self.session.hover, self.scheme
        if self.visibleRegion().isEmpty() or not isinstance(scheme, PolygonScheme):
            return
        verdicts = (
            scheme.verdicts({name: hover.value(name) for name in scheme.attributes()})
            if hover
            else None
        )
        for line, (rule, position) in enumerate(self._places):
            verdict, cell = verdicts[rule][position] if verdicts else None, self.table.cell(line, 2)
            cell.setText(_VERDICTS[verdict] if verdicts else "")
            cell.setForeground(
                QColor(("#62d6a0" if is_dark() else "#0a7a3c") if verdict else warning_color())
            )

    def _picked(self, line: int) -> None:
        rule, position = self._places[line]
        self.session.select(region=(rule, position), code=self.scheme.rules[rule].code)
        show_plane(self.session, self.scheme.rules[rule].regions[position].plane)

    def _add_region(self) -> None:
        if self.session.selection.region is None:
            raise LithocubeError("No rule is selected.", "Click a rule, or its polygon, first.")
        start_region(self.session)

    def _fill_menu(self, menu: QMenu) -> None:
        if where := self.session.selection.region:
            fill_rule_menu(menu, self, self.session, where)
        else:
            add_action(menu, "Select a rule first", lambda: None).setEnabled(False)

    def _open_menu(self, point: QPoint) -> None:
        menu = popup_menu(self)
        self._fill_menu(menu)
        menu.popup(self.table.mapToGlobal(point))
