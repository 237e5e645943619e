// A proof is shown as its tree of cases. Each case lists the equations that it uses, in the order
// of their use and with their reasons; what merely joins them is left out.
#include "prove/proof_text.h"

#include "core/call_graph.h"
#include "core/print.h"
#include "core/subterms.h"
#include "prove/knowledge.h"
#include "prove/prover.h"
#include "prove/readback.h"
#include "prove/steps.h"

enum { MOST_LINES = 2000, MOST_TERM_SIZE = 300 };

typedef struct Writer {
    Text *text;
    Map numbers; // of the lemmas, in the order in which they are shown
    Map names;   // of the variables of one theorem
    Map seen;    // steps, lines and names on the way to the current case
    Theorem *current;
    int line_count;
} Writer;

static bool is_totality(Theorem *theorem) {
    LiteralList literals = theorem->claim.clause.literals;
    Term *atom = literals.count == 1 && literals.items[0].truth ? literals.items[0].atom : NULL;
    const Symbol *symbol =
        atom && atom->kind == TERM_CALL ? logic_symbol(theorem->logic, atom->call.op) : NULL;
    return symbol && symbol->kind == SYMBOL_DOMAIN && atom->size == 1 + atom->call.count &&
           term_variables(atom).count == atom->call.count;
}

static bool is_induction(Theorem *theorem) {
    return theorem->claim.call || theorem->claim.measure.count > 0;
}

static Formula *without_all(Formula *formula) {
    while (formula->kind == FORMULA_ALL) {
        formula = formula->quantifier.body;
    }
    return formula;
}

static Formula *statement_of(Theorem *theorem) {
    return theorem->claim.formula ? without_all(theorem->claim.formula)
                                  : readback_clause(theorem->logic, theorem->claim.clause);
}

static const char *shape_of(Formula *formula) {
    TermList variables = formula_variables(formula);
    Map names = {0};
    FOR_EACH (Term *, variable, variables) {
        map_put(&names, variable, name_intern(string_format("v%d", variable_index)));
    }
    Text text = {0};
    print_formula(&text, formula, (PrintOptions){.names = &names});
    return text_string(&text);
}

bool proof_text_alike(Formula *left, Formula *right) {
    const char *shape = shape_of(without_all(left));
    right = without_all(right);
    return string_equal(shape, shape_of(right)) ||
           (right->kind == FORMULA_EQUAL &&
            string_equal(shape,
                         shape_of(formula_equal(right->equation.right, right->equation.left))));
}

// The theorem whose proof does the work: this one, or the lemma that it only puts in other words.
static Theorem *essence_of(Theorem *theorem) {
    theorem = knowledge_original(theorem);
    if (theorem->kind != THEOREM_PROVED || is_induction(theorem)) {
        return theorem;
    }
    FOR_EACH (Theorem *, used, theorem->uses) {
        used = knowledge_original(used);
        if (used->kind == THEOREM_PROVED && !used->claim.prop &&
            proof_text_alike(statement_of(used), statement_of(theorem))) {
            return essence_of(used);
        }
    }
    return theorem;
}

// A variable keeps one name through its case, and no other there has that name.
static void name_variables(Writer *writer, TermList variables) {
    FOR_EACH (Term *, variable, variables) {
        const char *name = variable->variable->name;
        for (int number = 1; !map_add(&writer->seen, name); number++) {
            name = name_intern(string_format("%s%d", variable->variable->name, number));
        }
        map_put(&writer->names, variable, name);
    }
}

static const char *formula_words(Writer *writer, Formula *formula) {
    Text text = {0};
    print_formula(&text, formula, (PrintOptions){.names = &writer->names});
    return text_string(&text);
}

static const char *equation_words(Writer *writer, Term *left, Term *right) {
    Logic *logic = writer->current->logic;
    if (left->size > MOST_TERM_SIZE || right->size > MOST_TERM_SIZE) {
        return "(a long equation)";
    }
    if (left->sort == sort_bool() && right->is_value) {
        return left->is_value
                   ? "a contradiction"
                   : formula_words(writer,
                                   readback_term(logic, literal_term((Literal){
                                                            left, right == term_bool(true)})));
    }
    return formula_words(writer, readback_term(logic, term_equal(left, right)));
}

