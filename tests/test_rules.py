"""`elim`, `explain`, rule files, and what `compile` chooses."""
import json
import shutil

from support import CASES, ROOT, Test

CHOICES = """
spec CHOICES
  use DATA
  sorts bits, lists, labelled
  ops stop: -> bits   bit: bool bits -> bits
      none: -> lists  more: bits lists -> lists
      tip: -> labelled  fork: labelled nat labelled -> labelled
      join: bits bits -> bits
      concat: lists -> bits
      snoc: list nat -> list
      by_snoc, twice, odd_ones, sorted: list -> list
      insert: nat list -> list
      counting: nat -> list
      fac, fac_mod, ping, pong: nat -> nat
      product, span: nat nat -> nat
      dot: list list -> nat
      inorder, preorder: labelled -> list
      least_tip: tree -> nat
      sums: list -> (nat, nat)
spec body
  constructors stop, bit, none, more, tip, fork
  define ops
    join(stop, k) = k
    join(bit(b, r), k) = bit(b, join(r, k))
    concat(none) = stop
    concat(more(b, r)) = join(b, concat(r))
    snoc(nil, x) = [x]
    snoc(cons(y, r), x) = cons(y, snoc(r, x))
    by_snoc(nil) = nil
    by_snoc(cons(x, r)) = snoc(by_snoc(r), x)
    counting(n) = if n = 0 then nil else snoc(counting(n - 1), n)
    twice(nil) = nil
    twice(cons(x, r)) = append([x, x], twice(r))
    odd_ones(nil) = nil
    odd_ones(cons(x, r)) = let o = odd_ones(r) in if x mod 2 = 1 then cons(x, o) else o
    insert(x, nil) = [x]
    insert(x, cons(y, r)) = if x <= y then cons(x, cons(y, r)) else cons(y, insert(x, r))
    sorted(nil) = nil
    sorted(cons(x, r)) = insert(x, sorted(r))
    fac(n) = if n = 0 then 1 else n * fac(n - 1)
    fac_mod(n) = if n = 0 then 1 else (n * fac_mod(n - 1)) mod 1009
    product(a, b) = if a >= b then a else let m = (a + b) div 2 in product(a, m) * product(m + 1, b)
    span(a, b) = if a >= b then a else let m = (a + b) div 2 in span(a, m) + span(m + 1, b)
    ping(n) = if n = 0 then 1 else (pong(n - 1) * 3 + n) mod 1009
    pong(n) = if n = 0 then 2 else (n * n + 5 * ping(n - 1)) mod 1009
    dot(nil, nil) = 0
    dot(cons(x, r), cons(y, s)) = x * y + dot(r, s)
    inorder(tip) = nil
    inorder(fork(l, x, r)) = append(inorder(l), cons(x, inorder(r)))
    preorder(tip) = nil
    preorder(fork(l, x, r)) = cons(x, append(preorder(l), preorder(r)))
    least_tip(leaf(x)) = x
    least_tip(node(l, r)) = min(least_tip(l), least_tip(r))
    sums(nil) = (0, 0)
    sums(cons(x, r)) = let (s, n) = sums(r) in (s + x, n + 1)
endspec
"""

# Whether `mix` is associative depends on Collatz's conjecture.
OPEN_QUESTION = """
spec OPEN
  use NAT
  ops ends, fold: nat -> nat
      mix: nat nat -> nat
  props {}
spec body define ops
  ends(n) = if n <= 1 then 0 else if n mod 2 = 0 then ends(n div 2) else ends(3 * n + 1)
  mix(a, b) = a + b + ends(a)
  fold(n) = if n = 0 then 0 else mix(n, fold(n div 2))
endspec
"""
ASSOCIATIVE = "law: all a, b, c in nat: mix(mix(a, b), c) = mix(a, mix(b, c))"

COOPER = """
rule cooper // as in Gerlach's section 4.3
  scheme F(m) = if m /= c then Phi(F(K(m)), E(m)) else H(c)
  require all r in F, s in E, t in E: Phi(Phi(r, s), t) = Phi(Phi(r, t), s)
  result
    F(m) = g(m, H(c))
    g(m, z in F) = if m /= c then g(K(m), Phi(z, E(m))) else z
  because "The operands commute."
end
"""


