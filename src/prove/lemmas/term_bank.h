// Small terms by cost, one for each way of behaving on a fixed row of tests.
#ifndef ASPIK_PROVE_TERM_BANK_H
#define ASPIK_PROVE_TERM_BANK_H

#include "prove/testing/tester.h"

enum { BANK_MOST_TESTS = 64, BANK_MOST_ARGUMENTS = 4 };

// What a term gave in one test. Results are compared by their hashes.
typedef struct Result {
    uint64_t hash;
    Outcome outcome;
} Result;

// A term with its result in each test.
typedef struct Entry {
    Term *term;
    const Result **results;
} Entry;

typedef LIST(Entry *) EntryList;

// A set of tests, a bit for each.
typedef uint64_t TestSet;

typedef struct Bank {
    Tester *tester;
    OpList ops;
    int test_count;
    LIST(Map *) levels; // for each cost, Sort * -> EntryList *
    Map behaviours;     // signature -> Entry *
} Bank;

// The ops that are worth combining: these, the constructors of their sorts, and +.
// A number sort's constants are left to `bank_add_numerals`.
OpList bank_vocabulary(OpList ops, TermList variables);

// Adds `and`, `or` and `not`, as ops that `bank_term` writes out.
void bank_add_connectives(Bank *bank);

// Adds the numerals up to `last` of each number sort that the ops give or take.
void bank_add_numerals(Bank *bank, long last, int cost);

// The entry of any term, evaluated with a row of values for each test.
Entry *bank_evaluate(const Bank *bank, Term *term, TermList variables, const Value *const *rows,
                     Budget *budget);

// The op applied to the entries: its term, its result in one test, and its whole entry.
// The entry is NULL if some test gives no answer, or none gives a value.
Term *bank_term(const Bank *bank, Op *op, Entry *const *arguments);
const Result *bank_result(const Bank *bank, Op *op, Entry *const *arguments, int test,
                          Budget *budget);
Entry *bank_apply(const Bank *bank, Op *op, Entry *const *arguments, Budget *budget);

// A key that entries share if they agree in these tests.
const void *bank_signature(const Bank *bank, const Entry *entry, TestSet tests);

// The kept entry that behaves as this one, or NULL.
Entry *bank_find(const Bank *bank, const Entry *entry);

// Keeps the entry as a part for larger terms.
void bank_keep(Bank *bank, Entry *entry, int cost);

// Visits each row of kept arguments for the op whose costs add up to `cost`, until `visit` returns
// false. Tells whether it got through.
typedef bool (*BankVisit)(void *context, Op *op, Entry *const *arguments);
bool bank_combine(const Bank *bank, Op *op, int cost, BankVisit visit, void *context);

#endif
