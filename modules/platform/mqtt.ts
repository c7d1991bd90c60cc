import type { ConnectFault } from "./tcp.js";

export interface MqttOptions {
  readonly host: string;
  readonly port: number;
  /** The broker must then prove its name, by `certificate` or else by the platform's own authorities. */
  readonly tls: boolean;
  /** An authority's certificate: DER in Base64. */
  readonly certificate: string | null;
  readonly clientId: string;
  readonly user: string | null;
  readonly password: string | null;
  /** Retained by the broker when the connection ends, however it ends. */
  readonly will: { readonly topic: string; readonly payload: string };
  /** In seconds. */
  readonly keepAlive: number;
  /** Subscribed with QoS 0 in a clean session, before `connected` is called. */
  readonly subscriptions: readonly string[];
  /** A message whose topic and payload together have more bytes is dropped. */
  readonly maxIncoming: number;
}

export type MqttFault = ConnectFault | "login" | "refused";

/** Called from the event loop, never from within a call to the client, and never after `close` or `closed`. */
export interface MqttListener {
  connected(): void;
  /** The broker has taken the message last published. */
  acknowledged(): void;
  /** `retained` says that the message was stored at the broker before the subscription began. */
  received(topic: string, payload: string, retained: boolean): void;
  closed(fault: MqttFault, reason: string): void;
}

export interface MqttMessage {
  readonly topic: string;
  readonly retain: boolean;
  /** The sum of the pieces' lengths, which MQTT sends first. */
  readonly length: number;
  /** Pulled only as fast as the network takes the pieces. If it throws, the connection is closed. */
  readonly payload: Iterator<Uint8Array, void>;
}

/** One MQTT 3.1.1 connection. It never reconnects by itself. */
export interface MqttClient {
  /** Sends with QoS 1. Only once connected, and only after the message before was acknowledged. */
  publish(message: MqttMessage): void;
  /** Ends without a DISCONNECT packet, so that the broker publishes the will. */
  close(): void;
}

export type ConnectMqtt = (options: MqttOptions, listener: MqttListener) => MqttClient;
