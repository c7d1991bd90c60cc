import { frozen } from "../base/frozen.js";
import type { BackupExtension } from "../logger/backup/backup.js";
import type { Feature, FeatureStatus, RunningFeature } from "./feature.js";
import type { Services } from "./services.js";

const OFF = frozen({ state: "off" });

/** Runs the features, and restarts each when its settings change. */
export class FeatureSet {
  readonly #features: readonly Feature[];
  /** In the order of the features. */
  readonly #running: (RunningFeature | undefined)[] = [];

  constructor(features: readonly Feature[]) {
    this.#features = features;
  }

  /** Those that the image has, switched on or not. */
  names(): string[] {
    return this.#features.filter(({ start }) => start).map(({ name }) => name);
  }

  backupExtensions(): BackupExtension[] {
    return this.#features.flatMap(({ backup }) => backup ?? []);
  }

  start(services: Services): void {
    this.#features.forEach(({ settings }, index) => {
      if (settings) services.settings.subscribe(settings, () => this.#restart(index, services));
      this.#restart(index, services);
    });
  }

  /** Undefined while the feature is off. */
  running<Running extends RunningFeature>(feature: Feature<Running>): Running | undefined {
    return this.#running[this.#features.indexOf(feature)] as Running | undefined;
  }

  status(): Record<string, FeatureStatus> {
    const status: Record<string, FeatureStatus> = {};
    this.#features.forEach(({ name }, index) => {
      status[name] = this.#running[index]?.status() ?? OFF;
    });
    return status;
  }

  close(): void {
    for (const running of this.#running.splice(0)) running?.close?.();
  }

  #restart(index: number, services: Services): void {
    this.#running[index]?.close?.();
    // If the start throws, the closed one must not stay.
    this.#running[index] = undefined;
    this.#running[index] = this.#features[index]!.start?.(services);
  }
}
