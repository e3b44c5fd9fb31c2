"""Polygons on crossplots: the first rule whose regions all hold a sample gives its class."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import product
from typing import TYPE_CHECKING

import numpy as np
import shapely
from msgspec import field

from lithocube.base.errors import require
from lithocube.base.values import Value, replace
from lithocube.rockphysics.attributes import Arrays
from lithocube.schemes.codes import NO_DATA
from lithocube.schemes.scheme import Scheme

if TYPE_CHECKING:
    from lithocube.schemes.polygons.table import PolygonTable
from lithocube.schemes.polygons.shapes import Plane, Region, as_vertices

_LIVE_TABLE, _BULK_TABLE = 512, 2048


class Rule(Value, frozen=True):
    code: int = field(name="class")
    regions: tuple[Region, ...] = ()
    zone: str | None = None

    def __post_init__(self) -> None:
        require(self.regions, "A rule needs at least one region.")


class PolygonScheme(Scheme, frozen=True, tag="polygons"):
    rules: tuple[Rule, ...] = ()
    fitted_to: tuple[str, ...] = ()

    @property
    def gives_classes(self) -> bool:
        return True

    def regions(self) -> Iterator[tuple[int, int, Region]]:
        """Every region, with its rule's position and its own."""
        for number, rule in enumerate(self.rules):
            for position, region in enumerate(rule.regions):
                yield number, position, region

    def attributes(self) -> tuple[str, ...]:
        regions = [region for rule in self.rules for region in rule.regions]
        return tuple(dict.fromkeys([name for r in regions for name in (r.x, r.y)]))

    def zones(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(rule.zone for rule in self.rules if rule.zone is not None))

    def class_codes(self) -> tuple[int, ...]:
        return tuple(rule.code for rule in self.rules)

    def recoded(self, old: int, new: int | None) -> "PolygonScheme":
        kept = (rule for rule in self.rules if rule.code != old or new is not None)
        rules = (replace(rule, code=new) if rule.code == old else rule for rule in kept)
        return replace(self, rules=tuple(rules))

    def with_margin(self, code: int, margin: float) -> "PolygonScheme":
        """One class's polygons grown or shrunk; the order of priority is kept."""
        rules: list[Rule] = []
        for rule in self.rules:
            if rule.code == code:
                choices = product(*(region.buffered(margin) for region in rule.regions))
                rules += [replace(rule, regions=regions) for regions in choices]
            else:
                rules.append(rule)
        return replace(self, rules=tuple(rules))

    def classify(self, values: Arrays, zones: Arrays, bulk: bool = False) -> np.ndarray:
        return _evaluator(self.rules, _BULK_TABLE if bulk else _LIVE_TABLE)(values, zones)

    def single_table(self) -> "PolygonTable | None":
        """The table for bulk work, if one look-up of the attributes as they are gives the code."""
        return _evaluator(self.rules, _BULK_TABLE).single_table()

    def verdicts(self, sample: dict[str, float]) -> list[list[bool | None]]:
        """For each rule, whether each region holds one sample; None where it has no data."""

        def verdict(region: Region) -> bool | None:
            x, y = region.plane.drawn(*np.array([sample[region.x], sample[region.y]]))
            if np.isnan(x + y):
                return None
            return bool(shapely.intersects_xy(shapely.Polygon(region.drawn()), x, y))

        return [[verdict(region) for region in rule.regions] for rule in self.rules]


class _Evaluator:
    """Plain rules on one crossplot need one look-up. Others combine a bit for each region."""

    def __init__(self, rules: tuple[Rule, ...], size: int) -> None:
        from lithocube.schemes.polygons.table import MOST_BITS, table_for

        def table(regions: list[Region], answers: list[int], bits: bool) -> tuple:
            shapes = tuple(as_vertices(region.drawn()) for region in regions)
            return regions[0].plane, table_for(shapes, tuple(answers), bits, size)

        by_plane: dict[Plane, list[Region]] = {}
        for rule in rules:
            for region in rule.regions:
                by_plane.setdefault(region.plane, []).append(region)
        self._plain = len(by_plane) == 1 and all(
            len(rule.regions) == 1 and rule.zone is None for rule in rules
        )
        self._tables, self._rules = [], []
        if self._plain:
            self._tables = [table([r.regions[0] for r in rules], [r.code for r in rules], False)]
            return
        bit_of = {}
        for regions in by_plane.values():
            distinct = list(dict.fromkeys(regions))
            for start in range(0, len(distinct), MOST_BITS):
                group = distinct[start : start + MOST_BITS]
                bit_of.update({r: (len(self._tables), 1 << bit) for bit, r in enumerate(group)})
                self._tables.append(table(group, [bit_of[r][1] for r in group], True))
        self._rules = [(r.code, r.zone, [bit_of[region] for region in r.regions]) for r in rules]

    def single_table(self) -> "PolygonTable | None":
        plane, table = self._tables[0]
        return table if self._plain and not (plane.log_x or plane.log_y) else None

    def __call__(self, values: Arrays, zones: Arrays) -> np.ndarray:
        found = [
            table.look_up(*plane.drawn(values[plane.x], values[plane.y]))
            for plane, table in self._tables
        ]
        if self._plain:
            return found[0]
        codes = np.zeros_like(found[0])
        for code, zone, bits in reversed(self._rules):
            matched = np.True_ if zone is None else zones[zone]
            for table, bit in bits:
                holds = (found[table] & bit) != 0
                matched = holds if matched is np.True_ else holds & matched
            # Arithmetic instead of a masked write, which is slow on noisy data.
            codes += (code - codes) * matched.view(np.int8)
        for answers in found:
            codes |= (answers == NO_DATA).view(np.int8) * np.int8(NO_DATA)
        return codes


_evaluator = lru_cache(maxsize=6)(_Evaluator)
