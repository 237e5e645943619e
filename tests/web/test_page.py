"""The page of `aspik serve` in headless Chromium. browser.js holds the scenes.

With SCREENSHOT=doc/serve.png in the environment, the sort scene takes the manual's picture.
"""
import os
import shutil
import unittest
from pathlib import Path

from serving import ServerTest
from support import ROOT

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
SPEC = """spec S use NAT
  ops double, twice, fac, spin: nat -> nat
  props right: all n in nat: twice(n) = 4 * n
        wrong: all n in nat: twice(n) = n
spec body define ops
  double(n) = n + n
  twice(n) = double(double(n))
  fac(n) = if n = 0 then 1 else n * fac(n - 1)
  spin(n) = spin(n + 1)
endspec
"""


@unittest.skipUnless(CHROMIUM, "chromium is not installed")
@unittest.skipUnless((ROOT / "node_modules" / "playwright-core").exists(),
                     "playwright-core is not installed: run npm install")
class Page(ServerTest):
    def play(self, spec, scene, *arguments):
        server = self.serve(spec.name)
        self.call("node", Path(__file__).with_name("browser.js"), CHROMIUM, server.address, scene,
                  *arguments)
        return server

    def test_selection_sort_is_derived_by_clicking_and_replays(self):
        spec = self.write("sort.aspik", (ROOT / "examples" / "sort.aspik").read_text())
        picture = os.environ.get("SCREENSHOT")
        server = self.play(spec, "sort", *([os.path.abspath(picture)] if picture else []))
        self.aspik("pt", spec.name, "--script", "sort.pt", "-o", "out.aspik")
        replayed = (self.folder / "out.aspik").read_text()
        self.assertEqual(replayed, server.api("files")["spec"])
        self.assertIn("let m = min(l) in", replayed)
        self.assertEqual(self.aspik("eval", "out.aspik", "sort([3, 1, 2, 1])").out,
                         "[1, 1, 2, 3]\n")

    def test_the_keyboard_is_enough(self):
        self.play(self.write("s.aspik", SPEC), "keys")
        self.assertEqual((self.folder / "s.pt").read_text(), "UNFOLD, twice, double, 2\n")

    def test_each_panel_works(self):
        self.play(self.write("s.aspik", SPEC), "panels")

    def test_the_page_follows_the_file_and_shows_it_as_text(self):
        spec = self.write("s.aspik", SPEC)
        self.play(spec, "edits", spec)
