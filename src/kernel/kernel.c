#include "kernel/kernel.h"

#include "base/limits.h"
#include "kernel/replay.h"

// `uses` is a set of theorems.
static Theorem *new_theorem(Kernel *kernel, TheoremKind kind, Claim claim, ClaimList together,
                            const Map *uses) {
    struct Theorem *theorem = NEW(struct Theorem);
    *theorem = (struct Theorem){
        .kind = kind, .claim = claim, .together = together, .logic = &kernel->logic};
    Map axioms = {0};
    if (kind == THEOREM_ASSUMED) {
        LIST_PUSH(theorem->axioms, claim.prop);
    }
    FOR_EACH (MapEntry, entry, uses->entries) {
        Theorem *used = entry.key;
        LIST_PUSH(theorem->uses, used);
        FOR_EACH (Prop *, axiom, used->axioms) {
            if (map_add(&axioms, axiom)) {
                LIST_PUSH(theorem->axioms, axiom);
            }
        }
    }
    map_add(&kernel->theorems, theorem);
    return theorem;
}

static bool same_terms(TermList left, TermList right) {
    bool is_same = left.count == right.count;
    for (int i = 0; is_same && i < left.count; i++) {
        is_same = term_alike(left.items[i], right.items[i]);
    }
    return is_same;
}

static bool states_its_formula(Kernel *kernel, const Claim *claim) {
    if (!claim->formula || (claim->prop && claim->prop->formula != claim->formula)) {
        return !claim->prop;
    }
    Clause clause = logic_clause(&kernel->logic, claim->formula);
    LiteralList literals = claim->clause.literals;
    return same_terms(clause.variables, claim->clause.variables) && literals.count == 1 &&
           literals.items[0].truth && literals.items[0].atom == clause.literals.items[0].atom;
}

// The caller keeps its own lists and may go on to change them.
static Claim copy_claim(Claim claim) {
    Clause clause = {0};
    LIST_APPEND(clause.variables, claim.clause.variables);
    LIST_APPEND(clause.literals, claim.clause.literals);
    claim.clause = clause;
    return claim;
}

TheoremList kernel_check(Kernel *kernel, ClaimList claims, const char **fault) {
    ClaimList together = {0};
    FOR_EACH (Claim, claim, claims) {
        LIST_PUSH(together, copy_claim(claim));
    }
    Map uses = {0};
    TheoremList theorems = {0};
    *fault = NULL;
    for (int i = 0; i < together.count && !*fault; i++) {
        *fault = states_its_formula(kernel, &together.items[i])
                     ? replay_claim(kernel, together, i, &uses)
                     : "a clause is not the translation of its formula";
    }
    for (int i = 0; i < together.count && !*fault; i++) {
        LIST_PUSH(theorems,
                  new_theorem(kernel, THEOREM_PROVED, together.items[i], together, &uses));
    }
    return theorems;
}

static Claim claim_of_prop(Kernel *kernel, Prop *prop) {
    Clause clause = logic_clause(&kernel->logic, prop->formula);
    return (Claim){.clause = clause, .formula = prop->formula, .prop = prop};
}

Theorem *kernel_assume(Kernel *kernel, Prop *prop) {
    return new_theorem(kernel, THEOREM_ASSUMED, claim_of_prop(kernel, prop), (ClaimList){0},
                       &(Map){0});
}

Theorem *kernel_specialize(Kernel *kernel, Op *quantifier) {
    const Symbol *symbol = logic_symbol(&kernel->logic, quantifier);
    REQUIRE(symbol && symbol->kind == SYMBOL_QUANTIFIER);
    Claim claim = {0};
    LIST_APPEND(claim.clause.variables, symbol->parameters);
    LIST_APPEND(claim.clause.variables, symbol->bound);
    LIST_PUSH(claim.clause.literals,
              (Literal){term_call(quantifier, symbol->parameters.items), false});
    LIST_PUSH(claim.clause.literals, (Literal){symbol->body, true});
    return new_theorem(kernel, THEOREM_QUANTIFIER, claim, (ClaimList){0}, &(Map){0});
}

