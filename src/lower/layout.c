#include "lower/layout.h"

#include "core/count.h"
#include "runtime/value.h"

enum { MOST_PACKED_BITS = 63, MOST_SPREAD_FIELDS = 6 };

Layouts *layouts_new(Spec *spec) {
    Layouts *layouts = NEW(Layouts);
    Contents contents = spec_contents(spec);
    FOR_EACH (Sort *, sort, contents.sorts) {
        FOR_EACH (Op *, constructor, sort->constructors) {
            FOR_EACH (Sort *, field, constructor->arguments) {
                map_add(&layouts->stored, field);
            }
        }
    }
    return layouts;
}

static int bits_for(int alternatives) {
    int bits = 0;
    while ((1L << bits) < alternatives) {
        bits++;
    }
    return bits;
}

static bool try_packing(Layouts *layouts, Sort *sort, Layout *layout) {
    if (layout->is_recursive || sort->constructors.count == 0) {
        return false;
    }
    layout->index_bits = bits_for(sort->constructors.count);
    FOR_EACH (Op *, constructor, sort->constructors) {
        ConstructorLayout packed = {.code = (uint64_t)constructor->index};
        int bits = layout->index_bits;
        FOR_EACH (Sort *, field, constructor->arguments) {
            const Layout *inner = layout_of(layouts, field);
            if (inner->kind != LAYOUT_PACKED || bits + inner->bits > MOST_PACKED_BITS) {
                return false;
            }
            LIST_PUSH(packed.places, bits);
            bits += inner->bits;
        }
        layout->constructors[constructor->index] = packed;
        layout->bits = bits > layout->bits ? bits : layout->bits;
    }
    return true;
}

// The collector visits a cell's first word last. With the last link there, marking a list of any
// length takes no stack.
static ConstructorLayout lay_out_cell(Layouts *layouts, Op *constructor) {
    uint64_t index = (uint64_t)constructor->index;
    bool has_own_tag = index < RT_TAG_HEADED;
    if (constructor->arguments.count == 0) {
        return (ConstructorLayout){.code = has_own_tag ? index
                                                       : index << RT_TAG_BITS | RT_TAG_CONSTANT};
    }
    int link = 0;
    FOR_EACH (Sort *, field, constructor->arguments) {
        if (layout_of(layouts, field)->family == layout_of(layouts, constructor->result)->family) {
            link = field_index;
        }
    }
    int first = has_own_tag ? 0 : 1;
    ConstructorLayout cell = {.code = has_own_tag ? index : RT_TAG_HEADED,
                              .words = first + constructor->arguments.count,
                              .is_headed = !has_own_tag};
    for (int i = 0; i < constructor->arguments.count; i++) {
        LIST_PUSH(cell.places, first + (i == link ? 0 : i + (i < link)));
    }
    return cell;
}

static bool is_plain_record(Layouts *layouts, Sort *sort, const Layout *layout) {
    return layout->kind == LAYOUT_CELLS && sort->constructors.count == 1 && !layout->is_recursive &&
           !map_has(&layouts->stored, sort) &&
           sort->constructors.items[0]->arguments.count <= MOST_SPREAD_FIELDS;
}

static void choose_layout(Layouts *layouts, Sort *sort, Layout *layout) {
    Op *zero = NULL;
    Op *successor = NULL;
    layout->constructors = NEW_ARRAY(ConstructorLayout, sort->constructors.count + 1);
    if (sort_is_number(sort)) {
        layout->kind = LAYOUT_NUMBER;
    } else if (sort_is_count(sort, &zero, &successor)) {
        layout->kind = LAYOUT_COUNT;
        layout->constructors[zero->index].code = 1;
        LIST_PUSH(layout->constructors[successor->index].places, 0);
    } else if (try_packing(layouts, sort, layout)) {
        layout->kind = LAYOUT_PACKED;
    } else {
        layout->kind = LAYOUT_CELLS;
        FOR_EACH (Op *, constructor, sort->constructors) {
            layout->constructors[constructor->index] = lay_out_cell(layouts, constructor);
        }
    }
    layout->is_spread = sort->kind == SORT_TUPLE || is_plain_record(layouts, sort, layout);
}

