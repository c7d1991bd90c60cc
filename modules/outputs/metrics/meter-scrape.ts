import type { Logger } from "../../logger/logger.js";
import type { MeterEntry } from "../../logger/meters/entry.js";
import type { Summary } from "../../logger/summary/summary.js";
import { familyHead, label, numberText } from "./exposition.js";
import { FAMILIES, helpOf, type Sample, sampleOf, staleSample } from "./families.js";
import { HEALTH_FAMILIES } from "./health.js";
import { IdentityTable } from "./identity-table.js";
import { SampleBuffer } from "./sample-buffer.js";

/** The first pass writes meter_info, which comes before all families of readings. */
const INFO = -1;
/** Each piece of a response costs as much as a line. They are counted, since XS scans a text to find its length. */
const METERS_PER_PIECE = 4;
const SAMPLES_PER_PIECE = 8;

/**
 * The meters' part of one scrape. The format wants each family in one piece, and reading a meter from flash is slow. So
 * a pass over the meters writes one family, and buffers as many of the following ones as there is room for.
 */
export class MeterScrape {
  readonly #logger: Logger;
  readonly #gateway: string;
  readonly #buffer: SampleBuffer;
  readonly #identities = new IdentityTable();

  /** `gateway` is the label that every series starts with. */
  constructor(logger: Logger, gateway: string, bufferCapacity: number) {
    this.#logger = logger;
    this.#gateway = gateway;
    this.#buffer = new SampleBuffer(bufferCapacity);
  }

  *lines(): Generator<string, void> {
    const buffer = this.#buffer;
    yield familyHead("meter_info", "What is known about a listed meter.");
    for (let family = INFO; family < FAMILIES.length; family = buffer.limit) {
      yield* this.#pass(family);
      if (family === INFO) yield* this.#health();
      while (++family < buffer.limit) if (buffer.families.includes(family)) yield* this.#buffered(family);
    }
  }

  *#pass(family: number): Generator<string, void> {
    const { meters } = this.#logger;
    let head = family === INFO ? "" : headOf(family);
    this.#buffer.clear();
    this.#identities.clear();
    for (const number of meters.numbers()) {
      const entry = meters.get(number);
      const lines = entry ? this.#meterLines(entry, family) : "";
      yield lines && head + lines;
      if (lines) head = "";
    }
  }

  /** Returns the meter's lines of `family`, and buffers its samples of later ones. A silent meter has no readings. */
  #meterLines(entry: MeterEntry, family: number): string {
    const { number, identity } = entry;
    const index = this.#identities.add(number, identity);
    const summary = this.#logger.healthState(number) === "silent" ? undefined : this.#logger.summary(entry);
    let lines = family === INFO ? this.#info(entry, summary) : "";
    if (!summary) return lines;
    const samples = summary.logged.map(sampleOf);
    if (summary.stale.length) samples.push(...summary.stale.map(staleSample));
    samples.forEach((sample) => {
      if (sample?.family === family) lines += this.#line(identity!, sample);
      else if (sample && sample.family > family) this.#buffer.add(index, sample);
    });
    return lines;
  }

  #info({ number, identity, name, address, source }: MeterEntry, summary: Summary | undefined): string {
    const known = summary?.head ?? (source === null ? undefined : this.#logger.history.physicalMeter(source));
    const header = label("id", known?.id) + label("manufacturer", known?.manufacturer) + label("medium", known?.medium);
    return `${this.#start("meter_info", identity, number)}${label("name", name)},address="${address}"${header}} 1\n`;
  }

  *#health(): Generator<string, void> {
    const identities = this.#identities;
    for (const { name, help, lines } of HEALTH_FAMILIES) {
      let piece = familyHead(name, help);
      for (let index = 0; index < identities.count; index++) {
        const number = identities.numbers[index]!;
        piece += lines(this.#start(name, identities.identity(index), number), this.#logger.health(number));
        if ((index + 1) % METERS_PER_PIECE) continue;
        yield piece;
        piece = "";
      }
      yield piece;
    }
  }

  *#buffered(family: number): Generator<string, void> {
    const buffer = this.#buffer;
    const { families, meters, values } = buffer;
    let head = headOf(family);
    let piece = "";
    let samples = 0;
    for (let at = families.indexOf(family); at >= 0 && at < buffer.count; at = families.indexOf(family, at + 1)) {
      const sample = { family, labels: buffer.labels(at), value: values[at]! };
      piece += head + this.#line(this.#identities.identity(meters[at]!), sample);
      head = "";
      if (++samples % SAMPLES_PER_PIECE) continue;
      yield piece;
      piece = "";
    }
    yield piece;
  }

  /** A meter that has never answered has a number, but no identity yet. */
  #start(name: string, identity: string | null, number: number): string {
    return `tallybus_${name}{${this.#gateway}${identity ? `,meter="${identity}"` : ""},number="${number}"`;
  }

  #line(identity: string, { family, labels, value }: Sample): string {
    return `tallybus_${FAMILIES[family]}{${this.#gateway},meter="${identity}",${labels}} ${numberText(value)}\n`;
  }
}

function headOf(family: number): string {
  return familyHead(FAMILIES[family]!, helpOf(family));
}
