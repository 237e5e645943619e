#include "runtime/api_sort.h"

#include "runtime/conversions.h"

// PATTERN START
Prefix_status_t Prefix_Sort_equal(Prefix_Sort_t left, Prefix_Sort_t right, bool *result) {
    return rt_serve_equal(DESCRIPTION, left.word, right.word, result);
}

Prefix_status_t Prefix_Sort_print(Prefix_Sort_t value, FILE *stream) {
    return rt_to_stream(DESCRIPTION, value.word, stream);
}

Prefix_status_t Prefix_Sort_to_string(Prefix_Sort_t value, char **result) {
    return rt_to_string(DESCRIPTION, value.word, result);
}
// PATTERN END
