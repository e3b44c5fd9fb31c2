"""The shortest way from what a source supplies to any attribute. Wells and volumes share it."""

import math
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.base.errors import LithocubeError
from lithocube.rockphysics.attributes import (
    LAME_C,
    RELATIVE_OF,
    USES_C,
    Arrays,
    blank_invalid,
    describe,
)
from lithocube.rockphysics.formulas.formula import Formula, behind, ingredients, user_of
from lithocube.rockphysics.recipes import AS_SUPPLIED, Recipe, angle_stack_recipes, elastic_recipes

Route = tuple[Recipe, ...]  # The steps that make an attribute; none if it is supplied.
_USUAL_INPUTS = (
    ("ip", "is"),
    ("ip", "vp_vs"),
    ("lambda_rho", "mu_rho"),
    ("vp", "vs", "rho"),
    ("ip", "is", "rho"),
)


@dataclass(frozen=True)
class Plan:
    """`sources` maps a name used by `steps` to the supplied attribute that it stands for."""

    sources: dict[str, str]
    steps: tuple[Recipe, ...]

    def run(self, supplied: Arrays) -> dict[str, Floats]:
        """Every source and every step's result, in numpy."""
        known = {
            name: blank_invalid(supplied[source], describe(source).positive)
            for name, source in self.sources.items()
        }
        with np.errstate(all="ignore"):
            for step in self.steps:
                values = step.compute(*(known[name] for name in step.inputs))
                if not step.inputs:  # A formula of numbers alone.
                    values = np.full(np.broadcast_shapes(*map(np.shape, supplied.values())), values)
                known[step.output] = blank_invalid(values, describe(step.output).positive)
        return known


@dataclass(frozen=True)
class Catalogue:
    """The recipes, under one project's constants."""

    c: float = LAME_C  # λρ = Ip² − c Is²
    k: float = math.sqrt(2)  # Poisson impedance = Ip − k Is
    angles: tuple[float, ...] = ()  # Of the angle stacks, in degrees.
    supplied_c: float = LAME_C  # The constant with which a λρ curve or volume was made.
    formulas: tuple[Formula, ...] = ()  # The user's own attributes, which no recipe uses.

    def formula(self, name: str) -> Formula | None:
        return next((formula for formula in self.formulas if formula.name == name), None)

    def ingredients(self, names: Iterable[str], supplied: Collection[str] = ()) -> tuple[str, ...]:
        """These names, with each formula replaced by what it rests on."""
        return ingredients(self.formulas, names, supplied)

    def formulas_from(self, known: Collection[str]) -> list[str]:
        """The formulas that rest on nothing else than these."""
        names = [formula.name for formula in self.formulas]
        return [name for name in names if set(self.ingredients([name], known)) <= set(known)]

    def formula_plan(self, wanted: Collection[str], supplied: Collection[str] = ()) -> Plan:
        """From `ingredients(wanted)`, taken as they are, to the wanted attributes."""
        sources = {name: name for name in self.ingredients(wanted, supplied)}
        formulas = behind(self.formulas, wanted, supplied)
        return Plan(sources, tuple(formula.recipe() for formula in formulas))

    def c_of_supplied(self, name: str) -> float:
        """The constant in a curve or volume: a supplied λ or λ/μ is Lamé's own."""
        return self.supplied_c if name == "lambda_rho" else LAME_C

    def label(self, name: str) -> str:
        """An attribute's label, with the constant that it depends on unless that is the usual c."""
        label = describe(name).label
        if name in USES_C and self.c != LAME_C:
            return f"{label}, c = {self.c:g}"
        if name == "poisson_impedance":
            return f"{label}, k = {self.k:.3g}"
        return label

    @cached_property
    def recipes(self) -> tuple[Recipe, ...]:
        elastic = elastic_recipes(self.c, self.k, self.supplied_c)
        return (*elastic, *angle_stack_recipes(self.angles))

    def _name_as_input(self, name: str) -> str:
        """What was made with another c is not the attribute of that name, only a way to it."""
        if name in USES_C and self.c != self.c_of_supplied(name):
            return name + AS_SUPPLIED
        return name

    def _routes(self, supplied: Collection[str]) -> dict[str, Route]:
        """For each reachable attribute, the shortest chain of recipes that makes it."""
        routes: dict[str, Route] = {self._name_as_input(name): () for name in supplied}
        improved = True
        while improved:
            improved = False
            for recipe in self.recipes:
                if not all(name in routes for name in recipe.inputs):
                    continue
                earlier = [step for name in recipe.inputs for step in routes[name]]
                route = (*dict.fromkeys(earlier), recipe)
                best = routes.get(recipe.output)
                if best is None or len(route) < len(best):
                    routes[recipe.output] = route
                    improved = True
        return routes

    def reachable(self, supplied: Collection[str]) -> set[str]:
        known = {name for name in self._routes(supplied) if not name.endswith(AS_SUPPLIED)}
        return known.union(self.formulas_from(known))

    def plan(self, wanted: Iterable[str], supplied: Collection[str]) -> Plan:
        """The inputs and steps for all of `wanted`, or an error that says what is lacking."""
        names = list(wanted)
        last_steps = self.formula_plan(names, supplied)
        routes = self._routes(supplied)
        steps: dict[str, Recipe] = {}
        used: list[str] = []
        for name in last_steps.sources:
            if name not in routes:
                error = self._unreachable(name, supplied)
                user = user_of(self.formulas, names, name)
                raise user.error_at(name, error.cause, error.remedy) if user else error
            used.append(name)
            for step in routes[name]:
                steps.setdefault(step.output, step)
                used += step.inputs
        sources = {name: name.removesuffix(AS_SUPPLIED) for name in used if not routes[name]}
        return Plan(sources, (*steps.values(), *last_steps.steps))

    def _unreachable(self, name: str, supplied: Collection[str]) -> LithocubeError:
        if name in supplied:
            partner = "μ" if name == "lambda" else "μρ"
            return LithocubeError(
                f"'{name}' was made with c = {self.c_of_supplied(name):g} and the project uses "
                f"c = {self.c:g}. Converting it needs {partner}.",
                "Supply that too, or set c back.",
            )
        present = ", ".join(supplied) or "nothing"
        return LithocubeError(
            f"Nothing supplies '{name}' (there is: {present}).",
            f"It can come from: {self.suppliers(name)}.",
        )

    def suppliers(self, name: str) -> str:
        """In words, the usual sets of inputs that give `name`."""
        target = RELATIVE_OF.get(name, name)
        ways: list[tuple[str, ...]] = [(name,)]
        for inputs in _USUAL_INPUTS:
            holds_a_shorter_way = any(set(way) <= set(inputs) for way in ways)
            if not holds_a_shorter_way and target in self.reachable(inputs):
                ways.append(inputs)
        words = [" + ".join(way) for way in ways]
        if name in ("intercept", "gradient"):
            words.append("two or more angle stacks")
        return "; or ".join(words)

    def derive(self, wanted: Collection[str], supplied: Arrays) -> dict[str, Floats]:
        """The wanted attributes as float64, NaN for no data, from arrays in internal units."""
        known = self.plan(wanted, supplied).run(supplied)
        return {name: known[name] for name in wanted}
