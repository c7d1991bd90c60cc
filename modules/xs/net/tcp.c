// TCP listeners and connections. Events and failures reach JavaScript only from the event loop, never within a call.

#include "socket.h"
#include "tls.h"

#include "mc.xs.h"

// On the chip, CONFIG_LWIP_TCP_ACCEPTMBOX_SIZE is a second limit.
#define BACKLOG 64
// BSD sockets do not say how much a send() will take, so what it leaves is kept here. One segment's worth.
#define MAX_UNSENT_BYTES 1436
// After this much, a reader has to wait for the next event, so that a fast peer cannot keep the bus from its turn.
#define BYTES_PER_EVENT 4096
#define CLOSE_TIMEOUT_MILLISECONDS 10000

typedef struct {
  Socket *socket;
  enum { CONNECTING, HANDSHAKING, OPEN, CLOSING, FAILED } phase;
  // Cleared by a readable event and set by the next read, so that bytes which are left waiting cause no more events.
  bool reading;
  size_t read_allowance;
  uint8_t *unsent;
  size_t unsent_count;
  Tls *tls;
  uint32_t closed_at;
  SocketEvent failure;
  const char *reason;
} Connection;

static void notify(xsMachine *the, Socket *self, SocketEvent event) {
  xsmcSetInteger(xsVar(0), event);
  xsmcCall_noResult(self->owner, xsID_onEvent, &xsVar(0), NULL);
}

// The first failure counts.
static void fail(Connection *self, SocketEvent failure, const char *reason) {
  if (self->phase == FAILED) return;
  self->phase = FAILED;
  self->failure = failure;
  self->reason = reason;
}

static void fail_with(Connection *self, int error) {
  fail(self, EVENT_CLOSED, error ? strerror(error) : "closed by the peer");
}

static void fail_tls(Connection *self) {
  const char *reason;
  SocketEvent failure = tls_failure(self->tls, &reason);
  fail(self, failure, reason);
}

static bool has_decrypted_input(Connection *self) {
  return self->phase == OPEN && self->reading && self->tls && tls_has_input(self->tls);
}

static void update_events(Connection *self, bool due) {
  bool input = self->phase == HANDSHAKING || (self->phase == OPEN && self->reading);
  bool output = self->phase == CONNECTING || self->unsent_count;
  due |= self->socket->due || self->phase == FAILED || has_decrypted_input(self);
  socket_want(self->socket, (input ? POLLIN : 0) | (output ? POLLOUT : 0), due);
}

static size_t send_some(Connection *self, const uint8_t *bytes, size_t count) {
  ssize_t sent = send(self->socket->fd, bytes, count, MSG_NOSIGNAL);
  if (sent < 0 && !socket_would_block()) fail_with(self, errno);
  return sent < 0 ? 0 : sent;
}

static bool transmit(void *connection, const uint8_t *bytes, size_t count) {
  Connection *self = connection;
  size_t sent = self->unsent_count ? 0 : send_some(self, bytes, count);
  if (sent < count && self->phase != FAILED) {
    uint8_t *unsent = realloc(self->unsent, self->unsent_count + count - sent);
    if (unsent) {
      memcpy(unsent + self->unsent_count, bytes + sent, count - sent);
      self->unsent = unsent;
      self->unsent_count += count - sent;
    } else fail(self, EVENT_NO_MEMORY, strerror(ENOMEM));
  }
  return self->phase != FAILED;
}

static bool flush(Connection *self) {
  size_t sent = send_some(self, self->unsent, self->unsent_count);
  self->unsent_count -= sent;
  memmove(self->unsent, self->unsent + sent, self->unsent_count);
  if (!self->unsent_count) {
    free(self->unsent);
    self->unsent = NULL;
  }
  return sent > 0;
}

static size_t receive_with(Connection *self, uint8_t *into, size_t room, int flags) {
  ssize_t count = recv(self->socket->fd, into, room, flags);
  if (count == 0 || (count < 0 && !socket_would_block())) fail_with(self, count ? errno : 0);
  return count < 0 ? 0 : count;
}

static size_t receive(void *connection, uint8_t *into, size_t room) {
  Connection *self = connection;
  if (room > self->read_allowance) room = self->read_allowance;
  size_t count = room ? receive_with(self, into, room, 0) : 0;
  self->read_allowance -= count;
  return count;
}

