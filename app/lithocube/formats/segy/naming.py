"""What a volume's file name says that it holds."""

import re
from pathlib import Path

from lithocube.formats.segy.domain import split_camel_case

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
_LETTERS_OR_DIGITS = r"[^\W\d_]+|\d+"


def words_in_name(path: str) -> str:
    """Field_LambdaRho_v2.sgy gives "field lambda rho v 2"."""
    name = split_camel_case(Path(path).stem).lower()
    return " ".join(re.findall(_LETTERS_OR_DIGITS, name))


def attributes_named(path: str) -> list[str]:
    """The likeliest first."""
    words = words_in_name(path)
    return [
        name for name, pattern in _NAME_PATTERNS.items() if re.search(rf"\b({pattern})\b", words)
    ]


def attribute_named(path: str) -> str | None:
    return next(iter(attributes_named(path)), None)
