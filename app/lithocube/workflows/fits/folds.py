"""One fold of a cross-validation: everything that was fitted, fitted again without one well."""

import dataclasses
from collections.abc import Iterable
from typing import NamedTuple

from lithocube.base.errors import LithocubeError
from lithocube.base.progress import SILENT, Monitor
from lithocube.base.values import replace
from lithocube.project.model import Project, Settings
from lithocube.rockphysics.empirical import MUDROCK_LINE
from lithocube.schemes.scheme import Scheme
from lithocube.workflows.fits.provenance import Provenance, gain_words
from lithocube.workflows.fits.scaling import fit_scaling
from lithocube.workflows.fits.training import TrainingData, training_wells
from lithocube.workflows.fits.trends import fit_shear_trend, with_c_fitted, with_k_fitted
from lithocube.workflows.fits.zone_filter import known_zone
from lithocube.workflows.loading.conditioning import condition
from lithocube.workflows.loading.inputs import Inputs
from lithocube.workflows.loading.posting import extract_seismic
from lithocube.workflows.loading.upscaling import upscale
from lithocube.workflows.loading.wells import PreparedWell


class Fold(NamedTuple):
    scheme: Scheme
    well: PreparedWell  # The one that was left out, under this fold's trend, constants and gains.
    project: Project  # With this fold's constants and gains.
    warnings: list[str]


def fit_without(
    name: str,
    inputs: Inputs,
    project: Project,
    provenance: Provenance,
    monitor: Monitor = SILENT,
) -> Fold:
    """In the order in which each fit needs the last. The labels stay as the project has them.

    Raises if the other wells cannot give the scheme or a gain.
    """
    warnings: list[str] = []
    inputs = _with_wells(inputs, (_left_out(w) if w.name == name else w for w in inputs.wells))
    if provenance.trends:
        inputs = _with_trend_refitted(inputs, provenance, name, warnings)
    if provenance.scheme.was_fitted and (provenance.c or provenance.k):
        inputs = _with_constants_refitted(inputs, provenance, name, warnings)
    monitor.check()
    if provenance.gains:
        inputs = _with_gains_refitted(inputs, provenance, warnings)

    well = inputs.well(name)
    assert well is not None
    scheme = provenance.scheme
    if scheme.was_fitted:
        others = _with_wells(inputs, training_wells(inputs))
        scheme = refitted(scheme, others, project, monitor)
    return Fold(scheme, well, inputs.project, warnings)


def refitted(scheme: Scheme, inputs: Inputs, project: Project, monitor: Monitor) -> Scheme:
    project = replace(project, settings=inputs.project.settings, volumes=inputs.project.volumes)
    return scheme.refitted(TrainingData(inputs, project, monitor))


def _left_out(well: PreparedWell) -> PreparedWell:
    return dataclasses.replace(well, entry=replace(well.entry, blind=True))


def _with_wells(inputs: Inputs, wells: Iterable[PreparedWell]) -> Inputs:
    return dataclasses.replace(inputs, wells=tuple(wells))


def _zone_of_refit(inputs: Inputs, zone: str | None, fit: str, warnings: list[str]) -> str | None:
    """The zone in which a fit was made, unless that has been deleted."""
    if zone is None or known_zone(inputs.project, zone):
        return zone
    warnings.append(f"The project has no zone '{zone}', so {fit} is refitted at all depths.")
    return None


def _with_trend_refitted(
    inputs: Inputs, provenance: Provenance, name: str, warnings: list[str]
) -> Inputs:
    wells = []
    for well in inputs.wells:
        shear = well.entry.conditioning.shear
        if shear is None or well.name not in provenance.trends:
            wells.append(well)
            continue
        zone = _zone_of_refit(inputs, shear.fitted_in, "the shear trend", warnings)
        try:
            line = fit_shear_trend(inputs, zone)
            slope, intercept = line.slope, line.intercept
        except LithocubeError:
            slope, intercept = MUDROCK_LINE
            warnings.append(
                f"Without {name} no shear trend can be fitted for {well.name}: the mudrock line "
                "stands in."
            )
        wells.append(_with_trend(well, slope, intercept))
    return _with_wells(inputs, wells)


def _with_trend(well: PreparedWell, slope: float, intercept: float) -> PreparedWell:
    steps = well.entry.conditioning
    assert steps.shear is not None
    steps = replace(steps, shear=replace(steps.shear, slope=slope, intercept=intercept))
    fine, _ = condition(well.raw, steps, well.placement)
    fine = dataclasses.replace(fine, place=well.fine.position)  # Shear moves no sample.
    entry = replace(well.entry, conditioning=steps)
    return dataclasses.replace(
        well, entry=entry, fine=fine, logs=upscale(fine, steps.backus_length)
    )


def _with_constants_refitted(
    inputs: Inputs, provenance: Provenance, name: str, warnings: list[str]
) -> Inputs:
    settings = inputs.project.settings
    constants = (
        ("c", "lambda_rho_c", provenance.c, with_c_fitted),
        ("k", "poisson_impedance_k", provenance.k, with_k_fitted),
    )
    for symbol, setting, record, with_fitted in constants:
        if record is None:
            continue
        zone = _zone_of_refit(inputs, record.zone, symbol, warnings)
        try:
            settings = with_fitted(settings, inputs, record.classes, zone)
        except LithocubeError:
            settings = replace(settings, **{setting: getattr(Settings(), setting)})
            warnings.append(f"Without {name} {symbol} cannot be fitted: the default stands in.")
    return _under(replace(inputs.project, settings=settings), inputs)


def _with_gains_refitted(inputs: Inputs, provenance: Provenance, warnings: list[str]) -> Inputs:
    project = inputs.project
    volumes = []
    for volume in project.volumes:
        if record := provenance.gains.get(volume.name):
            zone = _zone_of_refit(inputs, record.zone, gain_words(volume.name), warnings)
            volumes.append(fit_scaling(inputs, volume.name, zone).applied_to(volume))
        else:
            volumes.append(volume)
    return _under(replace(project, volumes=tuple(volumes)), inputs)


def _under(project: Project, inputs: Inputs) -> Inputs:
    """The same wells and volumes, under a project with other constants or gains."""
    seismic = dataclasses.replace(inputs.seismic, project=project)
    catalogue = project.well_catalogue()
    wells = [
        dataclasses.replace(
            well,
            fine=dataclasses.replace(well.fine, catalogue=catalogue),
            logs=dataclasses.replace(well.logs, catalogue=catalogue),
            seismic=well.seismic and extract_seismic(well.fine, seismic),
        )
        for well in inputs.wells
    ]
    return dataclasses.replace(inputs, seismic=seismic, wells=tuple(wells))
