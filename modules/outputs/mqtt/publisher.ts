import type { Logger } from "../../logger/logger.js";
import { MAX_METERS, NUMBER_LIMIT } from "../../logger/meters/entry.js";
import { discoverySignature, gatewayDiscovery, meterDiscovery } from "./discovery.js";
import { type Job, message, streamed } from "./job.js";
import { type MeterState, stateOf } from "./meter-state.js";
import { statePayload } from "./payloads.js";
import type { Destination, RetainedTopics } from "./retained-topics.js";
import { discoveryTopic, OFFLINE, ONLINE, retainedTopics, type TopicSettings, topic } from "./topics.js";

// The bits that are kept for each meter.
const DUE = 1;
const STATE_DUE = 2;
const PUBLISHED_ONLINE = 4;
const PUBLISHED_OFFLINE = 8;
const AVAILABILITY_BITS = PUBLISHED_ONLINE | PUBLISHED_OFFLINE;
const HAD_COMPLETE_READOUT = 16;

/** Keeps the retained topics up to date. It marks a meter as due, and builds its messages only when they are sent. */
export class Publisher {
  readonly #logger: Logger;
  readonly #retained: RetainedTopics;
  readonly #destination: Destination;
  readonly #flags = new Uint8Array(NUMBER_LIMIT);
  /** Of the discovery message at the broker; 0 where it is due in any case. */
  readonly #signatures = new Int32Array(NUMBER_LIMIT);
  #gatewayDue = false;
  /** The meter served last, on whichever connection: one that is read often, or refused, must not starve the others. */
  #last = 0;

  constructor(logger: Logger, retained: RetainedTopics, destination: Destination) {
    this.#logger = logger;
    this.#retained = retained;
    this.#destination = destination;
  }

  /** For a broker or a Home Assistant that may have lost its state. */
  republishAll(): void {
    this.#gatewayDue = true;
    for (let number = 1; number <= MAX_METERS; number++) {
      this.#flags[number] = (this.#flags[number]! & ~AVAILABILITY_BITS) | DUE | STATE_DUE;
    }
    this.#signatures.fill(0);
  }

  markDue(event: string, number: number): void {
    this.#flags[number]! |= event === "failed" ? DUE : DUE | STATE_DUE;
  }

  /** The gateway says "online" before anything else is published. */
  gatewayJob(): Job | undefined {
    return this.#gatewayDue ? this.#publishGateway() : undefined;
  }

  meterJob(): Job | undefined {
    for (let step = 0; step < MAX_METERS; step++) {
      const number = ((this.#last + step) % MAX_METERS) + 1;
      if (!(this.#flags[number]! & DUE)) continue;
      this.#last = number;
      return this.#publishMeter(number);
    }
    return undefined;
  }

  *#publishGateway(): Job {
    const destination = this.#destination;
    const before = this.#retained.destination();
    if (JSON.stringify(before) !== JSON.stringify(destination)) {
      if (before?.host === destination.host) yield* this.#clearOldTopics(before);
      this.#retained.setDestination(destination);
    }
    this.#gatewayDue = false;
    yield message(topic(destination, "availability"), ONLINE, true);
    if (destination.discoveryPrefix) yield message(discoveryTopic(destination), gatewayDiscovery(destination), true);
  }

  /** Clears the topics that the present settings no longer use. */
  *#clearOldTopics(before: TopicSettings): Job {
    for (let number = 1; number <= MAX_METERS; number++) {
      const identity = this.#retained.identity(number);
      if (identity) yield* clearTopics(retainedTopics(before, identity), retainedTopics(this.#destination, identity));
      yield;
    }
    yield* clearTopics(retainedTopics(before), retainedTopics(this.#destination));
  }

  *#publishMeter(number: number): Job {
    const stateDue = this.#flags[number]! & STATE_DUE;
    this.#flags[number]! &= ~(DUE | STATE_DUE);
    const entry = this.#logger.meters.get(number);
    const published = this.#retained.identity(number);
    if (published && published !== entry?.identity) return yield* this.#clearMeterTopics(number, published);
    if (!entry?.identity) return;
    // The identity is stored first, so that no power cut leaves a topic that cannot be cleared.
    if (!published) this.#retained.setIdentity(number, entry.identity);
    // The readout is taken in the same turn as the entry and held, so neither can change under the messages.
    const state = stateOf(this.#logger, entry);
    const online = Boolean(state) && this.#logger.health(number).state !== "silent";
    if (state && stateDue) {
      if (this.#mayAnnounce(number, state) && this.#signatureChanged(number, yield* discoverySignature(entry, state))) {
        yield* streamed(discoveryTopic(this.#destination, entry.identity), () =>
          meterDiscovery(this.#destination, entry, state),
        );
      }
      yield* streamed(topic(this.#destination, "state", entry.identity), () => statePayload(entry, state));
    }
    const availability = online ? PUBLISHED_ONLINE : PUBLISHED_OFFLINE;
    if (this.#flags[number]! & availability) return;
    this.#flags[number] = (this.#flags[number]! & ~AVAILABILITY_BITS) | availability;
    yield message(topic(this.#destination, "availability", entry.identity), online ? ONLINE : OFFLINE, true);
  }

  /** Home Assistant deletes the entities that a discovery message leaves out, as that of a broken readout would. */
  #mayAnnounce(number: number, { reading, partial, stale }: MeterState): boolean {
    if (!this.#destination.discoveryPrefix) return false;
    if (reading.error || partial || stale.length) return !(this.#flags[number]! & HAD_COMPLETE_READOUT);
    this.#flags[number]! |= HAD_COMPLETE_READOUT;
    return true;
  }

  /** Whether a discovery message differs from the one at the broker, which it is then taken to replace. */
  #signatureChanged(number: number, signature: number): boolean {
    const known = this.#signatures[number];
    this.#signatures[number] = signature;
    return signature !== known;
  }

  *#clearMeterTopics(number: number, identity: string): Job {
    // A meter that only has another number now keeps its topics.
    if (!this.#logger.meters.findIdentity(identity))
      yield* clearTopics(retainedTopics(this.#destination, identity), []);
    this.#retained.setIdentity(number, null);
    this.#flags[number] = DUE | STATE_DUE;
    this.#signatures[number] = 0;
  }
}

function* clearTopics(topics: readonly string[], except: readonly string[]): Job {
  for (const name of topics) if (!except.includes(name)) yield message(name, "", true);
}
