// Syntax errors: how they are worded, and where parsing goes on after one.
#include "grammar/aspik.tab.h"

#include <string.h>
#include <strings.h>

// How far before the unexpected token a keyword in capitals can be the cause.
enum { CAUSE_REACH = 6 };

static const char *const keywords[] = {
    "spec",   "body",    "endspec", "use",  "sorts", "ops",          "props", "axioms",
    "define", "private", "rename",  "if",   "then",  "constructors", "else",  "let",
    "in",     "case",    "is",      "esac", "all",   "otherwise",    "ex",    "defined",
    "and",    "or",      "not",     "div",  "mod",   "error",
};

// When `sign` is expected, so are all the members, and one phrase stands for them.
typedef struct Summary {
    const char *sign;
    const char *phrase;
    const char *members;
} Summary;

static const Summary summaries[] = {
    {"`if`", "a term",
     "a name a numeral `if` `let` `case` `all` `ex` `defined` `error` `error-` `not` `-` `(` `[`"},
    {"`_`", "a pattern", "a name a numeral `_` `-` `(` `[`"},
    {"`not`", "an op's name",
     "a name `not` `and` `or` `=` `/=` `<` `<=` `>` `>=` `+` `-` `*` `div` `mod`"},
    {"`<->`", "an operator",
     "`and` `or` `->` `<->` `=` `/=` `<` `<=` `>` `>=` `+` `-` `*` `div` `mod`"},
    {"`div`", "an operator", "`<` `<=` `>` `>=` `+` `-` `*` `div` `mod`"},
    {"`axioms`", "a section such as `ops`", "`use` `sorts` `ops` `props` `axioms` `spec`"},
    {"`private`", "a section such as `define ops`", "`private` `constructors` `define`"},
    {"`|`", "an arm such as `* pattern: term`", "`|`"},
};

static bool has_string(StringList strings, const char *wanted) {
    FOR_EACH (const char *, string, strings) {
        if (string_equal(string, wanted)) {
            return true;
        }
    }
    return false;
}

static StringList summarize(StringList expected) {
    for (int index = 0; index < COUNT_OF(summaries); index++) {
        const Summary *summary = &summaries[index];
        if (has_string(expected, summary->sign)) {
            StringList rest = {0};
            FOR_EACH (const char *, name, expected) {
                if (!strstr(summary->members, name)) {
                    LIST_PUSH(rest, name);
                }
            }
            LIST_PUSH(rest, summary->phrase);
            expected = rest;
        }
    }
    return expected;
}

static Span token_span(const Parser *parser, int index) {
    return span_of(parser->span.source, parser->tokens[index].extent);
}

// The keyword that the token spells in any case, or NULL.
static const char *keyword_like(const Parser *parser, int index) {
    const char *text = span_text(token_span(parser, index));
    for (int keyword = 0; keyword < COUNT_OF(keywords); keyword++) {
        if (strcasecmp(text, keywords[keyword]) == 0) {
            return keywords[keyword];
        }
    }
    return NULL;
}

static bool note_capitals(const Parser *parser, int at, Diagnostic *error) {
    for (int index = at; index >= 0 && index >= at - CAUSE_REACH; index--) {
        if (parser->tokens[index].kind == TOKEN_NAME && keyword_like(parser, index)) {
            diagnostic_note(error, "keywords are in lower case: write `%s`, not `%s`",
                            keyword_like(parser, index), span_text(token_span(parser, index)));
            return true;
        }
    }
    return false;
}

static StringList keywords_among(StringList expected) {
    StringList found = {0};
    for (int index = 0; index < COUNT_OF(keywords); index++) {
        if (has_string(expected, string_format("`%s`", keywords[index]))) {
            LIST_PUSH(found, keywords[index]);
        }
    }
    return found;
}

static bool is_comparison(int kind) {
    return kind >= TOKEN_EQUAL && kind <= TOKEN_GREATER_EQUAL;
}

