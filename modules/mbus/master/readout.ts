import { framesOf } from "../link/frames.js";
import type { Answer } from "../link/reception.js";
import { meterFailure } from "./failures.js";
import type { RepeatDetector } from "./repeat-detector.js";
import { dataRequestFrame, resetFrame, userDataFrame } from "./requests.js";
import type { Target } from "./target.js";
import { Telegrams } from "./telegrams.js";
import { ATTEMPTS, type Transaction } from "./transaction.js";
import { comesFrom, continues, isAck } from "./verify.js";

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
  const requests = target.furtherRequests?.(first) ?? [];
  // A request that stands in for REQ_UD2 has its frame count bit clear.
  const next = nextTelegram(transaction, first, !target.extraRequest?.instead);
  let telegrams = new Telegrams(target);
  await telegrams.add(first, next, requests.length);
  if (resetIgnored && !target.extraRequest) {
    // That may have been the end of an old readout. A new one follows it, unless the meter rations them.
    const fresh = await next().catch(meterFailure);
    if (fresh instanceof Uint8Array) {
      // The old readout can be collected while the new one arrives.
      telegrams = new Telegrams(target);
      await telegrams.add(fresh, next, requests.length);
    }
  }
  if (requests.length) await addFurtherValues(transaction, first, requests, telegrams);
  const { readout } = telegrams;
  const last = lastFrame(readout);
  if (selected) repeats.remember(last, stale);
  // The next selection might not take the meter back to its first telegram; SND_NKE does.
  if (selected && (last.length < readout.length || requests.length)) await transaction.confirm(resetFrame(target));
  return readout;
}

function lastFrame(readout: Uint8Array): Uint8Array {
  let last = readout;
  for (const frame of framesOf(readout)) last = frame;
  return last;
}

function firstTelegram(transaction: Transaction): Promise<Uint8Array> {
  const { target } = transaction;
  const { address, extraRequest: extra } = target;
  const preparations = extra ? [...(extra.earlier ?? []), extra.bytes].map((bytes) => requestFrame(target, bytes)) : [];
  const request = extra?.instead ? preparations.pop()! : dataRequestFrame(target, true);
  let addressed = false;
  return transaction.retry(async (attempt): Promise<Answer> => {
    const last = attempt === ATTEMPTS;
    if (!addressed || last || target.wakeUp) {
      const silence = await transaction.address();
      // A few meters ignore SND_NKE and still send data.
      if (silence && !(last && typeof address === "number")) return silence;
      for (const preparation of preparations) {
        const prepared = await transaction.confirm(preparation);
        if (prepared.outcome !== "answer" && !last) return prepared;
      }
      addressed = true;
    }
    return transaction.request(request, (frame) => comesFrom(address, frame));
  });
}

/** Asks for one telegram after another. `fcb` is the frame count bit of the request before. */
function nextTelegram(transaction: Transaction, first: Uint8Array, fcb: boolean): () => Promise<Uint8Array> {
  let bit = fcb;
  return () => {
    bit = !bit;
    const request = dataRequestFrame(transaction.target, bit);
    return transaction.retry(() => transaction.request(request, (frame) => continues(first, frame)));
  };
}

/**
 * A request that fails costs only its own values and those of the later ones. Going on would give records that recur
 * the keys of those that are missing.
 */
async function addFurtherValues(
  transaction: Transaction,
  first: Uint8Array,
  requests: readonly Uint8Array[],
  telegrams: Telegrams,
): Promise<void> {
  const { target } = transaction;
  const fromMeter = (frame: Uint8Array): boolean => continues(first, frame);
  try {
    for (let index = 0; index < requests.length; index++) {
      const request = requestFrame(target, requests[index]!);
      let fcb = false;
      const telegram = await transaction.retry(async () => {
        // Meters differ in whether SND_UD and REQ_UD2 share a frame count bit. After a reset it does not matter.
        if (typeof target.address === "string") await transaction.confirm(resetFrame(target));
        await transaction.address();
        const answer = await transaction.request(request, (frame) => isAck(frame) || fromMeter(frame));
        fcb = answer.outcome === "answer" && isAck(answer.frame!);
        return fcb ? transaction.request(dataRequestFrame(target, true), fromMeter) : answer;
      });
      await telegrams.add(telegram, nextTelegram(transaction, first, fcb), requests.length - index - 1);
    }
  } catch (error) {
    // The transaction has reported each failed attempt.
    meterFailure(error);
  }
}

function requestFrame(target: Target, bytes: Uint8Array): Uint8Array {
  return userDataFrame(target, bytes[0]!, bytes.subarray(1));
}
