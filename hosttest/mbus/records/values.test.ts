import assert from "node:assert/strict";
import { json, Reading, readingJson } from "../../../modules/mbus/index.js";
import { assertEach, recordOf, recordsOf, shown, shownOf, telegram } from "../telegrams.js";

describe("data codings", () => {
  it("reads integers of every width in two's complement", () => {
    assertEach(shownOf, [
      ["01 2B FF", "-1 W"],
      ["02 2B 34 12", `${0x1234} W`],
      ["03 2B FE FF FF", "-2 W"],
      ["04 2B FF FF FF 7F", `${2 ** 31 - 1} W`],
      ["06 2B 01 00 00 00 00 80", `${1 - 2 ** 47} W`],
      ["07 2B 01 00 00 00 00 00 00 80", `${1n - 2n ** 63n} W`],
    ]);
  });

  it("reads BCD of every width", () => {
    assertEach(shownOf, [
      ["09 2B 12", "12 W"],
      ["0A 2B 34 12", "1234 W"],
      ["0B 2B 56 34 12", "123456 W"],
      ["0C 2B 78 56 34 12", "12345678 W"],
      ["0E 2B 12 90 78 56 34 12", "123456789012 W"],
    ]);
  });

  it("reads F in the top BCD digit as a minus sign", () => {
    assertEach(shownOf, [
      ["0B 2B 21 03 F0", "-321 W"],
      ["09 2B F7", "-7 W"],
      ["0A 2B 00 F0", "0 W"],
    ]);
  });

  it("gives no value for other digits above 9, and keeps the bytes", () => {
    for (const data of ["1A00", "00E0", "FFFF", "F000"]) {
      const { value, raw } = recordOf(`0A 2B ${data}`);
      assert.deepEqual([value, raw], [null, data]);
    }
  });

  it("gives no value for the most negative integer, NaN, infinity and an empty field", () => {
    const records = ["01 2B 80", "02 5A 00 80", "04 13 00 00 00 80", "07 03 00 00 00 00 00 00 00 80"];
    for (const record of [...records, "05 2B 00 00 C0 7F", "05 2B 00 00 80 FF", "00 13", "08 13"]) {
      assert.equal(shownOf(record), null, record);
    }
  });

  it("reads flags, ids and addresses without a sign", () => {
    assertEach(shownOf, [
      ["01 7A FA", "250"],
      ["01 FD 17 80", "128"],
      ["04 78 FF FF FF FF", `${2 ** 32 - 1}`],
      ["02 FD 1C 00 96", "38400 Bd"],
      ["02 AB FC 11 FF FF", "65535 W"],
    ]);
  });

  it("reads no duration as negative", () => {
    assertEach(shownOf, [
      ["02 22 40 9C", `${40000 * 3600} s`],
      ["01 71 F0", `${240 * 60} s`],
      ["02 22 FF FF", null],
      ["02 22 00 80", null],
      ["01 FD 74 C8", "200 d"],
      ["02 FD 74 FF FF", null],
      ["01 FD 6E 90", "144 month"],
    ]);
  });

  it("gives an id with hex digits as text, and a whole secondary address as the header spells it", () => {
    assertEach(shownOf, [
      ["0C 79 2B 01 00 07", "0700012B"],
      ["0C 78 FF FF FF FF", null],
      ["07 79 78 56 34 12 43 04 01 07", "1234567843040107"],
    ]);
  });

  it("gives a float with the fewest digits that tell it from its neighbours", () => {
    assertEach(shownOf, [
      ["05 2B CD CC CC 3D", "0.1 W"],
      ["05 2E 00 00 20 C0", "-2500 W"],
      ["05 2B 01 00 80 3F", "1.0000001 W"],
      ["05 2B 00 0D FD 4E", "2122743800 W"],
      ["05 2B 00 00 00 80", "0 W"],
    ]);
  });

  it("writes every digit into JSON, also beyond a double", () => {
    const text = json(new Reading(telegram("07 03 FF FF FF FF FF FF FF 7F  04 14 A5 3A 01 00")));
    assert.match(text, /"value":9223372036854775\.807,"unit":"kWh".*"value":805\.49,"unit":"m³"/);
  });

  it("streams the same members that `json` writes, with every digit", () => {
    const records =
      "07 03 FF FF FF FF FF FF FF 7F  0C 13 67 45 23 01  0D FD 11 02 22 5C  02 FC 01 43 74 05 00  0A 2B FF FF";
    const reading = new Reading(telegram(records));
    const streamed = `{${[...readingJson(reading, "all")].join("")}}`;
    assert.deepEqual(JSON.parse(streamed), JSON.parse(json(reading)));
    // 2^63 - 1 watt-hours.
    assert.match(streamed, /"value":9223372036854775\.807,/);
  });

  it("reads LVAR text as Latin-1, last character first", () => {
    assert.equal(shownOf("0D FD 11 05 72 65 6C FC 4D"), "Müler");
    assert.equal(shownOf("0D FD 11 00"), "");
  });

  it("drops the zero bytes that pad a name, and keeps those of other text", () => {
    assertEach(shownOf, [
      ["0D FD 10 04 00 00 42 41", "AB"],
      ["0D 78 04 42 41 00 00", "AB"],
      ["0D 7F 02 00 41", "A\0"],
    ]);
  });

  it("reads LVAR numbers", () => {
    assertEach(shownOf, [
      ["0D 13 C3 56 34 12", "123.456 m³"],
      ["0D 13 D2 34 12", "-1.234 m³"],
      ["0D 13 C9 99 99 99 99 99 99 99 99 99", "999999999999999.999 m³"],
      ["0D 13 E5 00 00 00 00 01", "4294967.296 m³"],
      ["0D 13 C0", null],
      ["0D FD 0B E9 01 02 03 04 05 06 07 08 09", "090807060504030201"],
    ]);
  });

  it("finds the record after a long binary LVAR", () => {
    const lengths = { EF: 15, F0: 16, F1: 20, F2: 24, F3: 28, F4: 32, F5: 48, F6: 64 };
    for (const [lvar, length] of Object.entries(lengths)) {
      const data = "AB".repeat(length);
      assert.deepEqual(recordsOf(`0D FD 0B ${lvar} ${data} 01 2B 07`).map(shown), [data, "7 W"]);
    }
  });

  it("says where a counter in BCD starts again", () => {
    assert.equal(`${recordOf("0C 13 00 00 00 00").rollover}`, "100000");
    assert.equal(recordOf("0C 2B 00 00 00 00").rollover, undefined);
  });
});

