"""The most likely class, from kernel densities and priors."""

from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache
from typing import ClassVar, Self

import numpy as np

from lithocube.base.arrays import Codes, Floats, Floats32, Words
from lithocube.base.errors import require
from lithocube.base.values import replace
from lithocube.rockphysics.attributes import Arrays
from lithocube.rockphysics.constant_change import ConstantChange, Points
from lithocube.rockphysics.constants import Constants
from lithocube.schemes.bayes import tables
from lithocube.schemes.codes import new_codes, recoded_items
from lithocube.schemes.density import (
    ClassDensity,
    fit_density,
    labelled_points,
    without_rare_classes,
)
from lithocube.schemes.fit_data import FitData, NoEstimateError, SampleSource
from lithocube.schemes.fit_record import FitRecord, FitSource
from lithocube.schemes.legend import Legend
from lithocube.schemes.scheme import Carried, Scheme, ZoneMasks
from lithocube.schemes.shares.matching import matched_on_map

_PROBABILITY = "probability_"
_FARTHEST_REACH = 5
_WEIGHT_LIMITS = (1e-6, 1e6)  # Of a fitted prior or emphasis.
_FEWEST_CELLS = 2  # That the middle nine tenths of a class must span, on each axis.


class BayesScheme(Scheme, frozen=True, tag="bayes", cache_hash=True):
    """Densities are tabulated, and a sample takes its cell's value.

    It is unclassified where every class is thinner than one sample `reach` bandwidths away.
    Once it is carried over, `densities_made_with` has the constants under which they were fitted.
    Samples are moved back to those, since a new table would round its boundaries differently.
    """

    title: ClassVar[str] = "Bayesian"

    x: str = "lambda_rho"
    y: str = "mu_rho"
    reach: float = 3.0
    densities: tuple[ClassDensity, ...] = ()
    fitted_to: tuple[str, ...] = ()
    densities_made_with: Constants | None = None
    fit: FitRecord | None = None  # Older files have only the wells.

    def __post_init__(self) -> None:
        require(
            0 < self.reach <= _FARTHEST_REACH,
            f"The reach must be above 0 and at most {_FARTHEST_REACH} bandwidths.",
        )
        require(
            not self.densities or any(density.prior for density in self.densities),
            "At least one prior must be above zero.",
        )

    def attributes(self) -> tuple[str, ...]:
        if not self.densities:
            return ()
        return tuple(dict.fromkeys((self.x, self.y)))

    def likelihoods(self) -> tables.Likelihoods:
        return tables.likelihoods(self.densities)

    def classify(self, values: Arrays, zones: ZoneMasks, bulk: bool = False) -> Codes:
        from lithocube.schemes.bayes.kernels import gather

        codes = new_codes(values[self.x])
        gather(_posterior(self).winners, self._cells_of(values), codes)
        return codes

    def _cells_of(self, values: Arrays) -> Words:
        back = self._since_fit().reversed()
        x, y = back.moved(self.x, self.y, values[self.x], values[self.y])
        return _posterior(self).raster.cells_of(x, y)

    def on_crossplot(self, x: Floats, y: Floats) -> Points:
        """Where points of the densities lie under the constants that the scheme has now."""
        return self._since_fit().moved(self.x, self.y, x, y)

    def _since_fit(self) -> ConstantChange:
        at_fit = self.densities_made_with or self.made_with
        return ConstantChange(at_fit.filled_from(self.made_with), self.made_with)

    def carried_over(self, change: ConstantChange) -> Carried[Self]:
        nowhere = np.empty(0)
        change.moved(self.x, self.y, nowhere, nowhere)  # Raises if these axes do not allow it.
        at_fit = self._since_fit().old.differing_from(change.new)
        return Carried(replace(self, densities_made_with=at_fit if at_fit.stated() else None))

    def products(self, classes: Legend) -> dict[str, str]:
        names = {row.code: row.name for row in classes}
        return {
            f"{_PROBABILITY}{code}": f"Probability of {names[code]}" for code in self.class_codes()
        }

    def product(self, name: str, values: Arrays, codes: Codes) -> Floats32:
        posterior = _posterior(self)
        code = int(name.removeprefix(_PROBABILITY))
        table: Floats32 = posterior.probabilities[self.class_codes().index(code)]
        return table.take(self._cells_of(values))

    @property
    def gives_classes(self) -> bool:
        return True

    def class_codes(self) -> tuple[int, ...]:
        return tuple(density.code for density in self.densities)

    def fitted(self, data: FitData, source: FitSource = "cube") -> Self:
        """A fit to the cube that no well supports is made to the logs."""
        return self._fitted(data, source, skip_rare=False)

    @property
    def was_fitted(self) -> bool:
        return bool(self.fitted_to and self.densities)

    @property
    def fit_source(self) -> FitSource | None:
        return self.fit.source if self.fit else None

    def refitted(self, data: FitData) -> Self:
        if not self.was_fitted:
            return self
        fit = self.fit or FitRecord()
        return self._fitted(data.within(fit.zone), fit.source, skip_rare=True)

    def _fitted(self, data: FitData, source: FitSource, skip_rare: bool) -> Self:
        if source != "cube":
            return self._fitted_to_wells(data, source, skip_rare)
        with suppress(NoEstimateError):
            return self.fitted_to_cube(data)
        return self._fitted_to_wells(data, "logs", skip_rare)

    def fitted_to_cube(self, data: FitData) -> Self:
        """The priors are the classes' shares, and the emphases make the cube hold those shares."""
        classes = data.as_in_cube((self.x, self.y))
        x = np.concatenate([values[self.x] for values in classes.seen.values()])
        y = np.concatenate([values[self.y] for values in classes.seen.values()])
        counts = [values[self.x].size for values in classes.seen.values()]
        groups = labelled_points(x, y, np.repeat(list(classes.seen), counts), data.class_names)
        priors = {code: _rounded(classes.shares[code]) for code in groups}
        fitted = self._with_densities(data, groups, priors, classes.wells, "cube")

        shares = np.array(list(priors.values()))
        cells = fitted.likelihoods().raster.cells_of(classes.cube[self.x], classes.cube[self.y])
        maps = tables.classified_maps(fitted.densities, self.reach)
        emphases = matched_on_map(shares, maps, cells) / shares
        emphases /= emphases[shares.argmax()]
        densities = (
            replace(density, emphasis=_rounded(emphasis))
            for density, emphasis in zip(fitted.densities, emphases, strict=True)
        )
        return replace(fitted, densities=tuple(densities))

    def _fitted_to_wells(self, data: FitData, source: SampleSource, skip_rare: bool) -> Self:
        """Priors that are already set are kept, unless a fit to the cube set them."""
        training = data.labelled((self.x, self.y), source)
        x = training.samples.values[self.x]
        y = training.samples.values[self.y]
        labels = training.labels
        if skip_rare or data.zone is not None:  # A zone may hold a mere sliver of a class.
            labels = without_rare_classes(x, y, labels)
        groups = labelled_points(x, y, labels, data.class_names)
        were_estimated = self.fit is not None and self.fit.source == "cube"
        priors = {} if were_estimated else {each.code: each.prior for each in self.densities}
        return self._with_densities(data, groups, priors, training.wells, source)

    def _with_densities(
        self,
        data: FitData,
        groups: Mapping[int, Floats],
        priors: Mapping[int, float],
        wells: tuple[str, ...],
        source: FitSource,
    ) -> Self:
        densities = tuple(
            replace(fit_density(code, points), prior=priors.get(code, 1.0))
            for code, points in groups.items()
        )
        fit = FitRecord(source, data.zone)
        fitted = replace(
            self, densities=densities, fitted_to=wells, fit=fit, densities_made_with=None
        )
        for code, points in groups.items():
            fitted._check_resolved(data.class_names[code], points)
        return fitted

    def _check_resolved(self, class_name: str, points: Floats) -> None:
        """A few wild samples can stretch the table until a class is a dot on it."""
        cells = self.likelihoods().raster.to_cells(points)
        low, high = np.percentile(cells, [5, 95], axis=0)
        require(
            np.all(high - low >= _FEWEST_CELLS),
            f"The samples spread so widely that class '{class_name}' would fall "
            "within two cells of the density table.",
            "Mask the outliers in conditioning, or choose attributes with a narrower range.",
        )

    def saw(self, well: str) -> bool:
        return well in self.fitted_to

    def recoded(self, old: int, new: int | None) -> Self:
        return replace(self, densities=recoded_items(self.densities, old, new))

    def with_zone_renamed(self, old: str, new: str) -> Self:
        return replace(self, fit=self.fit.with_zone_renamed(old, new)) if self.fit else self

    def with_wells_renamed(self, new_names: Mapping[str, str]) -> Self:
        return replace(self, fitted_to=tuple(new_names.get(name, name) for name in self.fitted_to))


def _rounded(weight: float) -> float:
    """To three digits, to be read and typed over."""
    return float(f"{np.clip(weight, *_WEIGHT_LIMITS):.3g}")


# Keyed on the scheme, whose hash is kept: hashing its thousands of points each time would be slow.
@lru_cache(maxsize=4)
def _posterior(scheme: BayesScheme) -> tables.Posterior:
    return tables.posterior(scheme.densities, scheme.reach)
