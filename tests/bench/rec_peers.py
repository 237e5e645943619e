"""Translates a REC benchmark, rule for rule, to Maude, Haskell and OCaml.

Sorts become data types, rules become clauses in their order, and conditions become guards. Like
aspik's programs, the compiled ones read their terms at run time, so that no compiler computes a
result ahead; they get them parsed already, as `postfix_input` writes them.
"""
import re

from rec_reader import NAME, postfix

END_OF_TERM = -1


def postfix_input(benchmark):
    """The operations' numbers, arguments first, a number on each line."""
    numbers = {name: number for number, name in enumerate(benchmark.operations)}
    return "".join("".join(f"{numbers[name]}\n" for name, _ in postfix(term)) + f"{END_OF_TERM}\n"
                   for term in benchmark.evaluations)


def maude_name(name):
    """`_` marks an argument's place in Maude, and `$` keeps names apart from its own."""
    return name.replace("_", "-").replace('"', "~") + "$"


def maude(benchmark):
    def show(term):
        arguments = ", ".join(map(show, term.arguments))
        return maude_name(term.name) + (f"({arguments})" if arguments else "")

    def condition(left, right, is_equal):
        return f"{show(left)} {'=' if is_equal else '=/='} {show(right)}"

    lines = [f"set show {what} off ." for what in ("timing", "stats", "command")]
    lines += ["fmod REC is", f"sorts {' '.join(map(maude_name, benchmark.sorts))} ."]
    for name, operation in benchmark.operations.items():
        lines.append(f"op {maude_name(name)} : {' '.join(map(maude_name, operation.arguments))} -> "
                     f"{maude_name(operation.result)}{' [ctor]' * operation.is_constructor} .")
    lines += [f"var {maude_name(name)} : {maude_name(sort)} ."
              for name, sort in benchmark.variables.items()]
    for rule in (rule for rules in benchmark.rules.values() for rule in rules):
        equation = f"{show(rule.left)} = {show(rule.right)}"
        guard = " /\\ ".join(condition(*each) for each in rule.conditions)
        lines.append(f"ceq {equation} if {guard} ." if guard else f"eq {equation} .")
    lines.append("endfm")
    for term in benchmark.evaluations:
        text = re.sub(NAME, lambda found: maude_name(found[0]), term).replace(";", ",")
        lines.append(f"red {text} .")
    return "\n".join([*lines, "quit", ""])


def maude_results(output):
    """Maude's output as a term on each line, with the benchmark's names."""
    terms = "\n".join(re.findall(r"^result \S+ (.*)", output, re.M))
    return terms.replace("$", "").replace("-", "_").replace("~", '"')


def plain(name):
    return name.replace("_", "__").replace("'", "_p").replace('"', "_s")


def quoted(name):
    return '"' + name.replace('"', '\\"') + ' "'


class Functional:
    """What the translations to Haskell and OCaml share."""

    def __init__(self, benchmark):
        self.benchmark = benchmark

    def term(self, term):
        if term.name in self.benchmark.variables:
            return f"v_{plain(term.name)}"
        return self.call(term.name, [self.term(argument) for argument in term.arguments])

    def call(self, name, arguments):
        kind = "C" if self.benchmark.operations[name].is_constructor else "f"
        return f"({' '.join([f'{kind}_{plain(name)}', *arguments])})"

    def guard(self, rule):
        return " && ".join(f"{self.term(left)} {self.EQUAL if is_equal else self.UNEQUAL} "
                           f"{self.term(right)}" for left, right, is_equal in rule.conditions)

    def fields(self, operation):
        """(variable, sort) for each argument."""
        return [(f"x{index}", plain(sort)) for index, sort in enumerate(operation.arguments)]

    def steps(self, cons):
        """For each operation: its number, the stack that it needs and the stack that it leaves."""
        for number, (name, operation) in enumerate(self.benchmark.operations.items()):
            fields = self.fields(operation)
            before = [f"V_{sort} {variable}" for variable, sort in reversed(fields)]
            value = self.call(name, [variable for variable, _ in fields])
            yield (number, cons.join([*before, "rest"]),
                   f"V_{plain(operation.result)} {value}{cons}rest")


