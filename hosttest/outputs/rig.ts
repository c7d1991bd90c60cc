// The real outputs over the real logger, with a simulated broker and network, in virtual time.

import { FeatureSet } from "../../modules/api/feature-set.js";
import { SECTIONS } from "../../modules/app.js";
import { SECOND } from "../../modules/base/time.js";
import { FEATURES } from "../../modules/features.js";
import { HeapBudget } from "../../modules/http/heap-cost.js";
import { metrics } from "../../modules/outputs/metrics/feature.js";
import { SimulatedBroker } from "../../simulator/broker.js";
import { manufacturerCode } from "../../simulator/coding.js";
import { SimulatedMeter } from "../../simulator/meter.js";
import { Rig } from "../logger/rig.js";

/** What the topics of the rig's gateway start with. */
export const BASE = "tallybus/a1b2c3";
/** 1234.567 m³. */
export const VOLUME = "0C 13 67 45 23 01";

export function bytes(hex) {
  return Buffer.from(hex.replaceAll(" ", ""), "hex");
}

/** Sends the `records` that it is given in hex. With the id 0x10000001, it is known as ABC-10000001-07. */
export class ScriptedMeter extends SimulatedMeter {
  constructor(records, options) {
    super({ manufacturer: manufacturerCode("ABC"), version: 1, medium: 0x07, ...options });
    this.records = records;
  }

  telegram() {
    return this.variableData([...bytes(this.records)]);
  }
}

export class OutputsRig extends Rig {
  /** All that the broker has taken, with the uptime `at` which it did. */
  messages = [];
  /** The `accept` of each open port. */
  ports = new Map();

  constructor({ mqttUrl, broker, ...options } = {}) {
    super(options);
    this.mqttUrl = mqttUrl;
    this.broker = new SimulatedBroker(this.clock, broker);
    this.broker.subscribe("#", (message) => this.messages.push({ ...message, at: this.clock.uptime() }));
    this.#startOutputs();
  }

  restart() {
    this.outputs.close();
    super.restart();
    this.#startOutputs();
  }

  /** Changes settings, and gives them time to take effect. */
  async configure(name, patch) {
    const section = SECTIONS.find((candidate) => candidate.name === name);
    this.settings.update(section, patch);
    await this.pass(SECOND);
  }

  /** Connects a scripted meter with the id 10000000 + `primary`, lists it and waits for its first reading. */
  async list(primary, records = VOLUME, { medium = 0x07, ...entry } = {}) {
    const meter = new ScriptedMeter(records, { id: Number.parseInt(`${10000000 + primary}`, 16), primary, medium });
    this.wire.add(meter);
    this.logger.meters.add({ address: primary, ...entry });
    await this.pass(5 * SECOND);
    return meter;
  }

  /** Reads a meter, whether or not it answers, and lets the outputs catch up. */
  async read(number) {
    await this.run(this.logger.readNow(number).catch(() => undefined));
    await this.pass(SECOND);
  }

  payloads(topic) {
    return this.messages.filter((message) => message.topic === topic).map(({ payload }) => payload);
  }

  retainedJson(topic) {
    return JSON.parse(this.broker.retained.get(topic));
  }

  scrape() {
    return this.outputs.running(metrics).scrape();
  }

  dial(port, address = "192.168.1.20") {
    return new Client(this.ports.get(port), address);
  }

  #startOutputs() {
    const { clock, store, settings, logger, bus, mqttUrl } = this;
    const system = { id: "tallybus-a1b2c3", status: () => ({ memory: { free: 50_000 } }) };
    const listenTcp = async (port, accept) => {
      if (this.ports.has(port)) throw new Error("address in use");
      this.ports.set(port, accept);
      return { port, close: () => this.ports.delete(port) };
    };
    const connectMqtt = this.broker.connect;
    this.heapBudget = new HeapBudget();
    const features = new FeatureSet(FEATURES);
    features.start({
      clock,
      store,
      settings,
      logger,
      bus,
      system,
      features,
      heapBudget: this.heapBudget,
      connectMqtt,
      listenTcp,
      mqttUrl,
    });
    this.outputs = features;
  }
}

const SEND_BUFFER = 2048;

/** The far end of a TCP connection. What it has not taken fills the server's send buffer. */
class Client {
  open = true;
  unread = Buffer.alloc(0);
  #received = Buffer.alloc(0);
  #listener;

  constructor(accept, remoteAddress) {
    const room = () => SEND_BUFFER - this.#received.length;
    this.#listener = accept({
      remoteAddress,
      get writable() {
        return room();
      },
      read: (into) => {
        const count = this.unread.copy(into);
        this.unread = this.unread.subarray(count);
        return count;
      },
      write: (data) => {
        if (data.length > room() || !this.open) throw new Error("The server wrote more than it may.");
        this.#received = Buffer.concat([this.#received, data]);
      },
      close: () => {
        this.open = false;
      },
    });
    if (!this.#listener) this.open = false;
  }

  /** Takes bytes or hex. */
  send(data) {
    this.unread = Buffer.concat([this.unread, typeof data === "string" ? bytes(data) : data]);
    if (this.open) this.#listener.readable();
  }

  /** What has arrived since the last call. */
  take() {
    const received = this.#received;
    this.#received = Buffer.alloc(0);
    if (this.open) this.#listener.writable();
    return received;
  }

  hangUp() {
    if (this.open) this.#listener.closed();
    this.open = false;
  }
}
