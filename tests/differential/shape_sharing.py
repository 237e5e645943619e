"""Ops that could change lists and trees in place, called on data that others can still see."""
import sorts
import terms
from draft import BOOL, NAT, tuple_text
from generator import shape
from shape_general import add_ops
from terms import Scope

# In these, `E` is a random element and `T` a random test. Each row: arguments, result, clauses.
LIST_OPS = [
    ("L", "L", "F(nil) = nil; F(cons(x, r)) = cons(E, F(r))"),
    ("L", "L", "F(nil) = nil; F(cons(x, r)) = (if T then cons(x, F(r)) else F(r))"),
    ("L", "L", "F(nil) = nil; F(cons(x, r)) = (if T then r else cons(x, F(r)))"),
    ("L", "L", "F(cons(x, r)) = cons(E, r)"),
    ("L", "L", "F(nil) = nil; F(cons(x, r)) = cons(x, cons(E, F(r)))"),
    ("L", "L", "F(cons(x, cons(y, r))) = cons(y, cons(E, F(r))); F(l) = l"),
    ("L", "L", "F(l) = (case l is | nil: l | cons(x, r): (if T then l else cons(E, F(r))) esac)"),
    ("L", "L", "F(nil) = nil; F(cons(x, r)) = (if (F(r) = r) then cons(E, r) else F(r))"),
    ("L", "L", "F(nil) = nil; F(cons(x, r)) = (case F(r) is | nil: cons(x, nil) "
               "| cons(y, k): (if (y < x) then cons(y, cons(E, k)) "
               "else cons(x, cons(y, k))) esac)"),
    ("LL", "L", "F(nil, k) = k; F(cons(x, r), k) = cons(x, F(r, k))"),
    ("LL", "L", "F(nil, k) = k; F(cons(x, r), k) = F(r, cons(E, k))"),
    ("LL", "L", "F(nil, k) = k; F(cons(x, r), k) = cons(E, F(k, r))"),
    ("LL", "L", "F(cons(x, r), cons(y, k)) = (if (x <= y) then cons(x, F(r, cons(y, k))) "
                "else cons(y, F(cons(x, r), k))); F(nil, k) = k; F(l, nil) = l"),
    ("NL", "L", "F(x, nil) = cons(x, nil); F(x, cons(y, r)) = "
                "(if (x <= y) then cons(x, cons(y, r)) else cons(y, F(x, r)))"),
    ("C", "L", "F(x) = (if (x = 0) then nil else cons(E, F((x - 1))))"),
    ("", "L", "F = cons(3, cons(1, cons(2, nil)))"),
    ("L", "N", "F(nil) = 1; F(cons(x, r)) = (E + (2 * F(r)))"),
    ("L", "N", "F(nil) = 0; F(cons(x, r)) = (if (r = nil) then x else (E - F(r)))"),
    ("L", "P", "F(nil) = (nil, nil); F(cons(x, r)) = (let (a, b) = F(r) in (cons(E, b), a))"),
    ("L", "P", "F(l) = (l, l)"),
    ("L", "M", "F(nil) = none; F(cons(x, r)) = more(r, F(r))"),
    ("LL", "M", "F(l, k) = more(l, more(k, more(l, none)))"),
    ("M", "M", "F(none) = none; F(more(nil, m)) = F(m); "
               "F(more(cons(x, r), m)) = more(cons(E, r), F(m))"),
    ("M", "L", "F(none) = nil; F(more(l, m)) = (if (m = none) then l else F(m))"),
]
TREE_OPS = [
    ("B", "B", "F(leaf(x)) = leaf(E); F(node(l, r)) = node(F(r), F(l))"),
    ("B", "B", "F(leaf(x)) = leaf(E); F(node(l, r)) = node(l, F(r))"),
    ("B", "B", "F(leaf(x)) = leaf(E); F(node(l, r)) = node(F(l), l)"),
    ("B", "B", "F(node(node(a, b), c)) = F(node(a, node(b, c))); F(t) = t"),
    ("C", "B", "F(x) = (if (x < 2) then leaf(E) else (let t = F((x div 2)) in node(t, t)))"),
    ("L", "B", "F(nil) = leaf(0); F(cons(x, r)) = node(leaf(E), F(r))"),
    ("BL", "L", "F(leaf(x), k) = cons(E, k); F(node(l, r), k) = F(l, F(r, k))"),
    ("B", "N", "F(leaf(x)) = E; F(node(l, r)) = ((3 * F(l)) + F(r))"),
]


def add_from_table(draft, row, letters, names):
    arguments, result, clauses = row
    counters = [position for position, letter in enumerate(arguments) if letter == "C"]
    op = draft.declare("f", [letters[letter] for letter in arguments], letters[result], counters)
    scope = Scope({"x": NAT})
    holes = {**names, "F": op.name, "E": terms.arithmetic(draft, NAT, scope, 0),
             "T": terms.term(draft, BOOL, scope, 1)}
    draft.define(op, *terms.fill(clauses, holes).split("; "), probes=1)


def add_user(draft, data):
    """Binds results one after another, and gives back several, old and new."""
    bound = {"l": draft.choose(*data), "k": draft.choose(*data)}
    arguments, lets = list(bound.values()), []
    for name in "abcd"[:draft.choose(1, 2, 3, 4)]:
        sort = draft.choose(*draft.ops).result
        lets.append(f"(let {name} = {terms.earlier_call(draft, sort, Scope(bound), 1)} in ")
        bound[name] = sort
        if isinstance(sort, tuple):
            parts = {f"{name}{index}": part for index, part in enumerate(sort)}
            lets.append(f"(let {tuple_text(parts)} = {name} in ")
            bound.update(parts)
    kept = draft.random.sample(list(bound), draft.choose(1, 2, 2, 3))
    result = tuple(bound[name] for name in kept) if len(kept) > 1 else bound[kept[0]]
    op = draft.declare("f", arguments, result)
    body = "".join(lets) + tuple_text(kept) + ")" * len(lets)
    draft.define(op, f"{op('l', 'k')} = {body}", probes=5)


@shape(5)
def sharing(draft):
    numbers = sorts.list_sort(draft, NAT)
    letters = {"N": NAT, "C": NAT, "L": numbers, "P": (numbers, numbers),
               "M": sorts.list_sort(draft, numbers), "B": sorts.tree_sort(draft, NAT)}
    constructors = [each.name for letter in "LMB" for each in draft.constructors[letters[letter]]]
    names = dict(zip(["nil", "cons", "none", "more", "leaf", "node"], constructors))
    rows = draft.choose(LIST_OPS, LIST_OPS, TREE_OPS + LIST_OPS[:4])
    for row in draft.random.sample(rows, 3):
        add_from_table(draft, row, letters, names)
    data = [sort for op in draft.ops for sort in op.arguments if sort != NAT] or [numbers]
    for _ in range(2):
        add_user(draft, data)


@shape(4)
def cells(draft):
    """Random ops over so few sorts that nearly every value could take another's cells."""
    first = draft.choose(sorts.list_sort, sorts.list_sort, sorts.tree_sort)(draft, NAT)
    draft.palette = [first, first, first, NAT]
    if draft.chance(0.4):
        draft.palette.append(sorts.list_sort(draft, draft.choose(first, NAT, (NAT, first))))
    add_ops(draft, draft.choose(2, 3))
    add_user(draft, [first])
