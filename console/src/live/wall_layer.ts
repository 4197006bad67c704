import { Box3, Group, Vector3, type Ray } from "three";

import type { Position } from "../format";
import { WALL_RAMP } from "../palette";
import { Dots } from "../viewer/dots";
import type { SharedUniforms } from "../viewer/shading";
import type { WallPoint, Walls } from "./api";
import type { Session } from "./session";

const POLL_MS = 1000;
/** The first answer holds the whole map. */
const PATIENCE_MS = 60_000;
/** The least upward share of a floor's normal. */
const FLOOR_NORMAL_Z = 0.5;

/** A place on the walls. */
export interface WallHit {
  position: Vector3;
  normal: Vector3;
}

interface Region {
  points: WallPoint[];
  extent: Box3;
  /** One for each size of point. */
  dots: Dots[];
}

/** Its place on the ramp: floor that no camera has seen, rock, or floor that one has. */
function shadeOf([, , , , , normalZ, , searched]: WallPoint): number {
  return normalZ < FLOOR_NORMAL_Z ? 0.5 : searched;
}

/** The team's merged surfaces. It fetches the regions that have changed. */
export class WallLayer extends Group {
  /** Changes with what it holds. */
  revision = 0;
  private readonly regions = new Map<string, Region>();
  private nextPollMs = 0;

  constructor(
    private readonly session: Session,
    private readonly shared: SharedUniforms,
    private readonly onChange: () => void,
  ) {
    super();
  }

  isEmpty(): boolean {
    return this.regions.size === 0;
  }

  corners(): Position[] {
    return [...this.regions.values()].flatMap(({ extent: { min, max } }) =>
      [min.x, max.x].flatMap((x) => [min.y, max.y].flatMap((y) => [min.z, max.z].map((z): Position => [x, y, z]))),
    );
  }

  async refresh(): Promise<void> {
    if (this.session.contact !== "live" || performance.now() < this.nextPollMs) return;
    this.nextPollMs = Infinity;
    try {
      const { revision, regions } = await this.session.link.json<Walls>(
        `/api/walls/since/${this.revision}`,
        PATIENCE_MS,
      );
      if (regions.length === 0) return;
      this.revision = revision;
      for (const { region, points } of regions) this.replace(region, points);
      this.onChange();
    } catch {
      // The next state tells whether the connection is lost, and brings another try.
    } finally {
      this.nextPollMs = performance.now() + POLL_MS;
    }
  }

  /** The first that the ray meets of the surfaces that are drawn. */
  hit(ray: Ray): WallHit | undefined {
    const { x: low, y: high } = this.shared.slice.value;
    const [position, normal] = [new Vector3(), new Vector3()];
    let first: (WallHit & { depthM: number }) | undefined;
    for (const { points, extent } of this.visible ? this.regions.values() : []) {
      if (!ray.intersectsBox(extent.clone().expandByScalar(1))) continue;
      for (const point of points) {
        const sizeM = point[6];
        position.fromArray(point);
        normal.fromArray(point, 3);
        if (position.z < low || position.z > high || normal.dot(ray.direction) > 0.1) continue;
        const missM = ray.distanceToPoint(position);
        // Of neighbours on one surface, the one under the pointer wins.
        const depthM = position.distanceTo(ray.origin) + 4 * missM;
        if (missM > 0.75 * sizeM || (first && first.depthM <= depthM)) continue;
        first = { position: position.clone(), normal: normal.clone(), depthM };
      }
    }
    return first;
  }

  private replace(name: string, points: WallPoint[]): void {
    for (const dots of this.regions.get(name)?.dots ?? []) dots.removeFromParent().release();
    this.regions.delete(name);
    if (points.length === 0) return;
    const dots = [...new Set(points.map((point) => point[6]))].map((size) => {
      const alike = points.filter((point) => point[6] === size);
      return new Dots(this.shared, { shape: "patch", colour: WALL_RAMP, size }).set({
        position: new Float32Array(alike.flatMap((point) => point.slice(0, 3))),
        normal: new Float32Array(alike.flatMap((point) => point.slice(3, 6))),
        value: new Float32Array(alike.map(shadeOf)),
      });
    });
    this.add(...dots);
    const extent = new Box3().setFromPoints(points.map((point) => new Vector3().fromArray(point)));
    this.regions.set(name, { points, extent, dots });
  }
}
