import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { readCapture } from "../../host/capture.js";
import { bytes, hexOf, telegram } from "../mbus/telegrams.js";

describe("a file to decode", () => {
  const frame = telegram("01 13 01");
  const text = `${hexOf(frame).replace(/../g, "$&h ")}\r\n`;
  let folder;

  before(() => {
    folder = mkdtempSync(join(tmpdir(), "tallybus-"));
  });
  after(() => rmSync(folder, { recursive: true }));

  function fileWith(content, name = "capture") {
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  }

  const forms = {
    "UTF-8 with a byte-order mark": `\ufeff${text}`,
    "UTF-16 with a byte-order mark": Buffer.from(`\ufeff${text}`, "utf16le"),
    "UTF-16 without one": Buffer.from(text, "utf16le"),
    "big-endian UTF-16 with a byte-order mark": Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
    "big-endian UTF-16 without one": Buffer.from(text, "utf16le").swap16(),
    binary: frame,
  };
  for (const [form, content] of Object.entries(forms)) {
    it(`may be ${form}`, async () => assert.deepEqual(await readCapture([fileWith(content)]), frame));
  }

  it("may be a binary capture that starts like UTF-16", async () => {
    for (const start of ["FF FE", "00 E5", "E5 00"]) {
      const capture = bytes(start + hexOf(frame));
      assert.deepEqual(await readCapture([fileWith(capture)]), capture);
    }
  });

  it("may be one of several", async () => {
    assert.equal(hexOf(await readCapture([fileWith("E5", "a"), fileWith("10 7B", "b")])), "E5107B");
  });

  it("is refused with the position of the first character that is not hex", async () => {
    await assert.rejects(readCapture([fileWith(`${text}RX: 68`)]), { message: /capture: Line 2, column 1: "R"/ });
    await assert.rejects(readCapture([fileWith(bytes("89 50 4E 47 0D 0A"))]), {
      message: /holds no binary M-Bus frame/,
    });
    await assert.rejects(readCapture([fileWith("")]), { code: "no-hex" });
  });

  it("is named if it is missing or a folder", async () => {
    await assert.rejects(readCapture(["absent.hex"]), { message: /^Cannot read absent\.hex: there is no such file/ });
    await assert.rejects(readCapture([folder]), { message: /it is a folder/ });
  });
});