Theorem *kernel_division(Kernel *kernel, Sort *sort) {
    if (map_has(&kernel->divisions, sort)) {
        return map_get(&kernel->divisions, sort);
    }
    Term *a = term_new_variable("a", sort);
    Term *b = term_new_variable("b", sort);
    Term *q = term_new_variable("q", sort);
    Term *r = term_new_variable("r", sort);
    Literal literals[] = {
        {term_equal(a, term_binary(PRIMITIVE_ADD, term_binary(PRIMITIVE_MULTIPLY, b, q), r)),
         false},
        {term_binary(PRIMITIVE_LESS_EQUAL, term_small(0, sort), r), false},
        {term_binary(PRIMITIVE_LESS, r, b), false},
        {term_and(term_equal(term_binary(PRIMITIVE_DIVIDE, a, b), q),
                  term_equal(term_binary(PRIMITIVE_MODULO, a, b), r)),
         true},
    };
    Claim claim = {.clause = {{.items = (Term *[]){a, b, q, r}, .count = 4},
                              {.items = literals, .count = COUNT_OF(literals)}}};
    Theorem *theorem =
        new_theorem(kernel, THEOREM_DIVISION, copy_claim(claim), (ClaimList){0}, &(Map){0});
    map_put(&kernel->divisions, sort, theorem);
    return theorem;
}

// Whether the formulas differ at most in bound names. `renaming` takes left's to right's.
static bool same_formulas(Formula *left, Formula *right, Substitution renaming) {
    if (left->kind != right->kind) {
        return false;
    }
    switch (left->kind) {
    case FORMULA_HOLDS:
    case FORMULA_DEFINED:
    case FORMULA_EQUAL:
        return same_terms(formula_terms(formula_substitute(left, &renaming)), formula_terms(right));
    case FORMULA_NOT:
        return same_formulas(left->negated, right->negated, renaming);
    case FORMULA_ALL:
    case FORMULA_EXISTS:
        break;
    default:
        return same_formulas(left->pair.left, right->pair.left, renaming) &&
               same_formulas(left->pair.right, right->pair.right, renaming);
    }
    TermList names = right->quantifier.variables;
    renaming = map_copy(&renaming);
    if (names.count != left->quantifier.variables.count) {
        return false;
    }
    FOR_EACH (Term *, variable, left->quantifier.variables) {
        FOR_EACH (MapEntry, earlier, renaming.entries) {
            if (earlier.key != variable && earlier.value == names.items[variable_index]) {
                return false;
            }
        }
        if (variable->sort != names.items[variable_index]->sort) {
            return false;
        }
        map_put(&renaming, variable, names.items[variable_index]);
    }
    return same_formulas(left->quantifier.body, right->quantifier.body, renaming);
}

static bool translates_to(Formula *generic, Instance *instance, Formula *copy) {
    return copy && same_formulas(formula_translate(generic, &instance->translation), copy,
                                 (Substitution){0});
}

Theorem *kernel_carry_over(Kernel *kernel, Prop *prop, Theorem *generic, TheoremList duties) {
    if (!prop->instance || !map_has(&kernel->theorems, generic) || !generic->claim.formula ||
        !translates_to(generic->claim.formula, prop->instance, prop->formula)) {
        return NULL;
    }
    Map uses = {0};
    FOR_EACH (Prop *, axiom, generic->axioms) {
        Theorem *met = NULL;
        FOR_EACH (Theorem *, duty, duties) {
            if (!met && map_has(&kernel->theorems, duty) &&
                translates_to(axiom->formula, prop->instance, duty->claim.formula)) {
                met = duty;
            }
        }
        if (!met) {
            return NULL;
        }
        map_add(&uses, met);
    }
    Claim claim = claim_of_prop(kernel, prop);
    claim.source = generic;
    return new_theorem(kernel, THEOREM_CARRIED, claim, (ClaimList){0}, &uses);
}

Literal kernel_not_smaller(Logic *logic, const Claim *current, const Claim *other,
                           Term *const *values) {
    Substitution substitution = substitution_of(other->clause.variables, values);
    if (current->call && other->call && other->call->kind == TERM_CALL) {
        return (Literal){
            logic_calls(logic, current->call, term_substitute(other->call, &substitution)), false};
    }
    Term *is_smaller = term_bool(false);
    for (int i = current->measure.count - 1; i >= 0 && i < other->measure.count; i--) {
        Term *before = current->measure.items[i];
        Term *after = term_substitute(other->measure.items[i], &substitution);
        if (after->sort != before->sort) {
            return (Literal){term_bool(false), false};
        }
        is_smaller = logic_or(term_binary(PRIMITIVE_LESS, after, before),
                              logic_and(term_equal(after, before), is_smaller));
    }
    return (Literal){is_smaller, false};
}

Literal kernel_disjunction(LiteralList literals) {
    if (literals.count <= 1) {
        return literals.count ? literals.items[0] : (Literal){term_bool(false), true};
    }
    Term *any = literal_term(LIST_LAST(literals));
    for (int i = literals.count - 2; i >= 0; i--) {
        any = term_or(literal_term(literals.items[i]), any);
    }
    return (Literal){any, true};
}
