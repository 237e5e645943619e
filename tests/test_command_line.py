"""What all commands share: help, usage errors and failed output."""
import re

from support import ASPIK, CASES, Test

DATA = CASES / "data.aspik"


class CommandLine(Test):
    def test_each_command_has_help_with_examples(self):
        overview = self.aspik("--help").out
        names = re.findall(r"^  (\w+)  ", overview, re.M)
        self.assertLessEqual({"check", "eval"}, set(names))
        for name in names:
            self.assertRegex(self.aspik(name, "--help").out, rf"(?s)examples:\n.*aspik {name}")

    def test_version(self):
        self.assertRegex(self.aspik("--version").out, r"^aspik \d+\.\d+\.\d+\n$")

    def test_wrong_usage_says_what_is_wrong(self):
        for words, message in [((), "usage"), (("evl",), "`eval`"), (("eval",), "needs FILE"),
                               (("eval", DATA, "--trac"), "`--trace`"),
                               (("eval", DATA, "--max-steps"), "needs N"),
                               (("eval", DATA, "--max-steps", "many"), "whole number"),
                               (("eval", DATA, "--max-memory=1X"), "size")]:
            result = self.aspik(*words, status=2)
            self.assertIn(message, result.err)
            self.assertEqual(result.out, "")

    def test_options_stand_anywhere_and_a_term_may_start_with_a_minus(self):
        self.write("two.aspik", "spec A use DATA endspec spec B endspec")
        result = self.aspik("eval", "--spec=A", "two.aspik", "-abs(-2)", f"-I{CASES}", "--", "-1")
        self.assertEqual(result.out, "-2\n-1\n")
        self.assertIn("no spec C", self.aspik("eval", DATA, "--spec", "C", "1", status=1).err)

    def test_a_full_disk_and_a_closed_pipe_are_reported(self):
        for script in ('"$@" "upto(3)" >/dev/full', '{ "$@" "upto(200000)"; } | true'):
            result = self.call("sh", "-c", script, "sh", ASPIK, "eval", DATA, status=None)
            self.assertIn("cannot write to standard output", result.err)

    def test_pt_reports_wrong_rules_and_outputs_by_name(self):
        self.write("none.pt", "SHOW len\n")
        self.write("bad.rules", "nonsense\n")
        for option, name in (("--rules", "bad.rules"), ("-o", "missing/out.aspik")):
            result = self.aspik("pt", DATA, "--script", "none.pt", option, name, status=1)
            self.assertIn(name, result.err)
