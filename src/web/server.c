#include "web/server.h"

#include "web/http.h"
#include "web/panels.h"

#ifdef HAVE_MICROHTTPD

#include <signal.h>
#include <stdatomic.h>
#include <string.h>

enum { WIDTH_LEAST = 30, WIDTH_MOST = 160, WIDTH_USUAL = 80 };
enum { STATUS_OK = 200, STATUS_NOT_FOUND = 404, STATUS_OUT_OF_DATE = 409, STATUS_LIMIT = 507 };

static Derivation *derivation_of(Request request) {
    return request.view.workspace->derivation;
}

static json_t *route_state(Request request) {
    return view_state(request.view, request_string(request, "filter"));
}

// The line is decoded as a script's text is, so that it means the same when it is replayed.
static json_t *answer_line(Request request, bool takes_step) {
    const char *text = request_string(request, "line");
    Reply unread = {.status = EXIT_REFUSED};
    Source *source = source_decode("<step>", text, strlen(text), &unread.diagnostics);
    if (!source) {
        return view_reply(request.view, &unread);
    }
    Span line = derivation_line(source->text);
    return view_reply(request.view, takes_step ? workspace_run(request.view.workspace, line)
                                               : derivation_try(derivation_of(request), line));
}

static json_t *route_run(Request request) {
    return answer_line(request, true);
}

static json_t *route_try(Request request) {
    return answer_line(request, false);
}

// Each of the next three returns NULL if the request names nothing.

static json_t *route_offers(Request request) {
    Op *op = derivation_find_op(derivation_of(request), request_string(request, "op"));
    const Definition *definition = op ? derivation_definition(derivation_of(request), op) : NULL;
    Path path = path_of_text(request_string(request, "path"));
    if (!definition || !term_at(definition->body, path)) {
        return NULL;
    }
    return json_pack("{s:o}", "offers",
                     view_offers(offers_at(derivation_of(request), op, path, false)));
}

static json_t *route_places(Request request) {
    Op *op = derivation_find_op(derivation_of(request), request_string(request, "op"));
    bool is_defined = op && derivation_definition(derivation_of(request), op);
    for (OfferKind kind = 0; is_defined && kind < OFFER_KIND_COUNT; kind++) {
        if (string_equal(offer_kind_name(kind), request_string(request, "kind"))) {
            return json_pack("{s:o}", "offers",
                             view_offers(offers_of_kind(derivation_of(request), op, kind)));
        }
    }
    return NULL;
}

static json_t *route_history(Request request) {
    Op *op = derivation_find_op(derivation_of(request), request_string(request, "op"));
    return op && derivation_definition(derivation_of(request), op) ? view_history(request.view, op)
                                                                   : NULL;
}

static json_t *route_files(Request request) {
    Diagnostics diagnostics = {0};
    const char *text = derivation_text(derivation_of(request), &diagnostics);
    return json_pack("{s:o, s:o, s:o}", "spec", json_of_string(text), "script",
                     json_of_string(derivation_script(derivation_of(request))), "diagnostics",
                     view_diagnostics(&diagnostics));
}

typedef struct Route {
    const char *name;
    json_t *(*answer)(Request request);
    bool needs_revision; // the request speaks of what the page shows, so that must be current
} Route;

static const Route routes[] = {
    {"state", route_state, false},      {"examples", panel_examples, false},
    {"run", route_run, true},           {"try", route_try, true},
    {"offers", route_offers, true},     {"places", route_places, true},
    {"history", route_history, true},   {"files", route_files, true},
    {"props", panel_props, true},       {"prove", panel_prove, true},
    {"explain", panel_explain, true},   {"code", panel_code, true},
    {"evaluate", panel_evaluate, true},
};

typedef struct Answer {
    const Route *route;
    Request request;
    json_t *value;
} Answer;

static void compute(void *context) {
    Answer *answer = context;
    answer->value = answer->route->answer(answer->request);
}

static unsigned refuse(json_t **value, unsigned status, const char *why) {
    *value = json_pack("{s:s}", "error", why);
    return status;
}

static unsigned dispatch(Workspace *workspace, PanelCache *cache, HttpCall call, json_t **value) {
    Answer answer = {.request = {{workspace, 0}, cache, call.body}};
    double width = request_number(answer.request, "width", WIDTH_USUAL);
    answer.request.view.width = width < WIDTH_LEAST  ? WIDTH_LEAST
                                : width > WIDTH_MOST ? WIDTH_MOST
                                                     : (int)width;
    for (int i = 0; i < COUNT_OF(routes); i++) {
        answer.route = string_equal(routes[i].name, call.route) ? &routes[i] : answer.route;
    }
    if (!answer.route) {
        return refuse(value, STATUS_NOT_FOUND, "there is no such route");
    }
    bool is_current = request_number(answer.request, "revision", 0) == (double)workspace->revision;
    if (answer.route->needs_revision && !(is_current && workspace->derivation)) {
        return refuse(value, STATUS_OUT_OF_DATE, "the spec has changed");
    }
    const char *limit = limit_try(compute, &answer);
    if (limit) {
        *cache = (PanelCache){0};
        return refuse(value, STATUS_LIMIT, limit);
    }
    *value = answer.value;
    return *value ? STATUS_OK : refuse(value, STATUS_NOT_FOUND, "there is no such op or subterm");
}

static atomic_bool is_told_to_stop;

static void stop(int signal_number) {
    (void)signal_number;
    is_told_to_stop = true;
    budget_set_interrupted(true);
}

const char *server_run(Workspace *workspace, int port) {
    const char *failure = NULL;
    Http *http = http_start(port, &failure);
    if (!http) {
        return failure;
    }
    // A second signal ends the run at once. Every step is on disk, so that loses nothing.
    struct sigaction action = {.sa_handler = stop, .sa_flags = SA_RESETHAND};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    http_set_revision(http, workspace->revision);
    puts(http_address(http));
    fflush(stdout);
    fprintf(stderr, "Open that address. Steps are saved in %s; Ctrl-C stops.\n",
            workspace->options.script_path);
    PanelCache cache = {0};
    while (!is_told_to_stop) {
        HttpCall call;
        bool is_called = http_next(http, &call);
        workspace_follow_files(workspace);
        json_t *value = NULL;
        unsigned status = is_called ? dispatch(workspace, &cache, call, &value) : 0;
        http_set_revision(http, workspace->revision);
        if (is_called) {
            http_answer(http, status, value);
        }
    }
    http_stop(http);
    return NULL;
}

#else

const char *server_run(Workspace *workspace, int port) {
    (void)workspace;
    (void)port;
    return "this aspik was built without libmicrohttpd: install libmicrohttpd-dev and build again";
}

#endif
