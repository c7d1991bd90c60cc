import assert from "node:assert/strict";
import { MINUTE, SECOND } from "../../modules/base/time.js";
import { Random } from "../../simulator/random.js";
import {
  ADMIN,
  basic,
  cookieOf,
  freshDevice,
  HOME,
  LEASE,
  NAME,
  PASSWORD,
  runningDevice,
  STANDALONE,
  START,
} from "../system/device.js";

const OPEN = { ssid: NAME, passphrase: undefined };

function submit(device, choice) {
  return device.request("POST", "/api/setup", { headers: {}, body: { password: PASSWORD, ...choice } });
}

function session(device, headers = {}) {
  return device.json("GET", "/api/session", undefined, headers);
}

describe("Set-up of a new board", () => {
  it("opens an access point that is named after the MAC address", async () => {
    const device = await freshDevice();
    assert.deepEqual(device.board.wifi.accessPoint, OPEN);
    const { setupRequired, role, setup } = await session(device);
    assert.deepEqual([setupRequired, role, setup], [true, null, { state: "waiting", hasNetwork: false }]);
  });

  it("sends the captive-portal checks of phones to the page", async () => {
    const device = await freshDevice();
    for (const [host, path] of [
      ["connectivitycheck.gstatic.com", "/generate_204"],
      ["captive.apple.com", "/hotspot-detect.html"],
      ["www.msftconnecttest.com", "/connecttest.txt"],
    ]) {
      const { status, headers } = await device.request("GET", path, { headers: { host } });
      assert.deepEqual([status, headers.location], [302, "http://192.168.4.1/"]);
    }
    assert.equal((await device.request("GET", "/", { headers: { host: "192.168.4.1" } })).text, "the page");
  });

  it("lists each visible network once, strongest first", async () => {
    const device = await freshDevice();
    device.board.wifi.routers.push(
      { ssid: "Café", passphrase: "", signal: -40 },
      { ssid: "Home", passphrase: "a repeater's", signal: -80 },
      { ssid: "", passphrase: "a hidden one's", signal: -30 },
    );
    assert.deepEqual(await device.json("GET", "/api/network/scan", undefined, {}), [
      { ssid: "Café", signal: -40, security: "open" },
      { ssid: "Home", signal: -60, security: "personal" },
    ]);
  });

  it("joins a network, shows its address there, and closes the access point a minute later", async () => {
    const device = await freshDevice();
    const answer = await submit(device, { network: HOME });
    assert.deepEqual([answer.status, answer.body.setup.state], [202, "joining"]);
    await device.wait(5 * SECOND);
    const { role, setup } = await session(device, cookieOf(answer));
    assert.deepEqual([role, setup.state, setup.address], ["admin", "done", LEASE]);
    assert.deepEqual(device.board.wifi.accessPoint, OPEN);
    assert.equal((await device.request("GET", "/api/meters", { headers: {} })).status, 401);
    await device.wait(MINUTE);
    assert.equal(device.board.wifi.accessPoint, undefined);
    assert.deepEqual(device.board.udp.openPorts, [5353]);
    assert.equal((await device.status()).network.address, LEASE);
  });

  it("closes the access point even if the new link is lost meanwhile", async () => {
    const device = await freshDevice();
    await submit(device, { network: HOME });
    await device.wait(5 * SECOND);
    device.router.off = true;
    await device.wait(MINUTE);
    assert.equal(device.board.wifi.accessPoint, undefined);
    device.router.off = false;
    await device.wait(MINUTE);
    assert.equal((await device.status()).network.state, "up");
  });

  for (const [problem, network, router] of [
    ["wrong-passphrase", { passphrase: "a typing error" }, {}],
    ["network-not-found", { ssid: "Elsewhere" }, {}],
    ["no-address", {}, { lease: undefined }],
  ]) {
    it(`reports ${problem}, saves nothing, and takes another attempt`, async () => {
      const device = await freshDevice();
      Object.assign(device.router, router);
      await submit(device, { password: "the first attempt", network: { ...HOME, ...network } });
      await device.wait(70 * SECOND);
      const { setupRequired, setup } = await session(device);
      assert.deepEqual([setupRequired, setup], [true, { state: "failed", problem, hasNetwork: false }]);
      assert.deepEqual(device.board.wifi.accessPoint, OPEN);
      device.router.lease = LEASE;
      await device.setUp(HOME);
      assert.equal((await device.request("GET", "/api/status", { headers: basic("the first attempt") })).status, 401);
    });
  }

  it("does not make the sender of a failed attempt the admin of a later one", async () => {
    const device = await freshDevice();
    const failed = await submit(device, { network: { ...HOME, ssid: "Elsewhere" } });
    await device.wait(10 * SECOND);
    await device.setUp(HOME);
    assert.equal((await session(device, cookieOf(failed))).role, null);
  });

  it("takes one set-up at a time, and none once it is done", async () => {
    const device = await freshDevice();
    const body = { password: PASSWORD, network: HOME };
    const both = [1, 2].map(() => device.send("POST", "/api/setup", { headers: {}, body }));
    assert.deepEqual(
      (await device.world.run(Promise.all(both))).map(({ status }) => status),
      [202, 409],
    );
    await device.wait(5 * SECOND);
    assert.equal((await submit(device, { password: "somebody else's", network: STANDALONE })).code, "setup-done");
  });

  it("saves a network that is out of reach when asked to, and joins it on site", async () => {
    const device = await freshDevice();
    device.router.off = true;
    assert.equal((await submit(device, { network: HOME, unchecked: true })).status, 200);
    await device.wait(5 * SECOND);
    assert.equal(device.board.wifi.accessPoint, undefined);
    device.router.off = false;
    await device.powerCycle();
    await device.wait(5 * SECOND);
    assert.equal((await device.status()).network.address, LEASE);
  });

  it("becomes a WPA2 access point in standalone mode, also after a power cut", async () => {
    const device = await runningDevice({ network: STANDALONE });
    const secured = { ssid: NAME, passphrase: "walk-by readout" };
    assert.deepEqual(device.board.wifi.accessPoint, secured);
    await device.powerCycle();
    assert.deepEqual(device.board.wifi.accessPoint, secured);
    assert.equal((await device.request("GET", "/", { headers: { host: "captive.apple.com" } })).code, "unknown-host");
  });

  it("takes the browser's time, unless that cannot be right", async () => {
    for (const [time, source] of [
      [START, "browser"],
      [0, "none"],
    ]) {
      const device = await freshDevice();
      await submit(device, { network: STANDALONE, time });
      assert.equal((await device.status()).clock.source, source);
    }
  });

  it("names the field that is wrong, and stays open", async () => {
    const device = await freshDevice();
    const fixed = { ...HOME, addressing: "static", address: "192.0.2.9" };
    for (const [field, choice] of [
      ["password", { password: "7 chars", network: HOME }],
      ["password", { password: undefined, network: HOME }],
      ["mode", {}],
      ["ssid", { network: { mode: "join" } }],
      ["ssid", { network: { ...HOME, ssid: "ü".repeat(17) } }],
      ["passphrase", { network: { ...HOME, passphrase: "7 chars" } }],
      ["passphrase", { network: { ...HOME, passphrase: "x".repeat(64) } }],
      ["accessPointPassphrase", { network: { mode: "standalone" } }],
      ["accessPointPassphrase", { network: { mode: "standalone", accessPointPassphrase: "7 chars" } }],
      ["hostName", { network: { ...HOME, hostName: "my logger" } }],
      ["address", { network: { ...fixed, address: null } }],
      ["address", { network: { ...fixed, address: "192.0.2.256" } }],
      ["address", { network: { ...fixed, address: "192.0.2.255" } }],
      ["netmask", { network: { ...fixed, netmask: "255.0.255.0" } }],
      ["gateway", { network: { ...fixed, gateway: "198.51.100.1" } }],
    ]) {
      const { status, body, text } = await submit(device, choice);
      assert.deepEqual([status, body.error.details.field], [400, field]);
      assert.doesNotMatch(text, /7 chars|xxxx/);
    }
    assert.equal((await session(device)).setup.state, "waiting");
  });

  it("is either done or still open after a power cut at any write", async () => {
    const outcomes = new Set();
    for (let writes = 0, cut = true; cut; writes++) {
      const device = await freshDevice();
      device.flash.cutPowerAfter(writes, new Random(writes));
      await submit(device, { network: STANDALONE });
      cut = !device.flash.powered;
      device.flash.powerOn();
      await device.powerCycle();
      const { setupRequired } = await session(device);
      outcomes.add(setupRequired);
      assert.equal(device.board.wifi.accessPoint.passphrase, setupRequired ? undefined : "walk-by readout");
      if (!setupRequired) await device.status();
    }
    assert.equal(outcomes.size, 2);
  });
});

