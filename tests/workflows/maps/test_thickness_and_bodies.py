import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import ndimage

from cubes import read_traces, rocks, shapely_codes, write_cube, write_horizon, write_project
from lithocube.base.errors import LithocubeError
from lithocube.base.values import replace
from lithocube.project.files import load_project
from lithocube.project.model import ExportLimits, Settings
from lithocube.schemes.mining.scheme import MiningScheme
from lithocube.schemes.polygons.scheme import PolygonScheme
from lithocube.schemes.polygons.shapes import Region, Rule
from lithocube.workflows.exports.cubes import export_classes
from lithocube.workflows.loading.inputs import load_inputs
from lithocube.workflows.maps.bodies import find_bodies
from lithocube.workflows.maps.map_files import export_map
from lithocube.workflows.maps.thickness import net_maps, sensitivity

SHAPE = (11, 8, 40)
CELL_KM2 = 25 * 12.5 / 1e6


@pytest.fixture(scope="module")
def field(tmp_path_factory):
    """Patchy cubes with missing and dead traces, and the codes exported with and without a zone."""
    folder = tmp_path_factory.mktemp("field")
    random = np.random.default_rng(3)
    cells = np.delete(np.arange(88), [0, 13, 50])
    for name, mean in (("lambda_rho", 22), ("mu_rho", 14)):
        values = np.abs(mean + 45 * ndimage.gaussian_filter(random.normal(size=SHAPE), 0.9))
        values[4, 4] = 0
        write_cube(folder / f"{name}.sgy", values, order=cells)
    top = random.uniform(1010, 1060, SHAPE[:2]).round(1)
    top[7, 2] = np.nan
    write_horizon(folder / "Top.txt", top, 100 + 2 * np.arange(11), 20 + np.arange(8))
    zone = {"name": "Zone", "top": {"horizon": "Top"}, "base": {"z": 1140}}
    path = write_project(
        folder, ["lambda_rho", "mu_rho"], horizons=[{"path": "Top.txt"}], zones=[zone]
    )
    project = load_project(path)
    cubes = {}
    for name in (None, "Zone"):
        export_classes(replace(project, limits=ExportLimits(zone=name)), folder / f"{name}.sgy")
        codes = np.full((88, SHAPE[2]), -1)
        codes[cells] = read_traces(folder / f"{name}.sgy")
        cubes[name] = codes.reshape(SHAPE)
    return load_inputs(project).seismic, project.scheme(), cubes


@pytest.mark.parametrize("zone", [None, "Zone"])
@pytest.mark.parametrize("codes", [[1], [1, 2], [0]])
def test_thickness_is_a_count_on_the_exported_cube(field, codes, zone):
    seismic, scheme, cubes = field
    (found,) = net_maps(seismic, [scheme], codes, zone, "Net")
    net = np.isin(cubes[zone], codes).sum(axis=2)
    gross = (cubes[zone] >= 0).sum(axis=2)
    gross = np.where(gross > 0, gross, np.nan)
    np.testing.assert_array_equal(found.thickness, np.where(np.isnan(gross), np.nan, 4 * net))
    np.testing.assert_array_equal(found.net_to_gross, net / gross)
    assert net.any()
    assert np.isnan(gross).sum() == (5 if zone else 4)
    assert found.volume == pytest.approx(4 * net.sum() * CELL_KM2, rel=1e-3)
    assert found.mean_thickness == pytest.approx(4 * net[net > 0].mean())
    assert (found.measure.thickness_unit, found.measure.volume_unit) == ("ms", "km²·ms")


def test_a_velocity_turns_two_way_time_into_metres(field, tmp_path):
    seismic, scheme, cubes = field
    seismic = load_inputs(replace(seismic.project, settings=Settings(velocity=3000))).seismic
    (found,) = net_maps(seismic, [scheme], [1], None, "Net")
    metres = 6.0 * (cubes[None] == 1).sum(axis=2)
    assert found.volume == pytest.approx(metres.sum() * CELL_KM2, rel=1e-3)
    assert found.measure.volume_unit == "million m³"
    export_map(found, False, tmp_path / "net.xyz")
    text = (tmp_path / "net.xyz").read_text().splitlines()
    rows = np.loadtxt([line for line in text if line[0].isdigit()])
    assert "net_thickness_m" in "".join(text)
    np.testing.assert_allclose(rows[:, 2], metres[(cubes[None] >= 0).any(axis=2)])
    assert rows[0, :2] == pytest.approx([5e5 + 210 - 750, 6e6 + 157.5 + 1000], abs=0.1)


