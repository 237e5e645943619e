"""`aspik prove` and `aspik laws` as a user runs them, and the library's own props."""
import json
import os
import pty
import re
import subprocess

from support import ASPIK, CASES, ROOT, Test, add_test

STEPS = ("--max-steps", 2000000)
OPEN_CHALLENGES = {"bricks"}  # examples whose claim is true, but beyond the prover
LISTS = """
spec LISTS
  use LIST(ELEM -> NAT sorts elem = nat)
  ops rev: list -> list
      walk: nat -> nat
  props
    twice: all l in list: rev(rev(l)) = l
    same: all l in list: rev(l) = l
    ends: all n in nat: walk(n) = 1
spec body define ops
  rev(empty) = empty
  rev(put(x, r)) = append(rev(r), [x])
  walk(n) = if n <= 1 then 1 else if n mod 2 = 0 then walk(n div 2) else walk(3 * n + 1)
endspec
"""
ORDER = """
spec ORDER
  sorts point
  ops below?: point point -> bool
  props
    reflexive: all x in point: below?(x, x)
    transitive: all x, y, z in point: below?(x, y) and below?(y, z) -> below?(x, z)
endspec
spec CHAIN
  use ORDER
  props
    three: all a, b, c, d in point: below?(a, b) and below?(b, c) and below?(c, d) -> below?(a, d)
endspec
spec STRICT use CHAIN(ORDER -> NAT sorts point = nat ops below? = <) endspec
"""


def verdicts(out):
    return re.findall(r"^\w+ \S+$", out, re.M)


class Prove(Test):
    def prove(self, text, *options, status=1):
        return self.aspik("prove", self.write("input.aspik", text), *options, status=status)

    def test_each_verdict_has_its_details(self):
        out = self.prove(LISTS, *STEPS).out
        self.assertEqual(verdicts(out), ["proved twice", "disproved same", "unknown ends"])
        self.assertIn("disproved same\n  for l = [0, 1]\n  then rev(l) is [1, 0]\n", out)
        self.assertRegex(out, r"unknown ends\n  stuck at .*\n    .*walk")

    def test_status_is_0_when_all_is_proved_or_assumed(self):
        self.assertEqual(verdicts(self.prove(LISTS, "--prop", "twice", status=0).out),
                         ["proved twice"])
        self.assertEqual(self.prove(ORDER, "--spec", "ORDER", status=0).out,
                         "assumed reflexive\nassumed transitive\n")

    def test_a_false_ex_is_disproved_by_a_proof(self):
        out = self.prove("spec S use NAT props none: ex n in nat: n + 1 = 0 endspec").out
        self.assertRegex(out, "^disproved none\n  its negation is proved: all n in nat: ")

    def test_an_unknown_prop_name_is_refused(self):
        self.assertIn("no prop `thrice`", self.prove(LISTS, "--prop", "thrice").err)

    def test_a_wrong_timeout_is_wrong_usage(self):
        self.prove(LISTS, "--timeout", "soon", status=2)

    def test_a_timeout_gives_unknown(self):
        self.assertEqual(verdicts(self.prove(LISTS, "--prop", "ends", "--timeout", 0.05).out),
                         ["unknown ends"])

    def test_a_result_names_its_axioms(self):
        self.assertEqual(self.prove(ORDER, "--spec", "CHAIN", status=0).out,
                         "proved three\n  rests on the axioms transitive\n")

    def test_duties_are_settled(self):
        out = self.prove(ORDER, *STEPS).out
        self.assertEqual(verdicts(out), ["disproved reflexive", "proved transitive"])
        self.assertIn("  a duty of CHAIN(ORDER -> NAT)\n", out)

    def test_contradictory_axioms_get_a_warning(self):
        err = self.prove("""spec BAD use NAT ops f: nat -> nat props
            low: all n in nat: f(n) < 3
            high: f(0) > 5
            endspec""", status=0).err
        self.assertRegex(err, r"warning: the axioms (low, high|high, low) contradict each other")

    def test_json_holds_what_the_text_does(self):
        result = json.loads(self.prove(LISTS, "--json", "--show-proof", *STEPS).out)
        twice, same, ends = result["props"]
        self.assertEqual((result["spec"], twice["verdict"], twice["line"]), ("LISTS", "proved", 7))
        self.assertIn("induction", twice["proof"])
        self.assertEqual(same["counterexample"]["values"], [{"variable": "l", "value": "[0, 1]"}])
        self.assertIn("walk", ends["stuck"])

    def test_several_jobs_give_the_same_verdicts(self):
        out = self.prove(LISTS, "-j2", *STEPS).out
        self.assertEqual(verdicts(out), ["proved twice", "disproved same", "unknown ends"])

    def test_children_prove_what_the_first_short_try_cannot(self):
        out = self.aspik("prove", CASES / "prover-contents.aspik", "-j", 2, "--max-steps", 4000000,
                         status=1).out
        self.assertEqual(verdicts(out), ["proved quick_counts", "proved quick_orders",
                                         "proved both_agree", "disproved lossy_counts"])

    def test_the_trace_goes_to_standard_error(self):
        result = self.prove(LISTS, "--prop", "twice", "--trace", status=0)
        self.assertIn("rev(rev(", result.err)
        self.assertNotIn("rev(rev(", result.out)

    def test_no_disproof_leaves_a_false_prop_unknown(self):
        out = self.prove(LISTS, "--prop", "same", "--no-disproof", "--max-steps", 100000).out
        self.assertEqual(verdicts(out), ["unknown same"])

    def test_progress_shows_on_a_terminal_only(self):
        self.assertEqual(self.prove(LISTS, "--prop", "twice", status=0).err, "")
        reader, terminal = pty.openpty()
        subprocess.run([ASPIK, "prove", self.folder / "input.aspik", "--prop", "twice"],
                       stdout=subprocess.DEVNULL, stderr=terminal, check=True)
        shown = os.read(reader, 4096)
        os.close(reader)
        os.close(terminal)
        self.assertIn(b"[1/1] twice", shown)


