import type { Redefined } from "./record.js";

interface Numbered {
  storage: number;
  tariff: number;
  subunit: number;
  qualifiers?: readonly string[];
  redefined?: readonly Redefined[];
}

/** Whether it is a value of the past, and not a present one that its maker keeps under a storage number. */
export function isStored({ storage, redefined }: Pick<Numbered, "storage" | "redefined">): boolean {
  return storage !== 0 && !redefined?.includes("storage");
}

/** The record as its name describes it: without the parts of its header that its maker has redefined. */
export function withoutRedefined<T extends Numbered>(record: T): T {
  const { redefined } = record;
  if (!redefined) return record;
  const result = { ...record };
  for (const part of redefined) if (part !== "code") result[part] = 0;
  // Only electricity meters redefine a direction, and there it has this name.
  result.qualifiers = record.qualifiers
    ?.filter((qualifier) => !(redefined.includes("code") && qualifier.startsWith("code_")))
    .map((qualifier) => (qualifier === "backward" ? "export" : qualifier));
  return result;
}
