// Preloaded into the simulator in place of the system's resolver, so that no test asks a name server.
// Names in .test are loopback, slow.test after a second. No other name is known.

#include <arpa/inet.h>
#include <netdb.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

static struct sockaddr_in loopback = {.sin_family = AF_INET};
static struct addrinfo found = {.ai_family = AF_INET, .ai_addr = (struct sockaddr *)&loopback};

int getaddrinfo(const char *name, const char *service, const struct addrinfo *hints, struct addrinfo **result) {
  const char *domain = strrchr(name, '.');
  if (!domain || strcasecmp(domain, ".test")) return EAI_NONAME;
  if (!strcmp(name, "slow.test")) sleep(1);
  loopback.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
  *result = &found;
  return 0;
}

void freeaddrinfo(struct addrinfo *result) {}
