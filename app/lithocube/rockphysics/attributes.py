"""What each attribute is, and which values of it are no data."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from lithocube.base.arrays import Floats
from lithocube.base.values import Range

Arrays = Mapping[str, Floats]  # Values by attribute, in internal units.
NO_DATA_SIZE = 1e30
LAME_C = 2.0  # The c for which Ip² − c Is² is Lamé's own λρ.
_ANY_VALUE = (-math.inf, math.inf)
_IMPEDANCE_UNIT = "km/s·g/cm³"
_LMR_UNIT = "GPa·g/cm³"


@dataclass(frozen=True)
class Attribute:
    id: str
    label: str
    unit: str = ""
    dimension: str = ""  # Its entry in resources/units.json, if it has units to convert from.
    positive: bool = False  # Zero and below are no data.
    plausible: Range = _ANY_VALUE  # A log sample outside this is not rock.
    typical: Range = _ANY_VALUE  # The median of a whole log or volume lies inside this.


# fmt: off
_ELASTIC = (
    Attribute("lambda_rho", "λρ", _LMR_UNIT, "modulus_density",
              plausible=(-200, 600), typical=(5, 150)),
    Attribute("mu_rho", "μρ", _LMR_UNIT, "modulus_density",
              positive=True, plausible=(0.01, 300), typical=(1, 110)),
    Attribute("ip", "Ip", _IMPEDANCE_UNIT, "impedance",
              positive=True, plausible=(1, 28), typical=(3.3, 18)),
    Attribute("is", "Is", _IMPEDANCE_UNIT, "impedance",
              positive=True, plausible=(0.1, 17), typical=(1, 10.5)),
    Attribute("vp_vs", "Vp/Vs",
              positive=True, plausible=(0.5, 20), typical=(1.3, 5)),
    Attribute("poisson", "Poisson's ratio",
              plausible=(-1, 0.5), typical=(0.05, 0.49)),
    Attribute("vp", "Vp", "m/s", "velocity",
              positive=True, plausible=(900, 8500), typical=(1500, 6800)),
    Attribute("vs", "Vs", "m/s", "velocity",
              positive=True, plausible=(80, 5500), typical=(300, 3900)),
    Attribute("rho", "Density", "g/cm³", "density",
              positive=True, plausible=(0.9, 5), typical=(1.3, 3.2)),
    Attribute("lambda", "λ", "GPa", "modulus",
              plausible=(-80, 220), typical=(2, 60)),
    Attribute("mu", "μ", "GPa", "modulus",
              positive=True, plausible=(0.005, 100), typical=(0.4, 45)),
    Attribute("lambda_mu", "λ/μ"),
    Attribute("poisson_impedance", "Poisson impedance", _IMPEDANCE_UNIT, "impedance",
              plausible=(-15, 20), typical=(0.1, 9)),
    Attribute("intercept", "Intercept"),
    Attribute("gradient", "Gradient"),
    Attribute("relative_ip", "Relative Ip", _IMPEDANCE_UNIT, "impedance",
              plausible=(-15, 15), typical=(0.005, 4)),
    Attribute("relative_is", "Relative Is", _IMPEDANCE_UNIT, "impedance",
              plausible=(-15, 15), typical=(0.005, 4)),
)
# fmt: on
# One name for curves that wells spell differently. Their values stay as in the file.
_CURVES = (
    Attribute("gr", "GR", "API"),
    Attribute("vsh", "Shale volume"),
    Attribute("porosity", "Porosity"),
    Attribute("sw", "Water saturation"),
    Attribute("caliper", "Caliper"),
)
_POSITIONS = (
    Attribute("md", "Measured depth", "m"),
    Attribute("tvdss", "Depth below sea level", "m"),
    Attribute("twt", "Two-way time", "ms"),
)
ATTRIBUTES = {attribute.id: attribute for attribute in (*_ELASTIC, *_CURVES, *_POSITIONS)}
RELATIVE_OF = {"relative_ip": "ip", "relative_is": "is"}
POSITION_IN = {"time": "twt", "depth": "tvdss"}  # What a volume of each domain knows of a sample.
USES_C = ("lambda_rho", "lambda", "lambda_mu")


def describe(name: str) -> Attribute:
    """Any name is an attribute: one that is not in the catalogue is used as in its file."""
    return ATTRIBUTES.get(name) or Attribute(name, name)


def stack_name(angle: float) -> str:
    """The attribute that an angle stack supplies."""
    return f"stack_{angle:g}"


def blank_invalid(values: ArrayLike, positive: bool = False) -> Floats:
    """A float64 copy with NaN wherever the contract says no data."""
    floats = np.asarray(values, dtype=np.float64)
    lowest = 0.0 if positive else -NO_DATA_SIZE
    return np.where((floats > lowest) & (floats < NO_DATA_SIZE), floats, np.nan)
