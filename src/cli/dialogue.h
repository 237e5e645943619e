// A derivation on the command line: prints the replies and runs their errands.
#ifndef ASPIK_CLI_DIALOGUE_H
#define ASPIK_CLI_DIALOGUE_H

#include "cli/input.h"
#include "derive/derivation.h"

typedef struct Saving {
    const char *path;
    const char *text;
} Saving;

typedef struct Dialogue {
    const Input *input;
    Derivation *derivation;
    StringList scripts; // the paths of those that are replayed
    StringList rule_files;
    const char *output; // given with -o, or NULL
    FILE *stream;       // for what commands print
    int width;
    bool has_colour;
    bool is_replaying; // steps print nothing, and SAVE waits until the script has ended well
    LIST(Saving) waiting;
    bool has_protocol;
    const char *protocol_path; // NULL for the stream
    const char *saved_script;  // the steps whose result is in some file
    bool has_quit;
} Dialogue;

// Runs the commands of a script or a typed line, up to the first that is refused.
ExitStatus dialogue_run(Dialogue *dialogue, Source *commands);

// Writes what SAVE has put off.
ExitStatus dialogue_save_waiting(Dialogue *dialogue);

// Writes the current spec to the file, or with NULL to standard output.
ExitStatus dialogue_write_spec(Dialogue *dialogue, const char *path);

// Whether the path is a file that was read; if so, prints why it must not be written.
bool dialogue_would_overwrite(const Dialogue *dialogue, const char *path);

#endif
