"""`aspik eval`: symbolic results, traces, failures and limits."""
from support import ASPIK, CASES, Test

SPEC = """spec E
  use DATA
  ops double, spin, grow, count: nat -> nat
      const, ratio: nat nat -> nat
      insert: nat list -> list
      isort: list -> list
      second: list -> nat
      unknown: nat -> nat
spec body
  define ops
    double(n) = n + n
    spin(n) = spin(n + 1)
    grow(n) = grow(n * n + 2)
    count(n) = if n = 0 then 0 else 1 + count(n - 1)
    const(a, b) = a
    ratio(a, b) =
      1 + a div b
    insert(x, l) = if l = nil or x <= head(l) then cons(x, l)
                   else cons(head(l), insert(x, tail(l)))
    isort(l) = if l = nil then nil else insert(head(l), isort(tail(l)))
    second(cons(_, cons(y, _))) = y
endspec
"""


class Eval(Test):
    def evaluate(self, *arguments, **options):
        self.write("e.aspik", SPEC)
        return self.aspik("eval", "-I", CASES, "e.aspik", *arguments, **options)

    def check(self, *pairs):
        out = self.evaluate(*(term for term, _ in pairs)).out
        self.assertEqual(list(zip((term for term, _ in pairs), out.splitlines())), list(pairs))

    def test_symbolic_terms_go_as_far_as_definitions_decide(self):
        self.check(("append([x, y], l)", "cons(x, cons(y, l))"),
                   ("append(l, [x])", "append(l, [x])"),
                   ("len(cons(x, cons(y, l)))", "2 + len(l)"),
                   ("count(n + 2)", "2 + count(n)"),
                   ("double(unknown(1 + 2))", "unknown(3) + unknown(3)"),
                   ("isort([a, b])", "if a <= b then [a, b] else [b, a]"),
                   ("[x, 1] = [y, 2] and total([x, y]) > 0", "false"))

    def test_symbolic_terms_keep_what_may_be_undefined(self):
        self.check(("const(1, head(l))", "let _ = head(l) in 1"),
                   ("len([unknown(n)])", "let _ = unknown(n) in 1"),
                   ("0 * head(l)", "0 * head(l)"),
                   ("head(l) = head(l)", "let _ = head(l) in true"),
                   ("if n = 0 then head([]) else n", "if n = 0 then error else n"))
        self.evaluate("const(n, head([]))", status=3)

    def test_an_undefined_value_names_its_op_and_line(self):
        for term, message in [("ratio(1, 0)", r"e.aspik:17:\d+: error: .* ratio: division by zero"),
                              ("second([1])", r"e.aspik:21:\d+: error: .* second: no pattern"),
                              ("1 + head([])", r"data.aspik:\d+:\d+: error: .* head: error")]:
            result = self.evaluate(term, status=3)
            self.assertRegex(result.err, message)
            self.assertEqual(result.out, "")

    def test_trace_shows_each_call_and_result(self):
        result = self.evaluate("--trace", "double(count(1))")
        self.assertEqual(result.out, "2\n")
        self.assertEqual(result.err, "count(1)\n  count(0)\n  = 0\n= 1\ndouble(1)\n= 2\n")

    def test_depth_needs_no_c_stack(self):
        self.assertEqual(self.evaluate("count(1000000)").out, "1000000\n")
        self.assertEqual(self.evaluate("comb(200000)").out.count("node("), 200000)

    def test_runaways_stop_at_a_limit(self):
        self.assertIn("steps", self.evaluate("--max-steps", "1000", "spin(0)", status=4).err)
        self.assertIn("steps", self.evaluate("--max-steps", "1000", "spin(n)", status=4).err)
        self.assertIn("steps", self.evaluate("--max-steps", "1000", "grow(2)", status=4).err)
        self.assertIn("steps", self.evaluate("--max-steps", "1000", "bush(90) = bush(45 + 45)",
                                             status=4).err)
        for term in ("count(1000000000)", "grow(2)"):
            self.assertIn("64 MB", self.evaluate("--max-memory", "64M", term, status=4).err)

    def test_keep_going_reads_on_after_each_kind_of_failure(self):
        result = self.evaluate("--keep-going", "--max-memory", "64M", status=3,
                               stdin="head([])\n\nlen(\ncount(1000000000)\n-3\n")
        self.assertEqual(result.out, "<undefined>\n<error>\n<limit>\n-3\n")

    def test_a_file_of_terms_may_be_saved_in_any_way(self):
        self.write("terms", "len([1])\r\rlen(upto(2))\rlen(".encode("utf-16"))
        result = self.call("sh", "-c", '"$@" <terms', "sh", ASPIK, "eval", CASES / "data.aspik",
                           status=1)
        self.assertEqual(result.out, "1\n2\n")
        self.assertIn("<stdin>:4:", result.err)
