// Abstraction and its inverse.
#ifndef ASPIK_DERIVE_BINDING_H
#define ASPIK_DERIVE_BINDING_H

#include "derive/site.h"

// The places where a `let` of the op binds the name, in the order in which UNBIND counts them.
SiteList binding_sites(Attempt *attempt, Op *op, const char *name);

#endif
