import { joinBytes } from "../../base/bytes.js";
import { frozen } from "../../base/frozen.js";
import type { Datagram } from "../../platform/network.js";
import { addressBytes } from "./addresses.js";

// The SDK's responders do not serve here. Its DNS server puts the answer behind a query's EDNS record, where none is
// read. Its mDNS parser follows a name that points at itself until the heap is full, so one packet resets the device.

export const DNS_PORT = 53;
export const MDNS_PORT = 5353;
export const MDNS_GROUP = "224.0.0.251";

const HEADER_BYTES = 12;
const MAX_NAME_STEPS = 64;
const MAX_QUESTIONS = 16;
const POINTER = 0xc0;
const TYPE = frozen({ a: 1, aaaa: 28, nsec: 47, any: 255 });
const CLASS_IN = 1;
/** In a question it asks for a unicast answer; in an answer it replaces what caches hold. */
const MDNS_FLAG = 0x8000;
const RESPONSE = 0x80;
const OPCODE = 0x78;
const AUTHORITATIVE = 0x04;
const RECURSION_DESIRED = 0x01;
/** In seconds, from RFC 6762 sections 10 and 6.7. */
const MDNS_LIFETIME = 120;
const LEGACY_LIFETIME = 10;

interface Question {
  /** As on the wire, with pointers followed. */
  readonly name: Uint8Array;
  readonly type: number;
  readonly unicast: boolean;
  readonly end: number;
}

/** Answers a query (RFC 1035) for any name with the given address, and one for another type with no record. */
export function answerCaptive(query: Uint8Array, address: string): Uint8Array | undefined {
  const question = questionCount(query) === 1 ? readQuestion(query, HEADER_BYTES) : undefined;
  if (!question) return undefined;
  // With a lifetime of 0 the phone forgets the answer once set-up is over.
  const answer = question.type === TYPE.a ? record(TYPE.a, CLASS_IN, 0, addressBytes(address)) : undefined;
  return reply(query, question, answer);
}

/** Answers a multicast query (RFC 6762) that asks for NAME.local. */
export function answerMdns(query: Datagram, name: string, address: string): Datagram | undefined {
  const own = localName(name);
  let at = HEADER_BYTES;
  for (let left = Math.min(questionCount(query.bytes), MAX_QUESTIONS); left > 0; left--) {
    const question = readQuestion(query.bytes, at);
    if (!question) break;
    at = question.end;
    if (!sameName(question.name, own) || ![TYPE.a, TYPE.aaaa, TYPE.any].some((type) => type === question.type)) {
      continue;
    }
    if (query.port === MDNS_PORT) {
      const answer = announcement(name, address);
      return question.unicast ? { ...query, bytes: answer.bytes } : answer;
    }
    // An ordinary resolver is asking, and wants an ordinary answer.
    const answer = record(TYPE.a, CLASS_IN, LEGACY_LIFETIME, addressBytes(address));
    return { ...query, bytes: reply(query.bytes, question, question.type === TYPE.aaaa ? undefined : answer) };
  }
  return undefined;
}

/** The address, and an NSEC record which says that there is no other, so that nobody waits for one in IPv6. */
export function announcement(name: string, address: string): Datagram {
  const flush = CLASS_IN | MDNS_FLAG;
  const onlyTypeA = [POINTER, HEADER_BYTES, 0, 1, 0x80 >> TYPE.a];
  const bytes = joinBytes([
    [0, 0, RESPONSE | AUTHORITATIVE, 0, 0, 0, 0, 1, 0, 0, 0, 1],
    localName(name),
    record(TYPE.a, flush, MDNS_LIFETIME, addressBytes(address)),
    [POINTER, HEADER_BYTES],
    record(TYPE.nsec, flush, MDNS_LIFETIME, onlyTypeA),
  ]);
  return { bytes, address: MDNS_GROUP, port: MDNS_PORT };
}

function reply(query: Uint8Array, question: Question, answer: number[] | undefined): Uint8Array {
  const flags = RESPONSE | AUTHORITATIVE | (query[2]! & RECURSION_DESIRED);
  return joinBytes([
    [query[0]!, query[1]!, flags, 0, 0, 1, 0, answer ? 1 : 0, 0, 0, 0, 0],
    question.name,
    query.subarray(question.end - 4, question.end),
    answer ? [POINTER, HEADER_BYTES, ...answer] : [],
  ]);
}

/** All of a resource record but its name. */
function record(type: number, recordClass: number, lifetime: number, data: number[]): number[] {
  return [0, type, recordClass >> 8, recordClass & 0xff, 0, 0, 0, lifetime, 0, data.length, ...data];
}

/** 0 for anything but a standard query. */
function questionCount(packet: Uint8Array): number {
  return packet.length < HEADER_BYTES || packet[2]! & (RESPONSE | OPCODE) ? 0 : (packet[4]! << 8) | packet[5]!;
}

function readQuestion(packet: Uint8Array, start: number): Question | undefined {
  const name = new Uint8Array(255);
  let length = 0;
  let at = start;
  let end: number | undefined;
  for (let step = 0; step < MAX_NAME_STEPS && at + 1 < packet.length; step++) {
    const count = packet[at]!;
    if (count >= POINTER) {
      end ??= at + 6;
      at = ((count - POINTER) << 8) | packet[at + 1]!;
    } else if (count === 0) {
      end ??= at + 5;
      if (end > packet.length) break;
      const type = (packet[end - 4]! << 8) | packet[end - 3]!;
      return { name: name.subarray(0, length + 1), type, unicast: packet[end - 2]! >= MDNS_FLAG >> 8, end };
    } else {
      if (count > 63 || length + count + 1 >= name.length) break;
      name.set(packet.subarray(at, at + count + 1), length);
      length += count + 1;
      at += count + 1;
    }
  }
  return undefined;
}

function localName(name: string): Uint8Array {
  const wire = `${String.fromCharCode(name.length)}${name}\x05local\x00`;
  return new Uint8Array(wire.length).map((_, index) => wire.charCodeAt(index));
}

function sameName(asked: Uint8Array, lowerCase: Uint8Array): boolean {
  const lower = (byte: number): number => (byte >= 0x41 && byte <= 0x5a ? byte | 0x20 : byte);
  return asked.length === lowerCase.length && asked.every((byte, index) => lower(byte) === lowerCase[index]);
}
