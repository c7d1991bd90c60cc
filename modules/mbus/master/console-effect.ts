// Whether a request made by hand can change a meter. The page imports this to ask for confirmation.
import { fromHex } from "../../base/hex.js";
import {
  C_OFFSET,
  CI_OFFSET,
  FCB,
  frameFault,
  REQ_UD1,
  REQ_UD2,
  SHORT_START,
  SND_NKE,
  SND_UD,
} from "../link/frames.js";
import { CI_SELECT, CI_SELECT_MSB_FIRST } from "./requests.js";

/** A CI field and data that a meter only acknowledges: no record but an idle filler. */
export const HARMLESS_DATA = "51 2F";
/** REQ_UD2 to address 1. */
export const HARMLESS_FRAME = "10 7B 01 7C 16";

const CI_DATA = 0x51;
const IDLE_FILLER = 0x2f;
const FCV = 0x10;

/** True unless the request is known to change nothing but the link state. Makers give most codes their own meaning. */
export function mayWrite({ request, hex }: { request?: string | undefined; hex?: string | null | undefined }): boolean {
  if (request !== "send" && request !== "custom") return false;
  const bytes = fromHex(hex ?? "");
  return !bytes || !(request === "send" ? isHarmlessData(bytes) : isHarmlessFrame(bytes));
}

function isHarmlessFrame(frame: Uint8Array): boolean {
  if (frameFault(frame)) return false;
  if (frame[0] !== SHORT_START)
    return functionOf(frame[C_OFFSET]!) === SND_UD && isHarmlessData(frame.subarray(CI_OFFSET, -2));
  const control = frame[1]!;
  return control === SND_NKE || functionOf(control) === REQ_UD1 || functionOf(control) === REQ_UD2;
}

function isHarmlessData(bytes: Uint8Array): boolean {
  const ci = bytes[0];
  if (ci === CI_SELECT || ci === CI_SELECT_MSB_FIRST) return true;
  return ci === CI_DATA && bytes.subarray(1).every((byte) => byte === IDLE_FILLER);
}

/** The C field as frames.ts names it, whatever its frame count bits. */
function functionOf(control: number): number {
  return (control & ~FCB) | FCV;
}
