"""Rock physics constants fitted to the wells. Predicted logs are left out: they would only give
back the trend that made them.
"""

from collections.abc import Sequence

import numpy as np

from lithocube.base.arrays import Floats, Mask
from lithocube.base.errors import require
from lithocube.base.values import replace
from lithocube.project.conditioning import ShearPrediction
from lithocube.project.model import Settings
from lithocube.rockphysics.lines import Line, fit_line
from lithocube.schemes.density import FEWEST_SAMPLES
from lithocube.survey.fit_origin import FitOrigin
from lithocube.survey.well import Well
from lithocube.workflows.fits.fluid_term import fit_lambda_rho_c
from lithocube.workflows.fits.training import training_wells
from lithocube.workflows.fits.zone_filter import in_zone, of_classes, within
from lithocube.workflows.loading.inputs import Inputs
from lithocube.workflows.loading.wells import PreparedWell

_LEAST_WET_SLOPE = 0.1  # Of Is on Ip. Its inverse is the largest k that a project allows.


def fit_shear_trend(inputs: Inputs, zone: str | None = None) -> Line:
    """Vs on Vp in m/s, after bad hole is masked and before any Backus average."""
    chosen = [(well.fine, _gives_trend(well, zone)) for well in training_wells(inputs)]
    vp = _joined(chosen, "vp")
    require(
        vp.size >= FEWEST_SAMPLES,
        f"No well has measured shear{within(zone)} to fit a trend to (blind wells are left out).",
        "Use Greenberg-Castagna or the mudrock line.",
    )
    return fit_line(vp, _joined(chosen, "vs"))


def fit_poisson_k(inputs: Inputs, wet: Sequence[int] = (), zone: str | None = None) -> float:
    """k of Ip − k Is: the inverse slope of Is on Ip, over the classes `wet` or over all."""
    chosen = [(well.logs, _gives_k(well, wet, zone)) for well in training_wells(inputs)]
    ip = _joined(chosen, "ip")
    require(
        ip.size >= FEWEST_SAMPLES,
        f"Too few of these samples{within(zone)} have Ip and a measured Is to give k "
        "(blind wells are left out).",
        "Choose other samples, or type k.",
    )
    slope = fit_line(ip, _joined(chosen, "is")).slope
    require(
        slope > _LEAST_WET_SLOPE,
        "Is does not rise with Ip in these samples, so they give no wet trend.",
    )
    return 1 / slope


def with_trend_fitted(step: ShearPrediction, inputs: Inputs, zone: str | None) -> ShearPrediction:
    line = fit_shear_trend(inputs, zone)
    wells = [well.name for well in training_wells(inputs) if _gives_trend(well, zone).any()]
    return replace(
        step,
        method="trend",
        slope=line.slope,
        intercept=line.intercept,
        fitted_to=tuple(wells),
        fitted_in=zone,
    )


def with_k_fitted(
    settings: Settings, inputs: Inputs, wet: Sequence[int], zone: str | None
) -> Settings:
    k = fit_poisson_k(inputs, wet, zone)
    wells = [well.name for well in training_wells(inputs) if _gives_k(well, wet, zone).any()]
    record = FitOrigin(tuple(wells), (k,), zone, tuple(wet))
    return replace(settings, poisson_impedance_k=k, k_fit=record)


def with_c_fitted(
    settings: Settings, inputs: Inputs, wet: Sequence[int], zone: str | None
) -> Settings:
    c, wells = fit_lambda_rho_c(inputs, wet, zone)
    record = FitOrigin(wells, (c,), zone, tuple(wet))
    return replace(settings, lambda_rho_c=c, c_fit=record)


def _gives_trend(well: PreparedWell, zone: str | None) -> Mask:
    return in_zone(well, zone) & _measured(well.fine, ("vp", "vs"))


def _gives_k(well: PreparedWell, wet: Sequence[int], zone: str | None) -> Mask:
    has_both = np.isfinite(well.logs.values("ip") + well.logs.values("is"))
    return of_classes(well, wet, zone) & has_both & ~well.logs.predicted_in(("is",))


def _measured(well: Well, names: tuple[str, ...]) -> Mask:
    measured = ~well.predicted_in(names)
    for name in names:
        measured &= np.isfinite(well.values(name))
    return measured


def _joined(chosen: Sequence[tuple[Well, Mask]], name: str) -> Floats:
    return np.concatenate([well.values(name)[mask] for well, mask in chosen])
