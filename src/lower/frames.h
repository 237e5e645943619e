// What a function keeps during the recursive calls that cannot become jumps, and where.
#ifndef ASPIK_LOWER_FRAMES_H
#define ASPIK_LOWER_FRAMES_H

#include "lower/module.h"

// The link to a cell carries its site in the tag bits.
enum { MOST_SITES_IN_CELLS = 16 };

// A recursive call in its place.
typedef struct Site {
    Step *call;
    Block *block;
    int position;
    Routine *caller;
    LocalList kept; // what is read after the call and may be changed by it
} Site;

typedef LIST(Site) SiteList;

// recursion.c: whether only a context follows the call, and whether that is not so of them all.
bool site_has_context(Site site);
bool sites_need_frames(SiteList sites);

// recursion.c: sets `kept` for sites of one body, given the parameters that no call changes.
void sites_find_kept(const Body *body, SiteList sites, LocalList unchanged);

// reversal.c: the parameter whose cells could show the way back from each call of an op to itself,
// or -1. Each call must go on with a field of it, and keep nothing that cannot be loaded from it.
int reversal_parameter(Module *module, const Body *body, SiteList sites);

// reversal.c: gives these sites their frames.
void reversal_make_frames(Module *module, SiteList sites, int parameter);

// spares.c: whether each site has a dead cell that is large enough for what it keeps.
bool spares_can_hold(Module *module, const Function *function, SiteList sites);

// spares.c: uses dead cells for new ones and, with FRAMES_LINKED, for frames; frees the others.
void spares_assign(Module *module, Function *function, SiteList sites);

#endif
