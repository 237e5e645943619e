"""Random sorts, of each shape that the compiler lays out in a way of its own."""
from draft import BOOL, INT, NAT


def any_sort(draft, depth=1):
    """One of the sorts that the draft has, or a tuple of them."""
    if depth and draft.chance(0.14):
        return tuple(any_sort(draft, depth - draft.choose(0, 1, 1))
                     for _ in range(draft.choose(2, 2, 3)))
    if draft.palette:
        return draft.choose(*draft.palette)
    if draft.constructors and draft.chance(0.5):
        return draft.choose(*draft.constructors)
    return draft.choose(NAT, NAT, NAT, INT, INT, BOOL)


def list_sort(draft, element=None):
    """Its constructors are nil and cons, in that order."""
    element = element or any_sort(draft)
    sort = draft.new_sort("list")
    draft.add_constructor(sort, "nil")
    draft.add_constructor(sort, "cons", element, sort)
    return sort


def tree_sort(draft, element=None):
    """Its constructors are leaf(element) and node(tree, tree)."""
    element = element or any_sort(draft)
    sort = draft.new_sort("tree")
    draft.add_constructor(sort, "leaf", element)
    draft.add_constructor(sort, "node", sort, sort)
    return sort


def count_sort(draft):
    """Its constructors are zero and next."""
    sort = draft.new_sort("count")
    draft.add_constructor(sort, "zero")
    draft.add_constructor(sort, "next", sort)
    return sort


def enumeration(draft):
    sort = draft.new_sort("enum")
    for _ in range(draft.choose(1, 2, 2, 3, 4, 5, 17)):
        draft.add_constructor(sort, "k")
    return sort


def finite_record(draft):
    """Few values, so that they fit a word, or just too many."""
    parts = [BOOL, enumeration(draft)]
    for _ in range(draft.choose(1, 1, 2)):
        sort = draft.new_sort("record")
        for _ in range(draft.choose(1, 1, 2, 3)):
            width = draft.choose(1, 2, 3, 4, 8)
            draft.add_constructor(sort, "make", *(draft.choose(*parts) for _ in range(width)))
        parts.append(sort)
    return sort


def variant(draft):
    """Any constructors: more than a pointer has tags for, or with cells too big for a free list."""
    fields = [any_sort(draft) for _ in range(3)]
    sort = draft.new_sort("data")
    for index in range(17 if draft.chance(0.06) else draft.choose(1, 2, 3, 3, 4)):
        width = 18 if draft.chance(0.02) else draft.choose(0, 1, 1, 2, 2, 3)
        choices = fields + ([sort, sort, (sort, NAT)][:draft.choose(2, 2, 3)] if index else [])
        draft.add_constructor(sort, "c", *(draft.choose(*choices) for _ in range(width)))
    return sort


def rose_tree(draft):
    """Two sorts that hold each other."""
    element = any_sort(draft)
    tree, forest = draft.new_sort("rose"), draft.new_sort("forest")
    draft.add_constructor(tree, "fork", element, forest)
    draft.add_constructor(forest, "none")
    draft.add_constructor(forest, "more", tree, forest)
    return tree


def add_sorts(draft, count):
    for _ in range(count):
        draft.choose(list_sort, list_sort, tree_sort, count_sort, enumeration, finite_record,
                     variant, variant, rose_tree)(draft)


def sorts_inside(draft, sort):
    """The sorts that the fields of its values can hold, at any depth."""
    found, pending = [], [sort]
    while pending:
        outer = pending.pop()
        fields = outer if isinstance(outer, tuple) else \
            [field for each in draft.constructors.get(outer, []) for field in each.arguments]
        for field in fields:
            if field not in found:
                found.append(field)
                pending.append(field)
    return found


def recursive_sorts(draft):
    return [sort for sort in draft.constructors if sort in sorts_inside(draft, sort)]
