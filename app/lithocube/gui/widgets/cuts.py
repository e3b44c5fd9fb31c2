"""A table of cut-offs on curves, for filters, bad hole and labels; and lists of choices."""

from collections.abc import Iterable
from dataclasses import replace
from typing import TypeVarTuple

from lithocube.gui.state.session import Session
from lithocube.gui.widgets.attribute_list import attribute_entries
from lithocube.gui.widgets.forms import Field
from lithocube.gui.widgets.search_list import Searchable
from lithocube.gui.widgets.tables import RowsEditor
from lithocube.project.conditioning import Cut
from lithocube.rockphysics.attributes import describe

Cells = TypeVarTuple("Cells")


class CutRows(RowsEditor[*Cells]):
    """Rows that end with `cut_fields`. Each row's limits are in the unit of its curve."""

    def _field_at(self, line: int, position: int) -> Field:
        field = self._fields[position]
        if field.options is not None:
            return field
        names = [column.name for column in self._fields]
        curve = self._chooser(line, names.index("curve"))
        assert curve is not None
        return replace(field, unit=describe(str(curve.value())).unit)


CutEditor = CutRows[str, float | None, float | None]  # The curve, its minimum and maximum.


def curve_options(session: Session, first: str = "gr") -> Searchable[str]:
    """The wells' attributes and curves. `first` leads, so that a new row starts with it."""
    entries = sorted(attribute_entries(session), key=lambda entry: entry.value != first)
    return Searchable(replace(entry, text=session.title(entry.value)) for entry in entries)


def cut_fields(session: Session, first: str = "gr") -> list[Field]:
    return [
        Field("curve", "Curve", curve_options(session, first)),
        Field("minimum", "From", blank=""),
        Field("maximum", "To", blank=""),
    ]


def cut_editor(session: Session, cuts: Iterable[Cut], first: str = "gr") -> CutEditor:
    """A table of these cut-offs, or of one empty row to type the first into."""
    rows = [(cut.curve, cut.minimum, cut.maximum) for cut in cuts]
    editor = CutEditor(cut_fields(session, first), rows, units=session.units)
    if not rows:
        editor.add()
    return editor


def cuts_of(editor: CutEditor) -> tuple[Cut, ...]:
    return tuple(Cut(curve, minimum, maximum) for curve, minimum, maximum in editor.rows())


def zone_options(session: Session, none: str) -> list[tuple[str | None, str]]:
    """The project's zones, after an option for no zone, whose words are `none`."""
    zones = [(zone.name, zone.name) for zone in session.project.zones]
    return [(None, none), *zones]
