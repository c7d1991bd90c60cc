import { toHex } from "../base/hex.js";
import { framesOf } from "../mbus/link/frames.js";

/** An object whose one member lists the frames in hex, a frame at a time. */
export function* framesJson(member: string, frames: Uint8Array | undefined): Generator<string, void> {
  yield `{"${member}":[`;
  let separator = "";
  for (const frame of frames ? framesOf(frames) : []) {
    yield `${separator}"${toHex(frame, " ")}"`;
    separator = ",";
  }
  yield "]}";
}
