"""Checks the `//>` lines of the specs in tests/cases and lib/specs.

  value TERM == V        the interpreter and the built program print V
  undefined TERM         both say that it is undefined
  diverges TERM          neither prints a value
  scale MB TERM == V     the built program prints V with a memory limit near MB
  error LINE WORD        `check` reports an error on LINE that mentions WORD
  proved NAME...         `prove` says so; likewise disproved and assumed
  unproved NAME...       `prove` says disproved or unknown
  rule OP RULE           `elim` applies the rule, and the values above still hold
  no-rule OP RULE        `elim` refuses it
  any-rule OP...         whichever rule `elim` applies, the values still hold
  steps A; B             `pt` takes the steps, and the values still hold
  bad-steps A; B         `pt` refuses them
"""
import re

from support import ASPIK, CASES, ROOT, Test, add_test

RULES = ["commute-constant", "commute-endpoint", "commute", "associate-unit", "associate",
         "invert-endpoint", "invert", "stack", "nested-counter", "tree-accumulate",
         "distribute-counter"]
SMALL_STACK = ("sh", "-c", 'ulimit -s 256 && exec "$@"', "sh")
PROOF_STEPS = 3000000  # steps, not seconds, so that a busy machine gives the same verdicts


def lines_of(path, *kinds):
    found = re.findall(r"^//> (\S+) (.*)$", path.read_text(encoding="utf-8"), re.M)
    return [(kind, text) for kind, text in found if not kinds or kind in kinds]


class Cases(Test):
    def check_values(self, path, *command):
        expected = [text.split(" == ") if kind == "value" else (text, "<undefined>")
                    for kind, text in lines_of(path, "value", "undefined")]
        if expected:
            result = self.call(*command, "--keep-going", status=None,
                               stdin="".join(term + "\n" for term, _ in expected))
            self.assertEqual(list(zip((term for term, _ in expected), result.out.splitlines())),
                             [tuple(pair) for pair in expected], result.err)

    def check_interpreted(self, path, spec=None):
        command = (ASPIK, "eval", "-I", path.parent, spec or path)
        self.check_values(path, *command)
        for _, term in lines_of(path, "diverges"):
            result = self.call(*command, "--max-steps", "2000", term, status=None)
            self.assertIn((result.status, result.out), [(3, ""), (4, "")], term)

    def check_built(self, path):
        self.aspik("build", path, "-o", "program")
        program = (*SMALL_STACK, "./program")
        self.check_values(path, *program)
        for _, term in lines_of(path, "diverges"):
            result = self.call(*program, "--max-memory", "64M", term, status=None, seconds=1)
            self.assertIn((result.status, result.out), [(3, ""), (4, ""), (None, "")], term)
        for _, text in lines_of(path, "scale"):
            limit, term, value = re.fullmatch(r"(\d+) (.*) == (.*)", text).groups()
            result = self.call(*program, "--max-memory", f"{limit}M", term)
            self.assertEqual(result.out, value + "\n", term)

    def check_errors(self, path):
        errors = self.aspik("check", path, status=1).err.replace(str(path), "")
        for _, text in lines_of(path, "error"):
            line, word = text.split()
            self.assertRegex(errors, rf"(?s):{line}:\d+: error: .*{re.escape(word)}")

    def check_verdicts(self, path):
        cases = lines_of(path, "proved", "disproved", "assumed", "unproved")
        out = self.aspik("prove", path, "--max-steps", PROOF_STEPS, status=None).out
        for kind, names in cases:
            verdict = "(disproved|unknown)" if kind == "unproved" else kind
            for name in names.split():
                self.assertRegex(out, rf"(?m)^{verdict} \S*\b{re.escape(name)}\b")

    def eliminate(self, path, op, rule):
        """Whether the rule applies; if it does, the result must keep the values."""
        result = self.aspik("elim", path, op, *(("--rule", rule) if rule else ()), status=None)
        self.assertIn(result.status, (0, 1), result.err)
        if result.status == 0:
            self.check_interpreted(path, self.write("result.aspik", result.out))
        else:
            self.assertIn(op, result.err)
        return result.status == 0

    def check_rules(self, path):
        for kind, text in lines_of(path, "rule", "no-rule"):
            self.assertEqual(self.eliminate(path, *text.split()), kind == "rule", text)
        for _, ops in lines_of(path, "any-rule"):
            for op in ops.split():
                for rule in (None, *RULES):
                    self.eliminate(path, op, rule)

    def check_steps(self, path):
        for number, (kind, text) in enumerate(lines_of(path, "steps", "bad-steps")):
            script = self.write("script", text.replace("; ", "\n") + "\n")
            output = self.folder / f"result{number}.aspik"
            self.aspik("pt", path, "--script", script, "-o", output, status=int(kind != "steps"))
            self.assertEqual(output.exists(), kind == "steps", text)
            if kind == "steps":
                self.check_interpreted(path, output)


CHECKS = {
    Cases.check_interpreted: ("value", "undefined", "diverges"),
    Cases.check_built: ("value", "undefined", "diverges", "scale"),
    Cases.check_errors: ("error",),
    Cases.check_verdicts: ("proved", "disproved", "assumed", "unproved"),
    Cases.check_rules: ("rule", "no-rule", "any-rule"),
    Cases.check_steps: ("steps", "bad-steps"),
}

for file in sorted([*CASES.rglob("*.aspik"), *(ROOT / "lib" / "specs").rglob("*.aspik")]):
    unknown = {kind for kind, _ in lines_of(file)}.difference(*CHECKS.values())
    assert not unknown, f"{file}: unknown kinds of case {unknown}"
    for check, check_kinds in CHECKS.items():
        if lines_of(file, *check_kinds):
            name = f"{file.parent.name}_{file.stem}_{check.__name__[len('check_'):]}"
            add_test(Cases, name, check, file)
