import { sameBytes } from "../../base/bytes.js";
import { SECOND } from "../../base/time.js";
import type { Udp } from "../../platform/network.js";
import type { SystemContext } from "../context.js";

const NTP_PORT = 123;
const PACKET_BYTES = 48;
const ORIGIN_TIME = 24;
const RECEIVE_TIME = 32;
const TRANSMIT_TIME = 40;
const VERSION_4_CLIENT = 0x23;
const MODE_SERVER = 4;
const LEAP_UNSYNCHRONISED = 3;
const MAX_STRATUM = 15;
const SECONDS_1900_TO_1970 = 2_208_988_800;
const ANSWER_LIMIT = 5 * SECOND;

/**
 * Asks `host[:port]` by SNTP (RFC 4330) and returns UTC minus uptime, or undefined without a good answer.
 * The SDK's client accepts any packet, even a server's refusal, and its count of seconds ends in 2036.
 */
export async function askTimeServer(context: SystemContext, udp: Udp, server: string): Promise<number | undefined> {
  const [host = "", port = NTP_PORT] = server.split(":");
  // Without internet access the name does not resolve. The caller tries again, and the status shows the clock's source.
  const address = await udp.resolve(host).catch(() => undefined);
  if (address === undefined) return undefined;
  try {
    return await exchange(context, udp, address, Number(port));
  } catch (error) {
    context.store.events.addError("asking the time server", error);
    return undefined;
  }
}

function exchange(
  { clock, crypto }: SystemContext,
  udp: Udp,
  address: string,
  port: number,
): Promise<number | undefined> {
  // The server returns the transmit time unread, so a random one shows that an answer belongs to this question.
  const nonce = crypto.randomBytes(8);
  const bytes = new Uint8Array(PACKET_BYTES);
  bytes[0] = VERSION_4_CLIENT;
  bytes.set(nonce, TRANSMIT_TIME);
  return new Promise((resolve) => {
    const sentAt = clock.uptime();
    const finish = (offset?: number): void => {
      timer.cancel();
      socket.close();
      resolve(offset);
    };
    const socket = udp.open(0, ({ bytes: answer }) => {
      if (answer.length < PACKET_BYTES || !sameBytes(nonce, answer.subarray(ORIGIN_TIME, RECEIVE_TIME))) return;
      if (!isUsable(answer)) finish();
      else finish((timeAt(answer, RECEIVE_TIME) + timeAt(answer, TRANSMIT_TIME) - sentAt - clock.uptime()) / 2);
    });
    const timer = clock.after(ANSWER_LIMIT, finish);
    socket.send({ bytes, address, port });
  });
}

/** Stratum 0 is a refusal, the "kiss of death". */
function isUsable(answer: Uint8Array): boolean {
  const [first = 0, stratum = 0] = answer;
  if ((first & 7) !== MODE_SERVER || first >> 6 === LEAP_UNSYNCHRONISED) return false;
  return stratum >= 1 && stratum <= MAX_STRATUM && answer.subarray(TRANSMIT_TIME, PACKET_BYTES).some(Boolean);
}

/** The seconds wrap in 2036; counted modulo 2³² from 1970, they last until 2106. */
function timeAt(packet: Uint8Array, offset: number): number {
  const view = new DataView(packet.buffer, packet.byteOffset + offset, 8);
  return (((view.getUint32(0) - SECONDS_1900_TO_1970) >>> 0) + view.getUint32(4) / 2 ** 32) * SECOND;
}
