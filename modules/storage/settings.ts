import { type Fields, type Values, validate } from "../base/fields.js";
import { type Documents, readDocument, writeDocument } from "./json-document.js";

/** A group of settings that is stored and changed as one. Each field has a default or is optional. */
export interface Section<F extends Fields = Fields> {
  readonly name: string;
  /** Of its document in the store, from keys.ts. */
  readonly key: number;
  readonly fields: F;
  /** Restored only from a backup with its secrets, as a network without its passphrase would cut the device off. */
  readonly needsSecrets?: boolean;
  /** Throws a Failure if values that are valid one by one do not fit together. */
  check?(values: Values<F>): void;
  /** Like `check`, but not for a restore: the backups of earlier releases may hold what it refuses. */
  checkChange?(values: Values<F>, previous: Values<F>): void;
  /** Adjusts the values that depend on others. */
  normalize?(values: Values<F>, previous: Values<F>): void;
}

type SettingsDocuments = Pick<Documents, "get" | "has" | "put">;

/** Settings live in flash and are parsed when asked for, so that they cost no heap in between. */
export class Settings {
  readonly #documents: SettingsDocuments;
  readonly #checks: { key: number; check: (values: never) => void }[] = [];
  readonly #subscribers: { key: number; listener: () => void }[] = [];

  constructor(documents: SettingsDocuments) {
    this.#documents = documents;
  }

  get<F extends Fields>(section: Section<F>): Values<F> {
    const stored = readDocument<Record<string, unknown>>(this.#documents, section.key) ?? {};
    const values: Record<string, unknown> = {};
    for (const name in section.fields) {
      values[name] = name in stored ? stored[name] : (section.fields[name]!.default ?? null);
    }
    return values as Values<F>;
  }

  /** Much cheaper than `get` for one field of a long section. */
  field<F extends Fields, Name extends keyof F & string>(section: Section<F>, name: Name): Values<F>[Name] {
    const stored = readDocument<Record<string, unknown>>(this.#documents, section.key)?.[name];
    return (stored === undefined ? (section.fields[name]!.default ?? null) : stored) as Values<F>[Name];
  }

  /** Whether the section was ever saved. */
  has(section: Section): boolean {
    return this.#documents.has(section.key);
  }

  /** Throws what `update` would throw. */
  check<F extends Fields>(section: Section<F>, patch: unknown): void {
    const previous = this.get(section);
    const values = validate(section.fields, patch, previous);
    section.check?.(values);
    section.checkChange?.(values, previous);
    for (const { key, check } of this.#checks) if (key === section.key) check(values as never);
  }

  /** Changes the fields that the patch names and leaves the others. */
  update<F extends Fields>(section: Section<F>, patch: unknown): Values<F> {
    this.check(section, patch);
    const values = this.stage(section, patch, this.#documents);
    this.notify(section);
    return values;
  }

  /** Checks a change and writes it into a transaction. Once that is committed, call `notify`. */
  stage<F extends Fields>(section: Section<F>, patch: unknown, into: Pick<Documents, "put">): Values<F> {
    const previous = this.get(section);
    const values = validate(section.fields, patch, previous);
    section.check?.(values);
    section.normalize?.(values, previous);
    writeDocument(into, section.key, values);
    return values;
  }

  /** Adds a check that needs more than the section's own values, such as the board. Like `checkChange`, it is not for a restore. */
  addCheck<F extends Fields>({ key }: Section<F>, check: (values: Values<F>) => void): void {
    this.#checks.push({ key, check });
  }

  notify({ key }: Pick<Section, "key">): void {
    for (const subscriber of this.#subscribers) if (subscriber.key === key) subscriber.listener();
  }

  subscribe({ key }: Pick<Section, "key">, listener: () => void): void {
    this.#subscribers.push({ key, listener });
  }
}
