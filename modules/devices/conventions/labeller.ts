import { frozen } from "../../base/frozen.js";
import { RecordCursor } from "../../mbus/records/cursor.js";
import { flagNames } from "../../mbus/records/error-flags.js";
import { Meaning } from "../../mbus/records/meaning.js";
import { nameOf } from "../../mbus/records/names.js";
import type { DataRecord, Labeller, Redefined } from "../../mbus/records/record.js";
import { withoutRedefined } from "../../mbus/records/redefined.js";
import { TOTAL } from "../../mbus/records/vif.js";
import * as Vife from "../../mbus/records/vife.js";
import { words } from "../../mbus/records/words.js";
import {
  BACKWARD,
  COMPONENTS,
  type Convention,
  type Correction,
  QUALIFIERS,
  QUANTITIES,
  type Qualifier,
  type Rule,
} from "./convention.js";

const PARTS = frozen<readonly Redefined[]>(["storage", "tariff", "subunit", "code"]);
const STORAGE = 1;
const TARIFF = 2;
const SUBUNIT = 4;
const CODE = 8;

const Word = words("volume", "backward");
const LAST_PHASE = QUALIFIERS.indexOf("l3");
const COOLING = QUALIFIERS.indexOf("cooling");
const EXPORT = QUALIFIERS.indexOf("backward");
const VIF_MANUFACTURER = 0x7f;

/** Applies a maker's convention to one readout. `correct` notes in bits what `amend` then writes into the record. */
export class ConventionLabeller implements Labeller {
  readonly redefinesStorage: boolean;
  readonly #convention: Convention;
  /** A bit for each of QUALIFIERS. */
  #added = 0;
  /** A bit for each of PARTS. */
  #redefined = 0;
  #replacesDirection = false;
  #flags: readonly string[] | undefined;

  constructor(convention: Convention) {
    this.#convention = convention;
    this.redefinesStorage = convention.rules?.some((rule) => rule.storage) ?? false;
  }

