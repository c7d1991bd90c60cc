import { Failure } from "../../base/failure.js";
import type { Values } from "../../base/fields.js";
import { frozen } from "../../base/frozen.js";
import { toUtf8 } from "../../base/utf8.js";
import { KEY } from "../../storage/keys.js";
import type { Section } from "../../storage/settings.js";
import { addressBits, IPV4_PATTERN } from "./addresses.js";
import { ssidBytes } from "./ssid.js";

const MAX_SSID_BYTES = 32;
const LABEL_PATTERN = "[A-Za-z0-9](?:[A-Za-z0-9-]*[A-Za-z0-9])?";

const IPV4 = frozen({
  type: "text",
  maxLength: 15,
  pattern: IPV4_PATTERN,
  expected: "an IPv4 address such as 192.168.1.20",
  optional: true,
});

const NETWORK_FIELDS = frozen({
  mode: { type: "choice", choices: ["join", "standalone"], optional: true, label: "Join a network, or be one" },
  ssid: { type: "text", maxLength: MAX_SSID_BYTES, optional: true, label: "Network to join" },
  passphrase: { type: "text", maxLength: 64, optional: true, secret: true, label: "Its passphrase, if it has one" },
  addressing: { type: "choice", choices: ["dhcp", "static"], default: "dhcp", label: "How to get an address" },
  address: { ...IPV4, label: "Static address" },
  netmask: { ...IPV4, default: "255.255.255.0", label: "Netmask" },
  gateway: { ...IPV4, label: "Gateway" },
  dns: { ...IPV4, label: "DNS server, if it is not the gateway" },
  accessPointPassphrase: {
    type: "text",
    maxLength: 63,
    pattern: "[ -~]{8,63}",
    expected: "8 to 63 ASCII characters",
    optional: true,
    secret: true,
    label: "Passphrase of the standalone network",
  },
  hostName: {
    type: "text",
    maxLength: 32,
    pattern: LABEL_PATTERN,
    expected: "up to 32 letters, digits and inner hyphens",
    optional: true,
    label: "Device name, instead of the one from the MAC address",
  },
});

export type NetworkSettings = Values<typeof NETWORK_FIELDS>;

export const NETWORK_SECTION: Section<typeof NETWORK_FIELDS> = frozen({
  name: "network",
  key: KEY.networkSettings,
  fields: NETWORK_FIELDS,
  needsSecrets: true,
  check: checkNetwork,
});

function checkNetwork(network: NetworkSettings): void {
  if (network.mode === "standalone" && !network.accessPointPassphrase) {
    throw invalid("accessPointPassphrase", "is needed in standalone mode: the access point is never open");
  }
  if (network.mode !== "join") return;
  if (!network.ssid) throw invalid("ssid", "is needed to join a network");
  if (ssidBytes(network.ssid).length > MAX_SSID_BYTES) throw invalid("ssid", "is longer than 32 bytes in UTF-8");
  if (network.passphrase && !isPassphrase(network.passphrase)) {
    throw invalid("passphrase", "must be 8 to 63 bytes or 64 hex digits, or empty for an open network");
  }
  if (network.addressing === "static") checkStaticAddress(network);
}

function isPassphrase(text: string): boolean {
  const { length } = toUtf8(text);
  return (length >= 8 && length <= 63) || /^[0-9a-f]{64}$/i.test(text);
}

/** A mistake here leaves the device joined but out of reach, which nothing on it can notice. */
function checkStaticAddress({ address, netmask, gateway }: NetworkSettings): void {
  if (!address) throw invalid("address", "is needed with static addressing");
  const hostBits = ~addressBits(netmask ?? "0.0.0.0");
  if (hostBits < 3 || (hostBits & (hostBits + 1)) !== 0) throw invalid("netmask", "must be like 255.255.255.0");
  const bits = addressBits(address);
  const first = bits >>> 24;
  if (first === 0 || first === 127 || first > 223 || (bits & hostBits) === 0 || (bits & hostBits) === hostBits) {
    throw invalid("address", "is not one that a device in this subnet can have");
  }
  if (gateway && (gateway === address || ((addressBits(gateway) ^ bits) & ~hostBits) !== 0)) {
    throw invalid("gateway", "must be another address in the same subnet");
  }
}

function invalid(field: string, problem: string): Failure {
  return new Failure("invalid-network", `"${field}" ${problem}.`, { field });
}
