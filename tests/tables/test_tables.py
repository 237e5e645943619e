"""Windows, rows and tables. The specs in this folder end in lines of three kinds:

  //: METHOD OP...     what each op gets: window, rows, dense, hashed or none
  //? CALL...          calls to compare with the interpreter; N, S, I and L stand for a random
                       natural, small natural, integer and list
  //= CALL == VALUE    a larger call, whose value came from filling on demand alone; A, B and C
                       stand for fixed lists
"""
import json
import random
import re
from pathlib import Path

from support import CASES, Test, add_test

FOLDER = Path(__file__).resolve().parent
CALLS_EACH = 12
LISTS = {name: str([1 + (7 * i * i + i + 1) * seed % most for i in range(length)])
         for name, length, seed, most in (("A", 60, 1, 5), ("B", 60, 2, 7), ("C", 20, 3, 5))}

SPARSE = """spec SPARSE
  use DATA
  ops binomial, holes: nat nat -> nat
      common: list list -> nat
      pack: list nat -> nat
      early: nat -> nat
spec body
  define ops
    binomial(n, k) = if k = 0 or k = n then 1 else binomial(n - 1, k - 1) + binomial(n - 1, k)
    holes(n, k) = if n = 0 or k = 0 then 1 else holes(n - 1, k) + holes(n, k - 1) div (k - 1)
    common(cons(x, a), cons(y, b)) =
      if x = y then 1 + common(a, b) else max(common(cons(x, a), b), common(a, cons(y, b)))
    common(_, _) = 0
    pack(nil, _) = 0
    pack(cons(w, r), room) =
      if w > room then pack(r, room) else max(pack(r, room), w + pack(r, room - w))
    early(n) = if n mod 1000 < 2 then 1 else early(n - 1) + early(n - 2)
endspec
"""


def lines_of(path, mark):
    return re.findall(rf"^//{re.escape(mark)} (.*)$", path.read_text(encoding="utf-8"), re.M)


def methods_of(path):
    return {op: line.split()[0] for line in lines_of(path, ":") for op in line.split()[1:]}


def small_calls(path):
    chooser = random.Random(1)

    def argument(kind):
        if kind[0] == "L":
            return str([chooser.randrange(1, 5) for _ in range(chooser.randrange(9))])
        return str(chooser.randrange(*{"N": (0, 16), "S": (0, 8), "I": (-8, 14)}[kind[0]]))
    return [re.sub(r"\b[NSIL]\b", argument, call) for line in lines_of(path, "?")
            for call in line.split() for _ in range(CALLS_EACH)]


def method_in(report):
    if report["method"] == "table":
        return re.match(r"\w+", report["facts"]["table"])[0]
    return report["method"] if report["method"] in ("window", "rows") else "none"


def statistic(result, name):
    return int(re.search(rf"{name}: (\d+)", result.err)[1])


class Tables(Test):
    def interpret(self, path, calls):
        """The calls that the interpreter finishes, with their results."""
        out = self.aspik("eval", "-I", CASES, path, "--keep-going", "--max-steps", 30000,
                         stdin="\n".join(calls), status=None).out.splitlines()
        self.assertEqual(len(out), len(calls))
        return {call: value for call, value in zip(calls, out) if value != "<limit>"}

    def check_methods(self, path):
        reports = json.loads(self.aspik("explain", "--json", "-I", CASES, path).out)["ops"]
        wanted = methods_of(path)
        self.assertEqual({each["name"]: method_in(each) for each in reports
                          if each["name"] in wanted}, wanted)

    def check_values(self, path):
        """Even the smallest input is swept."""
        self.aspik("build", "-I", CASES, path, "-o", "program",
                   "--cflags", "-O0 -Wall -Wextra -Werror -DASPIK_DEMAND_ALLOWANCE=0")
        expected = self.interpret(path, small_calls(path))
        got = self.call("./program", "--keep-going", stdin="\n".join(expected), status=None)
        self.assertEqual(dict(zip(expected, got.out.splitlines())), expected)
        for line in lines_of(path, "="):
            call, value = line.split(" == ")
            result = self.call("./program", "--stats",
                               re.sub(r"\b[ABC]\b", lambda name: LISTS[name[0]], call))
            self.assertEqual(result.out, value + "\n", call)
            if methods_of(path).get(call.split("(")[0]) in ("rows", "dense"):
                # Frames would show that the sweep had left the answer to the recursion.
                self.assertLess(statistic(result, "peak frame bytes"), 256, call)

    def test_printed_windows_keep_the_values(self):
        path = FOLDER / "windows.aspik"
        expected = self.interpret(path, small_calls(path))
        for op in ("gaps", "tiles", "climb_to", "odd_steps", "pairs", "peano", "unused"):
            text = self.aspik("elim", "-I", CASES, path, op, "--rule", "window").out
            self.assertRegex(text, rf"{op}_loop\(")
            own = {call: value for call, value in expected.items() if call.startswith(op + "(")}
            self.assertTrue(own, op)
            self.assertEqual(self.interpret(self.write("result.aspik", text), [*own]), own)

    def test_no_window_is_printed_where_an_idle_input_may_never_end(self):
        result = self.aspik("elim", "-I", CASES, FOLDER / "windows.aspik", "stuck",
                            "--rule", "window", status=1)
        self.assertIn("may not ask for", result.err)

    def test_memory_follows_the_cells_that_are_asked_for(self):
        self.aspik("build", "-I", CASES, self.write("sparse.aspik", SPARSE), "-o", "program",
                   "--cflags", "-O0")
        huge = 10 ** 15
        for call, value in [
                (f"binomial({huge ** 2}, 0)", 1), (f"early({huge + 30})", 1346269),
                ("common(upto(3000), upto(3000))", 3000),
                (f"pack({[huge, 2 * huge] * 20}, {25 * huge + 1})", 25 * huge),
                ("common(noise(1000, 1), upto(0))", 0), ("binomial(1002, 1000)", 501501)]:
            result = self.call("./program", "--stats", call)
            self.assertEqual(result.out, f"{value}\n", call)
            self.assertLess(statistic(result, "peak table bytes"), 1 << 20, call)
        # Tables are freed on failure and on success, so repeating the calls takes no more room.
        calls = "holes(300, 300)\nbinomial(200, 100)\n"
        once, often = (self.call("./program", "--stats", "--keep-going", stdin=calls * times,
                                 status=3) for times in (1, 20))
        self.assertEqual(often.out.count("<undefined>"), 20)
        self.assertEqual(statistic(often, "peak table bytes"), statistic(once, "peak table bytes"))


for spec in sorted(FOLDER.glob("*.aspik")):
    add_test(Tables, f"methods_{spec.stem}", Tables.check_methods, spec)
    add_test(Tables, f"values_{spec.stem}", Tables.check_values, spec)
