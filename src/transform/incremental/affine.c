#include "transform/incremental/affine.h"

#include "base/text.h"
#include "core/subterms.h"

#include <isl/aff.h>
#include <isl/id.h>
#include <isl/options.h>
#include <isl/set.h>
#include <isl/space.h>
#include <isl/val.h>

// Counts of isl's operations, so that the answers are the same on every machine.
enum { QUESTION_OPERATIONS = 100 * 1000, QUESTIONS_MOST = 4000, HARD_QUESTIONS_MOST = 6 };

enum { CASES_MOST = 6 };

struct Affine {
    isl_ctx *context;
    Map unknowns; // terms, in the order that names them
    Map sets[2];  // Term * -> isl_set *: where the test is false, and true
    int questions;
    int hard_questions;
};

static isl_set *where(Affine *affine, Term *test, bool truth);

Affine *affine_new(void) {
    Affine *affine = NEW(Affine);
    affine->context = isl_ctx_alloc();
    isl_options_set_on_error(affine->context, ISL_ON_ERROR_CONTINUE);
    isl_ctx_set_max_operations(affine->context, QUESTION_OPERATIONS);
    return affine;
}

void affine_free(Affine *affine) {
    for (int truth = 0; truth < 2; truth++) {
        FOR_EACH (MapEntry, entry, affine->sets[truth].entries) {
            isl_set_free(entry.value);
        }
    }
    isl_ctx_free(affine->context);
}

static isl_set *everywhere(const Affine *affine) {
    return isl_set_universe(isl_space_set_alloc(affine->context, 0, 0));
}

static isl_pw_aff *constant(const Affine *affine, Number number) {
    return isl_pw_aff_val_on_domain(everywhere(affine),
                                    isl_val_read_from_str(affine->context, number_text(number)));
}

static isl_pw_aff *unknown(Affine *affine, Term *term) {
    map_add(&affine->unknowns, term);
    const char *name = string_format("u%d", map_index(&affine->unknowns, term));
    isl_pw_aff *value = isl_pw_aff_param_on_domain_id(everywhere(affine),
                                                      isl_id_alloc(affine->context, name, NULL));
    if (term->sort != sort_nat() && !term_is_primitive(term, PRIMITIVE_MODULO)) {
        return value;
    }
    isl_set *natural = isl_pw_aff_nonneg_set(isl_pw_aff_copy(value));
    return isl_pw_aff_intersect_domain(value, natural);
}

static bool is_positive_numeral(Term *term) {
    return term->kind == TERM_NUMBER && number_sign(term->number) > 0;
}

static isl_pw_aff *value_of(Affine *affine, Term *term);

static isl_pw_aff *division(Affine *affine, Term *term) {
    Term *divisor = term->call.arguments[1];
    bool is_rest = term_is_primitive(term, PRIMITIVE_MODULO);
    if (is_positive_numeral(divisor)) {
        isl_pw_aff *dividend = value_of(affine, term->call.arguments[0]);
        isl_val *by = isl_val_read_from_str(affine->context, number_text(divisor->number));
        return is_rest ? isl_pw_aff_mod_val(dividend, by)
                       : isl_pw_aff_floor(isl_pw_aff_scale_down_val(dividend, by));
    }
    if (!is_rest) {
        return unknown(affine, term);
    }
    isl_set *below = isl_pw_aff_lt_set(unknown(affine, term), value_of(affine, divisor));
    isl_set *odd = isl_pw_aff_le_set(value_of(affine, divisor), constant(affine, number_of(0)));
    return isl_pw_aff_intersect_domain(unknown(affine, term), isl_set_union(below, odd));
}

static isl_pw_aff *binary(Affine *affine, Term *term,
                          isl_pw_aff *(*apply)(isl_pw_aff *, isl_pw_aff *)) {
    isl_pw_aff *left = value_of(affine, term->call.arguments[0]);
    return apply(left, value_of(affine, term->call.arguments[1]));
}

