#!/usr/bin/env python3
"""Times the Rewrite Engines Competition's benchmarks in aspik, Maude, GHC and OCaml.

The benchmarks are the files in $CORPUS/rec. With no NAME and without --all, the largest of each
numbered family is taken. Every result is compared with the others'.
"""
import argparse
import functools
import hashlib
import re
import shutil
import sys
from dataclasses import dataclass

import harness
import rec_peers
import rec_reader

PEERS = {"maude": "maude", "ghc": "ghc", "ocaml": "ocamlopt"}  # and the command that each needs
CONTENDERS = ("aspik", *PEERS, "eval")
SIGNIFICANT_SECONDS = 0.1
BUILD_SECONDS = 600


@dataclass
class Outcome:
    run: harness.Measurement  # its output is replaced by a digest
    build_seconds: float = None


def digest(output):
    """Only the names count, and where each term ends."""
    return hashlib.sha256(output.encode().translate(None, b" (),").strip()).hexdigest()


def build(command, folder):
    built = harness.measure(command, seconds=BUILD_SECONDS, cwd=folder)
    if not built.ok:
        sys.exit(f"{command[0]}: {built.failure()}\n{built.errors}{built.output}")
    return built.seconds


@functools.cache
def build_peer(text, file_name, *compiler):
    """The program and its build time. A family's benchmarks mostly share one program."""
    source = harness.fresh_path(file_name)
    source.write_text(text)
    program = source.with_suffix("")
    return program, build([*compiler, source, "-o", program], source.parent)


class Trial:
    """One benchmark; a method for each contender runs it."""

    def __init__(self, path, options):
        self.path, self.options = path, options
        self.includes = path.parent / "lib"
        self.benchmark = rec_reader.read(path, [self.includes])

    def time(self, command, stdin="", results=str, stack_kib=harness.UNLIMITED_STACK):
        source = harness.fresh_path("input")
        source.write_text(stdin)
        run = harness.best_of(command, repeats=self.options.repeats, enough_seconds=1,
                              seconds=self.options.seconds, stack_kib=stack_kib, stdin=source)
        source.unlink()
        run.output = digest(results(run.output)) if run.ok else ""
        return run

    def compiled_peer(self, text, file_name, *compiler):
        program, seconds = build_peer(text, file_name, *compiler)
        return Outcome(self.time([program], rec_peers.postfix_input(self.benchmark)), seconds)

    def aspik(self):
        program = harness.fresh_path("program")
        seconds = build([harness.ASPIK, "build", "-I", self.includes, self.path, "-o", program],
                        program.parent)
        terms = "".join(f"{term.replace(';', ',')}\n" for term in self.benchmark.evaluations)
        return Outcome(self.time([program], terms, stack_kib=0), seconds)

    def eval(self):
        return Outcome(self.time([harness.ASPIK, "eval", "-I", self.includes, self.path],
                                 stack_kib=0))

    def maude(self):
        source = harness.fresh_path("rec.maude")
        source.write_text(rec_peers.maude(self.benchmark))
        command = ["maude", "-no-banner", "-no-advise", "-no-wrap", "-batch", source]
        return Outcome(self.time(command, results=rec_peers.maude_results))

    def ghc(self):
        return self.compiled_peer(rec_peers.haskell(self.benchmark), "rec.hs", "ghc", "-O2", "-w",
                                  "-v0", "-with-rtsopts=-K0")

    def ocaml(self):
        return self.compiled_peer(rec_peers.ocaml(self.benchmark), "bench.ml", "ocamlopt", "-w",
                                  "-a", "-inline", "100", "-unsafe")


def family_and_size(path):
    family, digits = re.fullmatch(r"(.*?)(\d*)", path.stem).groups()
    return family, int(digits or 0)


def choose_benchmarks(folder, options):
    if options.names:
        paths = [folder / f"{name}.rec" for name in options.names]
        for path in paths:
            if not path.exists():
                sys.exit(f"there is no {path}")
        return paths
    paths = sorted(folder.glob("*.rec"), key=family_and_size)
    if options.all:
        return paths
    families = {}
    for path in paths:
        families.setdefault(family_and_size(path)[0], []).append(path)
    print("Taking the largest benchmark of each family; --all takes every one.")
    return [members[-1] for members in families.values() if len(members) > 2]


