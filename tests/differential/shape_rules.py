"""Ops in the shapes of the rules, with operators that are right and nearly right.

In a form, R stands for the recursive call and E for an operand.
"""
import sorts
import terms
from draft import BOOL, INT, NAT
from generator import shape

NUMBER_CONTEXTS = [
    "E + R", "R + E", "E * R", "R * E", "max(E, R)", "min(R, E)", "1 + R", "2 * R + 1", "R - E",
    "(R + E) mod 7", "(E * R) mod 11", "R + E + 1", "R + R", "R div E", "R + K", "R * K + E",
    "(let r = R in if E <= r then E else r)", "(let r = R in if r = 0 then E else r)",
    "(let e = E in e + R + e)", "(let _ = E in R + 1)", "(let _ = R in E)",
    "(if R > 3 then E else 0)", "(let r = R in if E > 2 then r + 1 else r)",
    "E - R", "(R * 31 + E) mod 1009", "(R + E) div 2", "R mod E", "E div R", "G(E, R)", "G(R, E)",
    "G(E, R)", "G(R, E)", "E + (if E > 1 then R else 0)", "R"]
NUMBER_OPERATORS = [
    "a + b", "a * b", "a + b + 1", "a + b + a * b", "a", "b", "max(a, b) + 0", "(a + b) mod 5",
    "(if a + b > 50 then a else a + b)", "(if a + b > 4611686018427387904 then a else a + b)",
    "(if a = 3 then error else a + b)", "(if a + b > 12 then error else a + b)",
    "(if a = 0 then 0 else a * b)", "(a - b) + (b - a)", "(if a = 0 then b else a)",
    "(if a = b then a else a + b)", "min(a + b, 20)"]
LIST_CONTEXTS = ["A(R, [E])", "A([E], R)", "C(E, R)", "A(R, [E, E])", "A(R, A([E], [1]))",
                 "C(E, A(R, [E]))", "A(A([1], R), [E])", "A(R, R)", "R", "S(R, E)", "A(R, [0])"]
APPENDS = 4 * ["A(N, k) = k; A(C(a, l), k) = C(a, A(l, k))"] + [
    "A(N, k) = k; A(C(a, l), k) = C(a, A(k, l))", "A(N, k) = k; A(C(a, l), k) = A(l, C(a, k))",
    "A(N, k) = k; A(C(a, l), k) = if a = 4 then error else C(a, A(l, k))",
    "A(N, k) = k; A(C(a, l), k) = if a = 0 then A(l, k) else C(a, A(l, k))"]
BOOL_CONTEXTS = ["E > 1 and R", "R and E > 1", "R or E = 2", "not R", "R = (E > 2)",
                 "R /= (E = 1)", "(if R then E > 2 else E = 0)", "E > 3 or not R"]
OPERANDS = ["X", "X", "X", "(X * X)", "(X + 1)", "(X mod 3)", "(X + K)", "(12 div X)", "2",
            "(20 div (X - 2))", "(if X = 4 then error else X)"]

# (the sort of x and y, the test for a base case, the next x and y)
DESCENTS = [
    (NAT, "x = 0", "x - 1, y"), (NAT, "x = 0", "x - 1, y"), (NAT, "x <= 1", "x - 1, y"),
    (NAT, "x = 0", "x - 2, y"), (NAT, "x < 2", "x - 2, y"), (NAT, "x = 1", "x - 1, y"),
    (NAT, "x = 0", "x div 2, y"), (NAT, "x >= 9", "x + 2, y"), (NAT, "x = 8", "x + 1, y"),
    (NAT, "x = 8", "2 * x, y"), (NAT, "x = 0", "x - 1, y + 1"), (NAT, "x = 0", "x - 1, y + x"),
    (NAT, "x >= y", "x + 1, y"), (NAT, "x = y", "x + 1, y"), (NAT, "x = 0", "x - y, y"),
    (NAT, "x = 0 or y = 0", "x - 1, y - 1"), (NAT, "x = 0", "y - 1, x - 1"),
    (NAT, "6 div (7 - x) = 0", "x - 1, y"), (NAT, "x = 0", "(if x = 5 then error else x - 1), y"),
    (INT, "x = 0", "x - 1, y"), (INT, "x <= 0", "x - 3, y"), (INT, "x = 0", "-x + 1, y - 1")]


