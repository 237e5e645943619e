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
bool command_unfold(Attempt *attempt);
bool command_fold(Attempt *attempt);
bool command_bind(Attempt *attempt);
bool command_unbind(Attempt *attempt);
bool command_showlaws(Attempt *attempt);
bool command_uselaw(Attempt *attempt);
bool command_elim(Attempt *attempt);
bool command_instantiate(Attempt *attempt);
bool command_simplify(Attempt *attempt);
bool command_define(Attempt *attempt);
bool command_law(Attempt *attempt);
bool command_redefine(Attempt *attempt);
bool command_replace(Attempt *attempt);
bool command_measure(Attempt *attempt);
bool command_delete(Attempt *attempt);

// In session.c: those that show things, move through the history, or send an errand.
bool command_show(Attempt *attempt);
bool command_eval_term(Attempt *attempt);
bool command_history(Attempt *attempt);
bool command_version(Attempt *attempt);
bool command_undo(Attempt *attempt);
bool command_redo(Attempt *attempt);
bool command_protocol(Attempt *attempt);
bool command_save(Attempt *attempt);
bool command_quit(Attempt *attempt);

#endif
