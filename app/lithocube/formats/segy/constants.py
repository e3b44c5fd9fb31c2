"""The constants with which one of our own attribute cubes was made, from its text header."""

import math
import re
from pathlib import Path
from typing import NamedTuple

from lithocube.base.errors import about_file, require
from lithocube.base.values import replace
from lithocube.formats.segy.layout import TEXT_HEADER, decode_text
from lithocube.formats.segy.volume import Volume, VolumeFile
from lithocube.rockphysics.attributes import LAME_C, RELATIVE_OF, describe

_NUMBER = r"(\d+(?:\.\d+)?(?:e[-+]?\d{1,2})?)"
_CARD = re.compile(r"^C[ \d]\d Constants: (.*)$", re.MULTILINE)
# Lithocube 1.0 put them in the attribute's label, with c in six figures and k in three.
_OLD_LABEL = re.compile(r"\AC 1 Written by Lithocube.*\nC 2 \w+: .*, ([ck] = .*)$", re.MULTILINE)
_PRECISION = 1e-5
_OLD_K_PRECISION = 5e-3
_MADE_WITH_LAME_C = ("lambda", "lambda_mu")  # The catalogue takes supplied ones for Lamé's own.


class Constants(NamedTuple):
    """None where the header does not state one."""

    c: float | None = None
    k: float | None = None
    low_cut_hz: float | None = None


def stated_constants(volume: Volume) -> Constants:
    return _constants_in(volume.text_header)


def with_stated_c(source: VolumeFile) -> VolumeFile:
    """A λρ volume that leaves out its c takes its header's. Only the text header is read."""
    if source.name != "lambda_rho" or source.lambda_rho_c is not None:
        return source
    try:
        with Path(source.path).open("rb") as stream:
            text = decode_text(stream.read(TEXT_HEADER))
    except OSError:
        return source  # Opening it says why, if it is needed.
    return replace(source, lambda_rho_c=_constants_in(text).c or LAME_C)


def _constants_in(text: str) -> Constants:
    card = _CARD.search(text) or _OLD_LABEL.search(text)
    if card is None:
        return Constants()
    found = (re.search(rf"\b{name} = {_NUMBER}", card[1]) for name in ("c", "k", "low cut"))
    return Constants(*(float(match[1]) if match else None for match in found))


def require_stated_c(volume: Volume, source: VolumeFile) -> None:
    """Refuse a volume that the project would take as made with another c than it was."""
    made_with = stated_constants(volume).c
    if made_with is None:
        return
    if source.name == "lambda_rho":
        require(
            _agree(made_with, source.made_with_c),
            f"Its header says that it was made with c = {made_with:g}, but the project has "
            f"lambda_rho_c = {source.made_with_c:g} for it.",
            f"Set the volume's lambda_rho_c ('Made with c') to {made_with:g}.",
        )
    elif source.name in _MADE_WITH_LAME_C:
        require(
            _agree(made_with, LAME_C),
            f"Its header says that it was made with c = {made_with:g}, and a "
            f"{describe(source.name).label} volume is read only with c = {LAME_C:g}.",
            f"Load the volumes that it was made from, or export it with c = {LAME_C:g}.",
        )


def check_constants(volume: Volume, source: VolumeFile, k: float, low_cut_hz: float) -> list[str]:
    """Warnings, or an error, if it was made with other constants than the wells are shown with.

    The project's c is not among them, since the catalogue converts from a volume's own.
    """
    made_with = stated_constants(volume)
    if source.name == "poisson_impedance" and made_with.k is not None:
        precision = _PRECISION if _CARD.search(volume.text_header) else _OLD_K_PRECISION
        with about_file(source.path):
            require(
                _agree(made_with.k, k, precision),
                f"Its header says that it was made with k = {made_with.k:g}, but the project uses "
                f"k = {k:g}.",
                "Set the project's k to match, or load the impedances that it was made from.",
            )
    own_cut = made_with.low_cut_hz
    if source.name in RELATIVE_OF and own_cut is not None and not _agree(own_cut, low_cut_hz):
        return [
            f"It was made with a low cut of {own_cut:g} Hz, but the wells are filtered at "
            f"{low_cut_hz:g} Hz: set the project's low cut to match."
        ]
    return []


def _agree(first: float, second: float, precision: float = _PRECISION) -> bool:
    return math.isclose(first, second, rel_tol=precision)
