// `aspik serve`: the routes of the page's API, over one workspace.
#ifndef ASPIK_WEB_SERVER_H
#define ASPIK_WEB_SERVER_H

#include "web/workspace.h"

// Prints the page's address and serves it until SIGINT or SIGTERM.
// Returns NULL then, or at once why it cannot start.
const char *server_run(Workspace *workspace, int port);

#endif
