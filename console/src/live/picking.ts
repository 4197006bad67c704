import type { Ray, Vector3 } from "three";

import type { Position } from "../format";
import type { Boxes } from "../viewer/boxes";

/** A pointer that moves further between press and release is dragging the map. */
const CLICK_PX = 4;

/** Calls back with a click's place, in pixels from the element's top left. */
export function onPlainClick(element: HTMLElement, clicked: (xPx: number, yPx: number) => void): void {
  let pressed: PointerEvent | undefined;
  element.addEventListener("pointerdown", (event) => (pressed = event));
  element.addEventListener("click", (event) => {
    if (pressed && Math.hypot(event.clientX - pressed.clientX, event.clientY - pressed.clientY) <= CLICK_PX) {
      clicked(event.offsetX, event.offsetY);
    }
  });
}

/** Amid the first box that the ray meets. In unknown space, level with the `known` place nearest to the ray. */
export function pickedPosition(ray: Ray, maps: Boxes[], known: Vector3[]): Position {
  const least = <Item>(items: Item[], measure: (item: Item) => number): Item =>
    items.reduce((best, item) => (measure(item) < measure(best) ? item : best));
  const passages = maps.flatMap((boxes) => boxes.passages(ray));
  if (passages.length > 0) return least(passages, ({ entry }) => entry.distanceTo(ray.origin)).middle.toArray();

  const nearest = least(known, (place) => ray.distanceSqToPoint(place));
  const levelSight = ray.direction.z > -0.2;
  const alongM = levelSight
    ? nearest.clone().sub(ray.origin).dot(ray.direction)
    : (nearest.z - ray.origin.z) / ray.direction.z;
  return ray.at(alongM, nearest.clone()).toArray();
}
