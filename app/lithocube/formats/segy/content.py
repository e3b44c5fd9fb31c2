"""What a volume holds, and in which unit."""

import dataclasses
import re
from collections.abc import Iterable
from pathlib import Path

from lithocube.base.errors import LithocubeError, about_file, require
from lithocube.formats.segy.layout import IBM, IEEE
from lithocube.formats.segy.traces import Encoding
from lithocube.formats.segy.volume import SAMPLED_VALUES, Volume, VolumeFile, sample_values
from lithocube.rockphysics.attributes import RELATIVE_OF, describe
from lithocube.rockphysics.unit_inference import characteristic_value, likely_units, units_giving
from lithocube.rockphysics.units import AS_IN_FILE, Unit, parse_unit

CLASSES = "lithology"
# Matched against the file's name in lower case, with its words set apart by single spaces.
_NAMES = (
    ("lambda_mu", r"lambda over mu|lambda mu(?! ?rho)"),
    ("lambda_rho", r"lam(bda|da)? ?rho|lr|λρ"),
    ("mu_rho", r"mu ?rho|mr|μρ"),
    ("vp_vs", r"vp ?vs|vp over vs|ip (over is|is ratio)"),
    ("poisson_impedance", r"poisson ?imp\w*"),
    ("poisson", r"poissons?( ratio)?|pr"),
    ("is", r"is|si|zs|(s|shear) ?imp\w*"),
    ("ip", r"ip|ai|zp|(p|acoustic)? ?imp(edance)?"),
    ("vs", r"vs|s ?vel\w*"),
    ("vp", r"vp|p ?vel\w*|(mig)?vel(ocity)?"),
    ("rho", r"rhob?|dens?(ity)?"),
    ("intercept", r"intercept"),
    ("gradient", r"grad(ient)?"),
)


def _words(path: str) -> str:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", Path(path).stem)
    return " ".join(re.findall(r"[^\W\d_]+|\d+", spaced.lower()))


def propose_attribute(volume: Volume) -> str:
    """From the file's name, if its values allow that; else the name itself, as a free attribute."""
    if volume.holds_classes:
        return CLASSES
    words = _words(volume.source.path)
    for name, pattern in _NAMES:
        if re.search(rf"\b({pattern})\b", words):
            negative = volume.sample.size and (volume.sample < 0).mean() > 0.2
            if f"relative_{name}" in RELATIVE_OF and (negative or re.search(r"\brel", words)):
                return f"relative_{name}"
            if not (negative and describe(name).positive):
                return name
    return Path(volume.source.path).stem


def propose_angle(source: VolumeFile) -> float | None:
    found = re.search(r"\b(?:angle|stack|near|mid|far) (\d\d?)(?: (\d\d?))?\b", _words(source.path))
    angles = [float(number) for number in found.groups() if number] if found else []
    return sum(angles) / len(angles) if angles and max(angles) < 60 else None


def is_rock_only_as_ieee(volume: Volume, source: VolumeFile) -> bool:
    """IEEE floats of a narrow range can be well-formed IBM floats; only their size tells."""
    if source.sample_format is not None or volume.layout.sample_format != IBM:
        return False
    if source.name in RELATIVE_OF or (source.gain, source.offset) != (1, 0):
        return False  # These may have any size.
    attribute = describe(source.name)

    def is_rock(median: float) -> bool:
        if attribute.dimension and not source.unit:
            return bool(likely_units(median, attribute))
        unit = parse_unit(source.unit or "", attribute.dimension)
        return bool(units_giving(median, attribute.plausible, [unit]))

    median = characteristic_value(volume.sample, attribute)
    if median != median or is_rock(median) or likely_units(median, attribute):
        return False
    as_ieee = Encoding(dataclasses.replace(volume.layout, sample_format=IEEE), source.null)
    return is_rock(characteristic_value(sample_values(as_ieee, SAMPLED_VALUES), attribute))


def settle_unit(
    volume: Volume, source: VolumeFile, others: Iterable[Unit] = ()
) -> tuple[Unit, str]:
    """The unit of a volume's values, and a warning or "". `others` are its neighbours' units."""
    attribute = describe(source.name)
    median = characteristic_value(volume.sample, attribute)
    if not attribute.dimension:
        scaled = median * source.gain + source.offset
        if scaled < attribute.plausible[0] or scaled > attribute.plausible[1]:
            return AS_IN_FILE, (
                f"A median of {scaled:.4g} is not possible rock for {attribute.label}: check "
                "the volume's attribute and gain."
            )
        return AS_IN_FILE, ""
    with about_file(source.path):
        if source.unit:
            unit = parse_unit(source.unit, attribute.dimension)
            if median != median or units_giving(median, attribute.plausible, [unit]):
                return unit, ""
            return unit, (
                f"A median of {median:.4g} {unit.name} is not possible rock for "
                f"{attribute.label}: check the volume's unit."
            )
        require(
            median == median,
            f"No trace that was sampled holds a usable {attribute.label} to infer its unit from.",
            "Set the volume's unit, or correct its attribute.",
        )
        likely = likely_units(median, attribute)
        shared = [unit for unit in likely if unit in others]
        if len(chosen := shared or likely) == 1:
            unit = chosen[0]
            return unit, f"Its unit was not given; {unit.name} is inferred from its values."
        if likely:
            cause = f"could be in {' or '.join(unit.name for unit in likely)}"
        else:
            cause = "is not possible rock in any usual unit"
        raise LithocubeError(
            f"Its median value, {median:.4g}, {cause} for {attribute.label}.",
            "Set the volume's unit, or correct its attribute.",
        )
