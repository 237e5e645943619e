#include "derive/reading.h"

#include "core/print.h"
#include "derive/operands.h"
#include "syntax/parse.h"

#include <string.h>

int span_find_outside_brackets(Span text, const char *symbol) {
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
    int sign = span_find_outside_brackets(text, "=");
    if (sign >= 0) {
        *left = span_trimmed((Span){text.source, text.start, sign});
        *right = span_trimmed((Span){text.source, sign + 1, text.end});
    }
    return (sign >= 0 && left->start < left->end && right->start < right->end) ||
           operand_refuse(attempt, text, "expected an equation");
}

Typer *reading_typer(const Attempt *attempt, OpList more_ops, Source *source) {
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
    if (typer_settle(reading_typer(attempt, (OpList){0}, let.source), read_pattern, &reading,
                     &found)) {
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

// REC and SMT-LIB have names that no term can be read with, but a subterm is known by its text.
static TermList subterms_printed_as(Term *body, const char *text) {
    TermList subterms = term_subterms(body);
    TermList found = {0};
    size_t length = strlen(text);
    FOR_EACH (Term *, subterm, subterms) {
        if ((size_t)subterm->size <= 2 * length && string_equal(term_text(subterm), text)) {
            LIST_PUSH(found, subterm);
        }
    }
    return found;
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
    if (terms.count == 0 && attempt->derivation->document->format != FORMAT_ASPIK) {
        terms = subterms_printed_as(home->body, span_text(text));
    }
    if (terms.count == 0) {
        diagnostics_append(&attempt->reply->diagnostics, &fewest);
    }
    return terms;
}

SiteList reading_sites(Attempt *attempt, Span text, const Definition *home) {
    TermList terms = reading_subterm(attempt, text, home);
    SiteList all = site_written(home);
    SiteList found = {0};
    FOR_EACH (Site *, site, all) {
        FOR_EACH (Term *, term, terms) {
            if (term_alike(term, site->term)) {
                LIST_PUSH(found, site);
            }
        }
    }
    return found;
}

Site *reading_site(Attempt *attempt, Span text, Op *op, int number) {
    SiteList sites = reading_sites(attempt, text, attempt_definition(attempt, op));
    return attempt->reply->diagnostics.error_count == 0 &&
                   site_count_reaches(attempt, op, sites.count, number,
                                      string_format("subterms `%s`", span_text(text)))
               ? sites.items[number - 1]
               : NULL;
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
