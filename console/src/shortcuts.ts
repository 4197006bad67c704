/** Runs actions by their keys, in lower case, unless the user is typing or a dialog is open. */
export function listenForShortcuts(scope: HTMLElement, actions: Record<string, () => void>): void {
  scope.addEventListener("keydown", (event) => {
    const key = event.key.toLowerCase();
    const fields = `select, [type=text]${/^[a-z]$/.test(key) ? "" : ", [type=number]"}`;
    const typing = event.target instanceof Element && event.target.matches(fields);
    if (event.ctrlKey || event.metaKey || event.altKey || document.querySelector("dialog[open]")) return;
    if ((typing && key !== "escape") || !Object.hasOwn(actions, key)) return;
    event.preventDefault();
    actions[key]();
  });
}
