#include "cli/outputs.h"

#include "base/files.h"
#include "cli/command.h"
#include "cli/scratch.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static const char draft_name[] = "draft";

static ExitStatus cannot_write(const char *path, const char *reason) {
    return command_fail("cannot write %s: %s", path, reason);
}

// The path with links followed, so that two names of one file compare equal even before it exists.
static const char *place_of(const char *path) {
    char real[PATH_MAX];
    if (realpath(path, real)) {
        return string_format("%s", real);
    }
    return realpath(path_folder(path), real) ? string_format("%s/%s", real, path_name(path)) : path;
}

// Why a rename must not put a file at this place, or NULL.
static const char *obstacle(const Outputs *outputs, const char *place) {
    struct stat status;
    if (stat(place, &status) == 0 && !S_ISREG(status.st_mode)) {
        return S_ISDIR(status.st_mode) ? "it is a folder" : "it is not a regular file";
    }
    FOR_EACH (Output, output, *outputs) {
        if (string_equal(output.place, place)) {
            return "two outputs have this name";
        }
    }
    return NULL;
}

const Output *outputs_plan(Outputs *outputs, const char *path) {
    Output output = {.path = path, .place = place_of(path)};
    const char *reason = obstacle(outputs, output.place);
    if (!reason) {
        output.scratch = scratch_new(path_folder(output.place));
    }
    if (!output.scratch) {
        cannot_write(path, reason ? reason : strerror(errno));
        return NULL;
    }
    output.draft = string_format("%s/%s", output.scratch, draft_name);
    LIST_PUSH(*outputs, output);
    return &LIST_LAST(*outputs);
}

ExitStatus outputs_write(Outputs *outputs, const char *path, const char *contents) {
    const Output *output = outputs_plan(outputs, path);
    if (!output) {
        return EXIT_REFUSED;
    }
    if (!scratch_write(output->scratch, draft_name, contents)) {
        return cannot_write(path, strerror(errno));
    }
    return EXIT_DONE;
}

ExitStatus outputs_finish(Outputs *outputs, ExitStatus status) {
    if (scratch_is_interrupted()) {
        status = EXIT_REFUSED;
    }
    FOR_EACH (Output, output, *outputs) {
        if (status == EXIT_DONE && rename(output.draft, output.place) != 0) {
            status = cannot_write(output.path, strerror(errno));
        }
        scratch_remove(output.scratch);
    }
    return status;
}
