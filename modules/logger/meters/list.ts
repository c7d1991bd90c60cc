import { Failure } from "../../base/failure.js";
import { isRecord, validateField } from "../../base/fields.js";
import { storeFull } from "../../storage/sector-allocator.js";
import type { Documents, Transaction } from "../../storage/store.js";
import { MAX_METERS, type MeterEntry, makeEntry, NUMBER_FIELD } from "./entry.js";
import { addressMatches, isPrimary } from "./matching.js";
import { MeterIndex } from "./meter-index.js";
import { configSize, decodeEntry, encodeEntry } from "./stored-entry.js";

export type ListChange = "added" | "changed" | "removed";
export type ListListener = (change: ListChange, number: number, previous?: MeterEntry) => void;

type NumberSet = Pick<Set<number>, "has">;

/** The meters to poll. An entry lives in flash and is decoded when asked for. */
export class MeterList {
  readonly #documents: Documents;
  readonly #silent: NumberSet;
  readonly #listener: ListListener;
  readonly #index = new MeterIndex();
  #transaction: Transaction | undefined;

  constructor(documents: Documents, listener: ListListener, silent: NumberSet = new Set()) {
    this.#silent = silent;
    this.#documents = documents;
    this.#listener = listener;
  }

  /** Reads the list from flash, one entry at a time. */
  *load(): Generator<MeterEntry, void> {
    for (let number = 1; number <= MAX_METERS; number++) {
      const entry = this.#read(number);
      if (!entry) continue;
      this.#index.set(entry);
      yield entry;
    }
  }

  get count(): number {
    return this.#index.count;
  }

  /** The sum of the entries' `configSize`. */
  get size(): number {
    return this.#index.size;
  }

