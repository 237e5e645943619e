"""A few seeds of eliminate.py."""
import collections
import unittest

import eliminate
import generator
from support import ASPIK


class Eliminate(unittest.TestCase):
    def test_rules_keep_values_and_errors(self):
        generator.load_shapes()
        applied = collections.Counter()
        for seed in range(70, 84):
            sample = generator.generate(seed, eliminate.RULES)
            self.assertEqual(eliminate.check_sample(ASPIK, sample, applied), [])
        self.assertGreaterEqual(len(applied), 8, applied)
