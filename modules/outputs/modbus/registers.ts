import { Decimal } from "../../base/decimal.js";
import { SECOND } from "../../base/time.js";
import type { Logger } from "../../logger/logger.js";
import type { MeterEntry } from "../../logger/meters/entry.js";
import type { LatestReading } from "../../logger/polling/recorder.js";
import type { DataRecord } from "../../mbus/records/reading.js";
import type { Clock } from "../../platform/clock.js";
import type { Store } from "../../storage/store.js";
import {
  BLOCK_SIZE,
  FIRST_VALUE,
  GATEWAY_MEMBERS,
  MAP_VERSION,
  METER_MEMBERS,
  type MemberValues,
  QUALITIES,
  REGISTER_COUNT,
  STATES,
  VALUE_MEMBERS,
  VALUE_SIZE,
  writeMembers,
} from "./layout.js";
import type { Registers } from "./protocol.js";
import { keyOf, RegisterAllocator, valueIdOf } from "./register-allocator.js";

export interface RegisterParts {
  readonly clock: Clock;
  readonly store: Pick<Store, "documents" | "events">;
  readonly logger: Logger;
}

export interface AllocatedValue {
  readonly id: string;
  /** Null if the latest reading lacks it. */
  readonly value: DataRecord["value"];
  /** Undefined if the latest reading lacks it. It differs from the id's where a convention corrects it. */
  readonly unit?: string | null;
  /** Whether the value is from an earlier readout, since the latest broke off. */
  readonly stale: boolean;
}

/** The registers, made from the latest readouts when they are asked for. */
export class MeterRegisters implements Registers {
  readonly count = REGISTER_COUNT;
  readonly #clock: Clock;
  readonly #logger: Logger;
  readonly #events: Store["events"];
  readonly #allocator: RegisterAllocator;

  constructor({ clock, store, logger }: RegisterParts) {
    this.#clock = clock;
    this.#logger = logger;
    this.#events = store.events;
    this.#allocator = new RegisterAllocator(store.documents);
  }

  read(address: number, into: Uint8Array): void {
    for (let done = 0; done < into.length; ) {
      const start = (address + done / 2) % BLOCK_SIZE;
      const end = Math.min(BLOCK_SIZE, start + (into.length - done) / 2);
      const block = new Uint8Array(2 * BLOCK_SIZE).fill(0xff);
      const number = Math.floor((address + done / 2) / BLOCK_SIZE);
      if (number) this.#writeMeter(new DataView(block.buffer), number, start, end);
      else this.#writeGateway(new DataView(block.buffer));
      into.set(block.subarray(2 * start, 2 * end), done);
      done += 2 * (end - start);
    }
  }

  failed(error: unknown): void {
    this.#events.addError("reading Modbus registers", error);
  }

  /** A meter's logged values, and any that once were. */
  allocatedValues(entry: MeterEntry): AllocatedValue[] {
    const values = this.#loggedValues(entry);
    const find = (id: string): AllocatedValue | undefined => values.find((value) => value.id === id);
    const ids = this.#allocator.assign(
      entry,
      values.map(({ id }) => id),
    );
    const formerKeys = ids.filter((id) => !find(id)).map(keyOf);
    const former = formerKeys.length ? this.#logger.latest(entry)?.reading.pick(formerKeys) : undefined;
    for (const record of former ?? []) values.push(allocatedValue(record));
    return ids.map((id) => find(id) ?? { id, value: null, stale: false });
  }

  #loggedValues(entry: MeterEntry): AllocatedValue[] {
    const latest = this.#logger.logged(entry, (record) => ({ ...allocatedValue(record), counter: record.counter }));
    if (!latest) return [];
    for (const value of latest.logged) value.stale = latest.stale.includes(keyOf(value.id));
    return inAllocationOrder(entry, [...latest.logged]);
  }

  #identification(entry: MeterEntry): MemberValues<typeof METER_MEMBERS> | undefined {
    const latest = this.#logger.latest(entry);
    return latest && identification(latest);
  }

  #writeGateway(view: DataView): void {
    writeMembers(view, 0, GATEWAY_MEMBERS, {
      map_version: MAP_VERSION,
      meters: this.#logger.meters.count,
      uptime: seconds(this.#clock.uptime()),
      time: seconds(this.#clock.utc()),
    });
  }

  /** Reads from flash only what the registers from `start` to `end` need. */
  #writeMeter(view: DataView, number: number, start: number, end: number): void {
    const entry = this.#logger.meters.get(number);
    const header = entry && start < FIRST_VALUE ? this.#identification(entry) : undefined;
    const { state, age } = entry ? this.#logger.health(number) : { state: "unlisted" as const, age: null };
    writeMembers(view, 0, METER_MEMBERS, { state: STATES[state], number, age, ...header });
    const values = entry && end > FIRST_VALUE ? this.allocatedValues(entry) : [];
    const quality = state === "silent" || state === "waiting" ? QUALITIES.stale : QUALITIES.good;
    for (let at = Math.max(FIRST_VALUE, start - (start % VALUE_SIZE)); at < end; at += VALUE_SIZE) {
      writeMembers(view, at, VALUE_MEMBERS, valueMembers(values[(at - FIRST_VALUE) / VALUE_SIZE], quality));
    }
  }
}

function allocatedValue(record: DataRecord): AllocatedValue {
  return { id: valueIdOf(record), value: record.value, unit: record.unit, stale: false };
}

/** The user's order, or else one that is the same for every meter of a model: totals first, and then by key. */
function inAllocationOrder(
  { logged }: MeterEntry,
  values: (AllocatedValue & { counter: boolean })[],
): AllocatedValue[] {
  return values.sort((a, b) => {
    const aKey = keyOf(a.id);
    const bKey = keyOf(b.id);
    return logged.indexOf(aKey) - logged.indexOf(bKey) || +b.counter - +a.counter || (aKey < bKey ? -1 : 1);
  });
}

function identification({ reading: { header }, utc }: LatestReading): MemberValues<typeof METER_MEMBERS> {
  const time = seconds(utc);
  if (!header) return { time };
  return {
    id: /^\d+$/.test(header.id) ? Number(header.id) : null,
    id_digits: Number.parseInt(header.id, 16),
    manufacturer: header.manufacturerCode,
    version: header.version,
    medium: header.mediumCode,
    status: header.status,
    time,
  };
}

function valueMembers(allocated: AllocatedValue | undefined, meterQuality: number): MemberValues<typeof VALUE_MEMBERS> {
  const value = allocated?.value;
  if (!(value instanceof Decimal)) return { quality: allocated ? QUALITIES.missing : QUALITIES.unused };
  const quality = allocated?.stale ? QUALITIES.stale : meterQuality;
  const float = value.toNumber();
  // The lowest integer marks a missing value.
  const fits = value.coefficient > -0x8000000000000000n && value.coefficient < 0x8000000000000000n;
  if (fits) return { float, integer: value.coefficient, exponent: value.exponent, quality };
  return { float, quality: quality === QUALITIES.good ? QUALITIES.floatOnly : quality };
}

function seconds(milliseconds: number | undefined): number | undefined {
  return milliseconds === undefined ? undefined : Math.floor(milliseconds / SECOND);
}
