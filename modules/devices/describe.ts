import type { Failure } from "../base/failure.js";
import { fromHex } from "../base/hex.js";
import type { RecordCursor } from "../mbus/records/cursor.js";
import { readHeader } from "../mbus/records/header.js";
import type { Meaning } from "../mbus/records/meaning.js";
import { type DataRecord, type Labeller, Reading } from "../mbus/records/reading.js";
import type { Keying } from "../mbus/records/readout.js";
import { ConventionLabeller } from "./conventions/labeller.js";
import { conventionOf } from "./conventions/list.js";
import { DeviceReadout, type MeterOptions } from "./device-readout.js";
import { type Overrides, UserOverrides } from "./overrides.js";
import type { Profile } from "./profile.js";
import { profileOf } from "./profiles.js";

export type DescribeOptions = Keying & MeterOptions & { readonly overrides?: Overrides | undefined };

/** Decodes a readout, with what the profile of its device, its maker's convention and the user add. */
export function describe(readout: Uint8Array, options: DescribeOptions = {}): Reading {
  return new Reading(readout, {
    ...options,
    overrides: options.overrides?.length ? new UserOverrides(options.overrides) : undefined,
    labeller(header, plain) {
      const readout = new DeviceReadout(header, plain, options);
      const profile = profileOf(readout);
      if (profile) return new ProfileLabeller(profile, readout);
      const convention = conventionOf(header);
      return convention && new ConventionLabeller(convention);
    },
  });
}

/** The rates to which the meter that gave this readout may fall back by itself. */
export function fallbackBauds(lastReadout: Uint8Array): readonly number[] {
  const header = readHeader(lastReadout);
  return (header && profileOf(new DeviceReadout(header, lastReadout))?.fallbackBauds) ?? [];
}

/** For `Target.furtherRequests`: what the meter that sent this telegram has to be asked for by default. */
export function defaultRequests(first: Uint8Array): Uint8Array[] {
  const header = readHeader(first);
  return (header && conventionOf(header)?.requests?.map((hex) => fromHex(hex)!)) ?? [];
}

class ProfileLabeller implements Labeller {
  /** Left out for a profile without one, since a reading can then skip unwanted records. */
  readonly label?: (meaning: Meaning, cursor: RecordCursor) => void;
  readonly #profile: Profile;
  readonly #readout: DeviceReadout;

  constructor(profile: Profile, readout: DeviceReadout) {
    this.#profile = profile;
    this.#readout = readout;
    if (profile.label) this.label = (meaning, cursor) => profile.label!(meaning, cursor, readout);
  }

  /** A fixed structure names no manufacturer, so another make may send the same. */
  get model(): string | undefined {
    return this.#readout.header.manufacturer === null ? undefined : this.#profile.model;
  }

  get statusFlags(): Labeller["statusFlags"] {
    return this.model ? this.#profile.statusFlags : undefined;
  }

  get error(): Failure | undefined {
    return this.#profile.fault?.(this.#readout);
  }

  members(): object {
    const profile = this.#profile;
    const members = { details: profile.details(this.#readout), device: profile.device?.(this.#readout) };
    return profile.pulseInputs ? { ...members, pulseInputs: profile.pulseInputs } : members;
  }

  amend(record: DataRecord, cursor: RecordCursor): void {
    this.#profile.amend?.(record, cursor, this.#readout);
  }
}
