import { ShaderMaterial, Vector2, Vector3, type IUniform } from "three";

import type { Ramp } from "../palette";

/** Beyond any height or time, and still a float in a shader. */
export const UNLIMITED = 1e9;

/** What all of a viewer's shaders share. */
export class SharedUniforms {
  /** The lowest and the highest height shown. */
  readonly slice = { value: new Vector2(-UNLIMITED, UNLIMITED) };
  /** Things with a later time are left out. */
  readonly now = { value: UNLIMITED };
  readonly viewportPx = { value: new Vector2(1, 1) };
  readonly pxPerMetre = { value: 1 };
  readonly pixelRatio = { value: 1 };
}

const PRELUDE = `
  uniform vec2 slice, viewportPx;
  uniform float now, pxPerMetre, pixelRatio;
  uniform vec3 ramp[3];
  const vec4 NOWHERE = vec4(2, 2, 2, 1);

  bool outsideSlice(float z) { return z < slice.x || z > slice.y; }
  vec3 rampAt(float share) {
    float along = 2.0 * clamp(share, 0.0, 1.0);
    return along < 1.0 ? mix(ramp[0], ramp[1], along) : mix(ramp[1], ramp[2], along - 1.0);
  }
  float lightOn(vec3 facing) { return 0.68 + 0.34 * dot(facing, vec3(-0.33, -0.2, 0.92)); }
`;

function rgb(colour: string): Vector3 {
  return new Vector3(...[1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16) / 255));
}

export function material(
  shared: SharedUniforms,
  colour: Ramp | string,
  vertex: string,
  fragment: string,
  uniforms: Record<string, IUniform> = {},
): ShaderMaterial {
  const ramp = typeof colour === "string" ? [colour, colour, colour] : colour;
  return new ShaderMaterial({
    uniforms: { ...shared, ramp: { value: ramp.map(rgb) }, ...uniforms },
    vertexShader: PRELUDE + vertex,
    fragmentShader: PRELUDE + fragment,
  });
}
