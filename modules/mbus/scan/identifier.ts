import { DATA_OFFSET, LONG_START, primaryOf } from "../link/frames.js";
import { type Answer, MAX_STRAY_BYTES } from "../link/reception.js";
import { hasWildcardInId, ID_LENGTH, selectableAs } from "../master/mask.js";
import { ATTEMPTS } from "../master/transaction.js";
import { readHeader } from "../records/header.js";
import type { Findings, FoundMeter } from "./findings.js";
import { accessStep, countsEvenly, fingerprint, looksMerged } from "./merged-frames.js";
import { isQuiet, type Prober } from "./prober.js";

/** What answers to an address. */
export type Identification =
  | { readonly kind: "empty" }
  /** A meter acknowledges, but sends no telegram that identifies it. */
  | { readonly kind: "no-data" }
  /** `manufacturer` is the code in the merged answer, where that could be made out. */
  | { readonly kind: "collision"; readonly manufacturer?: number | undefined }
  | {
      readonly kind: "meter";
      readonly meter: FoundMeter;
      readonly telegram: Uint8Array;
      /** Its telegrams do not rule out a second meter whose answers merge with them. */
      readonly mayHide: boolean;
      /** Its second telegram was left out, as `IdentifyOptions.readsOnce` allowed. */
      readonly wasReadOnce: boolean;
    };

export interface IdentifyOptions {
  /** Whether the caller will rule out a second meter behind this one by selections, in place of a second telegram. */
  readonly readsOnce?: (secondary: string) => boolean;
  /** Any acknowledgement is taken for a collision, without asking for the telegram that would show it. */
  readonly expectsCollision?: boolean;
}

export type OnFound = (meter: FoundMeter, telegram: Uint8Array, index: number) => void;

/** The first meters get the full check, since it is not yet known whether meters here send identical values. */
const ALWAYS_FULLY_CHECKED = 3;

/** Decides whether an address holds exactly one meter. A valid telegram does not prove that: see merged-frames.ts. */
export class Identifier {
  readonly #prober: Prober;
  readonly #findings: Findings;
  readonly #onFound: OnFound;
  /** Some meters send the same values, as new ones do. One of those can hide another in a valid merged frame. */
  #hasIdenticalValues = false;
  #hasSkippedChecks = false;

  constructor(prober: Prober, findings: Findings, onFound: OnFound) {
    this.#prober = prober;
    this.#findings = findings;
    this.#onFound = onFound;
  }

  /** Rises when the bus turns out to need more checks than earlier addresses were given. */
  get strictness(): number {
    return this.#prober.tries + Number(this.#hasIdenticalValues && this.#hasSkippedChecks);
  }

  identify(address: number | string, options: IdentifyOptions = {}): Promise<Identification> {
    return this.#prober.withBus(() => this.#identify(address, options));
  }

  /** Returns the meter's index. One that was found before is not announced again. */
  record(meter: FoundMeter, telegram: Uint8Array): number {
    const known = this.#findings.indexOf(meter);
    if (known >= 0) {
      this.#findings.learnPrimary(known, meter.primary);
      return known;
    }
    const values = fingerprint(telegram);
    this.#hasIdenticalValues ||= this.#findings.hasFingerprint(values);
    const index = this.#findings.add(meter, values);
    this.#onFound(meter, telegram, index);
    return index;
  }

  async #identify(address: number | string, { readsOnce, expectsCollision }: IdentifyOptions): Promise<Identification> {
    const prober = this.#prober;
    const probe = await prober.probe(address);
    const silent = probe.outcome === "silence";
    if (silent && !(typeof address === "number" && prober.asksUnacknowledged)) return { kind: "empty" };
    const acknowledged = probe.outcome === "answer";
    if (acknowledged && expectsCollision) return { kind: "collision" };
    const tries = silent ? 1 : prober.tries;
    // Two E5 a few bits apart make one wrong byte, which only a request tells from a stray one.
    const answer = await prober.request(address, acknowledged, acknowledged ? ATTEMPTS : tries);
    if (answer.outcome === "stray" && !silent && (await prober.isShortCollision(address))) return { kind: "collision" };
    if (isQuiet(answer)) return { kind: acknowledged ? "no-data" : "empty" };
    if (answer.outcome !== "answer") return { kind: "collision", manufacturer: mergedManufacturer(answer) };

