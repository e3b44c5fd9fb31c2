import json
import subprocess
import sys

import lasio
import numpy as np
import pytest

from cubes import LMR, lmr_field, read_traces, rocks, shapely_codes, write_project
from lithocube import load_project
from lithocube.cli.main import main

WITHOUT_QT = """
import json, sys
from lithocube.cli.main import main
assert [main(words) for words in json.loads(sys.argv[1])] == [0] * 7
assert not [name for name in sys.modules if name.startswith(("PyQt", "pyqtgraph"))]
"""
ONLY_THE_PARSER = """
import sys
from lithocube.cli.main import main
try:
    main(["--help"])
finally:
    assert not {"numpy", "msgspec", "PyQt6"} & sys.modules.keys()
"""


@pytest.fixture
def run(capsys):
    """Runs a command in this process, and gives its exit code, stdout and stderr."""

    def run(*words):
        status = main([str(word) for word in words])
        out, err = capsys.readouterr()
        return status, out, err

    return run


def write_well(path, name="A-1"):
    values = rocks((50,))
    las = lasio.LASFile()
    las.well["WELL"].value = name
    las.append_curve("DEPT", 2000 + np.arange(50) / 2, unit="M")
    las.append_curve("VP", values["vp"] + 500, unit="M/S")
    las.append_curve("VS", values["vs"], unit="M/S")
    las.append_curve("RHOB", values["rho"], unit="G/CC")
    las.append_curve("LITHO", np.arange(50.0))
    with path.open("w") as stream:
        las.write(stream)
    return lasio.read(path)


def test_no_command_imports_qt(demo, tmp_path):
    commands = [
        ["demo", demo.parent, "--no-window"],
        ["inspect", demo.with_name("ip.sgy")],
        ["classify", demo, "-o", tmp_path / "out.sgy"],
        ["attribute", demo, "vp_vs", "-o", tmp_path / "ratio.sgy"],
        ["logs", demo, "-o", tmp_path / "logs"],
        ["score", demo],
        ["suggest", demo, "-o", tmp_path / "new.lithocube"],
    ]
    words = [sys.executable, "-c", WITHOUT_QT, json.dumps(commands, default=str)]
    finished = subprocess.run(words, capture_output=True, text=True, errors="replace")
    assert finished.returncode == 0, finished.stderr
    assert load_project(tmp_path / "new.lithocube").scheme("Suggested").rules


def test_help_imports_nothing_heavy():
    finished = subprocess.run([sys.executable, "-c", ONLY_THE_PARSER], capture_output=True)
    assert finished.returncode == 0, finished.stderr


def test_the_process_exits_with_one_message(tmp_path):
    words = [sys.executable, "-m", "lithocube", "inspect", tmp_path / "λρ.sgy", "--json"]
    finished = subprocess.run(words, capture_output=True)
    assert (finished.returncode, finished.stdout, finished.stderr.count(b"\n")) == (1, b"", 1)


def test_classify_prints_one_json_object(run, tmp_path):
    project, _, expected = lmr_field(tmp_path)
    status, out, err = run("classify", project, "-o", tmp_path / "out.sgy", "--json")
    facts = json.loads(out)
    assert (status, err) == (0, "")
    assert facts["seconds"] > 0
    assert facts["warnings"]
    assert facts["counts"] == {str(code): (expected == code).sum() for code in (0, 1, 2)}
    assert facts["colour_table_range"] == [-1, 254]
    status, out, err = run(
        "classify", project, "-o", tmp_path / "out.sgy", "--overwrite", "--sample-format", "float32"
    )
    assert status == 0
    assert "out.alut" in out
    assert err.startswith("warning: ")
    assert read_traces(tmp_path / "out.sgy").dtype == np.float32


def test_score_and_inspect_print_their_keys(run, demo):
    score = json.loads(run("score", demo, "--json")[1])
    assert {"confusion", "wells", "warnings"} <= score.keys()
    assert score["balanced_accuracy"] > 0.5
    kinds = {
        "wells/Synth-1.las": "well",
        "wells/tops.csv": "tops",
        "wells/checkshots.csv": "time-depth",
        "Top reservoir.txt": "horizon",
        "ip.sgy": "volume",
        "demo.lithocube": "project",
    }
    for name, kind in kinds.items():
        facts = json.loads(run("inspect", demo.parent / name, "--json")[1])
        assert facts["kind"] == kind
        assert isinstance(facts["warnings"], list)
        assert f"kind: {kind}" in run("inspect", demo.parent / name)[1]


