// The packets that a client of MQTT 3.1.1 sends. Section numbers are the standard's.
import { joinBytes } from "../../base/bytes.js";
import { toUtf8 } from "../../base/utf8.js";
import type { MqttMessage, MqttOptions } from "../../platform/mqtt.js";

const CONNECT = 0x10;
const PUBLISH_QOS_1 = 0x32;
const SUBSCRIBE = 0x82;
const PINGREQ = 0xc0;

const PROTOCOL_LEVEL = 4;
/** A clean session, and a will that is retained and has QoS 1. */
const CONNECT_FLAGS = 0x02 | 0x04 | 0x08 | 0x20;
const USER_FLAG = 0x80;
const PASSWORD_FLAG = 0x40;
/** One message is in flight at a time, so each can have the same packet identifier. */
const PUBLISH_ID = 1;
const SUBSCRIBE_ID = 2;

/** 3.1. A password without a user name is not allowed, so it goes with an empty one. */
export function connectPacket({ clientId, will, user, password, keepAlive }: MqttOptions): Uint8Array {
  const login = password ? [user ?? "", password] : user ? [user] : [];
  const flags = CONNECT_FLAGS | (login.length ? USER_FLAG : 0) | (password ? PASSWORD_FLAG : 0);
  const payload = [clientId, will.topic, will.payload, ...login].map(text);
  return packet(CONNECT, [text("MQTT"), [PROTOCOL_LEVEL, flags], uint16(keepAlive), ...payload]);
}

/** 3.3, up to the payload. */
export function publishHeader({ topic, retain, length }: MqttMessage): Uint8Array {
  return packet(PUBLISH_QOS_1 | Number(retain), [text(topic), uint16(PUBLISH_ID)], length);
}

/** 3.8, with QoS 0. */
export function subscribePacket(topics: readonly string[]): Uint8Array {
  return packet(SUBSCRIBE, [uint16(SUBSCRIBE_ID), ...topics.map((topic) => joinBytes([text(topic), [0]]))]);
}

/** 3.12 */
export function pingPacket(): Uint8Array {
  return packet(PINGREQ, []);
}

/** 2.2. `following` counts bytes of the packet that are sent later. */
function packet(first: number, parts: readonly ArrayLike<number>[], following = 0): Uint8Array {
  const body = joinBytes(parts);
  const header = [first];
  let length = body.length + following;
  for (; length > 0x7f; length >>= 7) header.push((length & 0x7f) | 0x80);
  return joinBytes([header, [length], body]);
}

function text(value: string): Uint8Array {
  const bytes = toUtf8(value);
  return joinBytes([uint16(bytes.length), bytes]);
}

function uint16(value: number): number[] {
  return [value >> 8, value & 0xff];
}
