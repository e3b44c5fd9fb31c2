"""The handles and lines of each scheme that has no polygons, in data units."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from lithocube.base.errors import require
from lithocube.base.values import replace, replace_at
from lithocube.gui.schemes.surface import Surface
from lithocube.schemes.avo.gradient import GradientAvoScheme
from lithocube.schemes.avo.lmr import LmrAvoScheme
from lithocube.schemes.bayes.scheme import BayesScheme
from lithocube.schemes.grid.scheme import GridScheme
from lithocube.schemes.mining.scheme import MiningScheme
from lithocube.schemes.scheme import Scheme

Value = Callable[[str], float]


class Handle(NamedTuple):
    """`at` is attribute values; `moved` makes the scheme from the attributes under the mouse."""

    label: str
    at: dict[str, float]
    moved: Callable[[Value], Scheme]


class Rail(NamedTuple):
    """A straight line between two points in attribute values."""

    label: str
    ends: dict[str, np.ndarray]
    dashed: bool = False


def shapes_of(plot: Surface, scheme: Scheme) -> Iterator[Handle | Rail]:
    spans = dict(zip(plot.plane[:2], plot.plane.data(*np.array(plot.limits)), strict=True))
    on_own_axes = set(scheme.attributes()[:2]) == spans.keys()
    if isinstance(scheme, LmrAvoScheme):
        yield from reference_handles(scheme, tolerance=True)
    elif not on_own_axes:
        return
    elif isinstance(scheme, GridScheme) and scheme.is_complete:
        yield from _grid(scheme)
    elif isinstance(scheme, GradientAvoScheme):
        yield from _gradient(scheme, spans["intercept"], spans["gradient"])
    elif isinstance(scheme, MiningScheme):
        yield from _mining(scheme, min(float(np.abs(span).min()) for span in spans.values()))
    elif isinstance(scheme, BayesScheme):
        yield from _priors(plot, scheme)


def _grid(scheme: GridScheme) -> Iterator[Handle | Rail]:
    x, y = scheme.x.attribute, scheme.y.attribute
    across, up = scheme.x.edges(), scheme.y.edges()
    yield from (Rail("", {x: np.array([edge, edge]), y: up[[0, -1]]}) for edge in across)
    yield from (Rail("", {x: across[[0, -1]], y: np.array([edge, edge])}) for edge in up)

    def moved(end: str, value: Value) -> GridScheme:
        return replace(
            scheme, x=replace(scheme.x, **{end: value(x)}), y=replace(scheme.y, **{end: value(y)})
        )

    for end, position in (("min", 0), ("max", -1)):
        yield Handle("Grid limits", {x: across[position], y: up[position]}, partial(moved, end))


def reference_handles(scheme: LmrAvoScheme, tolerance: bool) -> Iterator[Handle]:
    ip, shear = scheme.reference_ip, scheme.reference_is
    yield Handle(
        "Reference",
        {"ip": ip, "is": shear},
        lambda v: replace(scheme, reference_ip=v("ip"), reference_is=v("is")),
    )
    if tolerance:
        edge = {
            "ip": ip * (1 + scheme.tolerance),
            "is": min(shear * 1.3, ip / 1.45) * (1 + scheme.tolerance),
        }
        yield Handle(
            "Class II tolerance",
            edge,
            lambda v: replace(scheme, tolerance=max(v("ip") / ip - 1, 0.0)),
        )


def _gradient(
    scheme: GradientAvoScheme, across: np.ndarray, up: np.ndarray
) -> Iterator[Handle | Rail]:
    def on_line(intercept: float | np.ndarray, shift: float = 0.0) -> dict:
        return {
            "intercept": intercept,
            "gradient": scheme.slope * intercept + scheme.offset + shift,
        }

    def turned(value: Value) -> GradientAvoScheme:
        require(value("intercept"), "The background line cannot be vertical.")
        return replace(scheme, slope=(value("gradient") - scheme.offset) / value("intercept"))

    def widened(value: Value) -> GradientAvoScheme:
        strength = scheme.strength(np.array(value("intercept")), np.array(value("gradient")))
        return replace(scheme, corridor=abs(float(strength)))

    half = scheme.corridor * math.hypot(1, scheme.slope)
    reach = 0.7 * min(np.abs(across).min(), np.abs(up).min() / max(abs(scheme.slope), 1e-9))
    yield Rail("Background", on_line(across))
    yield from (Rail("", on_line(across, shift), dashed=True) for shift in (half, -half))
    yield Handle(
        "Offset",
        on_line(0.0),
        lambda v: replace(scheme, offset=v("gradient") - scheme.slope * v("intercept")),
    )
    yield Handle("Slope", on_line(-reach), turned)
    yield Handle("Corridor", on_line(reach * 0.6, half * scheme.sign), widened)
    edge = {
        "intercept": scheme.class_two_width,
        "gradient": float(up[0] if scheme.sign > 0 else up[1]) * 0.85,
    }
    yield Handle(
        "Class II width", edge, lambda v: replace(scheme, class_two_width=abs(v("intercept")))
    )


def _mining(scheme: MiningScheme, reach: float) -> Iterator[Handle | Rail]:
    cosine, sine = scheme.rotation

    def at(pc1: float | np.ndarray, pc2: float | np.ndarray) -> dict:
        return {"relative_ip": pc1 * cosine - pc2 * sine, "relative_is": pc1 * sine + pc2 * cosine}

    def components(value: Value) -> tuple[float, float]:
        ip, shear = value("relative_ip"), value("relative_is")
        return ip * cosine + shear * sine, shear * cosine - ip * sine

    ends = np.array([-6.0, 6.0]) * reach
    yield Rail("PC1", at(ends, 0.0))
    yield Rail("PC2", at(0.0, ends))
    yield Rail("", at(ends, scheme.reservoir_cut), dashed=True)
    yield Handle(
        "Shale slope",
        at(reach, 0.0),
        lambda v: replace(scheme, slope=v("relative_is") / (v("relative_ip") or 1e-9)),
    )
    yield Handle(
        "Reservoir cut-off",
        at(-reach, scheme.reservoir_cut),
        lambda v: replace(scheme, reservoir_cut=components(v)[1]),
    )
    beyond = scheme.reservoir_cut + reach * (0.3 if scheme.side == "above" else -0.3)
    high, medium = scheme.porosity_cuts
    yield Handle(
        "High porosity",
        at(high, beyond),
        lambda v: replace(scheme, porosity_cuts=(components(v)[0], medium)),
    )
    yield Handle(
        "Low porosity",
        at(medium, beyond),
        lambda v: replace(scheme, porosity_cuts=(high, components(v)[0])),
    )


def _priors(plot: Surface, scheme: BayesScheme) -> Iterator[Handle]:
    """A handle at each class's centre: its height above it is the logarithm of the prior."""
    names = plot.session.project.class_names()

    def moved(number: int, level: float, decade: float, value: Value) -> BayesScheme:
        prior = float(f"{10 ** np.clip((value(scheme.y) - level) / decade, -3, 3):.2g}")
        return replace(
            scheme,
            densities=replace_at(
                scheme.densities, number, replace(scheme.densities[number], prior=prior)
            ),
        )

    for number, density in enumerate(scheme.densities):
        points = np.array(density.points)
        x, y = np.average(points[:, :2], axis=0, weights=points[:, 2]).tolist()
        decade = 6 * math.sqrt(density.bandwidth[2])
        place = {scheme.x: x, scheme.y: y + decade * math.log10(max(density.prior, 1e-3))}
        yield Handle(
            f"{names[density.code]} prior {density.prior:g}",
            place,
            partial(moved, number, y, decade),
        )
