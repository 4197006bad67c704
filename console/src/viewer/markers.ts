import { Box2, Vector2 } from "three";

import { el, fill, KeyedList, type View } from "../dom";
import type { Position } from "../format";
import { icon, type IconName } from "../icons";
import type { Camera } from "./camera";

/** A sign on the map. It keeps its size, and nothing hides it. */
export interface Marker {
  key: string;
  position: Position;
  /** CSS classes. */
  look: string;
  symbol: { icon: IconName } | { text: string };
  colour?: string;
  label?: string;
  tooltip?: string;
  onClick?: () => void;
}

const SYMBOL_PX = 22;
const LABEL_HEIGHT_PX = 18;
const LETTER_PX = 6.6;
const LONGEST_LABEL_PX = 170;

function markerView(): View<Marker> {
  const symbol = el("span", "symbol");
  const label = el("span", "label clipped");
  const element = el("div", {}, symbol, label);
  return {
    element,
    show(marker) {
      element.className = `marker ${marker.look}`;
      element.style.setProperty("--colour", marker.colour ?? null);
      symbol.title = marker.tooltip ?? "";
      symbol.onclick = marker.onClick ?? null;
      fill(symbol, "icon" in marker.symbol ? icon(marker.symbol.icon) : marker.symbol.text);
      fill(label, marker.label ?? "");
    },
  };
}

/** The first of the sides on which a label covers nothing; it is added to `taken`. */
function sideForLabel(text: string, at: Vector2, view: Box2, taken: Box2[]): string {
  const size = new Vector2(Math.min(LETTER_PX * text.length + 10, LONGEST_LABEL_PX), LABEL_HEIGHT_PX);
  const away = size
    .clone()
    .addScalar(SYMBOL_PX + 4)
    .divideScalar(2);
  const sides = { right: [away.x, 0], left: [-away.x, 0], above: [0, -away.y], below: [0, away.y] };
  for (const [side, [x, y]] of Object.entries(sides)) {
    const box = new Box2().setFromCenterAndSize(new Vector2(at.x + x, at.y + y), size);
    if (!view.containsBox(box) || taken.some((other) => other.intersectsBox(box))) continue;
    taken.push(box);
    return side;
  }
  return "none";
}

export class Markers {
  readonly element = el("div", "markers");
  private readonly list = new KeyedList<Marker>(this.element, (marker) => marker.key, markerView);
  private markers: Marker[] = [];

  set(markers: Marker[]): void {
    this.markers = markers;
    this.list.show([...markers].reverse());
  }

  layOut(camera: Camera, slice: Vector2): void {
    const view = new Box2(new Vector2(), camera.viewportPx);
    const places = this.markers.map((marker) => camera.place(marker.position));
    const taken = places.map((at) => new Box2().setFromCenterAndSize(at, new Vector2().setScalar(SYMBOL_PX - 4)));
    this.markers.forEach(({ key, label, position }, index) => {
      const element = this.list.elementOf(key);
      if (!element) return;
      const at = places[index];
      const sliced = position[2] < slice.x || position[2] > slice.y;
      element.style.transform = `translate(${Math.round(at.x)}px, ${Math.round(at.y)}px)`;
      element.dataset.side = label && !sliced ? sideForLabel(label, at, view, taken) : "none";
      element.toggleAttribute("data-sliced", sliced);
    });
  }
}
