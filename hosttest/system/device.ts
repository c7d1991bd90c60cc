// The whole application on a simulated ESP32 board, in virtual time. A reset ends it wherever it stands, as on the chip.

import assert from "node:assert/strict";
import { hostCrypto } from "../../host/adapters/crypto.js";
import { startApplication } from "../../modules/app.js";
import { SECOND } from "../../modules/base/time.js";
import { KEPT_HEADERS } from "../../modules/http/limits.js";
import { startRecovery } from "../../modules/recovery/app.js";
import { SimulatedBoard } from "../../simulator/board/board.js";
import { SimulatedBus } from "../../simulator/bus.js";
import { SimulatedTmpA } from "../../simulator/devices/tmp-a.js";
import { SimulatedFlash } from "../../simulator/flash.js";
import { VirtualClock } from "../../simulator/virtual-clock.js";
import { openBoardLine } from "./board-line.js";

export const PASSWORD = "correct horse battery";
export const ADMIN = basic(PASSWORD);
export const HOME = { mode: "join", ssid: "Home", passphrase: "the router's secret" };
export const STANDALONE = { mode: "standalone", accessPointPassphrase: "walk-by readout" };
export const LEASE = "192.0.2.20";
/** The board's MAC address ends in 00:53:A1. */
export const NAME = "tallybus-0053a1";
export const START = Date.UTC(2026, 2, 1, 12);
/** Without the LED's eight ticks a second, days pass quickly. */
export const NO_LED_OR_BUTTON = { setLed: undefined, buttonPressed: undefined };

const WIRING = { rxPin: 16, txPin: 17, invertRx: false, invertTx: false, powerPin: null };
const RECOVERY_PAGE = { bytes: Buffer.from("the recovery page"), etag: "2" };

export function basic(password, user = "admin") {
  return { authorization: `Basic ${Buffer.from(`${user}:${password}`).toString("base64")}` };
}

export function cookieOf(response) {
  return { cookie: response.headers["set-cookie"].split(";")[0] };
}

/** As it comes from the flasher. `machine` replaces parts of the board; the rest goes to the application. */
export async function freshDevice({ machine = {}, crypto = hostCrypto, singleSlot = false, ...options } = {}) {
  const device = new Device(machine, crypto, singleSlot, options);
  await device.powerCycle();
  return device;
}

/** Set up, and with the set-up access point closed. */
export async function runningDevice({ network = HOME, ...options } = {}) {
  const device = await freshDevice(options);
  await device.setUp(network);
  return device;
}

class Device {
  /** The true time, which the device has to find out. */
  world = new VirtualClock(START);
  board;
  router = { ssid: HOME.ssid, passphrase: HOME.passphrase, lease: LEASE };
  bus = new SimulatedBus(this.world);
  flash = new SimulatedFlash();
  /** The causes of the resets that the board made itself. */
  resets = [];
  /** What the application gave `listenTcp`, by port. */
  tcpPorts = new Map();
  /** What the recovery application has printed. */
  console = [];
  clock;
  #choices;
  #handler;
  #starting;

  constructor(machine, crypto, singleSlot, options) {
    this.board = new SimulatedBoard(this.world, { singleSlot });
    this.#choices = { machine, crypto, options };
    this.board.wifi.routers.push(this.router);
    this.board.onReset = (cause) => {
      this.resets.push(cause);
      this.#boot(cause);
    };
  }

  get inRecovery() {
    return this.board.slots.running === "factory";
  }

