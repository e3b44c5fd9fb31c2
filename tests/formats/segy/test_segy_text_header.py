"""What a text header says in words is believed where the file bears it out, and only there."""

import struct

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from segyio import BinField, TraceField

from cubes import cards, ibm_bytes, map_position, patch, patch_traces, write_cube
from lithocube.base.errors import LithocubeError
from lithocube.formats.segy.layout import IBM, IEEE
from lithocube.formats.segy.stated import axis, positions, samples
from lithocube.formats.segy.stated.cards import cards_of
from lithocube.formats.segy.volume import VolumeFile, open_volume_file

RANDOM = np.random.default_rng(3)
VALUES = RANDOM.uniform(5200, 9400, (3, 4, 24)).astype(np.float32)  # 1000 to 1092, at 4.
LINES = ([100, 102, 104], [20, 21, 22, 23])
BLANK_FORM = [
    "CLIENT                        COMPANY                       CREW NO",
    "LINE            AREA                        MAP ID",
    "DATA TRACES/RECORD        AUXILIARY TRACES/RECORD         CDP FOLD",
    "SAMPLE INTERVAL         SAMPLES/TRACE       BITS/IN      BYTES/SAMPLE",
    "RECORDING FORMAT        FORMAT THIS REEL        MEASUREMENT SYSTEM",
    "SAMPLE CODE: FLOATING PT     FIXED PT     FIXED PT-GAIN     CORRELATED",
    "SOURCE: TYPE            NUMBER/POINT        POINT INTERVAL",
    "SWEEP: START     HZ  END     HZ  LENGTH      MS  CHANNEL NO     TYPE",
    "TAPER: START LENGTH       MS  END LENGTH       MS  TYPE",
    "MAP PROJECTION                      ZONE ID       COORDINATE UNITS",
    "DOMAIN (TIME/DEPTH):          NULL VALUE:          XY UNITS (M/FT):",
    "SAMPLE FORMAT: 1=IBM 5=IEEE",
]


@pytest.fixture
def read(tmp_path):
    def read(lines, values=VALUES, name="cube", change=None, **options):
        text = cards(*([lines] if isinstance(lines, str) else lines))
        path = write_cube(tmp_path / f"{name}.sgy", values, text=text, **options)
        if change:
            change(path)
        return open_volume_file(VolumeFile(str(path)))

    return read


def lines_of(volume):
    return volume.grid.inlines.values.tolist(), volume.grid.crosslines.values.tolist()


def test_a_blank_form_says_nothing(read):
    volume = read(BLANK_FORM)
    assert not volume.warnings
    assert not any("text header says '" in decision.reason for decision in volume.decisions)


@pytest.mark.parametrize(
    ("lines", "unit"),
    [
        ("SAMPLE INTERVAL: 4 M", "m"),
        ("Sample rate (ft): 4", "ft"),
        ("SAMPLE INTERVAL (M) ........ 4.0", "m"),
        ("dz = 4.0 metres", "m"),
        ("24 SAMPLES EVERY 4FT", "ft"),
        ("DEPTH STEP 4 US SURVEY FEET", "ft"),
        ("Domain : Depth", "m"),
        ("DOMAIN=DEPTH (FT)", "ft"),
        ("Z UNITS: FEET", "ft"),
        ("Vertical axis is TVDSS", "m"),
        ("VERTICAL AXIS IN METRES BELOW MSL", "m"),
        ("DEPTH RANGE 1,000 - 1,092 FT", "ft"),
        ("Depths from 1000 m to 1092 m", "m"),
        ("PSTM, THEN TIME-TO-DEPTH CONVERSION", "m"),
        ("DEPTH CONVERTED WITH THE 2019 VELOCITY MODEL", "m"),
        ("CONVERTED FROM TIME TO DEPTH", "m"),
        ("THE DATA ARE IN DEPTH, NOT IN TIME", "m"),
        ("WATER DEPTH 95 M SAMPLE INTERVAL 4 M", "m"),
        (["RECORD LENGTH 6000 MS, SAMPLE RATE 4 MS", "OUTPUT SAMPLE INTERVAL 4 M"], "m"),
        (["1. STRETCH TO TIME", "2. INVERSION", "3. STRETCH BACK TO DEPTH"], "m"),
        (["INPUT DOMAIN: TIME", "OUTPUT DOMAIN: DEPTH"], "m"),
        (["DEPTH DOMAIN INVERSION", "ALL DEPTHS ARE IN FEET"], "ft"),
    ],
)
def test_depth_in_many_words(read, lines, unit):
    grid = read(lines).grid
    assert grid.domain == "depth"
    assert grid.z.start == pytest.approx(1000 if unit == "m" else 304.8)