class RulesTest(Test):
    def setUp(self):
        super().setUp()
        for name in ("data", "rules-linear", "rules-nonlinear", "rules-duty"):
            shutil.copy(CASES / f"{name}.aspik", self.folder)

    def explain(self, *arguments):
        report = json.loads(self.aspik("explain", "--json", *arguments).out)
        return {op["name"]: op for op in report["ops"]}

    def moved_values(self, text, *terms):
        """The values of the terms in a copy of the text that has no file beside it."""
        path = self.write("elsewhere/result.aspik", text)
        return self.aspik("eval", path, *terms, cwd=path.parent).out.splitlines()


class Choice(RulesTest):
    def test_methods(self):
        ops = self.explain(self.write("choices.aspik", CHOICES))
        expected = {
            "concat": "stack", "sorted": "stack", "product": "stack", "fac": "invert-endpoint",
            "by_snoc": "commute-constant", "counting": "commute-constant", "ping": "invert",
            "fac_mod": "commute-constant", "dot": "commute-constant", "sums": "commute-constant",
            "twice": "destination-passing", "odd_ones": "destination-passing",
            "span": "tree-accumulate", "inorder": "tree-accumulate", "preorder": "tree-accumulate",
            "least_tip": "tree-accumulate", "digest_from": "loop", "head": "none"}
        self.assertEqual({name: ops[name]["method"] for name in expected}, expected)
        for name in ("concat", "product", "fac"):
            self.assertIn("slower", [refusal["kind"] for refusal in ops[name]["refusals"]], name)
        for name in ("by_snoc", "counting", "inorder", "preorder"):
            self.assertNotRegex("".join(ops[name]["result"]), r"\b(append|snoc)\(", name)

    def test_kinds_paths_and_counterexamples(self):
        report = json.loads(self.aspik("explain", "--json", "rules-nonlinear.aspik").out)
        ops = {op["name"]: op for op in report["ops"]}
        kinds = {"head": "none", "digest_from": "tail", "len": "linear", "tips": "cascaded",
                 "m91": "nested"}
        self.assertEqual({name: ops[name]["recursion"] for name in kinds}, kinds)
        path = [report["network"][node] for node in ops["tips"]["path"]]
        self.assertEqual([node["parent"] for node in path], [None, *ops["tips"]["path"][:-1]])
        self.assertEqual((path[0]["kind"], path[-1]["label"]), ("scheme", "tree-accumulate"))
        self.assertTrue(any(each["proof"] for each in ops["tips"]["conditions"]))
        alt = self.explain("rules-linear.aspik", "alt")["alt"]
        self.assertEqual(alt["bindings"]["R"], "λn. n + 1")
        refusal, = (each for each in alt["refusals"] if each["method"] == "associate")
        self.assertEqual(refusal["kind"], "disproved")
        self.assertTrue(refusal["counterexample"])

    def test_rules_share_their_nodes(self):
        network = json.loads(self.aspik("explain", "--json", "data.aspik", "len").out)["network"]
        inner = [(node["parent"], node["label"]) for node in network if node["kind"] != "rule"]
        self.assertEqual(len(inner), len(set(inner)))
        kinds = [node["kind"] for node in network]
        self.assertLess(2 * kinds.count("scheme"), kinds.count("rule"))

    def test_a_private_op_that_is_unfolded_away(self):
        self.write("hidden.aspik", """
            spec HIDDEN use NAT ops ping: nat -> nat
            spec body private ops pong: nat -> nat define ops
              ping(n) = if n = 0 then 1 else n - pong(n - 1)
              pong(n) = if n = 0 then 2 else 3 * ping(n - 1)
            endspec""")
        self.assertEqual(self.explain("hidden.aspik")["pong"]["method"], "none")

    def test_no_transform(self):
        ops = self.explain("rules-linear.aspik", "--no-transform")
        self.assertEqual((ops["hash"]["method"], ops["hash"]["constant_space"]), ("stack", False))

    def test_require_constant_space(self):
        command = ("compile", "rules-linear.aspik", "-o", "out.c", "--require-constant-space")
        errors = self.aspik(*command, "walk", status=1).err
        self.assertIn("`walk` does not run in constant space", errors)
        self.assertIn("counterexample", errors)
        self.assertFalse((self.folder / "out.c").exists())
        self.aspik(*command, "rev")
        self.write("caller.aspik", "spec CALLER use RULES-LINEAR ops f: nat -> nat "
                   "spec body define ops f(n) = walk(n) + 1 endspec")
        self.write("rules-linear.aspik", (CASES / "rules-linear.aspik").read_text().replace(
            "spec LINEAR", "spec RULES-LINEAR"))
        self.assertIn("it reaches `walk`", self.aspik(
            "compile", "caller.aspik", *command[2:], "f", status=1).err)

    def test_same_c_each_time(self):
        texts = set()
        for _ in range(2):
            self.aspik("compile", "rules-linear.aspik", "-o", "out.c")
            texts.add((self.folder / "out.c").read_text())
        self.assertEqual(len(texts), 1)

    def test_the_library_sorts_meet_their_duties(self):
        for kind in ("SELECTION", "INSERTION", "MERGE"):
            use = f"{kind}-SORT(ORDELEM -> NAT sorts elem = nat)"
            self.write("s.aspik", f"spec S use {use} endspec")
            self.assertEqual(self.aspik("compile", "s.aspik", "-o", "out.c").err, "", kind)

    def test_a_false_duty_is_no_law(self):
        self.assertIn("duty MONOID.1 is false",
                      self.aspik("compile", "rules-duty.aspik", "-o", "out.c").err)
        generic = self.explain("rules-duty.aspik", "--spec", "FOLD")["fold"]
        self.assertTrue(any(each["axioms"] for each in generic["conditions"]), generic)


