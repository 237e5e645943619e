// A loop within a cell whose turns can be counted at its start. If a test there passes, the loop
// needs no fuel, and its differences never stop at 0.
#ifndef ASPIK_TRANSFORM_INCREMENTAL_TURNS_H
#define ASPIK_TRANSFORM_INCREMENTAL_TURNS_H

#include "transform/incremental/affine.h"
#include "transform/incremental/group.h"

// `likely` is a test on the loop's parameters that suggests what holds at its start. Gives a member
// that makes the test and is undefined if it fails, then one for the turns, which takes small
// numbers only. Gives none if no count is found.
MemberList turns_count(Forge *forge, Affine *affine, const Member *loop, Term *likely, Term *fuel);

#endif
