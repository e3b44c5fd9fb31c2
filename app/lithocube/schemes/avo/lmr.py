"""AVO class from a rock's place in λρ–μρ, relative to the rock above it."""

import math
from typing import ClassVar, Self

import numpy as np

from lithocube.base.arrays import Codes, Floats
from lithocube.base.errors import require
from lithocube.base.values import replace
from lithocube.rockphysics.attributes import Arrays
from lithocube.schemes.avo.legend import avo_legend
from lithocube.schemes.codes import new_codes
from lithocube.schemes.fit_data import FitData
from lithocube.schemes.legend import Legend
from lithocube.schemes.scheme import Scheme, ZoneMasks

_LOWEST_VP_VS = 1.15  # Just under √(4/3), below which the bulk modulus is negative.
_HIGHEST_IP = 1e6
_FIRST_LEAST_SIZE = 0.05


class LmrAvoScheme(Scheme, frozen=True, tag="avo-lmr"):
    """An anomaly's size is the share by which its Vp/Vs is below the reference's.

    `tolerance` is the share of the reference Ip within which an anomaly is class II.
    """

    title: ClassVar[str] = "AVO class from LMR"

    reference_ip: float = 6.5
    reference_is: float = 3.0
    tolerance: float = 0.05
    least_size: float = 0.0
    strength_step: float | None = None

    def __post_init__(self) -> None:
        require(
            0 < self.reference_is * _LOWEST_VP_VS < self.reference_ip < _HIGHEST_IP,
            "The reference must be possible rock: Is above zero, and Vp/Vs above 1.15.",
        )
        require(0 <= self.tolerance < 1, "The class II tolerance must be from 0 to below 1.")
        require(0 <= self.least_size < 1, "The least anomaly must be from 0 to below 1.")
        require(
            self.strength_step is None or self.strength_step > 0, "Shading needs a step above 0."
        )

    def attributes(self) -> tuple[str, ...]:
        return ("ip", "is")

    def legend(self, classes: Legend) -> Legend:
        return avo_legend(split_two=False, bases=False, shaded=self.strength_step is not None)

    def classify(self, values: Arrays, zones: ZoneMasks, bulk: bool = False) -> Codes:
        from lithocube.schemes.avo.kernels import ImpedanceSettings, avo_from_impedance

        # An int among the floats would compile the kernel a second time.
        settings = ImpedanceSettings(
            reference_ip=float(self.reference_ip),
            reference_is=float(self.reference_is),
            tolerance=float(self.tolerance),
            least_size=float(self.least_size),
            strength_step=float(self.strength_step or math.inf),
        )
        codes = new_codes(values["ip"])
        avo_from_impedance(values["ip"], values["is"], settings, codes)
        return codes

    def products(self, classes: Legend) -> dict[str, str]:
        return {"anomaly_size": "Anomaly size"}

    def product(self, name: str, values: Arrays, codes: Codes) -> Floats:
        reference_vs_vp = self.reference_is / self.reference_ip
        vs_vp = values["is"] / values["ip"]
        return 1 - reference_vs_vp / vs_vp

    def fitted(self, data: FitData) -> Self:
        """The median rock as the reference, since most of a section is background."""
        values = data.typical(self.attributes())
        require(
            np.isfinite(values["ip"] + values["is"]).any(),
            "No data gives both Ip and Is.",
            "Add wells with shear, or volumes.",
        )
        return replace(
            self,
            reference_ip=float(np.nanmedian(values["ip"])),
            reference_is=float(np.nanmedian(values["is"])),
            least_size=_FIRST_LEAST_SIZE,
        )
