import json
import subprocess
import sys

import numpy as np
import pytest
import segyio

from cubes import write_cube
from lithocube.cli.main import main
from lithocube.project.files import load_project
from tie_line import seismic, wavelet, write_project, write_stack, write_well


@pytest.fixture
def project(tmp_path):
    wells = [write_well(tmp_path, "A", 1, late=-8), write_well(tmp_path, "B", 3, logs_of=20)]
    return write_project(tmp_path, wells, [write_stack(tmp_path, seismic(phase=40))])


def tie(capsys, *arguments):
    assert main(["tie", *map(str, arguments), "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def test_an_unreliable_tie_is_a_warning_and_no_qt_is_imported(project):
    script = (
        "import sys; from lithocube.cli.main import main; code = main(sys.argv[1:]);"
        "assert not [name for name in sys.modules if name.startswith(('PyQt', 'pyqtgraph'))];"
        "sys.exit(code)"
    )
    command = [sys.executable, "-c", script, "tie", str(project), "--json"]
    facts = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    good = facts["wells"]["A"]
    assert good["reliable"] is True and good["correlation"] > good["chance_correlation"] > 0.2
    assert facts["wells"]["B"]["reliable"] is False
    assert [text for text in facts["warnings"] if "B is not reliable" in text]


def test_the_new_project_holds_the_tie_of_the_named_well(capsys, project):
    output = project.with_name("tied.lithocube")
    facts = tie(capsys, project, "--well", "A", "--window", 1200, 1600, "-o", output)
    assert list(facts["wells"]) == ["A"]
    assert facts["wells"]["A"]["window_ms"] == [1200, 1600]
    assert facts["wells"]["A"]["phase_deg"] == pytest.approx(40, abs=6)
    saved = load_project(output)
    assert [well.placement.time_shift for well in saved.wells] == [8, 0]
    assert [wavelet.angle for wavelet in saved.tie.wavelets] == [0]
    assert tie(capsys, output, "--well", "A")["wells"] == facts["wells"]


def test_a_loaded_wavelet_is_copied_into_the_project(capsys, project):
    times = np.arange(-100, 101, 1.0)
    file = project.with_name("mine.txt")
    np.savetxt(file, np.column_stack([times, 500 * wavelet(times, 40)]))
    output = project.with_name("tied.lithocube")
    tie(capsys, project, "--wavelet", file, "--phase", 0, "-o", output)
    file.unlink()
    well = tie(capsys, output)["wells"]["A"]
    assert (well["shift_ms"], well["phase_deg"]) == (8, 0) and well["correlation"] > 0.99


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--well", "Z"], "no well named 'Z'"),
        (["--window", "1500", "1200"], "above its base"),
        (["--window", "nan", "1200"], "above its base"),
        (["--window", "100", "200"], "Widen the window"),
        (["--max-shift", "-1"], "largest shift"),
        (["--wavelet", "absent.txt"], "absent.txt"),
    ],
)
def test_bad_input_gives_one_message_and_no_output(capsys, project, arguments, cause):
    output = project.with_name("tied.lithocube")
    assert main(["tie", str(project), "-o", str(output), *arguments]) != 0
    printed = capsys.readouterr()
    assert cause in printed.err and not printed.out and not output.exists()


def test_only_overwrite_replaces_a_file_and_never_an_input(project):
    output = project.with_name("tied.lithocube")
    output.write_text("mine")
    command = ["tie", str(project), "--max-shift", "0", "-o"]
    assert main([*command, str(output)]) != 0 and output.read_text() == "mine"
    assert main([*command, str(output), "--overwrite"]) == 0
    for source in (project, project.with_name("A.las")):
        assert main([*command, str(source), "--overwrite"]) != 0


@pytest.mark.parametrize(
    ("sign", "late", "correlation", "chance", "phase"),
    [(1, 0, 0.65, 0.49, -54), (-1, 0, 0.65, 0.49, 126), (1, 360, None, 0.42, None)],
)
def test_boreas(capsys, tmp_path, data, sign, late, correlation, chance, phase):
    folder = data / "poseidon/boreas1"
    with segyio.open(folder / "Boreas1_seismic_alongwell_0_0.sgy", ignore_geometry=True) as file:
        trace = sign * np.roll(file.trace[0], late // 4)
    write_cube(tmp_path / "trace.sgy", trace[None, None], start=0)
    numbers = " ".join((folder / "Boreas1_vel.txt").read_text().splitlines()[2:]).replace("#", "")
    triples = np.array(numbers.split(), float).reshape(-1, 3)
    rows = sorted({md: 2000 * seconds for md, _, seconds in triples[::-1].tolist()}.items())
    placement = {"trace": [100, 20], "time_depth": {"rows": rows}}
    wells = [{"path": str(folder / "Boreas1Decim.las"), "placement": placement}]
    volume = {"path": "trace.sgy", "angle": 0, "inline_byte": 189, "crossline_byte": 193}
    project = write_project(tmp_path, wells, [volume])

    well = tie(capsys, project, "--window", 2740, 3300)["wells"]["Boreas 1"]
    assert well["chance_correlation"] == pytest.approx(chance, abs=0.04)
    assert well["reliable"] == (correlation is not None)
    if correlation:
        assert 0.62 <= well["correlation"] <= correlation + 0.04
        assert (well["shift_ms"], well["phase_deg"]) == (2, phase)
