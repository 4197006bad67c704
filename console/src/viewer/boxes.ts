import {
  Box3,
  BoxGeometry,
  InstancedBufferAttribute,
  InstancedBufferGeometry,
  Matrix4,
  Mesh,
  Vector3,
  type Ray,
} from "three";

import type { Position } from "../format";
import { COVERAGE_RAMP } from "../palette";
import { material, type SharedUniforms } from "./shading";

/** A box of an LTVMap. */
export interface Segment {
  centre: Position;
  half_size: Position;
  yaw: number;
  coverage: number;
  time_s?: number;
}

const VERTEX = `
  attribute vec4 centreAndYaw, sizeAndCoverage;
  attribute float time;
  varying vec3 colour, corner;
  void main() {
    float c = cos(centreAndYaw.w), s = sin(centreAndYaw.w);
    mat3 turn = mat3(c, s, 0, -s, c, 0, 0, 0, 1);
    // Faces that lie in one plane would flicker.
    vec3 size = sizeAndCoverage.xyz + 0.08 * sizeAndCoverage.w + 0.002 * float(gl_InstanceID % 16);
    vec3 world = centreAndYaw.xyz + turn * (position * size);
    float cut = clamp(world.z, slice.x, slice.y);
    world.z = mix(cut, world.z, 0.01);
    bool hidden = time > now || centreAndYaw.z - size.z > slice.y || centreAndYaw.z + size.z < slice.x;
    gl_Position = hidden ? NOWHERE : projectionMatrix * viewMatrix * vec4(world, 1);
    colour = rampAt(sizeAndCoverage.w) * lightOn(turn * normal);
    corner = position * (1.0 - abs(normal));
  }`;

const FRAGMENT = `
  varying vec3 colour, corner;
  void main() {
    vec3 toEdgePx = (1.0 - abs(corner)) / max(fwidth(corner), 1e-6) / pixelRatio;
    float edge = 1.0 - smoothstep(0.4, 1.4, min(toEdgePx.x, min(toEdgePx.y, toEdgePx.z)));
    gl_FragColor = vec4(colour * (1.0 + 0.3 * edge), 1);
  }`;

function worldFromBox(segment: Segment): Matrix4 {
  return new Matrix4().makeRotationZ(segment.yaw).setPosition(...segment.centre);
}

export function cornersOf(segment: Segment): Position[] {
  const transform = worldFromBox(segment);
  const [x, y, z] = segment.half_size;
  return [-x, x].flatMap((a) =>
    [-y, y].flatMap((b) => [-z, z].map((c) => new Vector3(a, b, c).applyMatrix4(transform).toArray())),
  );
}

/** An LTVMap's segments, coloured by coverage. */
export class Boxes extends Mesh {
  private segments: Segment[] = [];

  constructor(private readonly shared: SharedUniforms) {
    super(undefined, material(shared, COVERAGE_RAMP, VERTEX, FRAGMENT));
    this.frustumCulled = false;
  }

  set(segments: Segment[]): this {
    const cube = new BoxGeometry(2, 2, 2);
    const geometry = new InstancedBufferGeometry().setIndex(cube.index);
    geometry.attributes = cube.attributes;
    const add = (name: string, size: number, valuesOf: (segment: Segment) => number[]): void => {
      geometry.setAttribute(name, new InstancedBufferAttribute(new Float32Array(segments.flatMap(valuesOf)), size));
    };
    add("centreAndYaw", 4, (segment) => [...segment.centre, segment.yaw]);
    add("sizeAndCoverage", 4, (segment) => [...segment.half_size, segment.coverage]);
    add("time", 1, (segment) => [segment.time_s ?? 0]);
    geometry.instanceCount = segments.length;
    this.geometry.dispose();
    this.geometry = geometry;
    this.segments = segments;
    return this;
  }

  /** For each box that a ray meets within the slice: where it enters, and the middle of its way through. */
  passages(ray: Ray): { entry: Vector3; middle: Vector3 }[] {
    const { x: low, y: high } = this.shared.slice.value;
    return this.segments.flatMap((segment) => {
      const box = new Box3(new Vector3(...segment.half_size).negate(), new Vector3(...segment.half_size));
      box.min.z = Math.max(box.min.z, low - segment.centre[2]);
      box.max.z = Math.min(box.max.z, high - segment.centre[2]);
      const transform = worldFromBox(segment);
      const local = ray.clone().applyMatrix4(transform.clone().invert());
      const entry = box.isEmpty() ? null : local.intersectBox(box, new Vector3());
      if (!entry) return [];
      local.set(entry.clone().addScaledVector(local.direction, 1e-3), local.direction);
      const middle = (local.intersectBox(box, new Vector3()) ?? entry.clone()).lerp(entry, 0.5);
      return [{ entry: entry.applyMatrix4(transform), middle: middle.applyMatrix4(transform) }];
    });
  }
}
