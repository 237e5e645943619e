"""What lowering treats specially: dense aliasing, counting loops, overflow and wide sorts."""
import sorts
from draft import BOOL, INT, NAT
from generator import shape


class Rewriter:
    """Random right sides over one recursive sort, in which cells are often built and shared."""

    def __init__(self, draft, sort, helpers):
        self.draft, self.sort, self.helpers = draft, sort, helpers
        self.lets = 0

    def number(self, trees, numbers):
        measures = [op for op in self.helpers if op.result == NAT]
        if measures and trees and self.draft.chance(0.4):
            op = self.draft.choose(*measures)
            return op(*(self.draft.choose(*trees) for _ in op.arguments))
        return f"({self.draft.choose('1', *numbers)} + {self.draft.choose(0, 1, 2)})"

    def variable(self, trees):
        """Mostly one that has not been used, so that cells stay unshared for long enough."""
        if not trees:
            return self.draft.constructors[self.sort][0]()
        name = self.draft.choose(*trees)
        if self.draft.chance(0.85):
            trees.remove(name)
        return name

    def tree(self, trees, numbers, calls, depth):
        """`calls` gives the text of a recursive call that ends."""
        draft = self.draft
        kind = draft.choose("variable", "call", "call", "build", "build", "helper", "if", "let")

        def inner(available=trees):
            return self.tree(available, numbers, calls, depth - 1)

        makers = [op for op in self.helpers if op.result == self.sort]
        if kind == "call" and calls:
            return calls(trees, self.sort) or self.variable(trees)
        if depth <= 0 or kind == "variable":
            return self.variable(trees)
        if kind == "if":
            test = f"({self.number(trees, numbers)} mod 2 = 0)"
            if trees and draft.chance(0.2):
                test = f"({draft.choose(*trees)} = {inner(list(trees))})"
            return f"(if {test} then {inner(list(trees))} else {inner()})"
        if kind == "let":
            self.lets += 1
            name, value = f"v{self.lets}", inner()
            return f"(let {name} = {value} in {inner(trees + [name])})"
        ops = makers if kind == "helper" and makers else draft.constructors[self.sort]
        op = draft.choose(*ops)
        return op(*(self.number(trees, numbers) if each == NAT else inner()
                    for each in op.arguments))


def rewriting_clause(rewriter, group, op, constructor):
    draft, sort = rewriter.draft, rewriter.sort
    fields = [f"{'n' if each == NAT else 't'}{i}" for i, each in enumerate(constructor.arguments)]
    parts = [name for name in fields if name[0] == "t"]
    numbers = [name for name in fields if name[0] == "n"]
    others = [f"k{i}" for i in range(len(op.arguments) - 1)]
    whole = constructor(*fields)

    def calls(trees, result):
        callees = [each for each in group if each.result == result]
        if not parts or not callees:
            return None
        callee = draft.choose(*callees)
        part = draft.choose(*([name for name in parts if name in trees] or parts))
        if part in trees and draft.chance(0.85):
            trees.remove(part)
        if len(parts) > 1 and draft.chance(0.2):
            part = next(each for each in draft.constructors[sort] if each.arguments == [sort])(part)
        return callee(part, *(rewriter.tree(trees, numbers, None, 1) for _ in callee.arguments[1:]))

    trees = parts + others + [whole] * draft.chance(0.15)
    if op.result == NAT:
        terms = [calls(trees, NAT) or "1" for _ in range(draft.choose(1, 1, 2))]
        terms.insert(draft.choose(0, len(terms)), rewriter.number(trees, numbers))
        body = f"({draft.choose(' + ', ' * 3 + ').join(terms)}){draft.choose('', ' mod 1009')}"
    else:
        body = rewriter.tree(trees, numbers, calls, draft.choose(1, 2, 2, 3))
    return f"{op(whole, *others)} = {body}"


