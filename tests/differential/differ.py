#!/usr/bin/env python3
"""Compare `aspik eval` with built programs on random specs, in values and in definedness.

Many specs share one C compile. Batches take turns among the builds. Each difference is traced to
its spec and reduced.
"""
import argparse
import collections
import os
import re
import shlex
import sys
from pathlib import Path

import generator
from comparison import BUILDS, compare, joined_text
from reduction import Reducer

ROOT = Path(__file__).resolve().parent.parent.parent
SLOW_BUILDS = [name for name in BUILDS if not name.startswith("quick")]
TURNS = [name for slow in SLOW_BUILDS for name in (slow, *("quick", "quick-collect") * 3)]


def compare_samples(aspik, samples, build):
    probes = [probe for sample in samples for probe in sample.probes]
    return compare(aspik, joined_text(samples), probes, build)


def culprits(aspik, samples, build, differences):
    """(sample, difference) for the samples that the differences are in; for a batch that cannot be
    built, the first one."""
    if differences[0].probe:
        found = ((sample, next((each for each in differences if each.probe in sample.probes), None))
                 for sample in samples)
        return [pair for pair in found if pair[1]]
    while len(samples) > 1:
        half = samples[:len(samples) // 2]
        found = [each for each in compare_samples(aspik, half, build).differences if not each.probe]
        samples, differences = (half, found) if found else (samples[len(half):], differences)
    return [(samples[0], differences[0])]


def symptom(difference):
    """What a reduction has to keep: a failed build must fail with the same words."""
    words = re.findall(r"(?<!\S)[a-z]+(?!\S)", difference.detail.partition("\n")[0])
    return difference.kind, words if difference.kind == "build" else None


def describe(aspik, sample, difference, build, seconds):
    latest = difference

    def still_differs(text, probe):
        nonlocal latest
        found = compare(aspik, text, [probe] if probe else [], build).differences
        if found and symptom(found[0]) == symptom(difference):
            latest = found[0]
            return True
        return False
    text, probe = sample.text, difference.probe
    if difference.kind != "invalid":
        text, probe = Reducer(text, probe, still_differs, seconds).run()
    return (f"seed {sample.seed}, shape {sample.shape}, {difference.kind}, "
            f"built with {shlex.join(build.arguments())}\n{text}term: {probe}\n{latest.detail}\n")


def run_batch(aspik, samples, build, reduce_seconds=0):
    """(result, a description of each sample that differs)."""
    result = compare_samples(aspik, samples, build)
    found = culprits(aspik, samples, build, result.differences) if result.differences else []
    return result, [describe(aspik, *pair, build, reduce_seconds if index == 0 else 0)
                    for index, pair in enumerate(found)]


def read_options():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--aspik", default=os.environ.get("ASPIK") or ROOT / "aspik")
    parser.add_argument("--seed", type=int, default=1, help="of the first spec")
    parser.add_argument("--count", type=int, default=200, help="how many specs")
    parser.add_argument("--batch", type=int, default=100, help="how many specs share a program")
    parser.add_argument("--shape", action="append", choices=generator.load_shapes())
    parser.add_argument("--build", action="append", choices=BUILDS,
                        help="may be repeated; by default all take turns, the quick ones most")
    parser.add_argument("--reduce", type=int, default=30, metavar="SECONDS")
    parser.add_argument("--show", action="store_true", help="only print the specs and probes")
    return parser.parse_args()


def main():
    options = read_options()
    names, seeds = options.build or TURNS, range(options.seed, options.seed + options.count)
    totals = collections.Counter()
    for turn, start in enumerate(range(0, options.count, options.batch)):
        samples = [generator.generate(seed, options.shape)
                   for seed in seeds[start:start + options.batch]]
        if options.show:
            for sample in samples:
                print(sample.text, *(f"// {probe}" for probe in sample.probes), sep="\n")
            continue
        result, reports = run_batch(options.aspik, samples, BUILDS[names[turn % len(names)]],
                                    options.reduce)
        was_run = all(each.probe for each in result.differences)
        totals.update(specs=len(samples) * was_run, values=result.values,
                      undefined=result.undefined, skipped=result.skipped, differing=len(reports))
        summary = ", ".join(f"{count} {name}" for name, count in totals.items())
        print(*reports, f"up to seed {samples[-1].seed}: {summary}", sep="\n", flush=True)
    return 1 if totals["differing"] else 0


if __name__ == "__main__":
    os.environ.setdefault("ASAN_OPTIONS", "detect_leaks=0")
    sys.exit(main())
