"""AVO class from a rock's place in λρ–μρ, relative to the rock above it."""

import numpy as np

from lithocube.base.errors import require
from lithocube.rockphysics.attributes import Arrays
from lithocube.schemes.avo.legend import avo_legend
from lithocube.schemes.codes import new_codes
from lithocube.schemes.legend import Legend
from lithocube.schemes.scheme import Scheme


class LmrAvoScheme(Scheme, frozen=True, tag="avo-lmr"):
    """An anomaly's size is the share by which its Vp/Vs is below the reference's.

    `tolerance` is the share of the reference Ip within which an anomaly is class II.
    """

    reference_ip: float = 6.5
    reference_is: float = 3.0
    tolerance: float = 0.05
    least_size: float = 0.0
    strength_step: float | None = None

    def __post_init__(self) -> None:
        require(
            0 < self.reference_is * 1.15 < self.reference_ip < 1e6,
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

    def classify(self, values: Arrays, zones: Arrays, bulk: bool = False) -> np.ndarray:
        from lithocube.schemes.avo.kernels import avo_from_impedance

        settings = (
            self.reference_ip,
            self.reference_is,
            self.tolerance,
            self.least_size,
            self.strength_step or np.inf,
        )
        codes = new_codes(values["ip"])
        avo_from_impedance(values["ip"], values["is"], tuple(map(float, settings)), codes)
        return codes

    def products(self, classes: Legend) -> dict[str, str]:
        return {"anomaly_size": "Anomaly size"}

    def product(self, name: str, values: Arrays, codes: np.ndarray) -> np.ndarray:
        return 1 - self.reference_is / self.reference_ip / (values["is"] / values["ip"])
