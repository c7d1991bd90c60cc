// One thread waits in poll() and does nothing else. When it returns, the JavaScript task serves the sockets and then
// starts the next wait. So the two never run this code at once, at most one message is in the task's queue, and the
// network stack never waits for JavaScript.

#include "socket.h"

// Bounds the delay if a wake-up datagram is dropped for lack of memory, and lets closing sockets time out.
#define MAX_WAIT_MILLISECONDS 1000
#define SOCKET_COUNT (OS_MAX_SOCKETS - 1)

static void serve_sockets(OsJob *job);
static void wait_for_events(OsJob *job);

static xsMachine *machine;
static Socket sockets[SOCKET_COUNT];
static OsJob serve_job = {serve_sockets}, wait_job = {wait_for_events};

// A UDP socket on loopback that is connected to itself. lwIP has no pipe with which to end a poll().
static int wake_fd = -1;
// The waiting thread has these from `start_wait` until `wait_over`.
static struct pollfd polled[SOCKET_COUNT + 1];
static int polled_count, timeout;
static OsSemaphore *start_wait, *wait_over;
// The JavaScript task's view: `wait_over` is yet to be taken, and a wake-up has been sent.
static bool waiting, woken;

static void wait_for_events(OsJob *job) {
  for (;;) {
    os_take(start_wait);
    poll(polled, polled_count, timeout);
    os_give(wait_over);
    os_post(machine, &serve_job);
  }
}

static void wake(void) {
  if (waiting && !woken) woken = send(wake_fd, "", 1, 0) == 1;
}

static void join_wait(void) {
  if (waiting) os_take(wait_over);
  waiting = false;
}

static void list_sockets(void) {
  polled[0] = (struct pollfd){.fd = wake_fd, .events = POLLIN};
  polled_count = 1;
  timeout = MAX_WAIT_MILLISECONDS;
  for (Socket *each = sockets; each < sockets + SOCKET_COUNT; each++) {
    if (!each->handler) continue;
    polled[polled_count++] = (struct pollfd){.fd = each->fd, .events = each->wanted};
    if (each->due) timeout = 0;
  }
}

static void begin_wait(void) {
  list_sockets();
  waiting = true;
  woken = false;
  os_give(start_wait);
}

// Polls again, since sockets may have been closed and opened after the wait ended.
static void find_events(void) {
  char byte;
  while (recv(wake_fd, &byte, 1, 0) > 0) continue;
  list_sockets();
  poll(polled, polled_count, 0);
  struct pollfd *result = polled + 1;
  for (Socket *each = sockets; each < sockets + SOCKET_COUNT; each++) {
    if (each->handler) each->found = result++->revents;
  }
}

static void serve(Socket *self) {
  int found = self->found;
  self->found = 0;
  self->due = false;
  xsBeginHost(machine);
  xsmcVars(3);
  self->handler(the, self, found);
  xsEndHost(machine);
}

static void serve_sockets(OsJob *job) {
  join_wait();
  find_events();
  for (Socket *each = sockets; each < sockets + SOCKET_COUNT; each++) {
    if (each->handler && (each->found || each->due || !each->owned)) serve(each);
  }
  begin_wait();
}

static int open_non_blocking(int type) {
  int fd = socket(AF_INET, type, 0);
  if (fd >= 0) fcntl(fd, F_SETFL, O_NONBLOCK);
  return fd;
}

static bool start_event_loop(xsMachine *the) {
  struct sockaddr_in self = {.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
  struct sockaddr *address = (struct sockaddr *)&self;
  socklen_t size = sizeof(self);
  if (!start_wait) start_wait = os_semaphore();
  if (!wait_over) wait_over = os_semaphore();
  int fd = start_wait && wait_over && os_start_network() ? open_non_blocking(SOCK_DGRAM) : -1;
  if (fd < 0) return false;
  if (bind(fd, address, size) || getsockname(fd, address, &size) || connect(fd, address, size) ||
      !os_start_thread(&wait_job)) {
    close(fd);
    return false;
  }
  machine = the;
  wake_fd = fd;
  begin_wait();
  return true;
}

int socket_create(xsMachine *the, int type) {
  if (!machine && !start_event_loop(the)) xsUnknownError("the network cannot be started");
  int fd = open_non_blocking(type);
  if (fd < 0) xsUnknownError("%s", strerror(errno));
  return fd;
}

Socket *socket_register(xsMachine *the, int fd, bool ok, SocketHandler handler) {
  Socket *self = sockets;
  while (self < sockets + SOCKET_COUNT && self->handler) self++;
  if (!ok || self == sockets + SOCKET_COUNT) {
    int error = ok ? ENFILE : errno;
    close(fd);
    xsUnknownError("%s", strerror(error));
  }
  *self = (Socket){.handler = handler, .owner = xsArg(0), .owned = true, .fd = fd};
  xsRemember(self->owner);
  socket_want(self, POLLIN, false);
  xsmcSetInteger(xsResult, self - sockets);
  return self;
}

Socket *socket_at(xsMachine *the, xsSlot handle) {
  unsigned index = xsmcToInteger(handle);
  if (index >= SOCKET_COUNT || !sockets[index].owned) xsRangeError("the socket is closed");
  return sockets + index;
}

void socket_want(Socket *self, short events, bool due) {
  if (due || (events & ~self->wanted)) wake();
  self->wanted = events;
  self->due = due;
}

void socket_disown(xsMachine *the, Socket *self) {
  if (self->owned) xsForget(self->owner);
  self->owned = false;
}

// Never during a poll(): lwIP would lose count of who waits for the other sockets, and Linux would keep the port open.
void socket_close(xsMachine *the, Socket *self) {
  wake();
  join_wait();
  close(self->fd);
  socket_disown(the, self);
  self->handler = NULL;
}

bool socket_would_block(void) {
  return errno == EAGAIN || errno == EWOULDBLOCK || errno == EINPROGRESS;
}

void socket_set_option(int fd, int level, int name, int value) {
  setsockopt(fd, level, name, &value, sizeof(value));
}

bool socket_parse_address(struct sockaddr_in *into, const char *address, int port) {
  *into = (struct sockaddr_in){.sin_family = AF_INET, .sin_port = htons(port)};
  if (inet_pton(AF_INET, address, &into->sin_addr) == 1) return true;
  errno = EINVAL;
  return false;
}

void socket_format_address(xsMachine *the, xsSlot *into, struct in_addr address) {
  char text[INET_ADDRSTRLEN];
  inet_ntop(AF_INET, &address, text, sizeof(text));
  xsmcSetString(*into, text);
}

// (handle)
void xs_socket_local_port(xsMachine *the) {
  struct sockaddr_in address = {0};
  socklen_t size = sizeof(address);
  getsockname(socket_at(the, xsArg(0))->fd, (struct sockaddr *)&address, &size);
  xsmcSetInteger(xsResult, ntohs(address.sin_port));
}

// (handle), of a listener or a UDP socket
void xs_socket_close(xsMachine *the) {
  socket_close(the, socket_at(the, xsArg(0)));
}
