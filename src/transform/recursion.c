#include "transform/recursion.h"

#include "core/subterms.h"

// The distinct calls on one way through a term: none, one that `call` names, or more.
typedef struct Calls {
    int most;
    Term *call;      // NULL if different ways make different calls
    bool is_waiting; // some call is not the last thing done
    bool is_nested;
} Calls;

typedef struct Survey {
    const Map *ops;
    Map results; // the variables that hold what a call returned
    Map seen;    // Term * -> Calls *
} Survey;

static Calls either(Calls left, Calls right) {
    Calls calls = left.most >= right.most ? left : right;
    if (left.most && right.most && left.call != right.call) {
        calls.call = NULL;
    }
    calls.is_waiting = left.is_waiting || right.is_waiting;
    calls.is_nested = left.is_nested || right.is_nested;
    return calls;
}

static Calls both(Calls left, Calls right) {
    Calls calls = either(left, right);
    if (left.most && right.most && !calls.call) {
        calls.most = 2;
    }
    return calls;
}

static bool uses_result(const Survey *survey, Term *term) {
    if (!survey->results.entries.count) {
        return false;
    }
    TermList variables = term_variables(term);
    FOR_EACH (Term *, variable, variables) {
        if (map_has(&survey->results, variable)) {
            return true;
        }
    }
    return false;
}

static void mark_results(Survey *survey, Term *pattern) {
    TermList variables = term_variables(pattern);
    FOR_EACH (Term *, variable, variables) {
        map_add(&survey->results, variable);
    }
}

static Calls calls_in(Survey *survey, Term *term) {
    const Calls *known = map_get(&survey->seen, term);
    if (known || term->is_value) {
        return known ? *known : (Calls){0};
    }
    Calls first = {0};
    Calls last = {0};
    for (int i = 0; i < term_child_count(term); i++) {
        Term *pattern = term_child_pattern(term, i);
        if (pattern && (first.most || uses_result(survey, term_child(term, 0)))) {
            mark_results(survey, pattern);
        }
        Calls child = calls_in(survey, term_child(term, i));
        if (i == 0 || (term->kind == TERM_CALL && !term_is_primitive(term, PRIMITIVE_AFTER))) {
            first = both(first, child);
        } else {
            last = either(last, child);
        }
    }
    first.is_waiting = first.most > 0;
    if (term->kind == TERM_CALL && map_has(survey->ops, term->call.op)) {
        last =
            (Calls){.most = 1, .call = term, .is_nested = first.most || uses_result(survey, term)};
    }
    Calls calls = both(first, last);
    map_put(&survey->seen, term, memory_copy(&calls, sizeof calls));
    return calls;
}

RecursionKind recursion_kind(Term *body, const Map *ops) {
    Survey survey = {.ops = ops};
    Calls calls = calls_in(&survey, body);
    if (calls.is_nested) {
        return RECURSION_NESTED;
    }
    if (calls.most == 1) {
        return calls.is_waiting ? RECURSION_LINEAR : RECURSION_TAIL;
    }
    return calls.most ? RECURSION_CASCADED : RECURSION_NONE;
}

const char *recursion_kind_name(RecursionKind kind) {
    static const char *const names[] = {
        [RECURSION_NONE] = "none",     [RECURSION_TAIL] = "tail",
        [RECURSION_LINEAR] = "linear", [RECURSION_CASCADED] = "cascaded",
        [RECURSION_NESTED] = "nested", [RECURSION_MUTUAL] = "mutual",
    };
    return names[kind];
}
