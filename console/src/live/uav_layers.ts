import type { Position } from "../format";
import { colourOfUav, COLOURS } from "../palette";
import { Boxes, cornersOf } from "../viewer/boxes";
import { Dots } from "../viewer/dots";
import { Lines, type Stroke } from "../viewer/lines";
import { strokesAlong } from "../viewer/outlines";
import type { Viewer } from "../viewer/viewer";
import type { Uav } from "./api";

/** Positions come every second. Further apart than this, the UAV was out of touch in between. */
const LONGEST_HEARD_STEP_M = 12;

function isGap([from, to]: Stroke): boolean {
  return Math.hypot(...from.map((metres, axis) => metres - to[axis])) > LONGEST_HEARD_STEP_M;
}

/** One UAV's LTVMap, frontiers and trail. */
export class UavLayers {
  readonly boxes: Boxes;
  /** Of its boxes. */
  corners: Position[] = [];
  private readonly frontiers: Dots;
  private readonly trail: Lines;
  private readonly gaps: Lines;
  private mapVersion?: number;

  constructor({ id }: Uav, { shared, scene }: Viewer) {
    this.boxes = new Boxes(shared).set([]);
    this.frontiers = new Dots(shared, { shape: "diamond", colour: COLOURS.frontier, size: 11 });
    this.frontiers.set({ position: new Float32Array() });
    this.trail = new Lines(shared, { colour: colourOfUav(id - 1), widthPx: 2 });
    this.gaps = new Lines(shared, { colour: colourOfUav(id - 1), widthPx: 1, dashPx: 4 });
    scene.add(this.boxes, this.frontiers, this.trail, this.gaps);
  }

  show({ map, trail, status }: Uav, shown: { map: boolean; frontiers: boolean; trail: boolean }): void {
    if (map && map.version !== this.mapVersion) {
      this.mapVersion = map.version;
      this.boxes.set(map.segments);
      this.corners = map.segments.flatMap(cornersOf);
      this.frontiers.set({ position: new Float32Array(map.frontiers.flatMap(({ position }) => position)) });
    }
    const strokes = strokesAlong(status ? [...trail, status.position] : trail);
    this.trail.set(strokes.filter((stroke) => !isGap(stroke)));
    this.gaps.set(strokes.filter(isGap));
    this.boxes.visible = shown.map;
    this.frontiers.visible = shown.frontiers;
    this.trail.visible = this.gaps.visible = shown.trail;
  }
}
