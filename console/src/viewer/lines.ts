import { BufferAttribute, DoubleSide, InstancedBufferAttribute, InstancedBufferGeometry, Mesh } from "three";

import type { Position } from "../format";
import { material, type SharedUniforms } from "./shading";

export type Stroke = [from: Position, to: Position, time_s?: number];

export interface LineStyle {
  colour: string;
  widthPx: number;
  /** The length of a dash and its gap; solid without. */
  dashPx?: number;
  /** Beneath all else, and whatever the slice. */
  backdrop?: boolean;
}

const VERTEX = `
  uniform float widthPx;
  attribute vec3 from, to;
  attribute float time;
  varying float alongPx, height;
  vec2 onScreen(vec3 world) { return (projectionMatrix * viewMatrix * vec4(world, 1)).xy * viewportPx / 2.0; }
  void main() {
    vec2 start = onScreen(from), way = onScreen(to) - start;
    vec2 ahead = normalize(way + 1e-6), aside = vec2(-ahead.y, ahead.x);
    vec2 px = start + position.x * way + widthPx * (0.5 * position.y * aside + 0.6 * (position.x - 0.5) * ahead);
    gl_Position = time > now ? NOWHERE : vec4(2.0 * px / viewportPx, 0, 1);
    alongPx = position.x * length(way);
    height = mix(from.z, to.z, position.x);
  }`;

const FRAGMENT = `
  uniform float dashPx;
  uniform bool backdrop;
  varying float alongPx, height;
  void main() {
    if ((dashPx > 0.0 && mod(alongPx, dashPx) > 0.5 * dashPx) || (!backdrop && outsideSlice(height))) discard;
    gl_FragColor = vec4(ramp[0], 1);
  }`;

/** Strokes of one width on the screen, drawn over the maps. */
export class Lines extends Mesh {
  constructor(shared: SharedUniforms, { colour, widthPx, dashPx = 0, backdrop = false }: LineStyle) {
    const uniforms = { widthPx: { value: widthPx }, dashPx: { value: dashPx }, backdrop: { value: backdrop } };
    const shader = material(shared, colour, VERTEX, FRAGMENT, uniforms);
    super(undefined, Object.assign(shader, { depthTest: false, side: DoubleSide }));
    this.renderOrder = backdrop ? -2 : 2;
    this.frustumCulled = false;
  }

  set(strokes: Stroke[]): this {
    const geometry = new InstancedBufferGeometry().setIndex([0, 1, 2, 2, 1, 3]);
    geometry.setAttribute("position", new BufferAttribute(new Float32Array([0, -1, 0, 1, -1, 0, 0, 1, 0, 1, 1, 0]), 3));
    ["from", "to", "time"].forEach((name, part) => {
      const values = new Float32Array(strokes.flatMap((stroke) => stroke[part] ?? 0));
      geometry.setAttribute(name, new InstancedBufferAttribute(values, name === "time" ? 1 : 3));
    });
    geometry.instanceCount = strokes.length;
    this.geometry.dispose();
    this.geometry = geometry;
    return this;
  }
}
