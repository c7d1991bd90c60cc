export const ONLINE = "online";
export const OFFLINE = "offline";
/** Where Home Assistant says that it has started, whatever its discovery prefix. */
export const BIRTH_TOPIC = "homeassistant/status";

/** The settings that decide where things are published. */
export interface TopicSettings {
  readonly prefix: string;
  readonly gatewayId: string;
  /** Null while nothing is announced to Home Assistant. */
  readonly discoveryPrefix: string | null;
}

export type Leaf = "state" | "availability" | "history" | "read";

/** A meter's topic, or with no identity the gateway's own. */
export function topic({ prefix, gatewayId }: TopicSettings, leaf: Leaf, identity?: string): string {
  return identity ? `${prefix}/${gatewayId}/${identity}/${leaf}` : `${prefix}/${gatewayId}/${leaf}`;
}

/** Includes the gateway, since meters in different buildings can have the same id. */
export function deviceId({ gatewayId }: TopicSettings, identity?: string): string {
  return identity ? `tallybus_${gatewayId}_${identity}` : `tallybus_${gatewayId}`;
}

export function discoveryTopic(names: TopicSettings, identity?: string): string {
  return `${names.discoveryPrefix}/device/${deviceId(names, identity)}/config`;
}

/** Discovery is first, so that Home Assistant has let go of the other topics before they are emptied. */
export function retainedTopics(names: TopicSettings, identity?: string): string[] {
  const topics = names.discoveryPrefix ? [discoveryTopic(names, identity)] : [];
  if (identity) topics.push(topic(names, "state", identity));
  return [...topics, topic(names, "availability", identity)];
}
