// Parses the text of a phrase into its nodes, by operator precedence with a stack on the heap.
#ifndef ASPIK_RUNTIME_PARSER_H
#define ASPIK_RUNTIME_PARSER_H

#include "runtime/phrase.h"

// Replaces the nodes. On a fault complains and returns false. May allocate.
RT_API RT_BRIEF bool rt_parse(RtPhrase *phrase);

#endif
