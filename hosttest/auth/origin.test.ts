import assert from "node:assert/strict";
import { ADMIN, freshDevice, LEASE, NAME, runningDevice, STANDALONE } from "../system/device.js";

describe("The guard against DNS rebinding", () => {
  const codeFor = async (device, host) =>
    (await device.request("GET", "/api/status", { headers: { ...ADMIN, host } })).code;

  it("serves addresses and the device's own names", async () => {
    const device = await runningDevice();
    const names = [NAME, `${NAME}.local`, `${NAME.toUpperCase()}.LOCAL.:80`, `${NAME}.fritz.box`, "localhost:8080"];
    for (const host of [LEASE, `${LEASE}:8080`, "[::1]:8080", undefined, ...names]) {
      assert.equal(await codeFor(device, host), undefined, host);
    }
  });

  it("refuses names that only look like them", async () => {
    const device = await runningDevice();
    for (const host of [
      `${NAME}.example`,
      `${NAME}.local.example`,
      `${LEASE}.example`,
      "localhost.example",
      "other.local",
      "",
    ]) {
      assert.equal(await codeFor(device, host), "unknown-host", host);
    }
  });

  it("serves a name that the owner has listed", async () => {
    const device = await runningDevice();
    await device.json("PATCH", "/api/settings/access", { allowedHosts: ["Meters.example"] });
    assert.equal(await codeFor(device, "meters.example:8443"), undefined);
    assert.equal(await codeFor(device, "x.meters.example"), "unknown-host");
  });

  it("also guards a PC that asks for no password", async () => {
    const device = await freshDevice({ open: true, machine: { wifi: undefined, hostNames: ["Desk"] } });
    assert.equal((await device.request("GET", "/api/settings", { headers: { host: "desk:8080" } })).status, 200);
    assert.equal(await codeFor(device, "other.example:8080"), "unknown-host");
  });
});

describe("The guard against cross-site requests", () => {
  const codeFor = async (device, headers) =>
    (await device.request("POST", "/api/token", { headers: { ...ADMIN, ...headers } })).code;

  it("lets the device's own page and scripts through", async () => {
    const device = await runningDevice();
    for (const headers of [
      {},
      { origin: `http://${LEASE}` },
      { "sec-fetch-site": "same-origin" },
      { referer: `http://${LEASE}/` },
    ]) {
      assert.equal(await codeFor(device, headers), undefined);
    }
  });

  it("refuses other sites, other ports and sandboxed pages, whichever header gives them away", async () => {
    const device = await runningDevice();
    for (const headers of [
      { origin: `http://${LEASE}.example` },
      { origin: `http://${LEASE}:8123` },
      { origin: "null" },
      { "sec-fetch-site": "cross-site" },
      { "sec-fetch-site": "same-site" },
      { referer: `http://other.example/http://${LEASE}/` },
    ]) {
      assert.equal(await codeFor(device, headers), "cross-site", JSON.stringify(headers));
    }
  });

  it("lets a link from elsewhere open the page", async () => {
    const headers = { "sec-fetch-site": "cross-site", referer: "http://other.example/" };
    assert.equal((await (await runningDevice()).request("GET", "/", { headers })).status, 200);
  });

  it("lets the page through a proxy with a listed name", async () => {
    const device = await runningDevice();
    await device.json("PATCH", "/api/settings/access", { allowedHosts: ["meters.example"] });
    assert.equal(await codeFor(device, { origin: "https://meters.example" }), undefined);
    assert.equal(
      await codeFor(device, { origin: "https://meters.example:8443", host: "meters.example:8443" }),
      undefined,
    );
  });

  it("keeps another site's page from setting the device up", async () => {
    const device = await freshDevice();
    const body = { password: "a stranger's choice", network: STANDALONE };
    for (const headers of [
      { origin: "http://other.example" },
      { origin: "http://other.example", host: "other.example" },
    ]) {
      await device.request("POST", "/api/setup", { headers, body });
      assert.equal((await device.json("GET", "/api/session")).setupRequired, true);
    }
  });
});
