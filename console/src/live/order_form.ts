import { button, el, fill } from "../dom";
import type { Position } from "../format";
import type { UavCommand } from "./api";
import type { Session } from "./session";
import { nameOf } from "./wording";

/** The commands that take a position, and what each does. */
export const PLACED_COMMANDS: Record<string, string> = {
  explore_to_position: "It prefers unexplored space towards this place, until you resume.",
  plan_to_position: "It flies there, or as near as its map allows, and stops.",
  set_return_position: "It returns to this place in the end, and lands there.",
  block: "It keeps its goals and routes out of this cylinder.",
  unblock: "It lifts the blocks whose centres lie in this cylinder.",
};

function numberField(name: string, properties: Partial<HTMLInputElement> = {}): [HTMLElement, HTMLInputElement] {
  const input = el("input", { type: "number", step: "any", required: true, className: "figure", ...properties });
  return [el("label", "row", el("span", "dim", name), input), input];
}

/** Completes a command with a position, which is picked on the map or typed. */
export class OrderForm {
  readonly element: HTMLFormElement;
  private order?: UavCommand;
  private opener?: Element | null;
  private readonly heading = el("h2", "clipped");
  private readonly effect = el("p", "dim");
  private readonly coordinates = ["x", "y", "z"].map((axis) => numberField(axis));
  private readonly sizes = ["Radius", "Height"].map((name) => numberField(name, { defaultValue: "5", min: "0.5" }));
  private readonly submit = el("button", "primary", "Send");

  constructor(
    private readonly session: Session,
    private readonly onChange: () => void,
  ) {
    const fields = [...this.coordinates, ...this.sizes].map(([label]) => label);
    this.element = el(
      "form",
      { className: "order", hidden: true, ariaLabel: "Command", oninput: onChange },
      this.heading,
      this.effect,
      el(
        "div",
        "row fields",
        ...fields,
        el("span", "dim grow", "m"),
        button("Cancel", () => this.close()),
        this.submit,
      ),
    );
    this.element.onsubmit = (event) => {
      event.preventDefault();
      void this.send();
    };
  }

  open(uav: string, command: string): void {
    this.order = { command, uav };
    this.opener = document.activeElement;
    this.element.reset();
    this.element.hidden = false;
    for (const [label, input] of this.sizes) label.hidden = input.disabled = !command.endsWith("block");
    fill(this.heading, `${uav}: ${nameOf(command)}`, el("span", "prompt", "Click the place on the map"));
    fill(this.effect, PLACED_COMMANDS[command]);
    this.coordinates[0][1].focus();
    this.onChange();
  }

  close(): void {
    if (!this.order) return;
    this.order = undefined;
    this.element.hidden = true;
    if (this.opener instanceof HTMLElement) this.opener.focus();
    this.onChange();
  }

  isOpen(): boolean {
    return this.order !== undefined;
  }

  isOpenFor(uav: string, command: string): boolean {
    return this.order?.uav === uav && this.order.command === command;
  }

  /** Closes it once its UAV is no longer the selected one. */
  show(): void {
    if (this.order && this.order.uav !== this.session.selectedUav) this.close();
    this.submit.disabled = !this.session.canCommand() || !this.draft();
  }

  setPosition(position: Position): void {
    this.coordinates.forEach(([, input], axis) => (input.value = position[axis].toFixed(1)));
    this.onChange();
    this.submit.focus();
  }

  /** The command as it would be sent; nothing while it lacks something. */
  draft(): UavCommand | undefined {
    if (!this.order || !this.element.matches(":valid")) return undefined;
    const position = this.coordinates.map(([, input]) => input.valueAsNumber) as Position;
    const [radius_m, height_m] = this.sizes.map(([, input]) => (input.disabled ? undefined : input.valueAsNumber));
    return { ...this.order, position, radius_m, height_m };
  }

  private async send(): Promise<void> {
    const command = this.draft();
    if (!command) return;
    this.close();
    await this.session.send(command);
  }
}
