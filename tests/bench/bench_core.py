#!/usr/bin/env python3
"""Times basic list and number loops beside the same in plain C. Arguments pick benchmarks."""
import sys

import harness

BENCHMARKS = [
    ("selection sort", "sorting", 2000, 50),
    ("append", "appending", 10000, 5000),
    ("map in place", "mapping", 10000, 20000),
    ("counting loop", "counting", 300000000),
    ("Collatz steps", "collatz", 1000000),
]


def main():
    ours = harness.build_spec(harness.HERE / "core.aspik")
    plain = harness.build_c(harness.HERE / "core.c")
    comparison = harness.Comparison("Lists and loops", "aspik", "plain C")
    for title, op, *numbers in BENCHMARKS:
        if op in sys.argv[1:] or not sys.argv[1:]:
            term = f"{op}({', '.join(map(str, numbers))})"
            comparison.run(title, [ours, term], [plain, op, *numbers])
    comparison.show()


if __name__ == "__main__":
    main()
