"""How near the truth rock volumes come on unkind synthetic fields, and how often ranges hold it.

    python tests/benchmarks/calibration.py [FIRST_SEED [COUNT]]

Seeds below 1000 were used in designing the method. The figures in docs/accuracy.md are not.
"""

import argparse
import contextlib
import io
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1]))

from lithocube.cli.main import main as lithocube
from lithocube.project.files import load_project
from lithocube.schemes.bayes.scheme import BayesScheme
from lithocube.workflows.fits.shares import estimate_shares
from lithocube.workflows.fits.training import TrainingData
from lithocube.workflows.loading.inputs import load_inputs
from unkind_fields import GAS, unkind_recipe, write_field

AXES = ("lambda_rho", "mu_rho")
FACTOR = 1.6


class Outcome(NamedTuple):
    """Shares of the cube that are gas sand. `map` gives these times the cube's volume."""

    truth: float
    low: float
    high: float
    estimate: float
    suggested: float
    bayesian: float
    on_logs: float
    on_upscaled: float


def suggested(field, *options):
    output = field.project.with_name("suggested.lithocube")
    arguments = ["suggest", str(field.project), "-o", str(output), "--overwrite", "--json"]
    with contextlib.redirect_stdout(io.StringIO()):
        if lithocube([*arguments, *options]):
            raise SystemExit(f"suggest failed on {field.project}")
    return load_project(output).scheme()


def measure(seed):
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        field = write_field(Path(folder), unkind_recipe(seed))
        inputs = load_inputs(load_project(field.project))
        cube = {name: field.values[name].ravel().astype(np.float64) for name in AXES}

        def counted(scheme):
            return float(np.mean(scheme.classify(cube, {}) == GAS))

        found = estimate_shares(inputs, inputs.project, None, AXES).share_range([GAS])
        return Outcome(
            truth=field.share(GAS),
            low=found.low,
            high=found.high,
            estimate=found.estimate,
            suggested=counted(suggested(field)),
            bayesian=counted(BayesScheme("Bayesian").fitted(TrainingData(inputs, inputs.project))),
            on_logs=counted(suggested(field, "--on", "logs")),
            on_upscaled=counted(suggested(field, "--on", "upscaled")),
        )


def report(outcomes):
    columns = dict(zip(Outcome._fields, np.array(outcomes).T, strict=True))
    truth, low, high = columns["truth"], columns["low"], columns["high"]
    print(
        f"| Volume | Median error | Within a factor of {FACTOR} | Least / most, times the truth |"
    )
    print("| --- | --- | --- | --- |")
    for name in Outcome._fields[3:]:
        ratios = columns[name] / truth
        within = np.count_nonzero((ratios > 1 / FACTOR) & (ratios < FACTOR))
        print(
            f"| {name} | {np.median(np.abs(ratios - 1)):.0%} | {within} of {truth.size} "
            f"| {ratios.min():.2f} / {ratios.max():.2f} |"
        )
    print(f"Pay: {truth.min():.1%} to {truth.max():.1%} of the cube.")
    print(
        f"The truth is below the range in {np.sum(truth < low)}, above in {np.sum(truth > high)}."
    )
    print(f"Median high/low: {np.median(high / low):.2f}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("first_seed", type=int, nargs="?", default=1000)
    parser.add_argument("count", type=int, nargs="?", default=48)
    options = parser.parse_args()
    outcomes = []
    for seed in range(options.first_seed, options.first_seed + options.count):
        outcomes.append(measure(seed))
        print(seed, *(f"{share:.5f}" for share in outcomes[-1]), file=sys.stderr, flush=True)
    report(outcomes)


if __name__ == "__main__":
    main()
