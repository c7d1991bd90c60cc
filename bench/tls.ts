// The memory that MQTT takes on XS, with and without TLS. Needs the SDK, Mosquitto and OpenSSL.
import { mkdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { type Issued, issue } from "../hosttest/blackbox/peers/certificates.js";
import { startMosquitto } from "../hosttest/blackbox/peers/mosquitto.js";
import { publishFromXs, type Target } from "../hosttest/firmware/mqtt-program.js";
import { isIsolated, runIsolated } from "../scripts/firmware/isolation.js";
import { OUTPUT, run } from "../scripts/firmware/tools.js";

const names = "IP:127.0.0.1";
const COUNTER = join(OUTPUT, "allocations.so");
const ALLOCATIONS = join(OUTPUT, "allocations.txt");

/** The keys from the root to the broker. */
const CHAINS: Record<string, (string | number)[]> = {
  "ECDSA P-256": ["prime256v1", "prime256v1"],
  "ECDSA P-384, intermediate": ["secp384r1", "secp384r1", "prime256v1"],
  "RSA 2048": [2048, 2048],
  "RSA 4096, intermediate": [4096, 4096, 4096],
  "RSA 4096, three intermediates": [4096, 4096, 4096, 4096, 4096],
};

async function measure(label: string, target: Target): Promise<void> {
  await writeFile(ALLOCATIONS, "0 0");
  const env = { LD_PRELOAD: COUNTER, TALLYBUS_ALLOCATIONS: ALLOCATIONS };
  const { slots, bytes, fault, reason } = await publishFromXs({ ...target, env });
  if (fault) throw new Error(`${label}: ${reason}`);
  const [peak, held] = (await readFile(ALLOCATIONS, "utf8")).match(/\d+/g)!;
  console.log(
    `${label}: XS holds ${slots} slots and ${bytes} bytes; Mbed TLS holds ${held} bytes, and at most ${peak}`,
  );
}

if (isIsolated()) {
  await mkdir(OUTPUT, { recursive: true });
  await run("cc", ["-shared", "-fPIC", fileURLToPath(new URL("tls/allocations.c", import.meta.url)), "-o", COUNTER]);
  const broker = await startMosquitto();
  await measure("No TLS", { port: broker.port }).finally(() => broker.close());
  for (const [label, [rootKey, ...keys]] of Object.entries(CHAINS)) {
    const trusted = issue("Root", { authority: true, key: rootKey });
    const link = (issuer: Issued, key: string | number, index: number): Issued =>
      issue(`Link ${index}`, { issuer, key, names, authority: index < keys.length - 1 });
    const secure = await startMosquitto({ chain: keys.reduce(link, trusted) });
    await measure(label, { port: secure.tlsPorts.chain!, trusted }).finally(() => secure.close());
  }
} else {
  await runIsolated([process.execPath, "--import=tsx", fileURLToPath(import.meta.url)], { visible: true });
}
