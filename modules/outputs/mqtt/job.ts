import { toUtf8 } from "../../base/utf8.js";
import type { MqttMessage } from "../../platform/mqtt.js";

/**
 * Work for the broker. After yielding a message, a job goes on only once the broker has acknowledged it, and is
 * dropped if the connection ends first. Yielding nothing says "still working" and lets the event loop have a turn.
 */
export type Job<Result = void> = Generator<MqttMessage | undefined, Result>;

export function message(topic: string, text: string, retain: boolean): MqttMessage {
  const bytes = toUtf8(text);
  return { topic, retain, length: bytes.length, payload: (text ? [bytes] : []).values() };
}

/**
 * Publishes a retained text that is too long for the heap. MQTT sends the length first, so the text is made twice;
 * `pieces` must draw on nothing that can change in between.
 */
export function* streamed(topic: string, pieces: () => Generator<string, void>): Job {
  let length = 0;
  for (const piece of pieces()) {
    length += toUtf8(piece).length;
    yield;
  }
  yield { topic, retain: true, length, payload: encoded(pieces()) };
}

/** Not a generator, since each of those holds its stack in the heap. */
function encoded(pieces: Iterator<string, void>): Iterator<Uint8Array, void> {
  return {
    next() {
      const step = pieces.next();
      return step.done ? step : { value: toUtf8(step.value) };
    },
  };
}
