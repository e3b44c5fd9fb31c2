import numpy as np
import pytest

import tie_line
from cubes import write_cube
from lithocube.base.errors import LithocubeError
from lithocube.formats.wavelets import read_wavelet, wavelet_text

# It is lopsided and off centre, so that a reversal or a wrong time zero shows.
TIMES = np.arange(-60, 81, 4.0)
EVERY_TIME = np.arange(-400, 401, 2.0)


def true_at(times):
    return np.interp(times, EVERY_TIME, tie_line.wavelet(EVERY_TIME, 50))


AMPLITUDES = true_at(TIMES)


def rows(pattern, times=TIMES, amplitudes=AMPLITUDES):
    return "".join(pattern.format(t=t, a=a) + "\n" for t, a in zip(times, amplitudes, strict=True))


def read(tmp_path, text, encoding="utf-8"):
    path = tmp_path / "wavelet.txt"
    path.write_text(text, encoding=encoding)
    return read_wavelet(path, seismic_step=2.0)


STATED = {
    "two columns": rows("{t} {a:.6f}"),
    "seconds": rows("{t:.3f}\t{a:.6e}", TIMES / 1000),
    "csv": "Near, 2019\nTime (ms),Amplitude\n" + rows("{t:.0f},{a:.6f}"),
    "decimal commas": rows("{t:.1f};{a:.6f}").replace(".", ","),
    "quoted commas": rows('"{t:.1f}","{a:.6f}"').replace(".", ","),
    "amplitude first": rows("{a:.6f} {t}"),
    "latest first": rows("{t} {a:.6f}", TIMES[::-1], AMPLITUDES[::-1]),
    "between samples": rows("{t} {a:.6f}", TIMES + 2, true_at(TIMES + 2)),
    "Petrel": "WAVELET-NAME w 1\nWAVELET-TFS -60.0\nSAMPLE-RATE 4.0\nEOH\n"
    + rows("{t:.2f} {a:.6f}", TIMES + 60)
    + "EOD\n",
    "OpendTect": "!\nLength: 36\nIndex First Sample: -15\nSample Rate: 0.004\n!\n"
    + rows("{a:.6e}"),
    "Hampson-Russell": "#STRATA_WPARAMS\n~SR 4\n~TZ 16\n~NS 36\n~PR 0\n" + rows("{a:.6f}"),
    "numbered": "# Sample interval (ms): 4\n" + rows("{t:.0f} {a:.6f}", TIMES / 4),
}


@pytest.mark.parametrize("form", STATED)
def test_each_form_gives_the_same_wavelet(tmp_path, form):
    wavelet, warnings = read(tmp_path, STATED[form])
    assert wavelet.step == 4 and not warnings
    assert wavelet.at(TIMES[1:]) == pytest.approx(AMPLITUDES[1:], abs=2e-3)


def test_whole_numbers_with_commas_are_two_columns(tmp_path):
    wavelet, _ = read(tmp_path, rows("{t:.0f},{a:.0f}", amplitudes=np.abs(AMPLITUDES) * 900))
    assert wavelet.at(TIMES) == pytest.approx(np.abs(AMPLITUDES) * 900, abs=0.51)


def test_a_bare_column_is_centred_at_the_seismics_interval_and_says_so(tmp_path):
    times = np.arange(-80, 81, 2.0)
    wavelet, warnings = read(tmp_path, rows("{a:.6f}", times, true_at(times)), "utf-16")
    assert wavelet.at(TIMES) == pytest.approx(AMPLITUDES, abs=1e-5)
    assert "2 ms" in warnings[0] and "middle sample" in warnings[1]


def test_a_causal_wavelet_starts_at_time_zero(tmp_path):
    times = np.arange(0, 160, 4.0)
    causal = np.sin(times / 6) * np.exp(-times / 20)
    wavelet, warnings = read(tmp_path, rows("{t} {a:.6f}", times, causal))
    assert wavelet.at(times) == pytest.approx(causal, abs=1e-5) and "first sample" in warnings[0]


def test_segy_of_one_trace_but_not_of_two(tmp_path):
    path = write_cube(tmp_path / "w.sgy", AMPLITUDES[None, None], start=-60)
    assert read_wavelet(path, 2.0).wavelet.at(TIMES) == pytest.approx(AMPLITUDES, abs=1e-6)
    write_cube(path, np.tile(AMPLITUDES, (1, 2, 1)))
    with pytest.raises(LithocubeError, match="2 traces"):
        read_wavelet(path, 2.0)


def test_what_is_written_is_read_back(tmp_path):
    wavelet, _ = read(tmp_path, STATED["two columns"])
    again, _ = read(tmp_path, wavelet_text(wavelet, "Stack 8°\n1 2").decode())
    assert again.samples == pytest.approx(wavelet.samples, abs=1e-6)


def test_a_damaged_first_row_is_not_dropped_in_silence(tmp_path):
    assert "Line 1" in read(tmp_path, "-64 ca.0\n" + STATED["two columns"]).warnings[0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (rows("{t} {a} {a}"), "3 columns"),
        (rows("{t} {a}", np.delete(TIMES, 9), AMPLITUDES[1:]), "evenly stepped"),
        (rows("{a}") + "0.1x\n" + rows("{a}"), "Line 37"),
        (rows("{t} {a}", amplitudes=np.where(TIMES == 0, -999.25, AMPLITUDES)), "missing"),
        (rows("{t} 0"), "all are the same"),
        (rows("{t}"), "no amplitudes"),
        (rows("{t} {a}", TIMES * 1000), "interval"),
        ("A letter,\nand no wavelet.\n", "too few"),
    ],
    ids=lambda value: value if len(value) < 20 else "",
)
def test_what_is_no_wavelet_is_refused_with_the_cause(tmp_path, text, cause):
    with pytest.raises(LithocubeError, match=f"wavelet.txt: .*{cause}"):
        read(tmp_path, text)
