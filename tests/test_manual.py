"""Runs the examples of the README and of doc/, each page in a folder of its own.

A fenced block whose first line is a comment with only a file name is that file. In a `console`
block each `$ ` line is run, and must print what follows it; a line `...` stands for any lines.
"""
import os
import re
import shutil

from support import ASPIK, ROOT, Test, add_test

FENCE = re.compile(r"^```(\w*)\n(.*?)^```$", re.M | re.S)
FILE_NAME = re.compile(r"(?://|#|%|;|/\*) ([\w./-]+\.\w+)(?: \*/)?\n")


def pattern_for(output):
    lines = (r"(?:.*\n)*?" if line.strip() == "..." else re.escape(line.rstrip()) + r" *\n"
             for line in output.splitlines())
    return "".join(lines)


class Manual(Test):
    def check_page(self, page):
        for folder in ("examples", "lib"):
            shutil.copytree(ROOT / folder, self.folder / folder)
        (self.folder / "aspik").symlink_to(ASPIK)
        for language, block in FENCE.findall(page.read_text(encoding="utf-8")):
            if named := FILE_NAME.match(block):
                self.write(named[1], block)
            elif language == "console":
                for command, output in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.M):
                    self.check_command(command, output)

    def check_command(self, command, output):
        path = f"{self.folder}{os.pathsep}{os.environ['PATH']}"
        result = self.call("sh", "-c", f"exec 2>&1; {command}", env={"PATH": path}, status=None)
        if not re.fullmatch(pattern_for(output), result.out):
            self.assertEqual(result.out, output, command)
        self.assertIn(result.status, range(5), command)

    def test_links_lead_somewhere(self):
        for page in PAGES:
            text = re.sub(r"`[^`]*`", "", FENCE.sub("", page.read_text(encoding="utf-8")))
            for target in re.findall(r"\]\((?!https?:)([^)#]+)", text):
                self.assertTrue((page.parent / target).exists(), f"{page.name}: {target}")


PAGES = sorted([*ROOT.glob("README.md"), *(ROOT / "doc").glob("*.md")])
for path in PAGES:
    if "```console" in path.read_text(encoding="utf-8"):
        add_test(Manual, path.stem, Manual.check_page, path)
