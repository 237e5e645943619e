#include "runtime/parser.h"

#include "runtime/lookup.h"
#include "runtime/memory.h"
#include "runtime/token.h"

#include <string.h>

// Long names are cut short in complaints.
enum { RT_QUOTED_LENGTH_MOST = 60, RT_SORT_NAME_MOST = 1024 };

// An operator or a bracket whose arguments are still being read.
typedef struct RtPending {
    RtPlace place;
    int op;
    int count;         // of arguments, with the one being read
    RtBinding binding; // of an operator
    char closer;       // of a bracket
    bool is_group;     // a parenthesis with no name before it
} RtPending;

typedef struct RtParser {
    RtPhrase *phrase;
    RtToken token;
    bool needs_operand;
    RtPending *pending;
    int pending_count;
    int pending_capacity;
} RtParser;

RT_INLINE void rt_advance(RtParser *parser) {
    rt_scan(parser->phrase, &parser->token);
}

RT_INLINE bool rt_is_at(const RtParser *parser, char punctuation) {
    return parser->token.kind == RT_TOKEN_PUNCTUATION && *parser->token.name == punctuation;
}

static int rt_quoted_length(RtPlace place) {
    return place.length < RT_QUOTED_LENGTH_MOST ? place.length : RT_QUOTED_LENGTH_MOST;
}

static RT_BRIEF bool rt_expected(const RtParser *parser, const char *what) {
    RtPlace place = parser->token.place;
    const char *found = parser->phrase->text + place.start;
    if (parser->token.kind == RT_TOKEN_END) {
        return rt_complain(parser->phrase, place, "expected %s, but the term ends", what);
    }
    if ((unsigned char)*found < ' ' || *found == 0x7F) {
        return rt_complain(parser->phrase, place, "expected %s, found %s", what,
                           *found ? "a control character" : "a NUL byte (terms are read as UTF-8)");
    }
    return rt_complain(parser->phrase, place, "expected %s, found `%.*s`", what,
                       rt_quoted_length(place), found);
}

static RT_BRIEF bool rt_unknown(const RtPhrase *phrase, RtToken token) {
    static const char *const keywords[] = {"if", "let", "case", "error", NULL};
    const RtSignature *signature = phrase->signature;
    const char *text = phrase->text + token.place.start;
    int length = token.place.length;
    if (token.kind == RT_TOKEN_NUMERAL || token.kind == RT_TOKEN_PUNCTUATION) {
        return rt_complain(phrase, token.place, "%s has no sort that is written with %s",
                           signature->spec, *text == '[' ? "brackets" : "numerals");
    }
    for (const char *const *word = keywords; signature->has_operators && *word; word++) {
        if (strncmp(*word, text, (size_t)length) == 0 && !(*word)[length]) {
            return rt_complain(phrase, token.place,
                               "a built program does not read `%s`; `aspik eval` does", *word);
        }
    }
    rt_complain(phrase, token.place, "%s has no op `%.*s`", signature->spec,
                rt_quoted_length(token.place), text);
    const char *closest = rt_closest_name(signature, text, length);
    if (closest) {
        fprintf(stderr, "  did you mean `%s`?\n", closest);
    }
    return false;
}

static RT_BRIEF void rt_push_pending(RtParser *parser, RtPending pending) {
    if (parser->pending_count == parser->pending_capacity) {
        parser->pending = rt_enlarge(parser->pending, &parser->pending_capacity, sizeof pending);
    }
    parser->pending[parser->pending_count++] = pending;
    parser->needs_operand = true;
}

