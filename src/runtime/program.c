#include "runtime/program.h"

#include "runtime/answer.h"
#include "runtime/failure.h"
#include "runtime/lines.h"
#include "runtime/memory.h"
#include "runtime/overloads.h"
#include "runtime/parser.h"
#include "runtime/settings.h"
#include "runtime/token.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

// The exit statuses that are no RtStatus.
enum { RT_EXIT_REFUSED = 1, RT_EXIT_USAGE = 2 };

enum { RT_OUTPUT_BUFFER_BYTES = 1 << 16 };

typedef struct RtSession {
    RtSettings settings;
    RtPhrase phrase;
    bool is_wrong; // the latest term
    bool is_over;
    bool has_lost_output;
    int status; // of the first failure
} RtSession;

static RT_BRIEF void rt_note_failure(RtSession *session, int status, const char *placeholder) {
    session->status = session->status ? session->status : status;
    if (placeholder && session->settings.keeps_going) {
        puts(placeholder);
    } else {
        session->is_over = true;
    }
}

static RT_BRIEF void rt_lose_output(RtSession *session) {
    bool is_limit = errno == ENOMEM;
    if (!session->has_lost_output) {
        fprintf(stderr, "%s: error: cannot write to standard output: %s\n",
                session->settings.program, strerror(errno));
    }
    session->has_lost_output = true;
    rt_note_failure(session, is_limit ? RT_LIMIT : RT_EXIT_REFUSED, NULL);
}

static RT_BRIEF void rt_flush_output(RtSession *session) {
    if (fflush(stdout) != 0 || ferror(stdout)) {
        rt_lose_output(session);
    }
}

static RT_BRIEF void rt_report_blame(const RtSession *session, RtStatus status) {
    if (status == RT_LIMIT) {
        fprintf(stderr, "%s: error: the memory limit of %.4g MB is reached; see --max-memory\n",
                session->settings.program, (double)rt_memory_limit() / (1 << 20));
        return;
    }
    if (rt_blame.file) {
        fprintf(stderr, "%s:%d: ", rt_blame.file, rt_blame.line);
    } else {
        fprintf(stderr, "%s: ", session->settings.program);
    }
    fprintf(stderr, "error: undefined value%s%s: %s\n", rt_blame.op ? " in " : "",
            rt_blame.op ? rt_blame.op : "", rt_blame.reason);
}

static RT_BRIEF void rt_work_on_term(void *context) {
    RtSession *session = context;
    session->is_wrong = !rt_parse(&session->phrase) || !rt_resolve(&session->phrase);
    if (!session->is_wrong && !rt_answer(&session->phrase, stdout)) {
        rt_lose_output(session);
    }
}

static RT_BRIEF void rt_take_term(RtSession *session) {
    RtStatus status = rt_try(rt_work_on_term, session);
    if (status != RT_DONE) {
        rt_flush_output(session);
        rt_report_blame(session, status);
        rt_note_failure(session, (int)status, status == RT_LIMIT ? "<limit>" : "<undefined>");
    } else if (session->is_wrong) {
        rt_note_failure(session, RT_EXIT_REFUSED, "<error>");
    }
}

static RT_BRIEF void rt_take_arguments(RtSession *session) {
    char origin[32];
    for (int index = 0; index < session->settings.term_count && !session->is_over; index++) {
        snprintf(origin, sizeof origin, "<term %d>", index + 1);
        session->phrase.origin = origin;
        session->phrase.line = 1;
        session->phrase.text = session->settings.terms[index];
        session->phrase.length = (int)strlen(session->phrase.text);
        rt_take_term(session);
        rt_flush_output(session);
    }
    session->phrase.origin = NULL;
}

static RT_BRIEF void rt_take_lines(RtSession *session) {
    const char *program = session->settings.program;
    RtLines lines = {0};
    RtLineOutcome outcome = RT_LINE_READ;
    session->phrase.origin = "<stdin>";
    while (!session->is_over &&
           (outcome = rt_read_line(&lines, &session->phrase)) == RT_LINE_READ) {
        RtToken first = {0};
        rt_scan(&session->phrase, &first);
        if (first.kind != RT_TOKEN_END) {
            rt_take_term(session);
        }
    }
    if (outcome == RT_LINE_FLUSH_FAILED) {
        rt_lose_output(session);
    } else if (outcome == RT_LINE_READ_FAILED) {
        fprintf(stderr, "%s: error: cannot read standard input: %s\n", program, strerror(errno));
        rt_note_failure(session, RT_EXIT_REFUSED, NULL);
    } else if (outcome == RT_LINE_TOO_LONG) {
        fprintf(stderr, "%s: error: line %ld is longer than 512 MB or the memory limit\n", program,
                session->phrase.line + 1);
        rt_note_failure(session, RT_LIMIT, NULL);
    }
    free(lines.bytes);
}

RT_API int rt_main(const RtSignature *signature, int count, char **arguments) {
    RtSession session = {.phrase.signature = signature};
    if (!rt_read_settings(&session.settings, count, arguments)) {
        return RT_EXIT_USAGE;
    }
    // A closed pipe and a file-size limit become failed writes, which are reported.
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    // On the heap, where the collector does not search it; it is needed until the process ends.
    setvbuf(stdout, malloc(RT_OUTPUT_BUFFER_BYTES), _IOFBF, RT_OUTPUT_BUFFER_BYTES);
    rt_stats.is_on = session.settings.shows_stats;
    rt_start(true);
    rt_set_memory_limit(session.settings.memory_limit);
    if (session.settings.shows_help) {
        rt_print_help(&session.settings, signature);
    } else if (session.settings.term_count > 0) {
        rt_take_arguments(&session);
    } else {
        rt_take_lines(&session);
    }
    rt_flush_output(&session);
    if (session.settings.shows_stats) {
        fprintf(stderr,
                "cells: %zu\nallocated bytes: %zu\npeak frame bytes: %zu\npeak table bytes: %zu\n",
                rt_stats.cells, rt_stats.allocated_bytes, rt_stats.peak_frame_bytes,
                rt_stats.peak_table_bytes);
    }
    return session.status;
}
