#include "driver.h"

#include "base/limits.h"
#include "core/print.h"

#include <stdint.h>

enum { PRINTED_SIZE_MOST = 10000 };

typedef struct Arguments {
    int count;
    char **words;
} Arguments;

typedef struct Bytes {
    const char *start;
    size_t length;
} Bytes;

// The linker's --wrap gives these names to libFuzzer's `main` and to ours.
int __real_main(int count, char **words);
int __wrap_main(int count, char **words);
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length);

static int run_fuzzer(void *context) {
    const Arguments *arguments = context;
    return __real_main(arguments->count, arguments->words);
}

int __wrap_main(int count, char **words) {
    return memory_run(run_fuzzer, &(Arguments){count, words});
}

Document *fuzz_load(Source *source, Diagnostics *diagnostics) {
    Document *document = load_source(source, &(LoadOptions){0}, diagnostics);
    REQUIRE((document != NULL) == (diagnostics->error_count == 0));
    for (int index = 0; document && index < document->specs.count; index++) {
        const Contents *own = &document->specs.items[index]->own;
        FOR_EACH (Op *, op, own->ops) {
            if (op->definition && op->definition->body->size < PRINTED_SIZE_MOST) {
                print_definition(&(Text){0}, op, op->definition, (PrintOptions){.width = 80});
            }
        }
    }
    return document;
}

static void read_input(void *context) {
    static FILE *nowhere;
    nowhere = nowhere ? nowhere : fopen("/dev/null", "w");
    const Bytes *bytes = context;
    Diagnostics diagnostics = {0};
    // In a folder that does not exist, so that no file is found beside it.
    const char *path = string_format("no such folder/%s", fuzz_file_name());
    Source *source = source_decode(path, bytes->start, bytes->length, &diagnostics);
    if (source) {
        fuzz_read(source, &diagnostics);
    }
    diagnostics_print(&diagnostics, nowhere);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length) {
    limit_try(read_input, &(Bytes){(const char *)bytes, length});
    return 0;
}
