#include "cli/scratch.h"

#include <errno.h>
#include <ftw.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>

enum { OPEN_FOLDERS_MOST = 8 };

static const char name_start[] = ".aspik-";
static const int ending_signals[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGXFSZ};

// A signal handler has no context argument.
static struct sigaction earlier_actions[COUNT_OF(ending_signals)];
static int scratch_count;
static volatile sig_atomic_t held_signal;
static volatile sig_atomic_t running_child;

static void hold_signal(int number) {
    if (number == SIGXFSZ) {
        return; // the write fails, and is reported as on a full disk
    }
    held_signal = number;
    if (running_child > 0) {
        kill(running_child, number);
    }
}

static void start_holding(void) {
    if (scratch_count++ > 0) {
        return;
    }
    struct sigaction action = {.sa_handler = hold_signal, .sa_flags = SA_RESTART};
    for (int index = 0; index < COUNT_OF(ending_signals); index++) {
        sigaction(ending_signals[index], NULL, &earlier_actions[index]);
        if (earlier_actions[index].sa_handler != SIG_IGN) {
            sigaction(ending_signals[index], &action, NULL);
        }
    }
}

static void stop_holding(void) {
    if (--scratch_count > 0) {
        return;
    }
    for (int index = 0; index < COUNT_OF(ending_signals); index++) {
        sigaction(ending_signals[index], &earlier_actions[index], NULL);
    }
    if (held_signal) {
        raise(held_signal);
    }
}

const char *scratch_new(const char *parent) {
    if (!parent) {
        const char *chosen = getenv("TMPDIR");
        parent = chosen && *chosen ? chosen : "/tmp";
    }
    // The C compiler would take a path that starts with `-` or `@` for an option.
    Text path = {0};
    text_printf(&path, "%s%s/%sXXXXXX", *parent == '/' ? "" : "./", parent, name_start);
    start_holding();
    if (!mkdtemp(path.bytes)) {
        int cause = errno;
        stop_holding();
        errno = cause;
        return NULL;
    }
    return path.bytes;
}

bool scratch_has_name(const char *name) {
    return string_starts_with(name, name_start);
}

const char *scratch_write(const char *scratch, const char *name, const char *contents) {
    const char *path = string_format("%s/%s", scratch, name);
    FILE *file = fopen(path, "wbx");
    if (!file) {
        return NULL;
    }
    bool is_written = fputs(contents, file) != EOF;
    return fclose(file) == 0 && is_written ? path : NULL;
}

int scratch_wait(pid_t child) {
    running_child = child;
    if (held_signal) {
        kill(child, held_signal);
    }
    int status = -1;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
    }
    running_child = 0;
    return status;
}

bool scratch_is_interrupted(void) {
    return held_signal != 0;
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk) {
    (void)status;
    (void)type;
    (void)walk;
    remove(path);
    return 0;
}

void folder_remove(const char *path) {
    nftw(path, remove_entry, OPEN_FOLDERS_MOST, FTW_DEPTH | FTW_PHYS | FTW_MOUNT);
}

void scratch_remove(const char *scratch) {
    folder_remove(scratch);
    stop_holding();
}
