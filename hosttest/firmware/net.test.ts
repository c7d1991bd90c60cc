import assert from "node:assert/strict";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { runScenario } from "./net-program.js";

describe("the firmware's network module", () => {
  it("looks names up without blocking timers or other lookups", async () => {
    assert.deepEqual(await runScenario("lookUp", { hosts: ["slow.test", "broker.test", "192.0.2.7"] }), [
      "192.0.2.7 192.0.2.7",
      "broker.test 127.0.0.1",
      "timer",
      "slow.test 127.0.0.1",
    ]);
  });

  it("rejects a name that is not known, and a fifth lookup at once", async () => {
    const results = await runScenario("lookUp", { hosts: Array(5).fill("unknown") });
    assert.deepEqual(results, ["too many names are being looked up", ...Array(4).fill("unknown is not known")]);
  });

  it("exchanges datagrams, and names their sender", async () => {
    const peer = createSocket("udp4");
    peer.on("message", (bytes, { port }) => peer.send(`${bytes} answered`, port, "127.0.0.1"));
    await once(peer.bind(0, "127.0.0.1"), "listening");
    const { port } = peer.address();
    const answer = await runScenario("udp", { port }).finally(() => peer.close());
    assert.deepEqual(answer, { text: "question answered", address: "127.0.0.1", port });
  });

  it("receives what is sent to a multicast group that it has joined", async () => {
    assert.equal(await runScenario("multicast", { port: 15353 }), "to the group");
  });

  it("refuses a port that is in use, and frees it as soon as it is closed", async () => {
    const [whileOpen, afterClose] = await runScenario("reopen");
    assert.match(whileOpen, /cannot be opened \(Address already in use\)/);
    assert.equal(afterClose, "open");
  });

  it("throws when its 39 sockets are in use, and reuses one that is closed", async () => {
    assert.deepEqual(await runScenario("exhaust"), { count: 39, error: "Too many open files in system" });
  });

  it("sends all that was written before a close, even what the network stack had no room for", async () => {
    const server = createServer();
    await once(server.listen(0, "127.0.0.1"), "listening");
    const written = runScenario("closeUnsent", { port: server.address().port });
    const [socket] = await once(server, "connection");
    server.close();
    await sleep(500);
    assert.equal(Buffer.concat(await socket.toArray()).length, await written);
  });

  it("reports a closed port and an unknown name as unreachable", async () => {
    assert.deepEqual(await runScenario("startTls", { hosts: ["127.0.0.1", "unknown"], port: 1 }), [
      ["", "unreachable: Connection refused"],
      ["", "unreachable: unknown is not known"],
    ]);
  });
});
