"""Random well-typed terms and patterns for the right sides of definitions."""
import re
from dataclasses import dataclass, field, replace

from draft import BOOL, INT, NAT, call, tuple_text
from sorts import any_sort

# Few names, so that variables often hide each other.
VARIABLE_NAMES = "a b c d e g h i j m n p q r t u v w x y z".split()


@dataclass(frozen=True)
class Scope:
    """What a term may use. `Scope({"x": NAT})` has one variable."""
    variables: dict = field(default_factory=dict)  # name -> sort
    group: tuple = ()  # (op, position of its measure) for the ops being defined
    smaller: tuple = ()  # (term, sort, the variable in it) for what is below the measure

    def bind(self, bound, are_smaller=False):
        smaller = [each for each in self.smaller if each[2] not in bound]
        smaller += [(name, sort, name) for name, sort in bound.items() if are_smaller]
        return replace(self, variables={**self.variables, **bound}, smaller=tuple(smaller))

    def of_sort(self, sort):
        return [name for name, own in self.variables.items() if own == sort]

    def descents(self, result=None):
        """(op, position, argument) for each recursive call that is sure to end."""
        return [(op, position, text) for op, position in self.group
                for text, sort, _ in self.smaller
                if sort == op.arguments[position] and result in (None, op.result)]


def fill(template, holes):
    """The template with each word that is a key of `holes` replaced."""
    return re.sub(r"\w+", lambda word: holes.get(word[0], word[0]), template)


def new_variable(draft, sort, bound):
    """Adds a variable to `bound`, which maps the names of one pattern to their sorts."""
    free = [name for name in VARIABLE_NAMES if name not in bound]
    name = draft.choose(*free) if free else f"x{len(bound)}"
    bound[name] = sort
    return name


def pattern(draft, sort, bound, depth):
    if depth <= 0 or not has_patterns(draft, sort):
        return "_" if draft.chance(0.1) else new_variable(draft, sort, bound)
    if sort == NAT and draft.chance(0.5):
        return f"{new_variable(draft, NAT, bound)} + {draft.number(NAT) or 1}"
    if sort in (NAT, INT):
        return str(draft.number(NAT))
    if sort == BOOL:
        return draft.choose("true", "false")
    if isinstance(sort, tuple):
        return tuple_text(field_patterns(draft, sort, bound, depth))
    constructor = draft.choose(*draft.constructors[sort])
    return constructor(*field_patterns(draft, constructor.arguments, bound, depth))


def has_patterns(draft, sort):
    return sort not in draft.constructors or all(
        each.name not in draft.loose for each in draft.constructors[sort])


def field_patterns(draft, sorts, bound, depth):
    return [pattern(draft, sort, bound, depth - 1 if draft.chance(0.5) else 0) for sort in sorts]


def cover(draft, sort):
    """(pattern, its variables) for arms that overlap, and that now and then miss a value."""
    arms = []
    for _ in range(draft.choose(0, 0, 1, 2)):
        bound = {}
        arms.append((pattern(draft, sort, bound, 3), bound))
    constructors = draft.constructors.get(sort, [])
    if 0 < len(constructors) <= 4 and has_patterns(draft, sort):
        for constructor in draft.random.sample(constructors, len(constructors)):
            bound = {}
            fields = field_patterns(draft, constructor.arguments, bound, 0)
            arms.append((constructor(*fields), bound))
    else:
        for depth in (1,) * min(3, len(constructors) or 1) + (0,):
            bound = {}
            arms.append((pattern(draft, sort, bound, depth), bound))
    if len(arms) > 1 and draft.chance(0.06):
        arms.pop()
    return arms


def literal(draft, sort, scope):
    """A small term whose sort does not depend on its place."""
    if sort == INT:
        number = draft.number(INT)
        return f"(-{-number})" if number < 0 else f"to_int({number})"
    if sort in (NAT, BOOL):
        return draft.value(sort, 0)
    if isinstance(sort, tuple):
        return tuple_text(leaf(draft, part, scope) for part in sort)
    constructor = draft.constructors[sort][0]
    constructor = draft.choose(constructor,
                               *(each for each in draft.constructors[sort] if not each.arguments))
    return constructor(*(leaf(draft, part, scope) for part in constructor.arguments))


def leaf(draft, sort, scope):
    names = scope.of_sort(sort)
    return draft.choose(*names) if names and draft.chance(0.85) else literal(draft, sort, scope)


def term(draft, sort, scope, depth):
    """A term of the sort, nested about this deep. It may be undefined."""
    if depth <= 0:
        return leaf(draft, sort, scope)
    makers = [(leaf_maker, 2), (own_form, 7), (conditional, 2), (binding, 2), (selection, 1.5)]
    if any(op.result == sort for op in draft.ops):
        makers.append((earlier_call, 5))
    if scope.descents(sort):
        makers.append((recursive_call, 6))
    if scope.descents():
        makers.append((bound_recursion, 2))
    if isinstance(sort, str):
        makers.append((failure, 0.15))
    maker, = draft.random.choices(*zip(*makers))
    return maker(draft, sort, scope, depth - 1)