class Algebra:
    """A result sort with the ops that its contexts call."""

    def __init__(self, draft):
        self.draft, self.names = draft, {}
        self.sort = draft.choose(NAT, NAT, NAT, INT, BOOL, "list", "list")
        self.number = INT if self.sort == INT else NAT
        if self.sort == "list":
            self.add_lists()
        elif self.sort != BOOL:
            self.add_op("G", [self.sort] * 2, f"G(a, b) = {draft.choose(*NUMBER_OPERATORS)}")

    def add_op(self, letter, arguments, clauses):
        op = self.draft.declare("g", arguments, self.sort)
        self.names[letter] = op.name
        self.draft.define(op, *terms.fill(clauses, self.names).split("; "), probes=0)

    def add_lists(self):
        self.sort = sorts.list_sort(self.draft, NAT)
        self.names.update(zip("NC", (op.name for op in self.draft.constructors[self.sort])))
        self.add_op("A", [self.sort] * 2, self.draft.choose(*APPENDS))
        self.add_op("S", [self.sort, NAT], "S(N, b) = [b]; S(C(a, l), b) = C(a, S(l, b))")

    def fill(self, form, variable, sort, **holes):
        """The form, with operands made of a variable of this number sort and of `y`."""
        convert = "{}" if sort == self.number else "to_int({})" if sort == NAT \
            else "to_nat(abs({}))"
        numbers = {"X": convert.format(variable), "K": convert.format("y")}
        operand = terms.fill(self.draft.choose(*OPERANDS), numbers)
        return terms.fill(form, {**self.names, **numbers, "E": operand, **holes})

    def base(self, variable, sort):
        forms = ["0", "1", "7", "E", "K"] if self.sort in (NAT, INT) \
            else ["true", "false", "E > 1"] if self.sort == BOOL else ["N", "N", "[9]", "[E]"]
        return self.fill(self.draft.choose(*forms), variable, sort)

    def linear(self, call, variable, sort):
        """One or two recursive cases, maybe with another base case or an error among them."""
        draft = self.draft
        forms = NUMBER_CONTEXTS if self.sort in (NAT, INT) \
            else BOOL_CONTEXTS if self.sort == BOOL else LIST_CONTEXTS
        form = draft.choose(*forms)
        case = self.fill(form, variable, sort, R=call)
        if draft.chance(0.35):
            other = draft.choose(self.fill(form, variable, sort, R=call), call, "error",
                                 self.fill(draft.choose(*forms), variable, sort, R=call),
                                 self.base(variable, sort))
            case = f"(if {variable} mod 3 /= 2 then {case} else {other})"
        return case


def branch(draft, test, base, case):
    return draft.choose(f"if {test} then {base} else {case}",
                        f"if not ({test}) then {case} else {base}")


@shape(3)
def linear_on_numbers(draft):
    algebra = Algebra(draft)
    sort, test, step = draft.choose(*DESCENTS)
    f = draft.declare("f", [sort, sort], algebra.sort, counters=[0, 1])
    callee = draft.declare("h", [sort, sort], algebra.sort, [0, 1]) if draft.chance(0.15) else f
    for op, other in [(f, callee), (callee, f)][:1 + (callee is not f)]:
        body = branch(draft, test, algebra.base("x", sort), algebra.linear(other(step), "x", sort))
        draft.define(op, f"{op('x', 'y')} = {body}", probes=8)


