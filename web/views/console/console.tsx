import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { TraceLine } from "../../api/types.js";
import { Card, Heading } from "../../ui/layout.js";
import { RequestForm } from "./request-form.js";
import { text } from "./text.js";
import { Trace } from "./trace.js";

export function BusConsole(): VNode {
  const [pausedLines, setPausedLines] = useState<readonly TraceLine[]>();
  return (
    <>
      <Heading title={text.title} />
      <Card title={text.request}>
        <RequestForm onSend={() => setPausedLines(undefined)} />
      </Card>
      <Trace pausedLines={pausedLines} setPausedLines={setPausedLines} />
    </>
  );
}