@pytest.mark.parametrize(
    "lines",
    [
        "WATER DEPTH MIN 95 M, MAX 140 M",
        "SOURCE DEPTH 4 M, STREAMER DEPTH 8 M, GROUP INTERVAL 4 M",
        "NOT DEPTH CONVERTED",
        "NO TIME TO DEPTH CONVERSION APPLIED",
        "DEPTH CONVERSION: NONE",
        "THIS VOLUME HAS NOT BEEN CONVERTED TO DEPTH",
        "TO BE CONVERTED TO DEPTH BY THE CLIENT",
        "TARGET DEPTH RANGE 1000 - 1092 M",
        "BIN INTERVAL 4 M, REPLACEMENT VELOCITY 1480 M/S",
        "VELOCITY MODEL IN DEPTH, SAMPLE INTERVAL 20 M",
        "AN IN DEPTH REVIEW OF THE TIES",
        "DEPTH CONVERTED TO TIME",
        ["INPUT: DEPTH DOMAIN GATHERS", "SAMPLE RATE 4 MS"],
        ["PSDM, DEPTH STEP 5 M", "STRETCHED BACK TO TWT"],
        ["KIRCHHOFF PSDM, DEPTH STEP 4 M", "DEPTH TO TIME CONVERSION", "SAMPLE RATE 4 MS"],
        ["Trace start time/depth : bytes 109-110", "Sample interval : bytes 117-118"],
    ],
)
def test_time_despite_words_of_depth(read, lines):
    assert read(lines).grid.domain == "time"


def test_the_name_and_the_text_on_the_domain(read):
    assert read("", name="ip_time_to_depth").grid.domain == "depth"
    assert read("", name="ip_depth_migrated").grid.domain == "time"
    assert "check its domain" in read("KIRCHHOFF PSDM").warnings[0]
    stale = read("DOMAIN: TIME", name="ip_depth")
    assert (stale.grid.domain, len(stale.warnings)) == ("depth", 1)
    with pytest.raises(LithocubeError, match="says both"):
        read(["DOMAIN: TIME", "SAMPLE INTERVAL 4 M"])


@pytest.mark.parametrize(
    ("line", "system", "units"),
    [
        ("XY UNITS: METRES     DEPTH UNITS: FEET", 2, ("m", "ft")),
        ("Z UNIT: M   COORDINATE UNITS: US SURVEY FEET", 1, ("ft", "m")),
        ("COORDINATES IN FEET, DEPTHS IN METRES", 0, ("ft", "m")),
        ("PROJECTION: UTM 31N, METRES. SAMPLE INTERVAL 4 FT", 2, ("m", "ft")),
        ("SAMPLE INTERVAL 4 FT", 1, ("m", "ft")),
        ("SAMPLE INTERVAL 4 FT", 0, ("ft", "ft")),
        ("MEASUREMENT SYSTEM FEET", 0, ("ft", "ft")),
        ("MAP GRID 82.5 FT, UTM FALSE EASTING 500000 M", 2, ("ft", "ft")),
        ("COORDINATE UNITS: METRES OR FEET", 2, ("ft", "ft")),
    ],
)
def test_the_map_unit_is_apart_from_the_depth_unit(read, line, system, units):
    volume = read(line, name="ip_depth", binary={BinField.MeasurementSystem: system})
    assert (volume.source.xy_unit, volume.source.length_unit) == units
    per_map_unit, per_depth_unit = (0.3048 if unit == "ft" else 1 for unit in units)
    assert volume.grid.cell_area() == pytest.approx(25 * 12.5 * per_map_unit**2)
    assert volume.grid.z.step == pytest.approx(4 * per_depth_unit)


