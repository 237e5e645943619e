#include "cli/dialogue.h"

#include "base/files.h"
#include "core/print.h"
#include "derive/script.h"

#include <errno.h>
#include <string.h>

static const char highlight_on[] = "\033[1;4m";
static const char highlight_off[] = "\033[0m";

static bool paths_equal(Path left, Path right) {
    return left.count == right.count &&
           (left.count == 0 || memcmp(left.items, right.items, sizeof(int) * left.count) == 0);
}

// Line by line, so that the indentation is not underlined.
static void add_highlighted(Text *text, const char *bytes, int length) {
    for (const char *end = bytes + length; bytes < end;) {
        size_t blanks = strspn(bytes, " \n");
        text_add_bytes(text, bytes, blanks);
        bytes += blanks;
        int line = (int)strcspn(bytes, "\n");
        line = bytes + line < end ? line : (int)(end - bytes);
        text_printf(text, "%s%.*s%s", highlight_on, line, bytes, highlight_off);
        bytes += line;
    }
}

static void add_change(Text *text, Change change, int width, bool has_colour) {
    if (!change.after) {
        text_printf(text, "deleted %s\n", declaration_text(change.op));
        return;
    }
    if (!change.before) {
        text_printf(text, "%s\n", declaration_text(change.op));
    }
    Text plain = {0};
    MarkList marks = {0};
    print_definition(&plain, change.op, change.after,
                     (PrintOptions){.width = width, .marks = &marks});
    // Clauses have no mark for the whole body, and the `=` of a `/=` has none.
    Mark changed = {0};
    for (Path path = change.path; has_colour && change.before && !changed.term && path.count >= 0;
         path.count--) {
        FOR_EACH (Mark, mark, marks) {
            changed = paths_equal(mark.path, path) ? mark : changed;
        }
    }
    text_add_bytes(text, text_string(&plain), changed.start);
    add_highlighted(text, text_string(&plain) + changed.start, changed.end - changed.start);
    text_printf(text, "%s\n", text_string(&plain) + changed.end);
}

static const char *reply_text(const Reply *reply, int width, bool has_colour) {
    Text text = {0};
    text_add(&text, reply->text ? reply->text : "");
    FOR_EACH (const char *, ground, reply->grounds) {
        text_printf(&text, "// %s\n", ground);
    }
    FOR_EACH (Change, change, reply->changes) {
        add_change(&text, change, width, has_colour);
    }
    return text_string(&text);
}

static ExitStatus append_to_file(const char *path, const char *text) {
    FILE *file = fopen(path, "a");
    bool is_written = file && fputs(text, file) != EOF;
    if (file && fclose(file) != 0) {
        is_written = false;
    }
    return is_written ? EXIT_DONE : command_fail("cannot write %s: %s", path, strerror(errno));
}

static ExitStatus print_reply(Dialogue *dialogue, Span command, const Reply *reply) {
    bool changes = reply->step || reply->changes.count > 0;
    bool is_echoed = changes && dialogue->has_protocol && !dialogue->protocol_path;
    const char *line = reply->step ? reply->step : span_text(command);
    if (is_echoed) {
        fprintf(dialogue->stream, "> %s\n", line);
    }
    if (is_echoed || !changes || !dialogue->is_replaying) {
        fputs(reply_text(reply, dialogue->width, dialogue->has_colour), dialogue->stream);
        fflush(dialogue->stream);
    }
    if (changes && dialogue->has_protocol && dialogue->protocol_path) {
        return append_to_file(
            dialogue->protocol_path,
            string_format("> %s\n%s", line, reply_text(reply, dialogue->width, false)));
    }
    return EXIT_DONE;
}

static bool is_one_of(StringList files, const char *kind, const char *path) {
    FOR_EACH (const char *, file, files) {
        if (file_is_same(file, path)) {
            command_fail("writing %s would overwrite the %s %s", path, kind, file);
            return true;
        }
    }
    return false;
}

static bool is_spec_or_rules(const Dialogue *dialogue, const char *path) {
    return input_would_be_overwritten(dialogue->input, path) ||
           is_one_of(dialogue->rule_files, "rules", path);
}

