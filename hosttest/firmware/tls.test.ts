import assert from "node:assert/strict";
import { X509Certificate } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:net";
import { TLSSocket } from "node:tls";
import { requireIsolation } from "../../scripts/firmware/isolation.js";
import { issue } from "../blackbox/peers/certificates.js";
import { skipWithout } from "../blackbox/peers/programs.js";
import { runScenario } from "./net-program.js";

const HOSTS = ["broker.site.test", "BROKER.site.test", "a.broker.site.test", "site.test", "127.0.0.1", "127.0.0.10"];
const ACCEPTED = ["go", "secret received", "lost: closed by the peer"];
const names = "IP:127.0.0.1";

/** Has the firmware upgrade a connection to a server that presents `served`. Lists the names that it asked for, too. */
async function upgrade(served, trusted, { hosts = ["127.0.0.1"], certificate, ...tlsOptions } = {}) {
  requireIsolation();
  const serverNames = [];
  const server = createServer((socket) => {
    socket.on("error", () => undefined);
    socket.once("data", () => {
      socket.write("go");
      const secure = new TLSSocket(socket, { isServer: true, key: served.key, cert: served.chain, ...tlsOptions });
      secure.on("error", () => undefined);
      secure.once("data", (bytes) => {
        serverNames.push(secure.servername);
        secure.end(`${bytes} received`);
      });
    });
  });
  // On every address of the namespace's loopback.
  await once(server.listen(0), "listening");
  certificate ??= new X509Certificate(trusted.pem).raw.toString("base64");
  const logs = await runScenario("startTls", { hosts, port: server.address().port, certificate });
  server.close();
  return { logs, serverNames };
}

describe("TLS on the firmware", () => {
  let root;
  before(function () {
    skipWithout(this, "openssl");
    root = issue("Root", { authority: true });
  });

  it("upgrades an open connection, and tells the server a name but not an address", async () => {
    const served = issue("Mail", { issuer: root, names: `DNS:mail.test,${names}` });
    assert.deepEqual(await upgrade(served, root, { hosts: ["mail.test", "127.0.0.1"] }), {
      logs: [ACCEPTED, ACCEPTED],
      serverNames: ["mail.test", false],
    });
  });

  for (const [commonName, alternatives, expected] of [
    ["broker.site.test", undefined, ["broker.site.test", "BROKER.site.test"]],
    ["broker.site.test", names, ["broker.site.test", "BROKER.site.test", "127.0.0.1"]],
    ["broker.site.test", `DNS:site.test,${names}`, ["site.test", "127.0.0.1"]],
    ["Broker", "DNS:*.site.test", ["broker.site.test", "BROKER.site.test"]],
    ["Broker", "DNS:*.test", []],
    ["127.0.0.1", "DNS:127.0.0.1", []],
  ]) {
    it(`accepts ${commonName} and ${alternatives ?? "no other name"} for ${expected.join(", ") || "no host"}`, async () => {
      const { logs } = await upgrade(issue(commonName, { issuer: root, names: alternatives }), root, { hosts: HOSTS });
      const refused = (host) => ["go", "", `certificate: it is not made out to ${host}`];
      assert.deepEqual(
        logs,
        HOSTS.map((host) => (expected.includes(host) ? ACCEPTED : refused(host))),
      );
    });
  }

  it("trusts an intermediate authority or the server's own certificate, if that is the one entered", async () => {
    const middle = issue("Middle", { issuer: root, authority: true });
    const served = issue("Broker", { issuer: middle, names });
    for (const trusted of [middle, served]) assert.deepEqual((await upgrade(served, trusted)).logs, [ACCEPTED]);
  });

  const otherRoot = () => issue("Root", { authority: true });
  for (const [what, make, outcome] of [
    ["another authority of the same name", () => issue("Broker", { issuer: otherRoot(), names }), /not known/],
    [
      "an intermediate of another authority",
      () => issue("Broker", { issuer: issue("Middle", { issuer: otherRoot(), authority: true }), names }),
      /not known/,
    ],
    [
      "an intermediate with a weak signature",
      () => issue("Broker", { issuer: issue("Middle", { issuer: root, authority: true, hash: "sha224" }), names }),
      /weak/,
    ],
    ["itself", () => issue("Broker", { names }), /not known/],
  ]) {
    it(`refuses a certificate that is signed by ${what}`, async () => {
      const { logs, serverNames } = await upgrade(make(), root);
      assert.match(logs[0].at(-1), /^certificate: /);
      assert.match(logs[0].at(-1), outcome);
      assert.deepEqual(serverNames, []);
    });
  }

  for (const certificate of ["AAAA", "not Base64!"]) {
    it(`says that "${certificate}" cannot be read as a certificate`, async () => {
      const { logs } = await upgrade(issue("Broker", { issuer: root, names }), root, { certificate });
      assert.deepEqual(logs, [["go", "", "certificate: the authority's certificate cannot be read"]]);
    });
  }

  it("refuses a server that speaks nothing newer than TLS 1.1", async () => {
    const old = { minVersion: "TLSv1", maxVersion: "TLSv1.1", ciphers: "DEFAULT@SECLEVEL=0" };
    const { logs } = await upgrade(issue("Broker", { issuer: root, names }), root, old);
    assert.match(logs[0].at(-1), /^tls: /);
  });
});
