// Loops over bytes. Each has a twin in TypeScript, against which hosttest/firmware/native.test.ts holds it.

#include "xsmc.h"

#include "crc16.h"

#include <string.h>

static int32_t integer_or(xsMachine *the, int index, int32_t otherwise) {
  return xsmcArgc > index && xsmcTypeOf(xsArg(index)) != xsUndefinedType ? xsmcToInteger(xsArg(index)) : otherwise;
}

void xs_crc16(xsMachine *the) {
  uint8_t *bytes;
  xsUnsignedValue length;
  xsmcGetBufferReadable(xsArg(0), (void **)&bytes, &length);
  int32_t start = integer_or(the, 1, 0);
  int32_t end = integer_or(the, 2, length);
  if (start < 0 || end < start || end > (int32_t)length) xsRangeError("outside the bytes");
  xsmcSetInteger(xsResult, crc16_ccitt(bytes + start, end - start, integer_or(the, 3, CRC_START)));
}

void xs_same_bytes(xsMachine *the) {
  void *one, *other;
  xsUnsignedValue length, other_length;
  xsmcGetBufferReadable(xsArg(0), &one, &length);
  xsmcGetBufferReadable(xsArg(1), &other, &other_length);
  xsmcSetBoolean(xsResult, length == other_length && (!length || !memcmp(one, other, length)));
}

void xs_from_short_sequences(xsMachine *the) {
  uint8_t *bytes;
  xsUnsignedValue length;
  xsmcGetBufferReadable(xsArg(0), (void **)&bytes, &length);
  for (const uint8_t *at = bytes, *end = bytes + length; at < end; at++) {
    if (*at && *at < 0x80) continue;
    if (*at < 0xc2 || *at > 0xdf || ++at == end || (*at & 0xc0) != 0x80) return;
  }
  // This allocates, and so may move the bytes.
  xsmcSetStringBuffer(xsResult, NULL, length);
  xsmcGetBufferReadable(xsArg(0), (void **)&bytes, &length);
  char *text = xsmcToString(xsResult);
  memcpy(text, bytes, length);
  text[length] = 0;
}
