"""Rules fitted to the labelled wells, in the way that a `PolygonFit` says."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple, Self

import numpy as np

from lithocube.base.arrays import Codes
from lithocube.base.errors import LithocubeError, require
from lithocube.base.values import replace
from lithocube.schemes.density import labelled_points, rare_classes, without_rare_classes
from lithocube.schemes.fit_data import FitData, NoEstimateError, SampleSource
from lithocube.schemes.fit_record import OVERSTATES, FitRecord
from lithocube.schemes.polygons.cube_rules import cube_rules
from lithocube.schemes.polygons.outlines import suggest_rules
from lithocube.schemes.polygons.shapes import Plane, Rule


class PolygonFit(FitRecord, frozen=True):
    x: str = "lambda_rho"
    y: str = "mu_rho"
    log_x: bool = False
    log_y: bool = False
    by_zone: tuple[str, ...] = ()  # Each of these was fitted apart, before everywhere else.

    @property
    def plane(self) -> Plane:
        return Plane(self.x, self.y, self.log_x, self.log_y)

    def with_zone_renamed(self, old: str, new: str) -> Self:
        by_zone = tuple(new if zone == old else zone for zone in self.by_zone)
        return replace(FitRecord.with_zone_renamed(self, old, new), by_zone=by_zone)


class FittedRules(NamedTuple):
    rules: tuple[Rule, ...]
    wells: tuple[str, ...]
    fit: PolygonFit  # What was done, which may be less than was asked.
    warnings: list[str]


def fit_rules(data: FitData, fit: PolygonFit, *, skip_rare: bool = False) -> FittedRules:
    """A fit to the cube that no well supports is made to the logs.

    A class with too few samples is an error, unless `skip_rare` or a zone filter left it so few.
    """
    data = data.within(fit.zone)
    if fit.source != "cube":
        return _fitted_to_wells(data, fit, fit.source, skip_rare)
    try:
        return _fitted_to_cube(data, fit)
    except NoEstimateError as error:
        fitted = _fitted_to_wells(data, replace(fit, source="logs"), "logs", skip_rare)
        if data.has_volumes:
            fitted.warnings.append(f"Fitted to the logs, not the cube. {error} {OVERSTATES}")
        return fitted


def _fitted_to_cube(data: FitData, fit: PolygonFit) -> FittedRules:
    classes = data.as_in_cube(fit.plane.attributes)
    everywhere = cube_rules(fit.plane, classes)
    require(everywhere, "The classes cannot be told apart on these axes.", "Choose other axes.")
    warnings = [*classes.warnings, *_without_polygon(classes.shares, everywhere, data.class_names)]

    zoned: list[Rule] = []
    for zone in fit.by_zone:
        try:
            rules = cube_rules(fit.plane, data.as_in_cube(fit.plane.attributes, zone))
        except NoEstimateError as error:
            warnings.append(f"Zone '{zone}' has no polygons of its own. {error.cause}")
            continue
        zoned += [replace(rule, zone=zone) for rule in rules]
    return FittedRules((*zoned, *everywhere), classes.wells, fit, warnings)


def _fitted_to_wells(
    data: FitData, fit: PolygonFit, source: SampleSource, skip_rare: bool
) -> FittedRules:
    plane = fit.plane
    training = data.labelled(plane.attributes, source, fit.by_zone)
    x, y = plane.drawn_values(training.samples.values)

    def rules_for(labels: Codes) -> list[Rule]:
        return suggest_rules(plane, labelled_points(x, y, labels, data.class_names))

    all_labels = training.labels
    warnings = []
    if skip_rare or fit.zone is not None:
        all_labels = without_rare_classes(x, y, training.labels)
        warnings = [
            f"{data.class_names[code]} has too few samples to fit, and is left out."
            for code in np.setdiff1d(training.labels, [0, *np.unique(all_labels)]).tolist()
        ]
    everywhere = rules_for(all_labels)
    labelled_codes = np.unique(all_labels[all_labels > 0]).tolist()
    warnings += _without_polygon(labelled_codes, everywhere, data.class_names)

    zoned: list[Rule] = []
    for zone in fit.by_zone:
        usable = training.samples.zones[zone].inside & np.isfinite(x + y)
        labels = np.where(usable, all_labels, 0)
        for code, count in rare_classes(labels).items():
            name = data.class_names[code]
            warnings.append(f"Zone '{zone}' has only {count} samples of {name}: left out there.")
            labels[labels == code] = 0
        try:
            zoned += [replace(rule, zone=zone) for rule in rules_for(labels)]
        except LithocubeError as error:
            warnings.append(f"Zone '{zone}' has no polygons of its own. {error.cause}")
    return FittedRules((*zoned, *everywhere), training.wells, fit, warnings)


def _without_polygon(
    codes: Iterable[int], rules: Sequence[Rule], class_names: Mapping[int, str]
) -> list[str]:
    with_polygon = {rule.code for rule in rules}
    return [
        f"{class_names[code]} is nowhere the most likely class on these axes, and has no polygon."
        for code in codes
        if code not in with_polygon
    ]
