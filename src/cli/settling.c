// With several jobs, the easy props are settled here first, so that every child inherits them as
// laws. A child sends back only its report: a theorem never leaves the process whose kernel made
// it. So when a child proves a prop, each later prop that is still unknown gets a new child, which
// proves the earlier one again and then has it as a law.
#include "cli/settling.h"

#include "prove/testing/counterexample.h"

#include <poll.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum { EASY_SHARE = 20, NEGATION_STEPS = 400 * 1000, PIPE_CHUNK = 4096, SHOWN_NAME = 50 };

typedef struct Task {
    Prop *prop;
    json_t *report;
    bool is_lemma;  // proved by a child
    int lemmas_had; // how many earlier props were, when its last child started; -1 before that
    pid_t child;    // while one runs
    int pipe;
    Text received;
} Task;

typedef struct Run {
    const Settling *settling;
    Prover *prover;
    Task *tasks;
    int count;
    int delivered;
    int running;
    bool shows_progress;
} Run;

typedef struct Attempt {
    Run *run;
    Prop *prop;
    Budget budget;
    json_t *report;
} Attempt;

// It has a prover of its own, which may settle props in any order.
static Judgement prove_negation(const Settling *settling, const Prop *prop, Budget *budget) {
    Formula *negation = prop->role == PROP_AXIOM || settling->options.no_counterexamples
                            ? NULL
                            : counterexample_negation(prop->formula);
    Budget share = budget_within(budget, budget->steps / 4 < NEGATION_STEPS ? budget->steps / 4
                                                                            : NEGATION_STEPS);
    return negation ? prover_prove(prover_new(settling->spec, settling->options), negation, &share)
                    : (Judgement){0};
}

static void attempt_prop(void *context) {
    Attempt *attempt = context;
    const Settling *settling = attempt->run->settling;
    Judgement negation = prove_negation(settling, attempt->prop, &attempt->budget);
    bool is_false = negation.verdict == VERDICT_PROVED;
    // Even then, values say more than a proof does.
    Budget share =
        budget_within(&attempt->budget, is_false ? PROVER_STEPS_QUICK : attempt->budget.steps);
    Judgement judgement = prover_settle(attempt->run->prover, attempt->prop, &share);
    attempt->report = is_false && judgement.verdict == VERDICT_UNKNOWN
                          ? report_of_refuted_prop(attempt->prop, negation, settling->shows_proof)
                          : report_of_prop(attempt->prop, judgement, settling->shows_proof);
}

static json_t *report_of_failure(const Prop *prop, const char *why) {
    json_t *report = report_of_prop(prop, (Judgement){.verdict = VERDICT_UNKNOWN}, false);
    json_object_set_new(report, "limit", json_of_string(why));
    return report;
}

static json_t *settle(Run *run, Prop *prop, Allowance allowance) {
    double start = clock_seconds();
    Attempt attempt = {.run = run, .prop = prop, .budget = allowance_budget(allowance)};
    const char *limit = limit_try(attempt_prop, &attempt);
    if (limit) {
        // The search was left halfway, so its state cannot be used again.
        run->prover = prover_new(run->settling->spec, run->settling->options);
        attempt.report = report_of_failure(prop, limit);
    }
    json_object_set_new(attempt.report, "steps", json_integer(attempt.budget.spent));
    json_object_set_new(attempt.report, "milliseconds",
                        json_integer((json_int_t)(1000 * (clock_seconds() - start))));
    return attempt.report;
}

static void show_progress(const Run *run, const Prop *prop) {
    if (run->shows_progress) {
        fflush(stdout);
        fputs("\r\033[K", stderr);
    }
    if (run->shows_progress && prop) {
        fprintf(stderr, "[%d/%d] %.*s", run->delivered + 1, run->count, SHOWN_NAME, prop->name);
    }
}

static int lemmas_before(const Run *run, const Task *task) {
    int count = 0;
    for (const Task *earlier = run->tasks; earlier < task; earlier++) {
        count += earlier->is_lemma;
    }
    return count;
}

static bool needs_child(const Run *run, const Task *task) {
    return run->settling->jobs > 1 && !task->child &&
           report_has_verdict(task->report, VERDICT_UNKNOWN) &&
           task->lemmas_had < lemmas_before(run, task);
}

