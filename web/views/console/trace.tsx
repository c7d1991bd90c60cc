import type { VNode } from "preact";
import { SECOND } from "../../../modules/base/time.js";
import { get, request, withQuery } from "../../api/client.js";
import type { Decoded, TraceLine } from "../../api/types.js";
import { numbers } from "../../locale/numbers.js";
import { formatTime } from "../../locale/times.js";
import { useResource } from "../../state/resource.js";
import { common } from "../../text/common.js";
import { explanationText } from "../../text/explanation.js";
import { joinWithDots } from "../../text/meters.js";
import { Button } from "../../ui/button.js";
import { copyText } from "../../ui/clipboard.js";
import { Card, Disclosure } from "../../ui/layout.js";
import { Badge } from "../../ui/notice.js";
import { Loaded, Placeholder } from "../../ui/states.js";
import { text } from "./text.js";

const MAX_LINES = 200;

interface Props {
  /** The lines that are shown while the trace is paused. */
  pausedLines: readonly TraceLine[] | undefined;
  setPausedLines(lines: readonly TraceLine[] | undefined): void;
}

export function Trace({ pausedLines, setPausedLines }: Props): VNode {
  const trace = useResource("trace", loadNewLines, SECOND);
  const shown = pausedLines ?? trace.data ?? [];
  const asText = (): string =>
    shown.map((line) => `${timeOf(line)} ${line.direction === "sent" ? ">" : "<"} ${line.hex}`).join("\n");
  const buttons = shown.length > 0 && (
    <div class="row">
      <Button icon={pausedLines ? "play" : "pause"} onClick={() => setPausedLines(pausedLines ? undefined : shown)}>
        {pausedLines ? text.resume : text.pause}
      </Button>
      <Button icon="copy" onClick={() => copyText(asText())}>
        {common.copy}
      </Button>
    </div>
  );
  return (
    <Card title={text.trace} subtitle={text.traceAdvice} aside={buttons}>
      <Loaded from={trace}>
        {() =>
          shown.length ? (
            <div class="flush accordion trace">
              {[...shown].reverse().map((line) => (
                // New lines must not push away the one that is being read.
                <Disclosure key={line.sequence} title={<Line line={line} />} onOpen={() => setPausedLines(shown)}>
                  <Explanation hex={line.hex} />
                </Disclosure>
              ))}
            </div>
          ) : (
            <Placeholder icon="console" title={text.quiet} advice={text.quietAdvice} />
          )
        }
      </Loaded>
    </Card>
  );
}

/** Asks for the newest known line again. If it is not there, the device has restarted or run ahead. */
async function loadNewLines(signal: AbortSignal, known: readonly TraceLine[] = []): Promise<readonly TraceLine[]> {
  const since = (known.at(-1)?.sequence ?? 1) - 1;
  const lines = await get<TraceLine[]>(withQuery("/api/bus/trace", { since }), signal);
  return lines.length ? [...known.filter(({ sequence }) => sequence <= since), ...lines].slice(-MAX_LINES) : [];
}

function timeOf({ time, uptime }: TraceLine): string {
  return time ? formatTime(time, "seconds") : `${numbers.rounded(uptime, 1)} s`;
}

function Line({ line }: { line: TraceLine }): VNode {
  return (
    <>
      <span class="stamp">
        <Badge tone={line.direction === "sent" ? "neutral" : "info"}>{text[line.direction]}</Badge>
        <small>{joinWithDots(timeOf(line), `${line.baud} ${common.baud}`)}</small>
      </span>
      <code>{line.hex}</code>
    </>
  );
}

function Explanation({ hex }: { hex: string }): VNode {
  const decoded = useResource(hex, (signal) => request<Decoded>("POST", "/api/decode", { body: { hex }, signal }));
  return (
    <Loaded from={decoded}>
      {({ explanation }) => (
        <ol class="explanation">
          {explanation.map((part, index) => (
            <li key={index}>
              <code>{part.hex}</code>
              <b>{explanationText(part.field)}</b>
              <span>{explanationText(part.meaning)}</span>
            </li>
          ))}
        </ol>
      )}
    </Loaded>
  );
}
