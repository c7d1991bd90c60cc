import { frozen } from "../../base/frozen.js";
import type { I2cDevice } from "../../platform/system.js";

// The SDK's drivers do not keep the time. The DS1307's counts years from 1970, so the chip puts its leap days in the
// wrong years; the DS3231's ignores the oscillator-stop flag; the PCF8563's takes undefined bits for digits.

/** Each chip has seven BCD registers: second, minute, hour, day and weekday in either order, month, year from 2000. */
export interface ClockChip {
  readonly address: number;
  readonly firstRegister: number;
  /** Which of the seven holds the day of the month. */
  readonly dayAt: 3 | 4;
  readonly sunday: 0 | 1;
  /** Its top bit says that the oscillator has stopped. The data sheets call it OSF, CH and VL. */
  readonly flagRegister: number;
}

export const CLOCK_CHIPS = frozen({
  ds3231: { address: 0x68, firstRegister: 0, dayAt: 4, sunday: 1, flagRegister: 0x0f },
  ds1307: { address: 0x68, firstRegister: 0, dayAt: 4, sunday: 1, flagRegister: 0 },
  pcf8563: { address: 0x51, firstRegister: 2, dayAt: 3, sunday: 0, flagRegister: 2 },
} satisfies Record<string, ClockChip>);

const TIME_REGISTERS = 7;
const OSCILLATOR_STOPPED = 0x80;
const CENTURY = 2000;

/** In UTC. Undefined if the chip has lost the time. */
export function readChip(chip: ClockChip, device: I2cDevice): number | undefined {
  if (device.read(chip.flagRegister, 1)[0]! & OSCILLATOR_STOPPED) return undefined;
  const registers = device.read(chip.firstRegister, TIME_REGISTERS);
  const at = (index: number, mask: number): number => fromBcd(registers[index]! & mask);
  const [year, month, day] = [CENTURY + at(6, 0xff), at(5, 0x1f) - 1, at(chip.dayAt, 0x3f)];
  const [hour, minute, second] = [at(2, 0x3f), at(1, 0x7f), at(0, 0x7f)];
  const utc = Date.UTC(year, month, day, hour, minute, second);
  // A garbled register would be carried over into the next larger unit.
  return second < 60 && minute < 60 && hour < 24 && new Date(utc).getUTCMonth() === month ? utc : undefined;
}

export function writeChip(chip: ClockChip, device: I2cDevice, utc: number): void {
  const time = new Date(utc);
  const weekday = time.getUTCDay() + chip.sunday;
  const values = [time.getUTCSeconds(), time.getUTCMinutes(), time.getUTCHours(), weekday, weekday];
  values[chip.dayAt] = time.getUTCDate();
  values.push(time.getUTCMonth() + 1, time.getUTCFullYear() - CENTURY);
  device.write(chip.firstRegister, Uint8Array.from(values, toBcd));
  const flags = device.read(chip.flagRegister, 1)[0]!;
  if (flags & OSCILLATOR_STOPPED) device.write(chip.flagRegister, Uint8Array.of(flags & ~OSCILLATOR_STOPPED));
}

function fromBcd(byte: number): number {
  return (byte & 0x0f) > 9 ? Number.NaN : 10 * (byte >> 4) + (byte & 0x0f);
}

function toBcd(value: number): number {
  return (Math.floor(value / 10) << 4) | (value % 10);
}
