"""What a volume holds, and in which unit."""

import dataclasses
import math
import re
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from lithocube.base.errors import LithocubeError, about_file, require
from lithocube.formats.segy.geometry import split_camel_case
from lithocube.formats.segy.layout import IBM, IEEE
from lithocube.formats.segy.traces import Encoding
from lithocube.formats.segy.volume import ANGLE_LIMIT, Volume, VolumeFile, sample_values
from lithocube.rockphysics.attributes import RELATIVE_OF, Attribute, describe
from lithocube.rockphysics.unit_inference import characteristic_value, likely_units, units_giving
from lithocube.rockphysics.units import AS_IN_FILE, Unit, parse_unit

CLASSES = "lithology"  # The attribute of a class cube.
# Matched in this order against the file's name in lower case, with single spaces between words.
_NAME_PATTERNS = {
    "lambda_mu": r"lambda over mu|lambda mu(?! ?rho)",
    "lambda_rho": r"lam(bda|da)? ?rho|lr|λρ",
    "mu_rho": r"mu ?rho|mr|μρ",
    "vp_vs": r"vp ?vs|vp over vs|ip (over is|is ratio)",
    "poisson_impedance": r"poisson ?imp\w*",
    "poisson": r"poissons?( ratio)?|pr",
    "is": r"is|si|zs|(s|shear) ?imp\w*",
    "ip": r"ip|ai|zp|(p|acoustic)? ?imp(edance)?",
    "vs": r"vs|s ?vel\w*",
    "vp": r"vp|p ?vel\w*|(mig)?vel(ocity)?",
    "rho": r"rhob?|dens?(ity)?",
    "intercept": r"intercept",
    "gradient": r"grad(ient)?",
}
_ONE_OR_TWO_ANGLES = r"\b(?:angle|stack|near|mid|far) (\d\d?)(?: (\d\d?))?\b"
_LETTERS_OR_DIGITS = r"[^\W\d_]+|\d+"
_SIGNED_FROM_SHARE = 0.2  # With more negative values than this, they swing about zero.
_UNIT_REMEDY = "Set the volume's unit, or correct its attribute."


class SettledUnit(NamedTuple):
    unit: Unit
    warning: str = ""


def _words_in_name(path: str) -> str:
    """Field_LambdaRho_v2.sgy gives "field lambda rho v 2"."""
    name = split_camel_case(Path(path).stem).lower()
    return " ".join(re.findall(_LETTERS_OR_DIGITS, name))


def propose_attribute(volume: Volume) -> str:
    """From the file's name, if its values allow that; else the name itself, as a free attribute."""
    if volume.holds_classes:
        return CLASSES
    words = _words_in_name(volume.source.path)
    is_signed = volume.sample.size > 0 and (volume.sample < 0).mean() > _SIGNED_FROM_SHARE
    seems_relative = is_signed or re.search(r"\brel", words)
    for name, pattern in _NAME_PATTERNS.items():
        if not re.search(rf"\b({pattern})\b", words):
            continue
        relative_name = f"relative_{name}"
        if seems_relative and relative_name in RELATIVE_OF:
            return relative_name
        if not (is_signed and describe(name).positive):
            return name
    return Path(volume.source.path).stem


def propose_angle(source: VolumeFile) -> float | None:
    """In degrees, from a name such as near_10, or the middle of a range such as stack_20_30."""
    found = re.search(_ONE_OR_TWO_ANGLES, _words_in_name(source.path))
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
    is_rescaled = source.gain != 1 or source.offset != 0
    if is_rescaled or source.name in RELATIVE_OF:
        return False  # These may have any size.
    attribute = describe(source.name)
    median = characteristic_value(volume.sample, attribute)
    if math.isnan(median) or _is_rock(median, attribute, source.unit):
        return False
    if likely_units(median, attribute):
        return False  # It is rock in another unit than the stated one.
    ieee_layout = dataclasses.replace(volume.layout, sample_format=IEEE)
    ieee_sample = sample_values(Encoding(ieee_layout, source.null))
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
    if not attribute.dimension:
        return _check_unitless(median * source.gain + source.offset, attribute)
    with about_file(source.path):
        if source.unit:
            return _check_stated_unit(median, attribute, source.unit)
        return _infer_unit(median, attribute, others)


def _check_unitless(median: float, attribute: Attribute) -> SettledUnit:
    lowest, highest = attribute.plausible
    if median < lowest or median > highest:
        warning = (
            f"A median of {median:.4g} is not possible rock for {attribute.label}: check "
            "the volume's attribute and gain."
        )
        return SettledUnit(AS_IN_FILE, warning)
    return SettledUnit(AS_IN_FILE)


def _check_stated_unit(median: float, attribute: Attribute, stated_unit: str) -> SettledUnit:
    unit = parse_unit(stated_unit, attribute.dimension)
    if math.isnan(median) or units_giving(median, attribute.plausible, [unit]):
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