describe("The button", () => {
  it("reopens set-up and resets password, token and sessions, but keeps meters and history", async () => {
    const device = await runningDevice();
    await device.json("PUT", "/api/clock", { time: device.world.utc() });
    await device.addMeter({ name: "Cellar" });
    const history = (await device.request("GET", "/api/export.csv")).text;
    assert.match(history, /70483921/);
    const { token } = await device.json("POST", "/api/token");
    const login = await device.request("POST", "/api/session", { headers: {}, body: { password: PASSWORD } });

    await device.holdButton(5.5 * SECOND);
    assert.deepEqual(device.board.wifi.accessPoint, OPEN);
    assert.equal(device.board.wifi.link().state, "down");
    assert.equal((await device.request("GET", "/api/export.csv")).code, "setup-required");

    await device.setUp(undefined, "the new password");
    const headers = basic("the new password");
    for (const old of [ADMIN, cookieOf(login), { authorization: `Bearer ${token}` }]) {
      assert.equal((await device.request("GET", "/api/meters", { headers: old })).status, 401);
    }
    assert.equal((await device.request("GET", "/api/export.csv", { headers })).text, history);
    assert.equal((await device.json("GET", "/api/meters", undefined, headers))[0].name, "Cellar");
    assert.equal((await device.json("GET", "/api/status", undefined, headers)).network.address, LEASE);
  });

  it("leaves the meters being logged while set-up is open, also after a power cut", async () => {
    const device = await runningDevice();
    await device.addMeter({ interval: 60 });
    await device.holdButton(6 * SECOND);
    await device.powerCycle();
    assert.deepEqual(device.board.wifi.accessPoint, OPEN);
    const before = device.bus.statistics.requests;
    await device.wait(10 * MINUTE);
    assert.ok(device.bus.statistics.requests - before >= 10);
  });

  it("does nothing when pressed briefly, however often", async () => {
    const device = await runningDevice();
    for (let press = 0; press < 3; press++) await device.holdButton(4.5 * SECOND);
    assert.equal((await session(device)).setupRequired, false);
  });

  it("does nothing when it is stuck from the start", async () => {
    const device = await runningDevice();
    device.board.button = true;
    await device.powerCycle();
    await device.wait(MINUTE);
    assert.equal((await session(device)).setupRequired, false);
  });

  it("does not carry the old passphrase and address into another network", async () => {
    const device = await runningDevice({ network: { ...HOME, addressing: "static", address: "192.0.2.9" } });
    device.board.wifi.routers.push({ ssid: "Guests", passphrase: "", lease: "198.51.100.7" });
    await device.holdButton(6 * SECOND);
    await device.setUp({ ssid: "Guests" });
    assert.equal((await device.status()).network.address, "198.51.100.7");
  });

  it("closes the Modbus port for as long as anyone can join", async () => {
    const device = await runningDevice();
    await device.json("PATCH", "/api/settings/modbus", { enabled: true });
    await device.wait(SECOND);
    const client = { remoteAddress: "192.168.4.2", writable: 0, read: () => 0, close: () => undefined };
    assert.ok(device.tcpPorts.get(502)(client));
    await device.holdButton(6 * SECOND);
    assert.equal(device.tcpPorts.get(502)(client), undefined);
    await submit(device, {});
    await device.wait(10 * SECOND);
    assert.equal(device.tcpPorts.get(502)(client), undefined);
    await device.wait(MINUTE);
    assert.ok(device.tcpPorts.get(502)(client));
  });
});
