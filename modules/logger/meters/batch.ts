import { Failure } from "../../base/failure.js";
import { validateField } from "../../base/fields.js";
import { ID_LENGTH } from "../../mbus/master/mask.js";
import type { Transaction } from "../../storage/store.js";
import { type DetectedFields, type MeterEntry, makeEntry, NUMBER_FIELD, NUMBER_LIMIT } from "./entry.js";
import { freeNumber, listFull, type MeterList, storageKeyOf } from "./list.js";
import { type Match, matchRow } from "./match-row.js";
import { isPrimary } from "./matching.js";
import { configSize, encodeEntry } from "./stored-entry.js";

export interface BatchResult {
  added: number;
  changed: number;
  removed: number;
}

/** Three words for each entry of the batch: the two halves of its address, and its fabrication number. */
const WORDS = 3;

/** Loads many meters into the list: all of them, or none. A meter that is listed already keeps what is not given. */
export class Batch {
  readonly transaction: Transaction;
  readonly #list: MeterList;
  readonly #replace: boolean;
  /** By number: the row that wrote it, or 0. */
  readonly #rows = new Uint16Array(NUMBER_LIMIT);
  /** By a listed meter's number: the number that the batch gives it, or 0. */
  readonly #newNumbers = new Uint8Array(NUMBER_LIMIT);
  readonly #addresses = new Uint32Array(NUMBER_LIMIT * WORDS);
  /** Of the list after the commit. */
  #size: number;

  /** With `replace`, the meters that the batch does not name leave the list. */
  constructor(list: MeterList, replace: boolean) {
    this.#list = list;
    this.#replace = replace;
    this.#size = replace ? 0 : list.size;
    this.transaction = list.begin();
  }

  /**
   * `row` counts from 1 and is for messages. A restore gives `detected`, so that a meter keeps its name in topics and
   * series, and then the input's number wins over the one that the meter is listed under.
   */
  put(row: number, input: Record<string, unknown>, detected?: Partial<DetectedFields>): MeterEntry {
    this.#checkNotAborted();
    const { number: given, ...config } = input;
    const asked = validateField("number", NUMBER_FIELD, given);
    const fresh = makeEntry(0, config);
    const baud = config.baud === undefined ? undefined : fresh.baud;
    const match = matchRow(this.#list, { ...fresh, number: asked, baud, isRestore: detected !== undefined });
    const listed = match?.entry;
    this.#checkUnique(fresh, listed);
    const number = detected && asked && !this.#rows[asked] ? asked : this.#numberFor(asked, listed);
    const entry = match ? updated(match, number, config) : { ...fresh, ...this.#usable(detected), number };
    this.#size += configSize(entry) - (listed && !this.#replace ? configSize(listed) : 0);
    this.#list.checkSize(this.#size);
    this.transaction.force(storageKeyOf(number), encodeEntry(entry));
    this.#rows[number] = Math.min(row, 0xffff);
    if (listed) this.#newNumbers[listed.number] = number;
    this.#addresses.set(wordsOf(entry), number * WORDS);
    return entry;
  }

  /** What `commit` would do. */
  result(): BatchResult {
    const result = { added: 0, changed: 0, removed: 0 };
    for (let number = 1; number < NUMBER_LIMIT; number++) {
      if (this.#rows[number]) result.added++;
      if (this.#newNumbers[number]) result.changed++;
      else if (this.#replace && this.#list.has(number)) result.removed++;
    }
    result.added -= result.changed;
    return result;
  }

  commit(): BatchResult {
    this.#checkNotAborted();
    const result = this.result();
    const dropped = (number: number): boolean => this.#replace && this.#newNumbers[number] !== number;
    this.#list.commit(dropped, (number) => this.#rows[number] !== 0);
    return result;
  }

  /** Discards whatever was not committed. */
  close(): void {
    if (this.#list.isOpen(this.transaction)) this.#list.abort();
  }

  #usable(detected: Partial<DetectedFields> | undefined): Partial<DetectedFields> | undefined {
    return detected?.identity && this.#list.findIdentity(detected.identity) ? undefined : detected;
  }

  #numberFor(asked: number | null, listed: MeterEntry | undefined): number {
    if (listed && !this.#rows[listed.number]) return listed.number;
    const written = (number: number): boolean => this.#rows[number] !== 0;
    const taken = (number: number): boolean => written(number) || this.#list.has(number);
    if (asked && !(this.#replace ? written : taken)(asked)) return asked;
    // A new meter may take a listed one's number when no other is left. A listed one may not, or all would shift.
    const number = freeNumber(taken) ?? (this.#replace && !listed ? freeNumber(written) : undefined);
    if (number) return number;
    throw listFull();
  }

  #checkUnique(entry: MeterEntry, listed: MeterEntry | undefined): void {
    const other = (listed && this.#rows[this.#newNumbers[listed.number]!]) || this.#rowWith(wordsOf(entry));
    if (!other) return;
    const { address } = entry;
    throw new Failure("duplicate-row", `${address} is the same meter as in row ${other}.`, { address, other });
  }

  #rowWith(words: number[]): number | undefined {
    const addresses = this.#addresses;
    for (let at = addresses.indexOf(words[0]!); at >= 0; at = addresses.indexOf(words[0]!, at + 1)) {
      const row = this.#rows[at / WORDS];
      if (row && addresses[at + 1] === words[1] && addresses[at + 2] === words[2]) return row;
    }
    return undefined;
  }

  #checkNotAborted(): void {
    if (this.#list.isOpen(this.transaction)) return;
    throw new Failure("list-busy", "A command changed a meter while the list was being loaded. Load it again.");
  }
}

function updated({ entry, keepsAddress }: Match, number: number, config: Record<string, unknown>): MeterEntry {
  return makeEntry(number, keepsAddress ? { ...config, address: entry.address } : config, entry);
}

/** A primary address has no second half, and an id has one of wildcards. */
function wordsOf({ address, fabricationNumber }: MeterEntry): number[] {
  const rest = isPrimary(address) ? "0" : address.slice(ID_LENGTH) || "FFFFFFFF";
  return [address.slice(0, ID_LENGTH), rest, fabricationNumber ?? "FFFFFFFF"].map((word) => Number.parseInt(word, 16));
}
