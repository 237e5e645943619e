"""A folder of src/ includes only folders above it in the table of doc/architecture.md."""
import re

from support import ROOT, Test


class Layers(Test):
    def test_no_include_points_up(self):
        manual = (ROOT / "doc" / "architecture.md").read_text(encoding="utf-8")
        layers = re.findall(r"^\| `src/(\w+)/` \|", manual, re.M)
        self.assertCountEqual(layers, [path.name for path in (ROOT / "src").iterdir()])
        upward = [f"{path.relative_to(ROOT)} includes {folder}/"
                  for rank, layer in enumerate(layers)
                  for path in (ROOT / "src" / layer).rglob("*.[ch]")
                  for folder in re.findall(r'^#include "(\w+)/', path.read_text("utf-8"), re.M)
                  if folder in layers[rank + 1:]]
        self.assertEqual(upward, [])
