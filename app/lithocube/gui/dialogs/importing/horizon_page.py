"""Importing a horizon."""

from lithocube.base.values import replace, unique_name
from lithocube.formats.grids.horizon import HorizonFile, HorizonReading, read_horizon_file
from lithocube.formats.tables.layout import TableLayout
from lithocube.gui.dialogs.importing.table_page import TablePage
from lithocube.gui.plotting.sketch import Series, Sketch
from lithocube.gui.state.session import Session
from lithocube.gui.widgets.controls import column
from lithocube.gui.widgets.forms import Field, Form
from lithocube.project import edits
from lithocube.project.model import Project
from lithocube.survey.horizon import Horizon


class HorizonPage(TablePage[HorizonReading]):
    """`editing` is the project's entry for the file, when it is already added."""

    def __init__(self, session: Session, path: str, editing: HorizonFile | None = None) -> None:
        super().__init__(session, path, "horizon", editing.layout if editing else TableLayout())
        self._old_name = editing.name if editing else None
        name = editing.name if editing else self._free_name()
        self._naming = Form([Field("name", "Name", str)], {"name": name})
        self._map = Sketch()
        self.start(
            settings=column(self.columns, self.units, self._naming, None),
            pictures=column((self.preview, 1), (self._map, 1)),
        )

    def _free_name(self) -> str:
        taken = [horizon.name for horizon in self.session.project.horizons]
        return unique_name(self.path.stem, taken)

    def interpret(self, layout: TableLayout) -> HorizonReading:
        return read_horizon_file(HorizonFile(str(self.path), layout=layout), ask=True)

    def show_reading(self, reading: HorizonReading) -> None:
        self.show_layout(reading.source.layout)
        self._show_picks(reading.horizon)
        self.report(reading.summary, reading.warnings, reading.questions)

    def _show_picks(self, horizon: Horizon) -> None:
        if horizon.lines is not None and len(horizon.lines):
            inlines, crosslines = horizon.lines.T
            self._map.show_series("Crossline", "Inline", Series(crosslines, inlines, style="dots"))
        elif horizon.xy is not None and len(horizon.xy):
            x, y = horizon.xy.T
            self._map.show_series("X", "Y", Series(x, y, style="dots"))
        else:
            self._map.show_series("", "")

    def apply(self, project: Project) -> Project:
        assert self.reading is not None
        source = replace(self.reading.source, name=self._naming.value()["name"])
        return edits.change_horizon(project, self._old_name, source)