static isl_pw_aff *branch(Affine *affine, Term *term, bool truth) {
    isl_set *taken = where(affine, term->branch.condition, truth);
    return isl_pw_aff_intersect_domain(value_of(affine, term_child(term, truth ? 1 : 2)), taken);
}

// Whether the term, with the tests in it, has more cases than isl is quick with.
static bool has_many_cases(Term *term) {
    TermList nodes = term_subterms(term);
    int cases = 0;
    FOR_EACH (Term *, node, nodes) {
        cases += node->kind == TERM_IF;
    }
    return cases > CASES_MOST;
}

static isl_pw_aff *value_of(Affine *affine, Term *term) {
    if (term->kind == TERM_NUMBER) {
        return constant(affine, term->number);
    }
    if (term->kind == TERM_IF && has_many_cases(term)) {
        return unknown(affine, term);
    }
    if (term->kind == TERM_IF) {
        isl_pw_aff *then_value = branch(affine, term, true);
        return isl_pw_aff_union_max(then_value, branch(affine, term, false));
    }
    Term *const *arguments = term_arguments(term).items;
    isl_pw_aff *value = NULL;
    switch (term->kind == TERM_CALL ? term->call.op->primitive : PRIMITIVE_NONE) {
    case PRIMITIVE_ADD:
        return binary(affine, term, isl_pw_aff_add);
    case PRIMITIVE_SUBTRACT:
        value = binary(affine, term, isl_pw_aff_sub);
        return term->sort == sort_nat() ? isl_pw_aff_max(value, constant(affine, number_of(0)))
                                        : value;
    case PRIMITIVE_MULTIPLY:
        return arguments[0]->is_value || arguments[1]->is_value
                   ? binary(affine, term, isl_pw_aff_mul)
                   : unknown(affine, term);
    case PRIMITIVE_DIVIDE:
    case PRIMITIVE_MODULO:
        return division(affine, term);
    case PRIMITIVE_MINIMUM:
        return binary(affine, term, isl_pw_aff_min);
    case PRIMITIVE_MAXIMUM:
        return binary(affine, term, isl_pw_aff_max);
    case PRIMITIVE_SUCCESSOR:
        return isl_pw_aff_add(value_of(affine, arguments[0]), constant(affine, number_of(1)));
    case PRIMITIVE_NEGATE:
        return isl_pw_aff_neg(value_of(affine, arguments[0]));
    case PRIMITIVE_ABSOLUTE:
        value = value_of(affine, arguments[0]);
        return isl_pw_aff_max(isl_pw_aff_neg(isl_pw_aff_copy(value)), value);
    case PRIMITIVE_TO_INT:
    case PRIMITIVE_TO_NAT:
    case PRIMITIVE_AFTER:
        return value_of(affine, arguments[term->call.count - 1]);
    default:
        return unknown(affine, term);
    }
}

static isl_set *compare(Affine *affine, Term *test,
                        isl_set *(*relation)(isl_pw_aff *, isl_pw_aff *)) {
    isl_pw_aff *left = value_of(affine, test->call.arguments[0]);
    return relation(left, value_of(affine, test->call.arguments[1]));
}

static isl_set *where_unknown(Affine *affine, Term *test, bool truth) {
    if (term_is_primitive(test, PRIMITIVE_IS) && test->call.op->constructor->index == 1) {
        OpList constructors = test->call.arguments[0]->sort->constructors;
        if (constructors.count == 2) {
            return where(affine, term_is(constructors.items[0], test->call.arguments[0]), !truth);
        }
    }
    return (truth ? isl_pw_aff_gt_set : isl_pw_aff_le_set)(unknown(affine, test),
                                                           constant(affine, number_of(0)));
}

