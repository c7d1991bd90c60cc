import assert from "node:assert/strict";
import fc from "fast-check";
import { DAY, HOUR, MINUTE, SECOND } from "../../../modules/base/time.js";
import { ssidBytes, ssidText } from "../../../modules/system/network/ssid.js";
import { freshDevice, HOME, LEASE, NAME, NO_LED_OR_BUTTON, runningDevice, STANDALONE } from "../device.js";

function recordJoins(device) {
  const joins = [];
  device.board.wifi.onJoin = (request) => joins.push({ ...request, at: device.world.uptime() });
  return joins;
}

function recordAccessPoints(device) {
  const { wifi } = device.board;
  const open = wifi.openAccessPoint.bind(wifi);
  const passphrases = [];
  wifi.openAccessPoint = (ssid, passphrase) => {
    passphrases.push(passphrase);
    return open(ssid, passphrase);
  };
  return passphrases;
}

describe("Joining a network", () => {
  for (const [what, ssid, passphrase] of [
    ["quotes and spaces at the ends", ` "a\\b" <i> `, ` it's "8" \\ `],
    ["32 and 63 bytes", "s".repeat(32), "p".repeat(63)],
    ["one byte, and a key of 64 hex digits", "0", "0aF3".repeat(16)],
    ["32 bytes of emoji, and umlauts", "💧".repeat(8), "ääää"],
    ["no passphrase", "Guests", ""],
    ["bytes in Latin-1", Uint8Array.of(0x4d, 0xfc, 0x6c, 0x6c, 0x65, 0x72), "12345678"],
    ["control characters", Uint8Array.of(0x61, 0x0a, 0x7f, 0x62), "12345678"],
  ]) {
    it(`finds and joins one with ${what}`, async () => {
      const device = await freshDevice();
      Object.assign(device.router, { ssid, passphrase });
      const [found] = await device.json("GET", "/api/network/scan", undefined, {});
      await device.setUp({ mode: "join", ssid: found.ssid, passphrase });
      await device.powerCycle();
      await device.wait(5 * SECOND);
      assert.equal((await device.status()).network.address, LEASE);
    });
  }

  it("gets any SSID's bytes back from its text", () => {
    const texts = fc.string({ unit: "binary", maxLength: 8 }).map((text) => new TextEncoder().encode(text));
    fc.assert(
      fc.property(fc.oneof(fc.uint8Array({ maxLength: 32 }), texts), (bytes) => {
        assert.deepEqual(ssidBytes(JSON.parse(JSON.stringify(ssidText(bytes)))), bytes);
      }),
      { numRuns: 1000 },
    );
  });

  it("gives the DHCP server its name, or uses a static address with the gateway as name server", async () => {
    const device = await runningDevice();
    const joins = recordJoins(device);
    await device.powerCycle();
    assert.deepEqual([joins[0].hostName, joins[0].staticAddress], [NAME, undefined]);
    await device.json("PATCH", "/api/settings/network", {
      addressing: "static",
      address: "192.0.2.9",
      gateway: "192.0.2.1",
    });
    await device.wait(10 * SECOND);
    const expected = { address: "192.0.2.9", netmask: "255.255.255.0", gateway: "192.0.2.1", dns: "192.0.2.1" };
    assert.deepEqual(joins.at(-1).staticAddress, expected);
    assert.equal((await device.status()).network.address, "192.0.2.9");
  });

  it("scans only for the admin once it is set up, and says when the radio is busy", async () => {
    const device = await runningDevice();
    assert.equal((await device.request("GET", "/api/network/scan", { headers: {} })).status, 401);
    assert.equal((await device.json("GET", "/api/network/scan"))[0].ssid, "Home");
    await device.powerCycle();
    assert.equal((await device.request("GET", "/api/network/scan")).code, "wifi-busy");
  });
});

