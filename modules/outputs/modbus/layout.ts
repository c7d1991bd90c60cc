// docs/modbus.md describes this layout. Controllers are programmed against it, so it must never change.
import { frozen } from "../../base/frozen.js";
import { NUMBER_LIMIT } from "../../logger/meters/entry.js";

export const MAP_VERSION = 1;
/** Block 0 is the gateway's, and each meter's block starts at its number times this. */
export const BLOCK_SIZE = 256;
export const REGISTER_COUNT = NUMBER_LIMIT * BLOCK_SIZE;
export const FIRST_VALUE = 16;
export const VALUE_SIZE = 8;

export const REGISTERS_BY_TYPE = frozen({ uint16: 1, int16: 1, uint32: 2, float32: 2, int64: 4 });

/** Members follow one another without a gap. */
export type RegisterLayout = Readonly<Record<string, keyof typeof REGISTERS_BY_TYPE>>;

export const GATEWAY_MEMBERS = frozen({ map_version: "uint16", meters: "uint16", uptime: "uint32", time: "uint32" });

export const METER_MEMBERS = frozen({
  state: "uint16",
  number: "uint16",
  id: "uint32",
  id_digits: "uint32",
  manufacturer: "uint16",
  version: "uint16",
  medium: "uint16",
  status: "uint16",
  age: "uint32",
  time: "uint32",
});

export const VALUE_MEMBERS = frozen({ float: "float32", integer: "int64", exponent: "int16", quality: "uint16" });

export const STATES = frozen({ ok: 1, fault: 2, silent: 3, waiting: 4, unlisted: 5 });
export const QUALITIES = frozen({ good: 1, stale: 2, missing: 3, unused: 4, floatOnly: 5 });

/** Null or undefined says that a member is not known. */
export type MemberValues<M extends RegisterLayout> = { readonly [Name in keyof M]?: number | bigint | null };

/** Writes high word first. What is not known becomes NaN, the lowest signed or the highest unsigned number. */
export function writeMembers<M extends RegisterLayout>(
  view: DataView,
  first: number,
  members: M,
  values: MemberValues<M>,
): void {
  let at = 2 * first;
  for (const name in members) {
    const type = members[name]!;
    const value = values[name] ?? undefined;
    if (type === "float32") writeFloat(view, at, value as number | undefined);
    else if (type === "int64") view.setBigInt64(at, (value as bigint | undefined) ?? -0x8000000000000000n);
    else if (type === "int16") view.setInt16(at, Number(value ?? -0x8000));
    else if (type === "uint32") view.setUint32(at, Number(value ?? 0xffffffff));
    else view.setUint16(at, Number(value ?? 0xffff));
    at += 2 * REGISTERS_BY_TYPE[type];
  }
}

/** Engines differ in the bits that they write for NaN. */
function writeFloat(view: DataView, at: number, value: number | undefined): void {
  if (value === undefined) view.setUint32(at, 0x7fc00000);
  else view.setFloat32(at, value);
}
