import { Decimal } from "../../base/decimal.js";
import { SECOND } from "../../base/time.js";
import type { Logger } from "../../logger/logger.js";
import type { MeterEntry } from "../../logger/meters/entry.js";
import { type LatestReading, loggedRecords } from "../../logger/polling/recorder.js";
import type { DataRecord } from "../../mbus/records/reading.js";
import type { Clock } from "../../platform/clock.js";
import type { Documents } from "../../storage/json-document.js";
import {
  BLOCK_SIZE,
  FIRST_PLACE,
  GATEWAY_MEMBERS,
  MAP_VERSION,
  METER_MEMBERS,
  type MemberValues,
  PLACE_MEMBERS,
  PLACE_SIZE,
  QUALITIES,
  REGISTER_COUNT,
  STATES,
  writeMembers,
} from "./layout.js";
import { keyOf, meaningOf, Places } from "./places.js";
import type { Registers } from "./protocol.js";

export interface RegisterParts {
  readonly clock: Clock;
  readonly store: { readonly documents: Documents };
  readonly logger: Logger;
}

export interface Place {
  readonly meaning: string;
  /** Undefined if the latest reading lacks it. */
  readonly record: DataRecord | undefined;
}

/** The registers, made from the latest readouts when they are asked for. */
export class MeterRegisters implements Registers {
  readonly count = REGISTER_COUNT;
  readonly #clock: Clock;
  readonly #logger: Logger;
  readonly #places: Places;

  constructor({ clock, store, logger }: RegisterParts) {
    this.#clock = clock;
    this.#logger = logger;
    this.#places = new Places(store.documents);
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

  /** A meter's logged values, and any that once were. */
  places(entry: MeterEntry, latest: LatestReading | undefined): Place[] {
    const records = latest ? inFirstOrder(entry, loggedRecords(entry, latest.reading)) : [];
    const meanings = this.#places.assign(entry, records.map(meaningOf));
    if (latest && meanings.length > records.length) records.push(...latest.reading.pick(meanings.map(keyOf)));
    const found = records.map(meaningOf);
    return meanings.map((meaning) => ({ meaning, record: records[found.indexOf(meaning)] }));
  }

  #writeGateway(view: DataView): void {
    writeMembers(view, 0, GATEWAY_MEMBERS, {
      map_version: MAP_VERSION,
      meters: this.#logger.meters.count,
      uptime: seconds(this.#clock.uptime()),
      time: seconds(this.#clock.utc()),
    });
  }

  /** Decodes the records only if the registers from `start` to `end` need them. */
  #writeMeter(view: DataView, number: number, start: number, end: number): void {
    const entry = this.#logger.meters.get(number);
    const latest = entry && this.#logger.latest(entry);
    const { state, age } = entry ? this.#logger.health(number) : { state: "unlisted" as const, age: null };
    writeMembers(view, 0, METER_MEMBERS, { state: STATES[state], number, age, ...(latest && identification(latest)) });
    const places = entry && end > FIRST_PLACE ? this.places(entry, latest) : [];
    const quality = state === "silent" || state === "waiting" ? QUALITIES.stale : QUALITIES.good;
    for (let at = Math.max(FIRST_PLACE, start - (start % PLACE_SIZE)); at < end; at += PLACE_SIZE) {
      writeMembers(view, at, PLACE_MEMBERS, placeValues(places[(at - FIRST_PLACE) / PLACE_SIZE], quality));
    }
  }
}

/** The user's order, or else one that is the same for every meter of a model: totals first, and then by key. */
function inFirstOrder({ logged }: MeterEntry, records: DataRecord[]): DataRecord[] {
  return records.sort(
    (a, b) => logged.indexOf(a.key) - logged.indexOf(b.key) || +b.counter - +a.counter || (a.key < b.key ? -1 : 1),
  );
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

function placeValues(place: Place | undefined, quality: number): MemberValues<typeof PLACE_MEMBERS> {
  const value = place?.record?.value;
  if (!(value instanceof Decimal)) return { quality: place ? QUALITIES.missing : QUALITIES.unused };
  const float = value.toNumber();
  // The lowest integer marks a missing value.
  const fits = value.coefficient > -0x8000000000000000n && value.coefficient < 0x8000000000000000n;
  if (fits) return { float, integer: value.coefficient, exponent: value.exponent, quality };
  return { float, quality: quality === QUALITIES.good ? QUALITIES.floatOnly : quality };
}

function seconds(milliseconds: number | undefined): number | undefined {
  return milliseconds === undefined ? undefined : Math.floor(milliseconds / SECOND);
}
