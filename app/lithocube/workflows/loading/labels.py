"""A well's known lithology, as class codes."""

from collections.abc import Sequence

import numpy as np

from lithocube.base.arrays import Codes, Mask
from lithocube.base.errors import LithocubeError
from lithocube.base.presets import presets
from lithocube.project.conditioning import LabelRule, Labels
from lithocube.project.edits import class_named
from lithocube.project.model import Project
from lithocube.survey.well import Curve, Well
from lithocube.workflows.loading.log_edits import needed, passes

MOST_LABEL_VALUES = 127
_LONGEST_NAME_IN_TITLE = 10
_SPELLING_TOLERANCE = 1e-9  # A project spells a curve's value to ten figures.


def label_well(well: Well, labels: Labels) -> Codes:
    """Each sample's class; 0 where it has no label.

    Picked intervals outrank cut-off rules, which outrank the curve.
    """
    codes = np.zeros(well.md.shape, np.int8)
    if labels.curve is not None:
        curve = _label_curve(well, labels.curve)
        for value, code in labels.classes.items():
            codes[_matches(curve, value)] = code
    _apply_rules(well, labels.rules, codes)
    for interval in labels.intervals:
        inside = (well.md >= interval.top) & (well.md <= interval.base)
        codes[inside] = interval.code
    return codes


def _label_curve(well: Well, name: str) -> Curve:
    curve = well.curve(name)
    if curve is None:
        raise LithocubeError(
            f"Well '{well.name}' has no curve '{name}' to take labels from.",
            f"Its curves are: {', '.join(well.curves)}.",
        )
    return curve


def _matches(curve: Curve, value: str) -> Mask:
    """Where a curve holds a value, given as a project spells it."""
    if curve.categories:
        wanted = value.strip().casefold()
        positions = [
            position
            for position, text in enumerate(curve.categories)
            if text.strip().casefold() == wanted
        ]
        return np.isin(curve.values, positions)
    try:
        number = float(value)
    except ValueError:
        return np.zeros(curve.values.shape, bool)
    return np.isclose(curve.values, number, rtol=_SPELLING_TOLERANCE, atol=0)


def _apply_rules(well: Well, rules: Sequence[LabelRule], codes: Codes) -> None:
    """Write into `codes` the class of the first rule whose cut-offs all hold."""
    undecided = np.ones(well.md.shape, bool)
    for rule in rules:
        holds = undecided.copy()
        may_hold = undecided.copy()
        for cut in rule.cuts:
            values = needed(well, cut.curve, "A label cut-off")
            passing = passes(values, cut)
            holds &= passing
            may_hold &= passing | np.isnan(values)
        codes[holds] = rule.code
        # Where a gap hides whether this rule holds, a later rule must not claim the sample.
        undecided &= ~may_hold


def curve_values(curve: Curve) -> dict[str, int]:
    """Each distinct value of a label curve, as a project spells it, with its count."""
    known = curve.values[np.isfinite(curve.values)]
    values, counts = np.unique(known, return_counts=True)
    spellings = [_spelling(curve, value) for value in values.tolist()]
    return dict(zip(spellings, counts.tolist(), strict=True))


def _spelling(curve: Curve, value: float) -> str:
    return curve.categories[int(value)] if curve.categories else f"{value:.10g}"


def value_title(name: str, curve: Curve, value: str) -> str:
    """The name of a new class for one value of a label curve."""
    force_names = presets().force_lithologies
    # Those codes are so unlike any others that they are known under any mnemonic.
    if value in force_names and curve_values(curve).keys() <= force_names.keys():
        return force_names[value]
    if "FORCE" in name.upper():
        return force_names.get(value, value)
    if curve.categories or len(name) > _LONGEST_NAME_IN_TITLE:
        return value
    return f"{name} {value}"


def labels_from_curve(project: Project, name: str, curve: Curve) -> tuple[Project, dict[str, int]]:
    """The project with a class for each value of a label curve, and each value's code.

    Values that other wells map keep their class.
    """
    known: dict[str, int] = {}
    for well in project.wells:
        if (well.labels.curve or "").casefold() == name.casefold():
            known.update(well.labels.classes)

    codes = {}
    for value in curve_values(curve):
        if value in known:
            codes[value] = known[value]
        else:
            project, codes[value] = class_named(project, value_title(name, curve, value))
    return project, codes
