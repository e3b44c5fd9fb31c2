"""What the pages of text tables share: a preview, and the choice of columns and units."""

from dataclasses import dataclass
from functools import partial
from typing import Generic, TypeVar

from PyQt6.QtWidgets import QLayout, QTabWidget

from lithocube.base.errors import LithocubeError
from lithocube.base.values import replace
from lithocube.formats.tables.layout import CHOICES, COLUMN_ROLES, TableKind, TableLayout
from lithocube.formats.tables.mapped import read_start
from lithocube.formats.text.table import Table, TextOptions, sheet_names
from lithocube.gui.dialogs.importing.page import (
    DETECTED,
    NONE,
    TEXT_FIELDS,
    ImportPage,
    cause_and_remedy,
)
from lithocube.gui.state.session import Session
from lithocube.gui.widgets.controls import column, holder, row, same
from lithocube.gui.widgets.forms import Field, Form
from lithocube.gui.widgets.tables import TextTable

Reading = TypeVar("Reading")  # What a kind of table is read as.

_PREVIEW_ROWS = 30
# For the roles and choices whose names, capitalised, would not do.
_TITLES = {
    "md": "Measured depth",
    "tvd": "TVD",
    "x": "X",
    "y": "Y",
    "z": "Z",
    "tvdss": "TVDSS",
    "tvdsrd": "TVDSRD",
    "xy_unit": "Map unit",
    "positive": "TVDSS is positive",
    "well": "Well name",
    "depth_kind": "Depth is",
    "time_kind": "Time is",
}
_OPTION_WORDS = {
    "md": "measured",
    "tvd": "TVD (well's datum)",
    "tvdss": "TVDSS (sea level)",
    "tvdsrd": "TVDSRD (seismic datum)",
    "down": "downwards",
    "up": "upwards",
}
_NO_SHEET = (None, "choose")
_NOT_FOR_WORKBOOKS = ("encoding", "separator")


@dataclass(frozen=True)
class _Outcome(Generic[Reading]):
    """A table's first rows, and what it means or why it means nothing with these choices."""

    table: Table | None  # None for a sheet that holds no table.
    sheets: list[str]
    reading: Reading | LithocubeError


class TablePage(ImportPage, Generic[Reading]):
    """A subclass calls `start` once it has its own controls, and says how to read and show."""

    applies_last = True

    def __init__(self, session: Session, path: str, kind: TableKind, layout: TableLayout) -> None:
        super().__init__(session, path, kind)
        self._table_kind = kind
        self.reading: Reading | None = None
        self._layout = layout  # What the user has chosen. The rest is detected at each read.

        self.preview = TextTable(stretch=False)
        self.columns: Form[dict[str, int]] = Form(_column_fields(kind), {})
        self.units = Form(_unit_fields(kind), layout)
        self._text = Form(TEXT_FIELDS, layout.text)
        self._sheet = Form([Field("sheet", "Sheet", [_NO_SHEET])], layout.text)
        self._sheet.hide()

        self._sheet.chooser("sheet").chosen.connect(self._choose_sheet)
        self.columns.edited.connect(self._choose_columns)
        # One at a time, so that choosing one unit leaves the others to detection.
        for name in CHOICES[kind]:
            self.units.chooser(name).chosen.connect(partial(self._choose_unit, name))
        self._text.edited.connect(lambda: self.attempt(self._choose_format))

    def start(self, settings: QLayout, pictures: QLayout) -> None:
        """Lay the page out, with these side by side on its first tab, and read the file."""
        tabs = QTabWidget()
        tabs.addTab(holder(row((settings, 2), (pictures, 3), margin=6)), "Columns")
        tabs.addTab(holder(column(self._text, None, margin=8)), "Format")
        self.setLayout(column(self.header, self._sheet, (tabs, 1)))
        self._reread(self._layout)

    def interpret(self, layout: TableLayout) -> Reading:
        """Read the file with these choices. Called on a worker's thread."""
        raise NotImplementedError

    def show_reading(self, reading: Reading) -> None:
        raise NotImplementedError

    def show_layout(self, detected: TableLayout) -> None:
        """Show the columns and units that a reading used."""
        self.columns.show_value(detected.columns or self._layout.columns or {})
        self.units.show_value(detected)

    def _choose_columns(self) -> None:
        chosen = self.columns.fields()
        columns = {role: number for role, number in chosen.items() if number is not None}
        self._reread(replace(self._layout, columns=columns))

    def _choose_unit(self, name: str, value: object) -> None:
        self._reread(replace(self._layout, **{name: value}))

    def _choose_format(self) -> None:
        text = replace(self._text.value(), sheet=self._layout.text.sheet)
        self._reread(replace(self._layout, text=text))

    def _choose_sheet(self, sheet: object) -> None:
        """What was chosen for one sheet does not hold for another."""
        assert sheet is None or isinstance(sheet, str)
        text = TextOptions(sheet=sheet)
        self._text.show_value(text)
        self._reread(TableLayout(text))

    def _reread(self, layout: TableLayout) -> None:
        self._layout = layout
        self.read(lambda _: self._read_file(layout), self._show)

    def _read_file(self, layout: TableLayout) -> _Outcome[Reading]:
        sheets = sheet_names(self.path)
        try:
            table = read_start(self.path, self._table_kind, layout.text)
        except LithocubeError as error:
            if len(sheets) < 2:
                raise
            return _Outcome(None, sheets, error)  # Another sheet can still be chosen.
        try:
            return _Outcome(table, sheets, self.interpret(layout))
        except LithocubeError as error:  # The columns can still be shown, and chosen.
            return _Outcome(table, sheets, error)

    def _show(self, outcome: _Outcome[Reading]) -> None:
        table = outcome.table
        names = table.names if table else []
        self.preview.fill(names, table.preview(_PREVIEW_ROWS) if table else [])
        for role in self.columns.editors:
            self.columns.chooser(role).offer([NONE, *enumerate(names)])
        self._show_sheets(outcome.sheets, table.options if table else self._layout.text)

        if isinstance(outcome.reading, LithocubeError):
            self.reading = None
            summary = f"It cannot be read as {self.kind} with these choices."
            self.report(summary, questions=[cause_and_remedy(outcome.reading)])
        else:
            self.reading = outcome.reading
            self.show_reading(outcome.reading)

    def _show_sheets(self, sheets: list[str], options: TextOptions) -> None:
        self._sheet.chooser("sheet").offer([_NO_SHEET, *same(*sheets)])
        self._sheet.show_value(options)
        self._sheet.setVisible(len(sheets) > 1)
        for name in _NOT_FOR_WORKBOOKS:
            self._text.show_row(name, not sheets)


def _column_fields(kind: TableKind) -> list[Field]:
    """The columns are offered once the file has been read."""
    return [Field(role, _title(role), [NONE]) for role in COLUMN_ROLES[kind]]


def _unit_fields(kind: TableKind) -> list[Field]:
    return [
        Field(
            name,
            _title(name),
            [DETECTED, *((value, _OPTION_WORDS.get(value, value)) for value in values)],
        )
        for name, values in CHOICES[kind].items()
    ]


def _title(name: str) -> str:
    return _TITLES.get(name, name.replace("_", " ").capitalize())
