"""`aspik pt --script`: the library's derivations, and how scripts are read, refused and used."""
import itertools
import random
import re

from support import CASES, ROOT, Test, add_test

EXAMPLES = ROOT / "lib" / "specs" / "examples"
STEPS = CASES / "steps-fold.aspik"


def numbers(rng, most=6):
    return str([rng.randrange(9) for _ in range(rng.randrange(most))])


def tree_of(rng, tips):
    if len(tips) == 1:
        return f"tip({tips[0]})"
    cut = rng.randrange(1, len(tips))
    return f"fork({tree_of(rng, tips[:cut])}, {tree_of(rng, tips[cut:])})"


def tree(rng):
    return tree_of(rng, [rng.randrange(1, 9) for _ in range(rng.randrange(1, 9))])


def two_trees(rng):
    tips = [rng.randrange(3) for _ in range(rng.randrange(1, 7))]
    others = rng.choice([tips, tips, tips + [1], tips[::-1], tips[:-1] + [2]])
    return f"{tree_of(rng, tips)}, {tree_of(rng, others)}"


def game(rng, depth, width=None):
    if depth == 0 or (not width and rng.random() < 0.2):
        return f"leaf({rng.randrange(100)})"
    moves = f"last({game(rng, depth - 1, width)})"
    for _ in range((width or rng.randrange(1, 4)) - 1):
        moves = f"more({game(rng, depth - 1, width)}, {moves})"
    return f"node({moves})"


def formula(rng, depth):
    if depth == 0 or rng.random() < 0.2:
        return f"lit({rng.choice(['yes', 'no'])}({rng.randrange(3)}))"
    return f"{rng.choice(['conj', 'disj'])}({formula(rng, depth - 1)}, {formula(rng, depth - 1)})"


# For each example: a random call of its ops, and a line that the derived spec must have.
DERIVATIONS = {
    "cascaded-sort": (lambda rng: f"sort({numbers(rng, 9)})",
                      "let m = min(l) in sort1(allbutone(l, m), append(acc, [m]))"),
    "fibonacci": (lambda rng: f"fib({rng.randrange(18)})",
                  "pair(n + 1) = let (u, v) = pair(n) in (u + v, u)"),
    "factorial": (lambda rng: f"fact({rng.randrange(30)})",
                  "times_fact(n + 1, product) = times_fact(n, product * (n + 1))"),
    "factorial-table": (lambda rng: f"table({rng.randrange(25)})",
                        "next(n + 1) = let (u, v) = next(n) in ((n + 2) * u, put(u, v))"),
    "list-reverse": (lambda rng: f"reverse({numbers(rng)})",
                     "reverse_onto(put(x, r), done) = reverse_onto(r, put(x, done))"),
    "scalar-product": (lambda rng: f"two_dots({', '.join(numbers(rng, 9) for _ in range(4))}, "
                                   f"{rng.randrange(4)})",
                       "two_dots(a, b, c, d, n) + (at(a, n) * at(b, n) + at(c, n) * at(d, n))"),
    "sum-squares": (lambda rng: f"{rng.choice(['sums', 'sum_of_squares'])}({numbers(rng)})",
                    "sums(put(n, l)) = let (s, q) = sums(l) in (n + s, n * n + q)"),
    "frontier": (lambda rng: f"frontier({tree(rng)})",
                 "= frontier_onto(t1, frontier_onto(t2, later))"),
    "equal-frontiers": (lambda rng: f"same?({two_trees(rng)})",
                        "walk?(fork(a, b), f, t, g) = walk?(a, push(b, f), t, g)"),
    "tree-operations": (lambda rng: f"both({tree(rng)})",
                        "let (s1, p1) = both(t1) in let (s2, p2) = both(t2) in (s1 + s2, p1 * p2)"),
    "minimax": (lambda rng: f"{rng.choice(['high', 'low'])}({game(rng, 4)})",
                "let v = low_in(a, b, x) in if v >= b then v else highest_in(v, b, l)"),
    "normal-form": (lambda rng: f"cnf1({formula(rng, 3)})",
                    "clauses?(w, cnf5(x)) = clauses?(w, cnf1(x))"),
}


