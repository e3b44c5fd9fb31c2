"""A synthetic 3D field for inversion. None of Lithocube's code has a part in making it.

Beds of shale and sand dip, fold and thicken, and their rock changes from place to place. One sand
holds gas around well D alone. Stacks are exact Zoeppritz reflectivity (bruges) at 1 ms, with a
rotated wavelet, unequal gains and coloured noise.
"""

import json
import warnings
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import msgspec
import numpy as np
from scipy.signal import fftconvolve, hilbert, lfilter

from cubes import map_position, write_cube, write_horizon
from lithocube.base.values import replace
from lithocube.project.model import WellEntry

START = 1000  # ms
STEP = 4  # ms
LINES_APART = 20  # From one trace to the next, which is 250 m.
GAINS = {0: 1.0, 8: 900.0, 18: 1500.0, 28: 600.0}  # By angle.
# Where each well lies, as shares of the grid. D is the one in the gas.
WELLS = {"A": (0.1, 0.15), "B": (0.85, 0.1), "C": (0.2, 0.9), "D": (0.65, 0.6)}
_SHALE = np.array([2850, 1300, 2.40])  # Vp, Vs and density.
_BRINE_SAND = np.array([3200, 1720, 2.26])
_GAS_OVER_BRINE = np.array([0.85, 1.04, 0.92])
_HORIZONS = {"top": 0.25, "base": 0.75}  # As shares of the column.


