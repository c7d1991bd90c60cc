import { Failure } from "../base/failure.js";
import { isRecord, validate } from "../base/fields.js";
import { MINUTE } from "../base/time.js";
import { HttpError } from "../http/response.js";
import type { ListenTcp } from "../platform/tcp.js";
import { updateBootState } from "../system/boot-state.js";
import { logEvent, type SystemContext } from "../system/context.js";
import { factoryName } from "../system/network/names.js";
import { CHANGE_DELAY, type Network } from "../system/network/network.js";
import { NETWORK_SECTION, type NetworkSettings } from "../system/network/settings.js";
import type { JoinProblem } from "../system/network/station.js";
import type { Access } from "./access.js";
import type { PasswordHash } from "./credentials.js";
import { hashPassword } from "./password.js";

export interface SetupStatus {
  readonly state: "waiting" | "joining" | "failed" | "done";
  readonly problem?: JoinProblem | undefined;
  /** The address that the joined network gave the device. */
  readonly address?: string | undefined;
  /** Settings from an earlier set-up exist, and are kept if no others are sent. */
  readonly hasNetwork: boolean;
}

export interface SetupChoice {
  readonly password: string;
  /** Fields of the network section. */
  readonly network: unknown;
  /** Saves a network without trying it, for a device that is prepared away from its site. */
  readonly unchecked: boolean;
  /** Called once the network is accepted, before the password is saved. */
  readonly onSave?: (() => void) | undefined;
}

/** Time for the page to show the new address before its access point goes. */
const PORTAL_TIME = MINUTE;
/** A right passphrase can fail once on a weak signal. */
const ATTEMPTS = 2;

/** First set-up, and set-up after the button. Nothing is saved until the chosen network has let the device in. */
export class Setup {
  readonly #context: SystemContext;
  readonly #access: Access;
  readonly #network: Network | undefined;
  #state: SetupStatus["state"] = "waiting";
  #problem: JoinProblem | undefined;

  constructor(context: SystemContext, access: Access, network: Network | undefined) {
    this.#context = context;
    this.#access = access;
    this.#network = network;
  }

  get required(): boolean {
    return this.#access.credentials.setupRequired;
  }

  /** Modbus and the transparent port have no password, so they take no connections while anyone can join. */
  guardTcp(listen: ListenTcp): ListenTcp {
    return (port, accept) => listen(port, (connection) => (this.status() ? undefined : accept(connection)));
  }

  /** Undefined once set-up is over and its access point is closed. */
  status(): SetupStatus | undefined {
    if (!this.required && !this.#network?.portalAddress) return undefined;
    return {
      state: this.#state,
      problem: this.#problem,
      address: this.#network?.station.address,
      hasNetwork: this.#context.settings.get(NETWORK_SECTION).mode !== null,
    };
  }

  /** Returns a session, which counts once set-up is done. Joining goes on afterwards: follow it in `status`. */
  async submit({ password, network, unchecked, onSave }: SetupChoice): Promise<string> {
    this.requireIdle();
    const chosen = this.#choose(network);
    this.#enter("joining");
    try {
      const hash = await hashPassword(this.#context, password);
      const save = (): void => {
        onSave?.();
        this.#save(chosen, hash, password);
      };
      if (this.#network && chosen.mode === "join" && !unchecked) {
        this.#tryJoining(this.#network, chosen, save, ATTEMPTS);
      } else {
        save();
        this.#network?.connectAfter(CHANGE_DELAY);
      }
    } catch (error) {
      this.#enter("waiting");
      throw error;
    }
    // Whoever made an earlier attempt must not become admin by this one.
    this.#access.sessions.endAll();
    return this.#access.sessions.open();
  }

  /** Forgets password, token and sessions, and opens the set-up access point. Everything else stays. */
  reopen(): void {
    // An attempt is under way, so set-up is open already, and the attempt ends by itself.
    if (this.#state === "joining") return;
    this.#access.credentials.reset();
    this.#access.sessions.endAll();
    this.#enter("waiting");
    this.#network?.openPortal();
    logEvent(this.#context, "setup-reopened", "The button was held: the password is reset and set-up is open.");
  }

  /** Throws unless set-up is open and waiting. */
  requireIdle(): void {
    if (!this.required) {
      throw new HttpError(
        403,
        "setup-done",
        "The device is set up. Log in, or hold its button for 5 s to start again.",
      );
    }
    if (this.#state === "joining")
      throw new HttpError(409, "setup-busy", "A set-up is under way. Wait for its result.");
  }

  #choose(patch: unknown): NetworkSettings {
    const stored = this.#context.settings.get(NETWORK_SECTION);
    // What belongs to one network must not be carried into another.
    const moved = isRecord(patch) && patch.ssid !== undefined && patch.ssid !== stored.ssid;
    const base = moved ? { ...stored, passphrase: null, addressing: "dhcp" as const } : stored;
    const chosen = validate(NETWORK_SECTION.fields, patch ?? {}, base);
    NETWORK_SECTION.check?.(chosen);
    if (chosen.mode || !this.#network) return chosen;
    throw new Failure("invalid-network", '"network" needs a "mode": "join" or "standalone".', { field: "mode" });
  }

  #tryJoining(network: Network, chosen: NetworkSettings, save: () => void, attempts: number): void {
    network.station.join(chosen, chosen.hostName ?? factoryName(this.#context.machine), {
      up: () => {
        try {
          save();
          network.adoptLink(chosen, PORTAL_TIME);
        } catch (error) {
          this.#context.store.events.addError("saving the set-up", error);
          network.station.leave();
          this.#enter("failed", "connection-failed");
        }
      },
      down: (problem) => {
        if (attempts > 1) this.#tryJoining(network, chosen, save, attempts - 1);
        else this.#enter("failed", problem);
      },
    });
  }

  /** The password goes last: a power cut before it leaves set-up open, and not a device that nobody can reach. */
  #save(chosen: NetworkSettings, hash: PasswordHash, password: string): void {
    // A device that changes hands must not fall back to the previous owner's network.
    updateBootState(this.#context.store.documents, { workingNetwork: undefined });
    this.#context.settings.update(NETWORK_SECTION, chosen);
    this.#access.credentials.setPassword(hash, password);
    this.#enter("done");
    logEvent(this.#context, "setup-done", "The device was set up.");
  }

  #enter(state: SetupStatus["state"], problem?: JoinProblem): void {
    this.#state = state;
    this.#problem = problem;
  }
}
