#include "core/count.h"

bool sort_is_count(const Sort *sort, Op **zero, Op **successor) {
    if (sort->kind != SORT_DATA || sort->constructors.count != 2) {
        return false;
    }
    int first = sort->constructors.items[0]->arguments.count == 0 ? 0 : 1;
    *zero = sort->constructors.items[first];
    *successor = sort->constructors.items[1 - first];
    SortList fields = (*successor)->arguments;
    return (*zero)->arguments.count == 0 && fields.count == 1 && fields.items[0] == sort;
}
