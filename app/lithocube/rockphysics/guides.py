"""Guide lines for a crossplot, as curves on any pair of elastic axes."""

import dataclasses
import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.base.values import Range
from lithocube.rockphysics.attributes import Arrays, blank_invalid, describe
from lithocube.rockphysics.catalogue import Catalogue
from lithocube.rockphysics.empirical import (
    IMPEDANCE_TRENDS,
    gardner_density,
    greenberg_castagna,
    shear_from_line,
)
from lithocube.rockphysics.rocks import FLUIDS, MINERAL_OF, FluidName, RockModel
from lithocube.rockphysics.units import METRES_PER_KILOMETRE

Axes = tuple[str, str]
CONSTANT_GUIDES = ("ip", "is", "vp_vs", "poisson")

_ROUND_STEPS = (1, 2, 2.5, 5, 10)
_MOST_GUIDES = 7
# Beyond these, lines of constant value crowd together or are no rock.
_GUIDE_RANGES = {"vp_vs": (1.414, 4.0), "poisson": (0.0, 0.48)}
_GUIDE_PERCENTILES = (1, 97)
_TREND_SHORTFALL_PERCENT = 5  # A trend ends this far short of the critical porosity.
_TEMPLATE_POROSITY_STEP = 0.0025
_TEMPLATE_SHORTFALL = 0.02
_TEMPLATE_CLAYS = np.arange(0, 0.505, 0.01)
_PUBLISHED_VP = np.linspace(1500, 5000, 71)  # m/s.
_MORE_POROSITY = 0.04  # The move that the porosity arrow shows.


class Points(NamedTuple):
    x: Floats
    y: Floats


def project_onto(catalogue: Catalogue, axes: Axes, rock: Arrays) -> Points | None:
    """Where rock plots on two axes; None if those axes cannot be made from it."""
    if not set(axes) <= catalogue.reachable(rock):
        return None
    values = catalogue.derive(axes, rock)
    x_name, y_name = axes
    return Points(*np.broadcast_arrays(values[x_name], values[y_name]))


def values_on_axes(
    catalogue: Catalogue, axes: Axes, x: Floats, y: Floats, name: str
) -> Floats | None:
    """The attribute `name` at crossplot positions; None if two axes do not determine it."""
    x_name, y_name = axes
    if x_name == y_name:
        return None
    known = {x_name: x, y_name: y}
    if name in known:
        return blank_invalid(known[name], describe(name).positive)

    # Inverses that only crossplots need: the catalogue's recipes serve curves and volumes.
    with np.errstate(all="ignore"):
        _add_simple_inverses(known, catalogue)
        _add_impedances(known, catalogue.c, catalogue.k)
    # The catalogue would take these two for Lamé's own, whatever c is.
    known.pop("lambda", None)
    known.pop("lambda_mu", None)

    on_the_axes = dataclasses.replace(catalogue, angles=(), supplied_c=catalogue.c)
    if name not in on_the_axes.reachable(known):
        return None
    return on_the_axes.derive([name], known)[name]


def _has(known: Arrays, *names: str) -> bool:
    return all(name in known for name in names)


def _add_simple_inverses(known: dict[str, Floats], catalogue: Catalogue) -> None:
    if _has(known, "poisson"):
        known.setdefault("vp_vs", catalogue.derive(["vp_vs"], known)["vp_vs"])
    if _has(known, "lambda", "mu"):
        known["lambda_mu"] = known["lambda"] / known["mu"]
    if _has(known, "lambda_mu"):
        known.setdefault("vp_vs", np.sqrt(known["lambda_mu"] + catalogue.c))
    if _has(known, "lambda", "rho"):
        known["lambda_rho"] = known["lambda"] * known["rho"]
    if _has(known, "mu", "vs"):
        known["rho"] = known["mu"] / (known["vs"] / METRES_PER_KILOMETRE) ** 2
    if _has(known, "mu_rho"):
        known.setdefault("is", np.sqrt(known["mu_rho"]))


def _add_impedances(known: dict[str, Floats], c: float, k: float) -> None:
    """Solve λρ = Ip² − c Is² and Poisson impedance = Ip − k Is for whichever is missing."""
    if _has(known, "poisson_impedance", "is"):
        known["ip"] = known["poisson_impedance"] + k * known["is"]
    elif _has(known, "lambda_rho", "vp_vs"):
        known["is"] = np.sqrt(known["lambda_rho"] / (known["vp_vs"] ** 2 - c))
    elif _has(known, "lambda_rho", "ip"):
        known["is"] = np.sqrt((known["ip"] ** 2 - known["lambda_rho"]) / c)
    elif _has(known, "poisson_impedance", "ip"):
        known["is"] = (known["ip"] - known["poisson_impedance"]) / k
    elif _has(known, "poisson_impedance", "vp_vs"):
        known["is"] = known["poisson_impedance"] / (known["vp_vs"] - k)
    elif _has(known, "poisson_impedance", "lambda_rho"):
        poisson = known["poisson_impedance"]
        lambda_rho = known["lambda_rho"]
        # Of the quadratic's two roots, this is the one with Vp/Vs above c/k.
        root = np.sqrt(c * poisson**2 + (k * k - c) * lambda_rho)
        known["is"] = (lambda_rho - poisson**2) / (k * poisson + root)
        known["ip"] = poisson + k * known["is"]


def round_levels(limits: Range, most: int) -> Floats:
    """At most `most` round numbers inside the limits."""
    low, high = limits
    if not 0 < high - low < math.inf:
        return np.empty(0)
    least_step = (high - low) / most
    decade = 10.0 ** math.floor(math.log10(least_step))
    step = next(decade * factor for factor in _ROUND_STEPS if decade * factor >= least_step)
    multiples = np.arange(math.ceil(low / step), math.floor(high / step) + 1, dtype=np.float64)
    return multiples * step


