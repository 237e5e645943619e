#include "syntax/parse.h"

#include "grammar/aspik.tab.h"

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

bool parse_specs(Source *source, SpecSyntaxList *specs, Diagnostics *diagnostics) {
    Parser parser = {.span = {source, 0, source->length}, .diagnostics = diagnostics};
    if (!scan(&parser)) {
        return false;
    }
    if (aspik_parse(&parser) == 0) {
        *specs = parser.specs;
        return true;
    }
    // The rest is parsed only for its errors.
    int start = 0;
    while (!diagnostics_are_full(diagnostics) && tokens_resume(&parser, start)) {
        start = parser.next;
        if (aspik_parse(&parser) == 0) {
            break;
        }
    }
    return false;
}

Expression *parse_expression(Span span, Diagnostics *diagnostics) {
    Parser parser = {.span = span, .diagnostics = diagnostics};
    LIST_PUSH(parser.preamble, TOKEN_START_EXPRESSION);
    return scan(&parser) && aspik_parse(&parser) == 0 ? parser.expression : NULL;
}
