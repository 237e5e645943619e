// usage: measure REPORT SECONDS STACK_KIB COMMAND...
// Runs a command and writes its status, CPU seconds and peak KiB to REPORT. Python cannot measure
// the peak itself, because a child inherits the resident size of the process that started it.
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { STATUS_NOT_STARTED = 127 };

// A stack of 0 KiB stays as it is, and a negative one is as large as the system allows.
static void set_limits(long seconds, long stack_kib) {
    struct rlimit limit = {(rlim_t)seconds, (rlim_t)seconds + 1};
    setrlimit(RLIMIT_CPU, &limit);
    limit = (struct rlimit){0, 0};
    setrlimit(RLIMIT_CORE, &limit);
    if (stack_kib != 0 && getrlimit(RLIMIT_STACK, &limit) == 0) {
        limit.rlim_cur = stack_kib < 0 ? limit.rlim_max : (rlim_t)stack_kib * 1024;
        setrlimit(RLIMIT_STACK, &limit);
    }
}

static double seconds_of(struct timeval time) {
    return (double)time.tv_sec + (double)time.tv_usec / 1e6;
}

int main(int count, char **arguments) {
    if (count < 5) {
        fputs("usage: measure REPORT SECONDS STACK_KIB COMMAND...\n", stderr);
        return 2;
    }
    pid_t child = fork();
    if (child == 0) {
        set_limits(strtol(arguments[2], NULL, 10), strtol(arguments[3], NULL, 10));
        signal(SIGXCPU, SIG_DFL);
        execvp(arguments[4], arguments + 4);
        perror(arguments[4]);
        _exit(STATUS_NOT_STARTED);
    }
    int status = 0;
    struct rusage usage;
    if (child < 0 || wait4(child, &status, 0, &usage) < 0) {
        perror("measure");
        return 1;
    }
    FILE *report = fopen(arguments[1], "w");
    if (!report) {
        perror(arguments[1]);
        return 1;
    }
    fprintf(report, "%d %f %ld\n", WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status),
            seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime), usage.ru_maxrss);
    return fclose(report) != 0;
}
