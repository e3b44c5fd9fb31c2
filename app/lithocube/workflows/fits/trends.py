"""Rock physics constants fitted to the wells."""

from collections.abc import Sequence

import numpy as np

from lithocube.base.errors import require
from lithocube.rockphysics.lines import Line, fit_line
from lithocube.schemes.density import FEWEST_SAMPLES
from lithocube.workflows.fits.training import pooled, training_wells
from lithocube.workflows.loading.inputs import Inputs


def fit_shear_trend(inputs: Inputs) -> Line:
    """Vs on Vp, from measured samples only, after bad hole is masked."""
    wells = [well.fine for well in training_wells(inputs)]
    vp, vs = (np.concatenate([well.values(name) for well in wells]) for name in ("vp", "vs"))
    vs = np.where(np.concatenate([well.predicted_in(("vp", "vs")) for well in wells]), np.nan, vs)
    require(
        np.isfinite(vp + vs).sum() >= FEWEST_SAMPLES,
        "No well has measured shear to fit a trend to (blind wells are left out).",
        "Use Greenberg-Castagna or the mudrock line.",
    )
    return fit_line(vp, vs)


def fit_poisson_k(inputs: Inputs, wet: Sequence[int] = ()) -> float:
    """The inverse slope of Is on Ip over measured samples labelled as `wet`, or over all."""
    wells = training_wells(inputs)
    samples, labels = pooled(wells, ("ip", "is"))
    kept = ~np.concatenate([well.logs.predicted_in(("is",)) for well in wells])
    values = samples.taken(kept & np.isin(labels, wet) if wet else kept).values
    slope = fit_line(values["ip"], values["is"]).slope
    require(slope > 0.1, "Is does not rise with Ip in these samples, so they give no wet trend.")
    return 1 / slope
