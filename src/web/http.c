#include "web/http.h"

#include "base/budget.h"
#include "base/embedded.h"
#include "base/text.h"

#ifdef HAVE_MICROHTTPD

#include <arpa/inet.h>
#include <errno.h>
#include <microhttpd.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/random.h>

enum { TOKEN_BYTES = 16, TOKEN_LENGTH = 2 * TOKEN_BYTES, CONNECTIONS_MOST = 64, IDLE_SECONDS = 60 };

#define WAIT_NANOSECONDS 200000000L
#define SECOND_NANOSECONDS 1000000000L

// One API call on its way to the engine's thread and back.
typedef struct Exchange {
    HttpCall call;
    bool is_taken;
    double started;
    unsigned status; // 0 until it is answered
    json_t *answer;
} Exchange;

struct Http {
    struct MHD_Daemon *daemon;
    int port;
    char token[TOKEN_LENGTH + 1];
    pthread_mutex_t lock; // of all that follows
    pthread_cond_t changed;
    Exchange *exchange;
    long revision;
    bool is_stopping;
};

typedef struct Upload {
    size_t length;
    char bytes[HTTP_BODY_MOST];
} Upload;

typedef struct MHD_Connection Connection;

static enum MHD_Result send_bytes(Connection *connection, unsigned status, const char *type,
                                  const char *bytes, size_t length) {
    static const char *const headers[][2] = {
        {"Content-Security-Policy", "default-src 'self'; base-uri 'none'; form-action 'none'; "
                                    "frame-ancestors 'none'"},
        {"X-Content-Type-Options", "nosniff"},
        {"Cross-Origin-Resource-Policy", "same-origin"},
        {"Referrer-Policy", "same-origin"},
        {"Cache-Control", "no-store"},
    };
    struct MHD_Response *response =
        MHD_create_response_from_buffer(length, (void *)bytes, MHD_RESPMEM_MUST_COPY);
    if (!response) {
        return MHD_NO;
    }
    MHD_add_response_header(response, "Content-Type", type);
    for (int i = 0; i < COUNT_OF(headers); i++) {
        MHD_add_response_header(response, headers[i][0], headers[i][1]);
    }
    enum MHD_Result result = MHD_queue_response(connection, status, response);
    MHD_destroy_response(response);
    return result;
}

static enum MHD_Result send_json(Connection *connection, unsigned status, json_t *value) {
    char *text = json_dumps(value, JSON_COMPACT);
    json_decref(value);
    enum MHD_Result result =
        text ? send_bytes(connection, status, "application/json", text, strlen(text)) : MHD_NO;
    free(text);
    return result;
}

static enum MHD_Result refuse(Connection *connection, unsigned status, const char *why) {
    return send_json(connection, status, json_pack("{s:s}", "error", why));
}

static const char *header(Connection *connection, const char *name) {
    return MHD_lookup_connection_value(connection, MHD_HEADER_KIND, name);
}

// A name that is not ours may be another site's, pointed at this machine.
static bool is_own_host(const Http *http, const char *host) {
    static const char *const names[] = {"127.0.0.1", "localhost"};
    for (int i = 0; host && i < COUNT_OF(names); i++) {
        char own[32];
        snprintf(own, sizeof own, "%s:%d", names[i], http->port);
        if (string_equal(host, own) || (http->port == 80 && string_equal(host, names[i]))) {
            return true;
        }
    }
    return false;
}

// Takes the same time however much of a guess is right.
static bool has_token(const Http *http, const char *url) {
    if (strlen(url) < TOKEN_LENGTH + 2 || url[TOKEN_LENGTH + 1] != '/') {
        return false;
    }
    unsigned difference = 0;
    for (int i = 0; i < TOKEN_LENGTH; i++) {
        difference |= (unsigned char)(url[i + 1] ^ http->token[i]);
    }
    return difference == 0;
}

static const char *reason_to_forbid(const Http *http, Connection *connection, const char *url) {
    const char *host = header(connection, "Host");
    const char *origin = header(connection, "Origin");
    if (!is_own_host(http, host)) {
        return "this server answers only to its own address";
    }
    if (origin && !(string_starts_with(origin, "http://") &&
                    string_equal(origin + strlen("http://"), host))) {
        return "this server answers only to its own page";
    }
    return has_token(http, url) ? NULL : "open the address that aspik serve printed";
}

