import { BufferAttribute, BufferGeometry, Points, Vector2 } from "three";

import type { Ramp } from "../palette";
import { material, type SharedUniforms } from "./shading";

/** Each array has an entry for every dot; positions and normals have three. What is absent counts as 0. */
export interface DotData {
  position: Float32Array;
  normal?: Float32Array;
  /** Picks the colour from the ramp. A ball's is its radius. */
  value?: Float32Array;
  time?: Float32Array;
}

export interface DotStyle {
  shape: keyof typeof SHAPES;
  colour: Ramp | string;
  /** Of a patch in metres, and of the shapes that keep their size on the screen in pixels. */
  size?: number;
  /** The values at the ramp's two ends. */
  range?: [number, number];
}

/** In GLSL: a dot's width, and what becomes of its pixel `at` -1..1 across it. */
const SHAPES = {
  patch: { widthPx: "max(1.45 * size * pxPerMetre, 1.2)", pixel: "" },
  ball: {
    widthPx: "max(2.0 * value * pxPerMetre, 1.5)",
    pixel: "if (length(at) > 1.0) discard; gl_FragColor.rgb *= 0.55 + 0.45 * sqrt(1.0 - dot(at, at));",
  },
  speck: { widthPx: "size", pixel: "" },
  diamond: {
    widthPx: "size",
    pixel: `float d = abs(at.x) + abs(at.y);
            gl_FragColor = vec4(colour * smoothstep(0.85, 0.6, d), smoothstep(1.1, 0.9, d));`,
  },
  ring: { widthPx: "size", pixel: "gl_FragColor.a = smoothstep(0.35, 0.1, abs(length(at) - 0.65));" },
};

function vertexShader(widthPx: string): string {
  return `
    uniform float size;
    uniform vec2 range;
    attribute float value, time;
    varying vec3 colour;
    void main() {
      // Surfaces that face away are left out, so that roofs and near walls do not hide the inside.
      bool hidden = time > now || outsideSlice(position.z) || (viewMatrix * vec4(normal, 0)).z < -0.1;
      gl_Position = hidden ? NOWHERE : projectionMatrix * viewMatrix * vec4(position, 1);
      gl_PointSize = pixelRatio * ${widthPx};
      colour = rampAt((value - range.x) / (range.y - range.x)) * (normal == vec3(0) ? 1.0 : lightOn(normal));
    }`;
}

function fragmentShader(pixel: string): string {
  return `
    varying vec3 colour;
    void main() {
      vec2 at = 2.0 * gl_PointCoord - 1.0;
      gl_FragColor = vec4(colour, 1);
      ${pixel}
    }`;
}

/** Many small things of one shape. Patches and balls hide each other; specks lie under the maps, and the rest over. */
export class Dots extends Points {
  constructor(shared: SharedUniforms, { shape, colour, size = 1, range = [0, 1] }: DotStyle) {
    const { widthPx, pixel } = SHAPES[shape];
    const uniforms = { size: { value: size }, range: { value: new Vector2(...range) } };
    const shader = material(shared, colour, vertexShader(widthPx), fragmentShader(pixel), uniforms);
    const solid = shape === "patch" || shape === "ball";
    super(undefined, Object.assign(shader, { depthTest: solid, transparent: !solid && shape !== "speck" }));
    if (shape === "speck") this.renderOrder = -1;
    this.frustumCulled = false;
  }

  set(data: DotData): this {
    const count = data.position.length / 3;
    this.geometry.dispose();
    this.geometry = new BufferGeometry();
    for (const [name, size] of [
      ["position", 3],
      ["normal", 3],
      ["value", 1],
      ["time", 1],
    ] as const) {
      this.geometry.setAttribute(name, new BufferAttribute(data[name] ?? new Float32Array(size * count), size));
    }
    return this;
  }

  /** Frees what it holds on the GPU. */
  release(): void {
    this.geometry.dispose();
    for (const shader of [this.material].flat()) shader.dispose();
  }
}