class Assumptions(RulesTest):
    COMMAND = ("elim", "open.aspik", "fold", "--rule", "associate")

    def test_a_claim_counts_only_when_assumed(self):
        self.write("open.aspik", OPEN_QUESTION.format(ASSOCIATIVE))
        errors = self.aspik(*self.COMMAND, status=1).err
        self.assertIn("would unlock it: all r, s, t in nat: mix(", errors)
        result = self.aspik(*self.COMMAND, "--assume-props")
        self.assertRegex(result.out, r"^// .*fold.*not proved: prop law\n")

    def test_a_false_claim_never_counts(self):
        self.write("open.aspik", OPEN_QUESTION.format(ASSOCIATIVE).replace("ends(a)\n", "b\n"))
        self.assertIn("counterexample", self.aspik(*self.COMMAND, "--assume-props", status=1).err)


class RuleFiles(RulesTest):
    def test_own_rule_is_used_and_marked(self):
        self.write("my.rules", COOPER)
        result = self.aspik("elim", "rules-linear.aspik", "sq", "--rules", "my.rules")
        self.assertIn("rule cooper from my.rules", result.out.splitlines()[0])
        self.assertIn("sq(x) = sq_g(x, 1)", result.out)
        self.assertEqual(self.moved_values(result.out, "sq(12)"), ["144"])
        self.aspik("compile", "rules-linear.aspik", "-o", "out.c", "--rules", "my.rules")
        self.assertIn("rule cooper from my.rules", (self.folder / "out.c").read_text())

    def test_errors_are_located(self):
        for old, new, message in [
                ("Phi(z,", "Phy(z,", "7:43: error: unknown name `Phy`"),
                ("z in F", "z", "7:10: error: `z` needs a sort"),
                ("s in E", "s in Q", "4:28: error: unknown name `Q`"),
                ("F(m) = g(m, H(c))", "", "7:5: error: the first result must define `F(m)`"),
                ("g(m, H(c))", "g(m, H)", "6:17: error: `H` needs arguments"),
                ("commute.\"", "commute.", "8:11: error: this text has no closing quote"),
                ("  result", "  §", "5:3: error: unexpected"),
                ("else z", "", "8:3: error: unexpected `because`"),
                ("scheme F(m)", "scheme F(m, n)", "3:10: error: a scheme has one parameter")]:
            self.write("my.rules", COOPER.replace(old, new))
            errors = self.aspik("elim", "data.aspik", "len", "--rules", "my.rules", status=1).err
            self.assertIn("my.rules:" + message, errors)

    def test_a_result_of_the_wrong_sorts_is_refused(self):
        self.write("my.rules", COOPER.replace("g(m, H(c))", "g(m, true)"))
        errors = self.aspik("elim", "rules-linear.aspik", "sq", "--rules", "my.rules",
                            "--rule", "cooper", status=1).err
        self.assertIn("the sorts do not fit `g(m, true)`", errors)

    def test_unknown_rule(self):
        self.assertIn("associate-unit",
                      self.aspik("elim", "data.aspik", "len", "--rule", "assoc", status=2).err)


