#include "web/script_file.h"

#include "derive/script.h"

#include <string.h>

Diagnostics script_file_replay(ScriptFile *file, Source *source, Derivation *derivation) {
    *file = (ScriptFile){.source = source};
    SpanList commands = script_commands(source);
    const Reply *refusal = NULL;
    bool has_quit = false;
    FOR_EACH (Span, command, commands) {
        const Reply *reply = refusal || has_quit ? NULL : derivation_run(derivation, command);
        refusal = reply && reply->status != EXIT_DONE ? reply : refusal;
        has_quit |= reply && reply->errand == ERRAND_QUIT;
        Span span = {source, command.start, command.end};
        LIST_PUSH(file->commands, (ScriptCommand){span, reply, refusal != NULL});
    }
    return refusal ? refusal->diagnostics : (Diagnostics){0};
}

static void add_as_comment(Text *text, const char *prefix, const char *lines) {
    for (const char *line = lines; *line;) {
        size_t length = strcspn(line, "\n");
        text_printf(text, "// %s%.*s\n", prefix, (int)length, line);
        line += length + (line[length] == '\n');
    }
}

// The text from `start` to the command of this index, as whole lines. Nothing for mere separators.
static void add_text_before(Text *text, const ScriptFile *file, int start, int index) {
    const char *all = file->source->text;
    int end = index < file->commands.count ? file->commands.items[index].span.start
                                           : file->source->length;
    start += (int)strspn(all + start, " \t\n,;");
    while (end > start && strchr(" \t\n", all[end - 1])) {
        end--;
    }
    if (start < end) {
        text_printf(text, "%.*s\n", end - start, all + start);
    }
}

const char *script_file_text(const ScriptFile *file, ReplyList steps) {
    int kept_steps = 0;
    int kept_commands = 0;
    FOR_EACH (ScriptCommand, command, file->commands) {
        if (kept_steps < steps.count && command.reply == steps.items[kept_steps]) {
            kept_steps++;
            kept_commands = command_index + 1;
        }
    }
    Text text = {0};
    add_text_before(&text, file, 0, kept_commands);
    for (int index = kept_commands; index < file->commands.count; index++) {
        ScriptCommand command = file->commands.items[index];
        if (!command.reply || !command.reply->step) {
            add_as_comment(&text, command.is_stalled ? "set aside: " : "", span_text(command.span));
        }
        add_text_before(&text, file, command.span.end, index + 1);
    }
    for (int index = kept_steps; index < steps.count; index++) {
        text_printf(&text, "%s\n", steps.items[index]->step);
    }
    return text_string(&text);
}
