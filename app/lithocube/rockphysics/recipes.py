"""How each attribute is made from others, in internal units.

Impedance is in km/s·g/cm³, so that its square is in GPa·g/cm³: μρ = Is² and λρ = Ip² − c Is².
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from lithocube.rockphysics.attributes import LAME_C, stack_name
from lithocube.rockphysics.units import METRES_PER_KILOMETRE as M_PER_KM

# It takes one argument for each input: arrays for wells, and terms of compiled code for volumes.
Arithmetic = Callable[..., Any]  # type: ignore[explicit-any]
AS_SUPPLIED = " as supplied"  # Ends the name of an input that was made with another c than ours.


@dataclass(frozen=True)
class Recipe:
    """`compute` may use + - * / and np.sqrt only, so that it can be compiled for volumes."""

    output: str
    inputs: tuple[str, ...]
    compute: Arithmetic


def elastic_recipes(c: float, k: float, supplied_c: float) -> list[Recipe]:
    """Among routes of one length, the earlier recipe is used."""
    supplied_lambda_rho = "lambda_rho" + AS_SUPPLIED
    supplied_lambda = "lambda" + AS_SUPPLIED
    supplied_lambda_mu = "lambda_mu" + AS_SUPPLIED
    return [
        Recipe("ip", ("vp", "rho"), lambda vp, rho: vp * rho / M_PER_KM),
        Recipe("is", ("vs", "rho"), lambda vs, rho: vs * rho / M_PER_KM),
        Recipe("is", ("ip", "vp_vs"), lambda ip, vp_vs: ip / vp_vs),
        Recipe("ip", ("is", "vp_vs"), lambda shear, vp_vs: shear * vp_vs),
        Recipe("is", ("mu_rho",), np.sqrt),
        Recipe("ip", ("lambda_rho", "mu_rho"), lambda lr, mr: np.sqrt(lr + c * mr)),
        Recipe("mu_rho", ("is",), lambda shear: shear * shear),
        Recipe("mu_rho", ("mu", "rho"), lambda mu, rho: mu * rho),
        Recipe("lambda_rho", ("ip", "mu_rho"), lambda ip, mr: ip * ip - c * mr),
        Recipe(
            "lambda_rho", (supplied_lambda_rho, "mu_rho"), lambda lr, mr: lr + (supplied_c - c) * mr
        ),
        Recipe("lambda_rho", ("lambda", "rho"), lambda lame, rho: lame * rho),
        Recipe("vp_vs", ("vp", "vs"), lambda vp, vs: vp / vs),
        Recipe("vp_vs", ("ip", "is"), lambda ip, shear: ip / shear),
        Recipe("vp_vs", ("poisson",), lambda nu: np.sqrt((2 - 2 * nu) / (1 - 2 * nu))),
        Recipe(
            "poisson", ("vp_vs",), lambda ratio: (ratio * ratio - 2) / (2 * (ratio * ratio - 1))
        ),
        Recipe("lambda_mu", ("lambda_rho", "mu_rho"), lambda lr, mr: lr / mr),
        Recipe("lambda_mu", ("vp_vs",), lambda vp_vs: vp_vs * vp_vs - c),
        Recipe("lambda_mu", ("lambda", "mu"), lambda lame, mu: lame / mu),
        Recipe("lambda_mu", (supplied_lambda_mu,), lambda ratio: ratio + (LAME_C - c)),
        Recipe("lambda", ("lambda_rho", "rho"), lambda lr, rho: lr / rho),
        Recipe("lambda", (supplied_lambda, "mu"), lambda lame, mu: lame + (LAME_C - c) * mu),
        Recipe("mu", ("mu_rho", "rho"), lambda mr, rho: mr / rho),
        Recipe("vp", ("ip", "rho"), lambda ip, rho: ip / rho * M_PER_KM),
        Recipe("vs", ("is", "rho"), lambda shear, rho: shear / rho * M_PER_KM),
        Recipe("vs", ("vp", "vp_vs"), lambda vp, vp_vs: vp / vp_vs),
        Recipe("vp", ("vs", "vp_vs"), lambda vs, vp_vs: vs * vp_vs),
        Recipe("rho", ("ip", "vp"), lambda ip, vp: ip / vp * M_PER_KM),
        Recipe("rho", ("is", "vs"), lambda shear, vs: shear / vs * M_PER_KM),
        Recipe("poisson_impedance", ("ip", "is"), lambda ip, shear: ip - k * shear),
    ]


def angle_stack_recipes(angles: Sequence[float]) -> list[Recipe]:
    """Intercept and gradient. Least squares of R = A + B sin²θ is a weighted sum of the stacks."""
    if len(set(angles)) < 2:
        return []
    sine_squared = np.sin(np.radians(angles)) ** 2
    design = np.column_stack([np.ones_like(sine_squared), sine_squared])
    intercept_weights, gradient_weights = np.linalg.pinv(design).tolist()
    stacks = tuple(stack_name(angle) for angle in angles)
    return [
        Recipe("intercept", stacks, _weighted_sum(intercept_weights)),
        Recipe("gradient", stacks, _weighted_sum(gradient_weights)),
    ]


def _weighted_sum(weights: Sequence[float]) -> Arithmetic:
    def combine(*stacks: float) -> float:
        first, *others = (weight * stack for weight, stack in zip(weights, stacks, strict=True))
        return sum(others, start=first)

    return combine
