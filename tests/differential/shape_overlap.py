"""Recursions whose calls overlap, with holes: cells that fail or never end, but that most inputs
do not ask for. Results and arguments that are lists share their cells with the table."""
import sorts
import terms
from draft import BOOL, INT, NAT
from generator import shape


def endless(draft, sort):
    """An op from nat that never ends."""
    op = draft.declare("spin", [NAT], sort)
    draft.clauses.append(f"{op('n')} = {op('(n + 1)')}")
    return op


def with_hole(draft, body, tests, sort=NAT):
    """The body, often undefined where one of the tests holds."""
    if draft.chance(0.35):
        return body
    hole = draft.choose("error", "error", endless(draft, sort)("0"))
    return f"(if {draft.choose(*tests)} then {hole} else {body})"


def combine(draft, calls, numbers):
    """A nat that reads the calls, some of them only under a test."""
    parts = [draft.choose(call, call, call, f"({draft.choose(*numbers)} * {call})",
                          f"(if (({draft.choose(*numbers)} mod 3) = 1) then 1 else {call})")
             for call in calls]
    if draft.chance(0.3):
        quotient = f"(100 div {draft.choose(*numbers)})"
        parts.append(draft.choose(quotient, str(2 ** 62 - 2), *numbers))
    total = parts[0]
    for part in parts[1:]:
        total = draft.choose(f"({total} + {part})", f"({part} + {total})", f"max({total}, {part})",
                             f"((7 + {total}) - {part})", f"(({total} * {part}) mod 1009)",
                             f"(if (({total} mod 4) = 0) then 5 else ({part} + 1))")
    return draft.choose(total, f"({total} mod 1000003)")


def probe_numbers(draft, op, *mosts):
    for _ in range(8):
        draft.probe(op(*(str(draft.random.randint(0, most)) for most in mosts)))


def binary_ops(draft, sort):
    count = draft.choose(1, 1, 2)
    return [draft.declare("f", [sort, sort], NAT, counters=[0, 1]) for _ in range(count)]


def list_text(draft, length, most=4):
    return str([draft.random.randint(0, most) for _ in range(length)])


@shape(3)
def window(draft):
    """One number moves by constant steps, down or up, in one op or two."""
    sort, stride = draft.choose(NAT, NAT, INT), draft.choose(1, 1, 1, 2, 3)
    ops = binary_ops(draft, sort)
    is_up = draft.chance(0.3)
    size = "n" if sort == NAT else "to_nat(abs(n))"
    for op in ops:
        lags = draft.random.sample([1, 2, 3, 4], draft.choose(2, 2, 3))
        calls = [draft.choose(*ops)(f"(n {'+' if is_up else '-'} {lag * stride})", "k")
                 for lag in lags]
        edge = draft.choose(1, 2, 4, 6)
        base = draft.choose("(n >= k)", "((n + 1) >= k)", "((n = k) or ((n + 1) = k))") if is_up \
            else draft.choose(f"(n < {edge})", f"(n <= {edge})", "((n = 0) or (n = 1))", "(n < k)")
        body = f"(if {base} then ({size} + 1) else {combine(draft, calls, [size, '3'])})"
        holes = [f"(n = {draft.choose(0, 1, 3, 5)})", "((n mod 2) = 1)", "((n + 3) = k)"]
        draft.define(op, f"{op('n', 'k')} = {with_hole(draft, body, holes)}", probes=0)
        probe_numbers(draft, op, *((5, 16) if is_up else (16, 5)))


@shape(3)
def grid(draft):
    """Two numbers, one of which may move both ways or by the other."""
    sort = draft.choose(NAT, NAT, INT)
    ops = binary_ops(draft, sort)
    steps = draft.choose(
        ["(i - 1), j", "i, (j - 1)", "(i - 1), (j - 1)", "i, (j - 2)", "(i - 2), j"],
        ["(i - 1), (j + 1)", "(i - 1), (j - 1)", "(i - 2), j", "(i - 1), (j + 2)"],
        ["(i - 1), j", "i, (j - i)", "(i - 1), (j div 2)", "(i - 1), ((j * 3) mod 7)"],
        ["(i - 1), (j - 1)", "(i - 1), j", "(i - 1), (i - 1)", "(j - 1), (i - 1)"])
    numbers = ["i", "j"] if sort == NAT else ["to_nat(abs(i))", "to_nat(abs(j))"]
    for op in ops:
        calls = [draft.choose(*ops)(step)
                 for step in draft.random.sample(steps, draft.choose(2, 2, 3))]
        base = draft.choose("((i <= 0) or (j <= 0))", "((i = 0) or (j = 0))",
                            "((j = 0) or (j >= i))")
        body = f"(if {base} then ({numbers[0]} + 1) else {combine(draft, calls, numbers)})"
        holes = ["(((i + j) mod 2) = 1)", "(j > (i + 2))", "((i = 2) and (j = 5))"]
        draft.define(op, f"{op('i', 'j')} = {with_hole(draft, body, holes)}", probes=0)
        probe_numbers(draft, op, 9, 9)


