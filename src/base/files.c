#include "base/files.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

const char *file_read(const char *path, size_t most_bytes, Text *contents) {
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        return strerror(errno);
    }
    const char *failure = NULL;
    size_t total = 0;
    char block[1 << 16];
    for (ssize_t count; !failure && (count = read(descriptor, block, sizeof block)) != 0;) {
        if (count < 0 && errno != EINTR) {
            failure = errno == EISDIR ? "it is a folder" : strerror(errno);
        } else if (count > 0) {
            total += (size_t)count;
            text_add_bytes(contents, block, (size_t)count);
            if (total > most_bytes) {
                failure = string_format("it is larger than the limit of %zu MB", most_bytes >> 20);
            }
        }
    }
    close(descriptor);
    return failure;
}

// Returns 0 or an errno, and closes the descriptor either way.
static int write_and_close(int descriptor, const char *bytes, size_t length) {
    int error = 0;
    while (length > 0 && !error) {
        ssize_t count = write(descriptor, bytes, length);
        if (count >= 0) {
            bytes += count;
            length -= (size_t)count;
        } else if (errno != EINTR) {
            error = errno;
        }
    }
    return close(descriptor) != 0 && !error ? errno : error;
}

static mode_t mode_of_new_files(void) {
    mode_t mask = umask(0);
    umask(mask);
    return 0666 & ~mask;
}

// Signals wait meanwhile, so that Ctrl-C leaves no temporary file behind.
static int replace_file(const char *path, mode_t mode, const char *bytes, size_t length) {
    char *temporary = (char *)string_format("%s/.aspik-XXXXXX", path_folder(path));
    sigset_t every_signal;
    sigset_t earlier;
    sigfillset(&every_signal);
    pthread_sigmask(SIG_BLOCK, &every_signal, &earlier);
    int descriptor = mkstemp(temporary);
    int error = descriptor < 0 ? errno : write_and_close(descriptor, bytes, length);
    if (!error && (chmod(temporary, mode) != 0 || rename(temporary, path) != 0)) {
        error = errno;
    }
    if (error && descriptor >= 0) {
        unlink(temporary);
    }
    pthread_sigmask(SIG_SETMASK, &earlier, NULL);
    return error;
}

const char *file_write(const char *path, const char *bytes, size_t length) {
    struct stat existing;
    char target[PATH_MAX];
    int error;
    if (stat(path, &existing) != 0) {
        error = replace_file(path, mode_of_new_files(), bytes, length);
    } else if (S_ISREG(existing.st_mode) && realpath(path, target)) {
        error = replace_file(target, existing.st_mode & 0777, bytes, length); // a link stays one
    } else {
        int descriptor = open(path, O_WRONLY | O_CLOEXEC); // a device or pipe cannot be replaced
        error = descriptor < 0 ? errno : write_and_close(descriptor, bytes, length);
    }
    return error == EISDIR ? "it is a folder" : error ? strerror(error) : NULL;
}

bool file_is_same(const char *left, const char *right) {
    struct stat first;
    struct stat second;
    return stat(left, &first) == 0 && stat(right, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

const char *path_folder(const char *path) {
    const char *slash = strrchr(path, '/');
    return !slash ? "." : slash == path ? "/" : string_slice(path, (size_t)(slash - path));
}

bool path_is_named_like_a_spec(const char *path) {
    return string_ends_with(path, ".aspik") || string_ends_with(path, ".rec") ||
           string_ends_with(path, ".smt2");
}

const char *path_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}
