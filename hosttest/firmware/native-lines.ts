import { sameBytes } from "../../modules/base/bytes.js";
import { Decimal } from "../../modules/base/decimal.js";
import { Failure } from "../../modules/base/failure.js";
import { frozen } from "../../modules/base/frozen.js";
import { fromHex } from "../../modules/base/hex.js";
import { json, jsonMembers } from "../../modules/base/json.js";
import { formatDecimal, includesAny, quoteJson } from "../../modules/base/text.js";
import { fromUtf8 } from "../../modules/base/utf8.js";
import {
  ANY_SOURCE,
  DAMAGED,
  decodeRecord,
  FIELD_VALUES,
  findLastRecord,
  findRecord,
  recordEnd,
  VALUE_FIELDS,
} from "../../modules/logger/history/record-codec.js";
import type { Flash } from "../../modules/platform/flash.js";
import { crc16 } from "../../modules/storage/crc.js";

const ROOM_FOR_VALUES = 20;
const PRELOADED = frozen({ name: "in flash", list: [1, { nested: [true, null] }], "a-b": 0.5 });

/** What the functions that have a twin in C return, on either engine. The flash holds sectors of tiers. */
export function* nativeLines(flash: Flash): Generator<string, void> {
  yield* textLines();
  yield* jsonLines();
  const sector = new Uint8Array(flash.sectorSize);
  const fields = new Float64Array(FIELD_VALUES + ROOM_FOR_VALUES * VALUE_FIELDS);
  for (let index = 0; index < flash.sectorCount; index++) {
    flash.read(index * flash.sectorSize, sector);
    const part = sector.subarray(index, 3 * index);
    yield `crc ${crc16(sector)} ${crc16(part)} ${crc16(sector, 3)} ${crc16(sector, index, 300, index)}`;
    yield `same ${sameBytes(part, part.slice())} ${sameBytes(part, part.subarray(1))} ${sameBytes(part, part.slice().reverse())}`;
    for (let at = findRecord(sector, ANY_SOURCE, 16); at; at = findRecord(sector, ANY_SOURCE, recordEnd(sector, at))) {
      const count = decodeRecord(sector, at, fields.buffer);
      const isDecoded = count !== DAMAGED && count <= ROOM_FOR_VALUES;
      const source = isDecoded ? fields[0]! : 1;
      const neighbours = [findLastRecord(sector, source, at), findRecord(sector, source, recordEnd(sector, at))];
      const decoded = isDecoded ? fields.subarray(0, FIELD_VALUES + count * VALUE_FIELDS).join() : "";
      yield `record ${at} ${count} ${neighbours} ${decoded}`;
    }
  }
}

function* textLines(): Generator<string, void> {
  const magnitudes = ["0", "1", "10", "1200", "80549", "4294967296", "18446744073709551615", "18446744073709551616"];
  for (const magnitude of magnitudes) {
    for (let exponent = -22; exponent <= 22; exponent++) {
      yield `${formatDecimal(BigInt(magnitude), exponent)} ${formatDecimal(-BigInt(magnitude), exponent)}`;
    }
  }
  const texts = ["", "Küche", "m³ €", "😀", "\ud800", "\ud7ff", "a\0;", 'a"b', "a\\b", "a\tb", "\x7f", "a;"];
  for (const hex of ["", "41", "6DC2B3", "DFBF", "E282AC", "410042", "C2", "C241", "80", "EFBBBF41"]) {
    yield quoteJson(fromUtf8(fromHex(hex)!));
  }
  for (const text of texts) yield `${quoteJson(text)} ${includesAny(text, '";\t')}`;
}

function* jsonLines(): Generator<string, void> {
  const objects = [
    {},
    PRELOADED,
    { first: undefined, numbers: [0, -1, -(2 ** 31), 2 ** 31, 0.1, Number.NaN], last: undefined },
    { texts: ["", "m³ €", 'a"b', "a\\b", "a\nb", "a\0b", "😀"], 'quoted "name"': 1, empty: [[], {}] },
    { exact: new Decimal(80549n, -2), error: new Failure("code", "Message", { row: 1 }), list: [undefined, false] },
    { before: 1, 7: "index", after: "x".repeat(2000) },
    { own: { ignored: 1, toJSON: () => "replaced" } },
    {
      plain: 1,
      get computed(): number {
        return 2;
      },
    },
    Object.assign(Object.create(null), { bare: true }),
  ];
  for (const object of objects) yield `${json(object)} ${jsonMembers(object)} ${json([object])}`;
  yield [null, undefined, 7, "text", new Decimal(5n, 3)].map(json).join(" ");
  try {
    yield json([
      1,
      {
        toJSON: (): never => {
          throw new Failure("thrown", "");
        },
      },
    ]);
  } catch (error) {
    yield Failure.from(error).code;
  }
}
