// Brings definitions into the form of group.h, and chooses the ops that get tables.
#ifndef ASPIK_TRANSFORM_INCREMENTAL_PREPARE_H
#define ASPIK_TRANSFORM_INCREMENTAL_PREPARE_H

#include "core/call_graph.h"
#include "transform/incremental/group.h"

// The group without the ops that merely pass calls on: those are unfolded, and keep their
// definitions. NULL if a body is too large or nothing changes from call to call.
Group *group_new(Effects *effects, const Program *program, const CallGroup *ops);

// A defined op from outside any group, as a member that is its own `op`; NULL if it is too large.
Member *member_of_op(Effects *effects, Op *op);

#endif
