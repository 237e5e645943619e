"""Each file in tests/errors gives exactly the messages in the .expected file beside it."""
import json

from support import ROOT, Test, add_test

FOLDER = ROOT / "tests" / "errors"
GOOD = "spec GOOD use NAT endspec\n"
BAD = "spec BAD\n  ops f: Bool -> bool\nendspec\n"


class Messages(Test):
    def check_messages(self, path):
        expected = path.with_name(f"{path.name}.expected").read_text(encoding="utf-8")
        result = self.aspik("check", path.name, cwd=FOLDER, status=int(": error: " in expected))
        self.assertEqual((result.out, result.err), ("", expected))


for file in sorted([*FOLDER.glob("*.aspik"), *FOLDER.glob("*.rec")]):
    add_test(Messages, file.name.replace(".", "_"), Messages.check_messages, file)


class CheckCommand(Test):
    def setUp(self):
        super().setUp()
        self.write("good.aspik", GOOD)
        self.write("bad.aspik", BAD)

    def test_a_good_file_prints_nothing(self):
        result = self.aspik("check", "good.aspik")
        self.assertEqual(result.out + result.err, "")

    def test_every_file_is_checked(self):
        errors = self.aspik("check", "bad.aspik", "good.aspik", "gone.aspik", status=1).err
        self.assertIn("bad.aspik:2:10: error: ", errors)
        self.assertIn("cannot read gone.aspik", errors)

    def test_json(self):
        result = self.aspik("check", "--json", "good.aspik", "bad.aspik", status=1)
        self.assertEqual(result.err, "")
        self.assertEqual(json.loads(result.out), {"ok": False, "files": [
            {"file": "good.aspik", "ok": True, "specs": ["GOOD"], "diagnostics": []},
            {"file": "bad.aspik", "ok": False, "specs": [], "diagnostics": [
                {"severity": "error", "message": "unknown sort `Bool`", "file": "bad.aspik",
                 "line": 2, "column": 10, "notes": ["did you mean `bool`?"]}]}]})

    def test_a_named_spec_has_to_exist(self):
        self.aspik("check", "good.aspik", "--spec", "GOOD")
        self.assertIn("`GOOD`?", self.aspik("check", "good.aspik", "--spec", "GOD", status=1).err)

    def test_the_library_has_no_warnings(self):
        result = self.aspik("check", *sorted((ROOT / "lib" / "specs").glob("*.aspik")))
        self.assertEqual(result.err, "")

    def test_a_flood_of_errors_is_cut_short(self):
        clauses = "f(x) = nonsense\n" * 5000
        self.write("a.aspik", f"spec A ops f: bool -> bool spec body define ops {clauses} endspec")
        errors = self.aspik("check", "a.aspik", status=1).err
        self.assertEqual(errors.count(": error: "), 100)
        self.assertIn("only the first 100", errors)

    def test_a_long_line_is_shown_in_part(self):
        self.write("a.aspik", f"spec A {'/**/' * 5000} ; {'/**/' * 5000} endspec")
        _, line, underline = self.aspik("check", "a.aspik", status=1).err.splitlines()
        self.assertLess(len(line), 250)
        self.assertEqual(line[underline.index("^")], ";")


class FindingSpecs(Test):
    def constant(self, name, value):
        return f"spec {name} use NAT ops c: -> nat spec body define ops c = {value} endspec\n"

    def value(self, *options):
        return self.aspik("eval", "main/a.aspik", "c", *options).out

    def test_the_order_of_places(self):
        self.write("main/a.aspik", "spec A use Größe-2 endspec\n")
        self.write("far/größe-2.aspik", self.constant("Größe-2", 4))
        self.write("near/größe-2.aspik", self.constant("Größe-2", 3))
        self.assertEqual(self.value("-I", "near", "-I", "far"), "3\n")
        self.write("main/größe-2.aspik", self.constant("Größe-2", 2))
        self.assertEqual(self.value("-I", "near"), "2\n")
        self.write("main/a.aspik", "spec A use Größe-2 endspec\n" + self.constant("Größe-2", 1))
        self.assertEqual(self.value("--spec", "A"), "1\n")

    def test_the_users_files_do_not_change_the_library(self):
        self.write("main/list.aspik", self.constant("LIST", 7))
        self.write("main/a.aspik",
                   "spec A use LIST, MERGE-SORT(ORDELEM -> NAT sorts elem = nat) endspec")
        self.assertEqual(self.aspik("eval", "main/a.aspik", "sort([c, 1])").out, "[1, 7]\n")

    def test_a_file_reached_by_two_paths_is_read_once(self):
        self.write("lib/shared.aspik", self.constant("SHARED", 5))
        self.write("lib/b.aspik", "spec B use SHARED endspec")
        self.write("main/a.aspik", "spec A use B, SHARED endspec")
        (self.folder / "main" / "shared.aspik").symlink_to("../lib/shared.aspik")
        self.assertEqual(self.value("-I", "lib"), "5\n")

    def test_a_cycle_through_files(self):
        self.write("a.aspik", "spec A use B endspec")
        self.write("b.aspik", "spec B use A endspec")
        self.assertIn("b.aspik:1:12: error: a cycle of `use`: A uses B uses A",
                      self.aspik("check", "a.aspik", status=1).err)
