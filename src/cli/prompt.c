#include "cli/prompt.h"

#include "base/budget.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef HAVE_LIBEDIT
#include <histedit.h>
#include <locale.h>
#include <strings.h>
#endif

enum { HISTORY_LINES = 1000 };

struct Prompt {
    bool is_terminal;
    const char *text;
    Completer complete;
    void *context;
#ifdef HAVE_LIBEDIT
    EditLine *editor; // NULL without a terminal
    History *history;
#endif
};

static bool read_plain_line(Prompt *prompt, Text *line) {
    if (prompt->is_terminal) {
        fputs(prompt->text, stdout);
        fflush(stdout);
    }
    char *bytes = NULL;
    size_t capacity = 0;
    ssize_t length = getline(&bytes, &capacity, stdin);
    if (length > 0) {
        text_add_bytes(line, bytes, length);
    }
    free(bytes);
    clearerr(stdin);
    return length > 0;
}

#ifdef HAVE_LIBEDIT

static Prompt *prompt_of(EditLine *editor) {
    Prompt *prompt = NULL;
    el_get(editor, EL_CLIENTDATA, &prompt);
    return prompt;
}

static char *prompt_text(EditLine *editor) {
    return (char *)prompt_of(editor)->text;
}

static StringList completions(Prompt *prompt, const char *start, bool is_first) {
    StringList words = prompt->complete(prompt->context, is_first);
    StringList found = {0};
    FOR_EACH (const char *, word, words) {
        bool is_new = (is_first ? strncasecmp : strncmp)(word, start, strlen(start)) == 0;
        FOR_EACH (const char *, earlier, found) {
            is_new = is_new && !string_equal(earlier, word);
        }
        if (is_new) {
            LIST_PUSH(found, word);
        }
    }
    return found;
}

static size_t common_length(StringList words) {
    size_t length = strlen(words.items[0]);
    FOR_EACH (const char *, word, words) {
        while (strncmp(word, words.items[0], length) != 0 || (word[length] & 0xc0) == 0x80) {
            length--;
        }
    }
    return length;
}

static unsigned char complete_word(EditLine *editor, int key) {
    (void)key;
    const LineInfo *line = el_line(editor);
    const char *start = line->cursor;
    while (start > line->buffer && !strchr(" ,;(=[", start[-1])) {
        start--;
    }
    const char *typed = string_slice(start, line->cursor - start);
    bool is_first = line->buffer + strspn(line->buffer, " ") >= start;
    StringList found = completions(prompt_of(editor), typed, is_first);
    if (found.count == 0) {
        return CC_ERROR;
    }
    size_t length = common_length(found);
    if (found.count > 1 && length == strlen(typed)) {
        printf("\n%s\n", string_join(found, "  "));
        return CC_REDISPLAY;
    }
    // A command's name replaces what was typed, whose letter case may differ.
    el_deletestr(editor, is_first ? (int)strlen(typed) : 0);
    size_t kept = is_first ? 0 : strlen(typed);
    el_insertstr(editor, string_format("%.*s%s", (int)(length - kept), found.items[0] + kept,
                                       found.count == 1 && is_first ? " " : ""));
    return CC_REDISPLAY;
}

static unsigned char drop_line(EditLine *editor, int key) {
    (void)editor;
    (void)key;
    budget_set_interrupted(true);
    return CC_EOF;
}

static void start_editor(Prompt *prompt) {
    setlocale(LC_CTYPE, "");
    prompt->editor = el_init("aspik", stdin, stdout, stderr);
    prompt->history = history_init();
    HistEvent event;
    history(prompt->history, &event, H_SETSIZE, HISTORY_LINES);
    history(prompt->history, &event, H_SETUNIQUE, 1);
    el_set(prompt->editor, EL_CLIENTDATA, prompt);
    el_set(prompt->editor, EL_PROMPT, prompt_text);
    el_set(prompt->editor, EL_EDITOR, "emacs");
    el_set(prompt->editor, EL_SIGNAL, 1);
    el_set(prompt->editor, EL_HIST, history, prompt->history);
    el_set(prompt->editor, EL_ADDFN, "complete", "complete a word", complete_word);
    el_set(prompt->editor, EL_BIND, "^I", "complete", NULL);
    el_set(prompt->editor, EL_BIND, "^R", "em-inc-search-prev", NULL);
    // While a line is edited Ctrl-C is a key: a signal between two reads would go unnoticed.
    el_set(prompt->editor, EL_SETTY, "-d", "-intr", NULL);
    el_set(prompt->editor, EL_ADDFN, "drop-line", "drop the line", drop_line);
    el_set(prompt->editor, EL_BIND, "^C", "drop-line", NULL);
    el_source(prompt->editor, NULL);
}

static bool read_line(Prompt *prompt, Text *line) {
    if (!prompt->is_terminal) {
        return read_plain_line(prompt, line);
    }
    if (!prompt->editor) {
        start_editor(prompt);
    }
    // Before the prompt shows, so that no key is lost to the terminal's own editing.
    el_set(prompt->editor, EL_PREP_TERM, 1);
    int count = 0;
    const char *bytes = el_gets(prompt->editor, &count);
    if (!bytes || count <= 0) {
        return false;
    }
    text_add(line, bytes);
    if (bytes[strspn(bytes, " \n")]) {
        history(prompt->history, &(HistEvent){0}, H_ENTER,
                string_slice(bytes, strcspn(bytes, "\n")));
    }
    return true;
}

void prompt_close(Prompt *prompt) {
    if (prompt->editor) {
        el_end(prompt->editor);
        history_end(prompt->history);
    }
}

#else

static bool read_line(Prompt *prompt, Text *line) {
    return read_plain_line(prompt, line);
}

void prompt_close(Prompt *prompt) {
    (void)prompt;
}

#endif

Prompt *prompt_new(bool is_terminal, Completer complete, void *context) {
    Prompt *prompt = NEW(Prompt);
    *prompt = (Prompt){.is_terminal = is_terminal, .complete = complete, .context = context};
    return prompt;
}

bool prompt_read(Prompt *prompt, Text *line) {
    for (;;) {
        budget_set_interrupted(false);
        prompt->text = line->length > 0 ? "... " : "pt> ";
        Text piece = {0};
        bool has_piece = read_line(prompt, &piece);
        if (budget_is_interrupted()) {
            puts("");
            *line = (Text){0};
        } else if (has_piece && string_ends_with(text_string(&piece), "\\\n")) {
            text_add_bytes(line, piece.bytes, piece.length - 2);
            text_add(line, "\n ");
        } else {
            text_add_bytes(line, text_string(&piece), piece.length);
            return line->length > 0;
        }
    }
}
