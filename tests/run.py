#!/usr/bin/env python3
"""Runs every test_*.py below this folder, on all cores.

usage: run.py [-v] [WORD...]     only tests whose names hold a WORD, and none that hold a ^WORD
"""
import concurrent.futures
import importlib.util
import multiprocessing
import os
import sys
import time
import unittest
from pathlib import Path

FOLDER = Path(__file__).resolve().parent
batches = []


def tests_in(suite):
    for member in suite:
        yield from tests_in(member) if isinstance(member, unittest.TestSuite) else [member]


def load(path):
    """A test file can import support.py and its own neighbours."""
    name = ".".join(path.relative_to(FOLDER).with_suffix("").parts)
    if str(path.parent) not in sys.path:
        sys.path.append(str(path.parent))
    spec = importlib.util.spec_from_file_location(name, path)
    sys.modules[name] = module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return tests_in(unittest.defaultTestLoader.loadTestsFromModule(module))


def is_chosen(name, words):
    wanted = [word for word in words if not word.startswith("^")]
    return ((not wanted or any(word in name for word in wanted))
            and not any(word[1:] in name for word in words if word.startswith("^")))


def batch_key(test):
    """Tests that share a fixture of their class run together."""
    shares = type(test).setUpClass.__func__ is not unittest.TestCase.setUpClass.__func__
    return test.id().rpartition(".")[0] if shares else test.id()


def run_batch(index):
    name, tests = batches[index]
    result, start = unittest.TestResult(), time.monotonic()
    unittest.TestSuite(tests).run(result)
    faults = result.errors + result.failures
    failed = len({getattr(test, "test_case", test).id() for test, _ in faults})
    lines = [f"FAIL {test.id()}\n{trace}" for test, trace in faults]
    lines += [f"skipped {test.id()}: {why}" for test, why in result.skipped]
    if "-v" in sys.argv:
        lines.append(f"{time.monotonic() - start:6.2f} s {name}")
    return lines, max(0, result.testsRun - failed - len(result.skipped)), failed


def main():
    words = [word for word in sys.argv[1:] if word != "-v"]
    grouped = {}
    for path in sorted(FOLDER.rglob("test_*.py")):
        for test in load(path):
            if is_chosen(test.id(), words):
                grouped.setdefault(batch_key(test), []).append(test)
    batches.extend(grouped.items())
    passed = failed = 0
    with concurrent.futures.ProcessPoolExecutor(len(os.sched_getaffinity(0)),
                                                multiprocessing.get_context("fork")) as pool:
        for lines, passes, failures in pool.map(run_batch, range(len(batches))):
            print("".join(line + "\n" for line in lines), end="", flush=True)
            passed, failed = passed + passes, failed + failures
    print(f"{passed} passed, {failed} failed")
    return 1 if failed or not passed else 0


if __name__ == "__main__":
    sys.exit(main())