class Printing(RulesTest):
    def test_other_text_stays(self):
        source = (CASES / "rules-linear.aspik").read_text()
        printed = self.aspik("elim", "rules-linear.aspik", "rev").out
        lost = [line for line in source.splitlines() if line not in printed.splitlines()]
        self.assertEqual([line.strip()[:6] for line in lost], ["rev(l)"])
        self.assertIn("| cons(x, r): rev_loop(r, cons(x, acc))", printed)

    def test_op_of_a_used_file(self):
        printed = self.aspik("elim", "rules-linear.aspik", "total").out
        self.assertIn("// n numbers below 1009", printed)
        self.assertEqual(self.moved_values(printed, "total([1, 2])"), ["3"])
        self.assertEqual(self.explain("elsewhere/result.aspik")["total_loop"]["recursion"], "tail")

    def test_op_of_an_instance_is_declared_again_with_its_callers(self):
        path = ROOT / "lib/specs/examples/linear-sort.aspik"
        printed = self.aspik("elim", path, "min:list").out
        self.assertEqual(self.moved_values(printed, "sort([2, 3, 1])"), ["[1, 2, 3]"])
        trace = self.aspik("eval", "--trace", "elsewhere/result.aspik", "sort([2, 3, 1])").err
        self.assertIn("min_loop", trace)

    def test_private_overloaded_and_clashing_names(self):
        self.write("names.aspik", """
            spec HIDDEN sorts e spec body constructors unit private ops unit: -> e endspec
            spec NAMES use INT
              ops f, f_loop: nat -> nat  f: int -> int  + : bool nat -> nat
            spec body private ops g: nat -> nat define ops
              f((n : nat)) = if n = 0 then g(2) else (n + f(n - 1)) // the first
              f((i : int)) = if i = 0 then 0 else i + f(i + 1)
              f_loop(n) = 7
              g(0) = 1 g(n + 1) = 2 * g(n)
              b + n = if n = 0 then 0 else 2 + (not b + (n - 1))
            endspec""".replace("not b", "(not b)"))
        for op in ("f:nat", "f:int", "g", "+:bool,nat"):
            printed = self.aspik("elim", "names.aspik", op).out
            self.assertIn("// the first", printed)
            self.assertEqual(self.moved_values(printed, "f(3)", "f(-2)", "f_loop(0)", "true + 2"),
                             ["10", "-3", "7", "4"], printed)

    def test_any_recursion_gets_frames(self):
        self.write("rose.aspik", """
            spec ROSE use NAT sorts rose, forest
              ops rose: nat forest -> rose  none: -> forest  more: rose forest -> forest
                  mirror: rose -> rose  flip: forest forest -> forest
            spec body constructors rose, none, more define ops
              mirror(rose(x, f)) = rose(x + 1, flip(f, none))
              flip(none, done) = done
              flip(more(t, f), done) = flip(f, more(mirror(t), done))
            endspec""")
        printed = self.aspik("elim", "rose.aspik", "mirror").out
        self.assertEqual(self.moved_values(printed, "mirror(rose(1, [rose(2, []), rose(3, [])]))"),
                         ["rose(2, [rose(4, []), rose(3, [])])"])
        again = self.aspik("elim", "elsewhere/result.aspik", "mirror_run")
        self.assertIn("in tail form already", again.err)

    def test_a_rec_file_becomes_aspik(self):
        self.write("double.rec", "\n".join([
            "REC-SPEC Double", "SORTS", "Nat", "CONS", "d0 : -> Nat", "s : Nat -> Nat", "OPNS",
            "div : Nat -> Nat", "VARS", "N : Nat", "RULES", "div(d0) -> d0",
            "div(s(N)) -> s(s(div(N)))", "EVAL", "div(s(d0))", "END-SPEC"]))
        printed = self.aspik("elim", "double.rec", "div").out
        self.assertEqual(self.moved_values(printed, "div_(s(d0))"), ["s(s(d0))"])

    def test_a_slower_result_is_announced(self):
        path = ROOT / "lib/specs/examples/linear-sort.aspik"
        result = self.aspik("elim", path, "sort", "--spec", "LINEAR-SORT")
        self.assertIn("append(acc, minlist(l))", result.out)
        self.assertIn("may be slower", result.err)
