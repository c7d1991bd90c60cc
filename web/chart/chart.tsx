import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { numbers } from "../locale/numbers.js";
import { notes } from "../text/notes.js";
import { linear, ticks } from "./scale.js";

/** A bar or gap spans from `start` to `end`; a point of a line has both the same. */
export interface Mark {
  readonly start: number;
  readonly end: number;
  /** Null is a gap, which is drawn as one and never as zero. */
  readonly value: number | null;
  /** A bar that covers only a part of its span. */
  readonly partial?: boolean;
  /** When and how much, in words. */
  describe(): readonly [string, string];
}

interface Props {
  kind: "bars" | "line";
  label: string;
  marks: readonly Mark[];
  from: number;
  to: number;
  /** Places on the time axis that may be labelled. As many are as fit. */
  labels: readonly (readonly [at: number, text: string])[];
  /** What the caption says while no mark is pointed at. */
  summary: readonly [string, string];
}

type Scale = (value: number) => number;

const HEIGHT = 220;
const TOP = 8;
const BOTTOM = HEIGHT - 24;
/** Of the axis labels, in pixels. */
const CHARACTER_WIDTH = 7;
/** Steps between the labels that are shown, which divide a day and a year evenly. */
const STRIDES = [1, 2, 3, 4, 6, 12];

/** Touch, the mouse and the arrow keys pick a mark, which the caption then spells out. */
export function Chart({ kind, label, marks, from, to, labels, summary }: Props): VNode {
  const [frame, width] = useWidth();
  const [picked, pick] = useState<number>();
  const values = marks.flatMap(({ value }) => value ?? []);
  const shown = kind === "bars" ? [0, ...values] : values;
  const levels = values.length ? ticks(Math.min(...shown), Math.max(...shown)) : [];
  const left = Math.max(0, ...levels.map((level) => numbers.exact(level).length)) * CHARACTER_WIDTH + 8;
  const x = linear(from, to, left, width);
  const y = linear(levels[0] ?? 0, levels.at(-1) ?? 1, BOTTOM, TOP);
  const labelWidth = Math.max(...labels.map(([, text]) => text.length)) * CHARACTER_WIDTH + 14;
  const stride = STRIDES.find((each) => (labels.length / each) * labelWidth <= width - left) ?? labels.length;
  const mark = picked === undefined ? undefined : marks[picked];
  const [when, amount] = mark?.describe() ?? summary;

  function point({ clientX }: PointerEvent): void {
    const at = clientX - frame.current!.getBoundingClientRect().left;
    const distances = marks.map(({ start, end }) => Math.max(x(start) - at, at - x(end)));
    pick(distances.indexOf(Math.min(...distances)));
  }

  function step(event: KeyboardEvent): void {
    const now = picked ?? -1;
    const next = { ArrowLeft: now - 1, ArrowRight: now + 1, Home: 0, End: marks.length - 1 }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    pick(Math.min(Math.max(next, 0), marks.length - 1));
  }

  return (
    <div class="chart" ref={frame}>
      <p>
        <small>{when}</small>
        <b>{amount}</b>
      </p>
      <div
        role="slider"
        tabIndex={0}
        aria-label={label}
        aria-valuemin={0}
        aria-valuemax={marks.length}
        aria-valuenow={(picked ?? -1) + 1}
        aria-valuetext={`${when}: ${amount}`}
        onPointerDown={point}
        onPointerMove={point}
        onMouseLeave={() => pick(undefined)}
        onBlur={() => pick(undefined)}
        onKeyDown={step}
      >
        <svg height={HEIGHT} aria-hidden="true">
          {levels.map((level) => (
            <g key={level}>
              <path class="level" d={`M${left} ${Math.round(y(level)) + 0.5}H${width}`} />
              <text x={left - 8} y={y(level) + 4} text-anchor="end">
                {numbers.exact(level)}
              </text>
            </g>
          ))}
          {labels
            .filter((_, index) => index % stride === 0)
            .map(([at, text]) => (
              <text
                key={at}
                x={Math.min(x(at), width - (text.length * CHARACTER_WIDTH) / 2)}
                y={HEIGHT - 6}
                text-anchor="middle"
              >
                {text}
              </text>
            ))}
          {marks.map((each) => (each.value === null || kind === "bars") && bar(each, x, y, each === mark))}
          {kind === "line" && <path class="line" d={linePath(marks, x, y)} />}
          {kind === "line" && mark && mark.value !== null && <circle cx={x(mark.start)} cy={y(mark.value)} r={5} />}
        </svg>
      </div>
      <div class="legend">
        {marks.some(({ partial, value }) => partial && value !== null) && (
          <small class="swatch partial">{notes.incomplete}</small>
        )}
        {marks.some(({ value }) => value === null) && <small class="swatch">{notes.gap}</small>}
      </div>
    </div>
  );
}

function bar({ start, end, value, partial }: Mark, x: Scale, y: Scale, isPicked: boolean): VNode {
  const span = x(end) - x(start);
  const margin = Math.min(span * 0.14, value === null ? 1 : 12);
  const [top, bottom] = value === null ? [TOP, BOTTOM] : [y(Math.max(value, 0)), y(Math.min(value, 0))];
  // A consumption of zero is a thin bar, so that it differs from a gap.
  const height = Math.max(bottom - top, 1.5);
  return (
    <rect
      key={`${start} ${end}`}
      class={`${value === null ? "gap" : partial ? "bar partial" : "bar"}${isPicked ? " picked" : ""}`}
      x={x(start) + margin}
      y={bottom - height}
      width={span - 2 * margin}
      height={height}
      rx={2}
    />
  );
}

/** The line is interrupted at each gap. A single point between two gaps is drawn as a dot. */
function linePath(marks: readonly Mark[], x: Scale, y: Scale): string {
  return marks
    .map(({ start, value }, index) => {
      if (value === null) return "";
      const place = `${x(start).toFixed(1)} ${y(value).toFixed(1)}`;
      return (marks[index - 1]?.value ?? null) === null ? `M${place}h0` : `L${place}`;
    })
    .join("");
}

function useWidth(): [{ current: HTMLDivElement | null }, number] {
  const frame = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(300);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(() => setWidth(frame.current?.clientWidth || 300));
    observer.observe(frame.current!);
    return () => observer.disconnect();
  }, []);
  return [frame, width];
}
