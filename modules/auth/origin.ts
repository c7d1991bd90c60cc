import { frozen } from "../base/frozen.js";
import type { HttpRequest } from "../platform/http.js";
import type { SystemContext } from "../system/context.js";
import { deviceName, factoryName } from "../system/network/names.js";
import { ACCESS_SECTION } from "./settings.js";

/** Domains that mDNS and home routers put after a device's name. An attacker cannot register names in them. */
const LOCAL_DOMAINS = frozen(["", ".local", ".lan", ".home", ".home.arpa", ".internal", ".localdomain", ".fritz.box"]);

/**
 * In DNS rebinding an attacker's page points its own name at the device, and the browser then treats the two as one
 * site. That name stays in the Host header, so only addresses and the device's own names are served.
 */
export function isOwnHost(context: SystemContext, http: HttpRequest): boolean {
  const host = http.header("host");
  // Browsers always send one.
  if (host === undefined) return true;
  const name = host.toLowerCase().replace(/\.?(:\d*)?$/, "");
  if (/^(\d+\.\d+\.\d+\.\d+|\[[0-9a-f:.]+\]|localhost)$/.test(name)) return true;
  const ownNames = [deviceName(context), factoryName(context.machine), ...(context.machine.hostNames ?? [])];
  const isOwn = (own: string): boolean => LOCAL_DOMAINS.some((domain) => name === own.toLowerCase() + domain);
  return ownNames.some(isOwn) || isListed(context, name);
}

/** Whether a page of another site made the browser send this. Scripts send none of these headers, and pass. */
export function isCrossSite(context: SystemContext, http: HttpRequest): boolean {
  const origin = http.header("origin");
  if (origin !== undefined) return !isOwnPage(context, http, origin);
  // A link from elsewhere may lead here: the other site cannot see the answer, and GET changes nothing.
  if (http.method === "GET" || http.method === "HEAD") return false;
  const site = http.header("sec-fetch-site");
  if (site !== undefined) return site !== "same-origin" && site !== "none";
  const referer = http.header("referer");
  return referer !== undefined && !isOwnPage(context, http, referer);
}

function isOwnPage(context: SystemContext, http: HttpRequest, url: string): boolean {
  const authority = /^https?:\/\/([^/]+)/i.exec(url)?.[1]?.toLowerCase();
  if (authority === undefined) return false;
  // A reverse proxy may replace the Host header; the name under which it serves the page is then a listed one.
  return authority === http.header("host")?.toLowerCase().replace(/:80$/, "") || isListed(context, authority);
}

function isListed({ settings }: SystemContext, name: string): boolean {
  return settings.get(ACCESS_SECTION).allowedHosts.some((allowed) => allowed.toLowerCase() === name);
}
