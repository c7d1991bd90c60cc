import { dnsLookup } from "./native.js";

/** The IPv4 address for a name or an address. Rejects if there is none. */
export function resolveHost(host: string): Promise<string> {
  return new Promise((resolve, reject) => {
    if (/^\d+(\.\d+){3}$/.test(host)) resolve(host);
    else dnsLookup(host, (address) => (address ? resolve(address) : reject(new Error(`${host} is not known`))));
  });
}
