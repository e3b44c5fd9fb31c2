"""Reading a changed file as if it were new, to compare what it says with the saved choices.

Every field of a source is compared, unless it is named here as the user's own.
"""

import dataclasses
import math
from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from typing import NamedTuple, TypeVar

from lithocube.base.errors import LithocubeError
from lithocube.base.values import replace
from lithocube.formats.findings import listed
from lithocube.formats.grids.against_volumes import against_volumes
from lithocube.formats.grids.horizon import HorizonFile, HorizonReading, read_horizon_file
from lithocube.formats.las.reader import is_las
from lithocube.formats.segy.constants import stated_constants
from lithocube.formats.segy.content import settle_unit
from lithocube.formats.segy.volume import Volume, VolumeFile
from lithocube.formats.wells.reader import WellFile, WellReading, read_well_file
from lithocube.survey.grid import Grid
from lithocube.survey.placement import Placement
from lithocube.workflows.loading.choices import (
    AnySource,
    left_to_detection,
    made_choices,
    with_choice,
)
from lithocube.workflows.loading.contradictions import Difference, differences, with_differences

Reading = TypeVar("Reading")

# These say what the user wants from a file, not what the file is.
_OWN_IN_A_VOLUME = ("attribute", "angle", "gain", "offset")
_OWN_IN_A_WELL = ("well",)
_OWN_IN_A_HORIZON = ("name", "keep_grid")

# Where a file does not state these, detection only assumes them, which contradicts nothing.
# A volume's come with the subject of their `Decision`.
_ASSUMED_IN_A_VOLUME = {"domain": "Domain", "length_unit": "Depth unit", "xy_unit": "Map unit"}
_ASSUMED_IN_A_HORIZON = ("domain", "depth_unit", "time_kind", "depth_kind")
_UNOPPOSED = "Set in the project."  # The whole reason of a `Decision` that the file is silent on.

_PRECISION_OF_C = 1e-5  # A text header gives six figures.
_STALE_GAIN = "Its gain and offset were set for the earlier file, and may need fitting again."


class Comparison(NamedTuple):
    differences: Sequence[Difference]
    cautions: Sequence[str] = ()  # What of the project may be stale, though nothing proves it.


def compare_volume(saved: VolumeFile, open_volume: Callable[[VolumeFile], Volume]) -> Comparison:
    volume = _read_afresh(saved, _OWN_IN_A_VOLUME, open_volume)
    guessed = differences(saved, volume.source)
    unstated = []
    if any(each.key[-1] in _ASSUMED_IN_A_VOLUME for each in guessed):
        unstated = _unstated_in_volume(saved, volume, open_volume)
        volume = _read_afresh(saved, (*_OWN_IN_A_VOLUME, *unstated), open_volume)

    found = differences(saved, volume.source)
    found += _c_differences(saved, volume)
    found += _count_differences(saved, volume)
    found += _unit_differences(with_differences(saved, found), volume)
    cautions = _unconfirmed(guessed, unstated)
    if saved.is_rescaled:
        cautions.append(_STALE_GAIN)
    return Comparison(found, cautions)


def _unstated_in_volume(
    saved: VolumeFile, volume: Volume, open_volume: Callable[[VolumeFile], Volume]
) -> list[str]:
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
    subjects = _ASSUMED_IN_A_VOLUME.items()
    return [name for name, subject in subjects if reasons.get(subject) == _UNOPPOSED]


def _unconfirmed(guessed: Sequence[Difference], unstated: Collection[str]) -> list[str]:
    return [
        f"The file does not state its {each.subject}, so the saved one ({each.saved}) is used."
        for each in guessed
        if each.key[-1] in unstated
    ]


def _c_differences(saved: VolumeFile, volume: Volume) -> list[Difference]:
    made_with = stated_constants(volume).c
    if saved.name != "lambda_rho" or made_with is None:
        return []
    agrees = math.isclose(made_with, saved.lambda_rho_c, rel_tol=_PRECISION_OF_C)
    return [] if agrees else [Difference(("lambda_rho_c",), saved.lambda_rho_c, made_with)]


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


