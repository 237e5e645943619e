// Reading and writing files so that nothing is lost. Failures return a message, success NULL.
#ifndef ASPIK_BASE_FILES_H
#define ASPIK_BASE_FILES_H

#include "base/text.h"

// Appends the file's bytes to `contents`; more than `most_bytes` is a failure.
const char *file_read(const char *path, size_t most_bytes, Text *contents);

// Writes the file whole or not at all.
const char *file_write(const char *path, const char *bytes, size_t length);

// Whether two paths name one existing file.
bool file_is_same(const char *left, const char *right);

// The folder that holds the path; "." if it names none.
const char *path_folder(const char *path);

// Whether the path ends as the files do that aspik reads specs from.
bool path_is_named_like_a_spec(const char *path);

// The path's last part.
const char *path_name(const char *path);

#endif
