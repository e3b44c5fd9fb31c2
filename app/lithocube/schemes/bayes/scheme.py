"""The most likely class, from kernel densities and priors."""

from functools import lru_cache

import numpy as np

from lithocube.base.errors import require
from lithocube.base.values import replace
from lithocube.rockphysics.attributes import Arrays
from lithocube.schemes.codes import NO_DATA, new_codes
from lithocube.schemes.density import ClassDensity
from lithocube.schemes.legend import Legend
from lithocube.schemes.raster import Raster
from lithocube.schemes.scheme import Scheme

TABLE_SIZE = 512
_PROBABILITY = "probability_"


class BayesScheme(Scheme, frozen=True, tag="bayes", cache_hash=True):
    """Densities are tabulated, and a sample takes its cell's value.

    It is unclassified where every class is thinner than one sample `reach` bandwidths away.
    """

    x: str = "lambda_rho"
    y: str = "mu_rho"
    reach: float = 3.0
    densities: tuple[ClassDensity, ...] = ()
    fitted_to: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        require(0 < self.reach <= 5, "The reach must be above 0 and at most 5 bandwidths.")
        require(
            not self.densities or any(density.prior for density in self.densities),
            "At least one prior must be above zero.",
        )

    @property
    def gives_classes(self) -> bool:
        return True

    def attributes(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys((self.x, self.y))) if self.densities else ()

    def class_codes(self) -> tuple[int, ...]:
        return tuple(density.code for density in self.densities)

    def recoded(self, old: int, new: int | None) -> "BayesScheme":
        kept = (d for d in self.densities if d.code != old or new is not None)
        return replace(
            self, densities=tuple(replace(d, code=new) if d.code == old else d for d in kept)
        )

    def likelihoods(self) -> tuple[Raster, np.ndarray, np.ndarray]:
        """The raster, each class's density on it, and each class's single-sample peak."""
        return _likelihoods(tuple(replace(d, code=1, prior=1.0) for d in self.densities))

    def classify(self, values: Arrays, zones: Arrays, bulk: bool = False) -> np.ndarray:
        from lithocube.schemes.bayes.kernels import gather

        raster, winners, _ = _posterior(self)
        codes = new_codes(values[self.x])
        gather(winners, raster.cells_of(values[self.x], values[self.y]), codes)
        return codes

    def products(self, classes: Legend) -> dict[str, str]:
        names = {row.code: row.name for row in classes}
        return {f"{_PROBABILITY}{c}": f"Probability of {names[c]}" for c in self.class_codes()}

    def product(self, name: str, values: Arrays, codes: np.ndarray) -> np.ndarray:
        raster, _, probabilities = _posterior(self)
        row = self.class_codes().index(int(name.removeprefix(_PROBABILITY)))
        return probabilities[row].take(raster.cells_of(values[self.x], values[self.y]))


@lru_cache(maxsize=4)
def _likelihoods(densities: tuple[ClassDensity, ...]) -> tuple[Raster, np.ndarray, np.ndarray]:
    corners = []
    for density in densities:
        points = np.array(density.points)[:, :2]
        margin = 6 * np.sqrt(np.diag(density.covariance))
        corners += [points.min(axis=0) - margin, points.max(axis=0) + margin]
    raster = Raster.over(np.min(corners, axis=0), np.max(corners, axis=0), TABLE_SIZE)
    maps, peaks = zip(*(raster.density(density) for density in densities), strict=True)
    return raster, np.array(maps), np.array(peaks)


@lru_cache(maxsize=4)
def _posterior(scheme: BayesScheme) -> tuple[Raster, np.ndarray, np.ndarray]:
    """Flat tables of winners and probabilities, each with a last entry for no data."""
    raster, maps, peaks = scheme.likelihoods()
    priors = np.array([density.prior for density in scheme.densities])[:, None, None]
    floors = peaks[:, None, None] * np.exp(-(scheme.reach**2) / 2)
    near = np.any((maps >= floors) & (priors > 0), axis=0)
    near[[0, -1], :] = near[:, [0, -1]] = False  # The rim stands for all that lies beyond.
    weighted = maps * priors
    winners = np.where(near, np.array(scheme.class_codes())[weighted.argmax(axis=0)], 0)
    shares = np.where(near, weighted / np.maximum(weighted.sum(axis=0), 1e-300), np.nan)
    shares = np.pad(shares.reshape(len(maps), -1), ((0, 0), (0, 1)), constant_values=np.nan)
    return raster, np.append(winners, NO_DATA).astype(np.int8), shares.astype(np.float32)
