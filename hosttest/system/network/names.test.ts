import assert from "node:assert/strict";
import fc from "fast-check";
import { SECOND } from "../../../modules/base/time.js";
import { answerCaptive, answerMdns } from "../../../modules/system/network/dns.js";
import { freshDevice, NAME, runningDevice } from "../device.js";
import { A, AAAA, hex, query, wire } from "./packets.js";

const GROUP = { address: "224.0.0.251", port: 5353 };
const PEER = { address: "192.0.2.50", port: 5353 };

/** An A record for 120 s that flushes caches, and an NSEC record which lists only that type. */
function announced(name, address) {
  const records = `${wire(name)} 0001 8001 00000078 0004 ${address} c00c 002f 8001 00000078 0005 c00c 00 01 40`;
  return hex(`0000 8400 0000 0001 0000 0001 ${records}`);
}

function sentBy(device) {
  const sent = [];
  device.board.udp.peer = (datagram) => void sent.push(datagram);
  return sent;
}

function ask(device, port, bytes, from = PEER) {
  const sent = sentBy(device);
  device.board.udp.deliver(port, { ...from, bytes });
  return sent;
}

describe("The name server of the set-up access point", () => {
  const phone = { address: "192.168.4.2", port: 40000 };
  const question = `${wire("example.org")} ${A} 0001`;
  const answer = hex(`1234 8500 0001 0001 0000 0000 ${question} c00c 0001 0001 00000000 0004 c0a80401`);

  it("leads any name to the device, for no longer than the moment", async () => {
    assert.deepEqual(ask(await freshDevice(), 53, query("example.org", A), phone), [{ ...phone, bytes: answer }]);
  });

  it("answers a query that carries an EDNS record", () => {
    const withOptions = hex(`1234 0100 0001 0000 0000 0001 ${question} 00 0029 04d0 00000000 0000`);
    assert.deepEqual(answerCaptive(withOptions, "192.168.4.1"), answer);
  });

  it("says at once that there is no IPv6 address", () => {
    const empty = hex(`1234 8500 0001 0000 0000 0000 ${wire("example.org")} ${AAAA} 0001`);
    assert.deepEqual(answerCaptive(query("example.org", AAAA), "192.168.4.1"), empty);
  });

  it("is gone after set-up", async () => {
    assert.deepEqual(ask(await runningDevice(), 53, query("example.org", A)), []);
  });
});

describe("mDNS", () => {
  const own = announced(`${NAME}.local`, "c0000214");

  it("announces the name twice when the link comes up", async () => {
    const device = await runningDevice();
    const sent = sentBy(device);
    await device.powerCycle();
    await device.wait(10 * SECOND);
    assert.deepEqual(sent, Array(2).fill({ bytes: own, ...GROUP }));
  });

  it("answers for its name in any letter case, to the group or to who asks for it alone", async () => {
    const device = await runningDevice();
    assert.deepEqual(ask(device, 5353, query("TallyBus-0053A1.LOCAL", A)), [{ bytes: own, ...GROUP }]);
    assert.deepEqual(ask(device, 5353, query(`${NAME}.local`, AAAA, "8001")), [{ bytes: own, ...PEER }]);
    assert.deepEqual(ask(device, 5353, query("printer.local", A)), []);
    assert.deepEqual(ask(device, 5353, own), []);
  });

  it("finds its name in a later question that is compressed", async () => {
    // "local" begins at offset 12 + 8 = 0x14.
    const second = `${wire(NAME).slice(0, -2)} c014 ${A} 0001`;
    const both = hex(`0000 0000 0002 0000 0000 0000 ${wire("printer.local")} ${A} 0001 ${second}`);
    assert.deepEqual(ask(await runningDevice(), 5353, both), [{ bytes: own, ...GROUP }]);
  });

  it("gives an ordinary resolver an ordinary answer", async () => {
    const resolver = { ...PEER, port: 40000 };
    const question = `${wire(`${NAME}.local`)} ${A} 0001`;
    const bytes = hex(`1234 8500 0001 0001 0000 0000 ${question} c00c 0001 0001 0000000a 0004 c0000214`);
    assert.deepEqual(ask(await runningDevice(), 5353, query(`${NAME}.local`, A), resolver), [{ ...resolver, bytes }]);
  });

  it("follows a new lease and a new name", async () => {
    const device = await runningDevice();
    const sent = sentBy(device);
    device.router.lease = "192.0.2.21";
    await device.wait(5 * SECOND);
    assert.deepEqual(sent.at(-1).bytes, announced(`${NAME}.local`, "c0000215"));
    await device.json("PATCH", "/api/settings/network", { hostName: "Cellar" });
    await device.wait(10 * SECOND);
    assert.deepEqual(sent.at(-1).bytes, announced("cellar.local", "c0000215"));
  });

  it("ignores a name that points at itself", () => {
    const bytes = hex(`0000 0000 0001 0000 0000 0000 c00c ${A} 0001`);
    assert.equal(answerMdns({ ...PEER, bytes }, NAME, "192.0.2.20"), undefined);
  });

  it("never throws on a garbled packet, which would reset the device", () => {
    const good = query(`${NAME}.local`, A);
    const changes = fc.array(fc.tuple(fc.nat(good.length - 1), fc.nat(255)), { maxLength: 4 });
    fc.assert(
      fc.property(changes, fc.nat(good.length), fc.uint8Array({ maxLength: 400, size: "max" }), (damage, end, tail) => {
        const bytes = Uint8Array.of(...good.subarray(0, end), ...tail);
        for (const [at, byte] of damage) bytes[at] = byte;
        for (const answer of [
          answerCaptive(bytes, "192.168.4.1"),
          answerMdns({ ...PEER, bytes }, NAME, "192.0.2.20")?.bytes,
        ]) {
          assert.ok((answer?.length ?? 0) <= 512);
        }
      }),
      { numRuns: 3000 },
    );
  });
});
