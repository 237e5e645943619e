#include "prove/testing/samples.h"

#include "base/limits.h"
#include "core/call_graph.h"
#include "core/subterms.h"

enum {
    NO_SIZE = 1 << 28,     // of a sort that has no value
    MOST_EMPTY_SIZES = 64, // in a row, before an enumeration ends
    ELEMENT_SIZE = 4,      // of what a recursive value holds
    MOST_CONSTANTS = 64,
    MOST_SHRUNK = 400,
};

typedef LIST(ValueList) Layers;

// What is known of one sort. A constructor has size 1, and a number 1 more than its magnitude.
typedef struct Stock {
    int least_size;
    Op *least;      // the constructor of a smallest value
    Map reached;    // the sorts of the parts of its values, at any depth
    OpList growing; // the constructors with a field that can hold the sort itself
    OpList ending;  // the others
    int layer_most; // each layer was cut off at this length
    Layers layers;  // the values of each size
    ValueList smallest;
    bool is_complete; // `smallest` lists every value
} Stock;

struct Sampler {
    int loose_size;
    Map stocks; // Sort * -> Stock *
    Map scanned;
    ValueList constants;
};

Sampler *sampler_new(int loose_size) {
    Sampler *sampler = NEW(Sampler);
    sampler->loose_size = loose_size;
    return sampler;
}

static Value small(long number) {
    return value_of_number(number_of(number));
}

static void add_numerals(Sampler *sampler, Term *term) {
    TermList subterms = term_subterms(term);
    FOR_EACH (Term *, subterm, subterms) {
        bool is_new = subterm->kind == TERM_NUMBER && sampler->constants.count < MOST_CONSTANTS;
        for (int i = 0; is_new && i < sampler->constants.count; i++) {
            is_new = number_compare(sampler->constants.items[i].number, subterm->number) != 0;
        }
        if (is_new) {
            LIST_PUSH(sampler->constants, value_of_number(subterm->number));
        }
        for (int i = 0; subterm->kind == TERM_CASE && i < subterm->match.count; i++) {
            add_numerals(sampler, subterm->match.arms[i].pattern);
        }
    }
}

void sampler_add_constants(Sampler *sampler, Term *term) {
    add_numerals(sampler, term);
    OpList reached = ops_reached(NULL, term_ops(term));
    FOR_EACH (Op *, op, reached) {
        if (op->definition && map_add(&sampler->scanned, op)) {
            add_numerals(sampler, op->definition->body);
        }
    }
}

ValueList sampler_constants(const Sampler *sampler) {
    return sampler->constants;
}

static void add_field_sorts(Map *sorts, const Sort *sort) {
    FOR_EACH (Op *, constructor, sort->constructors) {
        FOR_EACH (Sort *, field, constructor->arguments) {
            map_add(sorts, field);
        }
    }
}

static Stock *new_stock(Sampler *sampler, const Sort *sort) {
    Stock *stock = NEW(Stock);
    stock->least_size = sort->constructors.count > 0 ? NO_SIZE : 1;
    add_field_sorts(&stock->reached, sort);
    FOR_EACH (MapEntry, entry, stock->reached.entries) {
        add_field_sorts(&stock->reached, entry.key);
    }
    map_put(&sampler->stocks, sort, stock);
    return stock;
}

static int least_size_of(Sampler *sampler, const Op *constructor) {
    int size = 1;
    FOR_EACH (Sort *, field, constructor->arguments) {
        size += ((Stock *)map_get(&sampler->stocks, field))->least_size;
        size = size < NO_SIZE ? size : NO_SIZE;
    }
    return size;
}

static void classify_constructors(Sampler *sampler, const Sort *sort, Stock *stock) {
    FOR_EACH (Op *, constructor, sort->constructors) {
        bool grows = false;
        FOR_EACH (Sort *, field, constructor->arguments) {
            grows = grows || map_has(&((Stock *)map_get(&sampler->stocks, field))->reached, sort);
        }
        OpList *kind = grows ? &stock->growing : &stock->ending;
        if (least_size_of(sampler, constructor) < NO_SIZE) {
            LIST_PUSH(*kind, constructor);
        }
    }
}

