#include "tls.h"
#include "trust.h"

#include "mbedtls/ssl.h"
#include "mbedtls/version.h"
#include "psa/crypto.h"

#include <stdio.h>

// The record buffers take 11 KB, and a handshake 10 to 23 KB more with the usual chains (`npm run bench tls`). The rest
// is for Wi-Fi, which would drop packets without it.
#define REQUIRED_FREE_BYTES (40 * 1024)

struct Tls {
  mbedtls_ssl_context ssl;
  mbedtls_ssl_config config;
  Trust trust;
  void *transport;
  bool (*transmit)(void *transport, const uint8_t *bytes, size_t count);
  size_t (*receive)(void *transport, uint8_t *into, size_t room);
  // Of Mbed TLS.
  int error;
  bool anchor_unreadable;
  char reason[96];
  char host[];
};

static int send_record(void *tls, const uint8_t *bytes, size_t count) {
  Tls *self = tls;
  return self->transmit(self->transport, bytes, count) ? (int)count : MBEDTLS_ERR_SSL_CONN_EOF;
}

static int receive_record(void *tls, uint8_t *into, size_t room) {
  Tls *self = tls;
  size_t count = self->receive(self->transport, into, room);
  return count ? (int)count : MBEDTLS_ERR_SSL_WANT_READ;
}

#if MBEDTLS_VERSION_MAJOR < 4
static int fill_random(void *unused, uint8_t *bytes, size_t count) {
  return psa_generate_random(bytes, count);
}
#endif

static int configure(Tls *self) {
  mbedtls_ssl_config *config = &self->config;
  int error =
      mbedtls_ssl_config_defaults(config, MBEDTLS_SSL_IS_CLIENT, MBEDTLS_SSL_TRANSPORT_STREAM, MBEDTLS_SSL_PRESET_DEFAULT);
  if (error) return error;
#if MBEDTLS_VERSION_MAJOR < 4
  mbedtls_ssl_conf_rng(config, fill_random, NULL);
  mbedtls_ssl_conf_min_version(config, MBEDTLS_SSL_MAJOR_VERSION_3, MBEDTLS_SSL_MINOR_VERSION_3);
  mbedtls_ssl_conf_max_version(config, MBEDTLS_SSL_MAJOR_VERSION_3, MBEDTLS_SSL_MINOR_VERSION_3);
#else
  mbedtls_ssl_conf_max_tls_version(config, MBEDTLS_SSL_VERSION_TLS1_2);
  // Asks for records that fit the chip's buffer (RFC 6066). Older versions cannot join a handshake that is so divided.
  error = mbedtls_ssl_conf_max_frag_len(config, MBEDTLS_SSL_MAX_FRAG_LEN_2048);
#endif
  trust_apply(&self->trust, config);
  if (!error) error = mbedtls_ssl_setup(&self->ssl, config);
  // This sends the name, and RFC 6066 allows no address there. trust.c checks both.
  if (!error) error = mbedtls_ssl_set_hostname(&self->ssl, self->trust.is_address ? NULL : self->host);
  mbedtls_ssl_set_bio(&self->ssl, self, send_record, receive_record, NULL);
  return error;
}

Tls *tls_create(const TlsOptions *options) {
  if (os_free_memory() < REQUIRED_FREE_BYTES || psa_crypto_init() != PSA_SUCCESS) return NULL;
  Tls *self = calloc(1, sizeof(Tls) + strlen(options->host) + 1);
  if (!self) return NULL;
  strcpy(self->host, options->host);
  self->transport = options->transport;
  self->transmit = options->transmit;
  self->receive = options->receive;
  mbedtls_ssl_init(&self->ssl);
  mbedtls_ssl_config_init(&self->config);
  self->error = trust_init(&self->trust, self->host, options->anchor, options->anchor_size, options->now);
  self->anchor_unreadable = self->error;
  if (!self->error) self->error = configure(self);
  return self;
}

void tls_free(Tls *self) {
  if (!self) return;
  mbedtls_ssl_free(&self->ssl);
  mbedtls_ssl_config_free(&self->config);
  trust_free(&self->trust);
  free(self);
}

static bool is_established(Tls *self) {
#if MBEDTLS_VERSION_MAJOR < 3
  return self->ssl.state == MBEDTLS_SSL_HANDSHAKE_OVER;
#else
  return mbedtls_ssl_is_handshake_over(&self->ssl);
#endif
}

TlsProgress tls_handshake_step(Tls *self) {
  int result = self->error ? self->error : mbedtls_ssl_handshake_step(&self->ssl);
  if (result == MBEDTLS_ERR_SSL_WANT_READ) return TLS_NEEDS_INPUT;
  self->error = result;
  return result ? TLS_FAILED : is_established(self) ? TLS_ESTABLISHED : TLS_STEPPED;
}

int tls_read(Tls *self, uint8_t *into, size_t room) {
  int result = mbedtls_ssl_read(&self->ssl, into, room);
  if (result == MBEDTLS_ERR_SSL_WANT_READ) return 0;
  if (result < 0) self->error = result;
  return result;
}

bool tls_has_input(Tls *self) {
  return mbedtls_ssl_get_bytes_avail(&self->ssl) > 0;
}

bool tls_write(Tls *self, const uint8_t *bytes, size_t count) {
  for (size_t done = 0; done < count && !self->error;) {
    int result = mbedtls_ssl_write(&self->ssl, bytes + done, count - done);
    if (result < 0) self->error = result;
    else done += result;
  }
  return !self->error;
}

void tls_shut_down(Tls *self) {
  mbedtls_ssl_close_notify(&self->ssl);
}

SocketEvent tls_failure(Tls *self, const char **reason) {
  int error = self->error;
  if (error == MBEDTLS_ERR_SSL_ALLOC_FAILED || error == MBEDTLS_ERR_X509_ALLOC_FAILED) {
    *reason = "too little memory is free for TLS";
    return EVENT_NO_MEMORY;
  }
  if (error == MBEDTLS_ERR_SSL_PEER_CLOSE_NOTIFY) {
    *reason = "closed by the peer";
    return EVENT_CLOSED;
  }
  uint32_t flags = mbedtls_ssl_get_verify_result(&self->ssl);
  *reason = self->reason;
  if (self->anchor_unreadable) *reason = "the authority's certificate cannot be read";
  else if (flags && flags != UINT32_MAX) trust_explain(&self->trust, flags, self->reason, sizeof(self->reason));
  else {
    const char *cause = error == MBEDTLS_ERR_SSL_FATAL_ALERT_MESSAGE ? "the server sent an alert"
                        : error == MBEDTLS_ERR_SSL_INVALID_RECORD    ? "the answer is not TLS"
                                                                     : "protocol error";
    snprintf(self->reason, sizeof(self->reason), "%s, Mbed TLS code -0x%04X", cause, -error);
    return EVENT_CLOSED;
  }
  return EVENT_UNTRUSTED;
}
