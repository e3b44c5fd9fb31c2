"""Users' names, made fit for XML and HTML."""

import re

# All that XML 1.0 forbids, even as a character reference, and the other control characters.
_FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def xml_safe(text: str) -> str:
    return _FORBIDDEN.sub(" ", text)