@pytest.mark.parametrize(
    ("line", "named", "cause"),
    [
        ("classify gone.lithocube -o out.sgy", "gone.lithocube", "Cannot read"),
        ("classify mu_rho.sgy -o out.sgy", "mu_rho.sgy", "not a project"),
        ("classify field.lithocube -o out.sgy --scheme X", "field.lithocube", "one of: LMR"),
        ("classify field.lithocube -o out.sgy --product X", "field.lithocube", "no product"),
        ("classify field.lithocube -o no/out.sgy", "out.sgy", "folder does not exist"),
        ("classify field.lithocube -o .", ".", "is a folder"),
        ("classify field.lithocube -o out.alut", "out.alut", "End it in .sgy"),
        ("classify field.lithocube -o mu_rho.sgy --overwrite", "mu_rho.sgy", "never replaces"),
        ("attribute field.lithocube rho -o out.sgy", "field.lithocube", "supplies 'rho'"),
        ("logs field.lithocube -o logs", "field.lithocube", "no wells"),
        ("score field.lithocube", "field.lithocube", "label"),
        ("suggest field.lithocube -o field.lithocube", "field.lithocube", "never replaces"),
        ("inspect field.lithocube --as volume", "field.lithocube", "too short"),
        ("inspect .", ".", "Cannot read"),
        ("clasify", "clasify", "no such file or command"),
    ],
)
def test_bad_input_gives_one_message_and_no_file(run, tmp_path, monkeypatch, line, named, cause):
    lmr_field(tmp_path)
    monkeypatch.chdir(tmp_path)
    before = set(tmp_path.iterdir())
    status, out, err = run(*line.split())
    assert (status, out, err.count("\n")) == (1, "", 1)
    assert f"{named}: " in err
    assert cause in err
    assert set(tmp_path.iterdir()) == before


def test_logs_hold_the_attributes_and_the_class(run, tmp_path):
    given = write_well(tmp_path / "well.las", "../A/1")
    project = write_project(tmp_path, [], wells=[{"path": "well.las"}])
    for _ in range(2):  # Its own earlier output is replaced.
        assert run("logs", project, "-o", tmp_path / "logs")[0] == 0
    (path,) = (tmp_path / "logs").iterdir()
    las = lasio.read(path)
    mu_rho = (given["VS"] * given["RHOB"] / 1000) ** 2
    lambda_rho = (given["VP"] * given["RHOB"] / 1000) ** 2 - 2 * mu_rho
    np.testing.assert_allclose(las["LAMBDA_RHO"], lambda_rho, rtol=1e-8)
    np.testing.assert_array_equal(las["LITHO"], shapely_codes(lambda_rho, mu_rho))
    np.testing.assert_array_equal(las.index, given.index)


def test_a_curve_named_like_ours_is_kept(run, tmp_path):
    write_well(tmp_path / "well.las")
    region = {"x": "LITHO", "y": "rho", "vertices": [[0, 0], [9, 0], [9, 9], [0, 9]]}
    scheme = LMR | {"rules": [{"class": 2, "regions": [region]}]}
    project = write_project(tmp_path, [], wells=[{"path": "well.las"}], schemes=[scheme])
    assert run("logs", project, "-o", tmp_path)[0] == 0
    las = lasio.read(tmp_path / "A-1.las")
    np.testing.assert_array_equal(las["LITHO_2"], np.arange(50))
    np.testing.assert_array_equal(las["LITHO"], 2 * (np.arange(50) <= 9))


@pytest.mark.parametrize(("source", "cause"), [("A-1.las", "never"), ("well.las", "--overwrite")])
def test_logs_do_not_replace_original_logs(run, tmp_path, source, cause):
    for name in ("A-1.las", "well.las"):
        write_well(tmp_path / name)
    before = (tmp_path / "A-1.las").read_bytes()
    project = write_project(tmp_path, [], wells=[{"path": source}])
    status, _, err = run("logs", project, "-o", tmp_path)
    assert status == 1
    assert cause in err
    assert (tmp_path / "A-1.las").read_bytes() == before
