import assert from "node:assert/strict";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { A, ntpAnswer, query } from "../system/network/packets.js";
import { espImage } from "../system/update/esp-image.js";
import { onFirmware, PASSWORD, startSite, until } from "./site.js";

/** What the firmware's simulator has in range. */
const NETWORK = { mode: "join", ssid: "Simulated", passphrase: "simulated" };
const itOnFirmware = onFirmware ? it : it.skip;

/** Asks a name server of the firmware's, which has a network namespace to itself. */
async function addressOf(name, port) {
  const socket = createSocket("udp4").unref();
  socket.send(query(name, A), port, "127.0.0.1");
  const [answer] = await once(socket, "message");
  socket.close();
  return answer.subarray(-4).join(".");
}

describe("Set-up, clock and update, over HTTP", () => {
  let site;
  before(async () => {
    site = await startSite({ meters: () => [], fresh: true });
  });
  after(() => site?.stop());

  async function setUp(network) {
    await site.json("POST", "/api/setup", { password: PASSWORD, network });
    return until(async () => {
      const session = await site.get("/api/session");
      return session.setup?.state !== "joining" && session;
    });
  }

  it("offers only set-up at first, also after a restart", async () => {
    await site.restart();
    assert.equal((await site.get("/api/session")).setupRequired, true);
    assert.equal((await site.errorOf("GET", "/api/meters")).code, "setup-required");
    assert.equal((await site.errorOf("POST", "/api/setup", { password: "short" })).details.field, "password");
  });

  itOnFirmware("leads every name to its page", async () => {
    assert.equal(await addressOf("example.org", 53), "192.168.4.1");
  });

  itOnFirmware("lists the networks, and stays open after a wrong passphrase", async () => {
    assert.deepEqual(await site.get("/api/network/scan"), [{ ssid: "Simulated", signal: -60, security: "personal" }]);
    const { setupRequired, setup } = await setUp({ ...NETWORK, passphrase: "a typing error" });
    assert.deepEqual([setupRequired, setup.problem], [true, "wrong-passphrase"]);
  });

  it("is set up once", async () => {
    assert.equal((await setUp(onFirmware ? NETWORK : undefined)).role, "admin");
    assert.equal((await site.errorOf("POST", "/api/setup", { password: "somebody else's" }, {})).code, "setup-done");
  });

  itOnFirmware("answers for its name by mDNS", async () => {
    assert.equal(await addressOf("tallybus.local", 5353), "127.0.0.1");
  });

  itOnFirmware("takes the time from an NTP server", async () => {
    const server = createSocket("udp4").unref().bind(0, "127.0.0.1");
    server.on("message", (request, { port }) => server.send(ntpAnswer(request, Date.now()), port, "127.0.0.1"));
    await once(server, "listening");
    await site.json("PATCH", "/api/settings/time", { ntpServer: `127.0.0.1:${server.address().port}` });
    await until(async () => (await site.get("/api/status")).clock.source === "ntp");
    server.close();
    assert.ok(Math.abs(Date.parse((await site.get("/api/status")).clock.time) - Date.now()) < 30_000);
  });

  it("takes the time from a browser", async () => {
    await site.json("PUT", "/api/clock", { time: "2031-06-01T12:00:00+02:00" });
    const { time, source } = (await site.get("/api/status")).clock;
    assert.deepEqual([time.slice(0, 15), source], ["2031-06-01T10:0", "browser"]);
  });

  itOnFirmware("tells a sender who is still uploading that the image is for another chip", async () => {
    const image = espImage({ chipId: 5, lengths: [1_000_000] });
    assert.equal((await site.errorOf("PUT", "/api/update", image)).code, "wrong-chip");
  });

  itOnFirmware("refuses a damaged image, takes one larger than its heap, and restarts", async () => {
    const image = espImage({ lengths: [50_000, 150_000] });
    const damaged = Buffer.from(image).fill(0, 190_000, 190_016);
    assert.equal((await site.errorOf("PUT", "/api/update", damaged)).code, "image-damaged");
    assert.deepEqual(await site.json("PUT", "/api/update", image), { version: "2.0.0", bytes: image.length });
    await until(async () => (await site.get("/api/status").catch(() => undefined))?.reset.cause === "restart");
  });
});
