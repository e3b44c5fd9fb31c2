import dataclasses

import numpy as np
import pytest

from lithocube.rockphysics.catalogue import Catalogue
from made_wells import made_well


def test_a_raw_curve_does_not_stand_in_for_an_attribute_with_units():
    well = made_well({"vp": [3000]}, {"TWT": [1.9], "TVDSS": [6500], "IP": [21000], "Rt": [3]})
    assert not any(well.has(name) for name in ("twt", "tvdss", "ip"))
    assert well.values("TWT") == 1.9
    assert well.values("RT") == 3
    assert well.lacks() == ["shear", "density"]


def test_a_lone_lambda_rho_log_cannot_follow_a_changed_constant():
    well = dataclasses.replace(made_well({"lambda_rho": [20]}), catalogue=Catalogue(c=2.3))
    assert not well.has("lambda_rho")
    assert np.isnan(well.values("lambda_rho")).all()


def test_reflectivity_peaks_at_an_interface():
    lower = np.arange(200) >= 100
    well = made_well({"ip": np.where(lower, 5.0, 6.0), "is": np.full(200, 3.0)})
    intercept = well.values("intercept")
    assert np.argmin(intercept) in (99, 100)
    assert intercept.min() == pytest.approx(-1 / 11, rel=0.06)
    assert np.abs(intercept[:70]).max() < 1e-12


@pytest.mark.parametrize(("hertz", "kept"), [(1, 0.04), (8, 0.5), (30, 0.97)])
def test_relative_impedance_is_cut_in_time_at_the_stated_frequency(hertz, kept):
    md = np.arange(0, 4000, 0.5)
    wave = 0.1 * np.sin(2 * np.pi * hertz * md / 1000)  # At 2000 m/s a metre is a millisecond.
    rho = np.where(np.arange(md.size) == 7000, np.nan, 2.2 + wave)
    well = made_well({"vp": np.full(md.size, 2000), "rho": rho}, md=md)
    relative = well.values("relative_ip")
    assert np.std(relative[1000:5000]) / np.std(2 * wave) == pytest.approx(kept, abs=0.035)
    np.testing.assert_array_equal(np.isnan(relative), np.isnan(rho))
