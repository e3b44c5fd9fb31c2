"""What a slice's axes are called."""

from typing import NamedTuple

from lithocube.rockphysics.unit_system import LENGTH, UnitSystem
from lithocube.survey.frame import SEA_LEVEL
from lithocube.survey.grid import Z_UNIT
from lithocube.workflows.browsing.slices import Slice


class Title(NamedTuple):
    text: str
    unit: str = ""  # That in which the axis is drawn, which the user may read in another.


def axis_titles(shown: Slice, units: UnitSystem, seismic_datum: float) -> tuple[Title, Title]:
    """Of the bottom axis, and of the left one."""
    if shown.is_map:
        return Title("Crossline"), Title("Inline")
    return across_title(shown, units), _down_title(shown, units, seismic_datum)


def across_title(shown: Slice, units: UnitSystem) -> Title:
    """Of a section."""
    if shown.course is None:
        return Title("Crossline" if shown.request.orientation == "inline" else "Inline")
    if shown.course.line.by_line_numbers:
        return Title("Distance (line numbers)")
    parts = (units.title("Distance", LENGTH), shown.course.heading())
    return Title(", ".join(filter(None, parts)), LENGTH)


def _down_title(shown: Slice, units: UnitSystem, seismic_datum: float) -> Title:
    unit = Z_UNIT[shown.grid.domain]
    if shown.request.flatten:
        words = f"Below {shown.request.flatten}"
    elif shown.grid.domain == "time":
        words = "TWT"
    else:  # In words, the two levels outgrow a low section.
        words = "Depth below MSL" if seismic_datum == SEA_LEVEL else "Depth below SRD"
    return Title(units.title(words, unit), unit)
