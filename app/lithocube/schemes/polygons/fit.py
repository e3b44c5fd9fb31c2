"""Polygons suggested by the labelled wells."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Codes
from lithocube.base.errors import LithocubeError
from lithocube.base.values import replace
from lithocube.schemes.density import FEWEST_SAMPLES, labelled_points
from lithocube.schemes.fit_data import FitData, SampleSource
from lithocube.schemes.polygons.outlines import suggest_rules
from lithocube.schemes.polygons.scheme import PolygonScheme
from lithocube.schemes.polygons.shapes import Plane, Rule

SUGGESTED = "Suggested"


class Suggestion(NamedTuple):
    scheme: PolygonScheme
    warnings: list[str]


def suggest_polygons(
    data: FitData, plane: Plane, zones: Sequence[str] = (), source: SampleSource = "logs"
) -> Suggestion:
    """Polygons for each of `zones`, and after them polygons for everywhere else."""
    training = data.labelled(plane.attributes, source, zones)
    x, y = plane.drawn_values(training.samples.values)

    def rules_for(labels: Codes) -> list[Rule]:
        return suggest_rules(plane, labelled_points(x, y, labels, data.class_names))

    everywhere = rules_for(training.labels)
    warnings = _classes_without_polygon(training.labels, everywhere, data.class_names)

    zoned: list[Rule] = []
    for zone in zones:
        usable = training.samples.zones[zone].inside & np.isfinite(x + y)
        labels = np.where(usable, training.labels, 0)
        for code, count in _rare_classes(labels).items():
            name = data.class_names[code]
            warnings.append(f"Zone '{zone}' has only {count} samples of {name}: left out there.")
            labels[labels == code] = 0
        try:
            zoned += [replace(rule, zone=zone) for rule in rules_for(labels)]
        except LithocubeError as error:
            warnings.append(f"Zone '{zone}' has no polygons of its own. {error.cause}")

    scheme = PolygonScheme(SUGGESTED, rules=(*zoned, *everywhere), fitted_to=training.wells)
    return Suggestion(scheme, warnings)


def _classes_without_polygon(
    labels: Codes, rules: Sequence[Rule], class_names: Mapping[int, str]
) -> list[str]:
    with_polygon = {rule.code for rule in rules}
    return [
        f"{class_names[code]} is nowhere the most likely class on these axes, and has no polygon."
        for code in np.unique(labels[labels > 0]).tolist()
        if code not in with_polygon
    ]


def _rare_classes(labels: Codes) -> dict[int, int]:
    """The count of each class that has too few samples to fit."""
    codes, counts = np.unique(labels[labels > 0], return_counts=True)
    pairs = zip(codes.tolist(), counts.tolist(), strict=True)
    return {code: count for code, count in pairs if count < FEWEST_SAMPLES}
