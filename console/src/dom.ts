export type Child = Node | string;

/** Strings among the children go in as text, never as markup. */
export function el<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: string | Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  Object.assign(element, typeof properties === "string" ? { className: properties } : properties);
  element.append(...children);
  return element;
}

export function button(content: Child | Child[], onclick: () => void, className = "", title = ""): HTMLButtonElement {
  return el("button", { type: "button", className, title, onclick }, ...[content].flat());
}

export function setPressed(toggle: HTMLElement, pressed: boolean): void {
  toggle.ariaPressed = String(pressed);
}

/** Leaves an element alone if it already shows this, so that selections last and screen readers stay quiet. */
export function fill(element: Element, ...children: Child[]): void {
  const wanted = el("div", {}, ...children.filter((child) => child !== ""));
  const shown = element.childNodes;
  const same =
    shown.length === wanted.childNodes.length &&
    [...wanted.childNodes].every((node, index) => node.isEqualNode(shown[index]));
  if (!same) element.replaceChildren(...wanted.childNodes);
}

export interface View<Item> {
  readonly element: HTMLElement;
  show(item: Item): void;
}

/** Keeps one view for each item among an element's children, so that focus and open menus outlast updates. */
export class KeyedList<Item> {
  private views = new Map<string | number, View<Item>>();

  constructor(
    readonly element: HTMLElement,
    private readonly keyOf: (item: Item) => string | number,
    private readonly create: (item: Item) => View<Item>,
  ) {}

  show(items: Item[]): void {
    const keys = new Set(items.map(this.keyOf));
    for (const [key, view] of this.views) {
      if (keys.has(key)) continue;
      view.element.remove();
      this.views.delete(key);
    }
    items.forEach((item, index) => {
      const view = this.views.get(this.keyOf(item)) ?? this.create(item);
      this.views.set(this.keyOf(item), view);
      view.show(item);
      const there = this.element.children.item(index);
      if (there !== view.element) this.element.insertBefore(view.element, there);
    });
  }

  elementOf(key: string | number): HTMLElement | undefined {
    return this.views.get(key)?.element;
  }
}

/** A list whose items hold nothing to interact with. */
export function plainList<Item extends { id: number }>(
  element: HTMLElement,
  draw: (item: Item) => Child[],
): KeyedList<Item> {
  return new KeyedList<Item>(
    element,
    (item) => item.id,
    () => {
      const row = el("li");
      return { element: row, show: (item) => fill(row, ...draw(item)) };
    },
  );
}
