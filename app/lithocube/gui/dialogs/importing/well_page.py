"""Importing a well file: its curves, units and labels."""

import numpy as np
from PyQt6.QtWidgets import QGridLayout, QTabWidget

from lithocube.base.errors import require
from lithocube.base.values import replace, replace_at
from lithocube.formats.wells.reader import ROLES, CurveChoice, WellFile, WellReading, read_well_file
from lithocube.gui.dialogs.importing.page import DETECTED, TEXT_FIELDS, ImportPage
from lithocube.gui.plotting.sketch import Series, Sketch
from lithocube.gui.state.session import Session
from lithocube.gui.widgets.controls import Chooser, Scrolled, column, holder, row, same
from lithocube.gui.widgets.forms import Field, Form
from lithocube.gui.widgets.labels import plain_label
from lithocube.gui.widgets.tables import TextTable
from lithocube.project import edits
from lithocube.project.model import Project, WellEntry, file_fields
from lithocube.rockphysics.attributes import describe
from lithocube.rockphysics.units import units_of
from lithocube.workflows.loading.labels import MOST_LABEL_VALUES, curve_values, labels_from_curve

_DEPTH = "depth"
_PREVIEW_ROWS = 40
_JOINS = "This name is taken, so the file joins that well. Rename it to keep them apart."


