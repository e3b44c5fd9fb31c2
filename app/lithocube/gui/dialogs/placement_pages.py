"""The tabs of the dialog of a well's position."""

from collections.abc import Callable
from typing import NamedTuple

from PyQt6.QtWidgets import QWidget

from lithocube.base.errors import require
from lithocube.base.values import replace
from lithocube.engine.seismic import Seismic
from lithocube.gui.widgets.controls import Chooser, column, row, same
from lithocube.gui.widgets.forms import Field, Form, OptionalForm
from lithocube.gui.widgets.labels import plain_label
from lithocube.gui.widgets.tables import RowsEditor
from lithocube.rockphysics.unit_system import LENGTH, VELOCITY, UnitSystem
from lithocube.survey.frame import DepthKind
from lithocube.survey.grid import Grid
from lithocube.survey.placement import Placement, TimeDepth, Top
from lithocube.survey.position import WellPosition
from lithocube.survey.sonic_time import SonicTime
from lithocube.workflows.loading.obstacles import line_ranges

_MARGIN = 6
_DEPTH_KINDS = [
    ("md", "measured (MD)"),
    ("tvd", "vertical, from the well's datum (TVD)"),
    ("tvdss", "vertical, below sea level (TVDSS)"),
    ("tvdsrd", "vertical, below the seismic datum (TVDSRD)"),
]
_MD = Field("md", "MD", unit=LENGTH)
_STATION_COLUMNS = (_MD, Field("inclination", "Inclination (°)"), Field("azimuth", "Azimuth (°)"))
_TRACK_COLUMNS = (
    _MD,
    Field("east", "East", unit=LENGTH),
    Field("north", "North", unit=LENGTH),
    Field("tvd", "TVD", unit=LENGTH),
)
_TIME_DEPTH_COLUMNS = (Field("depth", "Depth", unit=LENGTH), Field("time", "Two-way time (ms)"))
_TOP_POSITIONS = (
    Field("md", "MD", blank="", unit=LENGTH),
    Field("tvd", "TVD", blank="", unit=LENGTH),
    Field("tvdss", "TVDSS", blank="", unit=LENGTH),
    Field("time", "TWT (ms)", blank=""),
)
_ROWS_NOTE = "Type or paste rows, or add their file with Data > Add files."
_TOPS_NOTE = "A top is placed by the first of its columns that is filled."
_SONIC_NOTE = (
    "These times are approximate, and are used only while the well has no time-depth table. "
    "Hung from a top near the rock of interest, they are usually within 10 to 20 ms there. A "
    "velocity that is 10% wrong puts the well some 10% of its time off."
)
_PIN_NOTE = (
    "For 2D lines, traces extracted along a well, and volumes without coordinates. The well is "
    "then at this trace at every depth, whatever its head and deviation say of X and Y."
)

OnEdit = Callable[[], None]


class _Depths(NamedTuple):
    """What the depths of a time-depth table are."""

    depth: DepthKind


class TimeDepthPage(QWidget):
    def __init__(self, table: TimeDepth | None, units: UnitSystem, on_edit: OnEdit) -> None:
        super().__init__()
        depths = _Depths(table.depth if table else "md")
        self._depths = Form([Field("depth", "Depths are", _DEPTH_KINDS)], depths)
        self._rows = RowsEditor(_TIME_DEPTH_COLUMNS, table.rows if table else (), units=units)
        self._depths.edited.connect(on_edit)
        _watch_rows(self._rows, on_edit)
        note = plain_label(_ROWS_NOTE, wrap=True)
        self.setLayout(column(self._depths, (self._rows, 1), note, margin=_MARGIN))

    def value(self) -> TimeDepth | None:
        rows = tuple(self._rows.rows())
        return TimeDepth(rows, self._depths.value().depth) if rows else None


class DeviationPage(QWidget):
    """A well has a track or stations, never both. A vertical one is offered stations."""

    def __init__(self, placement: Placement, units: UnitSystem, on_edit: OnEdit) -> None:
        super().__init__()
        self._has_track = bool(placement.track)
        self._rows = _path_editor(placement, units)
        _watch_rows(self._rows, on_edit)
        note = plain_label(f"{_ROWS_NOTE} A well with none is vertical.", wrap=True)
        self.setLayout(column((self._rows, 1), note, margin=_MARGIN))

    def applied_to(self, placement: Placement) -> Placement:
        rows = tuple(self._rows.rows())
        if self._has_track:
            return replace(placement, track=rows)
        return replace(placement, stations=rows)


def _path_editor(placement: Placement, units: UnitSystem) -> RowsEditor[*tuple[float, ...]]:
    if placement.track:
        return RowsEditor(_TRACK_COLUMNS, placement.track, units=units)
    return RowsEditor(_STATION_COLUMNS, placement.stations, units=units)


class _TopRows(RowsEditor[str, float | None, float | None, float | None, float | None]):
    """A pasted name and one number go to the column that `pasted_into` shows."""

    def __init__(self, tops: tuple[Top, ...], units: UnitSystem) -> None:
        rows = [(top.name, top.md, top.tvd, top.tvdss, top.time) for top in tops]
        super().__init__((Field("name", "Top", str), *_TOP_POSITIONS), rows, units=units)
        options = list(enumerate(field.shown_in(units).title for field in _TOP_POSITIONS))
        self.pasted_into = Chooser("Where a pasted name's one number goes", 10, options)

    def _split(self, line: str) -> list[str]:
        # Without tabs, only the last word is a number: a name may hold spaces and digits.
        name, *numbers = super()._split(line) if "\t" in line else line.rsplit(maxsplit=1)
        if len(numbers) != 1:
            return [name, *numbers]
        skipped = [""] * self.pasted_into.current()
        return [name, *skipped, *numbers]


