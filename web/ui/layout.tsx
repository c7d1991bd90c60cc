import type { ComponentChildren, VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { Icon } from "./icon.js";

interface Titled {
  title: string;
  subtitle?: ComponentChildren;
  /** Buttons or a badge beside the title. */
  aside?: ComponentChildren;
  children?: ComponentChildren;
}

/** A view's title. It takes the focus, so that a keyboard or screen reader starts at the new view. */
export function Heading({ title, subtitle, aside, children }: Titled): VNode {
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => {
    if (!document.activeElement?.matches("input")) heading.current?.focus({ preventScroll: true });
  }, []);
  useEffect(() => {
    document.title = `${title} · Tallybus`;
  }, [title]);
  return (
    <div class="heading">
      {children}
      <div class="grow">
        <h1 ref={heading} tabIndex={-1}>
          {title}
        </h1>
        {subtitle && <p>{subtitle}</p>}
      </div>
      {aside && <div class="row screen-only">{aside}</div>}
    </div>
  );
}

export function Card({ title, subtitle, aside, children }: Partial<Titled>): VNode {
  return (
    <section class="card stack" aria-label={title}>
      {title && (
        <header class="row">
          <div class="grow">
            <h2>{title}</h2>
            {subtitle && <p>{subtitle}</p>}
          </div>
          {aside}
        </header>
      )}
      {children}
    </section>
  );
}

interface DisclosureProps {
  title: ComponentChildren;
  card?: boolean;
  /** Opens it when it becomes true. The user can close it again. */
  reveal?: boolean;
  onOpen?(): void;
  children: ComponentChildren;
}

/** Its content exists only while it is open, so a closed one asks the device for nothing. */
export function Disclosure({ title, card, reveal, onOpen, children }: DisclosureProps): VNode {
  const [open, setOpen] = useState(false);
  useEffect(() => {
    if (reveal) setOpen(true);
  }, [reveal]);
  function toggle(isOpen: boolean): void {
    setOpen(isOpen);
    if (isOpen) onOpen?.();
  }
  return (
    <details
      open={open}
      class={card ? "disclosure card" : "disclosure"}
      onToggle={(event) => toggle(event.currentTarget.open)}
    >
      <summary>
        <span class={card ? "grow" : undefined}>{title}</span>
        <Icon name="right" />
      </summary>
      {open && <div class="stack">{children}</div>}
    </details>
  );
}

export type Property = readonly [name: string, value: ComponentChildren];

/** Properties without a value are left out. */
export function PropertyList({ properties }: { properties: readonly Property[] }): VNode {
  return (
    <dl class="properties">
      {properties
        .filter(([, value]) => value || value === 0)
        .map(([name, value], index) => (
          <div key={index}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
    </dl>
  );
}

/** A table that scrolls sideways, by keyboard too, where the screen is too narrow for it. */
export function Table({ label, kind, children }: { label: string; kind?: string; children: ComponentChildren }): VNode {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard can scroll only what it can focus
    <div class="flush" tabIndex={0}>
      <table class={kind} aria-label={label}>
        {children}
      </table>
    </div>
  );
}
