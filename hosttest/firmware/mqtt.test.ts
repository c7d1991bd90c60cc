import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:net";
import { DAY } from "../../modules/base/time.js";
import { issue } from "../blackbox/peers/certificates.js";
import { startMosquitto } from "../blackbox/peers/mosquitto.js";
import { skipWithout } from "../blackbox/peers/programs.js";
import { until } from "../blackbox/site.js";
import { bytes } from "../outputs/rig.js";
import { publishFromXs } from "./mqtt-program.js";

const names = "IP:127.0.0.1";

describe("MQTT on XS", () => {
  const trusted = {};
  let broker;

  before(async function () {
    skipWithout(this, "mosquitto", "mosquitto_passwd", "openssl");
    const root = issue("Root", { authority: true, key: "secp384r1" });
    const rsaRoot = issue("RSA root", { authority: true, key: 2048 });
    // OpenSSL cuts its handshake into records of the 2,048 bytes that the client asks for with Mbed TLS 4.
    const bulky = Array.from(
      { length: 20 },
      (_, index) => `DNS:${"b".repeat(60)}.${"c".repeat(38)}${index}.test`,
    ).join();
    const bulkyMiddle = issue("Middle", { issuer: root, authority: true, names: bulky });
    const served = {
      ecdsa: issue("Broker", { issuer: root, names, hash: "sha384" }),
      rsa: issue("Broker", { issuer: rsaRoot, names, key: 2048 }),
      intermediate: issue("Broker", { issuer: issue("Middle", { issuer: root, authority: true }), names }),
      longerThanARecord: issue("Broker", { issuer: bulkyMiddle, names: `${bulky},${names}` }),
      selfSigned: issue("Broker", { names }),
      signedByLeaf: issue("Broker", { issuer: issue("Another customer", { issuer: root }), names }),
      sha224: issue("Broker", { issuer: root, names, hash: "sha224" }),
    };
    for (const name in served) trusted[name] = { rsa: rsaRoot, selfSigned: served.selfSigned }[name] ?? root;
    broker = await startMosquitto(served);
  });

  after(() => broker?.close());

  const overTls = (name, more) => publishFromXs({ port: broker.tlsPorts[name], trusted: trusted[name], ...more });

  async function assertDelivers(publish) {
    broker.messages.length = 0;
    const { fault, reason } = await publish();
    assert.equal(fault, undefined, reason);
    const expected = Array.from({ length: 100 }, (_, index) => String(index).padStart(100)).join("");
    assert.equal(await until(() => broker.payloads("long")[0]), expected);
  }

  it("streams a message of 10 KB", () => assertDelivers(() => publishFromXs({ port: broker.port })));

  it("keeps an idle connection alive for three times its keep-alive", () =>
    assertDelivers(() => overTls("ecdsa", { keepAlive: 2, idle: 6000 })));

  for (const name of ["ecdsa", "rsa", "intermediate", "longerThanARecord", "selfSigned"]) {
    it(`verifies the chain "${name}"`, () => assertDelivers(() => overTls(name)));
  }

  for (const [what, name, more, reason] of [
    ["that no authority has signed", "signedByLeaf", {}, /authority is not known/],
    ["with a hash shorter than SHA-256", "sha224", {}, /weak/],
    ["that has expired", "ecdsa", { utc: Date.now() + 7301 * DAY }, /not valid at this time/],
    ["that is not valid yet", "ecdsa", { utc: Date.now() - DAY }, /not valid at this time/],
    ["while the time is unknown", "ecdsa", { utc: 0 }, /time is not known/],
  ]) {
    it(`refuses a certificate ${what}`, async () => {
      const outcome = await overTls(name, more);
      assert.equal(outcome.fault, "certificate");
      assert.match(outcome.reason, reason);
    });
  }

  it("puts a handshake off, when too little RAM is free for it", async () => {
    const { fault } = await overTls("ecdsa", { env: { TALLYBUS_FREE_RAM: "30000" } });
    assert.equal(fault, "memory");
  });

  for (const [what, answer] of [
    ["a web page", Buffer.from("HTTP/1.1 400 Bad Request\r\n\r\n")],
    ["a fatal alert", bytes("15 0303 0002 02 28")],
    ["an oversized record", bytes("16 0303 FFFF")],
    ["the end of a handshake that never began", bytes("14 0303 0001 01")],
  ]) {
    it(`sends no login, and no address for a server name, to a server that answers TLS with ${what}`, async () => {
      const received = [];
      const server = createServer((socket) => {
        socket.on("data", (piece) => received.push(piece)).on("error", () => undefined);
        socket.once("data", () => socket.write(answer));
      });
      await once(server.listen(0, "127.0.0.1"), "listening");
      const { fault } = await overTls("ecdsa", { port: server.address().port });
      await once(server.close(), "close");
      assert.equal(fault, "tls");
      assert.doesNotMatch(Buffer.concat(received).toString("latin1"), /MQTT|127\.0\.0\.1/);
    });
  }
});