class Haskell(Functional):
    EQUAL, UNEQUAL = "==", "/="

    def sort(self, sort):
        constructors = self.benchmark.constructors(sort)
        cases = (" ".join([f"C_{plain(name)}", *(f"T_{each}" for _, each in self.fields(made))])
                 for name, made in constructors.items())
        yield f"data T_{plain(sort)} = {' | '.join(cases)} deriving Eq"
        for name, made in constructors.items():
            fields = self.fields(made)
            parts = [f"string7 {quoted(name)}", *(f"p_{each} {x}" for x, each in fields)]
            pattern = self.call(name, [x for x, _ in fields])
            yield f"p_{plain(sort)} {pattern} = {' <> '.join(parts)}"

    def function(self, name, operation):
        sorts = (f"T_{plain(sort)}" for sort in (*operation.arguments, operation.result))
        yield f"f_{plain(name)} :: {' -> '.join(sorts)}"
        for index, rule in enumerate(self.benchmark.rules.get(name, ())):
            # A constant has one clause, with a guard for each rule.
            head = self.term(rule.left)[1:-1] if operation.arguments or index == 0 else ""
            yield f"{head} | {self.guard(rule) or 'True'} = {self.term(rule.right)}"
        if name not in self.benchmark.rules:
            yield f"f_{plain(name)} = undefined"

    def program(self):
        sorts = [plain(sort) for sort in self.benchmark.sorts]
        yield from ("module Main (main) where", "import Data.ByteString.Builder",
                    "import qualified Data.ByteString.Char8 as Bytes", "import System.IO")
        for sort in self.benchmark.sorts:
            yield from self.sort(sort)
        for name, operation in self.benchmark.functions().items():
            yield from self.function(name, operation)
        yield f"data Value = {' | '.join(f'V_{sort} T_{sort}' for sort in sorts)}"
        yield from (f"text (V_{sort} x) = p_{sort} x" for sort in sorts)
        yield "step :: Int -> [Value] -> [Value]"
        yield from (f"step {number} ({before}) = {after}"
                    for number, before, after in self.steps(" : "))
        yield "run stack input = case Bytes.readInt input of"
        yield "  Nothing -> return ()"
        yield f"  Just ({END_OF_TERM}, more) -> do"
        yield "    hPutBuilder stdout (text (head stack) <> char7 '\\n')"
        yield "    run [] (Bytes.drop 1 more)"
        yield "  Just (number, more) -> (run $! step number stack) (Bytes.drop 1 more)"
        yield "main = hSetBinaryMode stdout True >> Bytes.getContents >>= run []"


class OCaml(Functional):
    EQUAL, UNEQUAL = "=", "<>"

    def call(self, name, arguments):
        if not self.benchmark.operations[name].is_constructor:
            return super().call(name, arguments or ["()"])
        return super().call(name, [f"({', '.join(arguments)})"] if arguments else [])

    def type(self, sort):
        yield f"and t_{plain(sort)} ="
        for name, made in self.benchmark.constructors(sort).items():
            fields = " * ".join(f"t_{each}" for _, each in self.fields(made))
            yield f"| C_{plain(name)}{fields and ' of '}{fields}"

    def printer(self, sort):
        yield f"and p_{plain(sort)} = function"
        for name, made in self.benchmark.constructors(sort).items():
            fields = self.fields(made)
            parts = [f"put {quoted(name)}", *(f"p_{each} {x}" for x, each in fields)]
            yield f"| {self.call(name, [x for x, _ in fields])} -> {'; '.join(parts)}"

    def function(self, name, operation):
        parameters = [variable for variable, _ in self.fields(operation)] or ["()"]
        yield f"and f_{plain(name)} {' '.join(parameters)} = match {', '.join(parameters)} with"
        for rule in self.benchmark.rules.get(name, ()):
            patterns = ", ".join(map(self.term, rule.left.arguments)) or "()"
            guard = f" when {self.guard(rule)}" if rule.conditions else ""
            yield f"| {patterns}{guard} -> {self.term(rule.right)}"
        if name not in self.benchmark.rules:
            yield "| _ -> assert false"

    def program(self):
        sorts = [plain(sort) for sort in self.benchmark.sorts]
        yield f"type value = {' | '.join(f'V_{sort} of t_{sort}' for sort in sorts)}"
        for sort in self.benchmark.sorts:
            yield from self.type(sort)
        yield "let buffer = Buffer.create 70000"
        yield "let drain () = Buffer.output_buffer stdout buffer; Buffer.clear buffer"
        yield "let put s = Buffer.add_string buffer s;"
        yield "  if Buffer.length buffer > 65000 then drain ()"
        yield "let rec text = function"
        yield from (f"| V_{sort} x -> p_{sort} x" for sort in sorts)
        for sort in self.benchmark.sorts:
            yield from self.printer(sort)
        yield "let rec step number stack = match number, stack with"
        yield f'| {END_OF_TERM}, [value] -> text value; put "\\n"; []'
        yield from (f"| {number}, {before} -> {after}"
                    for number, before, after in self.steps(" :: "))
        for name, operation in self.benchmark.functions().items():
            yield from self.function(name, operation)
        yield "let rec run stack = match input_line stdin with"
        yield "| line -> run (step (int_of_string line) stack)"
        yield "| exception End_of_file -> drain ()"
        yield "let () = run []"


def haskell(benchmark):
    return "\n".join([*Haskell(benchmark).program(), ""])


def ocaml(benchmark):
    return "\n".join([*OCaml(benchmark).program(), ""])
