"""Reads well-formed REC-2017 files for the translators, independently of aspik's own reader."""
import re
from dataclasses import dataclass, field
from pathlib import Path

SECTIONS = ("SORTS", "CONS", "OPNS", "VARS", "RULES", "EVAL", "END-SPEC")
NAME = r"[A-Za-z][\w'\"]*"


@dataclass(frozen=True)
class Term:
    name: str
    arguments: tuple = ()


@dataclass
class Operation:
    arguments: list
    result: str
    is_constructor: bool


@dataclass
class Rule:
    left: Term  # linear
    right: Term
    conditions: list  # of (term, term, whether they have to be equal)


@dataclass
class Benchmark:
    sorts: list = field(default_factory=list)
    operations: dict = field(default_factory=dict)
    variables: dict = field(default_factory=dict)  # name -> sort
    rules: dict = field(default_factory=dict)  # operation's name -> its rules in order
    evaluations: list = field(default_factory=list)  # as text

    def constructors(self, sort):
        return {name: operation for name, operation in self.operations.items()
                if operation.is_constructor and operation.result == sort}

    def functions(self):
        return {name: operation for name, operation in self.operations.items()
                if not operation.is_constructor}


def postfix(text):
    """Yields (name, number of arguments), arguments first."""
    calls = []
    for name, bracket, mark in re.findall(rf"({NAME})\s*(\(?)|([,;)])", text):
        if bracket:
            calls.append([name, 1])
        elif name:
            yield name, 0
        elif mark == ")":
            yield tuple(calls.pop())
        else:
            calls[-1][1] += 1


def parse_term(text):
    stack = []
    for name, count in postfix(text):
        start = len(stack) - count
        stack[start:] = [Term(name, tuple(stack[start:]))]
    return stack[0]


def make_linear(term, variables, seen, conditions):
    """Gives a repeated variable a new name, and adds the condition that the two are equal."""
    if term.name not in variables:
        return Term(term.name, tuple(make_linear(argument, variables, seen, conditions)
                                     for argument in term.arguments))
    if term.name not in seen:
        seen.add(term.name)
        return term
    twin = Term(f"REC_{len(variables)}")  # the format keeps this prefix for translators
    variables[twin.name] = variables[term.name]
    conditions.append((term, twin, True))
    return twin


def parse_rule(line, variables):
    equation, *guards = re.split(r"(?<=[\s)])(?:and-)?if\s", line)
    left, right = map(parse_term, equation.split("->"))
    conditions = []
    left = make_linear(left, variables, set(), conditions)
    for guard in guards:
        first, second = map(parse_term, re.split("->/?<-", guard))
        conditions.append((first, second, "-><-" in guard))
    return Rule(left, right, conditions)


def lines_of(path, folders):
    for line in Path(path).read_text().splitlines():
        line = line.partition("%")[0].strip()
        included = re.fullmatch(r'#include\s*"(.*)"', line)
        if included:
            paths = (Path(folder) / included[1] for folder in (Path(path).parent, *folders))
            yield from lines_of(next(each for each in paths if each.exists()), folders)
        elif line:
            yield line


def read(path, folders=()):
    benchmark, section = Benchmark(), None
    for line in lines_of(path, folders):
        names, _, sorts = line.partition(":")
        if line in SECTIONS:
            section = line
        elif section == "SORTS":
            benchmark.sorts += line.split()
        elif section in ("CONS", "OPNS"):
            *arguments, result = sorts.replace("->", " ").split()
            benchmark.operations[names.strip()] = Operation(arguments, result, section == "CONS")
        elif section == "VARS":
            benchmark.variables.update(dict.fromkeys(names.split(), sorts.strip()))
        elif section == "RULES":
            rule = parse_rule(line, benchmark.variables)
            benchmark.rules.setdefault(rule.left.name, []).append(rule)
        elif section == "EVAL":
            benchmark.evaluations.append(line)
    return benchmark
