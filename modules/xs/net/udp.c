#include "socket.h"

#include "mc.xs.h"

// What fits an Ethernet frame. A longer datagram is cut off.
#define MAX_DATAGRAM_BYTES 1472

// Not inlined, so that its buffer has left the stack when JavaScript runs.
static __attribute__((noinline)) bool receive_datagram(xsMachine *the, int fd) {
  uint8_t bytes[MAX_DATAGRAM_BYTES];
  struct sockaddr_in sender;
  socklen_t size = sizeof(sender);
  ssize_t count = recvfrom(fd, bytes, sizeof(bytes), 0, (struct sockaddr *)&sender, &size);
  if (count < 0) return false;
  xsmcSetArrayBuffer(xsVar(0), bytes, count);
  socket_format_address(the, &xsVar(1), sender.sin_addr);
  xsmcSetInteger(xsVar(2), ntohs(sender.sin_port));
  return true;
}

static void serve_udp(xsMachine *the, Socket *self, int found) {
  if (receive_datagram(the, self->fd)) xsmcCall_noResult(self->owner, xsID_onDatagram, &xsVar(0), &xsVar(1), &xsVar(2), NULL);
}

// The group is left when the socket is closed.
static bool join_group(int fd, struct in_addr group) {
  struct ip_mreq request = {.imr_multiaddr = group, .imr_interface = {htonl(OS_MULTICAST_INTERFACE)}};
  // RFC 6762, section 11.
  uint8_t time_to_live = 255;
  socket_set_option(fd, SOL_SOCKET, SO_REUSEADDR, 1);
  setsockopt(fd, IPPROTO_IP, IP_MULTICAST_TTL, &time_to_live, sizeof(time_to_live));
  setsockopt(fd, IPPROTO_IP, IP_MULTICAST_IF, &request.imr_interface, sizeof(request.imr_interface));
  return !setsockopt(fd, IPPROTO_IP, IP_ADD_MEMBERSHIP, &request, sizeof(request));
}

// (owner, port, group or undefined)
void xs_udp_open(xsMachine *the) {
  struct sockaddr_in group, local = {.sin_family = AF_INET, .sin_port = htons(xsmcToInteger(xsArg(1)))};
  bool multicast = xsmcTest(xsArg(2));
  if (multicast && !socket_parse_address(&group, xsmcToString(xsArg(2)), 0)) xsRangeError("not an IPv4 address");
  int fd = socket_create(the, SOCK_DGRAM);
  bool ok = (!multicast || join_group(fd, group.sin_addr)) && !bind(fd, (struct sockaddr *)&local, sizeof(local));
  socket_register(the, fd, ok, serve_udp);
}

// (handle, bytes, address, port)
void xs_udp_send(xsMachine *the) {
  int fd = socket_at(the, xsArg(0))->fd, port = xsmcToInteger(xsArg(3));
  struct sockaddr_in peer;
  void *bytes;
  xsUnsignedValue count;
  if (!socket_parse_address(&peer, xsmcToString(xsArg(2)), port)) return;
  xsmcGetBufferReadable(xsArg(1), &bytes, &count);
  sendto(fd, bytes, count, 0, (struct sockaddr *)&peer, sizeof(peer));
}
