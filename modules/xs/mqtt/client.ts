import { Failure } from "../../base/failure.js";
import { SECOND } from "../../base/time.js";
import type { Clock, Timer } from "../../platform/clock.js";
import type {
  ConnectMqtt,
  MqttClient,
  MqttFault,
  MqttListener,
  MqttMessage,
  MqttOptions,
} from "../../platform/mqtt.js";
import type { ConnectFault, ConnectTcp, OutgoingConnection, OutgoingListener } from "../../platform/tcp.js";
import { Inbound, type InboundListener } from "./inbound.js";
import { Outbound } from "./outbound.js";
import { connectPacket, pingPacket, subscribePacket } from "./packets.js";

const CONNACK = 2;
const PUBACK = 4;
const PINGRESP = 13;
/** CONNACK's return codes for a wrong password and for a client that is not authorised. */
const BAD_LOGIN = 4;
const NOT_AUTHORISED = 5;

export function mqttOver(connectTcp: ConnectTcp, clock: Clock): ConnectMqtt {
  return (options, listener) => new Client(connectTcp, clock, options, listener);
}

/** Takes a connection through TLS and the login, keeps it alive, and turns every failure into `closed`. */
class Client implements MqttClient, OutgoingListener, InboundListener {
  readonly #clock: Clock;
  readonly #connection: OutgoingConnection;
  readonly #inbound: Inbound;
  readonly #outbound = new Outbound();
  #listener: MqttListener | undefined;
  /** Dropped after the login, for the sake of the certificate's bytes. */
  #options: MqttOptions | undefined;
  #needsTls: boolean;
  #turn: Timer | undefined;
  #pingTimer: Timer | undefined;
  #intervalsWithoutPong = 0;

  constructor(connectTcp: ConnectTcp, clock: Clock, options: MqttOptions, listener: MqttListener) {
    this.#clock = clock;
    this.#options = options;
    this.#listener = listener;
    this.#needsTls = options.tls;
    this.#inbound = new Inbound(options.maxIncoming, this);
    this.#connection = connectTcp(options.host, options.port, this);
  }

  publish(message: MqttMessage): void {
    this.#outbound.publish(message);
    this.#writeSoon();
  }

  close(): void {
    this.#turn?.cancel();
    this.#pingTimer?.cancel();
    this.#connection.close();
    this.#listener = this.#options = undefined;
  }

  connected(): void {
    if (this.#needsTls) this.#connection.startTls(this.#options!.certificate);
    else this.#send(connectPacket(this.#options!));
    this.#needsTls = false;
  }

  readable(): void {
    try {
      this.#inbound.drain(this.#connection);
    } catch (error) {
      this.closed("lost", Failure.from(error).message);
    }
  }

  writable(): void {
    try {
      if (this.#outbound.write(this.#connection)) this.#writeSoon();
    } catch (error) {
      this.closed("lost", Failure.from(error).message);
    }
  }

  closed(fault: ConnectFault, reason: string): void {
    this.#fail(fault === "lost" && this.#options ? "refused" : fault, reason);
  }

  control(packet: Uint8Array): void {
    const type = packet[0]! >> 4;
    if (type === CONNACK) this.#acknowledgedLogin(packet[3]);
    else if (type === PINGRESP) this.#intervalsWithoutPong = 0;
    else if (type === PUBACK && !this.#options) this.#listener?.acknowledged();
  }

  message(topic: string, payload: string, retained: boolean): void {
    if (!this.#options) this.#listener?.received(topic, payload, retained);
  }

  #acknowledgedLogin(code: number | undefined): void {
    const options = this.#options;
    if (code !== 0 || !options) {
      this.#fail(code === BAD_LOGIN || code === NOT_AUTHORISED ? "login" : "refused", `code ${code}`);
      return;
    }
    this.#options = undefined;
    if (options.subscriptions.length) this.#send(subscribePacket(options.subscriptions));
    if (options.keepAlive) this.#schedulePing((options.keepAlive * SECOND) / 2);
    this.#listener?.connected();
  }

  /** Pings at half the keep-alive, and gives the answer a whole one. */
  #schedulePing(interval: number): void {
    this.#pingTimer = this.#clock.after(interval, () => {
      this.#schedulePing(interval);
      const intervals = this.#intervalsWithoutPong++;
      if (intervals === 0) this.#send(pingPacket());
      else if (intervals > 1) this.#fail("lost", "no answer to a ping");
    });
  }

  #send(packet: Uint8Array): void {
    this.#outbound.send(packet);
    this.#writeSoon();
  }

  #writeSoon(): void {
    if (!this.#listener) return;
    this.#turn ??= this.#clock.after(0, () => {
      this.#turn = undefined;
      this.writable();
    });
  }

  #fail(fault: MqttFault, reason: string): void {
    const listener = this.#listener;
    this.close();
    listener?.closed(fault, reason);
  }
}