static isl_set *where_branch(Affine *affine, Term *test, bool taken, bool truth) {
    Term *rest = term_child(test, taken ? 1 : 2);
    if (rest == term_bool(!truth)) {
        return where(affine, rest, truth);
    }
    isl_set *first = where(affine, test->branch.condition, taken);
    return isl_set_intersect(first, where(affine, rest, truth));
}

static isl_set *find_where(Affine *affine, Term *test, bool truth) {
    if (test->is_value) {
        return test == term_bool(truth) ? everywhere(affine)
                                        : isl_set_empty(isl_space_set_alloc(affine->context, 0, 0));
    }
    if (test->kind == TERM_IF) {
        isl_set *then_set = where_branch(affine, test, true, truth);
        return isl_set_union(then_set, where_branch(affine, test, false, truth));
    }
    switch (test->kind == TERM_CALL ? test->call.op->primitive : PRIMITIVE_NONE) {
    case PRIMITIVE_NOT:
        return where(affine, test->call.arguments[0], !truth);
    case PRIMITIVE_AFTER:
        return where(affine, test->call.arguments[1], truth);
    case PRIMITIVE_EQUAL:
        return sort_is_number(test->call.arguments[0]->sort)
                   ? compare(affine, test, truth ? isl_pw_aff_eq_set : isl_pw_aff_ne_set)
                   : where_unknown(affine, test, truth);
    case PRIMITIVE_LESS:
        return compare(affine, test, truth ? isl_pw_aff_lt_set : isl_pw_aff_ge_set);
    case PRIMITIVE_LESS_EQUAL:
        return compare(affine, test, truth ? isl_pw_aff_le_set : isl_pw_aff_gt_set);
    case PRIMITIVE_GREATER:
        return compare(affine, test, truth ? isl_pw_aff_gt_set : isl_pw_aff_le_set);
    case PRIMITIVE_GREATER_EQUAL:
        return compare(affine, test, truth ? isl_pw_aff_ge_set : isl_pw_aff_lt_set);
    default:
        return where_unknown(affine, test, truth);
    }
}

static isl_set *where(Affine *affine, Term *test, bool truth) {
    isl_set *set = map_get(&affine->sets[truth], test);
    if (!set) {
        set = find_where(affine, test, truth);
        map_put(&affine->sets[truth], test, set);
    }
    return isl_set_copy(set);
}

bool affine_implies(Affine *affine, Term *premise, Term *claim) {
    if (affine->questions++ >= QUESTIONS_MOST || affine->hard_questions >= HARD_QUESTIONS_MOST) {
        return false;
    }
    isl_ctx_reset_error(affine->context);
    isl_ctx_reset_operations(affine->context);
    isl_set *given = where(affine, premise, true);
    isl_set *against = isl_set_intersect(given, where(affine, claim, false));
    isl_bool is_empty = isl_set_is_empty(against);
    isl_set_free(against);
    affine->hard_questions += is_empty == isl_bool_error;
    return is_empty == isl_bool_true;
}

typedef struct Pruning {
    Affine *affine;
    Term *premise;
} Pruning;

static Term *prune(void *context, Term *term) {
    const Pruning *pruning = context;
    Affine *affine = pruning->affine;
    if (term->kind != TERM_IF) {
        return term->is_value ? term : term_map_children(term, prune, context);
    }
    Term *test = term->branch.condition;
    Term *sides[2] = {term_not(test), test};
    for (int truth = 0; truth < 2; truth++) {
        if (affine_implies(affine, pruning->premise, sides[truth])) {
            return term_after(test, prune(context, term_child(term, truth ? 1 : 2)));
        }
    }
    Term *then_term =
        affine_prune(affine, term_and(pruning->premise, test), term->branch.then_term);
    return term_if(
        test, then_term,
        affine_prune(affine, term_and(pruning->premise, sides[0]), term->branch.else_term));
}

Term *affine_prune(Affine *affine, Term *premise, Term *term) {
    return prune(&(Pruning){affine, premise}, term);
}
