import { button, el, setPressed } from "../dom";
import type { State, Uav } from "./api";
import { confirmLanding } from "./dialogs";
import { PLACED_COMMANDS, type OrderForm } from "./order_form";
import type { PhotoDialog } from "./photo_dialog";
import type { Session } from "./session";
import { beforeLaunch, inFlight, launchAllowed } from "./uav_facts";
import { nameOf } from "./wording";

const PLAIN_COMMANDS = {
  stop: "Hover where it is",
  resume: "Go back to exploring by itself",
  return_home: "Return now, and land",
};

/** The buttons on a UAV's card. */
export class UavActions {
  readonly element: HTMLFieldSetElement;
  private readonly approve = button("Approve launch", () => void this.send("approve_launch"), "primary");
  private readonly withdraw = button("Withdraw launch", () => void this.send("withdraw_launch"));
  private readonly placed = new Map<string, HTMLElement>();
  private readonly flying: HTMLElement;

  constructor(
    private readonly name: string,
    private readonly session: Session,
    private readonly form: OrderForm,
    photos: PhotoDialog,
  ) {
    for (const [command, effect] of Object.entries(PLACED_COMMANDS)) {
      this.placed.set(
        command,
        button(`${nameOf(command)}…`, () => form.open(name, command), "", effect),
      );
    }
    const plain = Object.entries(PLAIN_COMMANDS).map(([command, effect]) =>
      button(nameOf(command), () => void this.send(command), "", effect),
    );
    const land = button("Land…", () => void this.land(), "land", "Land at the nearest safe spot, for good");
    const view = button("Camera…", () => photos.openCameras(name), "view", "A photo from one of its cameras");
    this.flying = el("div", "grid", ...plain, ...this.placed.values(), land, view);
    this.element = el("fieldset", "actions", this.approve, this.withdraw, this.flying);
  }

  show(uav: Uav, state: State, selected: boolean): void {
    const allowed = launchAllowed(uav, state);
    this.approve.hidden = !beforeLaunch(uav) || allowed;
    this.withdraw.hidden = !beforeLaunch(uav) || !allowed;
    this.flying.hidden = !inFlight(uav) || !selected;
    this.element.hidden = !beforeLaunch(uav) && this.flying.hidden;
    this.element.disabled = !this.session.canCommand();
    for (const [command, toggle] of this.placed) setPressed(toggle, this.form.isOpenFor(this.name, command));
  }

  private send(command: string): Promise<boolean> {
    return this.session.send({ command, uav: this.name });
  }

  private async land(): Promise<void> {
    if (await confirmLanding(this.name)) await this.send("land");
  }
}
