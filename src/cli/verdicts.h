// What `prove` and `laws` say of a formula. A report is a JSON object, so that it can cross from
// one process to another, and the text is printed from it.
#ifndef ASPIK_CLI_VERDICTS_H
#define ASPIK_CLI_VERDICTS_H

#include "base/json.h"
#include "cli/command.h"
#include "prove/prover.h"

// --timeout, --max-steps, --show-proof and --json.
extern const Option proving_options[];

typedef struct Allowance {
    double seconds; // 0 for no limit
    int64_t steps;  // likewise
} Allowance;

// What the options allow. Steps alone set no time limit, so that every run gives the same result.
Allowance allowance_of(const Invocation *invocation, double default_seconds);

// A new budget of that size.
Budget allowance_budget(Allowance allowance);

// Adds what the judgement rests on, or its counterexample, or where it stuck, to the report.
void report_add_judgement(json_t *report, Judgement judgement, bool shows_proof);

// The report on a prop.
json_t *report_of_prop(const Prop *prop, Judgement judgement, bool shows_proof);

// The report on a prop whose negation is proved.
json_t *report_of_refuted_prop(const Prop *prop, Judgement negation, bool shows_proof);

// Whether the report has this verdict.
bool report_has_verdict(const json_t *report, Verdict verdict);

// Prints the indented lines that follow a report's first.
void report_print_details(const json_t *report);

#endif
