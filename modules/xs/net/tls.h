// A TLS 1.2 client on Mbed TLS 2.28 to 4, over any transport that does not block.

#pragma once

#include "socket.h"

typedef struct Tls Tls;

typedef struct {
  // A name or a dotted address, for which the server's certificate must be made out.
  const char *host;
  // The one certificate that is trusted, in DER: an authority's, or the server's own.
  const uint8_t *anchor;
  size_t anchor_size;
  // UTC as the digits YYYYMMDDhhmmss.
  int64_t now;
  void *transport;
  // Takes all the bytes, or fails.
  bool (*transmit)(void *transport, const uint8_t *bytes, size_t count);
  // Returns 0 if there is nothing for now.
  size_t (*receive)(void *transport, uint8_t *into, size_t room);
} TlsOptions;

typedef enum { TLS_STEPPED, TLS_NEEDS_INPUT, TLS_ESTABLISHED, TLS_FAILED } TlsProgress;

// Copies what it needs of the options. NULL if memory is short; any other failure shows in the first step.
Tls *tls_create(const TlsOptions *options);
void tls_free(Tls *self);
TlsProgress tls_handshake_step(Tls *self);
// Negative on failure.
int tls_read(Tls *self, uint8_t *into, size_t room);
bool tls_has_input(Tls *self);
bool tls_write(Tls *self, const uint8_t *bytes, size_t count);
void tls_shut_down(Tls *self);
// After a failure. The reason lasts until `tls_free`.
SocketEvent tls_failure(Tls *self, const char **reason);
