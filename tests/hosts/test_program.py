"""A built program: how it reads, prints and fails."""
import random
import subprocess
import tempfile
from pathlib import Path

from support import ASPIK, Test, run

SHOP = Path(__file__).resolve().parent / "shop.aspik"
DEPTH = 100000

VALUES = {
    "007": "7", "-5": "-5", "3 - 5": "0", "-3 - 5": "-8", "- - 4": "4", "1 + 2 * 3": "7",
    "(1 + 2) * 3": "9", "10 - 3 - 2": "5", "-7 div 2": "-4", "7 mod -2": "1",
    "4611686018427387904": "4611686018427387904", f"-{10 ** 50} + 1": f"-{'9' * 50}",
    "which(1)": "red", "which(-1)": "green", "which((1 : int))": "green", "which(1 - 2)": "red",
    "size([1, 2])": "2", "size([1, -2])": "100", "size(([] : ints))": "100", "[]": "[]",
    "cross(1, -1)": "1", "swap((1, -2))": "(-2, 1)", "((1, 2) : (int, int))": "(1, 2)",
    "(1, ((true, upto(1)), red), -1)": "(1, ((true, [1]), red), -1)",
    "((1, 2), (3, 4))": "((1, 2), (3, 4))", "divmod(7, 2) = (3, 1)": "true",
    "not 1 = 2 and ¬ false": "true", "1 ≤ 2 ∧ 2 ≠ 3": "true", "1 != 1 ∨ 3 ≥ 4": "false",
    "false and head([]) = 0 and head([]) = 1": "false", "true or head([]) = 0": "true",
    "false and true or 1 < 2": "true", "upto(2) * 9": "[9, 2, 1]", "empty?([])": "true",
    "größe(1)": "2", "gro\u0308ße(1)": "2", "\ufeff2\u00a0−\t1": "1", "1 /* 2 */ + 3 // 4": "4",
    "comb(2)": "node(node(leaf(0), leaf(1)), leaf(1))", "unary(2)": "next(next(zero))",
    "pair(green, true)": "pair(green, true)", "double(double([1, 2]))": "[4, 8]",
}

ERRORS = {
    "": "1:1: error: expected a term, but the term ends",
    "upto(1": "1:7: error: expected `,` or `)`, but the term ends",
    "[1, 2)": "1:6: error: expected `,` or `]`, found `)`",
    "upto()": "1:6: error: expected a term, found `)`",
    "1 2": "1:3: error: expected the end of the term, found `2`",
    "1 +\n $": "2:2: error: expected a term, found `$`",
    "1 < 2 < 3": "1:7: error: comparisons do not chain",
    "größe(uptoo(1))": "1:7: error: SHOP has no op `uptoo`\n  größe(uptoo(1))\n        ^~~~~\n"
                       "  did you mean `upto`?",
    "secret(1)": "1:1: error: SHOP has no op `secret`",
    "unknown(1)": "1:1: error: `unknown` is loose",
    "upto(1, 2)": "1:1: error: `upto` does not take 2 arguments",
    "power(1, red)": "1:10: error: expected sort nat, found sort colour",
    "upto(-1)": "1:6: error: expected sort nat, found sort int",
    "size(red)": "1:1: error: no `size` takes arguments of these sorts",
    "head([red])": "1:6: error: this list fits no sort",
    "cross(1, 1)": "1:1: error: this is ambiguous",
    "size([])": "1:1: error: this is ambiguous",
    "(1 : real)": "1:4: error: no op of SHOP takes or gives this sort",
    "if true then 1 else 2": "1:1: error: a built program does not read `if`",
}


def random_term(choose, depth):
    """Often ill typed or ambiguous."""
    if depth == 0:
        return choose(["0", "1", "2", "3", "-1", "-2", "nil", "[1]", "true"])
    form = choose(["{} + {}", "{} - {}", "({} * {})", "-{}", "size({})", "which({})", "[{}, {}]",
                   "cross({}, {})", "cons({}, {})", "({} = {})", "({} < {})", "min({}, {})",
                   "swap(({}, {}))", "({}, {})", "({} : int)", "to_int({})", "{} div {}"])
    return form.format(*(random_term(choose, choose([0, depth - 1])) for _ in range(2)))


