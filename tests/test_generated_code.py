"""What generated C promises besides values: no recursion, no warnings, and its use of memory."""
import graphlib
import re
import shutil
import tempfile
import unittest
from pathlib import Path

from support import ASPIK, CASES, Test, run

CELLS = CASES / "lowering-cells.aspik"
NUMBERS = CASES / "lowering-numbers.aspik"
STRICT = ("-std=c11", "-Wall", "-Wextra", "-Werror")
LIBRARIES = ("-lgc", "-lgmp")


def cycle_in(call_graph):
    """A cycle in what `gcc -fcallgraph-info` wrote, or None."""
    callees = {}
    for caller, callee in re.findall(r'sourcename: "(.*?)" targetname: "(.*?)"', call_graph):
        callees.setdefault(caller, set()).add(callee)
    try:
        graphlib.TopologicalSorter(callees).prepare()
    except graphlib.CycleError as error:
        return error.args[1]
    return None


def expected_values(path):
    pairs = re.findall(r"^//> value (.*) == (.*)$", path.read_text(encoding="utf-8"), re.M)
    return "".join(term + "\n" for term, _ in pairs), "".join(value + "\n" for _, value in pairs)


class CallGraphs(Test):
    def call_graph(self, source):
        # Without optimization, so that the compiler removes no recursion itself.
        self.call("gcc", *STRICT, "-O0", "-fcallgraph-info", "-c", source, "-o", "graph.o")
        return (self.folder / "graph.ci").read_text()

    def test_no_program_has_a_cycle(self):
        for name in ("core-deep", "core-values", "lowering-cells", "lowering-numbers"):
            with self.subTest(name):
                self.aspik("compile", CASES / f"{name}.aspik", "-o", "program.c", "--main")
                graph = self.call_graph("program.c")
                for function in ("rt_equal", "rt_print", "rt_stack_grow", "op_"):
                    self.assertRegex(graph, f'sourcename: "[^"]*{function}')
                self.assertIsNone(cycle_in(graph))

    def test_a_cycle_would_be_seen(self):
        source = self.write("cycle.c", "int odd(int n);\n"
                                       "int even(int n) { return n == 0 || odd(n - 1); }\n"
                                       "int odd(int n) { return n != 0 && even(n - 1); }\n")
        self.assertEqual(set(cycle_in(self.call_graph(source))), {"even", "odd"})


