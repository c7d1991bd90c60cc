import { joinBytes } from "../../base/bytes.js";
import { Failure } from "../../base/failure.js";
import { framesOf } from "../link/frames.js";
import type { Answer } from "../link/reception.js";
import { layoutHash, moreFollows } from "../records/layout.js";
import { meterFailure } from "./failures.js";
import type { RepeatDetector } from "./repeat-detector.js";
import { dataRequestFrame, resetFrame, userDataFrame } from "./requests.js";
import type { Target } from "./target.js";
import { ATTEMPTS, type Transaction } from "./transaction.js";
import { comesFrom, continues } from "./verify.js";

/** Some meters say "more follows" for ever. */
const MAX_TELEGRAMS = 16;

/** All telegrams of a meter, one after another. */
export async function readOut(transaction: Transaction, repeats: RepeatDetector): Promise<Uint8Array> {
  const { target } = transaction;
  const selected = typeof target.address === "string";
  let first = await firstTelegram(transaction);
  let resetIgnored = transaction.unanswered;
  const stale = selected && repeats.isRepeat(first);
  if (stale) {
    resetIgnored = (await transaction.confirm(resetFrame(target))).outcome === "silence";
    first = await firstTelegram(transaction);
  }
  // A request that stands in for REQ_UD2 has its frame count bit clear.
  let fcb = !target.extraRequest?.instead;
  const next = (): Promise<Uint8Array> => {
    fcb = !fcb;
    const request = dataRequestFrame(target, fcb);
    return transaction.retry(() => transaction.request(request, (frame) => continues(first, frame)));
  };
  let readout = await withFollowingTelegrams(target, first, next);
  if (resetIgnored && !target.extraRequest) {
    // That may have been the end of an old readout. A new one follows it, unless the meter rations them.
    const fresh = await next().catch(meterFailure);
    if (fresh instanceof Uint8Array) {
      // The old readout can be collected while the new one arrives.
      readout = fresh;
      readout = await withFollowingTelegrams(target, readout, next);
    }
  }
  let last = readout;
  for (const frame of framesOf(readout)) last = frame;
  if (selected) repeats.remember(last, stale);
  // The next selection might not take the meter back to its first telegram; SND_NKE does.
  if (selected && last.length < readout.length) await transaction.confirm(resetFrame(target));
  return readout;
}

function firstTelegram(transaction: Transaction): Promise<Uint8Array> {
  const { target } = transaction;
  const { address, extraRequest: extra } = target;
  const extraFrame = extra && userDataFrame(target, extra.bytes[0]!, extra.bytes.subarray(1));
  const request = extra?.instead ? extraFrame! : dataRequestFrame(target, true);
  let addressed = false;
  return transaction.retry(async (attempt): Promise<Answer> => {
    const last = attempt === ATTEMPTS;
    if (!addressed || last || target.wakeUp) {
      const silence = await transaction.address();
      // A few meters ignore SND_NKE and still send data.
      if (silence && !(last && typeof address === "number")) return silence;
      const prepared = extraFrame && !extra.instead ? await transaction.confirm(extraFrame) : undefined;
      if (prepared && prepared.outcome !== "answer" && !last) return prepared;
      addressed = true;
    }
    return transaction.request(request, (frame) => comesFrom(address, frame));
  });
}

/** Holds one buffer between requests, of 16 × 261 bytes at most. */
async function withFollowingTelegrams(
  target: Target,
  first: Uint8Array,
  next: () => Promise<Uint8Array>,
): Promise<Uint8Array> {
  let readout = first;
  let plain = plainFrame(target, first);
  if (!plain || !moreFollows(plain)) return readout;
  const layouts = [layoutHash(plain)];
  while (layouts.length < MAX_TELEGRAMS) {
    const frame = await next();
    plain = plainFrame(target, frame);
    const layout = plain ? layoutHash(plain) : -1;
    if (layouts.includes(layout)) break;
    layouts.push(layout);
    readout = joinBytes([readout, frame]);
    if (!plain || !moreFollows(plain)) break;
  }
  return readout;
}

/** A wrong key ends the readout. The telegram is kept, and whoever decodes it reports the key. */
function plainFrame({ decrypt }: Target, frame: Uint8Array): Uint8Array | undefined {
  try {
    return decrypt ? decrypt(frame) : frame;
  } catch (error) {
    if (error instanceof Failure) return undefined;
    throw error;
  }
}
