"""`compile`, `build` and `run`: their files, the C compiler and the cache."""
import os
import signal
import subprocess
import time

from support import ASPIK, Test

SPEC = """spec TWICE use NAT ops twice, never: nat -> nat
spec body define ops
  twice(n) = 2 * n
  never(n) = error
endspec
"""

# Stands in for the C compiler where only its being called matters.
COPYING_COMPILER = """#!/bin/sh
echo called >>"$0.log"
while [ "$1" != -o ]; do shift; done
cp "$(command -v basename)" "$2"
"""


class Commands(Test):
    def setUp(self):
        super().setUp()
        self.write("twice.aspik", SPEC)

    def files(self):
        return sorted(path.name for path in self.folder.iterdir())

    def script(self, name, text):
        path = self.write(name, text)
        path.chmod(0o755)
        return path


class Outputs(Commands):
    def test_loose_ops_are_refused_with_advice(self):
        self.write("loose.aspik", "spec LOOSE use SELECTION-SORT endspec")
        for command in (("compile", "-o", "a.c"), ("build", "-o", "a"), ("run",)):
            errors = self.aspik(*command, "loose.aspik", status=1).err
            self.assertRegex(errors, r"loose.aspik:1:1: error: .*loose op `<=`")
            self.assertIn("use LOOSE(ORDELEM -> ACTUAL sorts elem = ", errors)
        self.assertEqual(self.files(), ["loose.aspik", "twice.aspik"])

    def test_the_same_input_gives_the_same_files(self):
        for name in ("one.c", "two.c"):
            self.aspik("compile", "twice.aspik", "-o", name)
        for ending in "ch":
            self.assertEqual((self.folder / f"one.{ending}").read_bytes(),
                             (self.folder / f"two.{ending}").read_bytes())

    def test_usage(self):
        self.assertIn("-o", self.aspik("compile", "twice.aspik", status=2).err)
        self.assertIn("-o", self.aspik("build", "twice.aspik", status=2).err)
        self.assertIn("end in .c", self.aspik("compile", "twice.aspik", "-o", "a", status=2).err)

    def test_inputs_are_never_overwritten(self):
        self.write("user.aspik", "spec USER use TWICE endspec")
        (self.folder / "link.h").symlink_to("twice.aspik")
        os.link(self.folder / "twice.aspik", self.folder / "hard")
        for command in (("compile", "-o", "link.c"), ("build", "-o", "hard"),
                        ("build", "-o", "./user.aspik"),
                        ("compile", "-o", "a.c", "--depfile", "twice.aspik")):
            self.assertIn("overwrite", self.aspik(*command, "user.aspik", status=1).err)
        self.aspik("build", "twice.aspik", "-o", "user.aspik", status=1)
        self.assertEqual((self.folder / "twice.aspik").read_text(), SPEC)

    def test_outputs_appear_together_or_not_at_all(self):
        old = self.write("a.h", "old")
        (self.folder / "a.c").mkdir()
        result = self.aspik("compile", "twice.aspik", "-o", "a.c", status=1)
        self.assertIn("is a folder", result.err)
        (self.folder / "a.c").rmdir()
        for depfile in ("missing/a.d", "./a.c"):
            self.aspik("compile", "twice.aspik", "-o", "a.c", "--depfile", depfile, status=1)
        result = self.call("sh", "-c", 'ulimit -f 40 && exec "$@"', "sh",
                           ASPIK, "compile", "twice.aspik", "-o", "a.c", status=1)
        self.assertIn("cannot write a.c: File too large", result.err)
        self.assertEqual((self.files(), old.read_text()), (["a.h", "twice.aspik"], "old"))

    def test_only_regular_files_are_replaced(self):
        os.mkfifo(self.folder / "pipe")
        result = self.aspik("build", "twice.aspik", "-o", "pipe", status=1)
        self.assertIn("not a regular file", result.err)

    def test_a_device_or_pipe_gets_only_the_source(self):
        self.assertIn("Twice_twice(", self.aspik("compile", "twice.aspik", "-o", "/dev/stdout").out)
        (self.folder / "full.c").symlink_to("/dev/full")
        result = self.aspik("compile", "twice.aspik", "-o", "full.c", status=1)
        self.assertIn("cannot write full.c: No space", result.err)
        self.assertEqual(self.files(), ["full.c", "twice.aspik"])

    def test_file_names_stay_text(self):
        name = "-a */ \"b' $(touch x) ??/\n#error %s\u202e\\"
        folder = self.write(f"{name}/{name.replace('/', '')}.aspik", SPEC)
        self.aspik("compile", folder, "-o", f"./{name}/a\".c", "--main")
        self.call("cc", "-std=c11", "-Wall", "-Wextra", "-Werror", "-fsyntax-only",
                  f"./{name}/a\".c")
        self.aspik("build", folder, "-o", f"{name}/@a b", "--cflags", "-O0")
        self.assertIn(f"{folder.name}:4:", self.call(f"./{name}/@a b", "never(1)", status=3).err)
        self.assertNotIn("x", self.files())

    def test_depfile_makes_make_follow_used_specs(self):
        used = self.write("my $pecs #1/twice.aspik", SPEC)
        (self.folder / "twice.aspik").unlink()
        self.write("user.aspik", "spec USER use TWICE endspec")
        self.write("Makefile", "a.c:\n\t@echo remade\ninclude a.d\n")
        self.aspik("compile", "user.aspik", "-I", used.parent.name, "-o", "a.c", "--depfile", "a.d")
        make = {"env": {"MAKEFLAGS": ""}}
        self.assertNotIn("remade", self.call("make", **make).out)
        os.utime(used, (time.time() + 5,) * 2)
        self.assertIn("remade", self.call("make", **make).out)
        used.unlink()
        self.assertIn("remade", self.call("make", **make).out)


