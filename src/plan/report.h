// What `explain` shows, for people and as JSON.
#ifndef ASPIK_PLAN_REPORT_H
#define ASPIK_PLAN_REPORT_H

#include "plan/plan.h"

#include <jansson.h>

// Appends the account of an op that has an explanation; `shows_proofs` adds each proof in full.
void report_text(Text *text, Planning *planning, Op *op, bool shows_proofs);

// The same as an object; doc/methods.md lists its fields.
json_t *report_json(Planning *planning, Op *op);

// The network as an array of {id, parent, kind, label}, to which `path` and `node` refer.
json_t *report_network_json(const Network *network);

#endif
