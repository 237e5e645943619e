#include "web/workspace.h"

#include "base/budget.h"
#include "base/files.h"
#include "core/find_op.h"
#include "derive/script.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

// Changes whenever the file does.
static const char *stamp_of(const char *path) {
    struct stat file = {0};
    stat(path, &file);
    return string_format("%ju %jd %jd.%ld", (uintmax_t)file.st_ino, (intmax_t)file.st_size,
                         (intmax_t)file.st_ctim.tv_sec, file.st_ctim.tv_nsec);
}

static void watch(Workspace *workspace, const char *path) {
    if (!map_has(&workspace->stamps, name_intern(path))) {
        map_put(&workspace->stamps, name_intern(path), stamp_of(path));
    }
}

// The cure for a wrong file may be in a used file, or be a file that does not exist yet.
static void watch_possible_cures(Workspace *workspace) {
    watch(workspace, path_folder(workspace->options.path));
    FOR_EACH (const char *, folder, workspace->options.load.include_folders) {
        watch(workspace, folder);
    }
    FOR_EACH (Diagnostic *, diagnostic, workspace->diagnostics.list) {
        if (diagnostic->span.source) {
            watch(workspace, diagnostic->span.source->path);
        }
    }
}

static void add_remarks(StringList *remarks, const char *prefix, const char *text,
                        bool only_comments) {
    for (const char *line = text; *line;) {
        size_t length = strcspn(line, "\n");
        const char *start = line + strspn(line, " \t");
        if (!only_comments || string_starts_with(start, "//") || *start == '#') {
            LIST_PUSH(*remarks, string_format("%s%.*s\n", prefix, (int)length, line));
        }
        line += length + (line[length] == '\n');
    }
}

static void replay(Workspace *workspace, Source *script) {
    add_remarks(&workspace->remarks, "", script->text, true);
    SpanList commands = script_commands(script);
    FOR_EACH (Span, command, commands) {
        const Reply *reply =
            workspace->stalled.count > 0 ? NULL : derivation_run(workspace->derivation, command);
        if (!reply || reply->status != EXIT_DONE) {
            LIST_PUSH(workspace->stalled, span_text(command));
        } else if (reply->errand != ERRAND_NONE) {
            add_remarks(&workspace->remarks, "// ", span_text(command), false);
        }
        if (reply && reply->status != EXIT_DONE) {
            LIST_APPEND(workspace->diagnostics.list, reply->diagnostics.list);
        }
    }
}

static void read_files(void *context) {
    Workspace *workspace = context;
    const WorkspaceOptions *options = &workspace->options;
    Document *document = load_file(options->path, &options->load, &workspace->diagnostics);
    Spec *spec =
        document ? document_find_spec(document, options->spec_name, &workspace->diagnostics) : NULL;
    bool has_script = access(options->script_path, F_OK) == 0;
    Source *script = has_script ? source_read(options->script_path, &workspace->diagnostics) : NULL;
    if (!spec || (has_script && !script)) {
        return;
    }
    FOR_EACH (const char *, path, document->dependencies) {
        watch(workspace, path);
    }
    workspace->document = document;
    workspace->spec = spec;
    workspace->derivation = derivation_new(document, spec, options->load, options->rule_files);
    if (script) {
        replay(workspace, script);
    }
}

// Stamps are taken before reading, so a save in between is noticed.
static void reload(Workspace *workspace) {
    *workspace = (Workspace){.options = workspace->options, .revision = workspace->revision + 1};
    watch(workspace, workspace->options.path);
    watch(workspace, workspace->options.script_path);
    FOR_EACH (const char *, path, workspace->options.rule_files) {
        watch(workspace, path);
    }
    const char *limit = limit_try(read_files, workspace);
    if (limit) {
        report_limit(&workspace->diagnostics, (Span){0}, "%s", limit);
        workspace->derivation = NULL;
    }
    if (!workspace->derivation) {
        watch_possible_cures(workspace);
    }
    if (budget_is_interrupted()) {
        // The replay was cut short, so it has to be done again.
        map_put(&workspace->stamps, name_intern(workspace->options.path), "");
    }
}

Workspace *workspace_open(WorkspaceOptions options) {
    Workspace *workspace = NEW(Workspace);
    workspace->options = options;
    reload(workspace);
    return workspace;
}

void workspace_follow_files(Workspace *workspace) {
    FOR_EACH (MapEntry, watched, workspace->stamps.entries) {
        if (!string_equal(stamp_of(watched.key), watched.value)) {
            reload(workspace);
            return;
        }
    }
}

// Steps that no longer replay stay in the script as comments.
static const char *save(Workspace *workspace) {
    FOR_EACH (const char *, command, workspace->stalled) {
        add_remarks(&workspace->remarks, "// set aside: ", command, false);
    }
    const char *text = string_format("%s%s", string_join(workspace->remarks, ""),
                                     derivation_script(workspace->derivation));
    const char *script_path = workspace->options.script_path;
    const char *failure = file_write(script_path, text, strlen(text));
    map_put(&workspace->stamps, name_intern(script_path), stamp_of(script_path));
    return failure;
}

const Reply *workspace_run(Workspace *workspace, const char *line) {
    const char *earlier_script = derivation_script(workspace->derivation);
    const Reply *reply = derivation_run(workspace->derivation, derivation_line(line));
    Reply *refusal = NEW(Reply);
    refusal->status = EXIT_REFUSED;
    if (reply->errand != ERRAND_NONE) {
        report_error(&refusal->diagnostics, (Span){0},
                     "this command is for aspik pt: here each step is saved as it is taken");
        return refusal;
    }
    if (string_equal(earlier_script, derivation_script(workspace->derivation))) {
        return reply;
    }
    const char *failure = save(workspace);
    if (failure) {
        reload(workspace);
        report_error(&refusal->diagnostics, (Span){0},
                     "the step is not taken, because %s cannot be written: %s",
                     workspace->options.script_path, failure);
        return refusal;
    }
    if (workspace->stalled.count > 0) {
        reload(workspace);
    }
    workspace->revision++;
    workspace->derived = NULL;
    return reply;
}

Spec *workspace_derived(Workspace *workspace, Diagnostics *diagnostics) {
    if (derivation_steps(workspace->derivation).count == 0) {
        return workspace->spec;
    }
    const char *text =
        workspace->derived ? NULL : derivation_text(workspace->derivation, diagnostics);
    if (text) {
        Source *source = source_of_text(
            string_format("%s/derived.aspik", path_folder(workspace->options.path)), text);
        workspace->derived = load_source(source, &workspace->options.load, diagnostics);
    }
    bool keeps_name = workspace->document->format == FORMAT_ASPIK;
    return workspace->derived
               ? document_find_spec(workspace->derived,
                                    keeps_name ? workspace->options.spec_name : NULL, diagnostics)
               : NULL;
}
