// A recursive group of ops in the form that the methods of this folder read: bodies without `let`
// or `case`, small ops unfolded, and the arguments that no call changes taken out of the calls.
#ifndef ASPIK_TRANSFORM_INCREMENTAL_GROUP_H
#define ASPIK_TRANSFORM_INCREMENTAL_GROUP_H

#include "transform/effects.h"
#include "transform/incremental/forge.h"

typedef struct Member {
    Op *source;
    TermList source_parameters; // changing and fixed ones; the parts in place of a tuple
    Op *op;                     // stands for the source in bodies; takes the changing arguments
    TermList parameters;
    Term *body;
    bool is_tabled; // else it is a loop over the tabled ones, whose values are not worth keeping
} Member;

typedef LIST(Member *) MemberList;

// A call within the group, where it has not been made already.
typedef struct Site {
    Member *caller;
    Member *callee;
    Term *call;
    Term *guard; // true whenever the call is made
} Site;

typedef LIST(Site) SiteList;

typedef struct Group {
    Effects *effects;
    MemberList members; // the tabled ones first
    Map member_of;      // Member.op -> Member *
    TermList fixed;     // variables of all the bodies
    SiteList sites;
} Group;

// A group of these members, with its sites.
Group *group_of_members(Effects *effects, MemberList members, TermList fixed);

// The member that the term is a call of, or NULL.
Member *group_callee(const Group *group, Term *term);

// Whether the term holds a call of a member.
bool group_is_called_in(const Group *group, Term *term);

// Whether the term has the same value throughout an outermost call.
bool group_is_fixed(const Group *group, Term *term);

// A test for whether evaluating the term gets to a call of a member.
Term *group_recurs(const Group *group, Term *term);

// Replaces each call of a member, inner ones first.
Term *group_map_calls(const Group *group, Term *term,
                      Term *(*change)(void *context, Member *callee, Term *call), void *context);

// A term in the member's parameters, for the arguments of a call of it.
Term *member_at(const Member *member, Term *term, Term *call);

// The source's arguments, with its tuples put together again.
TermList member_source_arguments(const Member *member);

// The call as the user would write it.
const char *member_call_text(const Member *member, Term *call);

// Gives the source a body over the source parameters.
void member_redefine(Forge *forge, const Member *member, Term *body);

// The term without the `after`s around it.
Term *term_result(Term *term);

// The variable that the term is a part of, or NULL; `depth` receives how many fields down.
Term *term_whole(Term *term, int *depth);

// A sort like a list or a count: one constant, and one constructor with one field of the sort.
typedef struct Chain {
    Op *end;
    Op *link;
    int rest; // that field
} Chain;

bool sort_is_chain(const Sort *sort, Chain *chain);

// Whether the sort has only constants.
bool sort_is_choice(const Sort *sort);

#endif
