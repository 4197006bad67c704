import { el, fill, plainList, type Child } from "../dom";
import { clockText } from "../format";
import type { BaseEvent, State } from "./api";

function eventRow({ time_s, text, alarm }: BaseEvent): Child[] {
  return [el("span", "dim figure", clockText(time_s)), el("span", alarm ? "warn" : "", text)];
}

/** The newest event, which opens into all that the state holds. */
export class EventLog {
  private readonly newest = el("span", "row clipped grow");
  private readonly list = plainList(el("ul", { className: "log", ariaLabel: "Events" }), eventRow);
  readonly element = el(
    "details",
    "events",
    el("summary", "row", el("span", "caption", "Events"), this.newest),
    this.list.element,
  );

  show({ events }: State): void {
    const newest = events.at(-1);
    fill(this.newest, ...(newest ? eventRow(newest) : [el("span", "dim", "Nothing has happened yet")]));
    this.list.show([...events].reverse());
  }
}
