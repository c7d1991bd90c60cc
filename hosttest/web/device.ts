// The application on a simulated board, served on loopback. Its clock runs in real time, and faster while the bus is busy.

import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { hostPlatform } from "../../host/platform.js";
import { startApplication } from "../../modules/app.js";
import { SECOND } from "../../modules/base/time.js";
import { startRecovery } from "../../modules/recovery/app.js";
import { SimulatedBoard } from "../../simulator/board/board.js";
import { SimulatedBroker } from "../../simulator/broker.js";
import { SimulatedBus } from "../../simulator/bus.js";
import { demoMeters } from "../../simulator/devices/index.js";
import { SimulatedFlash } from "../../simulator/flash.js";
import { VirtualClock } from "../../simulator/virtual-clock.js";
import { ADMIN, PASSWORD, until } from "../blackbox/site.js";
import { openBoardLine } from "../system/board-line.js";

export const ROUTER = { ssid: "Boiler room", passphrase: "a long passphrase", lease: "192.0.2.40" };

const WIRING = { rxPin: 16, txPin: 17, invertRx: false, invertTx: false };
const BERLIN = { timeZone: "CET-1CEST,M3.5.0,M10.5.0/3", timeZoneName: "Europe/Berlin" };
const RECOVERY_PAGE = { bytes: gzipSync("<h1>Recovery page</h1>"), etag: "recovery" };
const TICK = 10;

/** It starts on 30 January 2026. Unless it is `fresh`, it is set up, in Berlin, with the given meters on its list. */
export async function startDevice({
  meters = demoMeters,
  fresh = false,
  listed = [],
  at = "09:30",
  singleSlot = false,
} = {}) {
  const device = new Device(Date.parse(`2026-01-30T${at}+01:00`), singleSlot);
  device.bus.add(...meters(device.clock));
  await device.start();
  if (fresh) return device;
  const network = { mode: "standalone", accessPointPassphrase: "walk-by readout" };
  await device.json("POST", "/api/setup", { password: PASSWORD, network });
  await device.json("PATCH", "/api/settings/zone", BERLIN);
  for (const meter of listed) await device.json("POST", "/api/meters", meter);
  await device.waitUntilAllRead();
  return device;
}

/** A board's uptime begins at each start, and its timers end with `stop`. */
function sinceNow(clock) {
  const start = clock.uptime();
  let isRunning = true;
  return {
    uptime: () => clock.uptime() - start,
    utc: () => clock.utc(),
    setUtc: (utc) => clock.setUtc(utc),
    after: (milliseconds, callback) => clock.after(milliseconds, () => isRunning && callback()),
    stop() {
      isRunning = false;
    },
  };
}

/** The recovery application ends only by a reset, so the test closes its server. */
async function startInRecovery(platform) {
  let server;
  async function listenHttp(handler) {
    server = await platform.listenHttp(handler);
    return server;
  }
  await startRecovery({ ...platform, listenHttp, page: RECOVERY_PAGE, log: () => undefined });
  return server;
}

class Device {
  url;
  /** While true, the device's time stands still, so that what it does on the bus stays under way. */
  isPaused = false;
  #flash = new SimulatedFlash();
  #port = 0;
  #application;
  #boardClock;
  #ticking;
  #lastRequest = 0;
  #skip = 0;

  constructor(utc, singleSlot) {
    this.clock = new VirtualClock(utc);
    this.bus = new SimulatedBus(this.clock);
    this.board = new SimulatedBoard(this.clock, { singleSlot });
    this.broker = new SimulatedBroker(this.clock);
    this.board.wifi.routers.push({ ...ROUTER });
  }

  async start(resetCause = "power-on") {
    const openLine = (listener) => openBoardLine(this.bus, this.clock, this.#boardClock, listener);
    this.#boardClock = sinceNow(this.clock);
    const platform = hostPlatform({
      clock: this.#boardClock,
      flash: this.#flash,
      openLine,
      host: "127.0.0.1",
      ports: [this.#port],
    });
    const board = {
      ...platform,
      machine: this.board.boot(resetCause),
      wiring: WIRING,
      connectMqtt: this.broker.connect,
    };
    this.#application = await (this.board.slots.running === "factory"
      ? startInRecovery(board)
      : startApplication(board));
    this.#port = this.#application.port;
    this.url = `http://127.0.0.1:${this.#port}`;
    this.#ticking = this.#tick();
  }

  async stop() {
    this.#application?.close();
    this.#application = undefined;
    this.#boardClock.stop();
    this.board.powerOff();
    await this.#ticking;
  }

  async restart(cause = "restart") {
    await this.stop();
    await this.start(cause);
  }

  /** Settles when the board resets itself. */
  reset() {
    return new Promise((resolve) => {
      this.board.onReset = resolve;
    });
  }

  /** Lets this much time pass at once. */
  async advance(milliseconds) {
    this.#skip = milliseconds;
    await new Promise((resolve) => this.clock.after(milliseconds, resolve));
  }

  async holdButton(milliseconds) {
    this.board.button = true;
    await this.advance(milliseconds);
    this.board.button = false;
  }

  waitUntilAllRead() {
    return until(async () => (await this.json("GET", "/api/status")).meters.waiting === 0, "every meter's readout");
  }

  async json(method, path, body) {
    const headers = { ...ADMIN, "content-type": "application/json" };
    const response = await fetch(this.url + path, { method, headers, body: JSON.stringify(body) });
    const text = await response.text();
    assert.ok(response.ok, `${method} ${path}: ${text}`);
    return text && JSON.parse(text);
  }

  async #tick() {
    while (this.#application) {
      if (this.isPaused) {
        await sleep(TICK);
        continue;
      }
      const isBusy = this.clock.uptime() - this.#lastRequest < 3 * SECOND;
      // The page has one minute of the device's time to learn its new address.
      const isInSetup = this.board.wifi.accessPoint && !this.board.wifi.accessPoint.passphrase;
      const step = this.#skip || (isBusy && !isInSetup ? SECOND : TICK);
      this.#skip = 0;
      const { requests } = this.bus.statistics;
      await this.clock.advance(step);
      if (this.bus.statistics.requests > requests) this.#lastRequest = this.clock.uptime();
      if (step === TICK) await sleep(TICK);
    }
  }
}
