"""The demo's wells: the geology logged along their paths, with tops and checkshots."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.formats.las.writer import las_bytes
from lithocube.formats.text.csv_writer import csv_bytes
from lithocube.rockphysics.units import METRES_PER_FOOT, TWO_WAY_MS_PER_SECOND
from lithocube.survey.placement import Placement
from lithocube.workflows.demo import geology
from lithocube.workflows.demo.seismic import GRID, unit_square

DATUM = 25.0  # Metres above sea level.
_FIRST_TIME = 1730.0  # Where logging starts, in two-way ms,
_FIRST_TVDSS = 1850.0  # and in metres.
_TIME_BELOW_CUBES = 10
_TIME_STEP = 0.05
_LOG_STEP = 0.25  # Metres.
_LONGEST_HOLE = 3600.0
_GUESSED_METRES_PER_MS = 1.5
_SLOWNESS_OF_1_M_PER_S = 1e6 * METRES_PER_FOOT  # In µs/ft.
_WATER_RESISTIVITY = 0.05  # Ohm·m.
_CHECKSHOTS = 36

Row = tuple[str | float, ...]


class DemoWell(NamedTuple):
    name: str
    inline: float
    crossline: float
    stations: tuple[tuple[float, float, float], ...] = ()  # MD, inclination and azimuth.

    @property
    def placement(self) -> Placement:
        x, y = GRID.to_map(np.array(self.inline), np.array(self.crossline))
        return Placement(round(float(x), 1), round(float(y), 1), DATUM, self.stations)


_BUILD_AND_HOLD = (
    (0.0, 0.0, 66.0),
    (1300.0, 0.0, 66.0),
    (1700.0, 18.0, 66.0),
    (2100.0, 34.0, 66.0),
    (3400.0, 34.0, 66.0),
)
WELLS = (
    DemoWell("Synth-1", 1052, 2078),
    DemoWell("Synth-2", 1052, 2112, _BUILD_AND_HOLD),
    DemoWell("Synth-3", 1088, 2058),
    DemoWell("Synth-4", 1022, 2104),
)


class _Hole(NamedTuple):
    """The true rock at each log depth."""

    md: Floats
    time: Floats
    level: Floats
    facies: Floats
    porosity: Floats
    vsh: Floats
    vp: Floats
    vs: Floats
    rho: Floats


def well_files() -> Iterator[tuple[str, bytes]]:
    """Each file's name and bytes."""
    random = np.random.default_rng(7)
    tops: list[Row] = [("Well", "Top", "MD (m)")]
    checkshots: list[Row] = [("Well", "MD (m)", "TWT (ms)")]
    for well in WELLS:
        hole = _drill(well)
        tops += _tops(well, hole)
        checkshots += _checkshots(well, hole)
        yield f"{well.name}.las", _las(well, hole, random)
        if well.stations:
            survey = [("MD (m)", "Inclination", "Azimuth"), *well.stations]
            yield f"{well.name}_deviation.csv", csv_bytes(survey)
    yield "tops.csv", csv_bytes(tops)
    yield "checkshots.csv", csv_bytes(checkshots)


def _drill(well: DemoWell) -> _Hole:
    """Depth follows from the rock's velocity, and the rock from the path's depth: so, iterate."""
    time = np.arange(_FIRST_TIME, GRID.z.stop + _TIME_BELOW_CUBES, _TIME_STEP)
    path = well.placement.locate(np.arange(0, _LONGEST_HOLE))
    tvdss = _FIRST_TVDSS + _GUESSED_METRES_PER_MS * (time - _FIRST_TIME)
    for _ in range(4):
        x = np.interp(tvdss, path.tvdss, path.x)
        y = np.interp(tvdss, path.tvdss, path.y)
        md = np.interp(tvdss, path.tvdss, path.md)
        u, v = unit_square(*GRID.to_lines(x, y))
        rock = geology.rock_at(u, v, time, fine=True)
        summed_velocity = np.cumsum(rock.properties.vp, dtype=np.float64)
        tvdss = _FIRST_TVDSS + summed_velocity * _TIME_STEP / TWO_WAY_MS_PER_SECOND

    log_depths = np.arange(np.ceil(md[0]), md[-1], _LOG_STEP)
    logged = np.minimum(np.searchsorted(md, log_depths), md.size - 1)
    true = rock.properties
    return _Hole(
        md=log_depths,
        time=time[logged],
        level=rock.level[logged].astype(np.float64),
        facies=rock.facies[logged].astype(np.float64),
        porosity=true.porosity[logged].astype(np.float64),
        vsh=true.vsh[logged].astype(np.float64),
        vp=true.vp[logged].astype(np.float64),
        vs=true.vs[logged].astype(np.float64),
        rho=true.rho[logged].astype(np.float64),
    )


def _tops(well: DemoWell, hole: _Hole) -> Iterator[Row]:
    for name, level in geology.HORIZONS.items():
        first_below = np.argmax(hole.level >= level)
        yield well.name, name, float(hole.md[first_below])


def _checkshots(well: DemoWell, hole: _Hole) -> Iterator[Row]:
    yield well.name, DATUM, 0.0  # Time is zero at sea level.
    for sample in np.linspace(0, hole.md.size - 1, _CHECKSHOTS).astype(int):
        yield well.name, float(hole.md[sample]), round(float(hole.time[sample]), 1)


def _las(well: DemoWell, hole: _Hole, random: np.random.Generator) -> bytes:
    def measured(values: Floats, error: float) -> Floats:
        """As a tool would read it: a little smoothed, and with this relative error."""
        smooth = np.convolve(np.pad(values, 1, mode="edge"), [0.25, 0.5, 0.25], "valid")
        noisy: Floats = smooth * (1 + random.normal(0, error, values.size))
        return noisy.round(3)

    water = np.ones_like(hole.md)
    for code, saturation in geology.WATER_SATURATION.items():
        water[hole.facies == code] = saturation
    conducting_porosity = np.clip(hole.porosity + 0.12 * hole.vsh, 0.03, 1)
    resistivity = _WATER_RESISTIVITY / (conducting_porosity * water) ** 2

    # Their order matters: they draw on one random sequence.
    curves = {
        "GR": (measured(18 + 120 * hole.vsh, 0.04), "GAPI", "Gamma ray"),
        "CALI": (measured(8.5 + 0.5 * hole.vsh, 0.01), "IN", "Caliper"),
        "DT": (measured(_SLOWNESS_OF_1_M_PER_S / hole.vp, 0.007), "US/F", "P slowness"),
        "DTS": (measured(_SLOWNESS_OF_1_M_PER_S / hole.vs, 0.012), "US/F", "S slowness"),
        "RHOB": (measured(hole.rho, 0.007), "G/C3", "Density"),
        "PHIE": (measured(hole.porosity, 0.01), "V/V", "Porosity"),
        "VSH": (np.round(hole.vsh, 3), "V/V", "Shale volume"),
        "SW": (np.minimum(measured(water, 0.02), 1), "V/V", "Water saturation"),
        "RT": (measured(resistivity, 0.06), "OHMM", "Resistivity"),
        "FACIES": (hole.facies, "", "True facies of the synthetic model"),
    }
    notes = ["Synthetic well of the Lithocube demo field"]
    return las_bytes(well.name, hole.md, curves, (), notes, well.placement)
