"""What a changed volume says against its saved choices."""

import dataclasses
import math
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from lithocube.base.errors import LithocubeError
from lithocube.base.values import replace
from lithocube.formats.segy.constants import stated_constants
from lithocube.formats.segy.content import settle_unit
from lithocube.formats.segy.volume import Volume, VolumeFile, spread_traces
from lithocube.workflows.loading.changes.choices import (
    with_choice,
)
from lithocube.workflows.loading.changes.comparison import Comparison, read_afresh, unconfirmed
from lithocube.workflows.loading.changes.contradictions import (
    Difference,
    differences,
    with_differences,
)

# These say what the user wants from the file, not what the file is.
_OWN = ("attribute", "angle", "gain", "offset", "gain_fit", "inverted_with")

# Where the headers do not state these, they are only assumed, which contradicts nothing.
# Each comes with the subject of its `Decision`.
_ASSUMED = {"domain": "Domain", "length_unit": "Depth unit", "xy_unit": "Map unit"}
_UNOPPOSED = "Set in the project."  # The whole reason of a `Decision` that the file is silent on.

_PLACES_IN_A_TRACE_HEADER = ("inline_byte", "crossline_byte", "x_byte", "y_byte")
_PLACED_TRACES = 100
_SAME_PLACE = 1.0  # In metres.
_PRECISION_OF_C = 1e-5  # A text header gives six figures.
_STALE_GAIN = "Its gain and offset were set for the earlier file, and may need fitting again."

Open = Callable[[VolumeFile], Volume]


def compare_volume(saved: VolumeFile, open_volume: Open) -> Comparison:
    volume = read_afresh(saved, _OWN, open_volume)
    guessed = differences(saved, volume.source)
    unstated = []
    if any(each.key[-1] in _ASSUMED for each in guessed):
        unstated = _unstated(saved, volume, open_volume)
        volume = read_afresh(saved, (*_OWN, *unstated), open_volume)

    found = _but_for_copies(differences(saved, volume.source), volume, open_volume)
    found += _c_differences(saved, volume)
    found += _count_differences(saved, volume)
    found += _unit_differences(with_differences(saved, found), volume)
    cautions = unconfirmed(guessed, unstated)
    if saved.is_rescaled:
        cautions.append(_STALE_GAIN)
    return Comparison(found, cautions)


def _unstated(saved: VolumeFile, volume: Volume, open_volume: Open) -> list[str]:
    """The fields whose saved value differs only from a guess. The reader says which those are."""
    as_saved = replace(
        volume.source,
        fingerprint=None,
        domain=saved.domain,
        length_unit=saved.length_unit,
        xy_unit=saved.xy_unit or saved.length_unit,
    )
    reasons = {each.subject: each.reason for each in open_volume(as_saved).decisions}
    reasons.setdefault("Depth unit", reasons.get("Map unit", ""))  # In time, it is the map's.
    subjects = _ASSUMED.items()
    return [name for name, subject in subjects if reasons.get(subject) == _UNOPPOSED]


def _but_for_copies(found: list[Difference], volume: Volume, open_volume: Open) -> list[Difference]:
    """Many files hold their line numbers or coordinates twice, and either place will do."""
    of_headers = [each for each in found if each.key[0] in _PLACES_IN_A_TRACE_HEADER]
    if not of_headers:
        return found
    as_saved = replace(volume.source, fingerprint=None)
    for difference in of_headers:
        as_saved = with_choice(as_saved, difference.key, difference.saved)
    with suppress(LithocubeError):
        if _lie_alike(open_volume(as_saved), volume):
            return [each for each in found if each not in of_headers]
    return found


def _lie_alike(first: Volume, second: Volume) -> bool:
    one, other = first.grid, second.grid
    if (one.inlines, one.crosslines) != (other.inlines, other.crosslines):
        return False
    if not np.array_equal(first.index.cell_of_trace, second.index.cell_of_trace):
        return False
    if not (one.has_coordinates and other.has_coordinates):
        return one.has_coordinates == other.has_coordinates
    lines = one.lines_of(first.index.cell_of_trace[spread_traces(first.layout, _PLACED_TRACES)])
    return np.allclose(
        one.to_map(*lines), other.to_map(*lines), rtol=0, atol=_SAME_PLACE, equal_nan=True
    )


def _c_differences(saved: VolumeFile, volume: Volume) -> list[Difference]:
    made_with = stated_constants(volume).c
    if saved.name != "lambda_rho" or made_with is None:
        return []
    agrees = math.isclose(made_with, saved.made_with_c, rel_tol=_PRECISION_OF_C)
    return [] if agrees else [Difference(("lambda_rho_c",), saved.made_with_c, made_with)]


def _count_differences(saved: VolumeFile, volume: Volume) -> list[Difference]:
    """A gain and an offset that said what an integer is worth mean nothing for floats."""
    layout = volume.layout
    before = dataclasses.replace(layout, sample_format=saved.sample_format or layout.sample_format)
    if layout.holds_integers or not before.holds_integers:
        return []
    unscaled = [Difference(("gain",), saved.gain, 1.0), Difference(("offset",), saved.offset, 0.0)]
    return [each for each in unscaled if each.saved != each.now]


def _unit_differences(saved: VolumeFile, volume: Volume) -> list[Difference]:
    """The saved unit stands if it is one of those that make the values ordinary rock."""
    if not saved.unit:
        return []
    try:
        stated = settle_unit(volume, saved)
    except LithocubeError:
        return []  # Loading stops at the same error.
    try:
        inferred = settle_unit(volume, replace(saved, unit=None), others=[stated.unit]).unit
    except LithocubeError:
        is_impossible = bool(stated.warning) and not saved.is_rescaled
        return [Difference(("unit",), saved.unit, None)] if is_impossible else []
    return [] if inferred == stated.unit else [Difference(("unit",), saved.unit, inferred.name)]