# `R` combines the calls on its line.
SUFFIX_FORMS = [
    ("L", "F(nil) = 1; F(cons(x, nil)) = x; F(cons(x, cons(y, r))) = R", ["r", "cons(y, r)"]),
    ("L", "F(cons(x, nil)) = x; F(cons(x, cons(y, nil))) = y; F(cons(x, cons(y, r))) = R",
     ["r", "cons(y, r)"]),
    ("LL", "F(cons(x, r), cons(y, k)) = (if (x = y) then (1 + F(r, k)) else R); F(r, k) = size(r)",
     ["r, cons(y, k)", "cons(x, r), k", "r, k"]),
    ("LN", "F(nil, y) = y; F(cons(x, r), y) = (if (x > y) then F(r, y) else R)",
     ["r, y", "r, (y - x)", "cons(x, r), (y - (x + 1))", "r, ((y + x) mod 5)"]),
    ("LLN", "F(nil, k, y) = 0; F(cons(x, r), cons(z, k), y) = (z + R)",
     ["r, k, y", "r, k, (y - x)", "r, k, (y - 1)"]),
    ("LNB", "F(nil, y, b) = 2; F(cons(x, r), y, b) = (if b then R else (x + F(r, y, (x > 1))))",
     ["r, y, b", "r, (y - 1), (not b)", "r, (y - x), true"]),
]


def number_lists(draft):
    """A sort of lists of nat, and the names of its constructors and of its length."""
    sort = sorts.list_sort(draft, NAT)
    names = dict(zip(("nil", "cons"), (each.name for each in draft.constructors[sort])))
    size = draft.declare("size", [sort], NAT)
    names["size"] = size.name
    clauses = "size(nil) = 0; size(cons(x, r)) = (1 + size(r))"
    draft.define(size, *terms.fill(clauses, names).split("; "), probes=0)
    return sort, names


@shape(3)
def suffixes(draft):
    sort, names = number_lists(draft)
    letters, text, steps = draft.choose(*SUFFIX_FORMS)
    op = draft.declare("f", [{"L": sort, "N": NAT, "B": BOOL}[each] for each in letters], NAT,
                       counters=[place for place, each in enumerate(letters) if each == "N"])
    count = max(2, len(steps) - draft.choose(0, 1))
    calls = [f"F({step})" for step in draft.random.sample(steps, count)]
    step = with_hole(draft, combine(draft, calls, ["x", "y"]), ["((x = 4) and (y = 0))", "(y = 7)"])
    clauses = terms.fill(text.replace("R", step), {**names, "F": op.name})
    draft.define(op, *clauses.split("; "), probes=0)
    for _ in range(8):
        length = draft.random.randint(0, 9)
        draft.probe(op(*({"L": list_text(draft, length + draft.choose(0, 0, 1)),
                          "N": str(draft.random.randint(0, 12)),
                          "B": draft.choose("true", "false")}[each]
                         for each in letters)))


@shape(2)
def looped_table(draft):
    """Each cell reads many others, through an op that loops."""
    op = draft.declare("f", [NAT], NAT, counters=[0])
    loop = draft.declare("g", [NAT, NAT], NAT, counters=[0, 1])
    read = combine(draft, draft.random.sample([op("(n - h)"), op("(h - 1)"), op("(n div 2)")],
                                              draft.choose(1, 2)), ["h", "n"])
    start, stop, again = draft.choose(("n", "(h = 1)", "(h - 1)"), ("1", "(h >= n)", "(h + 1)"),
                                      ("n", "(h = 2)", "(h - 2)"))
    rest = loop("n", again)
    joined = draft.choose(f"min({read}, {rest})", f"({rest} + {read})",
                          f"(({read} + {rest}) mod 11)", f"(({read} * {rest}) mod 13)",
                          f"(({rest} * 2) + {read})")
    draft.define(loop, f"{loop('n', 'h')} = (if {stop} then {read} else {joined})", probes=2)
    body = f"(if (n = 0) then 1 else (1 + {loop('n', start)}))"
    body = with_hole(draft, body, ["(n = 7)", "((n mod 4) = 3)"])
    draft.define(op, f"{op('n')} = {body}", probes=0)
    probe_numbers(draft, op, 9)


SHARING_FORMS = [
    "F(cons(x, r), cons(y, k)) = (if (x = y) then cons(x, F(r, k)) "
    "else P(F(cons(x, r), k), F(r, cons(y, k)))); F(r, k) = r",
    "F(cons(x, cons(y, r)), k) = P(cons(x, F(r, k)), F(cons(y, r), k)); F(r, k) = k",
    "F(cons(x, r), k) = P(cons(x, F(r, k)), F(k, r)); F(nil, k) = k",
]
# Each could reuse the cells of its arguments, if they were its own.
PICK_FORMS = [
    "P(a, b) = (if (size(a) < size(b)) then b else a)",
    "P(cons(x, a), cons(y, b)) = cons((x + y), P(a, b)); P(nil, b) = b; P(a, nil) = a",
    "P(cons(x, a), b) = cons((x + size(b)), a); P(nil, b) = b",
]


@shape(2)
def shared_results(draft):
    sort, names = number_lists(draft)
    pick, op = (draft.declare("f", [sort, sort], sort) for _ in range(2))
    again = draft.declare("f", [sort, sort], (sort, sort, sort))
    names.update(P=pick.name, F=op.name)
    for each, forms in ((pick, PICK_FORMS), (op, SHARING_FORMS)):
        draft.define(each, *terms.fill(draft.choose(*forms), names).split("; "), probes=0)
    clause = f"{again('a', 'b')} = (P(F(a, b), F(b, a)), P(a, a), b)"
    draft.define(again, terms.fill(clause, names), probes=0)
    for _ in range(4):
        for each in (op, again):
            draft.probe(each(*(list_text(draft, draft.random.randint(0, 7), 2) for _ in range(2))))