class Examples(Test):
    def values(self, spec, terms):
        out = self.aspik("eval", spec, "--keep-going", stdin="\n".join(terms), status=None).out
        self.assertEqual(len(out.splitlines()), len(terms))
        self.assertNotIn("<error>", out)
        return out.splitlines()

    def check_example(self, name):
        call, line = DERIVATIONS[name]
        original = EXAMPLES / f"{name}.aspik"
        self.aspik("pt", original, "--script", original.with_suffix(".pt"), "-o", "derived.aspik")
        self.assertIn(line, " ".join((self.folder / "derived.aspik").read_text().split()))
        rng = random.Random(name)
        terms = [call(rng) for _ in range(60)]
        expected = self.values(original, terms)
        self.assertGreater(len(set(expected)), 1)
        self.assertEqual(self.values("derived.aspik", terms), expected)
        if name == "minimax":
            self.check_fewer_leaves(original, rng)
        if name == "normal-form":
            self.check_equivalent_loop(rng)

    def check_fewer_leaves(self, original, rng):
        term = f"high({game(rng, 4, width=4)})"
        visits = [len(re.findall(r"(?m)^ *value\(\d+\)$",
                                 self.aspik("eval", "--trace", spec, term).err))
                  for spec in (original, "derived.aspik")]
        self.assertEqual(visits[0], 4 ** 4)
        self.assertLess(visits[1], visits[0] * 2 // 3)

    def check_equivalent_loop(self, rng):
        worlds = [list(atoms) for size in range(4)
                  for atoms in itertools.combinations(range(3), size)]
        cases = [(world, formula(rng, 3)) for world in worlds for _ in range(8)]
        self.assertEqual(
            self.values("derived.aspik", [f"clauses?({w}, cnf5({x}))" for w, x in cases]),
            self.values("derived.aspik", [f"formula?({w}, {x})" for w, x in cases]))
        self.assertIn("no recursion to remove",
                      self.aspik("pt", "derived.aspik", stdin="ELIM g5").out)

    def test_every_script_is_replayed(self):
        self.assertEqual({script.stem for script in EXAMPLES.glob("*.pt")}, set(DERIVATIONS))

    def test_sort_is_derived_for_any_ordered_elements(self):
        self.aspik("pt", ROOT / "lib" / "specs" / "selection-sort.aspik",
                   "--script", EXAMPLES / "cascaded-sort.pt", "-o", "derived.aspik")
        self.assertIn("let m = min(l) in", (self.folder / "derived.aspik").read_text())
        self.aspik("check", "derived.aspik")


for example in DERIVATIONS:
    add_test(Examples, example, Examples.check_example, example)


class Scripts(Test):
    def replay(self, script, *options, spec=STEPS, status=0):
        return self.aspik("pt", spec, "--script", self.write("steps.pt", script).name, *options,
                          status=status)

    def shown(self, script, **options):
        return self.replay(script, "-o", "out.aspik", **options).out

    def test_letter_case_commas_and_comments_do_not_matter(self):
        plain = self.replay("UNFOLD, twice, double, 1\nBIND, wasted, q = 100 div n\n").out
        self.assertIn("twice(n) = double(n + 1) + double(n + 1)", plain)
        for script in ("unfold twice double\nBind wasted q=100 div n",
                       "  UnFold,twice,double,1 // why\r\n\r\n# more\r\n"
                       "  bind wasted, /* x */ q =\n    100 div n",
                       "UNFOLD twice double 1; BIND wasted q = 100 div n;\nQUIT\nnonsense"):
            self.assertEqual(self.replay(script).out, plain, script)

    def test_a_refused_step_ends_the_run_with_its_line_and_writes_nothing(self):
        result = self.replay("UNFOLD twice double\nSAVE early.aspik\n\nFOLD sum_to sum_to\nSHOW\n",
                             "-o", "out.aspik", status=1)
        self.assertRegex(result.err, "^steps.pt:4:1: error: `sum_to` could lose termination")
        self.assertEqual((result.out, [path.name for path in self.folder.iterdir()]),
                         ("", ["steps.pt"]))

    def test_refusals_say_why(self):
        for script, reason in [
                ("UNFLOD twice double", "did you mean `UNFOLD`"),
                ("UNFOLD twice", "1:1: error: the name of an op is missing"),
                ("UNFOLD twice doubel", "1:14: error: STEPS has no op"),
                ("UNFOLD twice double 0", "1:21: error: expected a number from 1 up"),
                ("UNFOLD twice double 99999999999999999999", "expected a number from 1 up"),
                ("UNFOLD twice double 1 1", "1:23: error: the command ends before this"),
                ("UNFOLD twice double 3", "the number of calls of `double` in `twice` is 2"),
                ("UNFOLD cons double", "it is a constructor"),
                ("BIND twice q", "expected an equation"),
                ("BIND twice q = m + 1", "1:16: error: "),
                ("BIND twice 0 = n + 1", "expected a new variable"),
                ("USELAW join 1 asociative(append)", "did you mean `associative(append)`"),
                ("USELAW join 1 99", "there is no law 99"),
                ("USELAW join 1 commutative(append)", "counterexample: x = "),
                ("ELIM sum_to nested-counter", "nested-counter: "),
                ("ELIM sum_to magic", "there is no rule `magic`"),
                ("DEFINE twice(n) = n + 1", "there is an op `twice` already"),
                ("DEFINE g(n) = if n = 0 then 0 else g(n - 1)", "needs its sorts"),
                ("DEFINE g: nat -> nat, g(n) = nil", "1:30: error: "),
                ("DEFINE g, h: nat -> nat, g(n) = h(n)", "`h` is declared, but has no clause"),
                ("DEFINE g(n) = n + 1 endspec spec MORE", "expected only declarations and clauses"),
                ("REDEFINE twice(n) = 4 * n", "counterexample: n = 0"),
                ("INSTANTIATE twice n nil", "1:21: error: "),
                ("MEASURE twice(0) = 1", "a variable for each argument"),
                ("DELETE double", "`double` is used by `twice`"),
                ("DELETE append", "`append` belongs to DATA"),
                ("LAW same: twice(n) = 4 * n + 4; DELETE twice", "used by the law `same`"),
                ("UNFOLD twice double ALL; DELETE double; VERSION twice 1", "has been deleted"),
                ("VERSION twice 2", "has no version 2"),
                ("UNDO", "there is no step to undo"),
                ("UNFOLD twice double; UNDO; SIMPLIFY join; REDO", "there is no step to redo"),
                ("SAVE steps.pt", "would overwrite the script"),
                (f'SAVE "{STEPS}"', "would overwrite the input"),
                ("PROTOCOL ON steps.pt", "would overwrite the script")]:
            self.assertIn(reason, self.replay(script, status=1).err, script)

    def test_an_output_is_named_when_it_cannot_be_written(self):
        self.assertIn("cannot write no/out.aspik",
                      self.replay("", "-o", "no/out.aspik", status=1).err)
        self.write("own.rules", "")
        for script, options in ("", ("-o", "own.rules")), ("SAVE own.rules", ()):
            self.assertIn("would overwrite the rules",
                          self.replay(script, "--rules", "own.rules", *options, status=1).err)

    def test_growth_has_a_limit(self):
        self.assertIn("limit of 20000 nodes",
                      self.replay("UNFOLD sum_to sum_to ALL\n" * 40, status=4).err)

    def test_an_axiom_is_used_but_never_deleted(self):
        spec = self.write("loose.aspik", """spec LOOSE sorts s ops f, g: s -> s
            props twice: all x in s: f(f(x)) = x  spec body define ops g(x) = f(f(x)) endspec""")
        self.assertIn("g(x) = x", self.replay("USELAW g 1 twice", spec=spec).out)
        self.assertIn("is an axiom", self.replay("DELETE LAW twice", spec=spec, status=1).err)

    def test_any_version_becomes_current_and_results_go_to_the_end(self):
        self.assertEqual(
            self.shown("UNFOLD twice double 1; VERSION twice 1; UNFOLD twice double 2\n"
                       "VERSION twice 2; HISTORY twice; UNDO 2; SHOW twice; REDO; SHOW twice"),
            "1  as written\n    twice(n) = double(double(n + 1))\n"
            "2* UNFOLD twice double 1\n    twice(n) = double(n + 1) + double(n + 1)\n"
            "3  UNFOLD twice double 2\n    twice(n) = double(n + 1 + (n + 1))\n"
            "twice(n) = double(double(n + 1))\ntwice(n) = double(n + 1 + (n + 1))\n")

    def test_the_saved_script_names_its_laws_and_replays_to_the_same_spec(self):
        listing = self.shown("SHOWLAWS join append; USELAW join 1 2; UNFOLD twice double; UNDO\n"
                             "DEFINE g: nat -> nat,\n g(0) = 1\n g(n + 1) = 2 * g(n)\n"
                             "SAVE again.pt")
        self.assertIn("2  associative(append): ", listing)
        script = (self.folder / "again.pt").read_text()
        self.assertEqual(script, "USELAW, join, 1, associative(append)\n"
                                 "DEFINE g: nat -> nat,\n  g(0) = 1\n  g(n + 1) = 2 * g(n)\n")
        self.assertEqual(self.replay(script).out, (self.folder / "out.aspik").read_text())

    def test_the_protocol_records_the_steps_while_it_is_on(self):
        script = "PROTOCOL ON{}; UNFOLD risky const; PROTOCOL OFF; UNFOLD twice double"
        record = ("> UNFOLD risky const\n"
                  "// `head(l)` may be undefined, so a `let` still evaluates it\n"
                  "risky(l) = let b = head(l) in 1\n")
        self.assertEqual(self.shown(script.format("")), record)
        self.assertEqual(self.shown(script.format(" log")), "")
        self.assertEqual((self.folder / "log").read_text(), record)

    def test_eval_runs_the_current_definitions(self):
        out = self.shown((EXAMPLES / "fibonacci.pt").read_text() + "EVAL fib(90); EVAL 1 div 0",
                         spec=EXAMPLES / "fibonacci.aspik")
        self.assertEqual(out, "4660046610375530309\nundefined value: division by zero\n")

    def test_piped_commands_go_on_after_a_refusal_but_write_nothing(self):
        result = self.aspik("pt", STEPS, "-o", "out.aspik", status=1,
                            stdin="UNDO\nEVAL twice(\\\n1)\n")
        self.assertEqual(result.out, "8\n")
        self.assertFalse((self.folder / "out.aspik").exists())

    def test_the_compiler_takes_a_script(self):
        spec, script = EXAMPLES / "sum-squares.aspik", EXAMPLES / "sum-squares.pt"
        self.assertEqual(self.aspik("run", spec, "--script", script, "sums([1, 2, 3])").out,
                         "(6, 14)\n")
        self.aspik("compile", EXAMPLES / "fibonacci.aspik", "--script", EXAMPLES / "fibonacci.pt",
                   "-o", "fib.c")
        self.assertIn("pair", (self.folder / "fib.h").read_text())
        for command in ("compile", "build"):
            result = self.aspik(command, STEPS, "--script", script, "-o", "out.c", status=1)
            self.assertIn("sum-squares.pt:2:", result.err)
            self.assertFalse((self.folder / "out.c").exists())