static void write_line(Writer *writer, int indent, const char *line) {
    if (++writer->line_count <= MOST_LINES) {
        text_add_spaces(writer->text, indent);
        text_printf(writer->text, "%s\n", writer->line_count < MOST_LINES ? line : "...");
    }
}

static const char *name_of(Writer *writer, Theorem *theorem) {
    theorem = knowledge_original(theorem);
    if (theorem->claim.prop) {
        return theorem->claim.prop->name;
    }
    if (theorem->kind != THEOREM_PROVED) {
        return theorem->kind == THEOREM_DIVISION ? "division with a rest" : "taking an instance";
    }
    int index = map_index(&writer->numbers, essence_of(theorem));
    return index < 0 ? NULL : string_format("lemma %d", index + 1);
}

// Why a step holds; NULL for one that goes without saying.
static const char *reason_of(Writer *writer, Step *step) {
    switch (step->kind) {
    case STEP_UNFOLD: {
        const Symbol *symbol = logic_symbol(writer->current->logic, step->left->call.op);
        Op *op = symbol->kind == SYMBOL_DOMAIN ? symbol->subject : symbol->op;
        return op->spec || op->origin ? string_format("the definition of %s", op->name) : NULL;
    }
    case STEP_EVALUATE:
        return "evaluation";
    case STEP_INSTANCE:
        return name_of(writer, step->theorem);
    case STEP_HYPOTHESIS:
        return "the induction hypothesis";
    case STEP_ARITHMETIC:
        return step->premises.count > 0 && step->right->is_value ? "arithmetic" : NULL;
    default:
        return NULL;
    }
}

static void write_steps(Writer *writer, Step *step, int indent) {
    if (!step || !map_add(&writer->seen, step) || writer->line_count > MOST_LINES) {
        return;
    }
    FOR_EACH (Step *, premise, step->premises) {
        bool is_descent = step->kind == STEP_HYPOTHESIS && premise_index > 0 &&
                          premise_index == step->premises.count - 1;
        write_steps(writer, is_descent ? NULL : premise, indent);
    }
    const char *reason = reason_of(writer, step);
    if (reason) {
        const char *line = name_intern(
            string_format("%s   by %s", equation_words(writer, step->left, step->right), reason));
        if (map_add(&writer->seen, line)) {
            write_line(writer, indent, line);
        }
    }
}

static void write_refutation(Writer *writer, Step *step, int indent) {
    if (step->kind == STEP_WITNESS) {
        write_steps(writer, step->premises.items[0], indent);
        name_variables(writer, step->terms);
        Text names = {0};
        print_term(&names, term_tuple(step->terms), (PrintOptions){.names = &writer->names});
        write_line(writer, indent,
                   string_format("take %s to be a counterexample to %s", text_string(&names),
                                 equation_words(writer, step->subject, term_bool(true))));
        write_refutation(writer, step->premises.items[1], indent);
        return;
    }
    if (step->kind != STEP_CASES) {
        int before = writer->line_count;
        write_steps(writer, step, indent);
        if (writer->line_count == before) {
            write_line(writer, indent, "by simplification");
        }
        return;
    }
    FOR_EACH (Term *, pattern, step->terms) {
        int seen_count = writer->seen.entries.count;
        int name_count = writer->names.entries.count;
        name_variables(writer, term_variables(pattern));
        write_line(writer, indent,
                   string_format("case %s:", equation_words(writer, step->subject, pattern)));
        write_refutation(writer, step->premises.items[pattern_index], indent + 2);
        map_truncate(&writer->seen, seen_count);
        map_truncate(&writer->names, name_count);
    }
}

static const char *induction_words(Writer *writer, Theorem *theorem) {
    const Claim *claim = &theorem->claim;
    Term *subject = claim->call ? claim->call : term_tuple(claim->measure);
    if (!claim->call && subject->size == 2 && !subject->call.op->spec &&
        subject->call.op->kind == OP_DEFINED) {
        subject = subject->call.arguments[0];
    }
    Text text = {0};
    text_printf(&text, "by %sinduction on %s", theorem->together.count > 1 ? "mutual " : "",
                claim->call ? "the computation of " : "");
    print_term(&text, subject, (PrintOptions){.names = &writer->names});
    return text_string(&text);
}

