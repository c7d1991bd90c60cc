import assert from "node:assert/strict";
import { get } from "node:http";
import { basic } from "../system/device.js";
import { ADMIN, PASSWORD, startSite } from "./site.js";

describe("Access, over HTTP", () => {
  let site;
  before(async () => {
    site = await startSite({ meters: () => [] });
  });
  after(() => site?.stop());

  const statusOf = async (path, headers) => {
    const response = await site.request("GET", path, undefined, headers);
    await response.arrayBuffer();
    return response.status;
  };

  it("serves the page to anyone and data only with the password, also after a restart", async () => {
    await site.restart();
    assert.equal(await statusOf("/", {}), 200);
    for (const path of ["/api/status", "/api/meters", "/api/export.csv", "/metrics"]) {
      assert.deepEqual([await statusOf(path, {}), await statusOf(path, ADMIN)], [401, 200], path);
    }
  });

  it("logs a browser in and out, among the cookies of other programs", async () => {
    const login = await site.request("POST", "/api/session", { password: PASSWORD }, { origin: site.url });
    assert.equal((await login.json()).role, "admin");
    const headers = { cookie: `other=${"x".repeat(2000)}; ${login.headers.get("set-cookie").split(";")[0]}; last=1` };
    assert.equal(await statusOf("/api/settings", headers), 200);
    await site.request("DELETE", "/api/session", undefined, headers);
    assert.equal(await statusOf("/api/settings", headers), 401);
  });

  it("lets a token read and nothing more", async () => {
    const headers = { authorization: `Bearer ${(await site.json("POST", "/api/token")).token}` };
    assert.equal(await statusOf("/metrics", headers), 200);
    assert.equal((await site.errorOf("POST", "/api/meters", { address: "1" }, headers)).code, "read-only");
  });

  it("refuses another site's page", async () => {
    const headers = { ...ADMIN, origin: "http://other.example" };
    assert.equal((await site.errorOf("POST", "/api/meters", { address: "1" }, headers)).code, "cross-site");
  });

  it("refuses a name that is not the device's", async () => {
    // fetch does not let its caller choose the Host header.
    const options = {
      host: "127.0.0.1",
      port: site.port,
      path: "/api/status",
      headers: { ...ADMIN, host: "other.example" },
    };
    const response = await new Promise((resolve, reject) => get(options, resolve).on("error", reject));
    assert.equal(response.resume().statusCode, 403);
  });

  it("takes the longest password, in UTF-8", async () => {
    const password = "ü€💧: ".repeat(21);
    await site.json("PUT", "/api/password", { current: PASSWORD, password });
    await site.restart();
    assert.deepEqual(
      [await statusOf("/api/status", ADMIN), await statusOf("/api/status", basic(password))],
      [401, 200],
    );
  });

  it("slows guessing down", async () => {
    let guesses = 0;
    while (guesses < 20 && (await statusOf("/api/status", basic(`guess ${guesses}`))) === 401) guesses++;
    assert.ok(guesses >= 4 && guesses < 10, `${guesses} guesses were judged.`);
  });
});
