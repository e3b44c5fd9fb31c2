"""The demo's cubes and horizons: the geology seen through limited bandwidth and noise."""

from collections.abc import Iterator

import numpy as np

from lithocube.base.arrays import AnyFloats, Codes, Floats, Floats32
from lithocube.formats.segy.layout import IEEE, INT8
from lithocube.formats.segy.volume import CLASS_CUBE_MARK
from lithocube.formats.segy.writer import CubeFormat
from lithocube.rockphysics.avo import intercept_and_gradient, reflectivity
from lithocube.rockphysics.units import MS_PER_SECOND
from lithocube.survey.grid import Axis, Grid
from lithocube.workflows.demo import geology

ANGLES = {"near": 8.0, "mid": 19.0, "far": 30.0}  # Degrees.
_TITLE = "SYNTHETIC DATA: the Lithocube demo field. It is not a real survey."
_FIRST_TRACE_XY = (452_000, 6_780_000)
_BIN_METRES = 25.0
_TURN_DEGREES = 24
_COORDINATE_DIVISOR = 100  # Headers hold centimetres.
_OVERSAMPLING = 2  # The geology is sampled this much more finely in time than the cubes are.
_WAVELET_HZ = 32
_WAVELET_HALF_SAMPLES = 10


def _survey_grid() -> Grid:
    inlines = Axis(1000, 1, 111)
    crosslines = Axis(2000, 1, 181)
    times = Axis(1740.0, 4.0, 166)
    turn = np.radians(_TURN_DEGREES)
    next_inline = [-np.sin(turn), np.cos(turn)]
    next_crossline = [np.cos(turn), np.sin(turn)]
    steps = _BIN_METRES * np.array([next_inline, next_crossline])
    origin = _FIRST_TRACE_XY - np.array([inlines.start, crosslines.start]) @ steps
    return Grid(inlines, crosslines, times, affine=np.vstack([origin, steps]))


GRID = _survey_grid()


def unit_square(inline: Floats, crossline: Floats) -> tuple[Floats, Floats]:
    """Line numbers as the geology's u and v."""
    u = _from_minus_one_to_one(inline, GRID.inlines)
    v = _from_minus_one_to_one(crossline, GRID.crosslines)
    return u, v


def _from_minus_one_to_one(lines: Floats, axis: Axis) -> Floats:
    return 2 * (lines - axis.start) / (axis.stop - axis.start) - 1


def cubes() -> Iterator[tuple[str, bytes]]:
    """Each cube's file name and bytes. Their order matters: they draw on one random sequence."""
    rock = _rock_on_grid()
    facies = rock.facies[..., ::_OVERSAMPLING]
    yield "true_lithology.sgy", _segy(facies, f"{CLASS_CUBE_MARK}: the true facies")

    true = rock.properties
    p_impedance = _band_limited(true.vp * true.rho)
    s_impedance = _band_limited(true.vs * true.rho)
    density = _band_limited(true.rho)

    random = np.random.default_rng(2026)
    shared_noise = _noise(random)  # Inversion errors in Ip and Is go together.
    inverted_p = p_impedance * (1 + 0.017 * shared_noise)
    yield "ip.sgy", _segy(inverted_p, "P-impedance in m/s*g/cm3")
    inverted_s = s_impedance * (1 + 0.02 * shared_noise + 0.014 * _noise(random))
    yield "is.sgy", _segy(inverted_s, "S-impedance in m/s*g/cm3")
    inverted_density = density * (1 + 0.009 * _noise(random))
    yield "density.sgy", _segy(inverted_density, "Density in g/cm3")
    yield from _angle_stacks(p_impedance, s_impedance, random)


def _rock_on_grid() -> geology.Rock:
    """By [inline, crossline, oversampled time]."""
    u, v = unit_square(GRID.inlines.values, GRID.crosslines.values)
    time = np.arange(GRID.z.start, GRID.z.stop + 1, GRID.z.step / _OVERSAMPLING, dtype=np.float32)
    return geology.rock_at(u.astype(np.float32)[:, None, None], v.astype(np.float32)[:, None], time)


