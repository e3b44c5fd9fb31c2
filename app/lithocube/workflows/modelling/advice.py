"""What a model lacks or is unsure of, and the step that would mend it."""

from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats, Mask
from lithocube.inversion.logs import LONG_GAP, NOTABLE_GAP, TimeLogs
from lithocube.workflows.loading.wells import PreparedWell

_LOG_WORDS = {"vs": "shear", "rho": "density"}
_NOTABLE_SHARE = 0.1  # Of the sonic's samples.


class Step(Enum):
    SHEAR = auto()
    DENSITY = auto()
    TIME = auto()
    FLUIDS = auto()
    TIE = auto()


_PREDICTIONS = {"vs": Step.SHEAR, "rho": Step.DENSITY}


class Advice(NamedTuple):
    words: str
    step: Step | None = None
    is_warning: bool = True  # False if it only tells what more could be shown.


def obstacles(well: PreparedWell) -> list[Advice]:
    """Why the well cannot be modelled; empty if nothing is lacking altogether."""
    has_sonic = _is_logged(well, "vp")
    if not has_sonic.any():
        return [Advice(f"{well.name} has no P velocity, so it cannot be modelled.")]

    found = []
    if not np.isfinite(well.logs.position.twt[has_sonic]).any():
        words = (
            f"{well.name} has no two-way time along its sonic: add checkshots, or use the sonic."
        )
        found.append(Advice(words, Step.TIME))
    for name, log in _LOG_WORDS.items():
        if not _is_logged(well, name)[has_sonic].any():
            words = f"{well.name} has no {log} log along its sonic, and a gather needs one."
            found.append(Advice(words, _PREDICTIONS[name]))
    return found


def advice_on_logs(well: PreparedWell, logs: TimeLogs) -> list[Advice]:
    found = [*_on_predictions(well), *_on_gaps(logs), *_on_short_logs(well), *_on_fluids(well)]
    if well.logs.position.time_is_approximate:
        found.append(Advice("Time is from the sonic, and approximate.", is_warning=False))
    return found


def _is_logged(well: PreparedWell, name: str) -> Mask:
    return np.isfinite(well.logs.values(name))


def _on_predictions(well: PreparedWell) -> list[Advice]:
    twt = well.logs.position.twt
    found = []
    for name, log in _LOG_WORDS.items():
        predicted = well.logs.predicted_in((name,)) & np.isfinite(twt)
        if predicted.any():
            where = _in_words(twt[predicted])
            found.append(Advice(f"Predicted {log}, which assumes brine, is used within {where}."))
    return found


def _in_words(times: Floats) -> str:
    return f"{times.min():.0f} to {times.max():.0f} ms"


def _on_gaps(logs: TimeLogs) -> list[Advice]:
    bridged = [gap for gap in logs.gaps(NOTABLE_GAP) if gap not in logs.gaps(LONG_GAP)]
    if not bridged:
        return []
    longest = _in_words(np.array(max(bridged, key=lambda gap: gap[1] - gap[0])))
    return [Advice(f"Gaps in the logs are bridged by straight lines, the longest at {longest}.")]


def _on_short_logs(well: PreparedWell) -> list[Advice]:
    has_sonic = _is_logged(well, "vp") & np.isfinite(well.logs.position.twt)
    found = []
    for name, log in _LOG_WORDS.items():
        lacking = 1 - _is_logged(well, name)[has_sonic].mean()
        if lacking >= _NOTABLE_SHARE:
            words = f"There is no {log} along {lacking:.0%} of the sonic."
            found.append(Advice(words, _PREDICTIONS[name], is_warning=False))
    return found


def _on_fluids(well: PreparedWell) -> list[Advice]:
    if well.entry.conditioning.fluids is None:
        words = "Substitute fluids to see the well with brine, oil and gas."
        return [Advice(words, Step.FLUIDS, is_warning=False)]
    if not (well.substituted & np.isfinite(well.logs.position.twt)).any():
        return [Advice("The fluid could not be changed in any sample with a time.", Step.FLUIDS)]
    return []
