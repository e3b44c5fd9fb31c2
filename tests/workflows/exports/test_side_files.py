"""Overwriting an export removes the earlier one's own side files, and no others."""

import os
import shutil
import time

import pytest

from cubes import LMR, patch, rocks, write_cube, write_project
from lithocube.base.errors import CancelledError
from lithocube.base.progress import Monitor
from lithocube.base.values import replace
from lithocube.formats.segy.volume import VolumeFile
from lithocube.project.files import load_project, save_project
from lithocube.workflows.exports.cubes import export_attribute, export_classes

SMALL_FILES = {"out.legend.csv", "out.alut", "out.recipe.lithocube"}
LITHOLOGY = {"out.sgy", *SMALL_FILES}


@pytest.fixture
def project(tmp_path):
    for name in ("ip", "is"):
        write_cube(tmp_path / f"{name}.sgy", rocks()[name])
    schemes = [LMR, {"name": "Mining", "method": "mining"}]
    return load_project(write_project(tmp_path, ["ip", "is"], schemes=schemes))


@pytest.fixture
def cube(tmp_path, project):
    """An earlier export, with the products pc1 and pc2."""
    path = tmp_path / "exports" / "out.sgy"
    path.parent.mkdir()
    export_classes(project, path, scheme_name="Mining", products=["all"])
    time.sleep(0.02)  # Longer than a tick of the clock that stamps files.
    return path


def names(cube):
    return {path.name for path in cube.parent.iterdir()}


def left_behind(result):
    return "".join(line for line in result.warnings if line.startswith("Left"))


def test_earlier_products_go(project, cube):
    result = export_classes(project, cube, overwrite=True)
    assert names(cube) == LITHOLOGY
    assert not left_behind(result)


def test_a_product_that_is_written_again_stays(project, cube):
    export_classes(project, cube, scheme_name="Mining", products=["pc2"], overwrite=True)
    assert names(cube) == {*LITHOLOGY, "out.pc2.sgy"}


def test_an_attribute_takes_away_all_that_described_the_classes(project, cube):
    result = export_attribute(project, "vp_vs", cube, overwrite=True)
    assert names(cube) == {"out.sgy"}
    assert not left_behind(result)


def _rewritten(path, project):
    path.write_bytes(b"mine")


def _edited_in_place(path, project):
    patch(path, 4000, b"\x01")


def _edited_with_its_date_kept(path, project):
    before = path.stat()
    patch(path, 4000, b"\x01")
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))


def _exported_by_name(path, project):
    export_attribute(project, "ip", path, overwrite=True)


def _from_another_export(path, project):
    export_classes(project, path.parent.parent / "out.sgy", scheme_name="Mining", products=["pc1"])
    shutil.move(path.parent.parent / path.name, path)


@pytest.mark.skipif(os.name != "posix", reason="Elsewhere a file has no time of change.")
@pytest.mark.parametrize(
    "change",
    [
        _rewritten,
        _edited_in_place,
        _edited_with_its_date_kept,
        _exported_by_name,
        _from_another_export,
    ],
)
def test_a_product_that_the_user_replaced_stays_and_is_named(project, cube, change):
    product = cube.with_name("out.pc1.sgy")
    change(product, project)
    content = product.read_bytes()
    result = export_classes(project, cube, overwrite=True)
    assert product.read_bytes() == content
    assert names(cube) == {*LITHOLOGY, product.name}
    assert product.name in left_behind(result)


def test_a_later_date_alone_keeps_a_product(project, cube):
    product = cube.with_name("out.pc1.sgy")
    patch(product, 4000, b"\x01")
    cube.chmod(cube.stat().st_mode)  # So that the times of change tell nothing, as on Windows.
    export_classes(project, cube, overwrite=True)
    assert names(cube) == {*LITHOLOGY, product.name}


@pytest.mark.parametrize("name", ["out.alut", "out.legend.csv"])
def test_content_alone_keeps_a_small_file(project, cube, name):
    path = cube.with_name(name)
    path.write_bytes(path.read_bytes() + b"mine\n")
    cube.chmod(cube.stat().st_mode)
    result = export_attribute(project, "ip", cube, overwrite=True)
    assert names(cube) == {"out.sgy", name}
    assert name in left_behind(result)


def test_a_recipe_that_was_worked_on_stays(project, cube):
    recipe = cube.with_name("out.recipe.lithocube")
    save_project(replace(load_project(recipe), sample_format="float32"), recipe)
    os.utime(recipe, (time.time() + 30,) * 2)
    result = export_attribute(project, "ip", cube, overwrite=True)
    assert names(cube) == {"out.sgy", recipe.name}
    assert recipe.name in left_behind(result)


def test_inputs_and_the_open_project_stay(project, cube):
    recipe = cube.with_name("out.recipe.lithocube")
    product = VolumeFile(str(cube.with_name("out.pc1.sgy")), attribute="pc1")
    project = replace(project, volumes=(*project.volumes, product))
    result = export_attribute(project, "ip", cube, overwrite=True, project_path=recipe)
    assert names(cube) == {"out.sgy", "out.pc1.sgy", recipe.name}
    assert "out.pc1.sgy, out.recipe.lithocube" in left_behind(result)


def test_neighbours_with_like_names_stay(project, cube):
    shutil.copy2(cube.with_name("out.pc1.sgy"), cube.with_name("out.kept.sgy"))
    write_cube(cube.with_name("out.stack.sgy"), rocks()["ip"])
    result = export_classes(project, cube, overwrite=True)
    assert names(cube) == {*LITHOLOGY, "out.kept.sgy", "out.stack.sgy"}
    assert "out.kept.sgy" in left_behind(result)
    assert "out.stack.sgy" not in left_behind(result)


def test_products_whose_cube_has_gone_are_only_named(project, cube):
    cube.unlink()
    result = export_classes(project, cube, overwrite=True)
    assert "out.pc1.sgy, out.pc2.sgy" in left_behind(result)


def test_nothing_goes_unless_the_new_export_is_whole(project, cube):
    before = names(cube)
    monitor = Monitor(None, lambda: len(names(cube)) > len(before) + 2)
    with pytest.raises(CancelledError):
        export_classes(project, cube, monitor, overwrite=True)
    assert names(cube) == before
