import assert from "node:assert/strict";
import { framesOf } from "../../../modules/mbus/link/frames.js";
import { readHeader } from "../../../modules/mbus/records/header.js";
import { manufacturerCode } from "../../../simulator/coding.js";
import { GenericMeter } from "../../../simulator/generic-meter.js";
import { BusFixture, CHARACTER, IgnoresLinkReset, idOf } from "../bus-fixture.js";

const METER = { id: 0x12345678, primary: 5 };
const BY_ID = "12345678FFFFFFFF";
const [RESET, WITH_FCB, WITHOUT_FCB] = ["10 40 05 45 16", "10 7B 05 80 16", "10 5B 05 60 16"];

const accessNumbers = (readout) => [...framesOf(readout)].map((frame) => readHeader(frame).accessNumber);

/** Takes a selection for no reason to clear its frame count bit. */
class Unforgetting extends GenericMeter {
  onSelected() {}
}

describe("a readout", () => {
  let site;
  beforeEach(() => {
    site = new BusFixture();
  });

  it("resets the link, starts with the frame count bit set, and toggles it", async () => {
    site.connect({ ...METER, telegrams: 3 });
    assert.deepEqual(accessNumbers(await site.read(5)), [0, 1, 2]);
    assert.deepEqual(site.sent, [RESET, WITH_FCB, WITHOUT_FCB, WITH_FCB]);
  });

  it("keeps the bit on a retry, so that no telegram is skipped", async () => {
    site.connect({ ...METER, telegrams: 3 });
    let telegrams = 0;
    site.corrupt((telegram) => (++telegrams === 2 ? undefined : telegram), 9);
    assert.deepEqual(accessNumbers(await site.read(5)), [0, 1, 2]);
    assert.deepEqual(site.sent, [RESET, WITH_FCB, WITHOUT_FCB, WITHOUT_FCB, WITH_FCB]);
  });

  for (const address of [5, BY_ID]) {
    it(`of ${address} brings fresh values each time, also after a restart and after a scan`, async () => {
      const meter = site.connect({ ...METER, honoursFcb: true }, Unforgetting);
      for (const before of [() => {}, () => {}, () => {}, () => site.restart(), () => site.scan(), () => {}]) {
        await before();
        const fresh = meter.accessNumber;
        assert.deepEqual(accessNumbers(await site.read(address)), [fresh]);
      }
    });

    it(`of ${address} starts at the first telegram after one that broke off`, async () => {
      site.connect({ ...METER, telegrams: 4 }, Unforgetting);
      const { length } = await site.read(address);
      let telegrams = 0;
      site.corrupt((telegram) => (++telegrams > 2 ? undefined : telegram), 5);
      await assert.rejects(site.read(address), { code: "no-answer" });
      assert.equal((await site.read(address)).length, length);
    });
  }

  it("asks a meter whose access number stands still only once a poll", async () => {
    class Uncounting extends GenericMeter {
      telegram(index) {
        this.accessNumber = 0;
        return super.telegram(index);
      }
    }
    site.connect(METER, Uncounting);
    for (let poll = 0; poll < 4; poll++) {
      site.sent.length = 0;
      await site.read(BY_ID);
    }
    assert.equal(site.sent.length, 2);
  });

  it("takes no longer than its frames, the meter's delays and a character between frames", async () => {
    site.connect(METER);
    await site.read(BY_ID);
    const start = site.clock.uptime();
    const { length } = await site.read(BY_ID);
    assert.ok(site.clock.uptime() - start <= (17 + 1 + 5 + length + 2) * CHARACTER + 2 * 20 + 0.1);
  });

  it("ends after 16 telegrams", async () => {
    site.connect({ ...METER, telegrams: 40 });
    assert.equal(accessNumbers(await site.read(5)).length, 16);
  });

  it("ends when a layout comes again, though the meter says that more follows", async () => {
    class Endless extends GenericMeter {
      telegram(index) {
        return this.variableData([0x01, 0x13 + index, this.accessNumber, 0x1f]);
      }
    }
    site.connect({ ...METER, telegrams: 2 }, Endless);
    assert.deepEqual(accessNumbers(await site.read(5)), [0, 1]);
  });

  it("gets data from a meter that ignores SND_NKE", async () => {
    site.connect(METER);
    site.wire.conditions.tamper = (answer) => (answer.length > 1 ? answer : undefined);
    assert.equal(idOf(await site.read(5)), "12345678");
  });

  it("gets all telegrams in order from a meter that ignores SND_NKE, after a readout that broke off", async () => {
    class Threefold extends IgnoresLinkReset {
      telegram(index) {
        return this.variableData([0x01, 0x13 + index, index, index < 2 ? 0x1f : 0x0f]);
      }
    }
    const indices = (readout) => [...framesOf(readout)].map((frame) => frame.at(-4));
    for (const requests of [0, 1, 2, 3]) {
      site = new BusFixture();
      const meter = site.connect({ ...METER, telegrams: 3 }, Threefold);
      for (let sent = 0; sent < requests; sent++) {
        meter.hear({ kind: "REQ_UD2", address: 5, baud: 2400, fcb: sent % 2 === 0 });
      }
      assert.deepEqual(indices(await site.read(5)), [0, 1, 2], `after ${requests} requests`);
    }
  });

  it("sends the extra request that a meter needs first, and suggests it otherwise", async () => {
    class NeedsReset extends GenericMeter {
      applicationReset() {
        this.ready = true;
      }
      telegram(index) {
        return this.ready ? super.telegram(index) : undefined;
      }
    }
    site.connect(METER, NeedsReset);
    await assert.rejects(site.read(5), { code: "no-answer", message: /acknowledges.*application reset/ });
    site.sent.length = 0;
    await site.read(5, { extraRequest: { bytes: Uint8Array.of(0x50, 0x10), instead: false } });
    assert.deepEqual(site.sent, [RESET, "68 04 04 68 53 05 50 10 B8 16", WITH_FCB]);
  });

  it("sends a vendor's request in place of REQ_UD2", async () => {
    class Vendor extends GenericMeter {
      hear(request) {
        return super.hear(request.ci === 0xb1 ? { ...request, kind: "REQ_UD2" } : request);
      }
    }
    site.connect(METER, Vendor);
    assert.equal(idOf(await site.read(5, { extraRequest: { bytes: Uint8Array.of(0xb1), instead: true } })), "12345678");
    assert.deepEqual(site.sent, [RESET, "68 03 03 68 53 05 B1 09 16"]);
  });
});

