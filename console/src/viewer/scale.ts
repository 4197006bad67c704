import { Vector3 } from "three";

import { el, fill } from "../dom";
import { COLOURS } from "../palette";
import type { Camera } from "./camera";
import { Lines, type Stroke } from "./lines";
import type { SharedUniforms } from "./shading";

const LEAST_STEP_PX = 48;

/** The least of 1, 2 and 5 times a power of ten that is at least `value`. */
function roundStep(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * ([1, 2, 5].find((factor) => factor * power >= value) ?? 10);
}

/** The grid under the map, a bar as long as one of its squares, and the directions of x and y. */
export class Scale {
  readonly grid: Lines;
  private readonly bar = el("span", "bar figure");
  private readonly axes = ["x", "y"].map((name) => el("span", "axis", el("span", {}, name)));
  readonly element = el("div", "scale dim", el("span", "axes", ...this.axes), this.bar);

  constructor(shared: SharedUniforms) {
    this.grid = new Lines(shared, { colour: COLOURS.grid, widthPx: 1, backdrop: true });
  }

  follow(camera: Camera): void {
    const stepM = roundStep(LEAST_STEP_PX / camera.zoom);
    this.bar.style.width = `${stepM * camera.zoom}px`;
    fill(this.bar, `${Number(stepM.toPrecision(1))} m`);

    const origin = camera.place([0, 0, 0]);
    [camera.place([1, 0, 0]), camera.place([0, 1, 0])].forEach((tip, axis) => {
      this.axes[axis].style.setProperty("--turn", `${tip.sub(origin).angle()}rad`);
    });

    const floorM = camera.extent().min.z;
    const centre = camera.controls.target.clone().divideScalar(stepM).round().multiplyScalar(stepM).setZ(floorM);
    const count = Math.ceil(camera.viewportPx.length() / (stepM * camera.zoom));
    const at = (x: number, y: number): Stroke[0] => new Vector3(x, y, 0).multiplyScalar(stepM).add(centre).toArray();
    const strokes: Stroke[] = [];
    for (let i = -count; i <= count; ++i) strokes.push([at(i, -count), at(i, count)], [at(-count, i), at(count, i)]);
    this.grid.set(strokes);
  }
}
