// The browser's own restoration fails here: a view is drawn after the navigation, and rows that are off the screen
// have an estimated height.
import { useLayoutEffect, useRef } from "preact/hooks";
import { SECOND } from "../../modules/base/time.js";

interface Position {
  readonly scrollY: number;
  /** The first link on the screen, and its distance from the top. */
  readonly anchor: { readonly href: string; readonly top: number } | undefined;
}

/** How long the layout may take to settle once the position has been reached. */
const SETTLING_TIME = SECOND;
const USER_EVENTS = ["wheel", "pointerdown", "keydown"];

const positions = new Map<string, Position>();

history.scrollRestoration = "manual";

/** A view opens at its top. Back and Forward, and the way from a meter to the list, return to where it was left. */
export function useScrollRestoration(view: string): void {
  const previous = useRef("");
  // While the next view is being rendered, the document still holds the previous one.
  if (previous.current !== view) positions.set(previous.current, currentPosition());
  useLayoutEffect(() => {
    const isReturn = history.state === view || previous.current.startsWith(`${view}/`);
    const position = isReturn ? positions.get(view) : undefined;
    previous.current = view;
    history.replaceState(view, "");
    scrollTo(0, 0);
    return position && restore(position);
  }, [view]);
}

function links(): HTMLAnchorElement[] {
  return [...document.querySelectorAll<HTMLAnchorElement>("main a")];
}

function currentPosition(): Position {
  const link = links().find((each) => each.getBoundingClientRect().top >= 0);
  const top = link?.getBoundingClientRect().top ?? innerHeight;
  return { scrollY, anchor: link && top < innerHeight ? { href: link.href, top } : undefined };
}

/** Follows the content while it loads, until the user takes over. Returns the function that stops it. */
function restore({ scrollY: wanted, anchor }: Position): () => void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const observer = new ResizeObserver(() => {
    const link = links().find(({ href }) => href === anchor?.href);
    const target = link && anchor && wanted > 0 ? scrollY + link.getBoundingClientRect().top - anchor.top : wanted;
    scrollTo(0, target);
    if (Math.abs(scrollY - target) < 1) timer ??= setTimeout(stop, SETTLING_TIME);
  });
  function stop(): void {
    clearTimeout(timer);
    observer.disconnect();
    for (const type of USER_EVENTS) removeEventListener(type, stop);
  }
  observer.observe(document.body);
  for (const type of USER_EVENTS) addEventListener(type, stop, { passive: true });
  return stop;
}