describe("a selection", () => {
  let site;
  beforeEach(() => {
    site = new BusFixture();
  });

  it("sends the id's last digits first, hex digits too", async () => {
    site.connect({ id: 0x0500023e });
    assert.equal(idOf(await site.read("0500023EFFFFFFFF")), "0500023E");
    assert.deepEqual(site.sent.slice(-2), ["68 0B 0B 68 53 FD 52 3E 02 00 05 FF FF FF FF E3 16", "10 7B FD 78 16"]);
  });

  it("tells one id under two manufacturers apart, one of them with version FF", async () => {
    site.connect({ ...METER, manufacturer: manufacturerCode("ELS"), version: 0xff });
    site.connect({ ...METER, manufacturer: manufacturerCode("KAM") });
    await assert.rejects(site.read(BY_ID), { code: "collision" });
    assert.equal(readHeader(await site.read("123456789315FF07")).manufacturer, "ELS");
    assert.equal(readHeader(await site.read("123456782D2C0107")).manufacturer, "KAM");
  });

  it("in mode 2 sends each field's most significant byte first", async () => {
    site.connect({ ...METER, manufacturer: 0x1593, selection: "msb-first" });
    await assert.rejects(site.read("1234567893150107"), { code: "no-answer" });
    assert.equal(idOf(await site.read("1234567893150107", { msbFirst: true })), "12345678");
    assert.match(site.sent.at(-2), /53 FD 56 12 34 56 78 15 93 01 07/);
  });

  it("is enhanced by a fabrication number, for meters with one secondary address", async () => {
    site.connect({ ...METER, primary: 1, fabricationNumber: 0x00000011 });
    site.connect({ ...METER, primary: 2, fabricationNumber: 0x00000022 });
    assert.equal((await site.read(BY_ID, { fabricationNumber: "00000022" }))[5], 2);
    assert.match(site.sent.at(-2), /FF FF FF FF 0C 78 22 00 00 00/);
  });

  it("is not believed when another meter answers", async () => {
    class Meddler extends GenericMeter {
      isAddressed() {
        return true;
      }
    }
    const meter = site.connect(METER);
    site.connect({ id: 0x99999999 }, Meddler);
    site.wire.conditions.tamper = (answer, sender) => (sender === meter && answer.length > 1 ? undefined : answer);
    await assert.rejects(site.read(BY_ID), { code: "wrong-meter", message: /id 99999999/ });
  });
});