@pytest.mark.parametrize(
    "lines",
    [
        "INLINE BYTES 21-24, CROSSLINE BYTES 9-12",
        "xline byte 9; iline byte 21",
        "BYTES 9-12: X-LINE NUMBER   BYTES 21-24: IN-LINE NUMBER",
        "INLINE/XLINE IN BYTES 21/9",
        "INLINE AND CROSSLINE NUMBERS ARE AT BYTES 21 AND 9",
        "INLINE NO. BYTE 21   CROSSLINE NO. BYTE 9",
        "LINE NUMBER BYTE 21, TRACE NUMBER BYTE 9",
        ["TRACE HEADER LOCATIONS", "ITEM    START  LENGTH", "IL   21   4", "XL   9   4"],
        ["ILINE 21 Integer - 4 byte", "XLINE 9 Integer - 4 byte"],
        ["3D INLINE 021-024 (4I)", "3D CROSSLINE 009-012 (4I)"],
        ["ORIGINAL INLINE BYTE 9, ORIGINAL XLINE BYTE 21", "INLINE BYTE 21, XLINE BYTE 9"],
        "INLINES 100 TO 104, CROSSLINES 20 TO 23",
        ["First inline: 100  Last inline: 104", "First xline: 20  Last xline: 23"],
    ],
)
def test_swapped_line_bytes_in_many_words(read, lines):
    assert lines_of(read(lines, line_bytes=(21, 9))) == LINES


@pytest.mark.parametrize(
    "lines",
    [
        "INLINE BYTES 5-8, CROSSLINE BYTES 21-24",
        "INLINE BYTE 181, CROSSLINE BYTE 185",
        "INLINE BYTES 189-190, CROSSLINE BYTES 193-194",
        "INLINE BYTE 189 IBM FLOAT, CROSSLINE BYTE 193 IBM FLOAT",
        ["TRACE HEADER", "FIRST INLINE 193", "FIRST XLINE 189"],
        "X BYTE 73 IEEE, Y BYTE 77 IEEE. COORDINATES ARE IEEE FLOATS",
    ],
)
def test_bytes_that_the_traces_do_not_bear_out(read, lines):
    volume = read(lines)
    assert lines_of(volume) == LINES
    assert volume.grid.to_map(102, 21) == pytest.approx(map_position(102, 21), abs=0.01)


PACKERS = {
    "2-BYTE INTEGER": lambda value: struct.pack(">hh", value, 0),
    "IEEE FLOAT": lambda value: struct.pack(">f", value),
    "IBM FLOAT": ibm_bytes,
}


