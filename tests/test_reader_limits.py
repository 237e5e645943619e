"""Large inputs are read, and those past a stated limit end with exit status 4."""
from support import Test


def constant(term, sort="nat"):
    return ("spec A use LIST(ELEM -> NAT sorts elem = nat)\n"
            f"ops c: -> {sort} spec body define ops c = {term} endspec\n")


class Limits(Test):
    def exceed(self, text, words, name="a.aspik"):
        self.write(name, text)
        self.assertIn(words, self.aspik("check", name, status=4).err)

    def test_file_size(self):
        with open(self.write("a.aspik", ""), "wb") as file:
            file.truncate(65 << 20)
        self.assertIn("limit of 64 MB", self.aspik("check", "a.aspik", status=4).err)

    def test_numeral_length(self):
        self.exceed(constant("9" * 1000001), "limit of 1000000 digits")

    def test_name_length(self):
        self.exceed(constant("x" * 10001), "limit of 10000 bytes")

    def test_nesting(self):
        self.exceed(constant("(" * 1000001 + "1" + ")" * 1000001), "limit of 1000000 levels")

    def test_nesting_in_rec(self):
        self.exceed("REC-SPEC A\nEVAL\n" + "s(" * 1000001, "limit of 1000000 levels", "a.rec")

    def test_number_of_specs(self):
        self.exceed("".join(f"spec S{n} endspec\n" for n in range(10001)), "limit of 10000")

    def test_instances_that_double_at_each_level(self):
        levels = "".join(
            f"spec S{n + 1} use S{n}(ELEM -> BOX sorts elem = box),\n"
            f"  S{n}(ELEM -> BOX sorts elem = (box, bool)) endspec\n" for n in range(40))
        self.exceed("spec BOX use ELEM sorts box ops box: elem -> box spec body constructors box "
                    f"endspec spec S0 use LIST endspec {levels}", "limit")

    def test_includes_that_double_at_each_level(self):
        for level in range(30):
            self.write(f"{level}.rec", f'#include "{level + 1}.rec"\n' * 2)
        self.write("30.rec", "")
        self.exceed('REC-SPEC A\n#include "0.rec"\nEND-SPEC\n', "limit of 10000 files", "a.rec")


class LargeInputs(Test):
    def evaluate(self, text, term="c"):
        self.write("a.aspik", text)
        return self.aspik("eval", "a.aspik", term).out.strip()

    def test_a_long_list(self):
        self.assertEqual(self.evaluate(constant(str([7] * 50000), "list"), "length(c)"), "50000")

    def test_a_long_chain_of_branches(self):
        chain = "".join(f"if 9999 = {n} then {n} else " for n in range(10000))
        self.assertEqual(self.evaluate(constant(f"{chain} 0")), "9999")

    def test_deep_overloaded_terms_do_not_backtrack(self):
        lets = "".join(f"let x{n + 1} = min(x{n} + 1, x{n} + 2) in " for n in range(300))
        text = constant(f"let x0 = 0 in {lets} x300 - 301", "int").replace("use", "use INT,")
        self.assertEqual(self.evaluate(text), "-1")

    def test_patterns_whose_coverage_is_exponential(self):
        def clause(n):
            return "f(" + ", ".join("true" if k // 2 == n else "_" for k in range(80)) + f") = {n}"

        text = (f"spec A use NAT ops f: {'bool ' * 80} -> nat spec body define ops "
                f"{' '.join(map(clause, range(40)))} endspec")
        self.write("a.aspik", text)
        self.assertIn("no clause matches", self.aspik("check", "a.aspik").err)
