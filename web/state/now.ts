import { useEffect, useState } from "preact/hooks";
import { SECOND } from "../../modules/base/time.js";

const POLL_INTERVAL = 5 * SECOND;

/** The time, redrawn every few seconds. */
export function useNow(): number {
  const [, tick] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => tick(Date.now()), POLL_INTERVAL);
    return () => clearInterval(timer);
  }, []);
  return Date.now();
}
