"""Arithmetic on sorts shaped like the naturals, written rightly and nearly rightly."""
import sorts
import terms
from draft import BOOL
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
