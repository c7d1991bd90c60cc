import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { MINUTE } from "../../../modules/base/time.js";
import { request } from "../../api/client.js";
import type { Update } from "../../api/types.js";
import { formatPercent } from "../../locale/numbers.js";
import { text } from "./text.js";

interface Upload {
  /** Null unless a file is being sent. */
  readonly progress: VNode | null;
  send(image: File, password?: string): Promise<Update>;
}

export function useUpload(label: string): Upload {
  const [share, setShare] = useState<number>();

  function send(body: File, password?: string): Promise<Update> {
    setShare(0);
    const options = { body, password, timeout: 2 * MINUTE, onProgress: setShare };
    return request<Update>("PUT", "/api/update", options).finally(() => setShare(undefined));
  }

  if (share === undefined) return { progress: null, send };
  const progress = (
    <div>
      <p class="muted">{`${label}: ${formatPercent(share)}`}</p>
      <progress value={share} aria-label={text.update} />
    </div>
  );
  return { progress, send };
}
