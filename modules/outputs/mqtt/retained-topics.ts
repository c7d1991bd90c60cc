import { type Documents, readDocument, writeDocument } from "../../storage/json-document.js";
import { KEY, locateRow } from "../../storage/keys.js";
import type { TopicSettings } from "./topics.js";

export interface Destination extends TopicSettings {
  readonly host: string;
}

/** Remembers in flash what is retained at the broker, so that it can be removed after any outage or restart. */
export class RetainedTopics {
  readonly #documents: Documents;

  constructor(documents: Documents) {
    this.#documents = documents;
  }

  destination(): Destination | undefined {
    return readDocument(this.#documents, KEY.mqttDestination);
  }

  setDestination(destination: Destination): void {
    writeDocument(this.#documents, KEY.mqttDestination, destination);
  }

  /** Whose topics were published under a meter number. */
  identity(number: number): string | null {
    const { key, row } = locateRow(KEY.mqttRetainedMeters, number);
    return this.#rows(key)[row] ?? null;
  }

  setIdentity(number: number, identity: string | null): void {
    const { key, row } = locateRow(KEY.mqttRetainedMeters, number);
    const rows = this.#rows(key);
    rows[row] = identity;
    writeDocument(this.#documents, key, rows);
  }

  #rows(key: number): (string | null)[] {
    return readDocument(this.#documents, key) ?? [];
  }
}