class Laws(Test):
    def laws(self, *options):
        path = self.write("input.aspik", LISTS)
        return json.loads(self.aspik("laws", path, "--json", *STEPS, *options).out)["laws"]

    def test_lists_proved_claims_and_no_others(self):
        self.assertEqual([(law["name"], law["origin"]) for law in self.laws("rev", "--stated")],
                         [("twice", "claim")])

    def test_discovers_laws(self):
        found = [law["formula"] for law in self.laws("rev") if law["origin"] == "discovered"]
        self.assertRegex("\n".join(found), r"defined\(rev\(\w+\)\)")

    def test_an_unknown_op_is_refused(self):
        self.aspik("laws", self.write("input.aspik", LISTS), "reverse", status=1)


class Library(Test):
    def check_spec(self, path):
        out = self.aspik("prove", path, "--json", "--max-steps", 30000000).out
        for prop in json.loads(out)["props"]:
            self.assertEqual(prop["verdict"], "assumed" if prop["role"] == "axiom" else "proved")

    def check_sorts(self, name):
        path = self.write("sorts.aspik", f"""spec SORTS use {name}(ORDELEM -> NAT sorts elem = nat)
            props sorts_it: all l in list: permutation?(l, sort(l)) and ordered?(sort(l))
            endspec""")
        self.assertIn("proved sorts_it", self.aspik("prove", path, "--max-steps", 60000000).out)


for spec in sorted((ROOT / "lib" / "specs").rglob("*.aspik")):
    if spec.stem not in OPEN_CHALLENGES:
        add_test(Library, spec.stem.replace("-", "_"), Library.check_spec, spec)
for sort in ("SELECTION", "INSERTION", "MERGE"):
    add_test(Library, f"{sort.lower()}_sort_sorts_numbers", Library.check_sorts, f"{sort}-SORT")
