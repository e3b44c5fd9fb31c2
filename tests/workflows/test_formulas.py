import json

import lasio
import numpy as np
import pytest

from cubes import SAMPLES, cards, read_traces, rocks, shapely_codes, write_cube, write_project
from dialog_driver import write_las
from lithocube import LithocubeError, classify_arrays, load_project
from lithocube.base.values import replace
from lithocube.cli.main import main
from lithocube.engine.sampler import Sampler
from lithocube.project.carrying import cut_offs_affected, offers
from lithocube.project.conditioning import Conditioning, Cut, ShearPrediction
from lithocube.project.edits import take_polygons
from lithocube.project.files import save_project
from lithocube.project.formulas import change_formulas
from lithocube.project.model import Project, WellEntry
from lithocube.rockphysics.formulas.formula import Formula
from lithocube.workflows.loading.inputs import load_inputs
from made_wells import made_well, prepared

ROCKS = {name: values.astype(np.float64) for name, values in rocks().items()}
Z = 1000 + 4.0 * np.arange(SAMPLES)
BOXES = {1: [[0, 0], [20, 0], [20, 4], [0, 4]], 2: [[0, 0], [60, 0], [60, 3], [0, 9]]}
RULES = [
    {"class": code, "regions": [{"x": "fluid", "y": "trend", "vertices": vertices}]}
    for code, vertices in BOXES.items()
]
FORMULAS = {"fluid": "ip**2 - weight * is**2", "trend": "is * twt / 1000", "weight": "2.3"}


def field(folder, formulas=FORMULAS, text=None, **fields):
    for name in ("ip", "is"):
        write_cube(folder / f"{name}.sgy", ROCKS[name], text=text)
    volumes = [{"path": f"{n}.sgy", "attribute": n, "unit": "km/s*g/cm3"} for n in ("ip", "is")]
    listed = [{"name": name, "expression": text} for name, text in formulas.items()]
    fields.setdefault("schemes", [{"name": "F", "method": "polygons", "rules": RULES}])
    return write_project(folder, volumes, formulas=listed, **fields)


def sampled(project, *names, z_limits=None):
    sampler = Sampler(load_inputs(project).seismic, names, z_limits=z_limits)
    return sampler.read(sampler.primary.index.cell_of_trace).values


@pytest.mark.parametrize("limits", [{}, {"z": [1020, 1100]}])
def test_a_cube_is_classified_on_formulas(tmp_path, limits):
    path = field(tmp_path, limits=limits)
    assert main(["classify", str(path), "-o", str(tmp_path / "out.sgy")]) == 0

    expected = shapely_codes(
        ROCKS["ip"] ** 2 - 2.3 * ROCKS["is"] ** 2, ROCKS["is"] * Z / 1000, BOXES
    )
    assert set(expected.ravel()) == {0, 1, 2}
    given = {"ip": ROCKS["ip"], "is": ROCKS["is"], "twt": Z}
    np.testing.assert_array_equal(classify_arrays(load_project(path), given), expected)
    kept = expected[..., 5:26] if limits else expected
    np.testing.assert_array_equal(read_traces(tmp_path / "out.sgy").ravel(), kept.ravel())


def test_depth_is_below_sea_level_and_a_depth_volume_has_no_time(tmp_path, capsys):
    formulas = {**FORMULAS, "depth": "tvdss"}
    path = field(tmp_path, formulas, cards("Domain: depth (m)"), settings={"seismic_datum": 300})
    assert main(["attribute", str(path), "depth", "-o", str(tmp_path / "depth.sgy")]) == 0
    np.testing.assert_array_equal(read_traces(tmp_path / "depth.sgy")[3], Z - 300)
    assert "Formula: depth = tvdss" in (tmp_path / "depth.sgy").read_bytes()[:3200].decode("cp037")

    assert main(["classify", str(path), "-o", str(tmp_path / "out.sgy")]) != 0
    assert "'trend', at character 6: The volumes are in depth" in capsys.readouterr().err
    assert not (tmp_path / "out.sgy").exists()


def test_a_formula_on_relative_impedance_comes_after_the_low_cut(tmp_path):
    formulas = {"mixed": "relative_ip**2 + lambda_rho + twt"}
    project = load_project(field(tmp_path, formulas, schemes=[], settings={"lambda_rho_c": 2.3}))
    parts = sampled(project, "relative_ip", "lambda_rho")
    whole = (parts["relative_ip"] ** 2 + parts["lambda_rho"]).reshape(-1, SAMPLES) + Z
    found = sampled(project, "is", "mixed", z_limits=(1020, 1100))
    np.testing.assert_array_equal(found["mixed"], whole[:, 5:26].ravel())


