// The twin of modules/logger/history/record-codec.ts, which explains the names.

#include "xsmc.h"

#include "crc16.h"

#include <stdbool.h>
#include <string.h>

enum { FIRST_RECORD = 16, FOOTER_SIZE = 15, LONG_HEAD_SIZE = 3, CHECK_SIZE = 2 };
enum { PENDING = 0x80, STARTS_BLOCK = 0x40, LENGTH_MASK = 0x3f };
enum { ANY_SOURCE = -1, DAMAGED = -1 };
enum { MAX_BLOCK_RECORDS = 16, MAX_VALUES = 255, MAX_CODE_DIGITS = 44, MAX_NARROW_BITS = 52 };
enum { CODE_MISSING, CODE_LITERAL, CODE_DELTA };
enum { LAYOUT_ORDER = 4, TIME_ORDER = 31, COUNT_ORDER = 3, EXPONENT_ORDER = 3, WIDTH_ORDER = 4, FIRST_DELTA_ORDER = 6 };

// All members are 64-bit integers while a block is decoded, and become doubles at the end. The chips have no
// hardware for doubles, and XS aligns a buffer to four bytes only.
typedef int64_t field __attribute__((aligned(4), may_alias));
typedef struct {
  field state, integer, exponent, wide_at, order;
} value_fields;
typedef struct {
  field source, layout, generation, epoch, seconds, interval, records;
  value_fields values[];
} block_fields;

typedef struct {
  const uint8_t *bytes;
  int32_t limit;
} sector;

typedef struct {
  const uint8_t *bytes;
  int32_t position, end;
} bit_reader;

static int32_t read_uint16(const uint8_t *bytes) { return bytes[0] | bytes[1] << 8; }

static int32_t record_end(sector in, int32_t offset) {
  if (offset < 0 || offset >= in.limit) return 0;
  uint8_t head = in.bytes[offset];
  int32_t end = offset + (head & LENGTH_MASK ? head & LENGTH_MASK : read_uint16(in.bytes + offset + 1));
  return head & PENDING || end <= offset + CHECK_SIZE || end > in.limit ? 0 : end;
}

static int32_t body_of(sector in, int32_t offset) {
  return offset + (in.bytes[offset] & LENGTH_MASK ? 1 : LONG_HEAD_SIZE);
}

static int32_t source_at(sector in, int32_t offset) {
  const uint8_t *body = in.bytes + body_of(in, offset);
  return body[0] < 0x80 ? body[0] : (body[0] & 0x7f) | body[1] << 7;
}

static int32_t find_record(sector in, int32_t source, int32_t at) {
  for (int32_t end; (end = record_end(in, at)); at = end) {
    if (source == ANY_SOURCE || source_at(in, at) == source) return at;
  }
  return 0;
}

// Only records that have all the bits of `flags` count.
static int32_t find_last_record(sector in, int32_t source, int32_t before, uint8_t flags) {
  int32_t last = 0;
  for (int32_t at = FIRST_RECORD, end; at < before && (end = record_end(in, at)); at = end) {
    if ((in.bytes[at] & flags) == flags && (source == ANY_SOURCE || source_at(in, at) == source)) last = at;
  }
  return last;
}

static bool overrun(const bit_reader *bits) { return bits->position > bits->end; }

static int64_t read_number(bit_reader *bits, int32_t width) {
  int64_t value = 0;
  int32_t bit = bits->position;
  bits->position += width;
  if (overrun(bits)) return 0;
  while (bit < bits->position) {
    int32_t left = 8 - (bit & 7);
    int32_t taken = left < bits->position - bit ? left : bits->position - bit;
    value = value << taken | ((bits->bytes[bit >> 3] >> (left - taken)) & ((1 << taken) - 1));
    bit += taken;
  }
  return value;
}

static int64_t read_golomb(bit_reader *bits, int32_t order) {
  int32_t digits = order + 1;
  int32_t bit = bits->position;
  for (; bit < bits->end && !(bits->bytes[bit >> 3] & 0x80 >> (bit & 7)); bit++) digits++;
  bits->position = bit + 1;
  if (digits > MAX_CODE_DIGITS) bits->position = bits->end + 1;
  return overrun(bits) ? 0 : ((int64_t)1 << (digits - 1)) + read_number(bits, digits - 1) - ((int64_t)1 << order);
}

static int64_t unzigzag(int64_t code) { return code & 1 ? -((code + 1) >> 1) : code >> 1; }

