"""The levels from which a table's depths and times are measured, as stated or as typed."""

from lithocube.formats.tables.levels import Levels
from lithocube.gui.widgets.forms import Field, Form
from lithocube.rockphysics.unit_system import LENGTH, VELOCITY, UnitSystem

_FIELDS = (
    Field(
        "seismic_datum",
        "Seismic datum",
        unit=LENGTH,
        tip="The height above sea level of the datum that this file uses.",
        blank="the project's",
    ),
    Field(
        "time_datum",
        "Time is zero at",
        unit=LENGTH,
        tip="The height above sea level from which this file's times are measured.",
        blank="seismic datum",
    ),
    Field(
        "velocity",
        "Replacement",
        unit=VELOCITY,
        tip="The velocity with which times are moved to the project's seismic datum.",
        blank="none",
    ),
)


class LevelsForm(Form[Levels]):
    """What was typed stays when the file is read again."""

    def __init__(self, units: UnitSystem) -> None:
        super().__init__(_FIELDS, Levels(), units=units)
        self._stated = Levels()

    def show_stated(self, stated: Levels) -> None:
        if stated != self._stated:
            self._stated = stated
            self.show_value(stated)