void tokens_report_unexpected(Parser *parser, StringList expected) {
    int at = parser->next - 1;
    int kind = parser->tokens[at].kind;
    Span span = token_span(parser, at);
    Diagnostic *error = report_unexpected(parser->diagnostics, span, summarize(expected));
    if (note_capitals(parser, at, error)) {
        return;
    }
    if (kind == TOKEN_NAME) {
        diagnostic_suggest(error, span_text(span), keywords_among(expected));
    } else if (is_comparison(kind) && has_string(expected, "`<->`")) {
        diagnostic_note(error, "comparisons do not chain: join them with `and`, or use brackets");
    } else if (kind >= TOKEN_PRIVATE && kind <= TOKEN_DEFINE && has_string(expected, "`axioms`")) {
        diagnostic_note(error, "write `spec body` before `%s`", span_text(span));
    } else if (kind > TOKEN_DEFINE && keyword_like(parser, at) &&
               has_string(summarize(expected), "a pattern")) {
        diagnostic_note(error, "`%s` is a keyword, so it cannot be a name", span_text(span));
    }
}

static bool opens_section(const Parser *parser, int index) {
    const Token *token = &parser->tokens[index];
    if (token->kind == TOKEN_OPS && index > 0 &&
        (token[-1].kind == TOKEN_DEFINE || token[-1].kind == TOKEN_PRIVATE)) {
        return false;
    }
    return token->kind >= TOKEN_SPEC && token->kind <= TOKEN_DEFINE && token->kind != TOKEN_BODY &&
           !token->is_in_mapping;
}

static bool is_body_section(int kind) {
    return kind >= TOKEN_PRIVATE && kind <= TOKEN_DEFINE;
}

// The bytes before the token on its line, or -1 if another token is among them.
static int indentation(const Parser *parser, int index) {
    int start = parser->tokens[index].extent.start;
    int previous_end = index > 0 ? parser->tokens[index - 1].extent.end : start;
    for (int at = start; at > previous_end; at--) {
        if (parser->span.source->text[at - 1] == '\n') {
            return start - at;
        }
    }
    return -1;
}

// The column of the section's first item, if the section is one of items; else 0.
static int item_column(const Parser *parser, int section) {
    int kind = parser->tokens[section].kind;
    int first = section + (kind == TOKEN_DEFINE || kind == TOKEN_PRIVATE ? 2 : 1);
    bool has_items = kind == TOKEN_OPS || kind == TOKEN_PROPS || kind == TOKEN_AXIOMS ||
                     (first == section + 2 && parser->tokens[section + 1].kind == TOKEN_OPS);
    return has_items ? span_position(token_span(parser, first)).column : 0;
}

// `name:`, `name,` or `name(` on a line that is indented no more than the first item.
static bool starts_item(const Parser *parser, int index, int column) {
    const Token *token = &parser->tokens[index];
    int indent = indentation(parser, index);
    if (indent < 0 || indent >= column) {
        return false;
    }
    return token->kind == TOKEN_NAME &&
           (token[1].kind == TOKEN_COLON || token[1].kind == TOKEN_OPEN ||
            token[1].kind == TOKEN_COMMA);
}

// Leads the parser to where a section of this kind may start.
static void lead_to_section(Parser *parser, int kind) {
    if (is_body_section(kind)) {
        LIST_PUSH(parser->preamble, TOKEN_BODY);
        LIST_PUSH(parser->preamble, TOKEN_SPEC);
    }
    LIST_PUSH(parser->preamble, TOKEN_NAME);
    LIST_PUSH(parser->preamble, TOKEN_SPEC);
}

bool tokens_resume(Parser *parser, int previous_start) {
    int failed = parser->next - 1;
    int section = failed > 0 ? failed - 1 : 0;
    while (section > 0 && !opens_section(parser, section)) {
        section--;
    }
    int section_kind = parser->tokens[section].kind;
    int column = item_column(parser, section);
    int first = failed > previous_start ? failed : previous_start + 1;
    for (int index = first; index < parser->token_count - 1; index++) {
        const Token *token = &parser->tokens[index];
        parser->next = index;
        if (opens_section(parser, index)) {
            if (token->kind != TOKEN_SPEC || token[1].kind == TOKEN_BODY) {
                lead_to_section(parser, token->kind);
            }
            return true;
        }
        if (starts_item(parser, index, column)) {
            if (is_body_section(section_kind)) {
                LIST_PUSH(parser->preamble, TOKEN_OPS);
            }
            LIST_PUSH(parser->preamble, section_kind);
            lead_to_section(parser, section_kind);
            return true;
        }
    }
    return false;
}
