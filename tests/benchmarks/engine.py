"""The volume engine against its baselines: python tests/benchmarks/engine.py [--scale 0.1]"""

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
from pathlib import Path

import engine_cubes as cubes
import numpy as np
import segyio
import shapely

import lithocube
from lithocube.base.bundled import user_folder
from lithocube.engine.runner import thread_count
from lithocube.engine.seismic import volumes_needed

LMR, IMPEDANCES = ("lambda_rho", "mu_rho"), ("ip", "is")
CASES = (
    ("λρ/μρ, IBM", LMR, cubes.IBM),
    ("λρ/μρ, IEEE", LMR, cubes.IEEE),
    ("Ip/Is, IBM", IMPEDANCES, cubes.IBM),
    ("Ip/Is, IEEE", IMPEDANCES, cubes.IEEE),
)
INLINE_SAMPLES = cubes.CROSSLINES * cubes.SAMPLES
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
    def __init__(self, folder, inlines, repeats):
        self.folder, self.inlines, self.repeats = folder, inlines, repeats
        self.output = folder / "out.sgy"
        self.samples = inlines * INLINE_SAMPLES
        self.values = cubes.geology()

    def best(self, action, before=None):
        """The least wall time and the least processor time of this process, in seconds."""
        runs = []
        for _ in range(self.repeats):
            self.clear_output()
            if before:
                before()
            wall, processor = time.perf_counter(), time.process_time()
            action()
            runs.append((time.perf_counter() - wall, time.process_time() - processor))
        return np.min(runs, axis=0)

    def clear_output(self):
        for path in self.folder.glob("out.*"):
            path.unlink()
        if hasattr(os, "sync"):  # Freeing the old file's blocks must not count against a run.
            os.sync()

    def classify(self, project, scheme=None, **options):
        return lithocube.classify_volume(project, self.output, scheme=scheme, **options)

    def command(self, project, *more, start=("-m", "lithocube")):
        words = [sys.executable, *start, "classify", str(project), "-o", str(self.output), *more]
        return subprocess.run(words, check=True, capture_output=True, text=True).stdout

    def peak_megabytes(self, project, scheme="6 polygons"):
        self.clear_output()
        printed = self.command(project, "--scheme", scheme, start=("-c", REPORT_PEAK))
        return int(printed.split()[-1]) / 1e6

    def floor(self, inputs):
        """Only read both inputs, and write and sync a file of the output's size."""
        buffer = memoryview(bytearray(1 << 20))
        for path in inputs:
            with path.open("rb", buffering=0) as stream:
                while stream.readinto(buffer):
                    pass
        left = 3600 + self.inlines * cubes.CROSSLINES * (240 + cubes.SAMPLES)
        with self.output.open("wb", buffering=0) as stream:
            while left:
                left -= stream.write(buffer[:left])
            os.fsync(stream.fileno())

    def script(self, inputs, names, count):
        """The usual script, on the distinct inlines: its codes, and seconds for the whole cube."""
        shapes = [shapely.Polygon(vertices) for vertices in cubes.polygons(count)]
        shapely.prepare(shapes)
        codes = np.zeros((cubes.DISTINCT_INLINES, cubes.CROSSLINES, cubes.SAMPLES), np.int8)
        with segyio.open(inputs[0]) as first, segyio.open(inputs[1]) as second:
            began = time.perf_counter()
            for line, out in enumerate(codes, 1):
                x, y = first.iline[line].astype(float), second.iline[line].astype(float)
                if names == IMPEDANCES:
                    x, y = (x / 1000) ** 2 - 2 * (y / 1000) ** 2, (y / 1000) ** 2
                for code, shape in reversed(list(enumerate(shapes, 1))):
                    out[shapely.intersects_xy(shape, x, y)] = code
        return codes, (time.perf_counter() - began) * self.samples / codes.size

    def differing(self, codes):
        with self.output.open("rb") as stream:
            stream.seek(3600)
            size, wrong = cubes.CROSSLINES * (240 + cubes.SAMPLES), 0
            for inline in range(self.inlines):
                found = np.fromfile(stream, np.int8, size).reshape(cubes.CROSSLINES, -1)[:, 240:]
                wrong += np.count_nonzero(found != codes[inline % len(codes)])
        return wrong

    def cancel_seconds(self, project, when):
        """From a request made on another thread, as the window makes it, to the return."""
        asked, stop, due = [], threading.Event(), threading.Event()

        def request():
            due.wait()
            asked.append(time.perf_counter())
            stop.set()

        self.clear_output()
        asker = threading.Thread(target=request)
        asker.start()
        with suppress(lithocube.LithocubeError):
            self.classify(
                project, progress=lambda done: done >= when and due.set(), cancelled=stop.is_set
            )
        ended = time.perf_counter()
        due.set()
        asker.join()
        return ended - asked[0]

    def case(self, project, names):
        """One column of the first table, and the number of samples that differ."""
        inputs = [project.with_name(f"{name}.sgy") for name in names]
        codes, script = self.script(inputs, names, 6)
        self.clear_output()
        self.classify(project)  # Compiles the kernels, if they are not cached.
        wrong = self.differing(codes)
        floor = self.best(lambda: self.floor(inputs))[0]
        first = self.best(lambda: self.classify(project), forget_indexes)[0]
        cached, processor = self.best(lambda: self.classify(project))
        many = self.best(lambda: self.classify(project, "30 polygons"))[0]
        first_command = self.best(lambda: self.command(project), forget_indexes)[0]
        command = self.best(lambda: self.command(project))[0]

        def against(seconds):
            return f"{seconds:.2f} s; {script / seconds:.0f}×; {seconds / floor:.2f}×"

        return wrong, {
            "Script, scaled to the whole cube": f"{script:.1f} s",
            "Floor: read, write and sync": f"{floor:.2f} s",
            "In process, index cached": against(cached),
            "In process, first run": against(first),
            "Whole command, index cached": against(command),
            "Whole command, first run": against(first_command),
            "Million samples a second": f"{self.samples / cached / 1e6:.0f}",
            "Processor time, index cached": f"{processor:.2f} s",
            "30 polygons against 6 (at most 1.5×)": f"{many / cached:.2f}×",
            "Samples that differ from the script": str(wrong),
        }

    def limits(self, project):
        small = cubes.write_project(
            self.folder / "tenth", self.values, IMPEDANCES, max(self.inlines // 10, 2), cubes.IEEE
        )
        cancel = max(self.cancel_seconds(project, when) for when in (0.05, 0.3, 0.6, 0.9))
        return [
            ("Peak memory", f"{self.peak_megabytes(project):.0f} MB", "under 500 MB"),
            ("The same at a tenth", f"{self.peak_megabytes(small):.0f} MB", "within 100 MB"),
            ("Cancel, worst of four moments", f"{cancel:.3f} s", "0.5 s"),
        ]

    def schemes(self, folder):
        names = (*IMPEDANCES, "rho", "intercept", "gradient")
        path = cubes.write_project(folder, self.values, names, self.inlines, cubes.IEEE)
        project, rows, rates = lithocube.load_project(path), [], []
        for scheme in project.schemes:
            seconds = self.best(lambda name=scheme.name: self.classify(path, name))[0]
            used = volumes_needed(project, scheme.attributes())
            rates.append(sum((folder / f"{name}.sgy").stat().st_size for name in used) / seconds)
            peak = self.peak_megabytes(path, scheme.name)
            share = rates[-1] / rates[0]
            rows.append((scheme.name, f"{rates[-1] / 1e9:.2f}", f"{share:.2f}", f"{peak:.0f} MB"))
        return rows


def forget_indexes():
    shutil.rmtree(user_folder("cache") / "indexes", ignore_errors=True)


def print_table(head, rows):
    for row in (head, ["---"] * len(head), *rows):
        print("| " + " | ".join(row) + " |")
    print(flush=True)


def processor_name():
    with suppress(OSError, IndexError):
        return (
            Path("/proc/cpuinfo").read_text().split("model name")[1].splitlines()[0].strip("\t: ")
        )
    return platform.processor()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scale", type=float, default=1.0, help="1 is 200 million samples")
    parser.add_argument("--repeats", type=int, default=2, help="each time is the best of these")
    parser.add_argument("--folder", help="where the temporary cubes go (5 GB at scale 1)")
    options, began = parser.parse_args(), time.perf_counter()
    sys.stdout.reconfigure(encoding="utf-8")
    inlines = max(round(cubes.INLINES * options.scale), cubes.DISTINCT_INLINES)
    with tempfile.TemporaryDirectory(prefix="lithocube-bench-", dir=options.folder) as name:
        os.environ["LITHOCUBE_HOME"] = name
        bench, folder = Bench(Path(name), inlines, options.repeats), Path(name, "cubes")
        print(
            f"{processor_name()}, {thread_count()} threads, {platform.system()}, Python "
            f"{platform.python_version()}. Cubes of {bench.samples / 1e6:.0f} million samples, in "
            f"the file cache; best of {options.repeats}. A run reads: its time; how many times "
            "faster than the script (at least 60×); its time over the floor's (at most 2×).\n"
        )
        columns, wrong = [], 0
        for _, names, sample_format in CASES:
            shutil.rmtree(folder, ignore_errors=True)
            project = cubes.write_project(folder, bench.values, names, inlines, sample_format)
            differing, column = bench.case(project, names)
            columns.append(column)
            wrong += differing
        rows = [(measure, *(column[measure] for column in columns)) for measure in columns[0]]
        print_table(("Measure", *(case[0] for case in CASES)), rows)
        print_table(("Measure (Ip/Is, IEEE)", "Result", "Limit"), bench.limits(project))
        head = ("Scheme", "Input GB/s", "Against 6 polygons (at least 0.33)", "Peak memory")
        print_table(head, bench.schemes(folder))
    print(f"The run took {time.perf_counter() - began:.0f} s.")
    return 1 if wrong else 0


if __name__ == "__main__":
    sys.exit(main())