def test_wells_give_formulas_of_curves_in_logs_and_along_the_seismic(tmp_path):
    write_las(tmp_path / "A.las", "A")
    table = {"depth": "md", "rows": [[2000, 1000], [2050, 1150]]}
    well = {"path": "A.las", "placement": {"trace": [102, 21], "time_depth": table}}
    path = field(tmp_path, {**FORMULAS, "twice": "2 * facies"}, wells=[well])
    assert main(["logs", str(path), "-o", str(tmp_path / "logs")]) == 0

    las = lasio.read(tmp_path / "logs" / "A.las")
    np.testing.assert_allclose(las["TREND"], las["IS"] * las["TWT"] / 1000)
    np.testing.assert_array_equal(las["LITHO"], shapely_codes(las["FLUID"], las["TREND"], BOXES))
    assert set(las["TWICE"]) == {2, 4}
    along = load_inputs(load_project(path), extract=True).wells[0].source("seismic")
    in_cube = ROCKS["is"][1, 1] * Z / 1000
    assert set(along.values("trend")) <= set(in_cube)


@pytest.mark.parametrize(
    ("formulas", "command", "words"),
    [
        ({"fluid": "ip + FACES"}, "logs", "character 6: 'FACES' is not an attribute"),
        ({"fluid": "ip + FACES"}, "classify", "character 6: No volume supplies 'FACES'"),
        ({"FACIES": "ip"}, "logs", "Well 'A' has a curve of that name"),
    ],
)
def test_names_are_checked_against_the_data(tmp_path, capsys, formulas, command, words):
    write_las(tmp_path / "A.las", "A")
    path = field(tmp_path, FORMULAS | formulas, wells=[{"path": "A.las"}])
    assert main([command, str(path), "-o", str(tmp_path / "out")]) != 0
    assert words in capsys.readouterr().err


def test_a_predicted_log_stays_predicted_through_a_formula_and_upscaling():
    project = Project(formulas=(Formula("f", "2 * mu_rho"), Formula("g", "f / ip + md")))
    shear = np.r_[np.full(100, 1500.0), np.full(100, np.nan)]
    logs = made_well({"vp": np.full(200, 3000), "vs": shear, "rho": np.full(200, 2.3)})
    well = prepared(logs, project, conditioning=Conditioning(shear=ShearPrediction("mudrock")))
    np.testing.assert_array_equal(well.logs.predicted_in(("g",)), np.isnan(shear))
    upscaled = well.upscaled
    np.testing.assert_array_equal(upscaled.values("f"), 2 * upscaled.values("mu_rho"))
    assert upscaled.predicted_in(("g",)).sum() > 100


def test_a_scheme_is_suspended_when_its_formula_comes_to_mean_something_else(tmp_path):
    path = field(tmp_path, FORMULAS | {"fluid": "lambda_rho - weight", "other": "ip"})
    save_project(load_project(path), path)
    saved = path.read_text()

    def scheme_after(change):
        tree = json.loads(saved)
        change(tree, {formula["name"]: formula for formula in tree["formulas"]})
        path.write_text(json.dumps(tree))
        return load_project(path).scheme()

    scheme_after(lambda _, named: named["weight"].update(expression="( 2.30 )")).require_usable()
    scheme_after(lambda _, named: named["other"].update(expression="is")).require_usable()
    scheme_after(lambda tree, _: tree["settings"].update(low_cut_hz=5)).require_usable()
    changes = {
        "weight = 2.3, but": lambda _, named: named["weight"].update(expression="2"),
        "no such formula": lambda tree, named: tree["formulas"].remove(named["fluid"]),
        "c = 2, but": lambda tree, _: tree["settings"].update(lambda_rho_c=2.3),
    }
    for words, change in changes.items():
        with pytest.raises(LithocubeError, match=words):
            scheme_after(change).require_usable()
        assert offers(load_project(path))[0].carried is None


def test_users_follow_a_new_name_and_keep_a_formula_from_being_dropped(tmp_path):
    well = WellEntry("A.las", conditioning=Conditioning(good_hole=(Cut("hole", 0, 1),)))
    project = replace(load_project(field(tmp_path, FORMULAS | {"hole": "caliper"})), wells=(well,))
    given = {"ip": ROCKS["ip"], "is": ROCKS["is"], "twt": Z}
    new_names = {"fluid": "trend", "trend": "fluid", "weight": "Shear weight", "hole": "gauge"}
    renamed = change_formulas(project, [f.renamed(new_names) for f in project.formulas], new_names)

    np.testing.assert_array_equal(classify_arrays(renamed, given), classify_arrays(project, given))
    assert renamed.wells[0].conditioning.good_hole[0].curve == "gauge"
    for name, user in (("weight", "scheme 'F'"), ("hole", "well 'A.las'")):
        with pytest.raises(LithocubeError, match=user):
            change_formulas(project, [f for f in project.formulas if f.name != name], {})
    edited = replace(project, formulas=(*project.formulas[:3], Formula("hole", "2 * caliper")))
    assert cut_offs_affected(project, edited.constants) == ["bad-hole cut-offs on hole (A.las)"]

    borrowed = take_polygons(Project(), project, project.scheme())
    np.testing.assert_array_equal(classify_arrays(borrowed, given), classify_arrays(project, given))
