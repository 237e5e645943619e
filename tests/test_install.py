"""Packing, installing, the man page and shell completion."""
import os
import re
import shutil

from support import ASPIK, ROOT, Test

SORT = "spec NUMBERS use SELECTION-SORT(ORDELEM -> NAT sorts elem = nat) endspec"
OWN_MAKE = {"MAKEFLAGS": "", "MFLAGS": "", "MAKELEVEL": ""}


def files_in(folder):
    """Relative path -> (contents, whether it is executable)."""
    return {str(path.relative_to(folder)): (path.read_bytes(), os.access(path, os.X_OK))
            for path in folder.rglob("*") if path.is_file() and ".git" not in path.parts}


class Installation(Test):
    def make(self, folder, *words):
        return self.call("make", "-s", "-C", folder, *words, env=OWN_MAKE, seconds=900)

    def unpack(self):
        self.make(ASPIK.parent, "dist", f"DIST_FOLDER={self.folder}")
        tarball, = self.folder.glob("aspik-*.tar.gz")
        self.call("tar", "-xzf", tarball)
        return self.folder / tarball.name.removesuffix(".tar.gz")

    def clone(self, tree):
        git = ("git", "-C", tree, "-c", "user.name=test", "-c", "user.email=test@example.invalid")
        self.call(*git, "init", "-q")
        self.call(*git, "add", ".")
        self.call(*git, "commit", "-qm", "All")
        self.call("git", "clone", "-q", tree.as_uri(), "clone")
        return self.folder / "clone"

    def test_the_installed_tool_needs_no_source_tree(self):
        """The tarball and a clone of it hold the same files, so one build speaks for both."""
        trees = [self.unpack()]
        if shutil.which("git"):
            trees.append(self.clone(trees[0]))
            self.assertEqual(sorted(files_in(trees[0])), sorted(files_in(trees[1])))
            self.assertTrue(files_in(trees[0]) == files_in(trees[1]))
        source, stage = trees[-1], self.folder / "it's staged"
        self.call("./configure", "-q", "CFLAGS=-O0 -pipe", cwd=source)
        places = (f"DESTDIR={stage}", "PREFIX=/opt/my tools")
        self.make(source, "-j2", "install", *places)
        prefix = self.folder / "prefix"
        shutil.copytree(stage / "opt/my tools", prefix)
        self.make(source, "uninstall", *places)
        self.assertEqual(files_in(stage), {})
        for tree in trees:
            shutil.rmtree(tree)

        for name in ("man/man1/aspik.1", "bash-completion/completions/aspik",
                     "doc/aspik/doc/c-api.md", "doc/aspik/lib/specs/list.aspik"):
            self.assertGreater((prefix / "share" / name).stat().st_size, 0)
        spec = self.write("elsewhere/numbers.aspik", SORT)
        result = self.call(prefix / "bin/aspik", "run", spec.name, "sort([3, 1, 2])",
                           "--cflags", "-O0", cwd=spec.parent)
        self.assertEqual(result.out, "[1, 2, 3]\n")

    def test_the_tarball_holds_every_tracked_file(self):
        if not (ROOT / ".git").exists() or not shutil.which("git"):
            self.skipTest("this is no git checkout")
        tracked = self.call("git", "-C", ROOT, "ls-files", "-z").out.split("\0")[:-1]
        packed = files_in(self.unpack())
        self.assertEqual([name for name in tracked
                          if name not in packed and (ROOT / name).exists()], [])


class Help(Test):
    def options(self):
        """Command -> its options."""
        overview = self.aspik("--help").out.split("commands:\n")[1].split("\n\n")[0]
        return {name: re.findall(r"(?m)^  (-\S+)", self.aspik(name, "--help").out)
                for name in re.findall(r"(?m)^  (\w+)", overview)}

    def need(self, program):
        if not shutil.which(program):
            self.skipTest(f"{program} is not installed")

    def test_the_man_page_has_every_command_and_option(self):
        self.need("groff")
        page = self.call("sh", ROOT / "scripts/manual", ASPIK, ROOT / "doc/aspik.1.in", "/a b").out
        shown = self.call("groff", "-man", "-Tascii", "-ww", "-P-cbou", stdin=page)
        self.assertEqual(shown.err, "")
        sections = dict(re.findall(r"(?ms)^   aspik (\w+)(.*?)Examples:", shown.out))
        self.assertEqual({name: re.findall(r"(?m)^       (-\S+)", text)
                          for name, text in sections.items()}, self.options())

    def test_the_manual_has_every_command_and_option(self):
        page = (ROOT / "doc/commands.md").read_text(encoding="utf-8")
        options = self.options()
        words = {*(f"aspik {name}" for name in options), *sum(options.values(), [])}
        self.assertEqual([word for word in sorted(words)
                          if not re.search(rf"`{word}[ `]", page)], [])

    def test_bash_completes(self):
        self.need("bash")
        self.write("script", self.aspik("completion", "bash").out)

        def complete(*words):
            return self.call("bash", "-c", 'source ./script; COMP_WORDS=(aspik "$@"); '
                             'COMP_CWORD=$#; _aspik; echo "${COMPREPLY[@]}"', "bash",
                             *words).out.split()
        self.assertEqual(complete("bu"), ["build"])
        self.assertEqual(complete("run", "a"), [])
        for name, options in self.options().items():
            self.assertEqual(complete(name, "-"), options)

    def test_fish_completes(self):
        self.need("fish")
        self.write("script", self.aspik("completion", "fish").out)
        result = self.call("fish", "--no-config", "-c",
                           "source script; complete -C 'aspik compile --dep'",
                           env={"HOME": self.folder, "PATH": f"{ASPIK.parent}:{os.defpath}"})
        self.assertRegex(result.out, r"^--depfile\t")

    def test_zsh_is_given_the_options(self):
        self.need("zsh")
        self.write("script", self.aspik("completion", "zsh").out)
        for name, options in self.options().items():
            result = self.call("zsh", "-fc", '_arguments() { print -rl -- "$@" }; '
                               f"words=(aspik {name} -); CURRENT=3; source ./script")
            self.assertEqual(re.findall(r"(?m)^\*(-[^[]+)\[", result.out), options)
