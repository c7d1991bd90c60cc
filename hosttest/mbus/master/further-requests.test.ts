import assert from "node:assert/strict";
import { defaultRequests } from "../../../modules/devices/describe.js";
import { Reading } from "../../../modules/mbus/index.js";
import { framed, manufacturerCode } from "../../../simulator/coding.js";
import { GenericMeter } from "../../../simulator/generic-meter.js";
import { BusFixture } from "../bus-fixture.js";
import { bytes } from "../telegrams.js";

const METER = { id: 0x12345678, primary: 5, honoursFcb: true };

/** An application reset's subcode picks the page, and page N has the volume N in storage N. */
class Paged extends GenericMeter {
  page = 0;
  ending = [];
  applicationReset([page]) {
    this.page = page;
  }
  telegram() {
    const page = this.page++;
    return page === 99
      ? undefined
      : this.variableData([0x81, 0x80 | (page & 15), page >> 4, 0x16, page, ...this.ending]);
  }
  resetLink(cause) {
    super.resetLink(cause);
    this.page = 0;
  }
}

class AnswersB1 extends GenericMeter {
  hear(request) {
    if (request.ci !== 0xb1 || !this.isAddressed(request)) return super.hear(request);
    return framed([0x08, this.primary, ...this.variableData([0x01, 0xfb, 0x2f, 50])]);
  }
}

describe("further requests", () => {
  let site;
  beforeEach(() => {
    site = new BusFixture();
  });

  async function pagesOf(address, ...requests) {
    const readout = await site.read(address, { furtherRequests: () => requests.map(bytes) });
    return [...new Reading(readout).records()].flatMap(({ unit, value }) => (unit ? value.toNumber() : []));
  }

  it("are each followed by a read, by primary or secondary address, at every poll", async () => {
    site.connect(METER, Paged);
    for (const address of [5, 5, "12345678FFFFFFFF", "12345678FFFFFFFF"]) {
      assert.deepEqual(await pagesOf(address, "50 07", "50 03"), [0, 7, 3]);
    }
    assert.deepEqual(site.failures, []);
  });

  it("add nothing where the meter repeats a telegram", async () => {
    site.connect(METER, Paged);
    assert.deepEqual(await pagesOf(5, "50 00", "50 03", "50 03"), [0, 3]);
  });

  it("keep their room beside a meter that always has more", async () => {
    site.connect(METER, Paged).ending = [0x1f];
    assert.deepEqual(await pagesOf(5, "50 20", "50 30"), [...Array(14).keys(), 32, 48]);
  });

  it("end with the one that fails, and keep what came before it", async () => {
    const meter = site.connect(METER, Paged);
    assert.deepEqual(await pagesOf(5, "50 07", "50 63", "50 03"), [0, 7]);
    assert.deepEqual([site.failures, meter.accessNumber], [Array(3).fill("no-answer"), 2]);
  });

  it("go by default to an Eastron meter, which answers with data, and to no other", async () => {
    site.connect({ ...METER, kind: "electricity", manufacturer: manufacturerCode("PAD") }, AnswersB1);
    site.connect({ id: 0x22222222, primary: 6, kind: "electricity" }, AnswersB1);
    const frequencyAt = async (address) =>
      new Reading(await site.read(address, { furtherRequests: defaultRequests })).pick(["energy", "frequency"]).length;
    assert.deepEqual([await frequencyAt(5), await frequencyAt(6)], [2, 1]);
    assert.equal(site.sent.filter((frame) => frame.includes(" B1 ")).length, 1);
  });
});

describe("an extra request", () => {
  it("follows its earlier ones, with no read between", async () => {
    const site = new BusFixture();
    site.connect(METER);
    await site.read(5, {
      extraRequest: { earlier: [bytes("50"), bytes("50 01")], bytes: bytes("50 02"), instead: false },
    });
    assert.deepEqual(site.sent, [
      "10 40 05 45 16",
      "68 03 03 68 53 05 50 A8 16",
      "68 04 04 68 53 05 50 01 A9 16",
      "68 04 04 68 53 05 50 02 AA 16",
      "10 7B 05 80 16",
    ]);
  });
});
