"""A table of cut-offs on curves, for filters, bad hole and labels; and lists of choices."""

from collections.abc import Iterable

from lithocube.gui.state.session import Session
from lithocube.gui.widgets.forms import Field
from lithocube.gui.widgets.tables import RowsEditor
from lithocube.project.conditioning import Cut

CutEditor = RowsEditor[str, float | None, float | None]  # The curve, its minimum and maximum.


def curve_options(session: Session, first: str = "gr") -> list[tuple[str, str]]:
    """The wells' attributes and curves. `first` leads, so that a new row starts with it."""
    names = sorted(session.samples.names(), key=lambda name: name != first)
    return [(name, session.label(name, unit=True)) for name in names]


def cut_fields(session: Session, first: str = "gr") -> list[Field]:
    return [
        Field("curve", "Curve", curve_options(session, first)),
        Field("minimum", "From", blank=""),
        Field("maximum", "To", blank=""),
    ]


def cut_editor(session: Session, cuts: Iterable[Cut], first: str = "gr") -> CutEditor:
    """A table of these cut-offs, or of one empty row to type the first into."""
    rows = [(cut.curve, cut.minimum, cut.maximum) for cut in cuts]
    editor = RowsEditor(cut_fields(session, first), rows)
    if not rows:
        editor.add()
    return editor


def cuts_of(editor: CutEditor) -> tuple[Cut, ...]:
    return tuple(Cut(curve, minimum, maximum) for curve, minimum, maximum in editor.rows())


def zone_options(session: Session, none: str) -> list[tuple[str | None, str]]:
    """The project's zones, after an option for no zone, whose words are `none`."""
    zones = [(zone.name, zone.name) for zone in session.project.zones]
    return [(None, none), *zones]
