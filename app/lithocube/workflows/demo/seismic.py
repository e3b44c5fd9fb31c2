"""The demo's cubes and horizons: the geology seen through limited bandwidth and noise."""

from collections.abc import Iterator

import numpy as np
from scipy import ndimage

from lithocube.formats.segy.layout import IEEE, INT8
from lithocube.formats.segy.volume import CLASS_CUBE_MARK
from lithocube.formats.segy.writer import CubeFormat
from lithocube.rockphysics.avo import intercept_and_gradient, reflectivity
from lithocube.survey.grid import Axis, Grid
from lithocube.workflows.demo import geology

ANGLES = {"near": 8.0, "mid": 19.0, "far": 30.0}
HORIZONS = {"Top reservoir": geology.TOP_RESERVOIR, "Top carbonate": geology.TOP_CARBONATE}
_TURN, _BIN = np.radians(24), 25.0
_STEPS = _BIN * np.array([[-np.sin(_TURN), np.cos(_TURN)], [np.cos(_TURN), np.sin(_TURN)]])
GRID = Grid(
    Axis(1000, 1, 111),
    Axis(2000, 1, 181),
    Axis(1740.0, 4.0, 166),
    affine=np.vstack([(452_000, 6_780_000) - np.array([1000, 2000]) @ _STEPS, _STEPS]),
)
_TITLE = "SYNTHETIC DATA: the Lithocube demo field. It is not a real survey."


def unit_square(inline: np.ndarray, crossline: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    u, v = (
        2 * (lines - a.start) / (a.stop - a.start) - 1
        for lines, a in ((inline, GRID.inlines), (crossline, GRID.crosslines))
    )
    return u, v


def _segy(values: np.ndarray, content: str) -> bytes:
    cube = CubeFormat(GRID.z, "time", False, INT8 if values.dtype == np.int8 else IEEE)
    lines = GRID.lines_of(np.arange(GRID.cell_count))
    x, y = GRID.to_map(*lines)
    headers = cube.trace_headers(
        0, np.array(lines), np.round([x * 100, y * 100, np.full(x.shape, -100)])
    )
    samples = values.reshape(GRID.cell_count, -1).astype(cube.dtype).view(np.uint8)
    return cube.file_header([_TITLE, content], []) + np.hstack([headers, samples]).tobytes()


def cubes() -> Iterator[tuple[str, bytes]]:
    u, v = (
        part.astype(np.float32) for part in unit_square(GRID.inlines.values, GRID.crosslines.values)
    )
    time = np.arange(GRID.z.start, GRID.z.stop + 1, GRID.z.step / 2, dtype=np.float32)
    rock = geology.rock_at(u[:, None, None], v[:, None], time)
    yield (
        "true_lithology.sgy",
        _segy(rock["facies"][..., ::2], f"{CLASS_CUBE_MARK}: the true facies"),
    )
    random = np.random.default_rng(2026)

    def seen(values: np.ndarray) -> np.ndarray:
        band_limited = ndimage.gaussian_filter1d(values, 1.2, axis=2, mode="nearest")[..., ::2]
        return ndimage.gaussian_filter(band_limited, (0.6, 0.6, 0), mode="nearest")

    def noise() -> np.ndarray:
        rough = ndimage.gaussian_filter(
            random.standard_normal((*GRID.shape, GRID.z.count), np.float32), (1.2, 1.8, 0.8)
        )
        return rough / rough.std()

    ip, shear = (seen(rock[name] * rock["rho"]) for name in ("vp", "vs"))
    shared = noise()  # Inversion errors in Ip and Is go together.
    yield "ip.sgy", _segy(ip * (1 + 0.017 * shared), "P-impedance in m/s*g/cm3")
    yield "is.sgy", _segy(shear * (1 + 0.02 * shared + 0.014 * noise()), "S-impedance in m/s*g/cm3")
    density = seen(rock["rho"])
    yield "density.sgy", _segy(density * (1 + 0.009 * noise()), "Density in g/cm3")
    above, below = (
        np.clip(np.arange(GRID.z.count) + shift, 0, GRID.z.count - 1) for shift in (-1, 1)
    )
    terms = intercept_and_gradient(
        ip[..., above], shear[..., above], ip[..., below], shear[..., below]
    )
    phase = (np.pi * 32 * np.arange(-10, 11) * GRID.z.step / 1000) ** 2
    ricker = (1 - 2 * phase) * np.exp(-phase)
    for name, angle in ANGLES.items():
        stack = ndimage.convolve1d(
            reflectivity(*terms, angle).astype(np.float32), 0.8 * ricker, axis=2
        )
        yield (
            f"{name}_{angle:g}.sgy",
            _segy(stack + 0.003 * noise(), f"Angle stack at {angle:g} degrees"),
        )


def horizon_text(level: float) -> bytes:
    inline, crossline = (
        part.ravel()
        for part in np.meshgrid(GRID.inlines.values, GRID.crosslines.values, indexing="ij")
    )
    time = geology.horizon_time(*unit_square(inline, crossline), level)
    rows = (
        f"{i} {x} {t:.1f}\n"
        for i, x, t in zip(inline.tolist(), crossline.tolist(), time.tolist(), strict=True)
    )
    return ("# Synthetic horizon\nInline Crossline TWT(ms)\n" + "".join(rows)).encode()
