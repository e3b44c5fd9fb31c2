"""Rock physics constants fitted to the wells. Predicted logs are left out: they would only give
back the trend that made them.
"""

from collections.abc import Sequence

import numpy as np

from lithocube.base.errors import require
from lithocube.rockphysics.lines import Line, finite_pairs, fit_line
from lithocube.schemes.density import FEWEST_SAMPLES
from lithocube.workflows.fits.training import pooled, training_wells
from lithocube.workflows.loading.inputs import Inputs

_LEAST_WET_SLOPE = 0.1  # Of Is on Ip. Its inverse is the largest k that a project allows.


def fit_shear_trend(inputs: Inputs) -> Line:
    """Vs on Vp in m/s, after bad hole is masked and before any Backus average."""
    wells = [well.fine for well in training_wells(inputs)]
    vp = np.concatenate([well.values("vp") for well in wells])
    vs = np.concatenate([well.values("vs") for well in wells])
    measured = ~np.concatenate([well.predicted_in(("vp", "vs")) for well in wells])
    vp, vs = finite_pairs(vp[measured], vs[measured])
    require(
        vp.size >= FEWEST_SAMPLES,
        "No well has measured shear to fit a trend to (blind wells are left out).",
        "Use Greenberg-Castagna or the mudrock line.",
    )
    return fit_line(vp, vs)


def fit_poisson_k(inputs: Inputs, wet: Sequence[int] = ()) -> float:
    """k of Ip − k Is: the inverse slope of Is on Ip, over the classes `wet` or over all."""
    wells = training_wells(inputs)
    samples, labels = pooled(wells, ("ip", "is"))
    kept = ~np.concatenate([well.logs.predicted_in(("is",)) for well in wells])
    if wet:
        kept &= np.isin(labels, wet)
    values = samples.taken(kept).values
    slope = fit_line(values["ip"], values["is"]).slope
    require(
        slope > _LEAST_WET_SLOPE,
        "Is does not rise with Ip in these samples, so they give no wet trend.",
    )
    return 1 / slope
