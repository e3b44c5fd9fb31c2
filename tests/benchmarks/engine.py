"""The volume engine against its baselines: python tests/benchmarks/engine.py [--scale 0.1]

The baselines are the usual segyio and shapely script, and the floor: only reading and writing.
"""

import argparse
import os
import platform
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple

import engine_cubes as cubes
import numpy as np
import segyio
import shapely

import lithocube
from lithocube.base.bundled import user_folder
from lithocube.engine.planning import volumes_needed
from lithocube.engine.runner import thread_count


class Case(NamedTuple):
    title: str
    attributes: tuple[str, str]
    sample_format: int


class Timing(NamedTuple):
    """In seconds. The processor time is of this process alone."""

    wall: float
    processor: float


class CaseResult(NamedTuple):
    column: dict[str, str]  # From each measure's name to its figure.
    differing_samples: int


LMR = ("lambda_rho", "mu_rho")
IMPEDANCES = ("ip", "is")
CASES = (
    Case("λρ/μρ, IBM", LMR, cubes.IBM),
    Case("λρ/μρ, IEEE", LMR, cubes.IEEE),
    Case("Ip/Is, IBM", IMPEDANCES, cubes.IBM),
    Case("Ip/Is, IEEE", IMPEDANCES, cubes.IEEE),
)
INLINE_SAMPLES = cubes.CROSSLINES * cubes.SAMPLES
OUTPUT_INLINE_BYTES = cubes.CROSSLINES * (cubes.TRACE_HEADER + cubes.SAMPLES)
CANCEL_MOMENTS = (0.05, 0.3, 0.6, 0.9)  # As shares of the work.
# A child's own peak: on Linux, ru_maxrss would include this process's memory at the fork.
REPORT_PEAK = """
import sys
from lithocube.cli.main import main
assert main() == 0
if sys.platform == "linux":
    print(int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0]) * 1024)
elif sys.platform == "darwin":
    import resource
    print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
else:
    import psutil
    print(psutil.Process().memory_info().peak_wset)
"""


