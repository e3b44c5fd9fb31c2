"""What a volume holds, and in which unit."""

import dataclasses
import math
import re
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

import numpy as np

from lithocube.base.errors import LithocubeError, about_file, require
from lithocube.formats.segy.constants import require_stated_c
from lithocube.formats.segy.layout import IBM, IEEE
from lithocube.formats.segy.naming import attributes_named, words_in_name
from lithocube.formats.segy.source import ANGLE_LIMIT
from lithocube.formats.segy.values import sample_values
from lithocube.formats.segy.volume import Volume, VolumeFile
from lithocube.rockphysics.attributes import RELATIVE_OF, Attribute, describe
from lithocube.rockphysics.unit_inference import characteristic_value, likely_units, units_giving
from lithocube.rockphysics.units import AS_IN_FILE, Unit, parse_unit, units_of

CLASSES = "lithology"  # The attribute of a class cube.
_ONE_OR_TWO_ANGLES = r"\b(?:angle|stack|near|mid|far) (\d\d?)(?: (\d\d?))?\b"
_SIGNED_FROM_SHARE = 0.2  # With more negative values than this, they swing about zero.
_UNIT_REMEDY = "Set the volume's unit, or correct its attribute."
_GAIN_REMEDY = "Set the volume's gain and offset, from its supplier, or correct its attribute."


class SettledUnit(NamedTuple):
    unit: Unit
    warning: str = ""


def propose_attribute(volume: Volume) -> str:
    """From the file's name, if its values allow that; else the name itself, as a free attribute."""
    if volume.holds_classes:
        return CLASSES
    words = words_in_name(volume.source.path)
    is_signed = (
        swings_about_zero(volume) and not volume.is_full_scale
    )  # Stretched counts take any sign.
    seems_relative = is_signed or re.search(r"\brel", words)
    for name in attributes_named(volume.source.path):
        relative_name = f"relative_{name}"
        if seems_relative and relative_name in RELATIVE_OF:
            return relative_name
        if not (is_signed and describe(name).positive):
            return name
    return Path(volume.source.path).stem


def swings_about_zero(volume: Volume) -> bool:
    return bool(volume.sample.size > 0 and (volume.sample < 0).mean() > _SIGNED_FROM_SHARE)


def propose_angle(source: VolumeFile) -> float | None:
    """In degrees, from a name such as near_10, or the middle of a range such as stack_20_30."""
    found = re.search(_ONE_OR_TWO_ANGLES, words_in_name(source.path))
    if not found:
        return None
    angles = [float(number) for number in found.groups() if number]
    if max(angles) >= ANGLE_LIMIT:
        return None
    return sum(angles) / len(angles)


def is_rock_only_as_ieee(volume: Volume, source: VolumeFile) -> bool:
    """IEEE floats of a narrow range can be well-formed IBM floats; only their size tells."""
    if source.sample_format is not None or volume.layout.sample_format != IBM:
        return False
    if source.is_rescaled or source.name in RELATIVE_OF:
        return False  # These may have any size.
    attribute = describe(source.name)
    median = characteristic_value(volume.sample, attribute)
    if math.isnan(median) or _is_rock(median, attribute, source.unit):
        return False
    if likely_units(median, attribute):
        return False  # It is rock in another unit than the stated one.
    ieee_layout = dataclasses.replace(volume.layout, sample_format=IEEE)
    ieee_sample = sample_values(dataclasses.replace(volume.encoding, layout=ieee_layout))
    return _is_rock(characteristic_value(ieee_sample, attribute), attribute, source.unit)


def _is_rock(median: float, attribute: Attribute, stated_unit: str | None) -> bool:
    """In the stated unit or, if none is stated, in any usual one."""
    if attribute.dimension and not stated_unit:
        return bool(likely_units(median, attribute))
    unit = parse_unit(stated_unit or "", attribute.dimension)
    return bool(units_giving(median, attribute.plausible, [unit]))


def settle_unit(volume: Volume, source: VolumeFile, others: Iterable[Unit] = ()) -> SettledUnit:
    """The unit of a volume's values. `others` are its neighbours' units, which settle a tie."""
    attribute = describe(source.name)
    median = characteristic_value(volume.sample, attribute)
    with about_file(source.path):
        require_stated_c(volume, source)
        _require_weights(volume, source, median, attribute)
        if volume.encoding.holds_counts and source.is_rescaled:
            return _unit_of_scaled_counts(volume, source, attribute)
        _require_no_gain_needed(volume, source, attribute)
        if not attribute.dimension:
            return _check_unitless(median * source.gain + source.offset, attribute)
        if source.unit:
            return _check_stated_unit(median, attribute, source)
        return _infer_unit(median, attribute, others)


