#include "base/budget.h"

#include <stdatomic.h>
#include <time.h>

enum { STEPS_BETWEEN_LOOKS = 1024 };

static atomic_bool interrupted;

Budget budget_of_steps(int64_t steps) {
    return (Budget){.steps = steps};
}

Budget budget_of_seconds(double seconds) {
    return (Budget){.steps = INT64_MAX / 2, .deadline = clock_seconds() + seconds};
}

Budget budget_within(Budget *parent, int64_t steps) {
    return (Budget){.steps = steps < parent->steps ? steps : parent->steps, .parent = parent};
}

bool budget_spend(Budget *budget, int64_t steps) {
    bool may_go_on = !interrupted;
    for (; budget; budget = budget->parent) {
        budget->steps -= steps;
        budget->spent += steps;
        if (budget->deadline > 0 && budget->spent >= budget->next_look) {
            budget->next_look = budget->spent + STEPS_BETWEEN_LOOKS;
            if (clock_seconds() >= budget->deadline) {
                budget->steps = -1;
            }
        }
        may_go_on = may_go_on && budget->steps >= 0;
    }
    return may_go_on;
}

bool budget_is_spent(const Budget *budget) {
    for (; budget; budget = budget->parent) {
        if (budget->steps <= 0 || (budget->deadline > 0 && clock_seconds() >= budget->deadline)) {
            return true;
        }
    }
    return interrupted;
}

void budget_set_interrupted(bool is_interrupted) {
    interrupted = is_interrupted;
}

bool budget_is_interrupted(void) {
    return interrupted;
}

double clock_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}
