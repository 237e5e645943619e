#include "derive/reading.h"

#include "check/definitions.h"
#include "check/typer.h"
#include "derive/operands.h"
#include "syntax/parse.h"

#include <ctype.h>
#include <string.h>

// The offset of the first `symbol` outside brackets, or -1.
static int find_outside_brackets(Span text, const char *symbol) {
    int depth = 0;
    for (int offset = text.start; offset + (int)strlen(symbol) <= text.end; offset++) {
        char byte = text.source->text[offset];
        depth += (byte == '(' || byte == '[') - (byte == ')' || byte == ']');
        if (depth == 0 && string_starts_with(text.source->text + offset, symbol)) {
            return offset;
        }
    }
    return -1;
}

bool reading_split_equation(Attempt *attempt, Span text, Span *left, Span *right) {
    int sign = find_outside_brackets(text, "=");
    if (sign >= 0) {
        *left = span_trimmed((Span){text.source, text.start, sign});
        *right = span_trimmed((Span){text.source, sign + 1, text.end});
    }
    return (sign >= 0 && left->start < left->end && right->start < right->end) ||
           operand_refuse(attempt, text, "expected an equation");
}

static Typer *typer_for(const Attempt *attempt, OpList more_ops, Source *source) {
    Setting setting = attempt_setting(attempt);

    LIST_APPEND(setting.extra_ops, more_ops);
    // A spec from another format gets its names when the first term is read in it.
    load_term(derivation_line("true"), &setting, &(Diagnostics){0});
    return typer_new(&setting, VIEW_ALL, source);
}

typedef struct PatternReading {
    Expression *expression;
    Sort *sort;
    Term *pattern;
} PatternReading;

static void read_pattern(Typer *typer, void *context) {
    PatternReading *reading = context;
    reading->pattern = build_binder(typer, reading->expression, reading->sort).pattern;
}

// The reader takes patterns only within a larger text, so the faults that it finds there are
// reported for the whole of the command's operand.
static void report_at(Span place, const Diagnostics *found, Diagnostics *diagnostics) {
    FOR_EACH (Diagnostic *, diagnostic, found->list) {
        if (diagnostic->severity == SEVERITY_ERROR) {
            report_error(diagnostics, place, "%s", diagnostic->message)->notes = diagnostic->notes;
        }
    }
}

Term *reading_pattern(const Attempt *attempt, Span text, Sort *sort, Diagnostics *diagnostics) {
    Span let = derivation_line(string_format("let %s = true in true", span_text(text)));
    Diagnostics found = {0};
    Expression *expression = parse_expression(let, &found);
    if (!expression || expression->kind != EXPRESSION_LET ||
        expression->match.subject->extent.start != let.end - (int)strlen("true in true")) {
        report_error(diagnostics, text, "expected a pattern");
        return NULL;
    }
    PatternReading reading = {expression->match.arms.items[0].pattern, sort, NULL};
    if (typer_settle(typer_for(attempt, (OpList){0}, let.source), read_pattern, &reading, &found)) {
        return reading.pattern;
    }
    report_at(text, &found, diagnostics);
    return NULL;
}

Term *reading_term_at(const Attempt *attempt, Span text, Site *site, const Definition *home,
                      Sort *expected, Diagnostics *diagnostics) {
    Setting setting = attempt_setting(attempt);
    setting.variables = site_variables(site, home);
    setting.expected = expected;
    return load_term(text, &setting, diagnostics);
}

// Without its place a term like `nil` or `2` may have several sorts, so each in use is tried.
static SortList sorts_in(Term *body) {
    SortList sorts = {0};
    Map seen = {0};
    LIST_PUSH(sorts, NULL);
    TermList subterms = term_subterms(body);
    FOR_EACH (Term *, subterm, subterms) {
        if (map_add(&seen, subterm->sort)) {
            LIST_PUSH(sorts, subterm->sort);
        }
    }
    return sorts;
}

TermList reading_subterm(Attempt *attempt, Span text, const Definition *home) {
    SiteList sites = site_all(site_root(home->body));
    SortList sorts = sorts_in(home->body);
    TermList terms = {0};
    Diagnostics fewest = {0};
    FOR_EACH (Site *, site, sites) {
        if (site->parent && !term_child_pattern(site->parent->term, site->index)) {
            continue;
        }
        FOR_EACH (Sort *, sort, sorts) {
            Diagnostics found = {0};
            Term *term = reading_term_at(attempt, text, site, home, sort, &found);
            bool is_new = term != NULL;
            FOR_EACH (Term *, earlier, terms) {
                is_new = is_new && !(earlier->sort == term->sort && term_alike(earlier, term));
            }
            if (is_new) {
                LIST_PUSH(terms, term);
            }
            if (!sort && (fewest.error_count == 0 || found.error_count < fewest.error_count)) {
                fewest = found;
            }
        }
    }
    if (terms.count == 0) {
        diagnostics_append(&attempt->reply->diagnostics, &fewest);
    }
    return terms;
}

