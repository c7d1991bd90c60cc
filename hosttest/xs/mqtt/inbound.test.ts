import assert from "node:assert/strict";
import fc from "fast-check";
import { Inbound } from "../../../modules/xs/mqtt/inbound.js";
import { bytes } from "../../outputs/rig.js";

/** Feeds the bytes in pieces of the given size. */
function packetsOf(stream, size = stream.length) {
  const packets = [];
  const inbound = new Inbound(32, {
    control: (packet) => packets.push(Buffer.from(packet).toString("hex")),
    message: (...message) => packets.push(message),
  });
  for (let at = 0; at < stream.length; at += size) {
    let piece = stream.subarray(at, at + size);
    inbound.drain({
      read(into) {
        const count = piece.copy(into);
        piece = piece.subarray(count);
        return count;
      },
    });
  }
  return packets;
}

describe("the MQTT packet reader", () => {
  it("gives the same packets however the bytes are split", () => {
    const stream = bytes("20 02 00 00  31 07 00 03 61 2F 62 6F 6E  30 03 00 01 63  D0 00");
    for (let size = 1; size <= stream.length; size++) {
      assert.deepEqual(packetsOf(stream, size), ["20020000", ["a/b", "on", true], ["c", "", false], "d000"]);
    }
  });

  it("drops a message that is too long, and nothing after it", () => {
    const long = Buffer.concat([bytes("30 90 4E 00 01 61"), Buffer.alloc(10_000 - 3)]);
    assert.deepEqual(packetsOf(Buffer.concat([long, bytes("40 02 00 01")]), 700), ["40020001"]);
  });

  it("throws on bytes that are not MQTT", () => {
    for (const stream of [Buffer.from("HTTP/1.1 400"), bytes("30 02 00 09"), bytes("30 FF FF FF FF 01")]) {
      assert.throws(() => packetsOf(stream), /not MQTT/);
    }
  });

  it("throws no other error for any input", () => {
    const property = fc.property(fc.uint8Array({ maxLength: 80 }), (stream) => {
      try {
        packetsOf(Buffer.from(stream), 7);
      } catch (error) {
        assert.match(error.message, /not MQTT/);
      }
    });
    fc.assert(property, { numRuns: 2000 });
  });
});
