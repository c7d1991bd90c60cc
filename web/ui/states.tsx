import type { ComponentChildren, VNode } from "preact";
import type { Resource } from "../state/resource.js";
import { common } from "../text/common.js";
import { failureText } from "../text/failures.js";
import { Button } from "./button.js";
import { Icon, type IconName } from "./icon.js";
import { Notice, type Tone } from "./notice.js";

interface PlaceholderProps {
  icon: IconName;
  tone?: Tone;
  title: string;
  advice?: string;
  children?: ComponentChildren;
}

/** An empty state, with advice. */
export function Placeholder({ icon, tone = "info", title, advice, children }: PlaceholderProps): VNode {
  return (
    <div class={`placeholder ${tone}`} role={tone === "bad" ? "alert" : undefined}>
      <Icon name={icon} />
      <b>{title}</b>
      {advice && <p>{advice}</p>}
      {children}
    </div>
  );
}

export function Loading({ children = common.loading }: { children?: string }): VNode {
  return (
    <div class="placeholder muted" role="status">
      <span class="spinner" />
      {children}
    </div>
  );
}

/** Shows a resource once it is there, and until then that it is loading, has failed or is out of reach. */
export function Loaded<T>({ from, children }: { from: Resource<T>; children(data: T): ComponentChildren }): VNode {
  const { data, error, reload } = from;
  const isUnreachable = error?.code === "unreachable";
  if (data !== undefined) {
    return (
      <>
        {/* The frame around every view reports an unreachable device. */}
        {error && !isUnreachable && <Notice tone="bad">{failureText(error)}</Notice>}
        {children(data)}
      </>
    );
  }
  if (!error) return <Loading />;
  return (
    <Placeholder
      icon={isUnreachable ? "wifi" : "bad"}
      tone="bad"
      title={isUnreachable ? common.unreachable : common.loadFailed}
      advice={isUnreachable ? common.unreachableAdvice : failureText(error)}
    >
      <Button icon="refresh" onClick={reload}>
        {common.retry}
      </Button>
    </Placeholder>
  );
}
