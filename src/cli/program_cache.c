#include "cli/program_cache.h"

#include "base/files.h"
#include "base/random.h"
#include "cli/scratch.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

enum { ENTRIES_MOST = 256, HASH_DIGITS = 16, ABANDONED_AFTER_SECONDS = 24 * 60 * 60 };

typedef struct Entry {
    const char *path;
    time_t last_use;
} Entry;

static const char *cache_path(void) {
    const char *chosen = getenv("ASPIK_CACHE");
    const char *caches = getenv("XDG_CACHE_HOME");
    const char *home = getenv("HOME");
    if (chosen && *chosen) {
        return chosen;
    }
    if (caches && *caches == '/') {
        return string_format("%s/aspik", caches);
    }
    return home && *home ? string_format("%s/.cache/aspik", home) : NULL;
}

// The cache's folder, made if need be. NULL if there is none, or if others could put a program in.
static const char *cache_folder(void) {
    const char *path = cache_path();
    if (!path) {
        return NULL;
    }
    for (const char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        mkdir(string_slice(path, (size_t)(slash - path)), S_IRWXU);
    }
    mkdir(path, S_IRWXU);
    const char *folder = string_format("%s/programs", path);
    mkdir(folder, S_IRWXU);
    struct stat status;
    bool is_private = stat(folder, &status) == 0 && S_ISDIR(status.st_mode) &&
                      status.st_uid == geteuid() && !(status.st_mode & (S_IWGRP | S_IWOTH));
    return is_private ? folder : NULL;
}

static const char *entry_path(const char *cache, const char *key) {
    uint64_t hash = 0;
    for (; *key; key++) {
        hash = hash_mix(hash, (unsigned char)*key);
    }
    return string_format("%s/%0*" PRIx64, cache, HASH_DIGITS, hash);
}

static const char *program_in(const char *folder) {
    return string_format("%s/program", folder);
}

// Fails too on a file system that runs no programs.
static int open_program(const char *folder) {
    const char *path = program_in(folder);
    return access(path, X_OK) == 0 ? open(path, O_RDONLY | O_CLOEXEC) : -1;
}

// The stored key starts with the program's size, so an entry that a crash cut short is not used.
static const char *stored_key(int program, const char *key) {
    struct stat status = {0};
    fstat(program, &status);
    return string_format("%lld\n%s", (long long)status.st_size, key);
}

static int open_entry(const char *entry, const char *key) {
    int program = open_program(entry);
    if (program < 0) {
        return -1;
    }
    const char *expected = stored_key(program, key);
    Text found = {0};
    if (file_read(string_format("%s/key", entry), strlen(expected), &found) ||
        !string_equal(text_string(&found), expected)) {
        close(program);
        return -1;
    }
    utimensat(AT_FDCWD, entry, NULL, 0);
    return program;
}

static int compare_last_use(const void *left, const void *right) {
    time_t left_use = ((const Entry *)left)->last_use;
    time_t right_use = ((const Entry *)right)->last_use;
    return (left_use > right_use) - (left_use < right_use);
}

// Removes the entries that were used longest ago, and what killed runs left behind.
static void trim(const char *cache) {
    DIR *folder = opendir(cache);
    if (!folder) {
        return;
    }
    LIST(Entry) entries = {0};
    for (const struct dirent *item = readdir(folder); item; item = readdir(folder)) {
        const char *path = string_format("%s/%s", cache, item->d_name);
        struct stat status;
        if (lstat(path, &status) != 0) {
            continue;
        }
        if (strspn(item->d_name, "0123456789abcdef") == HASH_DIGITS && !item->d_name[HASH_DIGITS]) {
            LIST_PUSH(entries, (Entry){path, status.st_mtime});
        } else if (scratch_has_name(item->d_name) &&
                   time(NULL) - status.st_mtime > ABANDONED_AFTER_SECONDS) {
            folder_remove(path);
        }
    }
    closedir(folder);
    if (entries.count > ENTRIES_MOST) {
        qsort(entries.items, (size_t)entries.count, sizeof(Entry), compare_last_use);
        for (int index = 0; index < entries.count - ENTRIES_MOST; index++) {
            folder_remove(entries.items[index].path);
        }
    }
}

// Turns the scratch folder into the entry, unless another run was faster.
static void keep(const char *scratch, int program, const char *entry, const char *key) {
    if (!scratch_write(scratch, "key", stored_key(program, key)) || rename(scratch, entry) == 0) {
        return;
    }
    int other = open_entry(entry, key);
    if (other >= 0) {
        close(other);
    } else {
        folder_remove(entry);
        rename(scratch, entry);
    }
}

// A scratch folder in the cache, if programs can be written and run there.
static const char *cache_scratch(const char *cache) {
    const char *scratch = scratch_new(cache);
    if (!scratch) {
        return NULL;
    }
    const char *probe = scratch_write(scratch, "probe", "\n");
    if (probe && chmod(probe, S_IRWXU) == 0 && access(probe, X_OK) == 0 && unlink(probe) == 0) {
        return scratch;
    }
    scratch_remove(scratch);
    return NULL;
}

static int build_in(const char *scratch, const CCompiler *compiler, const char *source) {
    if (c_compiler_build(compiler, source, scratch, program_in(scratch)) != EXIT_DONE) {
        return -1;
    }
    int program = open_program(scratch);
    if (program < 0) {
        command_fail("cannot run a program in %s: %s", path_folder(scratch), strerror(errno));
    }
    return program;
}

static int build_without_cache(const CCompiler *compiler, const char *source) {
    const char *scratch = scratch_new(NULL);
    if (!scratch) {
        command_fail("cannot make a temporary folder: %s\n  set TMPDIR to a folder you can write",
                     strerror(errno));
        return -1;
    }
    int program = build_in(scratch, compiler, source);
    scratch_remove(scratch);
    return program;
}

int program_cache_open(const CCompiler *compiler, const char *source, bool may_keep) {
    const char *cache = may_keep ? cache_folder() : NULL;
    if (!cache) {
        return build_without_cache(compiler, source);
    }
    const char *key = string_format("%s%s", c_compiler_identity(compiler), source);
    const char *entry = entry_path(cache, key);
    int program = open_entry(entry, key);
    if (program >= 0) {
        return program;
    }
    const char *scratch = cache_scratch(cache);
    if (!scratch) {
        return build_without_cache(compiler, source);
    }
    program = build_in(scratch, compiler, source);
    if (program >= 0) {
        keep(scratch, program, entry, key);
        trim(cache);
    }
    scratch_remove(scratch);
    return program;
}
