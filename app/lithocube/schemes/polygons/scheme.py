"""Polygons on crossplots: the first rule whose regions all hold a sample gives its class."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, ClassVar, NamedTuple, Self

from lithocube.base.arrays import Codes
from lithocube.base.values import replace
from lithocube.rockphysics.attributes import Arrays
from lithocube.rockphysics.constant_change import ConstantChange
from lithocube.schemes.codes import recoded_items
from lithocube.schemes.fit_data import FitData
from lithocube.schemes.fit_record import FitSource
from lithocube.schemes.polygons.carrying import carried_region
from lithocube.schemes.polygons.fitted_rules import PolygonFit, fit_rules
from lithocube.schemes.polygons.shapes import Region, Rule
from lithocube.schemes.scheme import Carried, Scheme, ZoneMasks

if TYPE_CHECKING:
    from lithocube.schemes.polygons.table import PolygonTable


class PlacedRegion(NamedTuple):
    rule: int  # The rule's position in the scheme.
    position: int  # The region's position in the rule.
    region: Region


class PolygonScheme(Scheme, frozen=True, tag="polygons"):
    """`rules` are in order of priority. `fitted_to` names the wells that suggested them.

    `fit` says how. Older files have only the wells.
    """

    title: ClassVar[str] = "Polygons"

    rules: tuple[Rule, ...] = ()
    fitted_to: tuple[str, ...] = ()
    fit: PolygonFit | None = None

    @classmethod
    def example(cls) -> Self:
        triangle = Region("x", "y", ((0.0, 0.0), (1.0, 0.0), (0.0, 1.0)))
        return cls("", (Rule(1, (triangle,)),))

    def regions(self) -> Iterator[PlacedRegion]:
        for number, rule in enumerate(self.rules):
            for position, region in enumerate(rule.regions):
                yield PlacedRegion(number, position, region)

    def attributes(self) -> tuple[str, ...]:
        names = []
        for rule in self.rules:
            for region in rule.regions:
                names += [region.x, region.y]
        return tuple(dict.fromkeys(names))

    def zones(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(rule.zone for rule in self.rules if rule.zone is not None))

    def classify(self, values: Arrays, zones: ZoneMasks, bulk: bool = False) -> Codes:
        from lithocube.schemes.polygons.evaluator import evaluator_for

        return evaluator_for(self.rules, bulk).classify(values, zones)

    def single_table(self) -> "PolygonTable | None":
        """The table for bulk work, if one look-up of the attributes as they are gives the code."""
        from lithocube.schemes.polygons.evaluator import evaluator_for

        return evaluator_for(self.rules, True).single_table()

    def verdicts(self, sample: dict[str, float]) -> list[list[bool | None]]:
        """For each rule, whether each region holds one sample; None where it has no data."""
        return [[region.holds(sample) for region in rule.regions] for rule in self.rules]

    @property
    def gives_classes(self) -> bool:
        return True

    def class_codes(self) -> tuple[int, ...]:
        return tuple(rule.code for rule in self.rules)

    def carried_over(self, change: ConstantChange) -> Carried[Self]:
        rules = []
        errors = [0.0]
        for rule in self.rules:
            carried = [carried_region(region, change) for region in rule.regions]
            rules.append(replace(rule, regions=tuple(each.region for each in carried)))
            errors += [each.error for each in carried]
        return Carried(replace(self, rules=tuple(rules)), max(errors))

    @property
    def was_fitted(self) -> bool:
        return bool(self.fitted_to and self.rules)

    @property
    def fit_source(self) -> FitSource | None:
        return self.fit.source if self.fit else None

    def refitted(self, data: FitData) -> Self:
        """Suggested afresh, so that edits made by hand since are not in it."""
        if not self.was_fitted:
            return self
        rules, wells, fit, _ = fit_rules(data, self.fit or self._likely_fit(), skip_rare=True)
        return replace(self, rules=rules, fitted_to=wells, fit=fit)

    def _likely_fit(self) -> PolygonFit:
        """With no record: to the logs, on the axes that most polygons have, and by their zones."""
        planes = [placed.region.plane for placed in self.regions()]
        return PolygonFit("logs", None, *max(planes, key=planes.count), by_zone=self.zones())

    def saw(self, well: str) -> bool:
        return well in self.fitted_to

    def recoded(self, old: int, new: int | None) -> Self:
        return replace(self, rules=recoded_items(self.rules, old, new))

    def with_zone_renamed(self, old: str, new: str) -> Self:
        rules = (replace(rule, zone=new) if rule.zone == old else rule for rule in self.rules)
        fit = self.fit.with_zone_renamed(old, new) if self.fit else None
        return replace(self, rules=tuple(rules), fit=fit)

    def with_wells_renamed(self, new_names: Mapping[str, str]) -> Self:
        return replace(self, fitted_to=tuple(new_names.get(name, name) for name in self.fitted_to))


def as_polygons(scheme: Scheme) -> PolygonScheme | None:
    """The scheme if it is made of polygons, for the features that work only on those."""
    return scheme if isinstance(scheme, PolygonScheme) else None