def leaf_maker(draft, sort, scope, depth):
    return leaf(draft, sort, scope)


def failure(draft, sort, scope, depth):
    return f"(if {term(draft, BOOL, scope, 1)} then error else {term(draft, sort, scope, depth)})"


def terms(draft, sorts, scope, depth):
    """Of many arguments only a few are deep."""
    return [term(draft, sort, scope, depth if draft.chance(2 / len(sorts)) else 0)
            for sort in sorts]


def own_form(draft, sort, scope, depth):
    if sort in (NAT, INT):
        return arithmetic(draft, sort, scope, depth)
    if sort == BOOL:
        return test(draft, scope, depth)
    if isinstance(sort, tuple):
        return tuple_text(terms(draft, sort, scope, depth))
    constructors = draft.constructors[sort]
    constructor = draft.choose(*constructors, *(each for each in constructors if each.arguments))
    return constructor(*terms(draft, constructor.arguments, scope, depth))


def arithmetic(draft, sort, scope, depth):
    if draft.chance(0.2):
        forms = [("succ({})", NAT), ("to_nat({})", INT), ("to_nat(abs({}))", INT)] if sort == NAT \
            else [("(-{})", INT), ("abs({})", INT), ("to_int({})", NAT)]
        form, operand = draft.choose(*forms)
        return form.format(term(draft, operand, scope, depth))
    symbol = draft.choose("+", "+", "+", "-", "-", "*", "*", "div", "mod", "min", "max")
    left, right = terms(draft, (sort, sort), scope, depth)
    if symbol in ("div", "mod") and draft.chance(0.7):
        right = str(draft.number(sort) or 2)
    return call(symbol, left, right) if symbol in ("min", "max") else f"({left} {symbol} {right})"


def subject_sort(draft, scope):
    """Mostly the sort of something at hand."""
    sorts = list(scope.variables.values())
    return draft.choose(*sorts) if sorts and draft.chance(0.8) else any_sort(draft)


def test(draft, scope, depth):
    if draft.chance(0.08):
        return f"(not {term(draft, BOOL, scope, depth)})"
    sort = subject_sort(draft, scope)
    symbols = ("=", "/=")
    if draft.chance(0.2):
        sort, symbols = BOOL, ("and", "or")
    elif sort in (NAT, INT):
        symbols += ("<", "<=", ">", ">=")
    left, right = terms(draft, (sort, sort), scope, depth)
    return f"({left} {draft.choose(*symbols)} {right})"


def conditional(draft, sort, scope, depth):
    then_term, else_term = terms(draft, (sort, sort), scope, depth)
    return f"(if {test(draft, scope, min(depth, 1))} then {then_term} else {else_term})"


def let(draft, value, value_sort, sort, scope, depth):
    bound = {}
    is_split = draft.chance(0.8 if isinstance(value_sort, tuple) else 0.03)
    left = pattern(draft, value_sort, bound, int(is_split))
    return f"(let {left} = {value} in {term(draft, sort, scope.bind(bound), max(depth, 1))})"


def binding(draft, sort, scope, depth):
    value_sort = draft.choose(sort, subject_sort(draft, scope), *(op.result for op in draft.ops))
    return let(draft, term(draft, value_sort, scope, depth), value_sort, sort, scope, depth)


def selection(draft, sort, scope, depth):
    matched = subject_sort(draft, scope)
    subject = term(draft, matched, scope, depth if draft.chance(0.3) else 0)
    is_smaller = any(text == subject for text, _, _ in scope.smaller)
    arms = [f"| {left}: {term(draft, sort, scope.bind(bound, is_smaller), depth)}"
            for left, bound in cover(draft, matched)]
    return f"(case {subject} is {' '.join(arms)} esac)"


def arguments_of(draft, op, scope, depth):
    arguments = terms(draft, op.arguments, scope, depth)
    for position in op.counters:
        arguments[position] = f"({arguments[position]} mod {draft.choose(3, 5, 7)})"
    return arguments


def earlier_call(draft, sort, scope, depth):
    op = draft.choose(*(op for op in draft.ops if op.result == sort))
    return op(*arguments_of(draft, op, scope, depth))


def recursive_call(draft, sort, scope, depth):
    op, position, smaller = draft.choose(*scope.descents(sort))
    arguments = arguments_of(draft, op, scope, depth)
    arguments[position] = smaller
    return op(*arguments)


def bound_recursion(draft, sort, scope, depth):
    result = draft.choose(*scope.descents())[0].result
    return let(draft, recursive_call(draft, result, scope, depth), result, sort, scope, depth)