@dataclass(frozen=True)
class StackField:
    seed: int = 0
    shape: tuple[int, int] = (8, 9)
    samples: int = 200
    phase: float = 50.0  # Degrees.
    noise: float = 0.25  # RMS, as a share of each stack's.

    @property
    def inlines(self):
        return 100 + LINES_APART * np.arange(self.shape[0])

    @property
    def crosslines(self):
        return 20 + LINES_APART * np.arange(self.shape[1])

    @property
    def times(self):
        return START + STEP * np.arange(self.samples)

    @property
    def fine_times(self):
        return START + np.arange(STEP * self.samples, dtype=float)

    def cell_of(self, well):
        return tuple(
            round(share * (count - 1)) for share, count in zip(WELLS[well], self.shape, strict=True)
        )

    @cached_property
    def _map(self):
        return np.meshgrid(*(np.linspace(0, 1, count) for count in self.shape), indexing="ij")

    def horizon(self, name):
        """[inline, crossline] times."""
        north, east = self._map
        flat = START + _HORIZONS[name] * STEP * self.samples
        structure = 70 * (east - 0.5) - 30 * (north - 0.5) + 12 * np.sin(5 * north + 2 * east)
        thickening = 50 * (north - 0.5) if name == "base" else 0
        return flat + structure + thickening

    @cached_property
    def rock(self):
        """Vp, Vs and density, as [3, inline, crossline, ms]."""
        random = np.random.default_rng(self.seed)
        north, east = (each[..., None] for each in self._map)
        top, base = (self.horizon(name)[..., None] for name in _HORIZONS)
        length = STEP * self.samples
        between = np.clip((self.fine_times - top) / (base - top), 0, 1)
        beyond = np.minimum(self.fine_times - top, 0) + np.maximum(self.fine_times - base, 0)
        age = length * (0.25 + 0.5 * between) + beyond  # In ms of the flat column.

        thicknesses = 3 + random.exponential(11, length // 4 + 100)
        bases = np.cumsum(thicknesses) - 200
        bed = np.searchsorted(bases, age)
        is_sand = random.random(bases.size) < 0.4
        reservoir = np.searchsorted(bases, [0.48 * length, 0.48 * length + 20])
        is_sand[reservoir[0] : reservoir[1] + 1] = True
        rock = np.where(is_sand, _BRINE_SAND[:, None], _SHALE[:, None])[:, bed]

        # Each bed is stiffer or softer than its kind, and differently so from place to place.
        own, northward, eastward = random.normal(0, [[0.035], [0.03], [0.03]], (3, bases.size))
        stiffness = own[bed] + northward[bed] * (north - 0.5) + eastward[bed] * (east - 0.5)
        stiffness += 0.2 * (age / length - 0.5)
        rock = rock * np.exp(np.multiply.outer([1, 1.4, 0.25], stiffness))
        rock *= np.exp(random.normal(0, [[0.01], [0.02], [0.01]], (3, bases.size)))[:, bed]

        in_trap = np.hypot(north - WELLS["D"][0], east - WELLS["D"][1]) < 0.25
        has_gas = in_trap & (bed >= reservoir[0]) & (bed <= reservoir[1])
        return np.where(has_gas, rock * _GAS_OVER_BRINE[:, None, None, None], rock)

    def truth(self, name):
        """ip, is or vp_vs as [inline, crossline, sample], averaged over each sample."""
        vp, vs, rho = np.log(self.rock)
        logarithm = {"ip": vp + rho - np.log(1000), "is": vs + rho - np.log(1000), "vp_vs": vp - vs}
        padded = np.pad(logarithm[name], ((0, 0), (0, 0), (3, 3)), "edge")
        triangle = np.array([1, 2, 3, 4, 3, 2, 1]) / 16
        return np.exp(fftconvolve(padded, triangle[None, None], "valid")[..., ::STEP])

    def wavelet(self, angle):
        """A rotated Ricker at 1 ms, from −128 to 128 ms. Far stacks are of lower frequency."""
        squared = (np.pi * (30 - angle / 5) * np.arange(-128, 129) / 1000) ** 2
        analytic = hilbert((1 - 2 * squared) * np.exp(-squared))
        return np.real(analytic * np.exp(1j * np.radians(self.phase)))

    def stack(self, angle):
        """[inline, crossline, sample]"""
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            from bruges.reflection import zoeppritz_rpp

        upper = self.rock[..., :-1].reshape(3, -1)
        lower = self.rock[..., 1:].reshape(3, -1)
        reflectivity = np.real(zoeppritz_rpp(*upper, *lower, angle)).reshape(*self.shape, -1)
        # Each reflection lies between two milliseconds, so half of it goes to either.
        reflectivity = fftconvolve(reflectivity, np.full((1, 1, 2), 0.5))
        signal = fftconvolve(reflectivity, self.wavelet(angle)[None, None], "same")[..., ::STEP]

        random = np.random.default_rng([self.seed, round(angle)])
        white = random.normal(size=signal.shape)
        noise = lfilter([1, 1, -1, -1], [1, -0.5], white)  # Mostly within the seismic band.
        noise *= self.noise * signal.std() / noise.std()
        return GAINS.get(angle, 1.0) * (signal + noise)

    def write_stack(self, path, values, **options):
        lines = {"inlines": self.inlines, "crosslines": self.crosslines, "start": START}
        return write_cube(path, values, **{**lines, **options})

    def write_well(
        self,
        folder,
        name,
        *,
        times=None,
        shear=True,
        shear_from=0,
        density=True,
        drift=(0, 0),
        factor=1.0,
    ):
        """A LAS file, and the well's entry. It moves by `drift` cells from its top to its base.

        `times` limits its logs, `shear_from` is when its shear starts, and
        `factor` multiplies its velocities.
        """
        row, column = self.cell_of(name)
        share = np.linspace(0, 1, self.fine_times.size)
        rows, columns = row + drift[0] * share, column + drift[1] * share
        nearest = (np.round(rows).astype(int), np.round(columns).astype(int), np.arange(share.size))
        vp, vs, rho = self.rock[:, *nearest]
        tvd = 1200 + np.cumsum(vp / 2000) - vp / 4000
        x, y = map_position(
            self.inlines[0] + LINES_APART * rows, self.crosslines[0] + LINES_APART * columns
        )
        steps = np.linalg.norm(np.diff([x, y, tvd]), axis=0)
        md = tvd[0] + np.append(0, np.cumsum(steps))

        first, last = np.interp(times or self.fine_times[[40, -40]], self.fine_times, md)
        depths = np.arange(first, last, 0.5)
        at = np.round(np.interp(depths, md, np.arange(md.size))).astype(int)
        curves = {"DEPT.m": depths, "VP.m/s": vp[at] * factor}
        if density:
            curves["RHOB.g/cm3"] = rho[at]
        if shear:
            curves["VS.m/s"] = np.where(self.fine_times[at] < shear_from, -999.25, vs[at] * factor)
        heading = ["~V", "VERS. 2.0 :", "WRAP. NO :", "~W", f"WELL. {name} :", "NULL. -999.25 :"]
        heading += ["~C", *(f"{curve} :" for curve in curves), "~A"]
        table = np.column_stack(list(curves.values()))
        np.savetxt(folder / f"{name}.las", table, "%.4f", header="\n".join(heading), comments="")

        checkshots = np.column_stack([md, self.fine_times])[::3].tolist()
        placement = {"x": x[0], "y": y[0], "datum": 0, "time_depth": {"rows": checkshots}}
        if any(drift):
            track = np.column_stack([md, x - x[0], y - y[0], tvd])[::20].tolist()
            placement["track"] = [[0, 0, 0, 0], *track]
        return {"path": f"{name}.las", "name": name, "placement": placement}

    def write(self, folder, angles=(8, 18, 28), **fields):
        """Every file, and a project in which `fields` outrank the usual ones."""
        folder = Path(folder)
        for angle in angles:
            self.write_stack(folder / f"stack_{angle}.sgy", self.stack(angle))
        for name in _HORIZONS:
            write_horizon(folder / f"{name}.txt", self.horizon(name), self.inlines, self.crosslines)
        if "wells" not in fields:
            fields["wells"] = [self.write_well(folder, name) for name in WELLS]
        tree = {
            "format": "lithocube-project",
            "version": 1,
            "volumes": [{"path": f"stack_{angle}.sgy", "angle": angle} for angle in angles],
            "horizons": [{"path": f"{name}.txt"} for name in _HORIZONS],
            **fields,
        }
        path = folder / "field.lithocube"
        path.write_text(json.dumps(tree), encoding="utf-8")
        return path


SMALL_FIELD = StackField(shape=(6, 7), samples=150)


def as_entry(tree, folder):
    """What `write_well` gives, as a well of a loaded project."""
    text = json.dumps({**tree, "path": str(folder / tree["path"])})
    return msgspec.json.decode(text, type=WellEntry)


def with_settings(project, **settings):
    return replace(project, inversion=replace(project.inversion, **settings))


def with_blind(project, *names):
    wells = (replace(well, blind=well.name in names) for well in project.wells)
    return replace(project, wells=tuple(wells))


def whole_cube(inversion, name):
    """[inline, crossline, sample]"""
    grid = inversion.grid
    return inversion.at_cells(np.arange(grid.cell_count), [name])[name].reshape(*grid.shape, -1)


def in_band(values, band=(12, 50), step=STEP):
    """The logarithm within a band, by scipy."""
    from scipy.signal import butter, sosfiltfilt

    sections = butter(4, band, "bandpass", fs=1000 / step, output="sos")
    return sosfiltfilt(sections, np.log(values), axis=-1)


def band_correlation(first, second):
    return np.corrcoef(in_band(first).ravel(), in_band(second).ravel())[0, 1]