describe("Losing the network", () => {
  it("retries for days with pauses that double up to two minutes, and never opens an access point", async () => {
    const device = await runningDevice({ machine: NO_LED_OR_BUTTON });
    const joins = recordJoins(device);
    const accessPoints = recordAccessPoints(device);
    device.router.off = true;
    await device.wait(2 * DAY);
    // The radio needs 1.5 s to give up, which the device sees at its second look.
    const pauses = joins.slice(1).map(({ at }, index) => (at - joins[index].at) / SECOND - 2);
    assert.deepEqual(pauses.slice(0, 7), [2, 4, 8, 16, 32, 64, 120]);
    assert.deepEqual(new Set(pauses.slice(6)), new Set([120]));
    const { state, problem } = (await device.status()).network;
    assert.deepEqual([state, problem], ["down", "network-not-found"]);
    device.router.off = false;
    await device.wait(125 * SECOND);
    assert.deepEqual((await device.status()).network, {
      mode: "join",
      state: "up",
      ssid: "Home",
      address: LEASE,
      signal: -60,
      problem: null,
      fallback: false,
    });
    assert.deepEqual([accessPoints, device.resets], [[], []]);
    assert.equal((await device.events("network-down")).length, 1);
  });

  it("opens none either if it starts without its router, or the router's passphrase has changed", async () => {
    for (const change of [{ off: true }, { passphrase: "changed by the caretaker" }]) {
      const device = await runningDevice({ machine: NO_LED_OR_BUTTON });
      const accessPoints = recordAccessPoints(device);
      Object.assign(device.router, change);
      await device.powerCycle();
      await device.wait(HOUR);
      assert.deepEqual(accessPoints, []);
    }
  });

  it("goes on logging meanwhile", async () => {
    const device = await runningDevice({ machine: NO_LED_OR_BUTTON });
    await device.addMeter({ interval: 600 });
    const reads = async () => (await device.json("GET", "/api/meters/1")).health.counters.reads;
    const before = await reads();
    device.router.off = true;
    await device.wait(HOUR);
    assert.equal((await reads()) - before, 6);
  });

  it("keeps a flickering link from filling the event log", async () => {
    const device = await runningDevice({ machine: NO_LED_OR_BUTTON });
    for (let turn = 0; turn < 40; turn++) {
      device.router.off = turn % 2 === 0;
      await device.wait(3 * MINUTE);
    }
    assert.equal((await device.events("network-down")).length, 1);
  });

  it("tries again if the radio refuses to start", async () => {
    const device = await runningDevice();
    let refusals = 3;
    device.board.wifi.onJoin = () => assert.ok(refusals-- <= 0);
    await device.powerCycle();
    await device.wait(MINUTE);
    assert.equal((await device.status()).network.state, "up");
  });
});

describe("Changing the network", () => {
  it("answers first, and then moves", async () => {
    const device = await runningDevice();
    device.board.wifi.routers.push({ ssid: "Office", passphrase: "another secret", lease: "198.51.100.7" });
    await device.json("PATCH", "/api/settings/network", { ssid: "Office", passphrase: "another secret" });
    await device.wait(2 * SECOND);
    assert.equal((await device.status()).network.address, LEASE);
    await device.wait(5 * SECOND);
    assert.equal((await device.status()).network.address, "198.51.100.7");
  });

  it("returns to the last network that worked after a typing error, and says so once", async () => {
    const device = await runningDevice({ machine: NO_LED_OR_BUTTON });
    await device.json("PATCH", "/api/settings/network", { passphrase: "a typing error" });
    await device.wait(MINUTE);
    const { address, fallback, problem } = (await device.status()).network;
    assert.deepEqual([address, fallback, problem], [LEASE, true, "wrong-passphrase"]);
    for (const off of [true, false]) {
      device.router.off = off;
      await device.wait(10 * MINUTE);
    }
    assert.equal((await device.events("network-fallback")).length, 1);
  });

  it("returns to its own secured access point if the network it should join is not there", async () => {
    const device = await runningDevice({ network: STANDALONE });
    const accessPoints = recordAccessPoints(device);
    await device.json("PATCH", "/api/settings/network", { ...HOME, ssid: "Elsewhere" });
    await device.wait(MINUTE);
    assert.deepEqual(accessPoints, ["walk-by readout"]);
  });

  it("does not return to a network from before the last set-up", async () => {
    const device = await runningDevice();
    await device.holdButton(6 * SECOND);
    const network = { ...HOME, ssid: "Elsewhere" };
    await device.json("POST", "/api/setup", { password: "the next owner's", network, unchecked: true });
    const joins = recordJoins(device);
    await device.wait(10 * MINUTE);
    assert.deepEqual(new Set(joins.map(({ ssid }) => Buffer.from(ssid).toString())), new Set(["Elsewhere"]));
  });

  it("leaves the network alone when a backup without secrets is restored", async () => {
    const backup = await (await runningDevice({ network: STANDALONE })).json("GET", "/api/backup");
    const device = await runningDevice();
    assert.deepEqual((await device.json("PUT", "/api/backup", backup)).skipped, ["network"]);
    await device.wait(MINUTE);
    assert.equal((await device.status()).network.ssid, "Home");
  });
});
