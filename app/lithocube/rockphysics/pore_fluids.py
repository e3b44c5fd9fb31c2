"""Brine, oil and gas at reservoir conditions, by the equations of Batzle and Wang (1992).

Pressure is MPa, temperature °C, density g/cm³, velocity m/s and modulus GPa. The numbers in the
functions are those equations' fitted coefficients, and have no meaning of their own.
"""

import math
from typing import NamedTuple

from lithocube.base.errors import require
from lithocube.base.values import Value

_ZERO_CELSIUS = 273.15  # Kelvin.
_GAS_CONSTANT = 8.31446  # J/(mol·K).
_AIR_MOLAR_MASS = 28.8  # g/mol.
_MPA_PER_GPA = 1000
_MILLION = 1e6
# Nearer than this to its pseudo-critical temperature, a gas may condense and the fit fails.
_LEAST_REDUCED_TEMPERATURE = 1.1
# Pure water's velocity is the sum of these, by [power of temperature][power of pressure].
_WATER_VELOCITY = (
    (1402.85, 1.524, 3.437e-3, -1.197e-5),
    (4.871, -0.0111, 1.739e-4, -1.628e-6),
    (-0.04783, 2.747e-4, -2.135e-6, 1.237e-8),
    (1.487e-4, -6.503e-7, -1.455e-8, 1.327e-10),
    (-2.197e-7, 7.987e-10, 5.230e-11, -4.614e-13),
)


class Properties(NamedTuple):
    bulk: float
    density: float


class _Limit(NamedTuple):
    words: str
    least: float
    most: float
    unit: str = ""


_LIMITS = {
    "pressure_mpa": _Limit("Pore pressure", 1, 100, " MPa"),
    "temperature_c": _Limit("Temperature", 10, 150, " °C"),
    "salinity_ppm": _Limit("Salinity", 0, 300_000, " ppm"),
    "oil_api": _Limit("Oil gravity", 10, 60, " °API"),
    "gas_gravity": _Limit("Gas gravity", 0.55, 1.2, " times that of air"),
}


