"""How well inversion recovers known rock: python tests/benchmarks/inversion_accuracy.py

With LITHOCUBE_TEST_DATA set, it also inverts the real trace at Boreas 1.
"""

import os
import sys
import tempfile
from pathlib import Path

import numpy as np

from engine import print_table

sys.path.insert(0, str(Path(__file__).parents[1]))

from lithocube import load_project
from lithocube.workflows.inverting.preparing import load_for_inversion, prepare_inversion
from lithocube.workflows.inverting.validation import validate
from public_wells import boreas_at_its_trace
from stack_field import StackField, band_correlation, whole_cube, with_blind, with_settings

SEEDS = range(11, 21)
NOISES = (0.25, 0.5, 1.0)
LOGGED = slice(12, -12)
BOREAS_WINDOW = (2740, 3300)


def prepared(project):
    return prepare_inversion(load_for_inversion(project))


def field_figures(field, folder):
    """Correlations of Ip and Vp/Vs: over the cube, at the blind well, and of the model there."""
    inversion = prepared(with_blind(load_project(field.write(folder)), "D"))
    truths = [field.truth(name)[..., LOGGED] for name in ("ip", "vp_vs")]
    gas_well = field.cell_of("D")
    figures = []
    for prefix, where in (("", ...), ("", gas_well), ("model_", gas_well)):
        ip, shear = (whole_cube(inversion, prefix + name)[..., LOGGED] for name in ("ip", "is"))
        for found, truth in zip((ip, ip / shear), truths, strict=True):
            figures.append(band_correlation(found[where], truth[where]))
    return figures


def print_synthetic(folder):
    rows = []
    for noise in NOISES:
        figures = np.array([field_figures(StackField(seed, noise=noise), folder) for seed in SEEDS])
        cells = [f"{each.mean():.2f} ({each.min():.2f})" for each in figures.T]
        rows.append([f"{noise:.0%}", *cells])
    places = ("Cube", "Blind well", "Model alone")
    head = [f"{place}: {name}" for place in places for name in ("Ip", "Vp/Vs")]
    print(f"Synthetic fields: the mean, and the least, of {len(SEEDS)} seeds.\n")
    print_table(["Noise", *head], rows)


def print_boreas(data):
    project = with_settings(boreas_at_its_trace(data), window=BOREAS_WINDOW)
    (check,) = validate(prepared(project)).wells.values()
    match = check.in_cube["ip"]
    rows = [
        [title, f"{each.correlation:.2f}", f"{each.full_band_correlation:.2f}", f"{each.error:.1%}"]
        for title, each in (("Inverted Ip", match.score), ("Model alone", match.model_score))
    ]
    print_table(["Boreas 1", "In the band", "Full band", "Error"], rows)


def main():
    sys.stdout.reconfigure(encoding="utf-8")
    with tempfile.TemporaryDirectory(prefix="lithocube-bench-") as folder:
        print_synthetic(Path(folder))
    if data := os.environ.get("LITHOCUBE_TEST_DATA"):
        print_boreas(Path(data))


if __name__ == "__main__":
    main()
