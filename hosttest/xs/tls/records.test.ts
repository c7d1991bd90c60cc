import assert from "node:assert/strict";
import { ServerRecords } from "../../../modules/xs/tls/records.js";
import { bytes } from "../../outputs/rig.js";

// Laid out as in RFC 5246, section 7.4.
const RSA_SUITE = "003C";
const ECDHE_SUITE = "C02F";
const hello = (suite) => message("02", `0303 ${"00".repeat(32)} 00 ${suite} 00`);
const certificate = (length = 10) => message("0B", sized(3, sized(3, "AA".repeat(length))));
const keyExchange = (algorithms) => message("0C", `03 0017 01 04 ${algorithms} 0001 00`);
const DONE = message("0E", "");

function sized(digits, hex) {
  return (
    bytes(hex)
      .length.toString(16)
      .padStart(2 * digits, "0") + bytes(hex).toString("hex")
  );
}

function message(type, body) {
  return type + sized(3, body);
}

function record(fragment, type = "16") {
  return `${type}0303${sized(2, fragment)}`;
}

/** What is let through of records that arrive a byte at a time. */
function passed(...sent) {
  const records = new ServerRecords();
  const found = [];
  for (const byte of bytes(sent.join(""))) {
    const waiting = [byte];
    const whole = records.next({ read: (into) => (waiting.length ? into.fill(waiting.pop(), 0, 1) && 1 : 0) });
    if (whole) found.push(Buffer.from(whole));
  }
  return found;
}

describe("a broker's TLS records on the device", () => {
  it("pass as they are where each holds whole messages", () => {
    const sent = [hello(ECDHE_SUITE) + certificate(), keyExchange("0401"), DONE].map((fragment) => record(fragment));
    assert.deepEqual(passed(...sent), sent.map(bytes));
  });

  it("are joined wherever they cut a message in two", () => {
    const whole = certificate();
    for (let cut = 2; cut < whole.length; cut += 2) {
      const found = passed(record(hello(RSA_SUITE)), record(whole.slice(0, cut)), record(whole.slice(cut)));
      assert.deepEqual(found.slice(1), [bytes(record(whole))]);
    }
  });

  it("are not joined beyond 6 KB", () => {
    const long = certificate(6144);
    const sent = [hello(RSA_SUITE), long.slice(0, 2 * 4096), long.slice(2 * 4096)].map((fragment) => record(fragment));
    assert.throws(() => passed(...sent), /more than 6144 bytes/);
  });

  for (const [what, ...sent] of [
    ["leave out the certificate", record(hello(RSA_SUITE) + DONE)],
    ["leave out the key exchange", record(hello(ECDHE_SUITE) + certificate() + DONE)],
    ["do not sign the key exchange", record(hello(ECDHE_SUITE) + certificate() + keyExchange("0400"))],
    ["bring data before the keys", record(hello(RSA_SUITE)), record("00", "17")],
    [
      "change the cipher within a message",
      record(hello(RSA_SUITE) + certificate() + DONE),
      record("0B"),
      record("01", "14"),
    ],
  ]) {
    it(`are refused if they ${what}`, () => assert.throws(() => passed(...sent), /out of order or unsigned/));
  }
});
