// Settles a list of props, one after the other or in several processes.
#ifndef ASPIK_CLI_SETTLING_H
#define ASPIK_CLI_SETTLING_H

#include "cli/verdicts.h"

typedef struct Settling {
    Spec *spec;
    ProverOptions options;
    PropList props;
    Allowance allowance; // for each prop
    bool shows_proof;
    int jobs;
    // Receives each prop's report, in the order of the props, as soon as it is final.
    void (*receive)(void *context, json_t *report);
    void *context;
} Settling;

// Shows its progress if standard error is a terminal.
void settle_props(const Settling *settling);

#endif
