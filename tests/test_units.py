"""Runs each cmocka program of tests/unit, which `make unit-tests` builds."""
from support import ASPIK, ROOT, Test, add_test


class Units(Test):
    def check(self, name):
        result = self.call(ASPIK.parent / "build" / "tests" / "unit" / name)
        self.assertRegex(result.out + result.err, r"PASSED +\] [1-9]")


for path in sorted((ROOT / "tests" / "unit").glob("test_*.c")):
    add_test(Units, path.stem[len("test_"):], Units.check, path.stem)
