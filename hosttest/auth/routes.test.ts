// These go through the table of routes, so they hold for any route that is added to it.
import assert from "node:assert/strict";
import { ROUTES, SECTIONS } from "../../modules/app.js";
import { MINUTE } from "../../modules/base/time.js";
import { ADMIN, freshDevice, HOME, PASSWORD, runningDevice } from "../system/device.js";

const FOR_ANYONE = ["GET /", "GET /api/session", "POST /api/session", "DELETE /api/session", "POST /api/setup"];
/** It computes from what is sent, and changes nothing. */
const HARMLESS = "POST /api/decode";

/** The answers to a request without a body on each route, by method and path. */
async function sweep(device, headers, routes = ROUTES) {
  const answers = new Map();
  for (const { method, path } of routes) {
    const target = path.replace("{number}", "1").replace("{name}", "network");
    answers.set(`${method} ${path}`, await device.request(method, target, { headers }));
  }
  return answers;
}

function passed(answers, ...refusals) {
  return [...answers].filter(([, { code }]) => !refusals.includes(code)).map(([route]) => route);
}

describe("Access to the routes", () => {
  it("offers nothing but set-up until there is a password", async () => {
    const answers = await sweep(await freshDevice(), ADMIN);
    assert.deepEqual(passed(answers, "setup-required").sort(), [...FOR_ANYONE, "GET /api/network/scan"].sort());
  });

  it("then offers nothing but the page and its log-in without the password", async () => {
    const device = await runningDevice();
    await device.addMeter();
    assert.deepEqual(passed(await sweep(device, {}), "login-required").sort(), [...FOR_ANYONE].sort());
    assert.equal((await device.request("HEAD", "/api/meters", { headers: {} })).status, 401);
  });

  for (const [who, allow] of [
    [
      "the holder of the token",
      async (device) => ({ authorization: `Bearer ${(await device.json("POST", "/api/token")).token}` }),
    ],
    [
      "anyone, if the owner allows it,",
      (device) => device.json("PATCH", "/api/settings/access", { publicRead: true }).then(() => ({})),
    ],
  ]) {
    it(`lets ${who} read the values, but neither change anything nor see the settings`, async () => {
      const device = await runningDevice();
      await device.addMeter();
      const answers = await sweep(device, await allow(device));
      for (const path of ["/api/status", "/api/meters", "/api/export.csv", "/metrics"]) {
        assert.equal(answers.get(`GET ${path}`).status, 200, path);
      }
      const allowed = passed(answers, "login-required", "read-only").filter((route) => !FOR_ANYONE.includes(route));
      assert.deepEqual(
        allowed.filter((route) => !route.startsWith("GET ") && route !== HARMLESS),
        [],
      );
      assert.deepEqual(
        allowed.filter((route) => /settings|backup|token|events/.test(route)),
        [],
      );
    });
  }

  it("refuses every route to another site's page and under a stranger's name, even with the password", async () => {
    const device = await runningDevice();
    assert.deepEqual(passed(await sweep(device, { ...ADMIN, origin: "http://other.example" }), "cross-site"), []);
    assert.deepEqual(passed(await sweep(device, { ...ADMIN, host: "other.example" }), "unknown-host"), []);
  });
});

describe("Secrets", () => {
  const KEY = "00112233445566778899AABBCCDDEEFF";
  const SECRETS = {
    network: { accessPointPassphrase: "walk-by readout" },
    mqtt: { user: "logger", password: "the broker's secret" },
  };

  async function deviceWithSecrets() {
    const device = await runningDevice();
    const answers = [await device.json("PUT", "/api/clock", { time: device.world.utc() })];
    await device.addMeter({ key: KEY });
    answers.push(await device.json("PATCH", "/api/meters/1", { key: KEY }));
    for (const name in SECRETS) answers.push(await device.json("PATCH", `/api/settings/${name}`, SECRETS[name]));
    const { token } = await device.json("POST", "/api/token");
    await device.wait(MINUTE);
    return { device, token, answers };
  }

  it("are in no response, no event and no default backup", async () => {
    const { device, token, answers } = await deviceWithSecrets();
    const reading = ROUTES.filter(({ method }) => method === "GET");
    answers.push(...(await sweep(device, ADMIN, reading)).values());
    for (const { name } of SECTIONS) answers.push(await device.json("GET", `/api/settings/${name}`));
    answers.push(await device.request("PATCH", "/api/meters/1", { body: { key: `${KEY}0` } }));
    const all = JSON.stringify(answers).toLowerCase().replaceAll(" ", "");
    assert.match(all, /70483921/);
    for (const secret of [
      PASSWORD,
      HOME.passphrase,
      KEY,
      token,
      SECRETS.network.accessPointPassphrase,
      SECRETS.mqtt.password,
    ]) {
      assert.ok(!all.includes(secret.toLowerCase().replaceAll(" ", "")), secret);
    }
  });

  it("are in a backup that asks for them, except for password and token, which the flash does not hold", async () => {
    const { device, token } = await deviceWithSecrets();
    const { text } = await device.request("GET", "/api/backup?secrets=true");
    assert.ok(text.includes(KEY) && text.includes(HOME.passphrase));
    assert.doesNotMatch(text, /salt|hash/);
    for (const secret of [PASSWORD, token]) assert.ok(!Buffer.from(device.flash.bytes).includes(secret));
  });
});