def compare_well(saved: WellFile, placement: Placement | None) -> Comparison:
    """`placement` is the well's, which may have been taken from the earlier file."""
    reading = _read_well_afresh(saved)
    detected = reading.source
    if not _declares_its_null(detected):
        detected = replace(detected, null=None)
    found = differences(saved, detected) + _lost_curves(saved, reading)
    return Comparison(found, _stale_placement(placement, reading.placement))


def _read_well_afresh(saved: WellFile) -> WellReading:
    """The user's choice among curves stands, as long as the file still has them."""
    own = (*_OWN_IN_A_WELL, "curve")
    with suppress(LithocubeError):
        return read_well_file(left_to_detection(saved, own), ask=True)

    whole = _read_afresh(_without_curves(saved), own, _read_well)
    present = {name.casefold() for name in whole.well.curves}
    kept_roles = {
        role: choice
        for role, choice in saved.roles.items()
        if choice.curve is None or choice.curve.casefold() in present
    }
    has_depth = saved.depth and (saved.depth.curve or "").casefold() in present
    remaining = replace(saved, roles=kept_roles, depth=saved.depth if has_depth else None)
    return _read_afresh(remaining, own, _read_well)


def _read_well(source: WellFile) -> WellReading:
    return read_well_file(source, ask=True)


def _without_curves(source: WellFile) -> WellFile:
    return replace(source, depth=None, roles={})


def _lost_curves(saved: WellFile, reading: WellReading) -> list[Difference]:
    """The roles whose curve has gone, with no other to take its place."""
    present = {name.casefold() for name in reading.well.curves}
    lost = []
    for role, choice in saved.roles.items():
        successor = reading.source.roles.get(role)
        is_gone = choice.curve and choice.curve.casefold() not in present
        if is_gone and not (successor and successor.curve):
            lost.append(Difference(("roles", role, "curve"), choice.curve, None))
    return lost


def _declares_its_null(source: WellFile) -> bool:
    """A table's is only the commonest of the usual nulls, which are all masked anyway."""
    return is_las(source.path, source.text.encoding or "utf-8")


def _stale_placement(saved: Placement | None, stated: Placement) -> list[str]:
    if saved is None:
        return []
    unstated = Placement()
    names = [
        name.replace("_", "-")
        for name in Placement.__struct_fields__
        if getattr(stated, name) not in (getattr(unstated, name), getattr(saved, name))
    ]
    if not names:
        return []
    return [
        f"The well keeps its saved placement, though the file now gives another {listed(names)}: "
        "check its position."
    ]


def compare_horizon(saved: HorizonFile, grids: Sequence[Grid], seismic_datum: float) -> Comparison:
    """`grids` are those of the open volumes, which can tell its sign and its map unit."""
    reading = _read_afresh(saved, _OWN_IN_A_HORIZON, _read_horizon)
    unstated = [name for name in _ASSUMED_IN_A_HORIZON if getattr(reading.stated, name) is None]
    cautions = _unconfirmed(differences(saved, reading.source), unstated)
    if cautions:  # The rest must be judged in the saved domain and unit.
        reading = _read_afresh(saved, (*_OWN_IN_A_HORIZON, *unstated), _read_horizon)

    judged = against_volumes(reading, HorizonFile(saved.path), grids, seismic_datum).source
    detected = replace(
        judged,
        positive=judged.positive or reading.source.positive,
        xy_unit=judged.xy_unit or reading.stated.xy_unit,
    )
    return Comparison(differences(saved, detected), cautions)


def _read_horizon(source: HorizonFile) -> HorizonReading:
    reading = read_horizon_file(source, ask=True)
    if not reading.horizon.z.size:
        raise LithocubeError(" ".join(reading.questions), "Choose its columns again.", source.path)
    return reading


def _read_afresh(
    saved: AnySource, own: Collection[str], read: Callable[[AnySource], Reading]
) -> Reading:
    """With only the `own` choices or, if the file needs more, with as few as it can be read by."""
    try:
        return read(left_to_detection(saved, own))
    except LithocubeError as error:
        failure = error

    source = replace(saved, fingerprint=None)
    reading = None
    for choice in made_choices(saved, own):
        fewer = with_choice(source, choice.key, choice.default)
        with suppress(LithocubeError):
            reading = read(fewer)
            source = fewer
    if reading is None:
        raise failure
    return reading
