// A private folder for files that are not finished yet. While one exists, a signal that would end
// the tool is passed to the running child and held back until the folder is removed.
#ifndef ASPIK_CLI_SCRATCH_H
#define ASPIK_CLI_SCRATCH_H

#include "base/text.h"

#include <sys/types.h>

// Makes a folder inside `parent`, or in the system's temporary folder for NULL.
// On failure returns NULL with `errno` set.
const char *scratch_new(const char *parent);

// Whether a file name is one that `scratch_new` gives.
bool scratch_has_name(const char *name);

// Writes a new file in the folder and returns its path. On failure returns NULL with `errno` set.
const char *scratch_write(const char *scratch, const char *name, const char *contents);

// Waits for a child that works in the folder, and returns its status as `waitpid` gives it.
int scratch_wait(pid_t child);

// Whether a signal is being held back.
bool scratch_is_interrupted(void);

// Removes the folder with what is left in it. Every `scratch_new` that succeeds needs one call.
void scratch_remove(const char *scratch);

// Removes any folder with its contents, following no link.
void folder_remove(const char *path);

#endif
