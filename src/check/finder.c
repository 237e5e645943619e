#include "check/finder.h"

#include "base/embedded.h"
#include "base/files.h"
#include "check/scope.h"
#include "syntax/parse.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <utf8proc.h>

static const char *const library_folders[] = {"lib/specs/", "lib/specs/examples/"};
static const char *const built_in_files[] = {"bool.aspik", "nat.aspik", "int.aspik"};

const char *name_lower(const char *name) {
    Text lower = {0};
    for (const utf8proc_uint8_t *at = (const utf8proc_uint8_t *)name; *at;) {
        utf8proc_int32_t character;
        utf8proc_ssize_t size = utf8proc_iterate(at, -1, &character);
        utf8proc_uint8_t bytes[4];
        if (size <= 0) {
            text_add_char(&lower, (char)*at++);
            continue;
        }
        text_add_bytes(&lower, (char *)bytes,
                       utf8proc_encode_char(utf8proc_tolower(character), bytes));
        at += size;
    }
    return text_string(&lower);
}

const char *file_identity(const char *path) {
    char *real = realpath(path, NULL);
    const char *identity = name_intern(real ? real : path);
    free(real);
    return identity;
}

const char *find_file(const char *name, const Source *beside, const LoadOptions *options) {
    StringList folders = {0};
    LIST_PUSH(folders, path_folder(beside->path));
    if (options) {
        LIST_APPEND(folders, options->include_folders);
    }
    FOR_EACH (const char *, folder, folders) {
        bool is_whole = name[0] == '/' || string_equal(folder, ".");
        const char *separator = string_ends_with(folder, "/") ? "" : "/";
        const char *path = is_whole ? name : string_format("%s%s%s", folder, separator, name);
        if (access(path, F_OK) == 0) {
            return path;
        }
    }
    return NULL;
}

static const EmbeddedFile *library_file(const char *name) {
    for (int index = 0; index < COUNT_OF(library_folders); index++) {
        const EmbeddedFile *file =
            embedded_find(string_format("%s%s", library_folders[index], name));
        if (file) {
            return file;
        }
    }
    return NULL;
}

static bool is_built_in_name(const char *name) {
    for (int index = 0; index < COUNT_OF(built_in_files); index++) {
        if (string_equal(name, built_in_files[index])) {
            return true;
        }
    }
    return false;
}

static SpecFile *parse_file(Finder *finder, Source *source, const char *identity) {
    SpecFile *file = NEW(SpecFile);
    map_put(&finder->files, identity, file);
    SpecSyntaxList specs;
    if (!source || !parse_specs(source, &specs, finder->diagnostics)) {
        return file;
    }
    file->source = source;
    FOR_EACH (SpecSyntax *, syntax, specs) {
        if (map_has(&file->specs, syntax->name.text)) {
            report_error(finder->diagnostics, span_of(source, syntax->name.extent),
                         "this file already has a spec named %s", syntax->name.text);
            continue;
        }
        Written *written = NEW(Written);
        *written = (Written){.syntax = syntax, .file = file};
        map_put(&file->specs, syntax->name.text, written);
    }
    return file;
}

static SpecFile *open_library_file(Finder *finder, const EmbeddedFile *embedded) {
    const char *identity = name_intern(string_format("<library>/%s", path_name(embedded->path)));
    SpecFile *file = map_get(&finder->files, identity);
    if (!file) {
        file = parse_file(finder, source_of_text(identity, embedded->bytes), identity);
        file->is_library = true;
        file->is_built_in = is_built_in_name(path_name(embedded->path));
    }
    return file;
}

SpecFile *finder_add(Finder *finder, Source *source) {
    LIST_PUSH(finder->paths, source->path);
    // A copy of BOOL, NAT or INT on disk is that spec, as no other text can declare a primitive.
    const char *name = path_name(source->path);
    if (is_built_in_name(name) && string_equal(source->text, library_file(name)->bytes)) {
        return open_library_file(finder, library_file(name));
    }
    return parse_file(finder, source, file_identity(source->path));
}

static SpecFile *open_file(Finder *finder, const char *path) {
    const char *identity = file_identity(path);
    SpecFile *file = map_get(&finder->files, identity);
    if (!file) {
        Source *source = source_read(path, finder->diagnostics);
        file = source ? finder_add(finder, source) : parse_file(finder, NULL, identity);
        map_put(&finder->files, identity, file);
    }
    return file;
}

static void report_not_found(Finder *finder, const SpecFile *from, Word name, const char *wanted) {
    Diagnostic *error = report_error(finder->diagnostics, span_of(from->source, name.extent),
                                     "cannot find the spec %s", name.text);
    if (diagnostics_are_full(finder->diagnostics)) {
        return;
    }
    StringList names = names_in(&from->specs);
    for (const EmbeddedFile *file = embedded_files; file->path; file++) {
        if (string_starts_with(file->path, library_folders[0])) {
            const char *base = path_name(file->path);
            Text upper = {0};
            for (size_t at = 0; at < strcspn(base, "."); at++) {
                text_add_char(&upper, (char)toupper((unsigned char)base[at]));
            }
            LIST_PUSH(names, text_string(&upper));
        }
    }
    diagnostic_suggest(error, name.text, names);
    diagnostic_note(error,
                    "it is not in this file, and there is no %s beside it, in an -I folder "
                    "or in the library",
                    wanted);
}

Written *finder_find(Finder *finder, SpecFile *from, Word name) {
    Written *written = map_get(&from->specs, name.text);
    if (written) {
        return written;
    }
    // What the library uses is in the library, whatever the user's files are called.
    const char *wanted = string_format("%s.aspik", name_lower(name.text));
    const char *path = from->is_library ? NULL : find_file(wanted, from->source, finder->options);
    SpecFile *file = path ? open_file(finder, path) : NULL;
    // A user's list.aspik that holds other specs is not in the way of the library's LIST.
    if (library_file(wanted) && (!file || (file->source && !map_has(&file->specs, name.text)))) {
        file = open_library_file(finder, library_file(wanted));
    }
    if (!file) {
        report_not_found(finder, from, name, wanted);
        return NULL;
    }
    written = map_get(&file->specs, name.text);
    if (!written && file->source) {
        diagnostic_suggest(report_error(finder->diagnostics, span_of(from->source, name.extent),
                                        "%s has no spec named %s", file->source->path, name.text),
                           name.text, names_in(&file->specs));
    }
    return written;
}

Written *finder_bool(Finder *finder) {
    SpecFile *file = open_library_file(finder, library_file(built_in_files[0]));
    return file->specs.entries.items[0].value;
}
