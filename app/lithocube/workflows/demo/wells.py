"""The demo's wells: the geology logged along their paths, with tops and checkshots."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from lithocube.formats.las.writer import las_bytes
from lithocube.formats.text.csv_writer import csv_bytes
from lithocube.rockphysics.units import METRES_PER_FOOT
from lithocube.survey.placement import Placement
from lithocube.workflows.demo import geology
from lithocube.workflows.demo.seismic import GRID, unit_square

DATUM = 25.0
_FIRST_TIME, _FIRST_DEPTH = 1730.0, 1850.0
_TOPS = {"Top reservoir": geology.TOP_RESERVOIR, "Top carbonate": geology.TOP_CARBONATE}


class DemoWell(NamedTuple):
    name: str
    inline: float
    crossline: float
    stations: tuple[tuple[float, float, float], ...] = ()

    @property
    def placement(self) -> Placement:
        x, y = (
            round(float(v), 1) for v in GRID.to_map(np.array(self.inline), np.array(self.crossline))
        )
        return Placement(x, y, DATUM, self.stations)


WELLS = (
    DemoWell("Synth-1", 1052, 2078),
    DemoWell(
        "Synth-2",
        1052,
        2112,
        (
            (0.0, 0.0, 66.0),
            (1300.0, 0.0, 66.0),
            (1700.0, 18.0, 66.0),
            (2100.0, 34.0, 66.0),
            (3400.0, 34.0, 66.0),
        ),
    ),
    DemoWell("Synth-3", 1088, 2058),
    DemoWell("Synth-4", 1022, 2104),
)


def _drill(well: DemoWell) -> dict[str, np.ndarray]:
    """The rock at each log depth. Depth follows from the rock's own velocity."""
    time = np.arange(_FIRST_TIME, GRID.z.stop + 10, 0.05)
    along = np.arange(0, 3600.0)
    place = well.placement.locate(along)
    tvdss = _FIRST_DEPTH + 1.5 * (time - _FIRST_TIME)
    for _ in range(4):
        x, y, md = (np.interp(tvdss, place["tvdss"], place[name]) for name in ("x", "y", "md"))
        rock = geology.rock_at(*unit_square(*GRID.to_lines(x, y)), time, fine=True)
        tvdss = _FIRST_DEPTH + np.cumsum(rock["vp"], dtype=np.float64) * 0.05 / 2000
    depths = np.arange(np.ceil(md[0]), md[-1], 0.25)
    nearest = np.minimum(np.searchsorted(md, depths), md.size - 1)
    return {
        "md": depths,
        "time": time[nearest],
        **{n: v[nearest].astype(np.float64) for n, v in rock.items()},
    }


def _las(well: DemoWell, rock: dict[str, np.ndarray], random: np.random.Generator) -> bytes:
    def measured(values: np.ndarray, error: float) -> np.ndarray:
        smooth = np.convolve(np.pad(values, 1, mode="edge"), [0.25, 0.5, 0.25], "valid")
        return np.round(smooth * (1 + random.normal(0, error, values.size)), 3)

    water = np.ones_like(rock["md"])
    for code, saturation in geology.WATER_SATURATION.items():
        water[rock["facies"] == code] = saturation
    slowness = 1e6 * METRES_PER_FOOT
    curves = {
        "GR": (measured(18 + 120 * rock["vsh"], 0.04), "GAPI", "Gamma ray"),
        "CALI": (measured(8.5 + 0.5 * rock["vsh"], 0.01), "IN", "Caliper"),
        "DT": (measured(slowness / rock["vp"], 0.007), "US/F", "P slowness"),
        "DTS": (measured(slowness / rock["vs"], 0.012), "US/F", "S slowness"),
        "RHOB": (measured(rock["rho"], 0.007), "G/C3", "Density"),
        "PHIE": (measured(rock["porosity"], 0.01), "V/V", "Porosity"),
        "VSH": (np.round(rock["vsh"], 3), "V/V", "Shale volume"),
        "SW": (np.minimum(measured(water, 0.02), 1), "V/V", "Water saturation"),
        "RT": (
            measured(
                0.05 / (np.clip(rock["porosity"] + 0.12 * rock["vsh"], 0.03, 1) * water) ** 2, 0.06
            ),
            "OHMM",
            "Resistivity",
        ),
        "FACIES": (rock["facies"], "", "True facies of the synthetic model"),
    }
    return las_bytes(
        well.name,
        rock["md"],
        curves,
        (),
        ["Synthetic well of the Lithocube demo field"],
        well.placement,
    )


def well_files() -> Iterator[tuple[str, bytes]]:
    random = np.random.default_rng(7)
    tops: list[tuple] = [("Well", "Top", "MD (m)")]
    shots: list[tuple] = [("Well", "MD (m)", "TWT (ms)")]
    for well in WELLS:
        rock = _drill(well)
        yield f"{well.name}.las", _las(well, rock, random)
        tops += [
            (well.name, name, rock["md"][np.argmax(rock["level"] >= level)].item())
            for name, level in _TOPS.items()
        ]
        rows = np.linspace(0, rock["md"].size - 1, 36).astype(int)
        shots += [
            (well.name, DATUM, 0.0),
            *((well.name, rock["md"][n].item(), round(rock["time"][n].item(), 1)) for n in rows),
        ]
        if well.stations:
            yield (
                f"{well.name}_deviation.csv",
                csv_bytes([("MD (m)", "Inclination", "Azimuth"), *well.stations]),
            )
    yield "tops.csv", csv_bytes(tops)
    yield "checkshots.csv", csv_bytes(shots)
