// ASPIK text to trees. Each function reports what is wrong, several faults in a run.
#ifndef ASPIK_SYNTAX_PARSE_H
#define ASPIK_SYNTAX_PARSE_H

#include "base/diagnostics.h"
#include "syntax/tree.h"

// Reads a file's specs, and tells whether the text is well formed.
bool parse_specs(Source *source, SpecSyntaxList *specs, Diagnostics *diagnostics);

// Reads a term or a formula; NULL if it is not well formed.
Expression *parse_expression(Span span, Diagnostics *diagnostics);

#endif
