#!/usr/bin/env python3
"""Compare random specs with what `aspik elim` makes of them, under each rule that agrees to apply.

The interpreter runs both. Values must stay, an undefined term must get no value, and an error that
came at once must not turn into an endless loop.
"""
import argparse
import collections
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import generator

ROOT = Path(__file__).resolve().parent.parent.parent
LINEAR = ["commute-constant", "commute-endpoint", "commute", "associate-unit", "associate",
          "invert-endpoint", "invert", "stack"]
RULES = {"linear_on_numbers": LINEAR, "linear_on_lists": LINEAR[:5] + ["stack"],
         "nested_calls": ["nested-counter", "stack"],
         "cascaded_on_trees": ["tree-accumulate", "distribute-counter", "stack"]}
STEPS = 1500  # for the source; a result gets many times as many
LIMIT = "<limit>"


def evaluate(aspik, path, probes, steps):
    done = subprocess.run([aspik, "eval", path, "--keep-going", "--max-steps", str(steps)],
                          input="".join(probe + "\n" for probe in probes), capture_output=True,
                          text=True)
    return done.stdout.splitlines()


def check_result(aspik, source, result, probes):
    """What is wrong with the result, or None."""
    before = evaluate(aspik, source, probes, STEPS)
    after = evaluate(aspik, result, probes, 20 * STEPS)
    if len(before) != len(probes) or len(after) != len(probes):
        return "a probe gave no answer"
    for probe, old, new in zip(probes, before, after):
        if old == LIMIT and not new.startswith("<"):
            old, = evaluate(aspik, source, [probe], 2000 * STEPS)
        if old != new and (old, new) != (LIMIT, "<undefined>"):
            return f"{probe}: {old} became {new}"
    return None


def check_sample(aspik, sample, applied):
    """Descriptions of what differs. `applied` counts the rules."""
    faults = []
    with tempfile.TemporaryDirectory(prefix="aspik-eliminate-") as folder:
        source, result = Path(folder, "source.aspik"), Path(folder, "result.aspik")
        source.write_text(sample.text, encoding="utf-8")
        for op in re.findall(r"^ +(f\d+_\d+):", sample.text, re.M)[-1:]:
            for rule in [None, *RULES.get(sample.shape, ["stack"])]:
                done = subprocess.run([aspik, "elim", source, op, *(["--rule", rule] * bool(rule))],
                                      capture_output=True, text=True)
                if done.returncode == 1 and rule and op in done.stderr:
                    continue
                applied[rule or "best"] += 1
                result.write_text(done.stdout, encoding="utf-8")
                fault = f"exit {done.returncode}: {done.stderr}" if done.returncode \
                    else check_result(aspik, source, result, sample.probes)
                if fault:
                    faults.append(f"seed {sample.seed}, {op}, rule {rule}: {fault}\n"
                                  f"{sample.text}\n{done.stdout}")
    return faults


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--aspik", default=os.environ.get("ASPIK") or ROOT / "aspik")
    parser.add_argument("--seed", type=int, default=1, help="of the first spec")
    parser.add_argument("--count", type=int, default=100, help="how many specs")
    parser.add_argument("--shape", action="append", choices=generator.load_shapes())
    options = parser.parse_args()
    applied, fault_count = collections.Counter(), 0
    for seed in range(options.seed, options.seed + options.count):
        sample = generator.generate(seed, options.shape or RULES)
        for fault in check_sample(options.aspik, sample, applied):
            print(fault, flush=True)
            fault_count += 1
    print(f"{fault_count} differences;", ", ".join(f"{n} {rule}" for rule, n in applied.items()))
    return 1 if fault_count else 0


if __name__ == "__main__":
    sys.exit(main())
