"""Wavelet files: text of one or two columns, or SEG-Y of one trace. Times are in ms."""

import math
import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.base.errors import LithocubeError, about_file, require
from lithocube.formats.findings import Findings
from lithocube.formats.segy.signature import is_volume_file
from lithocube.formats.segy.source import NO_NULL, VolumeFile
from lithocube.formats.segy.traces import TraceReader
from lithocube.formats.segy.volume import open_volume_file
from lithocube.formats.text.cells import null_cells
from lithocube.formats.text.encoding import choose_encoding, first_bytes, is_binary, text_blocks
from lithocube.formats.text.number_rows import number_rows
from lithocube.formats.text.plain import one_line, text_bytes
from lithocube.inversion.spectra import MS_PER_SECOND
from lithocube.inversion.wavelets import Wavelet

_LARGEST_TEXT = 1 << 20  # Bytes.
_FEWEST_SAMPLES = 5
_MOST_SAMPLES = 8001
_FURTHEST_SAMPLE = 2000.0  # From time zero.
_COARSEST_STEP = 20.0
_FINEST_STEP = 0.05  # An interval below this is in seconds.
_UNEVENNESS = 0.05  # Of a step: room for times that are rounded.
_LOUD_END = 0.3  # Of the peak.
_FAR_OFF_CENTRE = 50.0
_WHAT_IS_READ = "Give a column of amplitudes, or columns of time and amplitude, or one SEG-Y trace."

_VALUE = r"""[\s:=;,"']* (?: \( \w+ \) [\s:=;,"']* )? ( [-+]? (?: \d+ (?:[.,]\d+)? | \.\d+ ) )"""
_FLAGS = re.IGNORECASE | re.VERBOSE
_STEP = re.compile(
    rf"(?: sampl(?:e|ing) [\s_-]* (?:rate|interval) | ~SR | \bdt\b ) {_VALUE}", _FLAGS
)
_FIRST_TIME = re.compile(rf"WAVELET-TFS {_VALUE}", _FLAGS)  # Petrel.
_FIRST_INDEX = re.compile(rf"Index\ First\ Sample {_VALUE}", _FLAGS)  # OpendTect.
_NUMBER_OF_ZERO = re.compile(rf"~TZ {_VALUE}", _FLAGS)  # Hampson-Russell, counting from 1.
_COUNTS_SAMPLES = re.compile(
    r"\W* (?: samples? | index | no | n ) \b (?! .* (?:time|\bms\b) )", _FLAGS
)


class WaveletReading(NamedTuple):
    wavelet: Wavelet
    warnings: list[str]


class _Written(NamedTuple):
    """None stands for what the file does not say."""

    samples: Floats
    step: float | None
    first_time: float | None


def read_wavelet(path: Path, seismic_step: float) -> WaveletReading:
    """`seismic_step` is taken as the interval of a file that states none."""
    findings = Findings()
    with about_file(path):
        start = first_bytes(path)
        if is_volume_file(path, start):
            written = _from_segy(path)
        else:
            require(not is_binary(start), "It is neither text nor SEG-Y.", _WHAT_IS_READ)
            written = _from_text(path, seismic_step, findings)
        _check(written)
        if written.step is None:
            findings.warn(f"It states no interval, so the seismic's {seismic_step:g} ms is taken.")
        wavelet = _centred(written, written.step or seismic_step, findings)
    return WaveletReading(wavelet, findings.warnings)


def wavelet_text(wavelet: Wavelet, title: str) -> bytes:
    rows = zip(wavelet.times, wavelet.samples, strict=True)
    lines = [f"# {one_line(title)}", "Time(ms) Amplitude"]
    lines += [f"{time:g} {amplitude:.7g}" for time, amplitude in rows]
    return text_bytes("\n".join(lines) + "\n")


def _from_segy(path: Path) -> _Written:
    volume = open_volume_file(VolumeFile(str(path), null=NO_NULL, domain="time"))
    trace_count = volume.index.cell_of_trace.size
    require(trace_count == 1, f"It has {trace_count} traces, and a wavelet is one.", _WHAT_IS_READ)
    with TraceReader(volume.encoding) as reader:
        samples = reader.read(np.zeros(1, np.int64))[0].astype(np.float64)
    z = volume.grid.z
    return _Written(samples, z.step, z.start if z.start < 0 else None)


def _from_text(path: Path, seismic_step: float, findings: Findings) -> _Written:
    require(path.stat().st_size <= _LARGEST_TEXT, "It is too large for a wavelet.", _WHAT_IS_READ)
    text = "".join(text_blocks(path, choose_encoding(path, None, findings)))
    header, rows = number_rows(text.splitlines(), _is_timed, findings)
    require(len(rows) >= _FEWEST_SAMPLES, "It has too few lines of numbers alone.", _WHAT_IS_READ)
    require(rows.shape[1] <= 2, f"It has {rows.shape[1]} columns of numbers.", _WHAT_IS_READ)
    times, samples = _times_and_amplitudes(rows)

    step = _stated(_STEP, header)
    step = None if step is None else step * _ms_per_unit(step)
    first_time = None
    if times is not None:
        spacing = float(times[-1] - times[0]) / (times.size - 1)
        is_headed_as_count = bool(header and _COUNTS_SAMPLES.match(header[-1]))
        if spacing == 1 and (step or is_headed_as_count):  # The column numbers the samples.
            unit = step or seismic_step
        else:
            unit = _ms_per_unit(spacing)
            step = round(spacing * unit, 6)
        first_time = float(times[0] * unit) if times[0] < 0 else None
    if first_time is None:
        first_time = _stated_first_time(header, step or seismic_step)
    return _Written(samples, step, first_time)