class TopsPage(QWidget):
    def __init__(self, tops: tuple[Top, ...], units: UnitSystem, on_edit: OnEdit) -> None:
        super().__init__()
        self._rows = _TopRows(tops, units)
        _watch_rows(self._rows, on_edit)
        pasting = row("Paste a name and one number as", self._rows.pasted_into, None)
        note = plain_label(_TOPS_NOTE, wrap=True)
        self.setLayout(column(pasting, (self._rows, 1), note, margin=_MARGIN))

    def value(self) -> tuple[Top, ...]:
        return tuple(Top(*cells) for cells in self._rows.rows())


class _SonicChoices(NamedTuple):
    on_horizon: bool
    replacement_velocity: float | None = None
    top: str | None = None
    horizon: str | None = None

    @staticmethod
    def of(how: SonicTime) -> "_SonicChoices":
        on_horizon = how.horizon is not None
        return _SonicChoices(on_horizon, how.replacement_velocity, how.top, how.horizon)


class SonicPage(QWidget):
    """Shows only the fields of the chosen way to hang the sonic."""

    def __init__(
        self, placement: Placement, seismic: Seismic, units: UnitSystem, on_edit: OnEdit
    ) -> None:
        super().__init__()
        horizons = [name for name, horizon in seismic.horizons.items() if horizon.domain == "time"]
        ways = [(False, "a replacement velocity"), (True, "a top on a horizon")]
        fields = [
            Field("on_horizon", "Hung from", ways),
            Field(
                "replacement_velocity",
                "Velocity",
                unit=VELOCITY,
                tip="The average over all that lies between them, water included",
                blank="from the seismic datum to the first sonic sample",
            ),
            Field("top", "Top", []),
            Field("horizon", "Horizon", same(*horizons)),
        ]
        # No velocity is suggested: a usual one can put a deep well half a second off.
        default = _SonicChoices(on_horizon=bool(placement.tops and horizons))
        saved = _SonicChoices.of(placement.sonic_time) if placement.sonic_time else None
        self._box = OptionalForm("Take time from the sonic", fields, saved, default, units=units)
        self._form = self._box.form
        self.offer_tops(placement.tops)
        self._show_rows()

        self._form.edited.connect(self._show_rows)
        self._form.edited.connect(on_edit)
        self._form.line("replacement_velocity").textEdited.connect(on_edit)
        self._box.toggled.connect(on_edit)
        note = plain_label(_SONIC_NOTE, wrap=True)
        self.setLayout(column(self._box, note, None, margin=_MARGIN))

    def offer_tops(self, tops: tuple[Top, ...]) -> None:
        """The chosen top stays chosen, even if it has gone: no other may take its place unasked."""
        chooser = self._form.chooser("top")
        chosen = chooser.value()
        chooser.offer(same(*dict.fromkeys(top.name for top in tops)))
        chooser.set_value(chosen)

    def _show_rows(self) -> None:
        on_horizon = bool(self._form.chooser("on_horizon").value())
        self._form.show_row("replacement_velocity", not on_horizon)
        self._form.show_row("top", on_horizon)
        self._form.show_row("horizon", on_horizon)

    def value(self) -> SonicTime | None:
        choices = self._box.value()
        if choices is None:
            return None
        if not choices.on_horizon:
            require(choices.replacement_velocity is not None, "Type the replacement velocity.")
            return SonicTime(choices.replacement_velocity)
        require(
            choices.top and choices.horizon,
            "Choose the top and the horizon from which the sonic is hung.",
            "The well needs a top in depth, and the project a horizon in time.",
        )
        return SonicTime(top=choices.top, horizon=choices.horizon)


class _Trace(NamedTuple):
    inline: int
    crossline: int


class PinPage(QWidget):
    def __init__(self, position: WellPosition, grid: Grid | None, on_edit: OnEdit) -> None:
        super().__init__()
        fields = [Field("inline", "Inline", int), Field("crossline", "Crossline", int)]
        pinned = _Trace(*position.trace) if position.trace else None
        suggested = _likely_trace(position, grid)
        self._box = OptionalForm("Pin the well to one trace", fields, pinned, suggested)
        self._box.toggled.connect(on_edit)
        for field in fields:
            self._box.form.line(field.name).textEdited.connect(on_edit)
        ranges = f"The volume has {line_ranges(grid)}." if grid else "No volume is open."
        notes = [plain_label(text, wrap=True) for text in (ranges, _PIN_NOTE)]
        self.setLayout(column(self._box, *notes, None, margin=_MARGIN))

    def value(self) -> tuple[int, int] | None:
        trace = self._box.value()
        return (trace.inline, trace.crossline) if trace else None


def _likely_trace(position: WellPosition, grid: Grid | None) -> _Trace:
    """The deepest that the well meets, or else the volume's first."""
    if grid is None:
        return _Trace(1, 1)
    cells = position.cells_on(grid)
    met = cells[cells >= 0]
    if not met.size:
        return _Trace(round(grid.inlines.start), round(grid.crosslines.start))
    inline, crossline = grid.lines_of(met[-1:])
    return _Trace(round(inline[0]), round(crossline[0]))


def _watch_rows(rows: RowsEditor[*tuple[object, ...]], on_edit: OnEdit) -> None:
    model = rows.table.model()
    assert model is not None
    model.dataChanged.connect(on_edit)
    model.rowsRemoved.connect(on_edit)
