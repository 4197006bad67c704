import { button, el, fill, KeyedList, plainList, type Child } from "../dom";
import { clockText, positionText } from "../format";
import type { SentCommand, State, Uav } from "./api";
import { confirmReturnOfAll } from "./dialogs";
import type { OrderForm } from "./order_form";
import type { PhotoDialog } from "./photo_dialog";
import type { Session } from "./session";
import { UavCard } from "./uav_card";
import { inFlight, isSilent } from "./uav_facts";
import { badge, COMMAND_STANDINGS, nameOf } from "./wording";

function commandRow(sent: SentCommand): Child[] {
  const details = [sent.uav, sent.position ? positionText(sent.position) : ""].filter(Boolean).join(" · ");
  return [
    el("span", "dim figure", clockText(sent.time_s)),
    el("span", "clipped", nameOf(sent.command)),
    badge(COMMAND_STANDINGS[sent.state]),
    el("span", "dim details", details, sent.reason ? el("span", "bad", ` · ${sent.reason}`) : ""),
  ];
}

/** The UAVs' cards, and the commands sent to them. */
export class TeamPanel {
  readonly element: HTMLElement;
  private readonly summary = el("span", "dim");
  private readonly cards: KeyedList<[Uav, State]>;
  private readonly toAll = el(
    "fieldset",
    "row to-all",
    button(
      "All stop",
      () => void this.session.send({ command: "stop_all" }),
      "danger",
      "All hover, and none takes off",
    ),
    button("All home…", () => void this.returnAll(), "", "All return now, and land"),
  );
  private readonly pending = el("span");
  private readonly commands = plainList(el("ul", { className: "log", ariaLabel: "Commands" }), commandRow);
  private readonly noCommands = el("p", "empty dim", "Each command shows here as pending until its UAV answers.");
  private selected?: string;

  constructor(
    private readonly session: Session,
    form: OrderForm,
    photos: PhotoDialog,
  ) {
    this.cards = new KeyedList<[Uav, State]>(
      el("ul", "cards"),
      ([uav]) => uav.name,
      ([uav]) => new UavCard(uav, session, form, photos),
    );
    this.element = el(
      "aside",
      "panel team",
      el("section", "main", el("header", {}, el("h2", {}, "Team"), this.summary), this.toAll, this.cards.element),
      el(
        "section",
        "minor",
        el("header", {}, el("h2", {}, "Commands"), this.pending),
        this.noCommands,
        this.commands.element,
      ),
    );
  }

  show(state: State): void {
    const flying = state.uavs.filter(inFlight);
    const silent = flying.filter((uav) => isSilent(uav, state)).length;
    fill(this.summary, `${flying.length} of ${state.uavs.length} flying`, silent > 0 ? ` · ${silent} silent` : "");
    this.toAll.disabled = !this.session.canCommand();
    this.cards.show(state.uavs.map((uav) => [uav, state]));
    if (this.selected !== this.session.selectedUav) {
      this.selected = this.session.selectedUav;
      this.cards.elementOf(this.selected ?? "")?.scrollIntoView({ block: "nearest" });
    }

    const pending = state.commands.filter((sent) => sent.state === "pending").length;
    fill(this.pending, pending > 0 ? badge({ ...COMMAND_STANDINGS.pending, text: `${pending} pending` }) : "");
    this.noCommands.hidden = state.commands.length > 0;
    this.commands.show([...state.commands].reverse());
  }

  private async returnAll(): Promise<void> {
    if (await confirmReturnOfAll()) await this.session.send({ command: "return_all" });
  }
}
