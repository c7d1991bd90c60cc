// A running Tallybus on a simulated bus, in real time, seen only through its sockets.
// TALLYBUS_TARGET=firmware puts the firmware in the SDK's simulator in place of the Node.js host,
// and TALLYBUS_TARGET=chip its image on an emulated chip.
import assert from "node:assert/strict";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { HostClock } from "../../host/adapters/clock.js";
import { FileFlash } from "../../host/adapters/flash.js";
import { hostPlatform } from "../../host/platform.js";
import { serveBus } from "../../host/simulation.js";
import { startApplication } from "../../modules/app.js";
import { SimulatedBus } from "../../simulator/bus.js";
import { demoMeters } from "../../simulator/devices/index.js";
import { startOnChip } from "../chip/target.js";

export const onFirmware = process.env.TALLYBUS_TARGET === "firmware";
export const PASSWORD = "correct horse battery";
export const ADMIN = { authorization: `Basic ${btoa(`admin:${PASSWORD}`)}` };

/**
 * `meters(clock)` makes what is on the bus, by default the five devices at the addresses 1 to 10; the list starts empty.
 * With `fresh`, no password is set, as on a board that was just flashed. `env` configures the firmware's simulator.
 */
export async function startSite({ meters = demoMeters, fresh = false, conditions = {}, env = {} } = {}) {
  const site = new Site(new HostClock(), conditions, env);
  site.bus.add(...meters(site.clock));
  try {
    await site.start();
    if (!fresh) await site.setUp();
    return site;
  } catch (error) {
    await site.stop();
    throw error;
  }
}

/** Resolves to the first truthy result of the check. */
export async function until(check, what = String(check), patience = 40_000) {
  const deadline = performance.now() + patience;
  for (;;) {
    const result = await check();
    if (result) return result;
    assert.ok(performance.now() < deadline, `Waited in vain for ${what}`);
    await sleep(100);
  }
}

class Site {
  /** Without a closing slash. */
  url;
  port;
  #folder = mkdtempSync(join(tmpdir(), "tallybus-"));
  #target;
  #env;

  constructor(clock, conditions, env) {
    this.#env = env;
    this.clock = clock;
    this.bus = new SimulatedBus(clock, conditions);
  }

  /** The firmware's samples of its heap. */
  get memory() {
    return this.#target.memory;
  }

  /** What the application runs on. */
  get target() {
    return this.#target;
  }

  async start() {
    const start = { firmware: startOnFirmware, chip: startOnChip }[process.env.TALLYBUS_TARGET] ?? startOnHost;
    this.#target = await start(this, join(this.#folder, "store.img"), this.port, this.#env);
    this.port = this.#target.port;
    this.url = `http://127.0.0.1:${this.port}`;
  }

  async setUp() {
    const { hasWifi } = await this.get("/api/session");
    const network = hasWifi ? { mode: "standalone", accessPointPassphrase: "walk-by readout" } : undefined;
    await this.json("POST", "/api/setup", { password: PASSWORD, network });
    await until(async () => !(await this.get("/api/session")).setupRequired, "set-up to end");
  }

  /** As the admin, unless the headers say otherwise. A body that is no string and no bytes is sent as JSON. */
  request(method, path, body, headers = ADMIN) {
    const asJson = body !== undefined && typeof body !== "string" && !ArrayBuffer.isView(body);
    return fetch(this.url + path, {
      method,
      headers: { ...(asJson && { "content-type": "application/json" }), ...headers },
      body: asJson ? JSON.stringify(body) : body,
    });
  }

  /** The parsed answer of a request that must succeed. */
  async json(method, path, body) {
    const response = await this.request(method, path, body);
    const text = await response.text();
    assert.ok(response.ok, `${method} ${path} gave ${response.status}: ${text}`);
    assert.doesNotMatch(text, /[{,]"\$[\w$]+":/, "a private member, which the firmware's build makes an ordinary one");
    return text ? JSON.parse(text) : undefined;
  }

  get(path) {
    return this.json("GET", path);
  }

  /** The status and the error's members of a request that must fail. */
  async errorOf(method, path, body, headers = ADMIN) {
    const response = await this.request(method, path, body, headers);
    const text = await response.text();
    assert.ok(!response.ok, `${method} ${path} succeeded: ${text}`);
    return { status: response.status, ...JSON.parse(text).error };
  }

  /** Lists a meter, and resolves to it once it has been read. */
  async addMeter(meter) {
    const { number } = await this.json("POST", "/api/meters", meter);
    return until(async () => {
      const listed = await this.get(`/api/meters/${number}`);
      return listed.records && listed;
    }, `a reading from address ${meter.address}`);
  }

  /** With the same store, bus and port. */
  async restart() {
    await this.#target.stop();
    await this.start();
    // fetch may still hold a connection to the one that has stopped.
    await until(() => this.request("HEAD", "/", undefined, {}).catch(() => false), "an answer after the restart");
  }

  async stop() {
    await this.#target?.stop();
    rmSync(this.#folder, { recursive: true, force: true });
  }
}

async function startOnHost({ bus, clock: busClock }, file, port = 0) {
  const flash = new FileFlash(file);
  const platform = hostPlatform({
    // The line stamps its bytes with the uptime of the bus's clock, and the master waits by those stamps.
    clock: Object.assign(new HostClock(), { uptime: () => busClock.uptime() }),
    flash,
    openLine: bus.openLine,
    host: "127.0.0.1",
    ports: [port],
  });
  const application = await startApplication(platform);
  return {
    port: application.port,
    stop() {
      application.close();
      flash.close();
    },
  };
}

async function startOnFirmware({ bus }, flashFile, httpPort, env) {
  const { startFirmware } = await import("../firmware/simulator.js");
  const converter = await serveBus(bus, 0, { inBandBaud: true });
  const firmware = await startFirmware({ busPort: converter.port, flashFile, httpPort, env }).catch((error) => {
    converter.close();
    throw error;
  });
  return {
    port: firmware.port,
    memory: firmware.memory,
    stop: () => firmware.stop().finally(() => converter.close()),
  };
}
