// The table that makes equal terms one pointer. It keeps no term alive. For term.c alone.
#ifndef ASPIK_CORE_TERM_TABLE_H
#define ASPIK_CORE_TERM_TABLE_H

#include "core/term.h"

// The shared term equal to `node`, whose hash is set and whose arrays may be temporary.
Term *term_table_share(Term *node);

#endif
