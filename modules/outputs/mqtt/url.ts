import { Failure } from "../../base/failure.js";
import { validate } from "../../base/fields.js";
import { MQTT_SECTION, type MqttSettings } from "./settings.js";

export type Broker = Pick<MqttSettings, "host" | "port" | "user" | "password" | "tls">;

/** Reads mqtt[s]://[USER[:PASSWORD]@]HOST[:PORT]. The error does not quote the URL, which may hold a password. */
export function parseBrokerUrl(url: string): Broker {
  const match = /^mqtt(s?):\/\/(?:([^:]*?)(?::(.*))?@)?(?:\[(.+)\]|([^:/@]+))(?::(\d+))?\/?$/i.exec(url);
  if (!match) throw invalidUrl();
  const given = { host: match[4] ?? match[5], port: match[6], user: decode(match[2]), password: decode(match[3]) };
  const values = validate(MQTT_SECTION.fields, given);
  MQTT_SECTION.check?.(values);
  return { host: values.host, port: values.port, user: values.user, password: values.password, tls: !!match[1] };
}

function decode(text = ""): string {
  try {
    return decodeURIComponent(text);
  } catch {
    throw invalidUrl();
  }
}

function invalidUrl(): Failure {
  const form = "mqtt://[USER:PASSWORD@]HOST[:PORT], or mqtts:// for TLS";
  return new Failure("invalid-mqtt-url", `Write the broker as ${form}, and a % in the password as %25.`);
}
