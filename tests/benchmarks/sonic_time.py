"""How far time from the sonic is from the checkshots of the public wells.

python tests/benchmarks/sonic_time.py DATA
"""

import argparse
from pathlib import Path
from typing import NamedTuple

import numpy as np

from lithocube.base.values import replace
from lithocube.formats.tables.placements import read_placements
from lithocube.project.model import Project, WellEntry
from lithocube.rockphysics.units import TWO_WAY_MS_PER_SECOND
from lithocube.survey.sonic_time import SonicTime
from lithocube.workflows.loading.inputs import load_inputs

GUESSED_VELOCITY = 2000.0  # m/s
NEAR_THE_TOP = 250.0  # m


class PublicWell(NamedTuple):
    name: str
    folder: str
    logs: str
    checkshots: str
    deviation: str
    datum: float


WELLS = (
    PublicWell(
        "Boreas 1",
        "poseidon/boreas1",
        "Boreas1Decim.las",
        "Boreas1_vel.txt",
        "Boreas1_dev.txt",
        datum=21.1,
    ),
    PublicWell(
        "F3 F02-1",
        "f3/All_wells_RawData",
        "Lasfiles/F02-1_logs.las",
        "Checkshot/F02-1_TD.txt",
        "Track/F02-1.track",
        datum=30.0,
    ),
    PublicWell(
        "Volve 15/9-19 A",
        "volve/15_9-19A",
        "15_9-19.csv",
        "volve_checkshot_15_9_19A.txt",
        "volve_path_15_9-19_A.txt",
        datum=25.0,
    ),
)


def report(data, well):
    folder = data / well.folder
    (path,) = read_placements(folder / well.deviation, "deviation").wells.values()
    (shots,) = read_placements(folder / well.checkshots, "time-depth").wells.values()
    placement = replace(path, datum=well.datum, sonic_time=SonicTime(GUESSED_VELOCITY))
    entry = WellEntry(str(folder / well.logs), placement=placement)
    position = load_inputs(Project(wells=(entry,))).wells[0].logs.position
    timed = np.isfinite(position.twt)
    tvd = position.tvd[timed]
    twt = position.twt[timed]

    shot_tvd = replace(placement, time_depth=shots.time_depth).checkshot_tvd(0.0)
    on_sonic = (shot_tvd >= tvd[0]) & (shot_tvd <= tvd[-1])
    depths = shot_tvd[on_sonic]
    errors = np.interp(depths, tvd, twt) - shots.time_depth.times[on_sonic]

    first_time = np.interp(tvd[0], shot_tvd, shots.time_depth.times)
    true_velocity = (tvd[0] - well.datum) / first_time * TWO_WAY_MS_PER_SECOND
    with_true_velocity = errors + first_time - twt[0]

    # Each checkshot in turn stands for a top on a faultless horizon.
    from_each_top = errors[:, None] - errors
    distances = np.abs(depths[:, None] - depths)
    near = (distances > 0) & (distances <= NEAR_THE_TOP)

    print(f"{well.name}: {depths.size} checkshots on {tvd[-1] - tvd[0]:.0f} m of sonic")
    _print_errors(f"{GUESSED_VELOCITY:g} m/s", errors)
    _print_errors(f"the true {true_velocity:.0f} m/s", with_true_velocity)
    _print_errors("a top, anywhere", from_each_top[distances > 0])
    _print_errors(f"a top within {NEAR_THE_TOP:g} m", from_each_top[near])


def _print_errors(hung_from, errors):
    rms = np.sqrt(np.mean(errors**2))
    print(f"  hung from {hung_from}: RMS {rms:.1f} ms, worst {np.abs(errors).max():.1f} ms")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    data = parser.parse_args().data
    for well in WELLS:
        report(data, well)


if __name__ == "__main__":
    main()
