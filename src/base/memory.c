#include "base/memory.h"

#include "base/limits.h"

#include <gc.h>
#include <pthread.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#define MEGABYTE ((size_t)1 << 20)
#define STACK_BYTES (4096 * MEGABYTE) // address space: a page costs memory only once it is used
#define HUGE_PAGES_FROM (8 * MEGABYTE)
#define GUARD_BYTES MEGABYTE
#define DEFAULT_LIMIT_MOST (4096 * MEGABYTE)

static size_t limit_bytes;
static char *stack_guard;
static struct sigaction earlier_fault_action;

void *memory_allocate(size_t size) {
    return GC_malloc(size);
}

void *memory_allocate_bytes(size_t size) {
    return GC_malloc_atomic(size);
}

void *memory_copy(const void *original, size_t size) {
    void *copy = memory_allocate(size);
    return size ? memcpy(copy, original, size) : copy;
}

void memory_set_limit(size_t bytes) {
    limit_bytes = bytes;
    GC_set_max_heap_size(bytes);
}

size_t memory_limit(void) {
    return limit_bytes;
}

void memory_prefer_huge_pages(void *block, size_t bytes) {
    if (bytes >= HUGE_PAGES_FROM) {
        size_t skipped = -(uintptr_t)block % (size_t)sysconf(_SC_PAGESIZE);
        madvise((char *)block + skipped, bytes - skipped, MADV_HUGEPAGE);
    }
}

void memory_expect(size_t bytes) {
    if (bytes > GC_get_free_bytes() && bytes < limit_bytes / 4 && GC_expand_hp(bytes) &&
        bytes >= HUGE_PAGES_FROM) {
        void *room = GC_malloc_atomic_ignore_off_page(bytes); // the way to learn its address
        memory_prefer_huge_pages(room, bytes);
        GC_free(room);
    }
}

void memory_exhausted(void) {
    // Formatted in place, since there may be no heap left for the message.
    static char message[100];
    snprintf(message, sizeof message, "the memory limit of %zu MB was reached",
             limit_bytes / MEGABYTE);
    limit_leave(message);
}

static void *on_out_of_memory(size_t wanted) {
    (void)wanted;
    memory_exhausted();
}

static void on_fault(int signal_number, siginfo_t *details, void *context) {
    (void)context;
    char *address = details->si_addr;
    if (address >= stack_guard && address < stack_guard + GUARD_BYTES) {
        static const char message[] = "aspik: error: the limit on the depth of terms was reached\n";
        (void)!write(STDERR_FILENO, message, sizeof message - 1);
        _exit(EXIT_LIMIT);
    }
    sigaction(signal_number, &earlier_fault_action, NULL); // the fault repeats, and is a real one
}

static void watch_stack(void) {
    static char signal_stack[1 << 16];
    stack_t current;
    sigaltstack(NULL, &current);
    if (current.ss_flags & SS_DISABLE) {
        sigaltstack(&(stack_t){.ss_sp = signal_stack, .ss_size = sizeof signal_stack}, NULL);
    }
    struct sigaction action = {.sa_sigaction = on_fault, .sa_flags = SA_SIGINFO | SA_ONSTACK};
    sigaction(SIGSEGV, &action, &earlier_fault_action);
}

static void start_collector(void *stack_bottom) {
    GC_set_stackbottom(NULL, &(struct GC_stack_base){.mem_base = stack_bottom});
    GC_set_handle_fork(1);
    GC_INIT();
    GC_set_warn_proc(GC_ignore_warn_proc);
    GC_set_oom_fn(on_out_of_memory);
    GC_set_max_retries(1);
    GC_set_free_space_divisor(2);
    GC_set_min_bytes_allocd(24 * MEGABYTE);
    size_t half = (size_t)sysconf(_SC_PHYS_PAGES) * (size_t)sysconf(_SC_PAGESIZE) / 2;
    memory_set_limit(half < DEFAULT_LIMIT_MOST ? half : DEFAULT_LIMIT_MOST);
}

typedef struct Job {
    int (*work)(void *context);
    void *context;
    sigset_t signal_mask;
    int status;
} Job;

static void *run_job(void *argument) {
    Job *job = argument;
    pthread_sigmask(SIG_SETMASK, &job->signal_mask, NULL);
    watch_stack();
    start_collector(__builtin_frame_address(0));
    job->status = job->work(job->context);
    return NULL;
}

// Under a cap on address space, most of it is left to the heap.
static size_t stack_size(void) {
    struct rlimit space;
    if (getrlimit(RLIMIT_AS, &space) == 0 && space.rlim_cur / 4 < STACK_BYTES) {
        return space.rlim_cur / 4 / MEGABYTE * MEGABYTE;
    }
    return STACK_BYTES;
}

int memory_run(int (*work)(void *context), void *context) {
    size_t size = stack_size();
    stack_guard = mmap(NULL, size, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK, -1, 0);
    Job job = {.work = work, .context = context};
    sigset_t every_signal;
    sigfillset(&every_signal);
    pthread_sigmask(SIG_SETMASK, &every_signal, &job.signal_mask); // they belong to the worker
    pthread_attr_t attributes;
    pthread_t worker;
    if (stack_guard == MAP_FAILED || mprotect(stack_guard, GUARD_BYTES, PROT_NONE) ||
        pthread_attr_init(&attributes) || pthread_attr_setstack(&attributes, stack_guard, size) ||
        pthread_create(&worker, &attributes, run_job, &job)) {
        limit_leave("there is not enough memory to start");
    }
    pthread_join(worker, NULL);
    pthread_attr_destroy(&attributes);
    return job.status;
}
