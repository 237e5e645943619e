// Resolves the overloading in a parsed phrase. From the leaves up, it finds the sorts that each
// subterm can have; then, from the root down, it picks the reading in which the fewest numerals are
// int. Two such readings are an ambiguity.
#ifndef ASPIK_RUNTIME_OVERLOADS_H
#define ASPIK_RUNTIME_OVERLOADS_H

#include "runtime/phrase.h"

// Sets each node's op. On a fault complains and returns false. May allocate.
RT_API RT_BRIEF bool rt_resolve(RtPhrase *phrase);

#endif
