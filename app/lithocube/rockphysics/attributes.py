"""The attribute catalogue: what each attribute is, and how it is made from others."""

import math
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.base.errors import LithocubeError, require
from lithocube.base.values import Range
from lithocube.rockphysics.units import METRES_PER_KILOMETRE as KILO

Arrays = Mapping[str, Floats]
NO_DATA_SIZE = 1e30
LAME_C = 2.0  # The c for which Ip² − c Is² is Lamé's own λρ.
_ANY = (-math.inf, math.inf)


@dataclass(frozen=True)
class Attribute:
    id: str
    label: str
    unit: str = ""
    dimension: str = ""
    positive: bool = False
    plausible: Range = _ANY  # A log sample outside this is not rock.
    typical: Range = _ANY  # The median of a whole log or volume lies inside this.


_IMPEDANCE, _LMR = ("km/s·g/cm³", "impedance"), ("GPa·g/cm³", "modulus_density")
ATTRIBUTES = {
    attribute.id: attribute
    for attribute in (
        Attribute("lambda_rho", "λρ", *_LMR, False, (-200, 600), (5, 150)),
        Attribute("mu_rho", "μρ", *_LMR, True, (0.01, 300), (1, 110)),
        Attribute("ip", "Ip", *_IMPEDANCE, True, (1, 28), (3.3, 18)),
        Attribute("is", "Is", *_IMPEDANCE, True, (0.1, 17), (1, 10.5)),
        Attribute("vp_vs", "Vp/Vs", "", "", True, (0.5, 20), (1.3, 5)),
        Attribute("poisson", "Poisson's ratio", "", "", False, (-1, 0.5), (0.05, 0.49)),
        Attribute("vp", "Vp", "m/s", "velocity", True, (900, 8500), (1500, 6800)),
        Attribute("vs", "Vs", "m/s", "velocity", True, (80, 5500), (300, 3900)),
        Attribute("rho", "Density", "g/cm³", "density", True, (0.9, 5), (1.3, 3.2)),
        Attribute("lambda", "λ", "GPa", "modulus", False, (-80, 220), (2, 60)),
        Attribute("mu", "μ", "GPa", "modulus", True, (0.005, 100), (0.4, 45)),
        Attribute("lambda_mu", "λ/μ"),
        Attribute(
            "poisson_impedance", "Poisson impedance", *_IMPEDANCE, False, (-15, 20), (0.1, 9)
        ),
        Attribute("intercept", "Intercept"),
        Attribute("gradient", "Gradient"),
        Attribute("relative_ip", "Relative Ip", *_IMPEDANCE, False, (-15, 15), (0.005, 4)),
        Attribute("relative_is", "Relative Is", *_IMPEDANCE, False, (-15, 15), (0.005, 4)),
        # One name for curves that wells spell differently. Their values stay as in the file.
        Attribute("gr", "GR", "API"),
        Attribute("vsh", "Shale volume"),
        Attribute("porosity", "Porosity"),
        Attribute("sw", "Water saturation"),
        Attribute("caliper", "Caliper"),
        Attribute("md", "Measured depth", "m"),
        Attribute("tvdss", "Depth below sea level", "m"),
        Attribute("twt", "Two-way time", "ms"),
    )
}
RELATIVE_OF = {"relative_ip": "ip", "relative_is": "is"}
USES_C = ("lambda_rho", "lambda", "lambda_mu")
_AS_SUPPLIED = " as supplied"  # Marks an input that was made with another c than the project's.


def describe(name: str) -> Attribute:
    """Any name is an attribute: one that is not in the catalogue is used as in its file."""
    return ATTRIBUTES.get(name) or Attribute(name, name)


def stack_name(angle: float) -> str:
    return f"stack_{angle:g}"


def blank_invalid(values: Any, positive: bool = False) -> np.ndarray:
    """A float64 copy with NaN wherever the contract says no data."""
    values = np.asarray(values, dtype=np.float64)
    lowest = 0.0 if positive else -NO_DATA_SIZE
    return np.where((values > lowest) & (values < NO_DATA_SIZE), values, np.nan)


