import { MathUtils } from "three";

import type { Position } from "../format";
import type { Stroke } from "../viewer/lines";
import { positionAt } from "./table";

const CHUNK_M = 2;
const NEAR_M = 8;
const STOP_SPACING_M = 2;

/** Where a UAV was, and when. */
export class Path {
  readonly points: Position[];
  private readonly times: Float32Array;
  /** Indices of points some way apart. */
  private readonly stops: number[] = [];
  private readonly timeByChunk = new Map<number, number>();

  constructor(columns: Float32Array[]) {
    this.times = columns[3];
    this.points = Array.from(this.times, (_, row) => positionAt(columns, row));
    this.points.forEach((point, index) => {
      const last = this.points[this.stops[this.stops.length - 1]];
      if (index === 0 || Math.hypot(...point.map((metres, i) => metres - last[i])) > STOP_SPACING_M) {
        this.stops.push(index);
      }
    });
  }

  strokes(): Stroke[] {
    return this.points.slice(1).map((point, index) => [this.points[index], point, this.times[index + 1]]);
  }

  /** Nothing for an empty path. */
  positionAt(timeS: number): Position | undefined {
    const next = this.times.findIndex((time) => time > timeS);
    if (next <= 0) return this.points.at(next);
    const share = MathUtils.inverseLerp(this.times[next - 1], this.times[next], timeS);
    return this.points[next - 1].map((from, i) => MathUtils.lerp(from, this.points[next][i], share)) as Position;
  }

  /** For each row's position, when the UAV first came near it, or about as near as it ever did. */
  timesNear([xs, ys, zs]: Float32Array[]): Float32Array {
    return xs.map((x, row) => {
      const i = Math.round(x / CHUNK_M),
        j = Math.round(ys[row] / CHUNK_M),
        k = Math.round(zs[row] / CHUNK_M);
      const key = (i * 2 ** 17 + j) * 2 ** 17 + k;
      let time = this.timeByChunk.get(key);
      if (time === undefined) this.timeByChunk.set(key, (time = this.timeNear(i * CHUNK_M, j * CHUNK_M, k * CHUNK_M)));
      return time;
    });
  }

  private timeNear(x: number, y: number, z: number): number {
    let time = 0;
    let leastSquare = Infinity;
    for (const index of this.stops) {
      const point = this.points[index];
      const square = (point[0] - x) ** 2 + (point[1] - y) ** 2 + (point[2] - z) ** 2;
      if (square < NEAR_M ** 2) return this.times[index];
      if (square < 0.7 * leastSquare) [time, leastSquare] = [this.times[index], square];
    }
    return time;
  }
}