static enum MHD_Result send_page_file(Connection *connection, const char *name) {
    static const char *const types[][2] = {{".html", "text/html; charset=utf-8"},
                                           {".css", "text/css; charset=utf-8"},
                                           {".js", "text/javascript; charset=utf-8"},
                                           {".svg", "image/svg+xml"}};
    char path[128];
    snprintf(path, sizeof path, "src/web/page/%s", *name ? name : "index.html");
    const EmbeddedFile *file = embedded_find(path);
    for (int i = 0; file && i < COUNT_OF(types); i++) {
        if (string_ends_with(path, types[i][0])) {
            return send_bytes(connection, MHD_HTTP_OK, types[i][1], file->bytes, file->length);
        }
    }
    return refuse(connection, MHD_HTTP_NOT_FOUND, "there is no such page");
}

static json_t *status_of(Http *http, bool cancels) {
    pthread_mutex_lock(&http->lock);
    const Exchange *running = http->exchange && http->exchange->is_taken ? http->exchange : NULL;
    if (running && cancels) {
        budget_set_interrupted(true);
    }
    json_t *status = json_pack("{s:I, s:f}", "revision", (json_int_t)http->revision, "busy_seconds",
                               running ? clock_seconds() - running->started : 0.0);
    pthread_mutex_unlock(&http->lock);
    return status;
}

static void hand_over(Http *http, Exchange *exchange) {
    pthread_mutex_lock(&http->lock);
    while (http->exchange && !http->is_stopping) {
        pthread_cond_wait(&http->changed, &http->lock);
    }
    if (!http->is_stopping) {
        http->exchange = exchange;
        pthread_cond_broadcast(&http->changed);
    }
    while (!exchange->status && !http->is_stopping) {
        pthread_cond_wait(&http->changed, &http->lock);
    }
    pthread_mutex_unlock(&http->lock);
}

static enum MHD_Result call_api(Http *http, Connection *connection, const char *route,
                                const Upload *upload) {
    if (string_equal(route, "status") || string_equal(route, "cancel")) {
        return send_json(connection, MHD_HTTP_OK, status_of(http, string_equal(route, "cancel")));
    }
    Exchange exchange = {.call = {route, json_loadb(upload->bytes, upload->length, 0, NULL)}};
    bool is_object = json_is_object(exchange.call.body);
    if (is_object) {
        hand_over(http, &exchange);
    }
    json_decref(exchange.call.body);
    return !is_object ? refuse(connection, MHD_HTTP_BAD_REQUEST, "the body must be a JSON object")
           : exchange.status
               ? send_json(connection, exchange.status, exchange.answer)
               : refuse(connection, MHD_HTTP_SERVICE_UNAVAILABLE, "the server is stopping");
}

static enum MHD_Result begin_request(Http *http, Connection *connection, const char *url,
                                     const char *method, void **state) {
    const char *forbidden = reason_to_forbid(http, connection, url);
    if (forbidden) {
        return refuse(connection, MHD_HTTP_FORBIDDEN, forbidden);
    }
    const char *name = url + TOKEN_LENGTH + 2;
    const char *length = header(connection, "Content-Length");
    bool is_api = string_starts_with(name, "api/");
    if (!string_equal(method, is_api ? "POST" : "GET")) {
        return refuse(connection, MHD_HTTP_METHOD_NOT_ALLOWED, is_api ? "use POST" : "use GET");
    }
    if (!is_api) {
        return send_page_file(connection, name);
    }
    if (header(connection, "Transfer-Encoding")) {
        return refuse(connection, MHD_HTTP_LENGTH_REQUIRED, "state the length of the body");
    }
    if (length && strtoull(length, NULL, 10) > HTTP_BODY_MOST) {
        return refuse(connection, MHD_HTTP_CONTENT_TOO_LARGE, "the request is larger than 64 KB");
    }
    *state = calloc(1, sizeof(Upload));
    return *state ? MHD_YES : MHD_NO;
}

