import { button, el, fill, type Child } from "../dom";
import { clockText } from "../format";
import { icon } from "../icons";
import type { State } from "./api";
import type { Session } from "./session";
import { beforeLaunch, launchAllowed } from "./uav_facts";

function guidance(title: string, text: string): Child[] {
  return [el("h2", {}, title), el("p", "dim", text)];
}

/** What to do next, while there is no map to look at. */
function nextStep(state: State): Child[] {
  if (state.ended) {
    const score = state.referee ? `The score is ${state.score}. ` : "";
    return guidance("The mission has ended", `${score}Press “Briefing” for the rescuers' hand-over.`);
  }
  if (state.uavs.some((uav) => !beforeLaunch(uav))) return [];
  if (state.uavs.every((uav) => uav.last_heard_s === null)) {
    return guidance(
      "Waiting for the team",
      "No UAV has been heard yet. Each one's card comes alive when it is switched on in range.",
    );
  }
  if (state.uavs.every((uav) => beforeLaunch(uav) && !launchAllowed(uav, state))) {
    return guidance(
      "Approve a launch to begin",
      "Press “Approve launch” on a UAV's card. It explores by itself; you judge what it finds, and step in when you wish.",
    );
  }
  return guidance("Waiting for the first take-off", "The map grows as a UAV flies.");
}

/** What the operator must be told: a lost connection, a failed action, and how to begin. */
export class Notices {
  /** Read aloud, a running clock would drown all else. */
  private readonly staleness = el("span", { className: "figure", ariaHidden: "true" });
  readonly banner = el(
    "div",
    { className: "banner row", role: "alert", hidden: true },
    icon("silent"),
    el("b", {}, "No connection to the base."),
    this.staleness,
    "Trying again…",
  );
  readonly guide = el("div", "guide floating");
  readonly trouble: HTMLElement;
  private readonly troubleText = el("span", "grow");

  constructor(private readonly session: Session) {
    this.trouble = el(
      "div",
      { className: "trouble floating row", role: "alert", hidden: true },
      icon("alert"),
      this.troubleText,
      button("Dismiss", () => session.change({ trouble: "" })),
    );
  }

  show(): void {
    const { contact, state, answeredMs, trouble } = this.session;
    this.banner.hidden = contact !== "lost";
    if (contact === "lost") {
      const age = `What you see is ${clockText((performance.now() - answeredMs) / 1000)} old.`;
      fill(this.staleness, state ? age : "");
    }
    const locked = guidance(
      "This base needs its token",
      "Press “Enter token” above, or open the whole address that the base printed.",
    );
    fill(this.guide, ...(contact === "locked" ? locked : state ? nextStep(state) : []));
    this.trouble.hidden = trouble === "";
    fill(this.troubleText, trouble);
  }
}
