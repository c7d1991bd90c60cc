// The crypto port on the PSA API of Mbed TLS, which the image carries for TLS and Wi-Fi.

#include "xsmc.h"

#include "psa/crypto.h"

#include <stdbool.h>
#include <stdlib.h>

#define SHA256_BYTES 32

static void check(xsMachine *the, psa_status_t status) {
  if (status != PSA_SUCCESS) xsUnknownError("Mbed TLS failed with PSA status %d", (int)status);
}

static void free_hash(void *hash) {
  if (hash) psa_hash_abort(hash);
  free(hash);
}

static psa_hash_operation_t *hash_argument(xsMachine *the) {
  psa_hash_operation_t *hash = xsmcGetHostData(xsArg(0));
  if (!hash) xsUnknownError("the digest is finished");
  return hash;
}

// Returns a host object, so that the collector frees a digest that is never finished.
void xs_crypto_sha256_start(xsMachine *the) {
  check(the, psa_crypto_init());
  xsResult = xsNewHostObject(free_hash);
  psa_hash_operation_t *hash = calloc(1, sizeof(psa_hash_operation_t));
  xsmcSetHostData(xsResult, hash);
  check(the, hash ? psa_hash_setup(hash, PSA_ALG_SHA_256) : PSA_ERROR_INSUFFICIENT_MEMORY);
}

// (hash, bytes)
void xs_crypto_sha256_update(xsMachine *the) {
  psa_hash_operation_t *hash = hash_argument(the);
  void *bytes;
  xsUnsignedValue count;
  xsmcGetBufferReadable(xsArg(1), &bytes, &count);
  check(the, psa_hash_update(hash, bytes, count));
}

// (hash)
void xs_crypto_sha256_finish(xsMachine *the) {
  psa_hash_operation_t *hash = hash_argument(the);
  uint8_t digest[SHA256_BYTES];
  size_t size;
  check(the, psa_hash_finish(hash, digest, sizeof(digest), &size));
  xsmcSetHostData(xsArg(0), NULL);
  free_hash(hash);
  xsmcSetArrayBuffer(xsResult, digest, size);
}

// (key, input, output, iv). Decrypts in CBC mode, or without an IV encrypts in ECB mode.
void xs_crypto_aes(xsMachine *the) {
  void *key, *input, *output, *iv = NULL;
  xsUnsignedValue key_size, input_size, output_size, iv_size = 0;
  bool decrypt = xsmcTest(xsArg(3));
  xsmcGetBufferReadable(xsArg(0), &key, &key_size);
  xsmcGetBufferReadable(xsArg(1), &input, &input_size);
  xsmcGetBufferWritable(xsArg(2), &output, &output_size);
  if (decrypt) xsmcGetBufferReadable(xsArg(3), &iv, &iv_size);

  psa_algorithm_t mode = decrypt ? PSA_ALG_CBC_NO_PADDING : PSA_ALG_ECB_NO_PADDING;
  psa_key_attributes_t attributes = psa_key_attributes_init();
  psa_set_key_type(&attributes, PSA_KEY_TYPE_AES);
  psa_set_key_algorithm(&attributes, mode);
  psa_set_key_usage_flags(&attributes, PSA_KEY_USAGE_ENCRYPT | PSA_KEY_USAGE_DECRYPT);
  mbedtls_svc_key_id_t id;
  check(the, psa_crypto_init());
  check(the, psa_import_key(&attributes, key, key_size, &id));

  psa_cipher_operation_t cipher = psa_cipher_operation_init();
  size_t done = 0, rest;
  psa_status_t status = decrypt ? psa_cipher_decrypt_setup(&cipher, id, mode) : psa_cipher_encrypt_setup(&cipher, id, mode);
  if (!status && decrypt) status = psa_cipher_set_iv(&cipher, iv, iv_size);
  if (!status) status = psa_cipher_update(&cipher, input, input_size, output, output_size, &done);
  if (!status) status = psa_cipher_finish(&cipher, (uint8_t *)output + done, output_size - done, &rest);
  psa_cipher_abort(&cipher);
  psa_destroy_key(id);
  check(the, status);
}
