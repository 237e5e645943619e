#include "web/workspace.h"

#include "base/budget.h"
#include "base/files.h"
#include "core/find_op.h"
#include "derive/script.h"

#include <dirent.h>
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

static void watch_specs_in(Workspace *workspace, const char *folder) {
    watch(workspace, folder);
    DIR *listing = opendir(folder);
    if (!listing) {
        return;
    }
    for (const struct dirent *entry; (entry = readdir(listing));) {
        if (path_is_named_like_a_spec(entry->d_name)) {
            watch(workspace, string_format("%s/%s", folder, entry->d_name));
        }
    }
    closedir(listing);
}

// The cure for a wrong file may be in a used file, or be a file that does not exist yet.
static void watch_possible_cures(Workspace *workspace) {
    watch_specs_in(workspace, path_folder(workspace->options.path));
    FOR_EACH (const char *, folder, workspace->options.load.include_folders) {
        watch_specs_in(workspace, folder);
    }
    FOR_EACH (Diagnostic *, diagnostic, workspace->diagnostics.list) {
        if (diagnostic->span.source) {
            watch(workspace, diagnostic->span.source->path);
        }
    }
}

static void replay(Workspace *workspace, Source *script) {
    workspace->refusal = script_file_replay(&workspace->script, script, workspace->derivation);
    FOR_EACH (ScriptCommand, command, workspace->script.commands) {
        if (command.is_stalled) {
            LIST_PUSH(workspace->stalled, span_text(command.span));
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
    Source *script = has_script ? source_read(options->script_path, &workspace->diagnostics)
                                : source_of_text(options->script_path, "");
    if (!spec || !script) {
        return;
    }
    FOR_EACH (const char *, path, document->dependencies) {
        watch(workspace, path);
    }
    workspace->used_files = document->dependencies;
    workspace->document = document;
    workspace->spec = spec;
    workspace->derivation = derivation_new(document, spec, options->load, options->rule_files);
    replay(workspace, script);
}

// Stamps are taken before reading, so a save in between is noticed.
static void reload(Workspace *workspace) {
    *workspace = (Workspace){.options = workspace->options,
                             .revision = workspace->revision + 1,
                             .used_files = workspace->used_files};
    FOR_EACH (const char *, path, workspace->used_files) {
        watch(workspace, path);
    }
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

static bool has_changed(const Workspace *workspace, const char *path) {
    return !string_equal(stamp_of(path), map_get(&workspace->stamps, name_intern(path)));
}

void workspace_follow_files(Workspace *workspace) {
    FOR_EACH (MapEntry, watched, workspace->stamps.entries) {
        if (has_changed(workspace, watched.key)) {
            reload(workspace);
            return;
        }
    }
}

static const char *save(Workspace *workspace) {
    const char *script_path = workspace->options.script_path;
    if (has_changed(workspace, script_path)) {
        return "it was changed while the step was checked";
    }
    const char *text =
        script_file_text(&workspace->script, derivation_steps(workspace->derivation));
    const char *failure = file_write(script_path, text, strlen(text));
    map_put(&workspace->stamps, name_intern(script_path), stamp_of(script_path));
    return failure;
}

const Reply *workspace_run(Workspace *workspace, Span line) {
    const char *earlier_script = derivation_script(workspace->derivation);
    const Reply *reply = derivation_run(workspace->derivation, line);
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
    workspace->stalled = (StringList){0};
    workspace->refusal = (Diagnostics){0};
    workspace->revision++;
    workspace->derived = NULL;
    return reply;
}

static Document *derived_from_text(Workspace *workspace, Diagnostics *diagnostics) {
    const char *text = derivation_text(workspace->derivation, diagnostics);
    const char *path = string_format("<derived>/%s", path_name(workspace->options.path));
    return text ? load_source(source_of_text(path, text), &(LoadOptions){0}, diagnostics) : NULL;
}

// For the formats whose names ASPIK text would change.
static Document *derived_by_replay(Workspace *workspace, Diagnostics *diagnostics) {
    const WorkspaceOptions *options = &workspace->options;
    Document *document = load_source(workspace->document->source, &options->load, diagnostics);
    Spec *spec = document ? document_find_spec(document, options->spec_name, diagnostics) : NULL;
    if (!spec) {
        return NULL;
    }
    Derivation *derivation = derivation_new(document, spec, options->load, options->rule_files);
    Source *script = source_of_text(options->script_path, derivation_script(workspace->derivation));
    Diagnostics refusal = script_file_replay(NEW(ScriptFile), script, derivation);
    if (refusal.error_count > 0) {
        diagnostics_append(diagnostics, &refusal);
        return NULL;
    }
    derivation_install(derivation);
    return document;
}

Spec *workspace_derived(Workspace *workspace, Diagnostics *diagnostics) {
    if (derivation_steps(workspace->derivation).count == 0) {
        return workspace->spec;
    }
    if (!workspace->derived) {
        workspace->derived = workspace->document->format == FORMAT_ASPIK
                                 ? derived_from_text(workspace, diagnostics)
                                 : derived_by_replay(workspace, diagnostics);
    }
    return workspace->derived
               ? document_find_spec(workspace->derived, workspace->options.spec_name, diagnostics)
               : NULL;
}
