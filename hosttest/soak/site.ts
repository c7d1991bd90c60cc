// A mixed site, its faults, and a log of what its meters held whenever they answered.
import { DAY, HOUR, MINUTE } from "../../modules/base/time.js";
import { SimulatedBroker } from "../../simulator/broker.js";
import { SimulatedBus } from "../../simulator/bus.js";
import { Random } from "../../simulator/random.js";
import { VirtualClock } from "../../simulator/virtual-clock.js";
import { BERLIN } from "../logger/rig.js";
import { Board } from "./board.js";
import { devices, ErraticMeter } from "./meters.js";

/** Summer time begins on the ninth day, and a month ends on the eleventh. */
export const START = Date.parse("2026-03-21T09:17:00Z");

const idOf = (meter) => meter.id.toString(16).padStart(8, "0");

export class Site {
  /** By id: `{ at, run, uptime, offset, total, values }`, where `at` is the true time and `offset` the board's. */
  answerLog = new Map();
  /** Each message on a history topic. */
  delivered = [];
  /** Spans of true time: without power, or with the meter's wire off. */
  outages = [];
  faultCounts = {};
  #nextId = 0x00500001;

  constructor(seed) {
    const world = new VirtualClock(START);
    const tamper = (answer, meter) => this.#hear(answer, meter);
    this.world = world;
    this.random = new Random(seed);
    this.wire = new SimulatedBus(world, { seed, echo: true, loss: 0.02, strayBytes: 0.02, tamper });
    this.broker = new SimulatedBroker(world);
    this.broker.subscribe("tallybus/+/+/history", ({ payload }) => this.delivered.push(JSON.parse(payload)));
    this.board = new Board(this);
  }

  async commission() {
    const { board, wire } = this;
    await board.powerOn(START);
    await board.json("PATCH", "/api/settings/zone", BERLIN);
    await board.json("PATCH", "/api/settings/mqtt", { enabled: true, host: "broker" });
    wire.add(...devices(this.world));
    for (const { primary, logged } of wire.meters)
      await board.json("POST", "/api/meters", { address: primary, logged });
    // The first is a few days from its rollover.
    for (const [index, interval] of [3600, 3600, 900, 86400].entries()) {
      const meter = this.#install({ primary: 20 + index, start: index ? 5e6 : 1e8 - 15_000 });
      await board.json("POST", "/api/meters", { address: meter.primary, interval });
    }
    await board.json("POST", "/api/meters", { address: idOf(this.#install({ baud: 9600 })), baud: 9600 });
  }

  /** Lets one fault after another happen, each kind in turn, with calm hours between them. */
  async live(days, calmHours) {
    const faults = [
      "cutPower",
      "stopBroker",
      "exchangeMeter",
      "setClockBack",
      "cutPowerWithoutClock",
      "unwireMeter",
      "setClockForward",
      "cutPowerTwice",
    ];
    const end = this.world.utc() + days * DAY;
    while (this.world.utc() < end) {
      await this.#hours(1, calmHours);
      const count = Object.values(this.faultCounts).reduce((sum, times) => sum + times, 0);
      const fault = faults[count % faults.length];
      this.faultCounts[fault] = (this.faultCounts[fault] ?? 0) + 1;
      await this[fault]();
    }
    await this.#hours(2, 2);
  }

  async cutPower() {
    await this.#blackOut();
    await this.board.powerOn(this.world.utc());
  }

  async cutPowerWithoutClock() {
    await this.#blackOut();
    await this.board.powerOn();
    await this.#hours(1, 30);
    await this.#setClock(0);
  }

  /** The readings between the cuts can never get their time. */
  async cutPowerTwice() {
    await this.#blackOut();
    await this.board.powerOn();
    await this.#hours(1, 5);
    await this.cutPower();
  }

  async stopBroker() {
    this.broker[this.random.pick(["stop", "silence"])]();
    await this.#hours(1, 40);
    if (this.random.chance(0.5)) await this.cutPower();
    this.broker.start();
  }

  async exchangeMeter() {
    const old = this.wire.meters.find(({ primary }) => primary === 21);
    await this.#without(old, 0, 4);
    this.#install({ primary: 21, start: this.random.integer(0, 100) });
  }

  async unwireMeter() {
    const meter = this.random.pick(this.wire.meters);
    await this.#without(meter, 5, 60);
    this.wire.add(meter);
  }

  setClockBack() {
    return this.#wrongClock(-this.random.pick([20 * MINUTE, 5 * HOUR, 3 * DAY, 400 * DAY]));
  }

  setClockForward() {
    return this.#wrongClock(this.random.pick([20 * MINUTE, 5 * HOUR, 3 * DAY, 4000 * DAY]));
  }

  async #wrongClock(error) {
    await this.#setClock(error);
    await this.#hours(1, 6);
    await this.#setClock(0);
  }

  /** As NTP does it, behind the application's back. */
  async #setClock(error) {
    this.board.run.setUtc(this.world.utc() + error);
    await this.world.advance(2 * MINUTE);
  }

  /** The power fails in the middle of a write or an erase, for the meters too. */
  async #blackOut() {
    this.board.flash.cutPowerAfter(this.random.integer(0, 60), this.random);
    while (this.board.powered) await this.world.advance(MINUTE);
    const from = this.world.utc() - MINUTE;
    this.wire.powerCut();
    await this.#hours(0, this.random.pick([0.1, 2, 30]));
    this.outages.push({ from, to: this.world.utc() });
  }

  async #without(meter, least, most) {
    const from = this.world.utc();
    this.wire.remove(meter);
    await this.#hours(least, most);
    this.outages.push({ from, to: this.world.utc(), id: idOf(meter) });
  }

  #hours(least, most) {
    return this.world.advance(Math.round((least + this.random.fraction() * (most - least)) * HOUR));
  }

  #install(options) {
    const id = Number.parseInt(String(Number(this.#nextId.toString(16)) + 1), 16);
    const meter = new ErraticMeter(this.world, this.random, { id, start: 1e6, ...options });
    this.#nextId = id;
    this.wire.add(meter);
    return meter;
  }

  /** Notes what the meter holds, and now and then spoils its answer. */
  #hear(answer, meter) {
    const { random } = this;
    if (answer.length === 1) return answer;
    const { run } = this.board;
    const id = idOf(meter);
    if (!this.answerLog.has(id)) this.answerLog.set(id, []);
    this.answerLog.get(id).push({ ...meter.held, at: this.world.utc(), run, uptime: run.uptime(), offset: run.offset });
    const place = random.integer(0, answer.length - 1);
    if (random.chance(0.01)) return answer.slice(0, place + 1);
    return random.chance(0.01) ? answer.with(place, answer[place] ^ random.integer(1, 255)) : answer;
  }
}
