import { button, el, type Child } from "../dom";

/** True if the operator chose `action`. Escape cancels. */
function ask(title: string, content: Child[], action?: HTMLButtonElement): Promise<boolean> {
  const cancel = button(action ? "Cancel" : "Close", () => dialog.close());
  const buttons = el("div", "row buttons", cancel, ...(action ? [Object.assign(action, { value: "yes" })] : []));
  const form = el("form", { method: "dialog" }, el("h2", {}, title), ...content, buttons);
  const dialog = el("dialog", { ariaLabel: title }, form);
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.onclose = () => {
      dialog.remove();
      resolve(dialog.returnValue === "yes");
    };
  });
}

export function confirmLanding(name: string): Promise<boolean> {
  const text = "It will land at the nearest safe spot. It cannot take off again.";
  return ask(`Land ${name}?`, [el("p", "dim", text)], el("button", "danger", "Land"));
}

export function confirmReturnOfAll(): Promise<boolean> {
  const text =
    "Every UAV ends its search, returns and lands, once the command reaches it. Those on the ground stay there.";
  return ask("Bring all home?", [el("p", "dim", text)], el("button", "danger", "All home"));
}

export async function askForToken(): Promise<string | undefined> {
  const input = el("input", { type: "password", ariaLabel: "Token", required: true, autocomplete: "off" });
  const text = "The base prints its token when it starts. Paste it here, or open the whole address printed with it.";
  const given = await ask("Enter the token", [el("p", "dim", text), input], el("button", "primary", "Use token"));
  return given ? input.value : undefined;
}

const KEYS = [
  ["1 … 9", "Select a UAV"],
  ["C", "Centre the map on it"],
  ["T", "Top-down or 3D"],
  ["H", "Height slice"],
  ["F", "Keep the whole map in view"],
  ["M", "Measure"],
  ["+ −", "Zoom"],
  ["Arrows", "Move the map when it has the focus; with Shift, turn it"],
  ["Esc", "Drop a command that is not yet sent, or stop measuring"],
  ["P", "Pause or continue the simulation"],
  ["Tab", "Go through all buttons and fields"],
];

export function showKeys(): void {
  const rows = KEYS.flatMap(([key, effect]) => [el("dt", {}, el("kbd", {}, key)), el("dd", "dim", effect)]);
  void ask("Keys", [el("dl", {}, ...rows)]);
}