@settings(max_examples=10)
@given(st.integers(0, 999), st.floats(0.01, 0.9), st.sampled_from([[1], [2], [1, 2]]))
def test_the_what_ifs_are_in_order_at_every_trace(field, seed, margin, codes):
    random = np.random.default_rng(seed)

    def star():
        turn = np.linspace(0, 2 * np.pi, 9, endpoint=False)
        points = random.uniform(2, 14, (9, 1)) * np.column_stack([np.cos(turn), np.sin(turn)])
        return Region("lambda_rho", "mu_rho", tuple(map(tuple, points + random.uniform(10, 25, 2))))

    rules = (Rule(1, (star(),), "Zone"), Rule(2, (star(), star())), Rule(1, (star(),)))
    seismic, _, _ = field
    maps = sensitivity(seismic, PolygonScheme("S", rules), codes, None, margin, "")
    low, base, high = maps.values()
    assert np.all(low.net <= base.net)
    assert np.all(base.net <= high.net)
    np.testing.assert_array_equal(low.gross, high.gross)


def test_a_margin_moves_each_edge_by_a_share_of_the_polygon(field):
    seismic, scheme, _ = field

    def box(left, right, bottom, top):
        corners = ((left, bottom), (right, bottom), (right, top), (left, top))
        return PolygonScheme("Box", (Rule(1, (Region("lambda_rho", "mu_rho", corners),)),))

    found = sensitivity(seismic, box(10, 30, 10, 20), [1, 1], None, 0.1, "")
    low, high = net_maps(seismic, [box(12, 28, 11, 19), box(8, 32, 9, 21)], [1], None, "")
    np.testing.assert_array_equal(
        [found["Edges in"].net, found["Edges out"].net], [low.net, high.net]
    )
    assert 0 < low.volume < found["As drawn"].volume < high.volume
    for arguments, reason in (
        ((scheme, [1], None, -0.1), "margin"),
        ((scheme, [0], None, 0.1), "Unclassified"),
        ((scheme, [], None, 0.1), "No class"),
        ((MiningScheme("Mine"), [11], None, 0.1), "polygon scheme"),
    ):
        with pytest.raises(LithocubeError, match=reason):
            sensitivity(seismic, *arguments, "")


def test_a_file_sorted_by_crossline_gives_the_same_bodies(tmp_path):
    values = rocks(SHAPE)
    order = np.arange(88).reshape(SHAPE[:2]).T.ravel()
    for name in ("lambda_rho", "mu_rho"):
        write_cube(tmp_path / f"{name}.sgy", values[name], order=order)
    project = load_project(write_project(tmp_path, ["lambda_rho", "mu_rho"]))
    found = find_bodies(load_inputs(project).seismic, project.scheme(), [1], None, lines_at_once=3)
    labels, total = ndimage.label(shapely_codes(values["lambda_rho"], values["mu_rho"]) == 1)
    assert found.total == total
    for body in found.largest:
        at = int(body.inline - 100) // 2, int(body.crossline - 20), int(body.z - 1000) // 4
        assert body.samples == np.count_nonzero(labels == labels[at])


@pytest.mark.parametrize("slab", [0, 1, 2, 5])
@pytest.mark.parametrize(
    ("codes", "zone"), [([1], None), ([2], "Zone"), ([1, 2], None), ([9], None)]
)
def test_bodies_equal_scipys_across_slab_borders(field, codes, zone, slab):
    seismic, scheme, cubes = field
    found = find_bodies(seismic, scheme, codes, zone, lines_at_once=slab)
    labels, total = ndimage.label(np.isin(cubes[zone], codes))
    assert found.total == len(found.largest) == total
    assert total > 2 or codes == [9]
    sizes = [body.samples for body in found.largest]
    assert sizes == sorted(np.bincount(labels.ravel())[1:], reverse=True)
    np.testing.assert_array_equal(found.net.net, np.count_nonzero(labels, axis=2))
    np.testing.assert_array_equal(found.net.gross, np.count_nonzero(cubes[zone] != -1, axis=2))
    seen = set()
    for body, footprint in zip(found.largest, found.footprints, strict=True):
        at = int(body.inline - 100) // 2, int(body.crossline - 20), int(body.z - 1000) // 4
        seen.add(labels[at])
        inside = labels == labels[at]
        thickness = inside.sum(axis=2)
        top = 1000 + 4 * np.nonzero(inside)[2].min()
        assert body[:4] == (inside.sum(), np.count_nonzero(thickness), top, thickness.max())
        assert thickness[at[:2]] == body.thickest
        assert sorted(footprint) == np.flatnonzero(thickness).tolist()
    assert len(seen - {0}) == total
