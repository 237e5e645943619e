// The words of a term that a built program reads.
#ifndef ASPIK_RUNTIME_TOKEN_H
#define ASPIK_RUNTIME_TOKEN_H

#include "runtime/phrase.h"

typedef enum RtTokenKind {
    RT_TOKEN_END,
    RT_TOKEN_NAME,
    RT_TOKEN_NUMERAL,
    RT_TOKEN_OPERATOR,
    RT_TOKEN_PUNCTUATION, // a bracket or a comma
    RT_TOKEN_STRAY,
} RtTokenKind;

// Loosest first.
typedef enum RtBinding {
    RT_BINDS_NOTHING,
    RT_BINDS_OR,
    RT_BINDS_AND,
    RT_BINDS_NOT,
    RT_BINDS_COMPARISON,
    RT_BINDS_SUM,
    RT_BINDS_PRODUCT,
    RT_BINDS_SIGN,
} RtBinding;

typedef struct RtToken {
    RtTokenKind kind;
    RtBinding binding; // of an operator
    RtPlace place;
    const char *name; // what to look up; an operator's is its ASCII spelling
    int name_length;
} RtToken;

// Replaces the token by the next one, past spaces and comments. `{0}` stands before the first.
RT_API RT_BRIEF void rt_scan(const RtPhrase *phrase, RtToken *token);

#endif
