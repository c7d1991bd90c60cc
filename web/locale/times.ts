import { language, locale } from "./language.js";

type Options = Intl.DateTimeFormatOptions;

const STYLES = {
  dateTime: { dateStyle: "medium", timeStyle: "short" },
  brief: { day: "numeric", month: "short", hour: "numeric", minute: "numeric" },
  date: { dateStyle: "medium" },
  time: { timeStyle: "short" },
  seconds: { timeStyle: "medium" },
  dayAndMonth: { day: "numeric", month: "short" },
  shortDate: { day: "numeric", month: "short", year: "numeric" },
  weekday: { weekday: "short", day: "numeric", month: "short", year: "numeric" },
  day: { day: "numeric" },
  month: { month: "short" },
  monthAndYear: { month: "long", year: "numeric" },
  year: { year: "numeric" },
} satisfies Record<string, Options>;

export type TimeStyle = keyof typeof STYLES;

/** Making a formatter takes a thousand times as long as using it. */
const formatters = new Map<string, Intl.DateTimeFormat>();
let deviceZone: string | undefined;

/** Times are shown as at the site, where the days and months of the history begin, wherever the browser is. */
export function showTimesIn(zoneName: string | null | undefined): void {
  deviceZone = zoneName && isZoneName(zoneName) ? zoneName : undefined;
}

function isZoneName(name: string): boolean {
  try {
    return Boolean(formatter("date", name));
  } catch {
    return false;
  }
}

function formatter(style: TimeStyle, timeZone: string | undefined): Intl.DateTimeFormat {
  const key = `${style} ${timeZone}`;
  if (!formatters.has(key)) formatters.set(key, new Intl.DateTimeFormat(locale, { ...STYLES[style], timeZone }));
  return formatters.get(key)!;
}

export function formatTime(time: string | number, style: TimeStyle = "dateTime"): string {
  return formatter(style, deviceZone).format(new Date(time));
}

/** A date or time as a clock on the wall shows it, such as a meter's own. Any other text comes back as it is. */
export function formatWallTime(text: string, style?: TimeStyle): string {
  const yearless = /^--\d\d-\d\d$/.test(text);
  const [, date, time] =
    /^(\d{4}-\d\d(?:-\d\d)?)(T\d\d:\d\d)?(?::\d\d)?$/.exec(yearless ? `2000${text.slice(1)}` : text) ?? [];
  const utc = date ? Date.parse(time ? `${date}${time}Z` : date) : Number.NaN;
  if (Number.isNaN(utc)) return text;
  return formatter(style ?? (yearless ? "dayAndMonth" : time ? "dateTime" : "date"), "UTC").format(utc);
}

/** The site's wall clock at an instant, as 2026-03-29T02:30. */
export function wallTime(utc: number): string {
  return new Date(utc).toLocaleString("sv", { timeZone: deviceZone }).replace(" ", "T").slice(0, 16);
}

const UNITS = [
  ["year", 31_557_600],
  ["day", 86_400],
  ["hour", 3600],
  ["minute", 60],
  ["second", 1],
] as const;

/** In the largest unit that the span fills twice or exactly. */
function measure(seconds: number): [number, (typeof UNITS)[number][0]] {
  const [unit, size] = UNITS.find(([, size]) => seconds >= 2 * size || seconds === size) ?? UNITS[4];
  return [Math.floor(seconds / size), unit];
}

export function formatRoughDuration(seconds: number): string {
  return formatUnit(...measure(seconds));
}

/** In the largest unit that loses nothing. */
export function formatDuration(seconds: number): string {
  const [unit, size] = UNITS.slice(1).find(([, size]) => seconds && seconds % size === 0) ?? UNITS[4];
  return formatUnit(seconds / size, unit);
}

function formatUnit(count: number, unit: string): string {
  return count.toLocaleString(language, { style: "unit", unit, unitDisplay: "long" });
}

const relative = new Intl.RelativeTimeFormat(language, { style: "short" });

export function formatAge(seconds: number): string {
  const [count, unit] = measure(Math.max(1, seconds));
  return relative.format(-count, unit);
}

/** The site's date, as 2026-03-29. */
export function today(): string {
  return wallTime(Date.now()).slice(0, 10);
}