// Tarjan's search for families. Returns the earliest sort on the path that `sort` can hold.
static int visit_sort(Layouts *layouts, Map *path, Sort *sort) {
    int position = path->entries.count;
    int earliest = position;
    Layout *layout = NEW(Layout);
    map_put(path, sort, layout);
    FOR_EACH (Op *, constructor, sort->constructors) {
        FOR_EACH (Sort *, field, constructor->arguments) {
            if (map_has(&layouts->of_sort, field)) {
                continue;
            }
            int reached =
                map_has(path, field) ? map_index(path, field) : visit_sort(layouts, path, field);
            layout->is_recursive |= reached <= position;
            earliest = reached < earliest ? reached : earliest;
        }
    }
    if (earliest == position) {
        for (int i = position; i < path->entries.count; i++) {
            Layout *member = path->entries.items[i].value;
            member->family = sort;
            member->is_recursive = layout->is_recursive;
            map_put(&layouts->of_sort, path->entries.items[i].key, member);
        }
        for (int i = position; i < path->entries.count; i++) {
            choose_layout(layouts, (Sort *)path->entries.items[i].key,
                          path->entries.items[i].value);
        }
        map_truncate(path, position);
    }
    return earliest;
}

const Layout *layout_of(Layouts *layouts, Sort *sort) {
    if (!map_has(&layouts->of_sort, sort)) {
        visit_sort(layouts, &(Map){0}, sort);
    }
    return map_get(&layouts->of_sort, sort);
}

const ConstructorLayout *constructor_layout(Layouts *layouts, const Op *constructor) {
    return &layout_of(layouts, constructor->result)->constructors[constructor->index];
}

bool layout_has_cells(Layouts *layouts, Sort *sort) {
    return layout_of(layouts, sort)->kind == LAYOUT_CELLS;
}

bool layout_has_numbers(Layouts *layouts, Sort *sort) {
    LayoutKind kind = layout_of(layouts, sort)->kind;
    return kind == LAYOUT_NUMBER || kind == LAYOUT_COUNT;
}

bool layout_is_spine(Layouts *layouts, const Op *constructor, int field) {
    const Layout *whole = layout_of(layouts, constructor->result);
    const Layout *part = layout_of(layouts, constructor->arguments.items[field]);
    return part->kind == LAYOUT_CELLS &&
           (part->family == whole->family || (whole->is_spread && !whole->is_recursive));
}

static void add_held(Layouts *layouts, Map *held, Sort *sort) {
    if (!layout_has_cells(layouts, sort) || !map_add(held, sort)) {
        return;
    }
    FOR_EACH (Op *, constructor, sort->constructors) {
        FOR_EACH (Sort *, field, constructor->arguments) {
            add_held(layouts, held, field);
        }
    }
}

bool layout_may_hold(Layouts *layouts, Sort *whole, Sort *part) {
    Map *held = map_get(&layouts->holding, whole);
    if (!held) {
        held = NEW(Map);
        add_held(layouts, held, whole);
        map_put(&layouts->holding, whole, held);
    }
    return map_has(held, part);
}

Number layout_number(Term *value) {
    if (value->kind == TERM_NUMBER) {
        return value->number;
    }
    long count = 0;
    for (; value->call.count == 1; value = value->call.arguments[0]) {
        count++;
    }
    return number_of(count);
}

uint64_t layout_packed_bits(Layouts *layouts, Term *value) {
    const ConstructorLayout *packed = constructor_layout(layouts, value->call.op);
    uint64_t bits = packed->code;
    FOR_EACH (int, place, packed->places) {
        Term *field = value->call.arguments[place_index];
        if (layout_of(layouts, field->sort)->bits > 0) {
            bits |= layout_packed_bits(layouts, field) << place;
        }
    }
    return bits;
}