// Ends a subterm whose arguments are the latest subterms.
static RT_BRIEF void rt_add_node(RtParser *parser, const RtPending *call) {
    RtPhrase *phrase = parser->phrase;
    if (phrase->node_count == phrase->node_capacity) {
        phrase->nodes = rt_enlarge(phrase->nodes, &phrase->node_capacity, sizeof(RtNode));
    }
    int node = phrase->node_count++;
    int before = node - 1;
    if (call->binding == RT_BINDS_AND || call->binding == RT_BINDS_OR) {
        phrase->nodes[rt_previous_argument(phrase, before)].guard = node;
    }
    for (int index = 0; index < call->count; index++) {
        before = rt_previous_argument(phrase, before);
    }
    phrase->nodes[node] =
        (RtNode){.place = call->place, .count = call->count, .first = before + 1, .op = call->op};
    parser->needs_operand = false;
}

// The innermost pending item; outside all, one that binds nothing and that nothing closes.
RT_INLINE RtPending *rt_innermost(const RtParser *parser) {
    return &parser->pending[parser->pending_count - 1];
}

static RT_BRIEF void rt_end_operators(RtParser *parser, RtBinding loosest) {
    for (; rt_innermost(parser)->binding >= loosest; parser->pending_count--) {
        rt_add_node(parser, rt_innermost(parser));
    }
}

// Takes the current token as the start of a call of this name.
static RT_BRIEF bool rt_start_call(RtParser *parser, const char *name, int length,
                                   RtPending *call) {
    *call = (RtPending){.place = parser->token.place,
                        .op = rt_find_op(parser->phrase->signature, name, length)};
    if (call->op < 0) {
        return rt_unknown(parser->phrase, parser->token);
    }
    rt_advance(parser);
    return true;
}

static RT_BRIEF bool rt_read_operator(RtParser *parser, RtBinding binding, int count) {
    RtPending call;
    if (!rt_start_call(parser, parser->token.name, parser->token.name_length, &call)) {
        return false;
    }
    call.binding = binding;
    call.count = count;
    rt_push_pending(parser, call);
    return true;
}

// NUMERAL | NAME | NAME "(" | "[" "]" | "["
static RT_BRIEF bool rt_read_call(RtParser *parser) {
    bool is_name = parser->token.kind == RT_TOKEN_NAME;
    bool is_list = rt_is_at(parser, '[');
    RtPending call;
    if (!rt_start_call(parser, parser->token.name, is_list ? 1 : parser->token.name_length,
                       &call)) {
        return false;
    }
    bool is_applied = is_name && rt_is_at(parser, '(');
    bool is_empty_list = is_list && rt_is_at(parser, ']');
    if (is_applied || is_empty_list) {
        rt_advance(parser);
    }
    if (is_applied || (is_list && !is_empty_list)) {
        call.closer = is_list ? ']' : ')';
        call.count = 1;
        rt_push_pending(parser, call);
    } else {
        rt_add_node(parser, &call);
    }
    return true;
}

static RT_BRIEF bool rt_read_operand(RtParser *parser) {
    const RtToken *token = &parser->token;
    if (token->kind == RT_TOKEN_NAME || token->kind == RT_TOKEN_NUMERAL || rt_is_at(parser, '[')) {
        return rt_read_call(parser);
    }
    if (rt_is_at(parser, '(')) {
        int op = rt_find_op(parser->phrase->signature, RT_TUPLE_NAME, 1);
        rt_push_pending(parser, (RtPending){token->place, op, 1, RT_BINDS_NOTHING, ')', true});
        rt_advance(parser);
        return true;
    }
    if (token->binding == RT_BINDS_NOT) {
        return rt_read_operator(parser, RT_BINDS_NOT, 1);
    }
    if (token->binding == RT_BINDS_SUM && *token->name == '-') {
        return rt_read_operator(parser, RT_BINDS_SIGN, 1);
    }
    return rt_expected(parser, "a term");
}

static RT_BRIEF bool rt_read_infix(RtParser *parser) {
    RtBinding binding = parser->token.binding;
    rt_end_operators(parser, (RtBinding)(binding + 1));
    if (binding == RT_BINDS_COMPARISON && rt_innermost(parser)->binding == binding) {
        return rt_complain(parser->phrase, parser->token.place,
                           "comparisons do not chain; join them with `and`");
    }
    rt_end_operators(parser, binding);
    return rt_read_operator(parser, binding, 2);
}