static bool read_value(bit_reader *bits, value_fields *value) {
  int64_t code = read_golomb(bits, value->order);
  if (code >= CODE_DELTA) {
    if (value->state < 0 || code > INT32_MAX) return false;
    value->integer += unzigzag(code - CODE_DELTA);
    value->order = (value->order + 32 - __builtin_clz(code)) >> 1;
  } else if (code == CODE_LITERAL) {
    value->exponent = unzigzag(read_golomb(bits, EXPONENT_ORDER));
    int32_t position = bits->position;
    int64_t width = read_golomb(bits, WIDTH_ORDER);
    if (width > bits->end) return false;
    bool is_wide = width > MAX_NARROW_BITS;
    int64_t magnitude = is_wide ? 0 : read_number(bits, width);
    if (is_wide) bits->position += width;
    value->integer = read_number(bits, 1) ? -magnitude : magnitude;
    value->wide_at = is_wide ? position : 0;
    value->order = FIRST_DELTA_ORDER;
  }
  if (code != CODE_MISSING) value->state = 1;
  else if (value->state > 0) value->state = 0;
  return !overrun(bits);
}

static void convert_to_doubles(field *fields, size_t count) {
  for (; count--; fields++) {
    double number = *fields;
    memcpy(fields, &number, sizeof number);
  }
}

static int32_t decode_record(sector in, int32_t offset, block_fields *block, size_t size) {
  if (!record_end(in, offset)) return DAMAGED;
  int32_t source = source_at(in, offset);
  int32_t start = find_last_record(in, source, offset + 1, STARTS_BLOCK);
  int64_t count = 0;
  uint16_t check = CRC_START;
  for (int32_t at = start, records = 1; at && at <= offset && records <= MAX_BLOCK_RECORDS; records++) {
    int32_t end = record_end(in, at) - CHECK_SIZE;
    check = crc16_ccitt(in.bytes + at, end - at, check);
    if (check != read_uint16(in.bytes + end)) return DAMAGED;
    bit_reader bits = {in.bytes, 8 * (body_of(in, at) + (source > 0x7f ? 2 : 1)), 8 * end};
    if (at == start) {
      block->layout = read_golomb(&bits, LAYOUT_ORDER);
      block->generation = read_golomb(&bits, 0);
      block->epoch = read_golomb(&bits, 0);
      block->seconds = read_golomb(&bits, TIME_ORDER);
      block->interval = 0;
      count = read_golomb(&bits, COUNT_ORDER);
    } else {
      block->interval += unzigzag(read_golomb(&bits, 0));
      block->seconds += block->interval;
    }
    if (overrun(&bits) || count > MAX_VALUES) return DAMAGED;
    size_t needed = sizeof *block + count * sizeof(value_fields);
    if (needed > size) return count;
    for (value_fields *value = block->values; value < block->values + count; value++) {
      if (at == start) *value = (value_fields){.state = -1};
      if (!read_value(&bits, value)) return DAMAGED;
    }
    block->source = source;
    block->records = records;
    if (at == offset) {
      convert_to_doubles((field *)block, needed / sizeof(field));
      return count;
    }
    at = find_record(in, source, end + CHECK_SIZE);
  }
  return DAMAGED;
}

// Nothing may be allocated while the result is in use, since the collector moves buffers.
static sector sector_argument(xsMachine *the) {
  uint8_t *bytes;
  xsUnsignedValue length;
  xsmcGetBufferReadable(xsArg(0), (void **)&bytes, &length);
  return (sector){bytes, (int32_t)length - FOOTER_SIZE};
}

void xs_record_end(xsMachine *the) {
  int32_t offset = xsmcToInteger(xsArg(1));
  xsmcSetInteger(xsResult, record_end(sector_argument(the), offset));
}

void xs_find_record(xsMachine *the) {
  int32_t source = xsmcToInteger(xsArg(1)), offset = xsmcToInteger(xsArg(2));
  xsmcSetInteger(xsResult, find_record(sector_argument(the), source, offset));
}

void xs_find_last_record(xsMachine *the) {
  int32_t source = xsmcToInteger(xsArg(1)), before = xsmcToInteger(xsArg(2));
  xsmcSetInteger(xsResult, find_last_record(sector_argument(the), source, before, 0));
}

void xs_decode_record(xsMachine *the) {
  int32_t offset = xsmcToInteger(xsArg(1));
  block_fields *block;
  xsUnsignedValue size;
  xsmcGetBufferWritable(xsArg(2), (void **)&block, &size);
  if (size < sizeof *block) xsRangeError("buffer too short");
  xsmcSetInteger(xsResult, decode_record(sector_argument(the), offset, block, size));
}
