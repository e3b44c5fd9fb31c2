import numpy as np
import pytest

from lithocube.base.errors import LithocubeError
from lithocube.project.conditioning import Conditioning, ShearPrediction
from lithocube.workflows.fits.fluid_term import fit_lambda_rho_c
from made_wells import inputs_of, made_well

GAS, WET = 1, 2
QUARTZ_BULK, QUARTZ_DENSITY = 37, 2.65
FLUIDS = {GAS: (0.06, 0.25), WET: (2.8, 1.09)}


def sand_well(dry_vp_vs, name="Made", codes=(WET,), noise=0.0, without=()):
    """Sand of many porosities whose frame has one Vp/Vs, filled by Gassmann's ratio form."""
    random = np.random.default_rng(3)
    facies = np.resize(codes, 600)
    porosity = random.uniform(0.12, 0.32, facies.size)
    fluid_bulk, fluid_density = np.array([FLUIDS[code] for code in facies]).T
    shear = 26 * (1 - porosity / 0.4)
    dry = shear * (dry_vp_vs**2 - 4 / 3)
    ratio = dry / (QUARTZ_BULK - dry) + fluid_bulk / (porosity * (QUARTZ_BULK - fluid_bulk))
    bulk = QUARTZ_BULK * ratio / (1 + ratio)
    rho = QUARTZ_DENSITY * (1 - porosity) + fluid_density * porosity
    logs = {
        "vp": 1000 * np.sqrt((bulk + 4 * shear / 3) / rho) * random.normal(1, noise, rho.size),
        "vs": 1000 * np.sqrt(shear / rho) * random.normal(1, noise, rho.size),
        "rho": rho,
        "porosity": porosity,
        "sw": np.where(facies == GAS, 0.0, 1.0),
        "vsh": np.zeros(facies.size),
    }
    kept = {name: log for name, log in logs.items() if name not in without}
    return made_well(kept, {"FACIES": facies}, name=name)


@pytest.mark.parametrize("dry_vp_vs", [1.414, 1.5, 1.65])
@pytest.mark.parametrize("without", [(), ("porosity",)])
def test_c_is_the_dry_rocks_squared_velocity_ratio(dry_vp_vs, without):
    inputs = inputs_of([sand_well(dry_vp_vs, without=without)])
    assert fit_lambda_rho_c(inputs, [WET]).c == pytest.approx(dry_vp_vs**2, rel=1e-6)


def test_noise_gas_and_blind_wells_do_not_move_c():
    wells = [sand_well(1.55, codes=(GAS, GAS, WET), noise=0.02), sand_well(1.3, name="Blind")]
    c, _ = fit_lambda_rho_c(inputs_of(wells, blind=["Blind"]), [WET])
    assert c == pytest.approx(1.55**2, abs=0.05)


def test_without_classes_only_rock_known_to_be_clean_and_not_pay_gives_c():
    with_gas = sand_well(1.55, name="Gas", codes=(GAS, GAS, WET))
    perhaps_shale = sand_well(1.9, name="No Vsh", without=("vsh",))
    c, wells = fit_lambda_rho_c(inputs_of([with_gas, perhaps_shale]), [])
    assert (c, wells) == (pytest.approx(1.55**2), ("Gas",))


def test_predicted_shear_gives_no_c():
    steps = Conditioning(shear=ShearPrediction("mudrock"))
    inputs = inputs_of([sand_well(1.5, without=("vs",))], conditioning=steps)
    with pytest.raises(LithocubeError, match="Too few wet samples"):
        fit_lambda_rho_c(inputs, [WET])


def test_rock_that_cannot_hold_brine_is_refused():
    soft = made_well(
        {"vp": [1600] * 50, "vs": [1100] * 50, "rho": [2.1] * 50}, {"FACIES": [2] * 50}
    )
    with pytest.raises(LithocubeError, match="no possible rock"):
        fit_lambda_rho_c(inputs_of([soft]), [WET])