  powerCycle(cause = "power-on") {
    this.#boot(cause);
    return this.world.run(this.#starting);
  }

  /** From now on the event loop does not turn. */
  hang() {
    this.clock?.stop();
    this.bus.line?.close();
  }

  wait(milliseconds) {
    return this.world.advance(milliseconds);
  }

  async holdButton(milliseconds) {
    await this.wait(SECOND);
    this.board.button = true;
    await this.wait(milliseconds);
    this.board.button = false;
    await this.wait(SECOND);
  }

  async setUp(network, password = PASSWORD) {
    await this.json("POST", "/api/setup", { password, network });
    await this.wait(70 * SECOND);
    assert.equal((await this.request("GET", "/api/session", { headers: {} })).body.setupRequired, false);
  }

  /** Puts a water meter on the bus and on the list, and lets it be read. */
  async addMeter(choices = {}) {
    const meter = new SimulatedTmpA(this.world, { id: 0x70483921, primary: 1 });
    this.bus.add(meter);
    await this.json("POST", "/api/meters", { address: "1", ...choices });
    await this.wait(10 * SECOND);
    return meter;
  }

  async handle(request) {
    await this.#starting;
    return this.#handler(request);
  }

  /** Does not let time pass, so that several can be under way. `body` is JSON, or a function that gives its pieces. */
  async send(method, target, { body, headers = ADMIN, from = "192.0.2.50" } = {}) {
    const given = { host: LEASE, ...headers };
    const pieces = body === undefined ? [] : [Buffer.from(JSON.stringify(body) ?? "")];
    const response = await this.handle({
      method,
      target,
      remoteAddress: from,
      header: (name) => (KEPT_HEADERS.includes(name) ? given[name] : undefined),
      read: async () => (typeof body === "function" ? body() : pieces.pop()),
    });
    const text = textOf(response.body ?? "");
    const parsed = response.headers["content-type"]?.includes("json") ? JSON.parse(text) : undefined;
    return { status: response.status, headers: response.headers, text, body: parsed, code: parsed?.error?.code };
  }

  request(method, target, options) {
    return this.world.run(this.send(method, target, options));
  }

  /** The answer to a request of the admin's, which must succeed. */
  async json(method, target, body, headers = ADMIN) {
    const isPublic = target === "/api/setup";
    const response = await this.request(method, target, { body, headers: isPublic ? {} : headers });
    assert.ok(response.status < 300, `${method} ${target} gave ${response.status}: ${response.text}`);
    return response.body;
  }

  status() {
    return this.json("GET", "/api/status");
  }

  /** Those with the given code, newest first. */
  async events(code) {
    return (await this.json("GET", "/api/events")).filter((event) => event.code === code);
  }

  #boot(cause) {
    this.hang();
    const keptTime = cause === "power-on" ? undefined : this.clock.utc();
    this.clock = new ChipClock(this.world);
    if (keptTime) this.clock.setUtc(keptTime);
    const { machine, crypto, options } = this.#choices;
    const platform = {
      clock: this.clock,
      crypto,
      flash: this.flash,
      machine: { ...this.board.boot(cause), ...machine },
      wiring: WIRING,
      page: { bytes: Buffer.from("the page"), etag: "1" },
      openLine: (listener) => openBoardLine(this.bus, this.world, this.clock, listener),
      listenHttp: async (handler) => {
        this.#handler = handler;
        return { port: 80, close: () => undefined };
      },
      listenTcp: async (port, accept) => {
        this.tcpPorts.set(port, accept);
        return { port, close: () => this.tcpPorts.delete(port) };
      },
      connectMqtt: () => assert.fail("No test here has a broker."),
    };
    // The code that asked for the reset has to return first.
    this.#starting = Promise.resolve().then(() => this.#start(platform, options));
  }

  async #start(platform, options) {
    const { clock, crypto, machine, listenHttp } = platform;
    const log = (line) => this.console.push(line);
    if (this.inRecovery) return startRecovery({ clock, crypto, machine, listenHttp, page: RECOVERY_PAGE, log });
    try {
      return await (options.start ?? startApplication)(platform, options);
    } catch (error) {
      // On the chip, nothing runs after a reset.
      if (this.clock === clock) throw error;
      return this.#starting;
    }
  }
}

/** Counts from its own start, and runs no timer once it is stopped. */
class ChipClock {
  #world;
  #start;
  #offset;
  #running = true;

  constructor(world) {
    this.#world = world;
    this.#start = world.uptime();
  }

  uptime() {
    return this.#world.uptime() - this.#start;
  }

  utc() {
    return this.#offset === undefined ? undefined : this.#offset + this.uptime();
  }

  setUtc(milliseconds) {
    this.#offset = milliseconds - this.uptime();
  }

  after(milliseconds, callback) {
    return this.#world.after(milliseconds, () => this.#running && callback());
  }

  stop() {
    this.#running = false;
  }
}

function textOf(body) {
  if (typeof body === "string" || ArrayBuffer.isView(body)) return Buffer.from(body).toString();
  return Buffer.concat(Array.from({ [Symbol.iterator]: () => body }, (piece) => Buffer.from(piece))).toString();
}
