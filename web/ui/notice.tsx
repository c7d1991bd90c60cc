import type { ComponentChildren, VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { failureText, type Message } from "../text/failures.js";
import type { LabelOf } from "../text/fields.js";
import { Icon } from "./icon.js";

export type Tone = "info" | "good" | "warn" | "bad";

interface Props {
  tone: Tone;
  title?: string;
  /** The next step. */
  action?: ComponentChildren;
  children?: ComponentChildren;
}

export function Notice({ tone, title, action, children }: Props): VNode {
  return (
    <div class={`notice ${tone}`} role={tone === "bad" ? "alert" : "status"}>
      <Icon name={tone} />
      <div class="row grow">
        <div>
          {title && <b>{title}</b>}
          {children}
        </div>
        {action}
      </div>
    </div>
  );
}

interface FailureProps {
  error: Message | null | undefined;
  labelOf?: LabelOf;
}

/** For the failure of something that the user has just done. It scrolls into view, as a phone shows little at once. */
export function FailureNotice({ error, labelOf }: FailureProps): VNode | null {
  const element = useRef<HTMLDivElement>(null);
  const message = error && failureText(error, labelOf);
  useEffect(() => {
    element.current?.scrollIntoView({ block: "nearest" });
  }, [message]);
  if (!message) return null;
  return (
    <div ref={element} class="failure">
      <Notice tone="bad">{message}</Notice>
    </div>
  );
}

export function Badge({ tone, children }: { tone: Tone | "neutral"; children: ComponentChildren }): VNode {
  return <span class={`badge ${tone}`}>{children}</span>;
}
