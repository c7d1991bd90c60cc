// The meters of the soak, each able to say what it holds.

import { MINUTE } from "../../modules/base/time.js";
import { bcd, integer, manufacturerCode } from "../../simulator/coding.js";
import { Simulated2wr4 } from "../../simulator/devices/2wr4.js";
import { Flow } from "../../simulator/devices/flow.js";
import { SimulatedMb3ic } from "../../simulator/devices/mb-3ic.js";
import { SimulatedPadPuls } from "../../simulator/devices/padpuls.js";
import { simulatedPlMaster } from "../../simulator/devices/plmaster.js";
import { SimulatedTmpA } from "../../simulator/devices/tmp-a.js";
import { SimulatedMeter } from "../../simulator/meter.js";

const WRAPS_AT = 1e8;

/** A heat meter that changes the order and scale of its records, and at times has no value. */
export class ErraticMeter extends SimulatedMeter {
  /** What the last telegram held. */
  held;

  constructor(clock, random, { start, ...options }) {
    super({ manufacturer: manufacturerCode("SIH"), version: 1, medium: 4, honoursFcb: true, ...options });
    Object.assign(this, { clock, random });
    this.flow = new Flow({ perDay: random.integer(2000, 9000), seasonal: 0.5 });
    this.offset = start - Math.floor(this.flow.total(clock.utc()));
  }

  telegramCount() {
    return 2;
  }

  telegram(index) {
    if (index === 1) return this.variableData([0x4c, 0x04, ...bcd(4711, 4)]);
    const { random } = this;
    // In steps of 10 Wh.
    const steps = this.offset + Math.floor(this.flow.total(this.clock.utc()));
    const watts = random.integer(-50, 900) * 10;
    const tenths = random.chance(0.02) ? null : random.integer(200, 950);
    this.held = {
      total: steps / 100,
      values: { energy: (steps % WRAPS_AT) / 100, power: watts, flow_temperature: tenths && tenths / 10 },
    };
    const records = [
      [0x0c, 0x04, ...bcd(steps % WRAPS_AT, 4)],
      random.chance(0.5) ? [0x03, 0x2b, ...integer(watts, 3)] : [0x02, 0x2c, ...integer(watts / 10, 2)],
      [0x02, 0x5a, ...integer(tenths ?? -0x8000, 2)],
    ];
    if (random.chance(0.3)) records.reverse();
    return this.variableData([...records.flat(), 0x1f]);
  }
}

/** The five devices at the addresses 1 to 8. Each is to log its main counter, which `held` gives without a telegram. */
export function devices(clock) {
  const rhythm = { perDay: 140, seasonal: 0.8 };
  const heat = new Flow(rhythm);
  const tmpA = new SimulatedTmpA(clock, { id: 0x70483921, primary: 1, long: true });
  const mb3ic = new SimulatedMb3ic(clock, { id: 0x10004417, primary: 7 });
  const [sensor] = simulatedPlMaster(clock, { stem: 0x420815, primary: 8, sensors: 1 });
  // The ports count in 10 litres, litres, 10 litres and 10 Wh.
  const ports = new SimulatedPadPuls(clock, { id: 0x31770501, primary: 3 }).ports.map((port, index) =>
    holding(port, index < 3 ? "volume" : "energy", () => port.counterAt(clock.utc()) / (index === 1 ? 1000 : 100)),
  );
  // The module fetches its values every quarter of an hour.
  const fetched = () => Math.floor(heat.total(clock.utc() - (clock.utc() % (15 * MINUTE))));
  return [
    holding(tmpA, "volume", () => tmpA.litres / 1000),
    holding(new Simulated2wr4(clock, { id: 0x65120784, primary: 2, baud: 2400, rhythm }), "energy", fetched),
    ...ports,
    holding(mb3ic, "pulse_count_channel_1", () => mb3ic.pulses[0]),
    holding(sensor, "energy", () => sensor.energies[0]),
  ];
}

function holding(meter, key, total) {
  meter.logged = [key];
  return Object.defineProperty(meter, "held", { get: () => ({ total: total(), values: { [key]: total() } }) });
}
