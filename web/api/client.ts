import { Failure } from "../../modules/base/failure.js";
import { json } from "../../modules/base/json.js";
import { MINUTE, SECOND } from "../../modules/base/time.js";
import { Observable } from "../base/observable.js";
import { Semaphore } from "../base/semaphore.js";
import { parseExactJson } from "./exact-json.js";
import { JsonArrayReader } from "./json-array-reader.js";

type Method = "GET" | "POST" | "PUT" | "PATCH" | "DELETE";

export interface Options {
  /** A Blob goes as it is, anything else as JSON. */
  readonly body?: unknown;
  readonly signal?: AbortSignal;
  /** The admin's, for a request that has no session. */
  readonly password?: string;
  /** Milliseconds without a byte after which the device counts as unreachable. */
  readonly timeout?: number;
  /** The share of the body that has been sent. */
  onProgress?(share: number): void;
  /** The part of a successful answer that has arrived. */
  onText?(text: string): void;
}

/** False from a request that got no answer until the next that gets one. */
export const reachable = new Observable(true);
/** True once the recovery application has answered in place of the application. */
export const inRecovery = new Observable(false);
/** Counts the responses that require a login. */
export const unauthorizedCount = new Observable(0);

/** The device has few connections, and other clients need some. */
const connections = new Semaphore(2);
const READ_TIMEOUT = 20 * SECOND;
/** A write may wait its turn on the bus and then talk to 250 meters. */
const WRITE_TIMEOUT = 30 * MINUTE;

export function get<T>(path: string, signal?: AbortSignal): Promise<T> {
  return request("GET", path, { signal });
}

/** For requests that change something. If the answer is lost, the change may have been made all the same. */
export async function send<T>(method: Method, path: string, body?: unknown): Promise<T> {
  try {
    return await request(method, path, { body });
  } catch (error) {
    if (!isUnanswered(error)) throw error;
    throw new Failure("connection-lost", "The device did not answer.");
  }
}

/** Whether a request failed without an answer from the device. */
export function isUnanswered(error: unknown): boolean {
  return ["unreachable", "connection-lost"].includes(Failure.from(error).code);
}

/** Gets an array of objects, and passes on the items as they arrive. */
export function getItems<T>(path: string, signal: AbortSignal, onItems: (items: T[]) => void): Promise<T[]> {
  const reader = new JsonArrayReader();
  return request("GET", path, { signal, onText: (text) => onItems(reader.newItems(text) as T[]) });
}

export async function request<T>(method: Method, path: string, options: Options): Promise<T> {
  const text = await textOf(await transfer(method, path, options));
  return (text ? parseExactJson(text) : undefined) as T;
}

/** A plain link would open a third connection, and save an error as if it were the file. */
export async function download(path: string, fileName: string, signal?: AbortSignal): Promise<void> {
  const link = document.createElement("a");
  link.href = URL.createObjectURL((await transfer("GET", path, { signal, timeout: MINUTE })) as Blob);
  link.download = fileName;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), MINUTE);
}

export type Query = Readonly<Record<string, string | number | boolean | undefined>>;

export function withQuery(path: string, query: Query): string {
  const given = Object.entries(query).filter(([, value]) => value !== undefined);
  return `${path}?${new URLSearchParams(given.map(([name, value]) => [name, String(value)]))}`;
}

async function transfer(method: Method, path: string, options: Options): Promise<Blob | string> {
  const { status, response } = await connections.run(() => exchange(method, path, options));
  reachable.set(status > 0);
  if (!status) throw new Failure("unreachable", "The device does not answer.");
  if (status < 400) return response;
  const failure = failureOf(status, await textOf(response));
  if (failure.code === "login-required") unauthorizedCount.set(unauthorizedCount.value + 1);
  if (failure.code === "in-recovery") inRecovery.set(true);
  throw failure;
}

async function textOf(response: Blob | string): Promise<string> {
  return typeof response === "string" ? response : response.text();
}

/** XMLHttpRequest, because `fetch` does not tell how far an upload has come. */
function exchange(method: Method, path: string, options: Options): Promise<XMLHttpRequest> {
  const {
    body,
    signal,
    password,
    onProgress,
    onText,
    timeout = method === "GET" ? READ_TIMEOUT : WRITE_TIMEOUT,
  } = options;
  return new Promise((resolve, reject) => {
    const cancelled = new Failure("cancelled", "The request was cancelled.");
    if (signal?.aborted) return reject(cancelled);
    const xhr = new XMLHttpRequest();
    const abort = (): void => xhr.abort();
    let timer: ReturnType<typeof setTimeout> | undefined;
    const restartTimeout = (): void => {
      clearTimeout(timer);
      timer = setTimeout(abort, timeout);
    };
    xhr.open(method, path);
    xhr.responseType = onText ? "text" : "blob";
    // Tells the device to refuse without the challenge that makes a browser open its own login box.
    xhr.setRequestHeader("x-requested-with", "tallybus");
    if (password) xhr.setRequestHeader("authorization", basicAuthorization(password));
    xhr.onprogress = () => {
      restartTimeout();
      if (xhr.status === 200) onText?.(xhr.responseText);
    };
    xhr.upload.onprogress = ({ loaded, total }) => {
      restartTimeout();
      onProgress?.(loaded / total);
    };
    xhr.onloadend = () => {
      clearTimeout(timer);
      signal?.removeEventListener("abort", abort);
      if (signal?.aborted) reject(cancelled);
      else resolve(xhr);
    };
    signal?.addEventListener("abort", abort);
    restartTimeout();
    const isRaw = body instanceof Blob;
    if (method !== "GET") xhr.setRequestHeader("content-type", isRaw ? "application/octet-stream" : "application/json");
    xhr.send(isRaw || body === undefined ? body : json(body));
  });
}

function basicAuthorization(password: string): string {
  return `Basic ${btoa(String.fromCharCode(...new TextEncoder().encode(`admin:${password}`)))}`;
}

function failureOf(status: number, text: string): Failure {
  try {
    const { code, message, details } = JSON.parse(text).error;
    return new Failure(code, message, details);
  } catch {
    return new Failure("http-status", `The device answered with HTTP status ${status}.`, { status });
  }
}
