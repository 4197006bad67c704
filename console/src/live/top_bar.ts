import { button, el, fill, setPressed } from "../dom";
import { clockText } from "../format";
import { icon } from "../icons";
import type { Hypothesis, State } from "./api";
import { showKeys } from "./dialogs";
import type { Contact, Session } from "./session";
import type { TruthOverlay } from "./truth_overlay";
import { badge, type Standing } from "./wording";

const SPEEDS = [0.5, 1, 2, 5, 10, 100];

const CONTACT_STANDINGS: Record<Contact, Standing> = {
  connecting: { text: "Connecting", icon: "clock", tone: "dim" },
  live: { text: "Live", icon: "radio", tone: "good" },
  lost: { text: "No connection", icon: "silent", tone: "bad" },
  locked: { text: "Locked", icon: "lock", tone: "warn" },
};

/** The mission's name, clock and tally, the simulator's controls, and whether the base answers. */
export class TopBar {
  readonly element: HTMLElement;
  private readonly title = el("span", "dim clipped");
  private readonly figures = el("div", "row figures grow");
  private readonly pause = button("", () => this.togglePause(), "pause", "Pause or continue (P)");
  private readonly speed = el("select", {
    ariaLabel: "Speed",
    title: "Times real time, as far as the machine keeps up",
  });
  private readonly truthSwitch: HTMLButtonElement;
  private readonly simulation: HTMLElement;
  private readonly unlock: HTMLButtonElement;
  private readonly contact = el("span", { className: "contact", role: "status" });
  private shownSpeed = 0;

  constructor(
    private readonly session: Session,
    private readonly truth: TruthOverlay,
  ) {
    this.speed.onchange = async () => {
      const taken = await session.send({ command: "speed", speed: Number(this.speed.value) });
      if (!taken) this.speed.value = String(this.shownSpeed);
    };
    this.truthSwitch = button(
      [icon("eye"), el("span", "wide", "Ground truth")],
      () => truth.toggle(),
      "truth",
      "Show what only the simulator knows",
    );
    this.truthSwitch.ariaLabel = "Ground truth";
    this.simulation = el(
      "div",
      { className: "row simulation", hidden: true },
      el("span", "caption wide", "Simulation"),
      this.pause,
      this.speed,
      this.truthSwitch,
    );
    this.unlock = button([icon("lock"), "Enter token"], () => void session.enterToken(), "", "Commands need the token");
    const keys = Object.assign(button(icon("question"), showKeys, "square", "Keys (?)"), { ariaLabel: "Keys" });
    this.element = el(
      "header",
      "top",
      el("div", "row brand", icon("bat"), el("h1", {}, "Myotis"), this.title),
      this.figures,
      this.simulation,
      el("div", "row", this.unlock, this.contact, keys),
    );
  }

  togglePause(): void {
    const simulation = this.session.state?.simulation;
    if (!simulation || !this.session.canCommand()) return;
    void this.session.send({ command: "pause", paused: !simulation.paused });
  }

  show(): void {
    const { state, contact, link } = this.session;
    const halt = contact === "live" && (state?.ended ? "Ended" : state?.simulation?.paused && "Paused");
    fill(this.contact, badge(halt ? { text: halt, icon: "pause", tone: "warn" } : CONTACT_STANDINGS[contact]));
    this.unlock.hidden = link.hasToken();
    if (!state) return;
    fill(this.title, state.title);
    this.showFigures(state);
    if (state.simulation) this.showSimulation(state.simulation);
  }

  private showFigures(state: State): void {
    const figure = (name: string, value: string, rest = ""): HTMLElement =>
      el("p", { className: "dim figure", ariaLabel: name, role: "group" }, `${name} `, el("b", {}, value), rest);
    const count = (test: (find: Hypothesis) => boolean): string => String(state.hypotheses.filter(test).length);
    fill(
      this.figures,
      figure("Time", clockText(state.time_s), ` of ${clockText(state.duration_s)}`),
      figure(
        "Survivors",
        count((find) => find.class === "survivor" && find.verdict !== "reject"),
      ),
      ...(state.referee
        ? [figure("Score", String(state.score)), figure("Reports left", String(state.reports_left))]
        : [
            figure(
              "Confirmed",
              count(({ confirmed }) => confirmed),
            ),
            figure(
              "Rejected",
              count(({ verdict }) => verdict === "reject"),
            ),
          ]),
    );
  }

  private showSimulation({ paused, speed }: { paused: boolean; speed: number }): void {
    this.simulation.hidden = false;
    this.pause.disabled = this.speed.disabled = !this.session.canCommand();
    fill(this.pause, ...(paused ? [icon("play"), "Continue"] : [icon("pause"), "Pause"]));
    setPressed(this.truthSwitch, this.truth.shown);
    if (speed === this.shownSpeed) return;
    const speeds = [...new Set([...SPEEDS, speed])].sort((a, b) => a - b);
    this.speed.replaceChildren(...speeds.map((times) => el("option", { value: String(times) }, `${times}×`)));
    this.speed.value = String((this.shownSpeed = speed));
  }
}
