// Fuzzes the term reader of built programs. What it accepts has to be well sorted.
#define ASPIK_PLAIN_MALLOC
#define main shop_main
#include "shop.c" // NOLINT(bugprone-suspicious-include): the reader is static
#undef main

static void require_well_sorted(const RtPhrase *phrase, int index) {
    const RtNode *node = &phrase->nodes[index];
    int argument = index - 1;
    for (int position = node->count - 1; position >= 0; position--) {
        if (!node->is_outer_tuple && (!rt_takes(&rt_ops[node->op], node->count) ||
                                      rt_argument_sort(&rt_ops[node->op], position) !=
                                          rt_ops[phrase->nodes[argument].op].result)) {
            abort();
        }
        argument = rt_previous_argument(phrase, argument);
    }
    if (argument + 1 != node->first) {
        abort();
    }
}

static void read_phrase(void *context) {
    RtPhrase *phrase = context;
    if (rt_parse(phrase) && rt_resolve(phrase)) {
        for (int index = 0; index < phrase->node_count; index++) {
            require_well_sorted(phrase, index);
        }
    }
}

int LLVMFuzzerInitialize(int *count, char ***arguments) {
    (void)count;
    (void)arguments;
    rt_set_memory_limit(SIZE_MAX);
    // The complaints go nowhere. libFuzzer and the sanitizers keep their own way to the terminal.
    stderr = fopen("/dev/null", "w");
    return 0;
}

// The first byte picks between the notations of ASPIK and REC.
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length) {
    char *text = length > 0 ? calloc(length, 1) : NULL;
    if (!text) {
        return 0;
    }
    memcpy(text, bytes + 1, length - 1);
    RtSignature signature = {"SHOP", *bytes != 'R', sizeof rt_ops / sizeof *rt_ops, rt_ops};
    RtPhrase phrase = {&signature, "<fuzz>", 1, text, (int)length - 1, NULL, 0, 0};
    rt_try(read_phrase, &phrase);
    rt_release(phrase.nodes);
    free(text);
    return 0;
}