bool dialogue_would_overwrite(const Dialogue *dialogue, const char *path) {
    return is_spec_or_rules(dialogue, path) || is_one_of(dialogue->scripts, "script", path);
}

static ExitStatus write_file(Saving saving) {
    const char *failure = file_write(saving.path, saving.text, strlen(saving.text));
    return failure ? command_fail("cannot write %s: %s", saving.path, failure) : EXIT_DONE;
}

ExitStatus dialogue_save_waiting(Dialogue *dialogue) {
    ExitStatus status = EXIT_DONE;
    for (int i = 0; i < dialogue->waiting.count && status == EXIT_DONE; i++) {
        status = write_file(dialogue->waiting.items[i]);
    }
    dialogue->waiting.count = 0;
    return status;
}

ExitStatus dialogue_write_spec(Dialogue *dialogue, const char *path) {
    Diagnostics diagnostics = {0};
    const char *text = derivation_text(dialogue->derivation, &diagnostics);
    if (!text) {
        return input_report(&diagnostics);
    }
    if (path) {
        return write_file((Saving){path, text});
    }
    fputs(text, stdout);
    return EXIT_DONE;
}

// At the prompt, the script that was replayed may be saved again with the new steps.
static ExitStatus save(Dialogue *dialogue, const char *file) {
    const char *path = file ? file : dialogue->output;
    if (!path) {
        return command_fail("name a file: FILE.aspik for the spec, any other for the script");
    }
    bool is_spec = !file || string_ends_with(path, ".aspik");
    if (is_spec || dialogue->is_replaying ? dialogue_would_overwrite(dialogue, path)
                                          : is_spec_or_rules(dialogue, path)) {
        return EXIT_REFUSED;
    }
    Diagnostics diagnostics = {0};
    Saving saving = {path, is_spec ? derivation_text(dialogue->derivation, &diagnostics)
                                   : derivation_script(dialogue->derivation)};
    if (!saving.text) {
        return input_report(&diagnostics);
    }
    if (dialogue->is_replaying) {
        LIST_PUSH(dialogue->waiting, saving);
        return EXIT_DONE;
    }
    ExitStatus status = write_file(saving);
    if (status == EXIT_DONE) {
        fprintf(dialogue->stream, "wrote the %s to %s\n", is_spec ? "spec" : "script", path);
        dialogue->saved_script = derivation_script(dialogue->derivation);
    }
    return status;
}

static ExitStatus start_protocol(Dialogue *dialogue, const char *path) {
    if (path && (dialogue_would_overwrite(dialogue, path) || append_to_file(path, ""))) {
        return EXIT_REFUSED;
    }
    dialogue->has_protocol = true;
    dialogue->protocol_path = path;
    return EXIT_DONE;
}

static ExitStatus run_errand(Dialogue *dialogue, const Reply *reply) {
    switch (reply->errand) {
    case ERRAND_SAVE:
        return save(dialogue, reply->file);
    case ERRAND_PROTOCOL_ON:
        return start_protocol(dialogue, reply->file);
    case ERRAND_PROTOCOL_OFF:
        dialogue->has_protocol = false;
        break;
    case ERRAND_QUIT:
        dialogue->has_quit = true;
        break;
    case ERRAND_NONE:
        break;
    }
    return EXIT_DONE;
}

static ExitStatus run_command(Dialogue *dialogue, Span command) {
    const Reply *reply = derivation_run(dialogue->derivation, command);
    if (reply->status != EXIT_DONE) {
        return input_report(&reply->diagnostics);
    }
    ExitStatus status = print_reply(dialogue, command, reply);
    status = status == EXIT_DONE ? run_errand(dialogue, reply) : status;
    if (status != EXIT_DONE && dialogue->is_replaying) {
        Diagnostics diagnostics = {0};
        report_error(&diagnostics, command, "the script ends here");
        input_report(&diagnostics);
    }
    return status;
}

ExitStatus dialogue_run(Dialogue *dialogue, Source *commands) {
    SpanList spans = script_commands(commands);
    ExitStatus status = EXIT_DONE;
    for (int i = 0; i < spans.count && status == EXIT_DONE && !dialogue->has_quit; i++) {
        status = run_command(dialogue, spans.items[i]);
    }
    return status;
}
