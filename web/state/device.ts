import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { Session, Status } from "../api/types.js";

/** What every view may know about the device. */
export interface Device {
  readonly session: Session;
  readonly status: Status;
  readonly isAdmin: boolean;
  reloadSession(): void;
  /** Settles when the next status has arrived, or the attempt has failed. */
  reloadStatus(): Promise<void>;
}

export const DeviceContext = createContext<Device | undefined>(undefined);

export function useDevice(): Device {
  return useContext(DeviceContext)!;
}

/** False while the device cannot read any meter, so that a meter's last good state says nothing about now. */
export function isPolling({ bus, safeMode }: Status): boolean {
  return !bus.error && !safeMode;
}