def _ms_per_unit(step: float) -> float:
    return MS_PER_SECOND if step < _FINEST_STEP else 1.0


def _is_even(column: Floats) -> bool:
    steps = np.diff(column)
    return bool(
        steps.size and np.all(np.abs(steps - steps.mean()) < _UNEVENNESS * abs(steps.mean()))
    )


def _is_timed(rows: Floats) -> bool:
    return rows.shape[1] == 2 and any(_is_even(column) for column in rows.T)


def _times_and_amplitudes(rows: Floats) -> tuple[Floats | None, Floats]:
    """The times are whichever column is evenly stepped. They are made to rise."""
    if rows.shape[1] == 1:
        require(not _is_even(rows[:, 0]), "It holds times, and no amplitudes.", _WHAT_IS_READ)
        return None, rows[:, 0]
    require(
        _is_timed(rows),
        "Neither of its columns is evenly stepped, as a wavelet's times are.",
        "Look for a row that is missing, repeated or out of order.",
    )
    times, amplitudes = rows.T if _is_even(rows[:, 0]) else rows.T[::-1]
    order = np.argsort(times)
    return times[order], amplitudes[order]


def _stated(pattern: re.Pattern[str], header: Sequence[str]) -> float | None:
    for line in header:
        if found := pattern.search(line):
            return float(found[1].replace(",", "."))
    return None


def _stated_first_time(header: Sequence[str], step: float) -> float | None:
    if (time := _stated(_FIRST_TIME, header)) is not None:
        return time * _ms_per_unit(_stated(_STEP, header) or step)
    if (index := _stated(_FIRST_INDEX, header)) is not None:
        return index * step
    if (number := _stated(_NUMBER_OF_ZERO, header)) is not None:
        return (1 - number) * step
    return None


def _check(written: _Written) -> None:
    samples = written.samples
    require(
        _FEWEST_SAMPLES <= samples.size <= _MOST_SAMPLES,
        f"It has {samples.size} samples, and a wavelet has {_FEWEST_SAMPLES} to {_MOST_SAMPLES}.",
        "Check that it is the right file.",
    )
    require(
        np.isfinite(samples).all() and not null_cells(samples).any() and np.ptp(samples) > 0,
        "Some of its amplitudes are missing, or all are the same.",
        "Export the wavelet again.",
    )
    if written.step is not None and not _FINEST_STEP <= written.step <= _COARSEST_STEP:
        raise LithocubeError(
            f"Its interval reads as {written.step:g} ms, which no seismic wavelet has.",
            "Give its times in ms or in seconds.",
        )


def _centred(written: _Written, step: float, findings: Findings) -> Wavelet:
    """With zeros added, so that time zero is at the middle sample."""
    samples = written.samples
    energy = (samples / np.abs(samples).max()) ** 2
    centre = float(np.average(np.arange(samples.size), weights=energy))
    if written.first_time is None:
        zero = _likely_zero(samples.size, centre, findings)
    else:
        zero = -written.first_time / step

    reach = max(zero, samples.size - 1 - zero)  # In samples, as `zero` and `centre` are.
    require(
        reach * step <= _FURTHEST_SAMPLE,
        f"It reaches {reach * step:.0f} ms from time zero, which is too long for a wavelet.",
        "Check that it is the right file, or cut it shorter.",
    )
    if math.sqrt(max(energy[0], energy[-1])) > _LOUD_END:
        findings.warn("It does not die away at its ends. Check that it is a whole wavelet.")
    if abs(centre - zero) * step > _FAR_OFF_CENTRE:
        findings.warn(
            f"Its energy lies {abs(centre - zero) * step:.0f} ms from time zero, which the wells' "
            "shifts will have to make up."
        )

    # A sinc moves a wavelet whose time zero falls between samples, and otherwise only pads it.
    each_side = math.ceil(round(reach, 6))
    wanted = zero + np.arange(-each_side, each_side + 1)
    weights = np.sinc(np.subtract.outer(wanted, np.arange(samples.size))).round(12)
    return Wavelet(weights @ samples, step)


def _likely_zero(count: int, centre: float, findings: Findings) -> float:
    """A wavelet whose energy comes early is causal. Any other is centred."""
    if centre < count / 3:
        findings.warn("It does not say where time zero is, so its first sample is taken.")
        return 0
    findings.warn("It does not say where time zero is, so its middle sample is taken.")
    either_middle = ((count - 1) // 2, count // 2)
    return min(either_middle, key=lambda middle: abs(middle - centre))
