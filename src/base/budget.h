// Allowances for searches. Steps give the same result on every run; seconds are for the user.
#ifndef ASPIK_BASE_BUDGET_H
#define ASPIK_BASE_BUDGET_H

#include <stdbool.h>
#include <stdint.h>

typedef struct Budget {
    int64_t steps; // left to spend
    int64_t spent;
    int64_t next_look;     // the value of `spent` at which the clock is read again
    double deadline;       // on `clock_seconds`; 0 for none
    struct Budget *parent; // charged too
} Budget;

// A budget of steps alone.
Budget budget_of_steps(int64_t steps);

// A budget of time alone.
Budget budget_of_seconds(double seconds);

// At most `steps` of what the parent has left.
Budget budget_within(Budget *parent, int64_t steps);

// Spends steps, and tells whether the search may go on.
bool budget_spend(Budget *budget, int64_t steps);

// Whether the budget is used up or interrupted.
bool budget_is_spent(const Budget *budget);

// While set, every budget counts as spent. A signal handler or another thread may call it.
void budget_set_interrupted(bool is_interrupted);

// Whether budgets are interrupted.
bool budget_is_interrupted(void);

// Seconds on a clock that never goes back.
double clock_seconds(void);

#endif