@shape(2)
def linear_on_lists(draft):
    algebra = Algebra(draft)
    sort = sorts.list_sort(draft, NAT)
    nil, cons = draft.constructors[sort]
    f = draft.declare("f", [sort, NAT], algebra.sort, counters=[1])
    case = algebra.linear(f("l", draft.choose("y", "y", "y + 1", "x")), "x", NAT)
    bases = [f"{f(nil(), 'y')} = {algebra.base('y', NAT)}",
             f"{f('[x]', 'y')} = {algebra.base('x', NAT)}"]
    draft.define(f, *draft.choose(bases[:1], bases[:1], bases[1:], bases),
                 f"{f(cons('x', 'l'), 'y')} = {case}", probes=8)


@shape(1)
def nested_calls(draft):
    f = draft.declare("f", [NAT, NAT], NAT, counters=[0, 1])

    def nest(depth):
        inner = f"x + {draft.choose(*range(2 * depth - 1, 2 * depth + 4))}"
        for _ in range(depth):
            inner = draft.choose(*9 * [f(inner, "y")], f(inner + " + 1", "y"), f(inner, "y + 1"))
        return inner
    case = nest(draft.choose(2, 2, 3, 4))
    if draft.chance(0.4):
        case = f"(if x mod 4 /= 1 then {case} else {draft.choose(nest(1), nest(3), 'error')})"
    base = draft.choose("x - 2", "x - 1", "x", "x - 1 + y mod 2", "x - 4 div (x - 14)")
    draft.define(f, f"{f('x', 'y')} = {branch(draft, 'x > 12', base, case)}", probes=8)


NUMBER_JOINS = ["L + R", "L + E + R", "1 + L + R", "L * R", "max(L, R)", "min(min(L, E), R)",
                "min(L, R)", "G(L, R)", "G(R, L)", "G(G(L, E), R)", "1 + max(L, R)", "L - R",
                "E + (R + L)", "L + 2 * R", "(if L > 2 then R else L)"]
NUMBER_WRAPS = ["L", "1 + L", "E + L", "2 * L", "0 - L", "L * L", "G(E, L)", "L div 2"]
LIST_JOINS = ["A(L, R)", "A(R, L)", "A(L, C(E, R))", "C(E, A(L, R))", "A(A(L, R), [E])",
              "A(A(L, [E]), R)", "C(0, A(L, C(E, A(R, [1]))))"]
LIST_WRAPS = ["L", "C(E, L)", "A(L, [E])", "A(L, L)"]
BOOL_JOINS = ["L = R", "L and R", "(let a = L in let b = R in a and b)", "L /= R",
              "(let a = L in let b = R in a or E > 2 or b)"]
BOOL_WRAPS = ["L", "not L", "L and E > 1"]


@shape(3)
def cascaded_on_trees(draft):
    algebra = Algebra(draft)
    joins, wraps = (NUMBER_JOINS, NUMBER_WRAPS) if algebra.sort in (NAT, INT) \
        else (BOOL_JOINS, BOOL_WRAPS) if algebra.sort == BOOL else (LIST_JOINS, LIST_WRAPS)
    sort = draft.new_sort("tree")
    leaf = draft.add_constructor(sort, "leaf", NAT)
    f = draft.declare("f", [sort, NAT], algebra.sort, counters=[1])
    calls = {"L": f("l", draft.choose("y", "y", "y + 1")), "R": f("r", "y")}
    clauses = [f"{f(leaf('x'), 'y')} = {algebra.base('x', NAT)}"]
    join = draft.choose(*joins)
    for _ in range(draft.choose(1, 1, 2)):
        node = draft.add_constructor(sort, "node", sort, NAT, sort)
        clauses.append(f"{f(node('l', 'x', 'r'), 'y')} = {algebra.fill(join, 'x', NAT, **calls)}")
        join = draft.choose(join, join, draft.choose(*joins))
    if draft.chance(0.5):
        wrap = draft.add_constructor(sort, "wrap", NAT, sort)
        case = algebra.fill(draft.choose(*wraps), "x", NAT, **calls)
        clauses.append(f"{f(wrap('x', 'l'), 'y')} = {case}")
    draft.define(f, *clauses, probes=8)
