// The twin of modules/base/text.ts.

#include "xsAll.h"
#include "xsmc.h"

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

enum { MAX_DIGITS = 20, MAX_EXPONENT = 20 };

void xs_format_short_decimal(xsMachine *the) {
  int32_t exponent = xsmcToInteger(xsArg(1));
  const txSlot *coefficient = &xsArg(0);
  if (coefficient->kind != XS_BIGINT_KIND && coefficient->kind != XS_BIGINT_X_KIND) xsTypeError("not a BigInt");
  const txBigInt *number = &coefficient->value.bigint;
  if (number->size > 2 || exponent < -MAX_EXPONENT || exponent > MAX_EXPONENT) return;
  uint64_t rest = number->data[0] | (number->size > 1 ? (uint64_t)number->data[1] << 32 : 0);
  bool is_negative = number->sign && rest;

  // From the last character to the first.
  char text[MAX_DIGITS + MAX_EXPONENT + sizeof "-0."];
  char *start = text + sizeof text;
  *--start = 0;
  if (!rest) exponent = 0;
  for (; exponent < 0 && rest % 10 == 0; exponent++) rest /= 10;
  for (; exponent > 0; exponent--) *--start = '0';
  do {
    *--start = '0' + rest % 10;
    rest /= 10;
    if (++exponent == 0) *--start = '.';
  } while (rest || exponent <= 0);
  if (is_negative) *--start = '-';
  xsmcSetString(xsResult, start);
}

void xs_includes_any(xsMachine *the) {
  if (xsmcTypeOf(xsArg(0)) != xsStringType && xsmcTypeOf(xsArg(0)) != xsStringXType) xsTypeError("not a string");
  // Converting the second argument may allocate, and so move the first.
  const char *characters = xsmcToString(xsArg(1));
  xsmcSetBoolean(xsResult, strpbrk(xsmcToString(xsArg(0)), characters) != NULL);
}

// XS keeps NUL as C0 80, and surrogates start with ED. Text with those or with escapes goes to JSON.stringify.
void xs_quote_json(xsMachine *the) {
  const uint8_t *text = (const uint8_t *)xsmcToString(xsArg(0));
  size_t length = 0;
  for (uint8_t byte; (byte = text[length]); length++) {
    if (byte >= ' ' && byte != '"' && byte != '\\' && byte != 0xc0 && byte != 0xed) continue;
    xsmcGet(xsResult, xsGlobal, xsID("JSON"));
    xsmcCall(xsResult, xsResult, xsID("stringify"), &xsArg(0), NULL);
    return;
  }
  // This allocates, and so may move the text.
  xsmcSetStringBuffer(xsResult, NULL, length + 2);
  char *quoted = xsmcToString(xsResult);
  quoted[0] = quoted[length + 1] = '"';
  quoted[length + 2] = 0;
  memcpy(quoted + 1, xsmcToString(xsArg(0)), length);
}