@shape(3)
def rewriting(draft):
    sort = draft.new_sort("tree")
    draft.add_constructor(sort, "tip")
    if draft.chance(0.2):  # pushes the others past the constructors that have tags
        for _ in range(draft.choose(12, 13, 14)):
            draft.add_constructor(sort, "spare")
    used = [draft.add_constructor(sort, "wrap", sort),
            draft.add_constructor(sort, "put", NAT, sort)]
    for fields in ([sort, sort], [sort, NAT, sort], [NAT]):
        if draft.chance(0.5):
            used.append(draft.add_constructor(sort, "node", *fields))
    rewriter = Rewriter(draft, sort, [])
    for _ in range(4):
        result = draft.choose(sort, sort, NAT)
        group = [draft.declare("f", [sort] * draft.choose(1, 1, 2), result)
                 for _ in range(draft.choose(1, 1, 1, 2))]
        for op in group:
            others = [f"k{i}" for i in range(len(op.arguments) - 1)]
            rest = "2" if result == NAT else draft.choose("t", *others)
            clauses = [rewriting_clause(rewriter, group, op, each) for each in used]
            draft.define(op, *clauses, f"{op('t', *others)} = {rest}", probes=2)
        rewriter.helpers += group
    for _ in range(2):
        op = draft.declare("f", [sort, sort], (sort, NAT, sort))
        trees = ["a", "b", "a", "b"]
        first, count = rewriter.tree(trees, [], None, 3), rewriter.number(["a", "b"], [])
        last = rewriter.tree(trees, [], None, 2)
        draft.define(op, f"{op('a', 'b')} = ({first}, {count}, {last})")


@shape(1)
def counting(draft):
    """Loops whose turns only move numbers by fixed amounts, and some that nearly do."""
    for _ in range(3):
        op = draft.declare("f", [NAT] * 3, NAT)

        def test():
            return (f"{draft.choose('a', 'a', 'b')} {draft.choose('=', '<', '<', '<=', '>')} "
                    f"{draft.choose(0, 0, 0, 1, 2, 5, 'b', 'c')}")

        def turn():
            call = op(draft.choose("a - 1", "a - 1", "a - 2", "a - c", "a - b"),
                      draft.choose("b", "b", "b - 1", "b + 2", "b + c", "c", "0"),
                      draft.choose("c", "c", "c", "c + 1"))
            return draft.choose("", "", "1 + ", "c + ", "a + ", "c + 2 + ") + call

        body = (f"if {draft.choose('a = 0', 'a < 2', 'a < c', 'a = 0 or b = 0', 'a = 0 or a = 1')} "
                f"then a * 10000 + b * 100 + c else if {test()} then {draft.choose(turn(), 'b')} "
                f"else {turn()}")
        draft.define(op, f"{op('a', 'b', 'c')} = {body}", probes=0)
        for _ in range(8):
            draft.probe(op(*(str(draft.random.randrange(most)) for most in (30, 12, 4))))


@shape(1)
def overflowing(draft):
    """Loops whose numbers leave the machine's range at some turn, and may come back."""
    sort = draft.choose(NAT, INT)

    def number(depth):
        if depth == 0:
            return draft.choose("x", "x", "y", "y", "3", "2147483648", "4611686018427387903")
        form = draft.choose("{} + {}", "{} - {}", "{} * {}", "{} div {}", "{} mod {}",
                            "min({}, {})", "max({}, {})", "if x < y then {} else {}",
                            "abs({}) - {}" if sort == INT else "{} + {}")
        return f"({form.format(number(depth - 1), number(draft.choose(0, depth - 1)))})"

    for _ in range(3):
        op = draft.declare("f", [NAT, sort, sort], sort, counters=[0])
        call = draft.choose("", "", "y + ") + op("n - 1", number(2), number(1))
        draft.define(op, f"{op('n', 'x', 'y')} = if n = 0 then x - y else {call}", probes=8)


@shape(1)
def small_counts(draft):
    """Recursions over counts, whose results are kept for small arguments."""
    sort = sorts.count_sort(draft)
    zero, successor = draft.constructors[sort]

    def count(size):
        return successor(count(size - 1)) if size else zero()

    wrap = draft.declare("f", [sort], sort)
    draft.define(wrap, f"{wrap(count(draft.choose(2, 4, 33)))} = {zero()}",
                 f"{wrap('n')} = {successor('n')}")
    result = draft.choose(sort, BOOL)
    op = draft.declare("f", [sort, sort], result)
    base, step = ("m", wrap) if result == sort else (f"m = {count(1)}", "not ({})".format)
    draft.define(op, f"{op('m', zero())} = {base}",
                 f"{op('m', successor('n'))} = {step(op('m', 'n'))}")
    for left, right in [(0, 1), (1, 0), (31, 31), (32, 1), (1, 32), (0, 1), (31, 31)]:
        draft.probe(op(count(left), count(right)))
