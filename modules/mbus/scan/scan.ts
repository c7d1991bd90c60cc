import { Failure } from "../../base/failure.js";
import { ADDRESS_TEST } from "../link/frames.js";
import type { Bus } from "../master/bus.js";
import type { ScanContext } from "./context.js";
import { Findings } from "./findings.js";
import { Identifier, type OnFound } from "./identifier.js";
import type { ScanMethod, ScanOptions } from "./options.js";
import { searchPrimary } from "./primary.js";
import { Prober, SCAN_STOPPED } from "./prober.js";
import { SecondarySearch } from "./secondary.js";

export interface ScanProgress {
  /** From 0 to 1. An estimate that never falls. */
  readonly done: number;
  readonly baud: number;
  readonly method: ScanMethod;
  /** The primary address or the mask that is being tried. */
  readonly address: number | string;
}

/** Most sites have all their meters at the first rate, and the others are then over in seconds. */
const SHARE_OF_FIRST_RATE = 0.8;

/** One scan of the bus, which it shares with polls and users. */
export class Scan {
  readonly options: ScanOptions;
  readonly findings = new Findings();
  readonly #bus: Bus;
  readonly #context: ScanContext;
  /** Called whenever `progress` has changed. */
  onProgress: ((progress: ScanProgress) => void) | undefined;
  #progress: ScanProgress;
  #rate = 0;

  constructor(bus: Bus, options: ScanOptions, onFound: OnFound = () => undefined) {
    const { findings } = this;
    const prober = new Prober(bus, options.patient);
    this.options = options;
    this.#bus = bus;
    this.#context = {
      prober,
      findings,
      identifier: new Identifier(prober, findings, onFound),
      onProgress: (method, address, done) => this.#advance(method, address, done),
    };
    const method = options.method === "primary" ? "primary" : "secondary";
    this.#progress = { done: 0, baud: options.bauds[0]!, method, address: method === "primary" ? 0 : options.mask };
  }

  get progress(): ScanProgress {
    return this.#progress;
  }

  /** Resolves to false if it was stopped. Whatever ends it, the findings so far stand. */
  async run(): Promise<boolean> {
    const { prober, findings } = this.#context;
    try {
      for (const baud of this.options.bauds) {
        prober.useBaud(baud);
        await this.#searchRate();
        if (prober.hasFrequentStrayBytes) findings.report({ code: "stray-bytes", address: null, baud });
        if (this.#bus.fixedBaud) break;
        this.#rate++;
      }
    } catch (error) {
      if (Failure.from(error).code === SCAN_STOPPED) return false;
      throw error;
    }
    this.#progress = { ...this.#progress, done: 1 };
    return true;
  }

  /** Takes effect after the request that is under way. */
  stop(): void {
    this.#context.prober.stop();
  }

  async #searchRate(): Promise<void> {
    const { method, mask, patient } = this.options;
    const { identifier } = this.#context;
    let searchedWith: number | undefined;
    const findSelectable = async (): Promise<void> => {
      if (searchedWith === undefined && !(await this.#detect("secondary", mask))) searchedWith = identifier.strictness;
      while (searchedWith !== identifier.strictness) {
        searchedWith = identifier.strictness;
        await new SecondarySearch(this.#context, mask).run();
      }
    };
    if (method !== "primary") await findSelectable();
    if (method === "secondary") return;
    // At 300 baud the primary addresses take six minutes. Only a meter that ignores address 254 would be worth them.
    if (!(await this.#detect("primary", ADDRESS_TEST)) && this.#rate > 0 && !patient) return;
    for (let sweptWith: number | undefined; sweptWith !== identifier.strictness; ) {
      if (searchedWith !== undefined) await findSelectable();
      sweptWith = identifier.strictness;
      await searchPrimary(this.#context, findSelectable);
    }
  }

  #detect(method: ScanMethod, address: number | string): Promise<boolean> {
    const { prober } = this.#context;
    this.#advance(method, address, 0);
    return prober.withBus(() => prober.detect(address));
  }

  #advance(method: ScanMethod, address: number | string, doneOfSearch: number): void {
    const { method: wanted, bauds } = this.options;
    let ofRate = method === wanted ? doneOfSearch : 0;
    if (wanted === "both") ofRate = (Number(method === "primary") + doneOfSearch) / 2;
    const first = bauds.length === 1 || this.#bus.fixedBaud ? 1 : SHARE_OF_FIRST_RATE;
    const done = this.#rate ? first + ((1 - first) * (this.#rate - 1 + ofRate)) / (bauds.length - 1) : first * ofRate;
    this.#progress = { done: Math.max(done, this.#progress.done), baud: this.#context.prober.baud, method, address };
    this.onProgress?.(this.#progress);
  }
}