static void deliver(Run *run) {
    for (; run->delivered < run->count; run->delivered++) {
        Task *task = &run->tasks[run->delivered];
        if (!task->report || task->child || needs_child(run, task)) {
            return;
        }
        show_progress(run, NULL);
        run->settling->receive(run->settling->context, task->report);
    }
}

static _Noreturn void work_as_child(Run *run, const Task *task, int out) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    for (const Task *earlier = run->tasks; earlier < task; earlier++) {
        if (earlier->is_lemma) {
            settle(run, earlier->prop, run->settling->allowance);
        }
    }
    _exit(json_dumpfd(settle(run, task->prop, run->settling->allowance), out, JSON_COMPACT) != 0);
}

static void start_child(Run *run, Task *task) {
    int ends[2];
    task->lemmas_had = lemmas_before(run, task);
    fflush(NULL);
    bool has_pipe = pipe(ends) == 0;
    pid_t child = has_pipe ? fork() : -1;
    if (child == 0) {
        work_as_child(run, task, ends[1]);
    }
    if (has_pipe) {
        close(ends[1]);
    }
    if (child > 0) {
        task->child = child;
        task->pipe = ends[0];
        task->received = (Text){0};
        run->running++;
        return;
    }
    if (has_pipe) {
        close(ends[0]);
    }
    task->report = settle(run, task->prop, run->settling->allowance);
}

static void read_from_child(Run *run, Task *task) {
    char chunk[PIPE_CHUNK];
    ssize_t length = read(task->pipe, chunk, sizeof chunk);
    if (length > 0) {
        text_add_bytes(&task->received, chunk, (size_t)length);
        return;
    }
    close(task->pipe);
    waitpid(task->child, NULL, 0);
    task->child = 0;
    run->running--;
    json_t *report = json_loads(text_string(&task->received), 0, NULL);
    json_decref(task->report);
    task->report = report ? report : report_of_failure(task->prop, "its process ended early");
    task->is_lemma = report_has_verdict(task->report, VERDICT_PROVED);
}

static void wait_for_children(Run *run) {
    struct pollfd *pipes = NEW_ARRAY(struct pollfd, run->running + 1);
    LIST(Task *) owners = {0};
    for (Task *task = run->tasks; task < run->tasks + run->count; task++) {
        if (task->child) {
            pipes[owners.count] = (struct pollfd){.fd = task->pipe, .events = POLLIN};
            LIST_PUSH(owners, task);
        }
    }
    if (owners.count > 0 && poll(pipes, (nfds_t)owners.count, -1) > 0) {
        FOR_EACH (Task *, task, owners) {
            if (pipes[task_index].revents) {
                read_from_child(run, task);
            }
        }
    }
}

static void run_children(Run *run) {
    while (run->delivered < run->count) {
        for (int i = run->delivered; i < run->count && run->running < run->settling->jobs; i++) {
            if (needs_child(run, &run->tasks[i])) {
                start_child(run, &run->tasks[i]);
            }
        }
        show_progress(run, run->tasks[run->delivered].prop);
        wait_for_children(run);
        deliver(run);
    }
}

void settle_props(const Settling *settling) {
    Run run = {.settling = settling,
               .prover = prover_new(settling->spec, settling->options),
               .tasks = NEW_ARRAY(Task, settling->props.count + 1),
               .count = settling->props.count,
               .shows_progress = isatty(STDERR_FILENO) && !settling->options.trace};
    Allowance first = settling->allowance;
    if (settling->jobs > 1) {
        first.seconds /= EASY_SHARE;
        // The prover tries a prop again only if it is given more steps than before.
        first.steps = first.steps > 0 ? 1 + first.steps / EASY_SHARE : PROVER_STEPS_NORMAL;
    }
    FOR_EACH (Prop *, prop, settling->props) {
        show_progress(&run, prop);
        run.tasks[prop_index] =
            (Task){.prop = prop, .report = settle(&run, prop, first), .lemmas_had = -1};
        deliver(&run);
    }
    run_children(&run);
    show_progress(&run, NULL);
}
