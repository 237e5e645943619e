#include "transform/incremental/accumulate.h"

#include "core/subterms.h"

typedef struct Accumulation {
    const Member *member;
    Op *combine;   // NULL until a recursive case shows it
    Term *modulus; // or NULL
    Op *loop;
    bool has_failed;
} Accumulation;

static bool combines(Term *term) {
    return term_is_primitive(term, PRIMITIVE_ADD) || term_is_primitive(term, PRIMITIVE_MULTIPLY) ||
           term_is_primitive(term, PRIMITIVE_MINIMUM) || term_is_primitive(term, PRIMITIVE_MAXIMUM);
}

static bool recurs(const Accumulation *accumulation, Term *term) {
    return term_calls(term, accumulation->member->op);
}

// Whether every call passes the term's value on.
static bool is_unchanging(const Member *member, Term *term) {
    TermList nodes = term_subterms(member->body);
    FOR_EACH (Term *, node, nodes) {
        if (term_is_call_of(node, member->op) && member_at(member, term, node) != term) {
            return false;
        }
    }
    return true;
}

static Term *combined(const Accumulation *accumulation, Term *total, Term *term) {
    if (!total) {
        return term;
    }
    Term *both = TERM_APPLY(accumulation->combine, total, term);
    return accumulation->modulus ? term_binary(PRIMITIVE_MODULO, both, accumulation->modulus)
                                 : both;
}

// A recursive case: operands around one call. `total`, which may be NULL, is combined with them.
static Term *next_turn(Accumulation *accumulation, Term *term, Term *total) {
    Term *modulus = NULL;
    if (term_is_primitive(term, PRIMITIVE_MODULO)) {
        modulus = term->call.arguments[1];
        term = term->call.arguments[0];
        accumulation->has_failed |=
            !term_is_primitive(term, PRIMITIVE_ADD) && !term_is_primitive(term, PRIMITIVE_MULTIPLY);
    }
    while (combines(term)) {
        if (!accumulation->combine) {
            accumulation->combine = term->call.op;
            accumulation->modulus = modulus;
        }
        int side = recurs(accumulation, term->call.arguments[1]);
        Term *operand = term->call.arguments[1 - side];
        accumulation->has_failed |= accumulation->combine != term->call.op ||
                                    accumulation->modulus != modulus ||
                                    recurs(accumulation, operand);
        total = accumulation->has_failed ? total : combined(accumulation, total, operand);
        term = term->call.arguments[side];
    }
    accumulation->has_failed |= !term_is_call_of(term, accumulation->member->op);
    FOR_EACH (Term *, argument, term_arguments(term)) {
        accumulation->has_failed |= recurs(accumulation, argument);
    }
    if (accumulation->has_failed || !total) {
        return term;
    }
    return term_call(accumulation->loop, terms_join(term_arguments(term), TERMS(total)).items);
}

static Term *turn(Accumulation *accumulation, Term *term, Term *total) {
    if (!recurs(accumulation, term)) {
        return term->kind == TERM_ERROR ? term : combined(accumulation, total, term);
    }
    if (term->kind != TERM_IF && !term_is_primitive(term, PRIMITIVE_AFTER)) {
        return next_turn(accumulation, term, total);
    }
    Term *children[3] = {term_child(term, 0)};
    accumulation->has_failed |= recurs(accumulation, children[0]);
    for (int i = 1; i < term_child_count(term); i++) {
        children[i] = turn(accumulation, term_child(term, i), total);
    }
    return term_with_children(term, children);
}

MemberList accumulate(Member *member) {
    MemberList members = {0};
    LIST_PUSH(members, member);
    Term *total = term_new_variable("total", member->op->result);
    Member *loop = memory_copy(member, sizeof *member);
    loop->parameters = terms_join(member->parameters, TERMS(total));
    loop->op = forge_declare(member->op, "_loop", loop->parameters, total->sort);
    Accumulation accumulation = {.member = member, .loop = loop->op};
    Term *first = sort_is_number(total->sort) ? turn(&accumulation, member->body, NULL) : NULL;
    Term *modulus = accumulation.modulus;
    if (accumulation.has_failed || !accumulation.combine ||
        (modulus && (recurs(&accumulation, modulus) || !is_unchanging(member, modulus)))) {
        return members;
    }
    loop->body = turn(&accumulation, member->body, total);
    members.items[0] = memory_copy(member, sizeof *member);
    members.items[0]->body = first;
    LIST_PUSH(members, loop);
    return members;
}
