"""AVO class from a rock's place in λρ–μρ, relative to the rock above it."""

import math
from typing import ClassVar, Self

import numpy as np

from lithocube.base.arrays import Codes, Floats
from lithocube.base.errors import require
from lithocube.base.values import Range, replace
from lithocube.rockphysics.attributes import Arrays
from lithocube.rockphysics.background import (
    FEWEST_SAMPLES,
    Strictness,
    background_edge,
    commonest,
    eased,
    evident_pay,
)
from lithocube.rockphysics.lines import finite_pairs
from lithocube.schemes.avo.legend import avo_legend
from lithocube.schemes.codes import new_codes
from lithocube.schemes.fit_data import FitData
from lithocube.schemes.fit_steps import RecordsFits, draw_typical, with_pay_of_wells
from lithocube.schemes.legend import Legend
from lithocube.schemes.scheme import ZoneMasks

_LOWEST_VP_VS = 1.15  # Just under √(4/3), below which the bulk modulus is negative.
_HIGHEST_IP = 1e6
_SMALLEST_ANOMALY = 0.02  # However quiet the data, less than this means nothing in a rock.
_ANOMALY = Strictness(deviations=3.0, strays=0.01)
_FIXED_REFERENCE = (6.5, 3.0)  # Only where it is neither stated nor taken from the data.


class LmrAvoScheme(RecordsFits, frozen=True, tag="avo-lmr"):
    """An anomaly's size is the share by which its Vp/Vs is below the reference's.

    `tolerance` is the share of the reference Ip within which an anomaly is class II.
    With `least_size` left out, it and any reference left out are taken from the data.
    """

    title: ClassVar[str] = "AVO class from LMR"
    completes_from_wells: ClassVar[bool] = True

    reference_ip: float | None = None
    reference_is: float | None = None
    tolerance: float = 0.05
    least_size: float | None = None
    strength_step: float | None = None

    def __post_init__(self) -> None:
        ip, shear = self.reference
        require(
            0 < shear * _LOWEST_VP_VS < ip < _HIGHEST_IP,
            "The reference must be possible rock: Is above zero, and Vp/Vs above 1.15.",
        )
        require(0 <= self.tolerance < 1, "The class II tolerance must be from 0 to below 1.")
        require(0 <= (self.least_size or 0) < 1, "The least anomaly must be from 0 to below 1.")
        require(
            self.strength_step is None or self.strength_step > 0, "Shading needs a step above 0."
        )

    @property
    def reference(self) -> Range:
        """The reference rock's Ip and Is."""
        return self._reference_or(_FIXED_REFERENCE)

    def _reference_or(self, other: Range) -> Range:
        ip, shear = other
        return (
            ip if self.reference_ip is None else self.reference_ip,
            shear if self.reference_is is None else self.reference_is,
        )

    def attributes(self) -> tuple[str, ...]:
        return ("ip", "is")

    def legend(self, classes: Legend) -> Legend:
        return avo_legend(split_two=False, bases=False, shaded=self.strength_step is not None)

    def classify(self, values: Arrays, zones: ZoneMasks, bulk: bool = False) -> Codes:
        from lithocube.schemes.avo.kernels import ImpedanceSettings, avo_from_impedance

        ip, shear = self.reference
        # An int among the floats would compile the kernel a second time.
        settings = ImpedanceSettings(
            reference_ip=float(ip),
            reference_is=float(shear),
            tolerance=float(self.tolerance),
            least_size=float(self.least_size or 0),
            strength_step=float(self.strength_step or math.inf),
        )
        codes = new_codes(values["ip"])
        avo_from_impedance(values["ip"], values["is"], settings, codes)
        return codes

    def products(self, classes: Legend) -> dict[str, str]:
        return {"anomaly_size": "Anomaly size"}

    def product(self, name: str, values: Arrays, codes: Codes) -> Floats:
        ip, shear = self.reference
        reference_vs_vp = shear / ip
        vs_vp = values["is"] / values["ip"]
        return 1 - reference_vs_vp / vs_vp

    def fitted(self, data: FitData) -> Self:
        return replace(self, reference_ip=None, reference_is=None, least_size=None).completed(data)

    @property
    def is_complete(self) -> bool:
        return None not in (self.reference_ip, self.reference_is, self.least_size)

    def completed(self, data: FitData) -> Self:
        if self.least_size is not None:  # It was chosen for the reference as that stands.
            ip, shear = self.reference
            return replace(self, reference_ip=ip, reference_is=shear)
        drawn = with_pay_of_wells(draw_typical(data, self.attributes(), "background"), data)
        return self.with_background_of(drawn.values, drawn.of_pay).with_fit(drawn.record)

    def with_background_of(self, values: Arrays, of_pay: Arrays | None = None) -> Self:
        """A least size past the background's Vp/Vs. A missing reference is the median rock."""
        ip, shear = finite_pairs(values["ip"], values["is"])
        require(
            ip.size >= FEWEST_SAMPLES,
            "Too little data gives both Ip and Is.",
            "Add wells with shear, or volumes.",
        )
        cap_ip, cap_shear = self._reference_or((float(np.median(ip)), float(np.median(shear))))
        vs_vp = shear / ip
        pay = evident_pay(ip, shear)
        edge = background_edge(vs_vp, commonest(vs_vp), pay, _ANOMALY, ip.size)
        if of_pay is not None:
            edge = eased(edge, of_pay["is"] / of_pay["ip"], _ANOMALY)
        least_size = max(1 - cap_shear / cap_ip / edge, _SMALLEST_ANOMALY)
        return replace(self, reference_ip=cap_ip, reference_is=cap_shear, least_size=least_size)