static Stock *stock_of(Sampler *sampler, const Sort *sort) {
    Stock *stock = map_get(&sampler->stocks, sort);
    if (stock) {
        return stock;
    }
    int first = sampler->stocks.entries.count;
    stock = new_stock(sampler, sort);
    FOR_EACH (MapEntry, entry, stock->reached.entries) {
        if (!map_has(&sampler->stocks, entry.key)) {
            new_stock(sampler, entry.key);
        }
    }
    for (bool has_shrunk = true; has_shrunk;) {
        has_shrunk = false;
        for (int i = sampler->stocks.entries.count - 1; i >= first; i--) {
            const Sort *part = sampler->stocks.entries.items[i].key;
            Stock *known = sampler->stocks.entries.items[i].value;
            FOR_EACH (Op *, constructor, part->constructors) {
                if (least_size_of(sampler, constructor) < known->least_size) {
                    known->least_size = least_size_of(sampler, constructor);
                    known->least = constructor;
                    has_shrunk = true;
                }
            }
        }
    }
    for (int i = first; i < sampler->stocks.entries.count; i++) {
        MapEntry entry = sampler->stocks.entries.items[i];
        classify_constructors(sampler, entry.key, entry.value);
    }
    return stock;
}

bool sampler_can_make(Sampler *sampler, Sort *sort) {
    return stock_of(sampler, sort)->least_size < NO_SIZE;
}

static ValueList layer_of(Sampler *sampler, Sort *sort, int size, int most);

// The values of one constructor and one size, as they are put together.
typedef struct Assembly {
    Sampler *sampler;
    Op *constructor;
    Value *fields;
    ValueList *values;
    int most;
} Assembly;

static bool has_only_constants(const Sort *sort) {
    bool has = sort->kind == SORT_DATA;
    FOR_EACH (Op *, constructor, sort->constructors) {
        has &= constructor->arguments.count == 0;
    }
    return has;
}

// Tells whether the fields from `next` on can have this size together.
static bool assemble(const Assembly *assembly, int next, int size) {
    SortList sorts = assembly->constructor->arguments;
    if (next == sorts.count) {
        if (size == 0) {
            LIST_PUSH(*assembly->values, value_construct(assembly->constructor, assembly->fields));
        }
        return size == 0;
    }
    int spare = size;
    bool takes_all_spare = true;
    for (int i = next + 1; i < sorts.count; i++) {
        takes_all_spare &= has_only_constants(sorts.items[i]);
        spare -= stock_of(assembly->sampler, sorts.items[i])->least_size;
    }
    bool can = false;
    // Trying every split between a number and a constant would be quadratic in the number.
    int most = has_only_constants(sorts.items[next]) && spare > 1 ? 1 : spare;
    for (int own = takes_all_spare && spare > 1 ? spare : 1; own <= most; own++) {
        ValueList layer = layer_of(assembly->sampler, sorts.items[next], own, assembly->most);
        FOR_EACH (Value, field, layer) {
            assembly->fields[next] = field;
            if (assembly->values->count >= assembly->most) {
                return true;
            }
            if (!assemble(assembly, next + 1, size - own)) {
                break;
            }
            can = true;
        }
    }
    return can;
}

static ValueList new_layer(Sampler *sampler, Sort *sort, int size, int most) {
    ValueList values = {0};
    if (sort_is_number(sort) || (sort->kind == SORT_LOOSE && size <= sampler->loose_size)) {
        LIST_PUSH(values, small(size - 1));
    }
    if (sort->kind == SORT_INT && size > 1) {
        LIST_PUSH(values, small(1 - size));
    }
    FOR_EACH (Op *, constructor, sort->constructors) {
        Value *fields = NEW_ARRAY(Value, constructor->arguments.count + 1);
        if (least_size_of(sampler, constructor) <= size) {
            assemble(&(Assembly){sampler, constructor, fields, &values, most}, 0, size - 1);
        }
    }
    return values;
}

// At least the first `most` values of this size.
static ValueList layer_of(Sampler *sampler, Sort *sort, int size, int most) {
    Stock *stock = stock_of(sampler, sort);
    if (stock->layer_most < most) {
        stock->layer_most = most;
        stock->layers = (Layers){0};
    }
    while (stock->layers.count < size) {
        LIST_PUSH(stock->layers, new_layer(sampler, sort, stock->layers.count + 1, most));
        if (LIST_LAST(stock->layers).count >= most) {
            stock->layer_most = most;
        }
    }
    REQUIRE(size > 0 && stock->layers.items);
    return stock->layers.items[size - 1];
}

// The number of values, or more than `most`.
static int64_t count_values(Sampler *sampler, Sort *sort, int most) {
    Stock *stock = stock_of(sampler, sort);
    if (sort_is_number(sort) || stock->growing.count > 0) {
        return (int64_t)most + 1;
    }
    int64_t total = sort->kind == SORT_LOOSE ? sampler->loose_size : 0;
    FOR_EACH (Op *, constructor, stock->ending) {
        int64_t product = 1;
        for (int i = 0; i < constructor->arguments.count && product <= most; i++) {
            product *= count_values(sampler, constructor->arguments.items[i], most);
        }
        total += product;
    }
    return total <= most ? total : (int64_t)most + 1;
}

