import type { ComponentChildren, VNode } from "preact";
import { translated } from "../locale/language.js";
import { formatRoughDuration, formatTime } from "../locale/times.js";
import type { LiveOperation } from "../state/operations.js";
import { joinWithDots } from "../text/meters.js";
import { FailureNotice, Notice } from "./notice.js";

const text = translated({
  running: ["Under way…", "Wird ausgeführt …"],
  queued: ["Waiting for the bus…", "Wartet auf den Bus …"],
  scanning: ["Searching the bus…", "Der Bus wird durchsucht …"],
  reading: ["Reading the meter…", "Der Zähler wird ausgelesen …"],
  writing: ["Writing…", "Wird geschrieben …"],
  verifying: ["Reading back…", "Wird zurückgelesen …"],
  requests: [(count: number) => `telegrams sent: ${count}`, (count: number) => `gesendete Telegramme: ${count}`],
  mayLeave: ["It goes on if you leave this page.", "Der Vorgang läuft weiter, auch wenn Sie die Seite verlassen."],
  ended: [(time: string) => `Ended at ${time}`, (time: string) => `Beendet um ${time}`],
});

/** The progress of a command or request, and then its error or, as the children, its result. */
export function OperationView({
  operation,
  children,
}: {
  operation: LiveOperation;
  children: ComponentChildren;
}): VNode {
  const { running, progress, seconds, requests, endedAt, error } = operation;
  const title = text[progress?.step ?? "running"];
  return (
    <>
      {running && (
        <Notice tone="info" title={title}>
          <p>{joinWithDots(formatRoughDuration(seconds), text.requests(requests))}</p>
          <p>{text.mayLeave}</p>
          {typeof progress?.done === "number" && <progress value={progress.done} aria-label={title} />}
        </Notice>
      )}
      {endedAt !== null && <small>{text.ended(formatTime(endedAt, "time"))}</small>}
      <FailureNotice error={error} />
      {children}
    </>
  );
}