class WellPage(ImportPage):
    """`editing` is the well's name and which of its files this is, when it is already added."""

    def __init__(
        self, session: Session, source: WellFile, editing: tuple[str, int] | None = None
    ) -> None:
        super().__init__(session, source.path)
        self._source, self._editing = source, editing
        self._reading: WellReading | None = None
        self.choosers, grid = {}, QGridLayout()
        for position, title in enumerate(("", "Curve", "Unit", "Median")):
            grid.addWidget(plain_label(title), 0, position)
        for line, role in enumerate((_DEPTH, *ROLES), 1):
            units = units_of("length" if role == _DEPTH else describe(role).dimension)
            curve, unit, median = (
                Chooser(characters=9),
                Chooser(options=[DETECTED, *same(*(u.name for u in units))]),
                plain_label(),
            )
            curve.chosen.connect(lambda name, role=role: self._choose(role, CurveChoice(name)))
            unit.chosen.connect(
                lambda name, role=role, curve=curve: self._choose(
                    role, CurveChoice(curve.value(), name)
                )
            )
            self.choosers[role] = (curve, unit, median)
            for position, widget in enumerate(
                (
                    plain_label("Depth" if role == _DEPTH else describe(role).label),
                    curve,
                    unit,
                    median,
                )
            ):
                grid.addWidget(widget, line, position)
            unit.setVisible(bool(units))
        grid.setVerticalSpacing(2)
        self.naming = Form(
            [
                Field("name", "Well", str, "Files given the same name become one well"),
                Field(
                    "labels",
                    "Labels from",
                    [(None, "none")],
                    "A curve of known lithology; its values become classes",
                ),
            ],
            {"name": editing and editing[0]},
        )
        self.naming.show_row("labels", editing is None)
        self.naming.edited.connect(self.changed)
        self._null, self._text = (
            Form([Field("null", "Null value", blank="detect")], source),
            Form(TEXT_FIELDS, source.text),
        )
        for form in (self._null, self._text):
            form.edited.connect(lambda: self.attempt(self._reformat))
        self._preview, self._values, tabs = (
            Sketch("No elastic logs to show."),
            TextTable(stretch=False),
            QTabWidget(),
        )
        tabs.addTab(
            holder(row((Scrolled(holder(column(grid, None))), 3), (self._preview, 2), margin=4)),
            "Curves",
        )
        tabs.addTab(self._values, "Values")
        tabs.addTab(holder(column(self._null, self._text, None, margin=8)), "Format")
        self.setLayout(column(self.header, self.naming, (tabs, 1)))
        self._reread()

    @property
    def well_name(self) -> str:
        return str(self.naming.editors["name"].text()).strip()

    def _choose(self, role: str, choice: CurveChoice) -> None:
        change = (
            {"depth": choice} if role == _DEPTH else {"roles": {**self._source.roles, role: choice}}
        )
        self._source = replace(self._source, **change)
        self._reread()

    def _reformat(self) -> None:
        self._source = replace(self._source, text=self._text.value(), **self._null.fields())
        self._reread()

    def _reread(self) -> None:
        source = self._source
        self.read(lambda _: read_well_file(source, ask=True), self._show)

    def _show(self, reading: WellReading) -> None:
        well, first, self._reading = reading.well, self._reading is None, reading
        for role, (curve, unit, median) in self.choosers.items():
            choice = reading.source.depth if role == _DEPTH else reading.source.roles.get(role)
            choice = choice or self._source.roles.get(role)
            curve.offer([*([] if role == _DEPTH else [(None, "none")]), *same(*well.curves)])
            curve.set_value(choice and choice.curve)
            unit.set_value(choice and choice.unit)
            unit.setEnabled(bool(choice and choice.curve))
            values = well.md if role == _DEPTH else well.logs.get(role, np.empty(0))
            known = values[np.isfinite(values)]
            median.setText(
                f"{np.median(known):.4g} {'m' if role == _DEPTH else describe(role).unit}"
                if known.size
                else ""
            )
        if first and not self._editing:
            curves = [
                name
                for name in reading.label_curves
                if len(curve_values(well.curves[name])) <= MOST_LABEL_VALUES
            ]
            self.naming.editors["labels"].offer([(None, "none"), *same(*curves)])
            self.naming.show_value(
                {"name": well.name or self.path.stem, "labels": next(iter(curves), None)}
            )
            self.naming.show_row("labels", bool(curves))
        axes = next(
            (
                pair
                for pair in (("lambda_rho", "mu_rho"), ("vp", "rho"), ("vp", "md"))
                if all(map(well.has, pair))
            ),
            None,
        )
        if axes:
            self._preview.show_series(
                self.session.label(axes[0], unit=True),
                self.session.label(axes[1], unit=True),
                Series(well.values(axes[0]), well.values(axes[1]), style="dots"),
            )
        else:
            self._preview.show_series("", "")
        lines = np.unique(np.linspace(0, well.md.size - 1, _PREVIEW_ROWS).astype(int))
        curves_shown = list(well.curves.items())[:60]
        self._values.fill(
            [f"{name}\n{c.unit}" for name, c in curves_shown],
            [[_cell_text(c.values[n], c.categories) for _, c in curves_shown] for n in lines],
        )
        self.report(
            (
                f"{well.md.size:,} samples from {well.md[0]:.1f} to {well.md[-1]:.1f} m, "
                f"{len(well.curves)} curves."
            ),
            reading.warnings,
            reading.questions,
        )

    def apply(self, project: Project) -> Project:
        reading, name = self._reading, self.naming.value()["name"]
        assert reading is not None
        source, names = reading.source, [well.name for well in project.wells]
        if self._editing:
            old, number = self._editing

            def edited(well: WellEntry) -> WellEntry:
                files = (
                    {"more_files": replace_at(well.more_files, number - 1, source)}
                    if number
                    else file_fields(source)
                )
                return replace(well, name=name, **files)

            return edits.change_wells(project, [old], edited)
        require(
            source.path not in (s.path for s in project.sources()),
            "This file is already in the project.",
            "Untick it.",
        )
        if name in names:
            project = edits.change_wells(
                project, [name], lambda well: edits.join_file(well, source, reading.placement)
            )
        else:
            entry = WellEntry(**file_fields(source), name=name, placement=reading.placement)
            project = replace(project, wells=(*project.wells, entry))
        if curve := self.naming.value()["labels"]:
            project, classes = labels_from_curve(project, curve, reading.well.curves[curve])
            project = edits.change_wells(
                project,
                [name],
                lambda w: replace(w, labels=replace(w.labels, curve=curve, classes=classes)),
            )
        return project

    def neighbours_changed(self, pages: list[ImportPage]) -> None:
        earlier = (
            [page.well_name for page in pages[: pages.index(self)] if isinstance(page, WellPage)]
            if self in pages
            else []
        )
        joins = not self._editing and self.well_name in (
            *earlier,
            *(well.name for well in self.session.project.wells),
        )
        self.remark(_JOINS if joins and self.well_name else "")


def _cell_text(value: float, categories: tuple[str, ...]) -> str:
    if np.isnan(value):
        return ""
    return categories[int(value)] if categories else f"{value:.7g}"
