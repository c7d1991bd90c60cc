// Everything that the application does to the store, in random order, beside a plain record of what it was told.
import { Decimal } from "../../modules/base/decimal.js";
import { DAY, HOUR } from "../../modules/base/time.js";
import { fromUtf8, toUtf8 } from "../../modules/base/utf8.js";
import { TIER_NAMES } from "../../modules/logger/history/periods.js";
import { Random } from "../../simulator/random.js";
import { Logbook, power, volume } from "../logger/history/logbook.js";

const DOCUMENTS = [0, 1, 2, 249, 256, 318];
const METERS = [1, 2, 3];

/** All that can be read from a store, as text. */
export function contentsOf(book) {
  const { store, history } = book;
  const text = (bytes) => bytes && fromUtf8(bytes);
  const sample = ({ position, source, utc, values }) => [position, `${source} ${values.join()} @${utc}`];
  return {
    documents: DOCUMENTS.map((key) => text(store.documents.get(key))),
    readouts: METERS.map((number) => text(store.readouts.get(number)?.readout)),
    events: [...store.events.recent()].map(({ message }) => message),
    sources: [...history.physicalMeters()].map(({ source, name, generation }) => `${source} ${name} ${generation}`),
    ...Object.fromEntries(TIER_NAMES.map((tier) => [tier, new Map(book.samples(tier).map(sample))])),
  };
}

export class Workload extends Logbook {
  documents = DOCUMENTS.map(() => undefined);
  readouts = METERS.map(() => undefined);
  /** The source and values of every reading that was begun; each occurs once. */
  readings = [];
  #sources = METERS.map((meter) => this.addPhysicalMeter(meter));
  #random;
  #count = 0;
  /** The true time of the last start. */
  #startedAt = this.clock.utc();

  constructor(flash, seed) {
    super({ flash });
    this.#random = new Random(seed);
  }

  /** One call that is acknowledged by returning. */
  step() {
    const random = this.#random;
    const choice = random.integer(0, 99);
    const meter = random.integer(0, METERS.length - 1);
    const text = `${this.#count++}`.padEnd(random.integer(4, 70), ".");
    if (choice < 66) this.#log(meter);
    else if (choice < 73) this.#putDocument(random.integer(0, DOCUMENTS.length - 1), random.chance(0.8) && text);
    else if (choice < 75) this.#transact(text);
    else if (choice < 82) this.#putReadout(meter, text);
    else if (choice < 90) this.store.events.add("test", String(this.#count));
    else if (choice < 93) this.#rename(this.#sources[meter]);
    else if (choice < 94) this.history.markRewritten(this.#sources[meter]);
    else if (choice < 95) this.restartAnew(random.chance(0.5));
    else this.#setClock();
  }

  restartAnew(clockKnown) {
    this.#startedAt += this.clock.uptime();
    this.restart(clockKnown ? this.#startedAt : null);
  }

  #setClock() {
    this.clock.setUtc(this.#startedAt + this.clock.uptime());
    this.history.clockChanged();
    this.store.events.clockChanged();
  }

  #log(meter) {
    const random = this.#random;
    this.clock.pass(random.pick([HOUR, HOUR, DAY, 20 * DAY]));
    const noise = random.chance(0.1) ? null : new Decimal(BigInt(random.integer(-999, 999)), -1).toString();
    const records = [volume(this.#count), power(noise)];
    this.readings.push(`${this.#sources[meter]} ${records.map(({ value }) => value).join()}`);
    this.history.append(this.#sources[meter], records);
  }

  #putDocument(index, text) {
    this.documents[index] = text || undefined;
    if (text) this.store.documents.put(DOCUMENTS[index], toUtf8(text));
    else this.store.documents.delete(DOCUMENTS[index]);
  }

  #transact(text) {
    this.documents.splice(0, 3, `a${text}`, undefined, `b${text}`);
    const transaction = this.store.documents.begin();
    transaction.put(DOCUMENTS[0], toUtf8(`a${text}`));
    transaction.delete(DOCUMENTS[1]);
    transaction.put(DOCUMENTS[2], toUtf8(`b${text}`));
    transaction.commit();
  }

  #putReadout(meter, text) {
    this.readouts[meter] = text;
    this.store.readouts.put(METERS[meter], toUtf8(text), this.clock.utc());
  }

  #rename(source) {
    this.history.updatePhysicalMeter(source, { ...this.history.physicalMeter(source), name: `Name ${this.#count}` });
  }
}
