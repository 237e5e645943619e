"""Random towers of instantiations compute what substitution says, however copies are shared.

A meaning is a function from the loose ops' meanings, by number, to a function on numbers.
"""
import random

from support import Test

FORMALS = range(3)
MODULUS = 1009


def formal(number):
    text = f"spec F{number} use NAT ops p{number}: nat -> nat endspec\n"
    return text, (f"F{number}", f"p{number}", {number}, lambda loose: loose[number])


def defining(name, uses, op, term):
    return (f"spec {name} use {uses} ops {op}: nat -> nat\n"
            f"spec body define ops {op}(x) = ({term}) mod {MODULUS} endspec\n")


def instance(chance, generic, known, new_name):
    """The `use`, the formal specs that are loose afterwards, and the renamed op's meaning."""
    name, op, formals, meaning = generic
    mapped = chance.sample(sorted(formals), chance.randint(1, len(formals)))
    actuals = {number: chance.choice(known) for number in mapped}
    specs = ", ".join(f"F{number} -> {actual[0]}" for number, actual in actuals.items())
    ops = ", ".join(f"p{number} = {actual[1]}" for number, actual in actuals.items())
    left = (formals - set(mapped)).union(*(actual[2] for actual in actuals.values()))

    def instantiated(loose):
        return meaning({**loose, **{number: each[3](loose) for number, each in actuals.items()}})

    return f"{name}({specs} ops {ops} rename {op} = {new_name})", left, instantiated


def combined(first, second, salt):
    def meaning(loose):
        outer, inner = first(loose), second(loose)
        return lambda x: (outer(inner(x)) * 3 + salt) % MODULUS
    return meaning


def tower(chance):
    """The text, and the meaning of its last op when the loose op `pN` is `x * x + N`."""
    texts, known = map(list, zip(*map(formal, FORMALS)))
    generics = []
    for level in range(7):
        if level < 2:
            first, second = chance.sample(known[:len(FORMALS)], 2)
            parts = [(each[0], each[2], each[3]) for each in (first, second)]
            names = first[1], second[1]
        else:
            names = f"u{level}", f"v{level}"
            parts = [instance(chance, chance.choice(generics), known, name) for name in names]
        uses, formals, meanings = zip(*parts)
        texts.append(defining(f"S{level}", ", ".join(uses), f"h{level}",
                              f"{names[0]}({names[1]}(x)) * 3 + {level}"))
        generics.append((f"S{level}", f"h{level}", set.union(*formals), combined(*meanings, level)))
        known.append(generics[-1])
    name, _, formals, meaning = generics[-1]
    texts += [defining(f"Q{n}", "NAT", f"q{n}", f"x * x + {n}") for n in FORMALS]
    texts.append(f"spec TOP use {name}({', '.join(f'F{n} -> Q{n}' for n in formals)} "
                 f"ops {', '.join(f'p{n} = q{n}' for n in formals)}) endspec\n")
    return "".join(texts), meaning({n: lambda x, n=n: (x * x + n) % MODULUS for n in FORMALS})


class Instantiation(Test):
    def test_random_towers(self):
        for seed in range(100):
            text, function = tower(random.Random(seed))
            result = self.aspik("eval", self.write("tower.aspik", text), "h6(2)", "h6(5)",
                                status=None)
            self.assertEqual(result.out, f"{function(2)}\n{function(5)}\n",
                             f"seed {seed}\n{text}\n{result.err}")
