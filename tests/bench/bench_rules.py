#!/usr/bin/env python3
"""The examples of recursion removal beside a loop in C, the recursion in C, and --no-transform.

Arguments, if any, name the examples to run.
"""
import sys

import harness

# (example, size, the term for that size). The recursions in C need up to a gigabyte of stack.
EXAMPLES = [
    ("times", 30_000_000, lambda n: f"times({n % 7}, {n})"),
    ("square", 30_000_000, "square({})".format),
    ("sum_to", 30_000_000, "sum_to({})".format),
    ("foo", 30_000, "foo_total({})".format),
    ("checksum", 20_000_000, "checksum({})".format),
    ("stride", 60_000_001, "stride({})".format),
    ("collatz", 400_000, "collatz_total({})".format),
    ("factorial", 30_000, "factorial_digest({})".format),
    ("reverse", 8_000, "digest(reverse(noise({}, 1)), 0)".format),
    ("countdown", 4_000_000, "digest(countdown({}), 0)".format),
    ("squares", 4_000_000, "digest(squares(noise({}, 1)), 0)".format),
    ("horner", 4_000_000, "horner(noise({}, 1))".format),
    ("least", 4_000_000, "least(noise({}, 1))".format),
    ("selection_sort", 6_000, "digest(selection_sort(noise({}, 1)), 0)".format),
    ("sort", 6_000, "digest(sort(noise({}, 1)), 0)".format),
    ("mccarthy", 1_000_000, "mccarthy_total({})".format),
    ("knuth", 150_000_000, lambda n: f"knuth({n}, {n % 3 + 10}, {2 * (n % 3) + 21}, 0)"),
    ("tips", 8_000, "digest(tips(comb({})), 0)".format),
    ("weight", 25, "weight(bush({}))".format),
    ("value", 24, "value(balanced({}))".format),
]
# These are quadratic as written, so only the linear versions meet the larger size.
LARGER = {"reverse": 4_000_000, "tips": 2_000_000}


def main():
    spec = harness.HERE / "rules.aspik"
    ours, plain = harness.build_spec(spec), harness.build_spec(spec, "--no-transform")
    loops = harness.build_c(harness.HERE / "rules_loops.c", "-lgmp")
    recursive = harness.build_c(harness.HERE / "rules_recursive.c", "-lgmp")
    comparison = harness.Comparison("Recursion removal", "aspik", "loop in C", "recursion in C",
                                    "--no-transform")
    for name, size, term in EXAMPLES:
        if sys.argv[1:] and name not in sys.argv[1:]:
            continue
        comparison.run(f"{name} {size}", [ours, term(size)], [loops, name, size],
                       [recursive, name, size], [plain, term(size)],
                       stack_kib=harness.UNLIMITED_STACK)
        if name in LARGER:
            size = LARGER[name]
            comparison.run(f"{name} {size}", [ours, term(size)], [loops, name, size], None, None)
    comparison.show()


if __name__ == "__main__":
    main()
