"""A table of cut-offs on curves, for filters, bad hole and labels; and lists of choices."""

from collections.abc import Iterable

from lithocube.gui.state.session import Session
from lithocube.gui.widgets.forms import Field
from lithocube.gui.widgets.tables import RowsEditor
from lithocube.project.conditioning import Cut


def curve_options(session: Session, first: str = "gr") -> list[tuple[str, str]]:
    names = sorted(session.samples.names(), key=lambda name: name != first)
    return [(name, session.label(name, unit=True)) for name in names]


def cut_fields(session: Session, first: str = "gr") -> list[Field]:
    return [
        Field("curve", "Curve", curve_options(session, first)),
        Field("minimum", "From", blank=""),
        Field("maximum", "To", blank=""),
    ]


def cut_editor(session: Session, cuts: Iterable[Cut], first: str = "gr") -> RowsEditor:
    rows = [(cut.curve, cut.minimum, cut.maximum) for cut in cuts]
    return RowsEditor(cut_fields(session, first), rows or [()])


def cuts_of(editor: RowsEditor) -> tuple[Cut, ...]:
    return tuple(Cut(*row) for row in editor.rows())


def zone_options(session: Session, none: str) -> list[tuple[str | None, str]]:
    return [(None, none), *((zone.name, zone.name) for zone in session.project.zones)]
