#include "prove/prover_state.h"

#include "core/print.h"
#include "prove/lemmas/guess.h"
#include "prove/proof_text.h"
#include "prove/readback.h"
#include "prove/search.h"

const Law *laws_enter(Prover *prover, const char *name, Judgement judgement) {
    Law *law = map_get(&prover->laws, judgement.theorem);
    if (law) {
        return law;
    }
    const char *text = formula_text(judgement.formula);
    FOR_EACH (MapEntry, entry, prover->laws.entries) {
        law = entry.value;
        if (law && name && string_equal(law->name, name) &&
            string_equal(formula_text(law->judgement.formula), text)) {
            return law;
        }
    }
    law = NEW(Law);
    *law = (Law){.name = name, .origin = LAW_DISCOVERED, .judgement = judgement};
    law->name = name ? name : string_format("lemma %d", ++prover->lemma_count);
    map_put(&prover->laws, judgement.theorem, law);
    knowledge_learn(prover_knowledge(prover), judgement.theorem);
    return law;
}

static bool mentions(Formula *formula, Op *op) {
    OpList ops = formula_ops(formula);
    FOR_EACH (Op *, other, ops) {
        if (other == op) {
            return true;
        }
    }
    return !op;
}

// The search's own helpers, such as sizes and selections, have no name that a user could write.
static bool is_writable(Formula *formula) {
    OpList ops = formula_ops(formula);
    FOR_EACH (Op *, op, ops) {
        if (op->primitive >= PRIMITIVE_IS || (op->kind == OP_DEFINED && !op->spec && !op->origin)) {
            return false;
        }
    }
    return true;
}

static bool is_part_of(Formula *part, Formula *whole) {
    while (whole->kind == FORMULA_ALL) {
        whole = whole->quantifier.body;
    }
    return proof_text_alike(part, whole) ||
           (whole->kind == FORMULA_AND &&
            (is_part_of(part, whole->pair.left) || is_part_of(part, whole->pair.right)));
}

static bool is_known(Prover *prover, Formula *formula) {
    FOR_EACH (MapEntry, entry, prover->laws.entries) {
        const Law *law = entry.value;
        if (law && is_part_of(formula, law->judgement.formula)) {
            return true;
        }
    }
    return false;
}

// A lemma of the search speaks in the kernel's logic. It becomes a law once its reading as a
// formula is proved as well.
static void enter_lemmas(Prover *prover, Op *op) {
    Knowledge *knowledge = prover->knowledge;
    Map lemmas = {0};
    FOR_EACH (Theorem *, lemma, knowledge->lemmas) {
        map_add(&lemmas, lemma);
    }
    RuleList rules = knowledge->rules;
    FOR_EACH (Rule *, rule, rules) {
        Theorem *lemma = rule->theorem;
        if (rule->is_retired || !map_has(&lemmas, knowledge_original(lemma)) ||
            map_has(&prover->laws, lemma)) {
            continue;
        }
        Formula *formula = formula_close(readback_clause(lemma->logic, lemma->claim.clause));
        if (!mentions(formula, op) || !is_writable(formula) || is_known(prover, formula)) {
            continue;
        }
        map_put(&prover->laws, lemma, NULL);
        Claim claim = {logic_clause(lemma->logic, formula), formula, .source = lemma};
        Budget budget = budget_of_steps(PROVER_STEPS_QUICK);
        Theorem *theorem =
            search_claim(knowledge, claim, (StepList){0}, (Effort){.level = 1}, &budget);
        if (theorem) {
            laws_enter(prover, NULL, prover_judgement(theorem));
        }
    }
}

LawList laws_of(Prover *prover, Op *op, Budget *budget) {
    prover_knowledge(prover);
    OpList ops = op ? (OpList){.items = &op, .count = 1} : prover->contents.ops;
    prover_settle_about(prover, ops, NULL, budget);
    enter_lemmas(prover, op);
    LawList laws = {0};
    for (int i = 0; i <= prover->contents.props.count; i++) {
        Prop *prop = i < prover->contents.props.count ? prover->contents.props.items[i] : NULL;
        FOR_EACH (MapEntry, entry, prover->laws.entries) {
            const Law *law = entry.value;
            if (law && law->prop == prop && mentions(law->judgement.formula, op)) {
                LIST_PUSH(laws, law);
            }
        }
    }
    return laws;
}

