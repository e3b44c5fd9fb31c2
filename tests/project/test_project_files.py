import copy
import errno
import json
import os
import shutil

import numpy as np
import pytest

import lithocube
from cubes import LMR, lmr_field, write_project
from lithocube import LithocubeError
from lithocube.project.files import decode_project, encode_project, load_project, save_project

START = b'{"format": "lithocube-project", '
JUNK = [None, True, -1, 0, 1, 3, 0.5, 1e29, 1e-320, 10**400, "", "x", "\ud800", "a\0", [], {}, [0]]


def places(node, trail=()):
    children = node.items() if isinstance(node, dict) else enumerate(node[:2])
    for key, child in children:
        yield (*trail, key)
        if isinstance(child, dict | list):
            yield from places(child, (*trail, key))


def mutants(tree, count):
    random, trails = np.random.default_rng(3), list(places(tree))
    for _ in range(count):
        *route, last = trails[random.integers(len(trails))]
        node = changed = copy.deepcopy(tree)
        for key in route:
            node = node[key]
        if random.random() < 0.1:
            del node[last]
        else:
            node[last] = JUNK[random.integers(len(JUNK))]
        yield json.dumps(changed).encode()


def test_the_demo_saves_to_the_same_bytes(demo):
    assert encode_project(load_project(demo), demo) == demo.read_bytes()


def test_a_project_folder_can_be_moved(tmp_path):
    (tmp_path / "before").mkdir()
    path = write_project(tmp_path / "before", [{"path": "cubes\\ip.sgy"}, {"path": "Z:/is.sgy"}])
    saved = json.loads(save_project(load_project(path), path))
    assert [volume["path"] for volume in saved["volumes"]] == ["cubes/ip.sgy", "Z:/is.sgy"]
    shutil.move(tmp_path / "before", tmp_path / "after")
    moved = load_project(tmp_path / "after" / path.name)
    assert moved.volumes[0].path == str(tmp_path.resolve() / "after/cubes/ip.sgy")


def test_paths_stay_short_in_a_folder_reached_through_a_link(tmp_path):
    (tmp_path / "real").mkdir()
    try:
        (tmp_path / "link").symlink_to(tmp_path / "real")
    except OSError:
        pytest.skip("links are not allowed here")
    path = write_project(tmp_path / "link", [{"path": str(tmp_path / "link/ip.sgy")}])
    assert json.loads(save_project(load_project(path), path))["volumes"][0]["path"] == "ip.sgy"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "damaged"),
        (START + b'"classes": [', "damaged"),
        (b"\xff\x00\x81 binary", "damaged"),
        (b"[" * 100_000, "damaged"),
        (b"[1]", "not a Lithocube project"),
        (START + b'"version": 3, "future": 1}', "newer Lithocube"),
        (START + b'"volume": []}', "unknown field `volume`"),
        (START + b'"classes": [], "classes": []}', "given twice"),
        (START + b'"settings": {"low_cut_hz": NaN}}', "NaN"),
        (START + b'"classes": [{"code": 128, "name": "A"}]}', "1 to 127"),
        (START + b'"volumes": [{"path": ""}]}', "no usable path"),
        (START + b'"schemes": [%s]}' % json.dumps(LMR).encode(), "uses the class"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_project_is_refused_and_left_alone(tmp_path, content, cause):
    path = tmp_path / "bad.lithocube"
    path.write_bytes(content)
    with pytest.raises(LithocubeError, match=cause) as refusal:
        load_project(path)
    assert refusal.value.remedy and path.name in str(refusal.value)
    assert path.read_bytes() == content


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_project_saved_by_notepad_opens(tmp_path, encoding):
    path = write_project(tmp_path, ["ip"])
    before = load_project(path)
    path.write_text(path.read_text(), encoding=encoding)
    assert load_project(path) == before


def test_a_full_disk_leaves_the_earlier_project(tmp_path, monkeypatch):
    path = write_project(tmp_path, ["ip"])
    before = path.read_bytes()

    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(LithocubeError, match="Free some space"):
        save_project(load_project(path), path)
    assert path.read_bytes() == before and list(tmp_path.iterdir()) == [path]


def test_mutated_projects_round_trip_or_are_refused(demo):
    tree, loaded = json.loads(demo.read_bytes()), 0
    for density in tree["schemes"][-1]["densities"]:
        del density["points"][3:]
    tree["wells"] = tree["wells"][:1]
    for content in mutants(tree, 600):
        try:
            project = decode_project(content, demo)
        except LithocubeError:
            continue
        loaded += 1
        assert decode_project(encode_project(project, demo), demo) == project
    assert 50 < loaded < 550


def test_mutated_projects_export_or_are_refused(tmp_path):
    zone = {"name": "Z", "top": {"z": 1004}, "base": {"z": 1030}}
    limits = {"inlines": [100, 102], "crosslines": [20, 22], "z": [1000, 1020], "zone": "Z"}
    path, _, _ = lmr_field(tmp_path, (3, 4, 10), zones=[zone], limits=limits)
    tree = json.loads(lithocube.classify_volume(path, tmp_path / "out.sgy").files[3].read_bytes())
    del tree["view"], tree["rock_model"]
    exported = 0
    for content in mutants(tree, 600):
        path.write_bytes(content)
        try:
            result = lithocube.classify_volume(path, tmp_path / "out.sgy", overwrite=True)
        except LithocubeError:
            continue
        exported += 1
        assert sum(result.counts.values()) > 0
    assert 50 < exported < 550
