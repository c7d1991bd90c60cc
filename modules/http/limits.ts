import { frozen } from "../base/frozen.js";
import { MINUTE, SECOND } from "../base/time.js";

// docs/firmware.md states these limits to users.

export const MAX_REQUEST_LINE_BYTES = 1024;
/** The request line and all headers. Those that are not kept pass through without being stored. */
export const MAX_HEAD_BYTES = 16384;
export const MAX_HEADERS = 100;
export const MAX_KEPT_HEADER_BYTES = 1536;
/** Above any firmware slot. Each route has a lower limit of its own. */
export const MAX_BODY_BYTES = 8 * 1024 * 1024;

/**
 * Requests that are served at once: a fourth stream would not fit the heap beside a poll, MQTT and Modbus.
 * Further ones wait in the network stack, where they cost no heap.
 */
export const MAX_REQUESTS = 3;
export const MAX_CONNECTIONS = 16;
/** Connections beyond the limit that are kept just long enough to answer 503. */
export const MAX_REJECTED_CONNECTIONS = 8;

/** How long a client may send or accept nothing when it is its turn. */
export const IDLE_TIMEOUT = 10 * SECOND;
/** A head takes one or two packets, so a slow one is rejected sooner when other requests wait. */
export const BUSY_HEAD_TIMEOUT = SECOND;
/** Those ahead may each be an export of years. */
export const QUEUE_TIMEOUT = 5 * MINUTE;
/** A very slow client must not hold a connection for ever. */
export const MIN_BYTES_PER_SECOND = 200;

export const METHODS = frozen(["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"]);

/** The only headers that `HttpRequest.header` knows. */
export const KEPT_HEADERS = frozen([
  "authorization",
  "content-length",
  "content-type",
  "cookie",
  "expect",
  "host",
  "if-none-match",
  "origin",
  "referer",
  "sec-fetch-site",
  "transfer-encoding",
  "x-requested-with",
]);

/** Browsers also send the cookies of other programs on the same host name, which are dropped. */
export const KEPT_COOKIE_PREFIX = "tallybus";
