"""A well's known lithology, as class codes."""

import numpy as np

from lithocube.base.bundled import resource_table
from lithocube.base.errors import require
from lithocube.project.conditioning import Labels
from lithocube.project.edits import class_named
from lithocube.project.model import Project
from lithocube.survey.well import Curve, Well
from lithocube.workflows.loading.conditioning import needed, passes

MOST_LABEL_VALUES = 127


def curve_values(curve: Curve) -> dict[str, int]:
    """Each distinct value of a label curve, as a project spells it, with its count."""
    values, counts = np.unique(curve.values[np.isfinite(curve.values)], return_counts=True)
    return {
        curve.categories[int(value)] if curve.categories else f"{value:.10g}": count
        for value, count in zip(values.tolist(), counts.tolist(), strict=True)
    }


def _matches(curve: Curve, key: str) -> np.ndarray:
    if curve.categories:
        wanted = key.strip().casefold()
        same = [n for n, text in enumerate(curve.categories) if text.strip().casefold() == wanted]
        return np.isin(curve.values, same)
    try:
        return np.isclose(curve.values, float(key), rtol=1e-9, atol=0)
    except ValueError:
        return np.zeros(curve.values.shape, bool)


def label_well(well: Well, labels: Labels) -> np.ndarray:
    """int8 codes; 0 where a sample has no label."""
    codes = np.zeros(well.md.shape, np.int8)
    if labels.curve is not None:
        curve = well.curve(labels.curve)
        require(
            curve,
            f"Well '{well.name}' has no curve '{labels.curve}' to take labels from.",
            f"Its curves are: {', '.join(well.curves)}.",
        )
        assert curve is not None
        for key, code in labels.classes.items():
            codes[_matches(curve, key)] = code
    undecided = np.ones(well.md.shape, bool)
    for rule in labels.rules:
        holds, may_hold = undecided.copy(), undecided.copy()
        for cut in rule.cuts:
            values = needed(well, cut.curve, "A label cut-off")
            holds &= passes(values, cut)
            may_hold &= passes(values, cut) | np.isnan(values)
        codes[holds] = rule.code
        # Where a gap hides whether this rule holds, a later rule must not claim the sample.
        undecided &= ~may_hold
    for interval in labels.intervals:
        codes[(well.md >= interval.top) & (well.md <= interval.base)] = interval.code
    return codes


def value_title(name: str, curve: Curve, value: str) -> str:
    """The name of a new class for one value of a label curve."""
    if "FORCE" in name.upper():
        return resource_table("presets")["force_lithologies"].get(value, value)
    return value if curve.categories or len(name) > 10 else f"{name} {value}"


def labels_from_curve(project: Project, name: str, curve: Curve) -> tuple[Project, dict[str, int]]:
    """A class for each value of a label curve. Values that other wells map keep their class."""
    known = {
        value: code
        for well in project.wells
        if (well.labels.curve or "").casefold() == name.casefold()
        for value, code in well.labels.classes.items()
    }
    classes = {}
    for value in curve_values(curve):
        if value not in known:
            project, known[value] = class_named(project, value_title(name, curve, value))
        classes[value] = known[value]
    return project, classes
