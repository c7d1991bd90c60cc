// The open sockets and their event loop. Only the JavaScript task calls these functions or touches a Socket.

#pragma once

#include "os.h"

// As SocketEvent in native.ts.
typedef enum {
  EVENT_READABLE,
  EVENT_WRITABLE,
  EVENT_CONNECTED,
  EVENT_CLOSED,
  EVENT_UNTRUSTED,
  EVENT_NO_MEMORY,
} SocketEvent;

typedef struct Socket Socket;
// Called from the event loop with what poll() has found. It may use xsVar(0) to xsVar(2).
typedef void (*SocketHandler)(xsMachine *the, Socket *self, int found);

struct Socket {
  // NULL while the entry is free.
  SocketHandler handler;
  // The JavaScript object that gets the events, until it closes the socket.
  xsSlot owner;
  bool owned;
  // The handler is called in the next round, whatever poll() finds.
  bool due;
  short wanted;
  short found;
  int fd;
  // The handler's own.
  void *state;
};

// A non-blocking IPv4 socket. Throws if there is none.
int socket_create(xsMachine *the, int type);
// Enters a descriptor, with xsArg(0) as its owner and its handle as xsResult. Closes it and throws unless `ok`.
Socket *socket_register(xsMachine *the, int fd, bool ok, SocketHandler handler);
// Throws unless the handle is that of an open socket.
Socket *socket_at(xsMachine *the, xsSlot handle);
void socket_want(Socket *self, short events, bool due);
void socket_disown(xsMachine *the, Socket *self);
void socket_close(xsMachine *the, Socket *self);

bool socket_would_block(void);
void socket_set_option(int fd, int level, int name, int value);
// False, with errno set, unless the text is a dotted address.
bool socket_parse_address(struct sockaddr_in *into, const char *address, int port);
void socket_format_address(xsMachine *the, xsSlot *into, struct in_addr address);