class Sources(Test):
    def compile(self, path, *options):
        self.aspik("compile", path, "-o", "out.c", *options)
        return (self.folder / "out.c").read_text(encoding="utf-8")

    def test_same_input_same_text(self):
        self.assertEqual(self.compile(CELLS, "--main"), self.compile(CELLS, "--main"))

    def test_methods(self):
        source = self.compile(CELLS, "--main", "--no-transform")
        methods = {}
        for op, method in re.findall(r"// (\S+): .*\n *// Method: (.*)\.", source):
            methods.setdefault(op, set()).add(method)
        passing = "loop, destination passing"
        for op in ("append", "sqr", "evens", "stutter", "split", "chain"):
            self.assertIn(passing, methods[op], op)
        self.assertEqual(methods["len"], {"loop, a running sum"})
        self.assertIn(f"{passing}, cells reused in place", methods["without"])
        self.assertEqual(methods["horner"],
                         {"heap frames", "pointer reversal, cells reused in place",
                          "pointer reversal, undone on the way back"})

    def test_an_op_on_bits_makes_no_test(self):
        ops = self.compile(CASES / "lowering-finite.aspik").split("// ---- Ops")[1]
        body = re.search(r"^static Value op_add_entry\(.*?^}", ops, re.M | re.S)[0]
        self.assertIn("rt_look_up", body)
        self.assertNotIn("if (", body)

    def test_a_huge_op_is_kept_quick_to_compile(self):
        clauses = " ".join(f"f(link({n}, l)) = link({n + 1}, f(f(l)))" for n in range(700))
        spec = self.write("huge.aspik", f"""
            spec HUGE use NAT sorts list ops nil: -> list link: nat list -> list f: list -> list
            spec body constructors nil, link define ops f(nil) = nil {clauses} endspec""")
        source = self.compile(spec, "--main", "--no-transform")
        for mark in ("static RT_HUGE Value op_f", "= (Value)rt_new_apart(", "= rt_push_apart("):
            self.assertTrue(mark in source, mark)
        self.call("gcc", *STRICT, "-O0", "out.c", "-o", "out", *LIBRARIES)
        self.assertEqual(run(self.folder / "out", "f([1, 10, 390])").out, "[2, 12, 394]\n")

    def test_selectors_cost_one_test(self):
        body = re.search(r"^static Value op_sqr\(.*?^}", self.compile(CELLS), re.M | re.S)[0]
        self.assertEqual(body.count("if ("), 1, body)
        self.assertNotIn("rt_undefined", body)

    def test_a_frame_holds_only_what_is_read_later(self):
        spec = self.write("frames.aspik", """
            spec FRAMES use NAT ops f: nat nat nat -> nat spec body define ops
            f(n, unused_later, same) =
              if n = 0 then unused_later else f(n - 1, unused_later + 1, same) * same div n
            endspec""")
        ops = self.compile(spec, "--no-transform").split("// ---- Ops")[1]
        self.assertEqual(re.findall(r"top\[\d+\] = (\w+);", ops), ["n"])

    def test_repeated_calls_are_made_once(self):
        spec = self.write("repeated.aspik", """
            spec REPEATED use NAT ops f: nat -> nat spec body define ops
            f(n) = if n = 0 then 1
                   else if f(n - 1) > 100 then f(n - 1) - 99 else f(n - 1) * f(n - 1) + 1
            endspec""")
        self.assertEqual(self.compile(spec, "--no-transform").count("goto resume_"), 1)

    def test_long_chains_do_not_nest(self):
        tests = "".join(f"if n = {3 * i} then {i} else " for i in range(300))
        arms = "".join(f"| {'p(' * i}{name}{')' * i}: {i + len(name)} "
                       for i in range(40) for name in ("a", "bb"))
        spec = self.write("chains.aspik", f"""
            spec CHAINS use NAT sorts t
            ops a, bb, c: -> t  p: t -> t  f: nat -> nat  g: t -> nat
            spec body constructors a, bb, c, p define ops
            f(n) = 2 * ({tests} n)
            g(x) = 2 * (case x is {arms} otherwise: 0 esac)
            endspec""")
        depth = deepest = 0
        for brace in re.findall("[{}]", self.compile(spec, "--main")):
            depth += 1 if brace == "{" else -1
            deepest = max(deepest, depth)
        self.assertLess(deepest, 24)
        self.call("gcc", *STRICT, "out.c", "-o", "chains", *LIBRARIES)
        terms = ("f(3)", "f(600)", "f(601)", "g(p(a))", f"g({'p(' * 30}bb{')' * 30})", "g(p(c))")
        self.assertEqual(self.call("./chains", *terms).out.split(),
                         ["2", "400", "1202", "4", "64", "0"])

    @unittest.skipUnless(shutil.which("clang"), "needs clang")
    def test_variables_may_be_named_like_any_macro_or_keyword(self):
        self.compile(NUMBERS, "--main")
        macros = re.findall(r"^#define (\w+) ", self.call("gcc", "-E", "-dM", "out.c").out, re.M)
        names = sorted({name.lower() for name in macros if re.fullmatch(r"[A-Za-z]+", name)} |
                       {"int", "while", "main", "top", "stack", "result", "hole", "offset", "Value",
                        "rt_add", "op_f", "mpz_add", "größe"})
        lets = "".join(f"let {name} = f(n - 1) * {i + 2} in " for i, name in enumerate(names))
        total = " + ".join(f"{name} * {name}" for name in names)
        self.compile(self.write("names.aspik", f"""
            spec NAMES use NAT ops f: nat -> nat spec body define ops
            f(n) = if n = 0 then 1 else {lets} {total} endspec"""), "--main", "--no-transform")
        self.call("gcc", "-Wall", "-Wextra", "-Werror", "-fsyntax-only", "out.c")
        self.call("clang", *STRICT, "-fsyntax-only", "out.c")


