export interface Point {
  readonly at: number;
  readonly value: number | null;
}

export interface Segment {
  readonly start: number;
  readonly end: number;
  readonly value: number | null;
}

/** A late reading is no gap; one that is missing is. */
const TOLERANCE = 1.8;
const NEIGHBOURS = 3;

/**
 * The points, and a stretch without a value wherever readings are missing up to `until`. The interval may have been
 * another one in the past, so a distance is also judged by the distances around it.
 */
export function withGaps(points: readonly Point[], interval: number, until: number): Segment[] {
  const distances = points.map(({ at }, index) => (points[index + 1]?.at ?? until) - at);
  return points.flatMap(({ at, value }, index) => {
    if (value === null) return [{ start: points[index - 1]?.at ?? at, end: points[index + 1]?.at ?? at, value }];
    const point = { start: at, end: at, value };
    const around = distances.slice(Math.max(0, index - NEIGHBOURS), index + NEIGHBOURS + 1).sort((a, b) => a - b);
    const usual = Math.max(interval, around.length > 2 ? around[(around.length - 1) >> 1]! : 0);
    const distance = distances[index]!;
    return distance > TOLERANCE * usual ? [point, { start: at, end: at + distance, value: null }] : [point];
  });
}