  correct(meaning: Meaning, cursor: RecordCursor): void {
    const { rules, ignoresCentury = false } = this.#convention;
    this.#added = this.#redefined = 0;
    this.#replacesDirection = false;
    this.#flags = undefined;
    meaning.ignoresCentury = ignoresCentury;
    const { register } = meaning;
    if (meaning.codeOffset) this.#readCode(meaning, cursor);
    const { quantity } = meaning;
    for (let index = 0, count = rules?.length ?? 0; index < count; index++) {
      const rule = rules![index]!;
      if (rule.quantities.includes(quantity) && fits(rule, register, meaning, cursor)) this.#applyRule(rule, meaning);
    }
    // There is room for eight headlines. These would push out values that more people bill or watch.
    const isCoolingVolume = this.#added & (1 << COOLING) && quantity === Word.volume;
    if (isCoolingVolume || (this.#added & (1 << EXPORT) && meaning.tariff)) meaning.plain = false;
  }

  amend(record: DataRecord, cursor: RecordCursor): void {
    if (this.#flags) record.flags = flagNames(record.value, this.#flags);
    if (!this.#added && !this.#redefined) return;
    const standard = record.qualifiers?.filter((each) => !(this.#replacesDirection && each === Word.backward)) ?? [];
    const qualifiers = standard.concat(membersOf(QUALIFIERS, this.#added));
    if (qualifiers.length) record.qualifiers = qualifiers;
    if (this.#redefined) record.redefined = membersOf(PARTS, this.#redefined);
    record.storage = cursor.storage;
    record.tariff = cursor.tariff;
    record.subunit = cursor.subunit;
    record.name = nameOf(withoutRedefined(record));
  }

  /** Takes the manufacturer's VIFEs only as a whole: an unknown one may change what all others mean. */
  #readCode(meaning: Meaning, cursor: RecordCursor): void {
    const { bytes, vif, vifeEnd } = cursor;
    const { codes, ownRecords, endsWithStatus } = this.#convention;
    let start = meaning.codeOffset;
    let end = vifeEnd;
    if (endsWithStatus && end - start > 1) meaning.problem ??= Vife.problemOf(bytes[--end]!);
    const own = vif === VIF_MANUFACTURER ? ownRecords?.[bytes[start++]! & 0x7f] : undefined;
    if (vif === VIF_MANUFACTURER ? !own : start === end) return;
    for (let at = start; at < end; at++) {
      const code = bytes[at]! & 0x7f;
      if (code !== Vife.VIFE_MANUFACTURER && codes?.[code] === undefined) return;
    }
    if (own) this.#apply(own, meaning);
    meaning.acceptCode(cursor);
    this.#redefined |= CODE;
    for (let at = start; at < end; at++) {
      const qualifier = codes?.[bytes[at]! & 0x7f];
      if (qualifier) this.#qualify(qualifier, meaning);
    }
  }

  #applyRule(rule: Rule, meaning: Meaning): void {
    if (rule.storage) meaning.storage = this.#redefine(STORAGE);
    if (rule.tariff) meaning.tariff = this.#redefine(TARIFF);
    if (rule.subunit) meaning.subunit = this.#redefine(SUBUNIT);
    if (rule.register) this.#replacesDirection = true;
    if (rule.occurrence) meaning.isPositional = true;
    this.#apply(rule, meaning);
  }

  #redefine(part: number): 0 {
    this.#redefined |= part;
    return 0;
  }

  #apply({ is, exponent, component, adds, flags, problem }: Correction, meaning: Meaning): void {
    const byUnit: Readonly<Record<string, Correction["is"]>> | undefined = component && COMPONENTS[component];
    const quantity = is ?? byUnit?.[meaning.unit!];
    if (quantity) {
      meaning.quantity = quantity;
      meaning.unit = QUANTITIES[quantity][0];
      meaning.kind = QUANTITIES[quantity][1];
      meaning.counter &&= meaning.kind === TOTAL;
    }
    if (exponent) meaning.exponent = exponent;
    if (adds) this.#qualify(adds, meaning);
    if (flags) this.#flags = flags;
    if (problem) meaning.problem = problem;
  }

  #qualify(qualifier: Qualifier, meaning: Meaning): void {
    const index = QUALIFIERS.indexOf(qualifier);
    this.#added |= 1 << index;
    if (index <= LAST_PHASE) meaning.phase = index + 1;
    else if (index === COOLING || index === EXPORT) meaning.register = BACKWARD;
    else if (index > EXPORT) meaning.plain = false;
  }
}

function fits(rule: Rule, register: number, meaning: Meaning, cursor: RecordCursor): boolean {
  const { storage, tariff, subunit } = cursor;
  return (
    (rule.subunit ?? subunit) === subunit &&
    (rule.tariff ?? tariff) === tariff &&
    (rule.storage ?? storage) === storage &&
    (rule.register ?? register) === register &&
    (!rule.occurrence || rule.occurrence === occurrenceOf(cursor)) &&
    (rule.when?.(cursor, meaning) ?? true)
  );
}

/** Counts the records up to this one that have its quantity, storage, tariff and subunit. */
function occurrenceOf(record: RecordCursor): number {
  const meaning = new Meaning();
  meaning.resolveVif(record);
  const { quantity } = meaning;
  let count = 0;
  for (const other = new RecordCursor(record.bytes); other.index < record.index && other.next(); ) {
    if (other.storage !== record.storage || other.tariff !== record.tariff || other.subunit !== record.subunit)
      continue;
    meaning.resolveVif(other);
    if (meaning.quantity === quantity && other.function === record.function) count++;
  }
  return count;
}

function membersOf<T>(list: readonly T[], bits: number): T[] {
  const members: T[] = [];
  for (let index = 0; bits >> index; index++) if ((bits >> index) & 1) members.push(list[index]!);
  return members;
}
