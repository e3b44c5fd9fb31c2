"""The demo's impedances and density. They come from its stacks and wells, never the truth."""

from collections.abc import Iterator

import numpy as np

from lithocube.base.arrays import Floats, Floats32
from lithocube.base.progress import Monitor
from lithocube.rockphysics.units import METRES_PER_KILOMETRE
from lithocube.workflows.demo.seismic import GRID, segy_bytes
from lithocube.workflows.inverting.preparing import PreparedInversion

FILES = {"ip": "ip.sgy", "is": "is.sgy", "rho": "density.sgy"}  # By attribute.


def inverted_cubes(inversion: PreparedInversion, monitor: Monitor) -> Iterator[tuple[str, bytes]]:
    """Each file's name and bytes. Impedances are in the unit that other programs mostly write."""
    cubes = inversion.at_cells(np.arange(GRID.cell_count), monitor=monitor)
    to_unit = np.float32(METRES_PER_KILOMETRE)
    yield FILES["ip"], segy_bytes(cubes["ip"] * to_unit, "P-impedance in m/s*g/cm3")
    yield FILES["is"], segy_bytes(cubes["is"] * to_unit, "S-impedance in m/s*g/cm3")
    density = _density(cubes["ip"], cubes["is"], _density_trend(inversion))
    yield FILES["rho"], segy_bytes(density, "Density in g/cm3, by a trend of the wells")


def _density_trend(inversion: PreparedInversion) -> Floats:
    """a, b and c of ln ρ = a + b·ln Ip + c·ln Is, in the wells that are not blind.

    Angles of up to 30° do not resolve density, so a trend is all that such a survey can give.
    """
    logs = [inversion.survey.wells[name].logs.values for name in inversion.wells]
    ln_ip, ln_is, ln_density = np.hstack(logs)
    terms = np.column_stack([np.ones(ln_ip.size), ln_ip, ln_is])
    trend: Floats = np.linalg.lstsq(terms, ln_density)[0]
    return trend


def _density(p_impedance: Floats32, s_impedance: Floats32, trend: Floats) -> Floats32:
    constant, of_ip, of_is = trend.astype(np.float32)
    density: Floats32 = np.exp(constant + of_ip * np.log(p_impedance) + of_is * np.log(s_impedance))
    return density