def _band_limited(values: AnyFloats) -> AnyFloats:
    """Smoothed in time, taken at the cubes' samples, and smoothed across traces."""
    from scipy import ndimage

    smooth = ndimage.gaussian_filter1d(values, 1.2, axis=2, mode="nearest")
    sampled = smooth[..., ::_OVERSAMPLING]
    seen: AnyFloats = ndimage.gaussian_filter(sampled, (0.6, 0.6, 0), mode="nearest")
    return seen


def _noise(random: np.random.Generator) -> Floats32:
    """A cube of smooth noise with a standard deviation of 1."""
    from scipy import ndimage

    white = random.standard_normal((*GRID.shape, GRID.z.count), np.float32)
    smooth: Floats32 = ndimage.gaussian_filter(white, (1.2, 1.8, 0.8))
    smooth /= smooth.std()
    return smooth


def _angle_stacks(
    p_impedance: AnyFloats, s_impedance: AnyFloats, random: np.random.Generator
) -> Iterator[tuple[str, bytes]]:
    """R = A + B·sin²θ between each sample's neighbours above and below, with a wavelet."""
    from scipy import ndimage

    samples = np.arange(GRID.z.count)
    above = np.maximum(samples - 1, 0)
    below = np.minimum(samples + 1, GRID.z.count - 1)
    # These relations are typed for float64, but also take the cubes' float32.
    intercept, gradient = intercept_and_gradient(  # type: ignore[type-var]
        p_impedance[..., above],
        s_impedance[..., above],
        p_impedance[..., below],
        s_impedance[..., below],
    )
    wavelet = 0.8 * _ricker()
    for name, angle in ANGLES.items():
        coefficients = reflectivity(intercept, gradient, angle)  # type: ignore[arg-type]
        signal = ndimage.convolve1d(coefficients.astype(np.float32), wavelet, axis=2)
        stack = signal + 0.003 * _noise(random)
        yield f"{name}_{angle:g}.sgy", _segy(stack, f"Angle stack at {angle:g} degrees")


def _ricker() -> Floats:
    """(1 − 2a)·exp(−a) with a = (π·frequency·time)², at the cubes' sample step."""
    samples = np.arange(-_WAVELET_HALF_SAMPLES, _WAVELET_HALF_SAMPLES + 1)
    a = (np.pi * _WAVELET_HZ * samples * GRID.z.step / MS_PER_SECOND) ** 2
    return (1 - 2 * a) * np.exp(-a)


def _segy(values: AnyFloats | Codes, content: str) -> bytes:
    sample_format = INT8 if values.dtype == np.int8 else IEEE
    cube = CubeFormat(GRID.z, "time", in_feet=False, sample_format=sample_format)

    inline, crossline = GRID.lines_of(np.arange(GRID.cell_count))
    x, y = GRID.to_map(inline, crossline)
    scalar = np.full(x.shape, -_COORDINATE_DIVISOR)  # In SEG-Y a negative scalar divides.
    positions = np.round([x * _COORDINATE_DIVISOR, y * _COORDINATE_DIVISOR, scalar])
    lines = np.array([inline, crossline], np.int32)
    headers = cube.trace_headers(0, lines, positions.astype(np.int32))

    samples = values.reshape(GRID.cell_count, -1).astype(cube.dtype)
    traces = np.hstack([headers, samples.view(np.uint8)])
    return cube.file_header([_TITLE, content], []) + traces.tobytes()


def horizon_files() -> Iterator[tuple[str, bytes]]:
    """Each horizon's file name and bytes."""
    inline, crossline = GRID.lines_of(np.arange(GRID.cell_count))
    u, v = unit_square(inline, crossline)
    for name, level in geology.HORIZONS.items():
        times = geology.horizon_time(u, v, level)
        picks = zip(inline.tolist(), crossline.tolist(), times.tolist(), strict=True)
        lines = ["# Synthetic horizon\n", "Inline Crossline TWT(ms)\n"]
        lines += [f"{row} {column} {time:.1f}\n" for row, column, time in picks]
        yield f"{name}.txt", "".join(lines).encode()
