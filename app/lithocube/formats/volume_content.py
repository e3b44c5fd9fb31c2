"""What a volume holds, and in which unit."""

import re
from collections.abc import Iterable
from pathlib import Path

from lithocube.base.errors import LithocubeError, about_file
from lithocube.formats.volume_file import Volume, VolumeFile
from lithocube.rockphysics.attributes import RELATIVE_OF, describe
from lithocube.rockphysics.unit_inference import characteristic_value, likely_units, units_giving
from lithocube.rockphysics.units import AS_IN_FILE, Unit, parse_unit

CLASSES = "lithology"
# Matched against the file's name in lower case, with its words set apart by single spaces.
_NAMES = (
    ("lambda_mu", r"lambda over mu|lambda mu(?! ?rho)"),
    ("lambda_rho", r"lam(bda|da)? ?rho|lr|λρ"),
    ("mu_rho", r"mu ?rho|mr|μρ"),
    ("vp_vs", r"vp ?vs|vp over vs"),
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


def settle_unit(
    volume: Volume, source: VolumeFile, others: Iterable[Unit] = ()
) -> tuple[Unit, str]:
    """The unit of a volume's values, and a warning or "". `others` are its neighbours' units."""
    attribute = describe(source.name)
    if not attribute.dimension:
        return AS_IN_FILE, ""
    median = characteristic_value(volume.sample, attribute)
    with about_file(source.path):
        if source.unit:
            unit = parse_unit(source.unit, attribute.dimension)
            if median != median or units_giving(median, attribute.plausible, [unit]):
                return unit, ""
            return unit, (
                f"A median of {median:.4g} {unit.name} is not possible rock for "
                f"{attribute.label}: check the volume's unit."
            )
        likely = likely_units(median, attribute)
        shared = [unit for unit in likely if unit in others]
        if len(chosen := shared or likely) == 1:
            return chosen[
                0
            ], f"Its unit was not given; {chosen[0].name} is inferred from its values."
        if likely:
            cause = f"could be in {' or '.join(unit.name for unit in likely)}"
        else:
            cause = "is not possible rock in any usual unit"
        raise LithocubeError(
            f"Its median value, {median:.4g}, {cause} for {attribute.label}.",
            "Set the volume's unit, or correct its attribute.",
        )