def seconds_of(outcome):
    """A run that was stopped counts as the time it had, which understates it; None if it failed."""
    return outcome.run.seconds if outcome and (outcome.run.ok or outcome.run.timed_out) else None


def compare(outcomes, ours, others):
    """Our time over the best of the others', as (ratio, their time, text); None if unknown."""
    rivals = [outcomes[name].run for name in others if seconds_of(outcomes.get(name))]
    own = seconds_of(outcomes.get(ours))
    if not own or not rivals:
        return None
    best = min(rivals, key=lambda run: run.seconds)
    if not best.ok and not outcomes[ours].run.ok:
        return None
    bound = "< " if not best.ok else "" if outcomes[ours].run.ok else "> "
    return own / best.seconds, best.seconds, bound + harness.ratio_text(own / best.seconds)


def show_ratios(title, results, ours, others, limit):
    names = [name for name in (ours, *others) if name in next(iter(results.values()))]
    rows, counted = [], {}
    for benchmark, outcomes in results.items():
        compared = compare(outcomes, ours, others)
        rows.append([benchmark, *(harness.describe(outcomes[name].run) for name in names),
                     compared[2] if compared else "-"])
        if compared and compared[1] >= SIGNIFICANT_SECONDS:
            counted[benchmark] = compared[0]
    harness.print_table(title, ["benchmark", *names, f"{ours} / best peer"], rows)
    if counted:
        worst = max(counted, key=counted.get)
        print(f"\nOver the {len(counted)} benchmarks where the best peer needs "
              f"{SIGNIFICANT_SECONDS} s or more, the geometric mean of the ratio is "
              f"{harness.geometric_mean(counted.values()):.3f}, and the worst is "
              f"{counted[worst]:.2f} ({worst}). A run is stopped after {limit} s, and "
              "then counts as the time that it had.")


def show(results, contenders, limit):
    if set(contenders) - {"eval", "maude"} or "eval" not in contenders:
        show_ratios("REC: run time and peak memory", results, "aspik", PEERS, limit)
    builders = [name for name in ("aspik", "ghc", "ocaml") if name in contenders]
    if builders:
        harness.print_table("REC: build time", ["benchmark", *builders], [
            [benchmark, *(f"{outcomes[name].build_seconds:.2f} s" for name in builders)]
            for benchmark, outcomes in results.items()])
    if "eval" in contenders:
        show_ratios("REC: the interpreters", results, "eval", ["maude"], limit)


def parse_options():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help="a benchmark, without .rec")
    parser.add_argument("--all", action="store_true", help="take every benchmark")
    parser.add_argument("--seconds", type=int, default=2, help="CPU time allowed for a run")
    parser.add_argument("--repeats", type=int, default=harness.REPEATS,
                        help="runs of a quick benchmark, of which the best counts")
    parser.add_argument("--only", default=",".join(CONTENDERS), metavar="LIST",
                        help="the contenders (default: %(default)s)")
    options = parser.parse_args()
    if not set(options.only.split(",")) <= set(CONTENDERS):
        parser.error(f"the contenders are {', '.join(CONTENDERS)}")
    return options


def main():
    options = parse_options()
    if not harness.CORPUS or not (harness.CORPUS / "rec").is_dir():
        print("REC: skipped; set CORPUS to the folder that holds rec/")
        return 0
    contenders = options.only.split(",")
    for peer, command in PEERS.items():
        if peer in contenders and not shutil.which(command):
            print(f"REC: skipping {peer}; `{command}` is not installed")
            contenders.remove(peer)
    results, faults = {}, []
    for path in choose_benchmarks(harness.CORPUS / "rec", options):
        trial = Trial(path, options)
        outcomes = results[path.stem] = {name: getattr(trial, name)() for name in contenders}
        print(path.stem, *(f"{name} {harness.describe(outcome.run)}"
                           for name, outcome in outcomes.items()), sep="; ", file=sys.stderr)
        digests = {name: each.run.output[:8] for name, each in outcomes.items() if each.run.ok}
        if len(set(digests.values())) > 1:
            faults.append(f"{path.stem}: the results differ: {digests}")
        faults += [f"{path.stem}: {name}: {each.run.failure()}" for name, each in outcomes.items()
                   if name not in PEERS and not each.run.ok and not each.run.timed_out]
    if results:
        show(results, contenders, options.seconds)
    return "\n".join(faults) or 0


if __name__ == "__main__":
    sys.exit(main())
