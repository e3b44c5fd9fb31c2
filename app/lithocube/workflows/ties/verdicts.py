"""A tie in words: whether to trust it, and what to look at."""

import math
from collections.abc import Mapping

import numpy as np

from lithocube.base.errors import LithocubeError
from lithocube.inversion.logs import LONG_GAP, NOTABLE_GAP
from lithocube.inversion.ties.scan import SHIFT_STEP
from lithocube.workflows.ties.results import (
    LEAST_ABOVE_CHANCE,
    LEAST_RELIABLE,
    SurveyTie,
    WellTie,
    is_reliable,
)

_SHORT_WINDOW = 250.0  # ms
_NEARER_TO_REVERSED = 90.0  # Degrees.
_CLEARLY_REVERSED = 135.0


def verdict(correlation: float, chance: float) -> str:
    """What follows "The tie is"."""
    if is_reliable(correlation, chance):
        return f"reliable: it correlates at {correlation:.2f}, and chance reaches {chance:.2f}."
    if correlation < chance + LEAST_ABOVE_CHANCE:
        return (
            f"not reliable: it correlates at {correlation:.2f}, and the logs of other rock "
            f"could reach {chance:.2f} by chance."
        )
    rounded_down = math.floor(100 * correlation) / 100  # Or 0.598 would read as enough.
    return (
        f"not reliable: it correlates at {rounded_down:.2f}, which is above chance "
        f"({chance:.2f}) but below {LEAST_RELIABLE:g}."
    )


def tie_warnings(survey: SurveyTie) -> list[str]:
    """All that there is to say against it. This works out every well's chance level."""
    warnings = skipped_warnings(survey.skipped) + survey_cautions(survey)
    for name, well in survey.wells.items():
        if not well.reliable:
            warnings.append(_unreliable(name, well, survey))
        warnings += well_cautions(well, survey)
    return warnings


def skipped_warnings(skipped: Mapping[str, LithocubeError]) -> list[str]:
    return [f"{name} is not tied. {error}" for name, error in skipped.items()]


def _unreliable(name: str, well: WellTie, survey: SurveyTie) -> str:
    words = f"The tie of {name} is {verdict(well.correlation, well.chance)}"
    if name in survey.fitted_to and len(survey.fitted_to) > 1:
        return f"{words} Mark the well blind to keep it out of the wavelets."
    return words


def survey_cautions(survey: SurveyTie) -> list[str]:
    cautions = []
    if abs(survey.phase) > _NEARER_TO_REVERSED:
        is_clear = abs(survey.phase) >= _CLEARLY_REVERSED
        polarity = "reversed" if is_clear else "nearer to reversed than to normal"
        is_loaded = survey.settings.wavelet == "loaded"
        meaning = "against the loaded wavelet" if is_loaded else "so that harder rock is a trough"
        cautions.append(
            f"At a phase of {survey.phase:g}°, the seismic's polarity is {polarity}, {meaning}. "
            "The wavelet allows for that."
        )
    for angle, gain in zip(survey.angles, survey.fit.gains, strict=True):
        if gain < 0:
            cautions.append(
                f"{stack_title(angle)} correlates negatively with its synthetic. Check the phase, "
                "and whether that stack's polarity is reversed."
            )
    return cautions


def stack_title(angle: float) -> str:
    return f"Stack {angle:g}°" if angle else "Full stack"


def well_cautions(well: WellTie, survey: SurveyTie) -> list[str]:
    """Those that hold whatever its correlation."""
    cautions = (
        _shift_at_limit(well),
        _short_window(well),
        _gaps(well),
        _missing_logs(well, survey),
    )
    return [caution for caution in cautions if caution]


def _shift_at_limit(well: WellTie) -> str:
    reach = well.settings.max_shift
    if well.start_shift is None or reach < SHIFT_STEP:
        return ""
    if abs(well.shift - well.start_shift) <= reach - SHIFT_STEP + 1e-6:
        return ""
    return (
        f"The shift of {well.record.name}, {well.shift:+g} ms, is at the limit of the search, so "
        "the best may lie beyond. Allow a larger shift, or check its times and datum."
    )


def _short_window(well: WellTie) -> str:
    length = np.count_nonzero(well.comparison.window) * well.record.z.step
    if length >= _SHORT_WINDOW:
        return ""
    return (
        f"The window of {well.record.name} is only {length:.0f} ms long. A window shorter than "
        f"{_SHORT_WINDOW:g} ms can tie almost anything."
    )


def _gaps(well: WellTie) -> str:
    z = well.record.z
    top, base = well.settings.window or (z.start, z.stop)
    gaps = [gap for gap in well.logs.gaps(NOTABLE_GAP) if gap[1] > top and gap[0] < base]
    if not gaps:
        return ""
    first, last = max(gaps, key=lambda gap: gap[1] - gap[0])
    which = "a gap" if len(gaps) == 1 else f"{len(gaps)} gaps, the longest"
    words = (
        f"The logs of {well.record.name} have {which} from {first:.0f} to {last:.0f} ms, "
        "bridged by a straight line."
    )
    if last - first > LONG_GAP:
        return f"{words} Gaps of over {LONG_GAP:g} ms are left out of the window."
    return words


def _missing_logs(well: WellTie, survey: SurveyTie) -> str:
    name = well.record.name
    logs = well.record.logs
    sentences = []
    if not logs.has_impedance:
        sentences.append(
            f"{name} has little or no density log, so its density follows Gardner's relation."
        )
    if not logs.has_shear and any(survey.angles):
        sentences.append(
            f"{name} has little or no shear log, so its synthetics take Vp/Vs as constant, and "
            "miss the change of amplitude with angle. Predict its shear for a better tie."
        )
    if sentences and not well.blind and name not in survey.fitted_to:
        sentences.append("It has no part in the wavelets.")
    return " ".join(sentences)
