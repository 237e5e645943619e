"""Random specs mean the same to the interpreter and to the built program."""
import shutil

import differ
import generator
from comparison import BUILDS, Build, compare, joined_text
from reduction import Reducer
from support import ASPIK, Test, add_test

# build -> how many specs. Each build starts at another shape, so that together they meet them all.
SIZES = {"quick": 60, "gcc": 8, "clang-collect": 12, "sanitize": 8}
SHAPES = sorted(generator.load_shapes())


class Differential(Test):
    def check_build(self, name, first_seed):
        if not shutil.which(BUILDS[name].compiler):
            self.skipTest(f"{BUILDS[name].compiler} is not installed")
        samples = [generator.generate(seed, [SHAPES[seed % len(SHAPES)]])
                   for seed in range(first_seed, first_seed + SIZES[name])]
        result, reports = differ.run_batch(ASPIK, samples, BUILDS[name])
        self.assertFalse(reports, "\n".join(reports))
        self.assertGreater(result.values, 2 * len(samples))
        self.assertGreaterEqual(result.undefined, len(samples) // 20)

    def test_a_wrong_program_is_noticed(self):
        compiler = self.write("cc", "#!/bin/sh\nfor word; do case $word in *.c) sed -i "
                                    "'s/return rt_big_add(/return rt_big_subtract(/' \"$word\";; "
                                    'esac; done\nexec cc "$@"\n')
        compiler.chmod(0o755)
        probes = ["1 + 1", f"{2 ** 70} + 1"]
        result = compare(ASPIK, joined_text([generator.generate(1, ["numbers"])]), probes,
                         Build(str(compiler), "-O0"))
        self.assertEqual([each.probe for each in result.differences], probes[1:])

    def test_reduction_keeps_what_matters(self):
        text = ("spec S use NAT\n  ops\n    f1_0: nat -> nat\n    f2_0: nat -> nat\nspec body\n"
                "  define ops\n    f1_0(x) = (1 + max((x div 7), x))\n    f2_0(x) = x\nendspec\n")

        def still_differs(candidate, probe):
            self.write("s.aspik", candidate)
            return "div" in candidate and "f1_0" in probe and \
                self.aspik("eval", "s.aspik", probe, status=None).out.strip().isdigit()
        reduced, probe = Reducer(text, "f1_0(f1_0(9))", still_differs, 600).run()
        self.assertIn("f1_0(x) = (x div 7)\n", reduced)
        self.assertNotIn("f2_0", reduced)
        self.assertRegex(probe, r"^f1_0\(\d\)$")


for index, build in enumerate(SIZES):
    add_test(Differential, build, Differential.check_build, build, sum([*SIZES.values()][:index]))
