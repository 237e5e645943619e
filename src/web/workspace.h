// A derivation that lives in two files: the spec, which is only read, and the script, which holds
// every step before the step is confirmed. When either changes on disk, both are read again.
#ifndef ASPIK_WEB_WORKSPACE_H
#define ASPIK_WEB_WORKSPACE_H

#include "web/script_file.h"

typedef struct WorkspaceOptions {
    const char *path;
    const char *script_path;
    const char *spec_name; // NULL for the file's last
    LoadOptions load;
    StringList rule_files;
} WorkspaceOptions;

typedef struct Workspace {
    WorkspaceOptions options;
    long revision;           // grows with every change
    Diagnostics diagnostics; // of reading the files
    Document *document;      // NULL while the files are wrong, as are the next two
    Spec *spec;
    Derivation *derivation;
    StringList stalled;    // the script's commands from the first that is now refused
    Diagnostics refusal;   // why that one is
    ScriptFile script;     // as it was read
    StringList used_files; // when the spec was last right
    Map stamps;            // path -> the state of the file when it was read
    Document *derived;     // what `workspace_derived` made for this revision
} Workspace;

// Reads the spec and replays the script, if there is one.
Workspace *workspace_open(WorkspaceOptions options);

// Reads the files again if one has changed.
void workspace_follow_files(Workspace *workspace);

// Runs a command. A step that cannot be saved is refused.
const Reply *workspace_run(Workspace *workspace, Span line);

// The spec with the current definitions, checked afresh, or NULL after reporting why not.
Spec *workspace_derived(Workspace *workspace, Diagnostics *diagnostics);

#endif
