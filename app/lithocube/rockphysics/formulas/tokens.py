"""The words of a formula, and errors that point at one of them."""

import re
from typing import Literal, NamedTuple

from lithocube.base.errors import LithocubeError

LONGEST_EXPRESSION = 1000
Kind = Literal["number", "name", "quoted", "symbol", "end"]

_PLAIN_NAME = r"[^\W\d]\w*(?:\.[0-9]+)?"  # With the decimals of an angle, as in stack_12.5.
_PATTERNS: dict[Kind, re.Pattern[str]] = {
    "number": re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"),
    "name": re.compile(_PLAIN_NAME),
    "quoted": re.compile(r'"[^"]+"'),
    "symbol": re.compile(r"\*\*|[-+*/(),]"),
}
# As they are pasted from a paper or a word processor.
_TYPESET = str.maketrans("\N{MINUS SIGN}\N{EN DASH}×·“”", '--**""')
_POWERS = "^²³"
_SHOWN_EACH_SIDE = 30  # Characters round the place of a fault.
_ELLIPSIS = "..."


class Place(NamedTuple):
    """Positions in an expression, counted from 0."""

    start: int
    end: int


class Token(NamedTuple):
    kind: Kind
    text: str
    place: Place


class Fault(NamedTuple):
    """What is wrong with one formula. With no `place`, it is the name that is wrong."""

    name: str
    expression: str
    place: Place | None
    problem: str
    remedy: str = ""


class FormulaError(LithocubeError):
    """Its message ends with the expression, and a mark under the place."""

    fault: Fault

    @staticmethod
    def of(fault: Fault) -> "FormulaError":
        name = fault.name[: 2 * _SHOWN_EACH_SIDE]
        if fault.place is None:
            error = FormulaError(f"Formula '{name}': {fault.problem}", fault.remedy)
        else:
            cause = f"Formula '{name}', at character {fault.place.start + 1}: {fault.problem}"
            error = FormulaError(cause, f"{fault.remedy}\n{_marked(fault.expression, fault.place)}")
        error.fault = fault
        return error


def _marked(expression: str, place: Place) -> str:
    """Two lines: the text round a place, and marks under the place."""
    end = min(place.end, place.start + _SHOWN_EACH_SIDE)
    first = max(0, place.start - _SHOWN_EACH_SIDE)
    last = end + _SHOWN_EACH_SIDE
    opening = _ELLIPSIS if first else ""
    closing = _ELLIPSIS if last < len(expression) else ""
    shown = "".join(letter if letter.isprintable() else " " for letter in expression[first:last])
    indent = " " * (len(opening) + place.start - first)
    marks = "^" * max(1, end - place.start)
    return f"    {opening}{shown}{closing}\n    {indent}{marks}"


def tokens_of(name: str, expression: str) -> list[Token]:
    """The last is of the kind "end"."""
    if len(expression) > LONGEST_EXPRESSION:
        place = Place(LONGEST_EXPRESSION, len(expression))
        problem = f"It is longer than {LONGEST_EXPRESSION} characters."
        raise FormulaError.of(Fault(name, expression, place, problem, "Split it into formulas."))
    text = expression.translate(_TYPESET)
    tokens = []
    position = 0
    while position < len(text):
        if text[position].isspace():
            position += 1
            continue
        token = _token_at(text, position)
        if token is None:
            place = Place(position, position + 1)
            raise FormulaError.of(Fault(name, expression, place, *_why_not(text[position])))
        tokens.append(token)
        position = token.place.end
    return [*tokens, Token("end", "", Place(len(text), len(text)))]


def _token_at(text: str, position: int) -> Token | None:
    if text[position] in _POWERS:
        return None
    for kind, pattern in _PATTERNS.items():
        if match := pattern.match(text, position):
            # To a regular expression, a raised digit is one more letter of a name.
            word = match[0] if kind == "quoted" else re.split("[²³]", match[0])[0]
            return Token(kind, word, Place(position, position + len(word)))
    return None


def _why_not(letter: str) -> tuple[str, str]:
    """The problem and its remedy."""
    if letter in _POWERS:
        return f"'{letter}' is not an operator.", "Write a power as ip**2."
    if letter == '"':
        return "This quotation mark starts no name.", 'Quote a name like "Near stack".'
    return f"{letter!r} has no meaning in a formula.", "Use numbers, names, + - * / ** and ( )."


def as_typed(name: str) -> str:
    """A name as it must be written in a formula."""
    token = _token_at(name, 0) if name else None
    is_plain = token is not None and token.kind == "name" and token.text == name
    return name if is_plain else f'"{name}"'