class DebugBuilds(Test):
    def check(self, *flags):
        self.aspik("compile", CELLS, "-o", "cells.c", "--main", "--no-transform")
        self.call("gcc", *STRICT, *flags, "cells.c", "-o", "cells", *LIBRARIES)
        terms, values = expected_values(CELLS)
        self.assertEqual(self.call("./cells", stdin=terms).out, values)

    def test_frequent_collections(self):
        self.check("-O1", "-DASPIK_COLLECT_OFTEN")

    def test_plain_malloc_under_the_address_sanitizer(self):
        self.check("-fsanitize=address", "-DASPIK_PLAIN_MALLOC")


class Memory(Test):
    """One program for all, as it is built by default."""

    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory(prefix="aspik-test-")
        cls.addClassCleanup(scratch.cleanup)
        cls.program = Path(scratch.name) / "cells"
        built = run(ASPIK, "build", CELLS, "-o", cls.program, "--cflags", " ".join(STRICT))
        assert built.status == 0, built.err

    def stats(self, term):
        report = self.call(self.program, "--stats", term).err
        return {name: int(value) for name, value in re.findall(r"^(.*): (\d+)$", report, re.M)}

    def test_ops_on_fresh_data_take_no_cell_and_no_frame(self):
        self.assertEqual(self.stats("len(noise(1000, 1))")["cells"], 1000)
        for term in ("len(sort({}))", "len(sqr({}))", "len(reverse(evens({})))", "len(rotate({}))",
                     "horner({})", "suffixes({})", "walk_twice({})"):
            with self.subTest(term):
                stats = self.stats(term.format("noise(1000, 1)"))
                self.assertEqual((stats["cells"], stats["allocated bytes"]), (1000, 16000))
                self.assertEqual(stats["peak frame bytes"], 0)

    def test_a_fresh_tree_is_mirrored_in_place(self):
        stats = self.stats("weigh(mirror(comb(1000)))")
        self.assertEqual((stats["cells"], stats["peak frame bytes"]), (2001, 0))

    def test_shared_data_is_copied(self):
        self.assertEqual(self.stats("len(twice(upto(1000)))")["cells"], 2000)

    def test_frames_are_counted(self):
        self.assertEqual(self.stats("horner(primes)")["peak frame bytes"], 12 * 8)

    def test_an_undefined_value_names_its_op_and_line(self):
        line = 1 + CELLS.read_text().split("100 div")[0].count("\n")
        message = self.call(self.program, "fails_midway([1, 0])", status=3).err
        for part in (f"lowering-cells.aspik:{line}", "fails_midway", "division by zero"):
            self.assertIn(part, message)

    def test_work_goes_on_after_the_memory_limit(self):
        terms = "horner(twice(upto(200000)))\nlen(upto(9999999))\nhorner(primes)\n"
        result = self.call(self.program, "--max-memory", "8M", "--keep-going", status=4,
                           stdin=terms)
        self.assertEqual(result.out.splitlines()[-1],
                         self.aspik("eval", CELLS, "horner(primes)").out.strip())


class Runaways(Test):
    def test_runaway_recursion_stops_at_the_limit(self):
        self.aspik("build", NUMBERS, "-o", "numbers", "--no-transform", "--cflags", "-O0")
        for term in ("forever(1)", "forever_saving(1)", "power_digits(40)"):
            result = self.call("./numbers", "--max-memory", "8M", term, status=4)
            self.assertIn("memory", result.err)
