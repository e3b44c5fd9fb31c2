"""What the comments and titles above a table state."""

import re
from collections.abc import Iterable

from lithocube.formats.text.cells import to_number
from lithocube.rockphysics.units import AS_IN_FILE, Unit, find_unit

_LONGEST_NOTE = 200
_SUBJECTS = {"length": r"\b(depths?|md|tvd|z)\b", "time": r"\b(times?|twt|owt|z)\b"}
_WELL = re.compile(r"(?i)well(?:[ _]?name)?\s*[:=]\s*(.+)")
_WELL_TITLE = re.compile(r"Well ((?:Well )?\S*\d\S*(?: [A-Z]\w?\d?)?|(?:Well )?[A-Z]{1,2})")
_STATED = re.compile(r"([^:=]+)[:=]\s*(-?\d[\d.,]*)\s*[(\[]?([A-Za-z]*)")


def _plain(comments: Iterable[str]) -> list[str]:
    return [" ".join(re.split(r"[\s_]+", line[:_LONGEST_NOTE].lower())) for line in comments]


def noted_well(comments: list[str]) -> str:
    for line in comments:
        if match := _WELL.fullmatch(line) or _WELL_TITLE.fullmatch(line):
            return " ".join(re.split(r"[\t;]", match[1])[0].split()).strip("\"' ")
    return ""


def noted_unit(comments: list[str], dimension: str) -> Unit | None:
    """The unit in notes such as 'Depth units: m', if they agree."""
    found = set()
    for line in _plain(comments):
        if "unit" in line and re.search(_SUBJECTS[dimension], line):
            words = re.findall(r"[a-z]+", line)
            found |= {unit for word in words if (unit := find_unit(word, dimension))}
    return found.pop() if len(found) == 1 else None


def noted_map_unit(comments: list[str]) -> Unit:
    for line in _plain(comments):
        if "unit" in line and re.search(r"\b(xy|x and y)\b", line):
            units = (find_unit(word, "length") for word in re.findall(r"[a-z]+", line))
            return next(filter(None, units), AS_IN_FILE)
    return AS_IN_FILE


def noted_length(comments: list[str], subject: str, default: Unit) -> float | None:
    """In metres, the number in a note such as 'WELL HEAD X-COORDINATE: 435050.21 (m)'."""
    for line in _plain(comments):
        if (match := _STATED.match(line)) and re.fullmatch(subject, match[1].strip()):
            text = match[2].rstrip(".,")
            value = to_number(text, "." if "." in text else ",")
            if value is not None:
                return float((find_unit(match[3], "length") or default).convert(value))
    return None


def time_kind_in(texts: Iterable[str]) -> str | None:
    text = " ".join(_plain(texts))
    one = bool(re.search(r"\bowt|\b(one|1).?way", text))
    two = bool(re.search(r"\btwt|\b(two|2).?way", text))
    return None if one == two else "one-way" if one else "two-way"


def domain_in(texts: Iterable[str]) -> str | None:
    text = " ".join(_plain(texts))
    time = bool(re.search(r"\b(time|twtt?|owt)\b", text))
    depth = bool(re.search(r"\b(depth|tvd|tvdss)\b", text))
    return None if time == depth else "time" if time else "depth"
