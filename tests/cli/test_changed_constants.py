"""A constant that is edited in the file never changes what a scheme means unasked."""

import json

import numpy as np
import pytest
import segyio

from cubes import read_traces, write_cube, write_project
from lithocube import LithocubeError, classify_arrays
from lithocube.cli.main import main
from lithocube.project.files import load_project, save_project
from lithocube.workflows.loading.inputs import load_inputs
from lithocube.workflows.maps.thickness import net_maps

ROCK = {"ip": 6.0, "is": 2.8}  # λρ is 20.3, or 18.0 at c = 2.3.


def box(x, y, right):
    region = {"x": x, "y": y, "vertices": [[-5, -5], [right, -5], [right, 30], [-5, 30]]}
    return {"name": x, "method": "polygons", "rules": [{"class": 1, "regions": [region]}]}


SCHEMES = [
    box("lambda_rho", "mu_rho", 18.5),
    box("poisson_impedance", "is", 1.9),
    box("relative_ip", "is", 1),
    box("ip", "is", 7),
    {"name": "Mining", "method": "mining", "fluid": "lambda_rho"},
]


@pytest.fixture
def saved(tmp_path):
    for name, value in ROCK.items():
        write_cube(tmp_path / f"{name}.sgy", np.full((3, 3, 40), value))
    volumes = [{"path": f"{name}.sgy", "attribute": name, "unit": "km/s*g/cm3"} for name in ROCK]
    path = write_project(tmp_path, volumes, schemes=SCHEMES)
    save_project(load_project(path), path)
    return path


def edit(path, change):
    tree = json.loads(path.read_bytes())
    change(tree)
    path.write_text(json.dumps(tree))


def set_constants(path, **values):
    edit(path, lambda tree: tree["settings"].update(values))


def run(*words):
    return main([str(word) for word in words])


def test_each_scheme_records_just_the_constants_that_it_depends_on(saved):
    assert [scheme["made_with"] for scheme in json.loads(saved.read_bytes())["schemes"]] == [
        {"lambda_rho_c": 2},
        {"poisson_impedance_k": 2**0.5},
        {"low_cut_hz": 8},
        {},
        {"lambda_rho_c": 2, "low_cut_hz": 8},
    ]


def test_a_scheme_with_no_record_was_made_with_its_files_constants(tmp_path):
    path = write_project(tmp_path, [], schemes=SCHEMES, settings={"lambda_rho_c": 2.3})
    project = load_project(path)
    assert project.scheme().made_with.lambda_rho_c == 2.3
    assert classify_arrays(project, ROCK) == 1


@pytest.mark.parametrize("command", ["classify", "logs", "score"])
@pytest.mark.parametrize(
    ("scheme", "key", "value", "words"),
    [
        ("lambda_rho", "lambda_rho_c", 2.3, "c = 2, but the project has c = 2.3"),
        (
            "poisson_impedance",
            "poisson_impedance_k",
            1.5,
            "k = 1.41421356237, but the project has k = 1.5",
        ),
        ("relative_ip", "low_cut_hz", 5, "low cut = 8 Hz, but the project has low cut = 5 Hz"),
    ],
)
def test_commands_stop(saved, capsys, command, scheme, key, value, words):
    set_constants(saved, **{key: value})
    output = saved.with_name("out.sgy")
    options = [] if command == "score" else ["-o", output]
    assert run(command, saved, "--scheme", scheme, *options) == 1
    message = capsys.readouterr().err
    assert words in message
    assert key in message
    assert saved.name in message
    assert not output.exists()


def test_arrays_and_maps_stop_but_other_schemes_go_on(saved):
    set_constants(saved, lambda_rho_c=2.3)
    project = load_project(saved)
    with pytest.raises(LithocubeError, match="made with c = 2,"):
        classify_arrays(project, ROCK)
    with pytest.raises(LithocubeError, match="made with c = 2,"):
        net_maps(load_inputs(project).seismic, [project.scheme()], [1], None, "")
    assert classify_arrays(project, ROCK, scheme="ip") == 1


def test_saving_keeps_the_record_and_both_remedies_work(saved):
    set_constants(saved, lambda_rho_c=2.3)
    save_project(load_project(saved), saved)
    set_constants(saved, lambda_rho_c=2)
    assert classify_arrays(load_project(saved), ROCK) == 0
    set_constants(saved, lambda_rho_c=2.3)
    edit(saved, lambda tree: tree["schemes"][0].pop("made_with"))
    assert classify_arrays(load_project(saved), ROCK) == 1


def test_the_value_that_the_message_gives_is_close_enough(saved):
    set_constants(saved, poisson_impedance_k=1.41421356237)
    assert classify_arrays(load_project(saved), ROCK, scheme="poisson_impedance") == 0


def constants_cards(path):
    with segyio.open(path, ignore_geometry=True) as cube:
        text = cube.text[0].decode()
    cards = [text[start + 4 : start + 80].rstrip() for start in range(0, 3200, 80)]
    return [card for card in cards if card.startswith("Constants")]


@pytest.mark.parametrize(
    ("name", "cards"),
    [
        ("lambda_rho", ["Constants: c = 2.3"]),
        ("lambda_mu", ["Constants: c = 2.3"]),
        ("poisson_impedance", ["Constants: k = 1.41421356237"]),
        ("relative_is", ["Constants: low cut = 8 Hz"]),
        ("mu_rho", []),
    ],
)
def test_an_attribute_cube_states_its_constants(saved, name, cards):
    set_constants(saved, lambda_rho_c=2.3)
    assert run("attribute", saved, name, "-o", saved.with_name("out.sgy")) == 0
    assert constants_cards(saved.with_name("out.sgy")) == cards


def test_a_product_states_its_constants_and_a_lithology_cube_none(saved):
    cube = saved.with_name("out.sgy")
    assert run("classify", saved, "-o", cube, "--scheme", "Mining", "--product", "pc1") == 0
    assert constants_cards(cube) == []
    assert constants_cards(saved.with_name("out.pc1.sgy")) == ["Constants: low cut = 8 Hz"]


def test_a_supplied_relative_impedance_does_not_claim_our_low_cut(saved):
    edit(saved, lambda tree: tree["volumes"][0].update(attribute="relative_ip"))
    assert run("attribute", saved, "relative_ip", "-o", saved.with_name("out.sgy")) == 0
    assert constants_cards(saved.with_name("out.sgy")) == []


def test_lambda_rho_comes_back_with_its_own_c(saved, capsys):
    set_constants(saved, lambda_rho_c=2.3)
    volumes = [{"path": f"{name}.sgy", "attribute": name} for name in ("lambda_rho", "mu_rho")]
    for volume in volumes:
        assert (
            run("attribute", saved, volume["attribute"], "-o", saved.with_name(volume["path"])) == 0
        )
    edit(saved, lambda tree: tree.update(volumes=volumes))
    again = saved.with_name("again.sgy")
    assert run("attribute", saved, "ip", "-o", again) == 0
    np.testing.assert_allclose(read_traces(again), ROCK["ip"], rtol=1e-6)
    assert constants_cards(again) == []

    edit(saved, lambda tree: tree["volumes"][0].update(lambda_rho_c=2))
    assert run("attribute", saved, "ip", "-o", saved.with_name("wrong.sgy")) == 1
    assert "c = 2.3" in capsys.readouterr().err
