import { button, el, fill, type Child, type View } from "../dom";
import { clockText } from "../format";
import { colourOfUav } from "../palette";
import type { State, Status, Uav } from "./api";
import type { OrderForm } from "./order_form";
import type { PhotoDialog } from "./photo_dialog";
import type { Session } from "./session";
import { UavActions } from "./uav_actions";
import { commandsTo, hasLanded, inFlight, isSilent } from "./uav_facts";
import { badge, COMMAND_STANDINGS, nameOf } from "./wording";

function contactBadge(uav: Uav, state: State): HTMLElement {
  if (uav.last_heard_s === null) return badge({ text: "Never heard", icon: "silent", tone: "dim" });
  const ageS = Math.max(state.time_s - uav.last_heard_s, 0);
  if (isSilent(uav, state)) return badge({ text: `Silent for ${clockText(ageS)}`, icon: "silent", tone: "warn" });
  const age = ageS < 3 ? "now" : `${ageS < 60 ? `${Math.floor(ageS)} s` : clockText(ageS)} ago`;
  return badge({ text: `Heard ${age}`, icon: "radio", tone: "dim" });
}

function healthBadge({ faults }: Status): HTMLElement {
  if (faults.length === 0) return badge({ text: "Healthy", icon: "check", tone: "dim" });
  return badge({ text: `${faults.map(nameOf).join(", ")} fault`, icon: "alert", tone: "bad" });
}

/** A UAV that has stopped keeps as its goal a position that it could not reach. */
function shortfallBadge({ state, goal, position }: Status): Child {
  if (state !== "stopped" || !goal) return "";
  const shortM = Math.hypot(...goal.map((metres, axis) => metres - position[axis]));
  return badge({ text: `${shortM.toFixed(1)} m short of the position`, icon: "alert", tone: "warn" });
}

/** A bar of the flight time left, hatched where the way home needs it. A silent UAV's is counted down. */
function batteryGauge(uav: Uav, status: Status, state: State): Child[] {
  const guessed = inFlight(uav) && isSilent(uav, state);
  const leftS = Math.max(status.battery_s - (guessed ? state.time_s - status.time_s : 0), 0);
  const homeS = inFlight(uav) ? status.time_home_s : 0;
  const part = (className: string, spanS: number): HTMLElement => {
    const bar = el("i", className);
    bar.style.width = `${Math.min((100 * spanS) / uav.battery_full_s, 100).toFixed(1)}%`;
    return bar;
  };
  const low = inFlight(uav) && leftS - homeS < state.low_battery_s;
  const figure = (seconds: number): HTMLElement => el("b", "figure", clockText(seconds));
  return [
    el("div", `gauge ${low ? "warn" : ""}`, part("left", leftS), part("home", homeS)),
    el(
      "div",
      "row dim",
      el("span", low ? "grow warn" : "grow", low ? "Battery low " : "Battery ", guessed ? "about " : "", figure(leftS)),
      inFlight(uav) ? el("span", {}, "Return takes ", figure(homeS)) : "",
    ),
  ];
}

/** Its commands that are still on their way, or else the last one if that was refused. */
function openCommands(uav: Uav, state: State): Child[] {
  const sent = commandsTo(uav, state);
  const pending = sent.filter((command) => command.state === "pending");
  const last = pending.at(-1) ?? sent.at(-1);
  if (!last || last.state === "acknowledged" || hasLanded(uav)) return [];
  const what = nameOf(last.command) + (pending.length > 1 ? ` and ${pending.length - 1} more` : "");
  const standing = COMMAND_STANDINGS[last.state];
  return [badge({ ...standing, text: `${standing.text}: ${what}${last.reason ? `, ${last.reason}` : ""}` })];
}

export class UavCard implements View<[Uav, State]> {
  readonly element: HTMLElement;
  private readonly select: HTMLButtonElement;
  private readonly contact = el("span");
  private readonly doing = el("div", "row doing");
  private readonly battery = el("div", "battery");
  private readonly orders = el("div", "orders");
  private readonly actions: UavActions;

  constructor(
    { id, name }: Uav,
    private readonly session: Session,
    form: OrderForm,
    photos: PhotoDialog,
  ) {
    const choose = (): void => session.change({ selectedUav: name });
    this.select = button([el("span", "symbol", String(id)), el("h3", "clipped", name)], choose, "name", name);
    this.actions = new UavActions(name, session, form, photos);
    this.element = el(
      "li",
      { className: "card uav", ariaLabel: name, onclick: choose },
      el("div", "row head", this.select, this.contact),
      this.doing,
      this.battery,
      this.orders,
      this.actions.element,
    );
    this.element.style.setProperty("--colour", colourOfUav(id - 1));
  }

  show([uav, state]: [Uav, State]): void {
    const selected = this.session.selectedUav === uav.name;
    const silent = isSilent(uav, state);
    const { status } = uav;
    this.element.classList.toggle("selected", selected);
    this.element.classList.toggle("silent", silent);
    this.select.ariaCurrent = String(selected);

    const doing = status ? nameOf(status.state) : "No word from it yet";
    fill(this.contact, contactBadge(uav, state));
    fill(
      this.doing,
      el("span", "state", status && silent ? `Was ${doing.toLowerCase()}` : doing),
      status ? healthBadge(status) : "",
    );
    fill(this.battery, ...(status && !hasLanded(uav) && status.battery_s > 0 ? batteryGauge(uav, status, state) : []));
    fill(this.orders, status ? shortfallBadge(status) : "", ...openCommands(uav, state));
    this.actions.show(uav, state, selected);
  }
}
