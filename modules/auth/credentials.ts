import { isRecord } from "../base/fields.js";
import { frozen } from "../base/frozen.js";
import { readDocument, writeDocument } from "../storage/json-document.js";
import { KEY } from "../storage/keys.js";
import type { SystemDocuments } from "../system/context.js";

/** Salt and hash are in hex. */
export interface PasswordHash {
  readonly salt: string;
  readonly rounds: number;
  readonly hash: string;
}

export interface Credentials {
  /** Null while set-up is open. */
  readonly password: PasswordHash | null;
  /** The SHA-256 of the read-only token, in hex. */
  readonly token: string | null;
}

interface Copy extends Credentials {
  readonly generation: number;
}

const CREDENTIAL_KEYS = frozen([KEY.credentials, KEY.credentialsCopy]);
/** More would keep a log-in waiting for hours. */
const MAX_ROUNDS = 1_000_000;

/**
 * Reads the newer of two copies. With neither, only a store that holds nothing else of an owner's counts as new:
 * losing the password must not open set-up to whoever is in range.
 */
export function readCredentials(documents: SystemDocuments): Credentials | "damaged" {
  const copy = newestCopy(documents);
  if (copy) return { password: copy.password, token: copy.token };
  // The meters and the settings that set-up writes come before this key.
  for (let key = 0; key <= KEY.networkSettings; key++) if (documents.has(key)) return "damaged";
  return { password: null, token: null };
}

export function writeCredentials(documents: SystemDocuments, credentials: Credentials): void {
  const generation = (newestCopy(documents)?.generation ?? 0) + 1;
  for (const key of CREDENTIAL_KEYS) writeDocument(documents, key, { ...credentials, generation });
}

function newestCopy(documents: SystemDocuments): Copy | undefined {
  let newest: Copy | undefined;
  for (const key of CREDENTIAL_KEYS) {
    const copy: unknown = readDocument(documents, key);
    if (isCopy(copy) && copy.generation > (newest?.generation ?? 0)) newest = copy;
  }
  return newest;
}

function isCopy(copy: unknown): copy is Copy {
  if (!isRecord(copy) || !Number.isInteger(copy.generation)) return false;
  return (copy.token === null || isHex(copy.token, 32)) && (copy.password === null || isHash(copy.password));
}

function isHash(value: unknown): boolean {
  if (!isRecord(value) || typeof value.rounds !== "number") return false;
  return value.rounds >= 1 && value.rounds <= MAX_ROUNDS && isHex(value.salt, 16) && isHex(value.hash, 32);
}

function isHex(value: unknown, bytes: number): boolean {
  return typeof value === "string" && value.length === 2 * bytes && /^[0-9A-F]*$/.test(value);
}
