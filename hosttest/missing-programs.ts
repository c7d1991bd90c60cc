/**
 * Call it before skipping a test for want of a program that .ci/run installs. In CI it throws, so that no check there
 * passes by being skipped.
 */
export function reportMissing(program: string, title: string): void {
  if (process.env.CI === "true") throw new Error(`"${title}" needs ${program}, which .ci/run should have installed.`);
  console.warn(`\n  Skipped for want of ${program}: ${title}`);
}
