#include "prove/linear.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_COLUMNS = 32, MOST_ROWS = 160 };

// Keeps the product of two entries, and the sum of two products, within a long.
static const long most_entry = 2000L * 1000 * 1000;

// Column 0 is the constant.
typedef struct Row {
    bool is_equality;
    long entries[MOST_COLUMNS];
} Row;

// Rows that do not fit are left out, which only makes the system weaker.
typedef struct System {
    int width;
    int count;
    bool is_empty;
    Row rows[MOST_ROWS];
} System;

static long common_divisor(long left, long right) {
    while (right) {
        long rest = left % right;
        left = right;
        right = rest;
    }
    return labs(left);
}

static void add_row(System *system, Row *row) {
    long divisor = 0;
    for (int i = 1; i < system->width && divisor != 1; i++) {
        divisor = common_divisor(row->entries[i], divisor);
    }
    long constant = row->entries[0];
    if (divisor == 0 || (row->is_equality && constant % divisor != 0)) {
        system->is_empty |= row->is_equality ? constant != 0 : constant < 0;
        return;
    }
    for (int i = 0; i < system->width; i++) {
        long entry = row->entries[i];
        row->entries[i] = divisor == 1 ? entry : entry / divisor - (entry % divisor < 0);
        if (labs(row->entries[i]) > most_entry) {
            return;
        }
    }
    size_t length = sizeof(long) * (system->width - 1);
    for (int i = 0; i < system->count && !row->is_equality; i++) {
        Row *other = &system->rows[i];
        if (!other->is_equality && memcmp(other->entries + 1, row->entries + 1, length) == 0) {
            other->entries[0] =
                row->entries[0] < other->entries[0] ? row->entries[0] : other->entries[0];
            return;
        }
    }
    if (system->count < MOST_ROWS) {
        system->rows[system->count++] = *row;
    }
}

// Adds the combination of the rows in which the column cancels; `row` keeps its direction.
static void add_combination(System *system, const Row *row, const Row *pivot, int column) {
    long scale = labs(pivot->entries[column]);
    long factor = pivot->entries[column] > 0 ? -row->entries[column] : row->entries[column];
    Row sum = {.is_equality = row->is_equality};
    for (int i = 0; i < system->width; i++) {
        sum.entries[i] = scale * row->entries[i] + factor * pivot->entries[i];
    }
    add_row(system, &sum);
}

// The equality with the smallest coefficient, and that coefficient's column.
static const Row *find_pivot(const System *system, int *column) {
    const Row *best = NULL;
    for (int i = 0; i < system->count; i++) {
        const Row *row = &system->rows[i];
        for (int k = 1; k < system->width && row->is_equality; k++) {
            if (row->entries[k] &&
                (!best || labs(row->entries[k]) < labs(best->entries[*column]))) {
                best = row;
                *column = k;
            }
        }
    }
    return best;
}

static int cheapest_column(const System *system) {
    int best = 0;
    int best_growth = 0;
    for (int k = 1; k < system->width; k++) {
        int above = 0;
        int below = 0;
        for (int i = 0; i < system->count; i++) {
            above += system->rows[i].entries[k] > 0;
            below += system->rows[i].entries[k] < 0;
        }
        int growth = above * below - above - below;
        if (above + below > 0 && (!best || growth < best_growth)) {
            best = k;
            best_growth = growth;
        }
    }
    return best;
}

static void eliminate_column(const System *system, System *next) {
    int column = 0;
    const Row *pivot = find_pivot(system, &column);
    column = pivot ? column : cheapest_column(system);
    for (int i = 0; i < system->count; i++) {
        const Row *row = &system->rows[i];
        if (row->entries[column] == 0) {
            if (next->count < MOST_ROWS) {
                next->rows[next->count++] = *row;
            }
        } else if (pivot) {
            add_combination(next, row, pivot, column);
        }
        for (int k = 0; k < system->count && !pivot && row->entries[column] > 0; k++) {
            if (system->rows[k].entries[column] < 0) {
                add_combination(next, row, &system->rows[k], column);
            }
        }
    }
}

static void load(System *system, ConstraintList constraints) {
    Term *monomials[MOST_COLUMNS] = {NULL};
    system->width = 1;
    FOR_EACH (Constraint, constraint, constraints) {
        Row row = {.is_equality = constraint.is_equality};
        bool fits = true;
        FOR_EACH (Summand, summand, constraint.polynomial) {
            int column = 0;
            while (column < system->width && monomials[column] != summand.monomial) {
                column++;
            }
            fits = fits && column < MOST_COLUMNS && number_is_small(summand.coefficient);
            if (fits) {
                monomials[column] = summand.monomial;
                system->width += column == system->width;
                row.entries[column] = number_small(summand.coefficient);
            }
        }
        if (fits) {
            add_row(system, &row);
        }
    }
}

bool linear_is_empty(ConstraintList constraints, Budget *budget) {
    static System systems[2];
    System *system = &systems[0];
    system->count = 0;
    system->is_empty = false;
    load(system, constraints);
    while (!system->is_empty && system->count > 0 && budget_spend(budget, 2 + system->count)) {
        System *next = &systems[system == &systems[0]];
        next->width = system->width;
        next->count = 0;
        next->is_empty = false;
        eliminate_column(system, next);
        system = next;
    }
    return system->is_empty;
}

bool linear_then_isl(ConstraintList constraints, Budget *budget) {
    return linear_is_empty(constraints, budget) || arithmetic_isl(constraints, budget);
}
