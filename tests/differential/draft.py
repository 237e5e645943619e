"""One random spec while it is being written.

A sort is its name, or a Python tuple of sorts. Terms and patterns are text, with parentheses around
everything that is not a call, so they can be put together without regard to precedence.
"""
import random
from dataclasses import dataclass

NAT, INT, BOOL = "nat", "int", "bool"

# Where a number leaves a tagged word, a machine word, or half of one.
EDGES = [2 ** bits + offset for bits in (31, 32, 61, 62, 63, 64, 128) for offset in (-1, 0, 1)]
PROBE_LENGTH_MOST = 8000  # a probe has to fit a small stack as an argument


def sort_text(sort):
    return sort if isinstance(sort, str) else tuple_text(map(sort_text, sort))


def tuple_text(parts):
    return f"({', '.join(parts)})"


def call(name, *arguments):
    return name + tuple_text(arguments) if arguments else name


@dataclass
class Op:
    name: str
    arguments: list
    result: object
    counters: tuple = ()  # the positions of numbers that the running time grows with

    def __call__(self, *arguments):
        return call(self.name, *arguments)

    def declaration(self):
        arguments = "".join(sort_text(sort) + " " for sort in self.arguments)
        return f"{self.name}: {arguments}-> {sort_text(self.result)}"


class Draft:
    """Every name ends in the tag, so that the specs of many drafts can share one program."""

    def __init__(self, tag, seed):
        self.tag, self.random = tag, random.Random(seed)
        self.constructors = {}  # sort -> its constructors, of which the first is not recursive
        self.ops = []  # those that later ops may call
        self.loose = []  # the names of constants that stand in for the constructors of loose sorts
        self.palette = []  # if not empty, the only sorts to pick from
        self.probes = []  # the terms to compare
        self.finished = []  # the text of specs
        self.uses = ["NAT", "INT"]
        self.counter = 0
        self.start_spec()

    def start_spec(self):
        self.own_sorts, self.own_constructors, self.declarations = [], [], []
        self.clauses, self.props = [], []

    def fresh(self, stem):
        self.counter += 1
        return f"{stem}{self.counter}_{self.tag}"

    def chance(self, probability):
        return self.random.random() < probability

    def choose(self, *options):
        return self.random.choice(options)

    def new_sort(self, stem):
        """A sort that is loose until `add_constructor` is called."""
        sort = self.fresh(stem)
        self.own_sorts.append(sort)
        self.constructors[sort] = []
        return sort

    def add_constructor(self, sort, stem, *fields):
        constructor = self.declare(stem, fields, sort)
        self.constructors[sort].append(constructor)
        self.own_constructors.append(constructor.name)
        return constructor

    def declare(self, stem, arguments, result, counters=()):
        """A new op. Calling the result gives the text of a call."""
        op = Op(self.fresh(stem), list(arguments), result, tuple(counters))
        self.declarations.append(op.declaration())
        return op

    def define(self, op, *clauses, probes=4):
        """Gives the op its clauses, each `left = right`, and compares that many random calls."""
        self.clauses += clauses
        self.ops.append(op)
        for _ in range(probes if op.arguments else min(probes, 1)):
            self.probe(self.random_call(op))
        return op

    def probe(self, term):
        """Compares this term. A built program has to be able to read it: no `if` or `let`."""
        if term not in self.probes and len(term) <= PROBE_LENGTH_MOST:
            self.probes.append(term)

    def random_call(self, op, depth=1):
        return op(*(self.random_argument(op, position, depth)
                    for position in range(len(op.arguments))))

    def random_argument(self, op, position, depth):
        sort = op.arguments[position]
        if position in op.counters:
            most = self.choose(40, 1500) if self.chance(0.04) else 9
            return str(self.random.randint(-1 if sort == INT else 0, most))
        makers = [other for other in self.ops if other.result == sort]
        if depth and makers and self.chance(0.2):
            return self.random_call(self.random.choice(makers), depth - 1)
        return self.value(sort, 60 if self.chance(0.03) else self.choose(1, 3, 5, 8, 12))

    def number(self, sort):
        magnitude = self.choose(*EDGES) if self.chance(0.12) else self.choose(*range(6), 7, 10, 100)
        return -magnitude if sort == INT and self.chance(0.4) else magnitude

    def value(self, sort, size):
        """A value with about `size` constructors, for a place that tells its sort."""
        if sort in (NAT, INT):
            return str(self.number(sort))
        if sort == BOOL:
            return self.choose("true", "false")
        if isinstance(sort, tuple):
            return tuple_text(self.value(part, size // 2) for part in sort)
        first, *others = self.constructors[sort]
        growing = [each for each in others if sort in each.arguments]
        if size <= 0:
            constructor = self.choose(first, *(each for each in others if not each.arguments))
        else:
            constructor = self.choose(*growing) if growing and self.chance(0.9) \
                else self.choose(first, *others)
        share = (size - 1) // max(1, constructor.arguments.count(sort))
        return constructor(*(self.value(field, share if field == sort else size // 2)
                             for field in constructor.arguments))

    def finish_spec(self):
        """Ends the current spec and returns its name. What is added later goes into one that uses
        it."""
        name = f"S{self.tag}-P{len(self.finished)}"
        lines = [f"spec {name}", f"  use {', '.join(self.uses)}"]
        sections = [("  sorts", self.own_sorts), ("  ops", self.declarations),
                    ("  props", self.props)]
        lines += [line for heading, items in sections for line in section(heading, items)]
        if self.own_constructors or self.clauses:
            lines.append("spec body")
        lines += [f"  constructors {constructor}" for constructor in self.own_constructors]
        lines += section("  define ops", self.clauses)
        self.finished.append("\n".join([*lines, "endspec", ""]))
        self.uses = [name]
        self.start_spec()
        return name


def section(heading, items):
    return [heading, *(f"    {item}" for item in items)] if items else []
