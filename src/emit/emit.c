#include "emit/writer.h"

#include "base/embedded.h"

#include <string.h>

static const char INCLUDE[] = "#include \"runtime/";

Emitter *emitter_new(Module *module) {
    Emitter *emitter = NEW(Emitter);
    emitter->module = module;
    emit_require_runtime(emitter, "number");
    emit_require_runtime(emitter, "stack");
    emit_require_runtime(emitter, "shape");
    return emitter;
}

void emit_require_runtime(Emitter *emitter, const char *name) {
    map_add(&emitter->runtime, name_intern(name));
}

static const char *entry_function(Emitter *emitter, const Routine *entry) {
    write_function(emitter, entry->function);
    return routine_name(emitter, entry);
}

const char *emit_entry_function(Emitter *emitter, Op *op) {
    return entry_function(emitter, module_entry(emitter->module, op, false));
}

const char *emit_entry(Emitter *emitter, Op *op, bool is_owning) {
    const Routine *entry = module_entry(emitter->module, op, is_owning);
    return string_format("{%s, %s}", entry_function(emitter, entry),
                         entry->is_unshared[0] ? "true" : "false");
}

// Pastes a runtime file after the headers that it includes, unless that has been done.
static void paste(Emitter *emitter, Text *text, Map *pasted, const char *name, char extension) {
    const EmbeddedFile *file = embedded_find(string_format("src/runtime/%s.%c", name, extension));
    if (!file || !map_add(pasted, file)) {
        return;
    }
    Text own = {0};
    for (const char *line = file->bytes; *line;) {
        size_t length = strcspn(line, "\n");
        length += line[length] == '\n';
        if (string_starts_with(line, INCLUDE)) {
            const char *start = line + strlen(INCLUDE);
            const char *included = string_slice(start, strcspn(start, "."));
            emit_require_runtime(emitter, included);
            paste(emitter, text, pasted, included, 'h');
        } else if (length > 1 || (own.length > 0 && own.bytes[own.length - 2] != '\n')) {
            text_add_bytes(&own, line, length);
        }
        line += length;
    }
    text_printf(text, "// ---- Runtime: %s.%c\n\n%s\n", name, extension, text_string(&own));
}

const char *emit_file(Emitter *emitter, const char *opening, const char *closing) {
    Text text = {0};
    text_printf(&text, "%s\n#define RT_SINGLE_FILE\n\n", opening);
    Map pasted = {0};
    FOR_EACH (MapEntry, entry, emitter->runtime.entries) {
        paste(emitter, &text, &pasted, entry.key, 'h');
        paste(emitter, &text, &pasted, entry.key, 'c');
    }
    write_descriptions(emitter);
    text_printf(&text, "// ---- Sorts and constants\n\n%s%s", text_string(&emitter->descriptions),
                text_string(&emitter->declarations));
    text_printf(&text, "// ---- Ops\n\n%s%s", text_string(&emitter->functions), closing);
    return text_string(&text);
}
