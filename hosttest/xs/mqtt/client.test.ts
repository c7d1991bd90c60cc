import assert from "node:assert/strict";
import { mqttOver } from "../../../modules/xs/mqtt/client.js";
import { VirtualClock } from "../../../simulator/virtual-clock.js";

const hex = (text) => text.replaceAll(" ", "").toLowerCase();
const CONNACK = "20 02 00 00";
const PINGREQ = "c000";

const OPTIONS = {
  host: "broker",
  port: 1883,
  tls: false,
  certificate: null,
  clientId: "c",
  user: null,
  password: null,
  will: { topic: "w", payload: "x" },
  keepAlive: 60,
  subscriptions: ["a/b"],
  maxIncoming: 64,
};

/** The client on a connection that takes `room` bytes until the test makes more room. */
function connect(options = {}) {
  const clock = new VirtualClock();
  const events = [];
  let written = Buffer.alloc(0);
  let unread = Buffer.alloc(0);
  let tcp;
  const connection = {
    writable: 10_000,
    read(into) {
      const count = unread.copy(into);
      unread = unread.subarray(count);
      return count;
    },
    write(bytes) {
      assert.ok(bytes.length <= this.writable);
      this.writable -= bytes.length;
      written = Buffer.concat([written, bytes]);
    },
    startTls: (certificate) => events.push(`TLS with ${certificate}`),
    close() {},
  };
  const connectTcp = (_host, _port, listener) => {
    tcp = listener;
    return connection;
  };
  const client = mqttOver(connectTcp, clock)(
    { ...OPTIONS, ...options },
    {
      connected: () => events.push("connected"),
      acknowledged: () => events.push("acknowledged"),
      received: (topic) => events.push(`received ${topic}`),
      closed: (fault, reason) => events.push(`${fault}: ${reason}`),
    },
  );
  tcp.connected();
  return {
    client,
    connection,
    tcp,
    events,
    receive(text) {
      unread = Buffer.from(hex(text), "hex");
      tcp.readable();
    },
    /** What has been written since the last call, once the time has passed. */
    async sent(milliseconds = 10) {
      await clock.advance(milliseconds);
      const text = written.toString("hex");
      written = Buffer.alloc(0);
      return text;
    },
  };
}

async function logIn() {
  const broker = connect();
  broker.receive(CONNACK);
  await broker.sent();
  broker.events.length = 0;
  return broker;
}

const message = (length, ...pieces) => ({
  topic: "t",
  retain: true,
  length,
  payload: pieces.map((count) => new Uint8Array(count).fill(0xaa)).values(),
});

// The bytes are worked out from MQTT 3.1.1, sections 2.2 and 3.
describe("the firmware's MQTT client", () => {
  for (const [what, login, length, flags, end] of [
    ["no login", {}, "13", "2E", ""],
    ["a user", { user: "ä" }, "17", "AE", "0002 C3A4"],
    ["a user and a password", { user: "u", password: "p" }, "19", "EE", "0001 75 0001 70"],
    ["a password alone", { password: "p" }, "18", "EE", "0000 0001 70"],
  ]) {
    it(`connects with a clean session, a retained will and ${what}`, async () => {
      const expected = `10 ${length} 0004 4D515454 04 ${flags} 003C 0001 63 0001 77 0001 78 ${end}`;
      assert.equal(await connect(login).sent(), hex(expected));
    });
  }

  it("sends nothing until TLS is established", async () => {
    const broker = connect({ tls: true, certificate: "AAAA" });
    assert.deepEqual([await broker.sent(), broker.events], ["", ["TLS with AAAA"]]);
    broker.tcp.connected();
    assert.match(await broker.sent(), /^1013/);
  });

  it("subscribes before it publishes", async () => {
    const broker = connect();
    await broker.sent();
    broker.receive(CONNACK);
    broker.client.publish(message(0));
    assert.equal(await broker.sent(), hex("82 08 0002 0003 612F62 00  33 05 0001 74 0001"));
    broker.receive("40 02 0001");
    assert.deepEqual(broker.events, ["connected", "acknowledged"]);
  });

  for (const [answer, event] of [
    ["20 02 00 04", "login: code 4"],
    ["20 02 00 05", "login: code 5"],
    ["20 02 00 02", "refused: code 2"],
    ["48 54 54 50", "refused: the answer is not MQTT"],
  ]) {
    it(`reports the answer ${answer} as "${event}"`, () => {
      const broker = connect();
      broker.receive(answer);
      assert.deepEqual(broker.events, [event]);
    });
  }

  it("keeps a ping out of a message that is half sent", async () => {
    const broker = await logIn();
    broker.connection.writable = 100;
    broker.client.publish(message(2000, 1500, 0, 500));
    const start = await broker.sent(31_000);
    broker.connection.writable = 10_000;
    broker.tcp.writable();
    // 2,005 = 85 + 15 × 128
    assert.equal(start + (await broker.sent()), hex(`33 D50F 0001 74 0001 ${"AA".repeat(2000)} ${PINGREQ}`));
  });

  for (const pieces of [[9], [11]]) {
    it(`closes the connection if a payload of 10 bytes turns out to have ${pieces}`, async () => {
      const broker = await logIn();
      broker.client.publish(message(10, ...pieces));
      await broker.sent();
      assert.deepEqual(broker.events, ["lost: t does not have its announced length"]);
    });
  }

  it("pings every half keep-alive, and gives up after a whole one without an answer", async () => {
    const broker = await logIn();
    assert.equal(await broker.sent(30_000), PINGREQ);
    broker.receive("D0 00");
    assert.deepEqual([await broker.sent(89_000), broker.events], [PINGREQ, []]);
    await broker.sent(2000);
    assert.deepEqual(broker.events, ["lost: no answer to a ping"]);
  });

  it("is silent after it has been closed", async () => {
    const broker = await logIn();
    broker.client.publish(message(0));
    broker.client.close();
    assert.deepEqual([await broker.sent(200_000), broker.events], ["", []]);
  });
});
