// The twin of modules/base/json-value.ts. It walks XS's own list of an object's properties, which costs a twentieth of
// a loop in JavaScript. Whatever is unusual goes back to the twin: instances of classes, fractions, text with escapes.

#include "xsAll.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

enum { FIRST_CAPACITY = 512 };

// Outside the JavaScript heap, where a collection cannot move it.
typedef struct {
  char *text;
  size_t length, capacity;
} output;

static void write_value(txMachine *the, output *out);

static void append(txMachine *the, output *out, const char *text, size_t length) {
  if (out->length + length > out->capacity) {
    size_t capacity = out->length + length + FIRST_CAPACITY;
    char *larger = realloc(out->text, capacity);
    if (!larger) mxUnknownError("no memory for JSON");
    out->text = larger;
    out->capacity = capacity;
  }
  memcpy(out->text + out->length, text, length);
  out->length += length;
}

// False for text that needs an escape. XS keeps NUL as C0 80, and surrogates start with ED.
static bool write_plain_text(txMachine *the, output *out, const char *text) {
  size_t length = 0;
  for (uint8_t byte; (byte = text[length]); length++) {
    if (byte < ' ' || byte == '"' || byte == '\\' || byte == 0xc0 || byte == 0xed) return false;
  }
  append(the, out, "\"", 1);
  append(the, out, text, length);
  append(the, out, "\"", 1);
  return true;
}

// An object that was preloaded and not frozen has an id, and its properties may have been copied elsewhere.
static bool has_prototype(const txSlot *instance, const txSlot *prototype) {
  return instance->ID == XS_NO_ID && instance->value.instance.prototype == prototype->value.reference;
}

static bool write_members(txMachine *the, output *out, txSlot *instance) {
  if (!has_prototype(instance, &mxObjectPrototype)) return false;
  size_t start = out->length;
  for (txSlot *property = instance->next; property; property = property->next) {
    bool is_data = !(property->flag & (XS_INTERNAL_FLAG | XS_DONT_ENUM_FLAG)) && property->kind != XS_ACCESSOR_KIND;
    const char *name = is_data && property->ID != mxID(_toJSON) ? fxGetKeyName(the, property->ID) : NULL;
    if (!name) return false;
    if (property->kind == XS_UNDEFINED_KIND) continue;
    if (out->length > start) append(the, out, ",", 1);
    if (!write_plain_text(the, out, name)) return false;
    append(the, out, ":", 1);
    mxPushSlot(property);
    write_value(the, out);
  }
  return true;
}

static bool write_instance(txMachine *the, output *out, txSlot *instance) {
  mxCheckCStack();
  if (has_prototype(instance, &mxArrayPrototype) && instance->next && instance->next->kind == XS_ARRAY_KIND) {
    append(the, out, "[", 1);
    for (txIndex index = 0; index < instance->next->value.array.length; index++) {
      if (index) append(the, out, ",", 1);
      mxPushReference(instance);
      mxGetIndex(index);
      write_value(the, out);
    }
    append(the, out, "]", 1);
    return true;
  }
  append(the, out, "{", 1);
  if (!write_members(the, out, instance)) return false;
  append(the, out, "}", 1);
  return true;
}

static bool write_word(txMachine *the, output *out, const char *word) {
  append(the, out, word, strlen(word));
  return true;
}

static bool write_simple(txMachine *the, output *out, txSlot *value) {
  char digits[sizeof "-2147483648"];
  switch (value->kind) {
  case XS_NULL_KIND:
    return write_word(the, out, "null");
  case XS_BOOLEAN_KIND:
    return write_word(the, out, value->value.boolean ? "true" : "false");
  case XS_INTEGER_KIND:
    return write_word(the, out, fxIntegerToString(the, value->value.integer, digits, sizeof digits));
  case XS_STRING_KIND:
  case XS_STRING_X_KIND:
    return write_plain_text(the, out, value->value.string);
  case XS_REFERENCE_KIND:
    return write_instance(the, out, value->value.reference);
  default:
    return false;
  }
}

// Writes the value on top of XS's stack, and pops it.
static void write_value(txMachine *the, output *out) {
  txSlot *value = the->stack;
  size_t start = out->length;
  if (!write_simple(the, out, value)) {
    out->length = start;
    mxPushUndefined();
    mxPushSlot(mxArgv(1));
    mxCall();
    mxPushSlot(value);
    mxRunCount(1);
    write_word(the, out, fxToString(the, the->stack));
    mxPop();
  }
  mxPop();
}

static void write_result(txMachine *the, output *out) {
  if (!fxToBoolean(the, mxArgv(2))) {
    mxPushSlot(mxArgv(0));
    write_value(the, out);
  } else if (!mxIsReference(mxArgv(0)) || !write_members(the, out, mxArgv(0)->value.reference)) {
    return;
  }
  append(the, out, "", 1);
  fxCopyStringC(the, mxResult, out->text);
}

void xs_write_json(txMachine *the) {
  // Volatile, since a throw is a longjmp.
  volatile output out = {0};
  mxTry(the) { write_result(the, (output *)&out); }
  mxCatch(the) {
    free(out.text);
    fxJump(the);
  }
  free(out.text);
}
