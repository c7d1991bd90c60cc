// Scans and polls seeded sites of 1 to 250 meters in virtual time. Fails if a meter is invented or wrongly missed.
// SITES sets their number.
import { runTrial, seededTrial, sumOf, type Verdict } from "./sites/trial.js";

const SITES = Number(process.env.SITES ?? 1000);
const LOSS = 1 / 50;
const RUNS = [
  { name: "loss-free, default scan", options: {}, mayMiss: () => 0 },
  { name: "1 answer in 50 lost, default scan", options: { loss: LOSS }, mayMiss: (meters: number) => meters },
  {
    name: "1 answer in 50 lost, patient scan",
    options: { loss: LOSS, patient: true },
    mayMiss: (meters: number) => Math.ceil(meters / 1000) - 1,
  },
];

const table: Record<string, Verdict & { missedIn1000: number }> = {};
for (const { name, options, mayMiss } of RUNS) {
  const verdicts: Verdict[] = [];
  for (let seed = 1; seed <= SITES; seed++) verdicts.push(await runTrial(seededTrial(seed, options)));
  const sum = sumOf(verdicts);
  table[name] = { ...sum, missedIn1000: Number(((1000 * sum.missed) / sum.meters).toFixed(2)) };
  if (sum.invented || sum.misbooked || sum.talkedOver || sum.missed > mayMiss(sum.meters)) process.exitCode = 1;
}
console.log(`${SITES} sites in each row`);
console.table(table);
