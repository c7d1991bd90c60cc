import { createHash, randomBytes } from "node:crypto";

/** An application image as ESP-IDF's esp_app_format.h and esp_app_desc.h lay it out. */
export function espImage({
  chipId = 0,
  version = "2.0.0",
  lengths = [4096, 0, 1236],
  described = true,
  project = "xs_esp32",
} = {}) {
  const header = Buffer.alloc(24);
  header.set([0xe9, lengths.length]);
  header.writeUInt16LE(chipId, 12);
  header[23] = 1;
  const segments = lengths.map((length) => randomBytes(length));
  segments[0].fill(0, 0, 256).write(version, 16);
  segments[0].write(project, 48);
  // app_elf_sha256, which tells builds apart.
  segments[0].write(version, 144);
  if (described) segments[0].writeUInt32LE(0xabcd5432, 0);
  const body = Buffer.concat([header, ...segments.flatMap((data) => [segmentHeader(data), data])]);
  const checksum = Buffer.concat(segments).reduce((sum, byte) => sum ^ byte, 0xef);
  const hashed = Buffer.concat([body, Buffer.alloc(15 - (body.length % 16)), Buffer.of(checksum)]);
  return Buffer.concat([hashed, createHash("sha256").update(hashed).digest()]);
}

function segmentHeader(data) {
  const header = Buffer.alloc(8);
  header.writeUInt32LE(0x3f400020, 0);
  header.writeUInt32LE(data.length, 4);
  return header;
}
