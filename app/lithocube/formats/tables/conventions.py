"""The units of a time-depth table, and whether its time is one-way or two-way.

What the file leaves unsaid is found from the velocity that each way of reading it would imply.
"""

from itertools import product
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.formats.findings import Findings, listed
from lithocube.formats.tables.mapped import MappedTable
from lithocube.formats.tables.notes import time_kind_in
from lithocube.rockphysics.units import TWO_WAY_MS_PER_SECOND, Unit, parse_unit

# The average velocity of a whole table in m/s: from nearly all water to the fastest rocks.
_SLOWEST = 1400.0
_FASTEST = 6500.0

_DEPTH_UNITS = ["m", "ft"]
_TIME_UNITS = ["ms", "s"]
_TIME_KINDS = ["two-way", "one-way"]


class Convention(NamedTuple):
    """One way to read a table. The fields are named as in TableLayout."""

    depth_unit: str
    time_unit: str
    time_kind: str

    def metres(self, depth: Floats) -> Floats:
        return np.asarray(parse_unit(self.depth_unit, "length").convert(depth))

    def two_way_ms(self, time: Floats) -> Floats:
        milliseconds = parse_unit(self.time_unit, "time").convert(time)
        return np.asarray(milliseconds * 2 if self.time_kind == "one-way" else milliseconds)

    def velocity(self, slope: float) -> float:
        """In m/s, where `slope` is depth over time in the file's own numbers."""
        metres = self.metres(np.array(slope))
        two_way_ms = self.two_way_ms(np.array(1.0))
        return float(TWO_WAY_MS_PER_SECOND * metres / two_way_ms)

    def __str__(self) -> str:
        return f"{self.time_kind} time in {self.time_unit} against depth in {self.depth_unit}"


def choose_convention(mapped: MappedTable, slope: float) -> Convention:
    """The chosen or stated units, and for the rest those that give a possible velocity."""
    layout = mapped.layout
    findings = mapped.findings
    depth_unit = _known_unit(mapped, "depth", "length", layout.depth_unit)
    time_unit = _known_unit(mapped, "time", "time", layout.time_unit)
    time_kind = (
        layout.time_kind
        or time_kind_in([mapped.name("time")])
        or time_kind_in(mapped.table.comments)
    )
    depth_units = [depth_unit.name] if depth_unit else _DEPTH_UNITS
    time_units = [time_unit.name] if time_unit else _TIME_UNITS
    time_kinds = [time_kind] if time_kind else _TIME_KINDS

    allowed = _combinations(depth_units, time_units, time_kinds)
    possible = _possible(allowed, slope)
    if not possible and time_unit and not layout.time_unit:
        possible = _possible(_combinations(depth_units, _TIME_UNITS, time_kinds), slope)
        if possible:
            findings.warn(
                f"The times cannot be in {time_unit.name}, as stated, "
                "so are read as the other unit."
            )

    remaining = possible or allowed
    if len(remaining) > 1:
        _ask(possible, _open_fields(remaining), slope, findings)
    elif not possible:
        findings.warn(
            f"The table implies {allowed[0].velocity(slope):.4g} m/s, which is impossible rock: "
            "check the units, and whether the time is one-way."
        )
    elif len(allowed) > 1:
        findings.warn(
            f"The file does not state all its conventions, and is read as {possible[0]}, "
            "the only way that gives a possible velocity."
        )
    _settle_what_is_agreed(mapped, remaining)
    return remaining[0]


def _known_unit(mapped: MappedTable, role: str, dimension: str, chosen: str | None) -> Unit | None:
    return parse_unit(chosen, dimension) if chosen else mapped.stated_unit(role, dimension)


def _combinations(
    depth_units: list[str], time_units: list[str], time_kinds: list[str]
) -> list[Convention]:
    return [Convention(*fields) for fields in product(depth_units, time_units, time_kinds)]


def _possible(conventions: list[Convention], slope: float) -> list[Convention]:
    return [each for each in conventions if _SLOWEST <= each.velocity(slope) <= _FASTEST]


def _open_fields(conventions: list[Convention]) -> list[str]:
    """The names of the fields on which they differ."""
    names = []
    for name in Convention._fields:
        values = {getattr(convention, name) for convention in conventions}
        if len(values) > 1:
            names.append(name)
    return names


def _ask(
    possible: list[Convention], open_fields: list[str], slope: float, findings: Findings
) -> None:
    cause = "No usual units give a possible velocity."
    if possible:
        readings = [f"{each} ({each.velocity(slope):.0f} m/s)" for each in possible]
        cause = f"The table could hold {listed(readings, 'or')}."
    settings = listed(f'"{name}"' for name in open_fields)
    findings.doubt(cause, f"{settings} in the table's layout")


def _settle_what_is_agreed(mapped: MappedTable, conventions: list[Convention]) -> None:
    choices = conventions[0]._asdict()
    for name in _open_fields(conventions):
        del choices[name]
    mapped.settle(**choices)
