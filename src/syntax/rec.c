#include "syntax/rec.h"

#include <strings.h>

static const char *const section_words[] = {"REC-SPEC", "SORTS", "CONS", "OPNS",
                                            "VARS",     "RULES", "EVAL", "END-SPEC"};

void rec_add_line(RecParser *parser, RecLine line, Extent extent) {
    line.section = line.section == REC_NO_SECTION ? parser->text->section : line.section;
    line.span = span_of(parser->span.source, extent);
    LIST_PUSH(parser->text->lines, memory_copy(&line, sizeof line));
}

static bool note_section_word(Diagnostic *error, const char *word) {
    for (int index = 0; word && index < COUNT_OF(section_words); index++) {
        if (strcasecmp(word, section_words[index]) == 0 &&
            !string_equal(word, section_words[index])) {
            diagnostic_note(error, "section words are in capitals: write `%s`, not `%s`",
                            section_words[index], word);
            return true;
        }
    }
    return false;
}

void rec_report_unexpected(RecParser *parser, Extent found, StringList expected) {
    Span span = span_of(parser->span.source, found);
    Diagnostic *error = report_unexpected(parser->text->diagnostics, span, expected);
    const char *text = span_text(span);
    if (note_section_word(error, parser->first_word.text) || note_section_word(error, text) ||
        note_section_word(error, parser->lone_word.text)) {
        return;
    }
    if (strcasecmp(text, "if") == 0 && !string_equal(text, "if")) {
        diagnostic_note(error, "write `if` in lower case");
    } else if (parser->text->section == REC_RULES && parser->tokens_in_line == 2) {
        diagnostic_note(error, "arguments stand in brackets, as in `f(x, y)`");
    }
}

void rec_add_source(RecText *text, Source *source) {
    rec_read(&(RecParser){.text = text, .span = {source, 0, source->length}});
}

static Expression *as_expression(const RecTerm *term) {
    ExpressionList arguments = {0};
    for (const RecTerm *argument = term->arguments; argument; argument = argument->next) {
        LIST_PUSH(arguments, as_expression(argument));
    }
    return expression_apply(term->name, arguments, term->name.extent);
}

Expression *rec_parse_term(Span span) {
    Diagnostics unseen = {0};
    RecText text = {.section = REC_EVALUATIONS, .diagnostics = &unseen};
    rec_read(&(RecParser){.text = &text, .span = span});
    bool is_term = unseen.error_count == 0 && text.lines.count == 1 &&
                   text.lines.items[0]->section == REC_EVALUATIONS;
    return is_term ? as_expression(text.lines.items[0]->left) : NULL;
}
