import { el, type Child } from "../dom";
import type { Ramp } from "../palette";

export function rampKey(least: string, ramp: Ramp, most: string): HTMLElement {
  const bar = el("i", "ramp");
  bar.style.background = `linear-gradient(90deg, ${ramp.join()})`;
  return el("span", { className: "ramp-key dim", ariaHidden: "true" }, least, bar, most);
}

export function shapeKey(shape: "diamond" | "square" | "ring" | "line" | "dashes", colour: string): HTMLElement {
  const key = el("i", `shape ${shape}`);
  key.style.color = colour;
  return key;
}

export interface LayerSwitch {
  element: HTMLElement;
  input: HTMLInputElement;
}

/** An entry of the map's legend, which also turns its layer on and off. */
export function layerSwitch(name: string, key: Child, checked = true): LayerSwitch {
  const input = el("input", { type: "checkbox", checked });
  return { input, element: el("label", "layer", input, el("span", "clipped", name), key) };
}
