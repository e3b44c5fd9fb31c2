import numpy as np
import pytest

from lithocube.base.errors import LithocubeError
from lithocube.project.conditioning import Conditioning, FluidSubstitution, ZoneFluid
from lithocube.rockphysics.rocks import RockModel
from lithocube.survey.zone_mask import ZoneMask
from lithocube.workflows.loading.fluids import fluid_cases
from made_wells import made_well, prepared

MODEL = RockModel()
FLUIDS = np.array(["gas", "gas", "oil", "oil"])
GAS_CAP = FluidSubstitution(in_place="oil", in_place_by_zone=(ZoneFluid("Cap", "gas"),))
WET_VP = MODEL.porous_rock("sandstone", 0.25, 0.1, "brine")["vp"]


def gas_over_oil():
    rocks = [MODEL.porous_rock("sandstone", 0.25, 0.1, fluid, 0.2) for fluid in FLUIDS]
    logs = {name: [rock[name] for rock in rocks] for name in ("vp", "vs", "rho")}
    return made_well(logs | {"porosity": [0.25] * 4, "vsh": [0.1] * 4, "sw": [0.2] * 4})


def test_a_gas_cap_and_its_oil_leg_become_the_same_wet_rock():
    fluids = fluid_cases(gas_over_oil(), GAS_CAP, MODEL, {"Cap": ZoneMask.known(FLUIDS == "gas")})
    np.testing.assert_allclose(fluids.cases["brine"].values("vp"), WET_VP)


def test_a_sample_whose_zone_is_unknown_is_left_alone_unless_an_earlier_zone_holds_it():
    well = gas_over_oil()
    zones = {
        "Cap": ZoneMask(inside=np.arange(4) < 1, possible=np.arange(4) < 2),
        "Leg": ZoneMask(inside=np.arange(4) > 0, possible=np.ones(4, bool)),
    }
    how = FluidSubstitution(in_place_by_zone=(ZoneFluid("Cap", "gas"), ZoneFluid("Leg", "oil")))
    fluids = fluid_cases(well, how, MODEL, zones)
    expected = [WET_VP, well.values("vp")[1], WET_VP, WET_VP]
    np.testing.assert_allclose(fluids.cases["brine"].values("vp"), expected)
    assert fluids.unknown == 1


def test_a_zone_that_is_gone_is_named():
    with pytest.raises(LithocubeError, match="zone 'Cap'"):
        prepared(gas_over_oil(), conditioning=Conditioning(fluids=GAS_CAP))


def test_zones_follow_a_new_name():
    how = FluidSubstitution("Cap", in_place_by_zone=GAS_CAP.in_place_by_zone)
    assert how.with_zone_renamed("Cap", "Crest").zones() == ("Crest",)