// Called for the headers, for each piece of the body, and at its end.
static enum MHD_Result on_request(void *http, Connection *connection, const char *url,
                                  const char *method, const char *version, const char *piece,
                                  size_t *piece_length, void **state) {
    (void)version;
    Upload *upload = *state;
    if (!upload) {
        return begin_request(http, connection, url, method, state);
    }
    if (*piece_length == 0) {
        return call_api(http, connection, url + TOKEN_LENGTH + strlen("//api/"), upload);
    }
    if (*piece_length > HTTP_BODY_MOST - upload->length) {
        return MHD_NO;
    }
    memcpy(upload->bytes + upload->length, piece, *piece_length);
    upload->length += *piece_length;
    *piece_length = 0;
    return MHD_YES;
}

static void on_completion(void *context, Connection *connection, void **state,
                          enum MHD_RequestTerminationCode why) {
    (void)context;
    (void)connection;
    (void)why;
    free(*state);
}

// Returns the socket, or -1 with errno set.
static int listen_on(int *port) {
    struct sockaddr_in address = {.sin_family = AF_INET,
                                  .sin_port = htons((uint16_t)*port),
                                  .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    socklen_t size = sizeof address;
    int listener = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (listener < 0 || setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int)) ||
        bind(listener, (struct sockaddr *)&address, size) || listen(listener, CONNECTIONS_MOST) ||
        getsockname(listener, (struct sockaddr *)&address, &size)) {
        return -1;
    }
    *port = ntohs(address.sin_port);
    return listener;
}

Http *http_start(int port, const char **failure) {
    Http *http = NEW(Http); // the caller keeps it alive, and it points to nothing collected
    unsigned char secret[TOKEN_BYTES];
    http->port = port;
    int listener =
        getrandom(secret, sizeof secret, 0) == sizeof secret ? listen_on(&http->port) : -1;
    if (listener < 0) {
        *failure = string_format("cannot listen on port %d: %s", port, strerror(errno));
        return NULL;
    }
    for (int i = 0; i < TOKEN_BYTES; i++) {
        snprintf(http->token + 2 * i, 3, "%02x", secret[i]);
    }
    pthread_mutex_init(&http->lock, NULL);
    pthread_cond_init(&http->changed, NULL);
    json_object_seed(0);
    http->daemon = MHD_start_daemon(
        MHD_USE_THREAD_PER_CONNECTION | MHD_USE_POLL_INTERNAL_THREAD, 0, NULL, NULL, on_request,
        http, MHD_OPTION_LISTEN_SOCKET, listener, MHD_OPTION_NOTIFY_COMPLETED, on_completion, NULL,
        MHD_OPTION_CONNECTION_LIMIT, (unsigned)CONNECTIONS_MOST, MHD_OPTION_CONNECTION_TIMEOUT,
        (unsigned)IDLE_SECONDS, MHD_OPTION_END);
    *failure = "cannot start the server";
    return http->daemon ? http : NULL;
}

const char *http_address(const Http *http) {
    return string_format("http://127.0.0.1:%d/%s/", http->port, http->token);
}

bool http_next(Http *http, HttpCall *call) {
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_sec += (until.tv_nsec + WAIT_NANOSECONDS) / SECOND_NANOSECONDS;
    until.tv_nsec = (until.tv_nsec + WAIT_NANOSECONDS) % SECOND_NANOSECONDS;
    pthread_mutex_lock(&http->lock);
    if (!http->exchange) {
        pthread_cond_timedwait(&http->changed, &http->lock, &until);
    }
    Exchange *exchange = http->exchange;
    if (exchange) {
        exchange->is_taken = true;
        exchange->started = clock_seconds();
        *call = exchange->call;
    }
    pthread_mutex_unlock(&http->lock);
    return exchange;
}

void http_answer(Http *http, unsigned status, json_t *answer) {
    pthread_mutex_lock(&http->lock);
    http->exchange->status = status;
    http->exchange->answer = answer;
    http->exchange = NULL;
    budget_set_interrupted(false); // under the lock, so that a late cancel stops nothing else
    pthread_cond_broadcast(&http->changed);
    pthread_mutex_unlock(&http->lock);
}

void http_set_revision(Http *http, long revision) {
    pthread_mutex_lock(&http->lock);
    http->revision = revision;
    pthread_mutex_unlock(&http->lock);
}

void http_stop(Http *http) {
    pthread_mutex_lock(&http->lock);
    http->is_stopping = true;
    http->exchange = NULL;
    pthread_cond_broadcast(&http->changed);
    pthread_mutex_unlock(&http->lock);
    MHD_stop_daemon(http->daemon);
}

#endif
