"""Definitions of no particular shape: every kind of recursion over every kind of sort."""
from dataclasses import replace

import sorts
import terms
from draft import BOOL, INT, NAT, Draft, tuple_text
from generator import shape
from terms import Scope


def left_side(draft, op, bound, fixed=None, depth=0):
    """A clause's left side. `fixed` maps positions to their patterns."""
    return op(*((fixed or {}).get(position) or terms.pattern(draft, sort, bound, depth)
                for position, sort in enumerate(op.arguments)))


def plain_op(draft, arguments=None, result=None):
    """An op that is not recursive, with clauses that overlap."""
    if arguments is None:
        arguments = [sorts.any_sort(draft) for _ in range(draft.choose(0, 1, 1, 2, 2, 3))]
    op = draft.declare("f", arguments, result or sorts.any_sort(draft))
    clauses = []
    for depth in [2] * draft.choose(0, 0, 1, 3) * bool(arguments) + [0]:
        bound = {}
        left = left_side(draft, op, bound, depth=depth)
        clauses.append(f"{left} = {terms.term(draft, op.result, Scope(bound), 3 - depth // 2)}")
    return draft.define(op, *clauses)


def under_constructors(draft, sort, scope):
    """A recursive call with nothing but constructors around it."""
    holders = [(each, each.arguments) for each in draft.constructors.get(sort, [])]
    holders += [(lambda *parts: tuple_text(parts), sort)] if isinstance(sort, tuple) else []
    holes = [(make, fields, position) for make, fields in holders
             for position, field in enumerate(fields) if scope.descents(field)]
    if not holes:
        return tail_call(draft, sort, scope)
    make, fields, position = draft.choose(*holes)
    arguments = terms.terms(draft, fields, replace(scope, group=()), 1)
    inner = under_constructors if draft.chance(0.25) else tail_call
    arguments[position] = inner(draft, fields[position], scope)
    return make(*arguments)


def tail_call(draft, sort, scope):
    if not scope.descents(sort):
        return any_step(draft, sort, scope)
    op, position, smaller = draft.choose(*scope.descents(sort))
    arguments = terms.arguments_of(draft, op, replace(scope, group=()), draft.choose(0, 1, 2))
    arguments[position] = smaller
    return op(*arguments)


def any_step(draft, sort, scope):
    if scope.descents() and draft.chance(0.4):
        return terms.bound_recursion(draft, sort, scope, draft.choose(0, 1, 2))
    return terms.own_form(draft, sort, scope, 2) if draft.chance(0.6) \
        else terms.term(draft, sort, scope, 3)


def step(draft, sort, scope, styles):
    if not scope.descents():
        return terms.term(draft, sort, scope, draft.choose(0, 1, 2))
    if draft.chance(0.25):
        condition = terms.test(draft, replace(scope, group=()), 1)
        branches = [draft.choose(*styles)(draft, sort, scope) for _ in range(2)]
        return "(if {} then {} else {})".format(condition, *branches)
    return draft.choose(*styles)(draft, sort, scope)


def counting_clause(draft, op, position, group, styles):
    """Recursion on a number that a test guards."""
    sort = op.arguments[position]
    bound = {"k": sort}
    left = left_side(draft, op, bound, {position: "k"})
    smaller = draft.random.sample(["(k - 1)", "(k - 1)", "(k - 2)", "(k div 2)"], 2)
    scope = Scope(bound, group, tuple((text, sort, "k") for text in smaller))
    base = terms.term(draft, op.result, Scope(bound), draft.choose(0, 1))
    rest = step(draft, op.result, scope, styles)
    tests = ["k <= 0", "k < 2", "1 > k"] + ["k = 0"] * 3 * (sort == NAT)
    if draft.chance(0.3):
        return [f"{left} = (if (k > 0) then {rest} else {base})"]
    return [f"{left} = (if ({draft.choose(*tests)}) then {base} else {rest})"]


def matching_clauses(draft, op, position, group, styles):
    sort = op.arguments[position]
    arms = terms.cover(draft, sort)
    if sort == NAT:
        arms = draft.choose([("0", {}), ("k + 1", {"k": NAT})],
                            [("succ(k)", {"k": NAT}), ("_", {})],
                            [("0", {}), ("1", {}), ("k + 2", {"k": NAT})])
    clauses = []
    for text, inner in arms:
        bound = dict(inner)
        left = left_side(draft, op, bound, {position: text}, int(draft.chance(0.05)))
        scope = Scope(bound, group).bind(inner, are_smaller=text not in inner)
        clauses.append(f"{left} = {step(draft, op.result, scope, styles)}")
    return clauses


