import { button, el, fill, KeyedList, type View } from "../dom";
import { clockText } from "../format";
import { icon } from "../icons";
import type { BaseEvent, State } from "./api";
import type { Session } from "./session";
import { Siren } from "./siren";

const TITLE = document.title;

/** The only find that raises an alarm. */
const isSurvivor = ({ kind }: BaseEvent): boolean => kind === "find";

/** The alarms that wait to be acknowledged, survivors first, with their sound. */
export class Alarms {
  readonly element: HTMLElement;
  private readonly siren: Siren;
  private readonly list: KeyedList<BaseEvent>;
  private readonly mute = el("p", "mute", "Click anywhere to let this browser sound the alarm.");

  constructor(
    private readonly session: Session,
    private readonly showOnMap: (alarm: BaseEvent) => void,
  ) {
    this.siren = new Siren(() => this.show());
    this.list = new KeyedList<BaseEvent>(
      el("div", { role: "group", ariaLabel: "Alarms" }),
      ({ id }) => id,
      (alarm) => this.rowOf(alarm),
    );
    this.element = el("div", "alarms", this.list.element, this.mute);
  }

  show(): void {
    const waiting = this.session.state ? waitingIn(this.session.state) : [];
    const survivor = waiting.some(isSurvivor);
    this.list.show(waiting);
    this.siren.sound(survivor ? "survivor" : waiting.length > 0 ? "trouble" : undefined);
    this.mute.hidden = waiting.length === 0 || this.siren.canSound();
    const title = survivor ? `Survivor found! ${TITLE}` : TITLE;
    if (document.title !== title) document.title = title;
  }

  private rowOf(alarm: BaseEvent): View<BaseEvent> {
    const over = el("span", "dim");
    const acknowledge = button(
      "Acknowledge",
      () => void this.session.send({ command: "acknowledge", event: alarm.id }),
    );
    return {
      element: el(
        "div",
        { className: `alarm row ${isSurvivor(alarm) ? "survivor" : ""}`, role: "alert" },
        icon(isSurvivor(alarm) ? "person" : "alert"),
        isSurvivor(alarm) ? el("b", {}, "Survivor found") : "",
        el("span", "figure", clockText(alarm.time_s)),
        el("span", "clipped", alarm.text),
        over,
        el("span", "grow"),
        button("Show", () => this.showOnMap(alarm)),
        acknowledge,
      ),
      show: ({ current }) => {
        fill(over, current ? "" : "(no longer so)");
        acknowledge.disabled = this.session.contact !== "live";
      },
    };
  }
}

function waitingIn({ events }: State): BaseEvent[] {
  const rank = (alarm: BaseEvent): number => Number(!isSurvivor(alarm));
  return events.filter(({ alarm, acknowledged }) => alarm && !acknowledged).sort((a, b) => rank(a) - rank(b));
}
