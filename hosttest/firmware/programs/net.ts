import { fromUtf8, toUtf8 } from "../../../modules/base/utf8.js";
import type { Clock } from "../../../modules/platform/clock.js";
import type { ProgramTools } from "../../../modules/xs/linux/program.js";
import { xsConnectTcp } from "../../../modules/xs/net/connect.js";
import { listenTcp } from "../../../modules/xs/net/listen.js";
import { xsUdp } from "../../../modules/xs/net/udp.js";

interface Input {
  readonly scenario: "lookUp" | "multicast" | "udp" | "reopen" | "exhaust" | "closeUnsent" | "startTls";
  readonly hosts: readonly string[];
  readonly port: number;
  readonly certificate: string;
}

const GROUP = "224.0.0.251";

/** Runs one scenario on the native sockets, and prints its result as JSON. */
export default async function runScenario({ input, clock, print }: ProgramTools): Promise<void> {
  const given = JSON.parse(input) as Input;
  const scenarios = { lookUp, multicast, udp, reopen, exhaust, closeUnsent, startTls };
  print(JSON.stringify(await scenarios[given.scenario](given, clock)));
}

/** The results in the order in which they came, among them that of a timer. */
async function lookUp({ hosts }: Input, clock: Clock): Promise<string[]> {
  const results: string[] = [];
  clock.after(300, () => results.push("timer"));
  const outcomes = hosts.map((host) => xsUdp.resolve(host).then((address) => `${host} ${address}`, messageOf));
  await Promise.all(outcomes.map(async (outcome) => results.push(await outcome)));
  return results;
}

function multicast({ port }: Input): Promise<string> {
  return new Promise((resolve) => {
    const socket = xsUdp.open(port, ({ bytes }) => resolve(fromUtf8(bytes)), GROUP);
    socket.send({ bytes: toUtf8("to the group"), address: GROUP, port });
  });
}

/** Closes the socket in its own callback. */
function udp({ port }: Input): Promise<object> {
  return new Promise((resolve) => {
    const socket = xsUdp.open(0, ({ bytes, ...sender }) => {
      socket.close();
      socket.send({ bytes, ...sender });
      resolve({ text: fromUtf8(bytes), ...sender });
    });
    socket.send({ bytes: toUtf8("question"), address: "127.0.0.1", port });
  });
}

async function reopen(_: Input, clock: Clock): Promise<string[]> {
  const first = await listenTcp(0, () => undefined);
  const listenAgain = () => listenTcp(first.port, () => undefined).then(() => "open", messageOf);
  const whileOpen = await listenAgain();
  await new Promise<void>((resolve) => clock.after(50, resolve));
  first.close();
  return [whileOpen, await listenAgain()];
}

function exhaust(): object {
  const sockets = [];
  try {
    for (;;) sockets.push(xsUdp.open(0, () => undefined));
  } catch (error) {
    sockets[0]!.close();
    xsUdp.open(0, () => undefined);
    return { count: sockets.length, error: messageOf(error) };
  }
}

/** Writes until nothing more is taken and closes at once. Gives the count, once the peer has had time to read. */
function closeUnsent({ port }: Input, clock: Clock): Promise<number> {
  return new Promise((resolve, reject) => {
    const connection = xsConnectTcp(clock)("127.0.0.1", port, {
      connected() {
        let count = 0;
        for (let room = connection.writable; room; room = connection.writable) {
          connection.write(new Uint8Array(room));
          count += room;
        }
        connection.close();
        clock.after(2000, () => resolve(count));
      },
      readable: () => undefined,
      writable: () => undefined,
      closed: (_, reason) => reject(new Error(reason)),
    });
  });
}

/** For each host: sends STARTTLS, upgrades on the answer, and lists what happens until the connection ends. */
async function startTls({ hosts, port, certificate }: Input, clock: Clock): Promise<string[][]> {
  const logs: string[][] = [];
  for (const host of hosts) logs.push(await converse(host, port, certificate, clock));
  return logs;
}

function converse(host: string, port: number, certificate: string, clock: Clock): Promise<string[]> {
  const log: string[] = [];
  // Smaller than a record, and read once per event, so that decrypted bytes are left waiting.
  const buffer = new Uint8Array(4);
  let secure = "";
  return new Promise((resolve) => {
    const connection = xsConnectTcp(clock)(host, port, {
      connected: () => connection.write(toUtf8(log.length ? "secret" : "STARTTLS")),
      readable() {
        const text = fromUtf8(buffer.subarray(0, connection.read(buffer)));
        if (log.length) secure += text;
        else {
          log.push(text);
          connection.startTls(certificate);
        }
      },
      writable: () => undefined,
      closed: (fault, reason) => resolve([...log, secure, `${fault}: ${reason}`]),
    });
  });
}

function messageOf(error: unknown): string {
  return (error as Error).message;
}
