"""Generated libraries, as their hosts use them."""
import re
import shutil
from pathlib import Path

from support import ASPIK, ROOT, Test

HERE = Path(__file__).resolve().parent
STRICT = ("-Wall", "-Wextra", "-Werror")


class CApi(Test):
    def compile_library(self, name):
        self.aspik("compile", HERE / f"{name}.aspik", "-o", f"{name}.c")
        self.call("cc", "-std=c11", *STRICT, "-c", f"{name}.c")

    def header_of(self, text, *options):
        self.aspik("compile", self.write("a.aspik", text), "-o", "a.c", *options)
        self.call("cc", "-std=c11", *STRICT, "-fsyntax-only", "a.c")
        return (self.folder / "a.h").read_text(encoding="utf-8")

    def test_two_libraries_serve_c_and_cpp_hosts(self):
        self.compile_library("shop")
        self.compile_library("clash")
        languages = [("cc", "-std=c11")]
        languages += [("c++", "-std=c++11", "-x", "c++")] if shutil.which("c++") else []
        for compiler, mode in zip(languages, ("tuned", "plain")):
            self.call(*compiler, *STRICT, "-pedantic", "-I.", HERE / "host.c", "-x", "none",
                      "shop.o", "clash.o", "-o", "host", "-lgc", "-lgmp")
            self.assertEqual(self.call("./host", mode).out, "[2, 1]")
        exported = self.call("nm", "-g", "--defined-only", "shop.o").out.split()[2::3]
        self.assertEqual([name for name in exported if not name.startswith("Shop_")], [])
        self.assertEqual([name for name in exported if "secret" in name or "unknown" in name], [])

    def test_sorts_are_distinct_types(self):
        self.aspik("compile", HERE / "shop.aspik", "-o", "shop.c")
        for sort, status in (("list", 0), ("ints", 1)):
            self.write("use.c", f'#include "shop.h"\nint f(Shop_{sort}_t l, Shop_nat_t *n) '
                                "{ return Shop_head(l, n); }\n")
            self.call("cc", "-fsyntax-only", "use.c", status=status)

    def test_names_follow_the_documented_rules(self):
        header = self.header_of((HERE / "shop.aspik").read_text(encoding="utf-8"),
                                "--prefix", "my_shop")
        declared = dict(re.findall(r"^// (\S+ ?:.*?) \(.*\n\w+ my_shop_(\w+)\(", header, re.M))
        expected = {"upto: nat -> list": "upto", "size: tree -> nat": "size_tree",
                    "nil: -> ints": "nil_to_ints", "cross: int nat -> nat": "cross_int_nat",
                    "empty?: list -> bool": "empty_p_list_to_bool",
                    "empty_p: list -> bool": "empty_p_list_to_bool_2",
                    "* : list nat -> list": "times", "größe: nat -> nat": "gru00f6u00dfe"}
        self.assertEqual({name: declared.get(name) for name in expected}, expected)

    def test_prefixes_cannot_be_those_of_the_c_library(self):
        for spec, prefix in (("SORT-NUMBERS", "SortNumbers"), ("L", "LSpec"), ("G-C", "GCSpec")):
            header = self.header_of(f"spec {spec} ops tmpnam: -> bool spec body "
                                    "define ops tmpnam = true endspec")
            self.assertIn(f" {prefix}_tmpnam(bool *result);", header)
        for prefix in ("rt", "op_x", "GC", "1a", "a-b", ""):
            result = self.aspik("compile", "a.aspik", "-o", "a.c", "--prefix", prefix, status=2)
            self.assertIn("cannot be the prefix", result.err)

    def test_a_spec_with_nothing_in_it_and_one_with_a_loose_sort(self):
        self.assertIn("Empty_last_failure", self.header_of("spec EMPTY endspec", "--main"))
        header = self.header_of("spec LISTS use LIST endspec", "--main")
        self.assertIn("Lists_length(Lists_list_t argument1, Lists_nat_t *result)", header)

    def test_example_project(self):
        shutil.copytree(ROOT / "examples" / "sort-numbers", self.folder / "project",
                        ignore=shutil.ignore_patterns("build"))
        make = ("make", "-C", "project", f"ASPIK={ASPIK}", "CFLAGS=-Wall -Wextra -Werror")
        self.call(*make, env={"MAKEFLAGS": ""})
        self.call(*make, "-q", env={"MAKEFLAGS": ""})
        huge = str(10 ** 30)
        program = "project/build/sort-numbers"
        self.assertEqual(self.call(program, 3, -1, huge, 2).out.split(), ["-1", "2", "3", huge])
        self.assertIn("not a decimal number", self.call(program, "three", status=1).err)

    def test_the_manuals_example(self):
        page = (ROOT / "doc" / "c-api.md").read_text(encoding="utf-8")
        fences = dict(re.findall(r"(?ms)^```(\w+)\n(.*?)^```", page))
        self.write("pile.aspik", fences["aspik"])
        self.write("host.c", fences["c"])
        result = self.call("sh", "-ec", 'aspik() { "$ASPIK" "$@"; }\n' + fences["sh"],
                           env={"ASPIK": ASPIK})
        self.assertEqual(result.out, fences["text"])
