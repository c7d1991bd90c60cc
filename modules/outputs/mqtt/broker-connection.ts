import { Failure } from "../../base/failure.js";
import { MINUTE, SECOND } from "../../base/time.js";
import type { HeapBudget } from "../../http/heap-cost.js";
import type { Clock, Timer } from "../../platform/clock.js";
import type { ConnectMqtt, MqttClient, MqttFault, MqttListener, MqttOptions } from "../../platform/mqtt.js";
import { brokerFailure } from "./faults.js";
import type { Job } from "./job.js";

export interface ConnectionPorts {
  readonly clock: Clock;
  readonly connectMqtt: ConnectMqtt;
  readonly heapBudget: HeapBudget;
}

export interface ConnectionOwner {
  /** Asked for at each attempt, so that the certificate stays out of the heap in between. */
  options(): MqttOptions;
  connected(): void;
  received(topic: string, payload: string, retained: boolean): void;
  /** Undefined when there is nothing to do until `wake`. */
  nextJob(): Job | undefined;
}

const FIRST_RETRY = SECOND;
const LONGEST_RETRY = MINUTE;
/** A connection that ends sooner, as when two gateways share an id, does not reset the back-off. */
const STABLE_AFTER = MINUTE;
const CONNECT_TIMEOUT = 30 * SECOND;
const ACKNOWLEDGE_TIMEOUT = MINUTE;
/** The gap between messages, which leaves the processor and the radio to the bus and the page. */
const MESSAGE_GAP = 20;
/** How long a job may compute before the event loop gets a turn. */
const TIME_SLICE = 10;
const PAUSE_FOR_HEAP = 100;
const PAUSE_AFTER_ERROR = 5 * SECOND;

/** Keeps a connection to the broker and runs jobs over it, one message at a time. */
export class BrokerConnection implements MqttListener {
  state: "connecting" | "connected" | "waiting" = "connecting";
  /** The last thing that went wrong since the broker was last connected. */
  error: Failure | null = null;
  published = 0;
  readonly #ports: ConnectionPorts;
  readonly #owner: ConnectionOwner;
  #broker = "";
  #client: MqttClient | undefined;
  #job: Job | undefined;
  /** Whether the job has its reservation. It takes next to no heap before its first step. */
  #hasHeap = false;
  /** Whatever is awaited has a deadline, so no timer means that the connection is idle. */
  #timer: Timer | undefined;
  #retryAfter = FIRST_RETRY;
  #connectedAt = 0;

  constructor(ports: ConnectionPorts, owner: ConnectionOwner) {
    this.#ports = ports;
    this.#owner = owner;
    this.#after(0, this.#connect);
  }

  wake(): void {
    if (this.#client && !this.#timer) this.#after(0, this.#work);
  }

  close(): void {
    this.#timer?.cancel();
    this.#client?.close();
    this.#client = undefined;
    this.#endJob();
  }

  connected(): void {
    this.state = "connected";
    this.error = null;
    this.#connectedAt = this.#ports.clock.uptime();
    this.#after(0, this.#work);
    this.#owner.connected();
  }

  acknowledged(): void {
    this.published++;
    this.#after(MESSAGE_GAP, this.#work);
  }

  received(topic: string, payload: string, retained: boolean): void {
    try {
      this.#owner.received(topic, payload, retained);
    } catch (error) {
      this.error = Failure.from(error);
    }
  }

  closed(fault: MqttFault, reason: string): void {
    this.#retry(brokerFailure(this.#broker, fault, reason));
  }

  #connect(): void {
    this.state = "connecting";
    this.#after(CONNECT_TIMEOUT, this.#timedOut);
    try {
      const options = this.#owner.options();
      this.#broker = `${options.host}:${options.port}`;
      this.#client = this.#ports.connectMqtt(options, this);
    } catch (error) {
      this.#retry(Failure.from(error));
    }
  }

  #timedOut(): void {
    this.closed(this.state === "connected" ? "lost" : "unreachable", "no answer");
  }

  #retry(error: Failure): void {
    const { clock } = this.#ports;
    if (this.state === "connected" && clock.uptime() - this.#connectedAt > STABLE_AFTER) this.#retryAfter = FIRST_RETRY;
    this.close();
    this.state = "waiting";
    this.error = error;
    // Up to a quarter less, so that many gateways do not return to a restarted broker in the same moment.
    this.#after(Math.round(this.#retryAfter * (1 - Math.random() / 4)), this.#connect);
    this.#retryAfter = Math.min(2 * this.#retryAfter, LONGEST_RETRY);
  }

  #work(): void {
    const { clock } = this.#ports;
    const sliceEnd = clock.uptime() + TIME_SLICE;
    try {
      while (clock.uptime() < sliceEnd) if (!this.#step()) return;
      this.#after(0, this.#work);
    } catch (error) {
      this.error = Failure.from(error);
      this.#endJob();
      this.#after(PAUSE_AFTER_ERROR, this.#work);
    }
  }

  /** Whether another step can follow at once. */
  #step(): boolean {
    this.#job ??= this.#owner.nextJob();
    if (!this.#job) return false;
    this.#hasHeap ||= this.#ports.heapBudget.tryReserveBackground();
    if (!this.#hasHeap) {
      this.#after(PAUSE_FOR_HEAP, this.#work);
      return false;
    }
    const step = this.#job.next();
    if (step.done) this.#endJob();
    if (!step.value) return true;
    this.#after(ACKNOWLEDGE_TIMEOUT, this.#timedOut);
    this.#client!.publish(step.value);
    return false;
  }

  #endJob(): void {
    if (this.#hasHeap) this.#ports.heapBudget.releaseBackground();
    this.#job = undefined;
    this.#hasHeap = false;
  }

  #after(milliseconds: number, action: () => void): void {
    this.#timer?.cancel();
    this.#timer = this.#ports.clock.after(milliseconds, () => {
      this.#timer = undefined;
      action.call(this);
    });
  }
}
