import { frozen } from "../base/frozen.js";
import { HttpError } from "../http/response.js";
import type { Route } from "../http/route.js";
import type { BackupExtension } from "../logger/backup/backup.js";
import type { KeyRange } from "../storage/keys.js";
import type { Section } from "../storage/settings.js";
import type { Services } from "./services.js";

export interface FeatureStatus {
  readonly state: string;
}

export interface RunningFeature {
  /** Appears in `GET /api/status`, under `outputs` and the feature's name. */
  status(): FeatureStatus;
  close?(): void;
}

/** A part of the application that a board may leave out. Its folder describes it in a file feature.ts. */
export interface Feature<Running extends RunningFeature = RunningFeature> {
  /** As a board's manifest lists it. */
  readonly name: string;
  readonly settings?: Section;
  /** The documents that it keeps besides its settings. */
  readonly storageKeys?: readonly (number | KeyRange)[];
  /** What of those belongs in a backup. */
  readonly backup?: BackupExtension;
  readonly routes?: readonly Route<Services>[];
  /**
   * Called at start-up, and again after each change of its settings. Returns undefined while it is switched off.
   * Missing if the image leaves the feature out.
   */
  start?(services: Services): Running | undefined;
}

/** The firmware build puts this in place of a feature that the board leaves out. */
export function omittedFeature(name: string, routes: readonly Omit<Route<Services>, "handle">[]): Feature {
  const feature = name;
  const handle = (): never => {
    throw new FeatureMissing(feature);
  };
  return frozen({ name, routes: routes.map((route) => ({ ...route, takesQuery: true, handle })) });
}

class FeatureMissing extends HttpError {
  override readonly details: { feature: string };

  constructor(feature: string) {
    super(501, "feature-missing", `This firmware was built without "${feature}". Install an image that has it.`);
    this.details = { feature };
  }
}
