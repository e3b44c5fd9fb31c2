"""Schemes fitted to the wells and volumes."""

from collections.abc import Sequence

import numpy as np

from lithocube.base.errors import LithocubeError, require
from lithocube.base.progress import SILENT, Monitor
from lithocube.base.sampling import robust_range
from lithocube.base.values import replace
from lithocube.engine.sampler import Sampler
from lithocube.project.edits import change_scheme
from lithocube.project.model import Project
from lithocube.project.view import ScoreSource
from lithocube.schemes.bayes.scheme import BayesScheme
from lithocube.schemes.density import FEWEST_SAMPLES, fit_density, labelled_points
from lithocube.schemes.grid.scheme import GridAxis, GridScheme
from lithocube.schemes.mining.scheme import MiningScheme
from lithocube.schemes.polygons.scheme import PolygonScheme, Rule
from lithocube.schemes.polygons.shapes import Plane
from lithocube.schemes.polygons.suggest import suggest_rules
from lithocube.schemes.scheme import Scheme
from lithocube.workflows.fits.training import (
    _labelled_names,
    drawn_values,
    pooled,
    training_wells,
    typical_values,
)
from lithocube.workflows.loading.conditioning import fraction
from lithocube.workflows.loading.inputs import Inputs

SUGGESTED = "Suggested"


def grid_from_data(
    scheme: GridScheme, inputs: Inputs, clip: float, monitor: Monitor = SILENT, keep: bool = False
) -> GridScheme:
    """Limits `clip` percent in from each end of the data; `keep` leaves those already set."""
    names = scheme.attributes()
    values = typical_values(inputs, names)
    require(
        all(np.isfinite(v).any() for v in values.values()),
        "No data gives both of the grid's attributes.",
    )
    if not clip and set(names) <= set(inputs.seismic.attributes()):
        values = Sampler(inputs.seismic, names).extremes(monitor)

    def limited(axis: GridAxis) -> GridAxis:
        data = values[axis.attribute]
        low, high = robust_range(
            data if clip else np.array([np.nanmin(data), np.nanmax(data)]), clip
        )
        if keep:
            low, high = (
                low if axis.min is None else axis.min,
                high if axis.max is None else axis.max,
            )
        return replace(axis, min=low, max=high)

    return replace(scheme, x=limited(scheme.x), y=limited(scheme.y))


def lacks_limits(scheme: Scheme) -> bool:
    return isinstance(scheme, GridScheme) and None in (
        scheme.x.min,
        scheme.x.max,
        scheme.y.min,
        scheme.y.max,
    )


def with_grid_limits(project: Project, inputs: Inputs, monitor: Monitor = SILENT) -> Project:
    """If the active scheme is a grid that leaves limits out, write the data's full range in."""
    scheme = project.scheme()
    if isinstance(scheme, GridScheme) and lacks_limits(scheme):
        return change_scheme(project, grid_from_data(scheme, inputs, 0, monitor, keep=True))
    return project


def suggest_polygons(
    inputs: Inputs,
    project: Project,
    plane: Plane,
    zones: Sequence[str] = (),
    source: ScoreSource = "logs",
) -> tuple[PolygonScheme, list[str]]:
    """Polygons fitted to the labels, for each zone if any are named, and warnings."""
    samples, labels = pooled(training_wells(inputs), plane[:2], source)
    x, y = drawn_values(plane, samples)
    names, warnings = project.class_names(), []
    everywhere = suggest_rules(plane, labelled_points(x, y, labels, names))
    warnings += [
        f"{names[code]} is nowhere the most likely class on these axes, and has no polygon."
        for code in np.unique(labels[labels > 0]).tolist()
        if code not in {rule.code for rule in everywhere}
    ]
    rules: list[Rule] = []
    for zone in zones:
        project.zone(zone)
        inside = np.where(samples.zones[zone] & np.isfinite(x + y), labels, 0)
        for code, count in zip(*np.unique(inside[inside > 0], return_counts=True), strict=True):
            if count < FEWEST_SAMPLES:
                warnings.append(
                    f"Zone '{zone}' has only {count} samples of {names[code]}: left out there."
                )
                inside[inside == code] = 0
        try:
            rules += [
                replace(r, zone=zone)
                for r in suggest_rules(plane, labelled_points(x, y, inside, names))
            ]
        except LithocubeError as error:
            warnings.append(f"Zone '{zone}' has no polygons of its own. {error.cause}")
    return PolygonScheme(SUGGESTED, (*rules, *everywhere), _labelled_names(inputs)), warnings


def fit_bayes(
    inputs: Inputs, project: Project, scheme: BayesScheme, source: ScoreSource = "logs"
) -> BayesScheme:
    """Refit the densities; priors already set are kept."""
    samples, labels = pooled(training_wells(inputs), (scheme.x, scheme.y), source)
    groups = labelled_points(
        samples.values[scheme.x], samples.values[scheme.y], labels, project.class_names()
    )
    priors = {density.code: density.prior for density in scheme.densities}
    densities = (
        replace(fit_density(c, points), prior=priors.get(c, 1.0)) for c, points in groups.items()
    )
    fitted = replace(scheme, densities=tuple(densities), fitted_to=_labelled_names(inputs))
    raster = fitted.likelihoods()[0]
    for code, points in groups.items():
        require(
            np.all(np.ptp(np.percentile(raster.to_cells(points), [5, 95], axis=0), axis=0) >= 2),
            f"The samples spread so widely that class '{project.class_names()[code]}' would fall "
            "within two cells of the density table.",
            "Mask the outliers in conditioning, or choose attributes with a narrower range.",
        )
    return fitted


def calibrate_mining(
    inputs: Inputs, scheme: MiningScheme, meaning: dict[str, list[int]]
) -> MiningScheme:
    """`meaning` lists the classes that are shale, gas, oil and water. Fits at seismic scale."""
    wells = training_wells(inputs)
    samples, labels = pooled(wells, scheme.attributes(), "upscaled")
    porosity = np.concatenate([fraction(well.logs.values("porosity")) for well in wells])
    return scheme.calibrated(
        samples.values, {k: np.isin(labels, v) for k, v in meaning.items()}, porosity
    )
