"""Guide lines for a crossplot, as curves on any pair of elastic axes."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from lithocube.base.values import Range
from lithocube.rockphysics.attributes import Arrays, Catalogue, blank_invalid, describe
from lithocube.rockphysics.rocks import FLUIDS, MINERAL_OF, FluidName, RockModel
from lithocube.rockphysics.units import METRES_PER_KILOMETRE as KILO

Axes = tuple[str, str]
CONSTANT_GUIDES = ("ip", "is", "vp_vs", "poisson")


@dataclass(frozen=True)
class Trend:
    rock: str
    fluid: FluidName
    porosity: np.ndarray
    x: np.ndarray
    y: np.ndarray


def project_onto(catalogue: Catalogue, axes: Axes, rock: Arrays) -> tuple[np.ndarray, ...] | None:
    """Where rock plots on two axes; None if those axes cannot be made from it."""
    if not set(axes) <= catalogue.reachable(rock):
        return None
    values = catalogue.derive(axes, rock)
    return tuple(np.broadcast_arrays(values[axes[0]], values[axes[1]]))


def values_on_axes(
    catalogue: Catalogue, axes: Axes, x: np.ndarray, y: np.ndarray, name: str
) -> np.ndarray | None:
    """The attribute `name` at crossplot positions; None if two axes do not determine it."""
    given = {axes[0]: x, axes[1]: y}
    if axes[0] == axes[1]:
        return None
    if name in given:
        return blank_invalid(given[name], describe(name).positive)
    c, k = catalogue.c, catalogue.k

    def known(*names: str) -> bool:
        return set(names) <= given.keys()

    # Inverses that only crossplots need: the catalogue's recipes serve curves and volumes.
    with np.errstate(all="ignore"):
        if known("poisson"):
            given.setdefault("vp_vs", catalogue.derive(["vp_vs"], given)["vp_vs"])
        if known("lambda", "mu"):
            given["lambda_mu"] = given["lambda"] / given["mu"]
        if known("lambda_mu"):
            given.setdefault("vp_vs", np.sqrt(given["lambda_mu"] + c))
        if known("lambda", "rho"):
            given["lambda_rho"] = given["lambda"] * given["rho"]
        if known("mu", "vs"):
            given["rho"] = given["mu"] / (given["vs"] / KILO) ** 2
        if known("mu_rho"):
            given.setdefault("is", np.sqrt(given["mu_rho"]))
        if known("poisson_impedance", "is"):
            given["ip"] = given["poisson_impedance"] + k * given["is"]
        elif known("lambda_rho", "vp_vs"):
            given["is"] = np.sqrt(given["lambda_rho"] / (given["vp_vs"] ** 2 - c))
        elif known("lambda_rho", "ip"):
            given["is"] = np.sqrt((given["ip"] ** 2 - given["lambda_rho"]) / c)
        elif known("poisson_impedance", "ip"):
            given["is"] = (given["ip"] - given["poisson_impedance"]) / k
        elif known("poisson_impedance", "vp_vs"):
            given["is"] = given["poisson_impedance"] / (given["vp_vs"] - k)
        elif known("poisson_impedance", "lambda_rho"):
            # Of the quadratic's two roots, this is the one with Vp/Vs above c/k.
            poisson, lambda_rho = given["poisson_impedance"], given["lambda_rho"]
            root = np.sqrt(c * poisson**2 + (k * k - c) * lambda_rho)
            given["is"] = (lambda_rho - poisson**2) / (k * poisson + root)
            given["ip"] = poisson + k * given["is"]
    # The catalogue would take these two for Lamé's own, whatever c is.
    given = {n: values for n, values in given.items() if n not in ("lambda", "lambda_mu")}
    plain = Catalogue(c, k, supplied_c=c)
    return plain.derive([name], given)[name] if name in plain.reachable(given) else None


def round_levels(limits: Range, most: int) -> np.ndarray:
    """At most `most` round numbers inside the limits."""
    low, high = limits
    if not 0 < high - low < math.inf:
        return np.empty(0)
    rough = (high - low) / most
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(power * factor for factor in (1, 2, 2.5, 5, 10) if power * factor >= rough)
    return np.arange(math.ceil(low / step), math.floor(high / step) + 1) * step


def guide_levels(name: str, values: np.ndarray) -> np.ndarray:
    """The values of `name` worth a line, given those in view."""
    low, high = {"vp_vs": (1.414, 4.0), "poisson": (0.0, 0.48)}.get(name, describe(name).plausible)
    seen = values[(values >= low) & (values <= high)]
    if not seen.size:
        return np.empty(0)
    return round_levels(tuple(np.percentile(seen, [1, 97]).tolist()), 7)


def porosity_trends(catalogue: Catalogue, axes: Axes, model: RockModel) -> Iterator[Trend]:
    porosity = np.arange(0, round(model.critical_porosity * 100) - 4) / 100
    for rock in MINERAL_OF:
        for fluid in ("brine", model.hydrocarbon):
            logs = model.porous_rock(rock, porosity, model.clay_content, fluid)
            if (curve := project_onto(catalogue, axes, logs)) is not None:
                yield Trend(rock, fluid, porosity, *curve)


@dataclass(frozen=True)
class Candidate:
    rock: str
    fluid: FluidName
    porosity: float
    clay: float

    def __str__(self) -> str:
        return f"{self.rock}, {self.porosity:.0%} porosity, {self.clay:.0%} clay, {self.fluid}"


@lru_cache(maxsize=8)
def _templates(catalogue: Catalogue, axes: Axes, model: RockModel) -> list[tuple]:
    porosity, clay = np.meshgrid(
        np.arange(0.0025, model.critical_porosity - 0.02, 0.0025), np.arange(0, 0.505, 0.01)
    )
    templates = []
    for rock in MINERAL_OF:
        for fluid in FLUIDS:
            logs = model.porous_rock(rock, porosity.ravel(), clay.ravel(), fluid)
            if (points := project_onto(catalogue, axes, logs)) is not None:
                templates.append((rock, fluid, porosity.ravel(), clay.ravel(), *points))
    return templates


def rocks_plotting_at(
    catalogue: Catalogue, axes: Axes, model: RockModel, point: Range, tolerance: Range
) -> list[Candidate]:
    """For each rock and fluid, the porosity and clay that plot within `tolerance` of a point."""
    found = []
    for rock, fluid, porosity, clay, x, y in _templates(catalogue, axes, model):
        misfit = np.hypot((x - point[0]) / tolerance[0], (y - point[1]) / tolerance[1])
        best = int(np.argmin(np.nan_to_num(misfit, nan=np.inf)))
        if misfit[best] <= 1:
            found.append(Candidate(rock, fluid, float(porosity[best]), float(clay[best])))
    return found


def change_directions(reference: Range, model: RockModel) -> dict[str, Arrays]:
    """A rock of impedances `reference`, and where hydrocarbon or more porosity would move it.

    The moves are those of a 20% sandstone of the model, applied as ratios.
    """

    def sandstone(porosity: float, fluid: FluidName) -> np.ndarray:
        logs = model.porous_rock("sandstone", porosity, model.clay_content, fluid)
        return np.array([logs["vp"], logs["vs"]]) * logs["rho"]

    start = model.critical_porosity / 2
    moved = {
        model.hydrocarbon: sandstone(start, model.hydrocarbon),
        "porosity": sandstone(start + 0.04, "brine"),
    }
    ends = {name: end / sandstone(start, "brine") * reference for name, end in moved.items()}
    return {name: {"ip": end[:1], "is": end[1:]} for name, end in ends.items()}