def _require_weights(
    volume: Volume, source: VolumeFile, median: float, attribute: Attribute
) -> None:
    """A project of the first release leaves out byte 169, which its gain may make up for."""
    if volume.unused_weight == 1 or source.is_rescaled or _is_rock(median, attribute, source.unit):
        return
    require(
        not _is_rock(median * volume.unused_weight, attribute, None),
        f"Its values are possible rock for {attribute.label} only when scaled by byte 169.",
        "Set weighted to true, or add the volume again.",
    )


def _require_no_gain_needed(volume: Volume, source: VolumeFile, attribute: Attribute) -> None:
    is_physical = attribute.dimension or math.isfinite(attribute.plausible[0])
    if not is_physical or (attribute.id in RELATIVE_OF and source.unit):
        return  # Their scale is the user's to say.
    require(
        not volume.is_full_scale,
        f"Its samples are integers that fill their range, so they are scaled {attribute.label}, "
        "and nothing says what a count is worth.",
        _GAIN_REMEDY,
    )
    require(
        not (volume.encoding.holds_counts and attribute.positive and swings_about_zero(volume)),
        f"Its samples are integers of both signs, which {attribute.label} cannot have without "
        "scaling.",
        _GAIN_REMEDY,
    )


def _unit_of_scaled_counts(volume: Volume, source: VolumeFile, attribute: Attribute) -> SettledUnit:
    """Counts have no unit of their own, so by default the gain and offset give the internal one."""
    units = units_of(attribute.dimension) or (AS_IN_FILE,)
    unit = parse_unit(source.unit, attribute.dimension) if source.unit else units[0]
    with np.errstate(all="ignore"):
        values = unit.convert(volume.sample.astype(np.float64)) * source.gain + source.offset
    median = characteristic_value(values, attribute)
    lowest, highest = attribute.plausible
    require(
        lowest <= median <= highest or not volume.sample.size,
        f"With its gain and offset, its median of {median:.4g} {attribute.unit} is not possible "
        f"rock for {attribute.label}.",
        f"Set a gain and an offset that give {attribute.unit or 'the attribute itself'}.",
    )
    return SettledUnit(unit)


def _check_unitless(median: float, attribute: Attribute) -> SettledUnit:
    lowest, highest = attribute.plausible
    if median < lowest or median > highest:
        warning = (
            f"A median of {median:.4g} is not possible rock for {attribute.label}: check "
            "the volume's attribute and gain."
        )
        return SettledUnit(AS_IN_FILE, warning)
    return SettledUnit(AS_IN_FILE)


def _check_stated_unit(median: float, attribute: Attribute, source: VolumeFile) -> SettledUnit:
    unit = parse_unit(source.unit or "", attribute.dimension)
    if math.isnan(median) or units_giving(median, attribute.plausible, [unit]):
        return SettledUnit(unit)
    lowest, highest = attribute.plausible
    if median and lowest <= unit.convert(median) * source.gain + source.offset <= highest:
        return SettledUnit(unit)
    warning = (
        f"A median of {median:.4g} {unit.name} is not possible rock for "
        f"{attribute.label}: check the volume's unit."
    )
    return SettledUnit(unit, warning)


def _infer_unit(median: float, attribute: Attribute, others: Iterable[Unit]) -> SettledUnit:
    require(
        not math.isnan(median),
        f"No trace that was sampled holds a usable {attribute.label} to infer its unit from.",
        _UNIT_REMEDY,
    )
    likely = likely_units(median, attribute)
    shared = [unit for unit in likely if unit in others]
    candidates = shared or likely
    if len(candidates) == 1:
        unit = candidates[0]
        warning = f"Its unit was not given; {unit.name} is inferred from its values."
        return SettledUnit(unit, warning)
    if likely:
        names = " or ".join(unit.name for unit in likely)
        cause = f"could be in {names}"
    else:
        cause = "is not possible rock in any usual unit"
    raise LithocubeError(
        f"Its median value, {median:.4g}, {cause} for {attribute.label}.", _UNIT_REMEDY
    )
