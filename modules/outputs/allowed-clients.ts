import { frozen } from "../base/frozen.js";

const OCTET = "(?:25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)";

export const ALLOWED_CLIENTS_FIELD = frozen({
  type: "list",
  maxLength: 8,
  item: {
    type: "text",
    maxLength: 18,
    pattern: `${OCTET}(?:\\.${OCTET}){3}(?:/(?:3[0-2]|[12]?\\d))?`,
    expected: "an IPv4 address such as 192.168.1.20, or a network such as 192.168.1.0/24",
  },
  default: [],
  label: "Addresses or networks that may connect; anyone may if there are none",
});

export function isAllowed(allowedClients: readonly string[], address: string): boolean {
  return !allowedClients.length || allowedClients.some((network) => contains(network, address));
}

function contains(network: string, address: string): boolean {
  const [base = "", bits = "32"] = network.split("/");
  const size = 2 ** (32 - Number(bits));
  return Math.floor(toNumber(base) / size) === Math.floor(toNumber(address) / size);
}

/** NaN, which equals nothing, unless the address is IPv4. */
function toNumber(address: string): number {
  const octets = address.split(".");
  return octets.length === 4 ? octets.reduce((sum, octet) => sum * 256 + Number(octet), 0) : Number.NaN;
}
