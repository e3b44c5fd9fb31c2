"""The wells that went into an inverted cube, in its text header.

A project records them too. The header keeps them when the cube is added to another project.
"""

import re
from collections.abc import Sequence
from urllib.parse import quote, unquote

_LABEL = "Inverted with:"
_CARD = re.compile(rf"^C[ \d]\d {_LABEL} (\S+)", re.MULTILINE)
_LETTERS_ON_A_CARD = 60
_MOST_CARDS = 25  # There is room for no more, which is about 150 wells.


def well_cards(names: Sequence[str]) -> list[str]:
    """Names are quoted as in a web address, so that any comes back exactly."""
    text = ",".join(quote(name, errors="replace") for name in names)
    starts = range(0, len(text), _LETTERS_ON_A_CARD)[:_MOST_CARDS]
    return [f"{_LABEL} {text[start : start + _LETTERS_ON_A_CARD]}" for start in starts]


def stated_wells(text_header: str) -> tuple[str, ...]:
    text = "".join(_CARD.findall(text_header))
    return tuple(unquote(name) for name in text.split(",") if name)
