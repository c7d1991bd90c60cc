/** For work whose failure must stop nothing else. From a timer, an exception would reset the device. */
export function tolerate(work: () => void): void {
  try {
    work();
  } catch {
    // Mostly it is the flash that failed. The event log is in the same flash, so there is nowhere to report it.
  }
}
