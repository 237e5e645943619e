// A derivation: a spec, and the checked steps that lead from it to another with the same meaning.
// The engine reads no file and writes to no terminal; the prompt and the web page are its clients.
//
// What a step does depends only on the steps before it. Previews, refused and undone steps leave no
// trace, and proofs count steps, not seconds, so the script replays alike on every machine.
// `budget_set_interrupted` makes the running step end as refused; the caller clears the flag.
#ifndef ASPIK_DERIVE_DERIVATION_H
#define ASPIK_DERIVE_DERIVATION_H

#include "base/limits.h"
#include "check/load.h"
#include "core/subterms.h"

typedef struct Derivation Derivation;

// One definition that an op has had. Its variables have the names that they are printed with.
typedef struct Version {
    const Definition *definition;
    const char *step; // the script line that made it; NULL for the spec's own
} Version;

// Versions are numbered from 1.
typedef struct History {
    LIST(Version) versions;
    int current;
} History;

// What a step does to one op.
typedef struct Change {
    Op *op;
    const Definition *before; // NULL if the op is new
    const Definition *after;  // NULL if it is deleted
    Path path;                // in both bodies, to the smallest subterm that holds every difference
} Change;

// What only the front end can do.
typedef enum Errand {
    ERRAND_NONE,
    ERRAND_SAVE,
    ERRAND_PROTOCOL_ON,
    ERRAND_PROTOCOL_OFF,
    ERRAND_QUIT,
} Errand;

// The answer to one command.
typedef struct Reply {
    ExitStatus status;       // EXIT_DONE, EXIT_REFUSED or EXIT_LIMIT
    Diagnostics diagnostics; // why it is refused, with places in the command's text
    const char *step;        // the line for the script; NULL if the command is not a step
    LIST(Change) changes;
    StringList grounds; // why the step keeps the meaning, a sentence each
    const char *text;   // what SHOW, SHOWLAWS, EVAL and the like print, in whole lines; or NULL
    Errand errand;
    const char *file; // named with the errand, or NULL
} Reply;

// A derivation with no steps yet. `rule_files` adds to the rules of ELIM.
Derivation *derivation_new(Document *document, Spec *spec, LoadOptions options,
                           StringList rule_files);

// Runs one command. A refused one changes nothing.
Reply *derivation_run(Derivation *derivation, Span command);

// The reply that `derivation_run` would give, without any change.
Reply *derivation_try(Derivation *derivation, Span command);

// A command that comes from no file.
Span derivation_line(const char *text);

// The ops that have a definition: the spec's own and those that steps made or changed, then with
// `with_used` those of the specs that it uses.
OpList derivation_ops(Derivation *derivation, bool with_used);

// The op as commands name it, and the op of such a name or NULL.
const char *derivation_op_name(Derivation *derivation, Op *op);
Op *derivation_find_op(Derivation *derivation, const char *name);

// The versions of a defined op, and the current one.
History derivation_history(Derivation *derivation, Op *op);
const Definition *derivation_definition(Derivation *derivation, Op *op);

// The path, in both bodies, to the smallest subterm that holds every difference.
Path definitions_difference(const Definition *before, const Definition *after);

// The replies of the steps in force, oldest first, and of those that REDO would take, next first.
typedef LIST(const Reply *) ReplyList;
ReplyList derivation_steps(const Derivation *derivation);
ReplyList derivation_undone_steps(const Derivation *derivation);

// The steps in force as a script, which replays to the same spec.
const char *derivation_script(const Derivation *derivation);

// The file with the current definitions, or NULL after reporting why it cannot be written.
const char *derivation_text(Derivation *derivation, Diagnostics *diagnostics);

// Makes the current definitions those of the loaded spec, as for compiling it.
// The derivation must not be used afterwards.
void derivation_install(Derivation *derivation);

// The words that start a command, in capitals, and the names of the laws that are stated.
StringList derivation_command_names(void);
StringList derivation_law_names(Derivation *derivation);

#endif
