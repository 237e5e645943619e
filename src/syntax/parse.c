#include "syntax/parse.h"

#include "grammar/aspik.tab.h"

#include <stdlib.h>

int aspik_lex(ASPIK_STYPE *value, Extent *extent, Parser *parser) {
    if (parser->preamble.count > 0) {
        *extent = (Extent){parser->span.start, parser->span.start};
        value->TOKEN_NAME = (Word){"", *extent};
        return LIST_POP(parser->preamble);
    }
    Token token = parser->tokens[parser->next++];
    *extent = token.extent;
    if (token.kind == TOKEN_NAME || token.kind == TOKEN_NUMERAL) {
        const char *text = parser->span.source->text + extent->start;
        value->TOKEN_NAME = (Word){name_intern_bytes(text, extent->end - extent->start), *extent};
    }
    return token.kind;
}

static bool scan(Parser *parser) {
    return tokens_scan(parser) && tokens_mark_arms(parser);
}

// After a syntax error, the rest is parsed only for further ones.
static void find_more_errors(Parser *parser) {
    int start = 0;
    while (!diagnostics_are_full(parser->diagnostics) && tokens_resume(parser, start)) {
        start = parser->next;
        if (aspik_parse(parser) == 0) {
            return;
        }
    }
}

bool parse_specs(Source *source, SpecSyntaxList *specs, Diagnostics *diagnostics) {
    Parser parser = {.span = {source, 0, source->length}, .diagnostics = diagnostics};
    bool is_scanned = scan(&parser);
    bool is_parsed = is_scanned && aspik_parse(&parser) == 0;
    if (is_scanned && !is_parsed) {
        find_more_errors(&parser);
    }
    free(parser.tokens);
    *specs = parser.specs;
    return is_parsed;
}

Expression *parse_expression(Span span, Diagnostics *diagnostics) {
    Parser parser = {.span = span, .diagnostics = diagnostics};
    LIST_PUSH(parser.preamble, TOKEN_START_EXPRESSION);
    bool is_parsed = scan(&parser) && aspik_parse(&parser) == 0;
    free(parser.tokens);
    return is_parsed ? parser.expression : NULL;
}
