// The terms and rules of a REC file, checked from the leaves up.
#ifndef ASPIK_CHECK_REC_TERMS_H
#define ASPIK_CHECK_REC_TERMS_H

#include "check/rec/rec_rules.h"
#include "syntax/rec.h"

typedef struct RecNames {
    Map sorts;     // name -> Sort *
    Map ops;       // name -> OpList *
    Map variables; // name -> Sort *
    Map places;    // Op * -> the places within its arguments
    Diagnostics *diagnostics;
} RecNames;

// The line's closed term, or NULL after reporting what is wrong.
Term *rec_check_term(RecNames *names, const RecLine *line);

// Fills in the line's rule and returns the op that it defines, or NULL after reporting.
Op *rec_check_rule(RecNames *names, const RecLine *line, RewriteRule *rule);

#endif
