// Which server certificates are accepted. Mbed TLS parses the chain and verifies its signatures and constraints.

#pragma once

#include "os.h"

#include "mbedtls/ssl.h"

typedef struct {
  mbedtls_x509_crt anchor;
  const char *host;
  bool is_address;
  struct in_addr address;
  // UTC as the digits YYYYMMDDhhmmss.
  int64_t now;
  // What is wrong with the certificates above the server's.
  uint32_t issuer_flags;
} Trust;

// Returns an error of Mbed TLS if the anchor cannot be parsed. `host` must outlive it.
int trust_init(Trust *self, const char *host, const uint8_t *anchor, size_t anchor_size, int64_t now);
void trust_free(Trust *self);
void trust_apply(Trust *self, mbedtls_ssl_config *config);
void trust_explain(const Trust *self, uint32_t flags, char *text, size_t room);
