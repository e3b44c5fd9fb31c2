"""The rules of a polygon scheme in order of priority, and which regions hold the hovered sample."""

from PyQt6.QtCore import QPoint, QSignalBlocker, Qt
from PyQt6.QtGui import QColor
from PyQt6.QtWidgets import QHeaderView, QMenu

from lithocube.base.errors import require
from lithocube.gui.schemes.page import Page, PageHost
from lithocube.gui.schemes.polygons.regions import Where, selected_where
from lithocube.gui.schemes.polygons.rule_actions import fill_rule_menu, show_plane, start_region
from lithocube.gui.widgets.actions import add_action, popup_menu
from lithocube.gui.widgets.controls import column, menu_button, row, tool_button
from lithocube.gui.widgets.labels import plain_label, tooltip
from lithocube.gui.widgets.tables import TextTable
from lithocube.gui.widgets.theme import is_dark, swatch, warning_color
from lithocube.schemes.polygons.scheme import PolygonScheme, as_polygons

_RULE, _AXES, _HOVER = range(3)
_NO_LINE = -1
_VERDICTS = {True: "in", False: "out", None: "no data"}
_FITTED_TO_CUBE = "Fitted to the cube."
_FITTED_TO_WELLS = "Fitted to the wells alone: it overstates a rare class."
_GREEN_ON_DARK = "#62d6a0"
_GREEN_ON_LIGHT = "#0a7a3c"


class RulesPage(Page[PolygonScheme]):
    """The table has a line for each region."""

    def __init__(self, host: PageHost) -> None:
        super().__init__(host, PolygonScheme)
        self._lines: list[Where] = []
        self.table = self._make_table()
        self.add_region = tool_button(
            "Add region",
            self._add_region,
            "Make the selected rule need one more polygon, on any axes",
        )
        rule_menu = menu_button("Rule", self._fill_menu, "Class, zone, priority and coordinates")
        buttons = row(self.add_region, rule_menu, None)
        self.how_fitted = plain_label(wrap=True)
        self.setLayout(column((self.table, 1), buttons, self.how_fitted, margin=3))
        self.session.hovered.connect(self._show_verdicts)

    def _make_table(self) -> TextTable:
        table = TextTable()
        table.fill(["Rule", "Axes", "Hover"], [])
        table.across.setSectionResizeMode(_AXES, QHeaderView.ResizeMode.ResizeToContents)
        table.across.setSectionResizeMode(_HOVER, QHeaderView.ResizeMode.Fixed)
        table.setColumnWidth(_HOVER, self.fontMetrics().horizontalAdvance("no data") + 10)
        table.setToolTip(
            "The first rule whose regions all hold a sample gives its class. Hover over "
            "a sample in any view to see which region rejects it."
        )
        table.setSelectionMode(table.SelectionMode.SingleSelection)
        table.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        table.customContextMenuRequested.connect(self._open_menu)
        table.cellPressed.connect(self._picked)
        return table

    # Showing

    def follow(self) -> None:
        # The vertices are left out, so that dragging one does not refill the table.
        listed = []
        for rule in self.scheme.rules:
            planes = [region.plane for region in rule.regions]
            listed.append((rule.code, rule.zone, planes))
        with QSignalBlocker(self.table):
            if self.memo.changed("listed", listed, self.session.project.classes):
                self._fill_table()
            selected = selected_where(self.session)
            line = self._lines.index(selected) if selected in self._lines else _NO_LINE
            self.table.setCurrentCell(line, _RULE)
        if self.memo.changed("fit", self.scheme.fit, self.scheme.fitted_to):
            self._show_fit()

    def _show_fit(self) -> None:
        """The line is short, since the table needs the room. Its tip says the rest."""
        fit = self.scheme.fit
        self.how_fitted.setVisible(fit is not None)
        if fit is not None:
            self.how_fitted.setText(_FITTED_TO_CUBE if fit.source == "cube" else _FITTED_TO_WELLS)
            self.how_fitted.setToolTip(tooltip([fit.in_words(self.scheme.fitted_to)]))

    def _fill_table(self) -> None:
        scheme = self.scheme
        label = self.session.label
        classes = {item.code: item for item in self.session.project.classes}
        self._lines = [Where(placed.rule, placed.position) for placed in scheme.regions()]
        self.table.setRowCount(0)
        self.table.setRowCount(len(self._lines))
        for line, (number, position, region) in enumerate(scheme.regions()):
            rule = scheme.rules[number]
            its_class = classes[rule.code]
            title = self.table.cell(line, _RULE)
            if position == 0:
                title.setText(f"{its_class.name} in {rule.zone}" if rule.zone else its_class.name)
                title.setIcon(swatch(its_class.color))
            else:
                title.setText("      and")
            self.table.cell(line, _AXES).setText(f"{label(region.x)}, {label(region.y)}")

    def _show_verdicts(self) -> None:
        # A page that has been replaced still hears of the mouse until it is deleted.
        scheme = as_polygons(self.session.scheme)
        if scheme is None or self.visibleRegion().isEmpty():
            return
        hover = self.session.hover
        if hover is None:
            for line in range(len(self._lines)):
                self.table.cell(line, _HOVER).setText("")
            return
        verdicts = scheme.verdicts({name: hover.value(name) for name in scheme.attributes()})
        green = _GREEN_ON_DARK if is_dark() else _GREEN_ON_LIGHT
        for line, where in enumerate(self._lines):
            verdict = verdicts[where.rule][where.position]
            cell = self.table.cell(line, _HOVER)
            cell.setText(_VERDICTS[verdict])
            cell.setForeground(QColor(green if verdict else warning_color()))

    # Acting

    def _picked(self, line: int) -> None:
        where = self._lines[line]
        rule = self.scheme.rules[where.rule]
        self.session.select(region=where, code=rule.code)
        show_plane(self.session, rule.regions[where.position].plane)

    def _add_region(self) -> None:
        require(
            self.session.selection.region is not None,
            "No rule is selected.",
            "Click a rule, or its polygon, first.",
        )
        start_region(self.session)

    def _fill_menu(self, menu: QMenu) -> None:
        where = selected_where(self.session)
        if where is None:
            add_action(menu, "Select a rule first", lambda: None).setEnabled(False)
        else:
            fill_rule_menu(menu, self, self.session, where)

    def _open_menu(self, point: QPoint) -> None:
        menu = popup_menu(self)
        self._fill_menu(menu)
        menu.popup(self.table.mapToGlobal(point))
