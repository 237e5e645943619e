#include "derive/script.h"

#include "derive/commands.h"
#include "derive/operands.h"

#include <string.h>

static void blank_out(char *text, size_t length) {
    for (size_t i = 0; i < length; i++) {
        text[i] = text[i] == '\n' ? '\n' : ' ';
    }
}

// The source with blanks for its comments, so that every place stays where it is. What stands in
// double quotes is a file's name.
static char *without_comments(const Source *source) {
    char *text = (char *)string_slice(source->text, source->length);
    for (char *next = text; *next; next++) {
        const char *end = NULL;
        if (*next == '"' && next[1 + strcspn(next + 1, "\"\n")] == '"') {
            next += 1 + strcspn(next + 1, "\"");
        } else if (*next == '#' || string_starts_with(next, "//")) {
            blank_out(next, strcspn(next, "\n"));
        } else if (string_starts_with(next, "/*") && (end = strstr(next + 2, "*/"))) {
            blank_out(next, end + 2 - next);
        }
    }
    return text;
}

static bool goes_on(const char *line) {
    return (*line == ' ' || *line == '\t' || *line == '\n') && !verb_starts(line);
}

SpanList script_commands(Source *script) {
    char *text = without_comments(script);
    Source *source = source_of_text(script->path, text);
    SpanList commands = {0};
    int start = 0;
    for (int offset = 0; offset <= script->length; offset++) {
        const char *after = text + offset + 1;
        bool ends = offset == script->length || (text[offset] == '\n' && !goes_on(after)) ||
                    (text[offset] == ';' && verb_starts(after));
        if (text[offset] == ';' && !ends) {
            text[offset] = ' '; // between clauses, where the language needs nothing
        }
        if (ends) {
            Span command = span_trimmed((Span){source, start, offset});
            if (command.start < command.end) {
                LIST_PUSH(commands, command);
            }
            start = offset + 1;
        }
    }
    return commands;
}

Span derivation_line(const char *text) {
    char *line = without_comments(source_of_text("<step>", text));
    for (char *next = line; (next = strchr(next, ';'));) {
        *next = ' ';
    }
    Source *source = source_of_text("<step>", line);
    return (Span){source, 0, source->length};
}
