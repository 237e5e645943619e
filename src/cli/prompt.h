// Reading commands from standard input. On a terminal, libedit adds editing, history and
// completion.
#ifndef ASPIK_CLI_PROMPT_H
#define ASPIK_CLI_PROMPT_H

#include "base/text.h"

typedef struct Prompt Prompt;

// The words that may complete one: the first of a command, or a later one.
typedef StringList (*Completer)(void *context, bool is_first);

// Shows a prompt only if `is_terminal`.
Prompt *prompt_new(bool is_terminal, Completer complete, void *context);

// Appends the next line, joined with those after it while it ends in a backslash. False at the end
// of the input. Ctrl-C drops what was typed.
bool prompt_read(Prompt *prompt, Text *line);

// Leaves the terminal as it was.
void prompt_close(Prompt *prompt);

#endif