def declare_group(draft, size):
    """(op, position of its measure) for ops that may call each other."""
    recursive = sorts.recursive_sorts(draft)
    measure = draft.choose(NAT, NAT, INT, *recursive, *recursive)
    family = [measure] + [sort for sort in recursive if sort in sorts.sorts_inside(draft, measure)]
    result = draft.choose(sorts.any_sort(draft), sorts.any_sort(draft), *recursive[:1], measure)
    group = []
    for _ in range(size):
        arguments = [draft.choose(result, sorts.any_sort(draft))
                     for _ in range(draft.choose(0, 0, 1, 1, 2, 3))]
        position = draft.random.randint(0, len(arguments))
        arguments.insert(position, draft.choose(*family))
        counters = [position] if measure in (NAT, INT) else []
        own_result = result if draft.chance(0.8) else sorts.any_sort(draft)
        group.append((draft.declare("f", arguments, own_result, counters), position))
    return tuple(group)


def recursive_group(draft):
    group = declare_group(draft, draft.choose(1, 1, 1, 2, 2, 3))
    styles = draft.choose([tail_call], [under_constructors, tail_call], [any_step], [any_step],
                          [tail_call, under_constructors, any_step])
    definitions = []
    for op, position in group:
        sort = op.arguments[position]
        is_counting = sort == INT or (sort == NAT and draft.chance(0.5))
        write = counting_clause if is_counting else matching_clauses
        definitions.append((op, write(draft, op, position, group, styles)))
    for op, clauses in definitions:
        draft.define(op, *clauses)


def add_ops(draft, count):
    for _ in range(count):
        draft.choose(plain_op, recursive_group, recursive_group)(draft)


@shape(8)
def general(draft):
    sorts.add_sorts(draft, draft.choose(1, 1, 2, 3))
    add_ops(draft, draft.choose(1, 2, 3))


@shape(2)
def numbers(draft):
    for _ in range(2):
        plain_op(draft, [draft.choose(NAT, INT) for _ in range(3)], draft.choose(NAT, INT, BOOL))
    recursive_group(draft)


@shape(2)
def records(draft):
    finite = [BOOL, sorts.finite_record(draft), *draft.constructors]
    for _ in range(3):
        plain_op(draft, [draft.choose(*finite) for _ in range(2)], draft.choose(*finite))


def substituted(sort, loose, actual):
    if isinstance(sort, tuple):
        return tuple(substituted(part, loose, actual) for part in sort)
    return actual if sort == loose else sort


def generic_spec(draft):
    """A draft whose last spec is generic in the first, and the first's sort and ops."""
    generic = Draft(draft.tag + "g", draft.random.random())
    element = generic.new_sort("elem")
    formals = [generic.declare("some", [], element), generic.declare("mix", [element] * 2, element),
               generic.declare("before", [element] * 2, BOOL)]
    generic.loose.append(formals[0].name)
    generic.constructors[element].append(formals[0])
    generic.ops += formals[1:]
    formal_spec = generic.finish_spec()
    generic.choose(sorts.list_sort, sorts.tree_sort)(generic, element)
    add_ops(generic, 2)
    return generic, (generic.finish_spec(), formal_spec), element, formals


@shape(2)
def instantiation(draft):
    sorts.add_sorts(draft, draft.choose(0, 1))
    actual = draft.choose(NAT, INT, BOOL, *draft.constructors)
    generic, (generic_name, formal_name), element, formals = generic_spec(draft)
    pairs = []
    for formal in formals:
        arguments = [actual] * len(formal.arguments)
        op = plain_op(draft, arguments, substituted(formal.result, element, actual))
        pairs.append(f"{formal.name} = {op.name}")
    actual_name = draft.finish_spec()
    draft.finished += generic.finished
    draft.uses.append(f"{generic_name}({formal_name} -> {actual_name} "
                      f"sorts {element} = {actual} ops {', '.join(pairs)})")
    del generic.constructors[element]
    ops = [op for op in generic.ops if op not in formals]
    for op in ops + [each for some in generic.constructors.values() for each in some]:
        op.arguments = [substituted(sort, element, actual) for sort in op.arguments]
        op.result = substituted(op.result, element, actual)
    draft.constructors.update(generic.constructors)
    for op in ops:
        draft.define(op)
    plain_op(draft)
