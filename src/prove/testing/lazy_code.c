#include "prove/testing/lazy_code.h"

#include "base/limits.h"
#include "core/flatten.h"

enum { LARGEST_BODY = 100 * 1000 };

typedef struct Compilation {
    Map *functions; // Op * -> LazyFunction *
    LazyFunction *function;
    TermList scope; // the variables in sight, with their slots
    IntList slots;
} Compilation;

static const LazyCode *compile(Compilation *compilation, Term *term);

static LazyCode *code_new(LazyKind kind, long number, int count) {
    LazyCode *code = NEW(LazyCode);
    *code = (LazyCode){.kind = kind, .number = number, .count = count};
    code->children = NEW_ARRAY(const LazyCode *, count + 1);
    return code;
}

static void bind(Compilation *compilation, Term *variable, int slot) {
    LIST_PUSH(compilation->scope, variable);
    LIST_PUSH(compilation->slots, slot);
}

static int slot_of(const Compilation *compilation, Term *variable) {
    for (int i = compilation->scope.count - 1; i >= 0; i--) {
        if (compilation->scope.items[i] == variable) {
            return compilation->slots.items[i];
        }
    }
    UNREACHABLE();
}

static const LazyCode *compile_under(Compilation *compilation, Term *body, TermList variables,
                                     int first_slot) {
    FOR_EACH (Term *, variable, variables) {
        bind(compilation, variable, first_slot + variable_index);
    }
    const LazyCode *code = compile(compilation, body);
    compilation->scope.count -= variables.count;
    compilation->slots.count -= variables.count;
    return code;
}

static LazyCode *compile_case(Compilation *compilation, Term *term) {
    Term *subject = term->match.subject;
    OpList constructors = subject->sort->constructors;
    int widest = 0;
    FOR_EACH (Op *, constructor, constructors) {
        widest = constructor->arguments.count > widest ? constructor->arguments.count : widest;
    }
    LazyCode *code = code_new(LAZY_CASE, compilation->function->slot_count, 1 + constructors.count);
    compilation->function->slot_count += widest;
    code->sort = subject->sort;
    code->children[0] = compile(compilation, subject);
    for (int i = 0; i < term->match.count; i++) {
        Term *pattern = term->match.arms[i].pattern;
        Term *body = term->match.arms[i].body;
        bool is_default = pattern->kind == TERM_VARIABLE;
        const LazyCode *arm =
            is_default ? compile_under(compilation, body, (TermList){&pattern, 1, 0},
                                       slot_of(compilation, subject))
                       : compile_under(compilation, body, term_arguments(pattern), code->number);
        FOR_EACH (Op *, constructor, constructors) {
            if (!code->children[1 + constructor_index] &&
                (is_default || pattern->call.op == constructor)) {
                code->children[1 + constructor_index] = arm;
            }
        }
    }
    return code;
}

static bool is_connective(Term *term) {
    return term->sort == sort_bool() &&
           (term->branch.then_term->is_value || term->branch.else_term->is_value);
}

static LazyCode *new_call(Compilation *compilation, Op *op) {
    int count = op->arguments.count;
    LazyCode *code = code_new(op->kind == OP_LOOSE ? LAZY_LOOSE : LAZY_PRIMITIVE, op->index, count);
    code->op = op;
    if (op->kind == OP_CONSTRUCTOR) {
        code->kind = count == 0 ? LAZY_CONSTANT : LAZY_CONSTRUCT;
    } else if (op->kind == OP_DEFINED) {
        if (!map_has(compilation->functions, op)) {
            map_put(compilation->functions, op, NEW(LazyFunction));
        }
        code->kind = LAZY_CALL;
        code->callee = map_get(compilation->functions, op);
    }
    return code;
}

static const LazyCode *compile(Compilation *compilation, Term *term) {
    LazyCode *code = NULL;
    switch (term->kind) {
    case TERM_VARIABLE:
        return code_new(LAZY_SLOT, slot_of(compilation, term), 0);
    case TERM_NUMBER:
        return code_new(number_is_small(term->number) ? LAZY_CONSTANT : LAZY_ERROR,
                        number_small(term->number), 0);
    case TERM_ERROR:
        return code_new(LAZY_ERROR, 0, 0);
    case TERM_CASE:
        return compile_case(compilation, term);
    case TERM_LET:
        code = code_new(LAZY_LET, compilation->function->slot_count++, 2);
        code->children[0] = compile(compilation, term->let.value);
        code->children[1] =
            compile_under(compilation, term->let.body,
                          (TermList){&(Term *){term->let.pattern}, 1, 0}, code->number);
        return code;
    case TERM_IF:
        code = code_new(is_connective(term) ? LAZY_CONNECTIVE : LAZY_IF, 0, 3);
        break;
    case TERM_CALL:
        code = new_call(compilation, term->call.op);
        break;
    }
    for (int i = 0; i < code->count; i++) {
        code->children[i] = compile(compilation, term_child(term, i));
    }
    return code;
}

static void compile_function(Map *functions, LazyFunction *function, Term *body,
                             TermList parameters) {
    Compilation compilation = {.functions = functions, .function = function};
    Term *flat = term_flatten(body, NULL);
    function->slot_count = parameters.count;
    function->body = flat->size > LARGEST_BODY ? code_new(LAZY_ERROR, 0, 0)
                                               : compile_under(&compilation, flat, parameters, 0);
}

const LazyFunction *lazy_compile(Term *term, TermList variables) {
    Map functions = {0};
    LazyFunction *root = NEW(LazyFunction);
    compile_function(&functions, root, term, variables);
    FOR_EACH (MapEntry, entry, functions.entries) {
        const Definition *definition = ((const Op *)entry.key)->definition;
        compile_function(&functions, entry.value, definition->body, definition->parameters);
    }
    return root;
}
