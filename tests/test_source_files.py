"""Files as people save them give the clean file's result, in every format."""
import unicodedata

from support import Test, add_test

# For each format: a text, a term, its value, and what to spoil to get an error at a known place.
SAMPLES = {
    "aspik": ("spec A\n  use NAT // größe\n  ops größe: nat -> nat\nspec body define ops\n"
              "  größe(é) = é - 1\nendspec\n", "größe(3)", "2", ("é - 1", "é - x"), "5:18"),
    "rec": ("REC-SPEC A\nSORTS\n  N % größe\nCONS\n  é : -> N\nOPNS\n  größe : N -> N\nRULES\n"
            "  größe(é) -> é\nEND-SPEC\n", "größe(é)", "é", ("-> é", "-> x"), "9:15"),
    "smt2": ("; größe\n(define-fun |größe| ((x Int)) Int (- x 1))\n"
             "(prove (= (|größe| 1) 0))\n", "größe(3)", "2", ("1) 0", "1) y"), "3:23"),
}

FORMS = {
    "utf8_mark": lambda text: text.encode("utf-8-sig"),
    "utf16_little": lambda text: ("\ufeff" + text).encode("utf-16-le"),
    "utf16_big": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "utf16_unmarked": lambda text: text.encode("utf-16-le"),
    "utf32": lambda text: text.encode("utf-32"),
    "latin1": lambda text: text.encode("latin-1"),
    "windows": lambda text: text.replace("\n", "\r\n").replace(" - ", " – ").encode("cp1252"),
    "carriage_returns": lambda text: text.replace("\n", "\r"),
    "tabs": lambda text: text.replace(" ", "\t"),
    "no_final_newline": lambda text: text.rstrip("\n"),
    "dos_end_mark": lambda text: text + "\x1a",
    "decomposed": lambda text: unicodedata.normalize("NFD", text),
    "pasted": lambda text: text.replace(" ", "\u00a0").replace("-", "\u2212"),
}


class SavedForms(Test):
    def check_form(self, save):
        for suffix, (text, term, value, spoil, place) in SAMPLES.items():
            name = f"a.{suffix}"
            self.write(name, save(text))
            self.assertEqual(self.aspik("eval", name, term).out, f"{value}\n", name)
            self.write(name, save(text.replace(*spoil)))
            self.assertIn(f"{name}:{place}: error: ", self.aspik("check", name, status=1).err)


for form, function in FORMS.items():
    add_test(SavedForms, form, SavedForms.check_form, function)


class NotText(Test):
    def refuse(self, content, words):
        for suffix in SAMPLES:
            self.write(f"a.{suffix}", content)
            self.assertIn(words, self.aspik("check", f"a.{suffix}", status=1).err, suffix)

    def test_a_nul_byte(self):
        self.refuse(b"some text\nand\0 more", ":2:4: error: the file holds a NUL byte")

    def test_an_empty_file(self):
        self.refuse(b"", "empty")

    def test_two_encodings_in_one_file(self):
        self.refuse("é\n".encode() + "aé".encode("latin-1"), ":2:2: error: this byte is not valid")

    def test_utf16_that_is_cut_off(self):
        self.refuse("text".encode("utf-16")[:-1], "UTF-16")

    def test_a_folder(self):
        (self.folder / "a.aspik").mkdir()
        self.assertIn("folder", self.aspik("check", "a.aspik", status=1).err)

    def test_control_characters_do_not_reach_the_terminal(self):
        self.write("a.aspik", "spec A \x1b[2J endspec")
        errors = self.aspik("check", "a.aspik", status=1).err
        self.assertIn("U+001B", errors)
        self.assertNotIn("\x1b", errors)