class FluidConditions(Value, frozen=True):
    """Only those in which the equations hold can be made."""

    pressure_mpa: float = 25.0  # In the pores.
    temperature_c: float = 80.0
    salinity_ppm: float = 50_000.0  # Sodium chloride, by weight.
    oil_api: float = 32.0
    gas_oil_ratio: float = 0.0  # Litres of gas a litre of oil, at the surface. 0 is dead oil.
    gas_gravity: float = 0.6

    def __post_init__(self) -> None:
        for name, limit in _LIMITS.items():
            require(
                limit.least <= getattr(self, name) <= limit.most,
                f"{limit.words} must be from {limit.least:g} to {limit.most:g}{limit.unit} for "
                "Batzle and Wang's equations.",
                "Check its unit, or type the fluids' moduli and densities instead.",
            )
        most_gas = self._most_dissolved_gas()
        require(
            0 <= self.gas_oil_ratio <= most_gas,
            f"At this pressure and temperature the oil can hold 0 to {math.floor(most_gas)} "
            "litres of gas a litre.",
            "Lower the gas-oil ratio. One in scf/bbl is to be divided by 5.615.",
        )
        require(
            self._reduced_temperature() >= _LEAST_REDUCED_TEMPERATURE,
            "So heavy a gas is close to condensing at this temperature, where the equations fail.",
            "Check the gas gravity, or type the fluids' moduli and densities instead.",
        )
        require(
            self._oil_velocity() > 0 and self.oil().bulk > self.gas().bulk,
            "The equations make this oil softer than its gas, so they do not hold for it.",
            "Lower the gas-oil ratio, or type the fluids' moduli and densities instead.",
        )

    def brine(self) -> Properties:
        p = self.pressure_mpa
        t = self.temperature_c
        salt = self.salinity_ppm / _MILLION
        heating = t * (80 + 3 * t - 3300 * salt - 13 * p + 47 * p * salt)
        in_place = (300 * p - 2400 * p * salt + heating) / _MILLION
        density = _water_density(p, t) + salt * (0.668 + 0.44 * salt + in_place)

        by_temperature = 1170 - 9.6 * t + 0.055 * t**2 - 8.5e-5 * t**3
        by_pressure = 2.6 * p - 0.0029 * t * p - 0.0476 * p**2
        velocity = _water_velocity(p, t) + salt * (by_temperature + by_pressure)
        velocity += salt**1.5 * (780 - 10 * p + 0.16 * p**2) - 820 * salt**2
        return _liquid(velocity, density)

    def oil(self) -> Properties:
        surface = self._surface_oil_density()
        if not self.gas_oil_ratio:
            density = _compressed(surface, self.pressure_mpa) / self._swelling()
        else:
            dissolved = 0.0012 * self.gas_gravity * self.gas_oil_ratio
            density = _compressed((surface + dissolved) / self._swelling(), self.pressure_mpa)
        return _liquid(self._oil_velocity(), density)

    def gas(self) -> Properties:
        """A real gas, with its adiabatic modulus. Z is its compressibility factor."""
        reduced_p = self.pressure_mpa / (4.892 - 0.4048 * self.gas_gravity)
        reduced_t = self._reduced_temperature()
        linear = 0.03 + 0.00527 * (3.5 - reduced_t) ** 3
        decay = (0.45 + 8 * (0.56 - 1 / reduced_t) ** 2) / reduced_t
        fading = 0.109 * (3.85 - reduced_t) ** 2 * math.exp(-decay * reduced_p**1.2)
        z = linear * reduced_p + 0.642 * reduced_t - 0.007 * reduced_t**4 - 0.52 + fading
        z_slope = linear - 1.2 * decay * reduced_p**0.2 * fading

        molar_mass = _AIR_MOLAR_MASS * self.gas_gravity
        kelvin = self.temperature_c + _ZERO_CELSIUS
        density = molar_mass * self.pressure_mpa / (z * _GAS_CONSTANT * kelvin)
        heat_ratio = 0.85 + 5.6 / (reduced_p + 2) + 27.1 / (reduced_p + 3.5) ** 2
        heat_ratio -= 8.7 * math.exp(-0.65 * (reduced_p + 1))
        bulk = heat_ratio * self.pressure_mpa / (1 - reduced_p / z * z_slope)
        return Properties(bulk / _MPA_PER_GPA, density)

    def _reduced_temperature(self) -> float:
        return (self.temperature_c + _ZERO_CELSIUS) / (94.72 + 170.75 * self.gas_gravity)

    def _surface_oil_density(self) -> float:
        return 141.5 / (self.oil_api + 131.5)

    def _most_dissolved_gas(self) -> float:
        solubility = math.exp(4.072 / self._surface_oil_density() - 0.00377 * self.temperature_c)
        return 0.02123 * self.gas_gravity * math.pow(self.pressure_mpa * solubility, 1.205)

    def _swelling(self) -> float:
        """The oil's volume with its heat and its gas, over its volume at the surface."""
        if not self.gas_oil_ratio:
            return 0.972 + 3.81e-4 * math.pow(self.temperature_c + 17.78, 1.175)
        gas = 2.4 * self.gas_oil_ratio * math.sqrt(self.gas_gravity / self._surface_oil_density())
        return 0.972 + 3.8e-4 * math.pow(gas + self.temperature_c + 17.8, 1.175)

    def _oil_velocity(self) -> float:
        """Live oil is as fast as a dead oil of a lower density, its pseudo-density."""
        p = self.pressure_mpa
        t = self.temperature_c
        density = self._surface_oil_density()
        if self.gas_oil_ratio:
            density /= self._swelling() * (1 + 0.001 * self.gas_oil_ratio)
        coupling = 0.0115 * (4.12 * math.sqrt(1.08 / density - 1) - 1)
        return 2096 * math.sqrt(density / (2.6 - density)) - 3.7 * t + 4.64 * p + coupling * t * p


def _water_density(p: float, t: float) -> float:
    by_temperature = -80 * t - 3.3 * t**2 + 0.00175 * t**3
    by_pressure = p * (489 - 2 * t + 0.016 * t**2 - 1.3e-5 * t**3) - p**2 * (0.333 + 0.002 * t)
    return 1 + (by_temperature + by_pressure) / _MILLION


def _water_velocity(p: float, t: float) -> float:
    return sum(
        coefficient * t**t_power * p**p_power
        for t_power, row in enumerate(_WATER_VELOCITY)
        for p_power, coefficient in enumerate(row)
    )


def _compressed(density: float, p: float) -> float:
    """An oil's density under pressure."""
    return density + (0.00277 * p - 1.71e-7 * p**3) * (density - 1.15) ** 2 + 3.49e-4 * p


def _liquid(velocity: float, density: float) -> Properties:
    return Properties(bulk=density * velocity**2 / _MILLION, density=density)
