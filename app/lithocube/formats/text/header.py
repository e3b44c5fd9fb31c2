"""Column names and units, from the lines above a table's rows."""

import re

from lithocube.formats.findings import Findings, quote
from lithocube.formats.text.cells import is_blank, is_number, split_on_spaces, splitter
from lithocube.formats.text.dialect import is_comment, split_on_gaps, uncomment
from lithocube.formats.text.mnemonics import is_unit

_BRACKETED = re.compile(r"([^(\[]+)[(\[](.*)[)\]]")
_DESCRIBED = re.compile(r"col(?:umn)?\s*(\d{1,4})\b[\s:=.-]*(.+)", re.IGNORECASE)
_RULE = re.compile(r"""[-=_*+~#|;,"\s]*""")
_LONGEST_NAME = 200


def read_header(
    lines: list[str], separator: str, width: int, findings: Findings
) -> tuple[list[str], list[str]]:
    """Names and units; both are empty if the table has no header."""
    lines = [line for line in lines if not _RULE.fullmatch(line)]
    labels = _petrel_labels(lines) or _described_labels(lines, width)
    units: list[str] = []
    if not labels:
        labels, units = _header_rows(lines, separator, width, findings)
    pairs = [_name_and_unit(label) for label in labels]
    units = [_bare(unit) for unit in units] + [""] * len(pairs)
    return [name for name, _ in pairs], [units[at] or pair[1] for at, pair in enumerate(pairs)]


def _petrel_labels(lines: list[str]) -> list[str]:
    plain = [line.strip().upper() for line in lines]
    if "BEGIN HEADER" not in plain or "END HEADER" not in plain:
        return []
    labels = lines[plain.index("BEGIN HEADER") + 1 : plain.index("END HEADER")]
    return [re.sub(r"(?i)^(float|double|string|int|bool)\w*,", "", s.strip()) for s in labels]


def _described_labels(lines: list[str], width: int) -> list[str]:
    """From comments such as '# Column 2 one-way time (ms)'."""
    matches = (_DESCRIBED.fullmatch(uncomment(line)) for line in lines if is_comment(line))
    found = {int(match[1]): match[2] for match in matches if match}
    return [found.get(at + 1, "") for at in range(width)] if len(found) > 1 else []


def _header_rows(
    lines: list[str], separator: str, width: int, findings: Findings
) -> tuple[list[str], list[str]]:
    plain = [line for line in lines if not is_comment(line)]
    for group in (plain[-2:], lines[-2:]):
        if not group:
            continue
        last = _cells(group[-1], separator, width)
        if len(group) == 2 and _is_units_row(last or split_on_spaces(uncomment(group[1]))):
            if names := _cells(group[0], separator, width):
                if not last:
                    findings.warn("The row of units does not fit the columns, and is not used.")
                return names, last
        elif last:
            return last, []
    if plain:
        findings.warn(f"{quote(plain[-1])} does not fit the columns, and is not used as a header.")
    return [], []


def _cells(line: str, separator: str, width: int) -> list[str]:
    """The line as one label for each column, however it has to be split; else nothing."""
    commented = is_comment(line)
    text = uncomment(line) if commented else line
    ways = [_join_units(split_on_spaces(text)), split_on_spaces(text), split_on_gaps(text)]
    loose: list[str] = []
    if separator != " ":
        cells = [cell.strip() for cell in splitter(separator)(text)]
        ways = [cells, ways[2]] if separator == "\t" else [cells]
        if commented:  # "#" may itself name a column of row numbers.
            ways.append(splitter(separator)(line))
        elif len(cells) >= width - 1:
            # Rows may omit their last cells, or end with a separator that the header lacks.
            loose = cells
    for cells in (*(way for way in ways if len(way) == width), loose):
        filled = [cell for cell in cells if cell.strip()]
        named = len(filled) > 1 or (filled and is_unit(_bare(filled[0])))
        if named and not all(map(is_number, filled)):
            return cells
    return []


def _join_units(cells: list[str]) -> list[str]:
    joined: list[str] = []
    for cell in cells:
        if joined and cell.startswith(("(", "[")) and not joined[-1].endswith((")", "]")):
            joined[-1] += f" {cell}"
        else:
            joined.append(cell)
    return joined


def _bare(unit: str) -> str:
    unit = unit.strip()
    if re.fullmatch(r"\([^()]*\)|\[[^\[\]]*\]", unit):
        unit = unit[1:-1].strip()
    return "" if is_blank(unit) else unit


def _is_units_row(cells: list[str]) -> bool:
    units = [unit for unit in map(_bare, cells) if unit]
    return bool(units) and 2 * sum(map(is_unit, units)) >= len(units) + (len(units) == 2)


def _name_and_unit(label: str) -> tuple[str, str]:
    label = " ".join(label.split()).strip("\"' ")[:_LONGEST_NAME]
    match = _BRACKETED.fullmatch(label)
    # "Vp (brine)" is all name.
    return (match[1].strip(), match[2].strip()) if match and is_unit(match[2]) else (label, "")
