import { Failure } from "../base/failure.js";
import type { Request } from "./request.js";

/** Takes a file in pieces, and applies it only when it is whole. */
export interface Loader<Result> {
  push(piece: Uint8Array): void;
  finish(): Result;
  close(): void;
}

/** Several times a full list with every setting in use. */
const MAX_UPLOAD_BYTES = 1024 * 1024;

export async function upload<Result>(
  request: Request,
  loader: Loader<Result>,
  maxBytes = MAX_UPLOAD_BYTES,
): Promise<Result> {
  try {
    let size = 0;
    for (let piece = await request.http.read(); piece; piece = await request.http.read()) {
      size += piece.length;
      if (size > maxBytes) throw new Failure("too-large", "The file is larger than 1 MB. Nothing was changed.");
      loader.push(piece);
    }
    return loader.finish();
  } finally {
    loader.close();
  }
}
