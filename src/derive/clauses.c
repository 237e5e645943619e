#include "derive/clauses.h"

#include "check/definitions.h"
#include "derive/operands.h"
#include "derive/reading.h"
#include "syntax/parse.h"

#include <ctype.h>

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
    int offset = span_find_outside_brackets(text, "=");
    if (offset < 0 ||
        span_find_outside_brackets((Span){text.source, text.start, offset}, ":") < 0) {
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

// Commas may part clauses, as they may the operands of a command. Spaces keep the offsets.
static void add_without_commas(Text *spec, Span clauses) {
    for (int comma; (comma = span_find_outside_brackets(clauses, ",")) >= 0;) {
        text_printf(spec, "%s ", span_text((Span){clauses.source, clauses.start, comma}));
        clauses.start = comma + 1;
    }
    text_add(spec, span_text(clauses));
}

static bool passage_read(Attempt *attempt, Span text, Passage *passage) {
    *passage = (Passage){.text = text, .clauses_start = start_of_clauses(text)};
    Span declarations = span_trimmed((Span){text.source, text.start, passage->clauses_start});
    Text spec = {0};
    text_add(&spec, declarations.start < declarations.end ? "spec STEP ops " : "spec STEP");
    passage->declarations_shift = (int)spec.length - declarations.start;
    text_printf(&spec, "%s spec body define ops ", span_text(declarations));
    passage->clauses_shift = (int)spec.length - passage->clauses_start;
    add_without_commas(&spec, (Span){text.source, passage->clauses_start, text.end});
    text_add(&spec, " endspec");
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
    Typer *typer = reading_typer(attempt, new_ops, passage->source);
    FOR_EACH (Clause, clause, passage->syntax->clauses) {
        add_clause(passage, typer, clause, ops);
    }
    return passage_is_sound(attempt, passage);
}

static OpList declared_ops(Attempt *attempt, Passage *passage) {
    Typer *typer = reading_typer(attempt, (OpList){0}, passage->source);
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
    Typer *typer = reading_typer(attempt, (OpList){0}, passage->source);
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

ClausesList clauses_of_new_ops(Attempt *attempt, Span text) {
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

Clauses clauses_of_old_op(Attempt *attempt, Span text) {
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
