import { setImmediate as nextTurn } from "node:timers/promises";

/** Lets Node.js deliver what has arrived. Two turns, as the first may begin after this round's look at the sockets. */
export async function yieldToIo(): Promise<void> {
  await nextTurn();
  await nextTurn();
}
