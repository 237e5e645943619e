// A script as its author wrote it, so that writing the steps back keeps its comments and layout.
#ifndef ASPIK_WEB_SCRIPT_FILE_H
#define ASPIK_WEB_SCRIPT_FILE_H

#include "derive/derivation.h"

typedef struct ScriptCommand {
    Span span;          // in the text with its comments
    const Reply *reply; // NULL if it was not run
    bool is_stalled;    // it is refused, or comes after one that is
} ScriptCommand;

typedef struct ScriptFile {
    Source *source;
    LIST(ScriptCommand) commands;
} ScriptFile;

// Runs the commands up to QUIT or the first refusal, whose diagnostics it returns.
Diagnostics script_file_replay(ScriptFile *file, Source *source, Derivation *derivation);

// A script for these steps. It is the file's text up to the last of them that the file has. Of the
// rest, undone steps are dropped, and other commands become comments.
const char *script_file_text(const ScriptFile *file, ReplyList steps);

#endif
