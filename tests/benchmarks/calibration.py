"""How near the truth `suggest` then `map` come on synthetic fields, and how often ranges hold it.

    python tests/benchmarks/calibration.py [FAMILY [FIRST_SEED [COUNT]]] [--on SOURCE]

Seeds below 2000 were used in designing the method. The figures in docs/accuracy.md are not.
"""

import argparse
import contextlib
import io
import json
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1]))

from lithocube.cli.main import main as lithocube
from other_fields import write_band_limited_field, write_dome_field
from unkind_fields import BIN, GAS, unkind_recipe, write_field

FAMILIES = {
    "layers": write_field,
    "domes": write_dome_field,
    "band-limited": write_band_limited_field,
}
FACTOR = 1.6
TRACE_KM2 = (BIN / 1000) ** 2


class Outcome(NamedTuple):
    """Volumes of gas sand are in km²·ms."""

    pay: float  # Its share of the cube.
    truth: float
    low: float
    base: float
    high: float
    is_widened: bool  # `map` warned of the volumes' response.


def run(*arguments):
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        if lithocube([*map(str, arguments), "--json"]):
            raise SystemExit(f"{arguments[0]} failed on {arguments[1]}")
    return json.loads(printed.getvalue())


def measure(family, seed, source):
    recipe = unkind_recipe(seed)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        folder = Path(name)
        field = FAMILIES[family](folder, recipe)
        suggested = folder / "suggested.lithocube"
        run("suggest", field.project, "-o", suggested, *(["--on", source] if source else []))
        facts = run("map", suggested, "--class", GAS, "-o", folder / "gas.csv")
    return Outcome(
        pay=field.share(GAS),
        truth=np.count_nonzero(field.facies == GAS) * TRACE_KM2 * recipe.step,
        low=facts["volume"]["low"],
        base=facts["volume"]["base"],
        high=facts["volume"]["high"],
        is_widened=any("widened" in warning for warning in facts["warnings"]),
    )


def report(outcomes):
    pay, truth, low, base, high, is_widened = np.array(outcomes, float).T
    ratios = base / truth
    is_near = (ratios > 1 / FACTOR) & (ratios < FACTOR)
    print(f"Fields: {truth.size}, with {pay.min():.1%} to {pay.max():.1%} of pay")
    print(f"Median error: {np.median(np.abs(ratios - 1)):.1%}")
    print(f"Within a factor of {FACTOR}: {is_near.sum()}")
    print(f"Least and most, times the truth: {ratios.min():.2f}, {ratios.max():.2f}")
    print(f"Truth in the range: {np.sum((low <= truth) & (truth <= high))}")
    print(f"Truth below it, and above it: {np.sum(truth < low)}, {np.sum(truth > high)}")
    print(f"Median high/low: {np.median(high / low):.2f}")
    print(f"Range widened, with a warning: {is_widened.sum():.0f}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("family", choices=FAMILIES, nargs="?", default="layers")
    parser.add_argument("first_seed", type=int, nargs="?", default=2000)
    parser.add_argument("count", type=int, nargs="?", default=70)
    parser.add_argument("--on", choices=["logs", "upscaled", "seismic"])
    options = parser.parse_args()
    outcomes = []
    for seed in range(options.first_seed, options.first_seed + options.count):
        outcomes.append(measure(options.family, seed, options.on))
        print(seed, *(f"{value:.5g}" for value in outcomes[-1]), file=sys.stderr, flush=True)
    report(outcomes)


if __name__ == "__main__":
    main()
