"""Saying what lithology is known in the wells."""

import numpy as np
from PyQt6.QtWidgets import QCheckBox, QTabWidget, QWidget

from lithocube.base.errors import require
from lithocube.base.values import replace
from lithocube.gui.state.session import Session
from lithocube.gui.widgets.controls import Chooser, Scrolled, column, holder, row, same
from lithocube.gui.widgets.cuts import cut_fields
from lithocube.gui.widgets.forms import Dialog, Field, Form
from lithocube.gui.widgets.labels import plain_label
from lithocube.gui.widgets.tables import RowsEditor
from lithocube.project import edits
from lithocube.project.conditioning import Cut, LabelInterval, LabelRule, Labels
from lithocube.project.model import Project, WellEntry
from lithocube.workflows.loading.labels import (
    MOST_LABEL_VALUES,
    curve_values,
    label_well,
    value_title,
)
from lithocube.workflows.loading.wells import PreparedWell

_NEW, _AND = "new", "and"


def _spelling(value: str) -> str:
    """Values match as they do in labelling: '1.0' is '1', and 'shale' is 'Shale'."""
    try:
        return f"{float(value):.10g}"
    except ValueError:
        return value.strip().casefold()


class LabelsDialog(Dialog):
    def __init__(self, parent: QWidget, session: Session, well: PreparedWell) -> None:
        super().__init__(parent, f"Labels of {well.name}")
        self._session, self._well, labels = session, well, well.entry.labels
        self._classes = [(item.code, item.name) for item in session.project.classes]
        curves = [
            name
            for name, curve in well.raw.curves.items()
            if np.unique(curve.values[:: curve.values.size // 5000 + 1]).size <= MOST_LABEL_VALUES
        ]
        self.curve, self._values = Chooser(options=[(None, "none"), *same(*curves)]), Scrolled()
        self.curve.set_value(labels.curve)
        self.curve.chosen.connect(self._show_values)
        self.mapping = Form([], {})
        rows = [
            (_AND if n else rule.code, cut.curve, cut.minimum, cut.maximum)
            for rule in labels.rules
            for n, cut in enumerate(rule.cuts)
        ]
        whose = Field(
            "code", "Class", [*self._classes, (_NEW, "a new class"), (_AND, "… and also")]
        )
        self.rules = RowsEditor([whose, *cut_fields(session, "vsh")], rows or [()])
        spans = [
            Field("code", "Class", self._classes),
            Field("top", "Top MD (m)"),
            Field("base", "Base MD (m)"),
        ]
        self.intervals = RowsEditor(
            spans, [(item.code, item.top, item.base) for item in labels.intervals]
        )
        self.everywhere = QCheckBox(
            "Use this curve and these cut-offs in every well that has the curves"
        )
        self.everywhere.setChecked(
            all(
                replace(w.entry.labels, intervals=()) == replace(labels, intervals=())
                for w in session.inputs.wells
            )
        )
        tabs = QTabWidget()
        for title, items in (
            ("From a curve", (row("Curve", (self.curve, 1)), (self._values, 1))),
            (
                "From cut-offs",
                (
                    plain_label(
                        (
                            "The first class whose cut-offs all hold labels a sample. They "
                            "outrank the curve."
                        ),
                        wrap=True,
                    ),
                    (self.rules, 1),
                ),
            ),
            (
                "Picked intervals",
                (
                    plain_label(
                        "Drag on the logs and right-click to pick one. They outrank the rest.",
                        wrap=True,
                    ),
                    (self.intervals, 1),
                ),
            ),
        ):
            tabs.addTab(holder(column(*items, margin=8)), title)
        self._show_values(labels.curve)
        self.present(
            lambda: session.apply("Change labels", self._change),
            (tabs, 1),
            self.everywhere,
            size=(560, 440),
        )

    def _show_values(self, name: str | None) -> None:
        counts: dict[str, int] = {}
        for well in self._session.inputs.wells:
            if name and (curve := well.raw.curve(name)):
                for value, count in list(curve_values(curve).items())[:MOST_LABEL_VALUES]:
                    counts[value] = counts.get(value, 0) + count
        labels = self._well.entry.labels
        known = {
            _spelling(value): code
            for given in (*(well.labels for well in self._session.project.wells), labels)
            if _spelling(given.curve or "") == _spelling(name or "")
            for value, code in given.classes.items()
        }
        unknown = None if name == labels.curve else _NEW
        options = [(None, "no label"), *self._classes, (_NEW, "a new class")]
        fields = [
            Field(value, f"{value[:30]}  ({count:,} samples)", options)
            for value, count in counts.items()
        ]
        self.mapping = Form(fields, {v: known.get(_spelling(v), unknown) for v in counts})
        self._values.setWidget(self.mapping)

    def _class_name(self, value: str) -> str:
        name = self.curve.value()
        curves = (well.raw.curve(name) for well in self._session.inputs.wells)
        return value_title(name, next(curve for curve in curves if curve), value)

    def _change(self, project: Project) -> Project:
        classes, rules = {}, list[LabelRule]()
        for value, code in self.mapping.fields().items():
            if code == _NEW:
                project, code = edits.class_named(project, self._class_name(value))
            if code is not None:
                classes[value] = code
        for code, *cut in self.rules.rows():
            if code == _AND:
                require(rules, "The first cut-off needs a class.")
                rules[-1] = replace(rules[-1], cuts=(*rules[-1].cuts, Cut(*cut)))
            else:
                project, code = edits.add_class(project) if code == _NEW else (project, code)
                rules.append(LabelRule(code, (Cut(*cut),)))
        shared = Labels(self.curve.value(), classes, tuple(rules))
        own = replace(shared, intervals=tuple(LabelInterval(*row) for row in self.intervals.rows()))
        label_well(self._well.fine, own)  # Refuses a curve that this well lacks.

        def labelled(entry: WellEntry) -> WellEntry:
            well = self._session.inputs.well(entry.name)
            if well is None or entry.name == self._well.name:
                return replace(entry, labels=own) if well else entry
            has_curves = all(well.fine.has(cut.curve) for rule in rules for cut in rule.cuts) and (
                not shared.curve or well.raw.curve(shared.curve)
            )
            return (
                replace(entry, labels=replace(shared, intervals=entry.labels.intervals))
                if self.everywhere.isChecked() and has_curves
                else entry
            )

        return replace(project, wells=tuple(map(labelled, project.wells)))


def edit_labels(parent: QWidget, session: Session) -> None:
    require(
        session.current_inputs().wells,
        "The project has no wells to label.",
        "Add a LAS file first.",
    )
    assert session.well is not None
    LabelsDialog(parent, session, session.well)