    const telegram = answer.frame!;
    const secondary = readHeader(telegram)?.secondary ?? secondaryOf(address);
    if (secondary === null && typeof address === "string") return { kind: "no-data" };
    const late = prober.isLate(probe) || prober.isLate(answer);
    const once = secondary !== null && this.#hasOwnValues(telegram) && readsOnce?.(secondary) === true;
    this.#hasSkippedChecks ||= once;
    const alone = secondary === null ? undefined : await this.#readAlone(secondary, address, telegram, once);
    if (!alone && typeof address === "string") return { kind: "collision", manufacturer: mergedManufacturer(answer) };

    const doubtful = !alone || !acknowledged || looksMerged(telegram, alone) || (!once && this.#needsFullCheck());
    const rereads = alone ? Math.max(prober.tries - 1, Number(doubtful)) : ATTEMPTS;
    if (!(await this.#staysAlone(address, telegram, alone ?? telegram, rereads))) return { kind: "collision" };
    const meter = { secondary, primary: primaryOf(telegram), baud: prober.baud, selectable: alone !== undefined, late };
    // An access number that stands still lets two meters merge in the same way every time.
    const mayHide = once || (alone !== undefined && rereads > 0 && accessStep(telegram, alone) === 0);
    return { kind: "meter", meter, telegram: alone ?? telegram, mayHide, wasReadOnce: once };
  }

  /** The meter's telegram when it alone is selected. No meter acknowledges an address that results from merging. */
  async #readAlone(
    secondary: string,
    foundAt: number | string,
    heard: Uint8Array,
    selectOnly = false,
  ): Promise<Uint8Array | undefined> {
    const address = selectableAs(secondary);
    // An F in the id is a wildcard, and a meter may have a twin at another primary address.
    const alone = typeof foundAt === "string" && !hasWildcardInId(address);
    const { outcome } = await this.#prober.probe(address, ATTEMPTS, alone);
    if (outcome === "silence") return undefined;
    if (selectOnly && outcome === "answer") return heard;
    const answer = await this.#prober.request(address, true, ATTEMPTS, alone);
    // Some battery meters grant one telegram an hour.
    if (isQuiet(answer)) return (await this.#prober.probe(address)).outcome === "answer" ? heard : undefined;
    return answer.outcome === "answer" && sameSender(heard, answer.frame!) ? answer.frame : undefined;
  }

  /** Reading a meter alone has put its access number ahead of any that it hid, so they no longer merge cleanly. */
  async #staysAlone(address: number | string, first: Uint8Array, alone: Uint8Array, rereads: number): Promise<boolean> {
    for (let reread = 1; reread <= rereads; reread++) {
      await this.#prober.probe(address);
      const answer = await this.#prober.request(address, true);
      if (isQuiet(answer)) return true;
      if (answer.outcome !== "answer" || !sameSender(first, answer.frame!)) return false;
      const header = readHeader(alone);
      if (reread > 1 || !header || countsEvenly(first, alone, answer.frame!)) continue;
      // Uneven access numbers prove a second sender only if this meter counts properly by itself.
      const again = await this.#readAlone(header.secondary, address, alone);
      if (!again || accessStep(alone, again) <= 2 * ATTEMPTS) return false;
    }
    return true;
  }

  /** Different values merge into a frame with a valid checksum once in 256 times; identical ones do so often. */
  #hasOwnValues(telegram: Uint8Array): boolean {
    return !this.#hasIdenticalValues && !this.#findings.hasFingerprint(fingerprint(telegram));
  }

  #needsFullCheck(): boolean {
    const needed = this.#hasIdenticalValues || this.#findings.count < ALWAYS_FULLY_CHECKED;
    this.#hasSkippedChecks ||= !needed;
    return needed;
  }
}

/** A telegram without a header leaves only the address that it answered. */
function secondaryOf(address: number | string): string | null {
  return typeof address === "string" && !hasWildcardInId(address) ? address : null;
}

/** Some meters vary the medium between their telegrams. */
function sameSender(one: Uint8Array, other: Uint8Array): boolean {
  const primary = primaryOf(one);
  return (primaryOf(other) ?? primary) === primary && readHeader(one)?.id === readHeader(other)?.id;
}

function mergedManufacturer({ head, byteCount }: Answer): number | undefined {
  const start = head.indexOf(LONG_START);
  const at = start + DATA_OFFSET + ID_LENGTH / 2;
  if (start < 0 || start > MAX_STRAY_BYTES || head[start + 3] !== LONG_START) return undefined;
  return at + 2 <= Math.min(byteCount, head.length) ? head[at]! | (head[at + 1]! << 8) : undefined;
}
