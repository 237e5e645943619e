"""Compares the interpreter with a built program on the probes of some samples."""
import itertools
import resource
import subprocess
import tempfile
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

STEPS_MOST = 20000
SECONDS_MOST = 2  # of CPU time, for one process
OUTPUT_BYTES_MOST = 8 << 20
STACK_BYTES = 256 << 10
UNDEFINED, LIMIT, ERROR, ENDLESS = "<undefined>", "<limit>", "<error>", "<endless>"
WARNINGS = "-Wall -Wextra -Werror"
ENDLESS_SIGNALS = (-9, -24, -25)  # from the limits on time and output


@dataclass(frozen=True)
class Build:
    """One way to make the program."""
    compiler: str
    flags: str
    options: tuple = ()

    def arguments(self):
        return ["--cc", self.compiler, "--cflags", f"{WARNINGS} {self.flags}", *self.options]


SANITIZERS = "-fsanitize=address,undefined -fno-sanitize-recover=all -DASPIK_PLAIN_MALLOC"
QUICK = "-O0 -Dalways_inline=unused"  # inlining would double the C compiler's time
ALWAYS_SWEEP = "-DASPIK_DEMAND_ALLOWANCE=0"  # else inputs this small never fill a table from below
BUILDS = {
    "gcc": Build("gcc", "-O2"),
    "clang": Build("clang", "-O2"),
    "gcc-collect": Build("gcc", f"-O1 {ALWAYS_SWEEP} -DASPIK_COLLECT_OFTEN"),
    "clang-collect": Build("clang", "-O1 -DASPIK_COLLECT_OFTEN"),
    "quick": Build("clang", f"{QUICK} {ALWAYS_SWEEP}"),
    "quick-collect": Build("clang", f"{QUICK} -DASPIK_COLLECT_OFTEN"),
    "plain": Build("clang", QUICK, ("--no-transform",)),
    "sanitize": Build("gcc", f"{QUICK} {ALWAYS_SWEEP} {SANITIZERS}"),
}


@dataclass
class Difference:
    kind: str  # "value"; "build" if there is no program; "invalid" if the interpreter objects
    probe: str
    detail: str


@dataclass
class Result:
    values: int = 0
    undefined: int = 0
    skipped: int = 0  # probes that the interpreter did not finish
    differences: list = field(default_factory=list)


def run_limited(command, lines, stack_bytes):
    """(status, complete lines of output, errors)."""
    def set_limits():
        resource.setrlimit(resource.RLIMIT_CPU, (SECONDS_MOST, SECONDS_MOST + 1))
        resource.setrlimit(resource.RLIMIT_FSIZE, (OUTPUT_BYTES_MOST, OUTPUT_BYTES_MOST))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        if stack_bytes:
            resource.setrlimit(resource.RLIMIT_STACK, (stack_bytes, stack_bytes))
    with tempfile.TemporaryFile() as output:
        done = subprocess.run(command, input="".join(lines), stdout=output,
                              stderr=subprocess.PIPE, preexec_fn=set_limits, text=True)
        output.seek(0)
        text = output.read().decode()
    is_endless = done.returncode in ENDLESS_SIGNALS or len(text) >= OUTPUT_BYTES_MOST
    return ENDLESS if is_endless else done.returncode, text.split("\n")[:-1], done.stderr


def interpret(aspik, source, probes):
    command = [aspik, "eval", source, "--max-steps", str(STEPS_MOST), "--keep-going",
               "--max-memory", "40"]
    return run_limited(command, (probe + "\n" for probe in probes), None)


def run_program(program, probes):
    """Terms are arguments, so that each value is flushed at once."""
    return run_limited([program, "--max-memory", "300", "--keep-going", *probes], [], STACK_BYTES)


def first_few(probes):
    """As many as fit on a small stack as arguments."""
    lengths = itertools.accumulate(len(probe) + 9 for probe in probes)
    return probes[:max(1, sum(length < STACK_BYTES // 4 for length in lengths))]


def answers(evaluate, probes):
    """A line for each probe. After a probe that ends the process, a new one takes the rest."""
    lines = []
    while len(lines) < len(probes):
        rest = first_few(probes[len(lines):])
        status, printed, errors = evaluate(rest)
        complaints = iter(line for line in errors.splitlines() if line.startswith("<"))
        lines += [f"{line} {next(complaints, '')}" if line == ERROR else line for line in printed]
        if len(printed) < len(rest):
            lines.append(ENDLESS if status == ENDLESS else f"{ERROR} exit {status} {errors[-600:]}")
    return lines


def agree(expected, got):
    """Not ending is one more way to be undefined."""
    return got == expected or (expected == UNDEFINED and got in (LIMIT, ENDLESS))


def joined_text(samples):
    uses = ", ".join(sample.spec for sample in samples)
    return "\n".join([*(sample.text for sample in samples), f"spec ALL use {uses} endspec\n"])


def compare(aspik, text, probes, build):
    result = Result()
    with tempfile.TemporaryDirectory(prefix="aspik-differential-") as folder:
        source, program = Path(folder, "random.aspik"), Path(folder, "program")
        source.write_text(text, encoding="utf-8")
        for kind, command in (("invalid", ["check", source]),
                              ("build", ["build", source, "-o", program, *build.arguments()])):
            done = subprocess.run([aspik, *command], capture_output=True, text=True)
            if done.returncode:
                detail = done.stderr[max(0, done.stderr.find("error:")):][:1500]
                return Result(differences=[Difference(kind, "", f"{done.returncode}: {detail}")])
        expected = answers(partial(interpret, aspik, source), probes)
        known = [pair for pair in zip(probes, expected) if pair[1] not in (LIMIT, ENDLESS)]
        got = answers(partial(run_program, program), [probe for probe, _ in known])
    result.skipped = len(probes) - len(known)
    for (probe, wanted), line in zip(known, got):
        if wanted.startswith(ERROR):
            result.differences.append(Difference("invalid", probe, wanted))
        elif not agree(wanted, line):
            detail = f"eval: {wanted[:300]}\nprogram: {line[:900]}"
            result.differences.append(Difference("value", probe, detail))
        elif wanted == UNDEFINED:
            result.undefined += 1
        else:
            result.values += 1
    return result
