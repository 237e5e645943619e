#include "cli/input.h"
#include "eval/report.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

typedef struct Session {
    Input input;
    Interpreter *interpreter;
    FILE *trace;
    long max_steps; // 0 for no limit
    bool keeps_going;
    ExitStatus status; // of the first term that failed
} Session;

static const Option options[] = {
    {"--trace", NULL, "show each call and its result on standard error"},
    {"--keep-going", NULL, "print <undefined>, <limit> or <error> for a term, and go on"},
    {"--max-steps", "N", "stop a term after about N calls"},
    {"--max-memory", "SIZE", "stop at this much memory, such as 500M or 2G"},
    {0},
};

// Each of these tells whether to go on to the next term.

static bool note_failure(Session *session, ExitStatus status) {
    if (session->status == EXIT_DONE) {
        session->status = status;
    }
    if (session->keeps_going) {
        puts(status == EXIT_UNDEFINED ? "<undefined>"
             : status == EXIT_LIMIT   ? "<limit>"
                                      : "<error>");
    }
    return session->keeps_going;
}

static bool evaluate(Session *session, Term *term) {
    Budget budget = budget_of_steps(session->max_steps);
    Evaluation result = evaluate_for_reader(session->interpreter, term,
                                            session->max_steps ? &budget : NULL, session->trace);
    if (result.status == EXIT_DONE) {
        return puts(result.text) != EOF;
    }
    Diagnostics diagnostics = {0};
    report_error(&diagnostics, result.place, "%s", result.text);
    input_report(&diagnostics);
    return note_failure(session, result.status);
}

static bool evaluate_span(Session *session, Span span) {
    Diagnostics diagnostics = {0};
    Setting setting = {.spec = session->input.spec, .allows_new_variables = true};
    Term *term = load_term(span, &setting, &diagnostics);
    return term ? evaluate(session, term) : note_failure(session, input_report(&diagnostics));
}

static bool evaluate_text(Session *session, const char *origin, const char *text, size_t length) {
    Diagnostics diagnostics = {0};
    Source *source = source_decode(origin, text, length, &diagnostics);
    return source ? evaluate_span(session, (Span){source, 0, source->length})
                  : note_failure(session, input_report(&diagnostics));
}

// A file is decoded whole, so it may be saved in any way that a spec may.
static void evaluate_file(Session *session) {
    Text bytes = {0};
    char block[1 << 16];
    for (size_t count; (count = fread(block, 1, sizeof block, stdin)) > 0;) {
        text_add_bytes(&bytes, block, count);
    }
    Diagnostics diagnostics = {0};
    Source *source = source_decode("<stdin>", text_string(&bytes), bytes.length, &diagnostics);
    bool goes_on = source || note_failure(session, input_report(&diagnostics));
    for (int start = 0, end; source && goes_on && start < source->length; start = end + 1) {
        end = start + (int)strcspn(source->text + start, "\n");
        if (start + (int)strspn(source->text + start, " \t") < end) {
            goes_on = evaluate_span(session, (Span){source, start, end});
        }
    }
}

static bool input_is_a_file(void) {
    struct stat input;
    return fstat(fileno(stdin), &input) == 0 && S_ISREG(input.st_mode);
}

static void evaluate_lines(Session *session) {
    char *line = NULL;
    size_t capacity = 0;
    bool goes_on = true;
    for (ssize_t length; goes_on && (length = getline(&line, &capacity, stdin)) > 0;) {
        if (strspn(line, " \t\r\n") < (size_t)length) {
            goes_on = evaluate_text(session, "<stdin>", line,
                                    (size_t)length - (line[length - 1] == '\n'));
            fflush(stdout); // whoever sent the line may be waiting for the answer
        }
    }
    free(line);
}

static ExitStatus run(const Invocation *invocation) {
    Session session = {
        .trace = option_given(invocation, "--trace") ? stderr : NULL,
        .max_steps = option_integer(invocation, "--max-steps", 1, 0),
        .keeps_going = option_given(invocation, "--keep-going"),
    };
    size_t max_memory = option_size(invocation, "--max-memory", memory_limit());
    ExitStatus status = input_load(invocation, &session.input);
    if (status != EXIT_DONE) {
        return status;
    }
    memory_set_limit(max_memory);
    session.interpreter = interpreter_new((InterpreterOptions){.trace = session.trace});
    StringList operands = invocation->operands;
    bool goes_on = true;
    for (int i = 1; goes_on && i < operands.count; i++) {
        goes_on = evaluate_text(&session, "<term>", operands.items[i], strlen(operands.items[i]));
    }
    if (operands.count == 1 && session.input.document->format == FORMAT_REC) {
        FOR_EACH (Term *, term, session.input.document->evaluations) {
            goes_on = goes_on && evaluate(&session, term);
        }
    } else if (operands.count == 1 && input_is_a_file()) {
        evaluate_file(&session);
    } else if (operands.count == 1) {
        evaluate_lines(&session);
    }
    return session.status;
}

const Command command_eval = {
    .name = "eval",
    .rank = 20,
    .operands = "FILE [TERM...]",
    .fewest_operands = 1,
    .most_operands = OPERANDS_ANY,
    .summary = "interpret terms, or a term on each line of standard input",
    .options = {options},
    .examples = "aspik eval sort.aspik 'sort([3, 1, 2])'\n"
                "aspik eval sort.aspik 'append([x, y], l)'\n"
                "aspik eval --trace sort.aspik 'min([2, 1])'\n",
    .run = run,
};