ValueList sampler_smallest(Sampler *sampler, Sort *sort, int count) {
    Stock *stock = stock_of(sampler, sort);
    if (stock->smallest.count < count && !stock->is_complete) {
        int64_t total = count_values(sampler, sort, count);
        ValueList values = {0};
        int empty_sizes = 0;
        for (int size = stock->least_size; values.count < count && values.count < total &&
                                           empty_sizes < MOST_EMPTY_SIZES + stock->least_size;
             size++) {
            ValueList layer = layer_of(sampler, sort, size, count);
            for (int i = 0; i < layer.count && values.count < count; i++) {
                LIST_PUSH(values, layer.items[i]);
            }
            empty_sizes = layer.count == 0 ? empty_sizes + 1 : 0;
        }
        stock->smallest = values;
        stock->is_complete = values.count == total;
    }
    count = count < stock->smallest.count ? count : stock->smallest.count;
    return (ValueList){stock->smallest.items, count, 0};
}

bool sampler_all(Sampler *sampler, Sort *sort, int most, ValueList *values) {
    int64_t total = count_values(sampler, sort, most);
    *values = total <= most ? sampler_smallest(sampler, sort, (int)total) : (ValueList){0};
    return values->count == total;
}

// How one random value is drawn.
typedef struct Draw {
    Sampler *sampler;
    Random *random;
    int range; // numbers are at most this
    bool is_large;
} Draw;

static Number large_number(const Draw *draw) {
    static const int widths[] = {7, 8, 15, 16, 31, 32, 62, 63, 64};
    Random *random = draw->random;
    ValueList constants = draw->sampler->constants;
    Number base = number_of(1);
    int way = random_below(random, constants.count > 0 ? 6 : 2);
    if (way == 0) {
        for (int i = widths[random_below(random, COUNT_OF(widths))]; i > 0; i--) {
            base = number_add(base, base);
        }
    } else if (way == 1) {
        base = number_of(random_below(random, 2 << random_below(random, 16)));
    } else {
        base = constants.items[random_below(random, constants.count)].number;
        if (way == 2) {
            base = number_divide(base, number_of(2 + random_below(random, 2)));
        } else if (way == 3) {
            Number other = constants.items[random_below(random, constants.count)].number;
            base = random_below(random, 2) ? number_add(base, other) : number_subtract(base, other);
        }
    }
    return number_add(base, number_of(random_below(random, 3) - 1));
}

static Value draw_number(const Draw *draw, const Sort *sort) {
    Random *random = draw->random;
    if (sort->kind == SORT_LOOSE) {
        int members = draw->sampler->loose_size;
        return small(random_below(random, draw->range < members ? draw->range + 1 : members));
    }
    Number number = draw->is_large && random_below(random, 3) > 0
                        ? large_number(draw)
                        : number_of(random_below(random, draw->range + 1));
    bool flips = sort->kind == SORT_INT ? random_below(random, 4) == 0 : number_sign(number) < 0;
    return value_of_number(flips ? number_negate(number) : number);
}

static Op *draw_constructor(const Draw *draw, const Stock *stock, int size) {
    OpList choices = size > 0 && stock->growing.count > 0 ? stock->growing : stock->ending;
    return choices.count > 0 ? choices.items[random_below(draw->random, choices.count)]
                             : stock->least;
}

// A recursive sort shares `size` out among its recursive fields.
static Value draw_value(const Draw *draw, Sort *sort, int size) {
    if (sort->constructors.count == 0) {
        return draw_number(draw, sort);
    }
    Stock *stock = stock_of(draw->sampler, sort);
    Op *constructor = draw_constructor(draw, stock, size);
    int sharers = 0;
    FOR_EACH (Sort *, field, constructor->arguments) {
        sharers += map_has(&stock_of(draw->sampler, field)->reached, sort);
    }
    int own = stock->growing.count == 0 ? size : draw->range;
    own = stock->growing.count == 0 || own < ELEMENT_SIZE ? own : ELEMENT_SIZE;
    int left = size > 0 ? size - 1 : 0;
    Value fields[constructor->arguments.count + 1];
    FOR_EACH (Sort *, field, constructor->arguments) {
        Stock *inner = stock_of(draw->sampler, field);
        int share = inner->growing.count > 0 ? random_below(draw->random, own + 1) : own;
        if (map_has(&inner->reached, sort)) {
            share = --sharers == 0 ? left : random_below(draw->random, left + 1);
            left -= share;
        }
        fields[field_index] = draw_value(draw, field, share);
    }
    return value_construct(constructor, fields);
}

