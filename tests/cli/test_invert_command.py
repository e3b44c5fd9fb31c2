import json

import numpy as np
import pytest

from cubes import read_traces
from lithocube import load_project
from lithocube.cli.main import main
from lithocube.engine.planning import volumes_needed
from stack_field import SMALL_FIELD


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    """Two wells, a mining scheme, and an earlier λρ whose file is lost."""
    folder = tmp_path_factory.mktemp("stacks")
    return SMALL_FIELD.write(
        folder,
        angles=(8, 28),
        wells=[SMALL_FIELD.write_well(folder, name) for name in "AD"],
        horizons=[],
        schemes=[{"name": "Mining", "method": "mining"}],
        volumes=[
            {"path": "old.sgy", "attribute": "lambda_rho"},
            {"path": "stack_8.sgy", "angle": 8},
            {"path": "stack_28.sgy", "angle": 28},
        ],
    )


def test_from_stacks_to_a_cube_of_classes(project, tmp_path, capsys):
    folder = tmp_path / "new/inverted"
    options = ["--blind", "D", "--window", "1100", "1500", "--relative", "--json"]
    assert main(["invert", str(project), "-o", str(folder), *options]) == 0
    facts = json.loads(capsys.readouterr().out)
    names = ["ip.sgy", "is.sgy", "relative_ip.sgy", "relative_is.sgy", "inverted.lithocube"]
    assert facts["files"] == [str(folder / name) for name in names]
    assert facts["seconds"] > 0
    assert any("take the place of: old.sgy" in warning for warning in facts["warnings"])

    fitted, blind = facts["wells"]["A"], facts["wells"]["D"]
    assert (fitted["blind"], fitted["left_out"], blind["blind"]) == (False, None, True)
    assert blind["left_out"] == {name: blind[name] for name in ("ip", "is", "vp_vs")}
    assert blind["ip"]["correlation"] > 0.9 > 0.5 > blind["ip"]["model_correlation"]
    assert blind["ip"]["in_band_error"] < blind["ip"]["error"] < blind["ip"]["model_error"]

    inverted = load_project(folder / names[-1])
    assert [well.blind for well in inverted.wells] == [False, True]
    assert volumes_needed(inverted, inverted.scheme().attributes()) == {
        "relative_ip",
        "relative_is",
    }
    assert main(["classify", str(folder / names[-1]), "-o", str(tmp_path / "classes.sgy")]) == 0
    codes = read_traces(tmp_path / "classes.sgy")
    assert codes.shape == (42, 101)
    ip, shear = (read_traces(folder / name) for name in names[2:4])
    mining = load_project(tmp_path / "classes.recipe.lithocube").scheme()
    off_the_shale_line = (shear - mining.slope * ip) / np.hypot(1, mining.slope)
    assert codes.any()
    assert np.array_equal(codes > 0, off_the_shale_line > mining.reservoir_cut)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--blind", "E"], "There is no well named 'E'. Choose from: A, D."),
        (["--window", "1500", "1100"], "must be above its base"),
        (["--window", "nan", "1100"], "must be above its base"),
        (["--angle", "18"], "a stack at 18°"),
    ],
)
def test_a_bad_request_leaves_nothing(project, tmp_path, capsys, options, cause):
    assert main(["invert", str(project), "-o", str(tmp_path / "out"), *options]) != 0
    printed = capsys.readouterr()
    assert printed.out == ""
    assert project.name in printed.err
    assert cause in printed.err
    assert not list(tmp_path.iterdir())


def test_a_person_is_told_which_scores_are_a_test(project, tmp_path, capsys):
    assert main(["invert", str(project), "-o", str(tmp_path), "--blind", "D"]) == 0
    printed = capsys.readouterr().out
    assert "  A:\n    scored: as a fit, and no test\n    ip: correlation 0.9" in printed
    assert "  D:\n    scored: blind\n    ip: correlation 0.9" in printed


def test_the_output_must_be_a_folder(project, capsys):
    assert main(["invert", str(project), "-o", str(project.with_name("A.las"))]) != 0
    assert "A.las: This is a file." in capsys.readouterr().err
