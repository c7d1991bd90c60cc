import { frozen } from "../../base/frozen.js";
import { type Documents, readDocument, writeDocument } from "../../storage/json-document.js";
import { locate } from "../meter-table.js";
import type { Names } from "./topics.js";

const DESTINATION_SLOT = 269;
const IDENTITIES = frozen({ firstSlot: 270, rowsPerSlot: 50 });

export interface Destination extends Names {
  readonly host: string;
}

/** Remembers in flash what is retained at the broker, so that it can be removed after any outage or restart. */
export class Ledger {
  readonly #documents: Documents;

  constructor(documents: Documents) {
    this.#documents = documents;
  }

  destination(): Destination | undefined {
    return readDocument(this.#documents, DESTINATION_SLOT);
  }

  setDestination(destination: Destination): void {
    writeDocument(this.#documents, DESTINATION_SLOT, destination);
  }

  /** Whose topics were published under a meter number. */
  identity(number: number): string | null {
    const { slot, row } = locate(IDENTITIES, number);
    return this.#rows(slot)[row] ?? null;
  }

  setIdentity(number: number, identity: string | null): void {
    const { slot, row } = locate(IDENTITIES, number);
    const rows = this.#rows(slot);
    rows[row] = identity;
    writeDocument(this.#documents, slot, rows);
  }

  #rows(slot: number): (string | null)[] {
    return readDocument(this.#documents, slot) ?? [];
  }
}
