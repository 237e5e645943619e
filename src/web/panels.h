// What the page's panels show of the spec as it now stands. Each function answers one route.
#ifndef ASPIK_WEB_PANELS_H
#define ASPIK_WEB_PANELS_H

#include "plan/plan.h"
#include "web/views.h"

// What is costly to make, kept for one revision. `{0}` is empty.
typedef struct PanelCache {
    long revision;
    Prover *prover;
    Planning *planning;
    Diagnostics planning_diagnostics;
} PanelCache;

// A call of a route.
typedef struct Request {
    View view;
    PanelCache *cache;
    const json_t *body;
} Request;

// A field of the body; "" or `fallback` if it is absent or of another type.
const char *request_string(Request request, const char *field);
double request_number(Request request, const char *field, double fallback);

// The props of the spec and of all that it uses.
json_t *panel_props(Request request);

// The verdict on prop number `index`, after at most `seconds`.
json_t *panel_prove(Request request);

// The account of `op`, with the rule network.
json_t *panel_explain(Request request);

// The generated C.
json_t *panel_code(Request request);

// The value of `term`.
json_t *panel_evaluate(Request request);

// The files of the library.
json_t *panel_examples(Request request);

#endif
