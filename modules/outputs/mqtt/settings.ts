import { Failure } from "../../base/failure.js";
import type { Values } from "../../base/fields.js";
import { frozen } from "../../base/frozen.js";
import { KEY } from "../../storage/keys.js";
import type { Section } from "../../storage/settings.js";

const PREFIX = frozen({
  type: "text",
  maxLength: 48,
  pattern: "[\\w.-]+(?:/[\\w.-]+)*",
  expected: "topic levels of letters, digits, _ . and -, with / between them and at most 48 characters in all",
});

const FIELDS = frozen({
  enabled: { type: "boolean", default: false, label: "Publish to an MQTT broker" },
  host: {
    type: "text",
    maxLength: 100,
    pattern: "[\\w.-]+|[\\dA-Fa-f]*:[\\dA-Fa-f]*:[\\dA-Fa-f:.]*",
    expected: "a host name or an IP address, without mqtt:// or a port",
    optional: true,
    label: "Broker",
  },
  port: { type: "integer", min: 1, max: 65535, optional: true, label: "Port, unless 1883 (8883 with TLS)" },
  user: { type: "text", maxLength: 64, optional: true, label: "User name" },
  password: { type: "text", maxLength: 128, optional: true, secret: true, label: "Password" },
  tls: { type: "boolean", default: false, label: "Use TLS and verify the broker's certificate" },
  certificate: {
    type: "text",
    maxLength: 2400,
    // Allows line breaks. A greedy pattern would make XS keep a backtracking state for every character.
    pattern: "[^]*?",
    expected: "one certificate in PEM form, of at most 2400 characters",
    optional: true,
    label: "Certificate of the authority that signed the broker's (PEM)",
  },
  prefix: { ...PREFIX, default: "tallybus", label: "Topic prefix" },
  gatewayId: {
    type: "text",
    maxLength: 24,
    pattern: "[A-Za-z0-9-]+",
    expected: "at most 24 letters, digits and hyphens",
    optional: true,
    label: "This gateway's name in topics and series, unique at the broker; its own id if left empty",
  },
  homeAssistant: { type: "boolean", default: true, label: "Announce the meters to Home Assistant" },
  discoveryPrefix: { ...PREFIX, default: "homeassistant", label: "Home Assistant's discovery prefix" },
});

export type MqttSettings = Values<typeof FIELDS>;

export const MQTT_SECTION: Section<typeof FIELDS> = frozen({
  name: "mqtt",
  key: KEY.mqttSettings,
  fields: FIELDS,
  check({ enabled, host, user, password, certificate }: MqttSettings): void {
    if (enabled && !host) throw incomplete("host", 'MQTT needs a broker. Enter its name or address as "host".');
    if (password && !user) throw incomplete("user", 'MQTT sends a password only with a user name. Enter "user" too.');
    if (certificate) certificateBody(certificate);
  },
});

const PEM_BEGIN = "-----BEGIN CERTIFICATE-----";
const PEM_END = "-----END CERTIFICATE-----";

/** The Base64 between the marks of a PEM certificate, whether or not a form has swallowed its line breaks. */
export function certificateBody(pem: string): string {
  const start = pem.indexOf(PEM_BEGIN);
  const body = pem.slice(start + PEM_BEGIN.length, pem.lastIndexOf(PEM_END)).replace(/\s/g, "");
  // Every certificate is a DER sequence with a two-byte length, which Base64 spells MI.
  if (start >= 0 && body.startsWith("MI") && body.length % 4 === 0 && !/[^A-Za-z\d+/=]/.test(body)) return body;
  const message = `"certificate" must be exactly one certificate, from ${PEM_BEGIN} to ${PEM_END}.`;
  throw new Failure("invalid-certificate", message, { field: "certificate" });
}

function incomplete(field: string, message: string): Failure {
  return new Failure("mqtt-incomplete", message, { field });
}
