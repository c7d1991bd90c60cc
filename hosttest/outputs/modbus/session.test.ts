import assert from "node:assert/strict";
import fc from "fast-check";
import { SECOND } from "../../../modules/base/time.js";
import { bytes, OutputsRig } from "../rig.js";

/** Register 0 holds the map's version. */
const REQUEST = "12 34 00 00 00 06 11 03 00 00 00 01";
const ANSWER = "12 34 00 00 00 05 11 03 02 00 01";

describe("the Modbus server", () => {
  let rig;
  let client;

  beforeEach(async () => {
    rig = new OutputsRig();
    await rig.configure("modbus", { enabled: true });
    client = rig.dial(502);
  });

  async function ask(request, asker = client) {
    asker.send(request);
    await rig.pass(1);
    return asker.take();
  }

  it("echoes transaction and unit for functions 3 and 4", async () => {
    assert.deepEqual(await ask(REQUEST), bytes(ANSWER));
    assert.deepEqual(await ask("FF FE 00 00 00 06 FF 04 00 00 00 01"), bytes("FF FE 00 00 00 05 FF 04 02 00 01"));
  });

  it("answers the largest request, also at the end of the registers", async () => {
    assert.equal((await ask("00 01 00 00 00 06 01 03 FA 83 00 7D")).length, 9 + 250);
  });

  for (const [what, pdu, exception] of [
    ["a write of one register", "06 01 00 00 01", "86 01"],
    ["a write of several", "10 01 00 00 01 02 00 01", "90 01"],
    ["a read of coils", "01 00 00 00 01", "81 01"],
    ["no registers", "03 00 00 00 00", "83 03"],
    ["126 registers", "04 00 00 00 7E", "84 03"],
    ["a read that is cut short", "03 00 00", "83 03"],
    ["registers beyond meter 250", "03 FA FF 00 02", "83 02"],
    ["registers beyond 65535", "03 FF FF 00 7D", "83 02"],
  ]) {
    it(`answers ${what} with the exception ${exception}, and goes on`, async () => {
      const request = Buffer.concat([Uint8Array.of(0, 7, 0, 0, 0, bytes(pdu).length + 1, 1), bytes(pdu)]);
      assert.deepEqual(await ask(request), bytes(`00 07 00 00 00 03 01 ${exception}`));
      assert.deepEqual(await ask(REQUEST), bytes(ANSWER));
    });
  }

  it("answers a request that comes byte by byte", async () => {
    const answers = [];
    for (const byte of bytes(REQUEST)) answers.push(await ask(Uint8Array.of(byte)));
    assert.deepEqual(Buffer.concat(answers), bytes(ANSWER));
  });

  it("answers 1,000 pipelined requests in order, no faster than the client reads", async () => {
    const numbered = (hex) =>
      Buffer.concat(Array.from({ length: 1000 }, (_, id) => Uint8Array.of(id >> 8, id, ...bytes(hex).subarray(2))));
    const answers = [await ask(numbered(REQUEST))];
    assert.ok(client.unread.length > 0);
    while (answers.at(-1).length) answers.push(await ask(""));
    assert.deepEqual(Buffer.concat(answers), numbered(ANSWER));
  });

  // MODBUS Messaging on TCP/IP V1.0b, 4.4.2.2.
  it("discards a request with another protocol identifier, and answers the next", async () => {
    assert.deepEqual(await ask(`00 01 00 01 00 06 01 03 00 00 00 01 ${REQUEST}`), bytes(ANSWER));
  });

  for (const prefix of ["00 01 00 00 00 00", "00 01 00 00 00 01", "00 01 00 00 00 FF"]) {
    it(`closes the connection on the prefix ${prefix}`, async () => {
      assert.equal((await ask(`${prefix} 01 03 00 00 00 01`)).length, 0);
      assert.equal(client.open, false);
    });
  }

  it("gives a well-formed answer to any PDU, and nothing to noise", async () => {
    const framed = fc.uint8Array({ minLength: 2, maxLength: 254 }).map((rest) => [0, 1, 0, 0, 0, rest.length, ...rest]);
    for (const request of fc.sample(framed, 300)) {
      const answer = await ask(Uint8Array.from(request));
      assert.deepEqual([answer.readUInt16BE(4), answer[7] & 0x7f], [answer.length - 6, request[7] & 0x7f]);
    }
    assert.equal((await ask(Buffer.from("GET / HTTP/1.1\r\n\r\n"))).length, 0);
    assert.deepEqual(await ask(REQUEST, rig.dial(502)), bytes(ANSWER));
  });

  it("makes room for a fourth client by dropping the one unused for longest", async () => {
    const others = [rig.dial(502), rig.dial(502)];
    await rig.pass(SECOND);
    await ask(REQUEST);
    await ask(REQUEST, others[1]);
    const states = [client, ...others, rig.dial(502)].map(({ open }) => open);
    assert.deepEqual(states, [true, false, true, true]);
  });
});