static Judgement ask(Prover *prover, const char *name, Formula *formula, Budget *budget) {
    Judgement judgement = prover_prove(prover, formula, budget);
    if (judgement.verdict == VERDICT_PROVED) {
        laws_enter(prover, name, judgement);
    }
    return judgement;
}

static bool takes_two(const Op *op, const Sort *sort) {
    return op->arguments.count == 2 && op->arguments.items[0] == sort &&
           op->arguments.items[1] == sort;
}

// The same variables in every question, so that one asked twice is recognized.
static Term *variable(Prover *prover, int number, Sort *sort) {
    static const char *const names[] = {"x", "y", "z", "e"};
    Term **variables = map_get(&prover->law_variables, sort);
    if (!variables) {
        variables = NEW_ARRAY(Term *, COUNT_OF(names));
        for (int i = 0; i < COUNT_OF(names); i++) {
            variables[i] = term_new_variable(names[i], sort);
        }
        map_put(&prover->law_variables, sort, variables);
    }
    return variables[number];
}

Judgement laws_associative(Prover *prover, Op *op, Budget *budget) {
    if (!takes_two(op, op->result)) {
        return (Judgement){0};
    }
    Term *x = variable(prover, 0, op->result);
    Term *y = variable(prover, 1, op->result);
    Term *z = variable(prover, 2, op->result);
    Formula *law = formula_equal(TERM_APPLY(op, TERM_APPLY(op, x, y), z),
                                 TERM_APPLY(op, x, TERM_APPLY(op, y, z)));
    return ask(prover, string_format("associative(%s)", op->name), law, budget);
}

Judgement laws_commutative(Prover *prover, Op *op, Budget *budget) {
    if (op->arguments.count != 2 || !takes_two(op, op->arguments.items[0])) {
        return (Judgement){0};
    }
    Term *x = variable(prover, 0, op->arguments.items[0]);
    Term *y = variable(prover, 1, op->arguments.items[0]);
    return ask(prover, string_format("commutative(%s)", op->name),
               formula_equal(TERM_APPLY(op, x, y), TERM_APPLY(op, y, x)), budget);
}

// The op with `special` on that side.
static Term *apply_at(Op *op, Side side, Term *special, Term *other) {
    return side == SIDE_LEFT ? TERM_APPLY(op, special, other) : TERM_APPLY(op, other, special);
}

static const char *side_name(Side side) {
    return side == SIDE_LEFT ? "left " : side == SIDE_RIGHT ? "right " : "";
}

static Formula *both_sides(Formula *left, Formula *right) {
    return left && right ? formula_pair(FORMULA_AND, left, right) : left ? left : right;
}

static Formula *unit_law(Op *op, Side side, Term *unit, Term *x) {
    Formula *law = NULL;
    for (Side one = SIDE_LEFT; one <= SIDE_RIGHT; one++) {
        law = both_sides(law, side & one ? formula_equal(apply_at(op, one, unit, x), x) : NULL);
    }
    TermList bound = {0};
    LIST_PUSH(bound, x);
    return formula_quantify(FORMULA_ALL, bound, law);
}

Judgement laws_unit(Prover *prover, Op *op, Side side, Budget *budget) {
    int position = side == SIDE_RIGHT;
    if (op->arguments.count != 2 || op->arguments.items[!position] != op->result ||
        (side == SIDE_BOTH && !takes_two(op, op->result))) {
        return (Judgement){0};
    }
    TermList unit = {0};
    LIST_PUSH(unit, variable(prover, 3, op->arguments.items[position]));
    Term *x = variable(prover, 0, op->result);
    Judgement exists = prover_prove(
        prover, formula_quantify(FORMULA_EXISTS, unit, unit_law(op, side, unit.items[0], x)),
        budget);
    if (exists.witnesses.count == 0) {
        return exists.verdict == VERDICT_PROVED ? (Judgement){.formula = exists.formula} : exists;
    }
    Budget own = budget_of_steps(PROVER_STEPS_QUICK);
    Judgement judgement = ask(prover, string_format("%sunit(%s)", side_name(side), op->name),
                              unit_law(op, side, exists.witnesses.items[0], x), &own);
    judgement.witnesses = exists.witnesses;
    return judgement.verdict == VERDICT_PROVED ? judgement : exists;
}