@pytest.mark.parametrize("words", PACKERS)
@pytest.mark.parametrize("first_byte", [189, 205])
@pytest.mark.parametrize("is_stated", [True, False])
def test_line_numbers_in_other_formats(read, words, first_byte, is_stated):
    def change(path):
        patch_traces(path, first_byte, lambda n: PACKERS[words](LINES[0][n // 4]))
        patch_traces(path, first_byte + 4, lambda n: PACKERS[words](LINES[1][n % 4]))

    text = [f"INLINE BYTE {first_byte} {words}", f"CROSSLINE BYTE {first_byte + 4} {words}"]
    # Unstated floats can be whole in both formats, and are then taken to be like the samples.
    sample_format = IBM if ("IBM" in words) != is_stated else IEEE
    options = {"line_bytes": (), "change": change, "sample_format": sample_format}
    assert lines_of(read(text if is_stated else [], **options)) == LINES


def test_two_short_line_numbers_side_by_side(read):
    def change(path):
        patch_traces(path, 233, lambda n: struct.pack(">hh", LINES[0][n // 4], LINES[1][n % 4]))

    volume = read([], line_bytes=(), change=change, header=lambda n: {TraceField.CDP: n + 1})
    assert lines_of(volume) == LINES
    assert "233" in volume.warnings[0]


@pytest.mark.parametrize("words", ["IEEE FLOAT", "IBM FLOAT"])
@pytest.mark.parametrize("scalar", [0, 1, -100])
@pytest.mark.parametrize("is_stated", [True, False])
def test_coordinates_as_floats(read, words, scalar, is_stated):
    def change(path):
        def position(trace):
            return map_position(LINES[0][trace // 4], LINES[1][trace % 4])

        patch_traces(path, 181, lambda n: b"".join(map(PACKERS[words], position(n))))
        patch_traces(path, 71, lambda n: struct.pack(">h", scalar))

    volume = read(f"COORDINATES ARE {words}S" if is_stated else [], change=change)
    assert volume.grid.to_map(102, 21) == pytest.approx(map_position(102, 21), abs=0.6)


@pytest.mark.parametrize(
    ("line", "null"),
    [
        ("NULL VALUE: 6000", 6000),
        ("null=-1", -1),
        ("UNDEFINED SAMPLES ARE SET TO 0.0", 0),
        ("No-data value is -9,999", -9999),
        ("MISSING VALUES: -9999", -9999),
        ("1.0E+20 MEANS NO DATA", 1e20),
        ("TRACES PADDED WITH -5", -5),
        ("NULL TRACES: 120", None),
        ("MISSING SAMPLES: 12", None),
        ("NULL VALUE: NONE", None),
        ("INPUT NULL VALUE 6000", None),
        ("NULL VALUE 6000 REPLACED BY INTERPOLATION", None),
        ("NO DATA 1000-1020 MS", None),
        ("PADDED WITH 50 SAMPLES", None),
    ],
)
def test_the_null_in_many_words(read, line, null):
    assert read(line).source.null == null


def labelled(code):
    return lambda path: patch(path, BinField.Format, struct.pack(">h", code))


def test_ibm_amplitudes_labelled_ieee(read):
    amplitudes = RANDOM.normal(0, 3000, VALUES.shape).astype(np.float32)
    volume = read([], amplitudes, sample_format=IBM, change=labelled(IEEE))
    assert volume.sample.max() == pytest.approx(amplitudes.max(), rel=1e-5)
    for true_format, lie in ((IBM, "IEEE"), (IEEE, "IBM")):
        volume = read(f"FORMAT: {lie} FLOAT", amplitudes, sample_format=true_format)
        assert (volume.source.sample_format, volume.warnings) == (true_format, ())


@pytest.mark.parametrize(("true_format", "label"), [(IBM, IEEE), (IEEE, IBM)])
def test_floats_that_are_well_formed_both_ways(read, true_format, label):
    name = "IBM" if true_format == IBM else "IEEE"
    options = {"sample_format": true_format, "change": labelled(label)}
    values = VALUES * 0.8
    by_range = read("AMPLITUDE RANGE: 4160 TO 7520", values, **options)
    by_rock = read(f"32-BIT {name} FLOATING POINT", values, name="ai", **options)
    assert by_range.source.sample_format == by_rock.source.sample_format == true_format
    with pytest.raises(LithocubeError, match="sample_format"):
        read(f"32-BIT {name} FLOATING POINT", values, **options)
    assert not read(f"INPUT FORMAT {name}", values, sample_format=label).warnings


@pytest.mark.parametrize(
    ("line", "binary", "traces", "step"),
    [
        ("ACQUIRED AT SAMPLE RATE 2 MS. RESAMPLED TO 4 MS", 2000, 4000, 4),
        ("TIME RANGE 1000 TO 1046 MS", 2000, 4000, 2),
        ("SAMPLE INTERVAL 4000   SAMPLES/TRACE 24", 4000, 1000, 4),
        ("SAMPLE INTERVAL 0.004 S", 0, 0, 4),
        ("SAMPLE INTERVAL 4 MS", 4, 4, 4),
        ("SAMPLE INTERVAL 2 MS", 4000, 4000, 4),
    ],
)
def test_the_text_settles_only_a_doubtful_interval(read, line, binary, traces, step):
    in_traces = {TraceField.TRACE_SAMPLE_INTERVAL: traces}
    volume = read(line, binary={BinField.Interval: binary}, header=lambda n: in_traces)
    assert volume.grid.z.step == step


@pytest.mark.parametrize(
    ("line", "lag", "start"),
    [
        ("", -1800, 1800),
        ("FIRST SAMPLE -200 MS", -200, -200),
        ("TIME RANGE: 1.8 - 1.892 S", 0, 1800),
        ("TIME RANGE 0 - 92 MS", 8, 0),
        ("TIME RANGE 500 - 6000 MS", 0, 0),
        ("TIME OF FIRST SAMPLE: 1800 MS", 0, 1800),
        ("Q COMPENSATION, START TIME 200 MS", 0, 0),
    ],
)
def test_a_start_that_is_not_at_byte_109(read, line, lag, start):
    volume = read(line, start=0, header=lambda n: {TraceField.LagTimeA: lag})
    assert volume.grid.z.start == pytest.approx(start)


WORDS = "INLINE XLINE X Y BYTES 189 9-12 1E999 4 M FT MS NULL SAMPLE INTERVAL DEPTH TO NO , / -"


@given(st.lists(st.lists(st.sampled_from(WORDS.split()), max_size=16).map(" ".join), max_size=5))
def test_any_words_can_be_parsed(lines):
    parsed = cards_of("\n".join(lines))
    axis.stated_axis(parsed)
    samples.stated_null(parsed)
    positions.stated_map_unit(parsed)
    for places in positions.stated_positions(parsed).values():
        assert all(1 <= place.byte <= 239 for place in places)
