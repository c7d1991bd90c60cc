// Dates are checked here because the time is the clock port's. Names are, because Mbed TLS 2.28 knows no addresses,
// and later versions take an address from a DNS name and ignore the common name beside any alternative name.

#include "trust.h"

#include <stdio.h>
#include <strings.h>

#define DNS_NAME (MBEDTLS_ASN1_CONTEXT_SPECIFIC | MBEDTLS_X509_SAN_DNS_NAME)
#define IP_ADDRESS (MBEDTLS_ASN1_CONTEXT_SPECIFIC | MBEDTLS_X509_SAN_IP_ADDRESS)
// 2.5.4.3
#define COMMON_NAME_OID "\x55\x04\x03"
#define DATE_FLAGS (MBEDTLS_X509_BADCERT_EXPIRED | MBEDTLS_X509_BADCERT_FUTURE)
#define STRENGTH_FLAGS (MBEDTLS_X509_BADCERT_BAD_MD | MBEDTLS_X509_BADCERT_BAD_PK | MBEDTLS_X509_BADCERT_BAD_KEY)

static const mbedtls_x509_crt_profile profile = {
    .allowed_mds = MBEDTLS_X509_ID_FLAG(MBEDTLS_MD_SHA256) | MBEDTLS_X509_ID_FLAG(MBEDTLS_MD_SHA384) |
                   MBEDTLS_X509_ID_FLAG(MBEDTLS_MD_SHA512),
    .allowed_pks = UINT32_MAX,
    .allowed_curves = UINT32_MAX,
    .rsa_min_bitlen = 1024,
};

static bool has_bytes(const mbedtls_x509_buf *buffer, const void *bytes, size_t count) {
  return buffer->len == count && !memcmp(buffer->p, bytes, count);
}

static int64_t digits_of(const mbedtls_x509_time *time) {
  return (time->year * 10000 + time->mon * 100 + time->day) * 1000000LL + time->hour * 10000 + time->min * 100 + time->sec;
}

static bool is_current(const Trust *self, const mbedtls_x509_crt *certificate) {
  return digits_of(&certificate->valid_from) <= self->now && self->now <= digits_of(&certificate->valid_to);
}

// A wildcard stands for the first label, and needs two more after it.
static bool matches_name(const mbedtls_x509_buf *pattern, const char *host) {
  const char *text = (const char *)pattern->p, *domain = strchr(host, '.');
  bool wildcard = pattern->len && text[0] == '*' && domain && domain > host && strchr(domain + 1, '.');
  const char *expected = wildcard ? domain : host;
  return pattern->len - wildcard == strlen(expected) && !strncasecmp(text + wildcard, expected, strlen(expected));
}

// RFC 6125: an address must stand there as one, and the common name counts only where there is no DNS name.
static bool is_for_host(const Trust *self, const mbedtls_x509_crt *certificate) {
  bool has_dns_name = false;
  for (const mbedtls_x509_sequence *name = &certificate->subject_alt_names; name; name = name->next) {
    has_dns_name |= name->buf.tag == DNS_NAME;
    if (name->buf.tag != (self->is_address ? IP_ADDRESS : DNS_NAME)) continue;
    if (self->is_address ? has_bytes(&name->buf, &self->address, 4) : matches_name(&name->buf, self->host)) return true;
  }
  if (self->is_address || has_dns_name) return false;
  for (const mbedtls_x509_name *part = &certificate->subject; part; part = part->next) {
    if (has_bytes(&part->oid, COMMON_NAME_OID, 3) && matches_name(&part->val, self->host)) return true;
  }
  return false;
}

// Called for each certificate, from the top of the chain down to the server's at depth 0, which gets the verdict.
static int verify(void *trust, mbedtls_x509_crt *certificate, int depth, uint32_t *flags) {
  Trust *self = trust;
  uint32_t found = self->issuer_flags | (*flags & ~(DATE_FLAGS | MBEDTLS_X509_BADCERT_CN_MISMATCH));
  // The very certificate that the owner has entered needs no issuer.
  if (!depth && has_bytes(&certificate->raw, self->anchor.raw.p, self->anchor.raw.len)) found = 0;
  if (!is_current(self, certificate)) found |= MBEDTLS_X509_BADCERT_EXPIRED;
  if (!depth && !is_for_host(self, certificate)) found |= MBEDTLS_X509_BADCERT_CN_MISMATCH;
  self->issuer_flags = depth ? found : 0;
  *flags = depth ? 0 : found;
  return 0;
}

int trust_init(Trust *self, const char *host, const uint8_t *anchor, size_t anchor_size, int64_t now) {
  *self = (Trust){.host = host, .now = now};
  self->is_address = inet_pton(AF_INET, host, &self->address) == 1;
  mbedtls_x509_crt_init(&self->anchor);
  return mbedtls_x509_crt_parse_der(&self->anchor, anchor, anchor_size);
}

void trust_free(Trust *self) {
  mbedtls_x509_crt_free(&self->anchor);
}

void trust_apply(Trust *self, mbedtls_ssl_config *config) {
  mbedtls_ssl_conf_authmode(config, MBEDTLS_SSL_VERIFY_REQUIRED);
  mbedtls_ssl_conf_ca_chain(config, &self->anchor, NULL);
  mbedtls_ssl_conf_cert_profile(config, &profile);
  mbedtls_ssl_conf_verify(config, verify, self);
}

void trust_explain(const Trust *self, uint32_t flags, char *text, size_t room) {
  const char *format = !is_current(self, &self->anchor)           ? "the authority's certificate is not valid at this time"
                       : flags & MBEDTLS_X509_BADCERT_CN_MISMATCH ? "it is not made out to %s"
                       : flags & DATE_FLAGS                       ? "it is not valid at this time"
                       : flags & STRENGTH_FLAGS                   ? "its signature or key is of a weak or unknown kind"
                       : flags & MBEDTLS_X509_BADCERT_NOT_TRUSTED ? "its authority is not known"
                                                                  : "it is not meant for a TLS server";
  snprintf(text, room, format, self->host);
}
