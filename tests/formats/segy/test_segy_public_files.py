import json

import numpy as np
import pytest

from cubes import read_traces
from lithocube.base.errors import LithocubeError
from lithocube.cli.main import main
from lithocube.formats.segy.traces import TraceReader
from lithocube.formats.segy.volume import VolumeFile, open_volume_file

REFUSED = {
    "1x1": "pre-stack",
    "1xN": "pre-stack",
    "Mx1": "pre-stack",
    "small-ps": "pre-stack",
    "shot-gather": "pre-stack",
    "broken": "cut short",
    "interval-neg-bin-neg-trace": "no valid sample interval",
    "long": "no survey",
    "mapping-shifted": "moves the trace header",
    "Format4": "fixed point",
    "text.": "no traces",
}
# segyio cannot read these; each holds the same samples as another file.
TWINS = {
    "Format7msb": "f3",
    "mapping-default": "tiny",
    "mapping-minimal": "tiny",
    "rotated-small-rev2": "small",
    "stanzas-unknown-count": "tiny",
    "trace-header-extension1": "tiny",
    "trace-header-extensions": "tiny",
    "小文件": "small",
}


def opened(path):
    return open_volume_file(VolumeFile(str(path)))


def cause_of_refusal(path):
    for start, cause in REFUSED.items():
        if path.name.startswith(start):
            return cause
    return None


def as_segyio_reads(data, path, trace_count):
    folder = data / "formats/segyio"
    if path.stem == "Format15msb":  # The samples of f3, as unsigned 3-byte integers.
        return read_traces(folder / "f3.sgy").astype(np.int64) % 2**24
    if path.stem in TWINS:
        return read_traces(folder / f"{TWINS[path.stem]}.sgy")[:trace_count]
    return read_traces(path, "little" if "lsb" in path.name else "big")


def test_inspect_reports_the_expected_figures(data, capsys):
    expected = json.loads((data / "expected.json").read_text(encoding="utf-8"))["volumes"]
    assert expected
    for name, figures in expected.items():
        assert main(["inspect", str(data / name), "--json"]) == 0
        facts = json.loads(capsys.readouterr().out)
        assert facts["kind"] == "volume"
        assert isinstance(facts["warnings"], list)
        for key, value in figures.items():
            assert facts[key] == pytest.approx(value, rel=1e-5), (name, key)


def test_every_file_equals_segyio_or_is_refused_with_its_cause(data):
    paths = [path for path in data.rglob("*") if path.suffix in (".sgy", ".segy")]
    assert len(paths) > 70
    for path in paths:
        if cause := cause_of_refusal(path):
            with pytest.raises(LithocubeError, match=cause) as refusal:
                opened(path)
            assert refusal.value.remedy
            assert path.name in str(refusal.value)
            continue
        volume = opened(path)
        with TraceReader(volume.encoding) as reader:
            found = reader.read(np.arange(volume.layout.traces))
        expected = as_segyio_reads(data, path, len(found))
        live = ~np.isnan(found).all(axis=1)
        assert live.any() or not expected.any(), path.name
        assert np.array_equal(found[live], expected[live].astype(found.dtype)), path.name


def test_f02_1_falls_at_its_published_position(data):
    grid = opened(data / "f3/f3_sparse.sgy").grid
    x, y = np.loadtxt(data / "f3/All_wells_RawData/Track/F02-1.track")[0, :2]
    assert np.round(grid.to_lines(x, y)).tolist() == [362, 336]


def test_domains_and_declared_layouts(data):
    assert opened(data / "volve/segysak/volve10-migvel-depth-sub3d.sgy").grid.domain == "depth"
    assert opened(data / "volve/segysak/volve10r12-full-z-il10117sub.sgy").grid.domain == "depth"
    assert opened(data / "volve/segysak/volve10r12-full-twt-arb.sgy").grid.domain == "time"
    assert opened(data / "formats/segyio/mapping-minimal.sgy").grid.shape == (3, 2)
