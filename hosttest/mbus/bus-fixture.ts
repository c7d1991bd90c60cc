// The real master on a simulated bus, in virtual time.
import assert from "node:assert/strict";
import { toHex } from "../../modules/base/hex.js";
import { Bus } from "../../modules/mbus/master/bus.js";
import { readHeader } from "../../modules/mbus/records/header.js";
import { scanOptions } from "../../modules/mbus/scan/options.js";
import { Scan } from "../../modules/mbus/scan/scan.js";
import { SimulatedBus } from "../../simulator/bus.js";
import { framed } from "../../simulator/coding.js";
import { GenericMeter } from "../../simulator/generic-meter.js";
import { SELECTED } from "../../simulator/meter.js";
import { VirtualClock } from "../../simulator/virtual-clock.js";

/** Eleven bits at 2400 baud, in milliseconds. */
export const CHARACTER = 11 / 2.4;
/** 330 bit times and 50 ms. */
export const WINDOW = 187.5;

export const idOf = (readout) => readHeader(readout).id;

export class BusFixture {
  clock = new VirtualClock(Date.UTC(2026, 2, 10));
  /** Every request on the wire, in hex. */
  sent = [];
  /** The code of each attempt at a readout that failed. */
  failures = [];

  constructor(conditions = {}) {
    this.wire = new SimulatedBus(this.clock, conditions);
    this.wire.onRequest = (_, frame) => this.sent.push(toHex(frame, " "));
    this.restart();
  }

  restart() {
    this.bus?.close();
    this.bus = new Bus({ openLine: this.wire.openLine, clock: this.clock });
  }

  connect(options, Meter = GenericMeter) {
    const meter = new Meter(this.clock, options);
    this.wire.add(meter);
    return meter;
  }

  run(job) {
    return this.clock.run(this.bus.run("user", job));
  }

  read(address, target = {}) {
    return this.run((master) => master.readout({ address, baud: 2400, ...target }, (code) => this.failures.push(code)));
  }

  /** Changes the next so many telegrams on their way. Undefined drops one. */
  corrupt(change, times = 1) {
    let left = times;
    this.wire.conditions.tamper = (answer) => (answer.length > 1 && left-- > 0 ? change(answer.slice()) : answer);
  }

  /** By secondary address at 2400 baud, unless the options say otherwise. */
  newScan(options = {}, onFound = undefined) {
    return new Scan(this.bus, scanOptions({ method: "secondary", bauds: [2400], ...options }), onFound);
  }

  async scan(options = {}) {
    const meters = [];
    const scan = this.newScan(options, (meter) => meters.push(meter));
    await this.clock.run(scan.run());
    return { meters, found: meters.map(({ secondary }) => secondary).sort(), problems: scan.findings.problems };
  }

  /** The secondary addresses that a complete scan finds. */
  get secondaries() {
    return this.wire.meters.map(({ secondary }) => secondary).sort();
  }
}

/** A meter is given by its options, or by its id alone. */
export function siteOf(meters, conditions = {}, Meter = GenericMeter) {
  const site = new BusFixture(conditions);
  for (const meter of meters) site.connect(typeof meter === "number" ? { id: meter } : meter, Meter);
  return site;
}

export async function assertComplete(site, options = {}) {
  const { found, problems } = await site.scan(options);
  assert.deepEqual({ found, problems }, { found: site.secondaries, problems: [] });
  assert.equal(site.wire.statistics.talkedOver, 0);
}

/** Answers with a fixed CI field and data. */
export function sending(telegram) {
  return class extends GenericMeter {
    telegram() {
      return telegram;
    }
  };
}

export class IgnoresLinkReset extends GenericMeter {
  hear(request) {
    return request.kind === "SND_NKE" ? undefined : super.hear(request);
  }
}

/** The answer as a meter gives it that puts 253 in place of its own address when it is selected. */
export function withoutOwnAddress({ address }, answer) {
  return address === SELECTED && answer?.length > 1 ? framed([answer[4], SELECTED, ...answer.subarray(6, -2)]) : answer;
}
