"""REC files mean what rewriting with the first rule that applies gives."""
import itertools
import random

from support import Test

HEAD = """REC-SPEC Sample
SORTS
  Bool Tree
CONS
  true : -> Bool
  false : -> Bool
  a : -> Tree
  b : -> Tree
  fork : Tree Tree -> Tree
OPNS
  and : Bool Bool -> Bool
  leaf' : Tree -> Bool
  left" : Tree -> Tree
  f : Tree Tree -> Tree
VARS
  X Y Z : Tree
  P : Bool
RULES
  and(true; P) -> P
  and (false, P) -> false % a comment
  leaf'(fork(X, Y)) -> false
  leaf'(X) -> true
  left"(fork(X, Y)) -> X
"""
A, B = ("a",), ("b",)
VALUES = [A, B, ("fork", A, A), ("fork", A, B), ("fork", B, ("fork", A, B))]


def text(term):
    if isinstance(term, str):
        return term
    return term[0] + (f"({', '.join(map(text, term[1:]))})" if term[1:] else "")


def match(pattern, value, bound):
    if isinstance(pattern, str):
        return bound.setdefault(pattern, value) == value
    return pattern[0] == value[0] and all(map(match, pattern[1:], value[1:], [bound] * 2))


def evaluate(term, bound):
    """Raises IndexError where the value is undefined."""
    if isinstance(term, str):
        return bound[term]
    name, arguments = term[0], [evaluate(argument, bound) for argument in term[1:]]
    if name == "leaf'":
        return ("false",) if arguments[0][1:] else ("true",)
    return arguments[0][1] if name == 'left"' else (name, *arguments)


def rewrite(rules, call):
    try:
        for left, right, conditions in rules:
            bound = {}
            if match(left, call, bound) and all(
                    (evaluate(first, bound) == evaluate(second, bound)) == is_equal
                    for first, second, is_equal in conditions):
                return text(evaluate(right, bound))
    except IndexError:
        pass
    return "<undefined>"


def random_tree(chance, leaves, depth):
    if depth > 0 and chance.random() < 0.3:
        return ("fork", *(random_tree(chance, leaves, depth - 1) for _ in range(2)))
    return chance.choice(leaves)


def random_condition(chance, leaves):
    subject = chance.choice(leaves)
    subject = ('left"', subject) if chance.random() < 0.1 else subject
    if chance.random() < 0.5:
        sides = [("leaf'", subject), chance.choice([("true",), ("false",)])]
    else:
        sides = [subject, chance.choice(leaves)]
    return (*chance.sample(sides, 2), chance.random() < 0.5)


def random_rules(chance, count):
    rules, left = [], None
    for number in range(count):
        if not left or chance.random() < 0.5:
            left = ("f", *(random_tree(chance, [A, B, *"XYZXY"], 2) for _ in range(2)))
        leaves = [name for name in "XYZ" if name in text(left)] * 2 + [A]
        right = chance.choice(leaves)
        for bit in f"{number:b}":  # so that each rule has a result of its own
            right = ("fork", (A, B)[int(bit)], right)
        conditions = [random_condition(chance, leaves) for _ in range(chance.choice([1, 1, 2, 3]))]
        rules.append((left, right, conditions if chance.random() < 0.9 else []))
    return rules


def rule_text(left, right, conditions):
    guard = " and-if ".join(f"{text(first)} {'-><-' if is_equal else '->/<-'} {text(second)}"
                            for first, second, is_equal in conditions)
    return f"  {text(left)} -> {text(right)}{guard and ' if '}{guard}\n"


class Rec(Test):
    def sample(self, rules="", evaluations=""):
        return self.write("sample.rec", f"{HEAD}{rules}EVAL\n{evaluations}\nEND-SPEC\n")

    def test_random_rules(self):
        calls = [("f", *pair) for pair in itertools.product(VALUES, repeat=2)]
        for seed in range(120):
            chance = random.Random(seed)
            rules = random_rules(chance, chance.choice([2, 4, 8, 40]))
            path = self.sample("".join(rule_text(*rule) for rule in rules))
            result = self.aspik("eval", path, "--keep-going", *map(text, calls), status=None)
            self.assertEqual(result.out.splitlines(), [rewrite(rules, call) for call in calls],
                             f"seed {seed}\n{path.read_text()}\n{result.err[:500]}")

    def test_evaluations_print_in_order_and_in_prefix_form(self):
        self.write("list.rec", "REC-SPEC List\nSORTS\n E L\nCONS\n e : -> E\n nil : -> L\n"
                               " cons : E L -> L\nEVAL\n cons(e, nil)\n e\nEND-SPEC")
        self.assertEqual(self.aspik("eval", "list.rec").out, "cons(e, nil)\ne\n")

    def test_terms_may_use_names_that_are_keywords_in_aspik(self):
        result = self.aspik("eval", self.sample(), "and(leaf'(left\"(fork(a, b))), true)", "true")
        self.assertEqual(result.out, "true\ntrue\n")

    def test_no_rule_is_undefined(self):
        self.assertIn("sample.rec:", self.aspik("eval", self.sample("", "f(a, a)"), status=3).err)

    def test_includes_are_found_beside_the_file_and_in_folders(self):
        self.write("lib/more.rec", '#include "rest.rec"\nf(a, X) -> b')
        self.write("lib/rest.rec", "f(a, a) -> a\n")
        path = self.sample('  #include "more.rec"\n', "f(a, a)\nf(a, b)")
        self.assertEqual(self.aspik("eval", "-I", "lib", path).out, "a\nb\n")

    def test_falling_through_many_rules_stays_small(self):
        patterns = ["f(X, fork(Y, Z))", "f(fork(Y, Z), X)"] * 1000
        rules = "".join(f"{left} -> a if Y -><- b and-if Z -><- X\n" for left in patterns)
        path = self.sample(rules + "f(X, Y) -> b\n", "f(fork(a, a), fork(a, a))")
        self.assertEqual(self.aspik("eval", path).out, "b\n")