static Formula *distribution(Prover *prover, Op *outer, Op *inner, Side side) {
    Term *y = variable(prover, 1, inner->result);
    Term *z = variable(prover, 2, inner->result);
    if (outer->arguments.count == 1) {
        return formula_equal(TERM_APPLY(outer, TERM_APPLY(inner, y, z)),
                             TERM_APPLY(inner, TERM_APPLY(outer, y), TERM_APPLY(outer, z)));
    }
    Term *x = variable(prover, 0, outer->arguments.items[side == SIDE_RIGHT]);
    return formula_equal(
        apply_at(outer, side, x, TERM_APPLY(inner, y, z)),
        TERM_APPLY(inner, apply_at(outer, side, x, y), apply_at(outer, side, x, z)));
}

Judgement laws_distributes(Prover *prover, Op *outer, Op *inner, Side side, Budget *budget) {
    int count = outer->arguments.count;
    side = count == 1 ? SIDE_LEFT : side;
    Formula *law = NULL;
    for (Side one = SIDE_LEFT; one <= SIDE_RIGHT; one++) {
        if (!(side & one)) {
            continue;
        }
        if (count < 1 || count > 2 || !takes_two(inner, inner->result) ||
            outer->result != inner->result ||
            outer->arguments.items[count == 2 && one == SIDE_LEFT] != inner->result) {
            return (Judgement){0};
        }
        law = both_sides(law, distribution(prover, outer, inner, one));
    }
    const char *name = string_format("%sdistributes(%s, %s)", count == 1 ? "" : side_name(side),
                                     outer->name, inner->name);
    return ask(prover, name, law, budget);
}

Judgement laws_inverse(Prover *prover, Op *op, Budget *budget) {
    prover_knowledge(prover);
    FOR_EACH (Op *, other, prover->contents.ops) {
        if (op->arguments.count != 1 || other->arguments.count != 1 ||
            other->arguments.items[0] != op->result || other->result != op->arguments.items[0]) {
            continue;
        }
        Term *x = variable(prover, 0, other->result);
        Budget share = budget_within(budget, budget->steps / 2);
        Judgement judgement = ask(prover, string_format("inverse(%s)", op->name),
                                  formula_equal(TERM_APPLY(other, TERM_APPLY(op, x)), x), &share);
        if (judgement.verdict == VERDICT_PROVED) {
            LIST_PUSH(judgement.witnesses, TERM_APPLY(other, variable(prover, 0, op->result)));
            return judgement;
        }
    }
    return (Judgement){0};
}

// Each question gets a like share, so that a hard one does not starve the others.
static Budget *share_of(Budget *budget) {
    Budget *share = NEW(Budget);
    int64_t steps = budget->steps / 8;
    *share = budget_within(budget, steps < PROVER_STEPS_NORMAL ? steps : PROVER_STEPS_NORMAL);
    return share;
}

void laws_discover(Prover *prover, Op *op, Budget *budget) {
    Judgement total = prover_totality(prover, op, share_of(budget));
    if (total.verdict == VERDICT_PROVED && op->kind != OP_CONSTRUCTOR) {
        laws_enter(prover, string_format("total(%s)", op->name), total);
    }
    laws_associative(prover, op, share_of(budget));
    laws_commutative(prover, op, share_of(budget));
    laws_inverse(prover, op, share_of(budget));
    if (laws_unit(prover, op, SIDE_BOTH, share_of(budget)).verdict != VERDICT_PROVED) {
        laws_unit(prover, op, SIDE_LEFT, share_of(budget));
        laws_unit(prover, op, SIDE_RIGHT, share_of(budget));
    }
    OpList ops = prover_relevant_ops(prover, (OpList){.items = &op, .count = 1});
    FOR_EACH (Op *, other, ops) {
        laws_distributes(prover, op, other, SIDE_LEFT, share_of(budget));
        if (op->arguments.count == 2) {
            laws_distributes(prover, op, other, SIDE_RIGHT, share_of(budget));
        }
    }
    Knowledge *knowledge = prover->knowledge;
    if (op->kind == OP_DEFINED && map_add(&prover->studied, op)) {
        guess_basic_laws(knowledge, op, (OpList){0}, budget);
    }
    knowledge->vocabulary = ops;
    Budget share = budget_within(budget, 2L * PROVER_STEPS_NORMAL);
    if (ops.count > 0) {
        guess_by_exploring(knowledge, exploration_new(knowledge->tester, ops), &share);
    }
}
