import type { Clock } from "../../modules/platform/clock.js";
import { bcd, manufacturerCode } from "../coding.js";
import { type MeterOptions, SimulatedMeter } from "../meter.js";
import { Flow, type Rhythm, trueTime } from "./flow.js";

/** Heat counts kWh, and water litres. */
const KINDS = {
  heat: { medium: 0x04, vif: 0x06 },
  warmWater: { medium: 0x06, vif: 0x13 },
  coldWater: { medium: 0x16, vif: 0x13 },
};

export interface SubmeterOptions extends Pick<MeterOptions, "id" | "primary"> {
  readonly kind: keyof typeof KINDS;
  readonly rhythm: Rhythm;
}

/** A flat's meter of no particular make. It sends its counter and stores nothing, so a silence has to be estimated. */
export class SimulatedSubmeter extends SimulatedMeter {
  readonly #clock: Clock;
  readonly #vif: number;
  readonly #flow: Flow;

  constructor(clock: Clock, { kind, rhythm, ...link }: SubmeterOptions) {
    super({ manufacturer: manufacturerCode("SIM"), version: 1, medium: KINDS[kind].medium, ...link });
    this.#clock = clock;
    this.#vif = KINDS[kind].vif;
    this.#flow = new Flow(rhythm);
  }

  protected override telegram(): number[] {
    return this.variableData([0x0c, this.#vif, ...bcd(Math.floor(this.#flow.total(trueTime(this.#clock))), 4)]);
  }
}
