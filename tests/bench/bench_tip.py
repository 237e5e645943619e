#!/usr/bin/env python3
"""Verdicts, times and memory of `aspik prove` on each folder of CORPUS/tip.

usage: bench_tip.py [FOLDER...]

TIP_SECONDS is the limit for a problem (default 1; published counts use 10), TIP_JOBS the number of
problems run at once, and TIP_LIST=1 prints a line for each problem.
"""
import collections
import concurrent.futures
import os
import re
import statistics
import sys

import harness

SECONDS = float(os.environ.get("TIP_SECONDS") or 1)
JOBS = int(os.environ.get("TIP_JOBS") or len(os.sched_getaffinity(0)))
VERDICTS = ("proved", "disproved", "unknown", "broken")


def settle(path):
    run = harness.measure([harness.ASPIK, "prove", path, "--timeout", SECONDS],
                          seconds=3 * SECONDS + 5)
    found = re.findall(r"^(proved|disproved|unknown) ", run.output, re.M)
    verdict = found[-1] if found and run.status in (0, 1) else "broken"
    if os.environ.get("TIP_LIST"):
        print(f"{verdict} {path.parent.name}/{path.stem} {run.seconds:.2f} s "
              f"{run.megabytes:.0f} MB", flush=True)
    return verdict, run


def measure_folder(folder):
    """The folder's row of the table, and the problems that went wrong."""
    paths = sorted(folder.glob("*.smt2"))
    with concurrent.futures.ThreadPoolExecutor(JOBS) as pool:
        results = list(pool.map(settle, paths))
    counts = collections.Counter(verdict for verdict, _ in results)
    times = [run.seconds for verdict, run in results if verdict in ("proved", "disproved")]
    wrong = ("broken", "proved") if folder.name == "false" else ("broken",)
    faults = [f"{verdict}: {path}" for path, (verdict, _) in zip(paths, results)
              if verdict in wrong]
    return [folder.name, len(paths), *(counts[verdict] for verdict in VERDICTS),
            f"{statistics.median(times):.3f} s" if times else "-",
            f"{max((run.megabytes for _, run in results), default=0):.0f} MB"], faults


def main():
    if not harness.CORPUS or not (harness.CORPUS / "tip").is_dir():
        print("bench_tip: skipped; set CORPUS to a folder that holds tip/")
        return 0
    root = harness.CORPUS / "tip"
    folders = [root / name for name in sys.argv[1:]] or sorted(root.iterdir())
    harness.launcher()
    measured = [measure_folder(folder) for folder in folders if folder.is_dir()]
    harness.print_table(f"TIP, {SECONDS:g} s a problem",
                        ["set", "problems", *VERDICTS, "median when settled", "peak memory"],
                        [row for row, _ in measured])
    return "\n".join(fault for _, faults in measured for fault in faults) or 0


if __name__ == "__main__":
    sys.exit(main())
