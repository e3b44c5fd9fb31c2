"""The demo's angle stacks and horizons: the geology's reflections, with a wavelet and noise."""

import math
from collections.abc import Iterator
from functools import cache

import numpy as np
from numpy.typing import NDArray

from lithocube.base.arrays import AnyFloats, Codes, Floats, Floats32
from lithocube.base.progress import Monitor
from lithocube.formats.segy.layout import IEEE, INT8
from lithocube.formats.segy.volume import CLASS_CUBE_MARK
from lithocube.formats.segy.writer import CubeFormat
from lithocube.inversion.wavelets import ricker
from lithocube.inversion.zoeppritz import Elastic, pp_reflection
from lithocube.rockphysics.units import MS_PER_SECOND
from lithocube.survey.grid import Axis, Grid
from lithocube.workflows.demo import geology

ANGLES = {"near": 8.0, "mid": 19.0, "far": 30.0}  # Degrees.
WAVELET_HZ = 32  # The peak of a Ricker wavelet, of zero phase.
SIGNAL_TO_NOISE = 4.0  # Of RMS amplitudes. The blur then takes a little of the dipping signal.
_TITLE = "SYNTHETIC DATA: the Lithocube demo field. It is not a real survey."
_FIRST_TRACE_XY = (452_000, 6_780_000)
_BIN_METRES = 25.0
_TURN_DEGREES = 24
_COORDINATE_DIVISOR = 100  # Headers hold centimetres.
_BLUR_TRACES = 1.0  # A standard deviation, for about the half wavelength that migration resolves.
_NOISE_CORNERS_HZ = (3, 8, 60, 90)
_OVERSAMPLING = 2  # The geology is sampled this much more finely in time than the cubes are,
_MARGIN_SAMPLES = 16  # and goes on above and below them, as far as the wavelet reaches.
_FOURIER_SIZE = 384  # It holds those samples. What wraps round stays in the margins.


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


def _rock_times(z: Axis) -> Axis:
    step = z.step / _OVERSAMPLING
    count = (z.count - 1) * _OVERSAMPLING + 1 + 2 * _MARGIN_SAMPLES
    return Axis(z.start - _MARGIN_SAMPLES * step, step, count)


GRID = _survey_grid()
_ROCK_TIMES = _rock_times(GRID.z)
_CUBE_SAMPLES = slice(_MARGIN_SAMPLES, _ROCK_TIMES.count - _MARGIN_SAMPLES, _OVERSAMPLING)


def unit_square(inline: Floats, crossline: Floats) -> tuple[Floats, Floats]:
    """Line numbers as the geology's u and v."""
    u = _from_minus_one_to_one(inline, GRID.inlines)
    v = _from_minus_one_to_one(crossline, GRID.crosslines)
    return u, v


def _from_minus_one_to_one(lines: Floats, axis: Axis) -> Floats:
    return 2 * (lines - axis.start) / (axis.stop - axis.start) - 1


def modelled_cubes(monitor: Monitor) -> Iterator[tuple[str, bytes]]:
    """The file name and bytes of the true lithology, and of each angle stack."""
    random = np.random.default_rng(2026)
    noises = [_noise(random) for _ in ANGLES]
    facies = np.empty((*GRID.shape, GRID.z.count), np.int8)
    signals = np.empty((len(ANGLES), *facies.shape), np.float32)
    for row in range(GRID.inlines.count):  # One at a time stays in the processor's cache.
        monitor.step(row / GRID.inlines.count)
        rock = _rock_of_inline(row)
        facies[row] = rock.facies[:, _CUBE_SAMPLES]
        signals[:, row] = _reflections(rock.properties)

    yield "true_lithology.sgy", segy_bytes(facies, f"{CLASS_CUBE_MARK}: the true facies")
    for (name, angle), signal, noise in zip(ANGLES.items(), signals, noises, strict=True):
        stack = _as_migrated(signal, noise)
        yield f"{name}_{angle:g}.sgy", segy_bytes(stack, f"Angle stack at {angle:g} degrees")


def _rock_of_inline(row: int) -> geology.Rock:
    """By [crossline, sample of _ROCK_TIMES]."""
    u, v = unit_square(GRID.inlines.values[[row]], GRID.crosslines.values)
    time = _ROCK_TIMES.values.astype(np.float32)
    return geology.rock_at(u.astype(np.float32), v.astype(np.float32)[:, None], time)


def _reflections(rock: geology.Properties) -> Floats32:
    """[angle, crossline, sample]: Zoeppritz's reflection at every step, with a wavelet."""
    from scipy.fft import irfft, rfft

    upper = Elastic(rock.vp[..., :-1], rock.vs[..., :-1], rock.rho[..., :-1])
    lower = Elastic(rock.vp[..., 1:], rock.vs[..., 1:], rock.rho[..., 1:])
    coefficients = np.array([pp_reflection(upper, lower, angle) for angle in ANGLES.values()])
    traces: Floats32 = irfft(rfft(coefficients, _FOURIER_SIZE) * _wavelet_spectrum())
    return traces[..., _CUBE_SAMPLES]


@cache
def _wavelet_spectrum() -> NDArray[np.complex64]:
    """With a delay of half a step, since a boundary lies that far below its upper sample."""
    step = _ROCK_TIMES.step
    frequencies = np.fft.rfftfreq(_FOURIER_SIZE, step / MS_PER_SECOND).astype(np.float64)
    delay = np.exp(-1j * np.pi * frequencies * step / MS_PER_SECOND)
    spectrum = ricker(WAVELET_HZ, step).spectrum(frequencies, step) * delay
    return spectrum.astype(np.complex64)


def _noise(random: np.random.Generator) -> Floats32:
    """Flat within its band, so that it drowns the wavelet's weak low and high frequencies."""
    from scipy.fft import irfft, next_fast_len

    size = next_fast_len(GRID.z.count, real=True)
    frequencies = np.fft.rfftfreq(size, GRID.z.step / MS_PER_SECOND)
    band = np.interp(frequencies, _NOISE_CORNERS_HZ, [0, 1, 1, 0]).astype(np.float32)
    band = np.trim_zeros(band, "b")
    real_and_imaginary = random.standard_normal((*GRID.shape, 2 * band.size), np.float32)
    noise: Floats32 = irfft(real_and_imaginary.view(np.complex64) * band, size)
    return noise[..., : GRID.z.count]


def _as_migrated(signal: Floats32, noise: Floats32) -> Floats32:
    """Their sum, blurred across the traces."""
    from scipy import ndimage

    # The blur leaves flat reflections as they are, and this share of noise that is white.
    noise_left = 1 / (2 * math.sqrt(math.pi) * _BLUR_TRACES)
    gain = float(signal.std() / noise.std()) / (SIGNAL_TO_NOISE * noise_left)
    recorded = signal + gain * noise
    stack: Floats32 = ndimage.gaussian_filter(recorded, _BLUR_TRACES, axes=(0, 1))
    return stack


def segy_bytes(values: AnyFloats | Codes, content: str) -> bytes:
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
