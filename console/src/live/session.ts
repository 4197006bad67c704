import type { Command, State } from "./api";
import { BaseLink, Refusal } from "./base_link";
import { askForToken } from "./dialogs";

const POLL_MS = 500;

export type Contact = "connecting" | "live" | "lost" | "locked";

/** What this browser knows of the base, and what its operator has selected. */
export class Session {
  readonly link = new BaseLink();
  contact: Contact = "connecting";
  state?: State;
  /** By performance.now(). */
  answeredMs = 0;
  selectedUav?: string;
  selectedHypothesis?: number;
  /** Why the last action failed. */
  trouble = "";
  private wake?: () => void;

  constructor(private readonly onChange: () => void) {}

  /** Asks for the base's state, again and again. */
  async run(): Promise<never> {
    for (;;) {
      const rested = new Promise<void>((resolve) => (this.wake = resolve));
      const wake = this.wake;
      await this.poll();
      setTimeout(() => wake?.(), POLL_MS);
      await rested;
    }
  }

  /** Whether the base would take a command now. */
  canCommand(): boolean {
    return this.contact === "live" && !(this.state?.ended && this.state.simulation);
  }

  change(changes: Partial<Pick<Session, "selectedUav" | "selectedHypothesis" | "trouble">>): void {
    Object.assign(this, changes);
    this.onChange();
  }

  async enterToken(): Promise<void> {
    const token = await askForToken();
    if (token) this.link.setToken(token);
    this.wake?.();
  }

  /** True if the base took it. */
  async send(command: Command): Promise<boolean> {
    if (!this.link.hasToken()) await this.enterToken();
    if (!this.link.hasToken()) {
      this.change({ trouble: "Not sent: commands need the token." });
      return false;
    }
    try {
      await this.link.send(command);
      this.trouble = "";
      return true;
    } catch (error) {
      this.change({
        trouble:
          error instanceof Refusal
            ? `The base refused: ${error.message}`
            : "The base did not answer. The command may not have arrived: check before you send it again.",
      });
      return false;
    } finally {
      this.wake?.();
    }
  }

  private async poll(): Promise<void> {
    if (this.contact === "locked" && !this.link.hasToken()) return this.onChange();
    try {
      const state = await this.link.json<State>("/api/state");
      const anotherMission = this.state && (state.title !== this.state.title || state.time_s < this.state.time_s - 1);
      if (anotherMission) return location.reload();
      this.state = state;
      this.contact = "live";
      this.answeredMs = performance.now();
      this.selectedUav ??= state.uavs.at(0)?.name;
    } catch (error) {
      this.contact = error instanceof Refusal && error.status === 401 ? "locked" : "lost";
    }
    this.onChange();
  }
}
