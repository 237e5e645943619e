#include "syntax/tokens.h"

#include "grammar/aspik.tab.h"

#include <stdlib.h>

void tokens_add(Parser *parser, int kind, Extent extent) {
    // On malloc, which grows a large block without copying it.
    if (parser->token_count == parser->token_capacity) {
        parser->token_capacity = 2 * parser->token_capacity + 64;
        Token *larger = realloc(parser->tokens, parser->token_capacity * sizeof(Token));
        if (!larger) {
            memory_exhausted();
        }
        parser->tokens = larger;
    }
    parser->tokens[parser->token_count++] = (Token){(short)kind, parser->mapping_depth > 0, extent};
}

// Whether what a pattern is made of, and then a colon, start here. The search stops at the next
// `*`, so all searches together are linear.
static bool starts_pattern_and_colon(const Token *token) {
    int depth = 0;
    for (;; token++) {
        switch (token->kind) {
        case TOKEN_OPEN:
        case TOKEN_OPEN_LIST:
            depth++;
            break;
        case TOKEN_CLOSE:
        case TOKEN_CLOSE_LIST:
            if (depth-- == 0) {
                return false;
            }
            break;
        case TOKEN_COLON:
            if (depth == 0) {
                return true;
            }
            break;
        case TOKEN_NAME:
        case TOKEN_NUMERAL:
        case TOKEN_WILDCARD:
        case TOKEN_PLUS:
        case TOKEN_MINUS:
        case TOKEN_COMMA:
            break;
        default:
            return false;
        }
    }
}

bool tokens_mark_arms(Parser *parser) {
    IntList open = {0}; // the kinds of the brackets that are open; `is` opens the arms
    for (Token *token = parser->tokens; token->kind != TOKEN_END; token++) {
        switch (token->kind) {
        case TOKEN_OPEN:
        case TOKEN_OPEN_LIST:
        case TOKEN_IS:
            LIST_PUSH(open, token->kind);
            if (open.count > NESTING_MOST) {
                report_deep_nesting(parser->diagnostics,
                                    span_of(parser->span.source, token->extent));
                return false;
            }
            break;
        case TOKEN_CLOSE:
        case TOKEN_CLOSE_LIST:
        case TOKEN_ESAC:
            open.count -= open.count > 0;
            break;
        case TOKEN_SPEC:
        case TOKEN_OPS:
            open.count = 0;
            break;
        case TOKEN_TIMES:
            if (open.count > 0 && LIST_LAST(open) == TOKEN_IS &&
                (token[-1].kind == TOKEN_IS || starts_pattern_and_colon(token + 1))) {
                token->kind = TOKEN_BAR;
            }
            break;
        default:
            break;
        }
    }
    return true;
}
