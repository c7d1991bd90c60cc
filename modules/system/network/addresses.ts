const OCTET = "(?:25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)";
export const IPV4_PATTERN = `${OCTET}(?:\\.${OCTET}){3}`;

export function addressBytes(address: string): number[] {
  return address.split(".").map(Number);
}

/** A dotted IPv4 address as a signed 32-bit number. */
export function addressBits(address: string): number {
  return addressBytes(address).reduce((bits, byte) => (bits << 8) | byte, 0);
}