@dataclass(frozen=True)
class Recipe:
    """`compute` may use + - * / and np.sqrt only, so that it can be compiled for volumes."""

    output: str
    inputs: tuple[str, ...]
    compute: Callable[..., Any]


@dataclass(frozen=True)
class Plan:
    """`sources` maps a name used by `steps` to the supplied attribute that it stands for."""

    sources: dict[str, str]
    steps: tuple[Recipe, ...]


@dataclass(frozen=True)
class Catalogue:
    """The recipes, under one project's constants."""

    c: float = 2.0
    k: float = math.sqrt(2)
    angles: tuple[float, ...] = ()
    supplied_c: float = 2.0  # The constant with which a λρ curve or volume was made.

    def c_of_supplied(self, name: str) -> float:
        """The constant in a curve or volume: a supplied λ or λ/μ is Lamé's own."""
        return self.supplied_c if name == "lambda_rho" else 2.0

    def label(self, name: str) -> str:
        label = describe(name).label
        if name in USES_C and self.c != 2:
            return f"{label}, c = {self.c:g}"
        return f"{label}, k = {self.k:.3g}" if name == "poisson_impedance" else label

    @cached_property
    def recipes(self) -> tuple[Recipe, ...]:
        c, k, made = self.c, self.k, self.supplied_c
        given_lr, given_lambda, given_ratio = (name + _AS_SUPPLIED for name in USES_C)
        table: list[tuple[str, tuple[str, ...], Callable[..., Any]]] = [
            ("ip", ("vp", "rho"), lambda vp, rho: vp * rho / KILO),
            ("is", ("vs", "rho"), lambda vs, rho: vs * rho / KILO),
            ("is", ("ip", "vp_vs"), lambda ip, ratio: ip / ratio),
            ("ip", ("is", "vp_vs"), lambda shear, ratio: shear * ratio),
            ("is", ("mu_rho",), np.sqrt),
            ("ip", ("lambda_rho", "mu_rho"), lambda lr, mr: np.sqrt(lr + c * mr)),
            ("mu_rho", ("is",), lambda shear: shear * shear),
            ("mu_rho", ("mu", "rho"), lambda mu, rho: mu * rho),
            ("lambda_rho", ("ip", "mu_rho"), lambda ip, mr: ip * ip - c * mr),
            ("lambda_rho", (given_lr, "mu_rho"), lambda lr, mr: lr + (made - c) * mr),
            ("lambda_rho", ("lambda", "rho"), lambda la, rho: la * rho),
            ("vp_vs", ("vp", "vs"), lambda vp, vs: vp / vs),
            ("vp_vs", ("ip", "is"), lambda ip, shear: ip / shear),
            ("vp_vs", ("poisson",), lambda nu: np.sqrt((2 - 2 * nu) / (1 - 2 * nu))),
            ("poisson", ("vp_vs",), lambda r: (r * r - 2) / (2 * (r * r - 1))),
            ("lambda_mu", ("lambda_rho", "mu_rho"), lambda lr, mr: lr / mr),
            ("lambda_mu", ("vp_vs",), lambda ratio: ratio * ratio - c),
            ("lambda_mu", ("lambda", "mu"), lambda la, mu: la / mu),
            ("lambda_mu", (given_ratio,), lambda ratio: ratio + (2 - c)),
            ("lambda", ("lambda_rho", "rho"), lambda lr, rho: lr / rho),
            ("lambda", (given_lambda, "mu"), lambda la, mu: la + (2 - c) * mu),
            ("mu", ("mu_rho", "rho"), lambda mr, rho: mr / rho),
            ("vp", ("ip", "rho"), lambda ip, rho: ip / rho * KILO),
            ("vs", ("is", "rho"), lambda shear, rho: shear / rho * KILO),
            ("vs", ("vp", "vp_vs"), lambda vp, ratio: vp / ratio),
            ("vp", ("vs", "vp_vs"), lambda vs, ratio: vs * ratio),
            ("rho", ("ip", "vp"), lambda ip, vp: ip / vp * KILO),
            ("rho", ("is", "vs"), lambda shear, vs: shear / vs * KILO),
            ("poisson_impedance", ("ip", "is"), lambda ip, shear: ip - k * shear),
        ]
        return (*(Recipe(*row) for row in table), *self._angle_fit())

    def _angle_fit(self) -> Iterable[Recipe]:
        """Least squares of R = A + B sin²θ is a fixed weighted sum of the stacks."""
        if len(set(self.angles)) < 2:
            return
        sine_squared = np.sin(np.radians(self.angles)) ** 2
        solver = np.linalg.pinv(np.column_stack([np.ones_like(sine_squared), sine_squared]))
        stacks = tuple(stack_name(angle) for angle in self.angles)
        for name, weights in zip(("intercept", "gradient"), solver.tolist(), strict=True):
            yield Recipe(name, stacks, _weighted_sum(weights))

    def _routes(self, supplied: Collection[str]) -> dict[str, tuple[Recipe, ...]]:
        """For each reachable attribute, the shortest chain of recipes that makes it."""
        renamed = {n: n + _AS_SUPPLIED for n in USES_C if self.c != self.c_of_supplied(n)}
        routes: dict[str, tuple[Recipe, ...]] = {renamed.get(name, name): () for name in supplied}
        improved = True
        while improved:
            improved = False
            for recipe in self.recipes:
                if all(name in routes for name in recipe.inputs):
                    earlier = (step for name in recipe.inputs for step in routes[name])
                    route = (*dict.fromkeys(earlier), recipe)
                    if recipe.output not in routes or len(route) < len(routes[recipe.output]):
                        routes[recipe.output], improved = route, True
        return routes

    def reachable(self, supplied: Collection[str]) -> set[str]:
        return {name for name in self._routes(supplied) if not name.endswith(_AS_SUPPLIED)}

    def plan(self, wanted: Iterable[str], supplied: Collection[str]) -> Plan:
        routes = self._routes(supplied)
        steps: dict[str, Recipe] = {}
        used: list[str] = []
        for name in wanted:
            if name not in routes:
                require(
                    name not in supplied,
                    f"'{name}' was made with c = {self.c_of_supplied(name):g} and the project uses "
                    f"c = {self.c:g}. Converting it needs {'μ' if name == 'lambda' else 'μρ'}.",
                    "Supply that too, or set c back.",
                )
                raise LithocubeError(
                    f"Nothing supplies '{name}' (there is: {', '.join(supplied) or 'nothing'}).",
                    f"It can come from: {self.suppliers(name)}.",
                )
            for step in routes[name]:
                steps.setdefault(step.output, step)
            used += [name, *(source for step in routes[name] for source in step.inputs)]
        sources = {name: name.removesuffix(_AS_SUPPLIED) for name in used if not routes[name]}
        return Plan(sources, tuple(steps.values()))

    def suppliers(self, name: str) -> str:
        """In words, the usual sets of inputs that give `name`."""
        usual = [
            (name,),
            ("ip", "is"),
            ("ip", "vp_vs"),
            ("lambda_rho", "mu_rho"),
            ("vp", "vs", "rho"),
            ("ip", "is", "rho"),
        ]
        target = RELATIVE_OF.get(name, name)
        ways = [usual[0]]
        for inputs in usual[1:]:
            covered = any(set(way) <= set(inputs) for way in ways)
            if not covered and target in self.reachable(inputs):
                ways.append(inputs)
        words = [" + ".join(way) for way in ways]
        if name in ("intercept", "gradient"):
            words.append("two or more angle stacks")
        return "; or ".join(words)

    def derive(self, wanted: Collection[str], supplied: Arrays) -> dict[str, np.ndarray]:
        """The wanted attributes as float64, NaN for no data, from arrays in internal units."""
        plan = self.plan(wanted, supplied)
        known = {
            name: blank_invalid(supplied[source], describe(source).positive)
            for name, source in plan.sources.items()
        }
        with np.errstate(all="ignore"):
            for step in plan.steps:
                values = step.compute(*(known[name] for name in step.inputs))
                known[step.output] = blank_invalid(values, describe(step.output).positive)
        return {name: known[name] for name in wanted}


def _weighted_sum(weights: list[float]) -> Callable[..., Any]:
    def combine(*stacks: Any) -> Any:
        terms = [weight * stack for weight, stack in zip(weights, stacks, strict=True)]
        return sum(terms[1:], terms[0])

    return combine