static void write_body(Writer *writer, Theorem *theorem, int indent) {
    if (theorem->kind == THEOREM_ASSUMED) {
        write_line(writer, indent, "assumed");
    } else if (theorem->kind == THEOREM_CARRIED) {
        Prop *prop = theorem->claim.prop;
        write_line(writer, indent,
                   string_format("carried over from %s of %s to %s", prop->generic->name,
                                 prop->generic->spec->name, prop->instance->name));
        FOR_EACH (Theorem *, duty, theorem->uses) {
            write_line(writer, indent + 2, string_format("given %s", duty->claim.prop->name));
        }
    } else {
        if (is_induction(theorem)) {
            write_line(writer, indent, induction_words(writer, theorem));
        }
        write_refutation(writer, theorem->claim.refutation, indent);
    }
}

static void write_theorem(Writer *writer, Theorem *theorem, const char *title, int indent) {
    writer->current = theorem;
    writer->names = (Map){0};
    writer->seen = (Map){0};
    name_variables(writer, theorem->claim.clause.variables);
    Formula *statement = statement_of(theorem);
    write_line(writer, indent, string_format("%s: %s", title, formula_words(writer, statement)));
    write_body(writer, theorem, indent + 2);
}

// Props have proofs of their own, and totality is too routine to show.
static void write_lemmas(Writer *writer, Theorem *theorem, Map *visited, int indent) {
    FOR_EACH (Theorem *, used, theorem->uses) {
        Theorem *lemma = essence_of(used);
        if (lemma->kind != THEOREM_PROVED || knowledge_original(used)->claim.prop ||
            is_totality(lemma) || !map_add(visited, lemma)) {
            continue;
        }
        write_lemmas(writer, lemma, visited, indent);
        map_add(&writer->numbers, lemma);
        write_theorem(writer, lemma, name_of(writer, lemma), indent);
    }
}

static void find_invented(Theorem *theorem, Map *visited, OpList *ops) {
    if (theorem->kind != THEOREM_PROVED || !map_add(visited, theorem)) {
        return;
    }
    OpList reached = ops_reached(NULL, formula_ops(statement_of(theorem)));
    FOR_EACH (Op *, op, reached) {
        if (op->kind == OP_DEFINED && !op->spec && !op->origin && map_add(visited, op)) {
            LIST_PUSH(*ops, op);
        }
    }
    FOR_EACH (Theorem *, used, theorem->uses) {
        if (!knowledge_original(used)->claim.prop && !is_totality(used)) {
            find_invented(used, visited, ops);
        }
    }
}

// The ops that the prover made up for its lemmas.
static void write_invented(Text *text, Theorem *theorem, int indent) {
    OpList ops = {0};
    find_invented(theorem, &(Map){0}, &ops);
    FOR_EACH (Op *, op, ops) {
        text_add_spaces(text, indent);
        text_printf(text, "with the op %s\n", declaration_text(op));
        text_add_spaces(text, indent + 2);
        print_definition(text, op, op->definition,
                         (PrintOptions){.width = 100, .indent = indent + 2});
        text_add_char(text, '\n');
    }
}

static bool has_variables_of(Theorem *theorem, Theorem *other) {
    FOR_EACH (Term *, variable, other->claim.clause.variables) {
        if (terms_index(theorem->claim.clause.variables, variable) < 0) {
            return false;
        }
    }
    return true;
}

void prover_print_proof(Text *text, Theorem *theorem, int indent) {
    Writer writer = {.text = text};
    Map visited = {0};
    Theorem *stated = theorem;
    theorem = essence_of(theorem);
    map_add(&visited, theorem);
    write_invented(text, theorem, indent);
    write_lemmas(&writer, theorem, &visited, indent);
    struct Theorem worded = *theorem;
    worded.claim.formula =
        has_variables_of(stated, theorem) ? stated->claim.formula : theorem->claim.formula;
    write_theorem(&writer, &worded, "to show", indent);
    FOR_EACH (Claim, claim, theorem->together) {
        struct Theorem companion = *theorem;
        companion.claim = claim;
        if (claim.refutation != theorem->claim.refutation) {
            write_theorem(&writer, &companion, "and with it", indent);
        }
    }
}