class Compiler(Commands):
    def test_the_option_wins_over_the_variable_and_no_shell_reads_either(self):
        self.script("my cc", '#!/bin/sh\nprintf "<%s>" "$@"\nexit 9\n')
        result = self.aspik("build", "twice.aspik", "-o", "a", "--cflags", "-DA='1 2' $HOME",
                            env={"CC": "'./my cc' ;x"}, status=1)
        self.assertEqual(result.out, "")
        self.assertRegex(result.err, r"(?s)<;x><-std=c11>.*<-DA=1 2><\$HOME>.*failed with status 9")
        result = self.aspik("build", "twice.aspik", "-o", "a", "--cc", "./none",
                            env={"CC": "./my cc"}, status=1)
        self.assertIn("cannot start the C compiler `./none`", result.err)
        self.assertEqual(self.files(), ["my cc", "twice.aspik"])

    def test_an_interrupted_build_leaves_nothing(self):
        self.script("cc", '#!/bin/sh\nwhile [ "$1" != -o ]; do shift; done\n'
                          'echo half >"$2"\nstat -c %a "$(dirname "$2")"\nexec sleep 100\n')
        with subprocess.Popen([ASPIK, "build", "twice.aspik", "-o", "a", "--cc", "./cc"],
                              cwd=self.folder, stderr=subprocess.PIPE) as child:
            self.assertEqual(child.stderr.readline(), b"700\n")
            child.terminate()
            self.assertEqual(child.wait(60), -signal.SIGTERM)
        self.assertEqual(self.files(), ["cc", "twice.aspik"])


class Run(Commands):
    def setUp(self):
        super().setUp()
        self.compiler = self.script("cc", COPYING_COMPILER)
        self.cache = self.folder / "cache" / "programs"
        (self.folder / "tmp").mkdir()
        self.env = {"ASPIK_CACHE": self.cache.parent, "TMPDIR": self.folder / "tmp"}

    def builds(self, *options, **env):
        """Whether a run calls the compiler."""
        log = self.write("cc.log", "")
        result = self.aspik("run", "twice.aspik", "word", "--cc", self.compiler, *options,
                            env={**self.env, **env})
        self.assertEqual(result.out, "word\n")
        self.assertEqual(list((self.folder / "tmp").iterdir()), [])
        return log.read_text() != ""

    def test_programs_are_kept_by_content(self):
        self.assertEqual([self.builds(), self.builds(), self.builds("--no-cache")],
                         [True, False, True])
        self.write("twice.aspik", SPEC.replace("2 *", "3 *"))
        self.assertEqual([self.builds(), self.builds("--cflags", "-g")], [True, True])
        self.write("twice.aspik", SPEC)
        self.assertFalse(self.builds())
        self.script("cc", COPYING_COMPILER + "# a new version\n")
        self.assertTrue(self.builds())

    def test_a_damaged_entry_is_replaced(self):
        self.builds()
        for name in ("program", "key"):
            os.truncate(next(self.cache.glob(f"*/{name}")), 10)
            self.assertEqual([self.builds(), self.builds()], [True, False])

    def test_without_a_cache(self):
        self.assertTrue(self.builds(ASPIK_CACHE="twice.aspik/cache"))
        self.builds()
        self.cache.chmod(0o777)
        self.assertTrue(self.builds())

    def test_old_entries_go(self):
        for number in range(300):
            os.utime(self.write(f"cache/programs/{number:016x}/key", "").parent, (number, number))
        self.cache.chmod(0o700)
        self.builds()
        self.assertEqual(len(list(self.cache.iterdir())), 256)
        self.assertTrue((self.cache / f"{299:016x}").exists() and not self.builds())

    def test_runs_at_once_share_one_entry(self):
        children = [subprocess.Popen([ASPIK, "run", "twice.aspik", "word", "--cc", self.compiler],
                                     cwd=self.folder, env={**os.environ, **self.env},
                                     stdout=subprocess.PIPE) for _ in range(6)]
        self.assertEqual([child.communicate()[0] for child in children], [b"word\n"] * 6)
        self.assertEqual(len(list(self.cache.iterdir())), 1)

    def test_terms_input_and_status_are_the_programs(self):
        run = ("run", "twice.aspik", "--cflags", "-O0")
        self.assertEqual(self.aspik(*run, "twice(4)", "never(1)", status=3).out, "8\n")
        result = self.aspik(*run, "--keep-going", "--stats", "--max-memory", "9M",
                            stdin="never(1)\ntwice(5)\n", status=3)
        self.assertEqual(result.out, "<undefined>\n10\n")
        self.assertIn("peak frame bytes: 0", result.err)

    def test_eval_terms_are_read_at_run_time(self):
        text = ("REC-SPEC Sums\nSORTS\nN\nCONS\nz : -> N\ns : N -> N\nOPNS\ndiv : N N -> N\n"
                "VARS\nM K : N\nRULES\ndiv(z, M) -> M\ndiv(s(K), M) -> s(div(K, M))\n"
                "EVAL\n{}\nEND-SPEC\n")
        for terms, expected in (("div(s(z), s(z))\nz", "s(s(z))\nz\n"), ("div(z, z)", "z\n")):
            self.write("sums.rec", text.format(terms))
            result = self.aspik("run", "sums.rec", "--cflags", "-O0", env=self.env, stdin="s(z)")
            self.assertEqual(result.out, expected)
        self.assertEqual(len(list(self.cache.iterdir())), 1)
