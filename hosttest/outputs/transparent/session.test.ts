import assert from "node:assert/strict";
import fc from "fast-check";
import { MINUTE, SECOND } from "../../../modules/base/time.js";
import { bytes, OutputsRig, ScriptedMeter, VOLUME } from "../rig.js";

// The listed meter has address 1. The client talks to address 5.
const PING = "10 40 05 45 16";
const READ = "10 7B 05 80 16";
const SET_ADDRESS_9 = "68 06 06 68 53 05 51 01 7A 09 2D 16";
const TELEGRAM = `68 15 15 68 08 05 72 05 00 00 10 43 04 01 07 00 00 00 00 ${VOLUME} D2 16`;

describe("the transparent port", () => {
  let rig;
  let client;
  let meter;
  /** The address of each request on the wire. */
  let heard;
  const polls = () => rig.logger.health(1).counters.reads;

  beforeEach(async () => {
    rig = new OutputsRig();
    await rig.configure("transparent", { enabled: true });
    await rig.list(1, VOLUME, { interval: 10 });
    meter = new ScriptedMeter(VOLUME, { id: 0x10000005, primary: 5 });
    rig.wire.add(meter);
    heard = [];
    rig.wire.onRequest = ({ address }) => heard.push(address);
    client = rig.dial(10001);
  });

  async function ask(request, asker = client) {
    asker.send(request);
    await rig.pass(SECOND);
    return asker.take();
  }

  it("warns that it has no authentication", () => {
    assert.match(rig.outputs.status().transparent.warning, /no authentication/);
  });

  for (const echo of [false, true]) {
    it(`passes requests and answers unchanged, ${echo ? "without the converter's echo" : "both ways"}`, async () => {
      rig.wire.conditions.echo = echo;
      assert.deepEqual([await ask(PING), await ask(READ)], [bytes("E5"), bytes(TELEGRAM)]);
      assert.deepEqual([await ask(SET_ADDRESS_9), meter.primary], [bytes("E5"), 9]);
    });
  }

  it("uses the baud rate of its settings", async () => {
    meter.baud = 9600;
    assert.equal((await ask(PING)).length, 0);
    await rig.configure("transparent", { baud: 9600 });
    assert.deepEqual(await ask(PING, rig.dial(10001)), bytes("E5"));
  });

  it("joins a frame that the network has split, so that it has no gaps on the wire", async () => {
    for (const byte of bytes(SET_ADDRESS_9)) {
      client.send(Uint8Array.of(byte));
      await rig.pass(200);
    }
    assert.equal(meter.primary, 9);
  });

  it("sends pipelined requests one after the other's answer", async () => {
    client.send(`${PING} ${READ} ${PING}`);
    await rig.pass(2 * SECOND);
    assert.deepEqual(client.take(), bytes(`E5 ${TELEGRAM} E5`));
    assert.equal(rig.wire.statistics.talkedOver, 0);
  });

  it("pauses polling while the client is active, resumes on idle, and pauses again", async () => {
    const before = polls();
    for (let count = 0; count < 60; count++) await ask(PING);
    assert.deepEqual([polls(), new Set(heard)], [before, new Set([5])]);
    await rig.pass(12 * SECOND);
    assert.ok(polls() > before);
    assert.deepEqual(await ask(PING), bytes("E5"));
    assert.equal(rig.bus.status().activity, "lease");
    assert.equal(rig.logger.health(1).state, "ok");
  });

  it("does not pause polling for a client that only connects", async () => {
    await rig.pass(MINUTE);
    assert.equal(polls(), 1 + 6);
  });

  it("lets a poll finish first, and shows the client nothing of it", async () => {
    const poll = rig.logger.readNow(1);
    assert.deepEqual(await ask(PING), bytes("E5"));
    await poll;
    assert.deepEqual([heard.indexOf(5), rig.wire.statistics.talkedOver], [heard.length - 1, 0]);
  });

  it("releases the bus when the client disconnects, once the meter has finished its answer", async () => {
    meter.answerDelay = 150;
    await ask(PING);
    client.send(READ);
    client.hangUp();
    await rig.run(rig.logger.readNow(1));
    assert.equal(rig.wire.statistics.talkedOver, 0);
    assert.deepEqual(Object.values(rig.logger.health(1).counters), [2, 0, 0, 0, 0, 0]);
  });

  it("gives the bus back to a client that left while it waited", async () => {
    const poll = rig.logger.readNow(1);
    client.send(PING);
    client.hangUp();
    await rig.run(poll);
    await rig.pass(SECOND);
    assert.equal(rig.bus.status().activity, "idle");
  });

  it("gives the bus back when it is switched off", async () => {
    await ask(PING);
    await rig.configure("transparent", { enabled: false });
    assert.deepEqual([client.open, rig.bus.status().activity], [false, "idle"]);
  });

  it("serves a second client only after the first", async () => {
    const second = rig.dial(10001);
    await ask(PING);
    assert.equal((await ask(READ, second)).length, 0);
    client.hangUp();
    assert.deepEqual(await ask("", second), bytes(TELEGRAM));
  });

  for (const [what, input] of [
    ["a wrong checksum", "10 40 05 46 16"],
    ["a wrong stop byte", "10 40 05 45 17"],
    ["lengths that differ", "68 06 07 68 53 05 51 01 7A 09 2D 16"],
    ["a frame that is never finished", "68 FF FF 68 53 05"],
    ["a meter's frames", `E5 ${TELEGRAM}`],
    ["20 KB of junk", "55 AA 00 FF".repeat(5000)],
  ]) {
    it(`keeps ${what} off the bus, and serves the next request`, async () => {
      const written = [];
      const write = rig.wire.line.write.bind(rig.wire.line);
      rig.wire.line.write = (data) => written.push(Buffer.from(data)) && write(data);
      client.send(input);
      await rig.pass(3.5 * SECOND);
      assert.deepEqual([written, rig.bus.status().activity], [[], "idle"]);
      assert.deepEqual(await ask(PING), bytes("E5"));
    });
  }

  it("goes on polling through any bytes from a client", async () => {
    const piece = fc.oneof(fc.uint8Array({ maxLength: 300 }), fc.constantFrom(...["68", "10", PING].map(bytes)));
    for (const data of fc.sample(piece, 200)) await ask(data);
    client.hangUp();
    await rig.pass(MINUTE);
    assert.ok(rig.logger.health(1).age <= 10);
  });

  it("disconnects a browser that posts a frame", async () => {
    await ask(Buffer.concat([Buffer.from("POST / HTTP/1.1\r\n\r\n"), bytes(SET_ADDRESS_9)]));
    assert.deepEqual([client.open, meter.primary], [false, 5]);
  });

  it("disconnects a client that does not read", async () => {
    client.send(READ.repeat(100));
    await rig.pass(MINUTE);
    assert.equal(client.open, false);
    assert.ok(rig.logger.health(1).age <= 10);
  });

  it("disconnects when the line is lost or down", async () => {
    await ask(PING);
    rig.wire.unplug();
    await rig.pass(SECOND);
    const next = rig.dial(10001);
    await ask(PING, next);
    assert.deepEqual([client.open, next.open], [false, false]);
  });
});
