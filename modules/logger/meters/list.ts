import { Failure } from "../../base/failure.js";
import { isRecord, validateField } from "../../base/fields.js";
import type { Documents, Transaction } from "../../storage/store.js";
import { MAX_METERS, type MeterEntry, makeEntry, NUMBER_FIELD } from "./entry.js";
import { addressMatches } from "./matching.js";
import { MeterIndex } from "./meter-index.js";
import { decodeEntry, encodeEntry } from "./stored-entry.js";

export type ListChange = "added" | "changed" | "removed";
export type ListListener = (change: ListChange, number: number, previous?: MeterEntry) => void;

/** The meters to poll. An entry lives in flash and is decoded when asked for. */
export class MeterList {
  readonly #documents: Documents;
  readonly #listener: ListListener;
  readonly #index = new MeterIndex();
  #transaction: Transaction | undefined;

  constructor(documents: Documents, listener: ListListener) {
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
    let count = 0;
    for (const _ of this.numbers()) count++;
    return count;
  }

  has(number: number): boolean {
    return this.#index.has(number);
  }

  *numbers(): Generator<number, void> {
    for (let number = 1; number <= MAX_METERS; number++) if (this.has(number)) yield number;
  }

  *entries(): Generator<MeterEntry, void> {
    for (let number = 1; number <= MAX_METERS; number++) {
      const entry = this.get(number);
      if (entry) yield entry;
    }
  }

  get(number: number): MeterEntry | undefined {
    return this.has(number) ? this.#read(number) : undefined;
  }

  /** Takes the number as it stands in a path, too. */
  require(number: number | string): MeterEntry {
    const entry = /^\d+$/.test(String(number)) ? this.get(Number(number)) : undefined;
    if (entry) return entry;
    const asked = String(number).slice(0, 16);
    throw new Failure("no-such-meter", `The list has no meter with the number ${asked}.`, { number: asked });
  }

  /** The listed meter that polling this address would reach. Fabrication numbers tell equal addresses apart. */
  find(address: string, fabricationNumber?: string | null, except?: number): MeterEntry | undefined {
    return this.#first(this.#index.byAddress(address), (entry) => {
      const toldApart = fabricationNumber && entry.fabricationNumber && fabricationNumber !== entry.fabricationNumber;
      return entry.number !== except && !toldApart && addressMatches(address, entry);
    });
  }

  findIdentity(identity: string): MeterEntry | undefined {
    return this.#first(this.#index.byIdentity(identity), (entry) => entry.identity === identity);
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
    this.#write(entry, "put");
    return entry;
  }

  update(number: number, patch: unknown): MeterEntry {
    const previous = this.require(number);
    const entry = makeEntry(number, patch, previous);
    const moved = entry.address !== previous.address || entry.fabricationNumber !== previous.fabricationNumber;
    if (moved) this.#checkUnique(entry);
    this.#write(entry, "put");
    return entry;
  }

  /** Stores what the logger has learnt about a meter, even beyond the list's room: it would not be logged otherwise. */
  save(entry: MeterEntry): void {
    this.#write(entry, "force");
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

  #write(entry: MeterEntry, how: "put" | "force"): void {
    this.#checkNotBusy();
    const previous = this.get(entry.number);
    this.#documents[how](storageKeyOf(entry.number), encodeEntry(entry));
    this.#index.set(entry);
    this.#listener(previous ? "changed" : "added", entry.number, previous);
  }

  #read(number: number): MeterEntry | undefined {
    const bytes = this.#documents.get(storageKeyOf(number));
    // An entry that has been damaged gives up its number.
    if (!bytes) this.#index.delete(number);
    return bytes && decodeEntry(number, bytes);
  }

  #first(candidates: Iterable<number>, fits: (entry: MeterEntry) => boolean): MeterEntry | undefined {
    for (const number of candidates) {
      const entry = this.get(number);
      if (entry && fits(entry)) return entry;
    }
    return undefined;
  }

  #forget(entry: MeterEntry): void {
    this.#index.delete(entry.number);
    this.#listener("removed", entry.number, entry);
  }

  #checkUnique({ address, number, fabricationNumber }: MeterEntry): void {
    const other = this.find(address, fabricationNumber, number);
    if (!other) return;
    throw new Failure("duplicate-meter", `${address} is already on the list, as meter number ${other.number}.`, {
      address,
      number: other.number,
    });
  }

  #checkNotBusy(): void {
    if (this.#transaction) throw new Failure("list-busy", "A meter list is being loaded. Try again in a moment.");
  }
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
