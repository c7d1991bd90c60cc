import { ID_LENGTH, isFixedStructure, isOpenField, MANUFACTURER_AT, MEDIUM_AT } from "../master/mask.js";
import { Branch, NONE, SEVERAL } from "./branch.js";
import type { ScanContext } from "./context.js";
import type { Identification } from "./identifier.js";
import { firstOrder } from "./split-order.js";
import { type Run, UsedValues } from "./used-values.js";

/** One pass through the secondary addresses: a mask that several meters match is split by one more field. */
export class SecondarySearch {
  readonly #context: ScanContext;
  readonly #usedValues: UsedValues;
  /** From the root to the current mask. Recursion would cost XS over 2 KB of heap for each of the eleven levels. */
  readonly #path: Branch[];

  constructor(context: ScanContext, root: string) {
    this.#context = context;
    this.#usedValues = new UsedValues(context, root);
    this.#path = [new Branch(root, firstOrder(root), 0, 1)];
  }

  /** For a bus on which something has answered. Returns early when the strictness rises, for a new pass. */
  async run(): Promise<void> {
    const { identifier, findings, onProgress } = this.#context;
    const { strictness } = identifier;
    const path = this.#path;
    while (path.length && identifier.strictness === strictness) {
      const branch = path.at(-1)!;
      const { field } = branch;
      if (field === undefined) {
        onProgress("secondary", branch.mask, branch.done);
        this.#apply(branch, await this.#identify(branch));
        continue;
      }
      const value = branch.nextValue();
      if (value === undefined) {
        this.#endSplit(branch, field);
        continue;
      }
      const part = branch.enterPart(value, findings);
      onProgress("secondary", part.mask, part.done);
      const unasked = path.length === 1 || field === MANUFACTURER_AT;
      if (unasked || (await this.#usedValues.allows(field, value, this.#runOf(branch.mask)))) path.push(part);
    }
  }

  async #identify(branch: Branch): Promise<Identification> {
    const result = await this.#context.identifier.identify(branch.mask, {
      expectsCollision: this.#expectsCollision(branch),
      readsOnce: (secondary) => this.#canReadOnce(secondary),
    });
    if (result.kind !== "meter" || !result.mayHide) return result;
    return (await this.#findsHidden(branch.mask, result.meter.secondary!, result.wasReadOnce))
      ? { kind: "collision" }
      : result;
  }

  /** Below the first digit, only runs of serial numbers make one part of a mask like the next. */
  #expectsCollision(branch: Branch): boolean {
    const path = this.#path;
    const isRegular = path.length === 2 || path[0]!.runDigit !== undefined;
    return branch.isLikelyCollision && isRegular && this.#context.prober.tries === 1;
  }

  /** The first meter of each delivery is read twice. A patient scan saves telegrams only in long runs. */
  #canReadOnce(secondary: string): boolean {
    const { findings, prober } = this.#context;
    if (!findings.hasNeighbour(secondary)) return false;
    return this.#runOf(secondary) !== undefined || (prober.tries === 1 && !findings.hasSharedId);
  }

  /** Where telegrams have not ruled out a second meter, selections do. */
  #findsHidden(mask: string, secondary: string, wasReadOnce: boolean): Promise<boolean> {
    const run = wasReadOnce ? this.#runOf(secondary) : undefined;
    if (wasReadOnce && !run) return this.#usedValues.findsHiddenNeighbour(mask, secondary);
    // All digits take seconds for each meter. One with the same values most likely has a serial number close by.
    const everyDigit = run !== undefined || this.#context.prober.tries > 1 || this.#path.length === 1;
    const fields = firstOrder(mask).filter((at, place) =>
      at < ID_LENGTH ? everyDigit || place === 0 : at === MEDIUM_AT && !isFixedStructure(secondary),
    );
    return this.#usedValues.findsHidden(mask, secondary, fields, run);
  }

  /** The run that a mask or an address lies in, once the site has shown long runs of serial numbers. */
  #runOf(mask: string): Run | undefined {
    const at = this.#path[0]!.runDigit;
    return at === undefined || isOpenField(mask, at) ? undefined : { at, digit: Number.parseInt(mask[at]!, 16) };
  }

  #apply(branch: Branch, result: Identification): void {
    const { identifier, findings, prober } = this.#context;
    if (result.kind === "meter") {
      this.#usedValues.learn(result.meter.secondary!);
      branch.addMatch(identifier.record(result.meter, result.telegram));
    } else if (result.kind !== "empty") {
      const noData = result.kind === "no-data";
      const field = branch.nextField;
      if (field !== undefined && !(noData && field >= ID_LENGTH)) {
        branch.expected = noData || this.#expectsCollision(branch) ? 1 : 2;
        branch.split(findings, noData ? undefined : result.manufacturer);
        return;
      }
      findings.report({ code: noData ? "no-data" : "collision", address: branch.mask, baud: prober.baud });
      branch.addMatch(SEVERAL);
    }
    this.#leave();
  }

  /** Parts that do not add up mean that an answer was lost or damaged, or that a meter has the wildcard in this field. */
  #endSplit(branch: Branch, field: number): void {
    branch.field = undefined;
    if (branch.isExplained) this.#leave();
    else if (field < ID_LENGTH) this.#context.prober.noteLoss();
  }

  #leave(): void {
    const branch = this.#path.pop()!;
    const parent = this.#path.at(-1);
    if (parent) parent.leavePart(branch, this.#context.findings);
    else if (branch.match === NONE) this.#context.prober.noteLoss();
  }
}
