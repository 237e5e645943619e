// The engine's objects as JSON for the page. src/web/page/api.js describes each shape.
#ifndef ASPIK_WEB_VIEWS_H
#define ASPIK_WEB_VIEWS_H

#include "base/json.h"
#include "derive/offers.h"
#include "web/workspace.h"

typedef struct View {
    Workspace *workspace;
    int width; // of definitions, in columns
} View;

// A path as text, such as "1.0", and back. What is not a path gives one that leads nowhere.
const char *path_text(Path path);
Path path_of_text(const char *text);

// Diagnostics, each with the lines around it.
json_t *view_diagnostics(const Diagnostics *diagnostics);

// A reply, with the definitions before and after each change.
json_t *view_reply(View view, const Reply *reply);

// Offers, without their replies.
json_t *view_offers(OfferList offers);

// Each version of the op.
json_t *view_history(View view, Op *op);

// All that the page shows at once. Of the ops, only the first whose names hold `filter`.
json_t *view_state(View view, const char *filter);

#endif
