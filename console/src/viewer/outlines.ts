import type { Position } from "../format";
import type { Stroke } from "./lines";

export function strokesAlong(points: Position[]): Stroke[] {
  return points.slice(1).map((point, index) => [points[index], point]);
}

function ellipse(centre: Position, axis: number[], otherAxis: number[]): Position[] {
  const sides = 32;
  return Array.from({ length: sides + 1 }, (_, step) => {
    const angle = (2 * Math.PI * step) / sides;
    return centre.map((metres, i) => metres + Math.cos(angle) * axis[i] + Math.sin(angle) * otherAxis[i]) as Position;
  });
}

/** Three rings round the ellipsoid of `sigmas` standard deviations. */
export function ellipsoidOutline(centre: Position, covariance: number[][], sigmas: number): Stroke[] {
  const root = (value: number): number => Math.sqrt(Math.max(value, 1e-6));
  // The columns of the Cholesky factor.
  const x = covariance.map((row) => row[0] / root(covariance[0][0]));
  const yy = root(covariance[1][1] - x[1] ** 2);
  const y = [0, yy, (covariance[2][1] - x[2] * x[1]) / yy];
  const z = [0, 0, root(covariance[2][2] - x[2] ** 2 - y[2] ** 2)];
  const axes = [x, y, z].map((axis) => axis.map((metres) => sigmas * metres));
  return axes.flatMap((axis, i) => strokesAlong(ellipse(centre, axis, axes[(i + 1) % 3])));
}

export function cylinderOutline([x, y, z]: Position, radiusM: number, heightM: number): Stroke[] {
  const [bottom, top] = [z - heightM / 2, z + heightM / 2].map((height) =>
    ellipse([x, y, height], [radiusM, 0, 0], [0, radiusM, 0]),
  );
  const uprights = bottom.map((point, i): Stroke => [point, top[i]]).filter((_, i) => i % 8 === 1);
  return [...strokesAlong(bottom), ...strokesAlong(top), ...uprights];
}

export function boxOutline(min: Position, max: Position): Stroke[] {
  const corner = (bits: number): Position => min.map((low, i) => (bits & (1 << i) ? max[i] : low)) as Position;
  return [0, 1, 2, 3, 4, 5, 6, 7].flatMap((bits) =>
    [1, 2, 4].filter((bit) => !(bits & bit)).map((bit): Stroke => [corner(bits), corner(bits | bit)]),
  );
}
