import assert from "node:assert/strict";
import { Reading } from "../../../modules/mbus/index.js";
import { answer, bytes, FIRST_RECORD, joined, shown, telegram } from "../telegrams.js";

const GOOD = "01 2B 07";
const AFTER_GOOD = FIRST_RECORD + 3;

function outcomeOf(readout) {
  const { records, error } = new Reading(readout).toJSON();
  assert.ok(error.message.includes(`offset ${error.details.offset}`), error.message);
  return [records.map(shown), error.code, error.details.offset];
}

describe("a broken telegram", () => {
  const faults = [
    ["ends after a DIF", "04", "record-cut-short", 0],
    ["ends inside its DIFEs", "84 80", "record-cut-short", 0],
    ["ends inside its VIFEs", "04 93 BB", "record-cut-short", 0],
    ["ends after FD", "04 FD", "record-cut-short", 0],
    ["ends inside a plain-text unit", "01 7C 05 41 42", "record-cut-short", 0],
    ["ends before an LVAR", "0D 13", "record-cut-short", 0],
    ["ends inside its data", "04 13 01 02 03", "record-cut-short", 0],
    ["has 11 DIFEs", `81 ${"80".repeat(10)} 00 13 01`, "too-many-difes", 0],
    ["has 11 VIFEs", `01 93 ${"80".repeat(10)} 00 01`, "too-many-vifes", 0],
    ["has a reserved DIF", "3F 13 01", "reserved-dif", 0],
    ["has a reserved LVAR", "0D 13 F7 01", "reserved-lvar", 2],
  ];
  for (const [what, record, code, offset] of faults) {
    it(`gives the records before one that ${what}`, () => {
      assert.deepEqual(outcomeOf(telegram(GOOD + record)), [["7 W"], code, AFTER_GOOD + offset]);
    });
  }

  it("gives the whole records before a cut", () => {
    const cut = telegram(`${GOOD} 04 13 01 02 03 04`).subarray(0, AFTER_GOOD + 4);
    assert.deepEqual(outcomeOf(cut), [["7 W"], "telegram-cut-short", cut.length]);
  });

  it("gives no part of a manufacturer block that is cut", () => {
    assert.deepEqual(outcomeOf(telegram(`${GOOD} 0F 01 02 03`).subarray(0, -3))[0], ["7 W"]);
  });

  it("gives nothing of a telegram with a wrong checksum, but all of the one before", () => {
    const [first, second] = [telegram(`${GOOD} 1F`), telegram(GOOD).with(FIRST_RECORD + 2, 8)];
    assert.deepEqual(outcomeOf(second), [[], "bad-checksum", AFTER_GOOD]);
    assert.deepEqual(outcomeOf(joined(first, second)), [["7 W", ""], "bad-checksum", first.length + AFTER_GOOD]);
  });

  it("gives nothing of a telegram that lost a byte inside", () => {
    const frame = telegram(`04 13 01 02 03 04 ${GOOD}`);
    assert.deepEqual(outcomeOf(joined(frame.subarray(0, FIRST_RECORD + 2), frame.subarray(FIRST_RECORD + 3)))[0], []);
  });

  it("keeps the records where only the stop byte is wrong", () => {
    assert.deepEqual(outcomeOf(telegram(GOOD).with(-1, 0)), [["7 W"], "bad-stop-byte", AFTER_GOOD + 1]);
  });

  it("names length bytes that differ, a header that ends early, and what is no telegram", () => {
    assert.deepEqual(outcomeOf(telegram(GOOD).with(2, 0x40)), [[], "bad-length", 1]);
    assert.deepEqual(outcomeOf(answer("72 78 56 34")), [[], "header-cut-short", 10]);
    for (const hex of ["", "E5", "10 5B 05 60 16"]) assert.deepEqual(outcomeOf(bytes(hex)), [[], "not-a-telegram", 0]);
  });
});

describe("a reading is partial", () => {
  const announcing = telegram(`${GOOD} 1F`);
  for (const [what, readout, partial] of [
    ["if its last telegram announces another", joined(announcing, telegram("01 13 05 1F")), true],
    ["if the meter reports an error in place of the next telegram", joined(announcing, answer("70 08")), true],
    ["if a record is cut short", joined(announcing, telegram("04 13 05")), true],
    ["unless the announced telegram is there", joined(announcing, telegram("01 13 05")), false],
    ["unless the announced telegram is there, even without records", joined(announcing, telegram("")), false],
    ["only by a DIF of 1F, and not by such data", telegram("0F 1F"), false],
  ]) {
    it(what, () => assert.equal(new Reading(readout).partial, partial));
  }
});
