import type { Clock } from "../../modules/platform/clock.js";
import { date, integer, manufacturerCode } from "../coding.js";
import { type MeterOptions, SimulatedMeter } from "../meter.js";
import { monthStart } from "./calendar.js";
import { Flow, trueTime } from "./flow.js";

/** In kWh. Cooling peaks half a year after heating. */
const HEAT = new Flow({ perDay: 30, peakHour: 7, daily: 0.4, seasonal: 0.95 });
const COOLING = new Flow({ perDay: 8, peakHour: 15, seasonal: -0.95 });
/** Water that changes by 10 K. */
const LITRES_PER_KWH = 86;

/** A Kamstrup MULTICAL for heat and cooling. The cooling energy has VIFE 3C, and storage 1 is the first of the month. */
export class SimulatedMultical extends SimulatedMeter {
  infoCode = 0;
  readonly #clock: Clock;

  constructor(clock: Clock, options: Pick<MeterOptions, "id"> & Partial<MeterOptions>) {
    super({ manufacturer: manufacturerCode("KAM"), version: 0x40, medium: 0x0d, ...options });
    this.#clock = clock;
  }

  /** The counters at a time, in kWh. */
  counters(time = trueTime(this.#clock)): { heat: number; cooling: number } {
    return { heat: Math.floor(HEAT.total(time)), cooling: Math.floor(COOLING.total(time)) };
  }

  protected override telegram(): number[] {
    const now = trueTime(this.#clock);
    const kilowatts = HEAT.perHour(now) - COOLING.perHour(now);
    const [inlet, outlet] = kilowatts < 0 ? [8, 18] : [40, 30];
    return this.variableData([
      ...this.#totals(0x00, now),
      ...[0x02, 0x59, ...integer(100 * inlet, 2), 0x02, 0x5d, ...integer(100 * outlet, 2)],
      ...[0x02, 0x2d, ...integer(Math.round(10 * kilowatts), 2)],
      ...[0x02, 0x3b, ...integer(Math.round(Math.abs(kilowatts) * LITRES_PER_KWH), 2)],
      ...[0x02, 0xff, 0x22, ...integer(this.infoCode, 2)],
      ...this.#totals(0x40, monthStart(now)),
    ]);
  }

  #totals(storageBit: number, time: number): number[] {
    const { heat, cooling } = this.counters(time);
    return [
      ...[0x04 | storageBit, 0x06, ...integer(heat, 4)],
      ...[0x04 | storageBit, 0x86, 0x3c, ...integer(cooling, 4)],
      ...[0x04 | storageBit, 0x14, ...integer(Math.floor(((heat + cooling) * LITRES_PER_KWH) / 10), 4)],
      ...[0x02 | storageBit, 0x6c, ...date(time)],
    ];
  }
}
