// The commands. Each reads its operands and tells whether it is accepted.
#ifndef ASPIK_DERIVE_COMMANDS_H
#define ASPIK_DERIVE_COMMANDS_H

#include "derive/attempt.h"

typedef struct Verb {
    const char *name;
    const char *operands;
    const char *summary;
    const char *details; // for HELP with the name, in whole lines
    bool (*run)(Attempt *attempt);
} Verb;

// The command of this name in any letter case, or NULL.
const Verb *verb_find(const char *name);

// Whether the first word of the text is a command's name.
bool verb_starts(const char *text);

// The name with the operands.
const char *verb_usage(const Verb *verb);

// Steps, each in the file of its kind.
bool verb_unfold(Attempt *attempt);
bool verb_fold(Attempt *attempt);
bool verb_bind(Attempt *attempt);
bool verb_unbind(Attempt *attempt);
bool verb_showlaws(Attempt *attempt);
bool verb_uselaw(Attempt *attempt);
bool verb_elim(Attempt *attempt);
bool verb_instantiate(Attempt *attempt);
bool verb_simplify(Attempt *attempt);
bool verb_define(Attempt *attempt);
bool verb_law(Attempt *attempt);
bool verb_redefine(Attempt *attempt);
bool verb_replace(Attempt *attempt);
bool verb_measure(Attempt *attempt);
bool verb_delete(Attempt *attempt);

// In session.c: those that show things, move through the history, or send an errand.
bool verb_show(Attempt *attempt);
bool verb_eval(Attempt *attempt);
bool verb_history(Attempt *attempt);
bool verb_version(Attempt *attempt);
bool verb_undo(Attempt *attempt);
bool verb_redo(Attempt *attempt);
bool verb_protocol(Attempt *attempt);
bool verb_save(Attempt *attempt);
bool verb_quit(Attempt *attempt);

#endif