static void destroy(xsMachine *the, Connection *self, bool reset) {
  int fd = self->socket->fd;
  if (reset) {
    struct linger linger = {.l_onoff = 1, .l_linger = 0};
    setsockopt(fd, SOL_SOCKET, SO_LINGER, &linger, sizeof(linger));
  } else {
    // To close over unread input is to reset, which would discard the end of the output.
    uint8_t bytes[128];
    for (size_t count = 0; count < BYTES_PER_EVENT && recv(fd, bytes, sizeof(bytes), 0) > 0;) count += sizeof(bytes);
  }
  socket_close(the, self->socket);
  tls_free(self->tls);
  free(self->unsent);
  free(self);
}

static int pending_error(Connection *self) {
  int error = 0;
  socklen_t size = sizeof(error);
  getsockopt(self->socket->fd, SOL_SOCKET, SO_ERROR, &error, &size);
  return error ? error : ECONNRESET;
}

// True if the reader has something to read. Bytes that came before an error are delivered first.
static bool check_input(Connection *self, int found) {
  uint8_t byte;
  bool reading = self->socket->wanted & POLLIN;
  bool broken = found & (POLLERR | POLLHUP);
  bool has_input = has_decrypted_input(self);
  if (!has_input && reading && (broken || (found & POLLIN))) has_input = receive_with(self, &byte, 1, MSG_PEEK);
  if (has_input) self->read_allowance = BYTES_PER_EVENT;
  else if (broken) fail_with(self, pending_error(self));
  return has_input;
}

// One step in each round of the event loop, since a step may compute for a second on the chip.
static bool continue_handshake(Connection *self) {
  TlsProgress progress = tls_handshake_step(self->tls);
  if (progress == TLS_FAILED) fail_tls(self);
  else if (progress == TLS_ESTABLISHED && self->phase == HANDSHAKING) self->phase = OPEN;
  return progress == TLS_STEPPED;
}

static void report_failure(xsMachine *the, Connection *self) {
  xsmcSetInteger(xsVar(0), self->failure);
  xsmcSetString(xsVar(1), (char *)self->reason);
  xsVar(2) = self->socket->owner;
  // A peer that has closed only its own side may still read what the network stack has taken.
  destroy(the, self, self->unsent_count > 0);
  xsmcCall_noResult(xsVar(2), xsID_onEvent, &xsVar(0), &xsVar(1), NULL);
}

static void serve_closing(xsMachine *the, Connection *self, int found) {
  if (found) flush(self);
  bool stuck = self->phase == FAILED || os_milliseconds() - self->closed_at > CLOSE_TIMEOUT_MILLISECONDS;
  if (stuck || !self->unsent_count) destroy(the, self, stuck);
}

// Each call raises at most one event, and last, since the owner may close the connection in it.
static void serve_connection(xsMachine *the, Socket *entry, int found) {
  Connection *self = entry->state;
  if (!entry->owned) return serve_closing(the, self, found);
  bool was_open = self->phase == OPEN, stepped = false;
  bool has_room = self->phase != FAILED && self->unsent_count && (found & POLLOUT) && flush(self);
  // A writable event leaves the input for the next round, in which poll() finds it again.
  bool has_input = self->phase != FAILED && !has_room && check_input(self, found);
  if (self->phase == CONNECTING && (found & POLLOUT)) self->phase = OPEN;
  else if (self->phase == HANDSHAKING) stepped = continue_handshake(self);
  if (self->phase == FAILED) return report_failure(the, self);
  if (was_open && has_input) self->reading = false;
  update_events(self, stepped);
  if (self->phase != OPEN) return;
  if (!was_open) notify(the, entry, EVENT_CONNECTED);
  else if (has_room || has_input) notify(the, entry, has_room ? EVENT_WRITABLE : EVENT_READABLE);
}

static void register_connection(xsMachine *the, int fd, bool ok, int phase) {
  Socket *entry = socket_register(the, fd, ok, serve_connection);
  Connection *self = entry->state = malloc(sizeof(Connection));
  if (!self) {
    socket_close(the, entry);
    xsUnknownError("%s", strerror(ENOMEM));
  }
  *self = (Connection){.socket = entry, .phase = phase, .reading = true};
  // Writers join their small pieces themselves, and a short answer must not wait for an acknowledgement.
  socket_set_option(fd, IPPROTO_TCP, TCP_NODELAY, 1);
#if !ESP32
  // Near the chip's, so that the simulator meets full buffers too.
  socket_set_option(fd, SOL_SOCKET, SO_SNDBUF, 8192);
#endif
  update_events(self, false);
}

static Connection *connection_from_handle(xsMachine *the) {
  return socket_at(the, xsArg(0))->state;
}

static size_t room_in(Connection *self) {
  return self->phase == OPEN && self->unsent_count < MAX_UNSENT_BYTES ? MAX_UNSENT_BYTES - self->unsent_count : 0;
}

static void serve_listener(xsMachine *the, Socket *self, int found) {
  notify(the, self, EVENT_READABLE);
}

