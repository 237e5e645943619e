"""What the benchmarks share: building, measuring CPU time and peak memory, and tables of ratios.

    ours = harness.build_spec(harness.HERE / "sum.aspik")
    plain = harness.build_c(harness.HERE / "sum.c")
    comparison = harness.Comparison("Sums", "aspik", "plain C")
    comparison.run("sum", [ours, "sum(1000000)"], [plain, "1000000"])
    comparison.show()

The environment gives ASPIK (the binary), CORPUS (the corpus folder), CC, and REPEATS.
"""
import atexit
import functools
import math
import os
import shlex
import shutil
import signal
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
ASPIK = Path(os.environ.get("ASPIK") or ROOT / "aspik").resolve()
CORPUS = Path(os.environ["CORPUS"]).resolve() if os.environ.get("CORPUS") else None
CC = shlex.split(os.environ.get("CC") or "cc")
REPEATS = int(os.environ.get("REPEATS") or 3)
UNLIMITED_STACK = -1
SHORTEST_SECONDS = 0.001  # times are rounded up to this, so that every ratio exists


@dataclass
class Measurement:
    """One run. Time is CPU time, user and system, with that of children."""
    status: int  # negative for a signal
    seconds: float
    megabytes: float  # peak resident memory
    timed_out: bool
    output: str
    errors: str

    @property
    def ok(self):
        return self.status == 0

    def failure(self):
        return "timed out" if self.timed_out else f"exit {self.status}"


@functools.cache
def scratch():
    """A private folder that is removed at exit."""
    folder = Path(tempfile.mkdtemp(prefix="aspik-bench-"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder


def fresh_path(name):
    """A path in a new folder under `scratch()`."""
    return Path(tempfile.mkdtemp(dir=scratch())) / name


def call(*command):
    """Runs a step that has to succeed, and returns its output."""
    done = subprocess.run([str(word) for word in command], stdin=subprocess.DEVNULL,
                          capture_output=True, text=True, errors="replace")
    if done.returncode:
        sys.exit(f"{shlex.join(done.args)}: exit {done.returncode}\n{done.stderr}")
    return done.stdout


def build_spec(path, *options):
    """The program that `aspik build` makes of the file."""
    program = fresh_path(Path(path).stem)
    call(ASPIK, "build", path, "-o", program, *options)
    return program


def build_c(path, *options):
    """The program that the C compiler makes of the file at -O2; options may name libraries."""
    program = fresh_path(Path(path).stem)
    call(*CC, "-std=c11", "-D_GNU_SOURCE", "-O2", path, "-o", program, *options)
    return program


@functools.cache
def launcher():
    return build_c(HERE / "measure.c")


def measure(command, seconds=60, stack_kib=0, stdin=None, cwd=None):
    """Runs the command once, for at most `seconds` of CPU time. `stdin` is the path of a file."""
    report = fresh_path("report")
    words = [launcher(), report, math.ceil(seconds), stack_kib, *command]
    with open(stdin or os.devnull, "rb") as source, tempfile.TemporaryFile() as output, \
            tempfile.TemporaryFile() as errors:
        child = subprocess.Popen([str(word) for word in words], stdin=source, stdout=output,
                                 stderr=errors, cwd=cwd, start_new_session=True)
        try:
            child.wait(10 * seconds + 10)  # only a command that sleeps gets this far
        except subprocess.TimeoutExpired:
            return Measurement(-signal.SIGKILL, seconds, 0, True, "", "")
        finally:
            if child.poll() is None:
                os.killpg(child.pid, signal.SIGKILL)
                child.wait()
        texts = [read_back(output), read_back(errors)]
    status, used, kibibytes = report.read_text().split()
    timed_out = int(status) != 0 and (int(status) == -signal.SIGXCPU or float(used) >= seconds)
    return Measurement(int(status), max(float(used), SHORTEST_SECONDS), int(kibibytes) / 1024,
                       timed_out, *texts)


def read_back(file):
    file.seek(0)
    return file.read().decode(errors="replace")


def best_of(command, repeats=REPEATS, enough_seconds=3, **options):
    """The fastest of several runs. It stops at a failure, or once `enough_seconds` are spent."""
    runs = []
    while len(runs) < repeats and sum(run.seconds for run in runs) < enough_seconds:
        runs.append(measure(command, **options))
        if not runs[-1].ok:
            return runs[-1]
    return min(runs, key=lambda run: run.seconds)


def geometric_mean(numbers):
    logarithms = [math.log(number) for number in numbers]
    return math.exp(sum(logarithms) / len(logarithms))


def print_table(title, headings, rows):
    """Prints Markdown that also reads well in a terminal; the first column is the row's name."""
    lines = [[str(cell) for cell in row] for row in (headings, *rows)]
    widths = [max(3, *map(len, column)) for column in zip(*lines)]
    lines.insert(1, ["-" * widths[0]] + ["-" * (width - 1) + ":" for width in widths[1:]])
    print(f"\n## {title}\n")
    for name, *cells in lines:
        padded = [name.ljust(widths[0]), *map(str.rjust, cells, widths[1:])]
        print("| " + " | ".join(padded) + " |", flush=True)


class Comparison:
    """Benchmarks in rows and contenders in columns. A ratio is the first contender's time over
    another's, so below 1 the first is faster."""

    def __init__(self, title, *contenders):
        self.title, self.contenders, self.rows = title, contenders, []

    def run(self, name, *commands, same_output=True, **options):
        """Measures a command for each contender (None for none) with `best_of`. The first has to
        succeed, and all that succeed have to print the same."""
        runs = [command and best_of(command, **options) for command in commands]
        if not runs[0].ok:
            sys.exit(f"{name}: {self.contenders[0]}: {runs[0].failure()}\n{runs[0].errors}")
        outputs = {run.output for run in runs if run and run.ok}
        if same_output and len(outputs) > 1:
            sys.exit(f"{name}: the results differ: {sorted(text[:80] for text in outputs)}")
        self.add(name, *runs)
        return runs

    def add(self, name, *runs):
        """Adds a row that was measured elsewhere."""
        self.rows.append((name, runs))

    def ratios(self, column):
        """{benchmark: ratio} for the rows where both contenders succeeded."""
        return {name: runs[0].seconds / runs[column].seconds for name, runs in self.rows
                if all(run and run.ok for run in (runs[0], runs[column]))}

    def show(self):
        others = self.contenders[1:]
        ratios = [self.ratios(column + 1) for column in range(len(others))]
        rows = [[name, *map(describe, runs), *(ratio_text(each.get(name)) for each in ratios)]
                for name, runs in self.rows]
        if len(rows) > 1 and others:
            means = [geometric_mean(each.values()) if each else None for each in ratios]
            rows.append(["geometric mean", *[""] * len(self.contenders), *map(ratio_text, means)])
        headings = ["benchmark", *self.contenders, *(f"time / {other}" for other in others)]
        print_table(self.title, headings, rows)


def describe(run):
    if run is None:
        return "-"
    return f"{run.seconds:.3f} s {run.megabytes:5.0f} MB" if run.ok else run.failure()


def ratio_text(ratio):
    return "-" if ratio is None else f"{ratio:.2f}" if ratio >= 0.1 else f"{ratio:.2g}"