  /** Throws if the list would grow to this size, and that is beyond its share of the flash. */
  checkSize(size: number): void {
    if (size <= Math.max(this.size, this.#documents.limit)) return;
    throw storeFull("a longer meter list", "Remove meters, or choose fewer values to log.");
  }

  has(number: number): boolean {
    return this.#index.has(number);
  }

  *numbers(): Generator<number, void> {
    for (let number = 1; number <= MAX_METERS; number++) if (this.has(number)) yield number;
  }

  entries(): Generator<MeterEntry, void> {
    return this.#entriesOf(this.numbers());
  }

  get(number: number): MeterEntry | undefined {
    return this.has(number) ? this.#read(number) : undefined;
  }

  /** Takes the number as it stands in a path, too. */
  require(number: number | string): MeterEntry {
    const entry = typeof number === "number" || /^\d+$/.test(number) ? this.get(Number(number)) : undefined;
    if (entry) return entry;
    const asked = String(number).slice(0, 16);
    throw new Failure("no-such-meter", `The list has no meter with the number ${asked}.`, { number: asked });
  }

  /** The listed meters that polling this address would reach. Fabrication numbers tell equal addresses apart. */
  *matching(address: string, fabricationNumber?: string | null): Generator<MeterEntry, void> {
    for (const entry of this.#entriesOf(this.#index.byAddress(address))) {
      const toldApart = fabricationNumber && entry.fabricationNumber && fabricationNumber !== entry.fabricationNumber;
      if (!toldApart && addressMatches(address, entry)) yield entry;
    }
  }

  /** The meters that are listed by id and have this primary address. A silent one may have been replaced there. */
  *answeringAt(address: string, baud: number | undefined): Generator<MeterEntry, void> {
    if (!isPrimary(address)) return;
    for (const entry of this.#entriesOf(this.#index.byPrimary(Number(address)))) {
      if (!isPrimary(entry.address) && (!baud || entry.baud === baud) && !this.#silent.has(entry.number)) yield entry;
    }
  }

  find(address: string, fabricationNumber?: string | null, except?: number): MeterEntry | undefined {
    return firstOf(this.matching(address, fabricationNumber), (entry) => entry.number !== except);
  }

  findIdentity(identity: string): MeterEntry | undefined {
    return firstOf(this.#entriesOf(this.#index.byIdentity(identity)), (entry) => entry.identity === identity);
  }

  /** The input may ask for a number. */
  add(input: unknown): MeterEntry {
    const { number: asked, ...config } = isRecord(input) ? input : { number: undefined };
    const number = validateField("number", NUMBER_FIELD, asked) ?? freeNumber((other) => this.has(other));
    if (!number) throw listFull();
    if (this.has(number)) {
      throw new Failure("number-in-use", `The number ${number} is in use. Choose another, or none.`, { number });
    }
    const entry = makeEntry(number, isRecord(input) ? config : input);
    this.#checkUnique(entry);
    this.checkSize(this.size + configSize(entry));
    this.#write(entry);
    return entry;
  }

  update(number: number, patch: unknown): MeterEntry {
    const entry = this.preview(number, patch);
    this.#write(entry);
    return entry;
  }

  /** The entry as `update` would store it. Throws what that would throw. */
  preview(number: number, patch: unknown): MeterEntry {
    const previous = this.require(number);
    const entry = makeEntry(number, patch, previous);
    const moved = entry.address !== previous.address || entry.fabricationNumber !== previous.fabricationNumber;
    if (moved) this.#checkUnique(entry);
    this.checkSize(this.size + configSize(entry) - configSize(previous));
    return entry;
  }

  /** Stores what the logger has learnt about a meter, even beyond the list's room: it would not be logged otherwise. */
  save(entry: MeterEntry): void {
    this.#write(entry);
  }

  remove(number: number): void {
    this.#checkNotBusy();
    const entry = this.require(number);
    this.#documents.delete(storageKeyOf(number));
    this.#forget(entry);
  }

  /** Starts a change of many entries. Until it is committed or aborted, the list takes no other. */
  begin(): Transaction {
    this.#checkNotBusy();
    this.#transaction = this.#documents.begin();
    return this.#transaction;
  }

  isOpen(transaction: Transaction): boolean {
    return this.#transaction === transaction;
  }

  abort(): void {
    this.#transaction?.abort();
    this.#transaction = undefined;
  }

  /** `dropped` says which of the listed meters go, and `written` which numbers the transaction holds entries for. */
  commit(dropped: (number: number) => boolean, written: (number: number) => boolean): void {
    const transaction = this.#transaction!;
    for (const number of this.numbers())
      if (dropped(number) && !written(number)) transaction.delete(storageKeyOf(number));
    // Listeners need the entries that go, and after the commit only the heap could hold them.
    for (const number of this.numbers()) if (dropped(number)) this.#forget(this.require(number));
    transaction.commit();
    this.#transaction = undefined;
    for (let number = 1; number <= MAX_METERS; number++) {
      if (!written(number)) continue;
      const change = this.has(number) ? "changed" : "added";
      this.#index.set(this.#read(number)!);
      this.#listener(change, number);
    }
  }

  #write(entry: MeterEntry): void {
    this.#checkNotBusy();
    const previous = this.get(entry.number);
    this.#documents.force(storageKeyOf(entry.number), encodeEntry(entry));
    this.#index.set(entry);
    this.#listener(previous ? "changed" : "added", entry.number, previous);
  }

  #read(number: number): MeterEntry | undefined {
    const bytes = this.#documents.get(storageKeyOf(number));
    // An entry that has been damaged gives up its number.
    if (!bytes) this.#index.delete(number);
    return bytes && decodeEntry(number, bytes);
  }

  *#entriesOf(numbers: Iterable<number>): Generator<MeterEntry, void> {
    for (const number of numbers) {
      const entry = this.get(number);
      if (entry) yield entry;
    }
  }

  #forget(entry: MeterEntry): void {
    this.#index.delete(entry.number);
    this.#listener("removed", entry.number, entry);
  }

  #checkUnique({ address, number, fabricationNumber, baud }: MeterEntry): void {
    const other =
      this.find(address, fabricationNumber, number) ??
      firstOf(this.answeringAt(address, baud), (entry) => entry.number !== number);
    if (other) throw duplicateMeter(address, other.number);
  }

  #checkNotBusy(): void {
    if (this.#transaction) throw new Failure("list-busy", "A meter list is being loaded. Try again in a moment.");
  }
}

function firstOf(entries: Iterable<MeterEntry>, accept: (entry: MeterEntry) => boolean): MeterEntry | undefined {
  for (const entry of entries) if (accept(entry)) return entry;
  return undefined;
}

export function duplicateMeter(address: string, number: number): Failure {
  const message = `${address} is already on the list, as meter number ${number}.`;
  return new Failure("duplicate-meter", message, { address, number });
}

export function storageKeyOf(number: number): number {
  return number - 1;
}

/** Fills gaps last, so that the Modbus registers of a removed meter stay empty for as long as possible. */
export function freeNumber(taken: (number: number) => boolean): number | undefined {
  let number = MAX_METERS;
  while (number > 0 && !taken(number)) number--;
  if (number < MAX_METERS) return number + 1;
  for (number = 1; number <= MAX_METERS; number++) if (!taken(number)) return number;
  return undefined;
}

export function listFull(): Failure {
  return new Failure("list-full", `The list holds ${MAX_METERS} meters and is full. Remove one first.`);
}