// Declarations and clauses are read as the parts of a spec that is made up around them.
typedef struct Passage {
    Span text;
    Source *source;
    int clauses_start; // in the command's source
    int declarations_shift;
    int clauses_shift;
    SpecSyntax *syntax;
    Diagnostics found;
} Passage;

static int offset_in_command(const Passage *passage, int offset) {
    bool is_in_clauses = offset >= passage->clauses_start + passage->clauses_shift;
    offset -= is_in_clauses ? passage->clauses_shift : passage->declarations_shift;
    int most = is_in_clauses ? passage->text.end : passage->clauses_start;
    return offset < passage->text.start ? passage->text.start : offset > most ? most : offset;
}

static bool passage_is_sound(Attempt *attempt, const Passage *passage) {
    FOR_EACH (Diagnostic *, diagnostic, passage->found.list) {
        if (diagnostic->span.source == passage->source) {
            diagnostic->span =
                (Span){passage->text.source, offset_in_command(passage, diagnostic->span.start),
                       offset_in_command(passage, diagnostic->span.end)};
        }
    }
    if (passage->found.error_count > 0) {
        diagnostics_append(&attempt->reply->diagnostics, &passage->found);
    }
    return passage->found.error_count == 0;
}

// Back from the first `=`, over the patterns and the name.
static int start_of_clauses(Span text) {
    const char *bytes = text.source->text;
    int offset = find_outside_brackets(text, "=");
    if (offset < 0 || find_outside_brackets((Span){text.source, text.start, offset}, ":") < 0) {
        return text.start;
    }
    offset = span_trimmed((Span){text.source, text.start, offset}).end;
    for (int depth = 0; offset > text.start; offset--) {
        depth += (bytes[offset - 1] == ')') - (bytes[offset - 1] == '(');
        if (depth == 0 && (isspace((unsigned char)bytes[offset - 1]) || bytes[offset - 1] == ',')) {
            break;
        }
    }
    return offset;
}

static bool passage_read(Attempt *attempt, Span text, Passage *passage) {
    *passage = (Passage){.text = text, .clauses_start = start_of_clauses(text)};
    Span declarations = span_trimmed((Span){text.source, text.start, passage->clauses_start});
    Text spec = {0};
    text_add(&spec, declarations.start < declarations.end ? "spec STEP ops " : "spec STEP");
    passage->declarations_shift = (int)spec.length - declarations.start;
    text_printf(&spec, "%s spec body define ops ", span_text(declarations));
    passage->clauses_shift = (int)spec.length - passage->clauses_start;
    text_printf(&spec, "%s endspec",
                span_text((Span){text.source, passage->clauses_start, text.end}));
    passage->source = source_of_text(text.source->path, text_string(&spec));
    SpecSyntaxList specs = {0};
    parse_specs(passage->source, &specs, &passage->found);
    if (!passage_is_sound(attempt, passage)) {
        return false;
    }
    passage->syntax = specs.items[0];
    int section_count = declarations.start < declarations.end ? 2 : 1;
    return (specs.count == 1 && passage->syntax->sections.count == section_count) ||
           operand_refuse(attempt, text, "expected only declarations and clauses");
}

typedef struct ClauseReading {
    Clause clause;
    Arm arm;
} ClauseReading;

static void read_clause(Typer *typer, void *context) {
    ClauseReading *reading = context;
    TermList patterns = {0};
    BindingList bindings = build_parameters(typer, reading->clause.head->apply.arguments,
                                            typer->owner->arguments, &patterns);
    typer_enter(typer, bindings);
    reading->arm.body = build_term(typer, reading->clause.body, typer->owner->result);
    typer_leave(typer, bindings);
    reading->arm.pattern = patterns.count > 0 ? term_tuple(patterns) : NULL;
}

// Adds the clause to the first of the ops that it fits.
static bool add_clause(Passage *passage, Typer *typer, Clause clause, ClausesList ops) {
    Diagnostics faults = {0};
    for (int i = 0; i < ops.count; i++) {
        typer->owner = ops.items[i].op;
        ClauseReading reading = {.clause = clause};
        if (typer->owner->name == clause.head->apply.name.text &&
            typer->owner->arguments.count == clause.head->apply.arguments.count) {
            faults = (Diagnostics){0};
            if (typer_settle(typer, read_clause, &reading, &faults)) {
                LIST_PUSH(ops.items[i].arms, reading.arm);
                return true;
            }
        }
    }
    if (faults.error_count == 0) {
        report_error(&faults, span_of(passage->source, clause.head->extent),
                     "there is no op `%s` with %d argument%s to define",
                     clause.head->apply.name.text, clause.head->apply.arguments.count,
                     clause.head->apply.arguments.count == 1 ? "" : "s");
    }
    diagnostics_append(&passage->found, &faults);
    return false;
}

static bool add_clauses(Attempt *attempt, Passage *passage, OpList new_ops, ClausesList ops) {
    Typer *typer = typer_for(attempt, new_ops, passage->source);
    FOR_EACH (Clause, clause, passage->syntax->clauses) {
        add_clause(passage, typer, clause, ops);
    }
    return passage_is_sound(attempt, passage);
}

