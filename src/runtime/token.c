#include "runtime/token.h"

#include <string.h>

typedef struct RtOperator {
    const char *spelling;
    const char *name;
    RtBinding binding;
} RtOperator;

// A spelling stands before any other that starts it.
static const RtOperator rt_operators[] = {
    {"or", "or", RT_BINDS_OR},         {"\u2228", "or", RT_BINDS_OR},
    {"and", "and", RT_BINDS_AND},      {"\u2227", "and", RT_BINDS_AND},
    {"not", "not", RT_BINDS_NOT},      {"\u00AC", "not", RT_BINDS_NOT},
    {"=", "=", RT_BINDS_COMPARISON},   {"/=", "/=", RT_BINDS_COMPARISON},
    {"!=", "/=", RT_BINDS_COMPARISON}, {"\u2260", "/=", RT_BINDS_COMPARISON},
    {"<=", "<=", RT_BINDS_COMPARISON}, {"\u2264", "<=", RT_BINDS_COMPARISON},
    {">=", ">=", RT_BINDS_COMPARISON}, {"\u2265", ">=", RT_BINDS_COMPARISON},
    {"<", "<", RT_BINDS_COMPARISON},   {">", ">", RT_BINDS_COMPARISON},
    {"+", "+", RT_BINDS_SUM},          {"-", "-", RT_BINDS_SUM},
    {"\u2212", "-", RT_BINDS_SUM},     {"*", "*", RT_BINDS_PRODUCT},
    {"div", "div", RT_BINDS_PRODUCT},  {"mod", "mod", RT_BINDS_PRODUCT},
    {NULL, NULL, RT_BINDS_NOTHING},
};

// What pasting and editors bring in: no-break and thin spaces, and the byte-order mark.
static const char *const rt_wide_spaces[] = {"\u00A0", "\u2007", "\u2009", "\u200B",
                                             "\u202F", "\u3000", "\uFEFF", NULL};

RT_INLINE bool rt_is_digit(char byte) {
    return byte >= '0' && byte <= '9';
}

RT_INLINE bool rt_is_ascii_letter(char byte) {
    return (byte | 0x20) >= 'a' && (byte | 0x20) <= 'z';
}

RT_INLINE bool rt_is_punctuation(char byte) {
    return byte == '(' || byte == ')' || byte == ',' || byte == '[' || byte == ']';
}

static RT_BRIEF int rt_matched_length(const char *text, const char *start) {
    int length = 0;
    while (start[length] && start[length] == text[length]) {
        length++;
    }
    return start[length] ? 0 : length;
}

static RT_BRIEF int rt_space_length(const char *text) {
    for (const char *const *space = rt_wide_spaces; (*text & 0x80) && *space; space++) {
        if (rt_matched_length(text, *space)) {
            return (int)strlen(*space);
        }
    }
    return *text == ' ' || (*text >= '\t' && *text <= '\r');
}

static RT_BRIEF int rt_comment_length(const char *text) {
    if (text[0] == '/' && text[1] == '/') {
        return (int)strcspn(text, "\n");
    }
    const char *end = text[0] == '/' && text[1] == '*' ? strstr(text + 2, "*/") : NULL;
    return end ? (int)(end + 2 - text) : 0;
}

static RT_BRIEF const RtOperator *rt_operator_at(const char *text) {
    for (const RtOperator *known = rt_operators; known->spelling; known++) {
        if (*known->spelling == *text && rt_matched_length(text, known->spelling)) {
            return known;
        }
    }
    return NULL;
}

// Any other character beyond ASCII counts as a letter: a name that is not the spec's fails later.
static RT_BRIEF bool rt_is_letter(const char *text) {
    return *text & 0x80 ? !rt_space_length(text) && !rt_operator_at(text)
                        : rt_is_ascii_letter(*text);
}

static RT_BRIEF int rt_name_length(const char *text) {
    if (!rt_is_letter(text)) {
        return 0;
    }
    const char *end = text;
    while (rt_is_digit(*end) || *end == '_' || *end == '\'' || rt_is_letter(end)) {
        end++;
    }
    return (int)(end - text) + (*end == '?');
}

static RT_BRIEF int rt_word_length(const char *text) {
    const char *end = text;
    while ((unsigned char)*end > ' ' && !rt_is_punctuation(*end) &&
           !((*end & 0x80) && rt_space_length(end))) {
        end++;
    }
    return (int)(end - text);
}

static RT_BRIEF void rt_classify(RtToken *token, bool has_operators) {
    const char *text = token->name;
    int length = has_operators ? rt_name_length(text) : rt_word_length(text);
    const RtOperator *known = has_operators ? rt_operator_at(text) : NULL;
    if (known && length <= (int)strlen(known->spelling)) {
        *token = (RtToken){RT_TOKEN_OPERATOR,
                           known->binding,
                           {token->place.start, (int)strlen(known->spelling)},
                           known->name,
                           (int)strlen(known->name)};
    } else if (length > 0) {
        token->kind = RT_TOKEN_NAME;
        token->place.length = token->name_length = length;
    } else if (rt_is_digit(*text)) {
        token->kind = RT_TOKEN_NUMERAL;
        token->place.length = (int)strspn(text, "0123456789");
        token->name = RT_NUMERAL_NAME;
    }
}

RT_API void rt_scan(const RtPhrase *phrase, RtToken *token) {
    const char *text = phrase->text + token->place.start + token->place.length;
    for (int skipped = 1; skipped && (*text <= ' ' || *text == '/' || (*text & 0x80));) {
        skipped = *text == ' ' ? 1 : *text == '/' ? rt_comment_length(text) : rt_space_length(text);
        text += skipped;
    }
    token->kind = rt_is_punctuation(*text) ? RT_TOKEN_PUNCTUATION : RT_TOKEN_STRAY;
    token->binding = RT_BINDS_NOTHING;
    token->place.start = (int)(text - phrase->text);
    token->place.length = token->place.start < phrase->length;
    token->name = text;
    token->name_length = 0;
    if (token->place.length == 0) {
        token->kind = RT_TOKEN_END;
    } else if (token->kind == RT_TOKEN_STRAY) {
        rt_classify(token, phrase->signature->has_operators);
    }
}