// (owner, port)
void xs_tcp_listen(xsMachine *the) {
  struct sockaddr_in address = {.sin_family = AF_INET, .sin_port = htons(xsmcToInteger(xsArg(1)))};
  int fd = socket_create(the, SOCK_STREAM);
  socket_set_option(fd, SOL_SOCKET, SO_REUSEADDR, 1);
  bool ok = !bind(fd, (struct sockaddr *)&address, sizeof(address)) && !listen(fd, BACKLOG);
  socket_register(the, fd, ok, serve_listener);
}

// (owner, listener's handle). Sets the owner's remoteAddress.
void xs_tcp_accept(xsMachine *the) {
  struct sockaddr_in peer;
  socklen_t size = sizeof(peer);
  int fd = accept(socket_at(the, xsArg(1))->fd, NULL, NULL);
  if (fd < 0) return;
  bool ok = !fcntl(fd, F_SETFL, O_NONBLOCK) && !getpeername(fd, (struct sockaddr *)&peer, &size);
  register_connection(the, fd, ok, OPEN);
  xsmcVars(1);
  socket_format_address(the, &xsVar(0), peer.sin_addr);
  xsmcSet(xsArg(0), xsID_remoteAddress, xsVar(0));
}

// (owner, address, port)
void xs_tcp_connect(xsMachine *the) {
  struct sockaddr_in peer;
  int port = xsmcToInteger(xsArg(2));
  if (!socket_parse_address(&peer, xsmcToString(xsArg(1)), port)) xsRangeError("not an IPv4 address");
  int fd = socket_create(the, SOCK_STREAM);
  bool ok = !connect(fd, (struct sockaddr *)&peer, sizeof(peer)) || errno == EINPROGRESS;
  register_connection(the, fd, ok, CONNECTING);
}

// (handle, host, anchor, now)
void xs_tcp_start_tls(xsMachine *the) {
  Connection *self = connection_from_handle(the);
  if (self->phase == FAILED) return;
  if (self->phase != OPEN || self->tls) xsUnknownError("TLS needs an open connection in plain text");
  TlsOptions options = {.now = xsmcToNumber(xsArg(3)), .transport = self, .transmit = transmit, .receive = receive};
  xsUnsignedValue anchor_size;
  options.host = xsmcToString(xsArg(1));
  xsmcGetBufferReadable(xsArg(2), (void **)&options.anchor, &anchor_size);
  options.anchor_size = anchor_size;
  self->phase = HANDSHAKING;
  self->reading = true;
  self->tls = tls_create(&options);
  if (!self->tls) fail(self, EVENT_NO_MEMORY, "too little memory is free for TLS");
  update_events(self, true);
}

// (handle)
void xs_tcp_writable(xsMachine *the) {
  xsmcSetInteger(xsResult, room_in(connection_from_handle(the)));
}

// (handle, into)
void xs_tcp_read(xsMachine *the) {
  Connection *self = connection_from_handle(the);
  void *into;
  xsUnsignedValue room;
  int count = 0;
  xsmcGetBufferWritable(xsArg(1), &into, &room);
  if (self->phase == OPEN && room) {
    count = self->tls ? tls_read(self->tls, into, room) : (int)receive(self, into, room);
    if (count < 0) fail_tls(self);
    self->reading = true;
    update_events(self, false);
  }
  xsmcSetInteger(xsResult, count < 0 ? 0 : count);
}

// (handle, bytes)
void xs_tcp_write(xsMachine *the) {
  Connection *self = connection_from_handle(the);
  void *bytes;
  xsUnsignedValue count;
  xsmcGetBufferReadable(xsArg(1), &bytes, &count);
  if (self->phase == FAILED || !count) return;
  // With TLS, what is unsent grows by more than is written, so a caller that adds up its writes may be a little over.
  if (self->phase != OPEN || count > MAX_UNSENT_BYTES) xsRangeError("more bytes than are writable");
  if (!self->tls) transmit(self, bytes, count);
  else if (!tls_write(self->tls, bytes, count)) fail_tls(self);
  update_events(self, false);
}

// (handle, reset)
void xs_tcp_close(xsMachine *the) {
  Connection *self = connection_from_handle(the);
  bool reset = xsmcTest(xsArg(1));
  if (self->tls && self->phase == OPEN && !reset) tls_shut_down(self->tls);
  reset |= self->phase == FAILED && self->unsent_count;
  if (reset || !self->unsent_count) return destroy(the, self, reset);
  tls_free(self->tls);
  self->tls = NULL;
  self->phase = CLOSING;
  self->closed_at = os_milliseconds();
  socket_disown(the, self->socket);
  update_events(self, false);
}
