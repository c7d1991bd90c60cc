import type { Failure } from "../../base/failure.js";
import type { Logger } from "../../logger/logger.js";
import type { Timer } from "../../platform/clock.js";
import type { MqttOptions } from "../../platform/mqtt.js";
import type { Store } from "../../storage/store.js";
import { Backlog, CLOCK_TIMEOUT } from "./backlog.js";
import { BrokerConnection, type ConnectionOwner, type ConnectionPorts } from "./broker-connection.js";
import type { Job } from "./job.js";
import { Publisher } from "./publisher.js";
import { ReadRequests } from "./read-requests.js";
import { type Destination, RetainedTopics } from "./retained-topics.js";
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

export interface MqttParts extends ConnectionPorts {
  readonly store: Pick<Store, "documents" | "events">;
  readonly logger: Logger;
}

/** Settings that name a broker and a gateway. */
export type ActiveSettings = MqttSettings & { readonly host: string; readonly gatewayId: string };

const KEEP_ALIVE_SECONDS = 60;
/** Holds the longest command topic with a short payload. */
const MAX_INCOMING_BYTES = 256;

export class MqttOutput implements ConnectionOwner {
  readonly #logger: Logger;
  readonly #settings: () => ActiveSettings;
  readonly #destination: Destination;
  readonly #publisher: Publisher;
  readonly #backlog: Backlog;
  readonly #reads: ReadRequests;
  readonly #connection: BrokerConnection;
  readonly #clockTimer: Timer;
  readonly #unsubscribe: () => void;
  #backlogsTurn = false;
  #publishedBefore = 0;

  constructor(parts: MqttParts, settings: () => ActiveSettings) {
    const { clock, logger, store } = parts;
    const { host, prefix, gatewayId, homeAssistant, discoveryPrefix } = settings();
    this.#logger = logger;
    this.#settings = settings;
    this.#destination = { host, prefix, gatewayId, discoveryPrefix: homeAssistant ? discoveryPrefix : null };
    this.#publisher = new Publisher(logger, new RetainedTopics(store.documents), this.#destination);
    this.#backlog = new Backlog({ clock, store, history: logger.history });
    this.#reads = new ReadRequests(logger, store.events);
    this.#connection = new BrokerConnection(parts, this);
    this.#clockTimer = clock.after(CLOCK_TIMEOUT, () => this.#connection.wake());
    this.#unsubscribe = logger.subscribe((event, number) => {
      this.#publisher.markDue(event, number);
      this.#connection.wake();
    });
  }

  status(): MqttStatus {
    const { state, published, error } = this.#connection;
    const { prefix, gatewayId } = this.#destination;
    return { state, topic: `${prefix}/${gatewayId}`, published, backlog: this.#backlog.behind, error };
  }

  close(): void {
    this.#unsubscribe();
    this.#clockTimer.cancel();
    this.#connection.close();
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
    this.#publisher.republishAll();
  }

  /** A retained command would be obeyed at every reconnection, and a retained "online" does not mean a restart. */
  received(name: string, payload: string, retained: boolean): void {
    if (retained) return;
    if (name !== BIRTH_TOPIC) this.#readNow(name.split("/").at(-2) ?? "");
    else if (payload === ONLINE) this.#publisher.republishAll();
    this.#connection.wake();
  }

  /** Backlog and present state take turns, so that neither waits for the other. A turn that published nothing does not count. */
  nextJob(): Job | undefined {
    const { published } = this.#connection;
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
