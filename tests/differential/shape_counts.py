"""Arithmetic on sorts shaped like the naturals, written rightly and nearly rightly."""
import sorts
import terms
from draft import BOOL, INT, NAT
from generator import shape
from shape_general import plain_op

# Each op has several forms. `P` is the sum, and `C` the comparison.
SUMS = ["F(z, n) = n; F(s(m), n) = s(F(m, n))", "F(m, z) = m; F(m, s(n)) = F(s(m), n)",
        "F(z, n) = n; F(s(m), n) = s(F(n, m))", "F(z, n) = z; F(s(m), n) = s(F(m, n))",
        "F(z, s(n)) = s(n); F(s(m), n) = s(F(m, n))"]
COMPARISONS = ["F(z, n) = true; F(s(m), z) = false; F(s(m), s(n)) = F(m, n)",
               "F(m, z) = false; F(z, s(n)) = true; F(s(m), s(n)) = F(m, n)",
               "F(z, z) = true; F(s(m), s(n)) = F(m, n); F(m, n) = false",
               "F(z, z) = true; F(s(m), s(n)) = F(m, n); F(z, s(n)) = false",
               "F(z, n) = true; F(s(m), z) = false; F(s(m), s(n)) = F(n, m)"]
OTHERS = ["F(z, n) = z; F(s(m), n) = P(n, F(m, n))", "F(m, z) = z; F(m, s(n)) = P(F(m, n), m)",
          "F(z, n) = n; F(s(m), n) = P(F(m, n), n)", "F(m, z) = m; F(s(m), s(n)) = F(m, n)",
          "F(m, z) = m; F(z, n) = z; F(s(m), s(n)) = F(m, n)",
          "F(m, z) = m; F(z, n) = n; F(s(m), s(n)) = F(m, n)",
          "F(m, z) = m; F(z, n) = n; F(s(m), s(n)) = s(F(m, n))",
          "F(s(m), s(n)) = s(F(m, n)); F(m, n) = z", "F(m, n) = (if C(m, n) then m else n)",
          "F(s(s(m)), n) = s(F(m, n)); F(m, n) = z", "F(z, n) = n; F(s(m), n) = s(s(F(m, n)))",
          "F(z, n) = s(z); F(s(z), n) = n; F(s(s(m)), n) = P(F(s(m), n), F(m, n))"]


@shape(2)
def counts(draft):
    sort = sorts.count_sort(draft)
    names = dict(zip("zs", (each.name for each in draft.constructors[sort])))
    forms = [("P", SUMS, sort), ("C", COMPARISONS, BOOL), ("F", OTHERS, sort), ("F", OTHERS, sort)]
    for letter, texts, result in forms:
        op = draft.declare("f", [sort, sort], result)
        names[letter] = names["F"] = op.name
        draft.define(op, *terms.fill(draft.choose(*texts), names).split("; "))
        draft.probe(op(names["z"], names["z"]))
    plain_op(draft, [sort, sort], draft.choose(sort, BOOL))


@shape(2)
def strides(draft):
    """Loops whose numbers change by fixed amounts, or nearly so, and that have a closed form."""
    sort = draft.choose(NAT, NAT, INT)
    op = draft.declare("f", [sort] * 3, sort, counters=[0])

    def moved(name):
        amount = draft.choose("1", "1", "2", "3", "j", "a", "k", str(draft.number(NAT)))
        return draft.choose(name, f"({name} + {amount})", f"({amount} + {name})",
                            f"({name} - {amount})", f"({name} - 1)")
    again = op(f"(k - {draft.choose(1, 1, 1, 2, 3)})", moved("j"), moved("a"))
    for _ in range(draft.choose(0, 0, 1, 1, 2)):
        addend = draft.choose("1", "5", "j", "j", "a", "k")
        again = draft.choose(f"({addend} + {again})", f"({again} + {addend})")
    stops = ["k <= 0", "k < 3"] + ["k = 0"] * 4 * (sort == NAT)
    exits = [draft.choose(*stops), *draft.random.sample(["j = 0", "a = 0", "k <= j", "j < 2"],
                                                        draft.choose(0, 0, 1, 2))]
    draft.random.shuffle(exits)
    for test in exits:
        again = f"(if ({test}) then {draft.choose('a', 'j', 'k', '(a + j)', '0')} else {again})"
    draft.define(op, f"{op('k', 'j', 'a')} = {again}", probes=8)