static OpList declared_ops(Attempt *attempt, Passage *passage) {
    Typer *typer = typer_for(attempt, (OpList){0}, passage->source);
    typer->diagnostics = &passage->found;
    OpList ops = {0};
    FOR_EACH (Declaration *, declaration, passage->syntax->declarations) {
        SortList arguments = {0};
        FOR_EACH (SortSyntax *, sort, declaration->arguments) {
            LIST_PUSH(arguments, typer_read_sort(typer, sort, true));
        }
        Sort *result = typer_read_sort(typer, declaration->result, true);
        for (int i = 0; passage->found.error_count == 0 && i < declaration->names.count; i++) {
            LIST_PUSH(ops, op_new(declaration->names.items[i].text, arguments, result));
        }
    }
    return ops;
}

typedef struct Inferring {
    Clause clause;
    SortList arguments;
    Sort *result;
    const char *unused; // a parameter whose sort the body does not show
} Inferring;

static void infer_signature(Typer *typer, void *context) {
    Inferring *inferring = context;
    Term *body = build_any_term(typer, inferring->clause.body);
    inferring->result = body ? body->sort : NULL;
    inferring->arguments = (SortList){0};
    inferring->unused = NULL;
    FOR_EACH (Expression *, pattern, inferring->clause.head->apply.arguments) {
        const Binding *binding = pattern->kind == EXPRESSION_APPLY
                                     ? map_get(&typer->new_variables, pattern->apply.name.text)
                                     : NULL;
        if (binding && binding->variable) {
            LIST_PUSH(inferring->arguments, binding->variable->sort);
        } else {
            inferring->unused = span_text(typer_span(typer, pattern));
        }
    }
}

static OpList inferred_op(Attempt *attempt, Passage *passage) {
    Inferring inferring = {.clause = passage->syntax->clauses.items[0]};
    const char *name = inferring.clause.head->apply.name.text;
    Typer *typer = typer_for(attempt, (OpList){0}, passage->source);
    typer->setting.allows_new_variables = true;
    OpList ops = {0};
    if (typer_settle(typer, infer_signature, &inferring, &passage->found) && inferring.unused) {
        report_error(&passage->found, span_of(passage->source, inferring.clause.head->extent),
                     "the right side does not tell the sort of `%s`", inferring.unused);
    }
    if (passage->found.error_count == 0) {
        LIST_PUSH(ops, op_new(name, inferring.arguments, inferring.result));
    } else if (passage->found.list.count > 0) {
        diagnostic_note(LIST_LAST(passage->found.list),
                        "an op with patterns or recursion needs its sorts, as in "
                        "`DEFINE %s: nat nat -> nat, %s(...) = ...`",
                        name, name);
    }
    return ops;
}

ClausesList reading_new_ops(Attempt *attempt, Span text) {
    Passage passage;
    if (!passage_read(attempt, text, &passage)) {
        return (ClausesList){0};
    }
    OpList ops = passage.syntax->declarations.count > 0 ? declared_ops(attempt, &passage)
                                                        : inferred_op(attempt, &passage);
    ClausesList all = {0};
    FOR_EACH (Op *, op, ops) {
        LIST_PUSH(all, (Clauses){.op = op});
    }
    return passage_is_sound(attempt, &passage) && add_clauses(attempt, &passage, ops, all)
               ? all
               : (ClausesList){0};
}

Clauses reading_clauses(Attempt *attempt, Span text) {
    Passage passage;
    if (!passage_read(attempt, text, &passage) ||
        (passage.syntax->declarations.count > 0 &&
         !operand_refuse(attempt, text, "expected clauses, without a declaration"))) {
        return (Clauses){0};
    }
    // Later ops hide earlier ones.
    OpList ops = stage_ops(attempt->derivation, attempt->stage);
    ClausesList candidates = {0};
    while (ops.count > 0) {
        Op *op = LIST_POP(ops);
        if (op->kind == OP_DEFINED) {
            LIST_PUSH(candidates, (Clauses){.op = op});
        }
    }
    if (!add_clauses(attempt, &passage, (OpList){0}, candidates)) {
        return (Clauses){0};
    }
    FOR_EACH (Clauses, clauses, candidates) {
        if (clauses.arms.count == passage.syntax->clauses.count) {
            return clauses;
        }
    }
    operand_refuse(attempt, text, "these clauses are for several ops; give each its own step");
    return (Clauses){0};
}

Definition *clauses_definition(Clauses clauses) {
    return clauses.op->arguments.count > 0
               ? definition_of_clauses(clause_parameters(clauses.op, clauses.arms), clauses.arms)
               : definition_new((TermList){0}, clauses.arms.items[0].body);
}

Term *pattern_variable(Term *pattern, const char *name) {
    TermList variables = term_variables(pattern);
    FOR_EACH (Term *, variable, variables) {
        if (string_equal(variable->variable->name, name)) {
            return variable;
        }
    }
    return NULL;
}

bool pattern_always_matches(Term *pattern) {
    bool matches = pattern->kind == TERM_VARIABLE || term_is_tuple(pattern);
    for (int i = 0; matches && i < term_child_count(pattern); i++) {
        matches = pattern_always_matches(term_child(pattern, i));
    }
    return matches;
}
