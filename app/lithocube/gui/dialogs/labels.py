"""Saying what lithology is known in the wells."""

from collections import Counter
from collections.abc import Iterable

import numpy as np
from PyQt6.QtWidgets import QCheckBox, QTabWidget, QWidget

from lithocube.base.errors import require
from lithocube.base.values import replace
from lithocube.gui.state.session import Session
from lithocube.gui.widgets.controls import Chooser, LayoutItem, Scrolled, column, holder, row, same
from lithocube.gui.widgets.cuts import CutRows, cut_fields
from lithocube.gui.widgets.forms import Dialog, Field, Form
from lithocube.gui.widgets.labels import plain_label
from lithocube.gui.widgets.tables import RowsEditor
from lithocube.project import edits
from lithocube.project.conditioning import Cut, LabelInterval, LabelRule, Labels
from lithocube.project.model import Project, WellEntry
from lithocube.rockphysics.unit_system import LENGTH
from lithocube.workflows.loading.labels import (
    MOST_LABEL_VALUES,
    curve_values,
    label_well,
    value_title,
)
from lithocube.workflows.loading.wells import PreparedWell

# What can be chosen in place of a class's code.
_NEW = "new"  # A class that is made when the dialog is accepted.
_AND = "and"  # This cut-off belongs to the rule of the row above.

_SAMPLES_LOOKED_AT = 5000  # Enough to tell a curve of facies from a measured one.
_LONGEST_VALUE_SHOWN = 30  # Characters.

_CutRow = tuple[int | str, str, float | None, float | None]  # Class, curve, minimum and maximum.


def edit_labels(parent: QWidget, session: Session) -> None:
    """Open the dialog for the well in the log view."""
    wells = session.current_inputs().wells
    require(wells, "The project has no wells to label.", "Add a LAS file first.")
    assert session.well is not None
    LabelsDialog(parent, session, session.well)


