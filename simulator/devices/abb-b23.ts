import type { Clock } from "../../modules/platform/clock.js";
import { bcd, integer, manufacturerCode } from "../coding.js";
import { type MeterOptions, SimulatedMeter } from "../meter.js";
import { Flow, trueTime } from "./flow.js";

/** In kWh: a house with a solar roof. */
const IMPORT = new Flow({ perDay: 9, peakHour: 20, seasonal: 0.3 });
const EXPORT = new Flow({ perDay: 6, peakHour: 12, daily: 1 });
const REACTIVE_SHARE = 0.2;
const PHASES = [
  { code: 0x81, share: 0.5, volts: 231.4 },
  { code: 0x82, share: 0.3, volts: 229.8 },
  { code: 0x83, share: 0.2, volts: 232.1 },
];
/** The last VIFE of every record. */
const OK = 0x00;

/** A three-phase meter of ABB's B series. The subunit picks the register, and a manufacturer's VIFE the phase. */
export class SimulatedAbbB23 extends SimulatedMeter {
  errorFlags = 0;
  readonly #clock: Clock;

  constructor(clock: Clock, options: Pick<MeterOptions, "id"> & Partial<MeterOptions>) {
    super({ manufacturer: manufacturerCode("ABB"), version: 0x20, medium: 0x02, honoursFcb: true, ...options });
    this.#clock = clock;
  }

  /** The counters at a time, in steps of 0.01 kWh or kvarh. */
  counters(time = trueTime(this.#clock)): { imported: number; exported: number; reactive: number } {
    const imported = Math.floor(100 * IMPORT.total(time));
    return {
      imported,
      exported: Math.floor(100 * EXPORT.total(time)),
      reactive: Math.floor(imported * REACTIVE_SHARE),
    };
  }

  protected override telegramCount(): number {
    return 2;
  }

  protected override telegram(index: number): number[] {
    return this.variableData(index ? this.#instantaneous() : this.#totals());
  }

  #totals(): number[] {
    const { imported, exported, reactive } = this.counters();
    return [
      ...[0x0e, 0x84, OK, ...bcd(imported, 6)],
      ...[0x8e, 0x40, 0x84, OK, ...bcd(exported, 6)],
      ...[0x8e, 0x80, 0x40, 0x84, OK, ...bcd(reactive, 6)],
      ...[0x07, 0xff, 0xa6, OK, ...integer(this.errorFlags, 8)],
      0x1f,
    ];
  }

  #instantaneous(): number[] {
    const now = trueTime(this.#clock);
    const watts = 1000 * (IMPORT.perHour(now) - EXPORT.perHour(now));
    const steps = (value: number, perUnit: number): number[] => integer(Math.round(value * perUnit), 4);
    return [
      ...[0x04, 0xa9, OK, ...steps(watts, 100)],
      ...[0x84, 0x80, 0x40, 0xa9, OK, ...steps(Math.abs(watts) * REACTIVE_SHARE, 100)],
      ...PHASES.flatMap(({ code, share, volts }) => [
        ...[0x04, 0xa9, 0xff, code, OK, ...steps(watts * share, 100)],
        ...[0x04, 0xfd, 0xc8, 0xff, code, OK, ...steps(volts, 10)],
        ...[0x04, 0xfd, 0xd9, 0xff, code, OK, ...steps(Math.abs(watts * share) / volts, 1000)],
      ]),
      ...[0x0a, 0xff, 0xd9, OK, ...bcd(5001, 2)],
      ...[0x02, 0xff, 0xe0, OK, ...integer(Math.round(1000 / Math.hypot(1, REACTIVE_SHARE)), 2)],
      0x0f,
    ];
  }
}