class Bench:
    """Measures exports of cubes of so many inlines, written to one folder."""

    def __init__(self, folder, inlines, repeats):
        self.folder = folder
        self.inlines = inlines
        self.repeats = repeats
        self.output = folder / "out.sgy"
        self.samples = inlines * INLINE_SAMPLES
        self.values = cubes.geology()

    def best(self, action, before=None):
        """The least wall time and the least processor time, over the repeats."""
        wall_times = []
        processor_times = []
        for _ in range(self.repeats):
            self.clear_output()
            if before:
                before()
            wall_start = time.perf_counter()
            processor_start = time.process_time()
            action()
            wall_times.append(time.perf_counter() - wall_start)
            processor_times.append(time.process_time() - processor_start)
        return Timing(min(wall_times), min(processor_times))

    def clear_output(self):
        for path in self.folder.glob("out.*"):
            path.unlink()
        if hasattr(os, "sync"):  # Freeing the old file's blocks must not count against a run.
            os.sync()

    def classify(self, project, scheme=None, **options):
        return lithocube.classify_volume(project, self.output, scheme=scheme, **options)

    def command(self, project, *more, start=("-m", "lithocube")):
        """Run `lithocube classify` in a new process, and return what it prints."""
        words = [sys.executable, *start, "classify", str(project), "-o", str(self.output), *more]
        return subprocess.run(words, check=True, capture_output=True, text=True).stdout

    def peak_memory(self, project, scheme="6 polygons"):
        self.clear_output()
        printed = self.command(project, "--scheme", scheme, start=("-c", REPORT_PEAK))
        peak_bytes = int(printed.split()[-1])
        return f"{peak_bytes / 1e6:.0f} MB"

    def floor(self, inputs):
        """Only read both inputs, and write and sync a file of the output's size."""
        buffer = memoryview(bytearray(1 << 20))
        for path in inputs:
            with path.open("rb", buffering=0) as stream:
                while stream.readinto(buffer):
                    pass
        bytes_left = cubes.FILE_HEADER + self.inlines * OUTPUT_INLINE_BYTES
        with self.output.open("wb", buffering=0) as stream:
            while bytes_left:
                bytes_left -= stream.write(buffer[:bytes_left])
            os.fsync(stream.fileno())

    def script(self, inputs, attributes):
        """The usual script, on the distinct inlines: its codes, and seconds for the whole cube."""
        shapes = [shapely.Polygon(vertices) for vertices in cubes.polygons(6)]
        shapely.prepare(shapes)
        last_to_first = list(enumerate(shapes, 1))[::-1]  # So that the first ends up on top.
        codes = np.zeros((cubes.DISTINCT_INLINES, cubes.CROSSLINES, cubes.SAMPLES), np.int8)
        with segyio.open(inputs[0]) as first, segyio.open(inputs[1]) as second:
            began = time.perf_counter()
            for inline, inline_codes in enumerate(codes, 1):
                x = first.iline[inline].astype(float)
                y = second.iline[inline].astype(float)
                if attributes == IMPEDANCES:
                    x = (x / 1000) ** 2 - 2 * (y / 1000) ** 2
                    y = (y / 1000) ** 2
                for code, shape in last_to_first:
                    inline_codes[shapely.intersects_xy(shape, x, y)] = code
        seconds = time.perf_counter() - began
        return codes, seconds * self.samples / codes.size

    def count_differing(self, codes):
        """How many samples of the output differ from the script's codes."""
        differing = 0
        with self.output.open("rb") as stream:
            stream.seek(cubes.FILE_HEADER)
            for inline in range(self.inlines):
                traces = np.fromfile(stream, np.int8, OUTPUT_INLINE_BYTES)
                found = traces.reshape(cubes.CROSSLINES, -1)[:, cubes.TRACE_HEADER :]
                differing += np.count_nonzero(found != codes[inline % len(codes)])
        return differing

    def cancel_seconds(self, project, moment):
        """From a request made on another thread, as the window makes it, to the return."""
        due = threading.Event()
        cancelled = threading.Event()
        asked_at = []

        def ask():
            due.wait()
            asked_at.append(time.perf_counter())
            cancelled.set()

        def on_progress(done):
            if done >= moment:
                due.set()

        self.clear_output()
        asker = threading.Thread(target=ask)
        asker.start()
        with suppress(lithocube.LithocubeError):
            self.classify(project, progress=on_progress, cancelled=cancelled.is_set)
        ended_at = time.perf_counter()
        due.set()
        asker.join()
        return ended_at - asked_at[0]

    def measure_case(self, project, attributes):
        inputs = [project.with_name(f"{name}.sgy") for name in attributes]
        codes, script_seconds = self.script(inputs, attributes)
        self.clear_output()
        self.classify(project)  # Compiles the kernels, if they are not cached.
        differing = self.count_differing(codes)

        floor = self.best(partial(self.floor, inputs))
        first_run = self.best(partial(self.classify, project), before=forget_indexes)
        cached = self.best(partial(self.classify, project))
        many_polygons = self.best(partial(self.classify, project, "30 polygons"))
        first_command = self.best(partial(self.command, project), before=forget_indexes)
        cached_command = self.best(partial(self.command, project))

        def against_baselines(timing):
            speed_up = script_seconds / timing.wall
            return f"{timing.wall:.2f} s; {speed_up:.0f}×; {timing.wall / floor.wall:.2f}×"

        column = {
            "Script, scaled to the whole cube": f"{script_seconds:.1f} s",
            "Floor: read, write and sync": f"{floor.wall:.2f} s",
            "In process, index cached": against_baselines(cached),
            "In process, first run": against_baselines(first_run),
            "Whole command, index cached": against_baselines(cached_command),
            "Whole command, first run": against_baselines(first_command),
            "Million samples a second": f"{self.samples / cached.wall / 1e6:.0f}",
            "Processor time, index cached": f"{cached.processor:.2f} s",
            "30 polygons against 6": f"{many_polygons.wall / cached.wall:.2f}×",
            "Samples that differ from the script": str(differing),
        }
        return CaseResult(column, differing)

    def memory_and_cancel_rows(self, project):
        tenth = max(self.inlines // 10, 2)
        small_project = cubes.write_project(
            self.folder / "tenth", self.values, IMPEDANCES, tenth, cubes.IEEE
        )
        cancel = max(self.cancel_seconds(project, moment) for moment in CANCEL_MOMENTS)
        return [
            ("Peak memory", self.peak_memory(project)),
            ("The same at a tenth", self.peak_memory(small_project)),
            ("Cancel, worst of four moments", f"{cancel:.3f} s"),
        ]

    def scheme_rows(self, folder):
        attributes = (*IMPEDANCES, "rho", "intercept", "gradient")
        path = cubes.write_project(folder, self.values, attributes, self.inlines, cubes.IEEE)
        project = lithocube.load_project(path)
        rows = []
        first_rate = None
        for scheme in project.schemes:
            timing = self.best(partial(self.classify, path, scheme.name))
            volumes = volumes_needed(project, scheme.attributes())
            input_bytes = sum((folder / f"{name}.sgy").stat().st_size for name in volumes)
            rate = input_bytes / timing.wall
            first_rate = first_rate or rate
            peak = self.peak_memory(path, scheme.name)
            rows.append((scheme.name, f"{rate / 1e9:.2f}", f"{rate / first_rate:.2f}", peak))
        return rows


def forget_indexes():
    shutil.rmtree(user_folder("cache") / "indexes", ignore_errors=True)


def print_table(head, rows):
    """In Markdown."""
    rule = ["---" for _ in head]
    for row in (head, rule, *rows):
        print("| " + " | ".join(row) + " |")
    print(flush=True)


def processor_name():
    with suppress(OSError):
        for line in Path("/proc/cpuinfo").read_text().splitlines():
            if line.startswith("model name"):
                return line.partition(":")[2].strip()
    return platform.processor()


def print_introduction(bench):
    print(
        f"{processor_name()}, {thread_count()} threads, {platform.system()}, Python "
        f"{platform.python_version()}. Cubes of {bench.samples / 1e6:.0f} million samples, in "
        f"the file cache; best of {bench.repeats}. A run reads: its time; how many times "
        "faster than the script; its time over the floor's.\n"
    )


def print_measures(bench):
    """Print the three tables, and return how many samples differed from the script's."""
    folder = bench.folder / "cubes"
    results = []
    for case in CASES:
        shutil.rmtree(folder, ignore_errors=True)
        project = cubes.write_project(
            folder, bench.values, case.attributes, bench.inlines, case.sample_format
        )
        results.append(bench.measure_case(project, case.attributes))

    rows = []
    for measure in results[0].column:
        figures = [result.column[measure] for result in results]
        rows.append([measure, *figures])
    print_table(["Measure", *(case.title for case in CASES)], rows)
    # The last case's cubes are still there.
    print_table([f"Measure ({CASES[-1].title})", "Result"], bench.memory_and_cancel_rows(project))
    head = ["Scheme", "Input GB/s", "Against 6 polygons", "Peak memory"]
    print_table(head, bench.scheme_rows(folder))
    return sum(result.differing_samples for result in results)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scale", type=float, default=1.0, help="1 is 200 million samples")
    parser.add_argument("--repeats", type=int, default=2, help="each time is the best of these")
    parser.add_argument("--folder", help="where the temporary cubes go (5 GB at scale 1)")
    options = parser.parse_args()
    began = time.perf_counter()
    sys.stdout.reconfigure(encoding="utf-8")
    inlines = max(round(cubes.INLINES * options.scale), cubes.DISTINCT_INLINES)
    with tempfile.TemporaryDirectory(prefix="lithocube-bench-", dir=options.folder) as folder:
        os.environ["LITHOCUBE_HOME"] = folder
        bench = Bench(Path(folder), inlines, options.repeats)
        print_introduction(bench)
        differing_samples = print_measures(bench)
    print(f"The run took {time.perf_counter() - began:.0f} s.")
    return 1 if differing_samples else 0


if __name__ == "__main__":
    sys.exit(main())