static Value draw_whole(Draw draw, Sort *sort, int size) {
    REQUIRE(sampler_can_make(draw.sampler, sort));
    // A narrow range makes equal elements likely.
    bool is_narrow = !sort_is_number(sort) && size > 2 && random_below(draw.random, 3) == 0;
    draw.range = is_narrow ? 1 + random_below(draw.random, 3) : size;
    bool is_recursive = stock_of(draw.sampler, sort)->growing.count > 0;
    return draw_value(&draw, sort, is_recursive ? random_below(draw.random, size + 1) : size);
}

Value sampler_random(Sampler *sampler, Random *random, Sort *sort, int size) {
    return draw_whole((Draw){.sampler = sampler, .random = random}, sort, size);
}

Value sampler_random_large(Sampler *sampler, Random *random, Sort *sort, int size) {
    return draw_whole((Draw){.sampler = sampler, .random = random, .is_large = true}, sort, size);
}

Sort *samples_row_sort(TermList variables) {
    SortList sorts = {0};
    FOR_EACH (Term *, variable, variables) {
        LIST_PUSH(sorts, variable->sort);
    }
    return sorts.count == 1 ? sorts.items[0] : sort_tuple(sorts);
}

const Value *samples_row_values(const Value *row, TermList variables) {
    return variables.count == 1 ? row : row->cell->fields;
}

static int parts_left(Value value, int allowed) {
    int count = value_is_number(value) ? 0 : value.cell->constructor->arguments.count;
    allowed--;
    for (int i = 0; i < count && allowed >= 0; i++) {
        allowed = parts_left(value.cell->fields[i], allowed);
    }
    return allowed;
}

bool samples_is_larger(Value value, int most) {
    return parts_left(value, most) < 0;
}

// 0, then ever nearer the number itself.
static ValueList shrink_number(Number number) {
    ValueList simpler = {0};
    bool is_negative = number_sign(number) < 0;
    Number gap = is_negative ? number_negate(number) : number;
    for (; number_sign(gap) > 0 && simpler.count < MOST_SHRUNK;
         gap = number_divide(gap, number_of(2))) {
        LIST_PUSH(simpler, value_of_number(is_negative ? number_add(number, gap)
                                                       : number_subtract(number, gap)));
    }
    if (is_negative) {
        LIST_PUSH(simpler, value_of_number(number_negate(number)));
    }
    return simpler;
}

static void add_parts(Value value, Sort *sort, ValueList *parts) {
    SortList fields = value_is_number(value) ? (SortList){0} : value.cell->constructor->arguments;
    FOR_EACH (Sort *, field, fields) {
        add_parts(value.cell->fields[field_index], sort, parts);
        if (field == sort) {
            LIST_PUSH(*parts, value.cell->fields[field_index]);
        }
    }
}

static Value with_zeros(Value value) {
    if (value_is_number(value)) {
        return small(0);
    }
    int count = value.cell->constructor->arguments.count;
    Value fields[count + 1];
    for (int i = 0; i < count; i++) {
        fields[i] = with_zeros(value.cell->fields[i]);
    }
    return value_construct(value.cell->constructor, fields);
}

static ValueList shrink(Sampler *sampler, Value value, Sort *sort, int most) {
    if (value_is_number(value)) {
        return shrink_number(value.number);
    }
    ValueList simpler = {0};
    Op *constructor = value.cell->constructor;
    Value least = sampler_smallest(sampler, sort, 1).items[0];
    if (!value_equal(least, value)) {
        LIST_PUSH(simpler, least);
    }
    ValueList parts = {0};
    add_parts(value, sort, &parts);
    for (int gap = parts.count; gap > 0; gap = gap > ELEMENT_SIZE ? gap / 2 : gap - 1) {
        LIST_PUSH(simpler, parts.items[parts.count - gap]);
    }
    int count = constructor->arguments.count;
    for (int i = 0; i < count && simpler.count < most; i++) {
        Value *fields = memory_copy(value.cell->fields, sizeof(Value) * count);
        ValueList inner =
            shrink(sampler, fields[i], constructor->arguments.items[i], most - simpler.count);
        FOR_EACH (Value, field, inner) {
            fields[i] = field;
            LIST_PUSH(simpler, value_construct(constructor, fields));
        }
    }
    return simpler;
}

ValueList sampler_shrink(Sampler *sampler, Value value, Sort *sort) {
    ValueList simpler = {0};
    Value plain = with_zeros(value);
    if (!value_is_number(value) && !value_equal(plain, value)) {
        LIST_PUSH(simpler, plain);
    }
    ValueList others = shrink(sampler, value, sort, MOST_SHRUNK);
    LIST_APPEND(simpler, others);
    return simpler;
}
