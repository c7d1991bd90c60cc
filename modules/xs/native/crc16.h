#pragma once

#include <stddef.h>
#include <stdint.h>

#define CRC_START 0xffff

// CRC-16/CCITT, as in modules/storage/crc.ts.
static inline uint16_t crc16_ccitt(const uint8_t *bytes, size_t count, uint16_t crc) {
  while (count--) {
    uint8_t mixed = (crc >> 8) ^ *bytes++;
    mixed ^= mixed >> 4;
    crc = (crc << 8) ^ (mixed << 12) ^ (mixed << 5) ^ mixed;
  }
  return crc;
}