class LabelsDialog(Dialog):
    """A tab for each source of labels: a curve, cut-offs, and picked intervals."""

    def __init__(self, parent: QWidget, session: Session, well: PreparedWell) -> None:
        super().__init__(parent, f"Labels of {well.name}")
        self._session = session
        self._well = well
        self._class_options = [(item.code, item.name) for item in session.project.classes]
        labels = well.entry.labels

        self.curve = Chooser[str | None](options=[(None, "none"), *same(*_discrete_curves(well))])
        self.curve.set_value(labels.curve)
        self.curve.chosen.connect(self._show_mapping)
        self.mapping: Form[dict[str, object]]  # The class for each value of the curve.
        self._mapping_area = Scrolled()
        self._show_mapping(labels.curve)

        self.rules = self._rules_editor(labels)
        self.intervals = self._intervals_editor(labels)

        self.everywhere = QCheckBox(
            "Use this curve and these cut-offs in every well that has the curves"
        )
        all_alike = all(
            _shared_part(other.entry.labels) == _shared_part(labels)
            for other in session.inputs.wells
        )
        self.everywhere.setChecked(all_alike)
        self.present(self._save, (self._tabs(), 1), self.everywhere, size=(560, 440))

    def _rules_editor(self, labels: Labels) -> RowsEditor[*_CutRow]:
        options = [*self._class_options, (_NEW, "a new class"), (_AND, "… and also")]
        fields = [Field("code", "Class", options), *cut_fields(self._session, first="vsh")]
        rows: list[_CutRow] = []
        for rule in labels.rules:
            for position, cut in enumerate(rule.cuts):
                owner = rule.code if position == 0 else _AND
                rows.append((owner, cut.curve, cut.minimum, cut.maximum))
        editor = CutRows(fields, rows, units=self.units)
        if not rows:
            editor.add()
        return editor

    def _intervals_editor(self, labels: Labels) -> RowsEditor[int, float, float]:
        fields = [
            Field("code", "Class", self._class_options),
            Field("top", "Top MD", unit=LENGTH),
            Field("base", "Base MD", unit=LENGTH),
        ]
        rows = [(interval.code, interval.top, interval.base) for interval in labels.intervals]
        return RowsEditor(fields, rows, units=self.units)

    def _tabs(self) -> QTabWidget:
        tabs = QTabWidget()

        def add_tab(title: str, heading: LayoutItem, content: QWidget) -> None:
            tabs.addTab(holder(column(heading, (content, 1), margin=8)), title)

        add_tab("From a curve", row("Curve", (self.curve, 1)), self._mapping_area)
        note = "The first class whose cut-offs all hold labels a sample. They outrank the curve."
        add_tab("From cut-offs", plain_label(note, wrap=True), self.rules)
        note = "Drag on the logs and right-click to pick one. They outrank the rest."
        add_tab("Picked intervals", plain_label(note, wrap=True), self.intervals)
        return tabs

    def _show_mapping(self, curve_name: str | None) -> None:
        """List the curve's values in all wells, each with the class that it stands for."""
        own_labels = self._well.entry.labels
        # This well's come last, so that they win.
        all_labels = [*(entry.labels for entry in self._session.project.wells), own_labels]
        known = _known_classes(all_labels, curve_name)
        # On the curve already in use, a value with no class was left so on purpose.
        default = None if curve_name == own_labels.curve else _NEW

        options = [(None, "no label"), *self._class_options, (_NEW, "a new class")]
        fields = []
        chosen: dict[str, object] = {}
        for value, count in _value_counts(self._session.inputs.wells, curve_name).items():
            label = f"{value[:_LONGEST_VALUE_SHOWN]}  ({count:,} samples)"
            fields.append(Field(value, label, options))
            chosen[value] = known.get(_spelling(value), default)
        self.mapping = Form(fields, chosen)
        self._mapping_area.setWidget(self.mapping)

    # Reading the dialog back. The steps that may add classes return the project that has them.

    def _save(self) -> None:
        self._session.apply("Change labels", self._with_labels)

    def _with_labels(self, project: Project) -> Project:
        project, classes = self._read_mapping(project)
        project, rules = self._read_rules(project)
        intervals = [LabelInterval(code, top, base) for code, top, base in self.intervals.rows()]
        labels = Labels(self.curve.value(), classes, rules, tuple(intervals))
        label_well(self._well.fine, labels)  # Refuses a curve that this well lacks.
        wells = [self._labelled(entry, labels) for entry in project.wells]
        return replace(project, wells=tuple(wells))

    def _read_mapping(self, project: Project) -> tuple[Project, dict[str, int]]:
        classes = {}
        for value, choice in self.mapping.fields().items():
            if isinstance(choice, int):
                classes[value] = choice
            elif choice == _NEW:
                project, code = edits.class_named(project, self._new_class_name(value))
                classes[value] = code
        return project, classes

    def _new_class_name(self, value: str) -> str:
        name = self.curve.current()
        assert name is not None, "With no curve there are no values."
        curves = [well.raw.curve(name) for well in self._session.inputs.wells]
        first_curve = next(curve for curve in curves if curve)
        return value_title(name, first_curve, value)

    def _read_rules(self, project: Project) -> tuple[Project, tuple[LabelRule, ...]]:
        rules: list[LabelRule] = []
        for choice, curve, minimum, maximum in self.rules.rows():
            if choice == _AND:
                require(rules, "The first cut-off needs a class.")
                rule = rules.pop()
            elif isinstance(choice, int):
                rule = LabelRule(choice)
            else:
                project, code = edits.add_class(project)
                rule = LabelRule(code)
            cut = Cut(curve, minimum, maximum)
            rules.append(replace(rule, cuts=(*rule.cuts, cut)))
        return project, tuple(rules)

    def _labelled(self, entry: WellEntry, labels: Labels) -> WellEntry:
        """One of the project's wells after this edit. Any other well keeps its own intervals."""
        well = self._session.inputs.well(entry.name)
        if well is None:  # Its file could not be read.
            return entry
        if entry.name == self._well.name:
            return replace(entry, labels=labels)
        if self.everywhere.isChecked() and _has_curves(well, labels):
            return replace(entry, labels=replace(labels, intervals=entry.labels.intervals))
        return entry


def _shared_part(labels: Labels) -> Labels:
    """What wells can have in common: intervals are depths in one well."""
    return replace(labels, intervals=())


def _has_curves(well: PreparedWell, labels: Labels) -> bool:
    if labels.curve and not well.raw.curve(labels.curve):
        return False
    return all(well.fine.has(cut.curve) for rule in labels.rules for cut in rule.cuts)


def _discrete_curves(well: PreparedWell) -> list[str]:
    """The curves that have few enough distinct values to be labels."""
    names = []
    for name, curve in well.raw.curves.items():
        stride = curve.values.size // _SAMPLES_LOOKED_AT + 1
        if np.unique(curve.values[::stride]).size <= MOST_LABEL_VALUES:
            names.append(name)
    return names


def _value_counts(wells: Iterable[PreparedWell], curve_name: str | None) -> Counter[str]:
    """How many samples of all the wells have each value of a curve."""
    counts: Counter[str] = Counter()
    for well in wells:
        curve = well.raw.curve(curve_name) if curve_name else None
        if curve:
            in_well = list(curve_values(curve).items())
            counts.update(dict(in_well[:MOST_LABEL_VALUES]))
    return counts


def _known_classes(all_labels: Iterable[Labels], curve_name: str | None) -> dict[str, int]:
    """The class that is already given to each value of a curve, by the value's `_spelling`."""
    known = {}
    for labels in all_labels:
        if _spelling(labels.curve or "") == _spelling(curve_name or ""):
            for value, code in labels.classes.items():
                known[_spelling(value)] = code
    return known


def _spelling(value: str) -> str:
    """Values match as they do in labelling: '1.0' is '1', and 'shale' is 'Shale'."""
    try:
        return f"{float(value):.10g}"
    except ValueError:
        return value.strip().casefold()
