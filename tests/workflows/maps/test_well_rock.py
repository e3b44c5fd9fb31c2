"""A class's velocity turns its time into its thickness."""

import numpy as np
import pytest

from lithocube.project.conditioning import Labels
from lithocube.schemes.polygons.scheme import PolygonScheme
from lithocube.schemes.polygons.shapes import Region, Rule
from lithocube.survey.placement import Placement, TimeDepth
from lithocube.workflows.maps.well_rock import well_rocks
from made_wells import made_well, prepared

SCHEME = PolygonScheme(
    "", (Rule(1, (Region("vp", "rho", ((0, 1), (3000, 1), (3000, 3), (0, 3))),)),)
)
LABELS = Labels("FACIES", {"1": 1})


def well(md, labels=LABELS, placement=None, **logs):
    full = {name: np.broadcast_to(values, md.shape).astype(float) for name, values in logs.items()}
    made = made_well(full, {"FACIES": np.ones(md.size)}, md)
    return prepared(made, labels=labels, placement=placement)


def test_velocity_is_thickness_over_time_however_the_wells_are_sampled_or_slanted():
    slanted = Placement(track=((0, 0, 0, 0), (1000, 866.0254, 0, 500)))
    wells = [
        well(np.arange(0, 100, 0.1), vp=2000, porosity=0.3),
        well(np.arange(0, 200, 1.0), placement=slanted, vp=4000, porosity=10),
    ]
    rock = well_rocks(wells, SCHEME, [1], None)[1]
    assert rock.velocity.value == pytest.approx(200 / (100 / 2000 + 100 / 4000), rel=1e-3)
    assert rock.porosity.value == pytest.approx(0.2, rel=1e-3)
    assert rock.velocity.samples == 1200


def test_a_gap_and_undeclared_nulls_carry_no_weight():
    md = np.concatenate([np.arange(100.0), np.arange(5000.0, 5100)])
    porosity = np.full(200, 0.2)
    porosity[99] = 0.4
    porosity[:20] = -9999
    rock = well_rocks([well(md, vp=2000, porosity=porosity)], SCHEME, [1], None)[1]
    assert rock.porosity.value == pytest.approx(0.2, abs=0.005)


def test_without_a_sonic_the_checkshots_give_the_velocity():
    placement = Placement(time_depth=TimeDepth(((0, 0), (250, 200))))
    rock = well_rocks([well(np.arange(100.0), placement=placement, ip=6)], SCHEME, [1], None)[1]
    assert rock.velocity.value == pytest.approx(2500)
    assert rock.porosity is None


def test_without_labels_the_scheme_chooses_the_samples():
    unlabelled = well(np.arange(100.0), Labels(), vp=np.repeat([2500, 3500], 50), rho=2)
    rock = well_rocks([unlabelled], SCHEME, [1], None)[1]
    assert rock.velocity.value == pytest.approx(2500)
    assert not rock.labelled
