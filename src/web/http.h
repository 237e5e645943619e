// The server's outside: a loopback socket, the guards, and the page's files.
//
// Requests arrive on libmicrohttpd's threads, which must not touch collected memory. They answer
// `api/status` and `api/cancel` themselves, so that both work while a proof runs, and hand every
// other API call to the one thread that calls `http_next`.
#ifndef ASPIK_WEB_HTTP_H
#define ASPIK_WEB_HTTP_H

#include <jansson.h>
#include <stdbool.h>

typedef struct Http Http;

typedef struct HttpCall {
    const char *route; // what follows "api/"
    json_t *body;      // an object
} HttpCall;

enum { HTTP_BODY_MOST = 64 * 1024 };

// Listens on 127.0.0.1; port 0 is any free one. On failure returns NULL and says why.
Http *http_start(int port, const char **failure);

// The page's address, which holds this run's token.
const char *http_address(const Http *http);

// Waits a moment for a call, and tells whether one came.
bool http_next(Http *http, HttpCall *call);

// Answers the call that `http_next` gave, and releases `answer`.
void http_answer(Http *http, unsigned status, json_t *answer);

// Sets the number that `api/status` reports, by which the page knows that it is out of date.
void http_set_revision(Http *http, long revision);

// Turns away the calls that still wait, and closes the socket.
void http_stop(Http *http);

#endif
