"""Print the figures of docs/formats-horizons.md as Markdown.

python tests/benchmarks/horizons.py [--nodes 1000] [--against APP]

APP is the `app` folder of another version, which is then measured on the rows of X, Y and z.
Each figure is from a process of its own, on Linux.
"""

import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1]))
import made_surfaces as made

OUR_APP = Path(__file__).parents[2] / "app"
# Reads a horizon, and puts it on a turned survey of as many traces as the map has nodes.
MEASURE = """
import sys, time
from pathlib import Path
import numpy as np
from lithocube.project.model import HorizonFile
from lithocube.survey.grid import Axis, Grid

read_horizon_file = sys.modules[HorizonFile.__module__].read_horizon_file
path, nodes = sys.argv[1], int(sys.argv[2])
affine = np.array([[452_000.0 + 4 * nodes, 6_781_000.0 + 6 * nodes], [-3, 12], [12, 3]])
grid = Grid(Axis(0, 1, nodes), Axis(0, 1, nodes), Axis(0, 4, 1000), "time", affine)
start = time.process_time()
z = read_horizon_file(HorizonFile(path)).horizon.on_grid(grid)
seconds = time.process_time() - start
peak_kb = Path("/proc/self/status").read_text().partition("VmHWM:")[2].split()[0]
print(f"{seconds:.1f} | {int(peak_kb) / 1000:.0f} | {np.isfinite(z).mean():.1%}")
"""


def dome(nodes, degrees=0.0):
    """A synthetic map with a round hole."""
    row, column = np.indices((nodes, nodes)) / nodes - 0.5
    radius = np.hypot(row, column)
    z = np.where(radius < 0.1, np.nan, 2000 + 400 * radius**2)
    return made.Map(z, x_step=20.0, y_step=25.0, degrees=degrees)


def measure(title, path, nodes, app):
    environment = os.environ | {"PYTHONPATH": str(app), "OPENBLAS_NUM_THREADS": "1"}
    command = [sys.executable, "-c", MEASURE, path, str(nodes)]
    figures = subprocess.run(
        command, env=environment, check=True, stdout=subprocess.PIPE, text=True
    )
    print(f"| {title} | {figures.stdout.strip()} |", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--nodes", type=int, default=1000, help="along each side")
    parser.add_argument("--against", type=Path)
    options = parser.parse_args()
    upright, turned = dome(options.nodes), dome(options.nodes, degrees=8)
    files = [
        ("ZMAP+", made.zmap, upright),
        ("CPS-3", made.cps3, upright),
        ("Irap ASCII, rotated", made.irap_text, turned),
        ("Irap binary, rotated", made.irap_binary, turned),
        ("X, Y, z rows, rotated", made.xyz, turned),
    ]
    print("| File | CPU time (s) | Peak memory (MB) | Traces covered |")
    print("| --- | --- | --- | --- |")
    with tempfile.TemporaryDirectory() as folder:
        for title, writer, surface in files:
            path = made.write(Path(folder, "dome_twt.dat"), writer(surface))
            measure(title, path, options.nodes, OUR_APP)
        if options.against:
            measure("The same rows, in the other version", path, options.nodes, options.against)


if __name__ == "__main__":
    main()
