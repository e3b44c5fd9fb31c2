"""Importing a horizon."""

from collections.abc import Callable
from functools import partial
from typing import TypeVar

from PyQt6.QtWidgets import QLabel, QTabWidget, QWidget

from lithocube.base.errors import LithocubeError
from lithocube.base.progress import Monitor
from lithocube.base.sampling import scattered
from lithocube.base.values import replace, unique_name
from lithocube.formats.grids.against_volumes import Judged, against_volumes
from lithocube.formats.grids.horizon import HorizonFile, format_of, read_horizon_file
from lithocube.formats.tables.layout import TableLayout
from lithocube.gui.dialogs.importing.page import DETECTED
from lithocube.gui.dialogs.importing.table_page import TablePage
from lithocube.gui.plotting.sketch import Quantity, Series, Sketch
from lithocube.gui.state.session import Session
from lithocube.gui.widgets.controls import column, same
from lithocube.gui.widgets.forms import Field, Form
from lithocube.project import edits
from lithocube.project.model import Project
from lithocube.rockphysics.unit_system import FEET, LENGTH

Result = TypeVar("Result")

_SHOWN_PICKS = 3999  # As many as a sketch draws without thinning them into stripes.
_FORMAT_TAB = 1
_CONVENTIONS = (
    Field(
        "depth_kind",
        "Depth is from",
        [DETECTED, ("tvdsrd", "seismic datum"), ("tvdss", "sea level")],
        tip="Depths from sea level are moved to the project's seismic datum.",
    ),
    Field(
        "positive",
        "Z is positive",
        [DETECTED, ("down", "downwards"), ("up", "upwards")],
        tip="As the file has it. An elevation is positive upwards.",
    ),
    Field("xy_unit", "Map unit", [DETECTED, *same("m", "ft")], tip="Of X and Y."),
    Field(
        "keep_grid",
        "Regular picks",
        [(True, "kept as a grid"), (False, "triangulated")],
        tip="For X and Y on a regular grid. Triangles are far slower, and bridge small holes.",
    ),
)


class HorizonPage(TablePage[Judged]):
    """`editing` is the project's entry for the file, when it is already added."""

    def __init__(self, session: Session, path: str, editing: HorizonFile | None = None) -> None:
        super().__init__(session, path, "horizon", editing.layout if editing else TableLayout())
        self._old_name = editing.name if editing else None
        # Its layout is the table page's to keep. Without a fingerprint, it is a fresh choice.
        self._chosen = replace(editing, fingerprint=None) if editing else HorizonFile(str(path))
        self._grids = [volume.grid for volume in session.inputs.seismic.volumes.values()]
        self._seismic_datum = session.project.settings.seismic_datum

        self._conventions = Form(_CONVENTIONS, self._chosen)
        for field in _CONVENTIONS:
            self._conventions.chooser(field.name).chosen.connect(partial(self._choose, field.name))
        name = editing.name if editing else self._free_name()
        self._naming = Form([Field("name", "Name", str)], {"name": name})
        _align_labels(self.columns, self.units, self._conventions, self._naming)
        self._map = Sketch()
        self.start(
            settings=column(self.columns, self.units, self._conventions, self._naming, None),
            pictures=column((self.preview, 1), (self._map, 1)),
        )

    def _free_name(self) -> str:
        taken = [horizon.name for horizon in self.session.project.horizons]
        return unique_name(self.path.stem, taken)

    def _choose(self, name: str, value: object) -> None:
        self._chosen = replace(self._chosen, **{name: value})
        self._reread(self._layout)

    def read(self, work: Callable[[Monitor], Result], show: Callable[[Result], object]) -> None:
        """`work` reads a table. A format with a structure of its own has no columns to show."""
        source = replace(self._chosen, layout=self._layout)

        def read_either(monitor: Monitor) -> Callable[[], object]:
            if format_of(source) is None:
                return partial(show, work(monitor))
            try:
                return partial(self._show_surface, self.interpret(source.layout))
            except LithocubeError as error:
                return partial(self._show_surface, error)

        super().read(read_either, lambda show_outcome: show_outcome())

    def interpret(self, layout: TableLayout) -> Judged:
        source = replace(self._chosen, layout=layout)
        reading = read_horizon_file(source, ask=True)
        return against_volumes(reading, source, self._grids, self._seismic_datum)

    def _show_surface(self, outcome: Judged | LithocubeError) -> None:
        self.columns.hide()
        self.preview.hide()
        (tabs,) = self.findChildren(QTabWidget)
        tabs.setTabText(0, "Surface")
        tabs.setTabVisible(_FORMAT_TAB, False)
        if isinstance(outcome, LithocubeError):
            self.reading = None
            self._failed(outcome)
        else:
            self.reading = outcome
            self.show_reading(outcome)

    def show_reading(self, judged: Judged) -> None:
        reading = judged.reading
        shown = reading.source
        is_domain_in_question = bool(reading.questions and reading.format)
        if is_domain_in_question:  # So that choosing the assumed one is a change too.
            shown = replace(shown, layout=replace(shown.layout, domain=self._layout.domain))
        self.show_layout(shown.layout)
        self._conventions.show_value(shown)
        self._show_rows_that_apply(judged)
        self._show_picks(judged)
        self.report(reading.summary, judged.warnings, reading.questions)

    def _show_rows_that_apply(self, judged: Judged) -> None:
        horizon = judged.reading.horizon
        in_time = horizon.domain == "time"
        self.units.show_row("time_unit", in_time)
        self.units.show_row("time_kind", in_time)
        self.units.show_row("depth_unit", not in_time)
        self._conventions.show_row("depth_kind", not in_time)
        self._conventions.show_row("xy_unit", horizon.xy is not None)
        has_own_mesh = horizon.lattice is not None or horizon.triangles is not None
        self._conventions.show_row("keep_grid", horizon.xy is not None and not has_own_mesh)

    def _show_picks(self, judged: Judged) -> None:
        horizon = judged.reading.horizon
        shown = scattered(horizon.z.size, _SHOWN_PICKS)
        if not shown.size:
            self._map.show_series("", "")
        elif horizon.lines is not None:
            inlines, crosslines = horizon.lines[shown].T
            self._map.show_series("Crossline", "Inline", Series(crosslines, inlines, style="dots"))
        elif horizon.xy is not None:
            is_in_feet = judged.reading.source.xy_unit == "ft"
            self._map.units = FEET if is_in_feet else self.session.units
            x, y = horizon.xy[shown].T
            dots = Series(x, y, style="dots")
            self._map.show_series(Quantity("X", LENGTH), Quantity("Y", LENGTH), dots)

    def apply(self, project: Project) -> Project:
        assert self.reading is not None
        source = replace(self.reading.source, name=self._naming.value()["name"])
        return edits.change_horizon(project, self._old_name, source)


def _align_labels(*forms: QWidget) -> None:
    """So that forms one above another read as one."""
    labels = [label for form in forms for label in form.findChildren(QLabel)]
    widest = max(label.sizeHint().width() for label in labels)
    for label in labels:
        label.setMinimumWidth(widest)
