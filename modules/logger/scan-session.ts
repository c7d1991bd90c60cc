import { Failure } from "../base/failure.js";
import { validate } from "../base/fields.js";
import { frozen } from "../base/frozen.js";
import { intern } from "../base/intern.js";
import { delay, isoTime, SECOND, utcAtStart } from "../base/time.js";
import { describe } from "../devices/describe.js";
import { PATIENT_TIMEOUT } from "../mbus/link/timing.js";
import type { Bus } from "../mbus/master/bus.js";
import { ID_LENGTH, selectableAs } from "../mbus/master/mask.js";
import { type FoundMeter, MAX_FOUND, type ScanProblem } from "../mbus/scan/findings.js";
import { type ScanOptions, scanOptions } from "../mbus/scan/options.js";
import { explainProblem } from "../mbus/scan/problems.js";
import { Scan, type ScanProgress } from "../mbus/scan/scan.js";
import type { Clock } from "../platform/clock.js";
import type { Logger } from "./logger.js";
import { MAX_METERS, METER_FIELDS, type MeterEntry, makeEntry } from "./meters/entry.js";
import { sameMeter } from "./meters/matching.js";
import { configSize } from "./meters/stored-entry.js";

export interface ScanStatus {
  readonly state: "idle" | "running" | "done" | "stopped" | "failed";
  /** Null, like the progress, before the first scan. */
  readonly options: ScanOptions | null;
  readonly progress: ScanProgress | null;
  readonly seconds: number;
  /** Null until the scan has ended, and while the clock is unknown. */
  readonly endedAt: string | null;
  /** Seconds since its end. */
  readonly age: number | null;
  /** How many meters have been found. */
  readonly found: number;
  readonly problems: readonly (ScanProblem & { readonly message: string })[];
  readonly error: Failure | null;
}

export interface ScannedMeter extends FoundMeter {
  /** Counts from 0, in the order of finding. */
  readonly index: number;
  readonly id: string | null;
  readonly manufacturer: string | null;
  readonly version: number | null;
  readonly medium: string | null;
  readonly model: string | null;
  /** Its number, if it is on the meter list. */
  readonly listed: number | null;
}

type MeterType = Pick<ScannedMeter, "manufacturer" | "version" | "medium" | "model">;

/** What a JSON body has room for. */
const MAX_CHOSEN = 100;

const ADD_FIELDS = frozen({
  /** Indices of the findings. Without them, all. */
  meters: {
    type: "list",
    item: { type: "integer", min: 0, max: MAX_FOUND - 1 },
    maxLength: MAX_CHOSEN,
    optional: true,
  },
  interval: METER_FIELDS.interval,
});

export interface AddResult {
  readonly added: number;
  readonly alreadyListed: number;
}

interface Parts {
  readonly bus: Bus;
  readonly logger: Logger;
  readonly clock: Clock;
}

/** Runs one scan at a time, keeps its results until the next, and puts them on the meter list. */
export class ScanSession {
  readonly #parts: Parts;
  #scan: Scan | undefined;
  #ended: Promise<void> | undefined;
  #state: ScanStatus["state"] = "idle";
  #error: Failure | null = null;
  #startedAt = 0;
  #endedAt: number | undefined = 0;
  /** A site has few types of meter. Each is kept once, as JSON, and a meter has its type's index. */
  #types: string[] = [];
  #typeIndex = new Uint16Array(0);

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  get running(): boolean {
    return this.#state === "running";
  }

  start(input: unknown): void {
    const options = scanOptions(input);
    if (this.running) {
      throw new Failure("scan-running", "A scan is running already. Wait for its end, or stop it.");
    }
    this.#types = [];
    this.#typeIndex = new Uint16Array(MAX_FOUND);
    this.#scan = new Scan(this.#parts.bus, options, (_, telegram, index) => this.#storeType(telegram, index));
    this.#ended = this.#run(this.#scan);
  }

  /** Settles once the scan has released the bus. */
  async stop(): Promise<void> {
    this.close();
    await this.#ended;
  }

