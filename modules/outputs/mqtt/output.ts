import type { Failure } from "../../base/failure.js";
import type { Logger } from "../../logger/logger.js";
import type { Timer } from "../../platform/clock.js";
import type { MqttOptions } from "../../platform/mqtt.js";
import type { Documents } from "../../storage/json-document.js";
import { Backlog, CLOCK_PATIENCE } from "./backlog.js";
import type { Job } from "./job.js";
import { type Destination, Ledger } from "./ledger.js";
import { Link, type LinkPorts, type LinkUser } from "./link.js";
import { Publisher } from "./publisher.js";
import { ReadRequests } from "./read-requests.js";
import { certificateBody, type MqttSettings } from "./settings.js";
import { BIRTH_TOPIC, OFFLINE, ONLINE, topic } from "./topics.js";

export interface MqttStatus {
  readonly state: "off" | "connecting" | "connected" | "waiting";
  /** What this gateway's topics start with. */
  readonly topic?: string;
  /** Messages that the broker has acknowledged since MQTT was started. */
  readonly published?: number;
  /** Whether logged readings are waiting to be delivered. */
  readonly backlog?: boolean;
  readonly error?: Failure | null;
}

export interface MqttParts extends LinkPorts {
  readonly store: { readonly documents: Documents };
  readonly logger: Logger;
}

/** Settings that name a broker and a gateway. */
export type ActiveSettings = MqttSettings & { readonly host: string; readonly gatewayId: string };

const KEEP_ALIVE_SECONDS = 60;
/** Holds the longest command topic with a short payload. */
const MAX_INCOMING_BYTES = 256;

export class MqttOutput implements LinkUser {
  readonly #logger: Logger;
  readonly #settings: () => ActiveSettings;
  readonly #destination: Destination;
  readonly #publisher: Publisher;
  readonly #backlog: Backlog;
  readonly #reads: ReadRequests;
  readonly #link: Link;
  readonly #patience: Timer;
  readonly #unsubscribe: () => void;
  #backlogsTurn = false;
  #publishedBefore = 0;

  constructor(parts: MqttParts, settings: () => ActiveSettings) {
    const { clock, logger, store } = parts;
    const { host, prefix, gatewayId, homeAssistant, discoveryPrefix } = settings();
    this.#logger = logger;
    this.#settings = settings;
    this.#destination = { host, prefix, gatewayId, discoveryPrefix: homeAssistant ? discoveryPrefix : null };
    this.#publisher = new Publisher(logger, new Ledger(store.documents), this.#destination);
    this.#backlog = new Backlog({ clock, documents: store.documents, history: logger.history });
    this.#reads = new ReadRequests(logger);
    this.#link = new Link(parts, this);
    this.#patience = clock.after(CLOCK_PATIENCE, () => this.#link.wake());
    this.#unsubscribe = logger.subscribe((event, number) => {
      this.#publisher.note(event, number);
      this.#link.wake();
    });
  }

  status(): MqttStatus {
    const { state, published, error } = this.#link;
    const { prefix, gatewayId } = this.#destination;
    return { state, topic: `${prefix}/${gatewayId}`, published, backlog: this.#backlog.behind, error };
  }

  close(): void {
    this.#unsubscribe();
    this.#patience.cancel();
    this.#link.close();
    this.#reads.clear();
    this.#backlog.save();
  }

  options(): MqttOptions {
    const { host, port, tls, certificate, user, password } = this.#settings();
    const destination = this.#destination;
    return {
      host,
      port: port ?? (tls ? 8883 : 1883),
      tls,
      certificate: tls && certificate ? certificateBody(certificate) : null,
      // Every broker must take up to 23 letters and digits, and may refuse anything else.
      clientId: `tallybus${destination.gatewayId}`,
      user,
      password,
      will: { topic: topic(destination, "availability"), payload: OFFLINE },
      keepAlive: KEEP_ALIVE_SECONDS,
      subscriptions: [topic(destination, "read", "+"), ...(destination.discoveryPrefix ? [BIRTH_TOPIC] : [])],
      maxIncoming: MAX_INCOMING_BYTES,
    };
  }

  connected(): void {
    this.#publisher.repeatAll();
  }

  /** A retained command would be obeyed at every reconnection, and a retained "online" is no news. */
  received(name: string, payload: string, retained: boolean): void {
    if (retained) return;
    if (name !== BIRTH_TOPIC) this.#readNow(name.split("/").at(-2) ?? "");
    else if (payload === ONLINE) this.#publisher.repeatAll();
    this.#link.wake();
  }

  /** Backlog and present state take turns, so that neither waits for the other. A meter with no news takes none. */
  nextJob(): Job | undefined {
    const { published } = this.#link;
    this.#backlogsTurn = !this.#backlogsTurn && published > this.#publishedBefore;
    this.#publishedBefore = published;
    return (
      this.#publisher.gatewayJob() ??
      (this.#backlogsTurn ? undefined : this.#publisher.meterJob()) ??
      this.#backlog.job(this.#destination) ??
      this.#publisher.meterJob()
    );
  }

  #readNow(identity: string): void {
    const entry = this.#logger.meters.findIdentity(identity);
    if (entry) this.#reads.request(entry.number);
  }
}
