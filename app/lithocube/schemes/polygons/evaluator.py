"""Rules turned into look-up tables. Importing this loads numba."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Codes, Mask
from lithocube.rockphysics.attributes import Arrays
from lithocube.schemes.codes import NO_DATA
from lithocube.schemes.polygons.shapes import Plane, Region, Rule, as_vertices
from lithocube.schemes.polygons.table import MOST_BITS, PolygonTable, table_for
from lithocube.schemes.scheme import ZoneMasks

# Cells along a table's side. A large one sends fewer samples to the exact test, but is slow to
# paint, which a dragged vertex cannot wait for.
_LIVE_TABLE_SIZE = 512
_BULK_TABLE_SIZE = 2048


class _PlacedTable(NamedTuple):
    plane: Plane
    table: PolygonTable

    @staticmethod
    def of(
        regions: Sequence[Region], answers: Sequence[int], bits: bool, size: int
    ) -> "_PlacedTable":
        shapes = tuple(as_vertices(region.drawn()) for region in regions)
        return _PlacedTable(regions[0].plane, table_for(shapes, tuple(answers), bits, size))

    def look_up(self, values: Arrays) -> Codes:
        x, y = self.plane.drawn(values[self.plane.x], values[self.plane.y])
        return self.table.look_up(x, y)


class PlainEvaluator:
    """For rules of one region each, on one crossplot and with no zone: one look-up is the code."""

    def __init__(self, rules: Sequence[Rule], size: int) -> None:
        regions = [rule.regions[0] for rule in rules]
        codes = [rule.code for rule in rules]
        self._placed = _PlacedTable.of(regions, codes, bits=False, size=size)

    def classify(self, values: Arrays, zones: ZoneMasks) -> Codes:
        return self._placed.look_up(values)

    def single_table(self) -> PolygonTable | None:
        plane = self._placed.plane
        return None if plane.log_x or plane.log_y else self._placed.table


class _RegionBit(NamedTuple):
    """Where a region's answer is: in which table, and as which bit."""

    table: int
    bit: int


class _BitRule(NamedTuple):
    code: int
    zone: str | None
    bits: list[_RegionBit]


class CombiningEvaluator:
    """For any rules: tables give a bit for each region, and each rule needs all of its bits."""

    def __init__(self, rules: Sequence[Rule], size: int) -> None:
        self._tables: list[_PlacedTable] = []
        bit_of: dict[Region, _RegionBit] = {}
        for group in _regions_by_table(rules):
            bits = [1 << position for position in range(len(group))]
            for region, bit in zip(group, bits, strict=True):
                bit_of[region] = _RegionBit(len(self._tables), bit)
            self._tables.append(_PlacedTable.of(group, bits, bits=True, size=size))
        self._rules = [
            _BitRule(rule.code, rule.zone, [bit_of[region] for region in rule.regions])
            for rule in rules
        ]

    def classify(self, values: Arrays, zones: ZoneMasks) -> Codes:
        answers = [table.look_up(values) for table in self._tables]
        codes = np.zeros_like(answers[0])
        # Last rule first, so that earlier ones overwrite it.
        for rule in reversed(self._rules):
            matched = _in_all_regions(rule, answers)
            if rule.zone is not None:
                zone = zones[rule.zone]
                if zone.possible is not zone.inside:
                    # Where the zone is unknown this rule may hold, so no later one can be trusted.
                    _overwrite(codes, matched & zone.possible, NO_DATA)
                matched &= zone.inside
            _overwrite(codes, matched, rule.code)
        for answer in answers:
            _overwrite(codes, answer == NO_DATA, NO_DATA)
        return codes

    def single_table(self) -> None:
        return None


def _regions_by_table(rules: Sequence[Rule]) -> list[list[Region]]:
    """The distinct regions, in groups that share a plane and fit the bits of one answer."""
    by_plane: dict[Plane, list[Region]] = {}
    for region in dict.fromkeys(region for rule in rules for region in rule.regions):
        by_plane.setdefault(region.plane, []).append(region)
    groups = []
    for regions in by_plane.values():
        for start in range(0, len(regions), MOST_BITS):
            groups.append(regions[start : start + MOST_BITS])
    return groups


def _in_all_regions(rule: _BitRule, answers: Sequence[Codes]) -> Mask:
    first, *others = rule.bits
    matched: Mask = (answers[first.table] & first.bit) != 0
    for other in others:
        matched &= (answers[other.table] & other.bit) != 0
    return matched


def _overwrite(codes: Codes, where: Mask, code: int) -> None:
    """`codes[where] = code` as arithmetic, since a masked write is slow on noisy data.

    The difference may wrap round in int8, but adding it wraps back to exactly `code`.
    """
    codes += (np.int8(code) - codes) * where.view(np.int8)


@lru_cache(maxsize=6)
def evaluator_for(rules: tuple[Rule, ...], bulk: bool) -> PlainEvaluator | CombiningEvaluator:
    size = _BULK_TABLE_SIZE if bulk else _LIVE_TABLE_SIZE
    planes = {region.plane for rule in rules for region in rule.regions}
    is_plain = all(len(rule.regions) == 1 and rule.zone is None for rule in rules)
    if is_plain and len(planes) == 1:
        return PlainEvaluator(rules, size)
    return CombiningEvaluator(rules, size)
