"""Reading and replacing a well's logs. Files are never altered, and gaps stay gaps."""

import dataclasses

import numpy as np

from lithocube.base.arrays import Floats, Mask
from lithocube.base.errors import require
from lithocube.project.conditioning import (
    Cut,
)
from lithocube.rockphysics.attributes import describe
from lithocube.rockphysics.catalogue import Catalogue
from lithocube.survey.well import Well

ELASTIC = ("vp", "vs", "rho")
# A curve is in percent if its median or its 97th percentile passes these. An unclipped
# saturation passes 1.5 in tight rock, so high values alone must go further to mean percent.
_HIGHEST_MEDIAN_FRACTION = 1.5
_HIGHEST_PEAK_FRACTION = 8


def needed(well: Well, name: str, purpose: str) -> Floats:
    """A log, or an error saying that `purpose` needs it."""
    require(
        well.has(name),
        f"{purpose} needs {describe(name).label}, which well '{well.name}' lacks.",
        "Choose the curve in the well's settings, or leave this step out for the well.",
    )
    return well.values(name)


def fraction(values: Floats) -> Floats:
    """A volume fraction from 0 to 1, whether the curve is a fraction or in percent."""
    known = values[np.isfinite(values)]
    if known.size:
        median, peak = np.percentile(known, [50, 97])
        if median > _HIGHEST_MEDIAN_FRACTION or peak > _HIGHEST_PEAK_FRACTION:
            values = values / 100
    return np.clip(values, 0, 1)


def passes(values: Floats, cut: Cut) -> Mask:
    """Where values lie within a cut-off, ends included. A gap does not pass."""
    low = -np.inf if cut.minimum is None else cut.minimum
    high = np.inf if cut.maximum is None else cut.maximum
    return (values >= low) & (values <= high)


def rock_logs(well: Well) -> dict[str, Floats]:
    """The logs of elastic properties: velocities, density, impedances, moduli and Vp/Vs."""
    return {
        name: log for name, log in well.logs.items() if describe(name).dimension or name == "vp_vs"
    }


def with_logs(well: Well, **logs: Floats) -> Well:
    return dataclasses.replace(well, logs={**well.logs, **logs})


def with_elastic(well: Well, **changed: Floats) -> Well:
    """New Vp, Vs or density, and with them any impedance or ratio that the file holds.

    Otherwise such a log, being the shorter route to λρ and μρ, would hide the change.
    """
    combined_logs = rock_logs(well).keys() - set(ELASTIC)
    if not combined_logs:
        return with_logs(well, **changed)

    before = {name: well.values(name) for name in ELASTIC if well.has(name)}
    elastic = before | changed
    logs = dict(elastic)
    as_in_files = Catalogue()  # A file's logs take no account of the project's constants.
    for name in combined_logs & as_in_files.reachable(elastic):
        sources = as_in_files.plan([name], elastic).sources
        moved = np.zeros(well.md.shape, bool)
        for source in changed.keys() & sources.keys():
            moved |= changed[source] != well.values(source)
        derived = as_in_files.derive([name], elastic)[name]
        logs[name] = np.where(moved & np.isfinite(derived), derived, well.logs[name])

    # Once it is stored, a derived log does not show which predictions it rests on.
    predicted = dict(well.predicted)
    for name in before.keys() - well.logs.keys():
        inherited = well.predicted_in((name,))
        if inherited.any():
            predicted[name] = inherited
    return dataclasses.replace(with_logs(well, **logs), predicted=predicted)
