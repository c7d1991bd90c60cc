import type { HttpRequest } from "../platform/http.js";
import { TOKEN_BYTES } from "./secrets.js";

const COOKIE = "tallybus_session=";
// No Secure attribute: browsers would never send the cookie over HTTP.
const COOKIE_ATTRIBUTES = "; Path=/; HttpOnly; SameSite=Strict";

/** The value of Set-Cookie that hands out a session, or takes it back. */
export function sessionCookie(id: string | undefined): string {
  return COOKIE + (id ?? "; Max-Age=0") + COOKIE_ATTRIBUTES;
}

/** Cookies of other services on the same address may come with it, so the header is searched and not split. */
export function sessionId(http: HttpRequest): string | undefined {
  const cookies = http.header("cookie") ?? "";
  for (let at = cookies.indexOf(COOKIE); at >= 0; at = cookies.indexOf(COOKIE, at + 1)) {
    const start = at + COOKIE.length;
    if (at === 0 || "; ".includes(cookies[at - 1]!)) return cookies.slice(start, start + 2 * TOKEN_BYTES);
  }
  return undefined;
}

/** What follows the given scheme, which is in lower case, in the Authorization header. */
export function authorization(http: HttpRequest, scheme: string): string | undefined {
  const value = http.header("authorization");
  return value?.slice(0, scheme.length + 1).toLowerCase() === `${scheme} `
    ? value.slice(scheme.length).trim()
    : undefined;
}

const ADMIN_PREFIX = "admin:";

/** The password in Basic credentials (RFC 7617). Undefined if they are malformed or another user's. */
export function adminPassword(credentials: string): Uint8Array | undefined {
  const bytes = fromBase64(credentials);
  if (!bytes || String.fromCharCode(...bytes.subarray(0, ADMIN_PREFIX.length)) !== ADMIN_PREFIX) return undefined;
  return bytes.subarray(ADMIN_PREFIX.length);
}

const BASE64_DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

function fromBase64(text: string): Uint8Array | undefined {
  const digits = text.split("=", 1)[0]!;
  const bytes = new Uint8Array((digits.length * 3) >> 2);
  let bits = 0;
  for (let index = 0; index < digits.length; index++) {
    const value = BASE64_DIGITS.indexOf(digits[index]!);
    if (value < 0) return undefined;
    bits = (bits << 6) | value;
    // Of each four digits, the last three complete a byte.
    if (index & 3) bytes[index - (index >> 2) - 1] = bits >> (6 - 2 * (index & 3));
  }
  return bytes;
}