class Program(Test):
    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory(prefix="aspik-test-")
        cls.addClassCleanup(scratch.cleanup)
        cls.program = Path(scratch.name) / "shop"
        built = run(ASPIK, "build", SHOP, "-o", cls.program, "--cflags",
                    "-O0 -Wall -Wextra -Werror -fsanitize=undefined -fno-sanitize-recover=all")
        assert built.status == 0, built.err

    def shop(self, *arguments, **options):
        return self.call("sh", "-c", 'ulimit -s 256 && exec "$@"', "sh", self.program, *arguments,
                         **options)

    def test_values_are_those_of_the_interpreter(self):
        self.assertEqual(dict(zip(VALUES, self.shop(*VALUES).out.splitlines())), VALUES)
        terms = [term for term in VALUES if term != "[]"]
        self.assertEqual(self.aspik("eval", SHOP, "--", *terms).out.splitlines(),
                         [VALUES[term] for term in terms])

    def test_overloading_is_resolved_as_by_the_checker(self):
        choose = random.Random(1).choice
        terms = [random_term(choose, 3) for _ in range(1500)]
        lines = "".join(term + "\n" for term in terms)
        expected = self.aspik("eval", SHOP, "--keep-going", stdin=lines, status=None).out
        got = self.shop("--keep-going", stdin=lines, status=None).out
        rows = list(zip(terms, expected.splitlines(), got.splitlines(), strict=True))
        # The program compares no tuples of a sort that the spec does not have.
        self.assertEqual([row for row in rows if row[1] != row[2] and "=" not in row[0]], [])
        self.assertEqual([row for row in rows if row[2] not in (row[1], "<error>")], [])
        self.assertGreater(sum(not row[2].startswith("<") for row in rows), 200)

    def test_wrong_terms_get_located_errors(self):
        for term, message in ERRORS.items():
            result = self.shop("1", term, "2", status=1)
            self.assertEqual(result.out, "1\n")
            self.assertIn("<term 2>:" + message, result.err)

    def test_damaged_terms_never_crash(self):
        generator = random.Random(2)
        lines = []
        for _ in range(3000):
            text = bytearray(generator.choice([*VALUES, *ERRORS]).encode())
            start = generator.randint(0, len(text))
            text[start:start + generator.randint(0, 2)] = generator.choice(
                [b"", b"(", b")", b"[", b",", b":", b"-", b"\0", b"\xe2", b"\x80" * 70, b"/*"])
            lines.append(bytes(text))
        done = subprocess.run([self.program, "--keep-going"], input=b"\n".join(lines) + b"\n41+1",
                              capture_output=True)
        self.assertIn(done.returncode, (1, 3))
        self.assertTrue(done.stdout.endswith(b"\n42\n"), done.stderr[-500:])

    def test_lines_of_standard_input(self):
        result = self.shop(stdin="1\r\n\n  // note\n2\r3\n4 4\n5", status=1)
        self.assertEqual(result.out, "1\n2\n3\n")
        self.assertIn("<stdin>:6:3: error: ", result.err)
        self.assertEqual(self.shop(stdin="1\n2").out, "1\n2\n")
        self.assertIn("a NUL byte", self.shop(stdin="1\0\n", status=1).err)

    def test_each_line_is_answered_before_the_next_is_read(self):
        with subprocess.Popen([self.program], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                              bufsize=0) as child:
            child.stdin.write(b"1 + 1\n")
            self.assertEqual(child.stdout.readline(), b"2\n")

    def test_undefined_names_the_op_and_line_and_prints_nothing(self):
        result = self.shop("(1, head([]))", status=3)
        self.assertEqual(result.out, "")
        self.assertRegex(result.err, r"shop\.aspik:39: error: undefined value in head")
        self.assertIn("division by zero", self.shop("1 div 0", status=3).err)

    def test_keep_going_ends_with_the_first_failure(self):
        result = self.shop("--keep-going", "--max-memory=8M", "forever(0)", "head([])", "?",
                           "size(upto(1000))", status=4)
        self.assertEqual(result.out, "<limit>\n<undefined>\n<error>\n1000\n")
        self.assertIn("memory limit of 8 MB", result.err)

    def test_usage(self):
        for words in (["--fast"], ["--max-memory"], ["--max-memory", "much"], ["--max-memory=0"],
                      ["--max-memory=1T"], ["--stats=1"]):
            self.assertIn("usage: shop", self.shop(*words, status=2).err)
        self.assertEqual(self.shop("--", "--1").out, "1\n")
        self.assertIn("  divmod: int int -> (int, int)\n", self.shop("--help").out)
        self.assertIn("cells: 10\n", self.shop("--stats", "upto(10)").err)

    def test_depth_needs_no_stack(self):
        terms = ["node(" * DEPTH + "leaf(0)" + ", leaf(1))" * DEPTH,
                 "node(leaf(1), " * DEPTH + "leaf(0)" + ")" * DEPTH,
                 "next(" * DEPTH + "zero" + ")" * DEPTH, "[" + "7, " * DEPTH + "7]",
                 "(" * DEPTH + "1" + ", 2)" * DEPTH, "9" * DEPTH]
        lines = "".join(term + "\n" for term in terms)
        self.assertTrue(self.shop(stdin=lines).out == lines)
        self.assertEqual(self.shop(stdin=f"{terms[0]} = comb({DEPTH})").out, "true\n")
        self.assertLess(len(self.shop(stdin=terms[0][:-1], status=1).err), 400)
        self.shop("--max-memory", "1", stdin=terms[0], status=4)

    def test_lost_output_is_reported(self):
        for term in ("1", "bush(90)"):
            result = self.call("sh", "-c", '"$0" "$1" >/dev/full', self.program, term, status=1)
            self.assertIn("cannot write to standard output: No space", result.err)
        result = self.call("sh", "-c", '"$0" "bush(90)" | head -c 4', self.program)
        self.assertEqual(result.out, "node")
        self.assertIn("Broken pipe", result.err)