  status(): ScanStatus {
    const { clock } = this.#parts;
    const scan = this.#scan;
    const ended = scan && this.#endedAt;
    const startUp = utcAtStart(clock);
    return {
      state: this.#state,
      options: scan?.options ?? null,
      progress: scan ? { ...scan.progress, done: Math.floor(scan.progress.done * 1000) / 1000 } : null,
      seconds: Math.round(((this.#endedAt ?? clock.uptime()) - this.#startedAt) / SECOND),
      endedAt: ended === undefined || startUp === undefined ? null : isoTime(startUp + ended),
      age: ended === undefined ? null : Math.floor((clock.uptime() - ended) / SECOND),
      found: scan?.findings.count ?? 0,
      problems: scan?.findings.problems.map((problem) => ({ ...problem, message: explainProblem(problem) })) ?? [],
      error: this.#error,
    };
  }

  /** The meters in the order of finding. Ends early if another scan begins. */
  *meters(skip = 0): Generator<ScannedMeter, void> {
    const scan = this.#scan;
    for (let index = skip; scan && scan === this.#scan && index < scan.findings.count; index++) {
      const meter = scan.findings.get(index);
      const type: MeterType = JSON.parse(this.#types[this.#typeIndex[index]!]!);
      const id = meter.secondary?.slice(0, ID_LENGTH) ?? null;
      yield { index, id, ...type, ...meter, listed: this.#listed(meter)?.number ?? null };
    }
  }

  /** Adds all that are asked for and not yet listed, or none if they do not fit. */
  async add(input: unknown): Promise<AddResult> {
    const { meters: chosen, interval } = validate(ADD_FIELDS, input);
    const { logger, clock } = this.#parts;
    const findings = this.#scan?.findings;
    const count = findings?.count ?? 0;
    const unknown = chosen?.find((index) => index >= count);
    if (!findings || unknown !== undefined) {
      throw new Failure(
        "no-such-finding",
        "The last scan has not found such a meter. Scan, and choose from its results.",
      );
    }
    const isChosen = (index: number): boolean => !chosen || chosen.includes(index);
    let wanted = 0;
    for (let index = 0; index < count; index++) if (isChosen(index) && !this.#listed(findings.get(index))) wanted++;
    const free = MAX_METERS - logger.meters.count;
    if (wanted > free) {
      const message = `The list has room for ${free} more meters, not ${wanted}. Choose fewer. Nothing was added.`;
      throw new Failure("list-full", message, { free, wanted });
    }
    logger.meters.checkSize(logger.meters.size + wanted * configSize(makeEntry(0, { address: 0 })));
    const result = { added: 0, alreadyListed: 0 };
    for (let index = 0; index < count; index++) {
      if (!isChosen(index)) continue;
      const meter = findings.get(index);
      const listed = this.#listed(meter);
      const timeout = meter.late ? PATIENT_TIMEOUT : null;
      if (!listed) logger.meters.add({ address: addressOf(meter), baud: meter.baud, interval, timeout });
      result[listed ? "alreadyListed" : "added"]++;
      await delay(clock, 0);
    }
    return result;
  }

  close(): void {
    this.#scan?.stop();
  }

  async #run(scan: Scan): Promise<void> {
    const { clock } = this.#parts;
    this.#state = "running";
    this.#error = null;
    this.#startedAt = clock.uptime();
    this.#endedAt = undefined;
    try {
      this.#state = (await scan.run()) ? "done" : "stopped";
    } catch (error) {
      this.#state = "failed";
      this.#error = Failure.from(error);
    }
    this.#endedAt = clock.uptime();
  }

  #storeType(telegram: Uint8Array, index: number): void {
    const { manufacturer, version, medium, model } = describe(telegram).head();
    const type = JSON.stringify({ manufacturer, version, medium, model } satisfies MeterType);
    this.#typeIndex[index] = intern(this.#types, type);
  }

  #listed(meter: FoundMeter): MeterEntry | undefined {
    const { meters } = this.#parts.logger;
    const listed = meters.find(addressOf(meter));
    if (listed || !meter.selectable || meter.primary === null) return listed;
    // An entry that has not been read yet is known only by the address that the user gave it.
    const atPrimary = meters.find(String(meter.primary));
    const known = atPrimary?.secondary;
    const isAlone = (): boolean => this.#scan?.findings.countAt(meter.primary!, meter.baud) === 1;
    return atPrimary && (known ? sameMeter(known, meter.secondary!) : isAlone()) ? atPrimary : undefined;
  }
}

/** A secondary address stays right when another meter arrives with the same primary one. */
function addressOf({ selectable, secondary, primary }: FoundMeter): string {
  return selectable ? selectableAs(secondary!) : String(primary);
}
