// getaddrinfo() blocks for as long as the name servers take, so each lookup has a thread.

#include "socket.h"

// Each has a stack on the chip. As lwIP's DNS_TABLE_SIZE.
#define MAX_LOOKUPS 4

typedef struct {
  OsJob job;
  xsMachine *machine;
  xsSlot callback;
  bool found;
  struct in_addr address;
  char host[];
} Lookup;

static int lookup_count;

static void report(OsJob *job) {
  Lookup *self = (Lookup *)job;
  xsMachine *machine = self->machine;
  lookup_count--;
  xsBeginHost(machine);
  xsmcVars(2);
  if (self->found) socket_format_address(the, &xsVar(0), self->address);
  xsVar(1) = self->callback;
  xsForget(self->callback);
  free(self);
  xsCallFunction1(xsVar(1), xsUndefined, xsVar(0));
  xsEndHost(machine);
}

static void look_up(OsJob *job) {
  Lookup *self = (Lookup *)job;
  struct addrinfo hints = {.ai_family = AF_INET, .ai_socktype = SOCK_STREAM}, *result;
  self->found = !getaddrinfo(self->host, NULL, &hints, &result);
  if (self->found) {
    self->address = ((struct sockaddr_in *)result->ai_addr)->sin_addr;
    freeaddrinfo(result);
  }
  job->run = report;
  os_post(self->machine, job);
}

// (host, callback)
void xs_dns_lookup(xsMachine *the) {
  if (lookup_count == MAX_LOOKUPS) xsUnknownError("too many names are being looked up");
  const char *host = xsmcToString(xsArg(0));
  Lookup *self = os_start_network() ? malloc(sizeof(Lookup) + strlen(host) + 1) : NULL;
  if (self) {
    *self = (Lookup){.job = {look_up}, .machine = the, .callback = xsArg(1)};
    strcpy(self->host, host);
  }
  if (!self || !os_start_thread(&self->job)) {
    free(self);
    xsUnknownError("%s", strerror(ENOMEM));
  }
  xsRemember(self->callback);
  lookup_count++;
}
