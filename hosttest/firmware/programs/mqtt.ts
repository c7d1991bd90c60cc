import { toUtf8 } from "../../../modules/base/utf8.js";
import type { MqttOptions } from "../../../modules/platform/mqtt.js";
import { XsClock } from "../../../modules/xs/clock.js";
import type { ProgramTools } from "../../../modules/xs/linux/program.js";
import { mqttOver } from "../../../modules/xs/mqtt/client.js";
import { xsConnectTcp } from "../../../modules/xs/net/connect.js";

interface Input {
  readonly options: MqttOptions;
  /** Of 100 bytes each. */
  readonly pieces: number;
  /** Milliseconds between the login and the message. */
  readonly idle?: number;
  /** In place of the real time; 0 for none. */
  readonly utc?: number;
}

/** Connects and publishes one long message to "long". Prints how that ended, and the heap that the connection holds. */
export default async function publishOnce({ input, print, heap }: ProgramTools): Promise<void> {
  const { options, pieces, idle = 0, utc } = JSON.parse(input) as Input;
  const clock = new XsClock(utc);
  const message = { topic: "long", retain: false, length: 100 * pieces, payload: numbered(pieces) };
  const before = heap();
  const outcome = await new Promise<object>((resolve) => {
    const client = mqttOver(xsConnectTcp(clock), clock)(options, {
      connected: () => clock.after(idle, () => client.publish(message)),
      acknowledged() {
        const { slots, chunkBytes } = heap();
        resolve({ slots: slots - before.slots, bytes: chunkBytes - before.chunkBytes });
      },
      received: () => undefined,
      closed: (fault, reason) => resolve({ fault, reason }),
    });
  });
  print(JSON.stringify(outcome));
}

function* numbered(count: number): Generator<Uint8Array, void> {
  for (let index = 0; index < count; index++) yield toUtf8(String(index).padStart(100));
}
