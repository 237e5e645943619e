#!/usr/bin/env python3
"""Incrementalized specs beside plain C, and Liu and Stoller's figures 1 and 2.

Arguments, if any, name the programs or figures (`figure1`, `figure2`) to run.
"""
import sys

import harness

# (name, the two numbers for the C program, the term for them)
PROGRAMS = [
    ("fib_modulo", 100_000_000, 0, "fib_modulo({})"),
    ("binomial", 30_000, 15_000, "binomial({}, {})"),
    ("common", 20_000, 20_000, "common(noise({}, 1), noise({}, 2))"),
    ("knapsack", 4_000, 100_000, "knapsack(noise({0}, 1), noise({0}, 2), {1})"),
    ("bricks", 30_000, 0, "bricks({})"),
    ("sort", 15_000, 0, "digest(sort(noise({}, 1)), 0)"),
]
# name -> (the op that repeats it, how many times for a size)
FIGURE_1 = {"sort": ("sorts_of", lambda n: 20_000_000 // n ** 2),
            "least": ("leasts", lambda n: 30_000_000 // n),
            "rest": ("rests", lambda n: 12_000_000 // n ** 2 * n)}
FIBONACCI_TIMES = 200_000


def wanted(name):
    return not sys.argv[1:] or name in sys.argv[1:]


def beside_plain_c(ours):
    loops = harness.build_c(harness.HERE / "incremental_loops.c")
    comparison = harness.Comparison("Incrementalization", "aspik", "plain C")
    for name, first, second, term in PROGRAMS:
        if wanted(name):
            comparison.run(f"{name} {first}" + (f" {second}" if second else ""),
                           [ours, term.format(first, second)], [loops, name, first, second])
    if comparison.rows:
        comparison.show()


def microseconds(run, times):
    return run.seconds / times * 1e6


def figure_1(ours, recursive):
    rows = []
    for name, (op, times_for) in FIGURE_1.items():
        for size in (200, 600, 1000):
            times = times_for(size)
            after, before = harness.Comparison("").run(
                name, [ours, f"{op}({size}, {times})"], [recursive, op, size, times])
            rows.append([f"{name} {size}", f"{microseconds(before, times):.2f}",
                         f"{microseconds(after, times):.2f}",
                         f"{before.seconds / after.seconds:.1f}"])
    harness.print_table("Liu and Stoller's figure 1, in microseconds a call",
                        ["input", "recursion in C", "aspik", "gain"], rows)


def figure_2(ours, recursive):
    """The recursion would take years from 80 on. fib(120) needs more than a word."""
    before = harness.best_of([recursive, "fibs", 40, 1])
    rows = []
    for size in (40, 80, 120):
        after = harness.best_of([ours, f"fibs({size}, {FIBONACCI_TIMES})"])
        rows.append([f"fib {size}", f"{microseconds(before, 1):.0f}" if size == 40 else "-",
                     f"{microseconds(after, FIBONACCI_TIMES):.3f}"])
    harness.print_table("Liu and Stoller's figure 2, in microseconds a call",
                        ["input", "recursion in C", "aspik"], rows)


def main():
    ours = harness.build_spec(harness.HERE / "incremental.aspik")
    recursive = harness.build_c(harness.HERE / "incremental_recursive.c", "-lgc")
    beside_plain_c(ours)
    for name, figure in (("figure1", figure_1), ("figure2", figure_2)):
        if wanted(name):
            figure(ours, recursive)


if __name__ == "__main__":
    main()
