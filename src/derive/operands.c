#include "derive/operands.h"

#include "core/find_op.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { NUMBER_DIGITS_MOST = 9 };

static bool is_separator(char byte) {
    return byte == ',' || isspace((unsigned char)byte);
}

Span span_trimmed(Span span) {
    while (span.start < span.end && is_separator(span.source->text[span.start])) {
        span.start++;
    }
    while (span.start < span.end && is_separator(span.source->text[span.end - 1])) {
        span.end--;
    }
    return span;
}

Span operand_peek(const Attempt *attempt) {
    Span word = span_trimmed(attempt->rest);
    const char *text = word.source->text;
    int depth = 0;
    bool has_sorts = false; // as in `min:nat,nat`
    for (int end = word.start; end < word.end; end++) {
        depth += (text[end] == '(') - (text[end] == ')');
        has_sorts |= text[end] == ':';
        bool joins_sorts = has_sorts && text[end] == ',' && !is_separator(text[end + 1]) &&
                           !isdigit((unsigned char)text[end + 1]);
        if (depth <= 0 && is_separator(text[end]) && !joins_sorts) {
            word.end = end;
        }
    }
    return word;
}

bool operand_is_last(const Attempt *attempt) {
    Span word = operand_peek(attempt);
    return word.start == word.end;
}

bool operand_refuse(Attempt *attempt, Span place, const char *message) {
    diagnostic_note(report_error(&attempt->reply->diagnostics, place, "%s", message), "write: %s",
                    attempt->usage);
    return false;
}

static bool refuse_missing(Attempt *attempt, const char *what) {
    return operand_refuse(attempt, attempt->command, string_format("%s is missing", what));
}

bool operand_keyword(Attempt *attempt, const char *keyword) {
    Span word = operand_peek(attempt);
    bool is_keyword = strcasecmp(span_text(word), keyword) == 0;
    if (is_keyword) {
        attempt->rest.start = word.end;
    }
    return is_keyword;
}

const char *operand_word(Attempt *attempt, const char *what) {
    Span word = operand_peek(attempt);
    if (word.start == word.end) {
        refuse_missing(attempt, what);
        return NULL;
    }
    attempt->rest.start = word.end;
    const char *text = span_text(word);
    return name_intern(string_equal(text, "≤") ? "<=" : string_equal(text, "≥") ? ">=" : text);
}

bool operand_is_number(const Attempt *attempt) {
    const char *word = span_text(operand_peek(attempt));
    return *word && !word[strspn(word, "0123456789")];
}

bool operand_optional_number(Attempt *attempt, int *number) {
    if (operand_is_last(attempt)) {
        return true;
    }
    Span word = operand_peek(attempt);
    bool fits = operand_is_number(attempt) && word.end - word.start <= NUMBER_DIGITS_MOST;
    *number = fits ? (int)strtol(span_text(word), NULL, 10) : 0;
    attempt->rest.start = word.end;
    return *number > 0 ||
           operand_refuse(attempt, word,
                          string_format("expected a number from 1 up, of at most %d digits",
                                        NUMBER_DIGITS_MOST));
}

bool operand_number_before_term(Attempt *attempt, int *number) {
    const char *after = attempt->rest.source->text + operand_peek(attempt).end;
    after += strspn(after, " \t");
    bool starts_term = strspn(after, "+-*/<=>!") > 0 || string_starts_with(after, "div ") ||
                       string_starts_with(after, "mod ");
    return !operand_is_number(attempt) || starts_term || operand_optional_number(attempt, number);
}

static Op *only_op_called(Term *term, const char *name) {
    OpList called = term_ops(term);
    OpList named = {0};
    FOR_EACH (Op *, op, called) {
        if (op->name == name && op->kind == OP_DEFINED) {
            LIST_PUSH(named, op);
        }
    }
    return named.count == 1 ? named.items[0] : NULL;
}

Op *operand_op(Attempt *attempt, Term *near) {
    Span word = operand_peek(attempt);
    const char *name = operand_word(attempt, "the name of an op");
    Op *op = name && near ? only_op_called(near, name) : NULL;
    if (name && !op) {
        op = spec_find_op(attempt->derivation->spec, name, attempt->stage->new_ops, word,
                          &attempt->reply->diagnostics);
    }
    if (op && op->kind != OP_DEFINED) {
        report_error(&attempt->reply->diagnostics, word, "`%s` has no definition: it is %s", name,
                     op->kind == OP_LOOSE         ? "loose"
                     : op->kind == OP_CONSTRUCTOR ? "a constructor"
                                                  : "built in");
        return NULL;
    }
    return op && attempt_may_use(attempt, (OpList){.items = &op, .count = 1}) ? op : NULL;
}

bool operand_rest(Attempt *attempt, const char *what, Span *rest) {
    *rest = span_trimmed(attempt->rest);
    attempt->rest.start = attempt->rest.end;
    return rest->start < rest->end || refuse_missing(attempt, what);
}

bool operand_end(Attempt *attempt) {
    return operand_is_last(attempt) ||
           operand_refuse(attempt, span_trimmed(attempt->rest), "the command ends before this");
}