// ":" sort, up to the parenthesis that ends the group.
static RT_BRIEF bool rt_read_ascription(RtParser *parser) {
    char name[RT_SORT_NAME_MOST] = RT_ASCRIPTION_NAME;
    int length = 1;
    RtPending call = {.place = parser->token.place, .count = 1};
    rt_advance(parser);
    for (int depth = 0; depth > 0 || length == 1 || rt_is_at(parser, '('); rt_advance(parser)) {
        RtPlace place = parser->token.place;
        bool fits = parser->token.kind == RT_TOKEN_NAME || rt_is_at(parser, '(') ||
                    (depth > 0 && (rt_is_at(parser, ',') || rt_is_at(parser, ')')));
        if (!fits || place.length > RT_SORT_NAME_MOST - length) {
            return rt_expected(parser, "a sort");
        }
        depth += rt_is_at(parser, '(') - rt_is_at(parser, ')');
        memcpy(name + length, parser->token.name, (size_t)place.length);
        length += place.length;
        call.place.length = place.start + place.length - call.place.start;
    }
    call.op = rt_find_op(parser->phrase->signature, name, length);
    if (call.op < 0) {
        return rt_complain(parser->phrase, call.place, "no op of %s takes or gives this sort",
                           parser->phrase->signature->spec);
    }
    rt_add_node(parser, &call);
    return rt_is_at(parser, ')') || rt_expected(parser, "`)`");
}

// What may follow a subterm: an operator, a sort, a comma, a closing bracket or the end.
static RT_BRIEF bool rt_read_continuation(RtParser *parser) {
    if (parser->token.kind == RT_TOKEN_OPERATOR && parser->token.binding != RT_BINDS_NOT) {
        return rt_read_infix(parser);
    }
    rt_end_operators(parser, RT_BINDS_OR);
    RtPending *bracket = rt_innermost(parser);
    if (!bracket->closer) {
        parser->pending_count--;
        return parser->token.kind == RT_TOKEN_END || rt_expected(parser, "the end of the term");
    }
    if (bracket->is_group && bracket->count == 1 && *parser->token.name == ':') {
        return rt_read_ascription(parser);
    }
    if (rt_is_at(parser, ',')) {
        bracket->count++;
        parser->needs_operand = true;
    } else if (rt_is_at(parser, bracket->closer)) {
        parser->pending_count--;
        if (!bracket->is_group || bracket->count > 1) {
            rt_add_node(parser, bracket);
        }
    } else {
        return rt_expected(parser, bracket->closer == ')' ? "`,` or `)`" : "`,` or `]`");
    }
    rt_advance(parser);
    return true;
}

// Parents stand after their arguments, so going backwards meets them first.
static RT_BRIEF void rt_mark_parts(RtPhrase *phrase) {
    for (int index = phrase->node_count - 1; index >= 0;) {
        RtNode *node = &phrase->nodes[index];
        node->is_outer_tuple = phrase->text[node->place.start] == '(';
        node->is_part = !node->is_outer_tuple;
        phrase->nodes[node->first].opened += node->is_outer_tuple;
        index = (node->is_part ? node->first : index) - 1;
    }
}

RT_API bool rt_parse(RtPhrase *phrase) {
    RtParser parser = {.phrase = phrase};
    rt_advance(&parser);
    phrase->node_count = 0;
    rt_push_pending(&parser, (RtPending){.binding = RT_BINDS_NOTHING});
    bool is_right = true;
    while (is_right && parser.pending_count > 0) {
        is_right = parser.needs_operand ? rt_read_operand(&parser) : rt_read_continuation(&parser);
    }
    rt_release(parser.pending);
    if (is_right) {
        rt_mark_parts(phrase);
    }
    return is_right;
}
