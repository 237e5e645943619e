// What the unit tests share. A test file defines `int unit_run(void)` in place of main:
//     const struct CMUnitTest tests[] = {cmocka_unit_test(some_fact)};
//     return cmocka_run_group_tests(tests, NULL, NULL);
#ifndef ASPIK_TESTS_UNIT_H
#define ASPIK_TESTS_UNIT_H

#include "check/load.h"

// cmocka.h needs these first.
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

// Runs the file's tests, with the collector started, and returns how many failed.
int unit_run(void);

// Each reads text that has to be right. `unit_spec` returns the last spec; a term's unknown names
// are variables.
Spec *unit_spec(const char *text);
Term *unit_term(Spec *spec, const char *text);
Formula *unit_formula(Spec *spec, const char *text);
Op *unit_op(Spec *spec, const char *name);

#endif