// 2024-02-29 in type G: the day is 1D, the month 2, and the year 24 = 0011 000 lies in the bits above them.
describe("dates and times", () => {
  it("reads the types G, F, I and J", () => {
    assertEach(shownOf, [
      ["02 6C 1D 32", "2024-02-29"],
      ["04 6D 3B 17 1D 32", "2024-02-29T23:59"],
      ["06 6D 3A 3B 97 1D 32 09", "2024-02-29T23:59:58"],
      ["03 6D 05 04 03", "03:04:05"],
    ]);
  });

  it("takes the years 00 to 80 for 2000 to 2080, unless century bits say otherwise", () => {
    assertEach(shownOf, [
      ["02 6C 01 A1", "2080-01-01"],
      ["02 6C 21 A1", "1981-01-01"],
      ["04 6D 00 20 21 A1", "2081-01-01T00:00"],
      ["04 6D 00 40 01 01", "2100-01-01T00:00"],
    ]);
  });

  it("does not take the summer time bit for part of the hour", () => {
    assert.equal(shownOf("04 6D 00 8C 01 37"), "2024-07-01T12:00");
  });

  it("reads year 127 as every year, and month 15 with it as every month", () => {
    assertEach(shownOf, [
      ["02 6C FF FC", "--12-31"],
      ["02 6C FD F2", "--02-29"],
      ["02 6C E1 FF", "---01"],
    ]);
  });

  it("gives no value for a time that is unset, flagged invalid or not in the calendar", () => {
    const unset = ["02 6C 00 00", "02 6C FF FF", "04 6D 00 00 00 00", "04 6D FF FF FF FF", "03 6D FF FF FF"];
    const flagged = ["04 6D 80 00 1D 32", "06 6D 00 80 00 1D 32 00"];
    const impossible = ["02 6C 3D 32", "02 6C 01 3D", "04 6D 3C 00 01 31", "04 6D 00 18 01 31"];
    for (const record of [...unset, ...flagged, ...impossible]) assert.equal(shownOf(record), null, record);
  });

  it("knows the length of each month, and that 2100 is no leap year", () => {
    // The last day of each month of 2025, which is the year 0011 001 in type G.
    for (const [index, days] of [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31].entries()) {
      const date = (day) => shownOf(`02 6C ${(0x20 | day).toString(16)} 3${(index + 1).toString(16)}`);
      assert.equal(date(days), `2025-${String(index + 1).padStart(2, "0")}-${days}`);
      if (days < 31) assert.equal(date(days + 1), null);
    }
    assert.deepEqual(["04 6D 00 20 1D 02", "04 6D 00 40 1D 02"].map(shownOf), ["2000-02-29T00:00", null]);
  });

  it("reads a time in BCD", () => {
    assertEach(shownOf, [
      ["0E 6D 58 59 23 29 02 24", "2024-02-29T23:59:58"],
      ["0B 6C 29 02 24", "2024-02-29"],
    ]);
  });

  // 01600B is 90,123: a day, an hour, two minutes and three seconds.
  it("reads type M from either start, in each step and in its time zone", () => {
    assertEach(shownOf, [
      ["0D 6D E5 0B 60 01 00 21", "2013-01-02T02:02:03"],
      ["0D 6D E4 0B 60 01 3B", "2013-01-01T20:02:03"],
      ["0D 6D E4 0B 60 01 A0", "1970-01-02T01:02:03"],
      ["0D 6D E2 FF 00", "2012-12-31T23:59:58"],
      ["0D 6D E3 80 05 40", "2013-01-01T00:00:05"],
      ["0D 6D E4 00 00 01 60", "2013-01-01T00:00:02"],
    ]);
  });

  it("gives no time of type M for a span, an invalid count or one beyond the calendar", () => {
    for (const data of ["E3 40 DD 50", "E3 00 80 20", "E1 20", "E8 00 00 00 00 00 00 7F 20"]) {
      assert.equal(shownOf(`0D 6D ${data}`), null, data);
    }
  });
});