def guide_levels(name: str, values: Floats) -> Floats:
    """The values of `name` worth a line, given those in view."""
    lowest, highest = _GUIDE_RANGES.get(name, describe(name).plausible)
    in_view = values[(values >= lowest) & (values <= highest)]
    if in_view.size == 0:
        return np.empty(0)
    low, high = np.percentile(in_view, _GUIDE_PERCENTILES).tolist()
    return round_levels((low, high), _MOST_GUIDES)


@dataclass(frozen=True)
class Trend:
    """Where one rock and fluid plots, at each whole percent of porosity from zero."""

    rock: str
    fluid: FluidName
    porosity: Floats
    x: Floats
    y: Floats


def porosity_trends(catalogue: Catalogue, axes: Axes, model: RockModel) -> Iterator[Trend]:
    last_percent = round(model.critical_porosity * 100) - _TREND_SHORTFALL_PERCENT
    porosity = np.arange(last_percent + 1) / 100
    for rock in MINERAL_OF:
        for fluid in ("brine", model.hydrocarbon):
            logs = model.porous_rock(rock, porosity, model.clay_content, fluid)
            points = project_onto(catalogue, axes, logs)
            if points is not None:
                yield Trend(rock, fluid, porosity, points.x, points.y)


def published_trends(catalogue: Catalogue, axes: Axes) -> dict[str, Points]:
    """Brine-filled shale and sandstone, on axes that follow from Vp, Vs and density.

    Axes that the impedances give take the published lines of Is on Ip. Others take the relations
    that those were fitted to: Greenberg-Castagna's shear and Gardner's density.
    """
    trends = {}
    for rock, line in IMPEDANCE_TRENDS.items():
        vp = _PUBLISHED_VP
        rho = gardner_density(vp, shale=float(rock == "shale"))
        ip = rho * vp / METRES_PER_KILOMETRE
        impedances = {"ip": ip, "is": shear_from_line(ip, *line)}
        logs = {"vp": vp, "vs": greenberg_castagna(vp, {rock: 1.0}), "rho": rho}
        points = project_onto(catalogue, axes, impedances) or project_onto(catalogue, axes, logs)
        if points is not None:
            trends[rock] = points
    return trends


@dataclass(frozen=True)
class Candidate:
    """A rock that a point on the crossplot could be."""

    rock: str
    fluid: FluidName
    porosity: float
    clay: float

    def __str__(self) -> str:
        return f"{self.rock}, {self.porosity:.0%} porosity, {self.clay:.0%} clay, {self.fluid}"


class _Template(NamedTuple):
    """Where one rock and fluid plots, for many pairs of porosity and clay."""

    rock: str
    fluid: FluidName
    porosity: Floats
    clay: Floats
    points: Points


@lru_cache(maxsize=8)
def _templates(catalogue: Catalogue, axes: Axes, model: RockModel) -> list[_Template]:
    most_porosity = model.critical_porosity - _TEMPLATE_SHORTFALL
    porosities = np.arange(_TEMPLATE_POROSITY_STEP, most_porosity, _TEMPLATE_POROSITY_STEP)
    porosity, clay = (mesh.ravel() for mesh in np.meshgrid(porosities, _TEMPLATE_CLAYS))
    templates = []
    for rock in MINERAL_OF:
        for fluid in FLUIDS:
            points = project_onto(catalogue, axes, model.porous_rock(rock, porosity, clay, fluid))
            if points is not None:
                templates.append(_Template(rock, fluid, porosity, clay, points))
    return templates


def rocks_plotting_at(
    catalogue: Catalogue, axes: Axes, model: RockModel, point: Range, tolerance: Range
) -> list[Candidate]:
    """For each rock and fluid, the porosity and clay that plot within `tolerance` of a point."""
    x, y = point
    x_tolerance, y_tolerance = tolerance
    found = []
    for template in _templates(catalogue, axes, model):
        x_misfit = (template.points.x - x) / x_tolerance
        y_misfit = (template.points.y - y) / y_tolerance
        misfit = np.nan_to_num(np.hypot(x_misfit, y_misfit), nan=np.inf)
        best = int(np.argmin(misfit))
        if misfit[best] <= 1:
            porosity = float(template.porosity[best])
            clay = float(template.clay[best])
            found.append(Candidate(template.rock, template.fluid, porosity, clay))
    return found


def change_directions(reference: Range, model: RockModel) -> dict[str, Arrays]:
    """Where hydrocarbon, or more porosity, would move a rock whose Ip and Is are `reference`.

    The moves are those of the model's sandstone at half its critical porosity, applied as ratios.
    """
    reference_ip, reference_is = reference
    porosity = model.critical_porosity / 2
    start = model.porous_rock("sandstone", porosity, model.clay_content, "brine")

    def moved_to(new_porosity: float, fluid: FluidName) -> Arrays:
        end = model.porous_rock("sandstone", new_porosity, model.clay_content, fluid)
        ip_ratio = end["vp"] * end["rho"] / (start["vp"] * start["rho"])
        is_ratio = end["vs"] * end["rho"] / (start["vs"] * start["rho"])
        return {
            "ip": np.array([ip_ratio * reference_ip]),
            "is": np.array([is_ratio * reference_is]),
        }

    return {
        model.hydrocarbon: moved_to(porosity, model.hydrocarbon),
        "porosity": moved_to(porosity + _MORE_POROSITY, "brine"),
    }
