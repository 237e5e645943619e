// Prints its arguments, which are integers of any size, in ascending order.
#include "sorting.h"

#include <stdlib.h>

static void check(Sorting_status_t status) {
    if (status != Sorting_OK) {
        fprintf(stderr, "sort-numbers: %s\n", Sorting_last_failure().reason);
        exit(EXIT_FAILURE);
    }
}

int main(int count, char **arguments) {
    // Values in local variables stay alive, and nothing has to be freed.
    Sorting_list_t list;
    Sorting_int_t number;
    check(Sorting_empty(&list));
    for (int index = 1; index < count; index++) {
        check(Sorting_int_from_string(arguments[index], &number));
        check(Sorting_put(number, list, &list));
    }

    check(Sorting_sort(list, &list));

    while (Sorting_list_kind(list) == Sorting_list_is_put) {
        check(Sorting_list_get_put(list, &number, &list));
        check(Sorting_int_print(number, stdout));
        putchar('\n');
    }
    return fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
