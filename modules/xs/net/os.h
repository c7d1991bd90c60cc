// All that differs between ESP-IDF with lwIP and Linux. The rest of this folder is the same code on both.

#pragma once

#include "xsmc.h"

#include <errno.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#if ESP32
#include "lwip/netdb.h"
#include "lwip/sockets.h"

// Straight to lwIP, so that the image needs no select() in ESP-IDF's virtual file system.
#define accept lwip_accept
#define bind lwip_bind
#define close lwip_close
#define connect lwip_connect
#define fcntl lwip_fcntl
#define freeaddrinfo lwip_freeaddrinfo
#define getaddrinfo lwip_getaddrinfo
#define getpeername lwip_getpeername
#define getsockname lwip_getsockname
#define getsockopt lwip_getsockopt
#define inet_ntop lwip_inet_ntop
#define inet_pton lwip_inet_pton
#define listen lwip_listen
#define poll lwip_poll
#define recv lwip_recv
#define recvfrom lwip_recvfrom
#define send lwip_send
#define sendto lwip_sendto
#define setsockopt lwip_setsockopt
#define socket lwip_socket

// lwIP then joins a group on every interface.
#define OS_MULTICAST_INTERFACE INADDR_ANY
#else
#include <arpa/inet.h>
#include <fcntl.h>
#include <netdb.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

// The simulator has no other interface.
#define OS_MULTICAST_INTERFACE INADDR_LOOPBACK
#endif

// As CONFIG_LWIP_MAX_SOCKETS: 25 for HTTP, the outputs' listeners and connections, UDP, and one for the event loop.
#define OS_MAX_SOCKETS 40

typedef struct OsSemaphore OsSemaphore;

// Work for another thread, or for the JavaScript task. It is the first member of whatever the work needs.
typedef struct OsJob {
  void (*run)(struct OsJob *job);
} OsJob;

bool os_start_network(void);
bool os_start_thread(OsJob *job);
// From another thread, which may have to wait for room in the JavaScript task's queue.
void os_post(xsMachine *the, OsJob *job);

// Binary, and initially taken. NULL if there is no memory.
OsSemaphore *os_semaphore(void);
void os_give(OsSemaphore *semaphore);
void os_take(OsSemaphore *semaphore);

// Since start-up. It wraps.
uint32_t os_milliseconds(void);
// Bytes outside the JavaScript heap.
size_t os_free_memory(void);
